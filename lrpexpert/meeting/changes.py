"""What can follow `try`, and the state that it leads to.

Years and indices are changed in the text of the stock file, which is then read again. So a trial sees exactly what
`run` will see if it is kept.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from lrpexpert.common.errors import InputError, suggest
from lrpexpert.common.text import listing, year_ranges
from lrpexpert.common.yamlfile import Place
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.loading import RULE_SETS, rule_set
from lrpexpert.engine.terms import year_range
from lrpexpert.meeting.state import State
from lrpexpert.stock.model import SERIES, Answer, Stock
from lrpexpert.stock.saving import Edit, StockText
from lrpexpert.stock.size_limits import LAST_YEAR

if TYPE_CHECKING:
    from lrpexpert.stock.schema import SeriesSpec, StockFile, SurveySetsSpec

FORMS = "try NAME=VALUE, try years 1975-2017, try without 1998, try without INDEX, or try rules extended"
_FORM = re.compile(r"(?i)(years?|without|rules)\s+(\S.*)|(\w+)\s*=\s*(\S.*)")
_DATA = (*SERIES, "indices", "dropped_indices", "index_for_proxies", "survey_sets", "dropped_sets", "warnings")
# A year class goes with its SSB. A gap in the catches would stop a production model, and F decides no limit.
_OF_SINGLE_YEARS = ("ssb", "area_occupied", "survey_sets", "indices")


@dataclass(frozen=True)
class Change:
    subject: str  # years, without, rules, or the name of a setting or a question
    value: str

    def __str__(self) -> str:
        return f"{self.subject}{' ' if self.subject in ('years', 'without', 'rules') else '='}{self.value}"

    def replaces(self, earlier: "Change") -> bool:
        return self == earlier or self.subject == earlier.subject != "without"


def read_change(text: str) -> Change | None:
    found = _FORM.fullmatch(text.strip())
    if found is None:
        return None
    subject = (found[1] or found[3]).lower()
    return Change("years" if subject == "year" else subject, (found[2] or found[4]).strip().strip("'\""))


def apply_change(change: Change, state: State, base: RuleBase, text: StockText | None) -> State:
    if change.subject == "rules":
        return state.changed(rules=rule_set(change.value.lower()).base.name)
    if change.subject not in ("years", "without", "index_for_proxies"):
        return _with_value(change, state, base)
    if text is None or not state.stock.has_data():
        raise InputError("There are no data here to select from.", "Give 'ask' a stock file with data.")
    keys, whole = text.keys(state.edits), text.read(state.edits).restored()
    if change.subject == "years":
        edits = list(_within(change.value, keys, whole))
    elif change.subject == "index_for_proxies":
        edits = [(("index_for_proxies",), _index_named(change.value, state.stock))]
    elif years := _years_in(change.value):
        edits = list(_without_years(years, keys, whole))
    else:
        edits = list(_without_index(_index_named(change.value, state.stock), keys))
    if not edits:
        raise InputError("That would change none of the data.", "'status' shows the years that there are.")
    read = text.read([*state.edits, *edits])
    stock = state.changed(**{key: getattr(read, key) for key in _DATA}).stock
    return State(stock.redefined(), (*state.edits, *edits))


def _with_value(change: Change, state: State, base: RuleBase) -> State:
    name, value = change.subject, change.value
    item = base.settings.get(name) or base.questions.get(name)
    if item is None:
        elsewhere = [it for it in RULE_SETS if name in rule_set(it).base.settings | rule_set(it).base.questions]
        mend = suggest(name, [*base.settings, *base.questions], "'lrpexpert rules show' lists them.")
        raise InputError(
            f"These rules have no setting or question '{name}'.",
            f"First: try rules {elsewhere[0]}" if elsewhere else mend,
        )
    try:
        item.parse(value)
    except ValueError as allowed:
        raise InputError(f"{name} cannot be '{value}'.", str(allowed)) from None
    if name in base.settings:
        return state.with_entry("settings", name, value)
    return state.with_entry("answers", name, Answer(value=value))


def _series(keys: "StockFile", whole: Stock) -> Iterator[tuple[Place, "SeriesSpec | SurveySetsSpec", set[int]]]:
    """Each series that is in use: its place and keys in the file, and every year for which it has a value."""
    for key in (*SERIES, "survey_sets"):
        if series := getattr(whole, key):
            yield (key,), getattr(keys, key), set(series.years)
    by_name = {index.name: index for index in whole.indices}
    for place, (name, written) in enumerate(zip(keys.index_names(), keys.indices, strict=True)):
        if not written.exclude:
            yield ("indices", place), written, set(by_name[name].years)


def _within(typed: str, keys: "StockFile", whole: Stock) -> Iterator[Edit]:
    """An end that is not given stays as the stock file has it. Usually that is open, so next year's data are used."""
    found = re.fullmatch(r"(\d{1,4})? *(?:-|–|to|:) *(\d{1,4})?", typed)
    if found is None or not any(found.groups()) or (all(found.groups()) and not year_range(typed)):
        raise InputError(f"'{typed}' is not a range of years.", "Write it as 1975-2017, or 1975- for all from then on.")
    for place, written, years in _series(keys, whole):
        old_first, old_last = written.years or (0, LAST_YEAR)
        first, last = int(found[1] or old_first), int(found[2] or old_last)
        inside = _between(years, first, last)
        if not inside and place[0] == "indices":
            yield from _without_index(keys.index_names()[int(place[1])], keys)
        elif not inside:
            raise InputError(f"'{place[0]}' has no values in those years, only in {year_ranges(years)}.")
        elif inside != _between(years, old_first, old_last):
            yield (*place, "years"), (first or None, None if last == LAST_YEAR else last)


def _between(years: set[int], first: int, last: int) -> set[int]:
    return {year for year in years if first <= year <= last}


def _years_in(typed: str) -> set[int]:
    """From '1998', '1998, 2003' or '1998-2000'. It is empty for anything else, such as the name of an index."""
    years: set[int] = set()
    for part in re.split(r"[ ,]+(?:and )?", typed):
        span = year_range(f"{part}-{part}" if part.isdecimal() else part)
        if span is None:
            return set()
        years.update(range(span[0], span[1] + 1))
    return years


def _without_years(unwanted: set[int], keys: "StockFile", whole: Stock) -> Iterator[Edit]:
    for place, written, years in _series(keys, whole):
        before = set(written.exclude_years)
        if place[0] in _OF_SINGLE_YEARS and unwanted & years - before:
            yield (*place, "exclude_years"), tuple(sorted(before | unwanted & years))


def _index_named(typed: str, stock: Stock) -> str:
    """Any part of its name will do, if only one index has it."""
    names = [index.name for index in stock.indices]
    words = [word for word in typed.casefold().split() if word != "the"]
    found = [name for name in names if name.casefold() == typed.casefold()]
    found = found or [name for name in names if all(word in name.casefold() for word in words)]
    if len(found) != 1:
        known = f"The indices are {listing(found or names)}." if names else "This stock has none."
        raise InputError(f"'{typed}' {'could be several indices' if found else 'is not a year or an index'}.", known)
    return found[0]


def _without_index(name: str, keys: "StockFile") -> Iterator[Edit]:
    yield ("indices", keys.index_names().index(name), "exclude"), True
    if keys.index_for_proxies == name:
        yield ("index_for_proxies",), None
