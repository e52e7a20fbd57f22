"""One panel of a figure in text, for the interview.

Each character holds several dots, so that a straight line does not turn into steps, with a false plateau on the last.
"""

import math
from itertools import pairwise

from lrpexpert.common.text import number, printable
from lrpexpert.record import Layer, Panel
from lrpexpert.report.plots.round_units import in_round_units

_POINT_MARKS = {"normal": "o", "strong": "@", "faint": "x"}
_BRAILLE_DOTS = ((0x40, 0x04, 0x02, 0x01), (0x80, 0x20, 0x10, 0x08))  # by column, from the bottom
_ASCII_HEIGHTS = "_.-'"  # from the bottom
_ACROSS, _UP = 2, 4  # dots in a character
_FRAME = 3  # lines: the title with the legend, the axis, and its labels
_WIDEST = 110


class _Axis:
    def __init__(self, values: list[float | None], log: bool, dots: int, from_zero: bool) -> None:
        self.log, self.dots = log, dots
        known = [self.scaled(value) for value in values if value is not None and (value > 0 or not log)] or [0.0]
        self.low = min(0, *known) if from_zero and not log else min(known)
        self.span = (max(known) - self.low) or 1.0

    def scaled(self, value: float) -> float:
        return math.log(value) if self.log else value

    def place(self, value: float | None) -> float | None:
        if value is None or (self.log and value <= 0):
            return None
        return (self.scaled(value) - self.low) / self.span * (self.dots - 1)

    def label(self, share: float, years: bool = False) -> str:
        value = self.low + share * self.span
        return str(round(value)) if years else number(math.exp(value) if self.log else value)


def _dots(layer: Layer, across: _Axis, up: _Axis) -> list[tuple[int, int]]:
    xs, ys = [across.place(x) for x in layer.x], [up.place(y) for y in layer.y]
    if layer.kind == "hline":
        return [(column, round(y)) for y in ys if y is not None for column in range(0, across.dots, 2 * _ACROSS)]
    if layer.kind == "vline":
        return [(round(x), row) for x in xs if x is not None for row in range(0, up.dots, _UP)]
    spots = [None if x is None or y is None else (x, y) for x, y in zip(xs, ys, strict=True)]
    if layer.kind == "points":
        return [(round(spot[0]), round(spot[1])) for spot in spots if spot]
    return [
        (round(start[0] + (end[0] - start[0]) * i / steps), round(start[1] + (end[1] - start[1]) * i / steps))
        for start, end in pairwise(spots)
        if start and end
        for steps in [max(1, math.ceil(math.dist(start, end)))]
        for i in range(steps + 1)
    ]


def _shown(panel: Panel) -> list[Layer]:
    """Of several curves only the strong one, since they could not be told apart. Points come last, to be on top."""
    lines = [layer for layer in panel.layers if layer.kind == "line" and layer.emphasis != "faint"]
    lines = [layer for layer in lines if layer.emphasis == "strong"] or lines[:1]
    levels = [layer for layer in panel.layers if layer.kind in ("hline", "vline")]
    points = sorted((it for it in panel.layers if it.kind == "points"), key=lambda it: it.emphasis == "strong")
    return [*levels, *lines, *points]


def _draw(canvas: list[list[str]], layer: Layer, dots: list[tuple[int, int]], fine: bool) -> str:
    """Gives the layer's mark for the legend."""
    mark = {"points": _POINT_MARKS[layer.emphasis], "hline": "-", "vline": "|"}.get(layer.kind)
    for x, y in dots:
        (column, dot_x), (row, dot_y) = divmod(x, _ACROSS), divmod(y, _UP)
        before = ord(canvas[row][column]) if canvas[row][column] >= "\u2800" else 0x2800
        canvas[row][column] = mark or (chr(before | _BRAILLE_DOTS[dot_x][dot_y]) if fine else _ASCII_HEIGHTS[dot_y])
    return mark or ("\u2824\u2812" if fine else ".-'")


def plot(panel: Panel, width: int, height: int, fine: bool = False) -> list[str]:
    """In this many columns and lines. With `fine`, curves are drawn in braille dots; otherwise all is ASCII."""
    panel, rows = in_round_units(panel), height - _FRAME
    layers, years = _shown(panel), panel.x_years
    up = _Axis([y for layer in layers for y in layer.y], panel.log_y, rows * _UP, from_zero=True)
    ticks = {0: up.label(0), rows - 1: up.label(1)}
    margin = max(map(len, ticks.values()))
    columns = min(width, _WIDEST) - margin - 2
    across = _Axis([x for layer in layers for x in layer.x], panel.log_x, columns * _ACROSS, not years)
    canvas, legend = [[" "] * columns for _ in range(rows)], []
    for layer in layers:
        mark = _draw(canvas, layer, _dots(layer, across, up), fine)
        legend += [f"{mark} {layer.label}"] if layer.label else []
    title = f"{panel.title}: {panel.y_label}" if len(panel.title or "") > 1 else panel.y_label
    y_name, x_name = (
        f"{name}, log scale" if log else name for name, log in ((title, panel.log_y), (panel.x_label, panel.log_x))
    )
    left, right = across.label(0, years), across.label(1, years)
    lines = ["    ".join([y_name, *legend])]
    lines += [f"{ticks.get(row, ''):>{margin}} |{''.join(canvas[row])}".rstrip() for row in reversed(range(rows))]
    lines += [
        f"{'':>{margin}} +{'-' * columns}",
        f"{'':>{margin}}  {left}{x_name.center(columns - len(left) - len(right))}{right}",
    ]
    return [printable(line)[:width] for line in lines]
