"""A stock that is ready to be projected under any option."""

from dataclasses import replace

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.draws import row_count
from lrpexpert.estimators.numerics import Array
from lrpexpert.simulation import projection
from lrpexpert.simulation.control import ControlRule
from lrpexpert.stock.scenarios import MOST_REPLICATES
from lrpexpert.studies.operating import outcomes
from lrpexpert.studies.operating.basis import Basis
from lrpexpert.studies.operating.choice import operating_model, with_b_lim
from lrpexpert.studies.operating.model import OperatingModel, Run, last_catch
from lrpexpert.studies.operating.outcomes import Outcome
from lrpexpert.studies.projection import index_range

_LEAST_ERROR = 1e-9  # a draw in which the stock has died out must not divide by zero


class Projector:
    def __init__(self, context: Context, basis: Basis) -> None:
        plan = context.stock.scenarios.project
        # With one replicate for each row of the draws, the first year's risks are those of the status exactly.
        replicates = plan.replicates or min(row_count(basis.consultation.context), MOST_REPLICATES)
        run = Run(context, with_b_lim(context, basis), "project", plan.years, replicates)
        self.context = context
        self.model = operating_model(run)
        self.recorded_catches = _known_catches(context, self.model)
        self.known_catches = self.recorded_catches[len(plan.first_catches) :]  # `first_catches` stand in for the rest
        if self.known_catches:  # the options still get all their years
            self.model = operating_model(replace(run, years=plan.years + len(self.known_catches)))
        self.settled_catches = [*plan.first_catches, *self.known_catches]  # of the years before any option
        # An option's F is on the assessment's scale, so the F that results is as uncertain as the latest F is.
        self.f_errors = run.latest_errors(self.model.fishing, self.model.rows)
        self.assessed = None  # the stock in the measure of B_lim, as the status has it
        self.b_errors = None
        b_lim = run.basis.limits.get("b_lim")
        if b_lim and b_lim.measure and self.model.estimated.b_lim:
            self.assessed = run.history(b_lim.measure, self.model.units.biomass)
            self.b_errors = run.latest_errors(self.assessed, self.model.rows)
        self.stops: list[str] = []  # a sentence for each option that left the range of the data

    @property
    def first_option_year(self) -> int:
        """Its place among the years."""
        return len(self.settled_catches)

    @property
    def first_affected_year(self) -> int:
        """The place of the first biomass that an option can alter. Some is counted only after part of the catch."""
        stock = self.model.stock
        if np.array_equal(stock.biomass(0.0), stock.biomass(self.model.highest_f)):
            return self.first_option_year + 1
        return self.first_option_year

    def assessed_f(self) -> dict[int, float]:
        """By their places, the Fs that the assessment has for years whose catch is known."""
        fishing = self.model.fishing
        by_year = fishing.by_year | {fishing.year: fishing.latest}
        first_known = self.first_option_year - len(self.known_catches)
        assessed = {}
        for place in range(first_known, self.first_option_year):
            f = by_year.get(self.model.years[place])
            if f is not None:
                assessed[place] = f
        return assessed

    def paths(self, rule: ControlRule) -> projection.Paths:
        """An F that has been assessed is the assessment's, so that its risk is that of the status."""
        paths = self.by_the_catches(rule)
        fishing = self.model.fishing
        for place, f in self.assessed_f().items():
            year = self.model.years[place]
            draws = fishing.latest_draws if year == fishing.year else fishing.draws.get(year)
            is_exact = draws is None or not self.context.stock.scenarios.noise
            paths.f[place] = f if is_exact else np.asarray(draws)[self.model.rows]
        return paths

    def by_the_catches(self, rule: ControlRule) -> projection.Paths:
        model = self.model
        if self.f_errors is not None:
            rule = replace(rule, f_error=self.f_errors)
        if self.b_errors is not None:
            rule = replace(rule, b_error=np.maximum(self.b_errors, _LEAST_ERROR))
        rules = [ControlRule(catch=catch) for catch in self.settled_catches]
        rules += [rule] * (len(model.years) - len(rules))
        return projection.project(model.stock, model.shocks, rules, model.estimated, last_catch(self.context, model))

    def where_it_stops(self, paths: projection.Paths) -> index_range.Stop | None:
        if self.model.observed is None:
            return None
        outcome = outcomes.by_year(self.context, self.model, "", paths)
        return index_range.where_it_stops(self.model, outcome, self.first_option_year)

    def is_beyond_the_data(self, paths: projection.Paths) -> bool:
        """Whether they fish an index harder, or to a lower level, than the data can speak for."""
        stop = self.where_it_stops(paths)
        return stop is not None and stop.is_too_hard

    def outcome(self, name: str, rule: ControlRule) -> Outcome:
        model = self.model
        paths = self.paths(rule)
        outcome = outcomes.by_year(self.context, model, name, paths)
        short = outcomes.below(paths.biomass, self.context.stock.scenarios.project.rebuild_to or model.true.bmsy)
        outcome["p_rebuilt"] = None if short is None else 1 - short
        outcome["p_below_b_trigger"] = outcomes.below(paths.biomass, model.true_b_trigger)
        outcome["p_growth"] = outcomes.above(paths.biomass, paths.biomass[0])
        outcome["b_over_b_lim"] = _median_ratio(paths.biomass, model.true.b_lim)
        outcome["f_over_f_lim"] = _median_ratio(paths.f, model.true.f_lim)
        years = model.years
        stop = index_range.where_it_stops(model, outcome, self.first_option_year)
        if stop:
            self.stops.append(index_range.sentence(model, name, stop, self.first_option_year))
            outcome = index_range.cut(outcome, stop.years)
            years = years[: stop.years] if stop.years > self.first_option_year else years[:0]
        not_rebuilt = None if outcome["p_rebuilt"] is None else 1 - outcome["p_rebuilt"]
        outcome["year_clear_of_b_lim"] = _within_from(years, outcome["p_below_b_lim"], self.context.settings.b_risk)
        outcome["year_rebuilt"] = _within_from(years, not_rebuilt, 0.5)
        outcome["last_year"] = years[-1] if years else None
        return outcome


def _median_ratio(values: Array, limits: Array | None) -> Array | None:
    """By year. Each replicate is set against its own limit, as it is for the risks."""
    if limits is None:
        return None
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = np.where(values > 0, values / limits, 0.0)
    return np.asarray(np.median(ratios, axis=-1))


def _known_catches(context: Context, model: OperatingModel) -> list[float]:
    """Those of the first years, where the catch series runs on past the model's start."""
    catch = context.stock.catch
    if catch is None or catch.unit != model.units.catch:
        return []
    by_year = catch.by_year()
    known: list[float] = []
    while model.first_year + len(known) in by_year:
        known.append(by_year[model.first_year + len(known)])
    return known


def _within_from(years: range, risks: Array | None, accepted: float) -> int | None:
    """The year from which the risk stays within what is accepted. `years` are those that are shown."""
    if risks is None or not years or risks[len(years) - 1] > accepted:
        return None
    last_too_high = np.flatnonzero(risks > accepted).max(initial=-1)
    return years[int(last_too_high) + 1]
