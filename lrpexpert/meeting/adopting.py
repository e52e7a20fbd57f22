"""What a meeting can adopt for a limit: a value, the previous limit, a rule set's, or a definition."""

import re
from dataclasses import dataclass

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import rounded, year_ranges
from lrpexpert.consultation.cautions import cautions_on
from lrpexpert.consultation.deciding import Consultation, under_rules
from lrpexpert.consultation.decisions import OBSERVED, observed_series, series_unit
from lrpexpert.consultation.validation import adopted_fault
from lrpexpert.engine.loading import rule_set
from lrpexpert.engine.terms import as_number
from lrpexpert.meeting.amounts import entry_in_words
from lrpexpert.meeting.naming import rule_set_named, series_named
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import AdoptedValue, Definition, Stock
from lrpexpert.stock.size_limits import LARGEST
from lrpexpert.stock.units import TONNES, conversion, standard_unit

FORMS = "adopt b_lim previous, adopt b_lim 60000 t, adopt b_lim extended, adopt b_lim SSB of 2007, or adopt b_lim none"
_LIMIT = re.compile(r"([bf])_?lim\b[ =]*(.*)", re.IGNORECASE)
_AMOUNT = re.compile(r"(?P<number>[\d.,]+(?:e[+-]?\d+)?) *(?P<rest>(?:[^\d ].*)?)", re.IGNORECASE)
_DEFINITION = re.compile(
    r"(?:(?P<times>[\d.]+) *(?P<how>% +of|%|x|\*|times) +)?(?:the +)?(?:mean +)?(?P<series>[^\d\s].*?)"
    r"(?: +(?:of|in|over))? +(?P<first>\d{4})(?: *(?:-|–|to) *(?P<last>\d{4}))?",
    re.IGNORECASE,
)
_MEASURE_WORDS = {measure.words.lower(): measure for measure in Measure}
_MEASURE_WORDS |= {measure.value.replace("_", " "): measure for measure in Measure}
_MEASURE_WORDS |= {"mean f": Measure.FBAR, "survey": Measure.INDEX, "spawning biomass": Measure.SSB}
_NEAR = 50  # a limit is taken to lie within this factor below the highest stock size, and not far above it


@dataclass(frozen=True)
class Proposal:
    readings: list[AdoptedValue]  # the likeliest first. With more than one, the meeting must say which it means
    cautions: tuple[str, ...] = ()


def limit_and_rest(text: str) -> tuple[str, str]:
    """Both are empty if the text does not begin with the name of a limit."""
    match = _LIMIT.fullmatch(text.strip())
    if match is None:
        return "", ""
    return f"{match[1].lower()}_lim", match[2].strip()


def rules_in(typed: str) -> str | None:
    """The rule set whose value is meant, if any is. 'rules' stands for the one in use."""
    word = typed.lower().removeprefix("the ")
    return word if word == "rules" else rule_set_named(word)


def propose(consultation: Consultation, key: str, typed: str) -> Proposal:
    consultation.decide()
    if typed.lower().removeprefix("the ") == "previous":
        return Proposal(_previous(consultation, key))
    rules = rules_in(typed)
    if rules:
        return _by_rules(consultation, key, rules)
    definition = _DEFINITION.fullmatch(typed)
    if definition:
        return Proposal([_defined(_definition(consultation.stock, key, definition), consultation.stock)])
    amount = _AMOUNT.fullmatch(typed)
    if amount is None:
        raise InputError(f"'{typed}' is not a value, a rule set or a definition.", f"Type {FORMS}.")
    unit, measure = unit_and_measure(amount["rest"])
    value = positive_number(amount["number"])
    if unit is None:
        return Proposal(_without_a_unit(consultation, key, value, measure))
    return Proposal(readings_of(consultation, key, AdoptedValue(value=value, unit=unit, measure=measure)))


def positive_number(typed: str) -> float:
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", typed):
        either = f"{typed.replace(',', '')} or {typed.replace(',', '.')}"
        raise InputError(f"{typed} could be {either}.", "Type the one that you mean.")
    value = as_number(typed.replace(",", "."))
    if value is None or not 0 < value <= LARGEST:
        raise InputError(f"'{typed}' is not a number above zero.", "Type it with no thousands separator.")
    return value


