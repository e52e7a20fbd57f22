"""Limits that have no value: what the data show, and the proxies that might stand in for B_lim."""

from collections.abc import Iterator

from lrpexpert.common.text import listing
from lrpexpert.record import Alternative
from lrpexpert.record.consultation import LIMIT_NAMES, alternatives_for_readers
from lrpexpert.report.in_force import value_in_force
from lrpexpert.report.section import limit_phrases as phrases
from lrpexpert.report.section.amounts import NEAR
from lrpexpert.report.section.caveats import Caveats
from lrpexpert.report.section.telling import Telling, bracketed
from lrpexpert.report.typesetting import Text, typeset


def of_lacking(telling: Telling, keys: list[str], caveats: Caveats) -> Iterator[Text]:
    """Why there is no F_lim is left to the full report."""
    limits = telling.record.limits
    not_proposed = []
    for key in keys:
        sentence = _why_none(telling, key)
        if not sentence:
            not_proposed.append(LIMIT_NAMES[key])
        yield sentence
        if key == "b_lim" and sentence:
            yield from _of_proxies(telling)
    if not_proposed:
        yield telling.say("none_proposed", names=listing(not_proposed, "or"))
    if LIMIT_NAMES["b_lim"] in not_proposed:
        yield from _of_proxies(telling)
    for key in keys:
        previous = limits[key].previous
        if previous:
            yield telling.say("previous_remains", name=telling.name(key), previous=telling.amounts.decided(previous))
        yield from caveats[key]


def _why_none(telling: Telling, key: str) -> Text:
    """Empty if there is nothing to say of the stock."""
    limit = telling.record.limits[key]
    if limit.status == "method_only":
        method = phrases.method_text(telling, limit.method, limit.method_title)
        return telling.say("method_only", name=telling.name(key), method=method)
    if limit.status == "needs_answer":
        return _awaited(telling, key)
    finding = phrases.why_no_b_lim(telling) if key == "b_lim" else ()
    if finding:
        return telling.say("so_no_estimate", finding=finding, name=telling.name(key))
    return ()


def _awaited(telling: Telling, key: str) -> Text:
    """The judgement without which there is no limit."""
    path = telling.record.reasoning(key)
    unanswered = next((step for step in path if step.kind == "answer" and step.origin is None), None)
    assumption = unanswered and telling.wording.assumptions.get(unanswered.id)
    if assumption and not telling.wording.is_reworded("needs_answer"):
        return telling.say("needs_judgement", name=telling.name(key), assumption=assumption)
    return telling.say("needs_answer", name=telling.name(key), question=unanswered.text if unanswered else "")


def proxies(telling: Telling) -> list[Alternative]:
    """Where there is no B_lim, other approaches in one measure: any that leads, the lowest and the highest."""
    limit = telling.record.limits["b_lim"]
    others = alternatives_for_readers(limit)
    if value_in_force(limit) is not None or not others:
        return []
    measure = others[0].measure
    if telling.biomass and any(other.measure == telling.biomass.measure for other in others):
        measure = telling.biomass.measure or measure
    by_value: dict[str, Alternative] = {}
    for other in others:
        if other.measure == measure:
            by_value.setdefault(telling.amounts.text(other.value, other.unit), other)
    leading = [other for other in by_value.values() if other.leads]
    rest = sorted((other for other in by_value.values() if not other.leads), key=lambda other: other.value)
    del rest[1:-1]
    return leading + rest


def _of_proxies(telling: Telling) -> Iterator[Text]:
    """The one that leads comes first, unless it is an extrapolation, which must not pass for the preferred one."""
    others = proxies(telling)
    name = telling.name("b_lim")
    low = None
    if len(others) > 1 and others[0].method == "b50_with_prior" and _is_below_the_data(telling, others[0]):
        low = others.pop(0)
    has_a_first = len(others) == 1 or any(other.leads for other in others)
    if has_a_first:
        first = others.pop(0)
        yield telling.say("one_proxy", name=name, value=_with_interval(telling, first), method=_method(telling, first))
    if len(others) == 1:
        yield telling.say("another_proxy", value=_value(telling, others[0]), method=_method(telling, others[0]))
    elif others:
        lowest = _value(telling, others[0]) + bracketed(_method(telling, others[0]))
        highest = _value(telling, others[-1]) + bracketed(_method(telling, others[-1]))
        yield telling.say("other_proxies" if has_a_first else "proxies", name=name, lowest=lowest, highest=highest)
    if low:
        yield telling.say("low_proxy", value=_with_interval(telling, low))


def _with_interval(telling: Telling, proxy: Alternative) -> Text:
    return _value(telling, proxy) + bracketed(telling.interval(proxy.interval, proxy.unit))


def _is_below_the_data(telling: Telling, proxy: Alternative) -> bool:
    biomass = telling.biomass
    if biomass is None or not biomass.by_year or (biomass.measure, biomass.unit) != (proxy.measure, proxy.unit):
        return False
    return proxy.value < (1 - NEAR) * min(biomass.by_year.values())


def _value(telling: Telling, proxy: Alternative) -> Text:
    usual = telling.biomass.measure if telling.biomass else None
    return phrases.in_its_measure(telling, proxy.value, proxy.unit, proxy.measure, usual)


def _method(telling: Telling, proxy: Alternative) -> Text:
    return typeset(phrases.method_text(telling, proxy.method, proxy.title))
