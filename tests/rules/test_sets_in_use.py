"""Choosing a set, the default's reasons and alternatives, and the records of each set."""

import json

import pytest

from lrpexpert import LrpError, consult, load_stock
from lrpexpert.audit.verify import verify
from lrpexpert.report.writers.terminal import record_text
from lrpexpert.running.consult import prepare
from lrpexpert.studies.compare import compare
from tests.release.surface import json_keys
from tests.rules.made_up import HISTORIES, QUICK, SETS, decided, made_up
from tests.support import ROOT, STOCKS, command

REASONS = {
    "no_signal": "no sign of impairment at low SSB. The lowest with a known year class is 100 t",
    "no_plateau": "It may still be rising at the highest SSB observed, 1,200 t",
    "plateau_from_the_start": "B50, at 225 t, is below the data: the lowest SSB with a known year class is 300 t",
}


def printed(*words):
    done = command(*words, "--json")
    assert done.exit_code == 0, done.output
    return json.loads(done.stdout)


@pytest.mark.parametrize("history", REASONS)
def test_the_default_gives_the_true_reason_and_then_what_each_other_set_gives(tmp_path, history):
    stock = made_up(tmp_path, history)
    record = consult(stock, settings=QUICK)
    b_lim, text = record.limits["b_lim"], " ".join(record_text(record).split())
    assert (b_lim.status, b_lim.value, b_lim.in_force) == ("undetermined", None, None)
    assert REASONS[history] in b_lim.reasons[0]
    assert [name for name, reason in REASONS.items() if reason in text] == [history]
    assert [it.rules for it in b_lim.alternatives] == ["extended", "ices", "dfo"]  # with_priors needs ages
    for alternative in b_lim.alternatives:
        theirs = consult(stock, rules=alternative.rules, settings=QUICK).limits["b_lim"]
        assert (alternative.method, alternative.value, alternative.unit) == (theirs.method, theirs.value, theirs.unit)
        assert alternative.provisional == (theirs.status == "provisional")
        assert alternative.ratio == pytest.approx(HISTORIES[history]["ssb"][-1] / theirs.value)


def test_the_ices_f_lim_is_no_alternative_to_nafos_and_a_determined_limit_has_none(tmp_path):
    stock = made_up(tmp_path, "no_plateau", at_age=True)
    assert decided(stock, "ices")["f_lim"].value
    f_lim = consult(stock, settings=QUICK).limits["f_lim"]
    assert f_lim.method == "f_med"
    assert {it.rules: it.value for it in f_lim.alternatives} == {
        name: decided(stock, name)["f_lim"].value for name in ("extended", "dfo")
    }
    assert consult(made_up(tmp_path, "plateau"), settings=QUICK).limits["b_lim"].alternatives == []


def test_the_years_at_bmsy_are_never_asked_and_place_the_stock_in_one_zone_once_given(tmp_path):
    consultation = prepare(made_up(tmp_path, "survey"), "extended", QUICK)
    asked = []
    consultation.pause_at = lambda question, suggestion: asked.append(question.id)
    consultation.decide()
    assert "peak_state" in asked and "bmsy_years" not in asked
    assert not {"bmsy_years", "b_lim_from_index_mean"} & {step.id for step in consultation.trail.steps}
    record = consult(made_up(tmp_path, "survey", answers={"bmsy_years": "2001-2003"}), rules="extended")
    assert record.points["b_trigger"].value == pytest.approx(0.75 * 50)
    assert "Cautious Zone." in " ".join(record_text(record).split())


def test_an_answer_meant_for_another_set_reaches_its_alternative(tmp_path):
    b_lim = consult(made_up(tmp_path, "steady", answers={"productive_period": "2001-2005"})).limits["b_lim"]
    assert {it.rules: it.value for it in b_lim.alternatives}["dfo"] == pytest.approx(0.4 * 850)


