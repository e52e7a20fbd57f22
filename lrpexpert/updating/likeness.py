"""Whether this year's series are on the footing of last year's. A source often states neither its unit nor its age."""

import math
from pathlib import Path
from statistics import StatisticsError, correlation, median

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import number
from lrpexpert.common.yamlfile import Place
from lrpexpert.stock.model import SERIES, Recruits, Series, Stock, in_words
from lrpexpert.stock.schema import StockFile
from lrpexpert.stock.units import conversion

_ANOTHER_UNIT = 30  # no revision is by this factor, and units are a hundred or a thousand apart
_RESCALED = 1.2
_FEWEST_YEARS = 8  # in which to see that a series has moved sideways
_SAME_PATTERN = 0.95  # the correlation of the changes from year to year


def changed(source: Path, cause: str) -> InputError:
    mend = (
        "If the change is meant, make a stock file from the source with 'lrpexpert import', and give that file as NEW."
    )
    return InputError(cause, mend, source)


def label_at(keys: StockFile, place: Place) -> str:
    if place[0] == "indices":
        return f"the index '{keys.index_names()[int(place[1])]}'"
    return f"the {in_words(str(place[0]))}"


def series_by_label(stock: Stock) -> dict[str, Series]:
    """With all their years."""
    whole = stock.restored()
    labelled = {f"the {in_words(key)}": getattr(whole, key) for key in SERIES if getattr(whole, key)}
    return labelled | {f"the index '{index.name}'": index for index in whole.indices}


def check_likeness(last: Stock, new: Stock, source: Path) -> None:
    new_series = series_by_label(new)
    for label, before in series_by_label(last).items():
        after = new_series[label]
        if after.unit != before.unit:
            raise changed(source, f"gives {label} in {after.unit}, but last year its unit was {before.unit}.")
        factor = _revision(before, after)
        if factor and not 1 / _ANOTHER_UNIT < factor < _ANOTHER_UNIT:
            cause = f"has values of {label} that are {number(factor)} times last year's for the same years."
            raise changed(source, f"{cause} Its unit seems no longer to be {before.unit}.")
    if last.recruits and new.recruits:
        _check_recruits(last.recruits.restored(), new.recruits.restored(), source)
    if last.at_age and new.at_age:
        for key in ("weight_unit", "fbar_ages", "plus_group"):
            was = getattr(last.at_age, key)
            now = getattr(new.at_age, key)
            if was != now:
                raise changed(source, f"gives at_age.{key} as {now}, but last year it was {was}.")


def _check_recruits(before: Recruits, after: Recruits, source: Path) -> None:
    if before.age is not None and after.age != before.age:
        raise changed(source, f"has a recruit age of {after.age}, but last year it was {before.age}.")
    if after.by != before.by:
        raise changed(source, f"gives recruits by {after.by}, but last year they were by {before.by}.")
    unmoved = _agreement(before, after, 0)
    for shift in (1, -1, 2, -2, 3, -3):
        agreement = _agreement(before, after, shift)
        if agreement > _SAME_PATTERN and agreement > unmoved + 0.2:
            direction = "later" if shift > 0 else "earlier"
            cause = f"has last year's strong and weak recruitments {abs(shift)} year(s) {direction}."
            raise changed(source, f"{cause} The recruit age, or the year in which they stand, seems to have changed.")


def _agreement(before: Series, after: Series, shift: int) -> float:
    """Of the changes from one year to the next, since a trend would agree with itself at any shift."""
    old = _log_changes(before)
    new = _log_changes(after)
    years = [year for year in old if year + shift in new]
    if len(years) < _FEWEST_YEARS:
        return 0.0
    try:
        return correlation([old[year] for year in years], [new[year + shift] for year in years])
    except StatisticsError:  # one of them is constant
        return 0.0


def _log_changes(series: Series) -> dict[int, float]:
    logs = {year: math.log(value) for year, value in series.by_year().items() if value > 0}
    return {year: logs[year] - logs[year - 1] for year in logs if year - 1 in logs}


def _revision(before: Series, after: Series) -> float | None:
    """The median of new over old, in the years that both have."""
    old = before.by_year()
    to_old_unit = conversion(after.unit, before.unit)
    ratios = [value / old[year] for year, value in after.by_year().items() if value > 0 and old.get(year, 0) > 0]
    if not ratios or to_old_unit is None:
        return None
    return median(ratios) * to_old_unit


def doubts(last: Stock, new: Stock) -> list[str]:
    """What does not stop an update, but that the meeting must know."""
    sentences = []
    new_series = series_by_label(new)
    for label, before in series_by_label(last).items():
        after = new_series.get(label)
        if after is None:
            sentences.append(f"This year's file does not have {label}.")
            continue
        if after.years[-1] < before.years[-1]:
            sentences.append(f"This year {label} ends in {after.years[-1]}. Last year it ran to {before.years[-1]}.")
        factor = _revision(before, after)
        if factor and not 1 / _RESCALED < factor < _RESCALED:
            sentences.append(
                f"The past values of {label} are now about {number(factor, 2)} times what they were. "
                "A limit that was set as a fixed value on the old scale does not move with them."
            )
    return sentences
