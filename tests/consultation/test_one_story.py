"""Adopted limits, supplied estimates, cut years, overruled answers and both frameworks, mixed at random.

Whatever the mixture, the record, the terminal, the reports, `diff`, `verify` and the simulations must agree.
"""

import csv
import io
import json
import random

import pytest
from pytest import approx
from typer.testing import CliRunner

from lrpexpert import Record, consult, load_stock
from lrpexpert.cli.app import app
from lrpexpert.common.text import show
from lrpexpert.report.formats import render_record
from lrpexpert.report.writers.terminal import record_text
from lrpexpert.running.consult import prepare
from lrpexpert.stock.model import AdoptedValue, Estimate, Index
from lrpexpert.stock.units import conversion
from tests.consultation.examples import answered, cautions, changed, example, record_of
from tests.report.reading import tiny_pictures
from tests.studies.support import AGE, PRODUCTION, rewritten
from tests.support import STOCKS, write_stock

SMALL = {"project": {"years": 3, "replicates": 50}, "risk": {"years": 40, "replicates": 20}}
SMALL["simulate"] = {"years": 2, "replicates": 10, "options": [{"f": 0.1}]}


def command(*words):
    return CliRunner().invoke(app, [*map(str, words)])


def mixture(seed, folder):
    rng, aged = random.Random(seed), seed % 3 > 0
    changes = {
        "scenarios": SMALL,
        "settings": {"bootstrap_draws": 100, "framework": ("nafo_2003", "nafo_2024")[seed % 2]},
    }
    b_lim = rng.choice([{"value": 40, "unit": "kt"}, {"value": 15_000, "unit": "t", "source": "Council 2024"}])
    changes["adopted"] = rng.choice([{"b_lim": b_lim}, {"f_lim": 0.2}, {"b_lim": b_lim, "f_lim": 0.2}])
    changes["previous"] = {"b_lim": {"value": 20, "unit": "kt"}}
    if rng.random() < 0.5:
        supplied = (
            {"b50_rmax": {"value": 30, "unit": "kt"}} if aged else {"production_bmsy": {"value": 80, "unit": "kt"}}
        )
        changes["estimates"] = rng.choice([supplied, {"sr_fmsy" if aged else "production_fmsy": 0.3}])
    if rng.random() < 0.5:
        cut = {"column": "ssb_t", "unit": "t", "cv": 0.15, "exclude_years": [1990, 2001]}
        changes |= {"ssb": cut} if aged else {"catch": {"column": "catch_kt", "unit": "kt", "years": [1985, 2020]}}
    if rng.random() < 0.4:
        changes["answers"] = {
            rng.choice(["compensation", "has_stock_recruit"]) if aged else "production_fit_valid": "no"
        }
    return rewritten(AGE if aged else PRODUCTION, folder, **changes)


@pytest.mark.parametrize("seed", range(6))
def test_every_command_tells_the_same_story(seed, tmp_path):
    path = mixture(seed, tmp_path)
    assert (
        command("run", path, "--out", tmp_path, "--format", "csv", "--include", "project,risk,simulate").exit_code == 0
    )
    record = Record.read(tmp_path / "stock.json")
    rows = {
        row["limit"]: row for row in csv.DictReader(io.StringIO((tmp_path / "stock.csv").read_text(encoding="utf-8")))
    }
    screen, status = record_text(record), record.status.values["in_force"]
    for (key, limit), name in zip(record.limits.items(), ("F_lim", "B_lim"), strict=True):
        if limit.in_force is None:
            assert limit.value is limit.adopted is None and key not in status
            continue
        leading = limit.adopted or limit
        assert (limit.in_force.value, limit.in_force.origin) == (leading.value, "adopted" if limit.adopted else "rules")
        assert float(rows[key]["in_force_value"]) == leading.value
        assert f"{name}  {show(leading.value, leading.unit, 12 if limit.adopted else 3)} (" in screen
        if status[key]["ratio"]:
            assert status[key]["ratio"] == approx(status[key]["current"] / leading.value)
        for study in (it.values for it in record.studies if it.values and it.values[key]):
            unit = study["units"]["biomass" if key == "b_lim" else "f"]
            assert (study[key], study["limits"][key]) == (
                approx(leading.value * conversion(leading.unit, unit)),
                limit.in_force.origin,
            )
    if ratio := status.get("b_lim", {}).get("ratio"):
        assert (status["zone"] in ("collapse", "critical")) == (ratio < 1)
    rejected = any(step.against_evidence for step in record.trace)
    for study in record.studies:
        assert all(("MODEL REJECTED" in table.caption) == rejected for table in study.tables)
    for file in (tmp_path / "stock").glob("projection*.csv"):
        assert ("MODEL REJECTED" in file.read_text(encoding="utf-8")) == rejected
    alone = command("project", path, "--json")
    assert (json.loads(alone.stdout)["options"] if alone.exit_code == 0 else None) == record.studies[0].values.get(
        "options"
    )
    assert command("verify", tmp_path / "stock.json").exit_code == 0


