"""A stock's data in the form that the estimators take, with the units made to agree."""

from dataclasses import dataclass, replace

import numpy as np

from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.finding import factor_between
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number
from lrpexpert.estimators.age_based.yield_per_recruit import Schedule, make_schedule
from lrpexpert.estimators.numerics import Array, floats
from lrpexpert.record import Layer, Panel
from lrpexpert.stock.model import Series
from lrpexpert.stock.pairs import pair
from lrpexpert.stock.units import INDIVIDUALS, TONNES, WEIGHT_TONNES


@dataclass(frozen=True)
class Scatter:
    """The year classes that have both an SSB and recruits above zero."""

    years: Array  # year classes
    ssb: Array
    recruits: Array
    ssb_unit: str
    recruit_unit: str
    notes: tuple[str, ...]
    failures: int  # the number of year classes with no recruits at all

    @property
    def survival(self) -> Array:
        """R/S of every year class, including those that failed altogether."""
        return np.append(self.recruits / self.ssb, np.zeros(self.failures))

    def panel(self, layers: list[Layer]) -> Panel:
        """A plot of recruits against SSB."""
        return Panel(x_label=f"SSB ({self.ssb_unit})", y_label=f"Recruits ({self.recruit_unit})", layers=layers)


def scatter(context: Context) -> Scatter:
    ssb = required(context.stock.ssb, "ssb")
    recruits = required(context.stock.recruits, "recruits")
    pairs = pair(ssb, recruits)
    if not pairs.ssb:
        raise CannotEstimate("No year class has both an SSB and a recruitment above zero.")
    years = np.array(pairs.year_classes)
    return Scatter(
        years, floats(pairs.ssb), floats(pairs.recruits), ssb.unit, recruits.unit, pairs.notes, pairs.failures
    )


def schedule(context: Context) -> Schedule:
    """The at-age vectors, with weights in their own unit."""
    at_age = required(context.stock.at_age, "at_age")
    return make_schedule(
        at_age.ages,
        at_age.natural_mortality,
        at_age.selectivity,
        at_age.maturity,
        at_age.stock_weight,
        at_age.catch_weight,
        fbar_ages=at_age.fbar_ages,
        plus_group=at_age.plus_group,
        f_before_spawning=at_age.f_before_spawning,
        m_before_spawning=at_age.m_before_spawning,
    )


def absolute_schedule(context: Context) -> Schedule:
    """The at-age vectors, with weights such that recruits × weight is in the unit of SSB."""
    at_age = required(context.stock.at_age, "at_age")
    life = schedule(context)
    pairs = scatter(context)
    if pairs.ssb_unit not in TONNES or pairs.recruit_unit not in INDIVIDUALS:
        raise CannotEstimate("It needs SSB and recruits in absolute units, and at least one of them is an index.")
    age = required(context.stock.recruits, "recruits").age
    if age is not None and age != at_age.ages[0]:
        raise CannotEstimate(
            f"Recruits are counted at age {age} but the at-age table starts at age {at_age.ages[0]}. "
            "Start the table at the recruit age."
        )
    factor = INDIVIDUALS[pairs.recruit_unit] * WEIGHT_TONNES[at_age.weight_unit] / TONNES[pairs.ssb_unit]
    life = replace(life, stock_weight=life.stock_weight * factor, catch_weight=life.catch_weight * factor)
    gap = factor_between(float(np.median(pairs.ssb / pairs.recruits)), float(life.ssb_per_recruit(0.0)))
    if gap >= context.settings.unit_mismatch_factor:
        raise CannotEstimate(
            f"Observed SSB per recruit and the unfished SSB per recruit differ {number(gap, 2)}-fold, so a unit is "
            f"probably wrong. Check SSB ({pairs.ssb_unit}), recruits ({pairs.recruit_unit}) and weights "
            f"({at_age.weight_unit})."
        )
    return life


def on_years(series: Series, years: range) -> Array:
    """The series joined to these years by year, with NaN where it has no value."""
    values = series.by_year()
    return floats([values.get(year, np.nan) for year in years])


def mean_f_before(context: Context, year: int) -> float | None:
    """The mean of the stock file's F over the years that lead up to this one. The setting years_before counts them."""
    series = context.stock.fishing_mortality
    if series is None:
        return None
    rates = on_years(series, range(year - context.settings.years_before, year))
    if np.isnan(rates).all():
        return None
    return float(np.nanmean(rates))
