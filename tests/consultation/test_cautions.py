"""Each caution is raised by a stock that deserves it, and not by one that does not."""

import numpy as np
import pytest

from lrpexpert.consultation.cautions import raise_cautions
from lrpexpert.engine.loading import load_rules
from lrpexpert.running.consult import prepare
from lrpexpert.stock.model import AdoptedValue, Current, Estimate, Series
from tests.consultation.examples import (
    answered,
    cautions,
    changed,
    example,
    record_of,
    with_values,
    without_a_production_fit,
)

AGED, PRODUCTION, INDEXED = (example(f"simulated_{name}") for name in ("age_based", "production", "replacement"))
COD = example("north_sea_cod")


def recruiting(values):
    return changed(AGED, recruits=changed(AGED.recruits, values=tuple(values)))


def without(stock, years):
    index = stock.indices[0]
    dropped = {year: value for year, value in index.by_year().items() if year in years}
    cut = with_values(index, dict.fromkeys(dropped))
    return changed(stock, indices=(changed(cut, dropped_years=tuple(dropped), dropped_values=tuple(dropped.values())),))


def times(series, factors):
    return changed(series, values=tuple(np.multiply(series.values, factors)))


SHIFT = recruiting(times(AGED.recruits, np.repeat([1, 0.5], [23, 22])).values)
TRENDING = changed(PRODUCTION, indices=(times(PRODUCTION.indices[0], np.exp(0.3 * np.sin(np.arange(40) / 3))),))
DECLINING = changed(PRODUCTION, catch=PRODUCTION.catch.until(2003), indices=PRODUCTION.indices[:1])
NO_FIT = answered(INDEXED, production_fit_valid="no")
GAPPED = without_a_production_fit()
SURVEYED = example("simulated_distribution")
SETS = SURVEYED.survey_sets
WIDER = changed(SETS, stratum_areas=tuple(np.where(np.equal(SETS.years, 2010), 3, 1) * SETS.stratum_areas))
NO_CURVE, STATE_SPACE = example("simulated_no_compensation"), {"production_model": "state_space"}
IN_TONNES = changed(INDEXED.indices[0], unit="t")
ODD_SURVEY = changed(PRODUCTION, indices=(times(PRODUCTION.indices[0], np.where(np.arange(40) == 30, 6, 1)),))
SURVEY_ALONE = changed(INDEXED, catch=None)
COLLAPSED = Series(years=range(2013, 2025), values=[1000] * 11 + [10], unit="t")
LONG_DEPLETED = Series(years=range(1970, 2025), values=[1000] * 5 + [100] * 50, unit="t")
CASES = {
    "against_evidence": (answered(AGED, compensation="no"), {}),
    "estimate_not_used": (changed(AGED, estimates={"f_spr": Estimate(value=0.2)}), {}),
    "method_without_result": (changed(AGED, at_age=changed(AGED.at_age, weight_unit="g")), {}),
    "adopted_far_off": (changed(AGED, adopted={"b_lim": AdoptedValue(value=60, unit="t")}), {}),
    "b50_extrapolated": (
        answered(changed(AGED, ssb=AGED.ssb.until(1994)), compensation="yes", b50_reliable="yes"),
        {"sr_model": "ricker"},
    ),
    "supplied_f_far_off": (changed(PRODUCTION, estimates={"production_fmsy": Estimate(value=2.5)}), {}),
    "supplied_b_far_off": (changed(COD, estimates={"b50_rmax": Estimate(value=700, unit="kt")}), {}),
    "implausible_f": (changed(example("template"), estimates={"f_spr": Estimate(value=27)}), {}),
    "few_replacement_years": (answered(changed(GAPPED, catch=GAPPED.catch.until(1999)), rrm_applicable="yes"), {}),
    "few_full_surveys": (SURVEYED, {"min_years": 20}),
    "widest_survey": (changed(SURVEYED, survey_sets=WIDER), {}),
    "possible_slip": (changed(AGED, warnings=("A jump.",)), {}),
    "few_pairs": (changed(AGED, ssb=AGED.ssb.until(1994)), {}),
    "narrow_ssb_range": (changed(COD, ssb=COD.ssb.until(1982)), {}),
    "flat_recruitment": (recruiting([100, 120, 90] * 15), {}),
    "b50_depends_on_curve": (COD, {}),
    "b50_depends_on_errors": (AGED, {}),
    "recruitment_runs": (SHIFT, {}),
    "halves_disagree": (SHIFT, {}),
    "years_dropped": (changed(AGED, ssb=changed(AGED.ssb, dropped_years=(1970,))), {}),
    "fmsy_from_doubtful_curve": (
        answered(example("simulated_no_compensation"), compensation="yes"),
        {"sr_model": "ricker"},
    ),
    "fmsy_near_fcrash": (recruiting(times(AGED.recruits, 0.4).values), {}),
    "fmsy_above_fmax": (AGED, {"well_above_fmax": 0.99}),
    "recruit_age_unknown": (changed(AGED, recruits=changed(AGED.recruits, by="year_class", age=None)), {}),
    "f_med_may_be_fcrash": (example("simulated_no_compensation"), {}),
    "temporary_proxy": (NO_FIT, {}),
    "regressions_disagree": (NO_FIT, {"regression_disagreement": 0}),
    "production_residual_trends": (answered(TRENDING, production_fit_valid="yes"), {}),
    "one_way_trip": (answered(DECLINING, production_fit_valid="yes"), {}),
    "production_draws_failed": (
        answered(INDEXED, production_fit_valid="yes"),
        {"failed_draws_share": 0, "initial_depletion": "estimate"},
    ),
    "k_selected_species": (answered(AGED, k_selected="yes"), {}),
    "peak_assumed_unfished": (NO_FIT, {}),
    "outlying_peak": (changed(GAPPED, indices=(with_values(INDEXED.indices[0], {1990: 100}),)), {}),
    "survey_began_late": (changed(GAPPED, catch=with_values(GAPPED.catch, {1984: 900})), {}),
    "different_branches": (example("nafo_2004_thorny_skate"), {}),
    "own_test_disagrees": (changed(NO_CURVE, estimates={"b50_rmax": Estimate(value=20, unit="kt")}), {}),
    "choice_moves_the_answer": (without(changed(NO_FIT, catch=None), (1989, 1990, 2010, 2011)), {}),
    "setting_without_effect": (COD, {"spr_percent": 40}),
    "measure_not_stated": (
        changed(COD, indices=(IN_TONNES,), adopted={"b_lim": AdoptedValue(value=7e4, unit="t")}),
        {},
    ),
    "measure_not_known": (changed(COD, adopted={"b_lim": AdoptedValue(value=3, unit="kg/tow")}), {}),
    "intervals_given_model": (COD, {"intervals": "given_model"}),
    "compensation_is_close": (COD, {"significance": 0.006}),
    "compensation_may_be_runs": (SHIFT, {}),
    "replacement_test_is_close": (NO_FIT, {"close_test": 1000}),
    "f_lim_poorly_known": (AGED, {"poorly_known_spread": 1.1}),
    "b_lim_poorly_known": (COD, {"poorly_known_spread": 1.1}),
    "half_changes_zone": (
        changed(COD, current={"biomass": Current(value=82, unit="kt", measure="ssb")}),
        {"b50_disagreement": 1},
    ),
    "fmsy_above_f40": (AGED, {"well_above_f40": 1.5}),
    "adopted_value_is_exact": (
        changed(
            AGED,
            current={"biomass": Current(value=33, unit="kt", measure="ssb", cv=0.05, year=2025)},
            adopted={"b_lim": AdoptedValue(value=27, unit="kt", measure="ssb")},
        ),
        {},
    ),
    "f_med_above_fmsy": (NO_CURVE, {}),
    "change_point_imposed": (COD, {"change_point": 150_000}),
    "change_point_not_used": (NO_CURVE, {"change_point": 50_000}),
    "production_residuals_biased": (PRODUCTION, STATE_SPACE | {"significance": 0.999, "developed_catch_share": 0}),
    "production_residuals_not_normal": (ODD_SURVEY, STATE_SPACE),
    "production_retrospective": (PRODUCTION, STATE_SPACE | {"retrospective_bias": 0.001}),
    "fmsy_from_prior": (PRODUCTION, STATE_SPACE | {"prior_r": 0.5, "prior_r_sd": 0.02}),
    "production_models_disagree": (PRODUCTION, {"status_disagreement": 1}),
    "production_below_ssb": (
        answered(
            changed(PRODUCTION, ssb=Series(years=(1990, 2003), values=(20, 190), unit="kt")), production_fit_valid="yes"
        ),
        {},
    ),
    "production_survey_stale": (changed(PRODUCTION, indices=(PRODUCTION.indices[0].until(2018),)), {}),
    "error_not_used": (changed(PRODUCTION, catch=changed(PRODUCTION.catch, cv=0.1)), {}),
    "year_classes_poorly_known": (changed(AGED, recruits=changed(AGED.recruits, cvs={2023: 0.2, 2024: 0.9})), {}),
    "latest_is_the_peak": (changed(SURVEY_ALONE, indices=(with_values(INDEXED.indices[0], {2024: 100}),)), {}),
    "assessment_disagrees": (answered(changed(SURVEY_ALONE, ssb=COLLAPSED), peak_state="unexploited"), {}),
    "peak_may_be_below_bmsy": (
        changed(SURVEY_ALONE, ssb=with_values(LONG_DEPLETED, dict.fromkeys(range(1970, 1975), 160))),
        {},
    ),
    "peak_scaled_up": (changed(SURVEY_ALONE, ssb=LONG_DEPLETED), {}),
    "peak_after_fishing": (changed(GAPPED, indices=(with_values(INDEXED.indices[0], {2020: 100}),)), {}),
    "survey_larger_than_stock": (
        answered(
            changed(PRODUCTION, indices=(changed(times(PRODUCTION.indices[0], 1e4), unit="kt"),)),
            production_fit_valid="yes",
        ),
        {},
    ),
    "selectivity_outside_fbar": (changed(AGED, at_age=changed(AGED.at_age, fbar_ages=(1, 1))), {}),
    "b_lim_far_below_the_highest": (COD, {"far_below": 0.5}),
    "f_lim_far_below_f01": (NO_CURVE, {"far_below_f01": 5}),
    "start_far_above_k": (PRODUCTION, STATE_SPACE | {"initial_depletion": 1.9}),
    "index_stale": (changed(GAPPED, indices=(INDEXED.indices[0].until(2015),)), {}),
}


@pytest.mark.parametrize("name", load_rules().base.cautions)
def test_caution(name):
    stock, settings = CASES[name]
    consultation = prepare(stock, None, {"bootstrap_draws": 100} | settings)
    consultation.decide()
    assert name in [caution.id for caution in raise_cautions(consultation)]


def test_clean_simulated_stocks_raise_none_but_the_spread_of_b50_among_error_models():
    assert record_of("simulated_production").cautions == []
    assert list(cautions(record_of("simulated_age_based"))) == ["b50_depends_on_errors"]


def test_an_assumed_peak_gives_the_value_under_bmsy():
    doubled = 2 * record_of("simulated_replacement").limits["b_lim"].value
    assert f"B_lim is {doubled:.2f} kg/tow" in cautions(record_of("simulated_replacement"))["peak_assumed_unfished"]
