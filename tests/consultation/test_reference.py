"""Real stocks against results that this project did not produce."""

import json
from functools import cache

import pytest
import yaml

from lrpexpert import Record
from tests.support import REFERENCE, lrpexpert, needs_reference

pytestmark = needs_reference
EXPECTED = (
    yaml.safe_load((REFERENCE / "expected.yaml").read_text(encoding="utf-8")) if REFERENCE.is_dir() else {"absent": {}}
)


@cache
def records():
    lines = lrpexpert("run", REFERENCE / "stocks", "--json").stdout.splitlines()
    return {it.provenance.inputs[0].path: it for it in (Record.model_validate(json.loads(line)) for line in lines)}


def record(name):
    return records()[f"{name}.yaml"]


def values(name, analysis):
    return next(section.values for section in record(name).analyses if section.id == analysis)


@pytest.mark.parametrize("name", EXPECTED)
def test_expected_limits(name):
    for key, expected in EXPECTED[name].items():
        wanted = {
            k: pytest.approx(v, rel=expected["within"]) if k == "value" else v
            for k, v in expected.items()
            if k != "within"
        }
        assert record(name).limits[key].model_dump(include=set(wanted)) == wanted


def test_production_figures():
    yellowtail = values("yellowtail_3lno", "production")
    assert (yellowtail["msy"], yellowtail["k"]) == pytest.approx((19.06, 140.9), rel=1e-3)
    assert (yellowtail["r_squared"], values("skate_3lnop", "production")["r_squared"]) == pytest.approx(
        (0.75, 0.32), abs=0.005
    )
    year, lowest, _ = min(record("yellowtail_3lno").status.tables[0].rows, key=lambda row: row[1])
    assert (year, lowest * 0.3) == (1994, pytest.approx(0.24, abs=0.005))
    assert values("winter_flounder", "production")["off_bounds"] is False


def test_the_replacement_ratio_is_refused_where_it_does_not_fall():
    assert values("skate_3lnop", "replacement")["p"] == pytest.approx(0.9, abs=0.05)
    assert values("yellowtail_georges_bank", "replacement")["slope"] > 0


def test_partial_surveys_do_not_count():
    assert any("2018, 2021-2022" in detail for step in record("thorny_skate_4vwx").trace for detail in step.details)


def test_all_three_b50s_of_plaice_3lno():
    curves = record("plaice_3lno").analyses[0].tables[0]
    assert [row[4] for row in curves.rows] == pytest.approx([45_253, 69_818, 203_280], rel=1e-4)
