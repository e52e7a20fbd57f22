"""What is placed once a panel's axes are known: shaded regions with their names, and the labels of points."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from lrpexpert.record import Layer, Panel
from lrpexpert.report.plots.canvas import lettering, text_width, wrapped
from lrpexpert.report.plots.layers import Drawn, coordinates, levels

# Light enough to draw over, and darker as they get worse, so that they read in greyscale.
_TONES = {"good": "#EDF6EA", "warning": "#FCEFC7", "danger": "#F8D9B5", "bad": "#EFC1BC", "unknown": "#F4F4F4"}
_NAME_SIZE, _LABEL_SIZE = 6.3, 5.2
_LINE_CM, _LABEL_CM, _MARKER_CM = 0.27, 0.16, 0.06
_AROUND = ((1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1))
_Box = tuple[float, float, float, float]  # left, bottom, right and top, in centimetres


def annotate(axes: Axes, panel: Panel, width: float, height: float) -> list[Drawn]:
    """`width` and `height` are those of the frame, in centimetres. Gives what the legend must name."""
    axes.autoscale_view()
    axes.set_autoscale_on(False)
    size = np.array([width, height])
    spots = [
        _places(axes, panel, layer) * size for layer in panel.layers if layer.kind == "points" or layer.kind == "line"
    ]
    for place in (it for layer in panel.layers if layer.kind == "hline" for it in levels(panel, layer)):
        across = np.linspace(0, width, 20)  # so that a name keeps off a level line too
        spots.append(np.column_stack([across, np.full_like(across, _bounds(axes, [place], 1)[0] * height)]))
    data = np.concatenate([np.empty((0, 2)), *spots])
    named = [_region(axes, layer, size, data) for layer in panel.layers if layer.kind == "region"]
    for layer in panel.layers:
        if layer.kind == "text":
            _labels(axes, _places(axes, panel, layer) * size, layer.texts, size)
    return [item for item in named if item]


def _places(axes: Axes, panel: Panel, layer: Layer) -> Any:
    """As fractions of the frame."""
    return (axes.transScale + axes.transLimits).transform(np.column_stack(coordinates(panel, layer, "x", "y")))


def _bounds(axes: Axes, ends: list[float | None], side: int) -> tuple[float, float]:
    to_fraction = (axes.transScale + axes.transLimits).transform
    low, high = (
        edge if end is None else float(np.clip(to_fraction((end, end))[side], 0, 1))
        for edge, end in zip((0.0, 1.0), (*ends, None, None), strict=False)
    )
    return low, high


def _region(axes: Axes, layer: Layer, size: Any, data: Any) -> Drawn | None:
    (left, right), (bottom, top) = _bounds(axes, layer.x, 0), _bounds(axes, layer.y, 1)
    look: dict[str, Any] = {
        "facecolor": _TONES.get(layer.tone or ""),
        "edgecolor": "white",
        "linewidth": 0.6,
        "zorder": 0,
    }
    if layer.tone not in _TONES:
        look = {
            "facecolor": "none",
            "edgecolor": "#A02C00",
            "hatch": "//////",
            "alpha": 0.3,
            "linewidth": 0,
            "zorder": 0.6,
        }
    patch = axes.add_artist(Rectangle((left, bottom), right - left, top - bottom, transform=axes.transAxes, **look))
    box = left * size[0], bottom * size[1], right * size[0], top * size[1]
    if layer.texts and not _name(axes, layer.texts[0], box, size, data):
        return Drawn(layer.model_copy(update={"label": layer.texts[0]}), 0, patch)
    return Drawn(layer, 0, patch) if layer.label else None


def _name(axes: Axes, name: str, box: _Box, size: Any, data: Any) -> bool:
    """Write it in a corner of its region, or wherever is emptier; upright if it must be. False if there is no room."""
    left, bottom, right, top = box
    for rotation, (along, across) in ((0, (right - left, top - bottom)), (90, (top - bottom, right - left))):
        text = wrapped(name, along - 0.15, _NAME_SIZE, 4)
        length = max(text_width(part, _NAME_SIZE) for part in text.split("\n")) + 0.12
        depth = _LINE_CM * len(text.split("\n"))
        if length > along or depth > across or "…" in text:
            continue
        wide, tall = (depth, length) if rotation else (length, depth)
        xs, ys = (right - wide / 2, left + wide / 2, (left + right) / 2), (top - tall / 2, bottom + tall / 2)
        corners = [np.array([x, y]) for y in (*ys, *np.linspace(*ys, 9)[1:-1]) for x in xs]
        centre = min(
            corners, key=lambda at: int((np.abs(data - at) < [wide / 2 + 0.1, tall / 2 + 0.1]).all(axis=1).sum())
        )
        look: dict[str, Any] = {
            "size": _NAME_SIZE,
            "style": "italic",
            "color": "#444444",
            "ha": "center",
            "va": "center",
        }
        label = axes.text(
            centre[0] / size[0], centre[1] / size[1], "", transform=axes.transAxes, rotation=rotation, zorder=6, **look
        )
        label.set(**lettering(text), in_layout=False)
        return True
    return False


def _labels(axes: Axes, places: Any, texts: list[str], size: Any) -> None:
    """Each goes in the first free spot around its point, the loneliest first. One with no room is left out."""
    known = [at for at in range(min(len(places), len(texts))) if np.isfinite(places[at]).all()]
    centres, halves = places[known], np.full((len(known), 2), _MARKER_CM)
    crowding = {at: int((np.abs(centres - places[at]) < 0.4).all(axis=1).sum()) for at in known}
    for at in sorted(known, key=crowding.__getitem__):
        half = np.array([text_width(texts[at], _LABEL_SIZE), _LABEL_CM]) / 2
        for direction in _AROUND:
            centre = places[at] + np.array(direction) * (half + _MARKER_CM + 0.005)
            if (centre - half >= 0).all() and not (np.abs(centres - centre) < halves + half).all(axis=1).any():
                centres, halves = np.vstack([centres, centre]), np.vstack([halves, half])
                look: dict[str, Any] = {
                    "size": _LABEL_SIZE,
                    "color": "#333333",
                    "ha": "center",
                    "va": "center_baseline",
                }
                label = axes.text(
                    centre[0] / size[0], centre[1] / size[1], "", transform=axes.transAxes, zorder=6, **look
                )
                label.set(**lettering(texts[at]), in_layout=False)
                break
