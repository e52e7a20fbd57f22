"""A series by year, from a column, a numbers-at-age table, its draws or the stock file itself."""

from collections.abc import Collection, Mapping
from typing import Any

from lrpexpert.common.text import year_ranges
from lrpexpert.common.yamlfile import Place, dotted
from lrpexpert.stock import size_limits, slips, yearly_error
from lrpexpert.stock.schema import DataSpec, RecruitsSpec, SeriesSpec, SurveySetsSpec, YearTableSpec
from lrpexpert.stock.tables.age_tables import read_age_table
from lrpexpert.stock.tables.cells import is_missing, read_number, read_whole
from lrpexpert.stock.tables.sources import Sources, inherit
from lrpexpert.stock.uncertainty import SeriesDraws


def read_series(
    spec: SeriesSpec, place: Place, data: DataSpec | None, sources: Sources, draws: SeriesDraws | None
) -> dict[str, Any]:
    """The fields of a `Series`."""
    name = dotted(place)
    cells = _read(spec, place, data, sources, draws)
    values = {year: value for year, value in sorted(cells.items()) if value is not None}
    kept = {year: values[year] for year in kept_years(spec, values, place, sources)}
    if max(kept) - min(kept) >= size_limits.YEARS:
        cause = f"'{name}' runs from {min(kept)} to {max(kept)}, past the limit of {size_limits.YEARS:,} years."
        raise sources.error(place, cause, "Look for a mistyped year.")
    tiny = [year for year, value in kept.items() if 0 < value < 1 / size_limits.LARGEST]
    if tiny:
        cause = f"'{name}' is too small to be real in {year_ranges(tiny)}."
        raise sources.error(place, cause, "Write 0 for a zero, or leave a gap.")
    sources.warn(*slips.in_series(name, kept), *slips.in_cv(name, spec.cv))
    dropped = {year: value for year, value in values.items() if year not in kept}
    if draws:
        yearly_error.check_draws(spec, draws, kept, place, sources)
    return {
        "years": tuple(kept),
        "values": tuple(kept.values()),
        "unit": spec.unit,
        "cv": spec.cv,
        "dropped_years": tuple(dropped),
        "dropped_values": tuple(dropped.values()),
        "cvs": yearly_error.read_cvs(inherit(spec, data), values, place, sources),
        "bounds": yearly_error.read_bounds(inherit(spec, data), values, place, sources),
        "draws": draws,
    }


def kept_years(
    spec: SeriesSpec | SurveySetsSpec, with_a_value: Collection[int], place: Place, sources: Sources
) -> list[int]:
    """Those that `years` and `exclude_years` leave in."""
    name = dotted(place)
    (first, last) = spec.years or (0, size_limits.LAST_YEAR)
    if not with_a_value:
        raise sources.error(place, f"'{name}' has no values.", "Fill them in, or remove the key.")
    kept = [year for year in with_a_value if first <= year <= last]
    if not kept:
        wanted = f"in {first}-{last}"
        if last == size_limits.LAST_YEAR:
            wanted = f"from {first} on"
        elif first == 0:
            wanted = f"up to {last}"
        cause = f"'{name}' has no values {wanted}, only in {year_ranges(with_a_value)}."
        raise sources.error(place, cause, "Change 'years'.")
    absent = set(spec.exclude_years) - set(with_a_value)
    if absent:
        sources.warn(f"'{name}' has no value in {year_ranges(absent)} for 'exclude_years' to leave out.")
    if set(kept) <= set(spec.exclude_years):
        raise sources.error((*place, "exclude_years"), f"every year of '{name}' is left out.", "Keep some.")
    return [year for year in kept if year not in spec.exclude_years]


def _read(
    spec: SeriesSpec, place: Place, data: DataSpec | None, sources: Sources, draws: SeriesDraws | None
) -> Mapping[int, float | None]:
    if spec.values is not None:
        return _typed(spec.values, (*place, "values"), sources)
    if spec.column is not None:
        return _column(inherit(spec, data), spec.column, place, sources)
    if isinstance(spec, RecruitsSpec) and spec.file and spec.age is not None:
        return _numbers_at_age(spec, spec.age, place, sources)
    if draws is None:
        cause = f"'{dotted(place)}' has no 'column'."
        raise sources.error(place, cause, "Name its column, or give 'values' or 'draws'.")
    unused = sorted(spec.model_fields_set & YearTableSpec.model_fields.keys())
    if unused:
        cause = f"'{dotted(place)}' has '{unused[0]}', but no 'column' to read."
        raise sources.error(place, cause, f"Name its column, or move '{unused[0]}' under 'draws'.")
    return draws.quantiles(0.5)


def _column(spec: SeriesSpec, name: str, place: Place, sources: Sources) -> dict[int, float | None]:
    table, years = sources.table_by_year(spec, place)
    column = sources.column(table, name, (*place, "column"))
    if column == years:
        raise sources.error(place, f"'{name}' is the column of years.", "Name the column of values.")
    rows = table.by_year(years)
    sources.warn(*slips.in_heading(dotted(place), table.name(column), spec.unit))
    return dict(zip(rows, table.numbers(list(rows.values()), column), strict=True))


def _numbers_at_age(spec: RecruitsSpec, age: int, place: Place, sources: Sources) -> dict[int, float | None]:
    table = read_age_table(spec, place, sources)
    if age not in table.ages:
        cause = f"{spec.file} has ages {year_ranges(table.ages)}, and not age {age}."
        raise sources.error((*place, "age"), cause, "Correct 'age'.")
    if age == table.plus_age:
        cause = f"age {age} is the plus group of {spec.file}, which holds many year classes."
        raise sources.error((*place, "age"), cause, "Correct 'age'.")
    if spec.by == "year_class":
        cause = "a numbers-at-age table is by calendar year, but 'by' says year_class."
        raise sources.error((*place, "by"), cause, "Write 'by: calendar_year', or name a 'column'.")
    return {year: table.value(year, age) for year in table.years}


def _typed(values: dict[str, str | None], place: Place, sources: Sources) -> dict[int, float | None]:
    by_year: dict[int, float | None] = {}
    for label, cell in values.items():
        year = read_whole(label)
        value = read_number(cell or "", "point")
        cause = ""
        mend = "Write each as 1990: 1234.5, with no commas in numbers and NA for a gap."
        if year is None or not 0 <= year <= size_limits.LAST_YEAR:
            cause = f"'{label}' is not a year."
        elif year in by_year:
            cause = f"the year {year} is given twice."
            mend = "Keep one of them."
        elif cell is None:  # also what YAML makes of {1990: 1,234}
            cause = f"'{label}' has no value."
        elif "," in cell or (value is None and not is_missing(cell)):
            cause = f"'{cell}' is not a number."
        elif value is not None and not 0 <= value <= size_limits.LARGEST:
            cause = f"'{cell}' is {'negative' if value < 0 else 'too large'}."
            mend = "Correct it, or write NA."
        else:
            by_year[year] = value
            continue
        raise sources.error((*place, label), f"'{dotted(place)}': {cause}", mend)
    return by_year
