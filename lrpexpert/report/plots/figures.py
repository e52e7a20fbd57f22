"""Any figure of a record as a PNG. Sizes are in centimetres."""

import math
from string import ascii_lowercase

from matplotlib.axes import Axes
from matplotlib.figure import Figure as Sheet

from lrpexpert.record import Figure, Panel
from lrpexpert.report.document import Image
from lrpexpert.report.plots.annotations import annotate
from lrpexpert.report.plots.canvas import (
    CM_PER_INCH,
    DPI,
    POINTS_PER_CM,
    blank,
    house_style,
    image,
    lettering,
    wrapped,
)
from lrpexpert.report.plots.drawing_limits import columns_of
from lrpexpert.report.plots.layers import LegendEntry, draw_layers
from lrpexpert.report.plots.legends import LINE_CM, add_legends, name_levels, name_uprights
from lrpexpert.report.plots.round_units import in_round_units
from lrpexpert.report.plots.scales import set_scales, shared_y_values

# A single panel has the size of a figure in a NAFO document.
_SINGLE_WIDTH = 11.5
_SINGLE_HEIGHT = 6.4
_PAGE_WIDTH = 16.5
_ROW_HEIGHT = 5.2
_FEW_CATEGORIES = 6


def draw(
    figure: Figure,
    size: tuple[float, float] | None = None,
    dpi: float = DPI,
    lettered: bool = True,
    shown: range | None = None,
) -> Image:
    """Without `size`, the figure has the size that a page wants. `shown` picks some panels."""
    with house_style():
        return image(compose(figure, shown, size, lettered), dpi)


def compose(
    figure: Figure,
    shown: range | None = None,
    size: tuple[float, float] | None = None,
    lettered: bool = True,
) -> Sheet:
    panels = [in_round_units(panel) for panel in figure.panels]
    shown = shown or range(len(panels))
    columns = columns_of(figure)
    rows = math.ceil(len(shown) / columns)
    width, height = size or _size_for_a_page(panels, rows, columns)
    sheet = blank(width, height)
    sheet.set_layout_engine("constrained", hspace=0.05, wspace=0.05)
    legends = []
    for cell, place in enumerate(shown, 1):
        panel = panels[place]
        title = panel.title or ""
        has_a_letter = len(title) == 1  # a caption may go by letters of its own
        if lettered and len(panels) > 1 and not has_a_letter:
            title = f"({ascii_lowercase[place % 26]}) {title}"
        axes = sheet.add_subplot(rows, columns, cell)
        y_values = shared_y_values(panel, panels)
        legends.append(_panel(axes, panel, y_values, title, width / columns, height / rows))
    legend_lines = add_legends(sheet, legends, width, columns)
    if len(panels) > 1:
        sheet.set_figheight((height + legend_lines * LINE_CM) / CM_PER_INCH)
    return sheet


def _size_for_a_page(panels: list[Panel], rows: int, columns: int) -> tuple[float, float]:
    width = _PAGE_WIDTH if columns > 1 else _SINGLE_WIDTH
    height = _ROW_HEIGHT * rows if len(panels) > 1 else _SINGLE_HEIGHT
    if any(len(panel.categories) > _FEW_CATEGORIES for panel in panels):
        width = _PAGE_WIDTH
        height += 2.0 * rows  # for slanted names
    return width, height


def _panel(
    axes: Axes, panel: Panel, y_values: list[float], title: str, width: float, height: float
) -> list[LegendEntry]:
    """Draw one panel in a cell of this size, and return what its legend must name."""
    entries = draw_layers(axes, panel)
    set_scales(axes, panel, y_values, width)
    axes.xaxis.label.set(**lettering(wrapped(panel.x_label, width - 1.8, 7.5, 2)))
    axes.yaxis.label.set(**lettering(wrapped(panel.y_label, height - 1.5, 7.5)))
    lines_above = name_uprights(axes, panel, width - 2.2)
    name_levels(axes, panel, height - 2.0)
    frame_height = height - 1.6
    if title:
        heading = axes.set_title("", loc="left", y=1, pad=4 + lines_above * LINE_CM * POINTS_PER_CM)
        heading.set(**lettering(wrapped(title, width - 1.8, 8, 2)))
        frame_height -= 0.5
    entries += annotate(axes, panel, width - 2.4, frame_height)
    one_of_each = {(entry.layer.label, entry.layer.kind): entry for entry in entries}
    return list(one_of_each.values())
