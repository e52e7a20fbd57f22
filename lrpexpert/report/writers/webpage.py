"""A document as one HTML page that needs no other file, no script and no network."""

from base64 import b64encode
from functools import cache
from urllib.parse import quote

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from lrpexpert.report.document import Document
from lrpexpert.report.typesetting import plain


@cache
def _template() -> Template:
    environment = Environment(
        loader=PackageLoader("lrpexpert.report.writers", "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["plain"] = plain
    environment.filters["url"] = quote
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.filters["base64"] = lambda data: b64encode(data).decode()
    return environment.get_template("page.html")


def write(document: Document) -> bytes:
    return _template().render(document=document).encode()
