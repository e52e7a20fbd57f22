"""What the limits mean for the catch: the projections that a meeting asks for, with the options that it adds."""

import re
from dataclasses import dataclass, replace

from lrpexpert.analyses.catalogue import CATALOGUE
from lrpexpert.common.errors import InputError
from lrpexpert.common.text import show
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.meeting.adopting import positive_number
from lrpexpert.record import Section
from lrpexpert.stock.model import Stock
from lrpexpert.stock.scenarios import MOST_OPTIONS, Harvest
from lrpexpert.stock.units import TONNES, conversion, standard_unit

FORMS = "catch 5000 t for one more option, catch 10% for the highest catch at that risk, or project 5 years"
_RISK = re.compile(r"(?:at +)?(?:risk +([\d.,]+)|(?:risk +)?([\d.,]+) *%(?: +risk)?)", re.IGNORECASE)
_CATCH = re.compile(r"([\d.,]+) *(\D*)")
_YEARS = re.compile(r"(?:years +)?(\d{1,3})(?: +years)?", re.IGNORECASE)
_BEYOND_BELIEF = 20  # times the largest catch on record


@dataclass(frozen=True)
class Request:
    """The catches and the years last for the sitting, so that the table grows as the room asks for more."""

    catches: tuple[Harvest, ...] = ()
    years: int | None = None
    risk: float | None = None


def with_years(request: Request, typed: str) -> Request:
    request = replace(request, risk=None)
    if not typed:
        return request
    match = _YEARS.fullmatch(typed)
    if match is None or not 2 <= int(match[1]) <= 100:
        raise InputError(f"'{typed}' is not a number of years from 2 to 100.", f"Type {FORMS}.")
    return replace(request, years=int(match[1]))


def with_catch(request: Request, typed: str, consultation: Consultation) -> Request:
    """With nothing typed, it asks for the highest catch at the risk that the framework accepts."""
    if not typed:
        return replace(request, risk=consultation.context.settings.b_risk)
    risk = _RISK.fullmatch(typed)
    if risk:
        share = positive_number(risk[1]) if risk[1] else positive_number(risk[2]) / 100
        if share >= 1:
            raise InputError("A risk must be under 100%.", "Type it as in: catch 10%")
        return replace(request, risk=share)
    amount = _CATCH.fullmatch(typed)
    if amount is None:
        raise InputError(f"'{typed}' is not a catch or a risk.", f"Type {FORMS}.")
    value = 0.0 if amount[1] == "0" else positive_number(amount[1])
    option = Harvest(catch=_in_the_catches_unit(value, standard_unit(amount[2]), consultation.stock))
    others = [other for other in request.catches if other != option]
    return replace(request, catches=(*others, option)[-MOST_OPTIONS // 2 :], risk=None)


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


def projection(consultation: Consultation, request: Request) -> Section:
    from lrpexpert.studies.operating.basis import basis_of  # NumPy
    from lrpexpert.studies.project import project

    context = consultation.context
    scenarios = context.stock.scenarios
    if request.years and request.years <= len(scenarios.project.first_catches):
        raise InputError("That leaves no year for an option, after the stock file's 'first_catches'.")
    if request.years:
        plan = scenarios.project.model_copy(update={"years": request.years})
        stock = context.stock.model_copy(update={"scenarios": scenarios.model_copy(update={"project": plan})})
        context = context.sharing(stock, CATALOGUE)
    return project(context, basis_of(consultation), request.risk, further=request.catches)
