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


def b_trigger(context: Context, model: OperatingModel) -> float | None:
    """Today's value."""
    if model.b_trigger or model.estimated.bmsy is None:
        return model.b_trigger
    return float(context.settings.trigger_fraction * model.estimated.bmsy)


def _has_a_leaf(context: Context, model: OperatingModel) -> bool:
    today = model.estimated
    return bool(today.f_lim and today.b_lim and (b_trigger(context, model) or 0) > today.b_lim)


def targets(context: Context, model: OperatingModel, kind: type[_Option]) -> list[_Option]:
    """The study group's target, and the 2024 leaf where the stock has the points that it needs."""
    if model.estimated.f_lim is None:
        return []
    options = [kind(f_lim_fraction=context.settings.tested_f_fraction)]
    if _has_a_leaf(context, model):
        options.append(kind(f_lim_fraction=context.settings.target_fraction, rule="leaf"))
    return options


def projection_defaults(context: Context, model: OperatingModel, latest_catch: float | None) -> list[Harvest]:
    fished = []
    if latest_catch:
        fished.append(Harvest(catch=latest_catch))
    if model.estimated.f_lim:
        fished += [*targets(context, model, Harvest), Harvest(f_lim_fraction=1)]
    fished += _recent_f(context, model)
    if _has_a_leaf(context, model):
        target = context.settings.target_fraction
        fished.append(Harvest(f_lim_fraction=target, rule="leaf", edge="middle"))
        fished.append(Harvest(f_lim_fraction=target, rule="leaf", edge="lower"))
    if not fished:
        raise no_options("project")
    return [Harvest(f=0), *fished]


def _recent_f(context: Context, model: OperatingModel) -> list[Harvest]:
    """The F of the status, unless it is nil or old."""
    f = model.fishing.latest
    year = model.fishing.year
    if not f or f > model.highest_f:
        return []
    if year is None:
        return [Harvest(f=f, name=f"Current F ({number(f)})")]
    if model.first_year - year > context.settings.status_lag_years + 1:
        return []
    return [Harvest(f=f, name=f"F of {year} ({number(f)})")]


def why_no_leaf(context: Context, model: OperatingModel) -> list[str]:
    if not (model.estimated.f_lim and model.estimated.b_lim) or _has_a_leaf(context, model):
        return []
    trigger = b_trigger(context, model)
    why = "there is no B_trigger"
    if trigger:
        why = f"its B_trigger, {show(trigger, model.units.biomass)}, is not above B_lim"
    return [f"The leaf rule is not among the options, since {why}."]


def no_options(study: str) -> CannotEstimate:
    return CannotEstimate(
        "This model has no F_lim from which to set a default target. List what to test in the stock file, as in "
        f"'scenarios: {{{study}: {{options: [{{f: 0.2}}]}}}}'."
    )


def control_rules(
    context: Context, model: OperatingModel, study: str, options: Sequence[Harvest]
) -> dict[str, ControlRule]:
    """Each option's rule by its name. All are checked before any is run."""
    rules = {}
    for place, name in enumerate(_names(model, options)):
        key = f"scenarios.{study}.options[{place + 1}]"
        rules[name] = _control_rule(context, model, options[place], name, key)
    return rules


def _control_rule(context: Context, model: OperatingModel, option: Harvest, name: str, key: str) -> ControlRule:
    def fault(cause: str, mend: str) -> InputError:
        return context.stock.error(key, f"the option '{name}' {cause}", mend)

    today = model.estimated
    units = model.units
    if option.f_lim_fraction is not None and today.f_lim is None:
        raise fault(f"needs F_lim, and the {model.title} model has none in its measure.", "Give 'f' or 'catch'.")
    target = option.f or (option.f_lim_fraction or 0) * (today.f_lim or 0)
    if target > model.highest_f:
        cause = f"has an F of {show(target, units.f)}, above the highest that is simulated, {show(model.highest_f)}."
        raise fault(cause, "Lower it." if model.kind == "index" else "Lower it, or raise the setting highest_f.")
    if option.rule == "constant":
        return ControlRule(option.catch, option.f, option.f_lim_fraction, catch_change=option.catch_change)
    if today.b_lim is None:
        raise fault(f"needs B_lim, and the {model.title} model has none in its measure.", "Use 'rule: constant'.")
    trigger = option.b_trigger or b_trigger(context, model)
    mend = f"Give it a 'b_trigger' above {show(today.b_lim, units.biomass)}."
    if trigger is None:
        raise fault("needs B_trigger, and there is no Bmsy to take it from.", mend)
    if trigger <= today.b_lim:
        raise fault(f"has a B_trigger of {show(trigger, units.biomass)}, which is not above B_lim.", mend)
    return ControlRule(
        f=option.f,
        f_lim_fraction=option.f_lim_fraction,
        edge="middle" if option.rule == "ramp" else option.edge or "upper",
        b_trigger=option.b_trigger or model.b_trigger,
        trigger_fraction=context.settings.trigger_fraction,
        catch_change=option.catch_change,
    )


def _names(model: OperatingModel, options: Sequence[Harvest]) -> list[str]:
    """The analyst's name for each option, or else what it does; no two are alike."""
    names = [option.name or describe(model, option) for option in options]
    if len(set(names)) == len(names):
        return names
    return [f"{place}. {name}" for place, name in enumerate(names, 1)]


def describe(model: OperatingModel, option: Harvest) -> str:
    text = "No fishing"
    if option.catch:
        text = f"Catch {show(option.catch, model.units.catch)}"
    elif option.f:
        text = f"F {number(option.f)}"
    elif option.f_lim_fraction:
        text = _share_of_f_lim(option.f_lim_fraction)
    if option.rule == "ramp":
        text = f"Ramp to {text}"
    elif option.rule == "leaf":
        text = f"Leaf ({option.edge or 'upper'}) to {text}"
    if option.b_trigger:
        text += f", trigger {show(float(option.b_trigger), model.units.biomass)}"
    shares = {"cap": option.catch_change}
    if isinstance(option, Trial):
        shares["misreporting"] = option.misreporting
        shares["discards"] = option.discards
        shares["recruitment fall"] = option.recruitment_fall
        shares["bias"] = option.assessment_bias
    return ", ".join([text, *(f"{what} {percent(share)}" for what, share in shares.items() if share)])


def _share_of_f_lim(share: float) -> str:
    if share == 1:
        return "F_lim"
    thirds = Fraction(share).limit_denominator(3)
    if thirds.denominator == 3 and abs(thirds - share) < 1e-9:
        return f"{thirds} F_lim"
    return f"{number(share)} F_lim"
