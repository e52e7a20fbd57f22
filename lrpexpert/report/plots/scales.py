"""The limits and ticks of a panel's axes."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from lrpexpert.record import Panel
from lrpexpert.report.plots.canvas import lettering, text_width, wrapped
from lrpexpert.report.typesetting import minus

_BEYOND_AN_EDGE = 1.25
_ROUND_STEPS = (1, 2, 5, 10)
_TICK_SIZE = 7  # points
_MOST_Y_TICKS = 6
_TICK_CM = 0.33  # a tick's mark, and the space on both sides of its label
_LINE_CM = 0.28
_SLANT = 35  # degrees


class Ticks(NamedTuple):
    """The room that their labels take, in centimetres."""

    left: float
    below: float
    past_the_left: float  # those of the x axis may run beyond the ends of the frame
    past_the_right: float


def shared_y_values(panel: Panel, panels: list[Panel]) -> list[float]:
    """What its y axis must cover. Panels of one quantity share a scale, unless that flattens one."""
    own = _values(panel, "y")
    if not panel.y_label:
        return own
    shared = []
    sizes = []
    for other in panels:
        if (other.x_label, other.y_label, other.log_y) != (panel.x_label, panel.y_label, panel.log_y):
            continue
        values = _values(other, "y")
        shared += values
        if any(values):
            sizes.append(max(abs(value) for value in values))
    if sizes and max(sizes) <= 5 * min(sizes):
        return shared
    return own


def set_scales(axes: Axes, panel: Panel, y_values: list[float], width: float) -> Ticks:
    """`width` is that of the panel's cell, in centimetres."""
    x_values = _values(panel, "x")
    most_x_ticks = _most_x_ticks(x_values, width)
    if panel.log_x and max(x_values, default=0) > 0:
        axes.set_xscale("log")
        _log_ticks(axes.xaxis, x_values, most_x_ticks)
    else:
        _linear_x(axes, panel, x_values, most_x_ticks)
    if panel.log_y and max(y_values, default=0) > 0:
        axes.set_yscale("log")
        _log_ticks(axes.yaxis, y_values, _MOST_Y_TICKS)
    else:
        _linear_y(axes, y_values)
    axes.autoscale_view()
    axes.set_autoscale_on(False)
    left = _TICK_CM + _widest_tick(axes.yaxis)
    if panel.categories:
        below, past_the_left = _categories(axes, panel.categories, width - left - 0.8)
        return Ticks(left, _TICK_CM + below, past_the_left, 0.0)
    return Ticks(left, _TICK_CM + _LINE_CM, 0.0, _widest_tick(axes.xaxis) / 2)


def _widest_tick(axis: Axis) -> float:
    low, high = axis.get_view_interval()
    label_of = axis.get_major_formatter()
    places = [place for place in axis.get_majorticklocs() if low <= place <= high]
    return max((text_width(label_of(place), _TICK_SIZE) for place in places), default=0.0)


def _values(panel: Panel, direction: Literal["x", "y"]) -> list[float]:
    values = []
    for layer in panel.layers:
        known = _known(layer.x if direction == "x" else [*layer.y, *layer.y2, *layer.low])
        if layer.kind != "region":
            values += known
        elif layer.tone != "interval":
            # A zone needs room beyond its edge, but a wide interval may run off the frame.
            values += [_BEYOND_AN_EDGE * value for value in known]
    return values


def _known(values: Sequence[float | None]) -> list[float]:
    return [value for value in values if value is not None]


def _most_x_ticks(values: list[float], width: float) -> int:
    largest = max((abs(value) for value in values), default=0)
    widest_tick = text_width(_tick(float(f"{largest:.2g}")), _TICK_SIZE)
    room_for = int((width - 2) / (max(widest_tick, 0.6) + 0.25))
    return max(2, min(7, room_for))


