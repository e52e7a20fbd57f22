"""The second opinions on whole stocks: settings, overlays, the comparison and the command."""

import json
import math

import numpy as np
import pytest
import typer
from pytest import approx
from typer.testing import CliRunner

from lrpexpert.analyses.recruitment.curve_assumptions import assumptions
from lrpexpert.analyses.recruitment.curve_comparison import entry
from lrpexpert.analyses.recruitment.stock_recruit import curve_draws, curves
from lrpexpert.cli.estimate import estimate
from lrpexpert.common.errors import InputError
from lrpexpert.estimators import Assumptions, Curve, age_msy, b50_interval, fit_curve, per_recruit
from lrpexpert.running.consult import make_record
from lrpexpert.studies.compare import compare
from lrpexpert.studies.second_opinion import second_opinion
from tests.estimators.simulated import HOCKEY_STICK, LIFE, age_based, consultation, pairs, series
from tests.support import STOCKS, write_stock

YEARS = range(1980, 2010)


def compared(case):
    section = compare(case)
    return {row["id"]: row for key in ("candidates", "other_bodies", "not_computed") for row in section.values[key]}


@pytest.fixture(scope="module")
def aged(tmp_path_factory):
    catch = f"catch: {series(YEARS, np.linspace(0.1, 1.5, 30), 'kt')}\n"
    return consultation(
        age_based(tmp_path_factory.mktemp("aged"), more=catch),
        sr_model="hockey_stick",
        mcmc_steps=800,
        proxy_recruits_factor=1.2,
    )


def test_the_checks_of_nefsc_decide_which_models_get_weight(aged):
    found = aged.context.run("curve_comparison")
    models = found.section.values["models"]
    passing = [model for model in models if False not in model["checks"].values()]
    assert 0 < len(passing) < len(models) == 12
    support = np.exp([-model["aicc"] / 2 for model in passing])
    assert [model["weight"] for model in passing] == approx(support / support.sum())
    assert sum(model["weight"] for model in models) == approx(1)
    assert models[0]["checks"]["msy"] is True  # tonnes of yield against kilotonnes of catch
    assert found.quantities["b50"].value == approx(200, rel=0.15)


def test_an_msy_above_every_catch_fails_its_check(tmp_path):
    case = consultation(age_based(tmp_path, n=15, more=f"catch: {series(YEARS, [1] * 30, 't')}\n"))
    found = entry(case.context, "ricker", "independent")
    assert found.checks["msy"] is False and not found.passes


def test_branch_1_follows_the_model_that_the_settings_name(tmp_path):
    truth = Curve("shepherd", 1.5, 500.0, 2.5)
    case = consultation(age_based(tmp_path, truth, phi=0.6, sd=0.2, highest=650), sr_model="shepherd", sr_errors="ar1")
    years, ssb, recruits = pairs(truth, phi=0.6, sd=0.2, highest=650)
    fit, limits = fit_curve("shepherd", ssb, recruits, Assumptions(years)), case.decide()
    assert limits["b_lim"].value == approx(fit.b50, rel=1e-3)
    given_model = limits["b_lim"].interval_given_model
    assert (given_model.lower, given_model.upper) == approx(b50_interval(fit), rel=1e-3)
    assert limits["f_lim"].value == approx(age_msy(LIFE, fit.curve).fmsy, rel=1e-3)
    assert limits["f_lim"].interval.lower < age_msy(LIFE, truth).fmsy * 1.1
    drawn = case.context.once(curve_draws)[0]
    assert drawn.model == "shepherd" and np.median(drawn.c) == approx(fit.curve.c, rel=0.05)


def test_the_slope_prior_is_in_spawners_per_spawner_per_year_whatever_the_units(tmp_path):
    settings = {"sr_model": "ricker", "prior_species": "haddock", "prior_log_slope_se": 0.001}
    expected = math.exp(0.72) / (per_recruit(LIFE, 0).ssb_per_recruit * -math.expm1(-0.2))
    for kilotonnes in (False, True):
        context = consultation(age_based(tmp_path, kilotonnes=kilotonnes), **settings).context
        assert context.once(curves).chosen.curve.a == approx(expected * 1000**kilotonnes, rel=1e-3)
    assert any("spawners per spawner per year" in note for note in context.run("stock_recruit").notes)


