"""Fcomfie: the least of Fmed, Fmsy and Fmax (ICES 1996, 4.2).

F0.1 stands in for an undefined Fmax. Section 2.2 of that report has Fcrash for Fmax, but its Table 2.4.1 does not.
"""

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.refusals import outcome, result_or_raise
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import listing, number
from lrpexpert.estimators.age_based import msy


def f_comfie(context: Context) -> Finding:
    bounds = {"Fmed": result_or_raise(outcome(context, "f_med.f_med")).value}
    fmax = outcome(context, "per_recruit.fmax")
    fmsy = outcome(context, "msy.fmsy")
    notes = []
    if isinstance(fmax, CannotEstimate):
        notes.append("Fmax is undefined, so F0.1 stands in for it, as ICES 1996 allows.")
        bounds["F0.1"] = result_or_raise(outcome(context, "per_recruit.f01")).value
    else:
        bounds["Fmax"] = fmax.value
    if isinstance(fmsy, CannotEstimate):
        notes.append("There is no Fmsy, which may be lower than either.")
    else:
        bounds["Fmsy"] = fmsy.value
    f = msy.f_comfie(*bounds.values())
    # On a hockey stick Fmsy is often Fmax itself.
    least = next(name for name, bound in bounds.items() if bound < f + 1e-6)
    compared = listing(f"{name} ({number(bound)})" for name, bound in bounds.items())
    summary = f"Fcomfie is {number(f)}, the least of {compared}."
    facts = {"f_comfie": f, "least": least}
    quantity = Quantity(f, PER_YEAR, interval_note="There is no interval for the least of several points.")
    finding = Finding(summary, facts, {"f_comfie": PER_YEAR}, {"f_comfie": quantity}, notes)
    return finding.with_section(
        "f_comfie", "Fcomfie", paragraphs=[" ".join([summary, *notes])], references=["ices1996"]
    )
