"""How each kind of layer looks. Dashes, markers and lightness tell layers apart; colour only helps."""

from collections import Counter
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch
from numpy.typing import NDArray

from lrpexpert.record import Layer, Panel
from lrpexpert.report.typesetting import plain, typeset

# After black, the darker hues of Okabe and Ito's palette for colour-blind readers.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#AA4499", "#8A6D00", "#444444")
_DASHES = (
    "-",
    (0, (5, 2)),
    (0, (1, 1.3)),
    (0, (6, 1.5, 1, 1.5)),
    (0, (2.5, 2.5)),
    (0, (6, 1.5, 1, 1.5, 1, 1.5)),
)
_LEVEL_DASHES = (
    (0, (5, 2.5)),
    (0, (3, 1.2, 1, 1.2)),
    (0, (1, 2.2)),
    (0, (3, 3)),
    (0, (10, 1.5, 1, 1.5)),
)
_MARKERS = "os^Dv<>"
_FILLS = ("#C9DCEA", "#8DB4D2", "#5688B0")
_HATCHES = (None, "////", "....", "xxxx")
_GREY = "#8C8C8C"
_WIDTHS = {"strong": 1.6, "normal": 1.0, "faint": 0.7}
_LONGEST_TAG = 12  # letters; a line with a longer name goes into the legend
_FAMILIES = {"hline": "level", "vline": "level", "ranges": "points"}
_LEVEL_AXES = {"hline": "y", "vline": "x"}


@dataclass(frozen=True)
class LegendEntry:
    layer: Layer
    turn: int  # among the layers that it could be mistaken for
    handle: Any


class _Likeness(NamedTuple):
    """Layers that are alike in all of this share a style."""

    family: str
    label: str | None
    emphasis: str


def coordinates(panel: Panel, layer: Layer, *names: str) -> list[NDArray[np.float64]]:
    """A layer's vectors at one length, with a gap where a value is missing or off a log scale."""
    length = min(len(getattr(layer, name)) for name in names)
    vectors = []
    for name in names:
        values = np.array(getattr(layer, name)[:length], dtype=float)
        log_scale = panel.log_x if name == "x" else panel.log_y
        if log_scale:
            values[values <= 0] = np.nan
        vectors.append(values)
    return vectors


def tagged(layer: Layer) -> bool:
    """A single line with a short name is named where it meets the frame, and needs no style."""
    if layer.kind not in _LEVEL_AXES or not layer.label:
        return False
    places = getattr(layer, _LEVEL_AXES[layer.kind])
    return len(places) == 1 and len(plain(typeset(layer.label))) <= _LONGEST_TAG


def draw_layers(axes: Axes, panel: Panel) -> list[LegendEntry]:
    """All but labels and regions, which need the finished axes, and which annotations.py draws."""
    turns = _turns(panel.layers)
    entries = []
    for layer in panel.layers:
        if layer.kind not in _DRAWERS:
            continue
        turn = turns[_likeness(layer)]
        handle = _DRAWERS[layer.kind](axes, panel, layer, turn)
        if layer.label and handle is not None and not tagged(layer):
            entries.append(LegendEntry(layer, turn, handle))
    return entries


def _likeness(layer: Layer) -> _Likeness:
    if tagged(layer):
        return _Likeness("level", None, "normal")
    return _Likeness(_FAMILIES.get(layer.kind, layer.kind), layer.label, layer.emphasis)


def _turns(layers: list[Layer]) -> dict[_Likeness, int]:
    """Layers of one family take the styles in turn, a strong line first."""
    likenesses = list(dict.fromkeys(_likeness(layer) for layer in layers))
    likenesses.sort(key=lambda like: like.family != "line" or like.emphasis != "strong")
    turns = {}
    used: Counter[str] = Counter()
    for like in likenesses:
        if like.label is None and like.emphasis == "faint":  # background, which takes no turn
            turns[like] = 0
        else:
            turns[like] = used[like.family]
            used[like.family] += 1
    return turns


def _pick(styles: Any, turn: int) -> Any:
    return styles[turn % len(styles)]


