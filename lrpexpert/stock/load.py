"""From a stock file and its tables to a `Stock`."""

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from statistics import median
from typing import Any

from lrpexpert.common.errors import InputError, suggest
from lrpexpert.common.files import sha256
from lrpexpert.common.reading import read_bytes
from lrpexpert.common.text import listing
from lrpexpert.common.yamlfile import MAX_BYTES, Place, YamlFile, dotted, parse_yaml
from lrpexpert.stock import size_limits, slips
from lrpexpert.stock.at_age import read_at_age
from lrpexpert.stock.definitions import read_limits
from lrpexpert.stock.model import Index, InputFile, Recruits, Series, Stock
from lrpexpert.stock.schema import BLANK, DrawsSpec, StockFile, SurveySetsSpec, UncertainSpec
from lrpexpert.stock.series import kept_years, read_series
from lrpexpert.stock.survey_sets import read_survey_sets
from lrpexpert.stock.tables.sources import Sources
from lrpexpert.stock.uncertainty import SeriesDraws

_TABLE_SUFFIXES = (
    ".csv",
    ".tsv",
    ".xlsx",
    ".xls",
    ".ods",
    ".inp",
    ".dat",
    ".sso",
    ".rdat",
    ".rds",
    ".rda",
    ".rdata",
    ".xml",
    ".html",
    ".gz",
)


def load_stock(path: str | Path) -> Stock:
    """Read a stock file and the tables that it names. Bad input raises `LrpError`.

    Args:
        path: The stock file. docs/reference/stock-file.md describes its keys.

    Example:
        After `lrpexpert init examples`:

        >>> from lrpexpert import consult
        >>> consult(load_stock("examples/north_sea_plaice_1994.yaml")).stock.name
        'Plaice, North Sea (at-age vectors of 1994)'
    """
    file = Path(path)
    return stock_from(read_bytes(file, MAX_BYTES), path)


def stock_from(content: bytes, path: str | Path) -> Stock:
    """As if this were the content of the stock file at that path."""
    file = Path(path)
    document = _document(content, file)
    spec = document.validate(StockFile)
    sources = Sources(document)
    if not document.encoding.startswith("UTF") and re.search(r"[^\0-\x7f]{3}", str(document.data)):
        sources.warn(f"The stock file was read as {document.encoding}. If its text looks wrong, save it as UTF-8.")
    data = _data(spec, sources) | _supplied(spec, sources)
    data["adopted"] = read_limits(spec.adopted, "adopted", data, sources)
    data["previous"] = read_limits(spec.previous, "previous", data, sources)
    itself = InputFile(path=file.name, sha256=sha256(content), read_as=document.encoding)
    return Stock(
        name=spec.name,
        source=spec.source,
        rules=spec.rules,
        notes=spec.notes,
        trials=spec.trials,
        settings=dict(spec.settings),
        scenarios=spec.scenarios,
        warnings=sources.warnings(),
        path=str(path),
        inputs=(itself, *sources.inputs()),
        lines={dotted(place): line for place, line in document.lines.items() if place and "values" not in place[1:-1]},
        **data,
    )


def _document(content: bytes, path: Path) -> YamlFile:
    not_ours = "this is not a stock file.", "'lrpexpert import' makes one from a table or an assessment's files."
    if path.suffix.lower() in _TABLE_SUFFIXES:
        raise YamlFile(path, None).error((), *not_ours)
    document = parse_yaml(content, path)
    if not isinstance(document.data, dict):
        raise document.error((), *not_ours)
    version = document.data.get("format", "1")
    if version not in ("1", "1.0"):
        cause = f"'format' is '{version or ''}', but this version of lrpexpert reads format 1."
        raise document.error(("format",), cause, "Write 'format: 1', or upgrade lrpexpert if the file is newer.")
    blanks = list(_blanks(document.data, ()))
    if blanks:
        named = listing(f"'{dotted(place)}' (line {document.line(place)})" for place in blanks)
        cause = f"{named} {'are' if blanks[1:] else 'is'} still to be filled in."
        raise document.error(blanks[0], cause, f"Replace each {BLANK}; the comment beside it says with what.")
    return document


def _blanks(node: object, place: Place) -> Iterator[Place]:
    if node == BLANK:
        yield place
    elif isinstance(node, dict | list):
        for key, inner in node.items() if isinstance(node, dict) else enumerate(node):
            yield from _blanks(inner, (*place, key))


def _data(spec: StockFile, sources: Sources) -> dict[str, Any]:
    if spec.survey_sets and spec.area_occupied:
        cause = "there are both 'survey_sets' and 'area_occupied'."
        raise sources.error(("area_occupied",), cause, "Keep one of them.")
    draws = _draws_of_series(spec, sources)
    data: dict[str, Any] = {}
    for key in ("ssb", "fishing_mortality", "catch", "area_occupied"):
        part = getattr(spec, key)
        if part:
            data[key] = Series(**read_series(part, (key,), spec.data, sources, draws.get((key,))))
    if spec.recruits:
        fields = read_series(spec.recruits, ("recruits",), spec.data, sources, draws.get(("recruits",)))
        data["recruits"] = Recruits(**fields, by=spec.recruits.by, age=spec.recruits.age, lag=spec.recruits.lag)
        sources.warn(*_doubtful_pairing(spec, data["recruits"]))
    if spec.fishing_mortality:
        sources.warn(*slips.in_fishing_mortality(data["fishing_mortality"]))
    if spec.catch and spec.indices:
        sources.warn(*slips.in_catch(data["catch"]))
    if spec.at_age:
        data["at_age"] = read_at_age(spec.at_age, sources)
    if spec.survey_sets:
        data |= _sets(spec.survey_sets, sources)
    every = list(zip(_indices(spec, sources, draws), spec.indices, strict=True))
    indices = tuple(index for index, written in every if not written.exclude)
    data["dropped_indices"] = tuple(index for index, written in every if written.exclude)
    names = [index.name for index in indices]
    if spec.index_for_proxies not in (None, *names):
        cause = f"no index that is in use is called '{spec.index_for_proxies}'."
        raise sources.error(("index_for_proxies",), cause, suggest(spec.index_for_proxies or "", names))
    return data | {"indices": indices, "index_for_proxies": spec.index_for_proxies}


