"""Text with real subscripts and powers, before it has a format."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Literal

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
    """The program's text, with F_lim, Bmsy, km2, 3e-06 and their like set as symbols."""
    names = "|".join(re.escape(name) for name in names_left_alone())
    if not names:
        return _with_scripts(text)
    spans: Text = ()
    for place, part in enumerate(re.split(rf"(?<!\w)({names})(?!\w)", text)):
        is_a_name = place % 2 == 1
        spans += verbatim(part) if is_a_name else _with_scripts(part)
    return spans


def names_left_alone() -> tuple[str, ...]:
    return _users_names.get()


@contextmanager
def leaving_alone(names: Iterable[str]) -> Iterator[None]:
    """Meanwhile these names of users' own, such as an index called B50, are not set as symbols."""
    at_risk = sorted((name for name in names if _SYMBOL.search(name)), key=len, reverse=True)
    before = _users_names.set(tuple(at_risk))
    try:
        yield
    finally:
        _users_names.reset(before)


def _with_scripts(text: str) -> Text:
    # A line may break after a hyphen, and strand the sign of a negative number.
    text = re.sub(r"(?<=[ (])-(?=\d)", "−", printable(text))
    spans = []
    done = 0
    for symbol in _SYMBOL.finditer(text):
        base, script = _base_and_script(symbol)
        spans.append(Span(text[done : symbol.start()] + base))
        spans.append(script)
        done = symbol.end()
    if done < len(text):
        spans.append(Span(text[done:]))
    return tuple(spans)


def _base_and_script(symbol: re.Match[str]) -> tuple[str, Span]:
    if symbol["sub"]:
        return symbol["base"], Span(symbol["sub"], "sub")
    if symbol["power"]:
        return symbol["unit"], Span(symbol["power"], "super")
    exponent = str(int(symbol["exponent"]))
    return f"{minus(symbol['digits'])}×10", Span(minus(exponent), "super")


def minus(number: str) -> str:
    """With a true minus sign."""
    if number.startswith("-"):
        return f"−{number[1:]}"
    return number


def styled(text: Text, style: Literal["bold", "italic", "code"]) -> Text:
    return tuple(replace(span, style=style) for span in text)


def plain(text: Text) -> str:
    return "".join(span.text for span in text)
