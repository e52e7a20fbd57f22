"""Where two pieces of plain data differ, allowing for rounding."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from lrpexpert.common.text import show

# Optimisers stop at slightly different places on different processors. Reports print three figures.
TOLERANCE = 1e-4
_ZERO = 1e-9
_MOST_FIGURES = 12
_LONGEST_LIST_SHOWN = 6


class Percentage(float):
    """A change of 0.000001% is rounding, so a percentage's tolerance is a share of the whole."""


@dataclass(frozen=True)
class Mismatch:
    place: str
    first: Any
    second: Any
    scale: float = 0  # a number smaller than this is only as exact as this

    def size(self) -> float:
        """How far a number moved, as a share of itself. Any other change is beyond measure."""
        if not (is_number(self.first) and is_number(self.second)):
            return math.inf
        return float(abs(self.first - self.second) / max(abs(self.first), abs(self.second), self.scale, _ZERO))

    def sides(self) -> tuple[str, str]:
        """Both values, to enough figures to tell them apart."""
        figures = self._figures_needed()
        return _brief(self.first, figures), _brief(self.second, figures)

    def _figures_needed(self) -> int:
        if is_number(self.first) and is_number(self.second):
            for figures in range(3, _MOST_FIGURES):
                if f"{self.first:.{figures}g}" != f"{self.second:.{figures}g}":
                    return figures
        return _MOST_FIGURES


def _brief(value: Any, figures: int) -> str:
    if isinstance(value, dict):
        return "present"
    if isinstance(value, list) and len(value) > _LONGEST_LIST_SHOWN:
        return f"{len(value)} entries"
    if isinstance(value, list):
        return f"[{', '.join(_brief(item, figures) for item in value)}]"
    if isinstance(value, str) and not value.isidentifier():
        return f"'{value}'"
    return show(value, figures=figures)


def is_number(value: Any) -> bool:
    return isinstance(value, float) or (type(value) is int and abs(value) < 1e300)


def mismatches(first: Any, second: Any, place: str = "", scale: float = 0) -> Iterator[Mismatch]:
    """Each value of `first` that `second` does not repeat. A key that only `second` has is a later addition."""
    if isinstance(first, dict) and isinstance(second, dict):
        for key, value in first.items():
            yield from mismatches(value, second.get(key), f"{place}.{key}".lstrip("."))
    elif isinstance(first, list) and isinstance(second, list) and len(first) == len(second):
        # A residual near zero is only as exact as its neighbours. Years and counts are no guide to that.
        largest = max((abs(value) for value in first if isinstance(value, float)), default=0)
        for position, value in enumerate(first):
            yield from mismatches(value, second[position], f"{place}[{position + 1}]", largest / 100)
    else:
        if isinstance(second, Percentage):
            scale = 100
        if not _same(first, second, scale):
            yield Mismatch(place, first, second, scale)


def _same(first: Any, second: Any, scale: float) -> bool:
    either_is_float = isinstance(first, float) or isinstance(second, float)
    if is_number(first) and is_number(second) and either_is_float:
        return math.isclose(first, second, rel_tol=TOLERANCE, abs_tol=max(_ZERO, TOLERANCE * scale))
    return type(first) is type(second) and bool(first == second)
