"""Production fits with and without each survey year's error, on simulated stocks whose Fmsy is 0.25.

Run: python -m tests.benchmarks.survey_weights
"""

import numpy as np

from lrpexpert.estimators import BiomassIndex, bootstrap_production, fit_production, fit_state_space
from tests.estimators.production.test_state_space import simulated

STOCKS = 100
TRUE_FMSY = 0.25


def least_squares(catch, index):
    fit = fit_production(catch, [index])
    return fit.best.fmsy, bootstrap_production(fit, 200).fmsy


def state_space(catch, index):
    fit = fit_state_space(catch, [index], draws=200)
    return fit.best.fmsy, fit.draws.fmsy


def measure(fit_model, process_sd, weighted):
    """Six years of 36 have a log SD of 0.9 and the rest 0.15. All have 0.1 more that the survey does not report."""
    errors = []
    covered = []
    for seed in range(STOCKS):
        catch, _, biomass = simulated(seed, process_sd)
        rng = np.random.default_rng([seed, 1])
        sds = rng.permutation([0.9] * 6 + [0.15] * 30)
        values = biomass["average"] * rng.lognormal(0, np.hypot(sds, 0.1))
        fmsy, draws = fit_model(catch, BiomassIndex(values, log_sds=sds if weighted else None))
        lower, upper = np.quantile(draws, [0.1, 0.9])
        errors.append(np.log(fmsy / TRUE_FMSY))
        covered.append(lower <= TRUE_FMSY <= upper)
    return np.sqrt(np.mean(np.square(errors))), np.mean(covered)


def main():
    for fit_model, process_sd in ((least_squares, 0), (state_space, 0.08)):
        for weighted in (False, True):
            error, coverage = measure(fit_model, process_sd, weighted)
            print(f"{fit_model.__name__}, weighted {weighted}: RMSE of log Fmsy {error:.3f}, 80% covers {coverage:.0%}")


if __name__ == "__main__":
    main()
