"""What the terminal shows of results: a trial beside the baseline, and the reply to `status`."""

from lrpexpert.cli.interview.screens import drawn
from lrpexpert.common.text import listing, year_ranges
from lrpexpert.meeting.side_by_side import caution_changes, dead_ends, rows
from lrpexpert.meeting.trying import Comparison
from lrpexpert.record import Panel, Record
from lrpexpert.record.consultation import limit_name
from lrpexpert.report.in_force import as_decided
from lrpexpert.report.status import status_text
from lrpexpert.report.writers.screen_layout import cut_to, grid, height, marked, wrap
from lrpexpert.report.writers.terminal import limit_lines
from lrpexpert.stock.model import SERIES, Stock


def _curves(record: Record) -> Panel | None:
    return next((it.figures[0].panels[0] for it in record.analyses if it.id == "stock_recruit"), None)


def trial_screen(comparison: Comparison) -> list[str]:
    lines = [marked(wrap(f"Trial: {comparison.title}"), "strong")]
    lines += grid(["", "Before", "After"], rows(comparison)).splitlines()
    for lead, text in dead_ends(comparison):
        lines += cut_to(text, 3, f"{lead}: ", "      ")
    if comparison.after.rule_set != comparison.before.rule_set and comparison.after.rule_set.caveat:
        lines += wrap(comparison.after.rule_set.caveat).splitlines()
    again = f" It would reopen {listing(f'{label!r}' for label in comparison.reopened)}." if comparison.reopened else ""
    ending = wrap(f"Nothing has changed yet. Type keep, drop, or try another on top.{again}").splitlines()
    changes = caution_changes(comparison)
    each = max(1, min(3, (height() - len(lines) - len(ending) - 3) // max(len(changes), 1)))
    for kind, text in changes:
        cut = cut_to(text, each, f"{kind + ':':<6}")
        lines += [marked(line, "caution") for line in cut] if kind == "New" else cut
    panel = _curves(comparison.after)
    picture = drawn(panel, height() // 2) if panel and panel != _curves(comparison.before) else []
    return ["", *picture, *lines, *ending]


def status_screen(record: Record, stock: Stock, questions_are_open: bool) -> list[str]:
    series = [(key, getattr(stock, key)) for key in (*SERIES, "survey_sets")] + [(it.name, it) for it in stock.indices]
    extents = "; ".join(f"{name.replace('_', ' ')} {year_ranges(it.years)}" for name, it in series if it)
    lines = [wrap(extents, "Data   ")] if extents else []
    if questions_are_open:
        lines.append(wrap("If every open question is answered as suggested:"))
    lines += limit_lines(record.limits | record.points, record.rule_set)
    lines.append(wrap(status_text(record) or "There is nothing yet to set against a limit.", "Stock  "))
    return [*lines, wrap(previous_text(record), "Before ")]


def previous_text(record: Record) -> str:
    known = [f"{limit_name(key, it)} {as_decided(it.previous)}" for key, it in record.limits.items() if it.previous]
    return f"Previous limits: {listing(known)}." if known else "The stock file gives no previous limits ('previous')."