def test_each_prior_goes_to_its_own_curve(tmp_path):
    context = consultation(age_based(tmp_path), prior_species="atlantic_cod", prior_recruits="top_quartile").context
    _, ssb, recruits = pairs(HOCKEY_STICK)
    top = recruits[np.argsort(ssb)[-10:]]
    unfished = ("recruits", approx(top.mean()), approx(top.std(ddof=1) / math.sqrt(10)))
    for model, own in {"beverton_holt": [("steepness", 0.84, 0.08)], "ricker": [("log_slope", 1.37, 0.15)]}.items():
        assert [(p.on, p.mean, p.se) for p in assumptions(context, model).priors] == [*own, unfished]


def test_a_prior_that_does_not_touch_the_chosen_curve_is_reported(tmp_path):
    context = consultation(age_based(tmp_path), sr_model="hockey_stick", prior_species="haddock").context
    assert any("No prior bears on the hockey stick" in note for note in context.run("stock_recruit").notes)


@pytest.mark.parametrize(
    ("at_age", "settings", "cause"),
    [
        (False, {"prior_species": "haddock"}, "needs the unfished SSB per recruit"),
        (True, {"prior_steepness": 0.7}, "prior_steepness needs prior_steepness_se"),
        (True, {"prior_recruits_se": 5}, "prior_recruits_se needs prior_recruits"),
    ],
)
def test_a_prior_that_cannot_be_honoured_stops_the_run(tmp_path, at_age, settings, cause):
    with pytest.raises(InputError, match=cause):
        consultation(age_based(tmp_path, at_age=at_age), **settings).decide()


def test_flow_fmed_fhigh_and_floss_give_their_replacement_lines(aged):
    _, ssb, recruits = pairs(HOCKEY_STICK)
    values, history = aged.context.run("f_points").section.values, aged.context.run("history").facts
    rates = [values["f_low"], values["f_med"], values["f_high"], history["f_loss"]]
    survival = [*np.percentile(recruits / ssb, [10, 50, 90]), history["g_loss"]]
    assert 1 / per_recruit(LIFE, rates).ssb_per_recruit == approx(survival)


def test_the_proxy_averages_the_year_classes_that_were_not_impaired(aged):
    _, ssb, recruits = pairs(HOCKEY_STICK)
    mean = recruits[ssb >= fit_curve("hockey_stick", ssb, recruits).curve.b].mean()
    assert aged.context.run("msy_proxy").facts["bmsy"] == approx(0.4 * mean * per_recruit(LIFE, 0).ssb_per_recruit)


def test_compare_marks_the_choice_and_keeps_other_bodies_apart(aged):
    rows, limits = compared(aged), aged.decide()
    chosen = {row["limit"]: row for row in rows.values() if row.get("chosen")}
    assert {key: row["value"] for key, row in chosen.items()} == {key: limit.value for key, limit in limits.items()}
    assert chosen["b_lim"]["id"] == "b50_hockey_stick"
    curve = aged.context.once(curves).chosen.curve
    bmsy = age_msy(LIFE, curve).bmsy
    shares = [rows[f"{key}_sr_bmsy"]["value"] / bmsy for key in ("canada_limit", "canada_upper", "us_limit")]
    assert shares == approx([0.4, 0.8, 0.5])
    assert rows["ices_b_lim"]["value"] == approx(curve.b)
    assert per_recruit(LIFE, rows["ices_f_lim"]["value"]).ssb_per_recruit == approx(1 / curve.a)
    assert rows["ices_f_lim"]["name"] == "ICES F_lim" and "limit" not in rows["ices_f_lim"]
    assert "discourages" in rows["sb50_90"]["doubts"][0]
    assert "no 'indices'" in rows["production_fmsy"]["reason"]


def test_ices_takes_bloss_without_a_change_point_as_for_northern_hake(tmp_path):
    path = write_stock(tmp_path, f"ssb: {series(YEARS, np.linspace(250_000, 120_000, 30), 't')}\n")
    facts = consultation(path).context.run("ices_points").facts
    assert (facts["basis"], facts["b_lim"]) == ("Bloss", 120_000)
    assert facts["b_pa"] == approx(165_000, rel=0.011)  # NAFO 2004, 3.1 prints it rounded down


