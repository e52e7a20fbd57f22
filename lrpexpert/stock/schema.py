"""The keys of a stock file, format 1. The comments become docs/reference/stock-file.md."""

from collections.abc import Collection
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from lrpexpert.common.text import listing
from lrpexpert.common.yamlfile import Place, Schema
from lrpexpert.stock import size_limits, units
from lrpexpert.stock.model import SERIES, Tried
from lrpexpert.stock.ranges import Age, Ages, Amount, OpenYears, Positive, Year, Years
from lrpexpert.stock.scenarios import Scenarios

BLANK = "FILL_IN"  # what `import` writes where its source is silent
_LEVELS = "It is the probability between the bounds: write 'level: 0.9' for the 5th and 95th percentiles."


def _unit_among(known: Collection[str]) -> AfterValidator:
    def standardise(text: str) -> str:
        unit = units.standard_unit(text)
        if unit not in known:
            raise ValueError(f"'{text}' is not a unit that fits here. Use {listing(known, 'or')}.")
        return unit

    return AfterValidator(standardise)


def _filled(text: str) -> str:
    if not text.strip():
        raise ValueError("this is empty. Give its value.")
    return text.strip()


def _listed(given: Any) -> Any:
    return [given] if isinstance(given, str) else given


def _lower(given: Any) -> Any:
    return "_".join(given.lower().replace("-", " ").split()) if isinstance(given, str) else given


_Word = BeforeValidator(_lower)
Text = Annotated[str, AfterValidator(_filled)]
Texts = Annotated[tuple[str, ...], BeforeValidator(_listed)]
Unit = Annotated[Text, AfterValidator(units.standard_unit)]
YearList = Annotated[tuple[Year, ...], BeforeValidator(_listed)]
Fraction = Annotated[float, Field(ge=0, le=1)]
BiomassMeasure = Annotated[Literal["ssb", "total_biomass", "index", "area"], _Word]
MortalityMeasure = Annotated[Literal["fbar", "catch_over_biomass", "relative_f"], _Word]
Cv = Annotated[float, Field(ge=0, le=100)]


class TableSpec(Schema):
    """Where a table is, and whatever the file itself cannot settle."""

    file: Text | None = None  # the table's path, from the folder of the stock file
    sheet: str | None = None  # the sheet, where a workbook has several tables
    encoding: Text | None = None  # such as Windows-1250
    separator: Annotated[Literal["comma", "semicolon", "tab", "space", "bar"], _Word] | None = None  # between cells
    decimal: Annotated[Literal["point", "comma"], _Word] | None = None  # the decimal mark
    missing: Texts = ()  # more codes for a gap, as in [-9999, n.d.]
    where: dict[str, str] = Field(default_factory=dict)  # the rows to use from a long table, as in {stock: COD3NO}


class YearTableSpec(TableSpec):
    year_column: Text | None = None  # the column of years, if its name is not a usual one


class DataSpec(YearTableSpec):
    file: Text

    @classmethod
    def expand(cls, given: Any) -> Any:
        return {"file": given} if isinstance(given, str) else given


class IntervalSpec(Schema):
    lower: Text  # the column of lower bounds, in the table and unit of the values. Write 0 for a bound below zero
    upper: Text  # the column of upper bounds
    level: float  # the probability between them, from 0.5 to 0.9999

    @model_validator(mode="before")
    @classmethod
    def _level_is_stated(cls, given: Any) -> Any:
        if not isinstance(given, dict) or not given.keys() <= cls.model_fields.keys():
            return given
        if given.get("level") is None:
            raise ValueError(f"'level' is missing. {_LEVELS}")
        if "%" in str(given["level"]):
            raise ValueError(f"'level' is {given['level']}, but it must be a fraction. {_LEVELS}")
        return given

    @model_validator(mode="after")
    def _level_is_a_share(self) -> Self:
        if self.level > 1:
            raise ValueError(f"'level' is {self.level:g}, but it must be a fraction, not a percentage. {_LEVELS}")
        if not 0.5 <= self.level <= 0.9999:
            raise ValueError(f"'level' is {self.level:g}, but it must be from 0.5 to 0.9999. {_LEVELS}")
        return self


class SeriesDrawsSpec(YearTableSpec):
    file: Text  # a long table, with a row for each draw and year
    column: Text  # the column of values
    draw_column: Text  # the column that names the draw. Series that share a file are paired by it


