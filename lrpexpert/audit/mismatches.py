"""Where two pieces of plain data differ, allowing for rounding."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from lrpexpert.common.text import show

# Optimisers stop at slightly different places on different processors. Reports print three figures.
TOLERANCE = 1e-4
_ZERO = 1e-9


class Percentage(float):
    """A change of 0.000001% is rounding, so a percentage's tolerance is a share of the whole and not of itself."""


@dataclass(frozen=True)
class Mismatch:
    place: str
    first: Any
    second: Any

    def sides(self) -> tuple[str, str]:
        """Both values, to enough figures to tell them apart."""
        figures = 12
        if is_number(self.first) and is_number(self.second):
            apart = (count for count in range(3, 12) if f"{self.first:.{count}g}" != f"{self.second:.{count}g}")
            figures = next(apart, figures)
        return _brief(self.first, figures), _brief(self.second, figures)


def _brief(value: Any, figures: int) -> str:
    if isinstance(value, dict):
        return "present"
    if isinstance(value, list) and len(value) > 6:
        return f"{len(value)} entries"
    if isinstance(value, list):
        return f"[{', '.join(_brief(item, figures) for item in value)}]"
    return f"'{value}'" if isinstance(value, str) and not value.isidentifier() else show(value, figures=figures)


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
        for at, pair in enumerate(zip(first, second, strict=True)):
            yield from mismatches(pair[0], pair[1], f"{place}[{at + 1}]", largest / 100)
    elif not _same(first, second, 100 if isinstance(second, Percentage) else scale):
        yield Mismatch(place, first, second)


def _same(first: Any, second: Any, scale: float) -> bool:
    if is_number(first) and is_number(second) and (isinstance(first, float) or isinstance(second, float)):
        return math.isclose(first, second, rel_tol=TOLERANCE, abs_tol=max(_ZERO, TOLERANCE * scale))
    return type(first) is type(second) and bool(first == second)
