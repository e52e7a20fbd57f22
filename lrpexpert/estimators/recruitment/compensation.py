"""The tests of whether recruitment falls at low SSB and levels off at high SSB.

Two bootstrap F tests set the hockey stick against a constant and against a proportional line. Both add its resampled
residuals to the simpler model, and take year classes as independent. They use the plain hockey stick whatever
`sr_model` is, so a strongly domed stock can fail them.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lrpexpert.estimators.diagnostics import lag_one
from lrpexpert.estimators.monte_carlo import Settling, p_value
from lrpexpert.estimators.numerics import Array, Seed, floats, resample
from lrpexpert.estimators.recruitment.likelihood import TINY_RSS, Assumptions, colour, whiten
from lrpexpert.estimators.recruitment.stock_recruit import checked_pairs, fit_curve, fit_many, profile

_Errors = Callable[[int, np.random.Generator], Array]  # draws × pairs


@dataclass(frozen=True)
class FTest:
    null_rss: float
    f: float
    p: float


@dataclass(frozen=True)
class CompensationTests:
    constant: FTest
    proportional: FTest

    @property
    def deciding_p(self) -> float:
        """Both tests must pass, so the greater p decides."""
        return max(self.constant.p, self.proportional.p)


def compensation_tests(
    ssb: ArrayLike, recruits: ArrayLike, draws: int = 1000, seed: Seed = 0, settling: Settling | None = None
) -> CompensationTests:
    """Bootstrap F tests of the hockey stick against a constant and against a proportional line.

    The first is that of O'Brien, Kell and Smith 2003, 3.1.1. It shows impaired recruitment but not a
    plateau, which the second does.

    Args:
        ssb: The SSB that produced each year class.
        recruits: The recruits of each year class, in the same order.
        draws: The number of samples made under each simpler model.
        seed: A whole number, or a NumPy generator, for the random draws.
        settling: To draw more while a verdict is in doubt. By default no more are drawn.

    Example:
        >>> ssb, recruits = [10, 20, 30, 40, 60, 80, 100, 120], [21, 38, 62, 79, 96, 104, 98, 102]
        >>> tests = compensation_tests(ssb, recruits)
        >>> tests.constant.p < 0.05, tests.proportional.p < 0.05
        (True, True)
    """
    spawners, young = checked_pairs(ssb, recruits)
    residuals = fit_curve("hockey_stick", spawners, young).residuals
    return _both_tests(spawners, young, lambda count, rng: resample(residuals, count, rng), draws, seed, settling)


def autocorrelated_tests(
    years: Array, ssb: Array, recruits: Array, draws: int, seed: Seed, settling: Settling | None
) -> CompensationTests:
    """The same statistics, judged against errors that come in runs as the hockey stick's residuals do."""
    residuals = fit_curve("hockey_stick", ssb, recruits).residuals
    seen = float(lag_one(residuals, years))
    # Residuals understate the correlation of the errors, by about (1 + 3 × the correlation) / n.
    carried = Assumptions(years).carry_over(np.clip(seen + (1 + 3 * seen) / len(ssb), 0, 0.95))
    shocks = whiten(residuals, carried)

    def errors(count: int, rng: np.random.Generator) -> Array:
        return colour(resample(shocks - shocks.mean(), count, rng), carried)

    return _both_tests(ssb, recruits, errors, draws, seed, settling)


def _both_tests(
    ssb: Array, recruits: Array, errors: _Errors, draws: int, seed: Seed, settling: Settling | None
) -> CompensationTests:
    rng = np.random.default_rng(seed)

    def against(null: Array) -> FTest:
        null_rss, f = _f_statistic(ssb, np.log(recruits)[None], null)

        def simulate(count: int, stream: np.random.Generator) -> Array:
            return np.asarray(_f_statistic(ssb, null + errors(count, stream), null)[1] >= f[0])

        return FTest(float(null_rss[0]), float(f[0]), p_value(simulate, draws, rng, settling))

    return CompensationTests(against(np.zeros_like(ssb)), against(np.log(ssb)))


def _f_statistic(ssb: Array, log_recruits: Array, null: Array) -> tuple[Array, Array]:
    """For each row: the sum of squares about the simpler model, and F for the hockey stick against it."""
    change_points = fit_many("hockey_stick", ssb, log_recruits)[0].b
    rss = profile("hockey_stick", ssb, log_recruits, change_points[:, None])[1]
    null_rss = (log_recruits - null).var(axis=-1) * len(ssb)
    gain = np.where(null_rss - rss > 1e-9 * null_rss + TINY_RSS, null_rss - rss, 0)
    return null_rss, floats(gain / (np.maximum(rss, TINY_RSS) / (len(ssb) - 2)))
