"""The honest intervals of the least-squares production limits, from a state-space fit to the same data."""

from dataclasses import replace

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.finding import Finding, Quantity, factor_between
from lrpexpert.analyses.production import state_space_exhibits
from lrpexpert.analyses.production.evidence import latest_status, same_side
from lrpexpert.analyses.production.model import production_model, state_space_model
from lrpexpert.analyses.refusals import outcome, result_or_raise
from lrpexpert.analyses.widening import widen
from lrpexpert.common.text import number, show
from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.widening import widened


def production_uncertainty(context: Context) -> Finding:
    model = context.once(state_space_model)
    fit = model.fit
    draws = model.draws
    quantities = {
        "fmsy": _widen(context, "production.fmsy", draws.fmsy, draws.f),
        "bmsy": _widen(context, "production.bmsy", draws.bmsy, draws.biomass),
    }
    state_space = latest_status(fit)
    used = latest_status(production_model(context).fit)
    b_gap = factor_between(state_space.b_over_bmsy, used.b_over_bmsy)
    f_gap = 1.0  # with no catch, both fits have an F of zero
    if state_space.f_over_fmsy and used.f_over_fmsy:
        f_gap = factor_between(state_space.f_over_fmsy, used.f_over_fmsy)
    facts = {
        "process_sd": fit.process_sd,
        "b_over_bmsy": state_space.b_over_bmsy,
        "f_over_fmsy": state_space.f_over_fmsy,
        "used_b_over_bmsy": used.b_over_bmsy,
        "used_f_over_fmsy": used.f_over_fmsy,
        "status_gap": max(b_gap, f_gap),
        "same_side": same_side(context, state_space, used),
    }
    summary = (
        "The intervals of the production limits allow for process error and an uncertain start. They come from a "
        f"state-space fit to the same data, which has Bmsy {show(fit.best.bmsy, model.data.unit)}, Fmsy "
        f"{number(fit.best.fmsy)} and a process SD of {number(fit.process_sd, 2)}."
    )
    detail = (
        "They are widened to enclose those of the bootstrap, and so are the intervals and probabilities of status. "
        "The limits themselves are those of the least-squares fit."
    )
    return Finding(summary, facts, quantities=quantities).with_section(
        "production_uncertainty",
        "How well the production limits are known",
        paragraphs=[summary, detail],
        values=facts | {"fmsy": fit.best.fmsy, "bmsy": fit.best.bmsy},
        tables=[state_space_exhibits.priors_table(context)],
        references=["pedersen2017"],
    )


def _widen(context: Context, name: str, drawn: Array, paths: Array) -> Quantity:
    """The data tell B/Bmsy and F/Fmsy best, so those ratios are widened, and B and F by year follow from them."""
    quantity = result_or_raise(outcome(context, name))
    assert quantity.draws is not None and quantity.history_draws is not None
    wider = widen(context, quantity, drawn, "allowing for process error")
    assert wider.draws is not None
    ratios = widened(paths / drawn[:, None], quantity.history_draws / quantity.draws[:, None])
    return replace(wider, history_draws=ratios * wider.draws[:, None])
