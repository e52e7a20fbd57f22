"""Real stocks that were once given an absurd limit, or a confident one that their own data contradict."""

import pytest
import yaml

from lrpexpert import consult, load_stock
from lrpexpert.report.writers.brief import brief_text
from lrpexpert.report.writers.terminal import record_text
from tests.consultation.examples import cautions, changed, reasoned, step
from tests.support import REFERENCE, needs_reference

pytestmark = needs_reference
CASES = REFERENCE.parent / "cases" / "limits"
QUICK = {"bootstrap_draws": 100}


def consulted(name, rules=None):
    return consult(load_stock(CASES / f"{name}.yaml"), rules=rules, settings=QUICK)


def failed(record, question):
    return {check.fact: check.value for check in step(record, question).checks if not check.passed}


def test_a_fit_whose_biomass_is_far_above_k_is_not_used():
    record = consulted("biomass_far_above_k")
    reasons = failed(record, "production_fit_valid")
    assert reasons["production.grown_over_k"] > 1.8
    assert reasons["production.largest_shock"] > 8
    assert record.limits["b_lim"].status == "provisional"
    assert record.limits["f_lim"].method != "production_fmsy"


def test_the_same_stock_is_refused_with_fewer_surveys():
    stock = load_stock(CASES / "biomass_far_above_k.yaml")
    record = reasoned(changed(stock, indices=stock.indices[:4]), QUICK)
    assert failed(record, "production_fit_valid").keys() >= {"production.grown_over_k", "production.largest_shock"}


def test_a_start_far_above_k_that_only_falls_back_is_used_with_a_caution():
    record = consult(load_stock(REFERENCE / "production" / "hake_namibia.yaml"), rules="extended", settings=QUICK)
    assert record.limits["f_lim"].method == "production_fmsy"
    assert "start_far_above_k" in cautions(record)


@pytest.mark.parametrize(
    ("name", "rules", "caution"),
    [("mon.27.78abd", "nafo_2004", "f_lim_far_below_f01"), ("sol.27.20-24", "ices", "f_lim_beyond_experience")],
)
def test_an_f_lim_several_times_off_the_councils_has_a_weighty_caution(name, rules, caution):
    record = consult(load_stock(REFERENCE / "adopted" / f"{name}.yaml"), rules=rules, settings=QUICK)
    assert caution in [raised.id for raised in record.cautions if raised.is_weighty]


@pytest.mark.parametrize("rules", ["nafo_2004", "extended"])
def test_a_stock_that_is_a_tenth_of_its_survey_is_not_believed(rules):
    record = consulted("impossible_scale", rules)
    assert failed(record, "production_fit_valid")["production.highest_q"] > 10
    assert record.limits["b_lim"].method == "index_decline"


@pytest.mark.parametrize(("last_year", "without"), [(2100, None), (2016, "Russian")])
def test_an_estimated_start_stays_within_what_is_possible(tmp_path, last_year, without):
    written = yaml.safe_load((REFERENCE / "stocks" / "yellowtail_3lno.yaml").read_text(encoding="utf-8"))
    written["data"] = str(REFERENCE / "data" / "yellowtail_3lno.csv")
    written["indices"] = [index for index in written["indices"] if index["name"] != without]
    for series in (written["catch"], *written["indices"]):
        series["years"] = [1968, last_year]
    (tmp_path / "stock.yaml").write_text(yaml.safe_dump(written), encoding="utf-8")
    stock = load_stock(tmp_path / "stock.yaml")
    record = reasoned(stock, QUICK)
    unfished = reasoned(stock, QUICK | {"initial_depletion": 1})
    assert "more than a stock can be" in " ".join(step(record, "production").details)
    for key, limit in record.limits.items():
        assert limit.status == "determined"
        assert limit.value == pytest.approx(unfished.limits[key].value)


def test_the_output_leads_with_an_assessment_that_disagrees_and_gives_both():
    record = consulted("surveys_overrule_assessment")
    first = record.cautions[0]
    assert first.id == "assessment_disagrees"
    ours, assessed = first.text.split("By the assessment")
    assert f"F in 2020 is {record.status.values['f_lim']['ratio']:.2f} times F_lim" in ours
    assert "F in 2020 is 1.8 times F_lim" in assessed
    assert brief_text(record).splitlines()[1].startswith("! The stock's own assessment disagrees")
    assert "Result\n------\n! The stock's own assessment disagrees" in record_text(record)
    assert record_text(record).count("own assessment disagrees") == 1


def test_light_fishing_is_judged_in_the_years_before_the_low():
    record = consulted("not_lightly_fished")
    in_1989_to_1993 = [0.591624, 0.775174, 1.14057, 1.2163, 0.479916]
    assert failed(record, "f_has_been_low") == {"fishing_history.f_before_low": pytest.approx(sum(in_1989_to_1993) / 5)}
    assert 0.5 < record.limits["b_lim"].value / 11_738 < 2  # as adopted


def test_a_peak_at_a_fraction_of_the_highest_ssb_is_not_taken_as_unfished():
    record = consulted("peak_was_depleted")
    assert step(record, "peak_state").value == "below_bmsy"
    assert step(record, "peak_fraction_of_bmsy").value == pytest.approx(2 * 2930.31 / 43283.1, abs=0.005)
    assert record.limits["b_lim"].status == "provisional"
    assert record.status.values["b_lim"]["ratio"] < 1


def test_a_latest_survey_that_is_the_peak_is_the_first_thing_said():
    record = consulted("latest_is_the_peak")
    assert [caution.id for caution in record.cautions[:2]] == ["latest_is_the_peak", "assessment_disagrees"]
    assert brief_text(record).splitlines()[1].startswith("! The latest value of the index is its highest")


def test_selectivity_outside_the_ages_of_mean_f_is_named_with_its_mend():
    first = consulted("selectivity_outside_fbar").cautions[0]
    assert "at age 3 is 1,290 times" in first.text
    assert "fbar_ages" in first.advice


def test_the_proxies_take_an_index_that_reaches_the_present():
    stock = load_stock(REFERENCE / "nafo" / "redfish_3ln_2008.yaml")
    record = consult(stock, settings=QUICK)
    assert record.status.values["b_lim"]["year"] == 2007
    assert len(cautions(record)) == len(record.cautions)
    on_cpue = consult(stock, settings=QUICK | {"proxy_index": "first"})
    assert on_cpue.status.values["b_lim"]["year"] == 1994
    assert len(cautions(on_cpue)) == len(on_cpue.cautions)
    assert cautions(on_cpue)["choice_moves_the_answer"].count("which ends in 2007") >= 2
