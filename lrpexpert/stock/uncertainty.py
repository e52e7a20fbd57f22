"""The error of a series in each year, as bounds or as draws."""

import base64
from collections.abc import Collection
from functools import lru_cache
from typing import TYPE_CHECKING, Self

from pydantic import Field, model_validator

from lrpexpert.common.lognormal import log_sd, log_sd_of_bounds
from lrpexpert.stock.data import Data

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_PACKED_AS = "<f8"  # the same bytes on every machine


class Bounds(Data):
    """A central interval for each year. Both ends have the same years, and hold the value. A lower end may be 0."""

    level: float = Field(gt=0, lt=1)
    lower: dict[int, float]
    upper: dict[int, float]

    @model_validator(mode="after")
    def _both_ends(self) -> Self:
        if self.lower.keys() != self.upper.keys():
            raise ValueError("the lower and upper bounds have different years")
        return self

    def log_sds(self, values: dict[int, float]) -> dict[int, float]:
        sds = {}
        for year, upper in sorted(self.upper.items()):
            value = values.get(year, 0)
            if self.lower[year] > 0 or value > 0:
                sds[year] = log_sd_of_bounds(self.lower[year], value, upper, self.level)
        return sds


@lru_cache(maxsize=8)
def _unpacked(packed: str) -> bytes:
    return base64.b64decode(packed, validate=True)


class SeriesDraws(Data):
    """Draws of a series, with no gap. Series with the same `table` are paired: row by row, they are one draw."""

    table: str  # the name of the file
    years: tuple[int, ...]
    count: int = Field(ge=2)
    packed: str = Field(repr=False)  # the matrix in base64; as a list of numbers, it would slow every record

    @model_validator(mode="after")
    def _whole(self) -> Self:
        if len(_unpacked(self.packed)) != 8 * self.count * len(self.years):
            raise ValueError("there is not one value for each draw and year")
        return self

    @classmethod
    def of(cls, table: str, years: Collection[int], matrix: "NDArray[np.float64]") -> Self:
        packed = base64.b64encode(matrix.astype(_PACKED_AS).tobytes()).decode("ascii")
        return cls(table=table, years=tuple(years), count=len(matrix), packed=packed)

    def matrix(self) -> "NDArray[np.float64]":
        """A row for each draw, in the order of their labels, and a column for each year."""
        import numpy as np

        values = np.frombuffer(_unpacked(self.packed), _PACKED_AS).astype(np.float64)
        return values.reshape(self.count, len(self.years))

    def quantiles(self, probability: float) -> dict[int, float]:
        """By year, as R and NumPy define them. Sorting is several times quicker than NumPy's own."""
        by_year = self.matrix().T.copy()
        by_year.sort()
        below, share = divmod(probability * (self.count - 1), 1)
        lower = by_year[:, int(below)]
        upper = by_year[:, min(int(below) + 1, self.count - 1)]
        return dict(zip(self.years, (lower + share * (upper - lower)).tolist(), strict=True))

    def log_sds(self) -> dict[int, float]:
        """A zero has no log, so a year with some zeros takes the lognormal of its CV."""
        import numpy as np

        sds = {}
        for year, draws in zip(self.years, self.matrix().T, strict=True):
            if draws.min() > 0:
                sds[year] = float(np.log(draws / draws[0]).std(ddof=1))
            elif draws.max() > 0:
                sds[year] = log_sd(float(draws.std(ddof=1) / draws.mean()))
        return sds
