"""What a limit comes from: a production model, a stock-recruit curve, a survey, or another's estimate."""

import re
from collections.abc import Iterator

from lrpexpert.record import Step
from lrpexpert.report.section.amounts import count_text, years_text
from lrpexpert.report.section.telling import Telling, as_clause, bracketed
from lrpexpert.report.typesetting import Text, verbatim

_OF_PRODUCTION = ("production_fmsy", "bmsy_fraction", "production_bmsy", "fmsy_multiple")
_OF_MSY_FROM_A_CURVE = ("sr_fmsy", "sr_bmsy")
_OF_A_CURVE = ("b50_rmax", *_OF_MSY_FROM_A_CURVE)
_WITH_A_PRIOR = ("b50_with_prior", "fmsy_with_prior")
_YEARS = {"index_decline": ("index_peak", "peak_year"), "area_decline": ("occupancy", "greatest_year")}
_SAYS_WHAT_IT_IS = re.compile(r"survey|index", re.IGNORECASE)


def _supplied_steps(telling: Telling, key: str) -> list[Step]:
    path = telling.record.reasoning(key)
    return [step for step in path if step.kind == "analysis" and step.value is not None]


def is_supplied(telling: Telling, key: str) -> bool:
    return bool(_supplied_steps(telling, key))


def _is_own(telling: Telling, key: str, methods: tuple[str, ...]) -> bool:
    """Whether the limit in force was estimated here by one of these methods."""
    limit = telling.record.limits[key]
    if limit.adopted or limit.value is None:
        return False
    return limit.method in methods and not is_supplied(telling, key)


def rests_on_a_curve(telling: Telling) -> bool:
    methods = (*_OF_A_CURVE, *_WITH_A_PRIOR, "change_point")
    return any(_is_own(telling, key, methods) for key in telling.record.limits)


def comes_from_a_production_model(telling: Telling, *keys: str) -> bool:
    """Whether any of these limits does."""
    return any(_is_own(telling, key, _OF_PRODUCTION) for key in keys)


def source_of(telling: Telling, key: str) -> Text:
    """What completes "It comes from". Empty where the sentence of the method says enough."""
    supplied = _supplied_steps(telling, key)
    if supplied:
        source = telling.say("supplied_estimate") + bracketed(as_clause(supplied[0].reason or ""))
        if any(step.origin == "assumed" for step in telling.record.reasoning(key)):
            source += telling.say("assumed_sound")
        return source
    if _is_own(telling, key, _OF_PRODUCTION):
        return _production_model(telling)
    if _is_own(telling, key, _WITH_A_PRIOR):
        return telling.say("curves_with_prior", classes=_year_classes(telling))
    curve = telling.analysis("stock_recruit")
    if _is_own(telling, key, _OF_A_CURVE) and curve.get("curve"):
        return telling.say("stock_recruit_curve", curve=curve["curve"], classes=_year_classes(telling))
    return ()


def _production_model(telling: Telling) -> Text:
    data = telling.record.data
    years = data["catch"]["years"]
    indices = data["indices"]
    if len(indices) == 1:
        fitted = index_name(telling, indices[0]["name"])
    else:
        fitted = telling.say("several_indices", count=count_text(len(indices)))
    is_state_space = telling.record.provenance.settings.get("production_model") == "state_space"
    sentence = "state_space_model" if is_state_space else "production_model"
    return telling.say(sentence, years=years_text(range(years[0], years[-1] + 1)), indices=fitted)


def _year_classes(telling: Telling) -> str:
    """The first and last that have both their SSB and their recruits."""
    data = telling.record.data
    recruits = data["recruits"]
    lag = recruits.get("lag")
    if lag is None:
        lag = (recruits.get("age") or 0) if recruits["by"] == "calendar_year" else 0
    classes = {year - lag for year in recruits["years"]} & set(data["ssb"]["years"])
    return years_text(range(min(classes), max(classes) + 1))


