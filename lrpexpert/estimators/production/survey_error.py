"""The variance of each log index value: the survey's own for that year, plus an extra part that is estimated.

A survey's design CV leaves out changes in catchability and the model's own error, so it is never the whole.

By our own choice, a year with no known error takes the index's median, and none is taken as under half of that. Least
squares weights each year by its inverse variance. A trawl survey's CV tends to be high when one large set has raised
its value, and high values are then discounted most. If so, compare the fit without the yearly errors.
"""

import numpy as np
from numpy.typing import ArrayLike

from lrpexpert.common.errors import CannotEstimate
from lrpexpert.estimators.numerics import Array, floats

# A design CV is itself an estimate, and a very low one is mostly luck.
# So no year counts for more than four typical ones.
_LEAST_SHARE_OF_TYPICAL = 0.25
_EXTRA_VARIANCES = np.geomspace(0.05, 3, 400) ** 2


def design_variances(values: ArrayLike, log_sds: ArrayLike | None) -> Array:
    """For each year, or zeros if none is known. A year without its own takes the median of the surveyed years."""
    surveyed = ~np.isnan(floats(values))
    if log_sds is None:
        return np.zeros(len(surveyed))
    sds = floats(log_sds)
    if sds.shape != surveyed.shape or np.any(sds < 0) or np.isinf(sds).any():
        raise CannotEstimate("An index's log SDs need one entry of zero or more for each year; use NaN if unknown.")
    known = surveyed & ~np.isnan(sds)
    if not known.any():
        return np.zeros(len(surveyed))
    typical = np.median(sds[known]) ** 2
    return floats(np.maximum(np.where(known, sds**2, typical), _LEAST_SHARE_OF_TYPICAL * typical))


def extra_variance(residuals: Array, design: Array) -> float:
    """The likeliest for one index, with its q estimated afresh for each candidate."""
    variances = design + _EXTRA_VARIANCES[:, None]
    log_q = (residuals / variances).sum(axis=1) / (1 / variances).sum(axis=1)
    misfit = np.log(variances) + (residuals - log_q[:, None]) ** 2 / variances
    return float(_EXTRA_VARIANCES[misfit.sum(axis=1).argmin()])


def year_weights(design: Array, extra: float) -> Array:
    """For one index. Their mean is one, so that the index as a whole keeps its weight among the others."""
    precision = 1 / (design + extra)
    return floats(precision / precision.mean())
