"""What was understood from a stock file, in sentences for `check`."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator

from lrpexpert.common.lognormal import cv_of_log_error
from lrpexpert.common.text import counted, listing, number, percent, show, year_ranges
from lrpexpert.stock.model import SERIES, AdoptedValue, AtAge, Index, Series, Stock, SurveySets
from lrpexpert.stock.pairs import pair


def describe(stock: Stock) -> dict[str, list[str]]:
    """Sentences under headings. A heading with nothing to say is left out."""
    sections = {
        "Files": [f"{file.path}: {file.read_as}." for file in stock.inputs],
        "Series": [_series(name, series) for name, series in _named_series(stock).items()],
        "Error of the series": list(_errors(stock)),
        "Stock-recruit pairs": list(_pairs(stock)),
        "At age": list(_at_age(stock.at_age)) if stock.at_age else [],
        "Survey sets": list(_sets(stock.survey_sets)) if stock.survey_sets else [],
        "Supplied": list(_supplied(stock)),
    }
    return {heading: sentences for heading, sentences in sections.items() if sentences}


def _named_series(stock: Stock) -> dict[str, Series]:
    series = {key: getattr(stock, key) for key in SERIES if getattr(stock, key)}
    return series | {f"index '{index.name}'": index for index in stock.indices}


def _series(name: str, series: Series) -> str:
    if isinstance(series, Index):
        name += f" (timing {series.timing}, weight {series.weight:g})"
    first = series.years[0]
    last = series.years[-1]
    count = f"{counted(len(series.years), 'value')}, {year_ranges(range(first, last + 1))}"
    extent = f"from {number(min(series.values), 4)} to {show(max(series.values), series.unit, 4)}"
    remarks = {
        "Gaps": set(range(first, last + 1)) - set(series.years),
        "Zeros": {year for year, value in series.by_year().items() if value == 0},
        "Left out by the stock file": set(series.dropped_years),
    }
    sentences = [f"{what}: {year_ranges(years)}." for what, years in remarks.items() if years]
    return " ".join([f"{name}: {count}, {extent}.", *sentences])


def _errors(stock: Stock) -> Iterator[str]:
    without_error = []
    by_table = defaultdict(list)
    for name, one in _named_series(stock).items():
        sentences = list(_error(one))
        if sentences:
            yield f"{name}: {' '.join(sentences)}"
        else:
            without_error.append(name)
        if one.draws:
            by_table[one.draws.table].append(name)
    for names in by_table.values():
        if len(names) > 1:
            yield f"Paired by draw: {listing(names)}."
    if without_error:
        yield f"None is given for {listing(without_error)}."


def _error(series: Series) -> Iterator[str]:
    if series.draws:
        kind = f"{series.draws.count:,} draws from {series.draws.table}"
        yield from _yearly_error(series, kind, series.draws.years)
    elif series.bounds:
        yield from _yearly_error(series, f"{percent(series.bounds.level)} bounds", series.bounds.lower)
    elif series.cvs:
        yield from _yearly_error(series, "yearly CVs", series.cvs)
    if series.cv is not None:
        yield f"The latest value has a CV of {number(series.cv)}."


def _yearly_error(series: Series, kind: str, years: Collection[int]) -> Iterator[str]:
    covered = set(series.years) & set(years)
    yield f"{kind} for {year_ranges(covered) or 'none of the years in use'}."
    cvs = [cv_of_log_error(sd) for year, sd in series.log_sds().items() if year in covered]
    if cvs:
        extent = dict.fromkeys([f"{min(cvs):.2f}", f"{max(cvs):.2f}"])
        yield f"The CV is {' to '.join(extent)}."
    if covered and len(covered) < len(series.years):
        yield f"None for {year_ranges(set(series.years) - covered)}."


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
    units = {"stock_weight": table.weight_unit, "catch_weight": table.weight_unit, "numbers": table.numbers_unit}
    for name in ("natural_mortality", "selectivity", "maturity", "stock_weight", "catch_weight", "numbers"):
        values = getattr(table, name)
        if values:
            label = f"{name} ({units[name]})" if units.get(name) else name
            yield f"{label}: {' '.join(f'{value:.4g}' for value in values)}"


def _sets(sets: SurveySets) -> Iterator[str]:
    a_year = Counter(sets.years).values()
    yield f"{len(sets.years):,} sets in {len(set(sets.strata))} strata, with areas in {sets.area_unit}."
    yield f"Years {year_ranges(sets.years)}, with {min(a_year):,} to {max(a_year):,} sets each."
    yield f"Sets that caught nothing: {sets.catches.count(0):,}."


def _limit(limit: AdoptedValue) -> str:
    value = show(limit.value, limit.unit, 6)
    return f"{value} ({limit.defined_as.words()})" if limit.defined_as else value


def _supplied(stock: Stock) -> Iterator[str]:
    parts = {
        "Estimates": [f"{key} {show(part.value, part.unit, 6)}" for key, part in stock.estimates.items()],
        "Current": [f"{key} {show(part.value, part.unit, 6)}" for key, part in stock.current.items()],
        "Adopted": [f"{key} {_limit(part)}" for key, part in stock.adopted.items()],
        "Previous": [f"{key} {_limit(part)}" for key, part in stock.previous.items()],
        "Answers": [f"{key} {show(part.value)}" for key, part in stock.answers.items()],
        "Settings": [f"{key} {show(value)}" for key, value in stock.settings.items()],
    }
    yield from (f"{heading}: {listing(items)}." for heading, items in parts.items() if items)
