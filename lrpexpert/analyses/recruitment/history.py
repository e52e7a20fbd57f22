"""Bloss, Brecover, Gloss, Floss and SB50/90: reference points from what the stock has been through."""

import math

from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.exhibits import level, year_panel, yearly
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.inputs import absolute_schedule, scatter
from lrpexpert.analyses.observed import as_extreme_of, as_mean_of
from lrpexpert.analyses.proxy_index import proxy_index
from lrpexpert.analyses.refusals import Outcome, attempt, quantity_table, reasons, result_or_raise, value
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number, show, year_ranges
from lrpexpert.estimators.age_based.yield_per_recruit import HIGHEST_F, f_at_survival
from lrpexpert.estimators.recruitment.history import Low, b_loss, b_recover, g_loss, serebryakov
from lrpexpert.record import Figure
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import Series

NAMES = {"b_loss": "Bloss", "b_recover": "Brecover", "g_loss": "Gloss", "f_loss": "Floss", "sb50_90": "SB50/90"}
AGAINST_SEREBRYAKOV = (
    "NAFO 2004, 3.7 discourages the use of SB50/90: it is unreliable, and it falls, so permitting more risk, as the "
    "data get noisier or lose contrast."
)
OBSERVED = "There is no interval: it is read from observed values, whose errors are not known here."


def biomass_series(context: Context) -> tuple[Series, str]:
    """SSB, or failing that the index that Branch 3 uses, with its name."""
    if context.stock.ssb:
        return context.stock.ssb, "SSB"
    index = required(proxy_index(context), "ssb' or 'indices")
    return index, index.name


def observed_biomass(context: Context, biomass: float, figure: str) -> Quantity:
    """A value that was read from that series. `figure` is the one on which a limit made from it is drawn."""
    measure = Measure.SSB if context.stock.ssb else Measure.INDEX
    return Quantity(biomass, biomass_series(context)[0].unit, interval_note=OBSERVED, figure=figure, measure=measure)


def long_series(context: Context) -> tuple[Series, str]:
    series, name = biomass_series(context)
    least = context.settings.min_years
    if len(series.years) < least:
        raise CannotEstimate(f"{name} has {len(series.years)} years, and a history needs {least}.")
    return series, name


def recovered_from(context: Context) -> Low:
    series = biomass_series(context)[0]
    settings = context.settings
    return b_recover(
        series.years,
        series.values,
        settings.recovery_factor,
        settings.recovery_within_years,
        settings.recovery_held_years,
        settings.recovery_percentile,
    )


def observed_in(context: Context, low: Low, figure: str) -> Quantity:
    """The stock at a low, with the error of that year."""
    return as_mean_of(context, observed_biomass(context, low.biomass, figure), biomass_series(context)[0], [low.year])


def f_for_survival(context: Context, survival: float) -> float:
    """The F at which this R/S just replaces the stock."""
    f = float(f_at_survival(absolute_schedule(context), survival))
    if f == 0:
        raise CannotEstimate("At that R/S the stock does not replace itself even unfished.")
    if not math.isfinite(f):
        raise CannotEstimate(f"At that R/S the stock replaces itself at every F up to {HIGHEST_F:g}.")
    return f


def _g_loss(context: Context) -> Quantity:
    pairs = scatter(context)
    settings = context.settings
    gloss = g_loss(pairs.ssb, pairs.recruits, settings.gloss_span, settings.bootstrap_draws, context.rng("gloss"))
    unit = f"{pairs.recruit_unit} per {pairs.ssb_unit}"
    return Quantity(gloss.value, unit, context.interval_of(gloss.draws, "bootstrap"), draws=gloss.draws)


def _f_loss(context: Context, survival: Quantity) -> Quantity:
    f = f_for_survival(context, survival.value)
    draws = f_at_survival(absolute_schedule(context), required(survival.draws, "recruits"))
    return Quantity(f, PER_YEAR, context.interval_of(draws, "bootstrap"), draws=draws)


def _sb50_90(context: Context) -> Quantity:
    pairs = scatter(context)
    return observed_biomass(context, serebryakov(pairs.ssb, pairs.recruits), "history")


def history(context: Context) -> Finding:
    series, name = long_series(context)
    settings = context.settings
    lowest = b_loss(series.years, series.values)
    recovered = attempt(lambda: recovered_from(context))
    survival = attempt(lambda: _g_loss(context))
    estimates: dict[str, Outcome] = {
        "b_loss": as_extreme_of(context, observed_biomass(context, lowest.biomass, "history"), series, highest=False),
        "b_recover": attempt(lambda: observed_in(context, result_or_raise(recovered), "history")),
        "g_loss": survival,
        "f_loss": attempt(lambda: _f_loss(context, result_or_raise(survival))),
        "sb50_90": attempt(lambda: _sb50_90(context)),
    }
    named = {NAMES[key]: quantity for key, quantity in estimates.items()}
    facts = {key: value(quantity) for key, quantity in estimates.items()}
    facts |= {"b_loss_year": lowest.year, "b_recover_year": None}
    summary = (
        f"{name} ({year_ranges(series.years)}) was lowest in {lowest.year}, at {show(lowest.biomass, series.unit)}."
    )
    if isinstance(recovered, Low):
        facts["b_recover_year"] = recovered.year
        summary += (
            f" From {show(recovered.biomass, series.unit)} in {recovered.year} it had recovered by "
            f"{recovered.recovered_by}, growing at least {number(settings.recovery_factor)}-fold and staying up for "
            f"{settings.recovery_held_years} years."
        )
    notes = [*_warnings(context, lowest, estimates), *reasons(named)]
    layers = yearly(series.by_year())
    for key in ("b_loss", "b_recover", "sb50_90"):
        layers += level(facts[key], NAMES[key])
    panel = year_panel(f"{name} ({series.unit})", layers)
    units = {key: quantity.unit for key, quantity in estimates.items() if isinstance(quantity, Quantity)}
    del estimates["g_loss"]  # it is recruits per spawner, from which no limit can be made
    return Finding(summary, facts, units, estimates, notes).with_section(
        "history",
        "Reference points from the stock's history",
        references=["nafo2004"],
        tables=[quantity_table(context, "history", "Reference points that need no fitted model.", named.items())],
        figures=[Figure(id="history", caption=f"{name} by year, with the points read from it.", panels=[panel])],
    )


def _warnings(context: Context, lowest: Low, estimates: dict[str, Outcome]) -> list[str]:
    series = biomass_series(context)[0]
    notes = []
    if not context.stock.ssb:
        notes.append("There is no SSB, so an index is used. Its lowest value is likely to be partly survey noise.")
    zeros = [year for year, biomass in series.by_year().items() if biomass == 0]
    if zeros:
        notes.append(f"The zeros of {year_ranges(zeros)} were passed over, since zero cannot be a limit.")
    if lowest.year == series.years[-1]:
        notes.append("The lowest value is the latest, so nothing shows that the stock can recover from Bloss.")
    if value(estimates["g_loss"]):
        paired = float(scatter(context).ssb.min())
        if paired > lowest.biomass:
            notes.append(f"Gloss is taken at {show(paired, series.unit)}, the lowest SSB whose recruitment is known.")
    if value(estimates["sb50_90"]):
        notes.append(AGAINST_SEREBRYAKOV)
    return notes
