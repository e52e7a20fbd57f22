"""The keys of a stock file, format 1. docs/stock-file.md describes each."""

from collections.abc import Collection
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from lrpexpert.common.text import listing
from lrpexpert.common.yamlfile import Place, Schema
from lrpexpert.stock import size_limits, units
from lrpexpert.stock.model import SERIES, Tried
from lrpexpert.stock.ranges import Age, Ages, OpenYears, Year, Years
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
Amount = Annotated[float, Field(ge=0, le=size_limits.LARGEST)]
Positive = Annotated[float, Field(gt=0, le=size_limits.LARGEST)]
Fraction = Annotated[float, Field(ge=0, le=1)]
BiomassMeasure = Annotated[Literal["ssb", "total_biomass", "index", "area"], _Word]
MortalityMeasure = Annotated[Literal["fbar", "catch_over_biomass", "relative_f"], _Word]
Cv = Annotated[float, Field(ge=0, le=100)]


class TableSpec(Schema):
    """Where a table is, and whatever the file itself cannot settle."""

    file: Text | None = None
    sheet: str | None = None
    encoding: Text | None = None
    separator: Annotated[Literal["comma", "semicolon", "tab", "space", "bar"], _Word] | None = None
    decimal: Annotated[Literal["point", "comma"], _Word] | None = None
    missing: Texts = ()
    where: dict[str, str] = Field(default_factory=dict)


class YearTableSpec(TableSpec):
    year_column: Text | None = None


class DataSpec(YearTableSpec):
    file: Text

    @classmethod
    def expand(cls, given: Any) -> Any:
        return {"file": given} if isinstance(given, str) else given


class IntervalSpec(Schema):
    lower: Text
    upper: Text
    level: float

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
    file: Text
    column: Text
    draw_column: Text


class SeriesSpec(YearTableSpec):
    column: Text | None = None
    values: dict[str, str | None] | None = None
    years: OpenYears | None = None
    exclude_years: YearList = ()
    unit: Unit
    cv: Cv | None = None
    cv_column: Text | None = None
    interval: IntervalSpec | None = None
    draws: SeriesDrawsSpec | None = None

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
    unit: Annotated[str, _unit_among([*units.TONNES, "index"])]


class CatchSpec(SeriesSpec):
    unit: Annotated[str, _unit_among(units.TONNES)]


class MortalitySpec(SeriesSpec):
    unit: Annotated[str, _unit_among(["per year"])] = "per year"


class AreaSpec(SeriesSpec):
    unit: Annotated[str, _unit_among([*units.SQUARE_KILOMETRES, "index"])]


class RecruitsSpec(SeriesSpec):
    unit: Annotated[str, _unit_among([*units.INDIVIDUALS, "index"])]
    by: Annotated[Literal["year_class", "calendar_year"], _Word]
    age: Age | None = None
    lag: Age | None = None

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
    name: Text | None = None
    timing: Annotated[Literal["start", "average", "end"], _Word] = "average"
    weight: Positive = 1.0
    exclude: bool = False


class QuantitySpec(YearTableSpec):
    """One quantity at age: a table of its own, a column of the shared table, or one value for all ages."""

    column: Text | None = None
    value: Amount | None = None
    years: Years | None = None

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
    natural_mortality: QuantitySpec | None = None
    selectivity: QuantitySpec | None = None
    maturity: QuantitySpec | None = None
    stock_weight: QuantitySpec | None = None
    catch_weight: QuantitySpec | None = None
    numbers: QuantitySpec | None = None
    numbers_cv: QuantitySpec | None = None
    years: Years | None = None
    ages: Ages | None = None
    weight_unit: Annotated[str, _unit_among(units.WEIGHT_TONNES)]
    fbar_ages: Ages
    plus_group: bool
    f_before_spawning: Fraction = 0.0
    m_before_spawning: Fraction = 0.0
    numbers_unit: Annotated[str, _unit_among(units.INDIVIDUALS)] | None = None
    numbers_year: Year | None = None


class SetColumns(Schema):
    year: Text | None = None
    stratum: Text = "stratum"
    stratum_area: Text = "stratum_area"
    catch: Text = "catch"


class SurveySetsSpec(TableSpec):
    file: Text
    area_unit: Annotated[str, _unit_among(units.SQUARE_KILOMETRES)]
    columns: SetColumns = Field(default_factory=SetColumns)
    years: OpenYears | None = None
    exclude_years: YearList = ()


