"""Every candidate for a limit, with the stock set against each."""

import math
from dataclasses import dataclass, replace

from lrpexpert.analyses.exhibits import level, year_panel
from lrpexpert.analyses.finding import Origin
from lrpexpert.common.errors import InputError
from lrpexpert.common.text import chance, listing, number, percent, sentence_case, show
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.decisions import council_quantity
from lrpexpert.consultation.status.against_limit import Status, status_against
from lrpexpert.consultation.status.by_year import with_band
from lrpexpert.engine.loading import RULE_SETS, rule_set
from lrpexpert.meeting.adopting import means_the_same, under
from lrpexpert.meeting.amounts import ends_of, entry_in_words, with_measure
from lrpexpert.record import Layer, Panel
from lrpexpert.stock.measures import Measure


@dataclass(frozen=True)
class Candidate:
    letter: str  # by which a plot shows it
    name: str
    method: str
    status: Status
    in_force: bool
    is_exact: bool = False  # a value that the Council gave is not rounded
    fit: str = ""  # the kind of production model, if it comes from one

    def value(self, with_its_measure: bool = True) -> str:
        limit = self.status.limit
        amount = show(limit.value, limit.unit, 12 if self.is_exact else 3)
        return with_measure(amount, limit.measure) if with_its_measure else amount

    def ratio(self) -> str:
        return "-" if self.status.ratio is None else number(self.status.ratio, 2)

    def risk(self) -> str:
        return "-" if self.status.risk is None else chance(self.status.risk)


@dataclass(frozen=True)
class Candidates:
    key: str
    listed: list[Candidate]
    remarks: list[str]
    interval_level: float

    def in_brief(self) -> str:
        parts = []
        for candidate in self.listed:
            risk = "" if candidate.status.risk is None else f", risk {candidate.risk()}"
            parts.append(f"{candidate.name} {candidate.value()} (ratio {candidate.ratio()}{risk})")
        return "; ".join(parts) or "No candidate has a value"


def candidates(consultation: Consultation, key: str) -> Candidates:
    consultation.decide()
    settled = consultation.settled
    council = settled.council_values(key)
    listed = []
    remarks = []
    for name in sorted(RULE_SETS, key=lambda name: name != consultation.base.name):
        label = rule_set(name).base.label
        if not means_the_same(consultation, name, key):
            remarks.append(f"{rule_set(name).base.limits[key].title} means something else.")
            continue
        other = under(consultation, name)
        limits = other.limits_if_any()
        if limits is None or key not in other.settled.by_rules:
            remarks.append(f"{label}: no value.")
            continue
        method = limits[key].method_title or ""
        interval = limits[key].interval
        if limits[key].status == "provisional":
            method += "; provisional"
        if interval and interval.leaves_out:
            method += f"; its interval leaves out {interval.leaves_out}"
        status = status_against(other, key, other.settled.by_rules[key])
        in_force = other is consultation and "adopted" not in council
        listed.append(Candidate("", label, method, status, in_force, fit=_fit_behind(other, key)))
    for part in ("previous", "adopted"):
        entry = council.get(part)
        if entry is None:
            continue
        quantity = council_quantity(consultation.context, entry, settled.possible_measures(key, entry))
        if quantity.measure is None:
            remarks.append(f"The {part} limit, {show(entry.value, entry.unit, 12)}, is in no measure of these data.")
            continue
        status = status_against(consultation, key, quantity)
        method = entry_in_words(entry) if entry.defined_as or entry.was_defined_as else ""
        listed.append(Candidate("", sentence_case(part), method, status, part == "adopted", not method))
    if not listed:
        raise InputError(f"No candidate for {consultation.base.limits[key].title} can be set against the stock.")
    lettered = [replace(candidate, letter=chr(ord("A") + place)) for place, candidate in enumerate(listed)]
    return Candidates(key, lettered, remarks, consultation.context.settings.interval_level)


def _fit_behind(consultation: Consultation, key: str) -> str:
    limit = consultation.settled.by_rules[key]
    if limit.origin != Origin.ESTIMATED or limit.measure not in (Measure.TOTAL_BIOMASS, Measure.CATCH_OVER_BIOMASS):
        return ""
    return "state-space fit" if consultation.context.settings.production_model == "state_space" else "least squares"