ESTIMATES = {
    "b_lim": {
        "b50_rmax": (30, "kt"),
        "production_bmsy": (80, "kt"),
        "highest_index": (20, "kg/tow"),
        "greatest_area": (9, "km2"),
    },
    "f_lim": {"sr_fmsy": (0.3, None), "production_fmsy": (0.3, None), "f_med": (0.3, None), "f_spr": (0.3, None)},
}


@pytest.mark.parametrize("name", ["age_based", "no_compensation", "replacement", "distribution"])
def test_an_estimate_for_one_limit_never_worsens_the_other(name):
    plain = prepare(example(f"simulated_{name}"), None, {"bootstrap_draws": 50})
    for supplied, other in (("b_lim", "f_lim"), ("f_lim", "b_lim")):
        before = plain.decide()[other]
        for key, (value, unit) in ESTIMATES[supplied].items():
            after = plain.varied(estimates={key: Estimate(value=value, unit=unit)}).decide()[other]
            assert after.status != "needs_answer", key
            if before.value:
                assert (after.value, after.status) == (before.value, before.status), key


COD = f"data: {STOCKS / 'data' / 'north_sea_cod.csv'}\nssb: {{column: ssb_t, unit: t MORE}}\n"
COD += "recruits: {column: recruits_thousands, unit: thousands, age: 1, by: year_class}\n"


def cod(folder, more="", ssb=""):
    return write_stock(folder, COD.replace(" MORE", ssb) + more)


def test_an_adopted_limit_leads_the_report_the_batch_and_the_diff_and_is_set_against_the_previous(tmp_path):
    command("run", cod(tmp_path), "--out", tmp_path / "old")
    path = cod(
        tmp_path, "adopted: {b_lim: {value: 50, unit: kt, source: SC 2024}}\nprevious: {b_lim: {value: 40000, unit: t}}"
    )
    table = command("run", path, STOCKS / "template.yaml", "--out", tmp_path / "new").stdout
    assert table.index("50 kt (adopted)") < table.index("79,700 t")
    record = Record.read(tmp_path / "new" / "stock.json")
    assert (record.status.values["zone"], record.status.values["in_force"]["zone"]) == ("collapse", None)
    with tiny_pictures():
        page = render_record(record, "cod", ["md"])["cod.md"].decode()
    assert page.index("50 kt") < page.index("79,700 t") and "SC 2024" in page and "25% higher" in page
    moved = " ".join(command("diff", tmp_path / "old" / "stock.json", tmp_path / "new" / "stock.json").stdout.split())
    assert "B_lim in force is now 50 kt, adopted: down 37%" in moved and "The rules' B_lim is unchanged" in moved


def test_an_adopted_limit_gives_a_status_where_the_rules_give_no_limit(tmp_path):
    record = consult(load_stock(cod(tmp_path, "answers: {compensation: no}\nadopted: {b_lim: {value: 100, unit: kt}}")))
    assert record.limits["b_lim"].value is None and "b_lim" not in record.status.values
    assert record.status.values["in_force"]["b_lim"]["ratio"] == approx(example("north_sea_cod").ssb.values[-1] / 1e5)


def test_excluded_years_are_left_out_and_named(tmp_path):
    record = consult(load_stock(cod(tmp_path, ssb=", exclude_years: [1970, 1996]")))
    (fitted,) = (step for step in record.trace if step.id == "stock_recruit")
    assert (
        "35 year classes" in fitted.text
        and "Year classes that the stock file leaves out: 1970, 1996." in fitted.details
    )
    assert not any("for want of" in detail for detail in fitted.details)


