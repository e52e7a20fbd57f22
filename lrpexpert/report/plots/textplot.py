"""One panel of a figure in plain ASCII, for the interview."""

import math
from itertools import pairwise

from lrpexpert.common.text import number, printable
from lrpexpert.record import Layer, Panel

_ROWS = 11
_LINE_MARKS, _POINT_MARKS = ".:", {"normal": "o", "strong": "@", "faint": "x"}


class _Axis:
    def __init__(self, values: list[float | None], log: bool, cells: int, from_zero: bool) -> None:
        self.log, self.cells = log, cells
        known = [self.scaled(value) for value in values if value is not None and (value > 0 or not log)] or [0.0]
        self.low = min(0, *known) if from_zero and not log else min(known)
        self.span = (max(known) - self.low) or 1.0

    def scaled(self, value: float) -> float:
        return math.log(value) if self.log else value

    def place(self, value: float | None) -> float | None:
        if value is None or (self.log and value <= 0):
            return None
        return (self.scaled(value) - self.low) / self.span * (self.cells - 1)

    def label(self, share: float, years: bool = False) -> str:
        value = self.low + share * self.span
        return str(round(value)) if years else number(math.exp(value) if self.log else value)


def _cells(layer: Layer, across: _Axis, up: _Axis) -> list[tuple[float, float]]:
    xs, ys = [across.place(x) for x in layer.x], [up.place(y) for y in layer.y]
    if layer.kind == "hline":
        return [(column, y) for y in ys if y is not None for column in range(across.cells)]
    if layer.kind == "vline":
        return [(x, row) for x in xs if x is not None for row in range(up.cells)]
    spots = [None if x is None or y is None else (x, y) for x, y in zip(xs, ys, strict=True)]
    if layer.kind == "points":
        return [spot for spot in spots if spot]
    segments = [(start, end) for start, end in pairwise(spots) if start and end]
    return [
        (x0 + (x1 - x0) * i / steps, y0 + (y1 - y0) * i / steps)
        for (x0, y0), (x1, y1) in segments
        for steps in [max(1, math.ceil(abs(x1 - x0)))]
        for i in range(steps + 1)
    ]


def plot(panel: Panel, width: int) -> list[str]:
    """Points are drawn over lines, and faint lines are left out."""
    layers = [
        layer
        for layer in panel.layers
        if layer.kind in ("points", "hline", "vline") or (layer.kind == "line" and layer.emphasis != "faint")
    ]
    years = panel.x_years
    up = _Axis([y for layer in layers for y in layer.y], panel.log_y, _ROWS, from_zero=True)
    ticks = {0: up.label(0), _ROWS // 2: up.label(0.5), _ROWS - 1: up.label(1)}
    margin = max(map(len, ticks.values()))
    across = _Axis([x for layer in layers for x in layer.x], panel.log_x, min(width, 76) - margin - 3, not years)
    canvas, legend, plain_lines = [[" "] * across.cells for _ in range(_ROWS)], [], 0
    for layer in sorted(layers, key=lambda layer: (layer.kind == "points", layer.emphasis == "strong")):
        mark = {"points": _POINT_MARKS[layer.emphasis], "hline": "-", "vline": "|"}.get(layer.kind, "*")
        if layer.kind == "line" and layer.emphasis != "strong":
            mark, plain_lines = _LINE_MARKS[plain_lines % len(_LINE_MARKS)], plain_lines + 1
        for x, y in _cells(layer, across, up):
            canvas[round(y)][round(x)] = mark
        legend += [f"{mark} {layer.label}"] if layer.label else []
    left, right = across.label(0, years), across.label(1, years)
    title = f"{panel.title}: " if panel.title and len(panel.title) > 1 else ""
    lines = [f"{title}{panel.y_label}{', log scale' * panel.log_y}"]
    lines += [f"{ticks.get(row, ''):>{margin}} |{''.join(canvas[row])}".rstrip() for row in reversed(range(_ROWS))]
    name = f"{panel.x_label}{', log scale' * panel.log_x}".center(across.cells - len(left) - len(right))
    lines += [f"{'':>{margin}} +{'-' * across.cells}", f"{'':>{margin}}  {left}{name}{right}"]
    return [
        printable(line)[:width] for line in (*lines, *([" " * (margin + 2) + "   ".join(legend)] if legend else []))
    ]
