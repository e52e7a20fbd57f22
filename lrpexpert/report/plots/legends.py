"""Legends and the names of lines. They stand outside the axes, so they hide no data."""

import math
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure as Sheet
from matplotlib.legend import Legend
from matplotlib.transforms import offset_copy

from lrpexpert.record import Panel
from lrpexpert.report.plots.canvas import POINTS_PER_CM, lettering, text_width, wrapped
from lrpexpert.report.plots.layers import LegendEntry, levels, tagged

_SIZE = 6.8  # points
LINE_CM = 0.36  # the height of a line of such text
_SAMPLE_CM = 1.0  # a legend's sample, with the space around it
_LEADER_CM = 0.15  # from the frame to the name of a line
_MOST_LINES_UNDER_A_PANEL = 3

_Point = tuple[float, float]  # as fractions of the frame


def _names(panel: Panel, kind: str) -> list[str]:
    return [layer.label or "" for layer in panel.layers if layer.kind == kind and tagged(layer)]


def height_of_upright_names(panel: Panel) -> float:
    return _LEADER_CM + LINE_CM if _names(panel, "vline") else 0.0


def width_of_level_names(panel: Panel) -> float:
    return max((_LEADER_CM + text_width(f" {name}", _SIZE) for name in _names(panel, "hline")), default=0.0)


def name_uprights(axes: Axes, panel: Panel, width: float, height: float) -> None:
    """Name the upright lines above the frame, which has this size."""
    tags = _tags(axes, panel, "vline")
    sizes = [(text_width(name, _SIZE) + 0.15) / width for _, name in tags]
    spread = _spread([place for place, _ in tags], sizes)
    for (place, name), moved in zip(tags, spread, strict=True):
        _tag(axes, name, (place, 1), (moved, 1 + _LEADER_CM / height), ha="center", va="bottom")


def name_levels(axes: Axes, panel: Panel, width: float, height: float) -> None:
    """Name the level lines to the right of the frame."""
    tags = _tags(axes, panel, "hline")
    spread = _spread([place for place, _ in tags], [LINE_CM / height] * len(tags))
    for (place, name), moved in zip(tags, spread, strict=True):
        _tag(axes, f" {name}", (1, place), (1 + _LEADER_CM / width, moved), ha="left", va="center")


def _tags(axes: Axes, panel: Panel, kind: str) -> list[tuple[float, str]]:
    """The names of the lines of one kind, each with its place as a fraction of the axis, in order."""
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


def shared(legends: list[list[LegendEntry]], cell_width: float) -> list[LegendEntry] | None:
    """The entries of one legend for all the panels. None if each panel is better with its own."""
    fullest = max(legends, key=len)
    if all(_looks(entries) == _looks(fullest) for entries in legends if entries):
        return fullest
    if height_of(labels_of(fullest), cell_width - 1.2) <= _MOST_LINES_UNDER_A_PANEL * LINE_CM:
        return None
    pooled: dict[str | None, LegendEntry] = {}
    for entries in legends:
        pooled |= {entry.layer.label: entry for entry in entries}
    looks = set()
    for entries in legends:
        looks.update(_looks([entry for entry in entries if entry.layer.kind != "region"]))
    is_unambiguous = len(looks) == len({look[0] for look in looks}) == len({look[1:] for look in looks})
    return list(pooled.values()) if is_unambiguous else None


def _looks(entries: list[LegendEntry]) -> list[tuple[object, ...]]:
    return [(entry.layer.label, entry.layer.kind, entry.layer.emphasis, entry.turn) for entry in entries]


def under_the_figure(sheet: Sheet, entries: list[LegendEntry], width: float) -> float:
    """Gives its height."""
    return _legend(sheet, entries, width, loc="lower center")


def under_a_panel(sheet: Sheet, axes: Axes, entries: list[LegendEntry], cell_width: float, drop: float) -> float:
    """It starts `drop` below the frame. Gives its height."""
    under = offset_copy(axes.transAxes, sheet, y=3 - drop * POINTS_PER_CM, units="points")
    place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": under}
    return _legend(axes, entries, cell_width - 1.2, **place)


def labels_of(entries: list[LegendEntry]) -> list[str]:
    return [entry.layer.label or "" for entry in entries]


def _arranged(labels: list[str], width: float) -> tuple[list[str], int]:
    """The labels, wrapped, and the number of rows that they need."""
    room = width - 0.4
    labels = [wrapped(label, room - _SAMPLE_CM, _SIZE, 2) for label in labels]
    widths = [_entry_width(label) for label in labels]
    for rows in range(1, len(labels)):
        if _legend_width(widths, math.ceil(len(labels) / rows)) <= room:
            return labels, rows
    return labels, len(labels)


def height_of(labels: list[str], width: float) -> float:
    labels, rows = _arranged(labels, width)
    return LINE_CM * (rows + sum(label.count("\n") for label in labels))


def _legend(owner: Axes | Sheet, entries: list[LegendEntry], width: float, **place: Any) -> float:
    if not entries:
        return 0.0
    labels, rows = _arranged(labels_of(entries), width)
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
    return height_of(labels_of(entries), width)


def _entry_width(label: str) -> float:
    return max(text_width(line, _SIZE) for line in label.split("\n")) + _SAMPLE_CM


def _legend_width(widths: list[float], columns: int) -> float:
    """Matplotlib fills a legend column by column, the longer columns first."""
    rows, longer = divmod(len(widths), columns)
    starts = [column * rows + min(column, longer) for column in range(columns + 1)]
    return sum(max(widths[starts[column] : starts[column + 1]]) for column in range(columns))
