"""NAFO's own published risks and yields, and real stocks on which `run` and `project` once disagreed."""

import csv

import pytest
import yaml
from pytest import approx

from lrpexpert import consult, load_stock
from tests.support import REFERENCE, needs_reference

pytestmark = needs_reference
NAFO = REFERENCE / "nafo"
CASES = REFERENCE.parent / "cases" / "risks"


def copied(name, folder, **changes):
    text = (NAFO / f"{name}.yaml").read_text(encoding="utf-8").replace(" data/", f" {(NAFO / 'data').as_posix()}/")
    path = folder / "stock.yaml"
    path.write_text(yaml.safe_dump(yaml.safe_load(text) | changes), encoding="utf-8")
    return load_stock(path)


def projected(stock):
    record = consult(stock, include=["project"])
    return record.status.values["in_force"], record.studies[0]


BOUNDS = {"column": "ssb_t_p50", "unit": "t", "interval": {"lower": "ssb_t_p05", "upper": "ssb_t_p95", "level": 0.9}}


@pytest.mark.parametrize("changes", [{}, {"ssb": BOUNDS}])
def test_cod_3m(changes, tmp_path):
    """SCR Doc. 08/26, at F = 0.08 and 0.93."""
    status, study = projected(copied("cod_3m_2008", tmp_path, **changes))
    low, _, high = (option["p_below_b_lim"] for option in study.values["options"])
    for ours, theirs, within in zip(high, (0.2, 0.28, 0.6, 0.73), (0.05, 0.08, 0.15, 0.15), strict=True):
        assert ours == approx(theirs, abs=within)
    assert low == approx([status["b_lim"]["probability"], 0, 0, 0], abs=0.01)


def test_redfish_3o(tmp_path):
    index = {"name": "Combined", "column": "combined_t", "unit": "t", "cv_column": "combined_cv"}
    b_lim = {"defined_as": {"series": "Combined", "years": [1991, 2020], "times": 0.3}}
    record = consult(copied("redfish_3o", tmp_path, indices=[index], adopted={"b_lim": b_lim}))
    with (NAFO / "data" / "redfish_3o_surveys.csv").open(encoding="utf-8") as file:
        published = {row["year"]: float(row["p_below_blim"]) for row in csv.DictReader(file)}
    ours = record.status.values["in_force"]["b_lim"]["probability_by_year"]
    assert record.limits["b_lim"].in_force.value == approx(23_911, abs=1)
    assert ours == approx(published, abs=0.07)


def test_yellowtail_3lno():
    """SCR Doc. 08/45: the median yields of 2009 and 2018 at 2/3, 0.75 and 0.85 of Fmsy."""
    _, study = projected(load_stock(NAFO / "yellowtail_3lno_2008.yaml"))
    places = [study.values["years"].index(year) for year in (2009, 2018)]
    yields = [option["catch"]["median"][place] for place in places for option in study.values["options"]]
    assert yields == approx([19.85, 22.14, 24.78, 16.88, 17.90, 18.79], rel=0.02)


@pytest.mark.parametrize(("name", "risk"), [("cv_dropped", 0.27), ("draws_dropped", 0.03)])
def test_the_first_projected_year_has_the_risk_of_the_status(name, risk):
    status, study = projected(load_stock(CASES / f"{name}.yaml"))
    for option in study.values["options"]:
        assert option["p_below_b_lim"][0] == approx(status["b_lim"]["probability"]) == approx(risk, abs=0.01)
        assert option["biomass"]["upper"][1] > 1.2 * option["biomass"]["lower"][1]


def test_a_risk_of_f_that_jumps_at_fmax_is_remarked():
    status, study = projected(load_stock(CASES / "f_risk_steps.yaml"))
    assert study.values["options"][1]["p_above_f_lim"][1] == approx(status["f_lim"]["probability"], abs=0.002)
    assert "jumps from" in study.tables[0].caption and "F = 0.377" in study.tables[0].caption


def test_a_ratio_at_the_end_of_its_interval_is_explained():
    record = consult(load_stock(REFERENCE / "stocks" / "yellowtail_3lno.yaml"))
    assert "B/B_lim is at the upper end of its interval" in record.status.paragraphs[0]
