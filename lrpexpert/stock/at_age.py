"""The vectors at age, from one table of columns or from a year-by-age table for each quantity."""

from collections.abc import Callable
from dataclasses import dataclass
from statistics import fmean

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import number, year_ranges
from lrpexpert.common.yamlfile import Place
from lrpexpert.stock import slips
from lrpexpert.stock.model import AtAge
from lrpexpert.stock.schema import AtAgeSpec, QuantitySpec
from lrpexpert.stock.tables.age_tables import read_age_table, rows_by_age
from lrpexpert.stock.tables.sources import Sources, inherit
from lrpexpert.stock.tables.table import AGE_NAMES

QUANTITIES = ("natural_mortality", "selectivity", "maturity", "stock_weight", "catch_weight")
_PLACE: Place = ("at_age",)
_ROUNDED_ONE = 1.005  # a smoothed or averaged ogive can overshoot a little


@dataclass(frozen=True)
class _Vector:
    at: Callable[[int], float]  # read on demand, so that a gap at an unused age does no harm
    ages: list[int] | None = None  # None where one value serves all ages
    plus_age: int | None = None


def read_at_age(spec: AtAgeSpec, sources: Sources) -> AtAge:
    vectors = {name: _vector(name, spec, sources) for name in QUANTITIES}
    ages = _ages(spec, vectors, sources)
    values = {name: tuple(map(vector.at, ages)) for name, vector in vectors.items()}
    values["maturity"] = _proportions(ages, values["maturity"], sources)
    _check_usable(spec, ages, values, sources)
    _check_oldest_age(spec, ages[-1], vectors, sources)
    keys = {"weight_unit", "fbar_ages", "plus_group", "f_before_spawning", "m_before_spawning"}
    stated = spec.model_dump(include=keys | {"numbers_unit", "numbers_year"})
    at_age = AtAge.model_validate({"ages": ages, **values, **_starting_numbers(spec, ages, sources), **stated})
    sources.warn(*slips.at_age(at_age))
    return at_age


def _vector(name: str, spec: AtAgeSpec, sources: Sources) -> _Vector:
    own: QuantitySpec = getattr(spec, name) or QuantitySpec()
    place = (*_PLACE, name)
    value = own.value
    if value is not None:
        return _Vector(lambda _: value)
    if own.column is not None or not (own.file or own.sheet or own.where):
        return _column(inherit(own, spec), own.column or name, place, sources)
    if name.startswith("numbers"):
        if spec.numbers_year is None:
            raise sources.error(place, "'at_age.numbers_year' is missing.", "Say which year's row to use.")
        return _mean(inherit(own, spec), (spec.numbers_year, spec.numbers_year), place, sources)
    years = own.years or spec.years
    if years is None:
        mend = "Give the years to average, as in 'years: [2015, 2017]'."
        raise sources.error(_PLACE, "'at_age.years' is missing.", mend)
    return _mean(inherit(own, spec), years, place, sources)


def _column(spec: QuantitySpec, name: str, place: Place, sources: Sources) -> _Vector:
    table = sources.table(spec, place, AGE_NAMES)
    age_column = table.find(*AGE_NAMES)
    if age_column is None:
        age_column = sources.column(table, "age", place)
    if table.find(name) is None and spec.column is None:
        cause = f"{table.path.name} has no column '{name}'; it has {', '.join(table.names()[:20])}."
        raise sources.error(place, cause, f"Add it, or write '{name}: {{column: NAME}}' under 'at_age'.")
    column = sources.column(table, name, place)
    rows, plus_age = rows_by_age(table, age_column)
    decimal = table.decimal([column])

    def at(age: int) -> float:
        value = table.number(rows[age], column, decimal)
        if value is None:
            raise table.error(rows[age], f"'{name}' has no value at age {age}.", "Fill it in, or narrow 'ages'.")
        return value

    return _Vector(at, sorted(rows), plus_age)


def _mean(spec: QuantitySpec, span: tuple[int, int], place: Place, sources: Sources) -> _Vector:
    table = read_age_table(spec, place, sources)
    years = range(span[0], span[1] + 1)
    absent = set(years) - set(table.years)
    if absent:
        cause = f"{spec.file} has {year_ranges(table.years)}, and not {year_ranges(absent)}."
        raise sources.error(place, cause, "Choose years that it has; each table may have its own 'years'.")

    def cell(year: int, age: int) -> float:
        value = table.value(year, age)
        if value is None:
            cause = f"there is no value for age {age} in {year}."
            raise table.table.error(table.cells[year, age][0], cause, "Fill it in, or change 'years' or 'ages'.")
        return value

    def at(age: int) -> float:
        values = [cell(year, age) for year in years]
        if str(place[-1]).endswith("weight") and min(values) == 0 < max(values):
            sources.warn(f"The mean {place[-1]} at age {age} includes a zero, which may stand for no sample.")
        return fmean(values)

    return _Vector(at, table.ages, table.plus_age)


