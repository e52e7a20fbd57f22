"""What can follow `try`, and the state that it leads to.

Years and indices are changed in the text of the stock file, which is then read again. So a trial sees exactly what
`run` will see if it is kept.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from lrpexpert.analyses.proxy_index import proxy_index
from lrpexpert.common.errors import InputError, suggest
from lrpexpert.common.text import year_ranges
from lrpexpert.common.yamlfile import Place
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.loading import RULE_SETS, rule_set
from lrpexpert.engine.terms import year_range
from lrpexpert.meeting.adopting import check_definition, positive_number
from lrpexpert.meeting.amounts import entry_in_words
from lrpexpert.meeting.naming import index_named, series_named
from lrpexpert.meeting.state import State
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import SERIES, AdoptedValue, Answer, Stock
from lrpexpert.stock.saving import Edit, StockText
from lrpexpert.stock.size_limits import LAST_YEAR

if TYPE_CHECKING:
    from lrpexpert.stock.schema import SeriesSpec, StockFile, SurveySetsSpec

FORMS = (
    "try NAME=VALUE, try years 1975-2017, try without 1998, try without INDEX, try rules extended, "
    "try b_lim=60000 t, or try cv=0.2"
)
_HIGHEST_CV = 2
_BY_WORD = re.compile(r"(years?|without|rules)\s+(\S.*)", re.IGNORECASE)
_BY_NAME = re.compile(r"(\w+)\s*=\s*(\S.*)")
_DATA = (*SERIES, "indices", "dropped_indices", "index_for_proxies", "survey_sets", "dropped_sets", "warnings")
# A year class goes with its SSB. A gap in the catches would stop a production model, and F decides no limit.
_OF_SINGLE_YEARS = ("ssb", "area_occupied", "survey_sets", "indices")


@dataclass(frozen=True)
class Change:
    subject: str  # years, without, rules, or the name of a setting or a question
    value: str
    adopted: AdoptedValue | None = None  # for a limit, what the value has been settled to mean

    def __str__(self) -> str:
        if self.subject in ("years", "without", "rules"):
            return f"{self.subject} {self.value}"
        return f"{self.subject}={self.value}"

    def replaces(self, earlier: "Change") -> bool:
        """Several things can be left out at once. Anything else has one value."""
        if self.subject == "without":
            return self == earlier
        if self.subject == earlier.subject == "cv":
            return self.value.partition(" for ")[2] == earlier.value.partition(" for ")[2]
        return self.subject == earlier.subject

    def in_words(self, base: RuleBase, stock: Stock) -> str:
        """For the room, which does not know the keys."""
        if self.adopted:
            return f"{LIMIT_NAMES[self.subject]} of {entry_in_words(self.adopted)}"
        if self.subject == "rules":
            return rule_set(self.value.lower()).base.title
        if self.subject == "cv":
            return f"a CV of {self.value.replace('for ssb', 'for SSB')}"
        if self.subject == "without" and not years_in(self.value):
            return f"without {index_named(self.value, stock)}"
        if self.subject in ("years", "without"):
            return str(self)
        question = base.questions.get(self.subject)
        if question:
            return f"{question.label or question.text} {question.choices.get(self.value, self.value)}"
        setting = base.settings.get(self.subject)
        if setting is None:
            return f"the proxies from {index_named(self.value, stock)}"
        about = setting.about.partition(". ")[0].removesuffix(".")
        return f"{about} = {self.value.replace('_', ' ')}"


def read_change(text: str) -> Change | None:
    match = _BY_WORD.fullmatch(text.strip()) or _BY_NAME.fullmatch(text.strip())
    if match is None:
        return None
    subject = match[1].lower()
    if subject == "year":
        subject = "years"
    if subject in ("blim", "flim"):
        subject = f"{subject[0]}_lim"
    return Change(subject, match[2].strip().strip("'\""))


def apply_change(change: Change, state: State, base: RuleBase, text: StockText | None) -> State:
    if change.subject == "rules":
        return state.changed(rules=rule_set(change.value.lower()).base.name)
    if change.adopted:
        with_it = state.with_entry("adopted", change.subject, change.adopted)
        return State(_redefined(with_it.stock), state.edits)
    if change.subject not in ("years", "without", "index_for_proxies", "cv"):
        return _with_value(change, state, base)
    if text is None or not state.stock.has_data():
        raise InputError("There are no data here to select from.", "Give 'ask' a stock file with data.")
    edits = _edits(change, state, text)
    if not edits:
        raise InputError("That would change none of the data.", "'status' shows the years that there are.")
    read = text.read([*state.edits, *edits])
    stock = state.changed(**{key: getattr(read, key) for key in _DATA}).stock
    return State(_redefined(stock), (*state.edits, *edits))


def _redefined(stock: Stock) -> Stock:
    for entry in stock.adopted.values():
        if entry.defined_as:
            check_definition(entry.defined_as, stock)
    return stock.redefined()


def _edits(change: Change, state: State, text: StockText) -> list[Edit]:
    """Those that select the years or indices."""
    keys = text.keys(state.edits)
    whole = text.read(state.edits).restored()
    if change.subject == "years":
        return list(_within(change.value, keys, whole))
    if change.subject == "index_for_proxies":
        return [(("index_for_proxies",), index_named(change.value, state.stock))]
    if change.subject == "cv":
        return [_with_cv(change.value, state.stock, keys)]
    years = years_in(change.value)
    if years:
        return list(_without_years(years, keys, whole))
    return list(_without_index(index_named(change.value, state.stock), keys))


def _mend_for_unknown(name: str, base: RuleBase) -> str:
    for set_name in RULE_SETS:
        other = rule_set(set_name).base
        if name in other.settings or name in other.questions:
            return f"First: try rules {set_name}"
    return suggest(name, [*base.settings, *base.questions], "'lrpexpert rules show' lists them.")


def _with_value(change: Change, state: State, base: RuleBase) -> State:
    name = change.subject
    value = change.value
    item = base.settings.get(name) or base.questions.get(name)
    if item is None:
        raise InputError(f"These rules have no setting or question '{name}'.", _mend_for_unknown(name, base))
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
        series = getattr(whole, key)
        if series:
            yield (key,), getattr(keys, key), set(series.years)
    by_name = {index.name: index for index in whole.indices}
    for place, (name, written) in enumerate(zip(keys.index_names(), keys.indices, strict=True)):
        if not written.exclude:
            yield ("indices", place), written, set(by_name[name].years)


def _ends(typed: str) -> tuple[str | None, str | None]:
    """The first and last year, of which one may be left out."""
    match = re.fullmatch(r"(\d{1,4})? *(?:-|–|to|:) *(\d{1,4})?", typed)
    if match:
        first, last = match.groups()
        is_open = (first is None) != (last is None)
        if is_open or year_range(typed):
            return first, last
    raise InputError(f"'{typed}' is not a range of years.", "Write it as 1975-2017, or 1975- for all from then on.")


def _within(typed: str, keys: "StockFile", whole: Stock) -> Iterator[Edit]:
    """An end that is not given stays as the stock file has it. Usually that is open, so next year's data are used."""
    typed_first, typed_last = _ends(typed)
    for place, written, years in _series(keys, whole):
        old_first, old_last = written.years or (0, LAST_YEAR)
        first = int(typed_first or old_first)
        last = int(typed_last or old_last)
        inside = _between(years, first, last)
        if not inside and place[0] == "indices":
            yield from _without_index(keys.index_names()[int(place[1])], keys)
        elif not inside:
            raise InputError(f"'{place[0]}' has no values in those years, only in {year_ranges(years)}.")
        elif inside != _between(years, old_first, old_last):
            yield (*place, "years"), (first or None, None if last == LAST_YEAR else last)


