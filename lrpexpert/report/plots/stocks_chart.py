"""The stocks of a batch against their limits, one to a row."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from lrpexpert.common.second_process import Task
from lrpexpert.common.text import printable
from lrpexpert.report.document import Image
from lrpexpert.report.plots.canvas import blank, house_style, image, lettering, wrapped
from lrpexpert.report.standing import Stands

CAPTION = (
    "Each stock's latest size and fishing mortality over its limits in force, with intervals where they are known. "
    "The shaded side is past the limit. A row is empty where there is no limit, or nothing to set against it."
)
Row = tuple[str, Stands | None, Stands | None]  # the name, B and F
_ROWS_IN_AN_IMAGE, _ROW_CM = 20, 0.42
_RANGE = 50  # a ratio further than this factor from 1 is drawn at the edge


def draw(rows: Sequence[Row]) -> list[Task[Image]]:
    sides = [b for _, b, _ in rows], [f for _, _, f in rows]
    ratios = [[min(max(it.ratio, 1 / _RANGE), _RANGE) for it in side if it] for side in sides]
    limits = [(min([0.6, *found]) / 1.5, max([1.6, *found]) * 1.5) for found in ratios]
    firsts = range(0, len(rows), _ROWS_IN_AN_IMAGE)
    return [Task(_part, rows[first : first + _ROWS_IN_AN_IMAGE], limits) for first in firsts]


@house_style()
def _part(rows: Sequence[Row], limits: list[tuple[float, float]]) -> Image:
    sheet = blank(16.5, 1.4 + _ROW_CM * len(rows))
    sheet.set_layout_engine("constrained")
    left, right = sheet.subplots(1, 2, sharey=True)
    names = [printable(wrapped(name, 5.5, 7, 1)) for name, _, _ in rows]
    left.set_yticks(range(len(rows)), names)
    left.set_ylim(len(rows) - 0.4, -0.6)
    _panel(left, [row[1] for row in rows], "B / B_lim", limits[0], (limits[0][0], 1))
    _panel(right, [row[2] for row in rows], "F / F_lim", limits[1], (1, limits[1][1]))
    return image(sheet)


def _panel(
    axes: Axes, found: list[Stands | None], label: str, limits: tuple[float, float], past: tuple[float, float]
) -> None:
    low, high = limits
    axes.set(xscale="log", xlim=limits)
    axes.axvspan(*past, color="#EFC1BC", linewidth=0)
    axes.axvline(1, color="#A02C00", linewidth=0.8)
    axes.grid(axis="y", color="#DDDDDD", linewidth=0.4)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high / low < 100 else (1,)))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.xaxis.label.set(**lettering(label))
    for place, stands in enumerate(found):
        if stands and stands.interval:
            ends = stands.interval["lower"] or low, stands.interval["upper"] or high
            axes.plot(ends, [place, place], color="#333333", linewidth=0.8, zorder=3)
        if stands:
            marker = "<" if stands.ratio < low else ">" if stands.ratio > high else "o"
            at = min(max(stands.ratio, low), high)
            axes.plot(at, place, marker, color="black", markersize=3.5, zorder=4, clip_on=False)
