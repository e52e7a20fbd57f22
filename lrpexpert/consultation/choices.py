"""Choices that move the answer, each with what the other choice would give. The cautions say them aloud."""

from collections.abc import Iterator
from typing import Any

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.finding import Origin
from lrpexpert.analyses.proxy_index import long_indices, proxy_index
from lrpexpert.analyses.settings import Settings
from lrpexpert.common.text import listing, number, show, year_ranges
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.status.stock_status import StockStatus, against, against_in_force, against_rules
from lrpexpert.record import Limit
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import SERIES, Stock

_MOST_OTHER_INDICES = 5
_SHORT_NAMES = {"ssb": "SSB", "fishing_mortality": "F", "area_occupied": "area"}
# They fit every index or none, so they are the same whichever index serves the proxies.
_WITHOUT_THE_PROXY_INDEX = frozenset({"stock_recruit", "production", "production_uncertainty"})

_Choice = tuple[str, list[str]]  # the opening of a sentence, and the effects that end it


def other_choices(consultation: Consultation) -> list[dict[str, str]]:
    """Each has a `choice`, which opens a sentence, and its `effect`, which ends it."""
    items = []
    for choice, effects in (*_years_left_out(consultation), *_other_start(consultation), *_other_indices(consultation)):
        if effects:
            items.append({"choice": choice, "effect": listing(effects), "advice": ""})
    for choice, effects in _adopted_against_other_indices(consultation):
        items.append({"choice": choice, "effect": listing(effects), "advice": "Name it with index_for_proxies."})
    return items


def _with_start(consultation: Consultation, initial_depletion: float | str) -> Consultation:
    settings = Settings(consultation.context.settings.by_name | {"initial_depletion": initial_depletion})
    return Consultation(consultation.stock, consultation.rules, consultation.context.under(settings))


def _on_index(consultation: Consultation, name: str) -> Consultation:
    stock = consultation.stock.model_copy(update={"index_for_proxies": name})
    return Consultation(stock, consultation.rules, consultation.context.sharing(stock, _WITHOUT_THE_PROXY_INDEX))


def _what_is_left_out(stock: Stock) -> list[str]:
    every_series = [(_SHORT_NAMES.get(key, key.replace("_", " ")), getattr(stock, key)) for key in SERIES]
    every_series += [(index.name, index) for index in stock.indices]
    left_out = []
    for name, series in every_series:
        if series and series.dropped():
            left_out.append(f"{name} {year_ranges(series.dropped_years)}")
    left_out += [f"all of {index.name}" for index in stock.dropped_indices]
    if stock.survey_sets and stock.dropped_sets:
        left_out.append(f"survey sets {year_ranges(stock.dropped_sets.years)}")
    return left_out


def _years_left_out(consultation: Consultation) -> Iterator[_Choice]:
    stock = consultation.stock
    left_out = _what_is_left_out(stock)
    if not left_out:
        return
    # An answer that only agreed with the evidence of the shorter series is no judgement on the longer one.
    agreed = {step.id for step in consultation.trail.steps if step.evidence is not None and not step.against_evidence}
    changes: dict[str, Any] = {"answers": {name: reply for name, reply in stock.answers.items() if name not in agreed}}
    index = proxy_index(consultation.context)
    if index is not None and index in stock.indices:  # another index, on its own scale, must not take over
        changes["index_for_proxies"] = index.name
    whole = stock.restored().model_copy(update=changes)
    other = Consultation(whole, consultation.rules, Context(whole, Settings(consultation.context.settings.by_name)))
    what = "data" if stock.dropped_indices else "years"
    yield f"With the {what} that were left out ({'; '.join(left_out)})", _effects(consultation, other)


def _other_start(consultation: Consultation) -> Iterator[_Choice]:
    if "production" not in consultation.trail.findings:
        return
    facts = consultation.trail.facts.values
    if facts["production.start"] == "estimated":
        choice = f"B1/K is estimated at {number(facts['production.initial_depletion'])}. With an unfished start"
        yield choice, _effects(consultation, _with_start(consultation, 1.0))
    elif facts["production.start_changes_side"] and consultation.uses("production"):
        choice = "The stock is assumed to have started unfished. With B1/K estimated, which fits about as well"
        yield choice, _effects(consultation, _with_start(consultation, "estimate"))


def _has_a_limit_from_an_index(consultation: Consultation) -> bool:
    if consultation.uses("index_peak", "replacement"):
        return True
    measures = [limit.measure for limit in consultation.settled.by_rules.values()]
    return consultation.uses("biomass", "period") and Measure.INDEX in measures


