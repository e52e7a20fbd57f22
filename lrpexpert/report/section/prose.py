"""The sentences of the section, each with how much it matters, so that the page can be cut to length."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from lrpexpert.common.text import chance, listing, lower_end, number, percent, rounded, show
from lrpexpert.record import Adopted, Alternative, Interval, Limit, Record, Step
from lrpexpert.record.consultation import limit_name
from lrpexpert.report.document import Text, plain, typeset, verbatim
from lrpexpert.report.section.templates import Wording, filled
from lrpexpert.report.standing import stands, zones_of
from lrpexpert.report.wording import as_decided, change_from_previous, follows_the_adopted, measure_text

# A key, a flag, a file, a branch or a step. The rules' own sentences hold none, but a Council's may.
_PROGRAM_TEXT = re.compile(r"\w_\w|(?<!\w)--[a-z]|'[a-z_]+(:[^']*)?'|\.ya?ml|lrpexpert|Branch \d|\bstep \d|stock file")
_ZONE_NUMBER = re.compile(r"(?<=Zone) \(\d\)")
# The lower, the later a sentence is cut. Caveats follow one another from their own rank.
ESSENTIAL, FIRST_REASON, CAVEATS, USEFUL, SPARE = 0, 1, 2, 6, 9


@dataclass(frozen=True)
class Sentence:
    text: Text
    rank: float = ESSENTIAL


def _reads_well(text: str, record: Record) -> bool:
    for index in record.data.get("indices") or []:
        text = text.replace(str(index.get("name")), "")  # a user's name for an index is no program text
    return bool(text) and not _PROGRAM_TEXT.search(plain(typeset(text)))


def _as_sentence(text: str) -> Text:
    text = " ".join(text.split())
    return verbatim(text if text.endswith((".", "!", "?")) else f"{text}.")


def ends(wording: Wording, lower: float | None, upper: float | None, unit: str | None = None) -> Text:
    if lower is None:
        return wording.say("ends_open") if upper is None else wording.say("ends_open_below", upper=show(upper, unit))
    if upper is None:
        return wording.say("ends_open_above", lower=show(lower, unit))
    return wording.say("ends", lower=lower_end(lower, unit), upper=show(upper, unit))


def opening(record: Record, wording: Wording) -> Iterator[Sentence]:
    which = "rules_changed" if record.provenance.overlay_changes else "rules"
    yield Sentence(wording.say(which, rules=record.rule_set.title))
    yield Sentence(typeset(record.rule_set.caveat))


def of_limit(record: Record, key: str, wording: Wording, told: set[str]) -> Iterator[Sentence]:
    """`told` holds what has been said of the other limit, and is added to."""
    limit, path = record.limits[key], record.reasoning(key)
    name = limit_name(key, limit)
    if limit.adopted:
        yield from _adopted(name, limit, wording)
        yield from _beside_the_adopted(limit, wording)
    else:
        yield from _by_the_rules(name, limit, path, wording)
        yield from _change(limit, wording)
        if limit.value is not None:
            yield from _grounds(name, limit, path, wording)
    reasons = [reason for reason in limit.reasons if reason not in told and _reads_well(reason, record)]
    told.update(reasons[:2])
    for place, reason in enumerate(reasons[:2]):
        text = typeset(reason)
        if place == 0 and limit.value is not None:  # beside a value, a bare reason would seem to speak of that
            text = wording.say("passed_over", reason=text)
        yield Sentence(text, SPARE if place else FIRST_REASON)
    if limit.alternatives and not limit.adopted and limit.value is None:
        values = [
            plain(wording.say("alternative", value=show(it.value, it.unit), approach=it.label))
            for it in limit.alternatives
        ]
        yield Sentence(wording.say("alternatives", values=listing(values)), FIRST_REASON)
        yield Sentence(wording.say("could_adopt"), FIRST_REASON)


def _adopted(name: str, limit: Limit, wording: Wording) -> Iterator[Sentence]:
    assert limit.adopted is not None
    same = limit.adopted.measure in (None, limit.measure)
    measure = (measure_text(limit) if same else None) or limit.adopted.measure or "measure not stated"
    yield Sentence(wording.say("limit_adopted", name=name, value=as_decided(limit.adopted), measure=measure))
    yield from _change(limit, wording)
    if limit.adopted.reason:
        yield Sentence(wording.say("adopted_reason", reason=_as_sentence(limit.adopted.reason)), CAVEATS)
    if limit.adopted.source:
        yield Sentence(wording.say("adopted_source", source=_as_sentence(limit.adopted.source)), USEFUL)


def _beside_the_adopted(limit: Limit, wording: Wording) -> Iterator[Sentence]:
    if limit.value is None:
        yield Sentence(wording.say("rules_give_none"))
        return
    same = limit.adopted and limit.adopted.measure == limit.measure
    value = show(limit.value, limit.unit) + ("" if same else f" ({measure_text(limit)})")
    yield Sentence(wording.say("rules_would_give", value=value, method=limit.method_title or ""))
    if found := known_interval(limit):
        span = ends(wording, found.lower, found.upper, limit.unit)
        which = "rules_poorly_known" if limit.poorly_known else "rules_interval"
        yield Sentence(wording.say(which, level=percent(found.level), ends=span))


def known_interval(limit: Limit) -> Interval | None:
    """One whose ends round to the same number tells nothing."""
    found = limit.interval
    return None if found and found.lower and show(found.lower) == show(found.upper) else found


def _by_the_rules(name: str, limit: Limit, path: list[Step], wording: Wording) -> Iterator[Sentence]:
    method = limit.method_title or ""
    if limit.value is None:
        open_questions = [step.text for step in path if step.kind == "answer" and step.origin is None]
        which: str = limit.status if limit.status in ("method_only", "needs_answer") else "no_limit"
        yield Sentence(wording.say(which, name=name, method=method, question=" ".join(open_questions[:1])))
        return
    which, value = "limit_provisional" if limit.status == "provisional" else "limit", show(limit.value, limit.unit)
    yield Sentence(wording.say(which, name=name, value=value, measure=measure_text(limit) or "", method=method))
    found = known_interval(limit)
    if found is None:
        yield Sentence(wording.say("no_interval"))
    else:
        span = ends(wording, found.lower, found.upper, limit.unit)
        yield Sentence(
            wording.say("poorly_known" if limit.poorly_known else "interval", level=percent(found.level), ends=span)
        )


def _grounds(name: str, limit: Limit, path: list[Step], wording: Wording) -> Iterator[Sentence]:
    if any(step.kind == "analysis" and step.value is not None for step in path):
        yield Sentence(wording.say("supplied"), FIRST_REASON)
    elif not any(step.against_evidence for step in path):
        yield Sentence(filled(wording.methods.get(limit.method or "")), FIRST_REASON)
    assumed = [wording.assumptions.get(step.id) for step in path if step.origin == "assumed"]
    if any(assumed):
        yield Sentence(wording.say("assumption", name=name, assumption=listing(filter(None, assumed), "and that")))
    elif assumed:
        yield Sentence(wording.say("other_assumption", name=name))


def _change(limit: Limit, wording: Wording) -> Iterator[Sentence]:
    if limit.previous is None:
        return
    change, size = change_from_previous(limit)
    yield Sentence(wording.say(f"previous_{change}", previous=as_decided(limit.previous), change=size))


def of_points(record: Record, wording: Wording) -> Iterator[Sentence]:
    for key, point in record.points.items():
        shown = point.in_force or point
        said = {"name": limit_name(key, point), "value": show(shown.value, shown.unit)}
        if follows_the_adopted(point):
            yield Sentence(wording.say("point_from_adopted", **said, by_rules=show(point.value, point.unit)))
        else:
            yield Sentence(wording.say("point", **said), SPARE)


def of_state(record: Record, wording: Wording) -> Iterator[Sentence]:
    for key, which, risk in (("b_lim", "stock_size", "risk_below"), ("f_lim", "fishing", "risk_above")):
        found, limit = stands(record, key), record.limits[key]
        if found:
            when = wording.say("in_year", year=str(found.year)) if found.year else wording.say("at_present")
            values: dict[str, Any] = {"When": when, "ratio": number(found.ratio), "name": limit_name(key, limit)}
            values |= {"measure": (limit.in_force or limit).measure or "stock", "interval": ()}
            if found.interval:
                span = ends(wording, found.interval["lower"], found.interval["upper"])
                values["interval"] = wording.say("ratio_interval", level=percent(found.interval["level"]), ends=span)
            yield Sentence(wording.say(which, **values))
            if found.probability is not None:
                yield Sentence(wording.say(risk, probability=chance(found.probability)))
    yield from _zone(record, wording)


def _zone(record: Record, wording: Wording) -> Iterator[Sentence]:
    found, zones = stands(record, "b_lim"), zones_of(record)
    if found is None:
        yield Sentence(wording.say("no_state"))
        ratios = [number(it.ratio) for it in record.limits["b_lim"].alternatives if it.ratio is not None]
        yield Sentence(wording.say("against_alternatives", ratios=listing(ratios)) if ratios else ())
        return
    if len(zones) == 1:
        yield Sentence(wording.say("zone", zone=zones[0].name))
    elif len(zones) == 2:
        yield Sentence(wording.say("zones", zones=listing((zone.name for zone in zones), "or the")))
    elif found.ratio >= 1:
        yield Sentence(wording.say("zone_unknown"))
    if found.interval and (found.interval["lower"] or 0) < 1 < (found.interval["upper"] or float("inf")):
        yield Sentence(wording.say("zone_in_doubt"))
    elif len(zones) == 1:
        yield Sentence(typeset(zones[0].action), USEFUL)


def caveats(record: Record, wording: Wording) -> Iterator[Sentence]:
    """One that needs program text, or concerns a value that is not in force, is empty and counts as cut."""
    order, told = list(wording.caveats), set[Text]()
    for text in map(typeset, _on_adopted_alternatives(record)):
        yield Sentence(text, CAVEATS)
        told.add(text)
    ranked = sorted(record.cautions, key=lambda it: order.index(it.id) if it.id in order else len(order))
    for caution in ranked:
        template = wording.caveats.get(caution.id, "{text}")
        text = filled(template, text=_ZONE_NUMBER.sub("", caution.text))
        if template and text not in told:
            fit = caution.in_force and ("{text}" not in template or _reads_well(caution.text, record))
            yield Sentence(text if fit else (), CAVEATS + len(told))
            told.add(text)


def _on_adopted_alternatives(record: Record) -> list[str]:
    """An alternative that the Council has adopted brings its cautions with it."""
    texts = [
        text
        for limit in record.limits.values()
        for it in limit.alternatives
        if limit.adopted and _is_adopted(it, limit.adopted)
        for text in it.cautions
    ]
    return [text for text in dict.fromkeys(texts) if _reads_well(text, record)]


def _is_adopted(alternative: Alternative, adopted: Adopted) -> bool:
    """A meeting adopts the figure that it was shown."""
    shown = show(rounded(alternative.value), alternative.unit, figures=12)
    return (shown, alternative.measure) == (as_decided(adopted), adopted.measure)
