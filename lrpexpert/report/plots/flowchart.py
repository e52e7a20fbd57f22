"""The flow chart of the rules, one rule a row, with a stock's path marked."""

from io import BytesIO
from itertools import groupby, pairwise
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure as Sheet
from matplotlib.patches import FancyBboxPatch, Polygon, Rectangle

from lrpexpert.record.reasoning import ChartRow, branch_heading
from lrpexpert.report.document import Image
from lrpexpert.report.plots.canvas import DPI, blank, house_style, image, lettering, wrapped
from lrpexpert.report.plots.chart_path import Box, ChartPart, State, unmarked

# Centimetres, from the top left.
_WIDTH = 16.5
_RAIL = 0.4  # where the line runs down the side
_LEFT = 0.85  # of the first condition
_OUTCOME = 4.6  # the width of an outcome's box
_GAP = 0.4  # between boxes
_TITLE = 0.52  # the height of a branch's title
_LINE = 0.3  # of text
_PADDING = 0.2
_BETWEEN = 0.16  # rows

_SIZE = 6.8  # points
_INK = "#0B3C5D"
_FAINT = "#A6A6A6"
_BOXES: dict[State, dict[str, Any]] = {
    "plain": {"facecolor": "white", "edgecolor": "black", "linewidth": 0.6},
    "unused": {"facecolor": "white", "edgecolor": _FAINT, "linewidth": 0.5},
    "met": {"facecolor": "#D3E5F2", "edgecolor": _INK, "linewidth": 1.2},
    "failed": {"facecolor": "white", "edgecolor": "black", "linewidth": 0.8},
    "open": {"facecolor": "white", "edgecolor": "black", "linewidth": 1.0, "linestyle": (0, (3, 1.5))},
    "taken": {"facecolor": _INK, "edgecolor": _INK, "linewidth": 1.2},
}
_LETTERS = {"unused": "#666666", "taken": "white"}
_OFF_THE_PATH = ("plain", "unused")
_BADGES = {"failed": "✕", "open": "?"}


def draw_part(part: ChartPart) -> Image:
    with house_style():
        return image(_sheet(part))


def draw_rules(chart: list[ChartRow], file_format: str) -> bytes:
    """The whole chart with no stock's path, as the content of a png, svg or pdf file."""
    with house_style():
        stream = BytesIO()
        _sheet(unmarked(chart)).savefig(stream, format=file_format, dpi=DPI)
    return stream.getvalue()


def _sheet(part: ChartPart) -> Sheet:
    width = (_WIDTH - _LEFT - _OUTCOME - 0.15) / part.slots - _GAP
    sheet = blank(_WIDTH, 1)
    axes = sheet.add_axes((0, 0, 1, 1))
    axes.set_axis_off()
    top = 0.0
    stops = []
    for title, rows in groupby(part.rows, lambda pair: branch_heading(pair[0])):
        branch_top = top
        top += _TITLE
        for _, boxes in rows:
            height = _row(axes, boxes, top, width)
            stops.append((top + height / 2, _on_the_path(boxes)))
            top += height + _BETWEEN
        _branch(axes, title, branch_top, top)
        top += 0.1
    if part.goes_on and any(tried for _, tried in stops):
        stops.append((top, True))
    _rail(axes, stops)
    axes.set(xlim=(0, _WIDTH), ylim=(top, 0))
    sheet.set_figheight(sheet.get_figwidth() * top / _WIDTH)
    return sheet


def _branch(axes: Axes, title: str, top: float, bottom: float) -> None:
    ground = Rectangle((0, top), _WIDTH, bottom - top, color="#F2F2F2", linewidth=0, zorder=0)
    axes.add_artist(ground)
    label = axes.text(_LEFT, top + 0.36, "", size=7.5, weight="bold")
    label.set(**lettering(wrapped(title, _WIDTH - 3, 7.5, 1)))


def _on_the_path(boxes: list[Box]) -> bool:
    return any(box.state not in _OFF_THE_PATH for box in boxes)


def _stroke(on_path: bool) -> dict[str, Any]:
    if on_path:
        return {"color": _INK, "linewidth": 1.8, "zorder": 2}
    return {"color": _FAINT, "linewidth": 0.6, "zorder": 1}


def _rail(axes: Axes, stops: list[tuple[float, bool]]) -> None:
    """The line down the side, heavy as far as the last rule tried. `stops` has each rule's depth."""
    heights = [0.2, *(height for height, _ in stops)]
    last = max((height for height, tried in stops if tried), default=0.2)
    for upper, lower in pairwise(heights):
        axes.plot([_RAIL, _RAIL], [upper, lower], **_stroke(lower <= last))
    axes.plot(_RAIL, heights[0], "o", color=_INK, markersize=5)


def _row(axes: Axes, boxes: list[Box], top: float, condition_width: float) -> float:
    """Draw one rule and return its height."""
    conditions = len(boxes) - 1
    lefts = [_LEFT + slot * (condition_width + _GAP) for slot in range(conditions)]
    lefts.append(_WIDTH - _OUTCOME - 0.15)
    widths = [condition_width] * conditions + [_OUTCOME]
    texts = [wrapped(box.text, width - 0.25, _SIZE, 12) for box, width in zip(boxes, widths, strict=True)]
    height = _PADDING + _LINE * max(text.count("\n") + 1 for text in texts)
    middle = top + height / 2
    right = _RAIL
    for slot, box in enumerate(boxes):
        left = lefts[slot]
        width = widths[slot]
        _arrow(axes, right, left, middle, _on_the_path(boxes[slot:]))
        # Conditions have round corners and outcomes square ones.
        shape = "round,pad=0,rounding_size=0.18" if slot < conditions else "square,pad=0"
        look = _BOXES[box.state]
        axes.add_artist(FancyBboxPatch((left, top), width, height, boxstyle=shape, zorder=3, **look))
        label = axes.text(left + width / 2, middle + 0.015, "", size=_SIZE, ha="center", va="center")
        colour = _LETTERS.get(box.state, "black")
        label.set(**lettering(texts[slot]), color=colour, zorder=4, linespacing=1.1)
        right = left + width
        if box.state in _BADGES:
            _badge(axes, right, middle, _BADGES[box.state])
    return height


def _arrow(axes: Axes, start: float, end: float, depth: float, on_path: bool) -> None:
    stroke = _stroke(on_path)
    axes.plot([start, end - 0.15], [depth, depth], **stroke)
    tip = [(end - 0.2, depth - 0.09), (end - 0.02, depth), (end - 0.2, depth + 0.09)]
    axes.add_artist(Polygon(tip, color=stroke["color"], linewidth=0))


def _badge(axes: Axes, x: float, y: float, sign: str) -> None:
    axes.plot(x, y, "o", color="black", markersize=8.5, zorder=5)
    look = {"size": 6.5, "color": "white", "weight": "bold", "ha": "center", "va": "center_baseline"}
    axes.text(x, y, sign, look, zorder=6)
