"""The stock's size, its fishing mortality and its recruitment through time, as a record gives them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import StatisticsError, correlation, fmean
from typing import Any, Literal, NamedTuple

from lrpexpert.record import Record
from lrpexpert.report.in_force import value_in_force
from lrpexpert.report.section.amounts import PER_YEAR
from lrpexpert.report.status import StockRatio, status_values, stock_ratio

# As a record names the measures.
SSB = "spawning stock biomass"
TOTAL_BIOMASS = "total biomass"
INDEX = "survey index"
AREA = "area occupied"
MEAN_F = "mean F over the reference ages"
RELATIVE_F = "catch over survey index"
_MEASURES = {"ssb": SSB, "total_biomass": TOTAL_BIOMASS, "index": INDEX, "area": AREA, "relative_f": RELATIVE_F}

_RECENT_YEARS = 5  # a trend is judged from this many years before the latest
_FEWEST_VALUES = 4
_LITTLE = 1.2  # a smaller change than this factor is no trend
_LITTLE_IF_UNBROKEN = 1.1  # unless every year has gone the same way
_STEADY = 0.8  # the least correlation with time of a rise or fall that has setbacks
_LONGEST_SETBACK = 2  # years
_RECENT_CLASSES = 3
_FEWEST_CLASSES = 10  # for a long-term mean


class Trend(NamedTuple):
    kind: Literal["risen", "fallen", "level", "varied"]
    since: int


@dataclass(frozen=True)
class Track:
    measure: str | None
    unit: str
    latest: float
    year: int | None
    by_year: dict[int, float]
    against_limit: StockRatio | None = None
    survey: str | None = None  # the name of the index that it is

    @property
    def highest_year(self) -> int:
        return max(self.by_year, key=self.by_year.__getitem__)


class Recruitment(NamedTuple):
    years: list[int]
    are_year_classes: bool
    over_mean: float  # their mean over that of the whole series


def _by_year(series: dict[str, Any]) -> dict[int, float]:
    return dict(zip(series["years"], series["values"], strict=True))


def biomass_track(record: Record) -> Track | None:
    """In the measure of B_lim. Where that cannot be, it is the best series that there is."""
    track = _beside_limit(record, "b_lim")
    if track:
        return track
    data = record.data
    if data.get("ssb"):
        return _observed(data["ssb"], SSB)
    indices = data.get("indices") or []
    named = [index for index in indices if index["name"] == data.get("index_for_proxies")]
    if indices:
        return _observed(max(named or indices, key=lambda index: index["years"][-1]), INDEX)
    if data.get("area_occupied"):
        return _observed(data["area_occupied"], AREA)
    return _area_from_sets(record) or _supplied(record, "biomass")


def _area_from_sets(record: Record) -> Track | None:
    """In the years of full surveys."""
    for section in record.analyses:
        if section.id == "occupancy":
            counted: list[Any] = [row for row in section.tables[0].rows if row[2]]
            years, areas, _ = zip(*counted, strict=True)
            return _observed({"years": years, "values": areas, "unit": section.tables[0].columns[1].unit}, AREA)
    return None


def fishing_track(record: Record) -> Track | None:
    track = _beside_limit(record, "f_lim")
    series = record.data.get("fishing_mortality")
    if track is None and series:
        return _observed(series, MEAN_F)
    return track or _supplied(record, "fishing_mortality")


def _supplied(record: Record, name: str) -> Track | None:
    """A latest value that came with no series."""
    current = (record.data.get("current") or {}).get(name)
    if current is None:
        return None
    measure = _MEASURES.get(current["measure"])
    unit = current.get("unit") or (PER_YEAR if name == "fishing_mortality" else "index")
    return Track(measure, unit, current["value"], current.get("year"), {})


def _observed(series: dict[str, Any], measure: str) -> Track:
    latest = series["values"][-1]
    unit = series.get("unit") or PER_YEAR
    return Track(measure, unit, latest, series["years"][-1], _by_year(series), survey=series.get("name"))


def _beside_limit(record: Record, key: str) -> Track | None:
    limit = value_in_force(record.limits[key])
    latest = stock_ratio(record, key)
    if limit is None or latest is None:
        return None
    by_year = {year: ratio * limit.value for year, ratio in _ratios(record, key).items()}
    survey = _survey_behind(record, by_year) if limit.measure == INDEX else None
    current = status_values(record)[key].get("current", latest.ratio * limit.value)
    if latest.year is None:
        by_year = {}  # a value with no year is no part of a trend
    else:
        by_year[latest.year] = current
    return Track(limit.measure, limit.unit, current, latest.year, by_year, latest, survey)


def _ratios(record: Record, key: str) -> dict[int, float]:
    wanted = f"{key[0]}_over_{key}"
    ratios = {}
    for table in record.status.tables if record.status else []:
        names = [column.name for column in table.columns]
        if table.id != "ratios" or wanted not in names:
            continue
        for row in table.rows:
            ratio = row[names.index(wanted)]
            if isinstance(row[0], int) and isinstance(ratio, int | float):
                ratios[row[0]] = float(ratio)
    return ratios


def _survey_behind(record: Record, by_year: dict[int, float]) -> str | None:
    """The name of the index that has these values, perhaps in another unit."""
    ours = sum(by_year.values())
    for index in record.data.get("indices") or []:
        values = _by_year(index)
        theirs = sum(values.values())
        if values.keys() != by_year.keys():
            continue
        if all(math.isclose(values[year] * ours, by_year[year] * theirs) for year in values):
            return str(index["name"])
    return None


def trend(by_year: dict[int, float]) -> Trend | None:
    """Of the latest years. None where they are too few to tell."""
    years = sorted(by_year)
    recent = [year for year in years if year >= years[-1] - _RECENT_YEARS]
    if len(recent) < _FEWEST_VALUES:
        return None
    values = [by_year[year] for year in years]
    for kind, sign in (("risen", 1), ("fallen", -1)):
        start = len(values) - 1
        while start > 0 and sign * (values[start] - values[start - 1]) > 0:
            start -= 1
        unbroken = values[start:]
        if len(unbroken) >= _FEWEST_VALUES and not _alike(unbroken[-len(recent) :], _LITTLE_IF_UNBROKEN):
            return Trend("risen" if kind == "risen" else "fallen", years[_turning_point(values, start, sign)])
    start = len(values) - len(recent)
    if _alike(values[start:]):
        while start > 0 and _alike(values[start - 1 :]):
            start -= 1
        return Trend("level", years[start])
    kind = _with_setbacks(recent, values[start:])
    if kind != "varied":
        start = _turning_point(values, start, 1 if kind == "risen" else -1)
    return Trend(kind, years[start])


def _turning_point(values: list[float], start: int, sign: int) -> int:
    """Where a rise (1) or a fall (-1) began, looking back from `start` past setbacks that are small and short."""
    for place in reversed(range(start)):
        if sign * (values[place] - values[start]) < 0:
            start = place
        elif start - place > _LONGEST_SETBACK or not _alike([values[place], values[start]]):
            break
    return start


def _alike(values: list[float], factor: float = _LITTLE) -> bool:
    return max(values) <= factor * min(values)


def _with_setbacks(years: list[int], values: list[float]) -> Literal["risen", "fallen", "varied"]:
    try:
        steadiness = correlation(years, values)
    except StatisticsError:
        return "varied"
    ends = [values[0], values[-1]]
    runs_between_extremes = sorted(ends) == [min(values), max(values)]
    if _alike(ends) or not (abs(steadiness) >= _STEADY or runs_between_extremes):
        return "varied"
    return "risen" if values[-1] > values[0] else "fallen"


def spell_since(track: Track, is_beyond: Callable[[float], bool]) -> int | None:
    """The first year of the present spell beyond a limit, unless that is only the latest year."""
    since = None
    for year in sorted(track.by_year, reverse=True):
        if not is_beyond(track.by_year[year]):
            break
        since = year
    return None if since == track.year else since


def recent_recruitment(record: Record, latest_year: int | None) -> Recruitment | None:
    """Year classes that are still too young to have been counted are left out."""
    recruits = record.data.get("recruits")
    if not recruits:
        return None
    are_year_classes = recruits.get("by") == "year_class"
    wait = (recruits.get("age") or 0) if are_year_classes else 0
    by_year = _by_year(recruits)
    if latest_year:
        by_year = {year: value for year, value in by_year.items() if year + wait <= latest_year + 1}
    if len(by_year) < _FEWEST_CLASSES or not any(by_year.values()):
        return None
    years = list(by_year)[-_RECENT_CLASSES:]
    if latest_year and latest_year - (years[-1] + wait) > _RECENT_YEARS:
        return None
    over_mean = fmean(by_year[year] for year in years) / fmean(by_year.values())
    return Recruitment(years, are_year_classes, over_mean)