def on_one_scale(listed: list[Candidate]) -> list[list[Candidate]]:
    """Those that share the stock's history. The scale of the limit in force comes first."""
    groups: dict[object, list[Candidate]] = {}
    for candidate in listed:
        limit = candidate.status.limit
        by_year = candidate.status.stock.by_year
        if by_year:
            shape = tuple(round(value / max(*by_year.values(), 1e-300), 6) for value in by_year.values())
            groups.setdefault((limit.measure, shape), []).append(candidate)
    return sorted(groups.values(), key=lambda group: not any(candidate.in_force for candidate in group))


def values_in_one_unit(group: list[Candidate]) -> dict[str, float]:
    """By letter, in the unit of the first."""
    unit = group[0].status.limit.unit
    return {candidate.letter: candidate.status.limit.value_in(unit) or 0.0 for candidate in group}


def panel_of(group: list[Candidate], interval_level: float) -> Panel:
    """The stock by year, a lettered line for each candidate, and after the last year their intervals."""
    first = group[0].status
    stock = first.stock
    layers = with_band(stock.by_year, stock.draws, interval_level, stock.series is not None)
    last_year = max(stock.by_year)
    step = max(1, (last_year - min(stock.by_year)) // 20)
    values = values_in_one_unit(group)
    top = 2 * max(*stock.by_year.values(), *values.values())  # for an end that is open, or far off
    letters: dict[float, list[str]] = {}
    for candidate in group:
        letters.setdefault(values[candidate.letter], []).append(candidate.letter)
    in_force = [values[candidate.letter] for candidate in group if candidate.in_force]
    for value, sharing in letters.items():
        layers += level(value, ", ".join(sharing), "strong" if value in in_force else "faint")
    for place, candidate in enumerate(group, 1):
        limit = candidate.status.limit
        if limit.interval is None:
            continue
        value = values[candidate.letter]
        low = (limit.interval.lower or 0.0) * value / limit.value
        high = min((limit.interval.upper or math.inf) * value / limit.value, top)
        year = last_year + place * step
        layers.append(Layer(kind="ranges", x=[year], y=[value], low=[low], y2=[high], emphasis="strong"))
    measure = first.limit.measure or Measure.SSB
    name = "SSB" if measure == Measure.SSB else sentence_case(measure.words)
    if measure.is_a_rate:
        name = "Relative F" if measure == Measure.RELATIVE_F else "F"
    panel = year_panel(f"{name} ({first.limit.unit})", layers)
    return panel.model_copy(update={"title": sentence_case(group[0].fit) or None})


def table_of(compared: Candidates) -> tuple[list[str], list[list[str]]]:
    symbol = compared.listed[0].status.symbol
    risk = "Risk below" if compared.key == "b_lim" else "Risk above"
    measures = {candidate.status.limit.measure for candidate in compared.listed}
    has_several = len(measures) > 1
    value = "Value" if has_several else with_measure("Limit", measures.pop()).replace(" of ", " in ")
    header = ["", "Candidate", value, f"{percent(compared.interval_level)} interval", f"{symbol}/limit", risk]
    rows = []
    for candidate in compared.listed:
        name = f"{candidate.name}*" if candidate.in_force else candidate.name
        interval = candidate.status.limit.interval
        ends = ends_of(interval) if interval else "-"
        rows.append([candidate.letter, name, candidate.value(has_several), ends, candidate.ratio(), candidate.risk()])
    return header, rows


def notes_on(compared: Candidates) -> list[str]:
    """The most needed first."""
    listed = compared.listed
    notes = ["Other rule sets are our own reading, and no body's official result."]
    if any(candidate.in_force for candidate in listed):
        notes[0] = f"* In force. {notes[0]}"
    years = _by_letters({candidate.letter: str(candidate.status.year or "") for candidate in listed})
    ratios = listing(f"{year} ({letters})" if len(years) > 1 else year for year, letters in years.items())
    sentences = [f"The ratios are for {ratios}."] if years else []
    if any(candidate.status.ratio and candidate.status.risk is None for candidate in listed):
        sentences.append("A risk needs the CV of its series.")
    methods = {candidate.letter: "; ".join(filter(None, [candidate.method, candidate.fit])) for candidate in listed}
    grounds = [f"{letters}: {method}." for method, letters in _by_letters(methods).items()]
    notes += [" ".join(sentences), " ".join(grounds + compared.remarks)]
    return [note for note in notes if note]


def _by_letters(texts: dict[str, str]) -> dict[str, str]:
    """Each text once, with the letters of the candidates that have it."""
    letters: dict[str, list[str]] = {}
    for letter, text in texts.items():
        if text:
            letters.setdefault(text, []).append(letter)
    return {text: ", ".join(sharing) for text, sharing in letters.items()}
