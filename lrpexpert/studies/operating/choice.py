"""The choice of operating model: the one on which the limits were estimated (NEFSC 2002, 2.4)."""

from dataclasses import replace

from lrpexpert.analyses.context import Context
from lrpexpert.common.errors import CannotEstimate, MissingData, NeedsMore
from lrpexpert.common.text import show
from lrpexpert.record import Limit
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.stock.units import MEASURES, conversion
from lrpexpert.studies.operating.age import age_structured
from lrpexpert.studies.operating.basis import ADOPTED, GIVEN, Basis
from lrpexpert.studies.operating.harvest import why_no_leaf
from lrpexpert.studies.operating.index import index_based
from lrpexpert.studies.operating.model import MODEL_NAMES, OperatingModel, Run
from lrpexpert.studies.operating.production import production

_BUILDERS = {"age_structured": age_structured, "production": production, "index": index_based}
_NEEDS = {
    "age_structured": "An age-structured model needs 'ssb', 'recruits' and 'at_age'.",
    "production": "A production model needs 'catch' and 'indices'.",
    "index": "An index-based model needs 'catch' and 'indices'.",
}
_BY_MEASURE = {
    MEASURES["fbar"]: "age_structured",
    MEASURES["ssb"]: "age_structured",
    MEASURES["catch_over_biomass"]: "production",
    MEASURES["total_biomass"]: "production",
    MEASURES["relative_f"]: "index",
}
# The questions whose no rejects a model, and those whose no puts only its curve in doubt.
_REJECTED_BY = {
    "age_structured": ("has_stock_recruit", "has_at_age", "sr_usable"),
    "production": ("has_catch_and_index", "production_fit_valid"),
    "index": ("has_catch_and_index", "rrm_applicable"),
}
_CURVE_REJECTED_BY = "compensation"
_FROM_THE_CURVE = {"stock_recruit.b50", "msy.fmsy", "msy.bmsy"}


def with_b_lim(context: Context, basis: Basis, b_lim: float | None = None) -> Basis:
    """The limits, with any SSB that was given in place of B_lim."""
    stock = context.stock
    if (value := b_lim or stock.scenarios.b_lim) is None:
        return basis
    if stock.ssb is None or stock.scenarios.model not in (None, "age_structured"):
        raise CannotEstimate(
            "A B_lim that you give is an SSB, and only an age-structured model follows SSB. "
            f"{_NEEDS['age_structured']} Leave it out to test the stock's own B_lim."
        )
    given = Limit(status="determined", method=GIVEN, value=value, unit=stock.ssb.unit, measure=MEASURES["ssb"])
    return basis.with_b_lim(given)


def model_kind(run: Run) -> str:
    """F_lim decides, since the options are set from it; but B_lim does where it is the thing being tested."""
    if run.context.stock.scenarios.model:
        return run.context.stock.scenarios.model
    b_first = run.study == "risk" or run.limits["b_lim"].method == GIVEN
    for key in ("b_lim",) if b_first else ("f_lim", "b_lim"):
        limit = run.limits[key]
        if limit.value is not None and limit.measure in _BY_MEASURE:
            return _BY_MEASURE[limit.measure]
    if b_first:
        limit = run.limits["b_lim"]
        cause = f"measures {limit.measure}, which no long-term model follows"
        if limit.value is None or limit.measure is None:
            cause = "has no value" if limit.value is None else "does not say what it measures"
        advice = "With 'ssb', 'recruits' and 'at_age' in the stock file, give an SSB to test with --b-lim."
        raise NeedsMore(f"B_lim {cause}.", advice)
    raise NeedsMore(
        "Neither limit comes from a model of how the stock responds to fishing, so there is nothing to run forward.",
        "'lrpexpert run' says what would give one.",
    )


def operating_model(run: Run) -> OperatingModel:
    kind = model_kind(run)
    if kind == "index" and run.study != "project":
        raise NeedsMore(
            "An index-based model has no density dependence, so it holds for a few years only.",
            f"Use 'lrpexpert project'; '{run.study}' needs a production or an age-structured model.",
        )
    try:
        model = _BUILDERS[kind](run)
    except MissingData as missing:
        raise NeedsMore(
            f"The data for the {MODEL_NAMES[kind]} model are lacking.", f"{missing} {_NEEDS[kind]}"
        ) from None
    # The setting is in the unit of B_lim, which a supplied estimate can make another than the model's.
    trigger, factor = run.context.settings.b_trigger, conversion(run.limits["b_lim"].unit or "", model.units.biomass)
    origins = {"b_lim": model.estimated.b_lim, "f_lim": model.estimated.f_lim}
    tested = {key: run.basis.origin(key) if value else None for key, value in origins.items()}
    model = replace(model, b_trigger=trigger and trigger * (factor or 1), origins=tested)
    if run.study != "risk" and not getattr(run.context.stock.scenarios, run.study).options:
        model = replace(model, notes=[*model.notes, *why_no_leaf(run.context, model)])
    return replace(model, objection=_objection(run, kind), remark=_remark(run, model), caveat=run.basis.rules.caveat)


def _objection(run: Run, kind: str) -> str | None:
    """A rejected model is run only if the stock file insists on it, or if a limit itself comes from it."""
    scenarios = run.context.stock.scenarios
    objection = next(filter(None, map(run.basis.judge, _REJECTED_BY[kind])), None)
    gave_a_limit = kind == "age_structured" and bool(_FROM_THE_CURVE & set(run.basis.fitted.values()))
    if objection and not (scenarios.model or gave_a_limit):
        raise NeedsMore(
            f"This needs the {MODEL_NAMES[kind]} model, which was rejected. {objection}",
            "To run it all the same, "
            f"with a warning on every table and figure, add 'scenarios: {{model: {kind}}}' to the stock file.",
        )
    if kind == "age_structured" and scenarios.recruitment != "resampled":
        return objection or run.basis.judge(_CURVE_REJECTED_BY)
    return objection


def _remark(run: Run, model: OperatingModel) -> str:
    shown = {"b_lim": (model.estimated.b_lim, model.units.biomass), "f_lim": (model.estimated.f_lim, model.units.f)}
    sentences = _other_f_lim(run, model)
    for key, (value, unit) in shown.items():
        if model.origins[key] == ADOPTED:
            sentences.append(f"{LIMIT_NAMES[key]} is the adopted {show(value, unit, 6)}.")
        elif model.origins[key] == "rules" and run.basis.by_rules[key].adopted:
            sentences.append(f"{LIMIT_NAMES[key]} is the rules' {show(value, unit)}, not the adopted value.")
    return " ".join(sentences)


def _other_f_lim(run: Run, model: OperatingModel) -> list[str]:
    """Where the rules' F_lim is tested, and does not mean what NAFO's does."""
    goal, b_lim = run.basis.rules.limits["f_lim"], run.basis.by_rules["b_lim"]
    if not goal.meaning or model.origins["f_lim"] != "rules":
        return []
    sentences = [f"F_lim here is {goal.title}: {goal.meaning}, which is not Fmsy."]
    if run.basis.origin("b_lim") in (ADOPTED, GIVEN) and b_lim.value:
        sentences.append(f"It is for the rules' B_lim of {show(b_lim.value, b_lim.unit)}, not the one tested here.")
    return sentences
