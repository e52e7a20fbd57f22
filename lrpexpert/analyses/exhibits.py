"""Short ways to build the tables and figures of a section."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from lrpexpert.record import Column, Figure, Layer, Panel, Section, Table
from lrpexpert.record.exhibits import REJECTED

Emphasis = Literal["normal", "strong", "faint"]


@dataclass(frozen=True)
class SectionPart:
    """Text, tables and figures that go into a section beside others."""

    paragraphs: list[str]
    values: dict[str, Any] = field(default_factory=dict)
    tables: list[Table] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    references: list[str] = field(default_factory=list)
    advice: list[str] = field(default_factory=list)


def table(table_id: str, caption: str, columns: Sequence[Sequence[Any]], rows: Iterable[Any], **options: bool) -> Table:
    """Each column is (name, label) or (name, label, unit)."""
    heads = [_column(*column) for column in columns]
    return Table(id=table_id, caption=caption, columns=heads, rows=[list(row) for row in rows], **options)


def _column(name: str, label: str, unit: str | None = None) -> Column:
    return Column(name=name, label=label, unit=unit)


def marked(section: Section, objection: str | None, remark: str = "") -> Section:
    """Put any objection to the model, and any remark, in every caption, since a table or figure may be pasted alone."""
    opening = f"{REJECTED}. {objection} " if objection else ""

    def new_caption(exhibit: Table | Figure) -> dict[str, str]:
        return {"caption": f"{opening}{exhibit.caption} {remark}".strip()}

    tables = [shown.model_copy(update=new_caption(shown)) for shown in section.tables]
    figures = [figure.model_copy(update=new_caption(figure)) for figure in section.figures]
    if objection:
        figures = [_titled_as_rejected(figure) for figure in figures]
    return section.model_copy(update={"tables": tables, "figures": figures})


def _titled_as_rejected(figure: Figure) -> Figure:
    if not figure.panels:
        return figure
    first, *rest = figure.panels
    title = f"{first.title} (model rejected)" if first.title else "Model rejected"
    first = first.model_copy(update={"title": title})
    return figure.model_copy(update={"panels": [first, *rest]})


def value_table(table_id: str, caption: str, rows: Iterable[tuple[str, Any, str | None]]) -> Table:
    """Rows of name, value and unit."""
    return table(table_id, caption, [("quantity", "Quantity"), ("value", "Value"), ("unit", "Unit")], rows)


def points(x: Any, y: Any, label: str | None = None, emphasis: Emphasis = "normal") -> Layer:
    return Layer(kind="points", x=x, y=y, label=label, emphasis=emphasis)


def line(x: Any, y: Any, label: str | None = None, emphasis: Emphasis = "normal") -> Layer:
    return Layer(kind="line", x=x, y=y, label=label, emphasis=emphasis)


def band(x: Any, lower: Any, upper: Any, label: str | None = None) -> Layer:
    return Layer(kind="band", x=x, y=lower, y2=upper, label=label)


def bars(x: Any, y: Any, label: str | None = None) -> Layer:
    return Layer(kind="bars", x=x, y=y, label=label)


def level(y: float | None, label: str | None = None, emphasis: Emphasis = "normal") -> list[Layer]:
    """A level line, as a list that is empty where there is no value."""
    if y is None:
        return []
    return [Layer(kind="hline", y=[y], label=label, emphasis=emphasis)]


def upright(x: float | None, label: str | None = None, emphasis: Emphasis = "normal") -> list[Layer]:
    """An upright line, as a list that is empty where there is no value."""
    if x is None:
        return []
    return [Layer(kind="vline", x=[x], label=label, emphasis=emphasis)]


def year_panel(y_label: str, layers: list[Layer], **options: Any) -> Panel:
    """A panel with years along the bottom."""
    return Panel(x_label="Year", x_years=True, y_label=y_label, layers=layers, **options)


def yearly(values: Any, label: str | None = None) -> list[Layer]:
    """A mapping of year to value as points, joined by a line that breaks at each missing year."""
    years = range(min(values), max(values) + 1)
    joined = line(years, [values.get(year) for year in years], emphasis="faint")
    return [joined, points(list(values), list(values.values()), label)]
