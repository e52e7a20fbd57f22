"""An exported rule set can be edited and laid over the set that it came from."""

import pytest

from lrpexpert import LrpError
from lrpexpert.engine.loading import load_rules
from tests.rules.made_up import SETS, decided, made_up
from tests.support import command


@pytest.fixture
def exported(tmp_path):
    assert command("rules", "export", tmp_path / "my").exit_code == 0
    return tmp_path / "my"


@pytest.mark.parametrize("name", SETS)
def test_a_set_under_its_own_export_is_unchanged_and_sound(exported, name):
    loaded = load_rules(exported / name, name=name)
    assert loaded.changes == [] and loaded.base.ordered_rules() == loaded.shipped.ordered_rules()
    done = command("rules", "check", "--rules", name, "--rules", exported / name)
    assert done.exit_code == 0, done.output


def test_an_edit_takes_effect_and_is_the_only_change_recorded(exported, tmp_path):
    file = exported / "extended" / "b_lim.yaml"
    file.write_text(file.read_text(encoding="utf-8").replace("default: 1.4", "default: 2"), encoding="utf-8")
    assert load_rules(file.parent, name="extended").changes == ["replaced setting narrow_margin"]
    assert decided(made_up(tmp_path, "steady", rules="extended"), file.parent)["b_lim"].value == 350


def test_dropping_what_a_set_lacks_is_harmless_but_a_misspelling_is_not(tmp_path):
    file = tmp_path / "council.yaml"
    file.write_text("drop: [different_branches]", encoding="utf-8")
    assert load_rules(file, name="ices").changes == []
    file.write_text("drop: [different_branch]", encoding="utf-8")
    with pytest.raises(LrpError, match="no 'different_branch' to drop"):
        load_rules(file, name="ices")
