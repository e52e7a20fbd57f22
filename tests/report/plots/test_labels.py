"""No name of a zone or label of a point lies on the data, or on another."""

from itertools import combinations

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from lrpexpert.record import Figure, Layer, Panel
from lrpexpert.report.plots.canvas import house_style
from lrpexpert.report.plots.figures import compose


@pytest.mark.parametrize("seed", range(3))
def test_text_keeps_off_a_wandering_line(seed):
    x = np.arange(12.0)
    y = np.random.default_rng(seed).uniform(0, 10, len(x))
    layers = [
        Layer(kind="region", x=[None, None], y=[None, 4], texts=["Collapse"], tone="bad"),
        Layer(kind="region", x=[None, None], y=[4, None], texts=["Safe or Overfishing"], tone="good"),
        Layer(kind="line", x=x, y=y),
        Layer(kind="text", x=x, y=y, texts=[str(1990 + year) for year in range(len(x))]),
    ]
    with house_style():
        sheet = compose(Figure(id="a", caption="", panels=[Panel(x_label="x", y_label="y", layers=layers)]))
        FigureCanvasAgg(sheet).draw()
        (axes,) = sheet.axes
        line = axes.lines[-1].get_path().transformed(axes.transData)
        # A text's box has room above and below its letters.
        boxes = [text.get_window_extent().expanded(0.95, 0.6) for text in axes.texts]
    assert len(boxes) > 6
    assert not any(line.intersects_bbox(box, filled=False) for box in boxes)
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
