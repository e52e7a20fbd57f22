"""The section's one figure: the stock by year, beside the plot that best shows its limits or its options."""

import re
from typing import Any

from lrpexpert.common.text import number
from lrpexpert.record import Figure, Layer, Record
from lrpexpert.record.exhibits import REJECTED
from lrpexpert.report.in_force import value_in_force
from lrpexpert.report.section import bases
from lrpexpert.report.section.limits_lacking import proxies
from lrpexpert.report.section.projections import Projection, name_of, options_text, projection_of
from lrpexpert.report.section.telling import Telling
from lrpexpert.report.section.tracks import INDEX, MEAN_F, SSB, TOTAL_BIOMASS
from lrpexpert.report.typesetting import plain

_LIMITS = {"stock_size": "b_lim", "fishing": "f_lim"}
_BANDS = {"Safe or Overfishing": "Clear of B_lim", "Cautionary F or Danger": "Cautionary F or Danger"}
_MOST_STRETCH = 2  # an option may stretch the axis of F to this many times what the stock's path needs
_OTHER_APPROACHES = re.compile(r"what other approaches would give (for \w+) \(.*?\)")
_MEASURES = {"production": TOTAL_BIOMASS, "age_structured": SSB}


def opening_figures(record: Record) -> list[Figure]:
    """Those of the record that the page shows, side by side."""
    by_id = {figure.id: figure for figure in record.figures}
    for figure in record.status.figures if record.status else []:
        by_id.setdefault(figure.id, figure)
    wanted = ["stock_size", "year_classes", "fishing"]
    measures = {in_force.measure for in_force in map(value_in_force, record.limits.values()) if in_force}
    if measures and measures.isdisjoint({SSB, MEAN_F}):  # no limit comes from the year classes
        wanted = ["stock_size", "fishing", "year_classes"]
    if "stock_size" in by_id and "zones" in by_id and projection_of(record):
        wanted = ["stock_size", "zones"]
    best = [by_id[name] for name in wanted if name in by_id and _is_in_force(record, name)]
    if best:
        return best[:2]
    for section in (record.status, *record.analyses):
        for figure in section.figures if section else []:
            if 0 < len(figure.panels) <= 2 and not figure.caption.startswith(REJECTED):
                return [figure]
    return []


def _is_in_force(record: Record, figure_id: str) -> bool:
    """A plot of F that only another approach's limit calls for may come from a model that was rejected here."""
    if figure_id != "fishing":
        return True
    figure = next(figure for figure in record.figures if figure.id == figure_id)
    return "status" in figure.replaces


def shown_whole(record: Record) -> set[str]:
    """The ids of the figures that a full report need not repeat."""
    return {figure.id for figure in opening_figures(record) if not _loses_lines(record, figure)}


def section_figure(telling: Telling) -> Figure | None:
    figures = [_renamed(telling, _for_the_page(telling, figure)) for figure in opening_figures(telling.record)]
    if len(figures) < 2:
        return figures[0] if figures else None
    left, right = figures
    caption = f"(a) {left.caption} (b) {right.caption}"
    return Figure(id="overview", caption=caption, panels=[left.panels[0], right.panels[0]], columns=2)


def _renamed(telling: Telling, figure: Figure) -> Figure:
    panels = []
    for panel in figure.panels:
        layers = [
            layer.model_copy(update={"label": layer.label and telling.renamed(layer.label)}) for layer in panel.layers
        ]
        panels.append(panel.model_copy(update={"layers": layers}))
    return figure.model_copy(update={"caption": telling.renamed(figure.caption), "panels": panels})


def _is_another_approach(layer: Layer) -> bool:
    return layer.kind == "hline" and layer.emphasis == "faint"


def _briefly_named(layer: Layer) -> Layer:
    """Biomass alone may not tell the zone. Such a band is named for what it does tell.

    An interval's label is cut to its level, and the text speaks for the method.
    """
    if layer.tone == "interval" and layer.label:
        return layer.model_copy(update={"label": layer.label.partition(", leaving out")[0]})
    if layer.kind != "region" or not any(" or " in name for name in layer.texts):
        return layer
    return layer.model_copy(update={"texts": [_BANDS.get(layer.texts[0], "Above B_lim")]})


def _loses_lines(record: Record, figure: Figure) -> bool:
    """The page speaks of other approaches only where there is no limit, so only then does it draw them."""
    key = _LIMITS.get(figure.id)
    if key is None or value_in_force(record.limits[key]) is None:
        return False
    return "status" in figure.replaces and any(map(_is_another_approach, figure.panels[0].layers))


