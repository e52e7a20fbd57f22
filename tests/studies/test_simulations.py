"""`project`, `risk` and `simulate` on the example stocks, and on the reference stocks."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from lrpexpert import load_stock
from lrpexpert.analyses.production.model import aspic_model
from lrpexpert.running.consult import prepare
from lrpexpert.simulation import projection
from lrpexpert.simulation.control import ControlRule
from lrpexpert.stock.model import Estimate
from lrpexpert.stock.scenarios import Scenarios, Trial
from lrpexpert.studies.operating.basis import basis_of
from lrpexpert.studies.operating.choice import operating_model
from lrpexpert.studies.operating.model import Run
from lrpexpert.studies.project import project
from lrpexpert.studies.risk import risk
from lrpexpert.studies.simulate import run_trial, simulate
from tests.studies import plain
from tests.studies.support import AGE, INDEX, NO_COMPENSATION, PRODUCTION, case, decided, rewritten
from tests.support import REFERENCE, needs_reference

TWO_THIRDS = {"f_lim_fraction": "2/3"}
SMALL = {"years": 10, "replicates": 30}


def first(section):
    return section.values["options"][0]


def loop(path, option, settings=None, noise=False, **plan):
    plan = {"years": 6, "replicates": 10, "options": [option]} | plan
    context, limits = case(path, settings, noise=noise, simulate=plan)
    run = Run(context, limits, "simulate", plan["years"], plan["replicates"])
    return run, *run_trial(run, Trial.model_validate(option), ControlRule(f_lim_fraction=2 / 3))


@pytest.mark.parametrize(("path", "analysis"), [(PRODUCTION, "production"), (AGE, "msy")])
@pytest.mark.parametrize("study", [project, simulate])
def test_with_the_noise_off_fishing_at_fmsy_gives_bmsy_and_msy(path, analysis, study):
    plan = {"years": 100, "replicates": 10, "options": [{"f_lim_fraction": 1}]}
    context, limits = case(path, noise=False, project=plan, simulate=plan | {"assess_every": 30})
    result, found = first(study(context, limits)), context.run(analysis)
    assert result["biomass"]["median"][-1] == approx(found.quantities["bmsy"].value, rel=1e-4)
    assert result["catch"]["median"][-1] == approx((found.section.values | found.facts)["msy"], rel=1e-4)
    assert result["biomass"]["lower"] == approx(result["biomass"]["upper"])
    assert not any(result["p_above_f_lim"])


def test_with_the_noise_off_the_risk_steps_where_the_equilibrium_is_b_lim():
    context, limits = case(PRODUCTION, noise=False, risk={"replicates": 10})
    # B = K (1 - F / r) is 30% of Bmsy at F = 1.7 Fmsy.
    assert risk(context, limits).values["f_at_risk"]["0.5"] == approx(1.7 * limits.limits["f_lim"].value, rel=0.02)


def test_with_the_noise_off_the_index_is_steady_at_replacement():
    plan = {"years": 60, "replicates": 10, "options": [{"f_lim_fraction": 2}]}  # F_lim is half of replacement
    index = first(project(*case(INDEX, noise=False, project=plan)))["biomass"]["median"]
    assert index[-1] == approx(np.average(decided(INDEX)[0].stock.indices[0].values[-5:], weights=range(1, 6)))


def test_a_production_projection_follows_each_draw_and_its_own_limits():
    def over_b_lim(catch, fmsy, k, biomass):
        for taken in [25] + [catch] * 10:
            biomass = plain.take(biomass, 2 * fmsy, k, taken, 3)[1]
        return biomass - 0.15 * k

    fitted = decided(PRODUCTION)[0].once(aspic_model)
    best, draws = fitted.fit.best, fitted.draws
    catch = brentq(over_b_lim, 0, 60, (best.fmsy, best.k, fitted.fit.biomass[-1]))  # takes the best fit to B_lim
    below = [over_b_lim(catch, *draw) < 0 for draw in zip(draws.fmsy, draws.k, draws.biomass[:, -1], strict=True)]
    plan = {"years": 12, "replicates": len(below), "first_catches": [25], "options": [{"catch": catch}]}
    result = first(project(*case(PRODUCTION, {"intervals": "given_model"}, project=plan)))
    assert 0.2 < np.mean(below) < 0.8
    assert result["p_below_b_lim"][-1] == approx(np.mean(below))
    assert result["catch"]["median"][:2] == [25, catch]
    assert result["year_clear_of_b_lim"] is None


def test_a_catch_that_cannot_be_taken_is_reported():
    section = project(*case(PRODUCTION, project=SMALL | {"options": [{"name": "Greedy", "catch": 80}]}))
    assert first(section)["p_shortfall"][0] == 0 and first(section)["p_shortfall"][-1] == 1
    assert "fell short under 'Greedy'" in " ".join(section.paragraphs)


def test_the_years_of_rebuilding_are_read_from_the_yearly_risks():
    values = project(*case(AGE, project={"replicates": 200, "rebuild_to": 60000, "options": [TWO_THIRDS]})).values
    result = values["options"][0]
    clear, rebuilt = (values["years"].index(result[key]) for key in ("year_clear_of_b_lim", "year_rebuilt"))
    assert result["p_below_b_lim"][clear - 1] > 0.1 >= max(result["p_below_b_lim"][clear:])
    assert result["biomass"]["median"][rebuilt - 1] < 60000 <= result["biomass"]["median"][rebuilt]


def test_the_start_has_the_error_of_ssb_at_every_age_or_else_the_cvs_at_age_together(tmp_path):
    context, limits = case(AGE)
    stock = operating_model(Run(context, limits, "project", 2, 5000)).stock
    assert np.median(stock.numbers, axis=1) == approx(context.stock.at_age.numbers, rel=0.02)
    assert stock.biomass(0.0).std() / stock.biomass(0.0).mean() == approx(context.stock.ssb.cv, rel=0.02)
    no_cv = rewritten(AGE, tmp_path, ssb={"column": "ssb_t", "unit": "t"})
    numbers = np.array(operating_model(Run(*case(no_cv), "project", 2, 5000)).stock.numbers)
    assert numbers.std(axis=1) / numbers.mean(axis=1) == approx(context.stock.at_age.numbers_cv, rel=0.05)
    assert np.corrcoef(np.log(numbers)).min() == approx(1)


def test_resampled_recruits_are_the_observed_ones_and_parametric_ones_are_not():
    def recruits(how):
        context, limits = case(AGE, {"intervals": "given_model"}, recruitment=how, autocorrelation=0.5)
        model = operating_model(Run(context, limits, "project", 30, 100))
        return model.stock.curve.recruits(np.full(100, 1e9)) * model.shocks, np.array(context.stock.recruits.values)

    drawn, observed = recruits("resampled")
    assert np.abs(drawn[..., None] / observed - 1).min(axis=-1).max() < 1e-9
    assert np.corrcoef(np.log(drawn[1:]).ravel(), np.log(drawn[:-1]).ravel())[0, 1] == approx(0.5, abs=0.08)
    assert len(np.unique(recruits("parametric")[0])) == 3000


def test_the_age_model_agrees_with_a_plain_loop():
    model = operating_model(Run(*case(AGE), "risk", 60, 40))
    assert len(model.stock.curve.curves.groups) > 1
    paths = projection.project(model.stock, model.shocks, [ControlRule(f=0.4)] * 60, model.estimated)
    for replicate in (0, 39):
        together = [paths.biomass[:, replicate], paths.catch[:, replicate]]
        assert plain.age_path(model, replicate, 0.4) == approx(np.array(together))
    f = np.array([0.45, 0.5, 0.55])
    found = projection.long_term(model.stock, model.shocks, f, 30000, 15).risk
    assert 0 < found[1] < 1
    assert found == approx(plain.long_term_risk(model, f, 30000, 15, 40))


def test_the_closed_loop_agrees_with_a_plain_loop():
    run, model, result = loop(PRODUCTION, TWO_THIRDS, noise=True, years=9)
    fitted, implementation = run.context.once(aspic_model), run.errors("implementation", 9, 0.1)
    for replicate in (0, 7):
        expected = plain.production_loop(model, fitted, implementation, replicate)
        assert result.true.biomass[:, replicate] == approx(expected, rel=1e-3)
    assert (result.refits, result.failed_refits) == (20, 0)


@pytest.mark.parametrize("timing", ["start", "end"])
def test_perfect_surveys_at_any_time_of_year_leave_the_estimates_alone(timing, tmp_path):
    indices = [{"name": "Spring", "column": "spring", "unit": "kg/tow", "timing": timing, "weight": 2}]
    indices.append({"name": "Fall", "column": "fall", "unit": "kg/tow"})
    _, model, result = loop(rewritten(PRODUCTION, tmp_path, indices=indices), TWO_THIRDS, years=7)
    assert result.refits == 20
    assert result.in_force[-1].f_lim == approx(model.estimated.f_lim, rel=1e-5)
    assert result.perceived_biomass == approx(result.true.biomass, rel=1e-5)


@pytest.mark.parametrize("path", [PRODUCTION, AGE])
def test_hidden_removals_come_from_the_stock_but_not_from_the_assessment(path):
    _, model, result = loop(path, TWO_THIRDS | {"misreporting": 0.2, "discards": 0.1})
    assert result.true.catch == approx(1.2 * result.catch_set)
    assert model.stock.catch(result.true.f[0]) == approx(1.2 * 1.1 * result.catch_set[0])
    assert result.perceived_f[0] == approx(2 / 3 * model.estimated.f_lim)
    assert np.all(result.perceived_biomass[1:] > result.true.biomass[1:])


def test_the_lag_delays_what_the_assessment_knows():
    def first_change(lag):
        result = loop(PRODUCTION, TWO_THIRDS | {"recruitment_fall": 0.5}, assess_every=1, lag=lag)[2]
        return [points.f_lim[0] != result.in_force[0].f_lim[0] for points in result.in_force].index(True)

    assert [first_change(0), first_change(3)] == [1, 4]


def test_a_biased_assessment_and_a_fall_in_recruitment_have_their_stated_size():
    _, model, biased = loop(AGE, TWO_THIRDS | {"assessment_bias": 0.3})
    assert biased.perceived_biomass[0] == approx(1.3 * biased.true.biomass[0])
    fallen = loop(AGE, TWO_THIRDS | {"recruitment_fall": 0.6})[1]
    ssb = np.full(model.shocks.shape[1], 1e5)
    assert fallen.stock.curve.recruits(ssb) == approx(0.4 * model.stock.curve.recruits(ssb))
    assert np.all(fallen.true.f_lim < model.true.f_lim) and fallen.true.b_lim == approx(model.true.b_lim)


def test_a_failed_refit_is_counted_and_keeps_the_last_limits():
    # A collapse that the reported catches cannot explain.
    _, _, result = loop(PRODUCTION, TWO_THIRDS | {"misreporting": 4}, years=13, assess_every=6)
    assert result.failed_refits >= 10
    assert np.all(result.in_force[12].f_lim == result.in_force[6].f_lim)
    assert np.isfinite(result.perceived_biomass).all() and result.true.shortfall[-1].all()


def test_misreporting_hides_a_risk_that_breaks_the_framework():
    options = [TWO_THIRDS, TWO_THIRDS | {"misreporting": 0.5}]
    plan = {"replicates": 100, "options": options}
    honest, hidden = simulate(*case(AGE, {"intervals": "given_model"}, simulate=plan)).values["options"]
    assert honest["f_risk"]["holds"] and not hidden["f_risk"]["holds"]
    assert hidden["f_risk"]["perceived"] < 0.2 < hidden["f_risk"]["highest"]
    assert honest["estimated_over_true"]["b_lim"]["median"] == approx(1, abs=0.1)


@pytest.mark.parametrize("study", [project, simulate])
def test_an_option_does_not_depend_on_the_others_or_on_what_ran_before(study):
    def results(options, seed=1):
        plan = SMALL | {"options": options}
        return study(*case(AGE, {"seed": seed}, project=plan, simulate=plan)).values["options"]

    assert results([TWO_THIRDS])[0] == results([{"f": 0.1}, TWO_THIRDS])[1] != results([TWO_THIRDS], seed=2)[0]


def test_units_change_no_risk(tmp_path):
    ssb = decided(AGE)[0].stock.ssb
    in_kt = {"values": {year: value / 1000 for year, value in ssb.by_year().items()}, "unit": "kt", "cv": ssb.cv}
    copy = rewritten(AGE, tmp_path, ssb=in_kt, catch={"values": {2024: 9e6}, "unit": "kg"})
    tonnes, mixed = (
        first(project(*case(path, project=SMALL | {"options": [{"catch": catch}]})))
        for path, catch in ((AGE, 9000), (copy, 9e6))
    )
    assert mixed["p_below_b_lim"] == tonnes["p_below_b_lim"]
    assert mixed["f"]["median"] == approx(tonnes["f"]["median"])
    assert 1000 * np.array(mixed["biomass"]["median"]) == approx(tonnes["biomass"]["median"])


def test_a_limit_in_another_measure_is_never_compared():
    section = project(*case(INDEX, model="production", project=SMALL | {"options": [{"catch": 5}]}))
    assert first(section)["p_below_b_lim"] is None and first(section)["p_above_f_lim"] is None
    assert "B_lim measures survey index and this model measures total biomass" in " ".join(section.paragraphs)


def test_a_supplied_limit_is_converted_and_held_fixed(tmp_path):
    copy = rewritten(PRODUCTION, tmp_path, estimates={"production_bmsy": {"value": 80000, "unit": "t"}})
    model = operating_model(Run(*case(copy), "project", 2, 20))
    assert model.true.b_lim == approx(24) and len(set(model.true.f_lim)) == 20


def model_under(rules, path, **changes):
    chosen = prepare(load_stock(path), rules, {"bootstrap_draws": 40})
    return operating_model(Run(chosen.context, basis_of(chosen), "simulate", 2, 20, **changes))


@pytest.mark.parametrize(("rules", "of_bmsy", "of_fmsy"), [("dfo", 0.4, 1), ("ices", 0.3, 1.7)])
def test_another_sets_production_limits_move_with_each_draw(rules, of_bmsy, of_fmsy):
    model = model_under(rules, PRODUCTION)
    assert model.true.b_lim == approx(of_bmsy * model.stock.k / 2)
    assert model.true.f_lim == approx(of_fmsy * model.stock.r / 2)


def test_a_share_of_an_age_based_bmsy_moves_with_each_curve_but_not_with_a_fall_in_recruitment():
    model = model_under("dfo", AGE)
    assert model.true.b_lim == approx(0.4 * model.true.bmsy) and np.ptp(model.true.b_lim) > 0
    assert model_under("dfo", AGE, recruitment_fall=0.9).true.b_lim == approx(model.true.b_lim)


@pytest.mark.parametrize("settings", [{"sr_model": "shepherd"}, {"sr_model": "ricker", "sr_errors": "ar1"}])
def test_the_loop_refits_the_curve_and_errors_that_the_settings_name(settings):
    stock = load_stock(AGE)
    scenarios = Scenarios.model_validate({"simulate": {"replicates": 20, "years": 6, "options": [TWO_THIRDS]}})
    chosen = prepare(stock.model_copy(update={"scenarios": scenarios}), None, settings | {"bootstrap_draws": 40})
    result = first(simulate(chosen.context, basis_of(chosen)))
    assert result["estimated_over_true"]["b_lim"]["median"] == approx(1, abs=0.15)


def test_a_supplied_bmsy_and_a_trigger_in_its_unit_carry_into_a_projection():
    def projected(bmsy, unit, trigger):
        stock = load_stock(PRODUCTION).model_copy(
            update={"estimates": {"production_bmsy": Estimate(value=bmsy, unit=unit)}}
        )
        stock = stock.model_copy(update={"scenarios": Scenarios()})
        chosen = prepare(stock, None, {"bootstrap_draws": 40, "b_trigger": trigger})
        return project(chosen.context, basis_of(chosen)).values

    in_tonnes, in_kilotonnes = projected(170_000, "t", 150_000), projected(170, "kt", 150)
    assert in_tonnes["rebuild_to"] == approx(170)
    assert in_tonnes["options"][3]["catch"]["median"] == approx(in_kilotonnes["options"][3]["catch"]["median"])
    assert "Leaf" in in_tonnes["options"][3]["name"]


def test_a_stock_with_fmed_and_no_numbers_is_simulated_from_its_last_ssb():
    context, limits = case(NO_COMPENSATION, simulate=SMALL)
    result = first(simulate(context, limits))
    assert result["biomass"]["median"][0] == approx(context.stock.ssb.values[-1])
    assert result["b_risk"] is None and result["biomass"]["median"][-1] > result["biomass"]["median"][0]


@needs_reference
def test_saithe_is_within_a_tenth_of_eqsim():
    found = risk(*case(REFERENCE / "stocks" / "north_sea_saithe.yaml"), b_lim=106000).values["f_at_risk"]
    assert found == approx({"0.05": 0.450, "0.1": 0.477, "0.5": 0.586}, rel=0.1)


@needs_reference
def test_yellowtail_at_two_thirds_of_fmsy_stays_clear_of_b_lim():
    """The test case of NAFO 2004, 4.3.6. The fit has K 140.9 and MSY 19.06: so 2/3 of K, and 8/9 of MSY."""
    plan = {"replicates": 60, "options": [TWO_THIRDS]}
    known_model = {"intervals": "given_model", "process_cv": 0.1}
    result = first(simulate(*case(REFERENCE / "stocks" / "yellowtail_3lno.yaml", known_model, simulate=plan)))
    assert result["b_risk"]["holds"] and result["f_risk"]["holds"]
    assert np.mean(result["biomass"]["median"][-10:]) == approx(2 / 3 * 140.9, rel=0.1)
    assert np.mean(result["catch"]["median"][-10:]) == approx(8 / 9 * 19.06, rel=0.1)
    assert result["estimated_over_true"]["b_lim"]["median"] == approx(1, abs=0.1)
    assert result["failed_refits"] < 0.02 * result["refits"]
