"""The stocks of a batch against their limits, one to a row."""

from collections.abc import Sequence
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from lrpexpert.common.second_process import Task
from lrpexpert.common.text import printable
from lrpexpert.report.document import Image
from lrpexpert.report.plots.canvas import blank, house_style, image, lettering, wrapped
from lrpexpert.report.status import StockRatio

CAPTION = (
    "Each stock's latest size and fishing mortality over its limits in force, with intervals "
    "where they are known. The shaded side is past the limit. A row is empty where there is no "
    "limit, or nothing to set against it."
)
_ROWS_IN_AN_IMAGE = 20
_ROW_CM = 0.42
_RANGE = 50  # a ratio further than this factor from 1 is drawn at the edge
_Ends = tuple[float, float]


class Row(NamedTuple):
    name: str
    b_ratio: StockRatio | None
    f_ratio: StockRatio | None


def draw(rows: Sequence[Row]) -> list[Task[Image]]:
    b_axis = _axis_ends([row.b_ratio for row in rows])
    f_axis = _axis_ends([row.f_ratio for row in rows])
    parts = []
    for first in range(0, len(rows), _ROWS_IN_AN_IMAGE):
        parts.append(Task(_part, rows[first : first + _ROWS_IN_AN_IMAGE], b_axis, f_axis))
    return parts


def _axis_ends(stocks: list[StockRatio | None]) -> _Ends:
    ratios = [min(max(stock.ratio, 1 / _RANGE), _RANGE) for stock in stocks if stock]
    return min([0.6, *ratios]) / 1.5, max([1.6, *ratios]) * 1.5


@house_style()
def _part(rows: Sequence[Row], b_axis: _Ends, f_axis: _Ends) -> Image:
    sheet = blank(16.5, 1.4 + _ROW_CM * len(rows))
    sheet.set_layout_engine("constrained")
    left, right = sheet.subplots(1, 2, sharey=True)
    names = [printable(wrapped(row.name, 5.5, 7, 1)) for row in rows]
    left.set_yticks(range(len(rows)), names)
    left.set_ylim(len(rows) - 0.4, -0.6)
    _panel(left, [row.b_ratio for row in rows], "B / B_lim", b_axis, shaded=(b_axis[0], 1))
    _panel(right, [row.f_ratio for row in rows], "F / F_lim", f_axis, shaded=(1, f_axis[1]))
    return image(sheet)


def _panel(axes: Axes, stocks: list[StockRatio | None], label: str, ends: _Ends, shaded: _Ends) -> None:
    low, high = ends
    axes.set(xscale="log", xlim=ends)
    axes.axvspan(*shaded, color="#EFC1BC", linewidth=0)
    axes.axvline(1, color="#A02C00", linewidth=0.8)
    axes.grid(axis="y", color="#DDDDDD", linewidth=0.4)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high / low < 100 else (1,)))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.xaxis.label.set(**lettering(label))
    for row, stock in enumerate(stocks):
        if stock:
            _mark(axes, stock, row, low, high)


def _mark(axes: Axes, stock: StockRatio, row: int, low: float, high: float) -> None:
    if stock.interval:
        lower = stock.interval["lower"] or low
        upper = stock.interval["upper"] or high
        axes.plot([lower, upper], [row, row], color="#333333", linewidth=0.8, zorder=3)
    marker = "o"
    if stock.ratio < low:
        marker = "<"
    elif stock.ratio > high:
        marker = ">"
    ratio = min(max(stock.ratio, low), high)
    axes.plot(ratio, row, marker, color="black", markersize=3.5, zorder=4, clip_on=False)
