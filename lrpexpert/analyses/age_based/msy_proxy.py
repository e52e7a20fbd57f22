"""The non-parametric proxy for Bmsy: average recruitment times SSB per recruit (NEFSC 2002, 2.1.1)."""

import numpy as np

from lrpexpert.analyses.age_based.per_recruit import TAKEN_AS_EXACT
from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.exhibits import value_table
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.inputs import absolute_schedule, scatter
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number, show
from lrpexpert.estimators.age_based import msy
from lrpexpert.estimators.numerics import Array, percentile_interval, resample
from lrpexpert.estimators.recruitment.stock_recruit import fit_curve
from lrpexpert.record import Section


def _average(context: Context, recruits: Array) -> Array:
    median = context.settings.proxy_average == "median"
    return np.asarray(np.median(recruits, axis=-1) if median else recruits.mean(axis=-1))


def proxy_recruits(context: Context) -> tuple[float, Array, float]:
    """The recruitment that stands for that at MSY, the year classes that it averages, and the SSB they start from."""
    pairs = scatter(context)
    least = context.settings.proxy_from_ssb
    if least == "auto":
        least = min(fit_curve("hockey_stick", pairs.ssb, pairs.recruits).curve.b, np.quantile(pairs.ssb, 0.75))
    sample = pairs.recruits[pairs.ssb >= least * (1 - 1e-9)]
    if len(sample) < 2:
        raise CannotEstimate(f"Fewer than two year classes came from an SSB of {show(least, pairs.ssb_unit)} or more.")
    return float(_average(context, sample)), sample, float(least)


def msy_proxy(context: Context) -> Finding:
    life = absolute_schedule(context)
    pairs = scatter(context)
    settings = context.settings
    recruits, sample, least = proxy_recruits(context)
    unit = pairs.ssb_unit
    proxy = msy.msy_proxy(life, recruits, settings.proxy_spr_percent)
    f_name = f"F{number(settings.proxy_spr_percent)}%SPR"
    draws = _average(context, resample(sample, settings.bootstrap_draws, context.rng("proxy"))) * proxy.bmsy / recruits
    interval = context.interval(percentile_interval(draws, settings.interval_level), "bootstrap")
    which = f"the {len(sample)} year classes from an SSB of {show(least, unit)} or more"
    which = f"all {len(sample)} year classes" if len(sample) == len(pairs.ssb) else which
    summary = (
        f"The {settings.proxy_average} of {which} "
        f"is {show(recruits, pairs.recruit_unit)}. Fished at {f_name}, such recruitment gives an SSB of "
        f"{show(proxy.bmsy, unit)}, which is the non-parametric proxy for Bmsy."
    )
    notes = []
    if proxy.bmsy > pairs.ssb.max():
        notes.append(
            f"The proxy is {number(proxy.bmsy / pairs.ssb.max(), 2)} times the highest SSB of any year class. It "
            "assumes that recruitment, growth and maturity would stay the same at that size."
        )
    facts = {"recruits": recruits, "year_classes": len(sample), "f": proxy.f, "bmsy": proxy.bmsy, "msy": proxy.msy}
    rows = [(f_name, proxy.f, PER_YEAR), ("Proxy for Bmsy", proxy.bmsy, unit), ("Proxy for MSY", proxy.msy, unit)]
    section = Section(
        id="msy_proxy",
        title="Non-parametric proxy for Bmsy",
        paragraphs=[summary, *notes],
        values=facts,
        tables=[value_table("msy_proxy", "MSY reference points with no stock-recruit curve.", rows)],
    )
    quantities = {
        "f": Quantity(proxy.f, PER_YEAR, interval_note=TAKEN_AS_EXACT),
        "bmsy": Quantity(proxy.bmsy, unit, interval, draws=draws),
    }
    units = {"recruits": pairs.recruit_unit, "f": PER_YEAR, "bmsy": unit, "msy": unit}
    return Finding(summary, facts, units, quantities, tuple(notes), section)
