"""How often each caution is raised, and how often the result is then poor.

python -m tests.benchmarks.cautions [AGE_STRUCTURED_STOCKS [SCHAEFER_STOCKS]] [--each]

A result is poor if a limit is out more than twofold, or if the stock is put on the wrong side of B_lim. For simulated
stocks that is against the truth. For the reference stocks, where they are present, it is against the adopted B_lim.
"""

import csv
import sys
from dataclasses import dataclass

from lrpexpert import load_stock
from lrpexpert.consultation.cautions import raise_cautions
from lrpexpert.consultation.deciding import under_rules
from lrpexpert.consultation.status.stock_status import against_rules
from lrpexpert.engine.loading import RULE_SETS
from lrpexpert.running.consult import prepare
from tests.benchmarks.adopted import FOLDER
from tests.benchmarks.proving import age_structured, schaefer

FIRST_SEED = 30_000
FEW_DRAWS = {"bootstrap_draws": 200}
OF_NAFO = ("nafo_2004", "extended")  # whose limits mean what the simulated truths do


@dataclass(frozen=True)
class Result:
    stock: str
    rules: str
    is_simulated: bool
    over_truth: dict  # by limit
    wrong_side: bool
    weights: dict  # of the cautions that were raised, by id

    @property
    def is_poor(self):
        return self.wrong_side or any(not 0.5 <= ratio <= 2 for ratio in self.over_truth.values())


def judged(name, consultation, truths, is_below, is_simulated):
    """`truths` holds each limit's true value, and `is_below` is None where the true side is not known."""
    limits = consultation.decide()
    over_truth = {key: limits[key].value / truth for key, truth in truths.items() if truth and limits[key].value}
    if not over_truth:
        return None
    status = against_rules(consultation).by_limit.get("b_lim")
    ratio = status and status.ratio
    wrong_side = is_below is not None and ratio is not None and (ratio < 1) != is_below
    weights = {caution.id: caution.weight for caution in raise_cautions(consultation)}
    return Result(name, consultation.base.name, is_simulated, over_truth, wrong_side, weights)


def of_adopted():
    if not FOLDER.is_dir():
        return
    with (FOLDER / "data" / "adopted.csv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table))
    for row in rows:
        stock = load_stock(FOLDER / f"{row['stock']}.yaml").model_copy(update={"adopted": {}})
        start = prepare(stock, None, FEW_DRAWS)
        b_lim = float(row["blim"])
        for name in RULE_SETS:
            yield judged(row["stock"], under_rules(start, name), {"b_lim": b_lim}, stock.ssb.values[-1] < b_lim, False)


def of_simulated(seed, simulate, b_method, f_method):
    simulated = simulate(seed)
    truth = simulated.truth
    is_below = None if truth[b_method] is None else bool(simulated.latest[b_method] < truth[b_method])
    start = prepare(simulated.stock, None, FEW_DRAWS)
    for name in OF_NAFO:
        consultation = under_rules(start, name)
        limits = consultation.decide()
        # Whatever method gave a limit, it is judged as what the limit stands for, in its own measure.
        truths = {"b_lim": truth[b_method], "f_lim": truth[f_method]}
        for key, limit in limits.items():
            if limit.method in ("index_decline", "replacement_ratio"):
                truths[key] = truth[limit.method]
        yield judged(f"{b_method} {seed}", consultation, truths, is_below, True)


def results(age_based, production):
    yield from of_adopted()
    for seed in range(FIRST_SEED, FIRST_SEED + age_based):
        yield from of_simulated(seed, age_structured.simulate, "b50_rmax", "sr_fmsy")
    for seed in range(FIRST_SEED, FIRST_SEED + production):
        yield from of_simulated(seed, schaefer.simulate, "bmsy_fraction", "production_fmsy")


def cells(some):
    """For the simulated stocks and then the real ones: how many results there are, and the share that is poor."""
    texts = []
    for is_simulated in (True, False):
        poor = [result.is_poor for result in some if result.is_simulated == is_simulated]
        texts += [str(len(poor)), f"{sum(poor) / len(poor):.0%}" if poor else ""]
    return " | ".join(texts)


def table(every):
    lines = ["| Caution | Weight | Simulated | Poor | Real | Poor |", "|---" * 6 + "|"]
    lines.append(f"| All results | | {cells(every)} |")
    for count, label in enumerate(("no caution", "one caution", "two or more cautions")):
        some = [result for result in every if min(list(result.weights.values()).count("high"), 2) == count]
        lines.append(f"| With {label} of high weight | | {cells(some)} |")
    weights = {}
    for result in every:
        weights |= result.weights
    for name in sorted(weights, key=lambda name: (weights[name], name)):
        lines.append(
            f"| `{name}` | {weights[name]} | {cells([result for result in every if name in result.weights])} |"
        )
    return "\n".join(lines)


def main(age_based=120, production=40):
    every = [result for result in results(age_based, production) if result]
    print(table(every))
    if "--each" in sys.argv:
        print(*every, sep="\n")


if __name__ == "__main__":
    main(*(int(word) for word in sys.argv[1:] if word.isdigit()))
