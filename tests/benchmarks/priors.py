"""The with_priors rules against a known truth, and on real stocks whose low year classes are hidden.

python -m tests.benchmarks.priors [SIMULATED_STOCKS [FIRST_SEED]] [--each]

The last row needs the reference stocks. No prior was fitted to them.
"""

import sys
from dataclasses import dataclass
from math import inf

import numpy as np

from lrpexpert import load_stock
from lrpexpert.analyses.inputs import scatter
from lrpexpert.analyses.recruitment.stock_recruit import curves
from lrpexpert.running.consult import prepare
from tests.benchmarks.proving import age_structured
from tests.benchmarks.proving.ground import holds
from tests.support import REFERENCE

PRIORS = {
    "as shipped": {},
    "median halved": {"prior_b50_over_b0": 0.05},
    "median doubled": {"prior_b50_over_b0": 0.2},
    # The true spread of B50/B0, and of B0 over the highest SSB. No analyst could know them, so this is a yardstick.
    "the simulator's own spread": {
        "prior_b50_over_b0": 0.113,
        "prior_b50_over_b0_sd": 0.63,
        "prior_b0": 1.22,
        "prior_b0_sd": 0.5,
    },
}
METHODS = {"b_lim": ("B50", "b50_with_prior", "b50_rmax"), "f_lim": ("Fmsy", "fmsy_with_prior", "sr_fmsy")}
FEWEST_PAIRS = 10


@dataclass(frozen=True)
class Outcome:
    over_truth: float
    covered: bool
    width: float


def limits_with_priors(stock, settings=None):
    """Only as far as the rules that borrow: a limit for which they give way is absent."""
    consultation = prepare(stock, "with_priors", settings or {})
    questions = ("has_data_to_borrow_for", "may_borrow", "b50_within_reach")
    if not all(consultation.ask(question, None) for question in questions):
        return {}
    consultation.values_only = True
    limits = consultation.decide()
    return {key: limit for key, limit in limits.items() if limit.method == METHODS[key][1]}


def outcome(limit, truth):
    interval = limit.interval
    width = (interval.upper or inf) / (interval.lower or 1e-300)
    return Outcome(limit.value / truth, holds(interval.model_dump(), truth), width)


def row(title, outcomes, stocks):
    ratios = np.array([it.over_truth for it in outcomes])
    cells = [
        title,
        f"{len(outcomes)} of {stocks}",
        f"{np.median(ratios):.2f}",
        f"{np.mean(np.abs(np.log2(ratios)) > 1):.0%}",
        f"{np.mean([it.covered for it in outcomes]):.0%}",
        f"{np.median([it.width for it in outcomes]):.1f}",
    ]
    return f"| {' | '.join(cells)} |"


def judged_row(title, key, results):
    """`results` pairs each simulated stock with its limits."""
    true_name = METHODS[key][2]
    with_a_truth = [(simulated.truth[true_name], limits) for simulated, limits in results if simulated.truth[true_name]]
    outcomes = [outcome(limits[key], truth) for truth, limits in with_a_truth if key in limits]
    return row(title, outcomes, len(with_a_truth))


def simulated_rows(stocks, first):
    every_stock = [age_structured.simulate(seed) for seed in range(first, first + stocks)]
    with_a_curve = [simulated for simulated in every_stock if simulated.truth["b50_rmax"]]
    for prior, settings in PRIORS.items():
        results = [(simulated, limits_with_priors(simulated.stock, settings)) for simulated in with_a_curve]
        for key, (name, _, _) in METHODS.items():
            yield judged_row(f"{name}, {prior}", key, results)
            if settings:
                continue
            for kind in dict.fromkeys(simulated.kind for simulated in with_a_curve):
                yield judged_row(f"... true {kind}", key, [result for result in results if result[0].kind == kind])


def without_low_year_classes(stock, change_point):
    """A year class goes with its SSB."""
    kept = {year: ssb for year, ssb in stock.ssb.by_year().items() if ssb >= change_point}
    ssb = stock.ssb.model_copy(update={"years": tuple(kept), "values": tuple(kept.values())})
    return stock.model_copy(update={"ssb": ssb, "adopted": {}})


def real_stocks():
    """Each stock with vectors at age that shows compensation: its name, its B50, and itself above the change point."""
    seen = set()
    for path in sorted([*REFERENCE.glob("adopted/*.yaml"), *REFERENCE.glob("stocks/*.yaml")]):
        stock = load_stock(path)
        if not (stock.at_age and stock.ssb and stock.recruits) or stock.ssb.values in seen:
            continue
        seen.add(stock.ssb.values)
        consultation = prepare(stock.model_copy(update={"answers": {}, "settings": {}}), "nafo_2004", {})
        if not consultation.ask("compensation", None):
            continue
        change_point = float(consultation.context.once(curves).fits["hockey_stick"].curve.b)
        if np.sum(scatter(consultation.context).ssb >= change_point) >= FEWEST_PAIRS:
            yield path.stem, change_point / 2, without_low_year_classes(consultation.stock, change_point)


def real_row(each):
    outcomes = []
    stocks = list(real_stocks())
    for name, b50, hidden in stocks:
        limit = limits_with_priors(hidden).get("b_lim")
        if limit:
            outcomes.append(outcome(limit, b50))
        if each:
            print(name, outcomes[-1] if limit else "gives way")
    return row("B50, real stocks with low year classes hidden", outcomes, len(stocks))


def main(stocks=800, first=30_000, each=False):
    print("| Limit | Given | Median over truth | Out twofold | 80% interval covers | Its width |")
    print("|---|---|---|---|---|---|")
    for line in simulated_rows(stocks, first) if stocks else ():
        print(line, flush=True)
    if REFERENCE.is_dir():
        print(real_row(each))


if __name__ == "__main__":
    main(*(int(word) for word in sys.argv[1:] if word != "--each"), each="--each" in sys.argv)