class SeriesSpec(YearTableSpec):
    column: Text | None = None  # its column, in `data` or in its own `file`
    values: dict[str, str | None] | None = None  # in place of a column: {1990: 12.3, 1991: NA}
    years: OpenYears | None = None  # [first, last] to use. `null` leaves an end open
    exclude_years: YearList = ()  # single years to leave out
    unit: Unit  # any text for an index, such as kg/tow
    cv: Cv | None = None  # the CV of the latest value, as a fraction
    cv_column: Text | None = None  # a column of CVs, as fractions. Give only one of this, `interval` and `draws`
    interval: IntervalSpec | None = None  # bounds for each year
    draws: SeriesDrawsSpec | None = None  # with no `column` or `values`, the series is their median

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.values is not None and self.model_fields_set & {"column", *YearTableSpec.model_fields}:
            raise ValueError("it has both 'values' and the keys of a table. Keep one or the other.")
        return self

    @model_validator(mode="after")
    def _one_yearly_error(self) -> Self:
        given = [f"'{key}'" for key in ("cv_column", "interval", "draws") if getattr(self, key)]
        if len(given) > 1:
            raise ValueError(f"it has {listing(given)}. Keep one of them.")
        if given and not self.draws and self.column is None:
            raise ValueError(f"{given[0]} is read from the table of its values, but it has no 'column'. Name one.")
        return self

    def uses(self, year: int) -> bool:
        first, last = self.years or (0, size_limits.LAST_YEAR)
        return first <= year <= last and year not in self.exclude_years


class SsbSpec(SeriesSpec):
    unit: Annotated[str, _unit_among([*units.TONNES, "index"])]  # t, kt, kg or index


class CatchSpec(SeriesSpec):
    unit: Annotated[str, _unit_among(units.TONNES)]  # t, kt or kg


class MortalitySpec(SeriesSpec):
    unit: Annotated[str, _unit_among(["per year"])] = "per year"  # it is the mean F over `fbar_ages`


class AreaSpec(SeriesSpec):
    unit: Annotated[str, _unit_among([*units.SQUARE_KILOMETRES, "index"])]  # km2, nmi2 or index


class RecruitsSpec(SeriesSpec):
    # Individuals, thousands, millions, billions or index.
    unit: Annotated[str, _unit_among([*units.INDIVIDUALS, "index"])]
    # Whether each stands beside its parents' SSB, or in the year in which it was counted.
    by: Annotated[Literal["year_class", "calendar_year"], _Word]
    age: Age | None = None  # required by calendar year. With a `file` and no `column`, that age of a table of numbers
    lag: Age | None = None  # the years from the SSB to the row of its recruits. It overrides the pairing by `age`

    @model_validator(mode="before")
    @classmethod
    def _pairing_is_stated(cls, given: Any) -> Any:
        if isinstance(given, dict) and "by" not in given and given.keys() <= cls.model_fields.keys():
            raise ValueError(
                "'by' is missing. Add 'by: year_class' if recruits stand beside the SSB that produced them, "
                "or 'by: calendar_year' and their 'age' if they stand in the year in which they were counted."
            )
        return given

    @model_validator(mode="after")
    def _lag_is_known(self) -> Self:
        if self.by == "calendar_year" and self.age is None:
            raise ValueError("'age' is missing. Recruits by calendar year need it to be paired with their SSB.")
        return self


class IndexSpec(SeriesSpec):
    name: Text | None = None  # by default, its column
    timing: Annotated[Literal["start", "average", "end"], _Word] = "average"  # the part of the year that it measures
    weight: Positive = 1.0  # its weight in a least-squares production fit
    exclude: bool = False  # keep it in the file, and do not use it


class QuantitySpec(YearTableSpec):
    """One quantity at age: a table of its own, a column of the shared table, or one value for all ages."""

    column: Text | None = None  # its column, if that has another name. With a `file` alone, it is a year-by-age table
    value: Amount | None = None  # one value for all ages. A bare number means the same
    years: Years | None = None  # [first, last] to average, for this quantity alone

    @classmethod
    def expand(cls, given: Any) -> Any:
        if isinstance(given, str) and given[-1:].isalpha():
            raise ValueError(f"'{given}' is not a number. Write {{file: {given}}} or {{column: {given}}}.")
        return {"value": given} if isinstance(given, str) else given

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.value is not None and len(self.model_fields_set) > 1:
            raise ValueError("it has both 'value' and the keys of a table. Keep one or the other.")
        return self


