"""Any figure of a record as a PNG. Legends and the names of lines stand outside the axes, so they hide no data."""

import math
from collections.abc import Sequence
from string import ascii_lowercase
from typing import Any

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure as Sheet
from matplotlib.legend import Legend
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter
from matplotlib.transforms import offset_copy

from lrpexpert.record import Figure, Panel
from lrpexpert.report.document import Image, minus
from lrpexpert.report.plots.annotations import annotate
from lrpexpert.report.plots.canvas import (
    CM_PER_INCH,
    DPI,
    POINTS_PER_CM,
    blank,
    house_style,
    image,
    lettering,
    text_width,
    wrapped,
)
from lrpexpert.report.plots.drawing_limits import columns_of
from lrpexpert.report.plots.layers import Drawn, draw_layers, levels, tagged
from lrpexpert.report.plots.round_units import in_round_units

SINGLE = (11.5, 6.4)  # centimetres: the size of a figure in a NAFO document
_PAGE_WIDTH, _ROW_HEIGHT = 16.5, 5.2
_FEW_CATEGORIES = 6
_BEYOND_AN_EDGE = 1.25
_SMALL = 6.8  # points, for legends and the names of lines
_LINE_CM = 0.36  # the height of a line of such text
_KEY_CM = 1.0  # a legend's sample, with the space around it


def draw(
    figure: Figure,
    size: tuple[float, float] | None = None,
    dpi: float = DPI,
    lettered: bool = True,
    shown: range | None = None,
) -> Image:
    """`size` is in centimetres; without it, the figure has the size that a page wants. `shown` picks some panels."""
    with house_style():
        return image(compose(figure, shown, size, lettered), dpi)


def compose(
    figure: Figure, shown: range | None = None, size: tuple[float, float] | None = None, lettered: bool = True
) -> Sheet:
    panels, columns = [in_round_units(panel) for panel in figure.panels], columns_of(figure)
    shown = shown or range(len(panels))
    rows = math.ceil(len(shown) / columns)
    crowded = any(len(panel.categories) > _FEW_CATEGORIES for panel in panels)
    width = _PAGE_WIDTH if columns > 1 or crowded else SINGLE[0]
    height = SINGLE[1] if len(panels) == 1 else _ROW_HEIGHT * rows
    if crowded:
        height += 2.0 * rows  # for slanted names
    width, height = size or (width, height)
    sheet = blank(width, height)
    sheet.set_layout_engine("constrained", hspace=0.05, wspace=0.05)
    keys = []
    for cell, place in enumerate(shown, 1):
        axes, panel = sheet.add_subplot(rows, columns, cell), panels[place]
        has_its_own = len(panel.title or "") == 1  # a caption may go by letters of its own
        letter = f"({ascii_lowercase[place % 26]}) " if lettered and len(panels) > 1 and not has_its_own else ""
        keys.append(_panel(axes, panel, _heights(panel, panels), letter, width / columns, height / rows))
    lines = _legends(sheet, keys, width, columns)
    if len(panels) > 1:
        sheet.set_figheight((height + lines * _LINE_CM) / CM_PER_INCH)
    return sheet


def _heights(panel: Panel, panels: list[Panel]) -> list[float]:
    """What a panel's y axis must cover. Panels of the same quantity share a scale, unless that would flatten one."""
    look = panel.x_label, panel.y_label, panel.log_y
    if not panel.y_label:
        return _values(panel, "y")
    peers = [_values(other, "y") for other in panels if (other.x_label, other.y_label, other.log_y) == look]
    sizes = [max(map(abs, values)) for values in peers if any(values)]
    if sizes and max(sizes) <= 5 * min(sizes):
        return [value for values in peers for value in values]
    return _values(panel, "y")


