import json
import random
import re
import shutil

import numpy as np
import pytest
from pytest import approx

from lrpexpert import LrpError, Record, consult, load_stock
from lrpexpert.engine.loading import load_rules
from lrpexpert.stock.model import Estimate, Index, Recruits, Series, Stock
from stocks import make_simulated
from tests.consultation.examples import answered, cautions, changed, example, record_of, step, with_values
from tests.support import STOCKS, columns, write_stock

SIMULATED = sorted(path.stem for path in STOCKS.glob("simulated_*.yaml"))


@pytest.mark.parametrize(
    ("name", "limit", "method", "truth", "within"),
    [
        ("north_sea_cod", "b_lim", "b50_rmax", 159_349 / 2, 1e-5),
        ("north_sea_plaice_1994", "f_lim", "f_spr", 0.11304, 1e-3),
        ("nafo_2004_greenland_halibut", "f_lim", "replacement_ratio", 0.499, 1e-9),
        ("nafo_2004_yellowtail", "f_lim", "production_fmsy", 0.226, 1e-9),
        ("nafo_2004_thorny_skate", "b_lim", "b50_rmax", 18_250, 1e-9),
        ("simulated_age_based", "b_lim", "b50_rmax", 25_000, 0.1),
        ("simulated_production", "f_lim", "production_fmsy", 0.25, 0.1),
        ("simulated_production", "b_lim", "bmsy_fraction", 30, 0.1),
        ("simulated_replacement", "f_lim", "replacement_ratio", 1.25, 0.25),
        ("simulated_distribution", "b_lim", "area_decline", 4000, 0.1),
    ],
)
def test_examples_recover_their_truth(name, limit, method, truth, within):
    found = record_of(name).limits[limit]
    assert (found.method, found.value) == (method, approx(truth, rel=within))


def test_the_examples_reach_every_method():
    reached = {
        limit.method for path in STOCKS.glob("*.yaml") for limit in record_of(path.stem).limits.values() if limit.value
    }
    assert reached == set(load_rules().base.methods)


def test_the_script_makes_the_simulated_tables():
    for name, table in make_simulated.tables().items():
        shipped = columns(STOCKS / "data" / f"simulated_{name}.csv")
        assert all(shipped[key] == approx(values, rel=1e-5, nan_ok=True) for key, values in table.items())


@pytest.mark.parametrize("name", SIMULATED)
def test_units_row_order_and_a_shift_of_years_change_no_decision(name, tmp_path):
    shutil.copytree(STOCKS / "data", tmp_path / "data")
    for path in (tmp_path / "data").glob("simulated_*.csv"):
        header, *rows = (line.split(",") for line in path.read_text(encoding="utf-8").splitlines())
        change = {
            "year": lambda v: str(int(v) - 37),
            "ssb_t": lambda v: repr(float(v) / 1000),
            "catch_kt": lambda v: repr(float(v) * 1000),
        }
        rows = [[change.get(key, str)(value) for key, value in zip(header, row, strict=True)] for row in rows]
        random.Random(0).shuffle(rows)
        header = [{"ssb_t": "ssb", "catch_kt": "catch"}.get(key, key) for key in header]
        path.write_text("\n".join(map(",".join, [header, *rows])), encoding="utf-8")
    text = (STOCKS / f"{name}.yaml").read_text(encoding="utf-8").partition("scenarios:")[0]
    text = text.replace("ssb_t, unit: t", "ssb, unit: kt").replace("catch_kt, unit: kt", "catch, unit: t")
    (tmp_path / "stock.yaml").write_text(text, encoding="utf-8")
    before, after = record_of(name), consult(load_stock(tmp_path / "stock.yaml"))
    assert [(s.id, s.outcome, s.origin) for s in after.trace] == [(s.id, s.outcome, s.origin) for s in before.trace]
    for old, new in zip(before.limits.values(), after.limits.values(), strict=True):
        factor = {("t", "kt"): 1e-3, ("kt", "t"): 1e3}.get(tuple((it.unit or "-").split()[0] for it in (old, new)), 1)
        assert new.value == (old.value and approx(old.value * factor, rel=1e-6))
        if old.interval:
            assert new.interval.lower == approx(old.interval.lower * factor, rel=1e-3)


