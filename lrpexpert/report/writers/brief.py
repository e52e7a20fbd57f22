"""A record on one screen of 24 lines: the limits, the status and the cautions."""

from lrpexpert.common.text import number, show
from lrpexpert.record import Alternative, Limit, Record
from lrpexpert.record.consultation import differing_alternatives, limit_name
from lrpexpert.report.standing import standing_text
from lrpexpert.report.wording import change_text, follows_the_adopted, interval_text, our_rules
from lrpexpert.report.writers.screen_layout import cut_to
from lrpexpert.report.writers.terminal import in_force, state

_LINES = 23  # the shell's prompt takes the last
_INDENT = " " * 7


def brief_text(record: Record, lines_after: int = 0) -> str:
    """Whatever does not fit is counted, and a cut is marked. The values themselves are never cut."""
    room = _LINES - lines_after
    least_for_cautions = min(len(record.cautions), 3) + 1
    for most in (3, 2, 1):
        lines = _result(record, most)
        if len(lines) + least_for_cautions <= room:
            break
    return "\n".join([*lines, *_cautions(record, room - len(lines))])


def _result(record: Record, most: int) -> list[str]:
    lines = cut_to(record.stock.name, 1)
    lines += cut_to(record.rule_set.caveat, 2)
    for key, limit in record.limits.items():
        lines += _limit(limit_name(key, limit), limit, most, record)
    points = "; ".join(_point(limit_name(key, it), it) for key, it in record.points.items())
    lines += cut_to(points, 2, "Also   ")
    return lines + cut_to(standing_text(record), 3, "Stock  ")


def _point(name: str, point: Limit) -> str:
    shown = point.in_force or point
    scaled = f" (scaled to the adopted limit; by the rules, {show(point.value, point.unit)})"
    return f"{name} {show(shown.value, shown.unit)}{scaled if follows_the_adopted(point) else ''}"


def _limit(name: str, limit: Limit, most: int, record: Record) -> list[str]:
    facts = [f"By the rules: {state(limit)}." if limit.adopted else ""]
    if limit.method:
        interval = f"; {interval_text(limit.interval, limit.unit)}" if limit.interval else ""
        facts.append(f"Method: {limit.method_title}{interval}.")
    facts += [change_text(name, limit) or "", *(limit.reasons[:1] if limit.value is None else [])]
    lines = cut_to(in_force(limit), 1, f"{name}  ") + cut_to(" ".join(filter(None, facts)), most, _INDENT)
    return lines + cut_to(_alternatives(limit, record), max(most, 2), _INDENT)


def _alternatives(limit: Limit, record: Record) -> str:
    others = differing_alternatives(limit)
    first_hand = "; ".join(_alternative(it) for it in others if not it.second_hand)
    second_hand = "; ".join(_alternative(it) for it in others if it.second_hand)
    outside = f"Outside {our_rules(record.rule_set)}"
    if first_hand and second_hand:
        return f"{outside}: {first_hand}. Second-hand: {second_hand}."
    if second_hand:
        return f"{outside}, second-hand: {second_hand}."
    return f"{outside}: {first_hand}." if first_hand else ""


def _alternative(other: Alternative) -> str:
    """Shorter than in a meeting, so that three of them fit in two lines."""
    text = f"{other.rules} {show(other.value, other.unit)}"
    return text if other.ratio is None else f"{text} (stock at {number(other.ratio, 2)} x)"


def _cautions(record: Record, room: int) -> list[str]:
    texts = [caution.text for caution in record.cautions]
    for most in (6, 3, 2, 1):
        lines = [line for text in texts for line in cut_to(text, most, "! ")]
        if len(lines) <= room:
            return lines
    shown = max(room - 1, 0)
    return [*lines[:shown], f"! There are {len(texts) - shown} more cautions. Run without --brief to read them all."]
