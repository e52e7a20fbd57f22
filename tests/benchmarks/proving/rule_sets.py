"""The default and the extended rules on the same simulated stocks, against the true B50 and Fmsy.

python -m tests.benchmarks.proving.rule_sets [AGE_STRUCTURED_STOCKS [FIRST_SEED]]

Whatever method gave a limit, it is judged as what the limit stands for.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass

import numpy as np

from lrpexpert import consult
from tests.benchmarks.proving import age_structured
from tests.benchmarks.proving.ground import holds

SETS = ("nafo_2004", "extended")
TRUTHS = {"b_lim": "b50_rmax", "f_lim": "sr_fmsy"}


@dataclass(frozen=True)
class Outcome:
    rules: str
    limit: str
    status: str
    over_truth: float | None  # None where the rules gave no value
    covered: bool | None
    truly_beyond: bool
    said_beyond: bool


def outcomes(seed):
    simulated, found = age_structured.simulate(seed), []
    for name in SETS:
        record = consult(simulated.stock.model_copy(update={"rules": name})).to_dict()
        for key, method in TRUTHS.items():
            limit, truth = record["limits"][key], simulated.truth[method]
            if truth is None:
                continue
            side, ratio = -1 if key == "b_lim" else 1, record["status"]["values"].get(key, {}).get("ratio")
            found.append(
                Outcome(
                    name,
                    key,
                    limit["status"],
                    limit["value"] and limit["value"] / truth,
                    holds(limit["interval"], truth),
                    side * (simulated.latest[method] - truth) > 0,
                    ratio is not None and side * (ratio - 1) > 0,
                )
            )
    return found


def row(title, found, stocks):
    ratios = np.array([it.over_truth for it in found if it.over_truth])
    covered = [it.covered for it in found if it.covered is not None]
    beyond, within = ([it.said_beyond for it in found if it.truly_beyond == side] for side in (True, False))
    cells = [
        title,
        f"{len(ratios)} of {stocks}",
        f"{np.median(ratios):.2f}",
        f"{np.mean(ratios < 0.5):.0%}",
        f"{np.mean(ratios > 2):.0%}",
        f"{np.mean(covered):.0%} of {len(covered)}" if covered else "",
        f"{sum(beyond)} of {len(beyond)}",
        f"{sum(within)} of {len(within)}",
    ]
    return f"| {' | '.join(cells)} |"


def main(stocks=400, first=20_000):
    with ProcessPoolExecutor() as pool:
        found = [it for some in pool.map(outcomes, range(first, first + stocks), chunksize=10) for it in some]
    print("| Limit | Given | Median over truth | Under half | Over twice | Covers | Breaches found | False alarms |")
    print("|---|---|---|---|---|---|---|---|")
    for key in TRUTHS:
        for name in SETS:
            own = [it for it in found if (it.rules, it.limit) == (name, key)]
            print(row(f"{key.capitalize()}, `{name}`", own, len(own)))
            if (name, key) == ("extended", "b_lim"):
                print(row("... its fall-backs alone", [it for it in own if it.status == "provisional"], len(own)))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
