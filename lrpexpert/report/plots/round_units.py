"""An axis of recruits in the unit that a reader would choose: 900 million, and not 900,000 thousands."""

from lrpexpert.common.text import COUNTS
from lrpexpert.record import Panel


def in_round_units(panel: Panel) -> Panel:
    name, _, unit = panel.y_label.removesuffix(")").rpartition(" (")
    if unit not in COUNTS:
        return panel
    most = max((value for layer in panel.layers for value in layer.y if value is not None), default=0) * COUNTS[unit]
    rounder = max((other for other, size in COUNTS.items() if most >= 3 * size), key=COUNTS.__getitem__, default=unit)
    factor, layers = COUNTS[unit] / COUNTS[rounder], []
    for layer in panel.layers:
        scaled = {side: [value and value * factor for value in getattr(layer, side)] for side in ("y", "y2", "low")}
        layers.append(layer.model_copy(update=scaled))
    return panel.model_copy(update={"y_label": f"{name} ({rounder})", "layers": layers})
