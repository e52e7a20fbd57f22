"""`run` and `project` read one set of draws, and a projection answers the Council's questions from it."""

import json
import math
from statistics import NormalDist

import numpy as np
import pytest
import yaml
from pytest import approx

from lrpexpert import consult
from lrpexpert.cli.common import one_stock_file
from lrpexpert.common.errors import InputError
from lrpexpert.consultation.status import status_if_any
from lrpexpert.running.consult import prepare
from lrpexpert.stock.model import AdoptedValue, Current, Definition, Estimate, Series
from lrpexpert.stock.scenarios import Scenarios
from lrpexpert.studies.operating.basis import basis_of
from lrpexpert.studies.projection.projector import Projector
from tests.consultation.errors import WAYS, log_sd, scales, with_bounds, with_cvs, with_draws
from tests.consultation.examples import answered, changed, example, without_a_production_fit
from tests.studies.support import AGE, PRODUCTION, rewritten
from tests.support import REFERENCE, STOCKS, command, needs_reference

QUICK = {"bootstrap_draws": 200}
AGED = example("simulated_age_based")
AGED = changed(AGED, at_age=changed(AGED.at_age, numbers_year=2024))
SOME_FISHING = [{"f": 0.1}]
MODELLED = example("simulated_production")
NEAR_THE_SSB = AdoptedValue(value=15.5, unit="kt", measure="ssb")
SSB_OF_2023 = AdoptedValue(
    value=15804.3, unit="t", measure="ssb", defined_as=Definition(series="ssb", years=(2023, 2023))
)


def projected(stock, options=SOME_FISHING, rules=None, settings=None, years=3, **scenarios):
    plan = Scenarios.model_validate({"project": {"years": years, "options": options}} | scenarios)
    record = consult(
        changed(stock, scenarios=plan), rules=rules, settings=QUICK | (settings or {}), include=["project"]
    )
    return record.status.values["in_force"], record.studies[0]


def status_alone(stock, rules, settings):
    consultation = prepare(stock, rules, QUICK | settings)
    consultation.decide()
    return status_if_any(consultation).values


def first_year_agrees(stock, **choices):
    """At the status's own F. Gives both risks."""
    f = status_alone(stock, choices.get("rules"), choices.get("settings", {}))["in_force"]["f_lim"]["current"]
    status, study = projected(stock, [{"f": f}], **choices)
    (option,) = study.values["options"]
    assert study.values["years"][0] == status["b_lim"]["year"]
    assert option["p_below_b_lim"][0] == approx(status["b_lim"]["probability"], abs=0.0011)
    assert option["p_above_f_lim"][0] == approx(status["f_lim"]["probability"], abs=0.0011)
    return status["b_lim"]["probability"], status["f_lim"]["probability"]


