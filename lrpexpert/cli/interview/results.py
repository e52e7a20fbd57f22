"""A view, laid out for the terminal."""

from lrpexpert.cli.interview.screens import SMALLEST_PLOT, drawn, whole_cautions
from lrpexpert.cli.interview.views import Item, Plot, View
from lrpexpert.report.plots.textplot import plot
from lrpexpert.report.writers.screen_layout import can_draw_finely, grid, height, marked, width, wrap

_FRAME = 3  # the lines of a plot that are not its rows
_DOTS_IN_A_ROW = 4
_FOR_MARKS = 8  # columns


def _item_lines(item: Item) -> list[str]:
    text = f"{item.lead}: {item.text}" if item.lead else item.text
    if item.kind == "met":
        return wrap(f"{text} (met)", "  - ").splitlines()
    if item.kind == "failed":
        return [marked(line, "failed") for line in wrap(f"{text} (NOT met)", "  - ").splitlines()]
    if item.kind == "caution":
        return [marked(line, "caution") for line in wrap(text, "  ! ").splitlines()]
    if item.kind == "option":
        return wrap(text, "  ", "    ").splitlines()
    return wrap(text, "", "    " if item.lead else "").splitlines()


def _words(view: View, items: list[Item], room: int) -> list[str]:
    lines = [marked(line, "strong") for line in wrap(view.title).splitlines()]
    if view.rows:
        lines += grid(view.header, view.rows, view.numeric).splitlines()
    for item in items:
        lines += _item_lines(item)
    lines += wrap(view.caveat).splitlines()
    cautions = [f"{item.lead}: {item.text}" if item.lead else item.text for item in view.cautions]
    return lines + whole_cautions(cautions, room - len(lines) - SMALLEST_PLOT * len(view.plots))


def view_lines(view: View, ending: list[str]) -> list[str]:
    """The words fit the screen as far as they can, and the plots go above them. `ending` comes before the prompt."""
    ending = "\n".join(ending).splitlines()
    room = height() - 1 - len(ending)
    lines = _words(view, view.items, room)
    if len(lines) > room:  # tests that were met before, and still are, can be spared
        lines = _words(view, [item for item in view.items if item.kind != "met" or item.lead], room)
    room = max(room - len(lines), SMALLEST_PLOT)
    pictures = []
    for picture in view.plots:
        pictures += _plot_lines(picture, room // len(view.plots))
    return ["", *pictures, *lines, *ending]


def _plot_lines(picture: Plot, room: int) -> list[str]:
    if not picture.marks:
        return drawn(picture.panel, room)
    layers = [layer for layer in picture.panel.layers if layer.kind in ("points", "line", "hline")]
    heights = []
    for layer in layers:
        heights += [y for y in layer.y if y is not None]
    room = max(room, SMALLEST_PLOT)
    unlabelled = [layer.model_copy(update={"label": None}) for layer in layers]
    lines = plot(picture.panel.model_copy(update={"layers": unlabelled}), width() - _FOR_MARKS, room, can_draw_finely())
    rows = room - _FRAME
    letters: dict[int, str] = {}
    for letter, y in picture.marks.items():
        from_the_bottom = round(y / max(heights) * (rows * _DOTS_IN_A_ROW - 1)) // _DOTS_IN_A_ROW
        letters[rows - from_the_bottom] = letters.get(rows - from_the_bottom, "") + letter
    for row, text in letters.items():
        lines[row] = f"{lines[row]:<{width() - _FOR_MARKS}} {text}"
    return lines
