"""How much a report may draw. Memory and time grow with it, so it is checked before any drawing."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from lrpexpert.common.errors import InputError

if TYPE_CHECKING:
    from lrpexpert.record import Figure, Layer
    from lrpexpert.record.reasoning import ChartRow

# Each is well above what the program makes of a real stock.
PANELS_IN_A_FIGURE = 16
LAYERS_IN_A_FIGURE = 300
SHAPES_IN_A_FIGURE = 20_000  # bars, labels and level lines, each of which is drawn on its own
POINTS_IN_A_FIGURE = 500_000
CATEGORIES_IN_A_PANEL = 100
PANELS_IN_A_REPORT = 400
RULES_IN_THE_CHART = 150
CONDITIONS_IN_A_RULE = 20

_SHAPES = ("bars", "text", "hline", "vline", "region")


def check_drawable(figures: Sequence["Figure"], chart: Sequence["ChartRow"]) -> None:
    for figure in figures:
        _check_figure(figure)
    _check("the report", sum(len(figure.panels) for figure in figures), "panels", PANELS_IN_A_REPORT)
    _check("the flow chart", len(chart), "rules", RULES_IN_THE_CHART)
    for row in chart:
        _check(f"the rule '{row.rule}'", len(row.conditions), "conditions", CONDITIONS_IN_A_RULE)


def _check_figure(figure: "Figure") -> None:
    name = f"the figure '{figure.id}'"
    layers = []
    for panel in figure.panels:
        layers += panel.layers
    shapes = [layer for layer in layers if layer.kind in _SHAPES]
    _check(name, len(figure.panels), "panels", PANELS_IN_A_FIGURE)
    _check(name, len(layers), "layers", LAYERS_IN_A_FIGURE)
    _check(name, sum(map(_length, shapes)), "bars, labels and level lines", SHAPES_IN_A_FIGURE)
    _check(name, sum(map(_length, layers)), "points", POINTS_IN_A_FIGURE)
    for panel in figure.panels:
        _check(name, len(panel.categories), "categories in a panel", CATEGORIES_IN_A_PANEL)


def _length(layer: "Layer") -> int:
    return max(len(layer.x), len(layer.y))


def _check(name: str, count: int, things: str, limit: int) -> None:
    if count > limit:
        cause = f"{name} has {count:,} {things}, and the limit for drawing is {limit:,}."
        raise InputError(cause, "'--format csv' gives the numbers without drawing them.")


def columns_of(figure: "Figure") -> int:
    """No more than three panels fit across a page."""
    return max(1, min(figure.columns, len(figure.panels), 3))