def test_only_live_questions_are_asked_and_only_their_analyses_run():
    both = changed(
        example("simulated_age_based"),
        catch=example("simulated_production").catch,
        indices=example("simulated_production").indices,
    )
    trace = consult(both).trace
    for_the_limits = ["stock_recruit", "b50_uncertainty", "msy", "robustness", "msy_uncertainty"]
    assert sorted(s.id for s in trace if s.kind == "analysis") == sorted(for_the_limits)
    assert [s.id for s in trace if s.kind == "answer"] == [
        "has_stock_recruit",
        "compensation",
        "b50_reliable",
        "has_at_age",
    ]


def test_the_reasoning_for_one_limit_stands_alone():
    ids = [s.id for s in record_of("simulated_age_based").reasoning("b_lim")]
    assert (
        ids[-1] == "b_lim_from_stock_recruit" and {"has_stock_recruit", "stock_recruit"} < set(ids) and "msy" not in ids
    )


def test_an_answer_against_the_evidence_wins_and_is_recorded():
    record = consult(answered(example("north_sea_cod"), compensation="no"))
    answer = step(record, "compensation")
    assert (answer.origin, answer.value, answer.evidence, answer.against_evidence) == ("analyst", False, True, True)
    assert record.limits["b_lim"].status == "undetermined" and "Compensation?" in cautions(record)["against_evidence"]


def test_a_supplied_estimate_replaces_the_calculation_or_is_said_to_be_unused():
    estimates = {
        "b50_rmax": Estimate(value=70, unit="kt", source="Ours"),
        "greatest_area": Estimate(value=1, unit="km2"),
    }
    record = consult(changed(example("north_sea_cod"), estimates=estimates))
    assert (record.limits["b_lim"].value, record.limits["b_lim"].unit, step(record, "b50_rmax").reason) == (
        70,
        "kt",
        "Ours",
    )
    assert record.status.values["b_lim"]["ratio"] == approx(61.471 / 70)
    assert "greatest area occupied" in cautions(record)["estimate_not_used"]


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"unit": "individuals"}, "unit is probably wrong"),
        ({"unit": "index"}, "absolute units"),
        ({"age": 2}, "starts at age 1"),
    ],
)
def test_a_method_with_no_result_is_traced_and_the_chain_moves_on(changes, reason):
    stock = example("simulated_no_compensation")
    record = consult(changed(stock, recruits=changed(stock.recruits, **changes)))
    assert record.limits["f_lim"].method == "f_spr"
    assert (
        step(record, "f_lim_from_f_med").outcome == "no_result"
        and reason in step(record, "f_lim_from_f_med").details[0]
    )


def test_no_answer_can_force_a_b50_that_is_only_the_edge_of_the_data():
    ssb = example("north_sea_cod").ssb
    stock = changed(
        example("north_sea_cod"), recruits=Recruits(**ssb.model_dump() | {"unit": "thousands"}, by="year_class")
    )
    assert consult(answered(stock, compensation="yes", b50_reliable="yes")).limits["b_lim"].status == "undetermined"


def test_a_local_setting_is_not_credited_to_the_source():
    record = consult(example("north_sea_plaice_1994"), settings={"spr_percent": 40})
    assert "spr_percent = 40 is a local choice. The citation is for 35." in step(record, "f_lim_from_spr").details


def test_a_rejected_model_is_marked_as_such_for_the_reports():
    production, replacement, _ = record_of("simulated_replacement").analyses
    assert "rejected" in production.title and "rejected" not in replacement.title


def test_tests_of_our_own_fit_neither_certify_nor_veto_a_supplied_estimate():
    ours_passes = changed(example("north_sea_cod"), estimates={"b50_rmax": Estimate(value=700, unit="kt")})
    assert consult(ours_passes).limits["b_lim"].status == "provisional"
    both = {"production_fmsy": Estimate(value=0.2), "production_bmsy": Estimate(value=100, unit="kt")}
    ours_fails = example("simulated_replacement")
    assert consult(changed(ours_fails, estimates=both)).limits["b_lim"].value == approx(30)
    # With one estimate supplied, the other limit would come from the failed fit.
    half = consult(changed(ours_fails, estimates={"production_fmsy": both["production_fmsy"]}))
    assert half.limits["b_lim"].method == "index_decline"


def test_a_supplied_estimate_does_not_make_too_few_pairs_enough():
    stock = changed(example("north_sea_cod"), estimates={"f_med": Estimate(value=0.3)})
    record = consult(stock, settings={"min_pairs": 50})
    assert record.limits["b_lim"].status == "provisional" and not step(record, "has_stock_recruit").checks[0].passed


