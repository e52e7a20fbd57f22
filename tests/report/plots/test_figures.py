"""The figures are checked by their geometry, not against stored pictures."""

import io
from itertools import combinations

import matplotlib
import numpy as np
import pytest
from PIL import Image

from lrpexpert.record import Figure, Layer, Panel
from lrpexpert.report.plots import chart_path, figures
from lrpexpert.report.plots.canvas import blank, house_style, image, lettering
from tests.report.samples import MARKUP, sample

YEARS = [2001, 2002, 2003, 2004]
VALUES = [1.5e6, 2.5e6, None, 0.0]


def panel(*layers, **options):
    return Panel(**{"x_label": "Year", "y_label": "SSB (t)", "layers": list(layers)} | options)


def laid_out(*panels, columns=1):
    with house_style():
        sheet = figures.compose(Figure(id="x", caption="", panels=list(panels), columns=columns))
        sheet.draw_without_rendering()
    return sheet


def lines(count, prefix="Curve"):
    return [Layer(kind="line", x=YEARS, y=VALUES, label=f"{prefix} {place}") for place in range(count)]


def test_a_single_panel_has_the_size_of_a_nafo_figure_whatever_the_users_own_settings():
    with matplotlib.rc_context({"text.usetex": True, "savefig.bbox": "tight"}):
        image = Image.open(io.BytesIO(figures.draw(sample().analyses[0].figures[0]).png))
    assert image.size == pytest.approx((11.5 / 2.54 * 300, 6.4 / 2.54 * 300), abs=1)
    assert image.info["dpi"] == pytest.approx((300, 300), abs=0.01)


def test_years_are_whole_and_amounts_are_written_out_from_zero():
    (axes,) = laid_out(panel(*lines(1))).axes
    assert {"2001", "2002", "2003", "2004"} <= (shown := {tick.get_text() for tick in axes.get_xticklabels()})
    assert all(text.isdigit() for text in shown)
    assert {"0", "2,000,000"} <= {tick.get_text() for tick in axes.get_yticklabels()}
    assert axes.get_ylim()[0] == 0


def test_panels_of_one_quantity_share_a_scale_unless_it_would_flatten_one():
    def tops(*peaks):
        sheet = laid_out(*(panel(Layer(kind="line", x=[1, 2], y=[0, peak])) for peak in peaks))
        return [axes.get_ylim()[1] for axes in sheet.axes]

    assert tops(100, 40, 0) == pytest.approx([105, 105, 105])
    assert tops(100, 1) == pytest.approx([105, 1.05])


def test_layers_differ_without_colour():
    dots = [Layer(kind="points", x=YEARS, y=VALUES, label=f"Survey {place}") for place in range(4)]
    handles = laid_out(panel(*lines(6), *dots)).legends[0].legend_handles
    assert len({str(handle._unscaled_dash_pattern) for handle in handles[:6]}) == 6
    assert len({handle.get_marker() for handle in handles[6:]}) == 4


def test_legends_of_six_panels_cover_no_data_and_stay_on_the_sheet():
    sheet = laid_out(*(panel(*lines(4, f"_Survey {place}, curve")) for place in range(6)), columns=2)
    legends = [axes.get_legend() for axes in sheet.axes]
    assert legends[0].get_texts()[0].get_text() == "_Survey 0, curve 0"
    boxes = [artist.get_window_extent() for artist in (*legends, *sheet.axes)]
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))
    assert all(sheet.bbox.contains(*box.min) and sheet.bbox.contains(*box.max) for box in boxes)
    assert min(axes.bbox.height for axes in sheet.axes) / 300 * 2.54 > 3


def test_the_names_of_close_lines_do_not_collide():
    marks = [
        Layer(kind="vline", x=[0.2 + place / 500], label=name) for place, name in enumerate(["F0.1", "Fmed", "F35%"])
    ]
    (axes,) = laid_out(panel(Layer(kind="line", x=[0, 1.5], y=[0, 1]), *marks)).axes
    boxes = [text.get_window_extent() for text in axes.texts]
    assert len(boxes) == 3
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))


