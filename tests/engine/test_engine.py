import subprocess
import sys

import pytest

from lrpexpert import LrpError, consult, load_stock
from lrpexpert.audit.replay import replay
from lrpexpert.engine.loading import load_rules
from lrpexpert.engine.walk import walk
from tests.support import ROOT, STOCKS, lrpexpert

OVERLAY = ROOT / "tests" / "rules" / "formats" / "overlay_1.yaml"
PLAICE = load_stock(STOCKS / "north_sea_plaice_1994.yaml")


def overlay(folder, text):
    (folder / "council.yaml").write_text(text, encoding="utf-8")
    return folder / "council.yaml"


def rule(when="{branch: 3}", action="decide: {limit: f_lim, method: f_spr}", more="source: {basis: project}"):
    return f"rules:\n  - {{id: mine, when: {when}, {action}, because: Ours., {more}}}\n"


def test_the_shipped_rules_are_sound_and_an_export_of_them_changes_nothing(tmp_path):
    assert lrpexpert("rules", "export", tmp_path / "copy").returncode == 0
    assert load_rules(tmp_path / "copy").changes == []
    done = lrpexpert("rules", "check", "--rules", tmp_path / "copy")
    assert done.returncode == 0 and "3,107 paths" in done.stdout  # counted once by running every path in full


def test_an_overlay_adds_replaces_and_drops_and_the_record_says_so():
    record = consult(PLAICE, rules=OVERLAY)
    assert record.limits["f_lim"].value == pytest.approx(0.9 * 0.1101, rel=1e-3)
    assert "Refer it to the working group" in record.reasoning("b_lim")[-1].text
    assert [caution.text for caution in record.cautions] == ["F0.1 is 0.110 per year."]
    changes = {"added rule f_lim_from_f01", "replaced rule no_b_lim", "dropped caution different_branches"}
    assert changes < set(record.provenance.overlay_changes)
    assert record.provenance.changed_settings == {"bmsy_fraction": 0.3}
    assert replay(record).limits == record.limits


def test_settings_are_layered_overlay_then_stock_then_flag(tmp_path):
    rules, own = (
        overlay(tmp_path, "settings: {spr_percent: 40}"),
        PLAICE.model_copy(update={"settings": {"spr_percent": "45"}}),
    )
    records = (
        consult(PLAICE, rules=rules),
        consult(own, rules=rules),
        consult(own, rules=rules, settings={"spr_percent": 50}),
    )
    assert [record.provenance.settings["spr_percent"] for record in records] == [40, 45, 50]


def test_a_new_rule_is_the_last_resort_of_its_branch(tmp_path):
    order = list(load_rules(overlay(tmp_path, rule())).base.rules)
    assert order[order.index("mine") - 1 : order.index("mine") + 2] == ["f_lim_from_spr", "mine", "no_f_lim"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            rule("{branch: 3, has_at_ag: yes}"),
            "line 2: rule 'mine' names an unknown question, 'has_at_ag'. Did you mean 'has_at_age'",
        ),
        (rule("{branch: 3, peak_state: high}"), "unknown answer to peak_state, 'high'"),
        (rule("{branch: 9}"), "unknown branch"),
        (rule(action="go_to: 2"), "unknown later branch"),
        (rule(action="decide: {limit: f_lim, method: magic}"), "unknown method"),
        (rule(action="decide: {limit: f_lim, method: f_spr, times: __import__}"), "unknown number"),
        (rule(action="decide: {limit: b_lim, method: f_spr}"), "unknown method for b_lim"),
        (rule(more=""), "'rules.1..source' is missing"),
        (rule(more="source: {reference: nobody, basis: stated}"), "unknown reference"),
        (rule(more="before: nothing, source: {basis: project}"), "no rule 'nothing' to go before"),
        (rule() + rule().removeprefix("rules:\n"), "already defined"),
        ("drop: [f_lim_from_sp]", "Did you mean 'f_lim_from_spr'"),
        ("drop: [seed]", "the program needs it"),
        ("drop: [compensation]", "unknown question"),
        ("settings: {spr_percent: 140}", "below 100"),
        ("drop: [no_b_lim]", "no outcome for b_lim"),
        ("", "the file is blank"),
    ],
)
def test_a_faulty_overlay_is_named(tmp_path, text, message):
    with pytest.raises(LrpError, match=message):
        consult(PLAICE, rules=overlay(tmp_path, text))


def test_the_walk_finds_a_dead_end_and_an_unreachable_rule(tmp_path):
    _, faults = walk(load_rules(overlay(tmp_path, "drop: [start_with_stock_recruit, no_b_lim]")))
    found = " ".join(map(str, faults))
    assert "no outcome for b_lim" in found and "rule 'b_lim_from_stock_recruit' can never fire" in found
    assert "outcome for f_lim" not in found


def test_importing_experta_leaves_no_trace():
    code = "import collections, logging, lrpexpert.engine.matcher\n"
    code += "print(hasattr(collections, 'Mapping'), logging.root.handlers)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, encoding="utf-8").stdout == "False []\n"
