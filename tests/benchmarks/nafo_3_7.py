"""Repeat the simulation of NAFO 2004, section 3.7: how well are BH50 and SB50/90 estimated from noisy pairs?

Run it with `python tests/benchmarks/nafo_3_7.py`. Every estimate is given as a multiple of the true BH50.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from lrpexpert.estimators.recruitment.curves import Curve
from lrpexpert.estimators.recruitment.history import serebryakov
from lrpexpert.estimators.recruitment.stock_recruit import fit_many

CONTRASTS = (0.4, 0.6, 0.8, 0.9, 0.95)  # p: the share of maximum recruitment at the highest SSB
SIGMAS = (0.2, 0.4, 0.6, 0.8, 1.0)
YEARS = (20, 30)
TRUTH = Curve("beverton_holt", 1.0, 1.0)  # its parameters only scale the axes


class Result(NamedTuple):
    rejected: float
    bh50_mean: float
    bh50_median: float
    bh50_cv: float
    sb_mean: float
    sb_median: float
    sb_cv: float


def experiment(p, sigma, years, samples=1000, seed=2004):
    rng = np.random.default_rng([seed, round(100 * p), round(100 * sigma), years])
    highest = p / (1 - p)
    ssb = rng.uniform(0.001 * highest, highest, (samples, years))
    recruits = TRUTH.recruits(ssb) * np.exp(sigma * rng.standard_normal(ssb.shape))
    fitted, _ = fit_many("beverton_holt", ssb, np.log(recruits))
    realistic = (fitted.max_recruits <= 3) & (fitted.b50 <= 3) & (fitted.b50 >= 0.05)  # the report's own screen
    sb = np.array([serebryakov(*sample) for sample in zip(ssb, recruits, strict=True)])
    return Result(1 - realistic.mean(), *summary(fitted.b50[realistic]), *summary(sb))


def summary(values):
    return values.mean(), np.median(values), values.std(ddof=1) / values.mean()


def main():
    print("years     p sigma", *(f"{name:>11}" for name in Result._fields))
    for years, p, sigma in product(YEARS, CONTRASTS, SIGMAS):
        print(f"{years:5} {p:5} {sigma:5}", *(f"{value:11.2f}" for value in experiment(p, sigma, years)))


if __name__ == "__main__":
    main()
