"""The fallback B_lim of NAFO 2004, recommendation 6.6: the lowest SSB that can recover in one generation.

The report leaves much open. We hold R/S at its good percentile with no fishing, and start from the age structure at two
thirds of F35%SPR. The report also takes the 90th percentile of SSB per recruit, which one table at age cannot give.
"""

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.exhibits import level, line, upright, value_table
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.inputs import absolute_schedule, scatter
from lrpexpert.common.errors import CannotEstimate, MissingData
from lrpexpert.common.text import number, percent, show
from lrpexpert.estimators.age_based.yield_per_recruit import f_spr, generation_time
from lrpexpert.estimators.numerics import Array, resample
from lrpexpert.record import Figure, Panel
from lrpexpert.simulation.recovery import unfished_growth

_NO_INTERVAL = "There is no interval: the uncertainty of good productivity is already part of the definition."


def recovery(context: Context) -> Finding:
    """R/S is held at its good percentile (3.8.2); the chance comes from the bootstrap of that percentile."""
    life = absolute_schedule(context)
    pairs = scatter(context)
    settings = context.settings
    b_buf = settings.b_buf
    chance = settings.recovery_probability
    unit = pairs.ssb_unit
    if b_buf is None:
        raise MissingData(f"It needs the managers' buffer: give the setting b_buf, as an SSB in {unit}.")
    target_f = settings.tested_f_fraction * f_spr(life, settings.spr_percent)
    generation = generation_time(life, target_f)
    survival = pairs.survival
    samples = resample(survival, settings.bootstrap_draws, context.rng("recovery"))
    good = np.percentile(samples, settings.good_productivity_percentile, axis=1)
    growth = unfished_growth(life, good, target_f, generation)
    factor = float(np.quantile(growth, 1 - chance))
    if factor <= 1:
        raise CannotEstimate("Even with good productivity and no fishing the stock does not grow in a generation.")
    value = b_buf / factor
    summary = (
        f"With no fishing and good productivity, an SSB of {show(value, unit)} has a {percent(chance)} chance of "
        f"reaching B_buf ({show(float(b_buf), unit)}) in one generation of {number(generation)} years."
    )
    notes = ["Recruitment is taken to be proportional to SSB, and weights and maturity are those of the at-age table."]
    if value < pairs.ssb.min():
        notes.append(f"That is below the lowest SSB observed, {show(float(pairs.ssb.min()), unit)}.")
    facts = {"b_recovery": value, "generation_time": generation, "lowest_ssb": pairs.ssb.min()}
    rows: list[tuple[str, float, str | None]] = [
        ("Target F", target_f, PER_YEAR),
        ("Generation time at that F", generation, "years"),
        ("Good R/S", float(np.median(good)), f"{pairs.recruit_unit} per {unit}"),
        (f"Growth in a generation, with a {percent(chance)} chance", factor, "times"),
        ("Lowest SSB that recovers", value, unit),
    ]
    tables = [value_table("recovery", "The steps to the fallback B_lim.", rows)]
    figures = [_figure(b_buf / growth, value, chance, unit)]
    units = {"b_recovery": unit, "lowest_ssb": unit, "generation_time": "years"}
    finding = Finding(summary, facts, units, {"b_recovery": Quantity(value, unit, interval_note=_NO_INTERVAL)}, notes)
    return finding.with_section("recovery", "Recovery in one generation", tables=tables, figures=figures)


def _figure(needed: Array, value: float, chance: float, unit: str) -> Figure:
    shares = np.linspace(0, 100, 101)
    layers = [line(np.percentile(needed, shares), shares, emphasis="strong"), *level(100 * chance, emphasis="faint")]
    panel = Panel(x_label=f"Starting SSB ({unit})", y_label="Chance (%)", layers=layers + upright(value, "B_lim"))
    return Figure(id="recovery", caption="The chance of reaching B_buf in one generation.", panels=[panel])
