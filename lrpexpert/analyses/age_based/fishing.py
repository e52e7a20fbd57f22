"""How hard the stock has been fished, over all its years and on the way to its lowest SSB."""

from statistics import fmean, median

from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.finding import Finding
from lrpexpert.analyses.inputs import mean_f_before, schedule
from lrpexpert.common.errors import CannotEstimate, MissingData
from lrpexpert.common.text import number, year_ranges
from lrpexpert.estimators.age_based.yield_per_recruit import f_spr
from lrpexpert.estimators.recruitment.history import b_loss


def fishing(context: Context) -> Finding:
    at_age = required(context.stock.at_age, "at_age")
    series = context.stock.fishing_mortality
    first, last = at_age.fbar_ages
    m = fmean(m for age, m in zip(at_age.ages, at_age.natural_mortality, strict=True) if first <= age <= last)
    facts = {"natural_mortality": m, "f_spr": _f_spr(context), "median_f": None, "highest_f": None}
    summary = f"Natural mortality at ages {first}-{last} is {number(m)}."
    if series:
        median_f = median(series.values)
        highest_f = max(series.values)
        facts |= {"median_f": median_f, "highest_f": highest_f}
        summary += (
            f" In {year_ranges(series.years)}, F had a median of {number(median_f)} and reached {number(highest_f)}."
        )
    return Finding(summary, facts, dict.fromkeys(facts, PER_YEAR))


def fishing_history(context: Context) -> Finding:
    ssb = required(context.stock.ssb, "ssb")
    series = required(context.stock.fishing_mortality, "fishing_mortality")
    low_year = b_loss(ssb.years, ssb.values).year
    before_low = mean_f_before(context, low_year)
    if before_low is None:  # as when the series opens at its lowest
        nearest = sorted(series.years, key=lambda year: abs(year - low_year))[: context.settings.years_before]
        before_low = fmean(series.by_year()[year] for year in nearest)
    light, basis = _light_f(context)
    facts = {"median_f": median(series.values), "f_before_low": before_low, "light_f": light}
    summary = (
        f"Around the fall to the lowest SSB, in {low_year}, F averaged {number(before_low)}. "
        f"Fishing is taken as light up to {number(light)}, {basis}."
    )
    return Finding(summary, facts, dict.fromkeys(facts, PER_YEAR))


def _light_f(context: Context) -> tuple[float, str]:
    """The F up to which fishing is light, and where that comes from."""
    proxy = _f_spr(context)
    if proxy:
        return proxy, f"which is F{context.settings.spr_percent:g}%SPR"
    return context.settings.light_f, "for want of a rate from data at age"


def _f_spr(context: Context) -> float | None:
    try:
        return f_spr(schedule(context), context.settings.spr_percent)
    except (CannotEstimate, MissingData):
        return None
