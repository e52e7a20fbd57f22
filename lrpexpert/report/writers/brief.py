"""A record on one screen of 24 lines: the limits, the status and the cautions."""

from lrpexpert.common.text import number, percent, show, span
from lrpexpert.record import Alternative, Caution, Limit, Record
from lrpexpert.record.consultation import differing_alternatives, limit_name
from lrpexpert.report.in_force import follows_the_adopted, value_text
from lrpexpert.report.status import status_text
from lrpexpert.report.wording import change_text, interval_text, our_rules
from lrpexpert.report.writers.screen_layout import cut_to, wrap
from lrpexpert.report.writers.terminal import (
    WHAT_DETERMINED_MEANS,
    has_a_determined_limit,
    in_force,
    is_for_the_screen,
    state,
)

_LINES = 23  # the shell's prompt takes the last
_INDENT = " " * 7


def brief_text(record: Record, lines_after: int = 0) -> str:
    """Whatever does not fit is counted, and a cut is marked. Values are never cut, and a caution is whole or absent."""
    room = _LINES - lines_after
    cautions = [caution for caution in record.cautions if is_for_the_screen(caution)]
    least_for_cautions = sum(len(_lines_of(caution)) for caution in cautions[:2]) + 1
    name = cut_to(record.stock.name, 1)
    for lines_of_facts in (3, 2, 1):
        result = _result(record, lines_of_facts)
        left = room - len(name) - len(result)
        if least_for_cautions <= left:
            break
    shown = _those_that_fit(cautions, left)
    before = []
    after = []
    for caution in shown:
        if caution.leads:
            before += _lines_of(caution)
        else:
            after += _lines_of(caution)
    after += _count_of(len(cautions) - len(shown))
    return "\n".join([*name, *before, *result, *after])


def _result(record: Record, lines_of_facts: int) -> list[str]:
    lines = cut_to(record.rule_set.caveat, 2)
    for key, limit in record.limits.items():
        name = limit_name(key, limit)
        lines += _whole(in_force(limit), f"{name}  ")
        lines += _facts(name, limit, lines_of_facts)
        alternatives = _whole(_alternatives(limit, record, with_ratios=True), _INDENT)
        if len(alternatives) > max(lines_of_facts, 2):
            alternatives = _whole(_alternatives(limit, record, with_ratios=False), _INDENT)
        lines += alternatives
    points = [_point(key, point) for key, point in record.points.items()]
    lines += _whole("; ".join(points), "Also   ")
    lines += _whole(status_text(record), "Stock  ")
    if has_a_determined_limit(record):
        lines += _whole(WHAT_DETERMINED_MEANS)
    return lines


def _whole(text: str, first: str = "") -> list[str]:
    return wrap(text, first).splitlines()


def _point(key: str, point: Limit) -> str:
    text = f"{limit_name(key, point)} {value_text(point)}"
    if follows_the_adopted(point):
        text += f" (scaled to the adopted limit; by the rules, {show(point.value, point.unit)})"
    return text


def _facts(name: str, limit: Limit, most: int) -> list[str]:
    """Where they do not all fit, the figures go first and take what lines they need. Only words are cut."""
    by_the_rules = f"By the rules: {state(limit)}" if limit.adopted else None
    method = f"Method: {limit.method_title}" if limit.method else None
    interval = interval_text(limit.interval, limit.unit) if limit.interval else None
    change = change_text(name, limit)
    reason = None
    if limit.value is None and limit.reasons:
        reason = limit.reasons[0]
    method_and_interval = "; ".join(filter(None, [method, interval]))
    lines = _whole(_sentences(by_the_rules, method_and_interval, change, reason), _INDENT)
    if len(lines) <= most:
        return lines
    figures = _sentences(by_the_rules, interval, change)
    least = len(_whole(f"{figures} ...", _INDENT))
    return cut_to(_sentences(figures, method, reason), max(most, least), _INDENT)


def _sentences(*parts: str | None) -> str:
    sentences = []
    for part in filter(None, parts):
        sentences.append(part if part.endswith((".", '?"')) else f"{part}.")
    return " ".join(sentences)


def _alternatives(limit: Limit, record: Record, with_ratios: bool) -> str:
    others = differing_alternatives(limit)
    first_hand = "; ".join(_alternative(other, with_ratios) for other in others if not other.second_hand)
    second_hand = "; ".join(_alternative(other, with_ratios) for other in others if other.second_hand)
    outside = f"Outside {our_rules(record.rule_set)}"
    if first_hand and second_hand:
        return f"{outside}: {first_hand}. Second-hand: {second_hand}."
    if second_hand:
        return f"{outside}, second-hand: {second_hand}."
    if first_hand:
        return f"{outside}: {first_hand}."
    return ""


def _alternative(other: Alternative, with_ratio: bool) -> str:
    """Shorter than in a meeting, so that all of them fit in three lines."""
    text = f"{other.rules} {show(other.value, other.unit)}"
    details = []
    interval = other.interval
    if other.leads and interval and interval.lower and interval.upper:
        details.append(f"{percent(interval.level)}: {number(interval.lower)}-{number(interval.upper)}")
    elif other.leads and interval:
        details.append(span(interval.level, interval.lower, interval.upper))
    if with_ratio and other.ratio is not None:
        details.append(f"stock at {number(other.ratio, 2)} x")
    if details:
        text += f" ({'; '.join(details)})"
    return text


def _lines_of(caution: Caution) -> list[str]:
    return _whole(caution.text, "! ")


def _those_that_fit(cautions: list[Caution], room: int) -> list[Caution]:
    """In their order, with a line left to count any others. One that leads is shown even if the screen overflows."""
    if sum(len(_lines_of(caution)) for caution in cautions) <= room:
        return cautions
    shown: list[Caution] = []
    for caution in cautions:
        room -= len(_lines_of(caution))
        if room < 1 and (shown or not caution.leads):
            break
        shown.append(caution)
    return shown


def _count_of(left_out: int) -> list[str]:
    if left_out == 0:
        return []
    if left_out == 1:
        return ["! There is 1 more caution. Run without --brief to read it."]
    return [f"! There are {left_out} more cautions. Run without --brief to read them all."]
