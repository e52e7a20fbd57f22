"""Where the stock stands against its limits: ratios, risks, buffers and the zone (NAFO 2004, 2 and 3.2)."""

import math
from typing import Any

from lrpexpert.analyses import edition
from lrpexpert.analyses.exhibits import marked
from lrpexpert.analyses.finding import Origin, Quantity
from lrpexpert.analyses.settings import Settings
from lrpexpert.common.text import chance, listing, number, show, span
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.status.against_limit import Status
from lrpexpert.consultation.status.buffers import buffer_tables, buffers
from lrpexpert.consultation.status.by_year import ratio_figures, yearly_tables
from lrpexpert.consultation.status.stock_status import StockStatus, against_in_force, against_rules
from lrpexpert.estimators.numerics import percentile_interval
from lrpexpert.record import Section
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.stock.measures import Measure


def status_section(consultation: Consultation) -> Section:
    """The words, tables and figures go by the limits in force. `values` has both those and the rules'."""
    settings = consultation.context.settings
    adopted = {} if edition.ignores_adopted_limits(settings) else consultation.settled.adopted()
    by_rules = against_rules(consultation)
    in_force = against_in_force(consultation) if adopted else by_rules
    statuses = list(in_force.by_limit.values())
    with_history = [status for status in statuses if status.stock.by_year]
    zone = in_force.zone.part
    doubts = _doubts(consultation, in_force.by_limit.get("b_lim"))
    opening = _what_is_adopted(adopted)
    closing = _against_the_rules(by_rules, adopted)
    paragraphs = [" ".join([_sentence(status, settings.interval_level), *status.stock.notes]) for status in statuses]
    paragraphs.append(" ".join(zone.paragraphs + doubts))
    # A report has said the ratios, the risks and the zone on its first page.
    remarks = [_grounds(statuses), " ".join(zone.paragraphs[1:] + doubts), closing]
    section = Section(
        id="status",
        title="Status against the limits in force" if adopted else "Status against the limits",
        paragraphs=[text for text in (opening, *paragraphs, closing) if text],
        remarks=[text for text in remarks if text],
        values=_values(by_rules, settings) | {"in_force": _values(in_force, settings)},
        tables=[
            *buffer_tables(buffers(statuses, settings), settings),
            *yearly_tables(with_history, settings.interval_level),
        ],
        figures=[*ratio_figures(with_history, settings.interval_level), *zone.figures],
        references=zone.references,
        advice=zone.advice,
    )
    return marked(section, None, opening)


def _grounds(statuses: list[Status]) -> str:
    sentences = []
    for status in statuses:
        if status.risk is not None:
            sentences.append(f"The risk for {status.name} comes from {status.basis}.")
        elif status.ratio is not None:
            sentences.append(f"With no CV for {status.symbol}, the risk of its being past {status.name} is not known.")
    for status in statuses:
        sentences += status.stock.notes
    return " ".join(sentences)


def _values(stock_status: StockStatus, settings: Settings) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for key, status in stock_status.by_limit.items():
        values[key] = {
            "year": status.year,
            "current": status.stock.latest,
            "ratio": status.ratio,
            "probability": status.risk,
            "ratio_interval": _ratio_interval(status, settings.interval_level),
        }
    values |= stock_status.zone.part.values
    values["buffers"] = buffers(stock_status.by_limit.values(), settings)
    return values


def _what_is_adopted(adopted: dict[str, Quantity]) -> str:
    clauses = []
    for key, limit in adopted.items():
        clauses.append(f"{LIMIT_NAMES[key]} is the adopted {show(limit.value, limit.unit, 12)}")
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
    ends = _ratio_interval(biomass, consultation.context.settings.interval_level)
    if ends and (ends["lower"] or 0) < 1 < (ends["upper"] or math.inf):
        doubts.append("The interval of B/B_lim holds 1, so the stock may well be on the other side of B_lim.")
    measure = biomass.limit.measure
    if measure is Measure.INDEX or measure is Measure.AREA:
        doubts.append(f"The state of the stock rests on a proxy, the {measure.words}, in a single year.")
    if consultation.limits["b_lim"].status == "provisional" and biomass.limit.origin != Origin.ADOPTED:
        doubts.append("B_lim is still provisional.")
    return doubts


def _ratio_interval(status: Status, level: float) -> dict[str, float | None] | None:
    if status.latest_ratios is None or not status.ratio:
        return None
    lower, upper = percentile_interval(status.latest_ratios, level)
    return {"level": level, "lower": lower, "upper": upper}


def _sentence(status: Status, level: float) -> str:
    symbol = status.symbol
    if status.ratio is None:
        return f"{symbol}/{status.name} is not known: there is no value of {symbol} to set beside this limit."
    when = "At present" if status.year is None else f"In {status.year}"
    subject = "F"
    past_the_limit = f"F is above {status.name}"
    if symbol == "B" and status.limit.measure:
        subject = f"B (the {status.limit.measure.words})"
        past_the_limit = f"B is below {status.name}"
    text = f"{when}, {subject} is {number(status.ratio)} times {status.name}"
    ends = _ratio_interval(status, level)
    if ends:
        alone = ", from the limit's uncertainty alone" if status.risk is None else ""
        text += f" ({span(level, ends['lower'], ends['upper'])}{alone})"
    if status.risk is None:
        return f"{text}. With no CV for it, the probability that {past_the_limit} is not known."
    return f"{text}. The probability that {past_the_limit} is {chance(status.risk)}, from {status.basis}."