def _colour(layer: Layer, turn: int) -> str:
    if layer.emphasis == "strong":
        return "black"
    if layer.emphasis == "faint":
        return _GREY
    return str(_pick(_COLOURS, turn + turn // len(_COLOURS)))  # a dash that comes round again has another colour


def _marker(layer: Layer, turn: int) -> dict[str, Any]:
    colour = _colour(layer, turn)
    return {
        "linestyle": "none",
        "marker": _pick(_MARKERS, turn),
        "markersize": {"strong": 4.2, "normal": 3.2, "faint": 2.8}[layer.emphasis],
        "markeredgewidth": 0.7,
        "clip_on": False,  # a zero sits on the axis, and must show
        "color": colour,
        "markerfacecolor": colour if layer.emphasis == "strong" or turn % 2 else "white",
        "zorder": {"strong": 5, "normal": 4, "faint": 2}[layer.emphasis],
    }


def _points(axes: Axes, panel: Panel, layer: Layer, turn: int) -> Any:
    return axes.plot(*coordinates(panel, layer, "x", "y"), **_marker(layer, turn))[0]


def _line(axes: Axes, panel: Panel, layer: Layer, turn: int) -> Any:
    x, y = coordinates(panel, layer, "x", "y")
    zorder = 2.6 if layer.emphasis == "faint" else 3
    look: dict[str, Any] = {"color": _colour(layer, turn), "zorder": zorder, "clip_on": False}
    # A value with a gap on both sides has no line to show it.
    known = np.pad(np.isfinite(x + y), 1)
    alone = known[1:-1] & ~known[:-2] & ~known[2:]
    if alone.any():
        axes.plot(x[alone], y[alone], ".", markersize=2.5, **look)
    return axes.plot(x, y, linestyle=_pick(_DASHES, turn), linewidth=_WIDTHS[layer.emphasis], **look)[0]


def _bars(axes: Axes, panel: Panel, layer: Layer, turn: int) -> Any:
    x, y = coordinates(panel, layer, "x", "y")
    known = np.isfinite(x + y)
    if not known.any():
        return None
    group = [other for other in panel.layers if other.kind == "bars"]
    places = []
    for other in group:
        places += [place for place in set(other.x) if place is not None]
    gaps = np.diff(np.unique(places))
    width = 0.8 * min(gaps, default=1.0)
    if len(set(places)) < len(places):  # bars at one place stand side by side
        width /= len(group)
        position = [other is layer for other in group].index(True)
        x = x + width * (position - (len(group) - 1) / 2)
    fill = {"strong": "#555555", "faint": "#DDDDDD"}.get(layer.emphasis, _FILLS[1])
    look = {"facecolor": fill, "edgecolor": "#333333", "linewidth": 0.3, "hatch": _pick(_HATCHES, turn)}
    # One collection, since `axes.bar` is slow: it makes a patch for each year.
    outlines = []
    for centre, height in zip(x[known], y[known], strict=True):
        left = centre - width / 2
        right = centre + width / 2
        outlines.append([(left, 0), (left, height), (right, height), (right, 0)])
    axes.add_collection(PolyCollection(outlines, zorder=1, snap=True, **look))
    return Patch(**look)


def _band(axes: Axes, panel: Panel, layer: Layer, turn: int) -> Any:
    fill = "#E4E4E4" if layer.emphasis == "faint" and not turn else _pick(_FILLS, turn)
    x, low, high = coordinates(panel, layer, "x", "y", "y2")
    return axes.fill_between(x, low, high, color=fill, alpha=0.8, linewidth=0, zorder=0.5)


def _ranges(axes: Axes, panel: Panel, layer: Layer, turn: int) -> Any:
    x, low, high = coordinates(panel, layer, "x", "low", "y2")
    gaps = np.full_like(x, np.nan)
    # All the bars as one line with gaps, which is far quicker to draw.
    line_x = np.column_stack([x, x, gaps]).ravel()
    line_y = np.column_stack([low, high, gaps]).ravel()
    axes.plot(line_x, line_y, color=_colour(layer, turn), linewidth=0.7, zorder=2)
    return _points(axes, panel, layer, turn)


def levels(panel: Panel, layer: Layer) -> list[float]:
    """Where the lines of an hline or vline layer stand."""
    (places,) = coordinates(panel, layer, _LEVEL_AXES[layer.kind])
    return [float(place) for place in places if np.isfinite(place)]


def _level(axes: Axes, panel: Panel, layer: Layer, turn: int) -> Any:
    look: dict[str, Any] = {
        "color": {"strong": "#A02C00", "normal": "#333333", "faint": _GREY}[layer.emphasis],
        "linestyle": "-" if layer.emphasis == "faint" else _pick(_LEVEL_DASHES, turn),
        "linewidth": 0.75 * _WIDTHS[layer.emphasis],
        "zorder": 1.5,
    }
    handle = None
    for place in levels(panel, layer):
        if layer.kind == "hline":
            handle = axes.axhline(place, **look)
        else:
            handle = axes.axvline(place, **look)
    return handle


_DRAWERS = {
    "points": _points,
    "line": _line,
    "bars": _bars,
    "band": _band,
    "ranges": _ranges,
    "hline": _level,
    "vline": _level,
}
