"""What the figures and the flow chart share: the house style, safe lettering, and sizes."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from matplotlib import style
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, fontManager
from matplotlib.textpath import text_to_path

from lrpexpert.common.text import printable
from lrpexpert.report.document import Image, plain, typeset
from lrpexpert.report.plots.raster import png

DPI = 300
CM_PER_INCH = 2.54
POINTS_PER_CM = 72 / CM_PER_INCH

# DejaVu Sans comes with matplotlib. It has no Japanese, which one of these supplies where it is installed.
_FALLBACK_FONTS = ("Yu Gothic", "MS Gothic", "Hiragino Sans", "Noto Sans CJK JP")
_STYLE = {
    "font.size": 7.5,
    "axes.titlesize": 8,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "xtick.major.size": 2.5,
    "ytick.major.size": 2.5,
    "hatch.linewidth": 0.5,
    "legend.frameon": False,
    "mathtext.default": "regular",
    "text.parse_math": False,
    "text.hinting": "none",  # it is slow, and made for far coarser pixels
}


@contextmanager
def house_style() -> Iterator[None]:
    """The same look on every computer, whatever its own matplotlib settings."""
    installed = {font.name for font in fontManager.ttflist}
    fonts = ["DejaVu Sans", *(name for name in _FALLBACK_FONTS if name in installed)]
    with style.context(["default", _STYLE | {"font.family": fonts}]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the letter shows as a box, and the caption has it
        yield


def lettering(text: str) -> dict[str, Any]:
    """The properties of a label. Only our subscripts are mathtext; text that could be taken for it gets none."""
    spans = typeset(text)
    if any(letter in "$\\" or letter > "\u22ff" for letter in plain(spans)):
        return {"text": printable(text), "parse_math": False}
    forms = {None: "%s", "sub": "$_{%s}$", "super": "$^{%s}$"}
    parts = (forms[span.script] % (span.text.replace("%", r"\%") if span.script else span.text) for span in spans)
    return {"text": "".join(parts), "parse_math": True}


@cache
def _letter_width(letter: str) -> float:
    font = FontProperties(family="DejaVu Sans", size=100)
    width, bare = (text_to_path.get_text_width_height_descent(text, font, False)[0] for text in (f"|{letter}|", "||"))
    return float(width - bare) / 100


def text_width(text: str, size: float) -> float:
    """The width in centimetres of one line of a label, at a size in points."""
    ems = sum(sum(map(_letter_width, span.text)) * (0.8 if span.script else 1) for span in typeset(text))
    return ems * size / POINTS_PER_CM


def wrapped(text: str, width: float, size: float, most_lines: int = 3) -> str:
    """A label broken into lines no wider than `width` centimetres, and cut short if it is too long for any figure."""
    lines: list[str] = []
    for word in text.split():
        if lines and text_width(f"{lines[-1]} {word}", size) <= width:
            lines[-1] += f" {word}"
            continue
        while len(word) > 2 and text_width(word, size) > max(width, 2.0):
            word = word[: min(len(word) - 2, 80)] + "…"
        lines.append(word)
    return "\n".join(lines[:most_lines]) + ("…" if lines[most_lines:] else "")


def blank(width: float, height: float) -> Figure:
    return Figure(figsize=(width / CM_PER_INCH, height / CM_PER_INCH), dpi=DPI)


def image(figure: Figure, dpi: float = DPI) -> Image:
    figure.set_dpi(dpi)
    width, height = figure.get_size_inches() * CM_PER_INCH
    return Image(png(figure), float(width), float(height))
