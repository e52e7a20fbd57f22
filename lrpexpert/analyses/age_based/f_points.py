"""Every F reference point that needs no stock-recruit curve, and the generation time."""

from functools import partial

from lrpexpert.analyses.age_based.per_recruit import marks_figure, marks_table
from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.exhibits import line, points
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.inputs import Scatter, absolute_schedule, scatter, schedule
from lrpexpert.analyses.refusals import attempt, outcome, reasons, value
from lrpexpert.common.text import number
from lrpexpert.estimators.age_based.yield_per_recruit import Schedule, f_replacement, generation_time
from lrpexpert.record import Figure, Layer


def _at_percentile(context: Context, percentile: float) -> Quantity:
    life = absolute_schedule(context)
    pairs = scatter(context)
    note = "There is no interval: a percentile so far out rests on a few year classes."
    return Quantity(f_replacement(life, 1.0, pairs.survival, percentile), PER_YEAR, interval_note=note)


def f_points(context: Context) -> Finding:
    generation = generation_time(schedule(context))
    estimates = {key: outcome(context, f"per_recruit.{key}") for key in ("f01", "fmax", "f_spr")}
    estimates["f_low"] = attempt(partial(_at_percentile, context, 10))
    estimates["f_med"] = outcome(context, "f_med.f_med")
    estimates["f_high"] = attempt(partial(_at_percentile, context, 90))
    names = ("F0.1", "Fmax", f"F{number(context.settings.spr_percent)}%SPR", "Flow", "Fmed", "Fhigh")
    named = dict(zip(names, estimates.values(), strict=True))
    marks = {name: value(f) for name, f in named.items()}
    summary = (
        f"The generation time, which is the mean age of unfished spawners, is {number(generation)} years. "
        "Flow, Fmed and Fhigh are the Fs at which the 10th, 50th and 90th percentiles of R/S just replace the stock."
    )
    quantities = {key: estimates[key] for key in ("f_low", "f_high")}
    facts = {"generation_time": generation} | {key: value(f) for key, f in quantities.items()}
    figures = [marks_figure(context, "f_points", marks)]
    lines = {name: f for name, f in marks.items() if f and name in ("Flow", "Fmed", "Fhigh")}
    if lines:
        figures.append(_replacement_figure(context, lines))
    units = {"generation_time": "years"} | dict.fromkeys(quantities, PER_YEAR)
    values = {key: value(f) for key, f in estimates.items()} | facts
    tables = [marks_table(context, "f_points", marks)]
    finding = Finding(summary, facts, units, quantities, reasons(named))
    return finding.with_section(
        "f_points", "Per-recruit reference points", values=values, tables=tables, figures=figures
    )


def replacement_line(life: Schedule, pairs: Scatter, f: float, name: str) -> list[Layer]:
    """From the origin to the edge of the year classes. The list is empty where this F leaves no spawners."""
    ssb_per_recruit = float(life.ssb_per_recruit(f))
    end = min(pairs.ssb.max(), pairs.recruits.max() * ssb_per_recruit)
    if end > 0:
        return [line([0, end], [0, end / ssb_per_recruit], name)]
    return []


def _replacement_figure(context: Context, marks: dict[str, float]) -> Figure:
    life = absolute_schedule(context)
    pairs = scatter(context)
    layers = [points(pairs.ssb, pairs.recruits)]
    for name, f in marks.items():
        layers += replacement_line(life, pairs, f, name)
    caption = "Replacement lines. A year class above a line more than replaces its parents at that F."
    return Figure(id="replacement_lines", caption=caption, panels=[pairs.panel(layers)])