def test_ices_gets_no_b_lim_when_recruitment_is_impaired_everywhere(tmp_path):
    case = consultation(age_based(tmp_path, Curve("shepherd", 1.0, 300.0, -0.5), sd=0.1))
    assert "Bloss is too low" in str(case.context.run("ices_points").quantities["b_lim"])


def test_a_supplied_estimate_is_the_choice_and_feeds_the_other_bodies(tmp_path):
    rows = compared(consultation(write_stock(tmp_path, "estimates: {production_bmsy: {value: 1000, unit: t}}\n")))
    assert (rows["b_lim"]["value"], rows["b_lim"]["chosen"]) == (approx(300), True)
    assert rows["us_limit_supplied_bmsy"]["value"] == 500


def test_what_the_rules_reject_is_never_shown_without_its_doubt():
    case = consultation(STOCKS / "simulated_production.yaml", min_r_squared=1)
    steps = len(case.trail.steps) if case.decide() else 0
    assert "R-squared" in compared(case)["production_fmsy"]["doubts"][0]
    assert "R-squared" in second_opinion(case, "production").paragraphs[0]
    assert len(case.trail.steps) == steps
    (included,) = make_record(case, ["compare"]).studies
    assert "R-squared" in {row["id"]: row for row in included.values["candidates"]}["production_fmsy"]["doubts"][0]


def test_a_fault_in_data_that_the_rules_did_not_need_is_listed(tmp_path):
    broken = [year for year in YEARS if year != 1990]
    more = f"catch: {series(broken, range(1, 30), 't')}\n"
    more += f"indices: [{series(YEARS, range(40, 10, -1), 'kt', ', name: S')}]\n"
    assert "1990 has none" in compared(consultation(age_based(tmp_path, more=more)))["production_fmsy"]["reason"]


def test_the_target_relative_f_and_msy_follow_equation_10():
    context = consultation(STOCKS / "simulated_replacement.yaml", index_at_bmsy=12).context
    line, target = context.run("replacement").facts, context.run("replacement_target").facts
    assert target["relative_f"] == approx(line["relative_f"] * math.exp(0.09531 / line["slope"]), rel=1e-5)
    assert target["msy"] == approx(12 * line["relative_f"])
    other = consultation(STOCKS / "simulated_replacement.yaml", external_msy=target["msy"]).context
    assert other.run("replacement_target").facts["index_at_bmsy"] == approx(12)


def test_production_intervals_are_efrons_bias_corrected_percentiles():
    from scipy.stats import norm

    context = consultation(STOCKS / "simulated_production.yaml", bootstrap_draws=400).context
    found = context.run("production_intervals").quantities["fmsy"]
    bias = norm.ppf(np.mean(found.draws < found.value))
    expected = np.quantile(found.draws, norm.cdf(2 * bias + norm.ppf([0.1, 0.9])))
    assert (found.interval.lower, found.interval.upper) == approx(expected, rel=0.005)


OVERLAY = """
methods:
  - {id: b_loss, title: Bloss, from: history.b_loss, measure: ssb}
rules:
  - id: b_lim_from_b_loss
    before: b_lim_from_stock_recruit
    when: {branch: 1}
    decide: {limit: b_lim, method: b_loss}
    because: This Council prefers the lowest SSB observed.
    source: {basis: project}
"""


def test_an_overlay_can_call_a_second_opinion(tmp_path):
    (tmp_path / "overlay.yaml").write_text(OVERLAY, encoding="utf-8")
    case = consultation(age_based(tmp_path), tmp_path / "overlay.yaml")
    assert case.decide()["b_lim"].value == approx(pairs(HOCKEY_STICK)[1].min())
    assert compared(case)["b_loss"]["chosen"]


def command(*arguments):
    app = typer.Typer()
    app.command()(estimate)
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)


def test_the_command_prints_json_and_writes_figures(tmp_path):
    done = command("history", STOCKS / "north_sea_cod.yaml", "--json", "--out", tmp_path)
    assert json.loads(done.stdout)["history"]["b_loss"] == 61471
    assert [path.name for path in tmp_path.rglob("*.png")] == ["history.png"]


def test_the_command_refuses_with_the_file_and_the_reason():
    with pytest.raises(InputError, match=r"north_sea_cod.yaml: 'per-recruit' has no result.*no 'at_age'"):
        command("per-recruit", STOCKS / "north_sea_cod.yaml")
