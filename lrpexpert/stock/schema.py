"""The keys of a stock file, format 1. docs/stock-file.md describes each."""

from collections.abc import Collection
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from lrpexpert.common.text import listing
from lrpexpert.common.yamlfile import Schema
from lrpexpert.stock import size_limits, units
from lrpexpert.stock.model import Tried
from lrpexpert.stock.scenarios import Scenarios

BLANK = "FILL_IN"  # what `import` writes where its source is silent


def _unit_among(known: Collection[str]) -> AfterValidator:
    def standardise(text: str) -> str:
        if (unit := units.standard_unit(text)) not in known:
            raise ValueError(f"'{text}' is not a unit that fits here. Use {listing(known, 'or')}.")
        return unit

    return AfterValidator(standardise)


def _two(given: Any) -> Any:
    if not isinstance(given, list | tuple) or len(given) != 2:
        raise ValueError("this is not a range. Write it as [first, last].")
    return given


def _in_order(span: tuple[int, int]) -> tuple[int, int]:
    if span[0] > span[1]:
        raise ValueError(f"the range runs backwards. Write [{span[1]}, {span[0]}].")
    return span


def _with_open_ends(given: Any) -> Any:
    """An end that is null reaches as far as any data can."""
    first, last = _two(given)
    return (0 if first is None else first, size_limits.LAST_YEAR if last is None else last)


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
Year = Annotated[int, Field(ge=0, le=size_limits.LAST_YEAR)]
Age = Annotated[int, Field(ge=0, le=size_limits.AGES)]
Years = Annotated[tuple[Year, Year], BeforeValidator(_two), AfterValidator(_in_order)]
OpenYears = Annotated[tuple[Year, Year], BeforeValidator(_with_open_ends), AfterValidator(_in_order)]
YearList = Annotated[tuple[Year, ...], BeforeValidator(_listed)]
Ages = Annotated[tuple[Age, Age], BeforeValidator(_two), AfterValidator(_in_order)]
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


class SeriesSpec(YearTableSpec):
    column: Text | None = None
    values: dict[str, str | None] | None = None
    years: OpenYears | None = None
    exclude_years: YearList = ()
    unit: Unit
    cv: Cv | None = None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.values is not None and self.model_fields_set & {"column", *YearTableSpec.model_fields}:
            raise ValueError("it has both 'values' and the keys of a table. Keep one or the other.")
        return self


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


class _Decided(_Valued):
    value: Positive
    reason: str | None = None
    source: str | None = None


class AdoptedBiomassSpec(_Decided):
    unit: Unit
    measure: BiomassMeasure | None = None


class AdoptedMortalitySpec(_Decided):
    unit: Unit = "per year"
    measure: MortalityMeasure | None = None


class AdoptedSpec(Schema):
    f_lim: AdoptedMortalitySpec | None = None
    b_lim: AdoptedBiomassSpec | None = None


class StockFile(Schema):
    format: int
    name: Text
    source: str | None = None
    rules: Annotated[Text, _Word] | None = None
    notes: Texts = ()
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

    def index_names(self) -> list[str]:
        return [index.name or index.column or f"Index {place}" for place, index in enumerate(self.indices, 1)]

    @classmethod
    def expand(cls, given: Any) -> Any:
        """A section whose lines are all commented out is empty, not wrong."""
        if not isinstance(given, dict):
            return given
        optional = {name for name, spec in cls.model_fields.items() if not spec.is_required()}
        return {key: value for key, value in given.items() if value is not None or key not in optional}
