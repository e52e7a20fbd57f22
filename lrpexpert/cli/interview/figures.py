"""The figure that shows what a question, or a trial, is about."""

import math

from lrpexpert.meeting.side_by_side import Comparison
from lrpexpert.record import Figure, Layer, Limit, Panel, Record, Section

_BY_YEAR = {"b_lim": "stock_size", "f_lim": "fishing"}


def evidence_figure(section: Section) -> Figure:
    """The section's first figure. For a production model it is every index, and all their residuals in one panel."""
    if section.id == "replacement":  # of its six panels, the regression and the two series behind it
        return plainly([section.figures[0].panels[at] for at in (0, 3, 1, 5)], 2)
    panels = []
    for figure in section.figures:
        if figure.id.startswith("production_fit"):
            panels += figure.panels
    if not panels:
        return section.figures[0]
    residuals = [Layer(kind="points", x=panel.layers[0].x, y=panel.layers[0].y) for panel in panels[1::2]]
    zero = Layer(kind="hline", y=[0], emphasis="faint")
    bare = []
    for panel in panels[::2]:
        layers = [layer.model_copy(update={"label": None}) for layer in panel.layers]
        bare.append(panel.model_copy(update={"x_label": "", "y_label": "", "layers": layers}))
    bare.append(Panel(x_label="", x_years=True, y_label="", title="Log residuals", layers=[zero, *residuals]))
    return plainly(bare, math.ceil(len(bare) / 2))


def plainly(panels: list[Panel], columns: int) -> Figure:
    """With no caption, and no letters for titles."""
    untitled = [panel.model_copy(update={"title": None}) if len(panel.title or "") == 1 else panel for panel in panels]
    return Figure(id="evidence", caption="", panels=untitled, columns=columns)


def main_figure(record: Record) -> Figure | None:
    by_id = {figure.id: figure for figure in record.figures}
    return next((by_id[name] for name in (*_BY_YEAR.values(), "year_classes") if name in by_id), None)


def _figure_for(record: Record, subject: str) -> Figure | None:
    """`subject` is an analysis, or one of the record's own figures. Those have the limits drawn on them."""
    if subject in ("stock_recruit", "f_med", "msy"):
        subject = "year_classes"
    if subject == "index_peak":
        subject = "stock_size"
    for figure in record.figures:
        if figure.id == subject:
            return figure
    for section in record.analyses:
        if section.id == subject and section.figures:
            return evidence_figure(section)
    return None


def _movement(before: Limit, after: Limit) -> float:
    if before.value is None or after.value is None or before.unit != after.unit:
        return 0.0 if before.value == after.value else math.inf
    return abs(math.log(after.value / before.value))


def _subjects(comparison: Comparison, analyses_at_issue: list[str]) -> list[str]:
    """What an adoption changes, then the analyses behind the open question, then those behind the limit that moves."""
    before = comparison.before
    after = comparison.after
    subjects = [name for key, name in _BY_YEAR.items() if before.limits[key].adopted != after.limits[key].adopted]
    subjects += analyses_at_issue
    movements = {key: _movement(before.limits[key], after.limits[key]) for key in _BY_YEAR}
    for key in sorted(_BY_YEAR, key=movements.__getitem__, reverse=True):
        for record in (after, before) if movements[key] else ():
            subjects += [step.id for step in reversed(record.reasoning(key)) if step.kind == "analysis"]
    return [*subjects, *_BY_YEAR.values(), "year_classes", *(section.id for section in after.analyses)]


def _points(panel: Panel) -> set[tuple[float | None, float | None]]:
    points: set[tuple[float | None, float | None]] = set()
    for layer in panel.layers:
        if layer.kind == "points":
            points.update(zip(layer.x, layer.y, strict=True))
    return points


def _on_the_same_axes(after: Figure, before: Figure) -> Figure:
    """With the points that have gone. On axes of its own, a line a quarter as steep would look the same."""
    panel = after.panels[0]
    gone = sorted(_points(before.panels[0]) - _points(panel), key=str)
    if not gone:
        return after
    layer = Layer(kind="points", label="Left out", x=[x for x, _ in gone], y=[y for _, y in gone], emphasis="faint")
    return after.model_copy(update={"panels": [panel.model_copy(update={"layers": [*panel.layers, layer]})]})


def trial_figures(comparison: Comparison, analyses_at_issue: list[str]) -> list[Figure | None]:
    """Before and after, of the first subject whose figure the trial changes."""
    for subject in _subjects(comparison, analyses_at_issue):
        before = _figure_for(comparison.before, subject)
        after = _figure_for(comparison.after, subject)
        if before and after and before.panels != after.panels:
            return [before, _on_the_same_axes(after, before) if after.id == "year_classes" else after]
    sides = [main_figure(comparison.before), main_figure(comparison.after)]
    return [None, None] if sides[0] == sides[1] else sides
