"""Numbers as the section gives them: every weight in one unit, and rates and ratios to two figures."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from lrpexpert.common.text import COUNTS, number, rounded, show, year_ranges
from lrpexpert.record import Adopted, Record
from lrpexpert.report.in_force import TONNES, value_in_force

PER_YEAR = "per year"
NEAR = 0.05  # a stock within this share of a point is just above or below it
_SMALL_COUNTS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_NUMBER = r"\d+(?:,\d{3})*(?:\.\d+)?"
_WEIGHTS = re.compile(rf"(?<![\w.,])(?:(?P<lower>{_NUMBER}) to )?(?P<upper>{_NUMBER}) (?P<unit>k?t)\b(?! per|/)")
_RATES = re.compile(r"(?<![\w.,])(\d+(?:\.\d+)?) per year")
_RATIOS = re.compile(r"(?<![\w.,])\d+\.\d+(?= times| k?t per )")


@dataclass(frozen=True)
class Amounts:
    weight_unit: str

    def unit_for(self, unit: str | None) -> str | None:
        return self.weight_unit if unit in TONNES else unit

    def converted(self, value: float, unit: str | None) -> float:
        if unit in TONNES:
            return value * TONNES[unit] / TONNES[self.weight_unit]
        return value

    def bare(self, value: float, unit: str | None) -> str:
        """Without the unit, except that each number of fish keeps its scale, as in '2 million'."""
        if unit in COUNTS:
            return show(float(value), unit)
        return number(self.converted(value, unit), _figures(value, unit))

    def text(self, value: float, unit: str | None, figures: int | None = None) -> str:
        figures = figures or _figures(value, unit)
        value = float(self.converted(value, unit))
        if unit in (PER_YEAR, "index"):
            return number(value, figures)
        return show(value, self.unit_for(unit), figures)

    def decided(self, decision: Adopted) -> str:
        """A decision is not an estimate, so it is not rounded. One from a definition is."""
        if decision.definition:
            return self.text(decision.value, decision.unit)
        value = rounded(self.converted(decision.value, decision.unit), 12)
        return self.text(value, self.unit_for(decision.unit), figures=12)

    def restated(self, text: str) -> str:
        """A sentence of the record, with its numbers as the page gives them."""
        text = _RATES.sub(lambda rate: _two_figures(rate[1]), text)
        text = _RATIOS.sub(lambda ratio: _two_figures(ratio[0]), text)
        return _WEIGHTS.sub(self._reweighed, with_dashes(text).replace(" index units", ""))

    def _reweighed(self, match: re.Match[str]) -> str:
        if match["unit"] == self.weight_unit:
            return match[0]
        ends = []
        for written in (match["lower"], match["upper"]):
            if written:
                value = self.converted(float(written.replace(",", "")), match["unit"])
                ends.append(number(rounded(value, 12), 12))
        return f"{' to '.join(ends)} {self.weight_unit}"


def _two_figures(written: str) -> str:
    """Unless they could differ from those of the unrounded value, or would hide which side of a limit it is on."""
    digits = written.replace(".", "").lstrip("0")
    if len(digits) <= 2 or digits.endswith("5") or rounded(float(written), 2) == 1:
        return written
    return number(math.nextafter(float(written), 0), 2)  # `number` would drop the last zero of an exact 0.30


def _figures(value: float, unit: str | None) -> int:
    """Two for a fishing mortality, unless it is a catch per unit of an index that runs into the hundreds."""
    is_a_rate = (unit or "").startswith((PER_YEAR, "t per ", "kt per "))
    return 2 if is_a_rate and value < 100 else 3


def amounts_of(record: Record) -> Amounts:
    """Weights take the unit of B_lim, or else of the stock's data, which is that of the figure."""
    b_lim = value_in_force(record.limits["b_lim"])
    units = [b_lim.unit if b_lim else None]
    for name in ("ssb", "catch"):
        units.append((record.data.get(name) or {}).get("unit"))
    return Amounts(next((unit for unit in units if unit and unit in TONNES), "t"))


def years_text(years: Iterable[int]) -> str:
    first, _, last = year_ranges(years).replace("-", "–").rpartition(", ")
    return f"{first} and {last}" if first else last


def count_text(count: int) -> str:
    return _SMALL_COUNTS[count] if count < len(_SMALL_COUNTS) else str(count)


def with_dashes(text: str) -> str:
    """In each range of years."""
    return re.sub(r"\b(1[89]\d\d|20\d\d)-(1[89]\d\d|20\d\d)\b", r"\1–\2", text)


def side_of(ratio: float) -> str:
    """Of a point, for a stock that is at this ratio to it."""
    side = "above" if ratio >= 1 else "below"
    return f"just {side}" if abs(ratio - 1) < NEAR else side


def share(ratio: float) -> str:
    return f"{number(rounded(100 * ratio, 2), 2)}%"


def risk_cell(probability: float) -> str:
    if probability < 0.01:
        return "<1%"
    if probability > 0.99:
        return ">99%"
    return f"{probability:.0%}"
