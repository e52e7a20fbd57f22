"""The choice of operating model: the one on which the limits were estimated (NEFSC 2002, 2.4)."""

from collections.abc import Mapping
from dataclasses import replace

from lrpexpert.analyses.context import Context
from lrpexpert.common.errors import CannotEstimate, MissingData
from lrpexpert.record import Limit
from lrpexpert.stock.units import MEASURES, conversion
from lrpexpert.studies.operating.age import age_structured
from lrpexpert.studies.operating.index import index_based
from lrpexpert.studies.operating.model import OperatingModel, Run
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
GIVEN = "given"  # the method of a B_lim that the analyst gave


def with_b_lim(context: Context, limits: Mapping[str, Limit], b_lim: float | None = None) -> Mapping[str, Limit]:
    """The limits, with any SSB that was given in place of the rules' B_lim."""
    stock = context.stock
    if (value := b_lim or stock.scenarios.b_lim) is None:
        return limits
    if stock.ssb is None or stock.scenarios.model not in (None, "age_structured"):
        raise CannotEstimate(
            "A B_lim that you give is an SSB, and only an age-structured model follows SSB. "
            f"{_NEEDS['age_structured']} Leave it out to test the rules' B_lim."
        )
    given = Limit(status="determined", method=GIVEN, value=value, unit=stock.ssb.unit, measure=MEASURES["ssb"])
    return {**limits, "b_lim": given}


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
        cause = "has no value" if limit.value is None else f"measures {limit.measure}, which no long-term model follows"
        raise CannotEstimate(
            f"B_lim {cause}. With 'ssb', 'recruits' and 'at_age' in the stock file, give an SSB to test with --b-lim."
        )
    raise CannotEstimate(
        "Neither limit comes from a model of how the stock responds to fishing, so there is nothing to run forward. "
        "'lrpexpert run' says what would give one."
    )


def operating_model(run: Run) -> OperatingModel:
    kind = model_kind(run)
    if kind == "index" and run.study != "project":
        raise CannotEstimate(
            "An index-based model has no density dependence, so it holds for a few years only. Use "
            f"'lrpexpert project'; '{run.study}' needs a production or an age-structured model."
        )
    try:
        model = _BUILDERS[kind](run)
    except MissingData as missing:
        raise MissingData(f"{missing} {_NEEDS[kind]}") from None
    # The setting is in the unit of B_lim, which a supplied estimate can make another than the model's.
    trigger, factor = run.context.settings.b_trigger, conversion(run.limits["b_lim"].unit or "", model.units.biomass)
    return replace(model, b_trigger=trigger and trigger * (factor or 1))