def test_an_imposed_change_point_sets_b50_and_fmsy_alike():
    stock, record = (
        example("simulated_age_based"),
        consult(example("simulated_age_based"), settings={"change_point": 70_000}),
    )
    assert record.limits["b_lim"].value == 35_000 and record.limits["b_lim"].interval is None
    free = consult(stock)
    fcrash = [next(it for it in found.analyses if it.id == "msy").values["fcrash"] for found in (record, free)]
    assert fcrash[0] < 0.95 * fcrash[1]  # a later bend has a shallower slope


def test_herring_at_age_0_get_a_caution_until_the_lag_is_given(tmp_path):
    ssb = [10, 70, 20, 90, 30, 80, 15, 60, 25, 100, 35, 50, 12]
    rows = "".join(f"{2000 + at},{ssb[at]},{5 * min(ssb[at - 1], 40)}\n" for at in range(1, len(ssb)))
    (tmp_path / "in.csv").write_text(f"year,ssb,rec\n{rows}", encoding="utf-8")

    def run(lag):
        text = "source: Simulated herring\ndata: in.csv\nssb: {column: ssb, unit: kt}\n"
        return consult(
            load_stock(
                write_stock(
                    tmp_path, f"{text}recruits: {{column: rec, unit: millions, age: 0, by: calendar_year{lag}}}"
                )
            )
        )

    assert "lag: 1" in cautions(run(""))["possible_slip"]
    lagged = run(", lag: 1")
    assert lagged.limits["b_lim"].value == approx(20) and "possible_slip" not in cautions(lagged)


def test_a_setting_is_reported_only_when_nothing_used_it():
    aged, index = example("simulated_age_based"), example("simulated_distribution")
    assert (
        "b_buf = 30,000" in cautions(consult(aged, settings={"b_buf": 30_000}))["setting_without_effect"]
    )  # it has a CV
    assert "setting_without_effect" not in cautions(
        consult(index, settings={"b_buf": 5000, "area_fraction": 0.3, "seed": 1})
    )


def test_run_and_project_give_one_risk_for_an_adopted_limit(tmp_path):
    latest = record_of("simulated_production").status.values["b_lim"]["current"]
    adopted = {"b_lim": {"value": 0.9 * latest, "unit": "kt"}}
    path = rewritten(PRODUCTION, tmp_path, adopted=adopted, scenarios={"project": {"years": 2, "options": [{"f": 0}]}})
    record = consult(load_stock(path), include=["project"])
    risk = record.status.values["in_force"]["b_lim"]["probability"]
    assert 0.05 < risk < 0.45 and record.studies[0].values["options"][0]["p_below_b_lim"][0] == approx(risk, abs=0.01)


def test_an_adopted_index_limit_names_its_survey_and_the_zone_on_another():
    stock = example("simulated_distribution")
    years = tuple(range(2005, 2025))
    indices = tuple(
        Index(name=name, years=years, values=(level,) * 20, unit="kt") for name, level in (("A", 9), ("B", 2))
    )
    stock = changed(stock, indices=indices, adopted={"b_lim": AdoptedValue(value=5, unit="kt", measure="index")})
    said = cautions(consult(stock))["choice_moves_the_answer"]
    assert "set against A" in said and "against B the stock would be in the Collapse Zone" in said
    assert "choice_moves_the_answer" not in cautions(consult(changed(stock, index_for_proxies="A")))


def test_a_rate_is_not_guessed_at_where_the_rules_limit_is_a_relative_f():
    stock = changed(example("simulated_replacement"), adopted={"f_lim": AdoptedValue(value=0.3, unit="per year")})
    assert "measure_not_known" in cautions(consult(answered(stock, production_fit_valid="no")))


def test_our_own_tests_and_assumptions_do_not_print_under_nafos_name():
    for name in ("simulated_replacement", "simulated_no_compensation", "north_sea_cod"):
        answers = [step for step in record_of(name).trace if step.kind == "answer"]
        assert all(source.citation.startswith("project default") for step in answers for source in step.sources)