def _panel(axes: Axes, panel: Panel, heights: list[float], letter: str, width: float, height: float) -> list[Drawn]:
    """Draw one panel in a cell of this size, and return what its legend must name."""
    drawn = draw_layers(axes, panel)
    widest = text_width(_tick(float(f"{max(map(abs, _values(panel, 'x')), default=0):.2g}")), 7)
    _scale(axes, "x", panel, _values(panel, "x"), max(2, min(7, int((width - 2) / (max(widest, 0.6) + 0.25)))))
    _scale(axes, "y", panel, heights, 6)
    if panel.categories:
        _categories(axes, panel.categories, width - 1.8)
    axes.xaxis.label.set(**lettering(wrapped(panel.x_label, width - 1.8, 7.5, 2)))
    axes.yaxis.label.set(**lettering(wrapped(panel.y_label, height - 1.5, 7.5)))
    tiers = _tag_uprights(axes, panel, width - 2.2)
    _tag_levels(axes, panel, height - 2.0)
    title = letter + (panel.title or "")
    if title:
        heading = axes.set_title("", loc="left", y=1, pad=4 + tiers * _LINE_CM * POINTS_PER_CM)
        heading.set(**lettering(wrapped(title, width - 1.8, 8, 2)))
    named = (item for item in drawn if item.layer.label and item.handle is not None and not tagged(item.layer))
    regions = annotate(axes, panel, width - 2.4, height - 1.6 - (0.5 if title else 0))
    return list({(item.layer.label, item.layer.kind): item for item in (*named, *regions)}.values())


def _values(panel: Panel, direction: str) -> list[float]:
    names = ("x",) if direction == "x" else ("y", "y2", "low")
    values = []
    for layer in panel.layers:
        known = [value for name in names for value in getattr(layer, name) if value is not None]
        if layer.kind != "region":
            values += known
        elif layer.tone != "interval":  # a zone needs room beyond its edge, but a wide interval may run off the frame
            values += [_BEYOND_AN_EDGE * value for value in known]
    return values


def _scale(axes: Axes, direction: str, panel: Panel, values: list[float], most_ticks: int) -> None:
    axis: Axis = getattr(axes, f"{direction}axis")
    low, high = min(values, default=0), max(values, default=0)
    if getattr(panel, f"log_{direction}") and high > 0:
        axes.set(**{f"{direction}scale": "log"})
        decades = math.log10(high) - math.log10(min(value for value in values if value > 0))
        if decades < 0.8:
            axis.set_major_locator(MaxNLocator(most_ticks, steps=[1, 2, 5, 10]))
        else:
            fitting = (subs for subs in ((1, 2, 5), (1, 3)) if len(subs) * decades <= most_ticks)
            axis.set_major_locator(LogLocator(subs=next(fitting, (1,))))
        axis.set_minor_formatter(NullFormatter())
        axis.set_major_formatter(FuncFormatter(lambda value, _: _tick(value)))
        return
    whole = all(
        value == round(value)
        for layer in panel.layers
        if layer.kind not in ("vline", "region")
        for value in _known(layer.x)
    )
    years = direction == "x" and whole and 1800 <= low <= high <= 2500
    if (years and high - low < 2) or low == high == 0:
        axes.set(**{f"{direction}lim": (low - 1, high + 1)})
    elif low >= 0 and (direction == "y" or (low < high / 2 and not _has_bars(panel))):
        axes.set(**{f"{direction}lim": (0, high * 1.05)})  # amounts are judged against zero
    elif direction == "y" and low < high:
        axes.set_ylim(low - (high - low) / 20, high + (high - low) / 20)
    counted = direction == "x" and whole and high - low >= 2
    axis.set_major_locator(MaxNLocator(most_ticks, steps=[1, 2, 5, 10], integer=years or counted))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:.0f}" if years else _tick(value, high - low)))


def _known(values: Sequence[float | None]) -> list[float]:
    return [value for value in values if value is not None]


def _has_bars(panel: Panel) -> bool:
    """Bars have a width, for which matplotlib's own limits leave room."""
    return any(layer.kind == "bars" for layer in panel.layers)


def _tick(value: float, span: float = 0.0) -> str:
    if abs(value) <= span * 1e-9:
        return "0"
    text = f"{value:,.10f}".rstrip("0").rstrip(".") if 1e-5 <= abs(value) < 1e10 else f"{value:.3g}"
    return minus(text)


def _categories(axes: Axes, names: list[str], width: float) -> None:
    room = width / len(names)
    upright = all(text_width(word, 7) < room for name in names for word in name.split())
    axes.set_xticks(range(len(names)))
    labels = [lettering(wrapped(name, room * 0.95, 7) if upright else wrapped(name, 4.0, 7, 1)) for name in names]
    axes.set_xticklabels([label["text"] for label in labels])
    for tick, label in zip(axes.get_xticklabels(), labels, strict=True):
        tick.set(**label, **({} if upright else {"rotation": 35, "ha": "right", "rotation_mode": "anchor"}))
    axes.set_xlim(-0.6, len(names) - 0.4)


