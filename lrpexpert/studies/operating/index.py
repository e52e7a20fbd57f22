"""The index-based operating model: the fitted replacement line, run forward from the latest surveys."""

import numpy as np

from lrpexpert.analyses.inputs import on_years
from lrpexpert.analyses.survey.replacement import chosen_line, replacement_data, replacement_fit
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number, year_ranges
from lrpexpert.estimators.numerics import Array
from lrpexpert.simulation.control import Points
from lrpexpert.simulation.noise import by_rank
from lrpexpert.simulation.populations import IndexStock
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import Index
from lrpexpert.studies.operating.model import Observed, OperatingModel, Run, Units

_BEYOND_THE_DATA = 2  # the fleet can exert this many times the highest relative F seen


def index_based(run: Run) -> OperatingModel:
    context, settings = run.context, run.context.settings
    fit, (catch, index, _, unit) = context.once(replacement_fit), replacement_data(context)
    line = chosen_line(context)
    if (replacement := line.relative_f()) is None:
        raise CannotEstimate("The replacement ratio does not fall as relative F rises, so it cannot be run forward.")
    rates = fit.relative_f[fit.used]
    notes = [
        f"The model is the replacement line of {index.name}: each year's index is the fitted ratio times the mean "
        f"of the {settings.replacement_years} before, and the catch is relative F times the mean of the latest "
        "three. It has no density dependence, so it holds only for a few years, and within the range of the data."
    ]
    drawn, shocks = np.full(run.replicates, replacement), np.ones((run.years + 1, run.replicates))
    if run.noisy:
        draws = context.run("replacement").quantities["relative_f"].draws  # type: ignore[union-attr]
        assert draws is not None
        drawn = draws[run.rows((draws > replacement / 100) & (draws < replacement * 100), notes)]
        residuals = np.log(fit.ratio[fit.used]) - line.intercept - line.slope * np.log(rates)
        shocks = np.exp(by_rank(run.normal("index", run.years + 1), np.tile(residuals, (run.replicates, 1))))
    f_lim, b_lim = (
        run.limit("f_lim", Measure.RELATIVE_F, unit, notes),
        run.limit("b_lim", Measure.INDEX, index.unit, notes),
    )
    if f_lim is None:
        notes.append("The rules did not take F_lim from this line: see 'lrpexpert run' before relying on it.")
    true_f_lim = (
        f_lim * drawn / replacement if f_lim and run.basis.follows("f_lim", "replacement.relative_f") else f_lim
    )
    window, top = settings.replacement_years, _BEYOND_THE_DATA * float(rates.max())
    earlier = tuple(np.full(run.replicates, value) for value in _latest(index, max(window, 3), notes))
    observed = Observed((min(index.values), max(index.values)), (float(rates.min()), float(rates.max())))
    return OperatingModel(
        kind="index",
        units=Units("Index", index.unit, catch.unit, unit),
        first_year=index.years[-1] + 1,
        stock=IndexStock(earlier, window, line.slope, drawn, float(rates.min()), top, shocks[0]),
        shocks=shocks[1:],
        estimated=Points(f_lim, b_lim),
        true=Points(true_f_lim, b_lim),
        highest_f=top,
        notes=notes,
        observed=observed,
    )


def _latest(index: Index, count: int, notes: list[str]) -> Array:
    years = range(index.years[-1] + 1 - count, index.years[-1] + 1)
    values = on_years(index, years)
    missed, mean = np.isnan(values), float(np.nanmean(values))
    if missed.sum() > count / 2 or mean == 0:
        raise CannotEstimate(
            f"The projection starts from {index.name} in {year_ranges(years)}, and too few of those years have a "
            "value above zero. End the index at an unbroken run of surveys, with 'years: [first, last]'."
        )
    if missed.any():
        notes.append(
            f"There was no survey in {year_ranges(np.array(years)[missed])}; the mean of the other years of "
            f"{year_ranges(years)}, {number(mean)}, stands in."
        )
    return np.where(missed, mean, values)
