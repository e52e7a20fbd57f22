"""The choice of operating model: the one on which the limits were estimated (NEFSC 2002, 2.4)."""

from dataclasses import replace

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.finding import Origin, Quantity
from lrpexpert.common.errors import CannotEstimate, MissingData, NeedsMore
from lrpexpert.common.text import show
from lrpexpert.engine.schema import Model
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.scenarios import WITHOUT_A_CURVE
from lrpexpert.stock.units import conversion
from lrpexpert.studies.operating.basis import Basis
from lrpexpert.studies.operating.harvest import why_no_leaf
from lrpexpert.studies.operating.model import OperatingModel, Run
from lrpexpert.studies.operating.posterior_curves import posterior_in_use
from lrpexpert.studies.operating.recruiting import recruitment_method


def with_b_lim(context: Context, basis: Basis, b_lim: float | None = None) -> Basis:
    """The limits, with any SSB that was given in place of B_lim."""
    stock = context.stock
    value = b_lim or stock.scenarios.b_lim
    if value is None:
        return basis
    if stock.ssb is None or stock.scenarios.model not in (None, "age_structured"):
        raise CannotEstimate(
            "A B_lim that you give is an SSB, and only an age-structured model follows SSB. "
            f"{basis.rules.models['age_structured'].needs} Leave it out to test the stock's own B_lim."
        )
    return basis.with_b_lim(Quantity(value, stock.ssb.unit, measure=Measure.SSB, origin=Origin.GIVEN))


def _kind_of_model(run: Run) -> Model:
    """F_lim decides, since the options are set from it; but B_lim does where it is the thing being tested."""
    rules = run.basis.rules
    if run.context.stock.scenarios.model:
        return rules.models[run.context.stock.scenarios.model]
    tests_b_lim = run.study == "risk" or run.basis.origin("b_lim") == Origin.GIVEN
    deciding = ["b_lim"] if tests_b_lim else ["f_lim", "b_lim"]
    for key in deciding:
        limit = run.basis.limits.get(key)
        kind = rules.model_for(limit.measure) if limit else None
        if kind:
            return kind
    if tests_b_lim:
        advice = "With 'ssb', 'recruits' and 'at_age' in the stock file, give an SSB to test with --b-lim."
        raise NeedsMore(_why_no_model(run.basis.limits.get("b_lim")), advice)
    raise NeedsMore(
        "Neither limit comes from a model of how the stock responds to fishing, so there is nothing to run forward.",
        "'lrpexpert run' says what would give one.",
    )


def _why_no_model(b_lim: Quantity | None) -> str:
    if b_lim is None:
        return "B_lim has no value."
    if b_lim.measure is None:
        return "B_lim does not say what it measures."
    return f"B_lim measures {b_lim.measure.words}, which no long-term model follows."


def operating_model(run: Run) -> OperatingModel:
    kind = _kind_of_model(run)
    if kind.id == "index" and run.study != "project":
        raise NeedsMore(
            "An index-based model has no density dependence, so it holds for a few years only.",
            f"Use 'lrpexpert project'; '{run.study}' needs a production or an age-structured model.",
        )
    try:
        model = _built(kind, run)
    except MissingData as missing:
        raise NeedsMore(f"The data for the {kind.title} model are lacking.", f"{missing} {kind.needs}") from None
    model = replace(_with_b_trigger(run, model), title=kind.title, origins=_origins(run, model))
    if run.study != "risk" and not getattr(run.context.stock.scenarios, run.study).options:
        model = replace(model, notes=[*model.notes, *why_no_leaf(run.context, model)])
    return replace(model, objection=_objection(run, kind), remark=_remark(run, model), caveat=run.basis.rules.caveat)


def _built(kind: Model, run: Run) -> OperatingModel:
    """Each kind has many estimators to load, and a stock needs only one kind."""
    if kind.id == "age_structured":
        from lrpexpert.studies.operating.age import age_structured

        return age_structured(run)
    if kind.id == "production":
        from lrpexpert.studies.operating.production import production

        return production(run)
    from lrpexpert.studies.operating.index import index_based

    return index_based(run)


