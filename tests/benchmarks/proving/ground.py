"""Whole consultations on simulated stocks, against their known truth.

python -m tests.benchmarks.proving.ground [AGE_STRUCTURED_STOCKS [SCHAEFER_STOCKS [FIRST_SEED]]]
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from math import inf

import numpy as np

from lrpexpert.consultation.status import status_if_any
from lrpexpert.running.consult import prepare
from tests.benchmarks.proving import age_structured, schaefer

# The truth is found on a grid of F, so an end that is this near to it holds it. Fmsy is often Fmax, which is an end.
_GRID = 1.003
TITLES = {
    "b50_rmax": "B50",
    "sr_fmsy": "Age-based Fmsy",
    "f_med": "Fmed",
    "f_spr": "F35%SPR, as Fmsy",
    "production_fmsy": "Production Fmsy",
    "bmsy_fraction": "30% of Bmsy",
    "replacement_ratio": "Half the replacement F, as Fmsy",
    "index_decline": "15% of the peak, as 30% of Bmsy",
}


@dataclass(frozen=True)
class Trial:
    """One limit of one stock. What cannot be judged is None."""

    method: str
    kind: str
    over_truth: float | None
    covered: bool | None
    width: float | None
    covered_given_model: bool | None
    status_covered: bool | None


def holds(interval, truth):
    if interval is None or truth is None:
        return None
    return bool((interval["lower"] or 0) / _GRID <= truth <= (interval["upper"] or inf) * _GRID)


def trials(simulated, settings=None):
    """Only the limits and the status are judged, so the alternatives and cautions of a whole record are left out."""
    consultation = prepare(simulated.stock, None, settings or {})
    limits = {key: limit.model_dump() for key, limit in consultation.decide().items()}
    status = status_if_any(consultation)
    found = []
    for key, limit in limits.items():
        if limit["value"] is None:
            continue
        method, interval = limit["method"], limit["interval"]
        truth, latest = simulated.truth[method], simulated.latest.get(method)
        found.append(
            Trial(
                method,
                simulated.kind,
                truth and limit["value"] / truth,
                holds(interval, truth),
                interval and (interval["upper"] or inf) / (interval["lower"] or 1e-300),
                holds(limit["interval_given_model"], truth),
                holds(status.values[key]["ratio_interval"], latest and truth and latest / truth),
            )
        )
    return found


def age_based(seed):
    simulated = age_structured.simulate(seed)
    found = trials(simulated)
    # Fmed is judged as an estimate of the true Fmed, and also as the stand-in for Fmsy that the rules make it.
    fmsy = simulated.truth["sr_fmsy"]
    for trial in [it for it in found if it.method == "f_med" and fmsy]:
        over_fmsy = trial.over_truth * simulated.truth["f_med"] / fmsy
        found.append(Trial("Fmed, as Fmsy", trial.kind, over_fmsy, None, None, None, None))
    return found


def production(simulate, model, seed):
    return trials(simulate(seed), {"production_model": model})


def share(found, field):
    known = [value for trial in found if (value := getattr(trial, field)) is not None]
    return np.mean(known) if known else None


def median(found, field):
    known = [value for trial in found if (value := getattr(trial, field)) is not None]
    return np.median(known) if known else None


def row(title, found, stocks):
    def text(value, form):
        return "" if value is None else format(value, form)

    ratios = np.array([trial.over_truth for trial in found if trial.over_truth])
    cells = [
        title,
        f"{len(found)} ({len(found) / stocks:.0%})",
        text(median(found, "over_truth"), ".2f"),
        text(np.mean((ratios > 2) | (ratios < 0.5)) if len(ratios) else None, ".0%"),
        text(share(found, "covered"), ".0%"),
        text(median(found, "width"), ".1f"),
        text(share(found, "covered_given_model"), ".0%"),
        text(share(found, "status_covered"), ".0%"),
    ]
    return f"| {' | '.join(cells)} |"


def report(name, by_stock):
    found = [trial for of_stock in by_stock for trial in of_stock]
    print(f"\n{name}: {len(by_stock)} simulated stocks\n")
    print("| Limit | Given | Over truth | Out twofold | Covers | Width | Given the model | Status covers |")
    print("|---|---|---|---|---|---|---|---|")
    for method in sorted({trial.method for trial in found}, key=lambda it: [*TITLES, it].index(it)):
        own = [trial for trial in found if trial.method == method]
        print(row(TITLES.get(method, method), own, len(by_stock)))
        for kind in sorted({trial.kind for trial in own}):
            print(row(f"... {kind}", [trial for trial in own if trial.kind == kind], len(by_stock)), flush=True)


def main(age_stocks=800, schaefer_stocks=200, first=10_000):
    """The priors were chosen on seeds below 2,000, so the figures are from other stocks."""
    with ProcessPoolExecutor() as pool:
        for name, run, count in (
            ("Age-structured", age_based, age_stocks),
            ("Schaefer, least squares", partial(production, schaefer.simulate, "aspic"), schaefer_stocks),
            ("Schaefer, state-space", partial(production, schaefer.simulate, "state_space"), schaefer_stocks),
            ("Developing, least squares", partial(production, schaefer.developing, "aspic"), schaefer_stocks),
            ("Developing, state-space", partial(production, schaefer.developing, "state_space"), schaefer_stocks),
        ):
            report(name, list(pool.map(run, range(first, first + count), chunksize=10)))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