def index_name(telling: Telling, name: str | None) -> Text:
    if name is None or name.casefold() in ("survey", "index"):
        return telling.say("unnamed_index")
    if _SAYS_WHAT_IT_IS.search(name):
        return telling.say("named_survey", name=verbatim(name))
    return telling.say("named_index", name=verbatim(name))


def year_of(telling: Telling, key: str) -> str | None:
    """That of the peak which the limit is a share of, or those of the mean."""
    method = telling.record.limits[key].method or ""
    if method == "index_mean":
        answers = [str(step.value) for step in telling.record.reasoning(key) if step.id == "bmsy_years"]
        return answers[0].replace("-", "–") if answers else None
    if method == "highest_biomass" and telling.biomass and telling.biomass.by_year:
        return str(telling.biomass.highest_year)
    if method not in _YEARS or is_supplied(telling, key):
        return None
    analysis, fact = _YEARS[method]
    year = telling.analysis(analysis).get(fact)
    return str(year) if year else None


def limit_if_at_bmsy(telling: Telling) -> float | None:
    """Where B_lim only assumes that the index's peak was unfished: what it would be had the peak been Bmsy."""
    peak = telling.analysis("index_peak").get("peak")
    fraction = telling.setting("peak_fraction_at_bmsy")
    is_assumed = telling.has_caution("peak_assumed_unfished", "peak_after_fishing")
    if peak and fraction and is_assumed and _is_own(telling, "b_lim", ("index_decline",)):
        return float(peak * fraction)
    return None


def on_the_peak(telling: Telling) -> Iterator[Text]:
    other_limit = limit_if_at_bmsy(telling)
    if other_limit is None:
        return
    year = str(year_of(telling, "b_lim"))
    value = telling.amounts.text(other_limit, telling.record.limits["b_lim"].unit)
    if telling.wording.is_reworded("peak_state", "assumptions"):
        assumption = telling.wording.assumptions["peak_state"] or ""
        yield telling.say("assumption", name=telling.name("b_lim"), assumption=assumption)
    else:
        yield telling.say("peak_assumed", year=year)
    was_fished = telling.has_caution("survey_began_late", "peak_after_fishing")
    yield telling.say("peak_after_catches" if was_fished else "peak_at_bmsy", value=value)


def bmsy_text(telling: Telling) -> Text:
    """That of the model which gave a limit in force, if any did."""
    data = telling.record.data
    for key in ("b_lim", "f_lim"):
        if _is_own(telling, key, _OF_PRODUCTION):
            return _bmsy(telling, "production", data["catch"]["unit"], "total biomass")
        if _is_own(telling, key, _OF_MSY_FROM_A_CURVE):
            return _bmsy(telling, "msy", data["ssb"]["unit"], "spawning stock biomass")
    trigger = telling.record.points.get("b_trigger")
    trigger_fraction = telling.setting("trigger_fraction")
    if trigger and trigger.value and trigger_fraction and trigger.method == "bmsy_with_prior":
        return verbatim(telling.amounts.text(trigger.value / trigger_fraction, trigger.unit))
    limit = telling.record.limits["b_lim"]
    fraction = telling.setting("bmsy_fraction")
    if limit.value and fraction and _is_own(telling, "b_lim", ("index_mean",)):
        return verbatim(telling.amounts.text(limit.value / fraction, limit.unit))
    for step in _supplied_steps(telling, "b_lim"):
        if step.id == "production_bmsy" and not limit.adopted and isinstance(step.value, int | float):
            return verbatim(telling.amounts.text(step.value, limit.unit))
    return ()


def _bmsy(telling: Telling, analysis: str, unit: str, measure: str) -> Text:
    bmsy = telling.analysis(analysis).get("bmsy")
    if bmsy is None:
        return ()
    amount = telling.amounts.text(bmsy, unit)
    b_lim = telling.record.limits["b_lim"].in_force
    if b_lim and b_lim.measure == measure:
        return verbatim(amount)
    return telling.say("amount_of", amount=amount, measure=measure)
