"""Where the limits come from a posterior of curves, each replicate follows the curve of its own row of the draws."""

import numpy as np

from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.recruitment.curves import MixedCurves
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.studies.operating.model import Run


def posterior_in_use(run: Run) -> Finding | None:
    """That of the analysis which the rules name for the curves, if either of their limits comes from it."""
    analysis = run.basis.rules.models["age_structured"].curves_from
    if analysis is None:
        return None
    if not any((run.basis.fitted(key) or "").startswith(f"{analysis}.") for key in LIMIT_NAMES):
        return None
    finding = run.basis.consultation.context.run(analysis)
    return finding if finding.curves else None


def curves_and_rows(run: Run, posterior: Finding) -> tuple[MixedCurves, Array, str]:
    """Each replicate's curve and row, and a sentence on them."""
    assert posterior.curves is not None
    of_row = posterior.curves.of_row
    rows = run.rows()
    if run.noisy:
        chosen = of_row[rows % len(of_row)]
        note = "Each replicate follows one curve of the posterior that gave the limits."
    else:
        chosen = np.full(run.replicates, of_row[_most_central_row(posterior)])
        note = "Recruitment follows the most central curve of the posterior that gave the limits."
    by_curve = np.argsort(chosen, kind="stable")  # the curves of one form must lie together
    return posterior.curves.curves.take(chosen[by_curve]), rows[by_curve], note


def _most_central_row(posterior: Finding) -> int:
    distances = []
    for quantity in posterior.quantities.values():
        if isinstance(quantity, Quantity) and quantity.draws is not None:
            with np.errstate(divide="ignore"):
                distances.append(np.log(quantity.draws / quantity.value) ** 2)
    return int(np.argmin(np.sum(distances, axis=0)))
