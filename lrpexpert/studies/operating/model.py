"""What every operating model is built from, and what it offers."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.draws import on_every_row, row_count
from lrpexpert.analyses.finding import Origin, Quantity
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import show
from lrpexpert.consultation.status.history import History, history_for
from lrpexpert.estimators.numerics import Array
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.simulation.closed_loop import Assessor
from lrpexpert.simulation.control import Points
from lrpexpert.simulation.noise import lognormal, normal_series
from lrpexpert.simulation.populations import Population
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.units import conversion
from lrpexpert.studies.operating.basis import Basis

FEWEST_DRAWS = 10
FIXED = "Its risk leaves out any doubt about the limit itself, so it can be below that of a lower, estimated limit."


@dataclass(frozen=True)
class Run:
    """One study's request. Two runs of one study get the same random numbers, so their options compare fairly."""

    context: Context
    basis: Basis
    study: str  # project, risk or simulate
    years: int
    replicates: int
    recruitment_fall: float = 0.0
    assessment_bias: float = 0.0

    @property
    def noisy(self) -> bool:
        return self.context.stock.scenarios.noise

    def normal(self, stream: str, years: int, autocorrelation: Any = 0.0) -> Array:
        """Years × replicates of standard normal deviates, or of zeros with the noise off."""
        rng = self.context.rng(f"{self.study} {stream}")
        return normal_series(rng, years, self.replicates, autocorrelation) * self.noisy

    def errors(self, stream: str, years: int, cv: float, autocorrelation: float = 0.0) -> Array:
        return lognormal(self.normal(stream, years, autocorrelation), cv * self.noisy)

    def rows(self) -> Array:
        """The row of the consultation's draws that each replicate follows."""
        return np.arange(self.replicates) % row_count(self.basis.consultation.context)

    def draws_of(self, quantity: Quantity, unit: str, rows: Array) -> Any:
        """One value for each replicate; or one for all, where it has no error or the noise is off."""
        value = quantity.value_in(unit)
        draws = on_every_row(self.basis.consultation.context, quantity.draws) if self.noisy else None
        if value is None or draws is None:
            return value
        return draws[rows] * (value / quantity.value)

    def true_limit(self, key: str, today: float | None, unit: str, rows: Array) -> Any:
        """What each replicate is judged against. `today` is None for a limit that the model cannot test."""
        return None if today is None else self.draws_of(self.basis.limits[key], unit, rows)

    def history(self, measure: Measure, unit: str) -> History:
        """The stock in this measure, as the status has it."""
        key = "f_lim" if measure.is_a_rate else "b_lim"
        limit = self.basis.limits.get(key)
        if limit is None or limit.measure != measure or limit.value_in(unit) is None:
            limit = Quantity(1.0, unit, measure=measure, origin=Origin.GIVEN)
        return history_for(self.basis.consultation, key, limit).times(conversion(limit.unit, unit) or 1.0)

    def latest_errors(self, history: History, rows: Array) -> Array | None:
        """In each replicate, the true latest value over the estimate. None where that error is not known."""
        errors = history.relative_errors()
        return errors[rows] if errors is not None and self.noisy else None

    def limit(self, key: str, measure: Measure, unit: str, notes: list[str]) -> float | None:
        """The limit in the model's unit; None, with a note, where the two cannot be compared."""
        limit = self.basis.limits.get(key)
        name = LIMIT_NAMES[key]
        if limit is None:
            notes.append(f"{name} has no value, so no risk is given for it.")
        elif limit.measure is None:
            notes.append(f"The adopted {name} has no 'measure' in the stock file, so no risk is given for it.")
        elif limit.measure != measure:
            notes.append(
                f"{name} measures {limit.measure.words} and this model measures {measure.words}, so no risk is "
                "given for it."
            )
        elif limit.value_in(unit) is None:
            notes.append(f"{name} is in {limit.unit} and this model is in {unit}, so no risk is given for it.")
        else:
            notes += self._notes_on(key, limit)
            return limit.value_in(unit)
        return None

    def _notes_on(self, key: str, limit: Quantity) -> list[str]:
        name = LIMIT_NAMES[key]
        if limit.definition and limit.draws is not None:
            return [f"{name} is {limit.definition.words()}, and has the error of that series."]
        if limit.origin in (Origin.ADOPTED, Origin.GIVEN):
            return [f"{name} is the {limit.origin} value, and is held fixed. {FIXED}"]
        notes = []
        if self.basis.consultation.limits[key].status == "provisional":
            notes.append(f"{name} is provisional: it rests on an assumed answer, or is a fall-back.")
        if limit.origin == Origin.SUPPLIED:
            error = "is held fixed" if limit.draws is None else "has its error"
            notes.append(f"{name} ({show(limit.value, limit.unit)}) comes from a supplied estimate, and {error}.")
        return notes