@pytest.mark.parametrize("seed", range(20))
def test_an_age_based_projection_starts_from_the_risks_of_the_status(seed):
    """Every way of giving error meets every rule set, with the rest mixed at random."""
    rng = np.random.default_rng(seed)
    with_error = list(WAYS.values())[seed % 4]
    stock = changed(
        AGED,
        ssb=with_error(AGED.ssb, rng.uniform(0.2, 0.4)),
        fishing_mortality=with_error(AGED.fishing_mortality, rng.uniform(0.2, 0.4)),
        recruits=with_error(AGED.recruits, 0.3),
        at_age=changed(AGED.at_age, f_before_spawning=rng.choice([0, 0.25])),
        adopted=rng.choice(
            [{}, {"b_lim": NEAR_THE_SSB}, {"b_lim": SSB_OF_2023, "f_lim": AdoptedValue(value=0.3, unit="per year")}]
        ),
    )
    rules = ["nafo_2004", "extended", "ices", "dfo", "with_priors"][seed // 4]
    risks = first_year_agrees(stock, rules=rules, recruitment=rng.choice(["residuals", "recent", "per_spawner"]))
    assert any(0.01 < risk < 0.99 for risk in risks)


@pytest.mark.parametrize(
    ("rules", "settings"),
    [
        ("nafo_2004", {}),
        ("nafo_2004", {"production_model": "state_space"}),
        ("dfo", {"intervals": "given_model"}),
        ("ices", {}),
    ],
)
def test_a_production_projection_starts_from_the_risks_of_the_status(rules, settings):
    status = status_alone(MODELLED, rules, settings)
    adopted = {
        "b_lim": AdoptedValue(value=status["b_lim"]["current"] * 0.98, unit="kt", measure="total_biomass"),
        "f_lim": AdoptedValue(value=status["f_lim"]["current"] * 1.02, unit="per year", measure="catch_over_biomass"),
    }
    first_year_agrees(MODELLED, rules=rules, settings=settings)
    risks = first_year_agrees(changed(MODELLED, adopted=adopted), rules=rules, settings=settings)
    assert all(0.05 < risk < 0.95 for risk in risks)


def test_a_projection_starts_from_supplied_draws_on_their_own_scale():
    bmsy = 1000 * scales(0.3)
    biomass = 0.33 * bmsy * np.random.default_rng(1).lognormal(0, 0.1, len(bmsy))
    stock = changed(
        MODELLED,
        estimates={
            "production_bmsy": Estimate(value=1000, unit="kt", draws=bmsy),
            "production_fmsy": Estimate(value=0.1, cv=0.2),
        },
        current={
            "biomass": Current(value=330, unit="kt", measure="total_biomass", draws=biomass, year=2026),
            "fishing_mortality": Current(value=0.09, measure="catch_over_biomass", cv=0.1, year=2026),
        },
    )
    assert first_year_agrees(stock)[0] == approx(np.mean(biomass < 0.3 * bmsy))
    without_data = changed(stock, catch=None, indices=())
    assert not projected(without_data)[1].values
    posterior = stock.estimates | {"production_fmsy": Estimate(value=0.1, draws=100 / bmsy)}
    assert first_year_agrees(changed(without_data, estimates=posterior))[0] == approx(np.mean(biomass < 0.3 * bmsy))
    unfished = projected(stock, [{"f": 0}], settings={"process_cv": 0})[1].values["options"][0]
    assert unfished["biomass"]["median"][1] == approx(2000 / (1 + (2000 / 330 - 1) * math.exp(-0.2)), rel=0.02)


def test_a_supplied_ssb_scales_the_numbers_and_older_numbers_are_refused():
    current = {"biomass": Current(value=8, unit="kt", measure="ssb", cv=0.2, year=2024)}
    halved = changed(AGED, current=current, adopted={"b_lim": changed(NEAR_THE_SSB, value=7)})
    assert first_year_agrees(halved)[0] == approx(NormalDist().cdf(math.log(7 / 8) / log_sd(0.2)), abs=0.001)
    _, study = projected(changed(AGED, at_age=changed(AGED.at_age, numbers_year=2022)))
    assert (
        not study.values and "numbers at age are for 2022" in study.paragraphs[0] and "2024 or 2025" in study.advice[0]
    )


def test_an_assessments_error_of_scale_changes_no_projected_risk():
    def risks(stock):
        return projected(stock, [{"f": 0.1}], years=8)[1].values["options"][0]["p_below_b_lim"]

    exact = changed(AGED, ssb=changed(AGED.ssb, cv=0.0))
    scaled = changed(AGED, ssb=with_draws(AGED.ssb, 0.5), recruits=with_draws(AGED.recruits, 0.5))
    assert risks(scaled) == approx(risks(exact), abs=0.03)


def test_an_index_projection_starts_from_the_surveys_errors():
    stock = without_a_production_fit()

    def width(index):
        biomass = projected(changed(stock, indices=(index,)), [{"f_lim_fraction": 1}])[1].values["options"][0][
            "biomass"
        ]
        return biomass["upper"][0] / biomass["lower"][0]

    assert width(with_cvs(stock.indices[0], 0.8)) > 1.2 * width(stock.indices[0])


def test_an_exact_start_and_a_jump_in_risk_are_told_with_the_table():
    exact = changed(
        AGED,
        ssb=changed(AGED.ssb, cv=None),
        fishing_mortality=changed(AGED.fishing_mortality, cv=None),
        at_age=changed(AGED.at_age, numbers_cv=None),
        adopted={"f_lim": AdoptedValue(value=0.3, unit="per year")},
    )
    _, study = projected(exact, [{"f": 0.2997}, {"f": 0.3003}])
    assert [option["p_above_f_lim"][0] for option in study.values["options"]] == [0, 1]
    assert "jumps from under 1% to over 99% at F = 0.3" in study.tables[0].caption
    assert "No error is given for the SSB" in study.tables[0].caption
    assert projected(changed(AGED, adopted=exact.adopted))[1].values["doubts"] == []


@pytest.mark.parametrize("edge", ["lower", "upper"])
def test_a_harvest_rule_goes_by_the_assessed_biomass_and_so_starts_on_the_leaf_of_the_status(edge):
    options = [{"f_lim_fraction": 0.85, "rule": "leaf", "edge": edge}, {"f_lim_fraction": 1}]
    status, study = projected(MODELLED, options, settings={"framework": "nafo_2024", "b_trigger": 140})
    leaf, at_f_lim = study.values["options"]
    share = status["leaf"][edge] / study.values["f_lim"]
    assert share < 0.84
    for end in ("lower", "median", "upper"):
        assert leaf["f"][end][0] == approx(share * at_f_lim["f"][end][0])


def test_a_stock_at_a_limit_that_is_defined_as_its_latest_size_is_as_likely_below_it_as_above():
    latest = AdoptedValue(
        value=AGED.ssb.values[-1], unit="t", measure="ssb", defined_as=Definition(series="ssb", years=(2024, 2024))
    )
    status, _ = projected(changed(AGED, ssb=with_cvs(AGED.ssb, 0.2), adopted={"b_lim": latest}))
    assert status["b_lim"]["probability"] == approx(0.5, abs=0.05)


def test_a_first_catch_that_replaces_a_recorded_one_is_remarked_on():
    def doubts(first_catch):
        catch = Series(years=(2023, 2024), values=(4000, 5000), unit="t")
        plan = Scenarios.model_validate({"project": {"years": 3, "first_catches": [first_catch]}})
        record = consult(changed(AGED, catch=catch, scenarios=plan), settings=QUICK, include=["project"])
        return " ".join(record.studies[0].values["doubts"])

    assert "The catch assumed for 2024, 7,000 t, takes the place of the 5,000 t on record." in doubts(7000)
    assert "on record" not in doubts(5000)


def test_an_option_with_a_trigger_of_its_own_is_named_with_it():
    _, study = projected(MODELLED, [{"f": 0.2, "rule": "ramp", "b_trigger": 40}, {"f": 0.2, "rule": "ramp"}])
    assert [option["name"] for option in study.values["options"]] == ["Ramp to F 0.2, trigger 40 kt", "Ramp to F 0.2"]


def test_the_leading_table_has_a_row_for_each_default_option():
    _, study = projected(MODELLED, [], years=4)
    table, options = study.tables[0], study.values["options"]
    names = [option["name"] for option in options]
    assert table.leads and [row[0] for row in table.rows] == names
    assert [name.split(" (")[0].split(" 2")[0] for name in names[2:6]] == ["2/3 F_lim", "Leaf", "F_lim", "F of"]
    assert [name.split(" to ")[0] for name in names[6:]] == ["Leaf (middle)", "Leaf (lower)"]
    at_f_lim = dict(zip([column.name for column in table.columns], table.rows[4], strict=True))
    last = study.values["years"][-1]
    assert at_f_lim[f"yield_{last}"] == options[4]["catch"]["median"][-1]
    assert at_f_lim["p_below_b_trigger"] == approx(100 * options[4]["p_below_b_trigger"][-1], abs=0.051)
    assert options[0]["p_growth"][-1] > 0.9 > options[4]["p_growth"][-1]


def test_recruits_per_spawner_are_those_of_the_chosen_years():
    pairs = {year: AGED.recruits.by_year()[year + 1] / AGED.ssb.by_year()[year] for year in range(2000, 2005)}
    plan = Scenarios.model_validate({"recruitment": "per_spawner", "recruitment_years": [2000, 2004]})
    consultation = prepare(changed(AGED, scenarios=plan), None, QUICK)
    model = Projector(consultation.context, basis_of(consultation)).model
    survival = model.stock.curve.recruits(np.full(len(model.rows), 1000.0)) * model.shocks / 1000
    assert np.unique(survival.round(9)) == approx(sorted(pairs.values()))


def test_too_few_pairs_for_a_curve_still_project_against_an_adopted_b_lim():
    short = changed(
        AGED, recruits=changed(AGED.recruits, years=AGED.recruits.years[-4:], values=AGED.recruits.values[-4:])
    )
    _, study = projected(changed(short, adopted={"b_lim": NEAR_THE_SSB}))
    assert study.values["recruitment"]["method"] == "recent" and study.values["objection"] is None
    assert "accept no stock-recruit curve" in " ".join(study.paragraphs)
    _, refused = projected(answered(changed(short, adopted={"b_lim": NEAR_THE_SSB}), sr_usable="no"))
    assert not refused.values


def printed(*words):
    done = command("project", *words, "--json", "--set", "bootstrap_draws=200")
    assert done.exit_code == 0, done.output
    return json.loads(done.stdout)


@pytest.mark.parametrize(
    ("path", "b_lim"), [(AGE, {"value": 13, "unit": "kt"}), (PRODUCTION, {"value": 60, "unit": "kt"})]
)
def test_the_highest_catch_keeps_the_risk_and_one_percent_more_does_not(path, b_lim, tmp_path):
    stock = rewritten(path, tmp_path, adopted={"b_lim": b_lim})
    answer = printed(stock, "--years", 4, "--max-risk", 0.1)["catch_at_risk"]
    tried = printed(stock, "--years", 4, "--catch", answer["catch"], "--catch", 1.01 * answer["catch"], "--f", 0)
    within, beyond, _ = (max(option["p_below_b_lim"][1:]) for option in tried["options"])
    assert answer["risk"] == 0.1 and within <= 0.1 < beyond and len(tried["years"]) == 4


def test_no_catch_is_given_where_even_no_fishing_runs_the_risk():
    answer = printed(AGE, "--years", 2, "--max-risk", 0.05)
    assert answer["catch_at_risk"] == {"risk": 0.05, "catch": None} and "No catch keeps" in answer["paragraphs"][0]


@pytest.mark.parametrize("words", [("--max-risk", 10), ("--catch", -1), ("--f", "nan"), ("--years", 1)])
def test_a_bad_option_on_the_command_line_is_wrong_usage(words):
    assert command("project", AGE, *words).exit_code == 2


@pytest.mark.parametrize(("upper", "risk"), [(0.0, 0.0), (0.2, 1 - NormalDist().cdf(NormalDist().inv_cdf(0.95) / 2))])
def test_a_closure_keeps_the_error_of_f(upper, risk):
    """An F of zero with an upper bound of twice F_lim is above F_lim as often as a normal error would put it there."""
    f = with_bounds(AGED.fishing_mortality, 0.3)
    last = f.years[-1]
    bounds = changed(f.bounds, lower=f.bounds.lower | {last: 0.0}, upper=f.bounds.upper | {last: upper})
    closed = changed(f, values=(*f.values[:-1], 0.0), bounds=bounds)
    stock = changed(AGED, fishing_mortality=closed, adopted={"f_lim": AdoptedValue(value=0.1, unit="per year")})
    status, study = projected(stock, [{"f": 0.08}])
    assert status["f_lim"]["probability"] == approx(risk, abs=0.002)
    expected = NormalDist().cdf(math.log(0.8) / log_sd(0.3))
    assert study.values["options"][0]["p_above_f_lim"][0] == approx(expected, abs=0.002)
    assert "the last F that was not zero" in " ".join(study.paragraphs)


def test_a_projection_tells_of_a_slip_in_the_data_and_of_an_error_that_is_not_used(tmp_path):
    keys = yaml.safe_load(AGE.read_text(encoding="utf-8"))
    stock = rewritten(AGE, tmp_path, ssb=keys["ssb"] | {"cv": 30}, recruits=keys["recruits"] | {"cv": 0.2})
    said = " ".join(printed(stock, "--years", 2)["paragraphs"])
    assert "A CV of 20% is written 0.2" in said and "the 'cv' of recruits" in said


def test_a_screen_gives_the_reason_for_a_rejection_twice_at_most_and_marks_every_table(tmp_path):
    stock = rewritten(PRODUCTION, tmp_path, answers={"production_fit_valid": "no"}, scenarios={"model": "production"})
    done = command("project", stock, "--years", 2, "--f", 0.1, "--set", "bootstrap_draws=200")
    said = " ".join(done.stdout.split())
    assert said.count("The analyst answers no") == 2 and said.count("MODEL REJECTED") > 2


def test_risk_sets_its_even_odds_beside_the_equilibrium_of_ices():
    record = consult(AGED, rules="ices", settings=QUICK, include=["risk"])
    even_odds = record.studies[0].values["f_at_risk"]["0.5"]
    said = " ".join(record.studies[0].paragraphs)
    assert f"({record.limits['f_lim'].value:.3f}) is an equilibrium" in said and f"even at {even_odds:.3f}" in said


def test_a_folder_stands_for_the_last_sitting_of_its_one_stock(tmp_path):
    rewritten(AGE, tmp_path, name="As met").rename(tmp_path / "stock_meeting.yaml")
    stock = rewritten(AGE, tmp_path)
    assert printed(tmp_path, "--years", 2, "--f", 0)["stock"]["name"] == "As met"
    stock.rename(tmp_path / "other.yaml")
    with pytest.raises(InputError, match=r"holds 2 stocks\. Name the file of one"):
        one_stock_file(tmp_path)


@pytest.mark.parametrize("catch", [3.0, 12.0])
def test_an_f_that_has_been_assessed_keeps_its_risk_whatever_the_catch_of_its_year_implies(catch):
    f = AGED.fishing_mortality.values[-1]
    stock = changed(
        AGED,
        catch=Series(years=(2024,), values=(catch,), unit="kt"),
        adopted={"f_lim": AdoptedValue(value=1.1 * f, unit="per year")},
    )
    status, study = projected(stock)
    assert study.values["years"][0] == status["f_lim"]["year"] == 2024
    assert study.values["options"][0]["p_above_f_lim"][0] == approx(status["f_lim"]["probability"], abs=0.0011)
    assert status["f_lim"]["probability"] == approx(NormalDist().cdf(-math.log(1.1) / log_sd(0.15)), abs=0.002)
    if catch == 12:
        assert "The catch of 2024 takes an F of" in " ".join(study.values["doubts"])


def test_the_highest_catch_of_an_index_stays_within_the_range_of_its_data():
    path = STOCKS / "simulated_replacement.yaml"
    result = printed(path, "--years", 3, "--max-risk", 0.1)
    catch = result["catch_at_risk"]["catch"]
    within, beyond = printed(path, "--years", 4, "--catch", catch, "--catch", 1.5 * catch)["options"]
    assert within["last_year"] >= result["years"][-1] > beyond["last_year"]
    assert "A higher one cannot be judged" in " ".join(result["paragraphs"])


@needs_reference
def test_a_highest_catch_that_fishes_an_index_less_than_its_data_show_says_from_when():
    result = printed(REFERENCE / "stocks" / "windowpane_south.yaml", "--years", 3, "--max-risk", 0.4)
    assert "The data cannot vouch for that from 2010 on" in " ".join(result["paragraphs"])


def test_a_start_that_the_status_cannot_place_is_a_doubt_in_the_table():
    stock = changed(MODELLED, estimates={"production_bmsy": Estimate(value=300, unit="kt", cv=0.3)})
    status, study = projected(stock)
    assert status["b_lim"]["ratio"] is None and "No current biomass is given" in study.tables[0].caption


def test_a_stock_whose_latest_ssb_defines_its_limit_is_not_safe():
    defined = AdoptedValue(
        value=AGED.ssb.values[-1], unit="t", measure="ssb", defined_as=Definition(series="ssb", years=(2024, 2024))
    )
    record = consult(changed(AGED, ssb=with_cvs(AGED.ssb, 0.2), adopted={"b_lim": defined}), settings=QUICK)
    status = record.status.values["in_force"]
    assert status["b_lim"]["ratio"] == approx(1) and not {"safe", "overfishing"} & set(status["possible_zones"])


@pytest.mark.parametrize(("cv", "is_told"), [(0.05, True), (0.29, False)])
def test_a_cv_that_overrules_unlike_bounds_is_reported(cv, is_told):
    record = consult(changed(AGED, ssb=changed(with_bounds(AGED.ssb, 0.3), cv=cv)), settings=QUICK)
    assert any("the bounds of ssb in 2024" in caution.text for caution in record.cautions) == is_told


def test_a_fall_back_is_projected_as_it_would_be_once_adopted():
    stock = answered(AGED, compensation="no")
    b_lim = consult(stock, rules="extended", settings=QUICK).limits["b_lim"]
    adopted = changed(stock, adopted={"b_lim": AdoptedValue(value=b_lim.value, unit="t", measure="ssb")})
    by_rules, once_adopted = (projected(each, rules="extended", years=8)[1].values for each in (stock, adopted))
    assert by_rules["recruitment"]["method"] == "recent"
    assert by_rules["options"][0]["p_below_b_lim"] == approx(once_adopted["options"][0]["p_below_b_lim"])
