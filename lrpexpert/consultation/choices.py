"""Choices that move the answer, each with what the other choice would give. The cautions say them aloud."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.proxy_index import long_indices, proxy_index
from lrpexpert.analyses.settings import Settings
from lrpexpert.common.text import listing, number, show, year_ranges
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.decisions import adopted_on_an_index
from lrpexpert.consultation.status.placing import Placing, against_in_force, against_rules
from lrpexpert.consultation.valuing import gap
from lrpexpert.record import Limit
from lrpexpert.record.consultation import LIMIT_NAMES

_MOST_OTHER_INDICES = 5
_SERIES = {"ssb": "SSB", "recruits": "recruits", "fishing_mortality": "F", "catch": "catch", "area_occupied": "area"}
# They fit every index or none, so they are the same whichever index serves the proxies.
_WITHOUT_THE_PROXY_INDEX = frozenset({"stock_recruit", "production", "production_uncertainty"})


def other_choices(consultation: Consultation) -> list[dict[str, str]]:
    """Each has a `choice`, which opens a sentence, and its `effect`, which ends it."""
    found = [*_dropped_years(consultation), *_other_start(consultation), *_other_indices(consultation)]
    items = [{"choice": choice, "effect": listing(effects), "advice": ""} for choice, effects in found if effects]
    for choice, effects in _adopted_against_other_indices(consultation):
        items.append({"choice": choice, "effect": listing(effects), "advice": "Name it with index_for_proxies."})
    return items


def _again(consultation: Consultation, settings: dict[str, Any] | None = None, /, **changes: Any) -> Consultation:
    stock = consultation.stock.model_copy(update=changes)
    changed = Settings(consultation.context.settings.by_name | (settings or {}))
    context = Context(stock, changed) if changes else consultation.context.under(changed)
    return Consultation(stock, consultation.rules, context)


def _on_index(consultation: Consultation, name: str) -> Consultation:
    stock = consultation.stock.model_copy(update={"index_for_proxies": name})
    return Consultation(stock, consultation.rules, consultation.context.sharing(stock, _WITHOUT_THE_PROXY_INDEX))


def _dropped_years(consultation: Consultation) -> Iterator[tuple[str, list[str]]]:
    stock = consultation.stock
    series = [(name, getattr(stock, key)) for key, name in _SERIES.items()] + [(it.name, it) for it in stock.indices]
    named = [f"{name} {year_ranges(it.dropped_years)}" for name, it in series if it and it.dropped()]
    named += [f"all of {index.name}" for index in stock.dropped_indices]
    if stock.survey_sets and stock.dropped_sets:
        named.append(f"survey sets {year_ranges(stock.dropped_sets.years)}")
    if named:
        changes, used = dict(stock.restored()), proxy_index(consultation.context)
        if used in stock.indices and used is not None:  # another index, on its own scale, must not take over
            changes["index_for_proxies"] = used.name
        # An answer that only agreed with the evidence of the shorter series is no judgement on the longer one.
        agreed = {it.id for it in consultation.trail.steps if it.evidence is not None and not it.against_evidence}
        changes["answers"] = {name: it for name, it in stock.answers.items() if name not in agreed}
        choice = f"With the {'data' if stock.dropped_indices else 'years'} that were left out ({'; '.join(named)})"
        yield choice, _effects(consultation, _again(consultation, **changes))


def _other_start(consultation: Consultation) -> Iterator[tuple[str, list[str]]]:
    facts = consultation.trail.facts.values
    if "production" not in consultation.trail.findings:
        return
    if facts["production.start"] == "estimated":
        choice = f"B1/K is estimated at {number(facts['production.initial_depletion'])}. With an unfished start"
        yield choice, _effects(consultation, _again(consultation, {"initial_depletion": 1.0}))
    elif facts["production.start_changes_side"] and consultation.uses("production"):
        choice = "The stock is assumed to have started unfished. With B1/K estimated, which fits about as well"
        yield choice, _effects(consultation, _again(consultation, {"initial_depletion": "estimate"}))


def _other_indices(consultation: Consultation) -> Iterator[tuple[str, list[str]]]:
    """Indices are on scales of their own, so it is the stock's standing that is compared, and not the limits."""
    context, used = consultation.context, proxy_index(consultation.context)
    read_from_an_index = consultation.uses("biomass", "period") and any(
        result.measure == "index" for result in consultation.results.values()
    )
    if used is None or not (read_from_an_index or consultation.uses("index_peak", "replacement")):
        return
    now = against_rules(consultation)
    for index in [it for it in long_indices(context) if it.name != used.name][:_MOST_OTHER_INDICES]:
        other = _on_index(consultation, index.name)
        if other.limits_if_any() is None:
            continue
        then = against_rules(other)
        newer = index.years[-1] - used.years[-1] >= context.settings.stale_survey_years
        if newer or _zone_changes(now, then):
            choice = f"The proxies use {used.name}, which ends in {used.years[-1]}. With {index.name}"
            yield f"{choice}, which ends in {index.years[-1]}", _standing(other, then)


