"""A stock as read: plain data that a record can carry and a replay can use without the files."""

from collections.abc import Collection
from statistics import fmean
from typing import Annotated, Any, Literal, Self

from pydantic import Field, SerializerFunctionWrapHandler, StringConstraints, model_serializer

from lrpexpert.common.errors import InputError
from lrpexpert.common.lognormal import cv_of_log_error, log_sd
from lrpexpert.common.text import percent
from lrpexpert.common.yamlfile import Schema
from lrpexpert.stock.data import Data
from lrpexpert.stock.scenarios import Scenarios
from lrpexpert.stock.uncertainty import Bounds, SeriesDraws


def in_words(key: str) -> str:
    """A key of the stock file, for a reader."""
    return {"ssb": "SSB", "fishing_mortality": "F"}.get(key, key.replace("_", " "))


def _without_empty(dumped: dict[str, Any], *keys: str) -> dict[str, Any]:
    """A stock that uses none of these keys has the same data in the records of every release."""
    return {key: value for key, value in dumped.items() if value or key not in keys}


class Series(Data):
    """Values by year, in ascending order. A missing year is absent; a zero is data.

    It has at most one of `cvs`, `bounds` and `draws`. They may lack some of its years, and may hold others.
    """

    years: tuple[int, ...]
    values: tuple[float, ...]
    unit: str
    cv: float | None = None  # of the latest value, for the probability of being past a limit
    dropped_years: tuple[int, ...] = ()  # years with a value that `years` or `exclude_years` left out
    dropped_values: tuple[float, ...] = ()  # records of release 1.0.0 lack them
    cvs: dict[int, float] = {}
    bounds: Bounds | None = None
    draws: SeriesDraws | None = None

    @model_serializer(mode="wrap")
    def _dump(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return _without_empty(dump(self), "cvs", "bounds", "draws")

    def has_yearly_error(self) -> bool:
        return bool(self.cvs or self.bounds or self.draws)

    def kind_of_error(self) -> str:
        """In words, for a series that has some."""
        if self.draws:
            return "draws"
        if self.bounds:
            return "bounds"
        return "CVs" if self.cvs else "CV"

    def draws_reach_the_latest(self) -> bool:
        """If so they give its error, whatever `cv` says, since only they are paired with the limits."""
        return self.draws is not None and self.years[-1] in self.draws.years

    def latest_cv(self) -> float | None:
        if self.cv is not None and not self.draws_reach_the_latest():
            return self.cv
        sd = self.log_sds().get(self.years[-1])
        return None if sd is None else cv_of_log_error(sd)

    def log_sds(self) -> dict[int, float]:
        """The standard deviation of the log, in each year for which it is known."""
        if self.draws:
            return self.draws.log_sds()
        if self.bounds:
            return self.bounds.log_sds(self.by_year() | self.dropped())
        return {year: log_sd(cv) for year, cv in sorted(self.cvs.items())}

    def by_year(self) -> dict[int, float]:
        return dict(zip(self.years, self.values, strict=True))

    def dropped(self) -> dict[int, float]:
        return dict(zip(self.dropped_years, self.dropped_values, strict=False))

    def restored(self) -> Self:
        """With the years that were left out."""
        years, values = zip(*sorted((self.by_year() | self.dropped()).items()), strict=True)
        return self.model_copy(update={"years": years, "values": values, "dropped_years": (), "dropped_values": ()})

    def until(self, last: int) -> Self:
        kept = sum(year <= last for year in self.years)
        return self.model_copy(update={"years": self.years[:kept], "values": self.values[:kept]})


class Recruits(Series):
    by: Literal["year_class", "calendar_year"]
    age: int | None = None
    lag: int | None = None

    def years_since_spawning(self) -> int:
        """From the SSB that produced them to the year of their row."""
        if self.lag is not None:
            return self.lag
        return (self.age or 0) if self.by == "calendar_year" else 0


class Index(Series):
    name: str
    timing: Literal["start", "average", "end"] = "average"
    weight: float = 1.0


class AtAge(Data):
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


class SurveySets(Data):
    """One entry a set, sorted by year, stratum and catch."""

    years: tuple[int, ...]
    strata: tuple[str, ...]
    stratum_areas: tuple[float, ...]
    catches: tuple[float, ...]
    area_unit: str

    def of_years(self, years: Collection[int]) -> "SurveySets | None":
        return self._from([row for row in self._rows() if row[0] in years])

    def joined(self, other: "SurveySets") -> "SurveySets | None":
        return self._from(sorted(self._rows() + other._rows()))

    def _rows(self) -> list[tuple[int, str, float, float]]:
        return list(zip(self.years, self.strata, self.catches, self.stratum_areas, strict=True))

    def _from(self, rows: list[tuple[int, str, float, float]]) -> "SurveySets | None":
        if not rows:
            return None
        columns = zip(("years", "strata", "catches", "stratum_areas"), zip(*rows, strict=True), strict=True)
        return self.model_copy(update=dict(columns))


class Estimate(Data):
    """A value from the Council's own assessment, with its uncertainty as a CV or as draws."""

    value: float
    unit: str | None = None
    cv: float | None = None
    draws: tuple[float, ...] | None = None
    source: str | None = None


class Current(Data):
    """The current biomass or fishing mortality, supplied in the same measure as its limit."""

    value: float
    measure: str  # a Measure
    unit: str | None = None
    cv: float | None = None
    draws: tuple[float, ...] | None = None
    year: int | None = None


class Answer(Data):
    value: bool | float | str  # as typed; the question decides what it means
    reason: str | None = None


class Definition(Data):
    """A limit as a multiple of the mean of a series over some years."""

    series: str  # "ssb" or the name of an index, which need not be the one that the index methods use
    years: tuple[int, int]
    times: float = 1.0

    def years_in(self, series: Series) -> list[int]:
        """Those that make the mean. A year that has no value, or is left out, is passed over."""
        first, last = self.years
        return [year for year in series.years if first <= year <= last]

    def words(self) -> str:
        first, last = self.years
        name = "SSB" if self.series == "ssb" else f"{self.series} index"
        what = f"the {name} of {first}" if first == last else f"the mean {name} of {first}-{last}"
        return what if self.times == 1 else f"{percent(self.times)} of {what}"

    def value_in(self, series: Series) -> float:
        values = series.by_year()
        return self.times * fmean(values[year] for year in self.years_in(series))


class AdoptedValue(Data):
    value: float
    unit: str
    reason: str | None = None
    measure: str | None = None  # a Measure
    source: str | None = None
    defined_as: Definition | None = None  # from which the value, unit and measure were worked out
    was_defined_as: Definition | None = None  # of a previous limit, whose value is that of an earlier assessment

    @model_serializer(mode="wrap")
    def _dump(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return _without_empty(dump(self), "defined_as", "was_defined_as")


class Tried(Schema):
    """Something that a meeting tried, with the results that it saw. The stock file has it in the same form."""

    # What was tried, such as `years 1975-`.
    change: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
    kept: bool = False  # whether the meeting kept it
    reason: str | None = None  # why
    before: str | None = None  # the limits and zone that the meeting saw, as text
    after: str | None = None  # the same with the change. Alone, it is something that was only looked at


class InputFile(Data):
    path: str  # relative to the stock file, with forward slashes; the stock file itself comes first
    sha256: str
    read_as: str = ""  # such as "UTF-8, separated by semicolons, decimal comma"


SERIES = ("ssb", "recruits", "fishing_mortality", "catch", "area_occupied")  # beside the indices


class Stock(Data):
    name: str
    source: str | None = None
    rules: str | None = None  # the name of a shipped rule set
    ssb: Series | None = None
    recruits: Recruits | None = None
    fishing_mortality: Series | None = None
    catch: Series | None = None
    indices: tuple[Index, ...] = ()
    dropped_indices: tuple[Index, ...] = ()  # those with `exclude`
    index_for_proxies: str | None = None
    at_age: AtAge | None = None
    survey_sets: SurveySets | None = None
    dropped_sets: SurveySets | None = None  # those that `years` or `exclude_years` left out
    area_occupied: Series | None = None
    estimates: dict[str, Estimate] = {}
    current: dict[Literal["biomass", "fishing_mortality"], Current] = {}
    answers: dict[str, Answer] = {}
    adopted: dict[Literal["f_lim", "b_lim"], AdoptedValue] = {}
    previous: dict[Literal["f_lim", "b_lim"], AdoptedValue] = {}
    settings: dict[str, bool | float | str | None] = {}  # as typed; the rule base decides what they mean
    notes: tuple[str, ...] = ()
    trials: tuple[Tried, ...] = ()
    scenarios: Scenarios = Scenarios()
    warnings: tuple[str, ...] = ()  # likely slips seen while reading, as sentences

    # Where the data came from. A record keeps these under `provenance`, not with the data.
    path: str | None = Field(default=None, exclude=True)
    inputs: tuple[InputFile, ...] = Field(default=(), exclude=True)
    lines: dict[str, int] = Field(default={}, exclude=True)  # "catch", "answers.peak_state" -> line

    def has_data(self) -> bool:
        tables = (self.ssb, self.recruits, self.catch, self.at_age, self.survey_sets, self.area_occupied)
        return bool(self.indices) or any(table is not None for table in tables)

    def has_ssb_or_recruit_draws(self) -> bool:
        return any(series and series.draws for series in (self.ssb, self.recruits))

    def restored(self) -> Self:
        """With every year and index that was left out."""
        changes: dict[str, Any] = {key: getattr(self, key).restored() for key in SERIES if getattr(self, key)}
        changes["indices"] = tuple(index.restored() for index in (*self.indices, *self.dropped_indices))
        changes["dropped_indices"] = ()
        if self.survey_sets and self.dropped_sets:
            changes |= {"survey_sets": self.survey_sets.joined(self.dropped_sets), "dropped_sets": None}
        return self.model_copy(update=changes).redefined()

    def series_named(self, name: str) -> Series | None:
        """The series that a definition names."""
        if name == "ssb":
            return self.ssb
        return next((index for index in self.indices if index.name == name), None)

    def redefined(self) -> Self:
        """With each limit that is a definition worked out again, for use after the series have changed."""
        changes = {}
        for part in ("adopted", "previous"):
            entries = dict(getattr(self, part))
            for key, entry in entries.items():
                definition = entry.defined_as
                series = definition and self.series_named(definition.series)
                if series and definition.years_in(series):
                    entries[key] = entry.model_copy(update={"value": definition.value_in(series)})
            changes[part] = entries
        return self.model_copy(update=changes)

    def last_year(self) -> int:
        """The latest of any series."""
        series = (self.ssb, self.fishing_mortality, self.catch, self.area_occupied, self.survey_sets, *self.indices)
        return max((each.years[-1] for each in series if each), default=0)

    def error(self, key: str, cause: str, mend: str = "") -> InputError:
        """A fault in the stock file that only the rules or an analysis could see."""
        return InputError(cause, mend, self.path or self.name, self.lines.get(key))
