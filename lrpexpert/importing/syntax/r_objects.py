"""R's data as plain values, whether they came from a binary file or from `dput`. Code is never among them."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@dataclass
class RValue:
    """A vector of floats or of text, with None for NA; or a list of `RValue`s. S4 slots are attributes."""

    items: list[Any] = field(default_factory=list)
    attributes: dict[str, "RValue"] = field(default_factory=dict)
    is_list: bool = False

    def attribute(self, name: str) -> "RValue":
        return self.attributes.get(name) or RValue()

    def texts(self) -> list[str]:
        if self.is_list:
            return []
        return ["" if item is None else str(item).removesuffix(".0") for item in self.items]

    def numbers(self) -> list[float | None]:
        """With None for whatever is not a finite number."""
        return [item if isinstance(item, float) and math.isfinite(item) else None for item in self.items]

    def number(self) -> float | None:
        return self.numbers()[0] if len(self.items) == 1 else None

    def wholes(self) -> list[int]:
        """Nothing, unless all are whole numbers."""
        numbers = self.numbers()
        wholes = [int(number) for number in numbers if number is not None and number.is_integer()]
        return wholes if len(wholes) == len(numbers) else []

    def array(self) -> Array:
        """In its own shape, with NaN for a gap. R stores an array column by column."""
        numbers = np.array(self.numbers(), dtype=float)
        shape = self.attribute("dim").wholes()
        if not 0 < len(shape) <= 10 or min(shape) < 1 or math.prod(shape) != len(numbers):
            return numbers
        return numbers.reshape(shape, order="F")

    def by_name(self) -> dict[str, float]:
        """The numbers of a named vector, of a list of single numbers, or of an array with one column."""
        if self.is_list:
            pairs = [(name, item.number()) for name, item in self.named()]
        else:
            names = self.attribute("names").texts() or next(iter(self.labels()), [])
            pairs = list(zip(names, self.numbers(), strict=True)) if len(names) == len(self.items) else []
        return {name: number for name, number in pairs if number is not None}

    def is_a(self, name: str) -> bool:
        return name in self.attribute("class").texts()

    def named(self) -> list[tuple[str, "RValue"]]:
        """The items of a list with their names, which may be empty."""
        names = self.attribute("names").texts()
        names += [""] * (len(self.items) - len(names))
        return list(zip(names, self.items, strict=False)) if self.is_list else []

    def part(self, *names: str) -> "RValue":
        """As `x$a$b` in R, but with an empty value where R gives NULL."""
        value = self
        for name in names:
            value = next((item for own, item in value.named() if own == name), RValue())
        return value

    def labels(self) -> list[list[str]]:
        """The names along each dimension of an array, or nothing unless they fit its size."""
        dimnames = self.attribute("dimnames")
        labels = [item.texts() for item in dimnames.items] if dimnames.is_list else []
        sizes = [len(names) for names in labels]
        fits = sizes == self.attribute("dim").numbers() and math.prod(sizes) == len(self.items)
        return labels if fits else []
