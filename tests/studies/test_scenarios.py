"""The `scenarios:` block, the refusals, the commands and the example overlay."""

import csv
import json

import numpy as np
import pytest
from pytest import approx

from lrpexpert.analyses.inputs import absolute_schedule, scatter
from lrpexpert.common.errors import InputError, LrpError
from lrpexpert.estimators import f_spr, per_recruit
from lrpexpert.running.consult import prepare
from lrpexpert.stock.load import load_stock
from lrpexpert.stock.scenarios import Scenarios
from lrpexpert.studies.project import project
from lrpexpert.studies.risk import risk
from lrpexpert.studies.simulate import simulate
from tests.studies.support import AGE, INDEX, NO_COMPENSATION, PRODUCTION, case, rewritten
from tests.support import ROOT, STOCKS, lrpexpert

OVERLAY = ROOT / "rules" / "overlays" / "recovery_b_lim.yaml"
AT_AGE = {"file": "data/simulated_at_age.csv", "weight_unit": "kg", "fbar_ages": [4, 7], "plus_group": True}


def test_scenarios_survive_a_record():
    for scenarios in (Scenarios(), load_stock(AGE).scenarios, load_stock(PRODUCTION).scenarios):
        assert Scenarios.model_validate(json.loads(json.dumps(scenarios.model_dump(mode="json")))) == scenarios


@pytest.mark.parametrize(
    ("block", "said"),
    [
        ("project: {years: 1000}", "less than or equal to 100"),
        ("simulate: {replicates: 1000000}", "less than or equal to 2000"),
        ("risk: {probabilities: [5]}", "less than or equal to 0.95"),
        ("project: {options: [{f: 0.2, catch: 3}]}", "Give one of 'catch', 'f' and 'f_lim_fraction'"),
        ("project: {options: [{name: A}]}", "does not say how hard to fish"),
        ("project: {options: [{catch: 3, rule: ramp}]}", "lowers a target F"),
        ("project: {options: [{f: 0.2, edge: upper}]}", "only the leaf"),
        ("project: {options: [{f: 0.2, b_trigger: 5}]}", "a constant rule has no 'b_trigger'"),
        ("project: {options: [{f_lim_fraction: 2/0}]}", "not a fraction"),
        ("project: {options: [{name: A, f: 0}, {name: A, f: 1}]}", "2 options are named 'A'"),
        ("project: {years: 2, first_catches: [1, 2]}", "fills every year"),
        ("simulate: {options: [{f: 0.2, misreport: 0.1}]}", "Did you mean 'misreporting'"),
        ("autocorrelation: high", "It must be a number"),
    ],
)
def test_a_bad_scenario_is_named_with_its_line(block, said, tmp_path):
    path = tmp_path / "stock.yaml"
    path.write_text(f"format: 1\nname: A\nscenarios:\n  {block}\n", encoding="utf-8")
    with pytest.raises(InputError) as error:
        load_stock(path)
    assert said in str(error.value) and error.value.line == 4


@pytest.mark.parametrize(
    ("study", "path", "scenarios", "said"),
    [
        (risk, INDEX, {}, "B_lim measures survey index"),
        (risk, NO_COMPENSATION, {}, "give an SSB to test with --b-lim"),
        (risk, PRODUCTION, {"b_lim": 30}, "only an age-structured model follows SSB"),
        (risk, INDEX, {"model": "production"}, "no B_lim in the measure of the model"),
        (simulate, INDEX, {}, "no density dependence"),
        (simulate, INDEX, {"model": "production"}, "no F_lim from which to set a default"),
        (project, NO_COMPENSATION, {}, "starts from numbers at age"),
        (project, STOCKS / "north_sea_cod.yaml", {}, "needs 'ssb', 'recruits' and 'at_age'"),
        (project, STOCKS / "simulated_distribution.yaml", {}, "nothing to run forward"),
        (project, PRODUCTION, {"project": {"options": [{"f": 5}]}}, "raise the setting highest_f"),
        (
            project,
            PRODUCTION,
            {"project": {"options": [{"f": 0.2, "rule": "ramp", "b_trigger": 1}]}},
            "not above B_lim",
        ),
        (project, INDEX, {"project": {"options": [{"f": 1, "rule": "leaf"}]}}, "no Bmsy to take it from"),
        (simulate, NO_COMPENSATION, {"simulate": {"options": [{"f": 0.2, "rule": "ramp"}]}}, "needs B_lim"),
    ],
)
def test_what_the_data_cannot_support_is_refused(study, path, scenarios, said):
    with pytest.raises(LrpError) as error:
        study(*case(path, **scenarios))
    assert said in str(error.value)


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"numbers_unit": "individuals", "numbers_year": 2025}, "Check 'numbers_unit'"),
        ({"numbers_year": 2025}, "need 'numbers_unit'"),
    ],
)
def test_numbers_at_age_need_their_right_unit(keys, said, tmp_path):
    with pytest.raises(InputError, match=said):
        project(*case(rewritten(AGE, tmp_path, at_age=AT_AGE | keys)))