def test_failed_year_classes_count_in_the_median_for_fmed():
    stock = example("simulated_no_compensation")
    survival = np.divide(stock.recruits.values[1:], stock.ssb.values[:-1])
    worst = dict.fromkeys(np.array(stock.recruits.years[1:])[survival.argsort()[:8]].tolist(), 0)
    failed = answered(changed(stock, recruits=with_values(stock.recruits, worst)), compensation="no")
    assert consult(failed).limits["f_lim"].value == record_of("simulated_no_compensation").limits["f_lim"].value


def test_a_gap_in_catch_rules_out_the_production_model_and_says_so():
    stock = example("simulated_production")
    stock = changed(stock, catch=with_values(stock.catch, {2000: None}))
    record = consult(stock)
    assert record.limits["b_lim"].method == "index_decline"
    assert "2000 has none" in record.to_json()
    assert "production" not in (consult(answered(stock, production_fit_valid="yes")).limits["f_lim"].method or "")
    assert consult(answered(stock, production_fit_valid="no")).limits["b_lim"].method == "index_decline"


def test_a_zero_in_an_index_is_named_and_does_not_stop_the_fit():
    stock = example("simulated_production")
    record = consult(changed(stock, indices=(with_values(stock.indices[0], {2005: 0}), stock.indices[1])))
    assert record.limits["f_lim"].method == "production_fmsy"
    assert "left out 2005, because a zero" in " ".join(step(record, "production").details)


def test_an_undetermined_limit_says_what_would_unlock_it_and_a_missing_answer_gives_its_lines():
    assert any("at_age" in line for line in record_of("north_sea_cod").limits["f_lim"].advice)
    waiting = consult(changed(example("simulated_distribution"), answers={})).limits["b_lim"]
    assert waiting.status == "needs_answer" and waiting.lines_to_add.startswith("answers:\n  limited_dispersal:")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("answers:\n  compensaton: yes", "line 4: there is no question 'compensaton'. Did you mean 'compensation'"),
        ("answers: {peak_state: high}", "line 3: .* unexploited, bmsy or below_bmsy"),
        ("answers: {peak_fraction_of_bmsy: 0}", "above 0 and at most 1"),
        ("settings: {bootstrap_draws: 1e9}", "at most 100,000"),
        ("settings: {spr_pecent: 30}", "Did you mean 'spr_percent'"),
        ("estimates: {production_bmsy: {value: 5}}", "has no unit"),
        ("estimates: {production_bmsy: {value: 5, unit: km2}}", "cannot be in 'km2'"),
        ("adopted: {f_lim: {value: 3, unit: t}}", "F_lim is a rate"),
        ("estimates: {bmsy: {value: 5, unit: t}}", "no method takes"),
    ],
)
def test_what_only_the_rules_can_check_is_named_with_its_line(tmp_path, text, message):
    with pytest.raises(LrpError, match=message):
        consult(load_stock(write_stock(tmp_path, text)))


def test_a_record_is_repeatable_strict_json_that_reads_back(tmp_path):
    first, again = record_of("simulated_replacement"), consult(example("simulated_replacement"))
    assert again.provenance.record_sha256 == first.provenance.record_sha256
    json.loads(first.to_json(), parse_constant=pytest.fail)
    (tmp_path / "record.json").write_text(first.to_json(), encoding="utf-8")
    assert Record.read(tmp_path / "record.json") == first


@pytest.mark.parametrize("seed", range(12))
def test_degenerate_data_give_a_record_and_never_a_warning(seed):
    rng, years = np.random.default_rng(seed), tuple(range(2000, 2014))

    def series():
        shapes = [
            np.ones(14),
            np.arange(14.0),
            rng.lognormal(0, 3, 14),
            rng.integers(0, 3, 14) * 1.0,
            np.zeros(14),
            0.5 ** np.arange(14),
        ]
        return {"years": years, "values": shapes[rng.integers(6)].tolist()}

    stock = Stock(
        name="Degenerate",
        ssb=Series(**series(), unit="t", cv=0.2),
        recruits=Recruits(**series(), unit="thousands", by="year_class"),
        catch=Series(**series(), unit="t"),
        indices=(Index(**series(), unit="index", name="Survey"),),
        at_age=example("simulated_age_based").at_age,
    )
    record = consult(
        stock, settings={"bootstrap_draws": 20, "buffer_risk": 0.2, "retrospective_years": 1}, sensitivity=True
    )
    assert all(limit.value is None or limit.value > 0 for limit in record.limits.values())
    assert not re.search(r"\b(nan|inf)\b", record.to_json(), re.IGNORECASE)
