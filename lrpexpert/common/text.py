"""Numbers, years and lists as a reader wants them."""

import math
import re
import textwrap
from collections.abc import Callable, Iterable

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
COUNTS = {"individuals": 1.0, "thousands": 1e3, "millions": 1e6, "billions": 1e9}
P_VALUE = "(p)"  # in place of a unit


def rounded(value: float, figures: int = 3) -> float:
    """The number that a reader is shown."""
    return float(f"{value:.{figures}g}")


def number(value: float, figures: int = 3) -> str:
    """A number to so many significant figures, with thousands separators."""
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e12:
        return f"{value:.{figures}g}"
    shown = rounded(value, figures)
    decimals = max(0, figures - 1 - math.floor(math.log10(abs(shown))))
    text = f"{shown:,.{decimals}f}"
    # 0.05 is a threshold as written; 0.0500 would claim to be a measurement.
    return text.rstrip("0").rstrip(".") if decimals and shown == value else text


def show(value: object, unit: str | None = None, figures: int = 3) -> str:
    """Any fact, answer or table cell as text. Whole numbers (years, counts) are never rounded."""
    if value is None:
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if unit == P_VALUE and isinstance(value, float):
        return p_value(value, figures)
    counted_in, per, rest = (unit or "").partition(" per ")
    if counted_in in COUNTS and isinstance(value, int | float):
        return _count(value * COUNTS[counted_in], figures) + per + rest
    text = number(value, figures) if isinstance(value, float) else str(value)
    if not unit or unit == P_VALUE:
        return text
    return f"{text} {'index units' if unit == 'index' else unit}"


def p_value(p: float, figures: int = 3) -> str:
    """A simulated p is known only to about a thousandth. More figures are asked for only near a threshold."""
    if figures > 3:
        return number(p, figures)
    if p < 0.001:
        return "< 0.001"
    return f"{p:.3f}" if p < 0.1 else f"{p:.2f}"


def p_phrase(p: float, figures: int = 3) -> str:
    return f"p = {p_value(p, figures)}".replace("= <", "<")


def _count(fish: float, figures: int) -> str:
    for word, size in (("billion", 1e9), ("million", 1e6)):
        if abs(rounded(fish, figures)) >= size:
            return f"{number(fish / size, figures)} {word}"
    return f"{number(fish, figures)} fish"


def percent(fraction: float) -> str:
    return f"{number(rounded(100 * fraction, 12))}%"


def chance(probability: float) -> str:
    if probability < 0.01:
        return "under 1%"
    if probability > 0.99:
        return "over 99%"
    return f"{probability:.0%}"


def lower_end(value: float, unit: str | None) -> str:
    """The upper end gives the unit of both, except that each number of fish has its own scale, as in '2 million'."""
    return show(value, unit) if unit in COUNTS else number(value)


def span(level: float, lower: float | None, upper: float | None, unit: str | None = None) -> str:
    """An interval in words. An end that is None is open."""
    if lower is not None and upper is not None:
        ends = f"{lower_end(lower, unit)} to {show(upper, unit)}"
    elif lower is not None:
        ends = f"from {show(lower, unit)}, open at the upper end"
    elif upper is not None:
        ends = f"up to {show(upper, unit)}, open at the lower end"
    else:
        ends = "open at both ends"
    return f"{percent(level)} interval {ends}"


def year_ranges(years: Iterable[int]) -> str:
    """1990, 1991, 1992 and 1995 as '1990-1992, 1995'."""
    runs: list[list[int]] = []
    for year in sorted({int(year) for year in years}):
        if runs and year == runs[-1][-1] + 1:
            runs[-1].append(year)
        else:
            runs.append([year])
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def counted(count: int, noun: str) -> str:
    """As in '1 year' and '3 years'."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def listing(items: Iterable[str], word: str = "and") -> str:
    *first, last = list(items) or [""]
    return f"{', '.join(first)} {word} {last}" if first else last


def first_few(items: Iterable[str], most: int) -> str:
    """A listing in which those after the first so many are only counted."""
    shown = list(items)
    if len(shown) > most:
        shown[most:] = [f"{len(shown) - most} more"]
    return listing(shown)


def first_free(name: str, is_taken: Callable[[str], bool], form: str = "{}_{}") -> str:
    """The name itself or, if that is taken, the name with a number from 2 up."""
    choice = name
    count = 1
    while is_taken(choice):
        count += 1
        choice = form.format(name, count)
    return choice


def fill(text: str, first: str = "", rest: str = "") -> str:
    """Text wrapped for 80 columns, with these indents. No word is cut, so a path or an id can be copied."""
    return textwrap.fill(
        text, 79, initial_indent=first, subsequent_indent=rest, break_long_words=False, break_on_hyphens=False
    )


def printable(text: str) -> str:
    """Users' text with control characters, which a terminal would obey and XML forbids, made visible."""
    return _CONTROL.sub(lambda control: ascii(control.group())[1:-1], text)


def csv_text(text: str) -> str:
    """Users' text for a cell, marked as text where a spreadsheet would run it as a formula."""
    text = printable(text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]
