"""A document as pandoc Markdown, for R Markdown and NAFOdown, where bookdown numbers each labelled caption."""

import re
from base64 import b64encode
from itertools import groupby
from urllib.parse import quote

from lrpexpert.report.document import Block, Bullets, Document, Entry, Grid, Heading, Paragraph, Picture, Steps
from lrpexpert.report.typesetting import Span, Text, plain

# A backslash is not enough for these: knitr runs `r ...` even after one, and R Markdown reads \[
# as mathematics.
_ENTITIES = {"&": "&amp;", "<": "&lt;", "`": "&#96;", "[": "&#91;", "]": "&#93;", "\\": "&#92;"}
_SPECIAL = re.compile(r"[&<`\[\]\\*{}#|~^$@>]|(?<![^\W_])_|_(?![^\W_])|(?<=-)-|(?<=\.)\.|:(?=//)")
_OPENS_BLOCK = re.compile(r"^(\(?(?:\d+|[A-Za-z]|[ivxlcdm]+|[IVXLCDM]+)(?=[.)](?: |$))|[Tt]able(?=:)|(?=[-+:%=]))")
_MARKS = {None: "", "bold": "**", "italic": "*", "sub": "~", "super": "^"}
_LONGEST_LABEL = 60
_PAGE_CHARACTERS = 76  # across a page of 12-point text


def write(document: Document) -> bytes:
    """The figures are inside the file.

    R Markdown looks for a figure beside the main document, so a link would fail once the text was used elsewhere.
    """
    prefix = _label(plain(document.title))
    parts = [f"# {_inline(document.title)}"]
    parts += [_block(block, prefix) for block in document.blocks]
    return ("\n\n".join(parts) + "\n").encode()


def _label(name: str) -> str:
    """bookdown takes only letters, digits and hyphens."""
    return re.sub(r"[^a-z0-9]+", "-", name.lower())[:_LONGEST_LABEL].strip("-") or "stock"


def _escape(text: str) -> str:
    one_line = re.sub(r"[ \t\n]+", " ", text)
    return _SPECIAL.sub(lambda special: _ENTITIES.get(special[0], "\\" + special[0]), one_line)


def _span(span: Span) -> str:
    if span.style == "code" and re.fullmatch(r"(?!r )[\w.= -]+", span.text):
        return f"`{span.text}`"
    mark = _MARKS[span.script]
    text = f"{mark}{_escape(span.text)}{mark}"
    if span.link:
        return f"[{text}]({quote(span.link)})"
    return text


def _inline(text: Text) -> str:
    line = ""
    for style, spans in groupby(text, lambda span: span.style):
        run = "".join(_span(span) for span in spans)
        words = run.strip()
        if words:  # the marks must touch the words, inside any spaces
            mark = _MARKS.get(style, "")
            run = run.replace(words, f"{mark}{words}{mark}", 1)
        line += run
    return line.strip()


def _line(text: Text) -> str:
    """Text that starts a line, where '1.' or '-' would open a list."""
    return _OPENS_BLOCK.sub(r"\1\\", _inline(text))


def _block(block: Block, prefix: str) -> str:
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
            return _table(block, prefix)
        case Picture():
            return _picture(block, prefix)


def _picture(picture: Picture, prefix: str) -> str:
    caption = ""
    if picture.number is not None:
        caption = f"(\\#fig:{prefix}-{_label(picture.name)}) {_inline(picture.caption)}"
    source = f"data:image/png;base64,{b64encode(picture.image.png).decode()}"
    return f"![{caption}]({source}){{width={picture.image.width_cm:.1f}cm}}"


def _entry(entry: Entry) -> str:
    if entry.number is None:
        text = _line(entry.text)
    else:
        # Not a numbered list: pandoc would renumber the steps, and the text refers to them.
        text = f"**Step {entry.number}.** {_inline(entry.text)}"
    details = "\n".join(f"- {_line(detail)}" for detail in entry.details)
    return f"{text}\n\n{details}".rstrip()


def _table(grid: Grid, prefix: str) -> str:
    rules = []
    for width, numeric in zip(grid.widths(_PAGE_CHARACTERS), grid.numeric, strict=True):
        dashes = "-" * max(2, round(width))  # pandoc takes the columns' relative widths from these
        rules.append(f"{dashes}:" if numeric else f":{dashes}")
    caption = f"Table: (\\#tab:{prefix}-{grid.number}) {_inline(grid.caption)}"
    lines = [caption, "", _row(grid.header), f"|{'|'.join(rules)}|"]
    lines += [_row(row) for row in grid.rows]
    return "\n".join(lines)


def _row(cells: list[Text]) -> str:
    return "| " + " | ".join(_inline(cell) for cell in cells) + " |"
