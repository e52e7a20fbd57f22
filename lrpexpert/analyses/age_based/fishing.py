"""How hard the stock has been fished, beside what its life history can bear."""

from statistics import fmean, median

from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.finding import Finding
from lrpexpert.analyses.inputs import schedule
from lrpexpert.analyses.refusals import attempt
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number, year_ranges
from lrpexpert.estimators.age_based.yield_per_recruit import f_spr


def fishing(context: Context) -> Finding:
    at_age = required(context.stock.at_age, "at_age")
    series = context.stock.fishing_mortality
    first, last = at_age.fbar_ages
    m = fmean(m for age, m in zip(at_age.ages, at_age.natural_mortality, strict=True) if first <= age <= last)
    proxy = attempt(lambda: f_spr(schedule(context), context.settings.spr_percent))
    facts = {"natural_mortality": m, "f_spr": None if isinstance(proxy, CannotEstimate) else proxy}
    facts |= {
        "median_f": median(series.values) if series else None,
        "highest_f": max(series.values) if series else None,
    }
    summary = f"Natural mortality at ages {first}-{last} is {number(m)}."
    if series:
        summary += (
            f" In {year_ranges(series.years)}, F had a median of {number(median(series.values))} and reached "
            f"{number(max(series.values))}."
        )
    return Finding(summary, facts, dict.fromkeys(facts, PER_YEAR))
