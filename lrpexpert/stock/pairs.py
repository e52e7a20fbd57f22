"""Recruits joined to the SSB that produced them, by year."""

from dataclasses import dataclass

from lrpexpert.common.text import counted, year_ranges
from lrpexpert.stock.model import Recruits, Series


@dataclass(frozen=True)
class Pairs:
    year_classes: tuple[int, ...]
    ssb: tuple[float, ...]
    recruits: tuple[float, ...]
    failures: int  # year classes with an SSB and no recruits, which a log fit cannot use but a median can
    notes: tuple[str, ...]  # how they were paired and what was left out, as sentences


def pair(ssb: Series, recruits: Recruits) -> Pairs:
    lag = recruits.years_since_spawning()
    spawners = ssb.by_year()
    young = {year - lag: value for year, value in recruits.by_year().items()}
    both = sorted(spawners.keys() & young.keys())
    kept = [year for year in both if spawners[year] > 0 and young[year] > 0]
    unpaired = spawners.keys() ^ young.keys()
    excluded = unpaired & {*ssb.dropped_years, *(year - lag for year in recruits.dropped_years)}
    left_out = {
        "Year classes that the stock file leaves out": excluded,
        "Year classes left out for want of an SSB": young.keys() - spawners.keys() - excluded,
        "SSB years left out for want of recruits": spawners.keys() - young.keys() - excluded,
        "Year classes left out of the curves because a zero has no logarithm": set(both) - set(kept),
    }
    failures = sum(spawners[year] > 0 and young[year] == 0 for year in both)
    notes = [_how(recruits), *(f"{why}: {year_ranges(years)}." for why, years in left_out.items() if years)]
    return Pairs(tuple(kept), tuple(spawners[y] for y in kept), tuple(young[y] for y in kept), failures, tuple(notes))


def _how(recruits: Recruits) -> str:
    lag = recruits.years_since_spawning()
    when = f"{counted(lag, 'year')} before" if lag else "the same year"
    if recruits.lag is not None:
        return f"The stock file gives a lag of {lag}, so each row's recruits are paired with the SSB of {when}."
    if recruits.by == "calendar_year":
        return f"Recruits at age {lag} are by calendar year, so each is paired with the SSB of {when}."
    return "Recruits are already by year class, so each is paired with the SSB on its own row."
