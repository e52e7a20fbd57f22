"""The numbers at age with which each replicate starts. Their SSB is the one that the status gives that replicate."""

from dataclasses import dataclass

import numpy as np

from lrpexpert.analyses import edition
from lrpexpert.analyses.context import required
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.inputs import scatter
from lrpexpert.common.errors import CannotEstimate, NeedsMore
from lrpexpert.common.lognormal import log_sd
from lrpexpert.common.text import number, show
from lrpexpert.consultation.status.history import History
from lrpexpert.estimators.age_based.yield_per_recruit import Schedule, f_at_ssb_per_recruit
from lrpexpert.estimators.numerics import Array, floats
from lrpexpert.simulation.populations import AgeStock, Recruiting
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import AtAge
from lrpexpert.stock.units import INDIVIDUALS
from lrpexpert.studies.operating.model import Run

_WORTH_SAYING = 0.005  # the least scaling of the numbers that is reported
_WRONG_UNIT = 30  # a wrong unit is out by a thousand; no stock moves this far from the SSB of the nearest year


@dataclass(frozen=True)
class Start:
    stock: AgeStock
    year: int
    note: str = ""
    is_exact: bool = False


def start(run: Run, life: Schedule, curve: Recruiting, rows: Array) -> Start:
    stock = run.context.stock
    at_age = required(stock.at_age, "at_age")
    ssb = required(stock.ssb, "ssb")
    if run.study == "risk":  # the start is forgotten, so it need only be a sound one
        shape = life.survivors(0.0)
        highest = np.full(run.replicates, max(ssb.values))
        return Start(AgeStock.with_ssb(life, curve, shape, 0.0, highest, run.context.settings.highest_f), 1)
    assessed = run.history(Measure.SSB, ssb.unit)
    if at_age.numbers is None or (at_age.numbers_unit, at_age.numbers_year) == (None, None):
        return _from_ssb(run, life, curve, assessed, rows)
    return _from_numbers(run, life, curve, assessed, rows)


def _from_numbers(run: Run, life: Schedule, curve: Recruiting, assessed: History, rows: Array) -> Start:
    stock = run.context.stock
    at_age = required(stock.at_age, "at_age")
    ssb = required(stock.ssb, "ssb")
    if at_age.numbers_unit is None or at_age.numbers_year is None:
        mend = "Add both, as in 'numbers_unit: thousands' and 'numbers_year: 2024' (the numbers are for 1 January)."
        raise stock.error("at_age", "numbers at age need 'numbers_unit' and 'numbers_year'.", mend)
    year = at_age.numbers_year
    factor = INDIVIDUALS[at_age.numbers_unit] / INDIVIDUALS[required(stock.recruits, "recruits").unit]
    numbers = factor * np.array(at_age.numbers)
    fishing = run.history(Measure.FBAR, PER_YEAR)
    latest_f = fishing.latest or 0.0  # SSB is counted after any fishing that comes before spawning
    per_fish = life.ssb_per_fish(latest_f)
    own_ssb = float(numbers @ per_fish)
    _check_scale(run, own_ssb, year)
    sentences = _check_year(run, assessed, year)
    if assessed.year in (None, year) and assessed.latest and (run.noisy or assessed.is_supplied):
        scale = assessed.latest / own_ssb
        numbers = numbers * scale
        if abs(scale - 1) > _WORTH_SAYING:
            sentences.append(
                f"They give an SSB of {show(own_ssb, ssb.unit)}, so they are multiplied by {number(scale)} to give "
                f"the stock file's {show(assessed.latest, ssb.unit)}."
            )
    ssb_errors = run.latest_errors(assessed, rows)
    drawn, how = _with_errors_at_age(run, at_age, numbers, together=ssb_errors is None)
    if ssb_errors is not None:
        f_errors = run.latest_errors(fishing, rows)
        drawn_f = latest_f * (1.0 if f_errors is None else f_errors)
        drawn_ssb = (drawn.T * life.ssb_per_fish(drawn_f)).sum(axis=1)
        drawn *= (numbers @ per_fish) * ssb_errors / drawn_ssb
    sentences.insert(0, f"It starts from the numbers at age on 1 January {year}{how}.")
    known = ssb.by_year()
    waiting = range(year + 1 - int(life.ages[0]), year)
    if not known.keys() >= set(waiting):
        sentences.append(f"Year classes before {year} that have no SSB are taken to come from the SSB of {year}.")
    errors = np.ones(run.replicates) if ssb_errors is None else ssb_errors
    earlier_ssb = tuple(known.get(past, numbers @ per_fish) * errors for past in waiting)
    population = AgeStock(life, curve, tuple(drawn), earlier_ssb, run.context.settings.highest_f)
    return Start(population, year, " ".join(sentences), ssb_errors is None and not at_age.numbers_cv)


