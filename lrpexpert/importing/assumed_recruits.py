"""Recruitments that were assumed and not estimated. Fitted as data, they pin a curve to the mean at the latest SSB."""

import math
from collections.abc import Iterable
from statistics import geometric_mean

from lrpexpert.common.text import year_ranges
from lrpexpert.importing.draft import Draft
from lrpexpert.importing.uncertainty import Bounds, ByYear, Cvs, Uncertainty

_MOST = 5  # years at the end of a series that could be assumed
_FEWEST_ESTIMATES = 5
_SAME = 2e-5  # a mean of the printed values differs from the printed mean by about this much


def exclude_recruits(draft: Draft, years: Iterable[int], why: str) -> None:
    """They stay in the table, and a run says what putting them back would change."""
    recruits = draft.keys.get("recruits", {})
    years = set(years) - set(recruits.get("exclude_years", ()))
    if years and _recruits(draft).keys() - years:  # if none would be left, --column has asked for them all
        recruits["exclude_years"] = tuple(sorted({*years, *recruits.get("exclude_years", ())}))
        draft.note(f"The recruits of {year_ranges(years)} {why}, so 'exclude_years' leaves them out.")


def exclude_assumed_recruits(draft: Draft) -> None:
    """By the marks that an assumption leaves on the last years of a series."""
    recruits = _recruits(draft)
    if len(recruits) <= _FEWEST_ESTIMATES:
        return
    error = draft.errors.get(draft.keys["recruits"].get("column"))
    marks = {
        "they have no error, unlike those before": _without_error(recruits, error),
        "they repeat one value": _repeated(recruits),
        "the value is the geometric mean of earlier years": _geometric_mean(recruits),
    }
    for mark, years in marks.items():
        if len(recruits) - len(years) >= _FEWEST_ESTIMATES:
            exclude_recruits(draft, years, f"seem to be assumed and not estimated ({mark})")
    is_unmarked = error is None and "exclude_years" not in draft.keys["recruits"]
    if is_unmarked and max(recruits) == draft.assessed_in:
        draft.doubt(
            f"the recruits of {max(recruits)}, the year of the assessment, are often assumed and not estimated. "
            f"If so, add 'exclude_years: [{max(recruits)}]' under 'recruits'."
        )


def _recruits(draft: Draft) -> ByYear:
    return dict(sorted((draft.values_of("recruits") or draft.recruits_in_numbers).items()))


def _without_error(recruits: ByYear, error: Uncertainty | None) -> list[int]:
    if isinstance(error, Cvs):
        estimated = [year for year, cv in error.by_year.items() if cv > 0]
    elif isinstance(error, Bounds):
        estimated = [year for year, upper in error.upper.items() if error.lower.get(year, upper) != upper]
    else:
        return []
    later = [year for year in recruits if year > max(estimated, default=0)]
    return later if len(later) <= _MOST and len(estimated) >= _FEWEST_ESTIMATES else []


def _repeated(recruits: ByYear) -> list[int]:
    years = list(recruits)
    last = recruits[years[-1]]
    repeated = []
    while years and math.isclose(recruits[years[-1]], last, rel_tol=_SAME):
        repeated.append(years.pop())
    earlier = [recruits[year] for year in years]
    is_coarse = len(set(earlier)) < 0.9 * len(earlier)  # rounded values repeat by chance
    return repeated if 2 <= len(repeated) <= _MOST and not is_coarse else []


def _geometric_mean(recruits: ByYear) -> list[int]:
    *earlier, last = recruits.values()
    if min(earlier) <= 0 or len(set(earlier)) < 0.9 * len(earlier):
        return []
    earlier = earlier[-100:]
    for end in range(len(earlier), len(earlier) - _MOST, -1):
        for start in range(end - _FEWEST_ESTIMATES + 1):
            if math.isclose(geometric_mean(earlier[start:end]), last, rel_tol=_SAME):
                return [max(recruits)]
    return []
