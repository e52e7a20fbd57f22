"""A view, laid out so that its plot and what matters most are on the terminal together."""

from itertools import zip_longest

from lrpexpert.cli.interview.views import Item, Plot, View
from lrpexpert.common.text import counted
from lrpexpert.report.plots.textplot import plot
from lrpexpert.report.writers.screen_layout import can_draw_finely, grid, height, marked, width, wrap

_SMALLEST_PLOT = 7  # lines
_CLEAR_PLOT = 9
_TALLEST_PLOT = 28
_FRAME = 3  # the lines of a plot that are not its rows
_DOTS_IN_A_ROW = 4


def view_lines(view: View, ending: list[str]) -> list[str]:
    """`ending` comes before the prompt. Asides that do not fit go above the plot, where one can scroll to them."""
    ending = "\n".join(ending).splitlines()
    room = height() - 1 - len(ending)  # the prompt takes a line
    room_for_words = room - _CLEAR_PLOT if view.plots else room
    on_screen = list(view.items)
    asides = [item for item in view.items if item.is_an_aside]
    while asides and len(_words(view, on_screen, 0)) > room_for_words:
        on_screen.remove(asides.pop())
    above = []
    for item in view.items:
        if item not in on_screen:
            above += item_lines(item)
    words = _words(view, on_screen, room_for_words)
    plot_height = min(max(room - len(words), _SMALLEST_PLOT), _TALLEST_PLOT)
    return [*above, *_side_by_side(view.plots, plot_height), *words, *ending]


def _words(view: View, items: list[Item], room: int) -> list[str]:
    lines = wrap(view.preface).splitlines()
    lines += [marked(line, "strong") for line in wrap(view.title).splitlines()]
    if view.rows:
        lines += grid(view.header, view.rows, view.numeric).splitlines()
    for item in items:
        lines += item_lines(item)
    unseen_tests = [item for item in view.items if item.kind == "met" and item not in items]
    if unseen_tests and any(item.kind in ("met", "failed") for item in items):
        lines.append(f"  - Also met, as listed further up: {counted(len(unseen_tests), 'test')}.")
    lines += wrap(view.caveat).splitlines()
    return lines + whole_cautions([item.in_full() for item in view.cautions], room - len(lines))


def item_lines(item: Item) -> list[str]:
    text = item.in_full()
    if item.kind == "met":
        return wrap(f"{text} (met)", "  - ").splitlines()
    if item.kind == "failed":
        return [marked(line, "failed") for line in wrap(f"{text} (NOT met)", "  - ").splitlines()]
    if item.kind == "caution":
        return [marked(line, "caution") for line in wrap(text, "  ! ").splitlines()]
    if item.kind == "option":
        return wrap(text, "  ", "    ").splitlines()
    return wrap(text, "", "    " if item.lead else "").splitlines()


def whole_cautions(texts: list[str], room: int) -> list[str]:
    """As many as fit in so many lines, and always the first. None is cut short."""
    blocks = [wrap(text, "  ! ").splitlines() for text in texts]
    if sum(map(len, blocks)) > room:
        room -= 1  # for the count of the rest
    lines: list[str] = []
    for place, block in enumerate(blocks):
        if lines and len(lines) + len(block) > room:
            lines.append(f"  ! Type why to read {counted(len(blocks) - place, 'more caution')}.")
            break
        lines += block
    return [marked(line, "caution") for line in lines]


def _side_by_side(plots: list[Plot], lines_high: int) -> list[str]:
    """In twos, of which the first is nearest to the words."""
    if len(plots) == 1:
        return _plot_lines(plots[0], width(), lines_high)
    if not plots:
        return []
    half = width() // 2
    left = _plot_lines(plots[0], half, lines_high)
    right = _plot_lines(plots[1], half, lines_high)
    pair = [f"{one:<{half}} {other}".rstrip() for one, other in zip_longest(left, right, fillvalue="")]
    return _side_by_side(plots[2:], lines_high) + pair


def _plot_lines(picture: Plot, columns: int, lines_high: int) -> list[str]:
    if not picture.marks:
        return plot(picture.panel, columns, lines_high, can_draw_finely())
    layers = [layer for layer in picture.panel.layers if layer.kind in ("points", "line", "hline")]
    heights = []
    for layer in layers:
        heights += [y for y in layer.y if y is not None]
    rows = lines_high - _FRAME
    letters: dict[int, str] = {}
    for letter, y in picture.marks.items():
        from_the_bottom = round(y / max(heights) * (rows * _DOTS_IN_A_ROW - 1)) // _DOTS_IN_A_ROW
        letters[rows - from_the_bottom] = letters.get(rows - from_the_bottom, "") + letter
    columns -= 1 + max(map(len, letters.values()))
    unlabelled = [layer.model_copy(update={"label": None}) for layer in layers]
    lines = plot(picture.panel.model_copy(update={"layers": unlabelled}), columns, lines_high, can_draw_finely())
    for row, text in letters.items():
        lines[row] = f"{lines[row]:<{columns}} {text}"
    return lines
