"""The cases in sets/. Each names the limits and points that it is about; null means that the stock has none."""

from pathlib import Path

import pytest
import yaml

from lrpexpert.engine.loading import LAID_OVER, load_rules
from tests.rules.made_up import SETS, decided, made_up

FOLDER = Path(__file__).with_name("sets")
CASES = {name: yaml.safe_load((FOLDER / f"{name}.yaml").read_text(encoding="utf-8")) for name in SETS}


@pytest.mark.parametrize(
    ("rules", "case"), [pytest.param(name, case, id=f"{name}: {case['name']}") for name in SETS for case in CASES[name]]
)
def test_case(rules, case, tmp_path):
    goals = load_rules(name=rules).base.goals()
    given = {key: it for key, it in case.items() if key not in ("name", *goals)}
    found = decided(made_up(tmp_path, **given), rules)
    assert case.keys() & goals.keys()
    for goal in case.keys() & goals.keys():
        if case[goal] is None:
            assert goal not in found
        else:
            expected = {key: pytest.approx(it, rel=1e-4) if key == "value" else it for key, it in case[goal].items()}
            assert found[goal].model_dump(include=set(expected)) == expected


@pytest.mark.parametrize("rules", SETS)
def test_every_rule_that_decides_has_a_case(rules):
    base = load_rules(name=rules).base
    reached = {(case.get(goal) or {}).get("rule") for case in CASES[rules] for goal in base.goals()}
    if rules in LAID_OVER:
        reached |= load_rules(name=LAID_OVER[rules]).base.rules.keys()
    assert {name for name, rule in base.rules.items() if rule.decide} - reached == set()
