"""What the limits mean for the catch: the projections that a meeting asks for, with the options that it adds."""

import re
from copy import copy

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import rounded, show
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.meeting.adopting import positive_number
from lrpexpert.record import Section
from lrpexpert.stock.model import Stock
from lrpexpert.stock.scenarios import MOST_OPTIONS, Scenarios
from lrpexpert.stock.units import TONNES, conversion, standard_unit

FORMS = "catch 5000 t for one more option, catch 10% for the highest catch at that risk, or project 5 years"
_RISK = re.compile(r"(?:at +)?(?:risk +([\d.,]+)|(?:risk +)?([\d.,]+) *%(?: +risk)?)", re.IGNORECASE)
_CATCH = re.compile(r"([\d.,]+) *(\D*)")
_YEARS = re.compile(r"(?:years +)?(\d{1,3})(?: +years)?", re.IGNORECASE)
_BEYOND_BELIEF = 20  # times the largest catch on record


def read_years(typed: str) -> int:
    match = _YEARS.fullmatch(typed)
    if match is None or not 2 <= int(match[1]) <= 100:
        raise InputError(f"'{typed}' is not a number of years from 2 to 100.", f"Type {FORMS}.")
    return int(match[1])


def read_risk(typed: str, consultation: Consultation) -> float | None:
    """With nothing typed, it is the risk that the framework accepts. None for anything but a risk."""
    if not typed:
        return float(consultation.context.settings.b_risk)
    risk = _RISK.fullmatch(typed)
    if risk is None:
        return None
    share = positive_number(risk[1]) if risk[1] else positive_number(risk[2]) / 100
    if share >= 1:
        raise InputError("A risk must be under 100%.", "Type it as in: catch 10%")
    return share


def with_catch(typed: str, stock: Stock) -> Scenarios:
    """The stock's scenarios with one more catch. In a full table, the earliest gives way."""
    amount = _CATCH.fullmatch(typed)
    if amount is None:
        raise InputError(f"'{typed}' is not a catch or a risk.", f"Type {FORMS}.")
    value = 0.0 if amount[1] == "0" else positive_number(amount[1])
    catch = rounded(_in_the_catches_unit(value, standard_unit(amount[2]), stock), 12)
    others = [other for other in stock.scenarios.project.more_catches if other != catch]
    return stock.scenarios.projecting(more_catches=(*others, catch)[-MOST_OPTIONS:])


def _in_the_catches_unit(value: float, unit: str, stock: Stock) -> float:
    own_unit = stock.catch.unit if stock.catch else "t"
    if unit and unit not in TONNES:
        raise InputError(f"A catch cannot be in '{unit}'.", "Use t, kt or kg.")
    if unit:
        return value * (conversion(unit, own_unit) or 1.0)
    if stock.catch is None:
        return value
    most = _BEYOND_BELIEF * max(stock.catch.values)
    if own_unit == "kt" and value > most >= value / 1000:  # a room gives a catch in tonnes, and the table says 5 kt
        return value / 1000
    if value > most:
        cause = f"The catches are in {own_unit}, and the largest was {show(max(stock.catch.values), own_unit)}."
        raise InputError(cause, f"Add the unit that you mean, as in: catch {value:.12g} t")
    return value


def projection(consultation: Consultation, scenarios: Scenarios, years: int | None, risk: float | None) -> Section:
    from lrpexpert.studies.operating.basis import basis_of  # NumPy
    from lrpexpert.studies.project import project

    if years and years <= len(scenarios.project.first_catches):
        raise InputError("That leaves no year for an option, after the stock file's 'first_catches'.")
    if years:
        scenarios = scenarios.projecting(years=years)
    context = copy(consultation.context)  # no analysis reads the scenarios, so all that is fitted stays
    context.stock = context.stock.model_copy(update={"scenarios": scenarios})
    return project(context, basis_of(consultation), risk)
