"""The reference points that ICES would take (NAFO 2004, 3.1; O'Brien, Kell and Smith 2003, 3.1.2).

Overlays and records of release 1.0.0 can name this analysis, so it stays as it was. Nothing else uses it: the
project's reading of ICES is in rules/ices.
"""

import math

import numpy as np

from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.inputs import scatter
from lrpexpert.analyses.recruitment.history import f_for_survival
from lrpexpert.analyses.recruitment.stock_recruit import change_point_interval
from lrpexpert.analyses.refusals import Outcome, attempt, outcome, quantity_table, reasons, result_or_raise, value
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import show
from lrpexpert.estimators.recruitment.stock_recruit import fit_curve

_NAMES = {"b_lim": "ICES B_lim", "b_pa": "ICES Bpa", "f_lim": "ICES F_lim"}


def _limit(context: Context) -> tuple[str | None, Outcome, float | CannotEstimate]:
    """The basis of B_lim, B_lim, and the slope at the origin of a hockey stick that bends there."""
    tested = attempt(lambda: context.run("stock_recruit").facts)
    b_loss = outcome(context, "history.b_loss")
    if isinstance(tested, CannotEstimate):
        return "Bloss", b_loss, tested
    pairs = scatter(context)
    if tested["p_constant"] >= context.settings.significance:
        return "Bloss", b_loss, attempt(lambda: math.exp(np.log(pairs.recruits).mean()) / result_or_raise(b_loss).value)
    fit = fit_curve("hockey_stick", pairs.ssb, pairs.recruits)
    if not fit.interior:
        reason = "Recruitment is impaired over all the SSB observed, so there is no change point, and Bloss is too low."
        return None, CannotEstimate(reason), fit.curve.a
    return "the change point", Quantity(fit.curve.b, pairs.ssb_unit, change_point_interval(context, fit)), fit.curve.a


def ices_points(context: Context) -> Finding:
    unit = required(context.stock.ssb, "ssb").unit
    settings = context.settings
    basis, b_lim, slope = _limit(context)
    margin = math.exp(settings.ices_quantile * settings.ices_sigma)
    note = "There is no interval."
    estimates: dict[str, Outcome] = {
        "b_lim": b_lim,
        "b_pa": attempt(lambda: Quantity(result_or_raise(b_lim).value * margin, unit, None, note)),
        "f_lim": attempt(lambda: Quantity(f_for_survival(context, result_or_raise(slope)), PER_YEAR, None, note)),
    }
    named = {_NAMES[key]: quantity for key, quantity in estimates.items()}
    facts = {"basis": basis} | {key: value(quantity) for key, quantity in estimates.items()}
    summary = "These data give no ICES B_lim."
    if value(b_lim):
        summary = f"ICES would put its B_lim at {basis}, {show(value(b_lim), unit)}."
    caption = "ICES's reference points. Its F_lim is the F that drives the stock to its B_lim; NAFO's is Fmsy."
    tables = [quantity_table(context, "ices_points", caption, named.items())]
    finding = Finding(summary, facts, {"b_lim": unit, "b_pa": unit, "f_lim": PER_YEAR}, estimates, reasons(named))
    return finding.with_section("ices_points", "What ICES would take", tables=tables)
