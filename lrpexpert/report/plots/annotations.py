"""What is placed once a panel's axes are known: shaded regions, and the labels of points.

Places and sizes are in centimetres from the frame's bottom left, unless they are called fractions.
"""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from numpy.typing import NDArray

from lrpexpert.record import Layer, Panel
from lrpexpert.report.plots.canvas import lettering, text_width, wrapped
from lrpexpert.report.plots.layers import LegendEntry, coordinates, levels

# Light enough to draw over, and darker as they get worse, so that they read in greyscale.
_TONES = {
    "good": "#EDF6EA",
    "warning": "#FCEFC7",
    "danger": "#F8D9B5",
    "bad": "#EFC1BC",
    "unknown": "#F4F4F4",
}
_SHADED: dict[str, Any] = {"edgecolor": "white", "linewidth": 0.6, "zorder": 0}
_HATCHED: dict[str, Any] = {
    "facecolor": "none",
    "edgecolor": "#A02C00",
    "hatch": "//////",
    "alpha": 0.3,
    "linewidth": 0,
    "zorder": 0.6,
}
_NAME_SIZE = 6.3  # points, for the name of a region
_LABEL_SIZE = 5.2  # for the label of a point
_LINE_CM = 0.27  # the height of a line of a name
_LABEL_CM = 0.16
_MARKER_CM = 0.06  # half the width of a point
_AROUND = ((1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1))

_Array = NDArray[np.float64]


class _Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float


def annotate(axes: Axes, panel: Panel, width: float, height: float) -> list[LegendEntry]:
    """`width` and `height` are those of the frame. Gives what the legend must name."""
    axes.autoscale_view()
    axes.set_autoscale_on(False)
    frame = np.array([width, height])
    occupied = _occupied(axes, panel, frame)
    entries = []
    for layer in panel.layers:
        if layer.kind == "region":
            entries += _region(axes, layer, frame, occupied)
    for layer in panel.layers:
        if layer.kind == "text":
            _labels(axes, _places(axes, panel, layer, frame), layer.texts, frame)
    return entries


def _occupied(axes: Axes, panel: Panel, frame: _Array) -> _Array:
    """The places that a name should keep off."""
    places: list[_Array] = [np.empty((0, 2))]
    for layer in panel.layers:
        if layer.kind in ("points", "line"):
            places.append(_places(axes, panel, layer, frame))
        elif layer.kind == "hline":
            across = np.linspace(0, frame[0], 20)
            for level in levels(panel, layer):
                height = _fraction(axes, level, 1) * frame[1]
                places.append(np.column_stack([across, np.full_like(across, height)]))
    return np.concatenate(places)


def _places(axes: Axes, panel: Panel, layer: Layer, frame: _Array) -> _Array:
    points = np.column_stack(coordinates(panel, layer, "x", "y"))
    fractions: _Array = (axes.transScale + axes.transLimits).transform(points)
    return fractions * frame


def _fraction(axes: Axes, value: float, axis: int) -> float:
    """How far along the frame a value lies. `axis` is 0 for x and 1 for y."""
    fractions = (axes.transScale + axes.transLimits).transform((value, value))
    return float(np.clip(fractions[axis], 0, 1))


def _bounds(axes: Axes, ends: list[float | None], axis: int) -> list[float]:
    """A region's two ends, as fractions. One that is None or absent is the edge of the frame."""
    bounds = [0.0, 1.0]
    for place, end in enumerate(ends[:2]):
        if end is not None:
            bounds[place] = _fraction(axes, end, axis)
    return bounds


def _region(axes: Axes, layer: Layer, frame: _Array, occupied: _Array) -> list[LegendEntry]:
    """Gives its entry for the legend, if it needs one."""
    left, right = _bounds(axes, layer.x, 0)
    bottom, top = _bounds(axes, layer.y, 1)
    look = _HATCHED
    if layer.tone in _TONES:
        look = _SHADED | {"facecolor": _TONES[layer.tone]}
    patch = Rectangle((left, bottom), right - left, top - bottom, transform=axes.transAxes, **look)
    axes.add_artist(patch)
    box = _Box(left * frame[0], bottom * frame[1], right * frame[0], top * frame[1])
    if layer.texts and not _write_name(axes, layer.texts[0], box, frame, occupied):
        return [LegendEntry(layer.model_copy(update={"label": layer.texts[0]}), 0, patch)]
    if layer.label:
        return [LegendEntry(layer, 0, patch)]
    return []


def _write_name(axes: Axes, name: str, box: _Box, frame: _Array, occupied: _Array) -> bool:
    """Write it in its region, upright if it must be. False if there is no room."""
    width = box.right - box.left
    height = box.top - box.bottom
    for rotation, along, across in ((0, width, height), (90, height, width)):
        text = wrapped(name, along - 0.15, _NAME_SIZE, 4)
        lines = text.split("\n")
        length = max(text_width(line, _NAME_SIZE) for line in lines) + 0.12
        depth = _LINE_CM * len(lines)
        if length > along or depth > across or "…" in text:
            continue
        if rotation:
            centre = _emptiest_place(box, depth, length, occupied)
        else:
            centre = _emptiest_place(box, length, depth, occupied)
        look = {"size": _NAME_SIZE, "style": "italic", "color": "#444444", "va": "center"}
        _write(axes, text, centre / frame, rotation=rotation, **look)
        return True
    return False


def _emptiest_place(box: _Box, width: float, height: float, occupied: _Array) -> _Array:
    """The centre for a text of this size. The corners are preferred."""
    xs = (box.right - width / 2, box.left + width / 2, (box.left + box.right) / 2)
    highest = box.top - height / 2
    lowest = box.bottom + height / 2
    between = np.linspace(highest, lowest, 9)[1:-1]
    centres = []
    for y in (highest, lowest, *between):
        centres += [np.array([x, y]) for x in xs]
    reach = np.array([width / 2 + 0.1, height / 2 + 0.1])
    return min(centres, key=lambda centre: _count_within(occupied, centre, reach))


def _count_within(places: _Array, centre: _Array, reach: _Array | float) -> int:
    return int((np.abs(places - centre) < reach).all(axis=1).sum())


def _labels(axes: Axes, places: _Array, texts: list[str], frame: _Array) -> None:
    """Each goes in the first free spot around its point, the loneliest first, or is left out."""
    count = min(len(places), len(texts))
    known = [point for point in range(count) if np.isfinite(places[point]).all()]
    # The boxes that are taken: at first the points, and then their labels too.
    centres = places[known]
    half_sizes = np.full((len(known), 2), _MARKER_CM)
    known.sort(key=lambda point: _count_within(centres, places[point], 0.4))
    for point in known:
        half_size = np.array([text_width(texts[point], _LABEL_SIZE), _LABEL_CM]) / 2
        for direction in _AROUND:
            centre = places[point] + np.array(direction) * (half_size + _MARKER_CM + 0.005)
            inside = (centre - half_size >= 0).all()
            if inside and not _count_within(centres, centre, half_sizes + half_size):
                centres = np.vstack([centres, centre])
                half_sizes = np.vstack([half_sizes, half_size])
                look = {"size": _LABEL_SIZE, "color": "#333333", "va": "center_baseline"}
                _write(axes, texts[point], centre / frame, **look)
                break


def _write(axes: Axes, text: str, fractions: _Array, **look: Any) -> None:
    x, y = fractions
    label = axes.text(x, y, "", transform=axes.transAxes, zorder=6, ha="center", **look)
    label.set(**lettering(text), in_layout=False)
