"""What can be said of the risks where the stock, or an adopted limit, has no error."""

import math
from collections.abc import Iterator

from lrpexpert.analyses.context import Context
from lrpexpert.common.text import chance, listing, number, percent, show
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.status.against_limit import HIGHEST_CV, Status, status_against


def lacks_error(status: Status) -> bool:
    return status.ratio is not None and status.risk is None


def _accepted_risk(context: Context, status: Status) -> float:
    """This decides nothing, so the setting does not count as used."""
    return float(context.settings.peek("b_risk" if status.symbol == "B" else "f_risk"))


def _is_within_its_limit(status: Status) -> bool:
    """No CV can say anything of a stock that is just at its limit, or of an F of zero."""
    return status.ratio not in (None, 0, 1) and not status.is_past


def deciding_cv(context: Context, status: Status) -> float | None:
    """None where the error is given, where the stock is past the limit, or where no likely CV would matter."""
    if not lacks_error(status) or not _is_within_its_limit(status):
        return None
    return status.cv_at_risk(context, _accepted_risk(context, status))


def _what_would_settle(context: Context, status: Status) -> str:
    event = f"{status.symbol} {status.wrong_side} {status.name}"
    accepted = f"the accepted {percent(_accepted_risk(context, status))}"
    cv = deciding_cv(context, status)
    if cv is None:
        return f"The risk of {event} would be within {accepted} at any CV up to {number(HIGHEST_CV)}."
    if cv == 0:
        risk = chance(status.risk_with_cv(context, 0.0))
        return f"The limit's own error alone puts the risk of {event} at {risk}, which is over {accepted}."
    return f"The risk of {event} would pass {accepted} if the CV of {status.symbol} were above {number(cv, 2)}."


def sentences_on_no_error(context: Context, statuses: list[Status]) -> list[str]:
    lacking = [status for status in statuses if lacks_error(status)]
    if not lacking:
        return []
    symbols = listing((status.symbol for status in lacking), "or")
    risks = "risks are" if len(lacking) > 1 else f"risk of its being past {lacking[0].name} is"
    sentences = [f"With no CV for {symbols}, the {risks} not known."]
    sentences += [_what_would_settle(context, status) for status in lacking if _is_within_its_limit(status)]
    return sentences


def risks_lost_by_adopting(consultation: Consultation) -> Iterator[dict[str, str]]:
    """Where a risk is within the accepted level only because the adopted value is taken as exact."""
    for key, adopted in consultation.settled.adopted().items():
        estimate = consultation.settled.by_rules.get(key)
        if estimate is None or adopted.draws is not None or adopted.measure != estimate.measure:
            continue
        value = adopted.value_in(estimate.unit)
        interval = estimate.interval
        if value is None or interval is None or not (interval.lower or 0) <= value <= (interval.upper or math.inf):
            continue  # it is another limit, and not this one rounded or kept from an earlier year
        exact = status_against(consultation, key, adopted)
        uncertain = status_against(consultation, key, estimate.times(value / estimate.value))
        if exact.risk is None or uncertain.risk is None:
            continue
        if exact.risk <= _accepted_risk(consultation.context, exact) < uncertain.risk:
            yield {
                "limit": exact.name,
                "adopted_risk": chance(exact.risk),
                "estimate": show(estimate.value, estimate.unit),
                "risk": chance(uncertain.risk),
            }