def _with_b_trigger(run: Run, model: OperatingModel) -> OperatingModel:
    """As in the status: the setting, or else the rule set's own point, or else a share of Bmsy."""
    settings = run.context.settings
    unit = model.units.biomass
    b_lim = run.basis.limits.get("b_lim")
    point = run.basis.limits.get("b_trigger")
    if settings.b_trigger:
        # The setting is in the unit of B_lim, which a supplied estimate can make another than the model's.
        factor = conversion(b_lim.unit, unit) if b_lim else None
        trigger = settings.b_trigger * (factor or 1)
        is_comparable = b_lim is None or model.estimated.b_lim is not None
        return replace(model, b_trigger=trigger, true_b_trigger=trigger if is_comparable else None)
    if point and b_lim and model.estimated.b_lim and point.measure == b_lim.measure:
        return replace(model, b_trigger=point.value_in(unit), true_b_trigger=run.draws_of(point, unit, model.rows))
    if model.true.bmsy is not None:
        return replace(model, true_b_trigger=settings.trigger_fraction * model.true.bmsy)
    return model


def _origins(run: Run, model: OperatingModel) -> dict[str, str | None]:
    """None for a limit that this model cannot test."""
    return {
        "b_lim": run.basis.origin("b_lim") if model.estimated.b_lim else None,
        "f_lim": run.basis.origin("f_lim") if model.estimated.f_lim else None,
    }


def _objection(run: Run, kind: Model) -> str | None:
    """A rejected model is run only if the stock file insists on it, or if a limit itself comes from it."""
    scenarios = run.context.stock.scenarios
    if kind.id == "production":
        from lrpexpert.studies.operating.production_draws import is_wholly_supplied

        if is_wholly_supplied(run):
            return None
    follows_a_curve = bool(kind.curve_accepted_by) and recruitment_method(run) not in WITHOUT_A_CURVE
    for question in kind.accepted_by:
        is_the_analysts = question in run.basis.consultation.analyst_answers
        if question in kind.curve_needs and not (follows_a_curve or is_the_analysts):
            continue
        objection = run.basis.objection(question)
        if objection is None:
            continue
        if scenarios.model or any(run.basis.fitted(key) in kind.curve_gives for key in LIMIT_NAMES):
            return objection
        raise NeedsMore(
            f"This needs the {kind.title} model, which was rejected. {objection}",
            "To run it all the same, with a warning on every table and figure, "
            f"add 'scenarios: {{model: {kind.id}}}' to the stock file.",
        )
    if kind.curve_accepted_by and follows_a_curve and not posterior_in_use(run):
        return run.basis.objection(kind.curve_accepted_by)
    return None


def _remark(run: Run, model: OperatingModel) -> str:
    """Which limits are tested, where there was a choice."""
    tested = {"b_lim": (model.estimated.b_lim, model.units.biomass), "f_lim": (model.estimated.f_lim, model.units.f)}
    sentences = _other_f_lim(run, model)
    for key, (value, unit) in tested.items():
        definition = run.basis.limits[key].definition if model.origins[key] else None
        if definition:
            sentences.append(f"{LIMIT_NAMES[key]} is the adopted {show(value, unit)}, which is {definition.words()}.")
        elif model.origins[key] == Origin.ADOPTED:
            sentences.append(f"{LIMIT_NAMES[key]} is the adopted {show(value, unit, 6)}.")
        elif model.origins[key] == "rules" and key in run.basis.consultation.settled.adopted():
            sentences.append(f"{LIMIT_NAMES[key]} is the rules' {show(value, unit)}, not the adopted value.")
    return " ".join(sentences)


def _other_f_lim(run: Run, model: OperatingModel) -> list[str]:
    """Where the rules' F_lim is tested, and does not mean what NAFO's does."""
    goal = run.basis.rules.limits["f_lim"]
    if not goal.meaning or model.origins["f_lim"] != "rules":
        return []
    sentences = [f"F_lim here is {goal.title}: {goal.meaning}, which is not Fmsy."]
    b_lim = run.basis.by_rules.get("b_lim")
    if b_lim and run.basis.origin("b_lim") != "rules":
        sentences.append(f"It is for the rules' B_lim of {show(b_lim.value, b_lim.unit)}, not the one tested here.")
    return sentences
