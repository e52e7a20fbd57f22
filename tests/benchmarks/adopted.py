"""Each rule set's B_lim beside the limits that councils adopted: python -m tests.benchmarks.adopted [--each]

It needs the reference stocks. Adopted limits are context and not truth: all involve judgement.
"""

import csv
import sys
from dataclasses import dataclass
from statistics import median

from lrpexpert import load_stock
from lrpexpert.consultation.cautions import raise_cautions
from lrpexpert.consultation.deciding import under_rules
from lrpexpert.engine.loading import RULE_SETS
from lrpexpert.running.consult import prepare
from tests.support import REFERENCE

FOLDER = REFERENCE / "adopted"


@dataclass(frozen=True)
class Outcome:
    stock: str
    council: str
    method: str | None
    over_adopted: float | None
    is_below_adopted: bool
    is_flagged: bool  # the latest SSB is below this set's B_lim
    cautions: list[str]


def outcomes(rule_sets=RULE_SETS, with_cautions=False):
    found = {name: [] for name in rule_sets}
    with (FOLDER / "data" / "adopted.csv").open(encoding="utf-8") as table:
        for row in csv.DictReader(table):
            stock = load_stock(FOLDER / f"{row['stock']}.yaml").model_copy(update={"adopted": {}})
            start, adopted, latest = prepare(stock, None, {}), float(row["blim"]), stock.ssb.values[-1]
            for name in rule_sets:
                consultation = under_rules(start, name)
                consultation.values_only = not with_cautions
                limit = consultation.decide()["b_lim"]
                cautions = [caution.id for caution in raise_cautions(consultation)] if with_cautions else []
                ratio, flagged = limit.value and limit.value / adopted, latest < (limit.value or 0)
                found[name].append(
                    Outcome(row["stock"], row["council"], limit.method, ratio, latest < adopted, flagged, cautions)
                )
    return found


def row(name, found):
    ratios = [it.over_adopted for it in found if it.over_adopted]
    of_ices = [it for it in found if it.council == "ICES"]
    near = [it for it in of_ices if it.over_adopted and 1 / 1.5 <= it.over_adopted <= 1.5]
    below, above = ([it for it in found if it.is_below_adopted is side] for side in (True, False))
    cod = [f"{it.over_adopted:.2f}" if it.over_adopted else "none" for it in found if it.council != "ICES"]
    cells = [
        f"`{name}`",
        f"{len(ratios)} of {len(found)}",
        f"{median(ratios):.2f}",
        sum(ratio < 0.5 for ratio in ratios),
        sum(ratio > 2 for ratio in ratios),
        f"{len(near)} of {len(of_ices)}",
        ", ".join(cod),
        f"{sum(it.is_flagged for it in below)} of {len(below)}",
        f"{sum(it.is_flagged for it in above)} of {len(above)}",
    ]
    return f"| {' | '.join(map(str, cells))} |"


def main():
    lists_each = "--each" in sys.argv
    by_rules = outcomes(with_cautions=lists_each)
    print(
        "| Rules | Gives a B_lim | Median over adopted | Under half | Over twice | ICES stocks within 1.5-fold ", end=""
    )
    print("| 3NO, 3M, 3Ps cod | Flags a stock below its limit | Flags one above it |\n" + "|---" * 9 + "|")
    for name, found in by_rules.items():
        print(row(name, found))
    for name, found in by_rules.items() if lists_each else ():
        print(f"\n{name}")
        for it in found:
            print(f"{it.stock:16} {it.over_adopted or 0:5.2f} {it.method or '':21} {' '.join(it.cautions)}")


if __name__ == "__main__":
    main()
