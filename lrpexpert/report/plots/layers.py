"""How each kind of layer looks. Dashes, markers and lightness tell layers apart; colour only helps."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch
from numpy.typing import NDArray

from lrpexpert.record import Layer, Panel
from lrpexpert.report.document import plain, typeset

# After black, the darker hues of Okabe and Ito's palette for colour-blind readers.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#AA4499", "#8A6D00", "#444444")
_DASHES = ("-", (0, (5, 2)), (0, (1, 1.3)), (0, (6, 1.5, 1, 1.5)), (0, (2.5, 2.5)), (0, (6, 1.5, 1, 1.5, 1, 1.5)))
_LEVEL_DASHES = ((0, (5, 2.5)), (0, (3, 1.2, 1, 1.2)), (0, (1, 2.2)), (0, (3, 3)), (0, (10, 1.5, 1, 1.5)))
_MARKERS = "os^Dv<>"
_FILLS = ("#C9DCEA", "#8DB4D2", "#5688B0")
_HATCHES = (None, "////", "....", "xxxx")
_GREY = "#8C8C8C"
_UNCLIPPED: dict[str, Any] = {"clip_on": False, "in_layout": False}  # a zero sits on the axis, and must show
_WIDTHS = {"strong": 1.6, "normal": 1.0, "faint": 0.7}
_LONGEST_TAG = 12  # letters; a line with a longer name goes into the legend
_FAMILIES = {"hline": "level", "vline": "level", "ranges": "points"}


@dataclass(frozen=True)
class Drawn:
    layer: Layer
    turn: int  # among the layers that it could be mistaken for
    handle: Any  # for the legend


def coordinates(panel: Panel, layer: Layer, *names: str) -> list[NDArray[np.float64]]:
    """A layer's vectors at one length, with a gap wherever a value is missing or a log scale cannot show it."""
    length = min(len(getattr(layer, name)) for name in names)
    found = []
    for name in names:
        values = np.array(getattr(layer, name)[:length], dtype=float)
        logged = panel.log_x if name == "x" else panel.log_y
        found.append(np.where(values > 0, values, np.nan) if logged else values)
    return found


def tagged(layer: Layer) -> bool:
    """A single line with a short name is named where it meets the frame, and needs no style of its own."""
    if layer.kind not in ("hline", "vline") or not layer.label:
        return False
    return len(layer.y if layer.kind == "hline" else layer.x) == 1 and len(plain(typeset(layer.label))) <= _LONGEST_TAG


def draw_layers(axes: Axes, panel: Panel) -> list[Drawn]:
    """Layers of one kind take the styles in turn, a strong line first; those with one label share a style."""
    turns: dict[tuple[str, str | None, str], int] = {}
    used: Counter[str] = Counter()
    keys = [
        ("level", None, "normal")
        if tagged(layer)
        else (_FAMILIES.get(layer.kind, layer.kind), layer.label, layer.emphasis)
        for layer in panel.layers
    ]
    for key in sorted(dict.fromkeys(keys), key=lambda key: (key[0], key[2]) != ("line", "strong")):
        family, label, emphasis = key
        if label is None and emphasis == "faint":  # background, which takes no turn
            turns[key] = 0
        else:
            turns[key] = used[family]
            used[family] += 1
    return [
        Drawn(layer, turns[key], _DRAWERS[layer.kind](axes, panel, layer, turns[key]))
        for layer, key in zip(panel.layers, keys, strict=True)
    ]


def _pick(styles: Any, turn: int) -> Any:
    return styles[turn % len(styles)]


def _colour(layer: Layer, turn: int) -> str:
    return {"strong": "black", "faint": _GREY}.get(layer.emphasis) or str(_pick(_COLOURS, turn))


def _marker(layer: Layer, turn: int) -> dict[str, Any]:
    colour = _colour(layer, turn)
    return {
        "linestyle": "none",
        "marker": _pick(_MARKERS, turn),
        "markersize": {"strong": 4.2, "normal": 3.2, "faint": 2.8}[layer.emphasis],
        "markeredgewidth": 0.7,
        **_UNCLIPPED,
        "color": colour,
        "markerfacecolor": colour if layer.emphasis == "strong" or turn % 2 else "white",
        "zorder": {"strong": 5, "normal": 4, "faint": 2}[layer.emphasis],
    }


