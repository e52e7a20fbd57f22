"""Where the stock stands against its limits: ratios, risks, buffers and the zone (NAFO 2004, 2 and 3.2)."""

import math
from typing import Any

from lrpexpert.analyses import edition
from lrpexpert.analyses.context import Context
from lrpexpert.analyses.exhibits import marked
from lrpexpert.analyses.finding import Origin, Quantity
from lrpexpert.common.text import chance, listing, number, show, span
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.status.against_limit import Status
from lrpexpert.consultation.status.buffers import buffer_tables, buffers
from lrpexpert.consultation.status.by_year import ratio_figures, yearly_tables
from lrpexpert.consultation.status.stock_status import StockStatus, against_in_force, against_rules
from lrpexpert.consultation.status.without_error import deciding_cv, sentences_on_no_error
from lrpexpert.record import Section
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.stock.measures import Measure

_NEAR_AN_END = 0.15  # of an interval's width, on a log scale


def status_section(consultation: Consultation) -> Section:
    """The words, tables and figures go by the limits in force. `values` has both those and the rules'."""
    context = consultation.context
    settings = context.settings
    level = settings.interval_level
    adopted = {} if edition.ignores_adopted_limits(settings) else consultation.settled.adopted()
    by_rules = against_rules(consultation)
    in_force = against_in_force(consultation) if adopted else by_rules
    statuses = list(in_force.by_limit.values())
    with_history = [status for status in statuses if status.stock.by_year]
    zone = in_force.zone.part
    doubts = _doubts(consultation, in_force.by_limit.get("b_lim"))
    opening = _what_is_adopted(adopted)
    closing = _against_the_rules(by_rules, adopted)
    paragraphs = [" ".join([_sentence(status, level), *_notes(status, level)]) for status in statuses]
    no_error = " ".join(sentences_on_no_error(context, statuses))
    paragraphs += [no_error, " ".join(zone.paragraphs + doubts)]
    # A report has said the ratios, the risks and the zone on its first page.
    remarks = [_grounds(statuses, level), no_error, " ".join(zone.paragraphs[1:] + doubts), closing]
    section = Section(
        id="status",
        title="Status against the limits in force" if adopted else "Status against the limits",
        paragraphs=[text for text in (opening, *paragraphs, closing) if text],
        remarks=[text for text in remarks if text],
        values=_values(context, by_rules) | {"in_force": _values(context, in_force)},
        tables=[*buffer_tables(statuses, settings), *yearly_tables(with_history, level)],
        figures=[*ratio_figures(with_history, level), *zone.figures],
        references=zone.references,
        advice=zone.advice,
    )
    return marked(section, None, opening)


def _grounds(statuses: list[Status], level: float) -> str:
    sentences = []
    for status in statuses:
        if status.risk is not None:
            sentences.append(f"The risk for {status.name} comes from {status.basis}.")
        sentences += _notes(status, level)
    return " ".join(sentences)


def _notes(status: Status, level: float) -> list[str]:
    """On a ratio that lies at one end of its interval, on a defined limit's interval, and on the stock's values."""
    notes = []
    lower, upper = status.ratio_interval(level) or (None, None)
    if status.ratio and lower and upper and upper > lower * 1.01:
        place = math.log(status.ratio / lower) / math.log(upper / lower)
        why = "allows for what the fitted model leaves out" if status.limit.widened_by else "is lopsided"
        for end, truth, distance in (("lower", "higher", place), ("upper", "lower", 1 - place)):
            if distance <= _NEAR_AN_END:
                notes.append(
                    f"{status.symbol}/{status.name} is at the {end} end of its interval, which {why}: "
                    f"the truth could be much {truth}, but hardly the other way."
                )
    if status.limit.definition and status.limit.interval and status.limit.interval_note:
        notes.append(status.limit.interval_note)
    return notes + status.stock.notes


def _values(context: Context, stock_status: StockStatus) -> dict[str, Any]:
    settings = context.settings
    level = settings.interval_level
    values: dict[str, Any] = {}
    for key, status in stock_status.by_limit.items():
        interval = None
        ends = status.ratio_interval(level)
        if ends:
            interval = {"level": level, "lower": ends[0], "upper": ends[1]}
        values[key] = {
            "year": status.year,
            "current": status.stock.latest,
            "ratio": status.ratio,
            "probability": status.risk,
            "ratio_interval": interval,
            "probability_by_year": {str(year): risk for year, risk in status.risk_by_year().items()},
            "deciding_cv": deciding_cv(context, status),
        }
    values |= stock_status.zone.part.values
    values["buffers"] = buffers(stock_status.by_limit.values(), settings)
    return values


def _what_is_adopted(adopted: dict[str, Quantity]) -> str:
    clauses = []
    for key, limit in adopted.items():
        value = show(limit.value, limit.unit, 12)
        if limit.definition:
            value = f"{show(limit.value, limit.unit)}, which is {limit.definition.words()}"
        if limit.interval:
            value += f" ({span(limit.interval.level, limit.interval.lower, limit.interval.upper, limit.unit)})"
        clauses.append(f"{LIMIT_NAMES[key]} is the adopted {value}")
    return f"{listing(clauses)}." if clauses else ""


def _against_the_rules(by_rules: StockStatus, adopted: dict[str, Quantity]) -> str:
    """How the stock stands against the limits that were set aside."""
    ratios = []
    for key, status in by_rules.by_limit.items():
        if key in adopted and status.ratio is not None:
            limit = show(status.limit.value, status.limit.unit)
            ratios.append(f"{status.symbol} is {number(status.ratio)} times {status.name} ({limit})")
    if not ratios:
        return ""
    text = f"Against the rules' own values, {listing(ratios)}."
    if by_rules.zone.words:
        text += f" The stock would be in {by_rules.zone.words}."
    return text


def _doubts(consultation: Consultation, biomass: Status | None) -> list[str]:
    """A zone is no firmer than the B_lim that it rests on."""
    if biomass is None or biomass.ratio is None:
        return []
    doubts = []
    ends = biomass.ratio_interval(consultation.context.settings.interval_level)
    if ends and (ends[0] or 0) < 1 < (ends[1] or math.inf):
        doubts.append("The interval of B/B_lim holds 1, so the stock may well be on the other side of B_lim.")
    measure = biomass.limit.measure
    if measure is Measure.INDEX or measure is Measure.AREA:
        doubts.append(f"The state of the stock rests on a proxy, the {measure.words}, in a single year.")
    if consultation.limits["b_lim"].status == "provisional" and biomass.limit.origin != Origin.ADOPTED:
        doubts.append("B_lim is still provisional.")
    return doubts


def _sentence(status: Status, level: float) -> str:
    symbol = status.symbol
    if status.ratio is None:
        return f"{symbol}/{status.name} is not known: there is no value of {symbol} to set beside this limit."
    when = "At present" if status.year is None else f"In {status.year}"
    subject = symbol
    if symbol == "B" and status.limit.measure:
        subject = f"B (the {status.limit.measure.words})"
    text = f"{when}, {subject} is {number(status.ratio)} times {status.name}"
    ends = status.ratio_interval(level)
    if ends:
        alone = ", from the limit's uncertainty alone" if status.risk is None else ""
        text += f" ({span(level, *ends)}{alone})"
    if status.risk is None:
        return f"{text}."
    breach = f"{symbol} is {status.wrong_side} {status.name}"
    return f"{text}. The probability that {breach} is {chance(status.risk)}, from {status.basis}."