def _with_errors_at_age(run: Run, at_age: AtAge, numbers: Array, together: bool) -> tuple[Array, str]:
    """Ages × replicates, and the end of a sentence.

    An assessment's errors at different ages go `together`. Where SSB has an error of its own, that is the part that
    they share, and the CVs at age only vary each age's share of it.
    """
    log_sds = floats([log_sd(cv) for cv in at_age.numbers_cv or np.zeros(len(numbers))])
    deviates = run.normal("numbers", 1 if together else len(numbers))
    drawn = numbers[:, None] * np.exp(log_sds[:, None] * deviates)
    has_cvs = log_sds.any() and run.noisy
    if together:
        return drawn, ", with their CVs, and with all ages in error together" if has_cvs else ""
    how = ", with the error of the latest SSB at every age"
    return drawn, f"{how}, and with their own CVs for the age structure" if has_cvs else how


def _check_year(run: Run, assessed: History, year: int) -> list[str]:
    """Run on from older numbers, a projection would give a second SSB for a year that has been assessed."""
    if assessed.year is None or assessed.year <= year:
        return []
    cause = f"The numbers at age are for {year}, but the stock file has an SSB for {assessed.year}."
    if run.study != "project" or edition.runs_what_is_now_refused(run.context.settings):
        return [f"{cause} That later SSB is not used."]
    raise NeedsMore(
        f"{cause} A projection from them would not start from the latest assessment.",
        f"Under 'at_age', give the numbers and 'numbers_year' of {assessed.year} or {assessed.year + 1}.",
    )


def _check_scale(run: Run, own_ssb: float, year: int) -> None:
    ssb = required(run.context.stock.ssb, "ssb")
    above_zero = {when: value for when, value in ssb.by_year().items() if value > 0}
    nearest = min(above_zero, key=lambda when: abs(when - year))
    value = above_zero[nearest]
    if not value / _WRONG_UNIT < own_ssb < value * _WRONG_UNIT:
        cause = (
            f"the numbers at age give an SSB of {show(own_ssb, ssb.unit)}, "
            f"but in {nearest} it was {show(value, ssb.unit)}."
        )
        raise run.context.stock.error("at_age", cause, "Check 'numbers_unit' and 'weight_unit'.")


def _from_ssb(run: Run, life: Schedule, curve: Recruiting, assessed: History, rows: Array) -> Start:
    """Good enough to compare rules over decades, but not to say what next year's catch will be."""
    if run.study == "project":
        raise CannotEstimate(
            "An age-structured projection starts from numbers at age, and the stock file gives none. 'at_age' needs "
            "the column 'numbers' in its table, and the keys 'numbers_unit' and 'numbers_year'."
        )
    ssb = required(run.context.stock.ssb, "ssb")
    year, latest = [(when, value) for when, value in ssb.by_year().items() if value > 0][-1]
    if assessed.is_supplied and assessed.latest:
        year = assessed.year or year
        latest = assessed.latest
    highest_f = run.context.settings.highest_f
    recent_recruits = np.median(scatter(run.context).recruits[-len(life.ages) :])
    f = min(float(f_at_ssb_per_recruit(life, latest / recent_recruits)), highest_f)
    errors = run.latest_errors(assessed, rows)
    drawn = latest * (np.ones(run.replicates) if errors is None else errors)
    note = (
        f"With no numbers at age of a stated year and unit, it starts from the SSB of {year} "
        f"({show(latest, ssb.unit)}) and the steady age structure that recent recruitment implies. The first years "
        "are therefore rough."
    )
    population = AgeStock.with_ssb(life, curve, life.survivors(f), f, drawn, highest_f)
    return Start(population, year, note, errors is None)
