"""Ordinary stock files that once gave a wrong limit, zone or risk with no warning. Most read reference data."""

from functools import cache

import pytest
from pytest import approx

from lrpexpert import LrpError, consult, load_stock
from lrpexpert.running.consult import prepare
from lrpexpert.stock.model import Estimate
from lrpexpert.stock.scenarios import Scenarios
from lrpexpert.studies.operating.basis import basis_of
from lrpexpert.studies.project import project
from tests.consultation.examples import cautions, changed, reasoned, step
from tests.support import REFERENCE, needs_reference

CASES = REFERENCE.parent / "cases" / "decisions"
QUICK = {"bootstrap_draws": 200}
pytestmark = needs_reference


@cache
def stock(name):
    return load_stock(CASES / f"{name}.yaml")


def record(name, **options):
    return consult(stock(name), settings=QUICK, **options)


def said(found):
    return " ".join(caution.text for caution in found.cautions)


def values(found):
    return tuple(limit.value for limit in found.limits.values())


def projected(case, which="in_force"):
    consultation = prepare(case, None, QUICK)
    return project(consultation.context, basis_of(consultation, which))


def test_catch_years_b1k():
    found = record("catch_years_b1k")
    assert values(found) == approx((0.270, 19.3), rel=0.005)
    assert "B1/K is estimated at 0.478. With an unfished start, F_lim would be 0.398" in said(found)


def test_production_below_ssb():
    assert step(reasoned(stock("production_below_ssb"), QUICK), "production_fit_valid").value is False
    unfished = reasoned(stock("production_below_ssb"), QUICK | {"initial_depletion": 1})
    verdict = step(unfished, "production_fit_valid")
    assert [check.fact for check in verdict.checks if not check.passed] == ["production.ssb_over_biomass"]


def test_gap_in_catch_aborts():
    found = record("gap_in_catch_aborts")
    assert "2002 has none" in step(found, "production_fit_valid").details[0]
    assert [limit.method for limit in found.limits.values()] == ["replacement_ratio", "index_decline"]


def test_fmed_above_fmsy():
    found = record("fmed_above_fmsy")
    assert found.limits["f_lim"].value == approx(0.3875, abs=1e-4)
    assert all(figure in cautions(found)["f_med_above_fmsy"] for figure in ("0.280", "0.230", "0.307"))


def test_compensation_yes_gives_fmed():
    limit = record("compensation_yes_gives_fmed").limits["f_lim"]
    assert (limit.method, limit.value) == ("sr_fmsy", approx(0.229824, rel=1e-3))  # FLBRP's, on Beverton-Holt


def test_index_years_drop_peak():
    text = cautions(record("index_years_drop_peak"))["choice_moves_the_answer"]
    assert "B_lim would be 0.288" in text and "would be in the Collapse Zone" in text


def test_first_index_short():
    found = reasoned(stock("first_index_short"), QUICK)
    assert found.limits["b_lim"].value == approx(0.15 * max(stock("first_index_short").indices[1].values))
    assert "Canadian spring serves here" in step(found, "index_peak").details[0]


def test_first_index_old():
    assert record("first_index_old").status.values["b_lim"]["year"] == 2017
    on_the_first = consult(stock("first_index_old"), settings=QUICK | {"proxy_index": "first"})
    assert "With Canadian spring, which ends in 2017, B_lim would be 147 kt" in said(on_the_first)
    named = consult(changed(stock("first_index_old"), index_for_proxies="Canadian spring"))
    assert (named.limits["b_lim"].value, named.status.values["b_lim"]["year"]) == (approx(147, abs=0.5), 2017)


def test_survey_ssb_no_index():
    assert record("survey_ssb_no_index").limits["b_lim"].value == approx(
        0.15 * max(stock("survey_ssb_no_index").ssb.values)
    )


def test_status_no_recent_survey():
    found, plain = (
        record("status_no_recent_survey"),
        consult(stock("status_no_recent_survey"), settings=QUICK | {"intervals": "given_model"}),
    )
    assert "that of 2001, 16 years before" in cautions(found)["production_survey_stale"]
    wide, narrow = (it.status.values["b_lim"]["ratio_interval"] for it in (found, plain))
    assert wide["upper"] / wide["lower"] > 1.25 > 1.05 > narrow["upper"] / narrow["lower"]


