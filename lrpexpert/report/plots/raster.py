"""A matplotlib figure as a PNG. It is matplotlib's own drawing, without its two slowest parts."""

import re
import struct
import zlib
from collections.abc import Iterator
from math import cos, radians, sin
from typing import Any, NamedTuple

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties

_SCRIPTS = re.compile(r"\$([_^])\{(.*?)\}\$")  # all the mathtext that `canvas.lettering` writes
_SCRIPT_SIZE = 0.7
_RISE = {"_": -0.16, "^": 0.38}  # in ems
_INCHES_PER_METRE = 39.37


class _Piece(NamedTuple):
    text: str
    font: FontProperties
    along: float  # from the start of the line, in pixels
    rise: float


class _Renderer(RendererAgg):
    """Sets subscripts and powers as smaller text. The mathtext parser would take a second over a report."""

    def _pieces(self, line: str, font: FontProperties) -> Iterator[_Piece]:
        small = font.copy()
        small.set_size(font.get_size_in_points() * _SCRIPT_SIZE)
        em, along = font.get_size_in_points() * self.dpi / 72, 0.0
        first, *rest = _SCRIPTS.split(line)
        parts = [(first, font, 0.0)]
        for mark, script, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
            parts += [(script.replace(r"\%", "%"), small, _RISE[mark] * em), (after, font, 0.0)]
        for text, own_font, rise in parts:
            if text:
                yield _Piece(text, own_font, along, rise)
                along += self._size(f"|{text}|", own_font)[0] - self._size("||", own_font)[0]

    def _size(self, text: str, font: FontProperties) -> tuple[float, float, float]:
        return super().get_text_width_height_descent(text, font, False)  # type: ignore[no-any-return, no-untyped-call]

    def get_text_width_height_descent(self, s: str, prop: FontProperties, ismath: Any) -> tuple[float, float, float]:
        if not ismath:
            return self._size(s, prop)
        right = top = bottom = 0.0
        for piece in self._pieces(s, prop):
            width, height, descent = self._size(piece.text, piece.font)
            right = piece.along + width
            top, bottom = max(top, piece.rise + height - descent), min(bottom, piece.rise - descent)
        return right, top - bottom, -bottom

    def draw_mathtext(self, gc: Any, x: float, y: float, s: str, prop: FontProperties, angle: float) -> None:
        across, up = cos(radians(angle)), sin(radians(angle))
        for text, font, along, rise in self._pieces(s, prop):
            place = x + along * across - rise * up, y - along * up - rise * across  # y runs down the page
            self.draw_text(gc, *place, text, font, angle)  # type: ignore[no-untyped-call]


class _Canvas(FigureCanvasAgg):
    def __init__(self, figure: Figure) -> None:
        super().__init__(figure)
        width, height = self.get_width_height(physical=True)
        self.renderer: RendererAgg = _Renderer(width, height, figure.dpi)  # type: ignore[no-untyped-call]

    def get_renderer(self) -> RendererAgg:
        return self.renderer


def png(figure: Figure) -> bytes:
    canvas = _Canvas(figure)
    canvas.draw()  # type: ignore[no-untyped-call]
    return _packed(np.asarray(canvas.buffer_rgba()), figure.dpi)  # type: ignore[no-untyped-call]


def _packed(pixels: Any, dpi: float) -> bytes:
    """Pillow tries five filters on each row of pixels, which takes long and makes a drawing no smaller."""
    height, width, _ = pixels.shape
    rows = np.zeros((height, 1 + 4 * width), np.uint8)  # each begins with 0, for no filter
    rows[:, 1:] = pixels.reshape(height, -1)
    per_metre = round(dpi * _INCHES_PER_METRE)
    chunks = [
        b"IHDR" + struct.pack(">2I5B", width, height, 8, 6, 0, 0, 0),  # 8 bits each of red, green, blue and opacity
        b"pHYs" + struct.pack(">2IB", per_metre, per_metre, 1),
        b"IDAT" + zlib.compress(rows.data, 2),
        b"IEND",
    ]
    framed = (struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)
