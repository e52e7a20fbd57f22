"""The positional text files of Fortran programs, read line by line."""

import re
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.common.reading import decode, read_bytes
from lrpexpert.stock import size_limits
from lrpexpert.stock.tables.cells import read_number


class Records:
    def __init__(self, path: Path, encoding: str | None) -> None:
        self.path = path
        text, _ = decode(read_bytes(path, size_limits.TABLE_BYTES), path, encoding)
        self._lines = re.split(r"\r\n?|\n", text, maxsplit=size_limits.ROWS)
        if len(self._lines) > size_limits.ROWS:
            raise InputError(
                f"passes the limit of {size_limits.ROWS:,} rows.", "Check that it is the right file.", path
            )
        self.line = 0  # the number of the line last read

    def error(self, cause: str, mend: str = "Compare the file with the layout of its format.") -> InputError:
        return InputError(cause, mend, self.path, self.line or None)

    def title(self) -> str:
        """The first line, which may be empty."""
        self.line = 1
        return self._lines[0].strip(" \t,\"'")

    def more(self) -> bool:
        while self.line < len(self._lines) and not self._lines[self.line].strip(" \t,"):
            self.line += 1
        return self.line < len(self._lines)

    def text(self, what: str) -> str:
        if not self.more():
            raise self.error(f"the file ends before {what}.", "Check that it is whole, and its counts of years.")
        self.line += 1
        return self._lines[self.line - 1].split("##")[0].strip(" \t,").strip("\"'")

    def numbers(self, count: int, what: str) -> list[float]:
        """The first so many numbers of the next line. Like Fortran, ignore the rest."""
        text = self.text(what)
        if re.search(r"\d,\d", text) and re.search(r"\d[ \t]+\d", text):
            raise self.error("this line seems to have decimal commas.", "This format needs decimal points.")
        words = re.split(r"[\s,]+", text.strip(), maxsplit=count)[:count]
        values = [value for word in words if (value := read_number(word, "point")) is not None]
        if len(values) < count or any(abs(value) > size_limits.LARGEST for value in values):
            raise self.error(f"expected {count} number{'s' * (count > 1)} for {what}, but found '{text[:40]}'.")
        return values

    def wholes(self, count: int, what: str, highest: int) -> list[int]:
        values = self.numbers(count, what)
        if not all(value.is_integer() and 0 <= value <= highest for value in values):
            raise self.error(f"{what} must be whole and from 0 to the limit of {highest:,}.")
        return [int(value) for value in values]

    def span(self, what: str, highest: int) -> range:
        first, last = self.wholes(2, f"the first and last {what}", highest)
        if not 0 <= last - first < size_limits.YEARS:
            raise self.error(f"{first} to {last} is not a possible range of {what}s.")
        return range(first, last + 1)
