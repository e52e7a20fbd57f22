"""Each caution is raised by a stock that deserves it, and not by one that does not."""

import numpy as np
import pytest

from lrpexpert import consult
from lrpexpert.engine.loading import load_rules
from lrpexpert.stock.model import AdoptedValue, Estimate
from tests.consultation.examples import answered, cautions, changed, example, record_of, with_values

AGED, PRODUCTION, INDEXED = (example(f"simulated_{name}") for name in ("age_based", "production", "replacement"))
COD = example("north_sea_cod")


def recruiting(values):
    return changed(AGED, recruits=changed(AGED.recruits, values=tuple(values)))


def times(series, factors):
    return changed(series, values=tuple(np.multiply(series.values, factors)))


SHIFT = recruiting(times(AGED.recruits, np.repeat([1, 0.5], [23, 22])).values)
TRENDING = changed(PRODUCTION, indices=(times(PRODUCTION.indices[0], np.exp(0.3 * np.sin(np.arange(40) / 3))),))
DECLINING = changed(PRODUCTION, catch=PRODUCTION.catch.until(2003), indices=PRODUCTION.indices[:1])
NO_FIT = answered(INDEXED, production_fit_valid="no")
SURVEYED = example("simulated_distribution")
SETS = SURVEYED.survey_sets
WIDER = changed(SETS, stratum_areas=tuple(np.where(np.equal(SETS.years, 2010), 3, 1) * SETS.stratum_areas))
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
    "few_replacement_years": (answered(changed(NO_FIT, catch=INDEXED.catch.until(1998)), rrm_applicable="yes"), {}),
    "few_full_surveys": (SURVEYED, {"min_years": 20}),
    "widest_survey": (changed(SURVEYED, survey_sets=WIDER), {}),
    "possible_slip": (changed(AGED, warnings=("A jump.",)), {}),
    "few_pairs": (changed(AGED, ssb=AGED.ssb.until(1994)), {}),
    "narrow_ssb_range": (changed(COD, ssb=COD.ssb.until(1982)), {}),
    "flat_recruitment": (recruiting([100, 120, 90] * 15), {}),
    "b50_depends_on_curve": (COD, {}),
    "b50_depends_on_errors": (COD, {}),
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
    "outlying_peak": (changed(NO_FIT, indices=(with_values(INDEXED.indices[0], {1990: 100}),)), {}),
    "survey_began_late": (changed(NO_FIT, catch=with_values(INDEXED.catch, {1984: 900})), {}),
    "different_branches": (example("nafo_2004_thorny_skate"), {}),
}


@pytest.mark.parametrize("name", load_rules().base.cautions)
def test_caution(name):
    stock, settings = CASES[name]
    studied = name in ("b50_depends_on_errors", "halves_disagree")
    assert name in cautions(consult(stock, settings={"bootstrap_draws": 100} | settings, sensitivity=studied))


def test_clean_simulated_stocks_raise_none():
    assert record_of("simulated_age_based").cautions == record_of("simulated_production").cautions == []


def test_an_assumed_peak_gives_the_value_under_bmsy():
    doubled = 2 * record_of("simulated_replacement").limits["b_lim"].value
    assert f"B_lim is {doubled:.2f} kg/tow" in cautions(record_of("simulated_replacement"))["peak_assumed_unfished"]
