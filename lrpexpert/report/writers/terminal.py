"""A record as plain text for a terminal. It needs no colour, and users' text is never read as markup."""

import shutil
import sys
import textwrap
from collections.abc import Iterable, Mapping, Sequence

from lrpexpert.common.text import printable, show
from lrpexpert.record import Adopted, Caution, Limit, Record, Section, Source, Step, Table
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.report.wording import (
    advice_heading,
    as_decided,
    change_text,
    check_text,
    interval_text,
    poorly_known,
    reason_label,
    step_text,
)


def width() -> int:
    return max(40, min(shutil.get_terminal_size().columns, 110)) - 1 if sys.stdout.isatty() else 79


def wrap(text: str, first: str = "", rest: str | None = None) -> str:
    indent = " " * len(first) if rest is None else rest
    return textwrap.fill(
        printable(text), width(), initial_indent=first, subsequent_indent=indent, break_on_hyphens=False
    )


def heading(text: str, rule: str = "-") -> str:
    lines = wrap(text)
    return f"\n{lines}\n{rule * min(len(lines), width())}"


def cited(text: str, sources: Iterable[Source]) -> str:
    return text + "".join(f" [{source.citation}]" for source in sources)


def state(limit: Limit) -> str:
    """A limit in a few words."""
    status = limit.status.replace("_answer", " an answer").replace("_", " ")
    if limit.value is None:
        return status
    return f"{show(limit.value, limit.unit)} ({status}){', poorly known' if limit.poorly_known else ''}"


def in_force(limit: Limit) -> str:
    """The same for the limit in force."""
    return f"{as_decided(limit.adopted)} (adopted)" if limit.adopted else state(limit)


def limit_lines(limits: Mapping[str, Limit]) -> list[str]:
    lines = []
    for key, limit in limits.items():
        name = LIMIT_NAMES[key]
        facts = _rules_facts(name, limit)
        if limit.adopted:
            facts = [*_decision_facts(limit.adopted), f"By the rules: {state(limit)}", *facts]
        if limit.previous:
            facts += [change_text(name, limit), limit.previous.source and f"Its source: {limit.previous.source}"]
        lines.append(wrap(in_force(limit), f"{name}  "))
        lines += [wrap(fact, " " * 7, " " * 9) for fact in facts if fact]
    return lines


def _decision_facts(adopted: Adopted) -> list[str | None]:
    labelled = {"Measure": adopted.measure, "Source": adopted.source, "Reason": adopted.reason}
    return [f"{label}: {text}" for label, text in labelled.items() if text]


def _rules_facts(name: str, limit: Limit) -> list[str | None]:
    return [
        limit.method and f"Method: {limit.method_title}, from Branch {limit.branch}",
        limit.method and f"Measure: {limit.measure}",
        f"{interval_text(limit.interval, limit.unit)} ({limit.interval.method})" if limit.interval else None,
        poorly_known(name, limit),
        limit.interval_note,
    ]


def advice_lines(limits: Mapping[str, Limit]) -> list[str]:
    lines, additions = [], list[str]()
    for key, limit in limits.items():
        if limit.advice:
            lines += [heading(advice_heading(LIMIT_NAMES[key], limit)), *(wrap(item, "- ") for item in limit.advice)]
        additions += [limit.lines_to_add] if limit.lines_to_add else []
    blocks: dict[str, list[str]] = {}
    for addition in additions:
        key, *entries = addition.splitlines()
        blocks[key] = list(dict.fromkeys(blocks.get(key, []) + entries))
    if blocks:
        lines += [
            "\nComplete these lines and add them to the stock file. If it already has the\n"
            "unindented key, add only the lines beneath it.\n"
        ]
        lines += [printable(line) for key, entries in blocks.items() for line in (key, *entries)]
    return lines


def step_lines(steps: Iterable[Step]) -> list[str]:
    lines = []
    for step in steps:
        text = f"Rule {step.id}: {step.text}" if step.outcome == "fired" else step_text(step)
        quoted = step.outcome == "fired" or step.origin == "assumed" or (step.kind == "answer" and len(step.checks) > 1)
        lines.append(wrap(cited(text, step.sources if quoted else []), f"{step.step:>2}. "))
        details = [*map(check_text, step.checks), *step.details]
        details += [f"{reason_label(step)}: {step.reason}"] if step.reason else []
        lines += [wrap(detail, "    - ") for detail in details]
    return lines


def caution_lines(cautions: Sequence[Caution]) -> list[str]:
    return [heading("Cautions"), *(wrap(cited(c.text, c.sources), "! ") for c in cautions)] if cautions else []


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


def table_lines(table: Table) -> list[str]:
    header = [f"{column.label} ({column.unit})" if column.unit else column.label for column in table.columns]
    numeric = [any(type(value) in (int, float) for value in column) for column in zip(*table.rows, strict=True)]
    rows = [["-" if value is None else show(value) for value in row] for row in table.rows]
    return ["", wrap(table.caption), "", grid(header, rows, numeric)]


def section_lines(section: Section) -> list[str]:
    lines = [heading(section.title), *(wrap(paragraph) for paragraph in section.paragraphs)]
    return lines + [
        line for table in section.tables if table.rows and not table.export_only for line in table_lines(table)
    ]


def record_text(record: Record) -> str:
    lines = [heading(record.stock.name, "=").lstrip(), *limit_lines(record.limits)]
    if record.provenance.overlays:
        files = ", ".join(file.path.rsplit("/", 1)[-1] for file in record.provenance.overlays)
        changes = "; ".join(record.provenance.overlay_changes) or "nothing changed"
        lines += ["", wrap(f"The shipped rules were overlaid with {files}: {changes}.")]
    if changed := record.provenance.changed_settings:
        settings = ", ".join(f"{name} = {show(record.provenance.settings[name], figures=12)}" for name in changed)
        lines += ["", wrap(f"Settings that differ from the defaults: {settings}.")]
    lines += [heading("Reasoning"), *step_lines(step for step in record.trace if step.kind != "caution")]
    lines += caution_lines(record.cautions)
    if record.notes:
        lines += [heading("Notes"), *(wrap(note, "- ") for note in record.notes)]
    lines += [line for section in (record.status, *record.studies) if section for line in section_lines(section)]
    return "\n".join([*lines, *advice_lines(record.limits)])
