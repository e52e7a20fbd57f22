"""The figures that open a report: the stock in its own units, beside its limits and their alternatives."""

from collections.abc import Iterator

from lrpexpert.analyses.age_based.f_points import replacement_line
from lrpexpert.analyses.exhibits import band, level, line, upright, yearly
from lrpexpert.analyses.inputs import absolute_schedule
from lrpexpert.analyses.recruitment.stock_recruit import curves, labelled_year_classes
from lrpexpert.analyses.refusals import attempt
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import listing, percent, sentence_case
from lrpexpert.consultation.alternatives import Weighed
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.decisions import measure_key
from lrpexpert.consultation.status.placing import against_in_force
from lrpexpert.consultation.status.standing import Standing
from lrpexpert.consultation.status.zone_map import ZoneMap
from lrpexpert.estimators.numerics import central_band
from lrpexpert.record import Alternative, Figure, Layer, Limit, Panel
from lrpexpert.record.consultation import differing_alternatives, limit_name
from lrpexpert.stock.units import MEASURES, conversion

_IDS = {"b_lim": "stock_size", "f_lim": "fishing"}
# The figures of the analyses that show the same series.
_SAME_SERIES = {
    "ssb": ["biomass"],
    "index": ["index", "biomass"],
    "area": ["area"],
    "total_biomass": ["production_trajectory"],
}
_AXES = {
    "ssb": "SSB",
    "total_biomass": "Biomass",
    "index": "Index",
    "area": "Area occupied",
    "relative_f": "Relative F",
}


def overview_figures(consultation: Consultation, weighed: Weighed) -> list[Figure]:
    placing = against_in_force(consultation)
    figures = list(_scatter(consultation))
    for key in _IDS:
        limit, ours = weighed.limits[key], placing.standings.get(key)
        series = [ours] if ours and ours.history else []
        for theirs in (weighed.standings[key, it.rules] for it in limit.alternatives):
            if theirs.history and all(theirs.measure != shown.measure for shown in series):
                series.append(theirs)
        for place, stands in enumerate(series):
            own = _own_layers(consultation, key, limit, stands, placing.zone_map) if stands is ours else []
            figure_id = f"{_IDS[key]}_{measure_key(stands.measure)}" if place else _IDS[key]
            figures.append(_by_year(figure_id, key, limit, stands, own, consultation.context.settings.interval_level))
    return figures


def _own_layers(
    consultation: Consultation, key: str, limit: Limit, stands: Standing, zones: ZoneMap | None
) -> list[Layer]:
    layers = zones.by_biomass(stands.limit) if zones and key == "b_lim" else []
    layers += level(stands.limit, stands.name, "strong")
    if limit.interval and not limit.adopted:
        ends, label = [limit.interval.lower, limit.interval.upper], f"{percent(limit.interval.level)} interval"
        layers.append(Layer(kind="region", x=[None, None], y=ends, tone="interval", label=f"{label} of {stands.name}"))
    for name, point in consultation.valued_points().items():
        if point.in_force and point.in_force.measure == stands.measure:
            factor = conversion(point.in_force.unit, stands.unit)
            layers += level(factor and point.in_force.value * factor, limit_name(name, point))
    return layers


def _in_unit(alternative: Alternative, stands: Standing) -> float | None:
    factor = conversion(alternative.unit, stands.unit) if alternative.measure == stands.measure else None
    return factor and alternative.value * factor


def _by_year(figure_id: str, key: str, limit: Limit, stands: Standing, own: list[Layer], interval: float) -> Figure:
    measure, years = measure_key(stands.measure), list(stands.history)
    axis = _AXES.get(measure, "F")
    others = [mark for it in differing_alternatives(limit) for mark in level(_in_unit(it, stands), it.label, "faint")]
    series = yearly(stands.history)
    if stands.history_draws is not None and len(stands.history_draws):
        ends = central_band(stands.history_draws, interval)
        series = [
            band(years, ends[0], ends[1], f"{percent(interval)} interval"),
            line(years, list(stands.history.values()), None, "strong"),
        ]
    shown = [f"{'the adopted ' if limit.adopted else ''}{stands.name}"] if own else []
    shown += ["the zones"] if any(layer.texts for layer in own) else []
    shown += [f"what other approaches would give for {limit_name(key, limit)} (grey lines)"] if others else []
    subject = "Fishing mortality" if axis == "F" else sentence_case(stands.measure)
    panel = Panel(x_label="Year", x_years=True, y_label=f"{axis} ({stands.unit})", layers=[*own, *others, *series])
    replaces = [*_SAME_SERIES.get(measure, []), *(["status"] if own else [])]
    return Figure(id=figure_id, caption=f"{subject}, with {listing(shown)}.", panels=[panel], replaces=replaces)


def _scatter(consultation: Consultation) -> Iterator[Figure]:
    """The year classes with the limits on them. Curves are drawn only where a limit comes from one."""
    if "stock_recruit" not in consultation.trail.findings:
        return
    pairs = consultation.context.once(curves).pairs
    layers, shown, replaces = labelled_year_classes(pairs), [], []
    section = consultation.trail.findings["stock_recruit"].section
    if section and consultation.uses("stock_recruit", "msy"):
        layers += [layer for layer in section.figures[0].panels[0].layers if layer.kind == "line"]
        shown, replaces = ["the fitted curves (the heavy one is used)"], ["stock_recruit"]
    b_lim, f_lim = consultation.limits["b_lim"], consultation.limits["f_lim"]
    if b_lim.in_force and b_lim.in_force.measure == MEASURES["ssb"]:
        factor = conversion(b_lim.in_force.unit, pairs.ssb_unit)
        layers += upright(factor and b_lim.in_force.value * factor, "B_lim", "strong")
        shown += ["B_lim"] if factor else []
    life = attempt(lambda: absolute_schedule(consultation.context))
    if f_lim.in_force and f_lim.in_force.measure == MEASURES["fbar"] and not isinstance(life, CannotEstimate):
        name = limit_name("f_lim", f_lim) + (" (Fmed)" if f_lim.method == "f_med" and not f_lim.adopted else "")
        layers += replacement_line(life, pairs, f_lim.in_force.value, name)
        shown.append(f"the replacement line at {name}")
    caption = "Recruits against SSB, labelled by year class" + (f", with {listing(shown)}." if shown else ".")
    panel = Panel(x_label=f"SSB ({pairs.ssb_unit})", y_label=f"Recruits ({pairs.recruit_unit})", layers=layers)
    yield Figure(id="year_classes", caption=caption, panels=[panel], replaces=replaces)
