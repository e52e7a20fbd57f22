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
from lrpexpert.stock.model import SERIES, Index, Stock

_MOST_OTHER_INDICES = 5
_SHORT_NAMES = {"ssb": "SSB", "fishing_mortality": "F", "area_occupied": "area"}
# They fit every index or none, so they are the same whichever index serves the proxies.
_WITHOUT_THE_PROXY_INDEX = frozenset({"stock_recruit", "production", "production_uncertainty"})

_Items = Iterator[dict[str, str]]


def other_choices(consultation: Consultation) -> _Items:
    if consultation.stock.has_data() and not consultation.is_a_trial:
        yield from _years_left_out(consultation)
        yield from _other_start(consultation)
        yield from _other_indices(consultation)
        yield from _adopted_against_other_indices(consultation)


def _item(choice: str, effect: str, in_short: str, advice: str = "") -> dict[str, str]:
    """The choice opens the analyst's sentence, and its effect ends it. `in_short` is the readers' sentence."""
    return {"choice": choice, "effect": effect, "in_short": in_short, "advice": advice}


def _on_each(consultation: Consultation, indices: list[Index]) -> Iterator[tuple[Index, Consultation]]:
    """The consultation again, with each of these as the index that the proxies use."""
    for index in indices:
        stock = consultation.stock.model_copy(update={"index_for_proxies": index.name})
        other = Consultation(stock, consultation.rules, consultation.context.sharing(stock, _WITHOUT_THE_PROXY_INDEX))
        if other.limits_if_any() is not None:
            yield index, other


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


def _years_left_out(consultation: Consultation) -> _Items:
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
    choice = f"With the {what} that were left out ({'; '.join(left_out)})"
    yield from _if_it_matters(choice, f"Had no {what} been left out", consultation, other)


def _other_start(consultation: Consultation) -> _Items:
    if "production" not in consultation.trail.findings:
        return
    facts = consultation.trail.facts.values
    if facts["production.start"] == "estimated":
        choice = f"B1/K is estimated at {number(facts['production.initial_depletion'])}. With an unfished start"
        in_short = "Had the stock been unfished when the catch series began"
        start: float | str = 1.0
    elif facts["production.start_changes_side"] and consultation.uses("production"):
        choice = "The stock is assumed to have started unfished. With B1/K estimated, which fits about as well"
        in_short = "The model assumes that the stock was unfished at first. Without that assumption"
        start = "estimate"
    else:
        return
    context = consultation.context.under(Settings(consultation.context.settings.by_name | {"initial_depletion": start}))
    other = Consultation(consultation.stock, consultation.rules, context)
    yield from _if_it_matters(choice, in_short, consultation, other)


def _has_a_limit_from_an_index(consultation: Consultation) -> bool:
    if consultation.uses("index_peak", "replacement"):
        return True
    measures = [limit.measure for limit in consultation.settled.by_rules.values()]
    return consultation.uses("biomass", "period") and Measure.INDEX in measures


def _other_indices(consultation: Consultation) -> _Items:
    """Indices are on scales of their own, so it is the stock's status that is compared, and not the limits."""
    context = consultation.context
    used = proxy_index(context)
    if used is None or not _has_a_limit_from_an_index(consultation):
        return
    now = against_rules(consultation)
    others = [index for index in long_indices(context) if index.name != used.name][:_MOST_OTHER_INDICES]
    stale = context.settings.stale_survey_years
    current = [index for index in others if used.years[-1] - index.years[-1] < stale]  # the rest tell of another time
    effects = [f"which ends in {used.years[-1]}"]
    in_short = []
    for index, other in _on_each(consultation, current):
        then = against_rules(other)
        in_words = listing(_status_in_words(other, then))
        if in_words and (index.years[-1] - used.years[-1] >= stale or _zone_changes(now, then)):
            effects.append(f"{index.name}, which ends in {index.years[-1]}, {in_words}")
            in_short.append(f"by {index.name}, {_ratio_in_words(then)}")
    if in_short:
        for_readers = f"The result depends on the choice of index: {'; '.join(in_short)}."
        yield _item(f"The proxies use {used.name}", ". With ".join(effects), for_readers)


def _ratio_in_words(status: StockStatus) -> str:
    """That of the stock's size, or else that of F."""
    for key, subject in (("b_lim", "the stock"), ("f_lim", "F")):
        latest = status.by_limit.get(key)
        if latest and latest.ratio is not None:
            return f"{subject}{latest.in_year} would be {number(latest.ratio, 2)} times {LIMIT_NAMES[key]}"
    return f"the stock would be {status.zone.where}"


def _adopted_against_other_indices(consultation: Consultation) -> _Items:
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
    for index, other in _on_each(consultation, alike[:_MOST_OTHER_INDICES]):
        then = against_in_force(other)
        if _zone_changes(now, then):
            effects.append(f"against {index.name} the stock would be {then.zone.where}")
    choice = f"The adopted {names} is set against {used.name}, and it matters which index is meant"
    effect = f"since {listing(effects) or 'other indices have the same unit'}"
    yield _item(choice, effect, f"{choice}, {effect}.", "Name it with index_for_proxies.")


def _status_in_words(other: Consultation, then: StockStatus) -> list[str]:
    effects = []
    for key, name in LIMIT_NAMES.items():
        status = then.by_limit.get(key)
        if status is None or status.ratio is None:
            continue
        ratio = f"{status.symbol} is {number(status.ratio)} times that{status.in_year}"
        effects.append(f"{name} would be {_amount(other.limits[key])} ({ratio})")
    if then.zone.words:
        effects.append(f"the stock would be {then.zone.where}{_whose(other)}")
    return effects


def halves_in_other_zones(consultation: Consultation) -> _Items:
    """Where B50 from one half of the year classes alone would put the stock in another zone."""
    facts = consultation.trail.facts.values
    limits = consultation.settled.by_rules
    whole_b50 = facts.get("stock_recruit.b50")
    if "b_lim" not in limits or limits["b_lim"].origin == Origin.SUPPLIED or facts["b_lim.basis"] != whole_b50:
        return
    now = against_rules(consultation)
    for half, period in (("early", "earlier"), ("late", "more recent")):
        b50 = facts.get(f"robustness.{half}_b50")
        if not b50:
            continue
        b_lim = limits["b_lim"].times(b50 / whole_b50)
        then = against(consultation, limits | {"b_lim": b_lim})
        if _zone_changes(now, then):
            zone = then.zone.words + _whose(consultation)
            item = {"half": half, "years": facts[f"robustness.{half}_years"], "b_lim": show(b_lim.value, b_lim.unit)}
            yield item | {"zone": zone, "period": period, "where": then.zone.where.replace("above B_lim", "above it")}


def _if_it_matters(choice: str, in_short: str, consultation: Consultation, other: Consultation) -> _Items:
    """One item, where the other choice would change a limit's method, its value or the stock's zone."""
    limits = other.limits_if_any()
    if limits is None:
        return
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
        instead = f", not {now.zone.words}" if len(now.zone.possible) == 1 else ""
        effects.append(f"the stock would be {then.zone.where}{instead}{_whose(consultation)}")
    if effects:
        yield _item(choice, listing(effects), f"{in_short}, {listing(effects)}.")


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
