"""The images of a report, each asked for early so that a second process can draw it meanwhile."""

from collections.abc import Callable
from typing import Any

from lrpexpert.common.second_process import Task
from lrpexpert.record import Figure, Record
from lrpexpert.report.document import Image
from lrpexpert.report.plots.chart_path import ChartPart, branches
from lrpexpert.report.plots.drawing_limits import columns_of
from lrpexpert.report.typesetting import leaving_alone, names_left_alone


def whole(figure: Figure, size: tuple[float, float] | None = None) -> Task[Image]:
    return _task(_figure, figure, size, None)


def by_rows(figure: Figure) -> list[Task[Image]]:
    """One image for each row of panels, so that a tall figure can run on over a page."""
    panels = range(len(figure.panels))
    columns = columns_of(figure)
    rows = [panels[first : first + columns] for first in panels[::columns]]
    return [_task(_figure, figure, None, row) for row in rows]


def flow_chart(record: Record) -> list[Task[Image]]:
    return [_task(_chart, part) for part in branches(record)]


def _task(draw: Callable[..., Image], *arguments: Any) -> Task[Image]:
    return Task(_drawn, names_left_alone(), draw, *arguments)


def _drawn(names: tuple[str, ...], draw: Callable[..., Image], *arguments: Any) -> Image:
    with leaving_alone(names):
        return draw(*arguments)


def _figure(figure: Figure, size: tuple[float, float] | None, shown: range | None) -> Image:
    from lrpexpert.report.plots.figures import draw  # matplotlib, which takes a second

    return draw(figure, size, shown=shown)


def _chart(part: ChartPart) -> Image:
    from lrpexpert.report.plots.flowchart import draw_part

    return draw_part(part)
