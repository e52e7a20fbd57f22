"""What is placed once a panel's axes are known: shaded regions, and the labels of points.

Places and sizes are in centimetres from the frame's bottom left, unless they are called fractions.
"""

from itertools import pairwise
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
_MARKER_CM = 0.07  # half the width of a point
_STROKE_CM = 0.03  # and of a line
_STEP_CM = 0.08
_LONGEST_CM = 100  # a longer stretch of line lies mostly outside any frame
_AROUND = ((1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1))

_Array = NDArray[np.float64]


class _Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float


def annotate(axes: Axes, panel: Panel, width: float, height: float) -> list[LegendEntry]:
    """`width` and `height` are those of the frame. Gives what the legend must name."""
    frame = np.array([width, height])
    taken = _Taken(_occupied(axes, panel, frame))
    entries = []
    for layer in panel.layers:
        if layer.kind == "region":
            entries += _region(axes, layer, frame, taken)
    for layer in panel.layers:
        if layer.kind == "text":
            _labels(axes, _places(axes, panel, layer, frame), layer.texts, frame, taken)
    return entries


class _Taken:
    """The boxes that text must keep off: at first the points and the lines, and then other text too."""

    def __init__(self, places: list[tuple[_Array, float]]) -> None:
        """Each set of places comes with half its thickness."""
        self._centres = np.concatenate([np.empty((0, 2)), *(centres for centres, _ in places)])
        self._half_sizes = np.concatenate([np.empty((0, 2)), *(np.full_like(at, half) for at, half in places)])

    def claim(self, centre: _Array, half_size: _Array) -> bool:
        """False if something is there already."""
        if _count_within(self._centres, centre, self._half_sizes + half_size):
            return False
        self._centres = np.vstack([self._centres, centre])
        self._half_sizes = np.vstack([self._half_sizes, half_size])
        return True


def _occupied(axes: Axes, panel: Panel, frame: _Array) -> list[tuple[_Array, float]]:
    places = []
    for layer in panel.layers:
        if layer.kind in ("points", "ranges"):
            places.append((_places(axes, panel, layer, frame), _MARKER_CM))
        elif layer.kind == "line":
            places.append((_along(_places(axes, panel, layer, frame)), _STROKE_CM))
        elif layer.kind in ("hline", "vline"):
            axis = 1 if layer.kind == "hline" else 0
            for level in levels(panel, layer):
                ends = np.array([np.zeros(2), frame])
                ends[:, axis] = _fraction(axes, level, axis) * frame[axis]
                places.append((_along(ends), _MARKER_CM))  # a limit's line is heavy
    return places


def _along(corners: _Array) -> _Array:
    """Places along a line, too close together for a letter to pass between."""
    places = [corners]
    for start, end in pairwise(corners):
        length = np.hypot(*(end - start))
        if _STEP_CM < length < _LONGEST_CM:  # which a gap in the line is not
            places.append(np.linspace(start, end, int(length / _STEP_CM) + 2))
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


def _region(axes: Axes, layer: Layer, frame: _Array, taken: _Taken) -> list[LegendEntry]:
    """Gives its entry for the legend, if it needs one."""
    left, right = _bounds(axes, layer.x, 0)
    bottom, top = _bounds(axes, layer.y, 1)
    look = _HATCHED
    if layer.tone in _TONES:
        look = _SHADED | {"facecolor": _TONES[layer.tone]}
    patch = Rectangle((left, bottom), right - left, top - bottom, transform=axes.transAxes, **look)
    axes.add_artist(patch)
    box = _Box(left * frame[0], bottom * frame[1], right * frame[0], top * frame[1])
    if layer.texts and not _write_name(axes, layer.texts[0], box, frame, taken):
        return [LegendEntry(layer.model_copy(update={"label": layer.texts[0]}), 0, patch)]
    if layer.label:
        return [LegendEntry(layer, 0, patch)]
    return []


def _write_name(axes: Axes, name: str, box: _Box, frame: _Array, taken: _Taken) -> bool:
    """Write it in its region, upright if it must be. False if there is no room clear of the data."""
    width = box.right - box.left
    height = box.top - box.bottom
    for rotation, along, across in ((0, width, height), (90, height, width)):
        text = wrapped(name, along - 0.15, _NAME_SIZE, 4)
        lines = text.split("\n")
        length = max(text_width(line, _NAME_SIZE) for line in lines) + 0.12
        depth = _LINE_CM * len(lines)
        if length > along or depth > across or "…" in text:
            continue
        half_size = np.array([depth, length] if rotation else [length, depth]) / 2
        for centre in _centres_in(box, half_size):
            if taken.claim(centre, half_size):
                look = {"size": _NAME_SIZE, "style": "italic", "color": "#444444", "va": "center"}
                _write(axes, text, centre / frame, rotation=rotation, **look)
                return True
    return False


def _centres_in(box: _Box, half_size: _Array) -> list[_Array]:
    """Where a text of this size could go, with the corners first."""
    right, *across, left = np.linspace(box.right - half_size[0], box.left + half_size[0], 9)
    top, *down, bottom = np.linspace(box.top - half_size[1], box.bottom + half_size[1], 9)
    centres = []
    for y in (top, bottom, *down):
        centres += [np.array([x, y]) for x in (right, left, *across)]
    return centres


def _count_within(places: _Array, centre: _Array, reach: _Array | float) -> int:
    return int((np.abs(places - centre) < reach).all(axis=1).sum())


def _labels(axes: Axes, places: _Array, texts: list[str], frame: _Array, taken: _Taken) -> None:
    """Each goes in the first free spot around its point, the loneliest first, or is left out."""
    count = min(len(places), len(texts))
    known = [point for point in range(count) if np.isfinite(places[point]).all()]
    neighbours = places[known]
    known.sort(key=lambda point: _count_within(neighbours, places[point], 0.4))
    for point in known:
        half_size = np.array([text_width(texts[point], _LABEL_SIZE), _LABEL_CM]) / 2
        for direction in _AROUND:
            centre = places[point] + np.array(direction) * (half_size + _MARKER_CM + 0.005)
            inside = (centre - half_size >= 0).all()
            if inside and taken.claim(centre, half_size):
                look = {"size": _LABEL_SIZE, "color": "#333333", "va": "center_baseline"}
                _write(axes, texts[point], centre / frame, **look)
                break


def _write(axes: Axes, text: str, fractions: _Array, **look: Any) -> None:
    x, y = fractions
    label = axes.text(x, y, "", transform=axes.transAxes, zorder=6, ha="center", **look)
    label.set(**lettering(text))
