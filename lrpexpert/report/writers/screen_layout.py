"""Laying text out for a terminal: wrapping, headings and tables. Users' text is never markup."""

import os
import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Literal

from rich.cells import cell_len

from lrpexpert.common.text import printable

_MARKS = {"strong": "bold", "failed": "bold red", "met": "green", "caution": "yellow"}
_BETWEEN_COLUMNS = 2


def width() -> int:
    if not sys.stdout.isatty():
        return 79
    columns = shutil.get_terminal_size().columns
    return max(40, min(columns, 110)) - 1


def height() -> int:
    if not sys.stdout.isatty():
        return 24
    return max(12, shutil.get_terminal_size().lines)


def can_draw_finely() -> bool:
    """Whether braille dots can be shown. The old console of Windows has no font for them."""
    old_console = sys.platform == "win32" and "WT_SESSION" not in os.environ
    unicode = (sys.stdout.encoding or "").lower().startswith("utf")
    bare_terminal = os.environ.get("TERM") in ("dumb", "linux")
    return sys.stdout.isatty() and unicode and not old_console and not bare_terminal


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
    """`first` and `rest` are the indents. Without `rest`, the text lines up under itself."""
    if rest is None:
        rest = " " * len(first)
    return textwrap.fill(
        printable(text),
        width(),
        initial_indent=first,
        subsequent_indent=rest,
        break_on_hyphens=False,
    )


def cut_to(text: str, most: int, first: str = "") -> list[str]:
    """The text wrapped, in at most so many lines."""
    lines = wrap(text, first).splitlines()
    if len(lines) <= most:
        return lines
    last = lines[most - 1]
    while len(last) + 4 > width():
        if " " in last.strip():
            last = last.rpartition(" ")[0]
        else:
            last = last[:-1]
    return [*lines[: most - 1], f"{last} ..."]


def heading(text: str, rule: str = "-") -> str:
    lines = wrap(text)
    return f"\n{lines}\n{rule * min(len(lines), width())}"


def grid(header: Sequence[str], rows: Iterable[Sequence[str]], right: Sequence[bool] = ()) -> str:
    """An ASCII table. `right` says which columns are set flush right."""
    cells = []
    for row in (header, *rows):
        cells.append([printable(cell) for cell in row])
    columns = list(zip(*cells, strict=True))
    least = [_longest(" ".join(column).split()) or 1 for column in columns]
    if sum(least) + _BETWEEN_COLUMNS * len(least) > width():
        return _as_entries(cells)
    widths = [_longest(column) for column in columns]
    while sum(widths) + _BETWEEN_COLUMNS * (len(widths) - 1) > width():
        can_wrap = [place for place in range(len(widths)) if widths[place] > least[place]]
        # A heading that wraps costs a line once, and a cell that wraps costs one in every row.
        only_headings = [place for place in can_wrap if widths[place] > _longest(columns[place][1:])]
        widest = max(only_headings or can_wrap, key=lambda place: widths[place])
        widths[widest] -= 1
    return _ruled(cells, widths, right)


def _longest(texts: Iterable[str]) -> int:
    return max((cell_len(text) for text in texts), default=0)  # a Japanese letter takes two columns


def _as_entries(cells: list[list[str]]) -> str:
    """A table too wide for its words, as one entry a row, so that no number is ever cut."""
    header, *rows = cells
    lines = []
    for row in rows:
        indent = "- "
        for name, cell in zip(header, row, strict=True):
            lines.append(wrap(f"{name}: {cell}", indent, "    "))
            indent = "  "
    return "\n".join(lines)


def _ruled(cells: list[list[str]], widths: list[int], right: Sequence[bool]) -> str:
    """A table of rich's would look the same, but takes a millisecond for each cell."""
    gap = " " * _BETWEEN_COLUMNS
    right = right or [False] * len(widths)
    lines = []
    for place, row in enumerate(cells):
        wrapped = [_cell_lines(cell, room) for cell, room in zip(row, widths, strict=True)]
        depth = max(len(cell) for cell in wrapped)
        if place == 0:  # the headings stand on the rule
            wrapped = [[""] * (depth - len(cell)) + cell for cell in wrapped]
        for texts in zip_longest(*wrapped, fillvalue=""):
            lines.append(gap.join(map(_padded, texts, widths, right)).rstrip())
        if place == 0:
            lines.append("-" * (sum(widths) + len(gap) * (len(widths) - 1)))
    return "\n".join(lines)


def _cell_lines(cell: str, room: int) -> list[str]:
    """No word is wider than the room."""
    if cell_len(cell) <= room and cell.isprintable():
        return [cell]
    lines: list[str] = []
    for word in cell.split():
        if lines and cell_len(f"{lines[-1]} {word}") <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def _padded(text: str, room: int, right: bool) -> str:
    spaces = " " * (room - cell_len(text))
    return spaces + text if right else text + spaces
