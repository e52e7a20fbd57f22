"""The CV of a series' latest value, from the columns beside it."""

import math
import re
from statistics import NormalDist

from lrpexpert.importing.draft import Draft, cv_of_log_error
from lrpexpert.importing.names import is_uncertainty
from lrpexpert.stock.tables.cells import Decimal, fold, read_number
from lrpexpert.stock.tables.grids import Row
from lrpexpert.stock.tables.table import DataTable

_LOW, _HIGH = "(lo|low|lower|lwr|lbnd)", "(hi|high|upper|upr|ubnd)"
_LARGEST_FRACTION = 2.0  # a larger CV may be in percent


def latest_cv(
    draft: Draft, table: DataTable, column: int, latest: Row, decimal: Decimal, level: float | None
) -> float | None:
    """From a column of CVs, or from an interval if its `level` is known, as it is only in some formats."""
    stated, low, high = (_number(_beside(table, column, latest, word), decimal) for word in ("cv", _LOW, _HIGH))
    if stated is not None and 0 < stated < _LARGEST_FRACTION:
        return stated
    if level is None or low is None or high is None or not 0 < low < high < math.inf:
        return None
    draft.note(f"Each cv comes from the latest interval, taken to be a lognormal {level:.0%} interval.")
    return cv_of_log_error(math.log(high / low) / (2 * NormalDist().inv_cdf((1 + level) / 2)))


def _beside(table: DataTable, column: int, row: Row, word: str) -> str:
    """The cell under `SSB_low` or `low_SSB`, or under a bare `Low` just after the column, as SAM writes it."""
    own = re.escape(fold(table.name(column)))
    for other, name in enumerate(table.header.cells):
        follows = other == column + 1 or (other == column + 2 and is_uncertainty(table.name(column + 1)))
        pattern = rf"{word}\d*|{own}{word}|{word}{own}" if follows else f"{own}{word}|{word}{own}"
        if re.fullmatch(pattern, fold(name)):
            return row.cell(other)
    return ""


def _number(cell: str, decimal: Decimal) -> float | None:
    """With the decimal mark of the series, or else the other: a series of whole numbers does not show one."""
    return read_number(cell, decimal) or read_number(cell, "comma" if decimal == "point" else "point")
