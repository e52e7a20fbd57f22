"""Do the stated risks come true as often as they say? Whole consultations and projections, against a known truth.

python -m tests.benchmarks.proving.risks [AGE_STRUCTURED_STOCKS [SCHAEFER_STOCKS [FIRST_SEED]]]
"""

import sys
from dataclasses import dataclass

import numpy as np

from lrpexpert.common.errors import LrpError
from lrpexpert.consultation.status.stock_status import against_in_force
from lrpexpert.running.consult import prepare
from lrpexpert.stock.model import AdoptedValue
from lrpexpert.stock.scenarios import Harvest, Projection, Scenarios
from lrpexpert.studies.operating.basis import basis_of
from lrpexpert.studies.project import project
from tests.benchmarks.proving import age_structured, schaefer
from tests.benchmarks.proving.simulated import AHEAD

BINS = ((0.05, 0.15), (0.4, 0.6))
_CATCHES = (0.6, 1.0, 1.4)  # as multiples of the latest
_ADOPTED = (0.75, 1.0)  # values of B_lim, as multiples of the latest estimate of the stock
_MEASURES = {"b50_rmax": ("ssb", "t"), "bmsy_fraction": ("total_biomass", "kt")}


@dataclass(frozen=True)
class Statement:
    event: str
    when: str
    risk: float
    came_true: bool


def statements(simulated, settings=None):
    """Against the rules' limits, and against adopted ones near the stock, where most risks are neither 0 nor 1."""
    options = tuple(Harvest(catch=simulated.catch * times) for times in _CATCHES)
    scenarios = Scenarios(project=Projection(years=AHEAD, options=options))
    consultation = prepare(simulated.stock.model_copy(update={"scenarios": scenarios}), None, settings or {})
    limits = consultation.decide()
    truths = {key: simulated.truth[limit.method] for key, limit in limits.items() if limit.method in simulated.latest}
    made = _judged(simulated, consultation, truths, "the rules'")
    method = next(name for name in _MEASURES if name in simulated.latest)
    measure, unit = _MEASURES[method]
    estimate = simulated.stock.ssb.values[-1] if simulated.stock.ssb else None
    if limits["b_lim"].method == "bmsy_fraction":
        estimate = against_in_force(consultation).by_limit["b_lim"].stock.latest
    for times in _ADOPTED if estimate else ():
        adopted = consultation.varied(
            adopted={"b_lim": AdoptedValue(value=estimate * times, unit=unit, measure=measure)}
        )
        adopted.decide()
        made += _judged(simulated, adopted, {"b_lim": estimate * times}, "an adopted")
    return made


def _judged(simulated, consultation, truths, whose):
    truths = {key: truth for key, truth in truths.items() if truth}
    if not truths:
        return []
    paths = [simulated.future(simulated.catch * times) for times in _CATCHES]
    try:
        options = project(consultation.context, basis_of(consultation)).values["options"]
    except LrpError:
        options = []
    statuses = against_in_force(consultation).by_limit
    made = []
    if "b_lim" in truths:
        event, b_lim = f"B below {whose} B_lim", truths["b_lim"]
        made.append(Statement(event, "now", statuses["b_lim"].risk, paths[0][0][0] < b_lim))
        for option, (biomass, _) in zip(options, paths, strict=False):
            made.append(Statement(event, "three years on", option["p_below_b_lim"][-1], biomass[-1] < b_lim))
    if "f_lim" in truths:
        event, f_lim = f"F above {whose} F_lim", truths["f_lim"]
        latest = simulated.latest[consultation.limits["f_lim"].method]
        made.append(Statement(event, "now", statuses["f_lim"].risk, latest > f_lim))
        for option, (_, f) in zip(options, paths, strict=False):
            made.append(Statement(event, "three years on", option["p_above_f_lim"][-1], f[-1] > f_lim))
    return made


def age_based(seed, settings=None):
    """The log SD of its assessment is from 0.1 to 0.3, and its stock file says so."""
    sd = np.random.default_rng([3, seed]).uniform(0.1, 0.3)
    return statements(age_structured.simulate(seed, assessment_sd=sd), settings)


def came_true(made, low, high):
    """How many risks were stated within this range, and the share of them that came true."""
    inside = [statement.came_true for statement in made if low <= statement.risk <= high]
    return len(inside), np.mean(inside) if inside else None


def report(name, made):
    for when in ("now", "three years on"):
        then = [statement for statement in made if statement.when == when]
        for event in (*sorted({statement.event for statement in then}), "All"):
            counts = [came_true([it for it in then if event in (it.event, "All")], *ends) for ends in BINS]
            cells = [f"{share:.0%} of {count}" if count else "" for count, share in counts]
            print(f"| {name} | {when} | {event} | {' | '.join(cells)} |", flush=True)


def main(age_stocks=300, schaefer_stocks=150, first=10_000):
    print("| Stocks | When | Event | Stated as 5-15% | Stated as 40-60% |\n|---|---|---|---|---|")
    report("Age-structured", [it for seed in range(first, first + age_stocks) for it in age_based(seed)])
    stocks = map(schaefer.simulate, range(first, first + schaefer_stocks))
    report("Schaefer", [it for simulated in stocks for it in statements(simulated)])


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
