"""A stock's biomass or F set against its limit, only ever in the limit's own measure and unit."""

import math
from dataclasses import dataclass

import numpy as np

from lrpexpert.analyses.finding import Origin, Quantity
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.status.history import History, history_for
from lrpexpert.estimators.frameworks import probability_below
from lrpexpert.estimators.numerics import Array, floats, log_sd, normal_scores

_SCORES = 200
_SYMBOLS = {"b_lim": "B", "f_lim": "F"}


@dataclass
class Status:
    symbol: str  # B or F
    name: str  # of the limit
    limit: Quantity
    stock: History
    ratio_draws: Array | None = None  # joint draws × years of the stock over the limit
    latest_ratios: Array | None = None  # draws of the latest value over the limit
    below: float | None = None  # the probability that the latest value is below the limit
    basis: str = ""  # how that probability was found

    @property
    def year(self) -> int | None:
        return self.stock.year

    @property
    def ratio(self) -> float | None:
        if self.stock.latest is None:
            return None
        return self.stock.latest / self.limit.value

    @property
    def ratios(self) -> dict[int, float]:
        return {year: value / self.limit.value for year, value in self.stock.by_year.items()}

    @property
    def risk(self) -> float | None:
        """The probability of being on the wrong side of the limit."""
        if self.below is None or self.symbol == "B":
            return self.below
        return 1 - self.below

    @property
    def limit_draws(self) -> Array | None:
        """Without those that failed."""
        draws = self.limit.draws
        if draws is None or np.isnan(draws).all():
            return None
        return floats(draws[~np.isnan(draws)])

    @property
    def limit_cv(self) -> float | None:
        """From the central 68% of its draws, so that a few wild ones do not rule it."""
        if self.limit_draws is None:
            return None
        low, high = np.quantile(self.limit_draws, [0.1587, 0.8413], method="nearest")
        if not 0 < low <= high < math.inf:
            return None
        sd = math.log(high / low) / 2
        return math.sqrt(math.expm1(sd**2)) if sd < 3 else None

    def ratio_at_share(self, share: float) -> float | None:
        """The ratio at which a stock as well known as this one would have this share of its draws below 1."""
        if self.below is None or self.latest_ratios is None or not self.ratio:
            return None
        quantile = float(np.nanquantile(self.latest_ratios, share, method="inverted_cdf"))
        return self.ratio / quantile if 0 < quantile < math.inf else None


def status_against(consultation: Consultation, key: str, limit: Quantity) -> Status:
    stock = history_for(consultation, key, limit)
    status = Status(_SYMBOLS[key], consultation.base.limits[key].title, limit, stock)
    if limit.origin == Origin.ADOPTED and stock.draws is not None:
        status.ratio_draws = stock.draws / limit.value
    elif limit.ratio_draws is not None and len(limit.ratio_draws):
        status.ratio_draws = limit.ratio_draws
    limits = floats([limit.value]) if status.limit_draws is None else status.limit_draws
    if stock.supplied_draws is not None:
        _from_supplied_draws(status, stock.supplied_draws, limits)
    elif status.ratio_draws is not None and not stock.is_supplied:
        status.latest_ratios = status.ratio_draws[:, -1]
        status.below = float((status.latest_ratios < 1).mean())
        status.basis = "joint draws of the stock and the limit"
    elif stock.latest is not None:
        _from_cv(status, stock.latest, limits)
    return status


def _from_supplied_draws(status: Status, draws: Array, limits: Array) -> None:
    if status.limit.draws_supplied and len(limits) == len(draws):
        status.latest_ratios = draws / limits
        status.below = float((draws < limits).mean())
        status.basis = "the supplied draws, paired row by row"
    else:
        status.latest_ratios = _independent_ratios(draws, limits)
        status.below = float(np.searchsorted(np.sort(draws), limits).mean() / len(draws))
        status.basis = "the supplied draws, taken as independent of the limit"


def _from_cv(status: Status, latest: float, limits: Array) -> None:
    cv = status.stock.cv
    is_exact = status.limit_draws is None
    if cv is not None:
        status.below = probability_below(latest, cv, limits)
        status.basis = "its CV, with the limit " + ("taken as exact" if is_exact else "independently uncertain")
    if latest and (cv or not is_exact):
        errors = np.exp(log_sd(cv or 0) * normal_scores(_SCORES))
        status.latest_ratios = _independent_ratios(latest * errors, limits)


def _independent_ratios(values: Array, limits: Array) -> Array:
    """Every pairing of evenly spaced quantiles of the stock and of the limit, so that chance plays no part."""
    shares = (np.arange(_SCORES) + 0.5) / _SCORES
    stock = np.quantile(values, shares, method="inverted_cdf")
    limit = np.quantile(limits, shares, method="inverted_cdf")
    with np.errstate(divide="ignore", invalid="ignore"):
        return floats(np.divide.outer(stock, limit).ravel())