def _ages(spec: AtAgeSpec, vectors: dict[str, _Vector], sources: Sources) -> list[int]:
    """The ages asked for, or else those that all the tables share."""
    covered = {name: vector.ages for name, vector in vectors.items() if vector.ages is not None}
    if not (spec.ages or covered):
        raise sources.error(_PLACE, "'at_age.ages' is missing.", "Give them as [first, last].")
    if not all(covered.values()):
        raise sources.error(_PLACE, "the at-age table has no ages.", "Give it a row for each age.")
    first, last = spec.ages or (max(ages[0] for ages in covered.values()), min(ages[-1] for ages in covered.values()))
    if last <= first:
        raise sources.error(_PLACE, "'at_age' has fewer than two ages.", "Check the ages of each table.")
    for name, ages in covered.items():
        absent = set(range(first, last + 1)) - set(ages)
        if absent:
            cause = f"'{name}' has ages {year_ranges(ages)}, and not {year_ranges(absent)}."
            raise sources.error((*_PLACE, name), cause, "Ages must be consecutive: add them, or narrow 'ages'.")
    return list(range(first, last + 1))


def _proportions(ages: list[int], maturity: tuple[float, ...], sources: Sources) -> tuple[float, ...]:
    if max(maturity) <= 1:
        return maturity
    if max(maturity) <= _ROUNDED_ONE:
        sources.warn(f"Maturity reaches {number(max(maturity), 6)}, which was taken as 1.")
        return tuple(min(value, 1.0) for value in maturity)
    # One slip, such as 86 for 0.86, must not pass for a whole ogive in percent.
    above = [value > 1 for value in maturity]
    if maturity[-1] >= 50 and max(maturity) <= 100 and above == sorted(above) and sum(above) > 1:
        sources.warn(f"Maturity reaches {number(max(maturity))}, so it was read as percent and divided by 100.")
        return tuple(value / 100 for value in maturity)
    cause = f"maturity is {number(maturity[above.index(True)], 6)} at age {ages[above.index(True)]}."
    raise sources.error((*_PLACE, "maturity"), cause, "Give proportions from 0 to 1, not percent.")


def _check_usable(spec: AtAgeSpec, ages: list[int], values: dict[str, tuple[float, ...]], sources: Sources) -> None:
    def fault(key: str, cause: str, mend: str = "Check the table and its columns.") -> InputError:
        return sources.error((*_PLACE, key), cause, mend)

    first, last = spec.fbar_ages
    if first < ages[0] or last > ages[-1]:
        cause = f"'fbar_ages' is {first}-{last}, but the ages are {year_ranges(ages)}."
        raise fault("fbar_ages", cause, "Choose ages within the table.")
    if not any(values["selectivity"][first - ages[0] : last - ages[0] + 1]):
        raise fault("fbar_ages", f"selectivity is zero at ages {first}-{last}.", "Give 'fbar_ages' that are fished.")
    if not any(m * w for m, w in zip(values["maturity"], values["stock_weight"], strict=True)):
        raise fault("maturity", "no age has both a maturity and a stock_weight above zero, so there is no SSB.")
    if not any(s * w for s, w in zip(values["selectivity"], values["catch_weight"], strict=True)):
        raise fault("catch_weight", "no age has both a selectivity and a catch_weight above zero.")
    if spec.plus_group and values["natural_mortality"][-1] == 0:
        raise fault("natural_mortality", "natural_mortality is zero in the plus group, which would grow for ever.")
    highest = max(values["natural_mortality"])
    if highest > 10:
        raise fault("natural_mortality", f"natural_mortality reaches {number(highest)}.", "Give a rate per year.")


def _check_oldest_age(spec: AtAgeSpec, oldest: int, vectors: dict[str, _Vector], sources: Sources) -> None:
    marked = {vector.plus_age for vector in vectors.values()}
    if oldest in marked and not spec.plus_group:
        sources.warn(f"The oldest age is written {oldest}+, but 'plus_group' says that it is not a plus group.")
    fished = vectors["selectivity"].ages
    if spec.ages is None and fished and fished[-1] > oldest:
        sources.warn(
            f"Selectivity runs to age {fished[-1]}, but another table ends at {oldest}: older ages are left out."
        )


def _starting_numbers(spec: AtAgeSpec, ages: list[int], sources: Sources) -> dict[str, tuple[float, ...]]:
    """Numbers at age and their CVs. Only projections need them, so a column that nobody named may be unusable."""
    vectors = {}
    for name in ("numbers", "numbers_cv"):
        named = getattr(spec, name) is not None
        if not named and (spec.file is None or not _has_column(spec, name, sources)):
            continue
        try:
            vector = _vector(name, spec, sources)
            _ages(spec.model_copy(update={"ages": (ages[0], ages[-1])}), {name: vector}, sources)
            vectors[name] = tuple(map(vector.at, ages))
        except InputError:
            if named or spec.numbers_unit or spec.numbers_year:
                raise
    if "numbers" not in vectors and (spec.numbers_unit or spec.numbers_year):
        cause = "'at_age' describes numbers at age, but has none."
        raise sources.error(_PLACE, cause, "Add a column 'numbers', or the key 'numbers'.")
    return vectors if "numbers" in vectors else {}


def _has_column(spec: AtAgeSpec, name: str, sources: Sources) -> bool:
    parts = [getattr(spec, quantity) for quantity in QUANTITIES]
    if not any(part is None or (part.column and not part.file) for part in parts):
        return False  # the file is a workbook or a long table that only holds year-by-age tables
    return sources.table(spec, _PLACE, AGE_NAMES).find(name) is not None
