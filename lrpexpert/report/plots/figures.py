"""Any figure of a record as a PNG. Sizes are in centimetres.

The margins are worked out here from the lettering. Matplotlib's own layout takes as long as the drawing, and
settles the frames only after the labels inside them have been placed.
"""

import math
from dataclasses import dataclass
from string import ascii_lowercase

from matplotlib.axes import Axes
from matplotlib.figure import Figure as Sheet

from lrpexpert.record import Figure, Panel
from lrpexpert.report.document import Image
from lrpexpert.report.plots import legends
from lrpexpert.report.plots.annotations import annotate
from lrpexpert.report.plots.canvas import CM_PER_INCH, DPI, POINTS_PER_CM, blank, house_style, image, lettering, wrapped
from lrpexpert.report.plots.drawing_limits import columns_of
from lrpexpert.report.plots.layers import LegendEntry, draw_layers
from lrpexpert.report.plots.legends import LINE_CM
from lrpexpert.report.plots.round_units import in_round_units
from lrpexpert.report.plots.scales import set_scales, shared_y_values

# A single panel has the size of a figure in a NAFO document.
_SINGLE_WIDTH = 11.5
_SINGLE_HEIGHT = 6.4
_PAGE_WIDTH = 16.5
_ROW_HEIGHT = 5.2
_FEW_CATEGORIES = 6
_EDGE = 0.15  # left blank around each panel
_LEAST_FRAME = 0.35  # of its cell, however much lettering there is


@dataclass
class _Cell:
    """A panel, with the margins that its lettering needs around the frame."""

    panel: Panel
    axes: Axes
    entries: list[LegendEntry]
    title: str
    left: float
    right: float
    below: float
    beside_y_ticks: float  # from the frame to the label of the axis
    under_x_ticks: float
    frame_width: float = 0.0  # once its neighbours' margins are known


@dataclass
class _Row:
    cells: list[_Cell]
    above: float
    frame_height: float
    below: float

    @property
    def height(self) -> float:
        return self.above + self.frame_height + self.below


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
    """The legends of several panels add to the height. That of a single panel comes out of it."""
    panels = [in_round_units(panel) for panel in figure.panels]
    shown = shown or range(len(panels))
    columns = columns_of(figure)
    rows = math.ceil(len(shown) / columns)
    width, height = size or _size_for_a_page(panels, rows, columns)
    sheet = blank(width, height)
    cell_width = width / columns
    cell_height = height / rows
    cells = []
    for place in shown:
        panel = panels[place]
        title = panel.title or ""
        has_a_letter = len(title) == 1  # a caption may go by letters of its own
        if lettered and len(panels) > 1 and not has_a_letter:
            title = f"({ascii_lowercase[place % 26]}) {title}"
        cells.append(_begin(sheet, panel, shared_y_values(panel, panels), title, cell_width, cell_height))
    if len(panels) == 1:
        regions = [layer.label for layer in panels[0].layers if layer.kind == "region" and layer.label]
        cell_height -= legends.height_of([*legends.labels_of(cells[0].entries), *regions], width)
    _lay_out(sheet, cells, columns, width, cell_height)
    return sheet


def _size_for_a_page(panels: list[Panel], rows: int, columns: int) -> tuple[float, float]:
    width = _PAGE_WIDTH if columns > 1 else _SINGLE_WIDTH
    height = _ROW_HEIGHT * rows if len(panels) > 1 else _SINGLE_HEIGHT
    if any(len(panel.categories) > _FEW_CATEGORIES for panel in panels):
        width = _PAGE_WIDTH
        height += 2.0 * rows  # for slanted names
    return width, height


def _height_of(text: str) -> float:
    return LINE_CM * len(text.splitlines())


def _begin(sheet: Sheet, panel: Panel, y_values: list[float], title: str, width: float, height: float) -> _Cell:
    """Draw whatever does not depend on the size of the frame. `width` and `height` are those of the cell."""
    axes = sheet.add_axes((0, 0, 1, 1))
    entries = draw_layers(axes, panel)
    ticks = set_scales(axes, panel, y_values, width)
    x_label = wrapped(panel.x_label, width - 1.8, 7.5, 2)
    y_label = wrapped(panel.y_label.removesuffix(" (index)"), height - 1.5, 7.5)
    axes.xaxis.label.set(**lettering(x_label))
    axes.yaxis.label.set(**lettering(y_label))
    return _Cell(
        panel,
        axes,
        entries,
        title=wrapped(title, width - 1.8, 8, 2),
        left=_EDGE + max(ticks.left + _height_of(y_label), ticks.past_the_left),
        right=_EDGE + max(ticks.past_the_right, legends.width_of_level_names(panel)),
        below=_EDGE + ticks.below + _height_of(x_label),
        beside_y_ticks=ticks.left,
        under_x_ticks=ticks.below,
    )


def _lay_out(sheet: Sheet, cells: list[_Cell], columns: int, width: float, cell_height: float) -> None:
    """The frames of a column are in line."""
    cell_width = width / columns
    for column in range(min(columns, len(cells))):
        left = max(cell.left for cell in cells[column::columns])
        right = max(cell.right for cell in cells[column::columns])
        for cell in cells[column::columns]:
            cell.left = left
            cell.frame_width = max(cell_width - left - right, _LEAST_FRAME * cell_width)
    rows = [_row(cells[first : first + columns], cell_height) for first in range(0, len(cells), columns)]

    shared = legends.shared([cell.entries for cell in cells], cell_width)
    if shared is None:
        for row in rows:
            heights = [
                legends.under_a_panel(sheet, cell.axes, cell.entries, cell_width, row.below) for cell in row.cells
            ]
            row.below += max(heights)
    height = sum(row.height for row in rows) + legends.under_the_figure(sheet, shared or [], width)
    sheet.set_figheight(height / CM_PER_INCH)

    bottom = height
    for row in rows:
        bottom -= row.height
        for column, cell in enumerate(row.cells):
            corner = ((column * cell_width + cell.left) / width, (bottom + row.below) / height)
            cell.axes.set_position((*corner, cell.frame_width / width, row.frame_height / height))


def _row(cells: list[_Cell], height: float) -> _Row:
    """Its frames are level, and so are its titles."""
    names_above = max(legends.height_of_upright_names(cell.panel) for cell in cells)
    above = _EDGE + 0.1 + names_above + max(_height_of(cell.title) for cell in cells)
    below = max(cell.below for cell in cells)
    frame_height = max(height - above - below, _LEAST_FRAME * height, 1.0)
    for cell in cells:
        _finish(cell, cell.frame_width, frame_height, names_above)
    return _Row(cells, above, frame_height, below)


def _finish(cell: _Cell, width: float, height: float, names_above: float) -> None:
    """Add the lettering that depends on the frame, which has this size."""
    axes = cell.axes
    axes.xaxis.set_label_coords(0.5, -cell.under_x_ticks / height)
    axes.yaxis.set_label_coords(-cell.beside_y_ticks / width, 0.5)
    legends.name_uprights(axes, cell.panel, width, height)
    legends.name_levels(axes, cell.panel, width, height)
    heading = axes.set_title("", loc="left", y=1, pad=4 + names_above * POINTS_PER_CM)
    heading.set(**lettering(cell.title))
    entries = cell.entries + annotate(axes, cell.panel, width, height)
    one_of_each = {(entry.layer.label, entry.layer.kind): entry for entry in entries}
    cell.entries = list(one_of_each.values())
