"""The figures that open a report: the stock in its own units, beside its limits and their alternatives."""

from lrpexpert.analyses.exhibits import level
from lrpexpert.analyses.finding import Origin
from lrpexpert.common.text import listing, percent, sentence_case
from lrpexpert.consultation.alternatives import Alternatives
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.status.against_limit import Status
from lrpexpert.consultation.status.by_year import with_band
from lrpexpert.consultation.status.stock_status import against_in_force
from lrpexpert.consultation.status.zone_map import ZoneMap
from lrpexpert.record import Alternative, Figure, Layer, Panel
from lrpexpert.record.consultation import differing_alternatives
from lrpexpert.stock.measures import Measure

_IDS = {"b_lim": "stock_size", "f_lim": "fishing"}
# The figures of the analyses that show the same series.
_SAME_SERIES = {
    Measure.SSB: ["biomass"],
    Measure.INDEX: ["index", "biomass"],
    Measure.AREA: ["area"],
    Measure.TOTAL_BIOMASS: ["production_trajectory"],
}
_AXES = {
    Measure.SSB: "SSB",
    Measure.TOTAL_BIOMASS: "Biomass",
    Measure.INDEX: "Index",
    Measure.AREA: "Area occupied",
    Measure.RELATIVE_F: "Relative F",
}


def overview_figures(consultation: Consultation, alternatives: Alternatives) -> list[Figure]:
    """After the year classes, one figure for each measure in which a limit or an alternative has a history."""
    in_force = against_in_force(consultation)
    interval_level = consultation.context.settings.interval_level
    figures = []
    if "stock_recruit" in consultation.trail.findings:
        from lrpexpert.running.year_classes import year_classes_figure  # other stocks need not load the curves

        figures.append(year_classes_figure(consultation))
    for key, first_id in _IDS.items():
        ours = in_force.by_limit.get(key)
        shown: list[Measure | None] = []
        for status in (ours, *alternatives.statuses[key]):
            if status is None or not status.stock.by_year or status.limit.measure in shown:
                continue
            if status is not ours and _is_from_a_rejected_model(consultation, status):
                continue
            figure_id = f"{first_id}_{status.limit.measure}" if shown else first_id
            shown.append(status.limit.measure)
            own = _own_layers(consultation, status, in_force.zone.map) if status is ours else []
            others = _alternative_lines(alternatives, key, status)
            limit_name = consultation.base.limits[key].title
            figures.append(_by_year(figure_id, limit_name, status, own, others, interval_level))
    return figures


def _is_from_a_rejected_model(consultation: Consultation, status: Status) -> bool:
    """Another rule set may accept a model that these rules do not. Its history is then no history of the stock."""
    source = consultation.base.histories.get(status.limit.measure or "")
    return bool(source and source.accepted_by and consultation.objection(source.accepted_by))


def _own_layers(consultation: Consultation, status: Status, zones: ZoneMap | None) -> list[Layer]:
    limit = status.limit
    layers = zones.by_biomass(limit.value) if zones and status.symbol == "B" else []
    layers += level(limit.value, status.name, "strong")
    if limit.interval:
        ends = [limit.interval.lower, limit.interval.upper]
        label = f"{percent(limit.interval.level)} interval of {status.name}"
        recorded = consultation.limits[f"{status.symbol.lower()}_lim"].interval
        if recorded and recorded.leaves_out and limit.origin != Origin.ADOPTED:
            label += f", leaving out {recorded.leaves_out}"
        layers.append(Layer(kind="region", x=[None, None], y=ends, tone="interval", label=label))
    for key, goal in consultation.base.points.items():
        point = consultation.settled.in_force.get(key)
        if point and point.measure == limit.measure:
            layers += level(point.value_in(limit.unit), goal.title)
    return layers


def _alternative_lines(alternatives: Alternatives, key: str, drawn: Status) -> list[Layer]:
    limit = alternatives.limits[key]
    lines = []
    for alternative, status in zip(limit.alternatives, alternatives.statuses[key], strict=True):
        if alternative in differing_alternatives(limit) and status.limit.measure == drawn.limit.measure:
            lines += level(status.limit.value_in(drawn.limit.unit), _line_label(alternative), "faint")
    return lines


def _line_label(alternative: Alternative) -> str:
    """A body's bare name would pass for its official value."""
    return f"{alternative.label}-like" if alternative.second_hand else alternative.label


def _by_year(
    figure_id: str, limit_name: str, status: Status, own: list[Layer], others: list[Layer], interval_level: float
) -> Figure:
    measure = status.limit.measure
    assert measure is not None
    replaces = list(_SAME_SERIES.get(measure, []))
    shown = []
    if own:
        replaces.append("status")
        shown.append(f"the adopted {limit_name}" if status.limit.origin == Origin.ADOPTED else limit_name)
    if any(layer.texts for layer in own):
        shown.append("the zones")
    if others:
        shown.append(f"what other approaches would give for {limit_name} (grey lines, unofficial)")
    subject = sentence_case(measure.words) if measure in _AXES else "Fishing mortality"
    y_label = f"{_AXES.get(measure, 'F')} ({status.limit.unit})"
    stock = status.stock
    label = f"{percent(interval_level)} interval"
    layers = own + others + with_band(stock.by_year, stock.draws, interval_level, stock.series is not None, label)
    panel = Panel(x_label="Year", x_years=True, y_label=y_label, layers=layers)
    return Figure(id=figure_id, caption=f"{subject}, with {listing(shown)}.", panels=[panel], replaces=replaces)