def unit_and_measure(text: str) -> tuple[str | None, str | None]:
    """From what follows a number, as in 't', 't of SSB' or 'ssb'. 'index' alone is a unit."""
    text = " ".join(text.split())
    for words in sorted(_MEASURE_WORDS, key=len, reverse=True):
        pattern = words.replace(" ", "[ _]")
        match = re.fullmatch(rf"(?:(?!(?:of|as) )(.+?) )??(?:of |as )?{pattern}", text, re.IGNORECASE)
        if match and text.lower() != "index" and not (match[1] or "").endswith(" per"):
            return standard_unit(match[1]) if match[1] else None, _MEASURE_WORDS[words].value
    return standard_unit(text) if text else None, None


def readings_of(consultation: Consultation, key: str, entry: AdoptedValue) -> list[AdoptedValue]:
    """The value in each measure that its unit fits. A survey's figure is given in the survey's own unit, if at all."""
    if entry.measure and Measure(entry.measure).is_a_rate != (key == "f_lim"):
        raise InputError(f"{LIMIT_NAMES[key]} is not a measure of {Measure(entry.measure).words}.")
    mend = adopted_fault(key, entry) or not_a_rate(key, entry.unit)
    if mend:
        raise InputError(f"{LIMIT_NAMES[key]} cannot be in '{entry.unit}'.", mend)
    measures = consultation.settled.possible_measures(key, entry)
    if not measures and consultation.stock.has_data():
        cause = f"None of this stock's data are in '{entry.unit}', so what the value measures is not known."
        raise InputError(cause, "Check the unit, or add the measure, as in: 60000 t of SSB")
    others = [measure for measure in measures if not _is_in_another_unit(consultation, measure, entry.unit)]
    readings = [entry.model_copy(update={"measure": measure.value}) for measure in others or measures]
    return [reading for reading in readings if not adopted_fault(key, reading)] or [entry]


def not_a_rate(key: str, unit: str) -> str | None:
    if key == "f_lim" and unit != "per year" and " per " not in unit:
        return "F_lim is a rate: type 'per year', or a catch per index unit, such as 'kt per kg/tow'."
    return None


def _is_in_another_unit(consultation: Consultation, measure: Measure, unit: str) -> bool:
    return measure == Measure.INDEX and series_unit(consultation.context, measure) != unit


def _sizes(consultation: Consultation, key: str) -> dict[tuple[Measure, str], float]:
    """About the most that the stock, or its F, has been in each of its measures, with their units."""
    sizes: dict[tuple[Measure, str], float] = {}
    ours = consultation.settled.by_rules.get(key)
    if ours and ours.measure:
        sizes[ours.measure, ours.unit] = 3 * ours.value
    for measure in OBSERVED[key]:
        series = observed_series(consultation.context, measure)
        if series:
            sizes[measure, series.unit] = max(series.values)
    return sizes


def doubt_of_size(consultation: Consultation, key: str, entry: AdoptedValue) -> str:
    """A slip between t and kt is by a factor of a thousand."""
    consultation.decide()
    for (measure, unit), size in _sizes(consultation, key).items():
        value = entry.value * (conversion(entry.unit, unit) or 0)
        if measure == entry.measure and value and not size / _NEAR / 4 <= value <= 3 * size:
            return f"TAKE CARE: {entry_in_words(entry)} is far from any value of this stock's. Check the unit."
    return ""


def _without_a_unit(consultation: Consultation, key: str, value: float, stated: str | None) -> list[AdoptedValue]:
    """In each unit and measure of this stock in which the number is of the right size."""
    sizes = _sizes(consultation, key)
    for (measure, unit), size in list(sizes.items()):
        if unit in TONNES and measure != Measure.INDEX:  # a room says "sixty" for 60,000 t
            for other in ("t", "kt"):
                sizes[measure, other] = size * (conversion(unit, other) or 1)
    readings = []
    for (measure, unit), size in sizes.items():
        if stated in (None, measure) and size / _NEAR <= value <= 3 * size:
            readings.append(AdoptedValue(value=value, unit=unit, measure=measure.value))
    if readings:
        return readings
    if key == "f_lim" and not sizes:
        return readings_of(consultation, key, AdoptedValue(value=value, unit="per year", measure=stated))
    example = "per year" if key == "f_lim" else "t"
    raise InputError(f"The unit of {value:.12g} cannot be told from this stock's data.", f"Add it, as in '{example}'.")