def _for_the_page(telling: Telling, figure: Figure) -> Figure:
    projection = projection_of(telling.record)
    if figure.id == "zones" and projection:
        return _with_options(telling, figure, projection)
    if figure.id not in _LIMITS:
        return figure
    panel = figure.panels[0]
    layers = [_briefly_named(layer) for layer in panel.layers if not _is_another_approach(layer)]
    if _loses_lines(telling.record, figure):
        caption = re.sub(r" and what other approaches.*", ".", figure.caption)
        caption = caption.replace(", the zones.", " and the zones.")
    else:
        layers += _proxy_lines(telling, panel.layers)
        caption = _OTHER_APPROACHES.sub(r"possible proxies \1 (grey lines)", figure.caption)
    sentences = [caption]
    has_bands = {"band", "region"} <= {layer.kind for layer in layers}
    if figure.id == "fishing" and has_bands and bases.comes_from_a_production_model(telling, "f_lim"):
        sentences.append(telling.wording.sentences["errors_shared"] or "")
    other_limit = bases.limit_if_at_bmsy(telling)
    if figure.id == "stock_size" and other_limit:
        layers.append(Layer(kind="hline", y=[other_limit], label=number(other_limit), emphasis="faint"))
        sentences.append(telling.wording.sentences["other_limit_plotted"] or "")
    panel = panel.model_copy(update={"layers": layers})
    return figure.model_copy(update={"caption": " ".join(sentences).strip(), "panels": [panel]})


def _proxy_lines(telling: Telling, layers: list[Layer]) -> list[Layer]:
    """Labelled by value, as in the text. Where the text gives some of them, only those are drawn."""
    by_value = {number(layer.y[0] or 0): layer for layer in filter(_is_another_approach, layers)}
    in_the_text = {number(other.value) for other in proxies(telling)}
    drawn = [value for value in by_value if value in in_the_text] or list(by_value)
    return [by_value[value].model_copy(update={"label": value}) for value in drawn]


def _with_options(telling: Telling, zones: Figure, projection: Projection) -> Figure:
    """Each option is a point, at its median B and F in the last year. The legend names them, clear of the data."""
    values = projection.values
    if not _is_on_the_same_scale(telling.record, values):
        return zones
    last = len(projection.years) - 1
    highest = _MOST_STRETCH * _highest_on_the_path(zones)
    layers = []
    off_the_scale = []
    for option in projection.options:
        x = _median_ratio(option, values, "b_lim", last)
        y = _median_ratio(option, values, "f_lim", last)
        if y is not None and y > highest:
            off_the_scale.append(option)
        elif x is not None and y is not None:
            layers.append(Layer(kind="points", label=name_of(telling, option), x=[x], y=[y]))
    if not layers:
        return zones
    panel = zones.panels[0]
    drawn = [_unlike_an_interval(_briefly_named(layer)) for layer in panel.layers]
    panel = panel.model_copy(update={"layers": [*drawn, *layers]})
    options = (telling.wording.sentences["options_plotted"] or "").replace("{year}", str(projection.years[-1]))
    if off_the_scale:
        names = re.sub(r"\bFlim\b", "F_lim", plain(options_text(telling, off_the_scale, projection.options)))
        options += " " + (telling.wording.sentences["options_off_the_scale"] or "").replace("{options}", names)
    opening = zones.caption.partition(". ")[0].removesuffix(".")
    return zones.model_copy(update={"caption": f"{opening}. {options}".strip(), "panels": [panel]})


def _highest_on_the_path(zones: Figure) -> float:
    ratios = [1.0]
    for layer in zones.panels[0].layers:
        if layer.kind in ("points", "line"):
            ratios += [y for y in layer.y if y]
    return max(ratios)


def _median_ratio(option: dict[str, Any], values: dict[str, Any], key: str, place: int) -> float | None:
    """Of the replicates, each over its own limit. Older records have only the median itself."""
    ratios: list[float | None] | None = option.get(f"{key[0]}_over_{key}")
    if ratios:
        return ratios[place]
    median = option["biomass" if key == "b_lim" else "f"]["median"][place]
    return None if median is None else float(median / values[key])


def _unlike_an_interval(layer: Layer) -> Layer:
    """The leaf is drawn in grey, since the legend may also serve the band of the stock by year."""
    return layer.model_copy(update={"emphasis": "faint"}) if layer.kind == "band" else layer


def _is_on_the_same_scale(record: Record, values: dict[str, Any]) -> bool:
    """Whether an accepted model was projected against the limits in force, which are those of the plot."""
    if values.get("objection") or not values.get("b_lim") or not values.get("f_lim"):
        return False
    b_lim = value_in_force(record.limits["b_lim"])
    if b_lim is None or b_lim.measure != _MEASURES.get(values["model"], INDEX):
        return False
    tested = values.get("limits", {})
    for key, limit in record.limits.items():
        in_force = value_in_force(limit)
        if in_force is None or tested.get(key, "rules") != in_force.origin:
            return False
    return True