@pytest.mark.parametrize("rules", SETS)
def test_the_flag_and_the_stock_file_choose_alike_and_the_flag_wins(tmp_path, rules):
    made_up(tmp_path, "recovered", rules=rules)
    by_key = printed("run", tmp_path / "stock.yaml")
    made_up(tmp_path, "recovered", rules="ices" if rules == "dfo" else "dfo")
    by_flag = printed("run", tmp_path / "stock.yaml", "--rules", rules)
    for part in ("rule_set", "limits", "points", "trace", "cautions", "status", "rules"):
        assert by_key[part] == by_flag[part]
    assert by_key["rule_set"]["name"] == rules


def test_a_set_that_is_unknown_or_one_too_many_is_refused(tmp_path):
    with pytest.raises(LrpError, match="Did you mean 'ices'"):
        consult(made_up(tmp_path, rules="ice"))
    with pytest.raises(LrpError, match="only one rule set can decide"):
        consult(made_up(tmp_path), rules=["ices", "dfo"])


@pytest.mark.parametrize("rules", SETS)
def test_a_record_says_whose_reading_it_is_and_verifies_until_it_is_edited(tmp_path, rules):
    record = consult(load_stock(STOCKS / "simulated_no_compensation.yaml"), rules=rules, settings=QUICK)
    assert "second-hand" in record_text(record)
    path, stored = tmp_path / "record.json", record.to_dict()
    path.write_text(record.to_json(), encoding="utf-8")
    found = verify(path)
    assert (found.differences, found.edited) == ([], False)
    list((stored["limits"] | stored["points"]).values())[-1]["value"] *= 1.01
    path.write_text(json.dumps(stored), encoding="utf-8")
    assert verify(path).differences


def test_estimate_compare_keeps_its_keys_and_agrees_with_the_sets():
    pinned = json.loads((ROOT / "tests" / "release" / "1.0.0" / "json_keys.json").read_text(encoding="utf-8"))
    found = printed("estimate", "compare", STOCKS / "north_sea_cod.yaml")
    assert set(pinned["estimate compare north_sea_cod.yaml"]) <= json_keys(found)
    values, cod = {it["id"]: it["value"] for it in found["other_bodies"]}, load_stock(STOCKS / "north_sea_cod.yaml")
    ices, dfo = decided(cod, "ices"), decided(cod, "dfo")
    assert (values["ices_b_lim"], values["ices_b_pa"]) == (ices["b_lim"].value, ices["b_pa"].value)
    assert values["canada_limit_highest_biomass"] == dfo["b_lim"].value == pytest.approx(0.2 * max(cod.ssb.values))
    assert values["canada_upper_highest_biomass"] == dfo["b_upper"].value


@pytest.mark.parametrize("history", ["survey", "survey_and_a_few_ssbs"])
@pytest.mark.parametrize(("valid", "doubts"), [("yes", 0), ("no", 1)])
def test_canadas_proxy_from_an_index_is_compared_with_the_doubts_on_that_index(tmp_path, history, valid, doubts):
    stock = made_up(tmp_path, history, answers={"index_valid": valid})
    rows = compare(prepare(stock, "dfo", QUICK)).values["other_bodies"]
    row = next(it for it in rows if it["id"] == "canada_limit_highest_biomass")
    assert (row["value"], row["unit"]) == (pytest.approx(0.2 * 60), "kg/tow")
    assert ["Does the index track" in doubt for doubt in row["doubts"]] == [True] * doubts


def test_canadas_rule_for_an_index_never_gives_a_share_of_an_ssb_that_the_analyst_set_aside(tmp_path):
    stock = made_up(tmp_path, "survey", answers={"has_ssb": "no"})
    ssb = load_stock(STOCKS / "north_sea_cod.yaml").ssb
    assert decided(stock, "dfo")["b_lim"].value == pytest.approx(0.2 * 60)
    limit = decided(stock.model_copy(update={"ssb": ssb}), "dfo")["b_lim"]
    assert limit.value is None
    assert "To use the index, take the SSB out" in " ".join(limit.reasons)
