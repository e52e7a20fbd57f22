"""The closed loop of NAFO 2004, 3.8.5: do the limits, inside a control rule, keep the risks within bounds?"""

from dataclasses import replace
from typing import Any

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.estimators.numerics import Array
from lrpexpert.record import Section
from lrpexpert.simulation.closed_loop import Fishery, Loop, Management, closed_loop
from lrpexpert.simulation.control import ControlRule
from lrpexpert.simulation.projection import Progress, silent
from lrpexpert.stock.scenarios import Trial
from lrpexpert.studies.operating import harvest, outcomes
from lrpexpert.studies.operating.basis import Basis
from lrpexpert.studies.operating.choice import operating_model, with_b_lim
from lrpexpert.studies.operating.model import OperatingModel, Run, last_catch
from lrpexpert.studies.operating.outcomes import Outcome
from lrpexpert.studies.simulate_exhibits import section


def simulate(context: Context, basis: Basis, tell: Progress = silent) -> Section:
    plan = context.stock.scenarios.simulate
    run = Run(context, with_b_lim(context, basis), "simulate", plan.years, plan.replicates)
    model = operating_model(run)
    options = plan.options or harvest.targets(context, model, Trial)
    if not options:
        raise harvest.no_options("simulate")
    rules = harvest.control_rules(context, model, "simulate", options)
    results: list[Outcome] = []

    def tell_all(done: int, total: int) -> None:
        tell(len(results) * total + done, len(options) * total)

    for option, (name, rule) in zip(options, rules.items(), strict=True):
        tried_on, loop = run_trial(run, option, rule, tell_all)
        results.append(_outcome(context, tried_on, loop, name))
    return outcomes.finished(section(context, model, results), model)


def run_trial(run: Run, option: Trial, rule: ControlRule, tell: Progress = silent) -> tuple[OperatingModel, Loop]:
    context = run.context
    plan = context.stock.scenarios.simulate
    model = operating_model(
        replace(run, recruitment_fall=option.recruitment_fall, assessment_bias=option.assessment_bias)
    )
    assert model.assessor is not None
    management = Management(rule, plan.assess_every, plan.lag, last_catch(context, model))
    implementation = run.errors("implementation", run.years, context.settings.catch_cv)
    fishery = Fishery(implementation, option.misreporting, option.discards)
    return model, closed_loop(model.stock, model.shocks, model.assessor(), management, fishery, tell)


def _outcome(context: Context, model: OperatingModel, loop: Loop, name: str) -> Outcome:
    result = outcomes.by_year(context, model, name, loop.true)
    landed = loop.true.catch
    everyone = np.ones(landed.shape[1])

    def in_force(key: str) -> Array | None:
        values = [getattr(points, key) for points in loop.in_force]
        return None if values[0] is None else np.array([value * everyone for value in values])

    result["perceived_p_below_b_lim"] = outcomes.below(loop.perceived_biomass, in_force("b_lim"))
    result["perceived_p_above_f_lim"] = outcomes.above(loop.perceived_f, in_force("f_lim"))
    change = np.abs(np.diff(landed, axis=0)).sum(axis=0) / np.maximum(landed[1:].sum(axis=0), 1e-300)
    return result | {
        "b_risk": _against(context, result, "p_below_b_lim", context.settings.b_risk, first=1),
        "f_risk": _against(context, result, "p_above_f_lim", context.settings.f_risk, first=0),
        "mean_catch": outcomes.spread(context, landed.mean(axis=0)),
        "catch_variation": np.median(change),
        "p_closed": (loop.catch_set == 0).mean(),
        "estimated_over_true": {
            key: _accuracy(context, getattr(loop.in_force[-1], key), getattr(model.true, key))
            for key in ("b_lim", "f_lim")
        },
        "refits": loop.refits,
        "failed_refits": loop.failed_refits,
    }


def _against(context: Context, result: Outcome, key: str, accepted: float, first: int) -> dict[str, Any] | None:
    """The highest yearly risk against the framework's level. No rule can alter the biomass of the first year."""
    if result[key] is None:
        return None
    true = result[key][first:]
    return {
        "accepted": accepted,
        "foreseeable": true[: context.settings.foreseeable_years].max(),
        "highest": true.max(),
        "perceived": result[f"perceived_{key}"][first:].max(),
        "holds": true.max() <= accepted,
    }


def _accuracy(context: Context, estimated: Any, true: Any) -> dict[str, Any] | None:
    """None for a limit that is held fixed. A stock that cannot bear any fishing has a true Fmsy of zero."""
    if np.ndim(estimated) == 0 or (np.ndim(true) == 0 and np.all(estimated == true)):
        return None
    ratio = estimated / np.where(true > 0, true, np.nan)
    return outcomes.spread(context, ratio[np.isfinite(ratio)]) if np.isfinite(ratio).any() else None
