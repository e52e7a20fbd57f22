"""A stock as read: plain data that a record can carry and a replay can use without the files."""

from typing import Literal, Self

from pydantic import BaseModel, ConfigDict, Field

from lrpexpert.common.errors import InputError
from lrpexpert.stock.scenarios import Scenarios


class _Data(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


class Series(_Data):
    """Values by year, in ascending order. A missing year is absent; a zero is data."""

    years: tuple[int, ...]
    values: tuple[float, ...]
    unit: str
    cv: float | None = None  # of the latest value, for the probability of being past a limit
    dropped_years: tuple[int, ...] = ()  # years with a value that `years:` left out

    def by_year(self) -> dict[int, float]:
        return dict(zip(self.years, self.values, strict=True))

    def until(self, last: int) -> Self:
        kept = sum(year <= last for year in self.years)
        return self.model_copy(update={"years": self.years[:kept], "values": self.values[:kept]})


class Recruits(Series):
    by: Literal["year_class", "calendar_year"]
    age: int | None = None


class Index(Series):
    name: str
    timing: Literal["start", "average", "end"] = "average"
    weight: float = 1.0


class AtAge(_Data):
    """Vectors over consecutive ages. Selectivity is as read; the estimators rescale it over `fbar_ages`."""

    ages: tuple[int, ...]
    natural_mortality: tuple[float, ...]
    selectivity: tuple[float, ...]
    maturity: tuple[float, ...]
    stock_weight: tuple[float, ...]
    catch_weight: tuple[float, ...]
    weight_unit: str
    fbar_ages: tuple[int, int]
    plus_group: bool
    f_before_spawning: float = 0.0
    m_before_spawning: float = 0.0
    # The start of a projection: numbers at age on 1 January of `numbers_year`.
    numbers: tuple[float, ...] | None = None
    numbers_cv: tuple[float, ...] | None = None
    numbers_unit: str | None = None
    numbers_year: int | None = None


class SurveySets(_Data):
    """One entry a set, sorted by year, stratum and catch."""

    years: tuple[int, ...]
    strata: tuple[str, ...]
    stratum_areas: tuple[float, ...]
    catches: tuple[float, ...]
    area_unit: str


class Estimate(_Data):
    """A value from the Council's own assessment, with its uncertainty as a CV or as draws."""

    value: float
    unit: str | None = None
    cv: float | None = None
    draws: tuple[float, ...] | None = None
    source: str | None = None


class Current(_Data):
    """The current biomass or fishing mortality, supplied in the same measure as its limit."""

    value: float
    measure: str  # see stock.units.MEASURES
    unit: str | None = None
    cv: float | None = None
    draws: tuple[float, ...] | None = None
    year: int | None = None


class Answer(_Data):
    value: bool | float | str  # as typed; the question decides what it means
    reason: str | None = None


class AdoptedValue(_Data):
    value: float
    unit: str
    reason: str | None = None


class InputFile(_Data):
    path: str  # relative to the stock file, with forward slashes; the stock file itself comes first
    sha256: str
    read_as: str = ""  # such as "UTF-8, separated by semicolons, decimal comma"


class Stock(_Data):
    name: str
    source: str | None = None
    ssb: Series | None = None
    recruits: Recruits | None = None
    fishing_mortality: Series | None = None
    catch: Series | None = None
    indices: tuple[Index, ...] = ()
    at_age: AtAge | None = None
    survey_sets: SurveySets | None = None
    area_occupied: Series | None = None
    estimates: dict[str, Estimate] = {}
    current: dict[Literal["biomass", "fishing_mortality"], Current] = {}
    answers: dict[str, Answer] = {}
    adopted: dict[Literal["f_lim", "b_lim"], AdoptedValue] = {}
    settings: dict[str, bool | float | str | None] = {}  # as typed; the rule base decides what they mean
    notes: tuple[str, ...] = ()
    scenarios: Scenarios = Scenarios()
    warnings: tuple[str, ...] = ()  # likely slips seen while reading, as sentences

    # Where the data came from. A record keeps these under `provenance`, not with the data.
    path: str | None = Field(default=None, exclude=True)
    inputs: tuple[InputFile, ...] = Field(default=(), exclude=True)
    lines: dict[str, int] = Field(default={}, exclude=True)  # "catch", "answers.peak_state" -> line

    def has_data(self) -> bool:
        tables = (self.ssb, self.recruits, self.catch, self.at_age, self.survey_sets, self.area_occupied)
        return bool(self.indices) or any(table is not None for table in tables)

    def error(self, key: str, cause: str, mend: str = "") -> InputError:
        """A fault in the stock file that only the rules or an analysis could see."""
        return InputError(cause, mend, self.path or self.name, self.lines.get(key))
