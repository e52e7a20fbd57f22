"""What the section says of the reference points."""

from collections.abc import Iterator

from lrpexpert.common.text import listing, percent, show
from lrpexpert.record import Adopted, Interval, Limit, Record, Step
from lrpexpert.record.consultation import limit_name
from lrpexpert.report.in_force import as_decided, follows_the_adopted, value_in_force, value_text
from lrpexpert.report.section.sentences import (
    CAVEATS,
    FIRST_REASON,
    SPARE,
    USEFUL,
    Sentence,
    interval_ends,
    known_interval,
    reads_well,
)
from lrpexpert.report.section.templates import Wording, filled
from lrpexpert.report.typesetting import Text, plain, typeset, verbatim
from lrpexpert.report.wording import change_from_previous, measure_text


def opening(record: Record, wording: Wording) -> Iterator[Sentence]:
    sentence = "rules_changed" if record.provenance.overlay_changes else "rules"
    yield Sentence(wording.say(sentence, rules=record.rule_set.title))
    yield Sentence(typeset(record.rule_set.caveat))


def of_limit(record: Record, key: str, wording: Wording, told: set[str]) -> Iterator[Sentence]:
    """`told` holds the reasons that have been given for the other limit, and is added to."""
    limit = record.limits[key]
    name = limit_name(key, limit)
    path = record.reasoning(key)
    if limit.adopted:
        yield from _adopted(name, limit, limit.adopted, wording)
        yield from _beside_the_adopted(limit, limit.adopted, wording)
    elif limit.value is None:
        yield _no_value(name, limit, path, wording)
        yield from _change(limit, wording)
    else:
        yield from _by_the_rules(name, limit, wording)
        yield from _change(limit, wording)
        yield from _grounds(name, limit, path, wording)
    yield from _reasons(record, limit, wording, told)
    if limit.alternatives and value_in_force(limit) is None:
        yield from _alternatives(limit, wording)


def of_points(record: Record, wording: Wording) -> Iterator[Sentence]:
    for key, point in record.points.items():
        values = {"name": limit_name(key, point), "value": value_text(point)}
        if follows_the_adopted(point):
            by_rules = show(point.value, point.unit)
            yield Sentence(wording.say("point_from_adopted", **values, by_rules=by_rules))
        else:
            yield Sentence(wording.say("point", **values), SPARE)


def _adopted(name: str, limit: Limit, adopted: Adopted, wording: Wording) -> Iterator[Sentence]:
    measure = adopted.measure or "measure not stated"
    if adopted.measure in (None, limit.measure):
        measure = measure_text(limit) or measure
    value = as_decided(adopted)
    yield Sentence(wording.say("limit_adopted", name=name, value=value, measure=measure))
    if adopted.definition:
        yield Sentence(wording.say("adopted_definition", definition=verbatim(adopted.definition)))
    if adopted.interval:
        yield _interval("interval", adopted.interval, adopted.unit, wording)
    yield from _change(limit, wording)
    if adopted.reason:
        yield Sentence(wording.say("adopted_reason", reason=_as_sentence(adopted.reason)), CAVEATS)
    if adopted.source:
        yield Sentence(wording.say("adopted_source", source=_as_sentence(adopted.source)), USEFUL)


def _as_sentence(text: str) -> Text:
    text = " ".join(text.split())
    if not text.endswith((".", "!", "?")):
        text += "."
    return verbatim(text)


def _beside_the_adopted(limit: Limit, adopted: Adopted, wording: Wording) -> Iterator[Sentence]:
    if limit.value is None:
        yield Sentence(wording.say("rules_give_none"))
        return
    value = show(limit.value, limit.unit)
    if adopted.measure != limit.measure:
        value += f" ({measure_text(limit)})"
    yield Sentence(wording.say("rules_would_give", value=value, method=limit.method_title or ""))
    interval = known_interval(limit)
    if interval:
        sentence = "rules_poorly_known" if limit.poorly_known else "rules_interval"
        yield _interval(sentence, interval, limit.unit, wording)


def _interval(sentence: str, interval: Interval, unit: str | None, wording: Wording) -> Sentence:
    ends = interval_ends(wording, interval.lower, interval.upper, unit)
    if interval.leaves_out:
        ends += wording.say("leaving_out", what=interval.leaves_out)
    return Sentence(wording.say(sentence, level=percent(interval.level), ends=ends))


def _no_value(name: str, limit: Limit, path: list[Step], wording: Wording) -> Sentence:
    sentence = "no_limit"
    if limit.status in ("method_only", "needs_answer"):
        sentence = limit.status
    unanswered = [step.text for step in path if step.kind == "answer" and step.origin is None]
    question = unanswered[0] if unanswered else ""
    method = limit.method_title or ""
    return Sentence(wording.say(sentence, name=name, method=method, question=question))


def _by_the_rules(name: str, limit: Limit, wording: Wording) -> Iterator[Sentence]:
    text = wording.say(
        "limit_provisional" if limit.status == "provisional" else "limit",
        name=name,
        value=show(limit.value, limit.unit),
        measure=measure_text(limit) or "",
        method=limit.method_title or "",
    )
    yield Sentence(text)
    interval = known_interval(limit)
    if interval is None:
        yield Sentence(wording.say("no_interval"))
    elif limit.poorly_known:
        yield _interval("poorly_known", interval, limit.unit, wording)
    else:
        yield _interval("interval", interval, limit.unit, wording)


def _grounds(name: str, limit: Limit, path: list[Step], wording: Wording) -> Iterator[Sentence]:
    if any(step.kind == "analysis" and step.value is not None for step in path):
        yield Sentence(wording.say("supplied"), FIRST_REASON)
    elif not any(step.against_evidence for step in path):
        yield Sentence(filled(wording.methods.get(limit.method or "")), FIRST_REASON)
    assumed = [wording.assumptions.get(step.id) for step in path if step.origin == "assumed"]
    in_words = [assumption for assumption in assumed if assumption]
    if in_words:
        yield Sentence(wording.say("assumption", name=name, assumption=listing(in_words, "and that")))
    elif assumed:
        yield Sentence(wording.say("other_assumption", name=name))


def _change(limit: Limit, wording: Wording) -> Iterator[Sentence]:
    if limit.previous is None:
        return
    change, size = change_from_previous(limit)
    previous = as_decided(limit.previous)
    yield Sentence(wording.say(f"previous_{change}", previous=previous, change=size))


def _reasons(record: Record, limit: Limit, wording: Wording, told: set[str]) -> Iterator[Sentence]:
    """Why the first two methods did not apply."""
    untold = [reason for reason in limit.reasons if reason not in told]
    reasons = [reason for reason in untold if reads_well(reason, record)][:2]
    if not reasons:
        return
    told.update(reasons)
    first = typeset(reasons[0])
    if limit.value is not None:  # beside a value, a bare reason would seem to speak of that
        first = wording.say("passed_over", reason=first)
    yield Sentence(first, FIRST_REASON)
    if len(reasons) > 1:
        yield Sentence(typeset(reasons[1]), SPARE)


def _alternatives(limit: Limit, wording: Wording) -> Iterator[Sentence]:
    values = []
    for other in limit.alternatives:
        value = show(other.value, other.unit)
        values.append(plain(wording.say("alternative", value=value, approach=other.label)))
    yield Sentence(wording.say("alternatives", values=listing(values)), FIRST_REASON)
    yield Sentence(wording.say("could_adopt"), FIRST_REASON)