class AtAgeSpec(TableSpec):
    natural_mortality: QuantitySpec | None = None  # each quantity is by default the column of its name in `file`
    selectivity: QuantitySpec | None = None  # on any scale, so F at age will do
    maturity: QuantitySpec | None = None  # the share that is mature
    stock_weight: QuantitySpec | None = None  # weight in the stock
    catch_weight: QuantitySpec | None = None  # weight in the catch
    numbers: QuantitySpec | None = None  # on 1 January, to start a projection
    numbers_cv: QuantitySpec | None = None  # their CVs
    years: Years | None = None  # [first, last] to average in year-by-age tables
    # [first, last]; by default those that all tables share. Older ages are left out, not pooled.
    ages: Ages | None = None
    weight_unit: Annotated[str, _unit_among(units.WEIGHT_TONNES)]  # g, kg or t, for both weights
    fbar_ages: Ages  # [first, last] of mean F
    plus_group: bool  # whether the oldest age includes all older fish
    f_before_spawning: Fraction = 0.0  # the share of F that comes before spawning
    m_before_spawning: Fraction = 0.0  # the share of M that does
    numbers_unit: Annotated[str, _unit_among(units.INDIVIDUALS)] | None = None  # as for recruits
    numbers_year: Year | None = None  # the year of the numbers. From a year-by-age table, that row is used


class SetColumns(Schema):
    year: Text | None = None  # the column of years
    stratum: Text = "stratum"  # the column of strata
    stratum_area: Text = "stratum_area"  # the column of their areas
    catch: Text = "catch"  # the column of catches. A set with no value is an error


class SurveySetsSpec(TableSpec):
    file: Text  # a row for each set, including those that caught nothing
    area_unit: Annotated[str, _unit_among(units.SQUARE_KILOMETRES)]  # km2 or nmi2
    columns: SetColumns = Field(default_factory=SetColumns)  # their names, where they differ
    years: OpenYears | None = None  # as for a series
    exclude_years: YearList = ()  # as for a series


class DrawsSpec(TableSpec):
    file: Text  # a table with a row for each draw, and no gap
    column: Text  # the column of values


class _Valued(Schema):
    @classmethod
    def expand(cls, given: Any) -> Any:
        return {"value": given} if given is None or isinstance(given, str) else given


class UncertainSpec(_Valued):
    unit: Unit | None = None  # a biomass needs one, unless it is an index
    cv: Cv | None = None  # as a fraction
    draws: DrawsSpec | None = None  # in place of `cv`
    value: Amount | None = None  # with `draws`, it is by default their median

    @model_validator(mode="after")
    def _one_uncertainty(self) -> Self:
        if self.value is None and self.draws is None:
            raise ValueError("'value' is missing. Add it, or give 'draws'.")
        if self.cv is not None and self.draws is not None:
            raise ValueError("it has both 'cv' and 'draws'. Keep one of them.")
        return self


class EstimateSpec(UncertainSpec):
    value: Positive | None = None
    source: str | None = None  # where it comes from


class CurrentBiomassSpec(UncertainSpec):
    measure: BiomassMeasure  # it is compared only with a limit in the same measure
    year: Year | None = None  # its year

    @model_validator(mode="after")
    def _has_unit(self) -> Self:
        if self.unit is None and self.measure != "index":
            raise ValueError("'unit' is missing. Add it, as in 'unit: t'.")
        return self


class CurrentMortalitySpec(UncertainSpec):
    measure: MortalityMeasure  # it is compared only with a limit in the same measure
    year: Year | None = None  # its year


class CurrentSpec(Schema):
    biomass: CurrentBiomassSpec | None = None  # the present stock size
    fishing_mortality: CurrentMortalitySpec | None = None  # the present F


class AnswerSpec(_Valued):
    value: str  # the answer. It may stand alone, as in `compensation: no`
    reason: str | None = None  # for the record


class DefinitionSpec(Schema):
    series: Text  # `ssb`, or the name of an index that is in use
    years: Years  # [first, last]. Those that have no value, or are left out, are passed over with a warning
    times: Positive = 1.0  # the limit is this multiple of the mean over those years

    @model_validator(mode="after")
    def _times_is_no_percentage(self) -> Self:
        if self.times >= 5:
            raise ValueError(f"'times' is {self.times:g}, which must be a percentage. Write {self.times / 100:g}.")
        return self


class _Decided(_Valued):
    reason: str | None = None  # why it was chosen
    source: str | None = None  # where it was decided