def usable_rows(usable: Array, replicates: int, notes: list[str]) -> Array:
    """For each replicate, one of the draws that give a usable stock."""
    kept = np.flatnonzero(usable)
    total = len(usable)
    if len(kept) < max(FEWEST_DRAWS, total / 2):
        raise CannotEstimate(
            f"Only {len(kept)} of {total} draws give a usable stock, so these data "
            "cannot tell how the stock would respond. 'lrpexpert run' shows the fit."
        )
    if len(kept) < total:
        notes.append(f"{total - len(kept)} of {total} draws gave no usable stock and were left out.")
    if total < replicates:
        notes.append(f"The {replicates} replicates share {len(kept)} draws.")
    return np.resize(kept, replicates)


def dealt_by_rank(rows: Array, draws: Array, own: Array) -> Array:
    """The same rows, dealt out so that each replicate's draw has the rank of its `own` value."""
    by_draw = rows[np.argsort(draws[rows], kind="stable")]
    return np.asarray(by_draw[np.argsort(own, kind="stable").argsort()])


@dataclass(frozen=True)
class Units:
    biomass_name: str
    biomass: str
    catch: str
    f: str


@dataclass(frozen=True)
class Observed:
    """The lowest and highest values in the data."""

    biomass: tuple[float, float]
    f: tuple[float, float]


@dataclass(frozen=True)
class OperatingModel:
    kind: str  # the id of a model in the rules
    units: Units
    first_year: int
    stock: Population
    shocks: Array  # years × replicates
    rows: Array  # of the consultation's draws, one for each replicate
    estimated: Points  # today's values
    true: Points  # those against which each replicate is judged
    highest_f: float
    fishing: History  # F in the model's measure, as the status has it
    notes: list[str]
    start_is_exact: bool = False  # whether the stock file gives no error for the stock's size
    details: dict[str, Any] = field(default_factory=dict)  # for the JSON
    assessor: Callable[[], Assessor] | None = None
    assessor_note: str = ""
    observed: Observed | None = None  # where the model holds only within the range of the data
    # These are added once the model is built.
    title: str = ""  # of its kind
    b_trigger: float | None = None  # the setting or the rules' own point, in this model's unit
    true_b_trigger: Any = None  # for each replicate, whether it is that or a share of Bmsy
    origins: dict[str, str | None] = field(default_factory=dict)  # of each limit: adopted, rules or given
    objection: str | None = None  # why the consultation rejected this model, if it did
    remark: str = ""  # which limits are tested, where there was a choice
    caveat: str = ""  # of the rule set that gave the limits

    @property
    def years(self) -> range:
        return range(self.first_year, self.first_year + len(self.shocks))


def last_catch(context: Context, model: OperatingModel) -> float | None:
    """The latest catch, where it is in the model's unit and is not older than the year before the start."""
    catch = context.stock.catch
    if catch is None or catch.unit != model.units.catch:
        return None
    return catch.by_year().get(model.first_year - 1)
