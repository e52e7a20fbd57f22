"""The state-space model, against a plain particle filter, a plain Metropolis chain, a known truth and SPiCT."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from lrpexpert import consult, load_stock
from lrpexpert.estimators import BiomassIndex, CannotEstimate, StateSpacePriors, fit_state_space
from lrpexpert.estimators.production.calibration import spread_factor, with_spread
from lrpexpert.estimators.production.kalman import Parameters, run_filter, smooth
from lrpexpert.estimators.production.state_space import make_state_space_problem
from lrpexpert.estimators.production.state_space_checks import largest_shock, one_step_residuals, peel
from lrpexpert.running.consult import prepare
from lrpexpert.stock.model import Index, Series, Stock
from tests.support import REFERENCE, needs_reference

R, K = 0.5, 200.0
RATES = np.interp(range(36), [0, 14, 19, 24, 35], [0.05, 0.45, 0.42, 0.08, 0.2])


def fish(biomass, f, steps=40):
    """One year in small steps: the biomass at its end, and its mean."""
    mean = 0
    for _ in range(steps):
        later = biomass * np.exp((R * (1 - biomass / K) - f) / steps)
        mean, biomass = mean + (biomass + later) / 2 / steps, later
    return biomass, mean


def simulated(seed=3, process_sd=0.08, index_sd=0.15, rates=RATES):
    rng, starts, means = np.random.default_rng(seed), [K], []
    for f in rates:
        end, mean = fish(starts[-1], f)
        starts.append(end * rng.lognormal(-(process_sd**2) / 2, process_sd))
        means.append(mean)
    seen = {"start": np.array(starts[:-1]), "end": np.array(starts[1:]), "average": np.array(means)}
    return (
        rates * seen["average"],
        {when: 0.1 * it * rng.lognormal(0, index_sd, len(it)) for when, it in seen.items()},
        seen,
    )


@pytest.fixture(scope="module")
def fit():
    catch, surveys, _ = simulated()
    return fit_state_space(catch, [BiomassIndex(surveys["average"])], draws=2000)


@pytest.mark.parametrize(("share", "developing_years"), [(0, 0), (0.5, 3)])
def test_the_filter_gives_the_likelihood_and_last_state_of_a_plain_particle_filter(share, developing_years):
    catch, surveys, _ = simulated(rates=RATES[:14])
    index, catch_sd = surveys["average"], 0.1
    rng, count = np.random.default_rng(0), 40_000
    biomass, log_f, total = np.full(count, K), rng.normal(math.log(catch[0] / fish(K, 0.05)[1]), catch_sd, count), 0

    def log_density(observed, expected, sd):
        return -(np.log(observed / expected) ** 2) / (2 * sd**2) - math.log(sd)

    for year, (landed, seen) in enumerate(zip(catch, index, strict=True)):
        end, mean = fish(biomass, np.exp(log_f), steps=12)
        weights = np.exp(
            log_density(seen, 0.1 * mean, 0.15) + (year > 0) * log_density(landed, np.exp(log_f) * mean, catch_sd)
        )
        total += math.log(weights.mean())
        kept = rng.choice(count, count, p=weights / weights.sum())
        biomass = end[kept] * rng.lognormal(-0.0032, 0.08, count)
        log_f = rng.normal(log_f[kept], math.hypot(0.2, year < developing_years))

    priors = StateSpacePriors(developed_catch_share=share)
    problem = make_state_space_problem(catch, [BiomassIndex(index)], priors, catch_sd)
    assert problem.data.developing_years == np.flatnonzero(catch >= share * catch.max())[0] == developing_years
    values = [R, K / problem.scale, 1, 0.08, 0.2, 0.1 * K / math.exp(problem.centres[0]), 0.15]
    filtered = run_filter(problem.data, Parameters.of(np.log([values])))
    ours = -(np.log(filtered.variances) + filtered.surprises**2 / filtered.variances)[1:].sum() / 2
    assert ours == approx(total, abs=0.25)
    last = filtered.on_1_january[-1]
    assert (last.b[0], last.var_b[0] ** 0.5) == approx((np.log(biomass / K).mean(), np.log(biomass).std()), abs=0.02)


def test_the_draws_match_a_plain_metropolis_chain(fit):
    rng, chains = np.random.default_rng(1), 300
    step = np.linalg.cholesky(np.cov(fit.sample.points.T, aweights=fit.sample.weights)).T * 0.8
    here = np.tile(fit.parameters, (chains, 1))
    misfit, kept = fit.problem.misfit(here), []
    for turn in range(130):
        there = here + rng.standard_normal(here.shape) @ step
        theirs = fit.problem.misfit(there)
        moved = np.log(rng.random(chains)) < misfit - theirs
        here[moved], misfit[moved] = there[moved], theirs[moved]
        kept += [here.copy()] if turn > 70 else []
    chain = np.exp(np.concatenate(kept))
    for drawn, plain in ((2 * fit.draws.fmsy, chain[:, 0]), (fit.draws.k, chain[:, 1] * fit.problem.scale)):
        assert np.quantile(drawn, [0.1, 0.5, 0.9]) == approx(np.quantile(plain, [0.1, 0.5, 0.9]), rel=0.07)


def test_the_largest_shock_is_measured_against_the_models_own_growth(fit):
    _, _, seen = simulated(process_sd=1e-9)
    steady = np.append(seen["start"], seen["end"][-1])
    exact = replace(fit, best=replace(fit.best, fmsy=R / 2, k=K), f=RATES, biomass=steady, process_sd=0.1)
    assert largest_shock(exact) < 0.05
    doubled_at_the_end = np.append(steady[:-1], 2 * steady[-1])
    assert largest_shock(replace(exact, biomass=doubled_at_the_end)) == approx(math.log(2) / 0.1, abs=0.05)
    assert largest_shock(fit) < 3


@pytest.mark.parametrize(("process_sd", "factor"), [(0.01, 0.7), (0.08, 0.8), (0.12, 1.2), (0.3, 1.4)])
def test_calibrated_draws_have_their_factor_of_the_spread_and_still_give_the_catch(fit, process_sd, factor):
    assert spread_factor(process_sd, 0.1) == approx(factor)
    draws = with_spread(fit, factor)
    for key in ("fmsy", "k"):
        assert np.log(getattr(draws, key)).std() == approx(factor * np.log(getattr(fit.draws, key)).std())
    lower, upper = np.quantile(draws.fmsy, [0.1, 0.9])
    assert lower < fit.best.fmsy < upper
    catches = draws.f * (draws.biomass[:, 1:] + draws.biomass[:, :-1]) / 2
    assert np.median(catches, axis=0) == approx(simulated()[0], rel=0.12)


def test_the_median_process_sd_is_that_of_the_draws(fit):
    assert fit.median_process_sd == approx(np.median(fit.draws.process_sd), rel=0.02)


def test_random_paths_centre_on_the_median_path(fit):
    logs = Parameters.of(np.tile(fit.parameters, (4000, 1)))
    drawn = smooth(fit.problem.data, logs, np.random.default_rng(0)).start * fit.best.k
    assert np.median(drawn, axis=1) == approx(fit.biomass, rel=0.015)


@pytest.mark.parametrize("timing", ["start", "average", "end"])
def test_exact_data_give_the_truth_whatever_the_timing_with_gaps_and_a_closure(timing):
    rates = np.where(np.isin(np.arange(36), [24, 25]), 0, RATES)
    catch, surveys, seen = simulated(process_sd=1e-9, index_sd=1e-9, rates=rates)
    surveys[timing][[0, 1, 2, 17]] = np.nan
    found = fit_state_space(catch, [BiomassIndex(surveys[timing], timing)], draws=50)
    assert (found.best.fmsy, found.best.k, found.q[0]) == approx((R / 2, K, 0.1), rel=0.04)
    assert found.biomass[5:-1] == approx(seen["start"][5:], rel=0.05)
    assert not with_spread(found, 0.7).f[:, 24:26].any() and not with_spread(found, 1.4).f[:, 24:26].any()
    assert not found.f[24:26].any() and not found.draws.f[:, 24:26].any()


def test_units_and_the_seed_do_not_move_the_fit(fit):
    catch, surveys, _ = simulated()
    other = fit_state_space(1000 * catch, [BiomassIndex(surveys["average"] / 7)], seed=9)
    assert (other.best.fmsy, other.best.k / 1000, other.process_sd) == approx(
        (fit.best.fmsy, fit.best.k, fit.process_sd), rel=1e-4
    )


def test_a_tight_prior_holds_its_parameter_and_a_bad_one_is_refused():
    catch, surveys, _ = simulated()
    index = [BiomassIndex(surveys["average"])]
    assert fit_state_space(catch, index, StateSpacePriors(r=(0.3, 0.01)), draws=50).best.fmsy == approx(0.15, rel=0.01)
    with pytest.raises(CannotEstimate, match="prior"):
        fit_state_space(catch, index, StateSpacePriors(r=(0.3, 0)))
    with pytest.raises(CannotEstimate, match="from 0 to 1"):
        fit_state_space(catch, index, StateSpacePriors(developed_catch_share=50))


def test_the_rising_catches_of_a_new_fishery_are_not_read_as_a_growing_stock():
    rates = np.interp(range(36), [0, 5, 20, 35], [0.01, 0.15, 0.4, 0.3])
    errors = {0: [], 0.5: []}
    for seed in range(6):
        catch, surveys, _ = simulated(seed, rates=rates)
        late = [BiomassIndex(np.where(np.arange(36) < 10, np.nan, surveys["average"]))]
        for share, own in errors.items():
            fitted = fit_state_space(catch, late, StateSpacePriors(developed_catch_share=share), draws=20)
            own.append(fitted.best.fmsy / (R / 2))
    assert np.median(errors[0]) > 2  # as one random walk
    assert np.median(errors[0.5]) == approx(1, abs=0.25)


def test_a_fishery_that_develops_until_its_last_year_has_no_residuals_of_catch():
    catch, surveys, _ = simulated(rates=np.append(RATES[:15] / 3, 0.5))
    years = list(range(2000, 2016))
    stock = Stock(
        name="Simulated",
        catch=Series(years=years, values=catch.tolist(), unit="kt"),
        indices=(Index(name="Survey", years=years, values=surveys["average"].tolist(), unit="kg/tow"),),
    )
    record = consult(stock, settings={"production_model": "state_space", "bootstrap_draws": 200})
    section = next(section for section in record.analyses if section.id == "production")
    assert any("developing in 2000-2014" in paragraph for paragraph in section.paragraphs)
    residuals = next(figure for figure in section.figures if figure.id == "one_step_1")
    assert [panel.title.split()[0] for panel in residuals.panels] == ["Survey"]


def test_years_without_a_survey_widen_the_last_biomass(fit):
    catch, surveys, _ = simulated()
    stale = fit_state_space(catch, [BiomassIndex(np.where(np.arange(36) < 24, surveys["average"], np.nan))])
    assert (
        np.log(stale.draws.biomass[:, -1] / stale.draws.k).std()
        > 1.2 * np.log(fit.draws.biomass[:, -1] / fit.draws.k).std()
    )


def test_one_step_residuals_are_about_standard_and_a_peel_is_the_fit_to_fewer_years(fit):
    assert one_step_residuals(fit)[0].std() == approx(1, abs=0.25)
    catch, surveys, _ = simulated()
    short = fit_state_space(catch[:-3], [BiomassIndex(surveys["average"][:-3])], draws=20)
    peeled = peel(fit, 3)
    expected = short.biomass[-1] / short.best.bmsy, short.f[-1] / short.best.fmsy
    assert (peeled.b_over_bmsy[2], peeled.f_over_fmsy[2]) == approx(expected, rel=0.02)


def consulted(name):
    record = consult(load_stock(REFERENCE / f"{name}.yaml"), settings={"production_model": "state_space"})
    return record, next(step for step in record.trace if step.id == "production_fit_valid")


@needs_reference
@pytest.mark.parametrize(
    ("name", "fmsy", "bmsy", "status"),
    [
        ("stocks/albacore", (0.140, 0.254), (85, 137), (0.54, 0.79)),
        ("stocks/yellowtail_3lno", (0.185, 0.293), (62, 94), (1.18, 1.69)),
        ("production/hake_namibia", (0.158, 0.287), (927, 1733), (1.14, 1.57)),
        ("production/plaice_3lno", (0.030, 0.104), (272, 712), (0.042, 0.135)),
        ("production/bigeye_atlantic", (0.235, 0.586), (172e3, 416e3), (0.50, 0.67)),
    ],
)
def test_real_stocks_fall_inside_spicts_intervals(name, fmsy, bmsy, status):
    record, _ = consulted(name)
    assert (record.limits["f_lim"].method, record.limits["b_lim"].method) == ("production_fmsy", "bmsy_fraction")
    assert fmsy[0] < record.limits["f_lim"].value < fmsy[1]
    assert bmsy[0] < record.limits["b_lim"].value / 0.3 < bmsy[1]
    assert status[0] < 0.3 * record.status.values["b_lim"]["ratio"] < status[1]


@needs_reference
@pytest.mark.parametrize("name", ["production/cod_3no", "stocks/greenland_halibut"])
def test_stocks_that_the_data_cannot_place_are_refused(name):
    assert consulted(name)[1].value is False


@pytest.mark.parametrize(("process_sd", "is_wider"), [(0.01, False), (0.2, True)])
def test_calibration_moves_a_consultations_intervals_and_not_its_limits(process_sd, is_wider):
    catch, surveys, _ = simulated(process_sd=process_sd, index_sd=0.08)
    years = list(range(1980, 2016))
    stock = Stock(
        name="Simulated",
        catch=Series(years=years, values=catch.tolist(), unit="kt"),
        indices=(Index(name="Survey", years=years, values=surveys["average"].tolist(), unit="kg/tow"),),
    )
    settings = {"production_model": "state_space", "bootstrap_draws": 200}
    ours = prepare(stock, None, settings).context.run("production").quantities["fmsy"]
    plain = prepare(stock, None, settings | {"calibrated_process_sd": "none"}).context.run("production")
    theirs = plain.quantities["fmsy"]
    assert ours.value == theirs.value
    assert (ours.interval.upper / ours.interval.lower > theirs.interval.upper / theirs.interval.lower) == is_wider