def test_a_b_lim_that_no_f_can_meet_has_no_f():
    section = risk(*case(AGE, risk={"years": 40, "replicates": 20}), b_lim=2.4e7)
    assert section.values["f_at_risk"] == {"0.05": None, "0.1": None, "0.5": None}
    assert "Even with no fishing" in section.paragraphs[0]


def test_the_commands_print_json_and_write_tables_and_figures(tmp_path):
    small = {"years": 40, "replicates": 20}
    stock = rewritten(AGE, tmp_path, scenarios={"risk": small | {"probabilities": [0.25]}, "simulate": small})
    found = json.loads(lrpexpert("risk", stock, "--b-lim", 40000, "--json").stdout)
    assert found["b_lim"] == 40000 and list(found["f_at_risk"]) == ["0.05", "0.1", "0.25", "0.5"]
    assert sorted(found["f_at_risk"].values()) == list(found["f_at_risk"].values())
    found = json.loads(lrpexpert("simulate", stock, "--json", "--out", tmp_path).stdout)
    with (tmp_path / "stock_simulate" / "simulation_by_year.csv").open(encoding="utf-8-sig", newline="") as file:
        written = [float(row["biomass_median"]) for row in csv.DictReader(file)]
    assert written == approx([value for option in found["options"] for value in option["biomass"]["median"]])
    assert (tmp_path / "stock_simulate" / "simulation.png").is_file()


def test_a_refusal_names_the_file_and_a_bad_flag_is_wrong_usage():
    refused = lrpexpert("project", NO_COMPENSATION)
    assert refused.returncode == 1 and NO_COMPENSATION.name in refused.stderr and not refused.stdout
    assert lrpexpert("risk", AGE, "--b-lim", "nan").returncode == 2


def test_the_overlay_gives_the_ssb_that_recovers_with_the_stated_chance():
    def b_lim(**settings):
        consultation = prepare(load_stock(NO_COMPENSATION), OVERLAY, settings)
        return consultation.context, consultation.decide()["b_lim"]

    assert b_lim()[1].status == "method_only"
    context, limit = b_lim(b_buf="60000")
    assert limit.method == "recovery_in_a_generation"
    life, pairs = absolute_schedule(context), scatter(context)
    samples = np.random.default_rng(1).choice(pairs.recruits / pairs.ssb, (4000, len(pairs.ssb)))
    survival = np.quantile(np.percentile(samples, 90, axis=1), 0.8)
    weights = life.maturity * life.stock_weight
    leslie = np.diag(np.exp(-life.natural_mortality[:-1]), -1)
    leslie[0], leslie[-1, -1] = survival * weights, np.exp(-life.natural_mortality[-1])
    start = per_recruit(life, 2 / 3 * f_spr(life)).survivors
    ssb = [weights @ np.linalg.matrix_power(leslie, year) @ start / (weights @ start) for year in range(15)]
    growth = np.exp(np.interp(context.run("recovery").facts["generation_time"], range(15), np.log(ssb)))
    assert limit.value * growth == approx(60000, rel=0.03)
