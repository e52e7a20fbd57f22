from pathlib import Path

import pytest
import yaml

from lrpexpert import consult, load_stock
from lrpexpert.engine.loading import load_rules
from tests.support import write_stock

CASES = yaml.safe_load(Path(__file__).with_name("cases.yaml").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_case(case, tmp_path):
    given = {key: case.get(key, {}) for key in ("answers", "estimates")}
    limits = consult(load_stock(write_stock(tmp_path, yaml.safe_dump(given)))).to_dict()["limits"]
    for name, limit in limits.items():
        assert {key: limit[key] for key in case[name]} == pytest.approx(case[name])


def test_every_leaf_has_a_case_and_every_method_is_reached_by_answers_alone():
    base, outcomes = load_rules().base, [case[limit] for case in CASES for limit in ("f_lim", "b_lim")]
    assert {outcome.get("rule") for outcome in outcomes} >= {name for name, rule in base.rules.items() if rule.decide}
    assert {outcome["method"] for outcome in outcomes if outcome["status"] == "method_only"} == set(base.methods)
