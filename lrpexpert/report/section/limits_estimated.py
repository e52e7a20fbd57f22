"""Limits that the rules give: each one's value, where it comes from, and what it assumes."""

import re
from collections.abc import Iterator

from lrpexpert.common.text import listing, percent
from lrpexpert.report.in_force import is_above_the_estimate
from lrpexpert.report.section import bases
from lrpexpert.report.section import limit_phrases as phrases
from lrpexpert.report.section.caveats import Caveats
from lrpexpert.report.section.telling import Telling, bracketed, joined
from lrpexpert.report.section.templates import filled, names_in
from lrpexpert.report.typesetting import Text, typeset

_SHARE = re.compile(r"[\d.]+(%| times)")


def of_estimated(telling: Telling, keys: list[str], caveats: Caveats) -> Iterator[Text]:
    """What the two limits share is said once."""
    limits = telling.record.limits
    sources = [bases.source_of(telling, key) for key in keys]
    assumptions = [_assumed(telling, key) for key in keys]
    has_one_source = len(keys) == 2 and bool(sources[0]) and sources[0] == sources[1]
    assume_alike = len(keys) == 2 and bool(assumptions[0]) and assumptions[0] == assumptions[1]
    both_poorly_known = _both_poorly_known(telling, keys)
    # A bare value must not pass for a well-known one.
    bare = [key for key in keys if limits[key].status != "provisional" and not _interval(telling, key)]

    if has_one_source:
        yield telling.say("both_come_from", source=sources[0])
    for key, source, assumption in zip(keys, sources, assumptions, strict=True):
        yield _estimate(telling, key)
        is_poorly_known = limits[key].poorly_known and not both_poorly_known
        yield _source_and_doubt(telling, key, () if has_one_source else source, is_poorly_known)
        if bare == [key]:
            yield telling.say("has_no_interval")
        yield phrases.change_sentence(telling, limits[key])
        remarks = joined(_remarks(telling, key, "" if assume_alike else assumption))
        yield remarks
        for place, caveat in enumerate(caveats[key]):
            follows_its_limit = place == 0 and not remarks
            yield _with_a_pronoun(telling, key, caveat) if follows_its_limit else caveat
    yield both_poorly_known
    if assume_alike:
        yield telling.say("both_assume", assumption=assumptions[0] or "")
    if len(bare) == 2:
        yield telling.say("neither_has_an_interval")


def _remarks(telling: Telling, key: str, assumption: str | None) -> Iterator[Text]:
    yield _grounds(telling, key)
    if key == "b_lim":
        yield from bases.on_the_peak(telling)
    if assumption is None:
        yield telling.say("other_assumption", name=telling.name(key))
    elif assumption:
        yield telling.say("assumption", name=telling.name(key), assumption=assumption)


def _with_a_pronoun(telling: Telling, key: str, caveat: Text) -> Text:
    """In place of the limit's name, where the caveat opens with that."""
    name = typeset(telling.name(key))
    if caveat[: len(name)] != name:
        return caveat
    return telling.say("it") + caveat[len(name) :]


def _estimate(telling: Telling, key: str) -> Text:
    """In the method's own sentence, or in a plain one if it has none or the record lacks what that needs."""
    limit = telling.record.limits[key]
    assert limit.value is not None
    interval = () if limit.poorly_known else _interval(telling, key)  # a wide one has a sentence of its own
    values: dict[str, str | Text] = {
        "name": telling.name(key),
        "is": telling.say("is_provisionally" if limit.status == "provisional" else "is"),
        "value": phrases.with_measure(telling, key, telling.amounts.text(limit.value, limit.unit), limit.measure),
        "details": bracketed(phrases.ages_text(telling, limit.ages), interval),
        "method": phrases.method_text(telling, limit.method, limit.method_title),
        "b_lim": _b_lim_behind(telling),
    }
    share = _SHARE.match(limit.method_title or "")
    if share:
        values["share"] = share[0]
    if share and share[0].endswith("%"):
        values["whole"] = telling.amounts.text(100 * limit.value / float(share[0].removesuffix("%")), limit.unit)
    year = bases.year_of(telling, key)
    if year:
        values["year"] = year
    templates = telling.wording.limits
    template = templates.get(limit.rule or "", templates.get(limit.method or ""))
    if template is None or not set(names_in(template)) <= values.keys():
        return telling.say("estimate", **values)
    return filled(template, **values)


def _b_lim_behind(telling: Telling) -> Text:
    """An F_lim that is worked out from B_lim uses the rules' value, even if the Council has adopted another."""
    limit = telling.record.limits["b_lim"]
    if limit.value is None or not telling.has_caution("f_lim_on_the_rules_b_lim"):
        return typeset(telling.name("b_lim"))
    sentence = "the_lower_b_lim" if is_above_the_estimate(limit) else "the_higher_b_lim"
    return telling.say(sentence, value=telling.amounts.text(limit.value, limit.unit), name=telling.name("b_lim"))


def _interval(telling: Telling, key: str, sentence: str = "interval_ends") -> Text:
    """What it leaves out goes with it, unless the method has a sentence on its own bias."""
    limit = telling.record.limits[key]
    interval = limit.interval
    if interval and _grounds(telling, key) and not telling.wording.is_reworded(limit.method or "", "methods"):
        interval = interval.model_copy(update={"leaves_out": None})
    return telling.interval(interval, limit.unit, sentence, estimate=limit.value)


def _source_and_doubt(telling: Telling, key: str, source: Text, is_poorly_known: bool) -> Text:
    is_reworded = telling.wording.is_reworded("poorly_known")
    if source and is_poorly_known and not is_reworded:
        return telling.say("comes_from_poorly_known", source=source, interval=bracketed(_interval(telling, key)))
    return joined(
        [
            _interval(telling, key, "poorly_known") if is_poorly_known else (),
            telling.say("comes_from", source=source) if source else (),
        ]
    )


def _both_poorly_known(telling: Telling, keys: list[str]) -> Text:
    """Empty unless each has a wide interval with both its ends."""
    ends = []
    level = 0.0
    for key in keys:
        limit = telling.record.limits[key]
        interval = limit.interval
        if limit.poorly_known and interval and interval.lower and interval.upper and not interval.leaves_out:
            ends.append(telling.ends(interval.lower, interval.upper, limit.unit))
            level = interval.level
    if len(ends) < 2 or telling.wording.is_reworded("poorly_known"):
        return ()
    return telling.say("both_poorly_known", level=percent(level), b_ends=ends[0], f_ends=ends[1])


def _grounds(telling: Telling, key: str) -> Text:
    """They may not hold for another's estimate, or where the evidence for this method was overruled."""
    path = telling.record.reasoning(key)
    if bases.is_supplied(telling, key) or any(step.against_evidence and step.value is True for step in path):
        return ()
    return filled(telling.wording.methods.get(telling.record.limits[key].method or ""))


def _assumed(telling: Telling, key: str) -> str | None:
    """What a limit assumes, if that needs saying. None if the wording has no words for any of it."""
    assumed = [step.id for step in telling.record.reasoning(key) if step.origin == "assumed"]
    if key == "b_lim" and bases.limit_if_at_bmsy(telling):
        assumed = [name for name in assumed if name != "peak_state"]  # told with the peak
    if bases.is_supplied(telling, key):  # told with the source
        assumed = [name for name in assumed if telling.wording.is_reworded(name, "assumptions")]
    worded = telling.wording.assumptions
    in_words = [worded.get(name) or "" for name in assumed]
    if not any(in_words) and not worded.keys() >= set(assumed):
        return None
    return listing(filter(None, in_words), "and that")
