"""A stock set against one pair of limits: those that the rules give, or those in force."""

from collections.abc import Mapping
from dataclasses import dataclass

from lrpexpert.analyses import edition
from lrpexpert.analyses.finding import Quantity
from lrpexpert.common.text import listing
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.status.against_limit import Status, status_against
from lrpexpert.consultation.status.boundaries import ReferencePoints
from lrpexpert.consultation.status.zones import ZoneStatus, zone_status
from lrpexpert.consultation.trail import analysis_of
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.units import conversion


@dataclass(frozen=True)
class StockStatus:
    by_limit: dict[str, Status]  # B_lim first
    zone: ZoneStatus


def against_rules(consultation: Consultation) -> StockStatus:
    return against(consultation, consultation.settled.by_rules)


def against_in_force(consultation: Consultation) -> StockStatus:
    return against(consultation, consultation.settled.in_force)


def against(consultation: Consultation, quantities: Mapping[str, Quantity]) -> StockStatus:
    """`quantities` are limits and points. One whose measure is not known is set against nothing."""
    measured = {key: quantity for key, quantity in quantities.items() if quantity.measure}
    by_limit: dict[str, Status] = {}
    for key in ("b_lim", "f_lim"):
        if key in measured:
            by_limit[key] = status_against(consultation, key, measured[key])
    b_lim = measured.get("b_lim")
    f_lim = measured.get("f_lim")
    points = ReferencePoints(
        bmsy=_bmsy(consultation, b_lim),
        b_scale=setting_scale(consultation, "b_lim", b_lim),
        f_scale=setting_scale(consultation, "f_lim", f_lim),
        of_biomass=_points_beside(consultation, measured, b_lim),
        of_f=_points_beside(consultation, measured, f_lim),
    )
    settings = consultation.context.settings
    zone = zone_status(by_limit.get("b_lim"), by_limit.get("f_lim"), points, settings, consultation.base)
    return StockStatus(by_limit, zone)


def zone_in_brief(consultation: Consultation, with_adopted: bool = False) -> str:
    """In a few words, for a meeting. A limit that is still open is left out of it."""
    status = against_in_force(consultation) if with_adopted else against_rules(consultation)
    if not status.zone.words or not status.zone.possible:
        return "no zone"
    if len(status.zone.possible) > 2:
        return "above B_lim"
    return listing((zone.short_title for zone in status.zone.possible), "or")


def _points_beside(
    consultation: Consultation, quantities: Mapping[str, Quantity], limit: Quantity | None
) -> dict[str, float]:
    """The further points that measure what this limit does, in its unit."""
    values = {}
    for key in consultation.base.points:
        point = quantities.get(key)
        if limit is None or point is None or point.measure != limit.measure:
            continue
        value = point.value_in(limit.unit)
        if value is not None:
            values[key] = value
    return values


def setting_scale(consultation: Consultation, key: str, limit: Quantity | None) -> float | None:
    """From the unit of the settings b_buf, f_buf and b_trigger to that of this limit; None if they are not for it.

    They are in the unit of the rules' limit, unless an adopted limit measures something else: then they are in its.
    """
    leading = consultation.settled.by_rules.get(key)
    adopted = consultation.settled.adopted().get(key)
    if edition.ignores_adopted_limits(consultation.context.settings):
        adopted = None
    if adopted and adopted.measure and (leading is None or leading.measure != adopted.measure):
        leading = adopted
    if limit is None or leading is None or leading.measure != limit.measure:
        return None
    return conversion(leading.unit, limit.unit)


def _bmsy(consultation: Consultation, b_lim: Quantity | None) -> float | None:
    """The Bmsy of a model that gave a limit, in the measure and unit of this B_lim."""
    if b_lim is None:
        return None
    ours = consultation.settled.workings.get("b_lim")
    if ours and ours.basis.measure == b_lim.measure == Measure.TOTAL_BIOMASS:
        return ours.basis.value_in(b_lim.unit)
    if edition.takes_bmsy_only_from_b_lim(consultation.context.settings):
        return None
    model = consultation.base.model_for(b_lim.measure)
    if model and model.bmsy and consultation.uses(analysis_of(model.bmsy)):
        return consultation.trail.quantity(model.bmsy).value_in(b_lim.unit)
    return None