class AdoptedBiomassSpec(_Decided):
    value: Positive | None = None  # the limit
    unit: Unit | None = None  # required with `value`
    measure: BiomassMeasure | None = None  # by default it is inferred from the unit, with a caution if that is unclear
    defined_as: DefinitionSpec | None = None  # in place of `value` and `unit`. It follows each new assessment
    was_defined_as: DefinitionSpec | None = None  # under `previous`, what gave `value` on an earlier assessment

    @model_validator(mode="after")
    def _value_or_definition(self) -> Self:
        if self.defined_as and self.was_defined_as:
            raise ValueError("it has both 'defined_as' and 'was_defined_as', which goes with a 'value'. Remove one.")
        for key in ("value", "unit"):
            if self.defined_as and getattr(self, key) is not None:
                raise ValueError(f"it has both 'defined_as' and '{key}'. The series gives the {key}, so remove one.")
        if not self.defined_as and self.value is None:
            raise ValueError("'value' is missing. Add it with its 'unit', or give 'defined_as'.")
        if not self.defined_as and self.unit is None:
            raise ValueError("'unit' is missing. Add it, as in 'unit: t'.")
        return self


class AdoptedMortalitySpec(_Decided):
    value: Positive  # the limit
    unit: Unit = "per year"  # for a relative F, such as kt per kg/tow
    measure: MortalityMeasure | None = None  # by default it is inferred from the unit

    @classmethod
    def expand(cls, given: Any) -> Any:
        if isinstance(given, dict) and "defined_as" in given:
            raise ValueError("only b_lim can have 'defined_as'. Give f_lim as a 'value'.")
        return super().expand(given)


class AdoptedSpec(Schema):
    f_lim: AdoptedMortalitySpec | None = None  # the limit on fishing mortality
    b_lim: AdoptedBiomassSpec | None = None  # the limit on stock size


class StockFile(Schema):
    format: int  # always 1
    name: Text  # the stock's name
    source: str | None = None  # where the data come from
    rules: Annotated[Text, _Word] | None = None  # nafo_2004 (the default), extended, with_priors, ices or dfo
    notes: Texts = ()  # remarks, which are kept in the record
    imported_with: dict[str, Any] = Field(default_factory=dict)  # the options of `import`, which `update` repeats
    data: DataSpec | None = None  # the default table for the series: a path, or the keys of a table
    ssb: SsbSpec | None = None  # spawning stock biomass
    recruits: RecruitsSpec | None = None  # recruitment
    fishing_mortality: MortalitySpec | None = None  # mean F
    catch: CatchSpec | None = None  # with no gap, for a production model. Write 0 where nothing was caught
    indices: list[IndexSpec] = Field(default_factory=list)  # indices of biomass. All serve the production model
    # The index for the index methods; by default the first long one that still runs.
    index_for_proxies: Text | None = None
    # Vectors at consecutive ages. Fmed and Fmsy need them to start at the recruits' age.
    at_age: AtAgeSpec | None = None
    survey_sets: SurveySetsSpec | None = None  # for the area occupied
    area_occupied: AreaSpec | None = None  # in place of `survey_sets`
    estimates: dict[str, EstimateSpec] = Field(default_factory=dict)  # your own, by the ids in the rules
    current: CurrentSpec = Field(default_factory=CurrentSpec)  # the latest state, from your own assessment
    answers: dict[str, AnswerSpec] = Field(default_factory=dict)  # by the id of the question
    adopted: AdoptedSpec = Field(default_factory=AdoptedSpec)  # what the Council chose. It is the limit in force
    previous: AdoptedSpec = Field(default_factory=AdoptedSpec)  # what was in force before. It decides nothing
    settings: dict[str, str | None] = Field(default_factory=dict)  # by name. `--set` overrides them
    trials: tuple[Tried, ...] = ()  # the minutes of what a meeting tried. They change no result
    scenarios: Scenarios = Field(default_factory=Scenarios)  # what `project`, `risk` and `simulate` run

    def series(self) -> dict[Place, SeriesSpec]:
        """Each that is given, by its place in the file."""
        by_place: dict[Place, SeriesSpec] = {(key,): getattr(self, key) for key in SERIES if getattr(self, key)}
        return by_place | {("indices", position): index for position, index in enumerate(self.indices)}

    def index_names(self) -> list[str]:
        return [index.name or index.column or f"Index {place}" for place, index in enumerate(self.indices, 1)]

    @classmethod
    def expand(cls, given: Any) -> Any:
        """A section whose lines are all commented out is empty, not wrong."""
        if not isinstance(given, dict):
            return given
        optional = {name for name, spec in cls.model_fields.items() if not spec.is_required()}
        return {key: value for key, value in given.items() if value is not None or key not in optional}