def _other_indices(consultation: Consultation) -> Iterator[_Choice]:
    """Indices are on scales of their own, so it is the stock's status that is compared, and not the limits."""
    context = consultation.context
    used = proxy_index(context)
    if used is None or not _has_a_limit_from_an_index(consultation):
        return
    now = against_rules(consultation)
    others = [index for index in long_indices(context) if index.name != used.name]
    stale = context.settings.stale_survey_years
    effects = []
    for index in others[:_MOST_OTHER_INDICES]:
        years_newer = index.years[-1] - used.years[-1]
        if years_newer <= -stale:  # its status is that of another time
            continue
        other = _on_index(consultation, index.name)
        if other.limits_if_any() is None:
            continue
        then = against_rules(other)
        in_words = listing(_status_in_words(other, then))
        if in_words and (years_newer >= stale or _zone_changes(now, then)):
            effects.append(f"{index.name}, which ends in {index.years[-1]}, {in_words}")
    if effects:
        yield f"The proxies use {used.name}", [". With ".join([f"which ends in {used.years[-1]}", *effects])]


def _adopted_against_other_indices(consultation: Consultation) -> Iterator[_Choice]:
    """An adopted limit does not say which survey it is for, and several may be in its unit."""
    context = consultation.context
    used = proxy_index(context)
    names = listing(LIMIT_NAMES[key] for key in consultation.settled.adopted_on_a_survey())
    if used is None or not names or consultation.stock.index_for_proxies:
        return
    alike = [index for index in long_indices(context) if index.name != used.name and index.unit == used.unit]
    if not alike:
        return
    now = against_in_force(consultation)
    effects = []
    for index in alike[:_MOST_OTHER_INDICES]:
        other = _on_index(consultation, index.name)
        if other.limits_if_any() is None:
            continue
        then = against_in_force(other)
        if _zone_changes(now, then):
            effects.append(f"against {index.name} the stock would be in {then.zone.words}")
    choice = f"The adopted {names} is set against {used.name}, and it matters which index is meant"
    yield choice, [f"since {listing(effects) or 'other indices have the same unit'}"]


def _status_in_words(other: Consultation, then: StockStatus) -> list[str]:
    effects = []
    for key, name in LIMIT_NAMES.items():
        status = then.by_limit.get(key)
        if status is None or status.ratio is None:
            continue
        when = f" in {status.year}" if status.year else ""
        ratio = f"{status.symbol} is {number(status.ratio)} times that{when}"
        effects.append(f"{name} would be {_amount(other.limits[key])} ({ratio})")
    if then.zone.words:
        effects.append(f"the stock would be in {then.zone.words}{_whose(other)}")
    return effects


def halves_in_other_zones(consultation: Consultation) -> list[dict[str, str]]:
    """Where B50 from one half of the year classes alone would put the stock in another zone."""
    facts = consultation.trail.facts.values
    limits = consultation.settled.by_rules
    whole_b50 = facts.get("stock_recruit.b50")
    if "b_lim" not in limits or limits["b_lim"].origin == Origin.SUPPLIED or facts["b_lim.basis"] != whole_b50:
        return []
    now = against_rules(consultation)
    items = []
    for half in ("early", "late"):
        b50 = facts.get(f"robustness.{half}_b50")
        if not b50:
            continue
        b_lim = limits["b_lim"].times(b50 / whole_b50)
        then = against(consultation, limits | {"b_lim": b_lim})
        if _zone_changes(now, then):
            zone = then.zone.words + _whose(consultation)
            items.append({"half": half, "b_lim": show(b_lim.value, b_lim.unit), "zone": zone})
    return items


def _effects(consultation: Consultation, other: Consultation) -> list[str]:
    limits = other.limits_if_any()
    if limits is None:
        return []
    least = 1 + consultation.context.settings.choice_effect
    effects = []
    for key, name in LIMIT_NAMES.items():
        old = consultation.limits[key]
        new = limits[key]
        if old.method != new.method:
            how = f" ({new.method_title})" if new.value else ""
            effects.append(f"{name} would be {_amount(new)}{how} instead of {_amount(old)}")
        elif old.value and new.value:
            gap = consultation.settled.by_rules[key].gap_to(other.settled.by_rules[key])
            if gap and gap > least:
                effects.append(f"{name} would be {_amount(new)} instead of {_amount(old)}")
    now = against_rules(consultation)
    then = against_rules(other)
    if _zone_changes(now, then):
        instead = f", not {now.zone.words}" if len(now.zone.possible) <= 2 else ""
        effects.append(f"the stock would be in {then.zone.words}{instead}{_whose(consultation)}")
    return effects


def _whose(consultation: Consultation) -> str:
    """These zones go by the rules' limits. Where one is adopted, the stock's own zone does not."""
    if consultation.settled.adopted():
        return " (by the rules' limits, not those adopted)"
    return ""


def _zone_changes(now: StockStatus, then: StockStatus) -> bool:
    """Only if no zone is possible in both. Otherwise the stock may be just where it was."""
    return bool(then.zone.words) and not any(zone in now.zone.possible for zone in then.zone.possible)


def _amount(limit: Limit) -> str:
    return "no value" if limit.value is None else show(limit.value, limit.unit)
