"""Limits that the Council has adopted: the decision, its reason, and what the data give beside it."""

from collections.abc import Iterator

from lrpexpert.common.text import listing
from lrpexpert.record import Adopted, Limit
from lrpexpert.report.section import limit_phrases as phrases
from lrpexpert.report.section.amounts import with_dashes
from lrpexpert.report.section.caveats import Caveats
from lrpexpert.report.section.telling import Telling, as_clause, bracketed, joined
from lrpexpert.report.section.tracks import MEAN_F
from lrpexpert.report.typesetting import Text, typeset, verbatim
from lrpexpert.report.wording import change_from_previous

_FEWEST_WORDS = 5  # of a reason that can stand as a sentence


def of_kept(telling: Telling, keys: list[str], caveats: Caveats) -> Iterator[Text]:
    limits = telling.record.limits
    if _are_one_decision(telling, keys):
        values = [telling.say("set_at", name=telling.name(key), value=_decided(telling, key)) for key in keys]
        yield telling.say(_verb(limits["b_lim"]), limits=joined(values, ", and ") + _because(telling, limits["b_lim"]))
        yield _reason(telling, limits["b_lim"])
    else:
        for key in keys:
            yield _decision(telling, key)
            if _verb(limits[key]) != "retained":
                yield phrases.change_sentence(telling, limits[key])
            yield _reason(telling, limits[key])
    yield from _beside_the_data(telling, keys)
    for key in keys:
        yield from caveats[key]


def _adopted(limit: Limit) -> Adopted:
    assert limit.adopted is not None
    return limit.adopted


def _verb(limit: Limit) -> str:
    is_unchanged = limit.previous is not None and change_from_previous(limit)[0] == "same"
    return "retained" if is_unchanged else "adopted"


def _are_one_decision(telling: Telling, keys: list[str]) -> bool:
    """Whether both limits can share a sentence, with nothing to say of one alone."""
    if len(keys) < 2 or telling.wording.is_reworded("limit_adopted"):
        return False
    limits = [telling.record.limits[key] for key in keys]
    if any(_adopted(limit).definition or (limit.previous and _verb(limit) == "adopted") for limit in limits):
        return False
    return len({(_verb(limit), _adopted(limit).reason) for limit in limits}) == 1


def _decided(telling: Telling, key: str) -> Text:
    """The value, with its ages, its interval and its source."""
    adopted = _adopted(telling.record.limits[key])
    value = typeset(telling.amounts.decided(adopted))
    if not adopted.definition:  # which names the measure
        value = phrases.with_measure(telling, key, telling.amounts.decided(adopted), adopted.measure)
    ages = None
    if adopted.measure == MEAN_F:
        ages = (telling.record.data.get("at_age") or {}).get("fbar_ages")
    interval = telling.interval(adopted.interval, adopted.unit)
    return value + bracketed(phrases.ages_text(telling, ages), interval, as_clause(adopted.source or ""))


def _decision(telling: Telling, key: str) -> Text:
    limit = telling.record.limits[key]
    adopted = _adopted(limit)
    name = telling.name(key)
    if telling.wording.is_reworded("limit_adopted"):
        measure = adopted.measure or "measure not stated"
        return telling.say("limit_adopted", name=name, value=telling.amounts.decided(adopted), measure=measure)
    value = _decided(telling, key) + _because(telling, limit)
    if adopted.definition:
        return telling.say("defined", name=name, definition=verbatim(with_dashes(adopted.definition)), value=value)
    return telling.say(_verb(limit), limits=telling.say("set_at", name=name, value=value))


def _because(telling: Telling, limit: Limit) -> Text:
    """A reason that was typed after "because" runs on from the decision, and one of a few words goes in brackets."""
    reason = _adopted(limit).reason
    if not reason or telling.wording.is_reworded("limit_adopted") or telling.wording.is_reworded("adopted_reason"):
        return ()
    if reason[0].islower():
        return telling.say("because", reason=as_clause(reason))
    if len(reason.split()) < _FEWEST_WORDS:
        return bracketed(as_clause(reason))
    return ()


def _reason(telling: Telling, limit: Limit) -> Text:
    reason = " ".join((_adopted(limit).reason or "").split())
    if not reason or _because(telling, limit):
        return ()
    if not reason.endswith((".", "!", "?")):
        reason += "."
    return telling.say("adopted_reason", reason=verbatim(reason))


def _beside_the_data(telling: Telling, keys: list[str]) -> Iterator[Text]:
    estimated = [key for key in keys if _has_a_like_estimate(telling.record.limits[key])]
    without_estimate = [key for key in keys if key not in estimated]
    finding = phrases.why_no_b_lim(telling) if "b_lim" in without_estimate else ()
    if finding:
        yield telling.say("so_no_new_estimate", finding=finding, name=telling.name("b_lim"))
    elif without_estimate:
        yield telling.say("no_new_estimate", names=listing(map(telling.name, without_estimate), "or"))
    for key, sentence in zip(estimated, ("new_estimate", "second_new_estimate"), strict=False):
        yield _new_estimate(telling, key, sentence)


def _has_a_like_estimate(limit: Limit) -> bool:
    """Beside an adopted SSB, a figure on the scale of a survey would only mislead."""
    return limit.value is not None and _adopted(limit).measure in (None, limit.measure)


def _new_estimate(telling: Telling, key: str, sentence: str) -> Text:
    limit = telling.record.limits[key]
    assert limit.value is not None
    value = phrases.in_its_measure(telling, limit.value, limit.unit, limit.measure, _adopted(limit).measure)
    value += bracketed(telling.interval(limit.interval, limit.unit))
    method = phrases.method_text(telling, limit.method, limit.method_title)
    return telling.say(sentence, name=telling.name(key), method=method, value=value)
