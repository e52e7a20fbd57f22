"""Seeking the limits one at a time, so that an estimate supplied for one does not decide the other."""

from contextlib import suppress
from typing import TYPE_CHECKING

from lrpexpert.common.errors import InputError
from lrpexpert.record import Limit

if TYPE_CHECKING:
    from lrpexpert.consultation.deciding import Consultation


def better_apart(consultation: "Consultation") -> list[str]:
    """The limits that fare worse on the shared path, where a supplied estimate answers questions for both."""
    stock, limits = consultation.stock, list(consultation.base.limits)
    if not (stock.estimates and stock.has_data()) or consultation.context.settings.edition == 1:
        return []
    together, apart = consultation.varied(), []
    together.seek(limits, stock)
    for limit in limits:
        alone = consultation.varied()
        with suppress(InputError):  # that path needs data that are faulty
            _seek_alone(alone, limit)
        if limit in alone.limits and _is_better(alone.limits[limit], together.limits.get(limit)):
            apart.append(limit)
    return apart


def seek_apart(consultation: "Consultation", apart: list[str]) -> None:
    """A limit with no supplied estimate goes first, so that a meeting is first shown the evidence."""
    base, stock = consultation.base, consultation.stock
    for limit in sorted(base.limits, key=lambda it: bool(base.estimates_for([it]) & set(stock.estimates))):
        if limit in consultation.limits:  # the other limit needed it
            continue
        text = f"{base.limits[limit].title} is sought on its own, so that an estimate supplied for one limit "
        consultation.trail.note(kind="analysis", id=f"seeking_{limit}", text=f"{text}does not decide the other.")
        if limit in apart:
            _seek_alone(consultation, limit)
        else:
            consultation.seek([limit], stock)
    if base.points:
        consultation.seek([point for point in base.points if point not in consultation.points], stock)


def _seek_alone(consultation: "Consultation", limit: str) -> None:
    """As if the other limit, and any estimate supplied for it, did not exist."""
    stock, wanted = consultation.stock, consultation.base.estimates_for([limit])
    estimates = {name: estimate for name, estimate in stock.estimates.items() if name in wanted}
    consultation.seek([limit], stock.model_copy(update={"estimates": estimates}), [limit])


def _is_better(alone: Limit, together: Limit | None) -> bool:
    if together is None:
        return True
    if alone.value is None:
        return together.status == "needs_answer" != alone.status
    return alone.value != together.value or (alone.status, together.status) == ("determined", "provisional")
