"""The positional text files of Fortran programs, read line by line."""

import re
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.common.reading import decode
from lrpexpert.common.text import counted
from lrpexpert.stock import size_limits
from lrpexpert.stock.tables.cells import is_number, read_number
from lrpexpert.stock.tables.grids import check_size
from lrpexpert.stock.tables.packed import read_unpacked

_GAPS = ("NA", "NaN")


def leading_numbers(words: list[str]) -> int:
    return next((n for n, word in enumerate(words) if word not in _GAPS and not is_number(word)), len(words))


class Records:
    def __init__(self, path: Path, encoding: str | None) -> None:
        self.path = path
        text, _ = decode(read_unpacked(path), path, encoding)
        check_size(text, path)
        self._lines = re.split(r"\r\n?|\n", text)
        self.line = 0  # the number of the line last read
        self.longer: list[int] = []  # rows of data with more numbers than were read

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

    def shapes(self) -> list[tuple[int, int]]:
        """For each line still to be read that holds anything: its number, and how many numbers it starts with."""
        shapes = []
        for index in range(self.line, len(self._lines)):
            words = self._lines[index].replace(",", " ").split()
            if words:
                shapes.append((index + 1, leading_numbers(words)))
        return shapes

    def numbers(self, count: int, what: str, gaps: bool = False) -> list[float]:
        """The first so many numbers of the next line. Like Fortran, ignore the rest, but note their line.

        With `gaps`, NA is read as -1, which is a gap in these formats.
        """
        text = self.text(what)
        if re.search(r"\d,\d", text) and re.search(r"\d[ \t]+\d", text):
            raise self.error("this line seems to have decimal commas.", "This format needs decimal points.")
        words = re.split(r"[\s,]+", text.strip(), maxsplit=count + 1)
        values = []
        for word in words[:count]:
            value = -1.0 if gaps and word in _GAPS else read_number(word, "point")
            if value is not None and abs(value) <= size_limits.LARGEST:
                values.append(value)
        if len(values) < count:
            raise self.error(f"expected {counted(count, 'number')} for {what}, but found '{text[:40]}'.")
        if gaps and leading_numbers(words[count : count + 1]):
            self.longer.append(self.line)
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