def _adopted_against_other_indices(consultation: Consultation) -> Iterator[tuple[str, list[str]]]:
    """An adopted limit does not say which survey it is for, and several may be in its unit."""
    context, used = consultation.context, proxy_index(consultation.context)
    names = listing(LIMIT_NAMES[key] for key in adopted_on_an_index(consultation.limits))
    if used is None or not names or consultation.stock.index_for_proxies:
        return
    alike = [index for index in long_indices(context) if index.name != used.name and index.unit == used.unit]
    effects, now = [], against_in_force(consultation)
    for index in alike[:_MOST_OTHER_INDICES]:
        other = _on_index(consultation, index.name)
        if other.limits_if_any() is not None and _zone_changes(now, then := against_in_force(other)):
            effects.append(f"against {index.name} the stock would be in {then.zone_words}")
    if alike:
        choice = f"The adopted {names} is set against {used.name}, and it matters which index is meant"
        yield choice, [f"since {listing(effects) or 'other indices have the same unit'}"]


def _standing(other: Consultation, then: Placing) -> list[str]:
    effects = []
    for key, name in LIMIT_NAMES.items():
        found = then.standings.get(key)
        if found and found.ratio is not None:
            stands = f"{number(found.ratio)} times that" + (f" in {found.year}" if found.year else "")
            effects.append(f"{name} would be {_amount(other.limits[key])} ({name[0]} is {stands})")
    return [*effects, f"the stock would be in {then.zone_words}{_whose(other)}"] if then.zone_words else effects


def halves_in_other_zones(consultation: Consultation) -> list[dict[str, str]]:
    """Where B50 from one half of the year classes alone would put the stock in another zone."""
    result, facts, found = consultation.results.get("b_lim"), consultation.trail.facts.values, []
    if result is None or result.supplied or result.quantity.value != facts.get("stock_recruit.b50"):
        return []
    now = against_rules(consultation)
    for half in ("early", "late"):
        if b50 := facts.get(f"robustness.{half}_b50"):
            moved = replace(result, factor=result.factor * b50 / result.quantity.value)
            then = against_rules(consultation, consultation.results | {"b_lim": moved})
            if _zone_changes(now, then):
                zone = then.zone_words + _whose(consultation)
                found.append({"half": half, "b_lim": show(moved.value, result.quantity.unit), "zone": zone})
    return found


def _effects(consultation: Consultation, other: Consultation) -> list[str]:
    limits = other.limits_if_any()
    if limits is None:
        return []
    effects, least = [], consultation.context.settings.choice_effect
    for key, name in LIMIT_NAMES.items():
        old, new = consultation.limits[key], limits[key]
        if old.method != new.method:
            how = f" ({new.method_title})" if new.value else ""
            effects.append(f"{name} would be {_amount(new)}{how} instead of {_amount(old)}")
        elif old.value and new.value and (gap(old.value, old.unit or "", new.value, new.unit or "") or 1) > 1 + least:
            effects.append(f"{name} would be {_amount(new)} instead of {_amount(old)}")
    now, then = against_rules(consultation), against_rules(other)
    if _zone_changes(now, then):
        named = len(now.zone.values["possible_zones"]) <= 2
        instead = f", not {now.zone_words}" if named else ""
        effects.append(f"the stock would be in {then.zone_words}{instead}{_whose(consultation)}")
    return effects


def _whose(consultation: Consultation) -> str:
    """These zones go by the rules' limits. Where one is adopted, the stock's own zone does not."""
    adopted = any(limit.adopted for limit in consultation.limits.values())
    return " (by the rules' limits, not those adopted)" if adopted else ""


def _zone_changes(now: Placing, then: Placing) -> bool:
    return bool(then.zone_words) and then.zone.values["possible_zones"] != now.zone.values["possible_zones"]


def _amount(limit: Limit) -> str:
    return "no value" if limit.value is None else show(limit.value, limit.unit)