def _tags(axes: Axes, panel: Panel, kind: str) -> list[tuple[float, str]]:
    """The names of the lines of one kind, each with its place as a fraction of the axis, in order."""
    axes.autoscale_view()
    to_fraction = (axes.transScale + axes.transLimits).transform
    return sorted(
        (float(to_fraction((place, place))[int(kind == "hline")]), layer.label or "")
        for layer in panel.layers
        if layer.kind == kind and tagged(layer)
        for place in levels(panel, layer)
    )


def _spread(places: list[float], sizes: list[float]) -> list[float]:
    """Move ordered labels of these sizes apart, each crowd of them staying centred on its lines."""
    moved = list(places)
    for _ in range(100):
        for at in range(1, len(moved)):
            overlap = (sizes[at - 1] + sizes[at]) / 2 - (moved[at] - moved[at - 1])
            if overlap > 0:
                moved[at - 1] -= overlap / 2
                moved[at] += overlap / 2
        if moved:
            moved[0], moved[-1] = max(moved[0], 0.0), min(moved[-1], 1.0)
    return moved


def _tag(axes: Axes, name: str, line: tuple[float, float], label: tuple[float, float], **alignment: Any) -> None:
    axes.text(*label, "", transform=axes.transAxes, size=_SMALL, **alignment).set(**lettering(name))
    ends = list(zip(line, label, strict=True))
    axes.plot(
        *ends, transform=axes.transAxes, color="#555555", linewidth=0.4, clip_on=False, scalex=False, scaley=False
    )


def _tag_uprights(axes: Axes, panel: Panel, width: float) -> float:
    """Name the upright lines above the frame, and return how many lines of text that takes."""
    tags = _tags(axes, panel, "vline")
    sizes = [(text_width(name, _SMALL) + 0.15) / width for _, name in tags]
    for (place, name), moved in zip(tags, _spread([place for place, _ in tags], sizes), strict=True):
        _tag(axes, name, (place, 1), (moved, 1.05), ha="center", va="bottom")
    return 1.3 if tags else 0


def _tag_levels(axes: Axes, panel: Panel, height: float) -> None:
    tags = _tags(axes, panel, "hline")
    spread = _spread([place for place, _ in tags], [_LINE_CM / height] * len(tags))
    for (place, name), moved in zip(tags, spread, strict=True):
        _tag(axes, f" {name}", (1, place), (1.02, moved), ha="left", va="center")


def _legends(sheet: Sheet, keys: list[list[Drawn]], width: float, columns: int) -> int:
    """One legend under the figure where the panels agree, else one under each. Returns the lines of text added."""
    looks = [[(item.layer.label, item.layer.kind, item.layer.emphasis, item.turn) for item in key] for key in keys]
    fullest = max(looks, key=len)
    if all(look in (fullest, []) for look in looks):
        return _legend(sheet, keys[looks.index(fullest)], width - 0.4, loc="outside lower center")
    lines = []
    for axes, key in zip(sheet.axes, keys, strict=True):
        drop = 16 + 9.5 * len(axes.get_xlabel().splitlines())
        under = offset_copy(axes.transAxes, sheet, y=-drop, units="points")
        place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": under}
        lines.append(_legend(axes, key, width / columns - 1.6, **place))
    return sum(max(lines[first : first + columns]) for first in range(0, len(lines), columns))


def _legend(owner: Axes | Sheet, key: list[Drawn], width: float, **place: Any) -> int:
    if not key:
        return 0
    labels = [wrapped(item.layer.label or "", width - _KEY_CM, _SMALL, 2) for item in key]
    widths = [max(text_width(line, _SMALL) for line in label.split("\n")) + _KEY_CM for label in labels]
    columns = next((count for count in range(len(key), 1, -1) if _legend_width(widths, count) <= width), 1)
    rows = math.ceil(len(key) / columns)
    legend: Legend = owner.legend(
        [item.handle for item in key],
        ["label"] * len(key),  # matplotlib would drop a real one that begins with an underscore
        ncols=math.ceil(len(key) / rows),
        fontsize=_SMALL,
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
    return rows + sum(label.count("\n") for label in labels)


def _legend_width(widths: list[float], columns: int) -> float:
    """Matplotlib fills a legend column by column, the longer columns first."""
    rows, longer = divmod(len(widths), columns)
    starts = [column * rows + min(column, longer) for column in range(columns + 1)]
    return sum(max(widths[starts[column] : starts[column + 1]]) for column in range(columns))
