"""How often the production models' 80% intervals hold the truth, at each process SD.

python -m tests.benchmarks.proving.production [STOCKS [FIRST_SEED]] [--under-way]

The rules decide on each stock, with few draws and no alternatives. The fishery develops, unless it is `--under-way`.
"""

import sys
from collections import defaultdict

import numpy as np

from lrpexpert.analyses.settings import Settings
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.status.stock_status import against_rules
from lrpexpert.running.consult import prepare
from tests.benchmarks.proving import schaefer

FEW_DRAWS = {"bootstrap_draws": 200, "most_test_draws": "none"}
METHODS = {"f_lim": "production_fmsy", "b_lim": "bmsy_fraction"}


def judged(consultation, simulated):
    """For each limit and then its status: the ends of the interval, over the truth. None if the fit is refused."""
    limits = consultation.decide()
    if limits["f_lim"].method != METHODS["f_lim"]:
        return None
    statuses = against_rules(consultation).by_limit
    ends = []
    for key, method in METHODS.items():
        truth = simulated.truth[method]
        interval = limits[key].interval
        ends.append(np.array([interval.lower or 0, interval.upper or np.inf]) / truth)
        ends.append(np.quantile(statuses[key].latest_ratios(), [0.1, 0.9]) / (simulated.latest[method] / truth))
    return ends


def row(model, kind, by_stock):
    lower, upper = np.transpose(by_stock)
    covered = ((lower <= 1) & (upper >= 1)).mean(axis=1)
    widths = np.median(upper / lower, axis=1)
    cells = [f"{share:.0%} ({width:.1f})" for share, width in zip(covered, widths, strict=True)]
    return f"| {model} | {kind} | {len(by_stock)} | {' | '.join(cells)} | {(lower[0] > 1).mean():.0%} |"


def main(stocks=600, first=50_000):
    """The calibration was chosen on seeds from 40,000 to 43,000."""
    simulate = schaefer.simulate if "--under-way" in sys.argv else schaefer.developing
    results = defaultdict(list)
    for seed in range(first, first + stocks):
        simulated = simulate(seed)
        start = prepare(simulated.stock, None, FEW_DRAWS)
        for model in ("aspic", "state_space"):
            context = start.context.under(Settings(start.context.settings.by_name | {"production_model": model}))
            ends = judged(Consultation(start.stock, start.rules, context), simulated)
            if ends:
                results[model, simulated.kind].append(ends)
    print("| Model | Truth | Accepted | Fmsy covers (width) | F/F_lim | B_lim | B/B_lim | Fmsy's interval too high |")
    print("|---" * 8 + "|")
    for model, kind in sorted(results):
        print(row(model, kind, results[model, kind]))


if __name__ == "__main__":
    main(*(int(word) for word in sys.argv[1:] if word.isdigit()))
