"""Before a consultation: check the rules' names, and read the stock's answers and settings against the rules."""

import os
from collections.abc import Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path

from lrpexpert.analyses.catalogue import CATALOGUE, FACTS, QUANTITIES
from lrpexpert.analyses.settings import Settings
from lrpexpert.common.errors import InputError, suggest
from lrpexpert.common.text import listing, show
from lrpexpert.consultation.caution_catalogue import LISTS
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.loading import RULE_SETS, LoadedRules, load_rules, rule_set
from lrpexpert.engine.measures import measure_faults
from lrpexpert.engine.names import Vocabulary, name_faults
from lrpexpert.engine.terms import Value
from lrpexpert.record.consultation import DEFAULT_RULES, LIMIT_NAMES
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import AdoptedValue, Stock
from lrpexpert.stock.units import SQUARE_KILOMETRES, TONNES

VOCABULARY = Vocabulary(
    facts={name: fact.measures() for name, fact in FACTS.items()},
    quantities=QUANTITIES,
    takers=[name for name, analysis in CATALOGUE.items() if analysis.takes],
    measures={measure.value: measure.words for measure in Measure},
    lists={name: declared.names.split() for name, declared in LISTS.items()},
    limits=LIMIT_NAMES,
)
RulesChosen = str | Path | Sequence[str | Path] | None
MOST_VALUES_DRAWN = 10_000_000
_UNITS = {"ssb": [*TONNES, "index"], "total_biomass": list(TONNES), "area": list(SQUARE_KILOMETRES)}
_ADOPTED_UNITS = _UNITS | {
    "area": [*SQUARE_KILOMETRES, "index"],
    "fbar": ["per year"],
    "catch_over_biomass": ["per year"],
}
_checked: set[str] = set()


def checked(loaded: LoadedRules) -> LoadedRules:
    if loaded.sha256 not in _checked:
        for fault in name_faults(loaded, VOCABULARY):
            raise fault
        _checked.add(loaded.sha256)
    return loaded


def named_set(chosen: RulesChosen) -> tuple[str | None, list[str]]:
    """The rule set among what was chosen, if there is one, and the overlays. A path that exists is an overlay."""
    if isinstance(chosen, str | PathLike):
        chosen = [chosen]
    names = [str(name) for name in chosen or []]
    sets = list(dict.fromkeys(name for name in names if name in RULE_SETS and not os.path.lexists(name)))
    if len(sets) > 1:
        raise InputError(f"names {listing(sets)}, but only one rule set can decide.", "Keep one of them.", "--rules")
    return next(iter(sets), None), [path for path in names if path not in sets]


def chosen_rules(chosen: RulesChosen, stock: Stock | None = None) -> LoadedRules:
    """The set that is named, or else the stock file's, under any overlays."""
    named, paths = named_set(chosen)
    overlays = list(map(Path, paths))
    for path in overlays:
        if str(path) == path.stem and not os.path.lexists(path):
            sets_are = f"The rule sets are {listing(RULE_SETS)}."
            raise InputError("is neither a rule set nor a file.", suggest(str(path), RULE_SETS, sets_are), path)
    if stock and stock.rules and stock.rules not in RULE_SETS:
        mend = suggest(stock.rules, RULE_SETS, f"Use {listing(RULE_SETS, 'or')}. An overlay is given with --rules.")
        raise stock.error("rules", f"there is no rule set called '{stock.rules}'.", mend)
    name = named or (stock and stock.rules) or DEFAULT_RULES.name
    return load_rules(*overlays, name=name)


def checked_rules(chosen: RulesChosen, stock: Stock | None = None) -> LoadedRules:
    loaded = chosen_rules(chosen, stock)
    if loaded.overlays:  # the tests hold the shipped sets sound
        # Measures are no part of `checked`, because a record made before their test must still be replayed.
        for fault in measure_faults(checked(loaded), VOCABULARY):
            raise fault
    return loaded


def _with_other_sets(base: RuleBase) -> Iterator[RuleBase]:
    """A stock file may hold answers and settings for any shipped set, since the others give its alternatives."""
    yield base
    yield from (rule_set(name).base for name in RULE_SETS if name != base.name)


def read_overrides(base: RuleBase, overrides: Mapping[str, object]) -> dict[str, Value | None]:
    return {name: _setting(base, name, typed, None) for name, typed in overrides.items()}


def read_settings(base: RuleBase, stock: Stock, overrides: Mapping[str, object]) -> Settings:
    own = {name: _setting(base, name, typed, stock) for name, typed in stock.settings.items()}
    return Settings(base.defaults() | own | read_overrides(base, overrides))


