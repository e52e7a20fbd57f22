"""R's data as plain values, whether they came from a binary file or from `dput`. Code is never among them."""

import math
from dataclasses import dataclass, field
from typing import Any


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
