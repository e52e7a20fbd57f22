"""A document before it has a format. The outline builds one, and each writer writes it out."""

import math
import re
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime

from lrpexpert.common.second_process import Task
from lrpexpert.report.typesetting import Text, plain, typeset

_MARGINS = 3.0  # of a table's cell, in characters
_LONGEST_WORD = 30  # a longer one may be broken
_SHORT_CELL = 12  # such as a value with its unit
_LONGEST_HEADING = 22  # a longer one wraps
_HEADING_LINES = 2.4  # a heading is given room to wrap into about so many


@dataclass(frozen=True)
class Heading:
    level: int  # 1 is a chapter, just under the title
    text: Text
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: Text


@dataclass(frozen=True)
class Bullets:
    items: list[Text]


@dataclass(frozen=True)
class Entry:
    """One step of the reasoning: its conclusion, with the particulars under it."""

    number: int | None
    text: Text
    details: list[Text]


@dataclass(frozen=True)
class Steps:
    entries: list[Entry]


def _longest_word(text: Text) -> float:
    """In characters. Every third one of a subscript or a power is not counted, since they are small."""
    letters = "".join(span.text[: math.ceil(len(span.text) * 2 / 3)] if span.script else span.text for span in text)
    return max((len(word) for word in letters.split()), default=1)


@dataclass(frozen=True)
class Grid:
    number: int
    caption: Text
    header: list[Text]
    rows: list[list[Text]]
    numeric: list[bool]  # such columns are set flush right

    def least_widths(self) -> list[float]:
        """The width of each column, in characters, at which no word or short cell is broken."""
        widths = []
        for column in zip(self.header, *self.rows, strict=True):
            longest = max(_longest_word(cell) for cell in column)
            longest = max(longest, min(len(plain(column[0])) / _HEADING_LINES, _SHORT_CELL))
            for cell in column[1:]:
                if len(plain(cell)) <= _SHORT_CELL:
                    longest = max(longest, len(plain(cell)))
            widths.append(min(longest, _LONGEST_WORD) + _MARGINS)
        return widths

    def _unwrapped_widths(self) -> list[float]:
        widths = []
        for place, least in enumerate(self.least_widths()):
            heading = min(len(plain(self.header[place])), _LONGEST_HEADING)
            longest = max((len(plain(row[place])) for row in self.rows), default=0)
            widths.append(max(least, heading + _MARGINS, longest + _MARGINS))
        return widths

    def widths(self, room: float) -> list[float]:
        """Column widths in characters, margins included, that sum to no more than `room`."""
        least = self.least_widths()
        unwrapped = self._unwrapped_widths()
        if sum(unwrapped) <= room:
            return unwrapped
        if sum(least) >= room:
            return [width * room / sum(least) for width in least]
        # All columns grow together, the wordier a little faster, so that short ones are the first
        # to be unwrapped. Bisection finds the growth that fills the room.
        low = 0.0
        high = room
        for _ in range(20):
            growth = (low + high) / 2
            widths = []
            for narrowest, widest in zip(least, unwrapped, strict=True):
                widths.append(max(narrowest, min(widest, growth * widest**0.3)))
            if sum(widths) < room:
                low = growth
            else:
                high = growth
        return widths


@dataclass(frozen=True)
class Image:
    png: bytes
    width_cm: float
    height_cm: float


@dataclass(frozen=True)
class Picture:
    number: int | None  # None for the upper parts of a figure, whose last part has the caption
    caption: Text
    name: str  # of its file, without folder or suffix
    drawing: Task[Image] = field(compare=False)

    @property
    def image(self) -> Image:
        return self.drawing.result()


Block = Heading | Paragraph | Bullets | Steps | Grid | Picture


@dataclass
class Document:
    title: Text
    blocks: list[Block] = field(default_factory=list)
    made: datetime = field(default_factory=lambda: datetime.now(UTC))
    contents: bool = True  # whether a page may list its chapters

    def add(self, *blocks: Block) -> None:
        self.blocks.extend(blocks)

    def heading(self, level: int, text: str) -> None:
        self.add(Heading(level, typeset(text)))

    def say(self, *paragraphs: str) -> None:
        for text in paragraphs:
            if text:
                self.add(Paragraph(typeset(text)))

    def table(
        self,
        caption: str,
        header: list[str],
        rows: list[list[Text]],
        numeric: list[bool] | None = None,
    ) -> None:
        headings = [typeset(label) for label in header]
        self._add_table(Grid(0, typeset(caption), headings, rows, numeric or [False] * len(header)))

    def picture(self, name: str, caption: str, *parts: Task[Image]) -> None:
        for part in parts[:-1]:
            self._add_picture(Picture(None, typeset(caption), name, part))
        self._add_picture(Picture(0, typeset(caption), name, parts[-1]))

    def include(self, other: "Document") -> None:
        """Add another document as a chapter."""
        self.add(Heading(1, other.title, new_page=True))
        for block in other.blocks:
            match block:
                case Heading():
                    self.add(replace(block, level=block.level + 1))
                case Grid():
                    self._add_table(block)
                case Picture():
                    self._add_picture(block)
                case _:
                    self.add(block)

    def pictures(self) -> list[Picture]:
        return [block for block in self.blocks if isinstance(block, Picture)]

    def _add_table(self, table: Grid) -> None:
        """It takes the next number."""
        earlier = sum(isinstance(block, Grid) for block in self.blocks)
        self.add(replace(table, number=earlier + 1))

    def _add_picture(self, picture: Picture) -> None:
        """It takes a name of its own and, if it has a number, the next."""
        earlier = self.pictures()
        taken = {other.name for other in earlier}
        picture = replace(picture, name=file_name(picture.name, taken))
        if picture.number is not None:
            numbered = sum(other.number is not None for other in earlier)
            picture = replace(picture, number=numbered + 1)
        self.add(picture)


def file_name(wanted: str, taken: set[str]) -> str:
    """An id as a name that every system accepts, that stays in its folder, and that is not yet taken."""
    base = re.sub(r"[^a-z0-9_-]+", "_", wanted.lower()).strip("_-")[:60] or "unnamed"
    name = base
    copy = 1
    while name in taken or re.fullmatch(r"con|prn|aux|nul|(com|lpt)\d", name):  # devices, on Windows
        copy += 1
        name = f"{base}-{copy}"
    return name