def _between(years: set[int], first: int, last: int) -> set[int]:
    return {year for year in years if first <= year <= last}


def years_in(typed: str) -> set[int]:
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
        after = before | (unwanted & years)
        if place[0] in _OF_SINGLE_YEARS and after != before:
            yield (*place, "exclude_years"), tuple(sorted(after))


def _with_cv(typed: str, stock: Stock, keys: "StockFile") -> Edit:
    """From '0.2 for ssb', or '20% for Spring'."""
    amount, _, named = typed.partition(" for ")
    cv = positive_number(amount.rstrip("% "))
    if amount.endswith("%"):
        cv /= 100
    if cv > _HIGHEST_CV:
        raise InputError(f"A CV of {cv:g} must be a percentage.", f"Type: try cv={cv / 100:g}")
    name = series_named(named or "ssb", stock)
    series = stock.series_named(name)
    if series and series.draws_reach_the_latest():
        raise InputError("That series has draws, and they give the error of its latest value.")
    place: Place = ("ssb",) if name == "ssb" else ("indices", keys.index_names().index(name))
    return (*place, "cv"), cv


def series_for_a_cv(consultation: Consultation) -> str:
    """The one that is set against the B_lim in force."""
    consultation.decide()
    limit = consultation.settled.in_force.get("b_lim")
    if limit and limit.definition:
        return limit.definition.series
    if limit and limit.measure not in (Measure.SSB, Measure.INDEX):
        cause = "B_lim is not set against the SSB or an index, so their CVs do not give its risk."
        series = ["ssb"] if consultation.stock.ssb else [index.name for index in consultation.stock.indices]
        raise InputError(cause, f"To try one all the same: try cv=0.2 for {series[0]}" if series else "")
    index = proxy_index(consultation.context)
    is_on_the_index = limit.measure == Measure.INDEX if limit else consultation.stock.ssb is None
    if is_on_the_index and index and index in consultation.stock.indices:
        return index.name
    return "ssb"


def _without_index(name: str, keys: "StockFile") -> Iterator[Edit]:
    yield ("indices", keys.index_names().index(name), "exclude"), True
    if keys.index_for_proxies == name:
        yield ("index_for_proxies",), None
