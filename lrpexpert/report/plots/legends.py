"""Legends and the names of lines. They stand outside the axes, so they hide no data."""

import math
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure as Sheet
from matplotlib.legend import Legend
from matplotlib.transforms import offset_copy

from lrpexpert.record import Panel
from lrpexpert.report.plots.canvas import lettering, text_width, wrapped
from lrpexpert.report.plots.layers import LegendEntry, levels, tagged

_SIZE = 6.8  # points
LINE_CM = 0.36  # the height of a line of such text
_SAMPLE_CM = 1.0  # a legend's sample, with the space around it

_Point = tuple[float, float]  # as fractions of the frame


def name_uprights(axes: Axes, panel: Panel, width: float) -> float:
    """Name the upright lines above the frame, and return how many lines of text that takes."""
    tags = _tags(axes, panel, "vline")
    if not tags:
        return 0
    sizes = [(text_width(name, _SIZE) + 0.15) / width for _, name in tags]
    spread = _spread([place for place, _ in tags], sizes)
    for (place, name), moved in zip(tags, spread, strict=True):
        _tag(axes, name, (place, 1), (moved, 1.05), ha="center", va="bottom")
    return 1.3


def name_levels(axes: Axes, panel: Panel, height: float) -> None:
    """Name the level lines to the right of the frame."""
    tags = _tags(axes, panel, "hline")
    spread = _spread([place for place, _ in tags], [LINE_CM / height] * len(tags))
    for (place, name), moved in zip(tags, spread, strict=True):
        _tag(axes, f" {name}", (1, place), (1.02, moved), ha="left", va="center")


def _tags(axes: Axes, panel: Panel, kind: str) -> list[tuple[float, str]]:
    """The names of the lines of one kind, each with its place as a fraction of the axis, in order."""
    axes.autoscale_view()
    to_fractions = (axes.transScale + axes.transLimits).transform
    axis = 1 if kind == "hline" else 0
    tags = []
    for layer in panel.layers:
        if layer.kind == kind and tagged(layer):
            for level in levels(panel, layer):
                place = to_fractions((level, level))[axis]
                tags.append((float(place), layer.label or ""))
    return sorted(tags)


def _spread(places: list[float], sizes: list[float]) -> list[float]:
    """Move ordered labels of these sizes apart, each crowd of them staying centred on its lines."""
    if not places:
        return []
    moved = list(places)
    for _ in range(100):
        for this in range(1, len(moved)):
            before = this - 1
            overlap = (sizes[before] + sizes[this]) / 2 - (moved[this] - moved[before])
            if overlap > 0:
                moved[before] -= overlap / 2
                moved[this] += overlap / 2
        moved[0] = max(moved[0], 0.0)
        moved[-1] = min(moved[-1], 1.0)
    return moved


def _tag(axes: Axes, name: str, line_end: _Point, place: _Point, **alignment: Any) -> None:
    label = axes.text(*place, "", transform=axes.transAxes, size=_SIZE, **alignment)
    label.set(**lettering(name))
    axes.plot(
        [line_end[0], place[0]],
        [line_end[1], place[1]],
        transform=axes.transAxes,
        color="#555555",
        linewidth=0.4,
        clip_on=False,
        scalex=False,
        scaley=False,
    )


def add_legends(sheet: Sheet, legends: list[list[LegendEntry]], width: float, columns: int) -> int:
    """One under the figure if the panels agree, else one under each. Gives the lines of text added."""
    fullest = max(legends, key=len)
    if all(_looks(entries) == _looks(fullest) for entries in legends if entries):
        return _legend(sheet, fullest, width - 0.4, loc="outside lower center")
    lines = []
    for axes, entries in zip(sheet.axes, legends, strict=True):
        drop = 16 + 9.5 * len(axes.get_xlabel().splitlines())
        under = offset_copy(axes.transAxes, sheet, y=-drop, units="points")
        place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": under}
        lines.append(_legend(axes, entries, width / columns - 1.6, **place))
    return sum(max(lines[first : first + columns]) for first in range(0, len(lines), columns))


def _looks(entries: list[LegendEntry]) -> list[tuple[object, ...]]:
    return [(entry.layer.label, entry.layer.kind, entry.layer.emphasis, entry.turn) for entry in entries]


def _legend(owner: Axes | Sheet, entries: list[LegendEntry], width: float, **place: Any) -> int:
    if not entries:
        return 0
    labels = [wrapped(entry.layer.label or "", width - _SAMPLE_CM, _SIZE, 2) for entry in entries]
    widths = [_entry_width(label) for label in labels]
    columns = len(entries)
    while columns > 1 and _legend_width(widths, columns) > width:
        columns -= 1
    rows = math.ceil(len(entries) / columns)
    legend: Legend = owner.legend(
        [entry.handle for entry in entries],
        ["label"] * len(entries),  # matplotlib would drop a real one that begins with an underscore
        ncols=math.ceil(len(entries) / rows),
        fontsize=_SIZE,
        handlelength=2.4,
        handletextpad=0.5,
        columnspacing=1.2,
        labelspacing=0.3,
        borderpad=0,
        borderaxespad=0.3,
        **place,
    )
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set(**lettering(label))
    return rows + sum(label.count("\n") for label in labels)


def _entry_width(label: str) -> float:
    return max(text_width(line, _SIZE) for line in label.split("\n")) + _SAMPLE_CM


def _legend_width(widths: list[float], columns: int) -> float:
    """Matplotlib fills a legend column by column, the longer columns first."""
    rows, longer = divmod(len(widths), columns)
    starts = [column * rows + min(column, longer) for column in range(columns + 1)]
    return sum(max(widths[starts[column] : starts[column + 1]]) for column in range(columns))
