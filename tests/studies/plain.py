"""The simulations written plainly, one replicate and one fish at a time, to check and to time the real ones against.

They take an operating model for its inputs and random numbers, and share none of its arithmetic.
"""

import math

import numpy as np
from scipy.optimize import brentq, least_squares

SHAPES = {
    "hockey_stick": lambda ssb, b: min(ssb, b),
    "ricker": lambda ssb, b: ssb * math.exp(-b * ssb),
    "beverton_holt": lambda ssb, b: ssb / (1 + ssb / b),
}


def age_path(model, replicate, f):
    """SSB and catch in each year at a constant F, for a stock that recruits at age 1 or later."""
    stock, life = model.stock, model.stock.schedule
    groups = stock.curve.curves.groups
    form, a, b = [(group.model, a, b) for group in groups for a, b in zip(group.a, group.b, strict=True)][replicate]
    numbers = [float(n[replicate]) for n in stock.numbers]
    spawners, path = [float(ssb[replicate]) for ssb in stock.earlier_ssb], []
    vectors = life.natural_mortality, f * life.selectivity, life.maturity * life.stock_weight, life.catch_weight
    ages = np.transpose(vectors).tolist()
    for shock in model.shocks[:, replicate].tolist():
        ssb, catch, survivors = 0.0, 0.0, []
        for n, (m, fishing, mature_weight, weight) in zip(numbers, ages, strict=True):
            ssb += n * math.exp(-life.m_before_spawning * m - life.f_before_spawning * fishing) * mature_weight
            survivors.append(n * math.exp(-m - fishing))
            catch += (n - survivors[-1]) * fishing / (m + fishing) * weight
        path.append((ssb, catch))
        spawners.append(ssb)
        numbers = [a * SHAPES[form](spawners.pop(0), b) * shock, *survivors[:-1]]
        numbers[-1] += survivors[-1] * life.plus_group
    return np.transpose(path)


def long_term_risk(model, f_values, b_lim, kept, replicates):
    """The share of the last years below B_lim at each F, over the first so many replicates."""
    return [np.mean([age_path(model, i, f)[0, -kept:] < b_lim for i in range(replicates)]) for f in f_values]


def schaefer_year(biomass, r, k, f):
    """The biomass at the end of the year, and its mean."""
    net = (r - f) or 1e-12
    grown = r / k * biomass * math.expm1(net) / net
    return biomass * math.exp(net) / (1 + grown), k / r * math.log1p(grown)


def take(biomass, r, k, catch, highest_f):
    """F, and the end and mean biomass, of a year with this catch."""

    def excess(f):
        return f * schaefer_year(biomass, r, k, f)[1] - catch

    f = brentq(excess, 0, highest_f, xtol=1e-13) if excess(highest_f) > 0 else highest_f
    return f, *schaefer_year(biomass, r, k, f)


def refit(catches, indices, r, k):
    """r, K and the last biomass, for a stock that began at K. Each index is a mean over the year."""

    def path(logs):
        r, k = np.exp(logs)
        biomass, means = k, []
        for catch in catches:
            _, biomass, mean = take(biomass, r, k, catch, 8)
            means.append(mean)
        return biomass, np.log(means)

    def residuals(logs):
        misfit = np.log(indices) - path(logs)[1]
        return (misfit - np.nanmean(misfit, axis=1, keepdims=True))[~np.isnan(misfit)]

    best = least_squares(residuals, np.log([r, k]), x_scale=0.01, xtol=1e-10, ftol=1e-10).x
    return *np.exp(best), path(best)[0]


def production_loop(model, fitted, implementation, replicate, fraction=2 / 3, every=3, lag=1):
    """The true biomass in each year of one replicate of a closed loop at a constant share of estimated Fmsy."""
    errors = {survey.series: survey.log_errors[:, replicate] for survey in model.assessor().surveys}
    r, k, biomass = (float(value[replicate]) for value in (model.stock.r, model.stock.k, model.stock.start))
    fit = 2 * fitted.fit.best.fmsy, fitted.fit.best.k, fitted.fit.biomass[-1]
    catches, surveys, path = [], [], []
    for year, shock in enumerate(model.shocks[:, replicate]):
        if year % every == 0:
            if (seen := max(year - lag, 0)) > 0:
                indices = np.hstack([fitted.data.observed, np.transpose(surveys[:seen])])
                fit = refit([*fitted.data.catch, *catches[:seen]], indices, *fit[:2])
            believed = fit[2]
            for catch in catches[seen:]:
                believed = take(believed, *fit[:2], catch, model.highest_f)[1]
        target = fraction * fit[0] / 2
        sought = target * schaefer_year(believed, *fit[:2], target)[1] * implementation[year, replicate]
        f, end, mean = take(biomass, r, k, sought, model.highest_f)
        path.append(biomass)
        catches.append(f * mean)
        surveys.append(
            [mean * math.exp(errors[i][year]) if i in errors else np.nan for i in range(len(fitted.data.indices))]
        )
        biomass, believed = end * shock, take(believed, *fit[:2], catches[-1], model.highest_f)[1]
    return np.array(path)