class DrawsSpec(TableSpec):
    file: Text
    column: Text


class _Valued(Schema):
    @classmethod
    def expand(cls, given: Any) -> Any:
        return {"value": given} if given is None or isinstance(given, str) else given


class UncertainSpec(_Valued):
    unit: Unit | None = None
    cv: Cv | None = None
    draws: DrawsSpec | None = None
    value: Amount | None = None

    @model_validator(mode="after")
    def _one_uncertainty(self) -> Self:
        if self.value is None and self.draws is None:
            raise ValueError("'value' is missing. Add it, or give 'draws'.")
        if self.cv is not None and self.draws is not None:
            raise ValueError("it has both 'cv' and 'draws'. Keep one of them.")
        return self


class EstimateSpec(UncertainSpec):
    value: Positive | None = None
    source: str | None = None


class CurrentBiomassSpec(UncertainSpec):
    measure: BiomassMeasure
    year: Year | None = None

    @model_validator(mode="after")
    def _has_unit(self) -> Self:
        if self.unit is None and self.measure != "index":
            raise ValueError("'unit' is missing. Add it, as in 'unit: t'.")
        return self


class CurrentMortalitySpec(UncertainSpec):
    measure: MortalityMeasure
    year: Year | None = None


class CurrentSpec(Schema):
    biomass: CurrentBiomassSpec | None = None
    fishing_mortality: CurrentMortalitySpec | None = None


class AnswerSpec(_Valued):
    value: str
    reason: str | None = None


class DefinitionSpec(Schema):
    series: Text
    years: Years
    times: Positive = 1.0

    @model_validator(mode="after")
    def _times_is_no_percentage(self) -> Self:
        if self.times >= 5:
            raise ValueError(f"'times' is {self.times:g}, which must be a percentage. Write {self.times / 100:g}.")
        return self


class _Decided(_Valued):
    reason: str | None = None
    source: str | None = None


class AdoptedBiomassSpec(_Decided):
    value: Positive | None = None
    unit: Unit | None = None
    measure: BiomassMeasure | None = None
    defined_as: DefinitionSpec | None = None

    @model_validator(mode="after")
    def _value_or_definition(self) -> Self:
        for key in ("value", "unit"):
            if self.defined_as and getattr(self, key) is not None:
                raise ValueError(f"it has both 'defined_as' and '{key}'. The series gives the {key}, so remove one.")
        if not self.defined_as and self.value is None:
            raise ValueError("'value' is missing. Add it with its 'unit', or give 'defined_as'.")
        if not self.defined_as and self.unit is None:
            raise ValueError("'unit' is missing. Add it, as in 'unit: t'.")
        return self


class AdoptedMortalitySpec(_Decided):
    value: Positive
    unit: Unit = "per year"
    measure: MortalityMeasure | None = None

    @classmethod
    def expand(cls, given: Any) -> Any:
        if isinstance(given, dict) and "defined_as" in given:
            raise ValueError("only b_lim can have 'defined_as'. Give f_lim as a 'value'.")
        return super().expand(given)


class AdoptedSpec(Schema):
    f_lim: AdoptedMortalitySpec | None = None
    b_lim: AdoptedBiomassSpec | None = None


class StockFile(Schema):
    format: int
    name: Text
    source: str | None = None
    rules: Annotated[Text, _Word] | None = None
    notes: Texts = ()
    imported_with: dict[str, Any] = Field(default_factory=dict)  # the options that `update` repeats
    data: DataSpec | None = None
    ssb: SsbSpec | None = None
    recruits: RecruitsSpec | None = None
    fishing_mortality: MortalitySpec | None = None
    catch: CatchSpec | None = None
    indices: list[IndexSpec] = Field(default_factory=list)
    index_for_proxies: Text | None = None
    at_age: AtAgeSpec | None = None
    survey_sets: SurveySetsSpec | None = None
    area_occupied: AreaSpec | None = None
    estimates: dict[str, EstimateSpec] = Field(default_factory=dict)
    current: CurrentSpec = Field(default_factory=CurrentSpec)
    answers: dict[str, AnswerSpec] = Field(default_factory=dict)
    adopted: AdoptedSpec = Field(default_factory=AdoptedSpec)
    previous: AdoptedSpec = Field(default_factory=AdoptedSpec)
    settings: dict[str, str | None] = Field(default_factory=dict)
    trials: tuple[Tried, ...] = ()
    scenarios: Scenarios = Field(default_factory=Scenarios)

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
