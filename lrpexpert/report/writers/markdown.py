"""A document as pandoc Markdown, which R Markdown and NAFOdown read. They number the captions themselves."""

import re
from itertools import groupby
from urllib.parse import quote

from lrpexpert.report.document import (
    Block,
    Bullets,
    Document,
    Entry,
    Grid,
    Heading,
    Paragraph,
    Picture,
    Span,
    Steps,
    Text,
)

# A backslash is not enough for these: knitr runs `r ...` even after one, and R Markdown reads \[ as mathematics.
_ENTITIES = {"&": "&amp;", "<": "&lt;", "`": "&#96;", "[": "&#91;", "]": "&#93;", "\\": "&#92;"}
_SPECIAL = re.compile(r"[&<`\[\]\\*{}#|~^$@>]|(?<![^\W_])_|_(?![^\W_])|(?<=-)-|(?<=\.)\.|:(?=//)")
_OPENS_BLOCK = re.compile(r"^(\(?(?:\d+|[A-Za-z]|[ivxlcdm]+|[IVXLCDM]+)(?=[.)](?: |$))|[Tt]able(?=:)|(?=[-+:%=]))")
_MARKS = {None: "", "bold": "**", "italic": "*", "sub": "~", "super": "^"}
_PAGE_CHARACTERS = 76  # across a page of 12-point text


def write(document: Document, folder: str) -> bytes:
    """`folder` is where the figures lie, beside the document."""
    parts = [f"# {_inline(document.title)}", *(_block(block, folder) for block in document.blocks)]
    return ("\n\n".join(parts) + "\n").encode()


def _escape(text: str) -> str:
    return _SPECIAL.sub(lambda found: _ENTITIES.get(found[0], "\\" + found[0]), re.sub(r"[ \t\n]+", " ", text))


def _span(span: Span) -> str:
    if span.style == "code" and re.fullmatch(r"(?!r )[\w.= -]+", span.text):
        return f"`{span.text}`"
    text = f"{_MARKS[span.script]}{_escape(span.text)}{_MARKS[span.script]}"
    return f"[{text}]({quote(span.link)})" if span.link else text


def _inline(text: Text) -> str:
    parts = []
    for style, spans in groupby(text, lambda span: span.style):
        run = "".join(map(_span, spans))
        mark, words = _MARKS.get(style, ""), run.strip()
        parts.append(run.replace(words, f"{mark}{words}{mark}", 1) if words else run)
    return "".join(parts).strip()


def _line(text: Text) -> str:
    """Text that starts a line, where '1.' or '-' would open a list."""
    return _OPENS_BLOCK.sub(r"\1\\", _inline(text))


def _block(block: Block, folder: str) -> str:
    match block:
        case Heading(level, text):
            return f"{'#' * (level + 1)} {_inline(text)}"
        case Paragraph(text):
            return _line(text)
        case Bullets(items):
            return "\n".join(f"- {_line(item)}" for item in items)
        case Steps(entries):
            return "\n\n".join(map(_entry, entries))
        case Grid():
            return _table(block)
        case Picture(number, caption, name):
            path = quote(f"{folder}/{name}.png")
            return f"![{'' if number is None else _inline(caption)}]({path}){{width={block.image.width_cm:.1f}cm}}"


def _entry(entry: Entry) -> str:
    # Not a numbered list: pandoc would renumber the steps, whose numbers the record and the text refer to.
    details = "\n".join(f"- {_line(detail)}" for detail in entry.details)
    label = "" if entry.number is None else f"**Step {entry.number}.** "
    return f"{label}{_inline(entry.text) if label else _line(entry.text)}\n\n{details}".rstrip()


def _table(grid: Grid) -> str:
    # Pandoc takes the columns' relative widths from the dashes.
    dashes = ["-" * max(2, round(width)) for width in grid.widths(_PAGE_CHARACTERS)]
    rule = [f"{line}:" if right else f":{line}" for line, right in zip(dashes, grid.numeric, strict=True)]
    header, *rows = (f"| {' | '.join(map(_inline, row))} |" for row in (grid.header, *grid.rows))
    return "\n".join([f": {_inline(grid.caption)}", "", header, f"|{'|'.join(rule)}|", *rows])