def _points(axes: Axes, panel: Panel, layer: Layer, turn: int) -> Any:
    return axes.plot(*coordinates(panel, layer, "x", "y"), **_marker(layer, turn))[0]


def _line(axes: Axes, panel: Panel, layer: Layer, turn: int) -> Any:
    x, y = coordinates(panel, layer, "x", "y")
    look = {"color": _colour(layer, turn), "zorder": 2.6 if layer.emphasis == "faint" else 3, **_UNCLIPPED}
    # A value with a gap on both sides has no line to show it.
    known = np.pad(np.isfinite(x + y), 1)
    alone = known[1:-1] & ~known[:-2] & ~known[2:]
    axes.plot(x[alone], y[alone], ".", markersize=2.5, **look)
    return axes.plot(x, y, linestyle=_pick(_DASHES, turn), linewidth=_WIDTHS[layer.emphasis], **look)[0]


def _bars(axes: Axes, panel: Panel, layer: Layer, turn: int) -> Any:
    x, y = coordinates(panel, layer, "x", "y")
    known = np.isfinite(x + y)
    if not known.any():
        return None
    group = [other for other in panel.layers if other.kind == "bars"]
    places = [place for other in group for place in set(other.x) if place is not None]
    gaps = np.diff(np.unique(places))
    width = 0.8 * (gaps.min() if gaps.size else 1.0)
    if len(set(places)) < len(places):  # bars at one place stand side by side
        width /= len(group)
        x = x + width * ([other is layer for other in group].index(True) - (len(group) - 1) / 2)
    fill = {"strong": "#555555", "faint": "#DDDDDD"}.get(layer.emphasis, _FILLS[1])
    look = {"facecolor": fill, "edgecolor": "#333333", "linewidth": 0.3, "hatch": _pick(_HATCHES, turn)}
    # One collection, since `axes.bar` is slow: it makes a patch for each year.
    outlines = [
        [(at - width / 2, 0), (at - width / 2, height), (at + width / 2, height), (at + width / 2, 0)]
        for at, height in zip(x[known], y[known], strict=True)
    ]
    axes.add_collection(PolyCollection(outlines, zorder=1, snap=True, **look))
    return Patch(**look)


def _band(axes: Axes, panel: Panel, layer: Layer, turn: int) -> Any:
    fill = "#E4E4E4" if layer.emphasis == "faint" and not turn else _pick(_FILLS, turn)
    x, low, high = coordinates(panel, layer, "x", "y", "y2")
    return axes.fill_between(x, low, high, color=fill, alpha=0.8, linewidth=0, zorder=0.5)


def _ranges(axes: Axes, panel: Panel, layer: Layer, turn: int) -> Any:
    x, low, high = coordinates(panel, layer, "x", "low", "y2")
    gaps = np.full_like(x, np.nan)
    path = np.column_stack([x, x, gaps]).ravel(), np.column_stack([low, high, gaps]).ravel()
    axes.plot(*path, color=_colour(layer, turn), linewidth=0.7, zorder=2)
    return _points(axes, panel, layer, turn)


def levels(panel: Panel, layer: Layer) -> list[float]:
    """Where the lines of an hline or vline layer stand."""
    (places,) = coordinates(panel, layer, "y" if layer.kind == "hline" else "x")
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
        level = layer.kind == "hline"
        handle = axes.axhline(place, **look) if level else axes.axvline(place, **look)
    return handle


def _later(axes: Axes, panel: Panel, layer: Layer, turn: int) -> None:
    """Labels and regions need the finished axes, so annotations.py draws them."""


_DRAWERS = {
    "points": _points,
    "line": _line,
    "bars": _bars,
    "band": _band,
    "ranges": _ranges,
    "hline": _level,
    "vline": _level,
    "text": _later,
    "region": _later,
}
