"""Laying text out for a terminal: its width, wrapping, headings and tables. Users' text is never read as markup."""

import os
import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence
from typing import Literal

from lrpexpert.common.text import printable

_MARKS = {"strong": "bold", "failed": "bold red", "met": "green", "caution": "yellow"}


def width() -> int:
    return max(40, min(shutil.get_terminal_size().columns, 110)) - 1 if sys.stdout.isatty() else 79


def height() -> int:
    return max(12, shutil.get_terminal_size().lines) if sys.stdout.isatty() else 24


def can_draw_finely() -> bool:
    """Whether braille dots can be shown. The old console of Windows has no font for them."""
    old_console = sys.platform == "win32" and "WT_SESSION" not in os.environ
    unicode = (sys.stdout.encoding or "").lower().startswith("utf")
    return sys.stdout.isatty() and unicode and not old_console and os.environ.get("TERM") not in ("dumb", "linux")


def is_colour_terminal() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def marked(text: str, mark: Literal["strong", "failed", "met", "caution"]) -> str:
    """In colour or weight where a terminal can show it. The words themselves must always say as much."""
    if not is_colour_terminal():
        return text
    from rich.console import Console
    from rich.text import Text

    console = Console(soft_wrap=True)
    if console.legacy_windows:  # it would print the codes as they are
        return text
    with console.capture() as captured:
        console.print(Text(text, _MARKS[mark]), end="")
    return captured.get()


def wrap(text: str, first: str = "", rest: str | None = None) -> str:
    indent = " " * len(first) if rest is None else rest
    return textwrap.fill(
        printable(text), width(), initial_indent=first, subsequent_indent=indent, break_on_hyphens=False
    )


def cut_to(text: str, most: int, first: str = "", rest: str | None = None) -> list[str]:
    """The text wrapped, in at most so many lines."""
    lines = wrap(text, first, rest).splitlines()
    if len(lines) <= most:
        return lines
    last = lines[most - 1]
    while len(last) + 4 > width():
        last = last.rpartition(" ")[0] if " " in last.strip() else last[:-1]
    return [*lines[: most - 1], f"{last} ..."]


def heading(text: str, rule: str = "-") -> str:
    lines = wrap(text)
    return f"\n{lines}\n{rule * min(len(lines), width())}"


def grid(header: Sequence[str], rows: Iterable[Sequence[str]], right: Sequence[bool] = ()) -> str:
    """An ASCII table. A table too wide for its words becomes one entry a row, so that no number is ever cut."""
    from rich import box
    from rich.console import Console
    from rich.table import Table as Grid
    from rich.text import Text

    cells = [[printable(cell) for cell in row] for row in (header, *rows)]
    least = [max(len(word) for cell in column for word in [*cell.split(), "-"]) for column in zip(*cells, strict=True)]
    if sum(least) + 2 * len(least) > width():
        entries = (
            (at, f"{name}: {cell}")
            for row in cells[1:]
            for at, (name, cell) in enumerate(zip(cells[0], row, strict=True))
        )
        return "\n".join(wrap(entry, "  " if at else "- ", "    ") for at, entry in entries)
    widths = [max(len(cell) for cell in column) for column in zip(*cells, strict=True)]
    while sum(widths) + 2 * (len(widths) - 1) > width():
        widths[max((i for i, w in enumerate(widths) if w > least[i]), key=widths.__getitem__)] -= 1
    ruled = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)
    table = Grid(box=ruled, show_edge=False, padding=(0, 1, 0, 0), pad_edge=False)
    for position, name in enumerate(cells[0]):
        table.add_column(
            Text(name),
            justify="right" if right and right[position] else "left",
            width=widths[position],
            overflow="fold",
        )
    for row in cells[1:]:
        table.add_row(*map(Text, row))
    console = Console(width=width() + 2, color_system=None, legacy_windows=False)
    with console.capture() as captured:
        console.print(table)
    return "\n".join(line.rstrip() for line in captured.get().splitlines())
