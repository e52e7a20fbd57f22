"""What was understood from a stock file, in sentences for `check`."""

from collections import Counter
from collections.abc import Iterator

from lrpexpert.common.text import counted, listing, number, show, year_ranges
from lrpexpert.stock.model import SERIES, AtAge, Series, Stock, SurveySets
from lrpexpert.stock.pairs import pair


def describe(stock: Stock) -> dict[str, list[str]]:
    """Sentences under headings. A heading with nothing to say is left out."""
    sections = {
        "Files": [f"{file.path}: {file.read_as}." for file in stock.inputs],
        "Series": [f"{name}: {_series(series)}" for name, series in _named_series(stock)],
        "Stock-recruit pairs": list(_pairs(stock)),
        "At age": list(_at_age(stock.at_age)) if stock.at_age else [],
        "Survey sets": list(_sets(stock.survey_sets)) if stock.survey_sets else [],
        "Supplied": list(_supplied(stock)),
    }
    return {heading: sentences for heading, sentences in sections.items() if sentences}


def _named_series(stock: Stock) -> Iterator[tuple[str, Series]]:
    for key in SERIES:
        if series := getattr(stock, key):
            yield key, series
    for index in stock.indices:
        yield f"index '{index.name}' (timing {index.timing}, weight {index.weight:g})", index


def _series(series: Series) -> str:
    first, last = series.years[0], series.years[-1]
    count = f"{counted(len(series.years), 'value')}, {year_ranges(range(first, last + 1))}"
    extent = f"from {number(min(series.values), 4)} to {show(max(series.values), series.unit, 4)}"
    remarks = {
        "Gaps": set(range(first, last + 1)) - set(series.years),
        "Zeros": {year for year, value in series.by_year().items() if value == 0},
        "Left out by the stock file": set(series.dropped_years),
    }
    return " ".join([f"{count}, {extent}.", *(f"{what}: {year_ranges(ys)}." for what, ys in remarks.items() if ys)])


def _pairs(stock: Stock) -> Iterator[str]:
    if stock.ssb and stock.recruits:
        pairs = pair(stock.ssb, stock.recruits)
        count = len(pairs.year_classes)
        yield f"{counted(count, 'pair')}: year classes {year_ranges(pairs.year_classes)}." if count else "None."
        yield from pairs.notes


def _at_age(table: AtAge) -> Iterator[str]:
    oldest = "the oldest is a plus group" if table.plus_group else "no plus group"
    yield f"Ages {year_ranges(table.ages)}; {oldest}. Mean F is over ages {table.fbar_ages[0]}-{table.fbar_ages[1]}."
    yield f"Before spawning: {table.f_before_spawning:g} of F and {table.m_before_spawning:g} of M."
    for name in ("natural_mortality", "selectivity", "maturity", "stock_weight", "catch_weight", "numbers"):
        if values := getattr(table, name):
            unit = table.weight_unit if name.endswith("weight") else table.numbers_unit if name == "numbers" else None
            yield f"{name}{f' ({unit})' if unit else ''}: {' '.join(f'{value:.4g}' for value in values)}"


def _sets(sets: SurveySets) -> Iterator[str]:
    a_year = Counter(sets.years).values()
    yield f"{len(sets.years):,} sets in {len(set(sets.strata))} strata, with areas in {sets.area_unit}."
    yield f"Years {year_ranges(sets.years)}, with {min(a_year):,} to {max(a_year):,} sets each."
    yield f"Sets that caught nothing: {sets.catches.count(0):,}."


def _supplied(stock: Stock) -> Iterator[str]:
    parts = {
        "Estimates": [f"{key} {show(part.value, part.unit, 6)}" for key, part in stock.estimates.items()],
        "Current": [f"{key} {show(part.value, part.unit, 6)}" for key, part in stock.current.items()],
        "Adopted": [f"{key} {show(part.value, part.unit, 6)}" for key, part in stock.adopted.items()],
        "Previous": [f"{key} {show(part.value, part.unit, 6)}" for key, part in stock.previous.items()],
        "Answers": [f"{key} {show(part.value)}" for key, part in stock.answers.items()],
        "Settings": [f"{key} {show(value)}" for key, value in stock.settings.items()],
    }
    yield from (f"{heading}: {listing(items)}." for heading, items in parts.items() if items)
