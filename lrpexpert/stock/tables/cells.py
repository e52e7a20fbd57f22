"""What the text in a cell means: a name, a gap, a number or an age."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal

Decimal = Literal["point", "comma"]

_MISSING = frozenset({"", "na", "n/a", "#n/a", "<na>", "nan", "null", ".", "..", "...", "-", "--", "–", "—"})
_SPACES = " \u00a0\u202f\u2009'’"
_WIDE = str.maketrans("０１２３４５６７８９．，−", "0123456789.,-")
_PLAIN = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_AGE = re.compile(r"(?:ages?|edad|idade|alder|[axfmn])?[ _.]?(\d{1,4})(?:[.,]0+)? ?(\+|plus|\.)?", re.IGNORECASE)


def _grammar(mark: str, grouping: str) -> re.Pattern[str]:
    whole = rf"(?:[1-9]\d{{0,2}}(?P<by>[{grouping}{_SPACES}])\d{{3}}(?:(?P=by)\d{{3}})*|\d+)"
    return re.compile(rf"[-+]?(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eEdD][-+]?\d+)?", re.ASCII)


_GRAMMARS = {"point": _grammar(".", ","), "comma": _grammar(",", ".")}
_TO_PLAIN = {
    "point": str.maketrans("dD", "ee", "," + _SPACES),
    "comma": str.maketrans("dD,", "ee.", "." + _SPACES),
}


class Stored(str):
    """A number that a workbook stores as a number, so that no decimal mark is in doubt."""

    __slots__ = ()


class Uncalculated(str):
    """A formula that was saved without its result."""

    __slots__ = ()


class EmptyResult(str):
    """An empty result of a formula in an .xls file, which may as well mean that it was never calculated."""

    __slots__ = ()


class Merged(str):
    """A number that a merged cell spreads over this cell too. As a label it holds here, but not as a quantity."""

    __slots__ = ()


def stored_text(value: object) -> str:
    """The cell for a value that its file stores with a type."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Stored(repr(value).removesuffix(".0"))
    return "" if value is None else str(value).strip()


@lru_cache(maxsize=8192)
def fold(name: str) -> str:
    """A name without its case, accents, spacing or punctuation."""
    return "".join(letter for letter in unicodedata.normalize("NFKD", name).casefold() if letter.isalnum())


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def read_number(cell: str, decimal: Decimal) -> float | None:
    if isinstance(cell, Stored) or (decimal == "point" and _PLAIN.fullmatch(cell)):
        return float(cell)
    cell = cell.translate(_WIDE)
    return float(cell.translate(_TO_PLAIN[decimal])) if _GRAMMARS[decimal].fullmatch(cell) else None


def is_number(cell: str) -> bool:
    return read_number(cell, "point") is not None or read_number(cell, "comma") is not None


def decimal_marks(cells: Iterable[str]) -> dict[Decimal, str]:
    """Each decimal mark that some cell can only be read with, and the first such cell."""
    shown: dict[Decimal, str] = {}
    for cell in cells:
        plain = cell if cell.isascii() else cell.translate(_WIDE)
        if "," in plain or ("." in plain and "point" not in shown):
            point = read_number(cell, "point")
            comma = read_number(cell, "comma")
            if (point is None) != (comma is None):
                shown.setdefault("comma" if point is None else "point", cell)
    return shown


def read_whole(cell: str) -> int | None:
    """A year or the like, written 1990, 1990.0 or, by a spreadsheet that groups digits, 1,990."""
    if len(cell) < 10 and cell.isascii() and cell.isdigit():
        return int(cell)
    readings = (read_number(cell, "point"), read_number(cell, "comma"))
    whole = [int(value) for value in readings if value is not None and value.is_integer()]
    return min(whole, default=None)


def read_age(cell: str) -> tuple[int, bool] | None:
    """An age, and whether it is marked as a plus group: `8`, `8+`, `Age 8`, or R's `X8`."""
    match = _AGE.fullmatch(cell)
    return (int(match[1]), match[2] not in (None, ".")) if match else None
