"""The stock-recruit curves, each defined once. In all of them `a` is the slope at the origin.

- Hockey stick: R = a min(S, b). B50 is b / 2.
- Ricker: R = a S exp(-b S). Its maximum is a / (b e), and B50 is 0.231961 / b.
- Beverton-Holt: R = a S / (1 + S / b). B50 is b.
- Logistic hockey stick: dR/dS = a (1 + exp(-1/c)) / (1 + exp((S - b) / (b c))), with c fixed (NAFO 2004, 3.3).
- Shepherd: R = a S / (1 + (S/b)^c), with c from 0.25 to 10 (ICES 1996, 2.2).
- Deriso-Schnute: R = a S (1 - c S/b)^(1/c), with c from -4 to 1 (Assessment manual, equation 105).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lrpexpert.estimators.numerics import Array, bisect, floats

# The smaller root of x exp(-x) = 1 / (2e). NAFO 2004, 3.6 approximates it as 1 / 4.44.
_RICKER_HALF = 0.23196095298653444


@dataclass(frozen=True)
class Form:
    """A family of curves R = a × shape(S, b, c)."""

    title: str
    equation: str
    shape: Callable[[Any, Any, Any], Any]
    equilibrium: Callable[[Any, Any, Any], Any]  # the S at which S / shape(S) is a given ratio above 1
    peak: Callable[[Any, Any], Any]  # the greatest value of the shape
    b50: Callable[[Any, Any], Any]  # the S at which the shape is half of its peak
    c_range: tuple[float, float] | None = None  # where c is sought, if it is estimated
    c_for_peak: float = -math.inf  # with c below this, recruitment rises without limit
    change_point: bool = False  # b is a change point, and is sought among the observed SSBs


def _logistic(ssb: Any, b: Any, c: Any) -> Any:
    """NAFO 2004, equation 3.3.3, arranged so that nothing overflows."""
    return c * b * (1 + np.exp(-1 / c)) * (np.logaddexp(0, 1 / c) - np.logaddexp(0, (1 - ssb / b) / c))


def _logistic_equilibrium(ratio: Any, b: Any, c: Any) -> Any:
    root = bisect(lambda x: ratio * _logistic(x, 1, c) - x, 1e-6, 1.01 * ratio * _logistic(np.inf, 1, c), steps=45)
    return b * np.nan_to_num(root)


def _logistic_b50(b: Any, c: Any) -> Any:
    half = np.logaddexp(0, 1 / c) / 2
    return b * (1 - c * (half + np.log(-np.expm1(-half))))


def _shepherd(ssb: Any, b: Any, c: Any) -> Any:
    return ssb / (1 + (ssb / b) ** c)


def _deriso(ssb: Any, b: Any, c: Any) -> Any:
    """Beverton-Holt at c = -1, Ricker as c nears 0, and a parabola at 1. With c above 0 it ends at S = b / c."""
    share = _nonzero(c) * ssb / b
    return np.where(share < 1, ssb * np.exp(np.log1p(-np.where(share < 1, share, 0)) / _nonzero(c)), 0.0)


def _nonzero(c: Any) -> Array:
    return np.where(np.abs(c) < 1e-12, 1e-12, c)


def _past(c: Any, least: float) -> Array:
    """How far c is beyond the value that makes a Beverton-Holt curve; NaN short of it, where there is no peak."""
    return np.where(c >= least, np.maximum(c - least, 1e-14), np.nan)


def _domed(
    title: str,
    equation: str,
    shape: Callable[[Any, Any, Any], Any],
    equilibrium: Callable[[Any, Any, Any], Any],
    summit: Callable[[Any], Any],
    c_range: tuple[float, float],
    c_for_peak: float,
) -> Form:
    """A family whose peak stands at S = b × summit(c), and whose B50 has no closed form."""

    def peak(b: Any, c: Any) -> Any:
        return b * shape(summit(c), 1, c)

    def b50(b: Any, c: Any) -> Any:
        half = peak(1, c) / 2
        return b * bisect(lambda x: shape(x, 1, c) - half, 0.0, np.minimum(summit(c), 2), steps=40)

    return Form(title, equation, shape, equilibrium, peak, b50, c_range, c_for_peak)


FORMS = {
    "hockey_stick": Form(
        "hockey stick",
        "R = a min(S, b)",
        shape=lambda ssb, b, c: np.minimum(ssb, b),
        equilibrium=lambda ratio, b, c: ratio * b,
        peak=lambda b, c: b,
        b50=lambda b, c: b / 2,
        change_point=True,
    ),
    "ricker": Form(
        "Ricker",
        "R = a S exp(-b S)",
        shape=lambda ssb, b, c: ssb * np.exp(-b * ssb),
        equilibrium=lambda ratio, b, c: np.log(ratio) / _compensatory(b),
        peak=lambda b, c: 1 / (_compensatory(b) * math.e),
        b50=lambda b, c: _RICKER_HALF / _compensatory(b),
    ),
    "beverton_holt": Form(
        "Beverton-Holt",
        "R = a S / (1 + S / b)",
        shape=lambda ssb, b, c: ssb / (1 + ssb / b),
        equilibrium=lambda ratio, b, c: (ratio - 1) * b,
        peak=lambda b, c: b,
        b50=lambda b, c: b,
    ),
    "logistic_hockey_stick": Form(
        "logistic hockey stick",
        "dR/dS = a (1 + exp(-1/c)) / (1 + exp((S - b) / (b c)))",
        shape=_logistic,
        equilibrium=_logistic_equilibrium,
        peak=lambda b, c: _logistic(np.inf, b, c),
        b50=_logistic_b50,
        change_point=True,
    ),
    "shepherd": _domed(
        "Shepherd",
        "R = a S / (1 + (S / b)^c)",
        shape=_shepherd,
        equilibrium=lambda ratio, b, c: b * (ratio - 1) ** (1 / c),
        summit=lambda c: _past(c, 1) ** (-1 / c),
        c_range=(0.25, 10.0),
        c_for_peak=1.0,
    ),
    "deriso_schnute": _domed(
        "Deriso-Schnute",
        "R = a S (1 - c S / b)^(1/c)",
        shape=_deriso,
        equilibrium=lambda ratio, b, c: -b * np.expm1(-_nonzero(c) * np.log(ratio)) / _nonzero(c),
        summit=lambda c: 1 / _past(c, -1),
        c_range=(-4.0, 1.0),
        c_for_peak=-1.0,
    ),
}


def _compensatory(b: Any) -> Array:
    """A Ricker curve whose b is not positive has no maximum and no equilibrium."""
    return np.where(b > 0, b, np.nan)


@dataclass(frozen=True)
class Curve:
    """A median stock-recruit curve. The parameters may be arrays, with one curve for each element.

    A quantity that a curve does not have is NaN.
    """

    model: str
    a: Any
    b: Any
    c: Any = None

    @property
    def form(self) -> Form:
        return FORMS[self.model]

    def recruits(self, ssb: ArrayLike) -> Array:
        return floats(self.a * self.form.shape(floats(ssb), self.b, self.c))

    def equilibrium_ssb(self, ssb_per_recruit: ArrayLike) -> Array:
        """Where the curve meets the replacement line (ICES 1996, 2.2); zero where the line is too steep."""
        ratio = self.a * floats(ssb_per_recruit)
        return np.where(ratio > 1, self.form.equilibrium(np.maximum(ratio, 1), self.b, self.c), 0.0)

    @property
    def max_recruits(self) -> Array:
        return floats(self.a * self.form.peak(self.b, self.c))

    def peaks_within(self, recruits: Array, tolerance: float = 0.0) -> Array:
        """Whether the maximum is not above the highest recruitment observed, as a credible one is (NAFO 2004, 3.6)."""
        return np.asarray(self.max_recruits <= recruits.max() * (1 + tolerance))

    @property
    def b50(self) -> Array:
        """The SSB at half of the maximum recruitment (NAFO 2004, 3.6)."""
        return floats(self.form.b50(self.b, self.c))

    def take(self, index: Any) -> "Curve":
        """The curves at `index` of the parameter arrays. `take((..., None))` adds an axis for broadcasting."""
        return Curve(self.model, *(None if p is None else floats(p)[index] for p in (self.a, self.b, self.c)))


@dataclass(frozen=True)
class MixedCurves:
    """Many curves, not all of one form. Those of a group lie together, so each group is worked out at once."""

    groups: tuple[Curve, ...]

    def _spans(self) -> list[tuple[Curve, int, int]]:
        ends = pairwise(accumulate((len(group.a) for group in self.groups), initial=0))
        return [(group, first, end) for group, (first, end) in zip(self.groups, ends, strict=True)]

    def recruits(self, ssb: Any) -> Array:
        """`ssb` has one value for each curve along its last axis."""
        return np.concatenate([group.recruits(ssb[..., first:end]) for group, first, end in self._spans()], axis=-1)

    def each(self, quantity: Callable[[Curve], Any]) -> Array:
        """A quantity of every curve, in order."""
        return np.concatenate([quantity(group) for group in self.groups], axis=-1)

    def take(self, rows: Array) -> "MixedCurves":
        """The curves at these rows. They are sorted by group, whatever the order of the rows."""
        parts = [group.take(rows[(rows >= first) & (rows < end)] - first) for group, first, end in self._spans()]
        return MixedCurves(tuple(part for part in parts if len(part.a)))

    def scaled(self, factor: float) -> "MixedCurves":
        """With recruitment multiplied by this at every SSB."""
        return MixedCurves(tuple(replace(group, a=group.a * factor) for group in self.groups))

    def shares(self) -> dict[str, float]:
        """The share of the curves that is of each form."""
        total = sum(len(group.a) for group in self.groups)
        shares = dict[str, float]()
        for group in self.groups:
            shares[group.model] = shares.get(group.model, 0) + len(group.a) / total
        return shares
