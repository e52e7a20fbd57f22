"""The index-based operating model: the fitted replacement line, run forward from the latest surveys.

It has no density dependence. The ratio applies to the mean of the five surveys before, as it was fitted. So a ratio of
1.1 gives about 3% a year, and not the 10% of NEFSC 2002, 2.4.3.
"""

from statistics import fmean

import numpy as np

from lrpexpert.analyses.refusals import outcome, result_or_raise
from lrpexpert.analyses.survey.replacement import chosen_line, replacement_data, replacement_fit
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number, year_ranges
from lrpexpert.consultation.decisions import on_another_index
from lrpexpert.consultation.status.history import History
from lrpexpert.estimators.numerics import Array
from lrpexpert.simulation.control import Points
from lrpexpert.simulation.noise import by_rank
from lrpexpert.simulation.populations import IndexStock
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import Index
from lrpexpert.studies.operating.model import Observed, OperatingModel, Run, Units, usable_rows

_BEYOND_THE_DATA = 2  # the fleet can exert this many times the highest relative F seen
_WILD = 100  # a draw of the relative F at replacement that is out by this factor


def index_based(run: Run) -> OperatingModel:
    fit = run.context.once(replacement_fit)
    catch, index, _, unit = replacement_data(run.context)
    line = chosen_line(run.context)
    replacement = line.relative_f()
    if replacement is None:
        raise CannotEstimate("The replacement ratio does not fall as relative F rises, so it cannot be run forward.")
    rates = fit.relative_f[fit.used]
    window = run.context.settings.replacement_years
    notes = [
        f"The model is the replacement line of {index.name}: each year's index is the fitted ratio times the mean "
        f"of the {window} before, and the catch is relative F times the mean of the latest "
        "three. It has no density dependence, so it holds only for a few years, and within the range of the data."
    ]
    shocks = np.ones((run.years + 1, run.replicates))
    if run.noisy:
        residuals = np.log(fit.ratio[fit.used]) - line.intercept - line.slope * np.log(rates)
        shocks = np.exp(by_rank(run.normal("index", run.years + 1), np.tile(residuals, (run.replicates, 1))))
    drawn = _replacement_f(run, replacement, unit, notes)
    f_lim = run.limit("f_lim", Measure.RELATIVE_F, unit, notes)
    if f_lim is None:
        notes.append("The rules did not take F_lim from this line: see 'lrpexpert run' before relying on it.")
    b_lim = _b_lim(run, index, notes)
    surveys = _surveys(run, index)
    latest = _latest(run, index.name, surveys, max(window, 3), notes)
    rows = run.rows()
    highest_f = _BEYOND_THE_DATA * float(rates.max())
    return OperatingModel(
        kind="index",
        units=Units("Index", index.unit, catch.unit, unit),
        first_year=max(surveys.by_year) + 1,
        stock=IndexStock(latest, window, line.slope, drawn, float(rates.min()), highest_f, shocks[0]),
        shocks=shocks[1:],
        rows=rows,
        estimated=Points(f_lim, b_lim),
        true=Points(run.true_limit("f_lim", f_lim, unit, rows), run.true_limit("b_lim", b_lim, index.unit, rows)),
        highest_f=highest_f,
        fishing=run.history(Measure.RELATIVE_F, unit),
        notes=notes,
        observed=Observed((min(index.values), max(index.values)), (float(rates.min()), float(rates.max()))),
    )


def _replacement_f(run: Run, estimate: float, unit: str, notes: list[str]) -> Array:
    """That of each replicate's row. A wild draw gives no usable stock, so another takes its place."""
    quantity = result_or_raise(outcome(run.basis.consultation.context, "replacement.relative_f"))
    drawn: Array = run.draws_of(quantity, unit, run.rows()) * np.ones(run.replicates)
    usable = (drawn > estimate / _WILD) & (drawn < estimate * _WILD)
    return np.where(usable, drawn, drawn[usable_rows(usable, run.replicates, notes)])


def _is_on_another_index(run: Run) -> bool:
    b_lim = run.basis.limits.get("b_lim")
    return b_lim is not None and on_another_index(run.context, b_lim)


def _b_lim(run: Run, index: Index, notes: list[str]) -> float | None:
    if _is_on_another_index(run):
        notes.append(f"B_lim is defined on another index than {index.name}, so no risk is given for it.")
        return None
    return run.limit("b_lim", Measure.INDEX, index.unit, notes)


def _surveys(run: Run, index: Index) -> History:
    """The index by year with its draws, and with any value under `current:` as the latest."""
    if _is_on_another_index(run):
        return History(index.by_year())
    surveys = run.history(Measure.INDEX, index.unit)
    if surveys.is_supplied and surveys.latest is not None:
        year = surveys.year or index.years[-1]
        surveys.by_year[year] = surveys.latest
        surveys.draws.pop(year, None)
        if surveys.latest_draws is not None:
            surveys.draws[year] = surveys.latest_draws
    return surveys


def _latest(run: Run, name: str, surveys: History, count: int, notes: list[str]) -> tuple[Array, ...]:
    """The last few years in each replicate, the oldest first."""
    last = max(surveys.by_year)
    years = range(last + 1 - count, last + 1)
    known = {year: surveys.by_year[year] for year in years if year in surveys.by_year}
    if len(known) < count / 2 or not any(known.values()):
        raise CannotEstimate(
            f"The projection starts from {name} in {year_ranges(years)}, and too few of those years have a "
            "value above zero. End the index at an unbroken run of surveys, with 'years: [first, last]'."
        )
    if len(known) < count:
        notes.append(
            f"There was no survey in {year_ranges(set(years) - known.keys())}; the mean of the other years of "
            f"{year_ranges(years)}, {number(fmean(known.values()))}, stands in."
        )
    drawn = {year: np.full(run.replicates, value) for year, value in known.items()}
    with_error = known.keys() & surveys.draws.keys() if run.noisy else set()
    for year in with_error:
        drawn[year] = surveys.draws[year][run.rows()]
    if with_error:
        notes.append(f"The surveys of {year_ranges(with_error)} have the error that the stock file gives them.")
    mean: Array = np.mean(list(drawn.values()), axis=0)
    return tuple(drawn.get(year, mean) for year in years)
