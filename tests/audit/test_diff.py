import pytest

from lrpexpert.audit.diff import diff
from tests.audit.made_up import INDEX, consult, save
from tests.support import lrpexpert

SAME_PATH = ["Both took the same path through the rules."]


@pytest.fixture(scope="module")
def old(tmp_path_factory):
    return consult(tmp_path_factory.mktemp("old"))


def test_the_same_stock_from_another_folder_shows_no_change(old, tmp_path):
    found = diff(old, consult(tmp_path))
    assert {heading for heading, lines in found.items() if lines} == {"Limits", "Path"}
    assert found["Limits"][1] == "B_lim is unchanged: 15 t, provisional, as 15% of the highest index value (Branch 3)."
    assert found["Path"] == SAME_PATH


def test_new_and_revised_years(old, tmp_path):
    found = diff(old, consult(tmp_path, INDEX | {2002: 120, 2003: 91, 2013: 22, 2014: 24}))
    assert found["Data"] == [
        "Index Spring: years added: 2013-2014",
        "Index Spring: years revised: 2002-2003 (most in 2002, 100 -> 120, up 20%)",
    ]
    assert (
        found["Limits"][-1] == "B_lim is now 18 t, provisional, as 15% of the highest index value (Branch 3): up 20%."
    )
    assert found["Path"] == SAME_PATH


def test_a_change_of_unit_moves_nothing(old, tmp_path):
    found = diff(old, consult(tmp_path, {year: value / 1000 for year, value in INDEX.items()}, unit="kt"))
    assert found["Data"] == ["Index Spring, unit: t -> kt"]
    assert found["Limits"][-1] == "B_lim is now 0.015 kt, provisional, as 15% of the highest index value (Branch 3)."


def test_decisions_and_remarks_are_named_in_words(old, tmp_path):
    more = "adopted: {b_lim: {value: 20, unit: t}}\nnotes: [Agreed]\ntrials: [{change: rules dfo}]\n"
    assert diff(old, consult(tmp_path, more=more))["Data"] == [
        "Adopted B_lim: added (20)",
        "New in the notes: Agreed",
        "New in the trials: rules dfo (not kept)",
    ]


def test_an_answer_parts_the_paths(old, tmp_path):
    found = diff(old, consult(tmp_path, more="answers:\n  peak_state: {value: bmsy, reason: Long fished.}\n"))
    step = next(step.step for step in old.trace if step.id == "peak_state")
    assert found["Path"][0] == f"The paths part at step {step}."
    assert found["Answers"] == [
        "What state was the stock in when the index was highest? "
        "Was: about its unfished size (assumed). Now: fully exploited, at about Bmsy (analyst: Long fished.)."
    ]
    assert found["Limits"][-1].endswith(": up 100%.")
    assert found["Data"] == []


def test_a_setting_parts_the_paths_at_the_check_that_turned(old, tmp_path):
    found = diff(old, consult(tmp_path, more="settings:\n  min_years: 15\n"))
    assert found["Settings"] == ["min_years: 10 -> 15"]
    assert found["Path"][2].startswith("New: Is there an index of stock size? No, on the evidence. Years in")


def test_limits_in_different_measures_are_not_compared(old):
    area = old.limits["b_lim"].model_copy(update={"measure": "area occupied", "value": 30.0})
    found = diff(old, old.model_copy(update={"limits": old.limits | {"b_lim": area}}))
    assert "cannot be compared" in found["Limits"][-1] and not found["Limits"][-1].endswith("%.")


def test_a_caution_that_says_something_else_is_shown_unless_another_version_worded_it(old):
    first, *rest = old.cautions
    new = old.model_copy(update={"cautions": [first.model_copy(update={"text": "It is 3 years."}), *rest]})
    assert diff(old, new)["Cautions"] == [f"Was: {first.text}", "Now: It is 3 years."]
    later = new.model_copy(update={"provenance": new.provenance.model_copy(update={"version": "9.0.0"})})
    assert diff(old, later)["Cautions"] == []


def test_rules_are_matched_by_id(old):
    first, second, third, *rest = old.rules["rules"]
    changed = [{"id": "ours"}, third, second | {"go_to": 4}, *rest]
    assert diff(old, old.model_copy(update={"rules": old.rules | {"rules": changed}}))["Rules"] == [
        "rules: the order changed",
        f"rules.{first['id']}: removed",
        f"rules.{second['id']}.go_to: {second['go_to']} -> 4",
        "rules.ours: added",
    ]


def test_the_command(old, tmp_path):
    new = consult(tmp_path, INDEX | {2002: 120})
    done = lrpexpert("diff", save(old.to_dict(), tmp_path / "old.json"), save(new.to_dict(), tmp_path / "new.json"))
    assert done.returncode == 0
    assert "B_lim was 15 t" in done.stdout and "B_lim is now 18 t" in done.stdout
    assert "No change in: answers, settings, rules" in done.stdout
    assert lrpexpert("diff", tmp_path / "old.json", tmp_path / "survey.csv").returncode == 1
