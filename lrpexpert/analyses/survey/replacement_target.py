"""The target relative F, and MSY = relative F × the index at Bmsy (NEFSC 2002, 2.3)."""

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.refusals import Outcome, outcome, quantity_table, result_or_raise, value
from lrpexpert.analyses.survey.replacement import chosen_line, replacement_data, replacement_fit
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number, show

_ONE_OF_TWO = (
    "MSY equals relative F at replacement times the index at Bmsy, and these data give only the first. "
    "Give the setting external_msy or index_at_bmsy to get the other."
)
_EXTERNAL = "There is no interval: it rests on a value from outside, whose error is not known here."


def replacement_target(context: Context) -> Finding:
    threshold = result_or_raise(outcome(context, "replacement.relative_f"))
    fit = context.once(replacement_fit)
    ratio = context.settings.target_replacement_ratio
    rate = chosen_line(context).relative_f(ratio)
    if rate is None:
        raise CannotEstimate(f"The line is too flat to reach a replacement ratio of {number(ratio)}.")
    target = Quantity(rate, threshold.unit, interval_note="There is no interval; that at replacement is a guide.")
    summary = (
        f"The replacement ratio is {number(ratio)} at a relative F of {show(rate, target.unit)}, which is the target."
    )
    msy, at_bmsy, relation = _relation(context, threshold)
    notes = [relation]
    if rate < fit.relative_f[fit.used].min():
        notes.insert(0, "The target is below every relative F in the regression, so it is an extrapolation.")
    facts = {"relative_f": rate, "msy": value(msy), "index_at_bmsy": value(at_bmsy)}
    rows = [
        ("Relative F at replacement", threshold),
        ("Target relative F", target),
        ("MSY", msy),
        ("Index at Bmsy", at_bmsy),
    ]
    tables = [quantity_table(context, "replacement_target", "Reference points from the replacement ratio.", rows)]
    catch, index, _, _ = replacement_data(context)
    units = {"relative_f": target.unit, "msy": catch.unit, "index_at_bmsy": index.unit}
    finding = Finding(summary, facts, units, {"relative_f": target, "index_at_bmsy": at_bmsy}, notes)
    return finding.with_section("replacement_target", "Target relative F", tables=tables)


def _relation(context: Context, threshold: Quantity) -> tuple[Outcome, Outcome, str]:
    """MSY and the index at Bmsy, each from the other, and a sentence on how."""
    catch, index, _, unit = replacement_data(context)
    msy = context.settings.external_msy
    at_bmsy = context.settings.index_at_bmsy
    how = (
        "MSY is taken as relative F at replacement times the index at Bmsy. That holds only if relative F at "
        "replacement is Fmsy, and a stock can replace itself at any size."
    )
    if msy and at_bmsy:
        how = (
            f"The MSY and the index at Bmsy that were given imply a relative F of {show(msy / at_bmsy, unit)}, against "
            f"{show(threshold.value, unit)} at replacement."
        )
    elif msy:
        at_bmsy = msy / threshold.value
    elif at_bmsy:
        msy = at_bmsy * threshold.value
    else:
        return CannotEstimate(_ONE_OF_TWO), CannotEstimate(_ONE_OF_TWO), _ONE_OF_TWO
    return Quantity(msy, catch.unit, None, _EXTERNAL), Quantity(at_bmsy, index.unit, None, _EXTERNAL), how
