"""The intervals of whole consultations, and the status and simulations that share their uncertainty."""

import math

import numpy as np
import pytest
from pytest import approx

from lrpexpert import LrpError, consult
from lrpexpert.report.writers.terminal import record_text
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import Current, Recruits, Series, Stock
from lrpexpert.stock.scenarios import Scenarios
from tests.consultation.examples import changed, example, record_of

FITTED = ["simulated_age_based", "simulated_no_compensation", "simulated_production"]


@pytest.mark.parametrize("name", FITTED)
def test_each_interval_encloses_the_one_given_the_model_and_no_value_moves(name):
    plain = consult(example(name), settings={"intervals": "given_model"})
    for key, limit in record_of(name).limits.items():
        assert (limit.value, limit.interval_given_model) == (plain.limits[key].value, plain.limits[key].interval)
        if limit.value:
            wide, narrow = limit.interval, limit.interval_given_model
            assert wide.lower <= narrow.lower and narrow.upper <= wide.upper
            assert wide.upper / wide.lower > narrow.upper / narrow.lower


def test_the_ratio_of_an_exact_ssb_has_the_limits_interval_turned_over():
    record = record_of("north_sea_cod")
    status, interval = record.status.values["b_lim"], record.limits["b_lim"].interval
    ends = status["ratio_interval"]
    assert (ends["lower"], ends["upper"]) == approx(
        (status["current"] / interval.upper, status["current"] / interval.lower), rel=0.04
    )


def test_the_result_says_when_a_limit_is_poorly_known():
    record = consult(example("north_sea_cod"), settings={"poorly_known_spread": 1.5})
    assert "B_lim is poorly known: its interval spans a factor of" in record_text(record).partition("\nResult\n")[2]
    assert not consult(example("north_sea_cod"), settings={"poorly_known_spread": 50}).limits["b_lim"].poorly_known


@pytest.mark.parametrize("name", FITTED[::2])
def test_an_exact_f_at_the_lower_end_of_f_lim_exceeds_it_in_a_tenth_of_the_replicates(name):
    lower = record_of(name).limits["f_lim"].interval.lower
    plan = Scenarios.model_validate({"project": {"years": 2, "options": [{"f": lower}]}})
    measure = Measure.in_record(record_of(name).limits["f_lim"].measure)
    exact = {"fishing_mortality": Current(value=0.1, measure=measure)}
    (study,) = consult(changed(example(name), scenarios=plan, current=exact), include=["project"]).studies
    assert study.values["options"][0]["p_above_f_lim"][0] == approx(0.1, abs=0.04)


def test_a_production_projection_starts_from_the_status_and_has_the_estimated_process_error():
    stock = changed(example("simulated_production"), scenarios=Scenarios())
    record = consult(stock, settings={"bmsy_fraction": 0.99}, include=["project"])
    start = record.studies[0].values["options"][0]["p_below_b_lim"][0]
    assert start == approx(record.status.values["b_lim"]["probability"], abs=0.002)
    assert "estimated process SD" in " ".join(record.studies[0].paragraphs)


def test_the_state_space_model_runs_all_three_simulations():
    option = {"f_lim_fraction": "2/3"}
    small = {"years": 8, "replicates": 20, "options": [option]}
    plan = Scenarios.model_validate({"project": small, "simulate": small, "risk": {"years": 60, "replicates": 100}})
    stock = changed(example("simulated_production"), scenarios=plan)
    record = consult(stock, settings={"production_model": "state_space"}, include=["project", "risk", "simulate"])
    _, risk, loop = (study.values for study in record.studies)
    # The stock was simulated with Fmsy 0.25; a Schaefer stock settles at 30% of Bmsy when F is 1.7 Fmsy.
    assert record.limits["f_lim"].value == approx(0.25, rel=0.15)
    assert risk["f_at_risk"]["0.5"] == approx(1.7 * 0.25, rel=0.15)
    assert loop["options"][0]["failed_refits"] <= 2
    assert loop["options"][0]["estimated_over_true"]["f_lim"]["median"] == approx(1, abs=0.15)
    assert {"priors", "optima"} <= {table.id for table in record.analyses[0].tables}


def test_more_draws_than_memory_can_hold_are_refused_at_once():
    years = tuple(range(1600, 2000))
    values = tuple(2 + np.sin(years))
    stock = Stock(
        name="Simulated",
        ssb=Series(years=years, values=values, unit="t"),
        recruits=Recruits(years=years, values=tuple(map(math.sqrt, values)), unit="thousands", by="year_class"),
    )
    with pytest.raises(LrpError, match=r"limit of 10,000,000.*25,000 or fewer"):
        consult(stock, settings={"bootstrap_draws": 100_000})