def _previous(consultation: Consultation, key: str) -> list[AdoptedValue]:
    previous = consultation.settled.council_values(key).get("previous")
    if previous is None:
        raise InputError(f"The stock file gives no previous {LIMIT_NAMES[key]}.", "Type its value and its unit.")
    entry = previous
    if previous.was_defined_as:  # to keep a definition is to take its value on this assessment
        entry = _defined(previous.was_defined_as, consultation.stock)
    entry = entry.model_copy(update={"reason": None, "source": previous.source or "The previous limit"})
    if entry.measure:
        return [entry]
    return readings_of(consultation, key, entry)


def under(consultation: Consultation, name: str) -> Consultation:
    """The meeting's own consultation keeps its overlays."""
    if name in ("rules", consultation.base.name):
        return consultation
    return under_rules(consultation, name)


def means_the_same(consultation: Consultation, name: str, key: str) -> bool:
    return name == "rules" or rule_set(name).base.limits[key].meaning == consultation.base.limits[key].meaning


def _by_rules(consultation: Consultation, key: str, name: str) -> Proposal:
    """The meeting adopts the figure that it was shown."""
    if not means_the_same(consultation, name, key):
        raise InputError(f"{LIMIT_NAMES[key]} means something else in those rules.", f"Type: try rules {name}")
    other = under(consultation, name)
    if other is not consultation:
        other.values_only = True
    limit = other.decide()[key]
    quantity = other.settled.by_rules.get(key)
    if quantity is None or quantity.measure is None:
        raise InputError(f"Those rules give no {LIMIT_NAMES[key]} for this stock.", "'compare' shows which do.")
    # The value stays when the data change, so its source says which data gave it.
    source = f"{limit.method_title}, from the data to {other.stock.last_year()}"
    if other.base.second_hand:
        source += f", by a second-hand reading of {other.base.label}'s practice"
    entry = AdoptedValue(
        value=rounded(quantity.value),
        unit=quantity.unit,
        measure=quantity.measure.value,
        source=source,
    )
    return Proposal([entry], tuple(cautions_on(other, key)) if other is not consultation else ())


def _definition(stock: Stock, key: str, typed: re.Match[str]) -> Definition:
    if key != "b_lim":
        raise InputError("Only B_lim can be a definition.", "Give F_lim as a value.")
    times = positive_number(typed["times"] or "1")
    if "%" in (typed["how"] or ""):
        times = rounded(times / 100, 12)
    if times >= 5:
        raise InputError(f"{times:g} times a stock size is too much for a limit.", "For a percentage, add %.")
    years = int(typed["first"]), int(typed["last"] or typed["first"])
    return Definition(series=series_named(typed["series"], stock), years=years, times=times)


def _defined(definition: Definition, stock: Stock) -> AdoptedValue:
    check_definition(definition, stock)
    series = stock.series_named(definition.series)
    assert series is not None
    measure = Measure.SSB if definition.series == "ssb" else Measure.INDEX
    value = definition.value_in(series)
    return AdoptedValue(value=value, unit=series.unit, measure=measure.value, defined_as=definition)


def check_definition(definition: Definition, stock: Stock) -> None:
    """A stock file that held a definition which fails here could not be opened again."""
    series = stock.series_named(definition.series)
    if series is None:
        raise InputError(f"B_lim is {definition.words()}, so that series must stay.", "First adopt another value.")
    first, last = definition.years
    known = series.restored().years
    if first < known[0] or last > known[-1] or not definition.years_in(series) or not definition.value_in(series):
        in_use = year_ranges(series.years)
        raise InputError(f"B_lim would be {definition.words()}, which has no value.", f"The series has {in_use}.")
