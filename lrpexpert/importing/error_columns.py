"""The columns of a table that give the error of another: which they are, whose they are, and what they hold."""

import math
import re
from dataclasses import dataclass
from statistics import median, pstdev

from lrpexpert.importing.names import Statistic, in_percent, is_uncertainty, role_of, statistic_of, subject_of
from lrpexpert.importing.uncertainty import Bounds, ByYear, Cvs, cvs_of_errors, cvs_of_log_errors
from lrpexpert.stock.tables.cells import Decimal, is_number, read_number
from lrpexpert.stock.tables.grids import Row
from lrpexpert.stock.tables.table import DataTable

# A number alone, as in `index.25`, is a percentile only where its partner is in the table too.
_PARTNERS = {"05": "95", "10": "90", "25": "75"}
_USUAL_CVS = (0.02, 1.5)


@dataclass(frozen=True)
class _ErrorColumn:
    position: int
    name: str
    statistic: Statistic
    subject: str  # the rest of its name


class ErrorColumns:
    def __init__(self, table: DataTable, year: int) -> None:
        self._table = table
        names = table.header.cells
        self._errors = {}
        for position, name in enumerate(names):
            if is_uncertainty(name):
                self._errors[position] = _ErrorColumn(position, name, statistic_of(name), subject_of(name))
        self._errors |= _bare_percentiles(names)
        self._series = [n for n, name in enumerate(names) if name and n != year and n not in self._errors]
        self._series = [n for n in self._series if any(map(is_number, table.cells_in(n)))]
        self._owners = {position: self._owner(error) for position, error in self._errors.items()}

    def __contains__(self, position: int) -> bool:
        return position in self._errors

    def _owner(self, error: _ErrorColumn) -> int | None:
        names = {position: self._table.name(position) for position in self._series}
        if not error.subject:
            before = error.position - 1
            while before in self._errors:
                before -= 1
            if before in names:
                return before
            known = [position for position, name in names.items() if role_of(name) not in (None, "catch", "landings")]
            return _only(known or list(names))
        subjects = {position: subject_of(name) for position, name in names.items()}
        same = [position for position, subject in subjects.items() if subject == error.subject]
        role = role_of(error.subject)
        if same or role is None:
            return _only(same)
        if role == "index":
            return _only([position for position, subject in subjects.items() if subject.startswith(error.subject)])
        return _only([position for position, name in names.items() if role_of(name) == role])

    def error_of(
        self, column: int, values: ByYear, rows: dict[int, Row], decimal: Decimal, level: float | None
    ) -> Cvs | Bounds | None:
        """`level` is that of the format's intervals, if it has one."""
        numbers = {}
        for position, error in self._errors.items():
            if self._owners[position] == column:
                cells = {year: self._number(rows[year].cell(position), decimal) for year in values}
                numbers[error] = {year: cell for year, cell in cells.items() if cell is not None}
        numbers = {error: by_year for error, by_year in numbers.items() if by_year}
        bounds = _bounds(numbers, level)
        stated = _cvs(numbers, "cv", values) or _cvs(numbers, "log_se", values)
        if stated:
            return stated
        if bounds and bounds.level:
            return bounds
        return _cvs(numbers, "se", values) or bounds

    def _number(self, cell: str, decimal: Decimal) -> float | None:
        """With the decimal mark of the series, or else the other: a series of whole numbers does not show one."""
        if cell in self._table.spec.missing:
            return None
        other: Decimal = "comma" if decimal == "point" else "point"
        for mark in (decimal, other):
            number = read_number(cell, mark)
            if number is not None and abs(number) < 1e18:
                return number
        return None


def _only(positions: list[int]) -> int | None:
    return positions[0] if len(positions) == 1 else None


def _bare_percentiles(names: list[str]) -> dict[int, _ErrorColumn]:
    errors = {}
    for position, name in enumerate(names):
        for low, high in _PARTNERS.items():
            alone = rf"(?<=[^\W\d][\W_]){low}(?![\W_]?\d)"
            partner = re.sub(alone, high, name)
            if partner == name or partner not in names:
                continue
            subject = subject_of(re.sub(alone, "", name))
            level = (int(high) - int(low)) / 100
            errors[position] = _ErrorColumn(position, name, Statistic("lower", level), subject)
            other = names.index(partner)
            errors[other] = _ErrorColumn(other, partner, Statistic("upper", level), subject)
    return errors


def _bounds(numbers: dict[_ErrorColumn, ByYear], level: float | None) -> Bounds | None:
    """The widest pair."""
    lowers = [error for error in numbers if error.statistic.kind == "lower"]
    uppers = {error.statistic.level: error for error in numbers if error.statistic.kind == "upper"}
    lowers = [error for error in lowers if error.statistic.level in uppers]
    if not lowers:
        return None
    lower = max(lowers, key=lambda error: error.statistic.level or 0)
    upper = uppers[lower.statistic.level]
    headings = (lower.name, upper.name)
    if lower.statistic.level or level is None:
        return Bounds(numbers[lower], numbers[upper], lower.statistic.level, headings)
    return Bounds(numbers[lower], numbers[upper], level, headings, f"The source's intervals are taken as {level:.0%}.")


def _cvs(numbers: dict[_ErrorColumn, ByYear], kind: str, values: ByYear) -> Cvs | None:
    error = next((error for error in numbers if error.statistic.kind == kind), None)
    if error is None:
        return None
    given = numbers[error]
    if kind == "cv":
        scale = 100 if in_percent(error.name) else 1
        return Cvs({year: cv / scale for year, cv in given.items()}, (error.name,))
    of_logarithm = kind == "log_se" or _is_of_logarithm(given, values)
    if of_logarithm is None:
        return None
    if of_logarithm:
        return Cvs(cvs_of_log_errors(given), (error.name,), f"'{error.name}' is taken as the error of a logarithm.")
    note = f"'{error.name}' is taken as a standard error in the unit of its series."
    return Cvs(cvs_of_errors(given, values), (error.name,), note)


def _is_of_logarithm(errors: ByYear, values: ByYear) -> bool | None:
    """A column 'SE' may be in the unit of its series, or of its logarithm. None where the numbers do not show which."""
    ratios = cvs_of_errors(errors, values)
    if not ratios:
        return None
    sizes = [errors[year] for year in ratios]
    low, high = _USUAL_CVS
    could_be_plain = low <= median(ratios.values()) <= high
    could_be_logarithm = low <= median(sizes) <= high
    if could_be_plain != could_be_logarithm:
        return could_be_logarithm
    if not could_be_plain:
        return None
    # An error in the unit of the series rises and falls with it, and that of a logarithm does not.
    spread_of_ratios = pstdev([math.log(ratio) for ratio in ratios.values()])
    spread_of_sizes = pstdev([math.log(size) for size in sizes])
    if len(sizes) >= 5 and max(spread_of_ratios, spread_of_sizes) > 1.5 * min(spread_of_ratios, spread_of_sizes):
        return spread_of_sizes < spread_of_ratios
    if 0.8 <= median(values[year] for year in ratios) <= 1.25:  # near 1, the two agree
        return False
    return None
