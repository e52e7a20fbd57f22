"""A document before it has a format. The outline builds one; Markdown, HTML and Word each write it out."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import Literal

from lrpexpert.common.second_process import Task
from lrpexpert.common.text import printable


@dataclass(frozen=True)
class Span:
    """A run of text. It is never markup: each writer escapes it."""

    text: str
    script: Literal["sub", "super"] | None = None
    style: Literal["bold", "italic", "code"] | None = None
    link: str | None = None  # the name of a file beside the document


Text = tuple[Span, ...]

_SYMBOL = re.compile(
    r"""(?<![\w.\\-])(?:
        (?P<base>SS?B|F|B|R)_?(?P<sub>lim|trigger|target|buf|msy|MSY|med|max|crash|loss|pa|rep|spr|high|recover
                                |comfie|(?<![BR])low|0\.1|50/90|50(?!%)
                                |\d+(?:\.\d+)?%(?:SPR)?|(?<=B)[01](?=/K))
        | (?P<unit>km|nmi)\^?(?P<power>2)
        | (?P<digits>[-−]?\d(?:\.\d+)?)e(?P<exponent>[-+]\d{2,3})
    )(?!\w|\.\w)""",
    re.VERBOSE,
)
_users_names: ContextVar[tuple[str, ...]] = ContextVar("users_names", default=())


def verbatim(text: str) -> Text:
    """Users' text, exactly as they wrote it."""
    return (Span(printable(text.replace("\r\n", "\n"))),)


def typeset(text: str) -> Text:
    """The program's text, with F_lim, Bmsy, km2, 3e-06 and their like set with real subscripts and powers."""
    names = "|".join(map(re.escape, names_left_alone()))
    parts = re.split(rf"(?<!\w)({names})(?!\w)", text) if names else [text]
    return tuple(span for at, part in enumerate(parts) for span in (verbatim if at % 2 else _with_scripts)(part))


def names_left_alone() -> tuple[str, ...]:
    return _users_names.get()


@contextmanager
def leaving_alone(names: Iterable[str]) -> Iterator[None]:
    """Meanwhile these names of users' own, such as an index called B50, are not taken for symbols in our sentences."""
    at_risk = sorted((name for name in names if _SYMBOL.search(name)), key=len, reverse=True)
    before = _users_names.set(tuple(at_risk))
    try:
        yield
    finally:
        _users_names.reset(before)


def _with_scripts(text: str) -> Text:
    text = re.sub(r"(?<=[ (])-(?=\d)", "−", printable(text))  # a line may break after a hyphen, and strand the sign
    spans, done = [], 0
    for found in _SYMBOL.finditer(text):
        base = found["base"] or found["unit"] or f"{minus(found['digits'])}×10"
        spans.append(Span(text[done : found.start()] + base))
        if found["sub"]:
            spans.append(Span(found["sub"], "sub"))
        else:
            spans.append(Span(found["power"] or minus(str(int(found["exponent"]))), "super"))
        done = found.end()
    return (*spans, Span(text[done:])) if text[done:] else tuple(spans)


def minus(number: str) -> str:
    return f"−{number[1:]}" if number.startswith("-") else number


def styled(text: Text, style: Literal["bold", "italic", "code"]) -> Text:
    return tuple(replace(span, style=style) for span in text)


def plain(text: Text) -> str:
    return "".join(span.text for span in text)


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
    """One step of the reasoning: what was found, with the particulars under it."""

    number: int | None
    text: Text
    details: list[Text]


@dataclass(frozen=True)
class Steps:
    entries: list[Entry]


@dataclass(frozen=True)
class Grid:
    number: int
    caption: Text
    header: list[Text]
    rows: list[list[Text]]
    numeric: list[bool]  # such columns are set flush right

    def lengths(self) -> list[tuple[int, int]]:
        """For each column, in characters: its longest word, and the width at which its cells need not wrap."""
        found = []
        for heading, *cells in zip(self.header, *self.rows, strict=True):
            words = [word for cell in (heading, *cells) for word in plain(cell).split()]
            least = min(max(map(len, words), default=1), 30)
            whole = max([len(plain(cell)) for cell in cells] + [min(len(plain(heading)), 22)])
            found.append((least, max(least, whole)))
        return found

    def widths(self, room: float) -> list[float]:
        """Column widths in characters, margins included, that sum to no more than `room`."""
        least, whole = ([length + 3.0 for length in side] for side in zip(*self.lengths(), strict=True))
        if sum(whole) <= room:
            return whole
        if sum(least) >= room:
            return [width * room / sum(least) for width in least]
        # All columns grow together, the wordier a little faster, so that short ones are the first to be whole.
        low, high = 0.0, room
        for _ in range(20):
            common = (low + high) / 2
            widths = [max(fewest, min(most, common * most**0.3)) for fewest, most in zip(least, whole, strict=True)]
            low, high = (common, high) if sum(widths) < room else (low, common)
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
        self.add(*(Paragraph(typeset(text)) for text in paragraphs if text))

    def table(self, caption: str, header: list[str], rows: list[list[Text]], numeric: list[bool] | None = None) -> None:
        headings = [typeset(label) for label in header]
        self._add_numbered(Grid(0, typeset(caption), headings, rows, numeric or [False] * len(header)))

    def picture(self, name: str, caption: str, *parts: Task[Image]) -> None:
        for part in parts[:-1]:
            self._add_numbered(Picture(None, typeset(caption), name, part))
        self._add_numbered(Picture(0, typeset(caption), name, parts[-1]))

    def include(self, other: "Document") -> None:
        """Add another document as a chapter."""
        self.add(Heading(1, other.title, new_page=True))
        for block in other.blocks:
            self._add_numbered(replace(block, level=block.level + 1) if isinstance(block, Heading) else block)

    def _add_numbered(self, block: Block) -> None:
        if isinstance(block, Grid):
            block = replace(block, number=1 + sum(isinstance(other, Grid) for other in self.blocks))
        elif isinstance(block, Picture):
            pictures = self.pictures()
            number = None if block.number is None else 1 + sum(picture.number is not None for picture in pictures)
            block = replace(block, number=number, name=file_name(block.name, {picture.name for picture in pictures}))
        self.add(block)

    def pictures(self) -> list[Picture]:
        return [block for block in self.blocks if isinstance(block, Picture)]


def file_name(wanted: str, taken: set[str]) -> str:
    """An id as a name that every system accepts, that stays in its folder, and that is not yet taken."""
    base = re.sub(r"[^a-z0-9_-]+", "_", wanted.lower()).strip("_-")[:60] or "unnamed"
    name, copy = base, 1
    while name in taken or re.fullmatch(r"con|prn|aux|nul|(com|lpt)\d", name):  # devices, on Windows
        copy += 1
        name = f"{base}-{copy}"
    return name
