"""One panel of a figure in text, for the interview.

Each character holds several dots, so that a straight line does not turn into steps, with a false
plateau on the last.
"""

import math
from itertools import pairwise

from lrpexpert.common.text import number, printable
from lrpexpert.record import Layer, Panel
from lrpexpert.report.plots.round_units import in_round_units

_POINT_MARKS = {"normal": "o", "strong": "@", "faint": "x"}
_LEVEL_MARKS = {"hline": "-", "vline": "|"}
_NO_BRAILLE_DOTS = 0x2800
_BRAILLE_DOTS = ((0x40, 0x04, 0x02, 0x01), (0x80, 0x20, 0x10, 0x08))  # by column, from the bottom
_ASCII_HEIGHTS = "_.-'"  # from the bottom
_ACROSS = 2  # dots in a character
_UP = 4
_FRAME = 3  # lines: the title with the legend, the axis, and its labels
_WIDEST = 110

_Dot = tuple[int, int]


class _Axis:
    def __init__(self, values: list[float | None], log: bool, dots: int, from_zero: bool) -> None:
        self.log = log
        self.dots = dots
        scaled = [self._scaled(value) for value in values]
        known = [value for value in scaled if value is not None] or [0.0]
        self.low = min(known)
        if from_zero and not log:
            self.low = min(0, self.low)
        self.span = (max(known) - self.low) or 1.0

    def _scaled(self, value: float | None) -> float | None:
        if value is None or not self.log:
            return value
        if value <= 0:
            return None
        return math.log(value)

    def place(self, value: float | None) -> float | None:
        """In dots from the start of the axis."""
        scaled = self._scaled(value)
        if scaled is None:
            return None
        return (scaled - self.low) / self.span * (self.dots - 1)

    def label(self, share: float, years: bool = False) -> str:
        value = self.low + share * self.span
        if years:
            return str(round(value))
        if self.log:
            value = math.exp(value)
        return number(value)


def plot(panel: Panel, width: int, height: int, fine: bool = False) -> list[str]:
    """In this many columns and lines. With `fine`, curves are in braille dots; otherwise all is ASCII."""
    panel = in_round_units(panel)
    layers = _layers_shown(panel)
    x_values = []
    y_values = []
    for layer in layers:
        x_values += layer.x
        y_values += layer.y
    rows = height - _FRAME
    up = _Axis(y_values, panel.log_y, rows * _UP, from_zero=True)
    ticks = {0: up.label(0), rows - 1: up.label(1)}
    margin = max(len(tick) for tick in ticks.values())
    columns = min(width, _WIDEST) - margin - 2
    across = _Axis(x_values, panel.log_x, columns * _ACROSS, from_zero=not panel.x_years)

    canvas = [[" "] * columns for _ in range(rows)]
    legend = []
    for layer in layers:
        mark = _draw(canvas, layer, _dots(layer, across, up), fine)
        if layer.label:
            legend.append(f"{mark} {layer.label}")

    title = panel.y_label
    if len(panel.title or "") > 1:
        title = f"{panel.title}: {title}"
    lines = ["    ".join([_axis_name(title, panel.log_y), *legend])]
    for row in reversed(range(rows)):
        tick = ticks.get(row, "")
        lines.append(f"{tick:>{margin}} |{''.join(canvas[row])}".rstrip())
    indent = " " * margin
    first = across.label(0, panel.x_years)
    last = across.label(1, panel.x_years)
    x_name = _axis_name(panel.x_label, panel.log_x).center(columns - len(first) - len(last))
    lines.append(f"{indent} +{'-' * columns}")
    lines.append(f"{indent}  {first}{x_name}{last}")
    return [printable(line)[:width] for line in lines]


def _axis_name(name: str, log: bool) -> str:
    if log:
        return f"{name}, log scale"
    return name


def _layers_shown(panel: Panel) -> list[Layer]:
    """Of several curves only the strong one, since they could not be told apart. Points go on top."""
    curves = [layer for layer in panel.layers if layer.kind == "line" and layer.emphasis != "faint"]
    curves = [layer for layer in curves if layer.emphasis == "strong"] or curves[:1]
    levels = [layer for layer in panel.layers if layer.kind in _LEVEL_MARKS]
    points = [layer for layer in panel.layers if layer.kind == "points"]
    points.sort(key=lambda layer: layer.emphasis == "strong")
    return [*levels, *curves, *points]


def _dots(layer: Layer, across: _Axis, up: _Axis) -> list[_Dot]:
    xs = [across.place(x) for x in layer.x]
    ys = [up.place(y) for y in layer.y]
    dots = []
    if layer.kind == "hline":
        for y in ys:
            if y is not None:
                dots += [(column, round(y)) for column in range(0, across.dots, 2 * _ACROSS)]
    elif layer.kind == "vline":
        for x in xs:
            if x is not None:
                dots += [(round(x), row) for row in range(0, up.dots, _UP)]
    elif layer.kind == "points":
        for x, y in zip(xs, ys, strict=True):
            if x is not None and y is not None:
                dots.append((round(x), round(y)))
    else:
        for (x1, y1), (x2, y2) in pairwise(zip(xs, ys, strict=True)):
            if x1 is not None and y1 is not None and x2 is not None and y2 is not None:
                dots += _segment(x1, y1, x2, y2)
    return dots


def _segment(x1: float, y1: float, x2: float, y2: float) -> list[_Dot]:
    steps = max(1, math.ceil(math.dist((x1, y1), (x2, y2))))
    dots = []
    for step in range(steps + 1):
        x = x1 + (x2 - x1) * step / steps
        y = y1 + (y2 - y1) * step / steps
        dots.append((round(x), round(y)))
    return dots


def _draw(canvas: list[list[str]], layer: Layer, dots: list[_Dot], fine: bool) -> str:
    """Gives the layer's mark for the legend."""
    mark = _LEVEL_MARKS.get(layer.kind)
    if layer.kind == "points":
        mark = _POINT_MARKS[layer.emphasis]
    for x, y in dots:
        column, dot_x = divmod(x, _ACROSS)
        row, dot_y = divmod(y, _UP)
        if mark:
            canvas[row][column] = mark
        elif fine:
            dots_so_far = max(ord(canvas[row][column]), _NO_BRAILLE_DOTS)
            canvas[row][column] = chr(dots_so_far | _BRAILLE_DOTS[dot_x][dot_y])
        else:
            canvas[row][column] = _ASCII_HEIGHTS[dot_y]
    if mark:
        return mark
    return "\u2824\u2812" if fine else ".-'"
