"""Tables and figures as data. Analyses fill them in, and every output draws them the same way."""

import math
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, JsonValue


class Part(BaseModel):
    """A part of a record. It is immutable, and holds no NaN or infinity."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)


def _plain(value: Any) -> Any:
    """NumPy values as Python's, and a number that is not finite as None."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return value


def _plotted(values: Any) -> Any:
    """Six figures are enough for a drawing, and keep the record small."""
    values = _plain(values)
    if not isinstance(values, list):
        return values
    return [float(f"{value:.6g}") if isinstance(value, float) else value for value in values]


Scalar = Annotated[bool | int | float | str | None, BeforeValidator(_plain)]
Values = Annotated[dict[str, JsonValue], BeforeValidator(_plain)]
Coordinates = Annotated[list[float | None], BeforeValidator(_plotted)]


class Column(Part):
    name: str  # the heading in a CSV file
    label: str  # the heading for a reader
    unit: str | None = None


REJECTED = "MODEL REJECTED"  # opens the caption of whatever comes from a model that the consultation rejected


class Table(Part):
    id: str
    caption: str
    columns: list[Column]
    rows: list[list[Scalar]]
    export_only: bool = False  # too long or too raw for a page: it goes to CSV alone
    leads: bool = False  # it is the result, and comes before its section's paragraphs


class Layer(Part):
    """One thing drawn on a panel. A None in `x` or `y` is a gap.

    points, line, bars: `y` against `x`. band: from `y` up to `y2`. ranges: a point `y` with a bar from
    `low` to `y2`. hline: level lines at `y`. vline: upright lines at `x`. text: `texts` at `x`, `y`.
    region: the box between two `x` and two `y`, named by `texts`; there, a None is the edge of the panel.
    """

    kind: Literal["points", "line", "bars", "band", "ranges", "hline", "vline", "text", "region"]
    label: str | None = None  # shown in the legend
    x: Coordinates = []
    y: Coordinates = []
    y2: Coordinates = []
    low: Coordinates = []
    texts: list[str] = []
    emphasis: Literal["normal", "strong", "faint"] = "normal"
    tone: Literal["good", "warning", "danger", "bad", "unknown", "interval"] | None = None  # of a region


class Panel(Part):
    x_label: str
    y_label: str
    layers: list[Layer]
    title: str | None = None
    x_years: bool = False  # x is a calendar year
    log_x: bool = False
    log_y: bool = False
    categories: list[str] = []  # names for x = 0, 1, 2, ...


class Figure(Part):
    id: str
    caption: str
    panels: list[Panel]
    columns: int = 1
    replaces: list[str] = []  # the ids of figures that show the same curves, which a report then leaves out


class Section(Part):
    """The result of one analysis or study. `values` is for programs, the rest for readers."""

    id: str
    title: str
    paragraphs: list[str] = []
    remarks: list[str] | None = None  # in a report, in place of paragraphs that its first page has already said
    advice: list[str] = []  # on what to add to the stock file. It is for the terminal, and no report has it
    values: Values = {}
    tables: list[Table] = []
    figures: list[Figure] = []
    references: list[str] = []  # the keys, in Record.references, of the works that its text cites