def _setting(base: RuleBase, name: str, typed: object, stock: Stock | None) -> Value | None:
    setting = next((other.settings[name] for other in _with_other_sets(base) if name in other.settings), None)
    if setting is None:
        cause = f"there is no setting '{name}'."
        mend = suggest(name, base.settings, otherwise="'lrpexpert rules show' lists them.")
    else:
        try:
            return setting.parse(typed)
        except ValueError as allowed:
            cause = f"the setting '{name}' is '{show(typed)}'."
            mend = str(allowed)
    if stock is None:
        raise InputError(cause, mend, "--set")
    raise stock.error(f"settings.{name}", cause, mend)


def check_size(stock: Stock, settings: Settings) -> None:
    """Each draw holds a value for every year, several times over."""
    lengths = [len(series.years) for series in (stock.ssb, stock.catch) if series]
    lengths.append(sum(len(index.years) for index in stock.indices))
    longest = max(lengths)
    draws = settings.by_name["bootstrap_draws"]
    if longest * draws > MOST_VALUES_DRAWN:
        cause = f"{draws:,} draws of {longest:,} values each pass the limit of {MOST_VALUES_DRAWN:,} values drawn."
        raise stock.error("settings", cause, f"Set bootstrap_draws to {MOST_VALUES_DRAWN // longest:,} or fewer.")


def read_answers(base: RuleBase, stock: Stock) -> dict[str, Value | None]:
    """The analyst's answers. None is 'unknown'."""
    answers = {}
    for name, answer in stock.answers.items():
        question = next((other.questions[name] for other in _with_other_sets(base) if name in other.questions), None)
        if question is None:
            known: dict[str, object] = {}
            for other in _with_other_sets(base):
                known |= other.questions
            raise stock.error(f"answers.{name}", f"there is no question '{name}'.", suggest(name, known))
        try:
            answers[name] = question.parse(answer.value)
        except ValueError as allowed:
            raise stock.error(f"answers.{name}", f"the answer to '{name}' is '{answer.value}'.", str(allowed)) from None
    return {name: value for name, value in answers.items() if name in base.questions}


def estimate_units(base: RuleBase, name: str) -> list[str]:
    """The units that a supplied estimate may have; empty where any text will do."""
    method = next(method for method in base.methods.values() if method.estimate and method.estimate.id == name)
    fixed = base.estimates()[name].unit
    return [fixed] if fixed else _UNITS.get(method.measure or "", [])


def check_estimates(base: RuleBase, stock: Stock) -> None:
    for name, estimate in stock.estimates.items():
        key = f"estimates.{name}"
        taker = next((other for other in _with_other_sets(base) if name in other.estimates()), None)
        if taker is None:
            raise stock.error(key, f"no method takes an estimate called '{name}'.", suggest(name, base.estimates()))
        units = estimate_units(taker, name)
        unit = estimate.unit or taker.estimates()[name].unit
        if unit is None:
            raise stock.error(key, f"the estimate '{name}' has no unit.", "Write it as {value: ..., unit: ...}.")
        if units and unit not in units:
            raise stock.error(key, f"the estimate '{name}' cannot be in '{unit}'.", f"Use {' or '.join(units)}.")


def adopted_unit_fault(limit: str, unit: str) -> str | None:
    """The mend, where a unit cannot belong to this limit. An index may be in any unit, so little can be ruled out."""
    if limit == "f_lim" and unit in TONNES | SQUARE_KILOMETRES:
        return "F_lim is a rate: use 'per year', or catch per index unit."
    if limit == "b_lim" and unit == "per year":
        return "B_lim is a stock size: use a weight, an index unit or an area."
    return None


def adopted_fault(limit: str, entry: AdoptedValue) -> str | None:
    """The same, allowing for the measure that the entry states."""
    units = _ADOPTED_UNITS.get(entry.measure or "")
    if entry.measure and units and entry.unit not in units:
        return f"As {Measure(entry.measure).words}, it must be in {listing(units, 'or')}."
    if entry.measure == Measure.RELATIVE_F and entry.unit == "per year":
        return "Relative F needs its unit, such as 'kt per kg/tow'."
    return adopted_unit_fault(limit, entry.unit)


def check_adopted(stock: Stock) -> None:
    for part, entries in (("adopted", stock.adopted), ("previous", stock.previous)):
        for limit, entry in entries.items():
            mend = adopted_fault(limit, entry)
            if mend:
                raise stock.error(f"{part}.{limit}", f"the {part} {limit} cannot be in '{entry.unit}'.", mend)
