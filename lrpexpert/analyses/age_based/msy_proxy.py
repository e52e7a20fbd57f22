"""Proxies for Bmsy that need no curve: average recruitment times SSB per recruit, at an F%SPR or at F0.1."""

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
from lrpexpert.estimators.age_based.yield_per_recruit import f_01
from lrpexpert.estimators.numerics import Array, resample
from lrpexpert.estimators.recruitment.stock_recruit import fit_curve


def _average(context: Context, recruits: Array) -> Array:
    if context.settings.proxy_average == "median":
        return np.asarray(np.median(recruits, axis=-1))
    return np.asarray(recruits.mean(axis=-1))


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
    """The non-parametric proxy of NEFSC 2002, 2.1.1."""
    life = absolute_schedule(context)
    pairs = scatter(context)
    settings = context.settings
    recruits, sample, least = proxy_recruits(context)
    unit = pairs.ssb_unit
    proxy = msy.msy_proxy(life, recruits, settings.proxy_spr_percent)
    f_name = f"F{number(settings.proxy_spr_percent)}%SPR"
    draws = _average(context, resample(sample, settings.bootstrap_draws, context.rng("proxy"))) * proxy.bmsy / recruits
    which = f"all {len(sample)} year classes"
    if len(sample) < len(pairs.ssb):
        which = f"the {len(sample)} year classes from an SSB of {show(least, unit)} or more"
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
    tables = [value_table("msy_proxy", "MSY reference points with no stock-recruit curve.", rows)]
    quantities = {
        "f": Quantity(proxy.f, PER_YEAR, interval_note=TAKEN_AS_EXACT),
        "bmsy": Quantity(proxy.bmsy, unit, context.interval_of(draws, "bootstrap"), draws=draws),
    }
    units = {"recruits": pairs.recruit_unit, "f": PER_YEAR, "bmsy": unit, "msy": unit}
    finding = Finding(summary, facts, units, quantities, notes)
    return finding.with_section("msy_proxy", "Non-parametric proxy for Bmsy", tables=tables)


def f01_proxy(context: Context) -> Finding:
    life = absolute_schedule(context)
    pairs = scatter(context)
    f = f_01(life)
    if f is None:
        raise CannotEstimate("Yield per recruit has no F0.1.")
    recruits = float(pairs.recruits.sum()) / (len(pairs.recruits) + pairs.failures)
    bmsy = recruits * float(life.ssb_per_recruit(f))
    summary = (
        f"Fished at F0.1 ({number(f)}), the mean recruitment of {show(recruits, pairs.recruit_unit)} gives an SSB of "
        f"{show(bmsy, pairs.ssb_unit)}."
    )
    note = "There is no interval: the error of such a proxy lies in its assumptions, more than in the data."
    quantity = Quantity(bmsy, pairs.ssb_unit, interval_note=note, refit=lambda drawn: drawn.recruits.mean(axis=1))
    return Finding(summary, quantities={"bmsy": quantity})
