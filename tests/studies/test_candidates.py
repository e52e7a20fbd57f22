"""The rows of `estimate compare` come from the rules."""

import json
from typing import get_args

import pytest
from pytest import approx

from lrpexpert import LrpError, consult, load_stock
from lrpexpert.audit.replay import replay
from lrpexpert.cli.estimate import MethodName
from lrpexpert.consultation.validation import checked_rules
from lrpexpert.engine.opinions import SecondOpinion
from lrpexpert.running.consult import prepare
from lrpexpert.studies.compare import compare
from tests.support import write_stock

STOCK = """
ssb: {unit: t, values: {2001: 900, 2002: 600, 2003: 400, 2004: 700, 2005: 1200, 2006: 1000, 2007: 800, 2008: 850,
  2009: 950, 2010: 990, 2011: 980, 2012: 970}}
"""
METHOD = """
methods:
  - {id: share_of_highest, title: a quarter of the highest SSB, from: biomass.highest}
rules:
  - id: b_lim_from_highest
    when: {branch: 4, has_index: %s}
    decide: {limit: b_lim, method: share_of_highest, times: 0.5, divided_by: 2}
    because: It is a test.
    source: {basis: project}
candidates:
  - {id: quarter, rule: b_lim_from_highest}
"""


@pytest.fixture
def stock(tmp_path):
    return load_stock(write_stock(tmp_path, STOCK))


def overlay(folder, text):
    (folder / "council.yaml").write_text(text, encoding="utf-8")
    return folder / "council.yaml"


def rows(stock, rules):
    return {row["id"]: row for row in compare(prepare(stock, rules, {})).values["candidates"]}


def test_a_new_method_takes_its_row_from_its_rule(stock, tmp_path):
    row = rows(stock, overlay(tmp_path, METHOD % "yes"))["quarter"]
    assert (row["name"], row["value"], row["unit"]) == ("a quarter of the highest SSB", approx(300), "t")
    assert not row["chosen"]
    assert row["doubts"][0].startswith("The rules answer no")


def test_that_row_is_the_chosen_one_where_the_rule_fires(stock, tmp_path):
    shown = rows(stock, overlay(tmp_path, METHOD % "no"))
    assert [key for key, row in shown.items() if row["chosen"]] == ["quarter"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("candidates: [{id: x, rule: b_lim_from_aera}]", "no rule 'b_lim_from_aera'.*b_lim_from_area"),
        ("candidates: [{id: x, rule: no_b_lim}]", "'no_b_lim' has no method"),
        ("candidates: [{id: x, title: X}]", "both 'from' and 'title'"),
        ("candidates: [{id: x, title: X, from: history.bloss}]", "unknown quantity.*history.b_loss"),
        ("candidates: [{id: x, title: X, from: at_limit.f}]", "unknown quantity"),
        ("candidates: [{id: x, title: X, from: history.b_loss, each_curve: []}]", "quantity of each curve"),
        ("candidates: [{id: x, rule: b_lim_from_area, times: area_share}]", "unknown setting"),
        ("candidates: [{id: x, rule: b_lim_from_area, accepted_by: [has_indx]}]", "unknown question"),
        ("candidates: [{id: x, rule: b_lim_from_area, estimate: area}]", "unknown estimate"),
        ("other_bodies: [{id: x, rules: icse}]", "other body 'x' names an unknown rule set"),
        ("other_bodies: [{id: x, rules: dfo, upper: b_pa}]", "unknown point"),
        ("second_opinions: [{id: msy, title: X, analyses: [{id: mys, title: X}]}]", "unknown analysis"),
    ],
)
def test_a_fault_is_named_with_its_file(tmp_path, text, said):
    with pytest.raises(LrpError, match=f"(?s)council.yaml.*{said}"):
        checked_rules(overlay(tmp_path, text))


def test_the_candidates_outlast_an_overlay_that_drops_their_rule(stock, tmp_path):
    dropped = overlay(tmp_path, "drop: [b_lim_from_area]")
    assert rows(stock, dropped) == rows(stock, None)


@pytest.mark.parametrize("lacking", [(), ("candidates", "other_bodies", "second_opinions")])
def test_a_comparison_is_replayed_whether_or_not_the_record_has_the_lists(stock, lacking):
    record = consult(stock, include=["compare"])
    stored = json.loads(json.dumps(record.rules, sort_keys=True))
    rules = {part: items for part, items in stored.items() if part not in lacking}
    again = replay(record.model_copy(update={"rules": rules}))
    assert again.studies[0].values == record.studies[0].values


def test_the_command_offers_each_second_opinion():
    offered = {method.name for method in MethodName} - {"compare"}
    assert offered == set(checked_rules(None).base.second_opinions)
    assert offered == set(get_args(SecondOpinion.model_fields["id"].annotation))
