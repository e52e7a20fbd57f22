"""A stock set against one pair of limits: those that the rules give, or those in force."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from lrpexpert.analyses.exhibits import SectionPart
from lrpexpert.analyses.finding import Quantity
from lrpexpert.analyses.refusals import outcome
from lrpexpert.common.text import listing
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.decisions import CURRENT, current_value, measure_key
from lrpexpert.consultation.status.standing import Standing, standing
from lrpexpert.consultation.status.zone_map import ZoneMap
from lrpexpert.consultation.status.zones import Marks, zone
from lrpexpert.consultation.valuing import Result
from lrpexpert.record import Adopted
from lrpexpert.stock.units import conversion

# The measures whose history an analysis makes: its quantity, and the question by which the rules accept that history.
_ANALYSED = {
    "total_biomass": ("production.bmsy", "production_fit_valid"),
    "catch_over_biomass": ("production.fmsy", "production_fit_valid"),
    "relative_f": ("replacement.relative_f", None),
    "area": ("occupancy.greatest", None),
}


@dataclass(frozen=True)
class Placing:
    standings: dict[str, Standing]  # by limit, B_lim first
    zone: SectionPart
    zone_words: str  # as in "the Safe Zone (1)"; empty where the zone cannot be told at all
    zone_map: ZoneMap | None


def against_rules(consultation: Consultation, results: Mapping[str, Result] | None = None) -> Placing:
    return _placed(consultation, results or consultation.results)


def against_in_force(consultation: Consultation) -> Placing:
    results = dict(consultation.results)
    for key, limit in consultation.limits.items():
        if limit.adopted:
            results.pop(key, None)
            if limit.adopted.measure:
                results[key] = _adopted(consultation, limit.adopted, measure_key(limit.adopted.measure))
    return _placed(consultation, _following(consultation, results))


def zone_in_brief(consultation: Consultation, with_adopted: bool = False) -> str:
    """In a few words, for a meeting. A limit that is still open is left out of it."""
    placing = against_in_force(consultation) if with_adopted else against_rules(consultation)
    possible = placing.zone.values["possible_zones"] if placing.zone_words else []
    zones = [consultation.base.zones[name].short_title for name in possible]
    return "no zone" if not zones else "above B_lim" if len(zones) > 2 else listing(zones, "or")


def _following(consultation: Consultation, results: dict[str, Result]) -> dict[str, Result]:
    """A point that is a multiple of a limit is the same multiple of the limit in force."""
    ours = consultation.results
    for key, result in ours.items():  # each was settled after its parent
        if key in consultation.points and result.parent:
            parent = results.get(result.parent)
            del results[key]
            if parent:
                results[key] = replace(parent, factor=parent.factor * result.value / ours[result.parent].value)
    return results


def _adopted(consultation: Consultation, adopted: Adopted, measure: str) -> Result:
    """An adopted limit is a decision, so it has no error. The stock that is set against it still has."""
    quantity = Quantity(adopted.value, adopted.unit)
    source = _history(consultation, measure)
    factor = conversion(source.unit, adopted.unit) if source else None
    if source and source.history and factor:
        quantity = replace(quantity, history={year: value * factor for year, value in source.history.items()})
        if source.history_draws is not None:
            drawn = source.history_draws * factor
            quantity = replace(quantity, history_draws=drawn, ratio_draws=drawn / adopted.value)
    return Result(quantity, 1.0, "", measure, supplied=False, own=None, given_model=None)


def _history(consultation: Consultation, measure: str) -> Quantity | None:
    """A quantity that carries the stock's history in this measure. A model that was rejected gives none."""
    for result in consultation.results.values():
        if result.measure == measure and result.quantity.history:
            return result.quantity
    if measure not in _ANALYSED:
        return None
    name, question = _ANALYSED[measure]
    found = outcome(consultation.context, name)
    if not isinstance(found, Quantity) or (question and consultation.objection(question)):
        return None
    if found.widened_by and consultation.context.settings.intervals == "honest":
        wider = outcome(consultation.context, found.widened_by)
        return wider if isinstance(wider, Quantity) else found
    return found


def _placed(consultation: Consultation, results: Mapping[str, Result]) -> Placing:
    found = {
        key: standing(consultation.context, results[key], current_value(consultation.stock, key))
        for key in CURRENT
        if key in results
    }
    for key, stands in found.items():
        stands.name = consultation.base.limits[key].title
    b_lim, f_lim = results.get("b_lim"), results.get("f_lim")
    marks = Marks(
        _bmsy(consultation, b_lim),
        _scale(consultation, "b_lim", b_lim),
        _scale(consultation, "f_lim", f_lim),
        _points(consultation, results, b_lim),
        _points(consultation, results, f_lim),
    )
    zoning = zone(found.get("b_lim"), found.get("f_lim"), marks, consultation.context.settings, consultation.base)
    return Placing(found, zoning.part, zoning.words, zoning.map)


def _points(consultation: Consultation, results: Mapping[str, Result], limit: Result | None) -> dict[str, float]:
    """The further points that measure what this limit does, in its unit."""
    found: dict[str, float] = {}
    for key in consultation.base.points:
        if limit and key in results and results[key].measure == limit.measure:
            factor = conversion(results[key].quantity.unit, limit.quantity.unit)
            found |= {key: results[key].value * factor} if factor else {}
    return found


def _scale(consultation: Consultation, key: str, result: Result | None) -> float | None:
    """From the unit of the settings b_buf, f_buf and b_trigger to that of this limit; None if they are not for it.

    They are in the unit of the rules' limit, unless an adopted limit measures something else: then they are in its.
    """
    if result is None:
        return None
    ours, adopted = consultation.results.get(key), consultation.limits[key].adopted
    measure, unit = (ours.measure, ours.quantity.unit) if ours else (None, "")
    leads = consultation.context.settings.edition > 1
    if leads and adopted and adopted.measure and measure_key(adopted.measure) != measure:
        measure, unit = measure_key(adopted.measure), adopted.unit
    return conversion(unit, result.quantity.unit) if measure == result.measure else None


def _bmsy(consultation: Consultation, b_lim: Result | None) -> float | None:
    """The Bmsy of a model that gave a limit, in the measure and unit of this B_lim."""
    ours = consultation.results.get("b_lim")
    if b_lim is None:
        return None
    found = None
    if b_lim.measure == "total_biomass" and ours and ours.measure == "total_biomass":
        found = ours.quantity
    elif consultation.context.settings.edition > 1:
        analysis = {"ssb": "msy", "total_biomass": "production"}.get(b_lim.measure)
        if analysis and consultation.uses(analysis):
            found = consultation.trail.quantity(f"{analysis}.bmsy")
    factor = conversion(found.unit, b_lim.quantity.unit) if found else None
    return found.value * factor if found and factor else None
