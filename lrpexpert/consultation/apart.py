"""Seeking the limits one at a time, so that an estimate supplied for one does not decide the other.

A supplied B50, for example, is taken as a yes to the questions on the stock-recruit curve. That should not also send
F_lim to a curve that the stock's own data cannot support.
"""

from contextlib import suppress

from lrpexpert.analyses import edition
from lrpexpert.common.errors import InputError
from lrpexpert.consultation.firing import RuleFiring
from lrpexpert.record import Limit


def better_apart(consultation: RuleFiring) -> list[str]:
    """The limits that would have another value, or a firmer one, without the estimates supplied for the other."""
    stock = consultation.stock
    if not (stock.estimates and stock.has_data()) or edition.seeks_limits_together(consultation.context.settings):
        return []
    limits = list(consultation.base.limits)
    together = consultation.varied()
    together.seek(limits, stock)
    apart = []
    for limit in limits:
        alone = consultation.varied()
        with suppress(InputError):  # that path needs data that are faulty
            _seek_alone(alone, limit)
        if limit in alone.limits and _is_better(alone.limits[limit], together.limits.get(limit)):
            apart.append(limit)
    return apart


def seek_apart(consultation: RuleFiring, apart: list[str]) -> None:
    """A limit with no supplied estimate goes first, so that a meeting is first shown the evidence."""
    base = consultation.base
    stock = consultation.stock

    def has_an_estimate(limit: str) -> bool:
        return bool(base.estimates_for([limit]) & stock.estimates.keys())

    for limit in sorted(base.limits, key=has_an_estimate):
        if limit in consultation.limits:  # the other limit needed it
            continue
        text = (
            f"{base.limits[limit].title} is sought on its own, so that an estimate supplied for one limit "
            "does not decide the other."
        )
        consultation.trail.note(kind="analysis", id=f"seeking_{limit}", text=text)
        if limit in apart:
            _seek_alone(consultation, limit)
        else:
            consultation.seek([limit], stock)
    if base.points:
        consultation.seek([point for point in base.points if point not in consultation.points], stock)


def _seek_alone(consultation: RuleFiring, limit: str) -> None:
    """As if the other limit, and any estimate supplied for it, did not exist."""
    stock = consultation.stock
    wanted = consultation.base.estimates_for([limit])
    estimates = {name: estimate for name, estimate in stock.estimates.items() if name in wanted}
    consultation.seek([limit], stock.model_copy(update={"estimates": estimates}), [limit])


def _is_better(alone: Limit, together: Limit | None) -> bool:
    if together is None:
        return True
    if alone.value is None:
        return together.status == "needs_answer" and alone.status != "needs_answer"
    if alone.value != together.value:
        return True
    return alone.status == "determined" and together.status == "provisional"
