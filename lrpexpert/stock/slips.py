"""Values that are possible but probably not meant. Each finding is a sentence for `check` and the cautions."""

from collections.abc import Iterator
from itertools import pairwise

from lrpexpert.common.text import number, year_ranges
from lrpexpert.stock import units
from lrpexpert.stock.model import AtAge, Series

_JUMP = 300  # a slip of a thousand, less the threefold change that a real year can bring
_LONG_GAP = 50  # years
_HEAVIEST_TONNES = 1.0
_HIGHEST_RATE = 5.0  # per year: under 1% would survive


def in_series(name: str, values: dict[int, float]) -> Iterator[str]:
    positive = [(year, value) for year, value in values.items() if value > 0]
    jumps = [(a, b) for a, b in pairwise(positive) if not 1 / _JUMP < b[1] / a[1] < _JUMP]
    if jumps:
        (year, before), (later, after) = jumps[0]
        again = f", and jumps again in {year_ranges(b[0] for _, b in jumps[1:])}" if jumps[1:] else ""
        yield (
            f"'{name}' jumps from {number(before)} in {year} to {number(after)} in {later}{again}. "
            "Check for a change of unit or a misplaced decimal mark."
        )
    for year, later in pairwise(values):
        if later - year > _LONG_GAP:
            yield f"'{name}' has nothing between {year} and {later}. Check for a mistyped year."
    if not positive:
        yield f"'{name}' is zero in every year."


def in_heading(name: str, heading: str, unit: str) -> Iterator[str]:
    written = units.unit_in_name(heading)
    if written and units.conversion(written, unit) not in (None, 1.0):
        yield f"'{name}' is said to be in {unit}, but the name of its column, '{heading}', suggests {written}."


def in_cv(name: str, cv: float | None) -> Iterator[str]:
    if cv is not None and cv > 3:
        yield f"'{name}' has a cv of {number(cv)}. A CV of 20% is written 0.2."


def in_catch(series: Series) -> Iterator[str]:
    gaps = set(range(series.years[0], series.years[-1])) - {*series.years, *series.dropped_years}
    if gaps:
        yield f"'catch' has no value in {year_ranges(gaps)}. A production model needs every year; write 0 for no catch."


def in_fishing_mortality(series: Series) -> Iterator[str]:
    high = [year for year, value in series.by_year().items() if value > _HIGHEST_RATE]
    if high:
        yield f"'fishing_mortality' is above {_HIGHEST_RATE:g} in {year_ranges(high)}. It should be a rate per year."


def at_age(table: AtAge) -> Iterator[str]:
    heaviest = max(*table.stock_weight, *table.catch_weight)
    if not 1e-6 <= heaviest * units.WEIGHT_TONNES[table.weight_unit] <= _HEAVIEST_TONNES:
        yield f"The heaviest fish weighs {number(heaviest)} {table.weight_unit}. Check 'weight_unit'."
    if not 1 / 30 < max(table.stock_weight) / max(table.catch_weight) < 30:
        yield "Stock weights and catch weights differ more than thirtyfold. Both must be in 'weight_unit'."
    if max(table.natural_mortality) > _HIGHEST_RATE:
        yield f"Natural mortality reaches {number(max(table.natural_mortality))}. It should be a rate per year."
    if table.maturity[-1] < max(table.maturity) / 2:
        yield "Maturity at the oldest age is under half of its peak. Check the column, and for a gap written as 0."
    rows = zip(table.ages, table.maturity, table.stock_weight, strict=True)
    weightless = [age for age, mature, weight in rows if mature > 0 and weight == 0]
    if weightless:
        yield f"Mature fish have a stock weight of zero at age {year_ranges(weightless)}."
