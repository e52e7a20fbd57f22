"""Stock Synthesis's reports: sections that start with a keyword, each with a table separated by spaces."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.stock import size_limits
from lrpexpert.stock.tables.cells import read_number
from lrpexpert.stock.tables.grids import Row, check_size

_HEADER_WITHIN = 25  # lines after the keyword
AGAIN = "Check that the run finished, and that the file has not been edited."
# Version 3.24's names for columns, and some of early 3.30, as later versions spell them.
_RENAMED = {
    "year": "yr",
    "gender": "sex",
    "age": "int_age",
    "name": "fleet_name",
    "season": "seas",
    "yr.s": "time",
    "yr.frac": "time",
}
_NO_VALUE = re.compile(r"_+|NA|-?(nan|inf)(\(ind\))?|-?1\.#\w+", re.IGNORECASE)


@dataclass(frozen=True)
class ReportTable:
    path: Path
    columns: dict[str, int]  # by lower-case name
    rows: list[Row]

    def error(self, row: Row, cause: str) -> InputError:
        return InputError(cause, AGAIN, self.path, row.line)

    def text(self, row: Row, name: str) -> str:
        """Empty where this version has no such column."""
        if name not in self.columns:
            return ""
        if self.columns[name] >= len(row.cells):
            raise self.error(row, f"this row ends before its column '{name}'.")
        return row.cells[self.columns[name]]

    def number(self, row: Row, name: str) -> float | None:
        return number_in(self.text(row, name) or "_", self.path, row.line)

    def whole(self, row: Row, name: str) -> int:
        text = self.text(row, name)
        if not re.fullmatch(r"[0-9]{1,4}", text):
            raise self.error(row, f"'{text[:40]}' in column '{name}' is not a whole number.")
        return int(text)

    def ages(self) -> list[int]:
        ages = [int(name) for name in self.columns if re.fullmatch(r"[0-9]{1,4}", name)]
        if ages and max(ages) > size_limits.AGES:
            raise InputError(f"has ages past the limit of {size_limits.AGES}.", AGAIN, self.path)
        return ages


def number_in(text: str, path: Path, line: int) -> float | None:
    if _NO_VALUE.fullmatch(text):
        return None
    value = read_number(text, "point")
    if value is None or "," in text or abs(value) > size_limits.LARGEST:
        raise InputError(f"'{text[:40]}' is not a usable number.", AGAIN, path, line)
    return value


def labels_by_year(labels: Iterable[str], prefix: str) -> dict[int, str]:
    """Those such as `SSB_1990`. The prefix is a pattern."""
    matches = (re.fullmatch(rf"(?:{prefix})_([0-9]{{1,4}})", label) for label in labels)
    return {int(match[1]): match[0] for match in matches if match}


class SectionedText:
    def __init__(self, text: str, path: Path) -> None:
        check_size(text, path)
        self.path = path
        self.lines = re.split(r"\r\n?|\n", text)
        self._starts: dict[str, list[int]] = {}
        for index, line in enumerate(self.lines):
            word = line[:120].split(maxsplit=1)[:1]
            if word and not word[0][0].isdigit():
                # Up to 3.30.15, the heading of the biology at age ends as in `_with_CV=F(A)` or `_with_SD=F(A)`.
                self._starts.setdefault(word[0].partition("_with_")[0], []).append(index)
        self.cut_at: int | None = None  # a last line without its end, which may have lost digits
        if self.lines[-1].strip() and not self.lines[-1].lstrip().startswith("#"):
            self.cut_at = len(self.lines)

    def first_words(self) -> list[str]:
        return list(self._starts)

    def lines_of(self, word: str) -> list[Row]:
        """The lines that start with this word."""
        return [Row(index + 1, self.lines[index].split()) for index in self._starts.get(word, [])]

    def setting(self, *words: str) -> str:
        """What follows the first of these words that starts a line."""
        rows = [row for word in words for row in self.lines_of(word)]
        return " ".join(rows[0].cells[1:]) if rows else ""

    def section(self, keyword: str, *needed: str) -> ReportTable | None:
        """The first table after a keyword that has these columns. It ends at an empty line or at the next keyword."""
        for start in self._starts.get(keyword, []):
            for index in range(start, min(start + _HEADER_WITHIN, len(self.lines))):
                names = [_RENAMED.get(name, name) for name in self.lines[index].lower().split()]
                if set(needed) <= set(names):
                    columns = {name: names.index(name) for name in names}
                    return ReportTable(self.path, columns, self._rows(index))
        return None

    def _rows(self, header: int) -> list[Row]:
        rows = []
        for index in range(header + 1, len(self.lines)):
            cells = self.lines[index].split()
            holds_numbers = sum(cell[0].isdigit() for cell in cells) > 3
            if not cells or not (cells[0][0].isdigit() or holds_numbers) or cells[0].startswith("#"):
                break
            if index + 1 == self.cut_at:
                raise InputError("ends in the middle of a table.", AGAIN, self.path, index + 1)
            rows.append(Row(index + 1, cells))
        return rows
