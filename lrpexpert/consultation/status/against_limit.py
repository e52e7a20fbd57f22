"""A stock's biomass or F set against its limit, row by row, and only ever in the limit's own measure and unit."""

import math
from dataclasses import dataclass

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.draws import latest_errors, on_every_row
from lrpexpert.analyses.finding import Origin, Quantity
from lrpexpert.common.lognormal import cv_of_log_error
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.decisions import current_value
from lrpexpert.consultation.status.history import History, history_for
from lrpexpert.estimators.frameworks import share_above, share_below
from lrpexpert.estimators.numerics import Array, Bounds, floats, percentile_interval
from lrpexpert.stock.measures import Measure

HIGHEST_CV = 2.0  # that is tried for a stock whose error is not given
_SYMBOLS = {"b_lim": "B", "f_lim": "F"}


@dataclass(frozen=True)
class Status:
    """The stock against one limit."""

    symbol: str  # B or F
    name: str  # of the limit
    limit: Quantity
    limit_draws: Array | None  # on the consultation's rows
    stock: History
    basis: str  # how the risk was found

    @property
    def year(self) -> int | None:
        return self.stock.year

    @property
    def in_year(self) -> str:
        """For a sentence, as in "B in 2020"."""
        return f" in {self.year}" if self.year else ""

    @property
    def wrong_side(self) -> str:
        return "below" if self.symbol == "B" else "above"

    @property
    def is_past(self) -> bool:
        """Whether the latest value is known, and is on the wrong side of the limit."""
        if self.ratio is None:
            return False
        return self.ratio < 1 if self.symbol == "B" else self.ratio > 1

    @property
    def ratio(self) -> float | None:
        if self.stock.latest is None:
            return None
        return self.stock.latest / self.limit.value

    @property
    def ratios(self) -> dict[int, float]:
        return {year: value / self.limit.value for year, value in self.stock.by_year.items()}

    @property
    def _limits(self) -> Array:
        return floats(self.limit.value) if self.limit_draws is None else self.limit_draws

    def _risk_of(self, draws: Array) -> float:
        share_past = share_below if self.symbol == "B" else share_above
        return float(share_past(draws, self._limits))

    def _over_the_limit(self, draws: Array) -> Array:
        with np.errstate(divide="ignore", invalid="ignore"):
            return floats(draws / self._limits)

    @property
    def risk(self) -> float | None:
        """The probability of being on the wrong side of the limit. It needs the error of the stock itself."""
        if self.stock.latest is None or self.stock.latest_draws is None:
            return None
        return self._risk_of(self.stock.latest_draws)

    def risk_by_year(self) -> dict[int, float]:
        """A value under `current:` stands for its own year."""
        risks = {year: self._risk_of(draws) for year, draws in self.stock.draws.items()}
        if self.stock.is_supplied and self.year is not None:
            risks.pop(self.year, None)
            if self.risk is not None:
                risks[self.year] = self.risk
        return risks

    def ratio_draws(self) -> dict[int, Array]:
        return {year: self._over_the_limit(draws) for year, draws in self.stock.draws.items()}

    def latest_ratios(self) -> Array | None:
        """Draws of the latest value over the limit, where either has an error."""
        if not self.stock.latest:
            return None
        if self.stock.latest_draws is not None:
            return self._over_the_limit(self.stock.latest_draws)
        if self.limit_draws is not None:
            return self._over_the_limit(floats(self.stock.latest))
        return None

    def ratio_interval(self, level: float) -> Bounds | None:
        ratios = self.latest_ratios()
        return None if ratios is None else percentile_interval(ratios, level)

    @property
    def limit_cv(self) -> float | None:
        """The CV of the limit, from the central 68% of its draws, so that a few wild ones do not rule it."""
        if self.limit_draws is None:
            return None
        low, high = np.quantile(self.limit_draws, [0.1587, 0.8413], method="nearest")
        if not 0 < low <= high < math.inf:
            return None
        sd = math.log(high / low) / 2
        return cv_of_log_error(sd) if sd < 3 else None

    def ratio_at_share(self, share: float) -> float | None:
        """For a share of 0.1, the B/B_lim at which a stock as well known as this would have a 10% risk."""
        ratios = self.latest_ratios()
        if self.risk is None or ratios is None or not self.ratio:
            return None
        quantile = float(np.nanquantile(ratios, share, method="inverted_cdf"))
        return self.ratio / quantile if 0 < quantile < math.inf else None

    def risk_with_cv(self, context: Context, cv: float) -> float:
        """The risk that the stock would have, if the stock file gave this CV for its latest value."""
        assert self.stock.latest is not None and self.limit.measure is not None
        return self._risk_of(self.stock.latest * latest_errors(context, cv, self.limit.measure))

    def cv_at_risk(self, context: Context, accepted: float) -> float | None:
        """The CV above which the risk would pass this level: 0 if it does already, and None if no CV would do it."""
        if self.risk_with_cv(context, 0.0) > accepted:
            return 0.0
        low = 0.0
        high = HIGHEST_CV
        if self.risk_with_cv(context, high) <= accepted:
            return None
        while high - low > 1e-4:
            middle = (low + high) / 2
            if self.risk_with_cv(context, middle) > accepted:
                high = middle
            else:
                low = middle
        return high


def status_against(consultation: Consultation, key: str, limit: Quantity) -> Status:
    stock = history_for(consultation, key, limit)
    draws = on_every_row(consultation.context, limit.draws)
    name = consultation.base.limits[key].title
    return Status(_SYMBOLS[key], name, limit, draws, stock, _basis(consultation, key, limit, stock))


def _basis(consultation: Consultation, key: str, limit: Quantity, stock: History) -> str:
    if limit.history_draws is not None and not stock.is_supplied:
        return "joint draws of the stock and the limit"
    if limit.draws is None:
        return f"{stock.error_from}, with the limit taken as exact"
    if limit.definition and not stock.is_supplied and (stock.year or 0) <= limit.definition.years[1]:
        return f"{stock.error_from}, with that year's error in the limit too"
    if _are_paired(consultation, key, limit, stock):
        return f"{stock.error_from}, paired row by row with the limit's"
    return f"{stock.error_from}, with the limit independently uncertain"


def _are_paired(consultation: Consultation, key: str, limit: Quantity, stock: History) -> bool:
    """Whether the draws of the stock and of the limit come from one assessment's."""
    if limit.origin != Origin.SUPPLIED:
        if stock.is_supplied or stock.series is None or limit.measure == Measure.RELATIVE_F:
            return False
        if stock.series.draws is None or not stock.series.draws_reach_the_latest():
            return False
        if limit.refit is None:  # it is read from the same series
            return True
        refitted_to = [series.draws for series in (consultation.stock.ssb, consultation.stock.recruits) if series]
        return any(draws and draws.table == stock.series.draws.table for draws in refitted_to)
    current = current_value(consultation.stock, key)
    method = consultation.base.methods[consultation.limits[key].method or ""]
    if not (stock.is_supplied and current and current.draws and method.estimate):
        return False
    return len(current.draws) == len(consultation.stock.estimates[method.estimate.id].draws or ())
