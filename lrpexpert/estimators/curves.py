"""The stock-recruit curves, each defined once. In all of them `a` is the slope at the origin."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lrpexpert.estimators.numerics import Array, floats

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


FORMS = {
    "hockey_stick": Form(
        "hockey stick",
        "R = a min(S, b)",
        shape=lambda ssb, b, c: np.minimum(ssb, b),
        equilibrium=lambda ratio, b, c: ratio * b,
        peak=lambda b, c: b,
        b50=lambda b, c: b / 2,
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

    @property
    def b50(self) -> Array:
        """The SSB at half of the maximum recruitment (NAFO 2004, 3.6)."""
        return floats(self.form.b50(self.b, self.c))

    def take(self, index: Any) -> "Curve":
        """The curves at `index` of the parameter arrays. `take((..., None))` adds an axis for broadcasting."""
        return Curve(self.model, *(None if p is None else floats(p)[index] for p in (self.a, self.b, self.c)))