def test_only_our_symbols_are_mathtext():
    assert lettering("F35% (per year)") == {"text": r"F$_{35\%}$ (per year)", "parse_math": True}
    assert lettering("B_lim in $x^$") == {"text": "B_lim in $x^$", "parse_math": False}


@pytest.mark.parametrize("logged", [False, True])
@pytest.mark.parametrize("values", [VALUES, [], [None] * 4, [-1.0, 0.0], [3.0]])
def test_every_kind_of_layer_takes_gaps_and_awkward_text(values, logged):
    kinds = ["points", "line", "bars", "band", "ranges", "hline", "vline", "text"]
    words = f"{MARKUP} 鱈"
    vectors = {"x": [0, 1, 2, 3], "y": values, "y2": values, "low": values, "texts": [words] * 4}
    layers = [Layer(kind=kind, label="$a^$", **vectors) for kind in kinds]
    (axes,) = laid_out(
        panel(*layers, title=words, y_label=words, log_y=logged, categories=["$^$", "Fmsy", "c", "d"])
    ).axes
    assert axes.get_xticklabels()[0].get_text() == "$^$"
    assert axes.bbox.height > 0.2 * axes.figure.bbox.height


def test_the_flow_chart_marks_the_path():
    record = sample()
    states = [[box.state for box in chart_path.boxes(record, row)] for row in record.chart]
    assert states == [["failed", "unused", "unused"], ["taken"], ["met", "taken"], ["unused", "unused"]]


def test_the_flow_chart_marks_a_failed_rule_that_the_trace_leaves_out():
    record = sample(trace=[step for step in sample().to_dict()["trace"] if step["id"] != "from_spr"])
    assert [box.state for box in chart_path.boxes(record, record.chart[0])] == ["failed", "unused", "unused"]


@pytest.mark.parametrize(
    ("outcome", "answer", "expected"),
    [("waiting", {"value": None, "origin": None}, ["open", "unused"]), ("no_result", {}, ["met", "failed"])],
)
def test_the_flow_chart_shows_an_open_question_and_a_method_with_no_result(outcome, answer, expected):
    trace = sample().to_dict()["trace"]
    trace[3] |= answer
    trace[4] |= {"outcome": outcome}
    record = sample(trace=trace)
    assert [box.state for box in chart_path.boxes(record, record.chart[2])] == expected


def ink(text):
    """The first and last row and column that a label blackens, in pixels."""
    with house_style():
        sheet = blank(6, 2)
        sheet.text(0.1, 0.5, "").set(**lettering(text))
        rows, columns = np.nonzero(np.asarray(Image.open(io.BytesIO(image(sheet).png)).convert("L")) < 128)
    return rows.min(), rows.max(), columns.min(), columns.max()


def test_a_subscript_is_drawn_below_the_line_and_a_power_above_it():
    assert ink("B_lim")[1] > ink("B lim")[1] + 2
    assert ink("km2")[0] < ink("km 2")[0] - 2


@pytest.mark.parametrize("name", ["ปลา", "मछली", "マダラ", "a\tb", "$x_{$", "\\frac", "50% #1 {a} ^_ &~"])
def test_any_name_can_stand_beside_a_subscript_without_complaint(name, caplog):
    assert ink(f"{name} over B_lim")
    assert not caplog.records


def test_bars_rise_or_fall_from_zero_by_their_values():
    (axes,) = laid_out(panel(Layer(kind="bars", x=YEARS, y=[2.0, -1.0, None, 0.5]))).axes
    outlines = [path.get_extents() for path in axes.collections[0].get_paths()]
    assert [(round(it.x0 + it.width / 2), it.y0, it.y1) for it in outlines] == [
        (2001, 0, 2),
        (2002, -1, 0),
        (2004, 0, 0.5),
    ]
    assert axes.get_xlim()[0] < 2000.6 and axes.get_xlim()[1] > 2004.4
