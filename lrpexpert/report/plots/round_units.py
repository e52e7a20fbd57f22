"""An axis of recruits in the unit that a reader would choose: 900 million, not 900,000 thousands."""

from lrpexpert.common.text import COUNTS
from lrpexpert.record import Layer, Panel


def in_round_units(panel: Panel) -> Panel:
    name, _, unit = panel.y_label.removesuffix(")").rpartition(" (")
    if unit not in COUNTS:
        return panel
    recruits = []
    for layer in panel.layers:
        recruits += [value for value in layer.y if value is not None]
    most_fish = max(recruits, default=0) * COUNTS[unit]
    fitting = [other for other, size in COUNTS.items() if most_fish >= 3 * size]
    rounder = max(fitting, key=lambda other: COUNTS[other], default=unit)
    factor = COUNTS[unit] / COUNTS[rounder]
    layers = [_scaled(layer, factor) for layer in panel.layers]
    return panel.model_copy(update={"y_label": f"{name} ({rounder})", "layers": layers})


def _scaled(layer: Layer, factor: float) -> Layer:
    heights = {}
    for name in ("y", "y2", "low"):
        heights[name] = [None if value is None else value * factor for value in getattr(layer, name)]
    return layer.model_copy(update=heights)