def _draws_of_series(spec: StockFile, sources: Sources) -> dict[Place, SeriesDraws]:
    if not any(series.draws for series in spec.series().values()):
        return {}
    from lrpexpert.stock.series_draws import read_draws  # NumPy is slow to load, and only draws need it

    draws = read_draws(spec.series(), sources)
    of_the_assessment = [key for key in ("ssb", "recruits", "fishing_mortality") if (key,) in draws]
    if len({draws[key,].table for key in of_the_assessment}) > 1:
        sources.warn(
            f"The draws of {listing(of_the_assessment)} are not all in one file, so they are taken as independent. "
            "If they come from one assessment, put them in one table."
        )
    return draws


def _doubtful_pairing(spec: StockFile, recruits: Recruits) -> Iterator[str]:
    is_herring = re.search(r"herring|hareng|clupea|\bher[.-]|\bHERR", f"{spec.name} {spec.source}", re.IGNORECASE)
    if is_herring and (recruits.by, recruits.age, recruits.lag) == ("calendar_year", 0, None):
        yield (
            "These herring recruit at age 0, so each is paired with the SSB of the same year. Autumn spawners aged in "
            "winter rings come from the SSB of the year before: for them, add 'lag: 1' under 'recruits'. "
            "If the pairing is right, add 'lag: 0'."
        )
    if recruits.by == "year_class" and recruits.lag:
        yield (
            f"Recruits by year class already stand beside the SSB that produced them, but 'lag: {recruits.lag}' "
            "pairs them with an earlier one. Remove 'lag' unless that is meant."
        )


def _sets(spec: SurveySetsSpec, sources: Sources) -> dict[str, Any]:
    """The sets that are used, and those of the years that are left out."""
    sets = read_survey_sets(spec, sources)
    every = sets
    if spec.years:
        # A fault in a year that is left out must not stop the run. Its sets are then not kept for comparison.
        with suppress(InputError):
            every = read_survey_sets(spec.model_copy(update={"years": None}), Sources(sources.document))
    kept = set(kept_years(spec, set(sets.years), ("survey_sets",), sources))
    return {"survey_sets": sets.of_years(kept), "dropped_sets": every.of_years(set(every.years) - kept)}


def _indices(spec: StockFile, sources: Sources, draws: dict[Place, SeriesDraws]) -> tuple[Index, ...]:
    if len(spec.indices) > size_limits.INDICES:
        cause = f"there are more indices than the limit of {size_limits.INDICES}."
        raise sources.error(("indices",), cause, "Keep those that track the stock.")
    by_name: dict[str, Index] = {}
    for n, (name, index) in enumerate(zip(spec.index_names(), spec.indices, strict=True)):
        if name in by_name:
            raise sources.error(("indices", n), f"two indices are named '{name}'.", "Give each its own 'name'.")
        fields = read_series(index, ("indices", n), spec.data, sources, draws.get(("indices", n)))
        by_name[name] = Index(**fields, name=name, timing=index.timing, weight=index.weight)
    return tuple(by_name.values())


def _supplied(spec: StockFile, sources: Sources) -> dict[str, Any]:
    """What the analyst and the Council say, as opposed to the data."""
    return {
        "estimates": {key: _uncertain(part, ("estimates", key), sources) for key, part in spec.estimates.items()},
        "current": {key: _uncertain(part, ("current", key), sources) for key, part in spec.current if part},
        "answers": {key: part.model_dump() for key, part in spec.answers.items()},
    }


def _uncertain(spec: UncertainSpec, place: Place, sources: Sources) -> dict[str, Any]:
    fields = spec.model_dump(exclude={"draws"})
    sources.warn(*slips.in_cv(dotted(place), spec.cv))
    if spec.draws:
        fields["draws"] = draws = _draws(spec.draws, (*place, "draws"), sources)
        if spec.value is None:
            fields["value"] = median(draws)
        elif not min(draws) <= spec.value <= max(draws):
            sources.warn(f"The value of '{dotted(place)}' lies outside all of its draws. They must share one unit.")
        if place[0] == "estimates" and min(draws) == 0:
            raise sources.error(place, f"a draw of '{dotted(place)}' is zero.", "Remove failed draws.")
    return fields


def _draws(spec: DrawsSpec, place: Place, sources: Sources) -> tuple[float, ...]:
    table = sources.table(spec, place, [spec.column])
    read = table.numbers(table.rows, sources.column(table, spec.column, (*place, "column")))
    draws = tuple(value for value in read if value is not None)
    if not 2 <= len(draws) <= size_limits.DRAWS:
        cause = f"'{dotted(place)}' has {len(draws):,} values."
        raise sources.error(place, cause, f"Give from 2 to the limit of {size_limits.DRAWS:,}.")
    if None in read[: len(draws)]:  # closing a gap would pair each later draw with the wrong one of another column
        cause = f"'{dotted(place)}' has no value for draw {read.index(None) + 1:,}."
        raise sources.error(place, cause, "Remove the whole row of each failed draw.")
    return draws