def _log_ticks(axis: Axis, values: list[float], most_ticks: int) -> None:
    positive = [value for value in values if value > 0]
    decades = math.log10(max(positive)) - math.log10(min(positive))
    if decades < 0.8:
        axis.set_major_locator(MaxNLocator(most_ticks, steps=_ROUND_STEPS))
    elif 3 * decades <= most_ticks:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    elif 2 * decades <= most_ticks:
        axis.set_major_locator(LogLocator(subs=(1, 3)))
    else:
        axis.set_major_locator(LogLocator(subs=(1,)))
    axis.set_minor_formatter(NullFormatter())
    axis.set_major_formatter(FuncFormatter(lambda value, _: _tick(value)))


def _linear_x(axes: Axes, panel: Panel, values: list[float], most_ticks: int) -> None:
    low = min(values, default=0)
    high = max(values, default=0)
    whole = _whole_numbers_across(panel)
    years = whole and 1800 <= low <= high <= 2500
    # Bars have a width, for which matplotlib's own limits leave room.
    has_bars = any(layer.kind == "bars" for layer in panel.layers)
    if (years and high - low < 2) or low == high == 0:
        axes.set_xlim(low - 1, high + 1)
    elif 0 <= low < high / 2 and not has_bars:
        axes.set_xlim(0, high * 1.05)
    whole_ticks = years or (whole and high - low >= 2)
    axes.xaxis.set_major_locator(MaxNLocator(most_ticks, steps=_ROUND_STEPS, integer=whole_ticks))
    if years:
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:.0f}"))
    else:
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: _tick(value, high - low)))


def _whole_numbers_across(panel: Panel) -> bool:
    values = []
    for layer in panel.layers:
        if layer.kind not in ("vline", "region"):
            values += _known(layer.x)
    return all(value == round(value) for value in values)


def _linear_y(axes: Axes, values: list[float]) -> None:
    low = min(values, default=0)
    high = max(values, default=0)
    if low == high == 0:
        axes.set_ylim(-1, 1)
    elif low >= 0:
        axes.set_ylim(0, high * 1.05)  # amounts are judged against zero
    elif low < high:
        margin = (high - low) / 20
        axes.set_ylim(low - margin, high + margin)
    axes.yaxis.set_major_locator(MaxNLocator(_MOST_Y_TICKS, steps=_ROUND_STEPS))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: _tick(value, high - low)))


def _tick(value: float, span: float = 0.0) -> str:
    if abs(value) <= span * 1e-9:
        return "0"
    if 1e-5 <= abs(value) < 1e10:
        return minus(f"{value:,.10f}".rstrip("0").rstrip("."))
    return minus(f"{value:.3g}")


def _categories(axes: Axes, names: list[str], width: float) -> tuple[float, float]:
    """Gives how far the names reach below the frame, and beyond its left end."""
    room = width / len(names)
    slanted = any(text_width(word, _TICK_SIZE) >= room for word in " ".join(names).split())
    if slanted:
        names = [wrapped(name, 4.0, _TICK_SIZE, 1) for name in names]
    else:
        names = [wrapped(name, room * 0.95, _TICK_SIZE) for name in names]
    labels = [lettering(name) for name in names]
    axes.set_xticks(range(len(names)))
    axes.set_xticklabels([label["text"] for label in labels])
    for tick, label in zip(axes.get_xticklabels(), labels, strict=True):
        tick.set(**label)
        if slanted:
            tick.set(rotation=_SLANT, ha="right", rotation_mode="anchor")
    axes.set_xlim(-0.6, len(names) - 0.4)
    if not slanted:
        return _LINE_CM * max(len(name.splitlines()) for name in names), 0.0
    lengths = [text_width(name, _TICK_SIZE) for name in names]
    slant = math.radians(_SLANT)
    past_the_left = max(length * math.cos(slant) - room * place for place, length in enumerate(lengths))
    return _LINE_CM + max(lengths) * math.sin(slant), past_the_left
