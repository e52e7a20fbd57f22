"""What the figures and the flow chart share: the house style, safe lettering, and sizes."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from io import BytesIO
from typing import Any

from matplotlib import style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.textpath import text_to_path

from lrpexpert.common.text import printable
from lrpexpert.report.document import Image
from lrpexpert.report.typesetting import Span, plain, typeset

DPI = 300
CM_PER_INCH = 2.54
POINTS_PER_CM = 72 / CM_PER_INCH

_FONT = "DejaVu Sans"  # it comes with matplotlib
# That has no Japanese, which one of these supplies where it is installed.
_FALLBACK_FONTS = ("Yu Gothic", "MS Gothic", "Hiragino Sans", "Noto Sans CJK JP")
_SCRIPT_WIDTH = 0.8  # of a subscript or a power, beside ordinary text
_STYLE: dict[str, Any] = {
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
    fallbacks = [name for name in _FALLBACK_FONTS if name in installed]
    ours = _STYLE | {"font.family": [_FONT, *fallbacks]}
    with style.context(["default", ours]), warnings.catch_warnings():
        # The letter shows as a box, and the caption has it.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        warnings.filterwarnings("ignore", "Matplotlib currently does not support .* natively")
        yield


def lettering(text: str) -> dict[str, Any]:
    """The properties of a label. Only our subscripts and powers are mathtext."""
    spans = typeset(text)
    if not all(_safe_in_mathtext(letter) for letter in plain(spans)):
        return {"text": printable(text), "parse_math": False}
    return {"text": "".join(_mathtext(span) for span in spans), "parse_math": True}


@cache
def _safe_in_mathtext(letter: str) -> bool:
    """Mathtext takes two characters for markup, and uses no fallback font."""
    if letter in "$\\":
        return False
    font = get_font(findfont(_FONT))
    return letter == "\n" or font.get_char_index(ord(letter)) != 0


def _mathtext(span: Span) -> str:
    if span.script is None:
        return span.text
    mark = "_" if span.script == "sub" else "^"
    escaped = span.text.replace("%", r"\%")
    return f"${mark}{{{escaped}}}$"


@cache
def _letter_width(letter: str) -> float:
    """In ems. It is measured between two bars, since a space alone has no width."""
    font = FontProperties(family=_FONT, size=100)
    with_letter, _, _ = text_to_path.get_text_width_height_descent(f"|{letter}|", font, False)
    without, _, _ = text_to_path.get_text_width_height_descent("||", font, False)
    return float(with_letter - without) / 100


def text_width(text: str, size: float) -> float:
    """The width in centimetres of one line of a label, at a size in points."""
    ems = 0.0
    for span in typeset(text):
        width = sum(_letter_width(letter) for letter in span.text)
        if span.script:
            width *= _SCRIPT_WIDTH
        ems += width
    return ems * size / POINTS_PER_CM


def wrapped(text: str, width: float, size: float, most_lines: int = 3) -> str:
    """A label in lines no wider than `width` centimetres, cut short if no figure could hold it."""
    lines: list[str] = []
    for word in text.split():
        if lines and text_width(f"{lines[-1]} {word}", size) <= width:
            lines[-1] += f" {word}"
            continue
        while len(word) > 2 and text_width(word, size) > max(width, 2.0):
            word = word[: min(len(word) - 2, 80)] + "…"
        lines.append(word)
    if len(lines) > most_lines:
        return "\n".join(lines[:most_lines]) + "…"
    return "\n".join(lines)


def blank(width: float, height: float) -> Figure:
    return Figure(figsize=(width / CM_PER_INCH, height / CM_PER_INCH), dpi=DPI)


def image(figure: Figure, dpi: float = DPI) -> Image:
    figure.set_dpi(dpi)
    png = BytesIO()
    # `savefig` would draw it twice. Harder compression takes longer, and saves little on a drawing.
    canvas: Any = FigureCanvasAgg(figure)
    canvas.print_png(png, metadata={"Software": None}, pil_kwargs={"compress_level": 1})
    width, height = figure.get_size_inches() * CM_PER_INCH
    return Image(png.getvalue(), float(width), float(height))


def load_fonts() -> None:
    """Draw a label and discard it. The first subscript makes matplotlib build its parser for mathtext."""
    with house_style():
        sheet = blank(1, 1)
        sheet.text(0, 0, "").set(**lettering("B_lim"))
        image(sheet)
