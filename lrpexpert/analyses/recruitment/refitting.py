"""The error that a limit inherits from the assessment, found by refitting it to each draw of SSB and recruits.

Yearly CVs are not used so: the scatter about the curve already holds their noise.
"""

from dataclasses import replace

import numpy as np

from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.draws import on_every_row, series_draws
from lrpexpert.analyses.finding import DrawnPairs, Quantity
from lrpexpert.analyses.inputs import scatter
from lrpexpert.estimators.numerics import Array, floats
from lrpexpert.stock.model import Series


def drawn_pairs(context: Context) -> DrawnPairs:
    """Ask for it through `context.once`. A year with no draws, or a draw of zero, keeps its value."""
    ssb = required(context.stock.ssb, "ssb")
    recruits = required(context.stock.recruits, "recruits")
    year_classes = scatter(context).years
    counted_in = year_classes + recruits.years_since_spawning()
    return DrawnPairs(_in_years(context, ssb, year_classes), _in_years(context, recruits, counted_in))


def _in_years(context: Context, series: Series, years: Array) -> Array:
    columns = np.searchsorted(series.years, years)
    only_draws = series.model_copy(update={"cv": None, "cvs": {}, "bounds": None})
    draws = series_draws(context, only_draws, None)[:, columns]
    return np.where(draws > 0, draws, floats(series.values)[columns])


def with_assessment_error(context: Context, quantity: Quantity) -> Quantity:
    """If one draw of SSB and recruits raises the estimate by 20%, the limit's own draw on that row is raised by 20%."""
    assert quantity.refit is not None
    pairs = scatter(context)
    with np.errstate(all="ignore"):
        estimate = quantity.refit(DrawnPairs(pairs.ssb[None], pairs.recruits[None]))
        errors = quantity.refit(context.once(drawn_pairs)) / estimate
    usable = np.isfinite(errors) & (errors > 0)
    notes = [quantity.interval_note] if quantity.interval else []
    if not usable.all():
        failed = f"{(~usable).sum():,} of {len(usable):,}"
        notes.append(f"{failed} refits to the assessment's draws gave no value, and add nothing to the interval.")
    errors = np.where(usable, errors, 1.0)
    own = on_every_row(context, quantity.draws)
    if own is None:
        own = floats(quantity.value)
    draws = own * errors
    method = "from the assessment's draws"
    if quantity.interval:
        method = f"{quantity.interval.method}, and refitted to the assessment's draws"
    interval = context.interval_of(draws, method)
    note = " ".join(filter(None, notes)) or None
    return replace(quantity, interval=interval, interval_note=note, draws=draws, assessment_errors=errors)
