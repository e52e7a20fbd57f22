"""The options of a stock file as control rules, checked against what the model has, and the default options."""

from collections.abc import Sequence
from fractions import Fraction
from typing import TypeVar

from lrpexpert.analyses.context import Context
from lrpexpert.common.errors import CannotEstimate, InputError
from lrpexpert.common.text import number, percent, show
from lrpexpert.simulation.control import ControlRule
from lrpexpert.stock.scenarios import Harvest, Trial
from lrpexpert.studies.operating.model import OperatingModel

_Option = TypeVar("_Option", bound=Harvest)


def targets(context: Context, model: OperatingModel, kind: type[_Option]) -> list[_Option]:
    """The study group's target, and the 2024 leaf where the stock has the points that it needs."""
    settings, points = context.settings, model.estimated
    if points.f_lim is None:
        return []
    found = [kind(f_lim_fraction=settings.tested_f_fraction)]
    if points.b_lim and _trigger(context, model) > points.b_lim:
        found.append(kind(f_lim_fraction=settings.target_fraction, rule="leaf"))
    return found


def _trigger(context: Context, model: OperatingModel) -> float:
    """Zero where the stock has none."""
    return model.b_trigger or context.settings.trigger_fraction * (model.estimated.bmsy or 0)


def why_no_leaf(context: Context, model: OperatingModel) -> list[str]:
    points = model.estimated
    if not (points.f_lim and points.b_lim) or (trigger := _trigger(context, model)) > points.b_lim:
        return []
    why = f"its B_trigger, {show(trigger, model.units.biomass)}, is not above B_lim"
    return [f"The leaf rule is not among the options, since {why if trigger else 'there is no B_trigger'}."]


def no_options(study: str) -> CannotEstimate:
    return CannotEstimate(
        "This model has no F_lim from which to set a default target. List what to test in the stock file, as in "
        f"'scenarios: {{{study}: {{options: [{{f: 0.2}}]}}}}'."
    )


def control_rules(
    context: Context, model: OperatingModel, study: str, options: Sequence[Harvest]
) -> dict[str, ControlRule]:
    """Each option's rule by its name. All are checked before any is run."""
    return {
        name: _control_rule(context, model, option, name, f"scenarios.{study}.options[{place}]")
        for place, (option, name) in enumerate(zip(options, _names(model, options), strict=True), 1)
    }


def _control_rule(context: Context, model: OperatingModel, option: Harvest, name: str, key: str) -> ControlRule:
    def fault(cause: str, mend: str) -> InputError:
        return context.stock.error(key, f"the option '{name}' {cause}", mend)

    points, units = model.estimated, model.units
    if option.f_lim_fraction is not None and points.f_lim is None:
        raise fault(f"needs F_lim, and the {model.title} model has none in its measure.", "Give 'f' or 'catch'.")
    if (target := option.f or (option.f_lim_fraction or 0) * (points.f_lim or 0)) > model.highest_f:
        cause = f"has an F of {show(target, units.f)}, above the highest that is simulated, {show(model.highest_f)}."
        raise fault(cause, "Lower it." if model.kind == "index" else "Lower it, or raise the setting highest_f.")
    if option.rule == "constant":
        return ControlRule(option.catch, option.f, option.f_lim_fraction, catch_change=option.catch_change)
    if points.b_lim is None:
        raise fault(f"needs B_lim, and the {model.title} model has none in its measure.", "Use 'rule: constant'.")
    given, fraction = option.b_trigger or model.b_trigger, context.settings.trigger_fraction
    mend = f"Give it a 'b_trigger' above {show(points.b_lim, units.biomass)}."
    if given is None and points.bmsy is None:
        raise fault("needs B_trigger, and there is no Bmsy to take it from.", mend)
    if (trigger := given or fraction * points.bmsy) <= points.b_lim:
        raise fault(f"has a B_trigger of {show(trigger, units.biomass)}, which is not above B_lim.", mend)
    edge = "middle" if option.rule == "ramp" else option.edge or "upper"
    return ControlRule(None, option.f, option.f_lim_fraction, edge, given, fraction, option.catch_change)


def _names(model: OperatingModel, options: Sequence[Harvest]) -> list[str]:
    """The analyst's name for each option, or else what it does; no two are alike."""
    plain = [option.name or _describe(model, option) for option in options]
    return plain if len(set(plain)) == len(plain) else [f"{place}. {name}" for place, name in enumerate(plain, 1)]


def _describe(model: OperatingModel, option: Harvest) -> str:
    if not (option.catch or option.f or option.f_lim_fraction):
        text = "No fishing"
    elif option.catch:
        text = f"Catch {show(option.catch, model.units.catch)}"
    else:
        text = f"F {number(option.f)}" if option.f else _share_of_f_lim(option.f_lim_fraction or 0)
    if option.rule != "constant":
        text = f"Ramp to {text}" if option.rule == "ramp" else f"Leaf ({option.edge or 'upper'}) to {text}"
    parts = {"cap": option.catch_change}
    if isinstance(option, Trial):
        parts |= {
            "misreporting": option.misreporting,
            "discards": option.discards,
            "recruitment fall": option.recruitment_fall,
            "bias": option.assessment_bias,
        }
    return ", ".join([text, *(f"{what} {percent(share)}" for what, share in parts.items() if share)])


def _share_of_f_lim(share: float) -> str:
    if share == 1:
        return "F_lim"
    thirds = Fraction(share).limit_denominator(3)
    return f"{thirds if thirds.denominator == 3 and abs(thirds - share) < 1e-9 else number(share)} F_lim"