def test_regime_caution_hidden():
    assert "halves_disagree" in cautions(record("regime_caution_hidden"))


def test_b50_wide_is_reliable():
    limit = record("b50_wide_is_reliable").limits["b_lim"]
    assert limit.poorly_known and limit.interval_given_model.upper == approx(160_000, rel=0.005)


@pytest.mark.parametrize("path", [CASES / "seed_decides.yaml", REFERENCE / "adopted" / "had.27.1-2.yaml"])
def test_seed_decides(path):
    found = [consult(load_stock(path), settings=QUICK | {"seed": seed}) for seed in (1, 2, 3)]
    assert len({(it.limits["b_lim"].method, it.limits["b_lim"].value) for it in found}) == 1
    assert all("compensation_is_close" in cautions(it) for it in found)


def test_ar1_false_caution():
    found = record("ar1_false_caution")
    assert "independent" not in said(found) and "runs of years" in found.limits["b_lim"].interval.method


def test_framework_2024_no_bmsy():
    status = record("framework_2024_no_bmsy").status.values
    assert (status["b_trigger"], status["zone"]) == (approx(0.75 * 76_700, rel=1e-3), "healthy")


def test_adopted_ignored():
    in_force, by_rules = (projected(stock("adopted_ignored"), which).values for which in ("in_force", "rules"))
    assert (in_force["b_lim"], in_force["f_lim"], in_force["limits"]["b_lim"]) == (50_000, 0.2, "adopted")
    assert (by_rules["b_lim"], by_rules["limits"]["b_lim"]) == (approx(23_800, rel=0.01), "rules")
    assert in_force["options"][0]["p_below_b_lim"][1] > 0.99 > by_rules["options"][0]["p_below_b_lim"][1]


@pytest.mark.parametrize(
    ("name", "model"),
    [("supplied_limits_rejected_model", "production"), ("sr_rejected_but_projected", "age_structured")],
)
def test_a_rejected_model_is_refused_or_marked_on_every_table_and_figure(name, model):
    with pytest.raises(LrpError, match=r"which was rejected\. The (rules answer|analyst answers) no"):
        projected(stock(name))
    insisted = projected(changed(stock(name), scenarios=Scenarios(model=model)))
    assert all(shown.caption.startswith("MODEL REJECTED") for shown in (*insisted.tables, *insisted.figures))
    assert all("rejected" in figure.panels[0].title for figure in insisted.figures)


def test_index_projection_ignores_catch():
    case = stock("index_projection_ignores_catch")
    found, known = projected(case).values, [case.catch.by_year()[year] for year in range(2003, 2008)]
    assert (found["years"][0], found["years"][-1]) == (2003, 2017)
    assert all(option["catch"]["median"][:5] == approx(known) for option in found["options"])


def test_an_index_projection_stops_where_it_leaves_the_data():
    halibut = load_stock(REFERENCE / "stocks" / "greenland_halibut.yaml")
    section = projected(halibut)
    medians = [value for option in section.values["options"] for value in option["biomass"]["median"] if value]
    assert max(medians, default=0) <= max(halibut.indices[0].values)
    assert "'No fishing' cannot be projected, because its relative F is below any observed" in " ".join(
        section.paragraphs
    )


def test_supplied_b50_kills_flim():
    limits = reasoned(stock("supplied_b50_kills_flim"), QUICK).limits
    assert (limits["f_lim"].status, limits["f_lim"].value) == ("determined", approx(0.258, abs=5e-4))
    assert limits["b_lim"].value == 20_000


def test_supplied_b50_ignored():
    alone = stock("supplied_b50_ignored")
    for case in (alone, changed(alone, estimates=alone.estimates | {"sr_fmsy": Estimate(value=0.3)})):
        found = consult(case, settings=QUICK)
        assert found.limits["b_lim"].value == 150_000 and "own_test_disagrees" in cautions(found)


def test_bloss_from_rejected_index():
    found = record("bloss_from_rejected_index", rules=CASES / "overlays" / "bloss.yaml")
    assert (found.limits["b_lim"].status, step(found, "b_lim_from_b_loss").outcome) == ("undetermined", "no_result")


def test_wrong_measure():
    with pytest.raises(LrpError, match=r"has the measure 'ssb', but per_recruit\.f01 is mean F"):
        record("adopted_ignored", rules=CASES / "overlays" / "wrong_measure.yaml")
