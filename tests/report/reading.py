"""Reading documents back, and making them quickly where a test is not about their figures."""

import io
from contextlib import contextmanager
from unittest.mock import patch

import docx
import lxml.html
import PIL.Image
from markdown_it import MarkdownIt

from lrpexpert.report.document import Bullets, Grid, Heading, Paragraph, Picture, Steps
from lrpexpert.report.document import Image as Drawn
from lrpexpert.report.typesetting import plain


def tiny_png():
    stream = io.BytesIO()
    PIL.Image.new("L", (2, 1)).save(stream, "png")
    return stream.getvalue()


@contextmanager
def tiny_pictures():
    tiny = Drawn(tiny_png(), 2.0, 1.0)
    with (
        patch("lrpexpert.report.plots.pictures._drawn", return_value=tiny),
        patch("lrpexpert.report.plots.stocks_chart._part", return_value=tiny),
    ):
        yield


def page(content, suffix):
    return lxml.html.fromstring(
        MarkdownIt().enable("table").render(content.decode()) if suffix == "md" else content.decode()
    )


def text_of(content, suffix):
    if suffix == "docx":
        paragraphs = docx.Document(io.BytesIO(content)).element.xpath("//w:p")
        return "\n".join(paragraph.text for paragraph in paragraphs)
    read = page(content, suffix)
    # This reader takes the caption of a Markdown figure for a description of its picture.
    captions = " | //img/@alt" if suffix == "md" else ""
    text = "".join(read.xpath(f"//text()[not(ancestor::head)]{captions}"))
    return text.replace("B~lim~", "Blim").replace("F~lim~", "Flim")


def words_of(document):
    """All that a document says, before it has a format. Subscripts run on, as in Blim."""
    texts = [document.title]
    for block in document.blocks:
        match block:
            case Heading() | Paragraph():
                texts.append(block.text)
            case Bullets(items):
                texts += items
            case Steps(entries):
                texts += [text for entry in entries for text in (entry.text, *entry.details)]
            case Grid():
                texts += [block.caption, *block.header, *(cell for row in block.rows for cell in row)]
            case Picture() if block.number:
                texts.append(block.caption)
    return "\n".join(map(plain, texts))


def headings(document, level=1):
    return [plain(block.text) for block in document.blocks if isinstance(block, Heading) and block.level == level]
