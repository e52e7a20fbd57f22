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
_WIDTH, _RAIL, _LEFT, _OUTCOME, _GAP = 16.5, 0.4, 0.85, 4.6, 0.4
_TITLE, _LINE, _PADDING, _BETWEEN = 0.52, 0.3, 0.2, 0.16
_SIZE = 6.8
_INK, _FAINT = "#0B3C5D", "#A6A6A6"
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
    top, stops = 0.0, []
    for title, rows in groupby(part.rows, lambda pair: branch_heading(pair[0])):
        start, top = top, top + _TITLE
        for _, found in rows:
            height = _row(axes, found, top, width)
            stops.append((top + height / 2, any(box.state not in _OFF_THE_PATH for box in found)))
            top += height + _BETWEEN
        axes.add_artist(Rectangle((0, start), _WIDTH, top - start, color="#F2F2F2", linewidth=0, zorder=0))
        axes.text(_LEFT, start + 0.36, "", size=7.5, weight="bold").set(**lettering(wrapped(title, _WIDTH - 3, 7.5, 1)))
        top += 0.1
    _rail(axes, [*stops, (top, True)] if part.goes_on and any(tried for _, tried in stops) else stops)
    axes.set(xlim=(0, _WIDTH), ylim=(top, 0))
    sheet.set_figheight(sheet.get_figwidth() * top / _WIDTH)
    return sheet


def _stroke(on_path: bool) -> dict[str, Any]:
    return (
        {"color": _INK, "linewidth": 1.8, "zorder": 2} if on_path else {"color": _FAINT, "linewidth": 0.6, "zorder": 1}
    )


def _rail(axes: Axes, stops: list[tuple[float, bool]]) -> None:
    """The line down the side, from which each rule is tried. It is heavy as far as the last rule tried."""
    heights = [0.2, *(height for height, _ in stops)]
    last = max((height for height, tried in stops if tried), default=0.2)
    for upper, lower in pairwise(heights):
        axes.plot([_RAIL, _RAIL], [upper, lower], **_stroke(lower <= last))
    axes.plot(_RAIL, heights[0], "o", color=_INK, markersize=5)


def _row(axes: Axes, marked: list[Box], top: float, width: float) -> float:
    """Draw one rule and return its height."""
    places = [(_LEFT + slot * (width + _GAP), width) for slot in range(len(marked) - 1)]
    places.append((_WIDTH - _OUTCOME - 0.15, _OUTCOME))
    texts = [wrapped(box.text, room - 0.25, _SIZE, 12) for box, (_, room) in zip(marked, places, strict=True)]
    height = _PADDING + _LINE * max(text.count("\n") + 1 for text in texts)
    middle, end = top + height / 2, _RAIL
    for slot, (box, text, (left, room)) in enumerate(zip(marked, texts, places, strict=True)):
        stroke = _stroke(any(later.state not in _OFF_THE_PATH for later in marked[slot:]))
        axes.plot([end, left - 0.15], [middle, middle], **stroke)
        tip = [(left - 0.2, middle - 0.09), (left - 0.02, middle), (left - 0.2, middle + 0.09)]
        axes.add_artist(Polygon(tip, color=stroke["color"], linewidth=0))
        # Conditions have round corners and outcomes square ones.
        shape = "square,pad=0" if slot == len(marked) - 1 else "round,pad=0,rounding_size=0.18"
        axes.add_artist(FancyBboxPatch((left, top), room, height, boxstyle=shape, zorder=3, **_BOXES[box.state]))
        colour = _LETTERS.get(box.state, "black")
        label = axes.text(left + room / 2, middle + 0.015, "", size=_SIZE, color=colour, ha="center", va="center")
        label.set(**lettering(text), zorder=4, linespacing=1.1)
        end = left + room
        if box.state in _BADGES:
            axes.plot(end, middle, "o", color="black", markersize=8.5, zorder=5)
            badge = {"size": 6.5, "color": "white", "weight": "bold", "ha": "center", "va": "center_baseline"}
            axes.text(end, middle, _BADGES[box.state], badge, zorder=6)
    return height
