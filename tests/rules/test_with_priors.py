"""The with_priors rules in use: as an alternative, on the one set of draws, and in the simulations."""

import numpy as np
import pytest
from pytest import approx

from lrpexpert import consult
from lrpexpert.analyses.inputs import absolute_schedule
from lrpexpert.estimators.age_based.msy import fmsy_many
from lrpexpert.record.exhibits import REJECTED
from lrpexpert.report.writers.terminal import record_text
from lrpexpert.running.consult import prepare
from lrpexpert.stock.scenarios import Scenarios
from lrpexpert.studies.operating.basis import basis_of
from lrpexpert.studies.operating.choice import operating_model
from lrpexpert.studies.operating.model import Run
from tests.consultation.errors import with_draws
from tests.consultation.examples import changed, example
from tests.rules.made_up import QUICK, M, decided, made_up

AGED = example("simulated_age_based")


def test_it_is_last_in_the_record_and_first_for_readers_with_its_interval(tmp_path):
    stock = made_up(tmp_path, "narrow", at_age=True)
    record = consult(stock, settings=QUICK)
    alternatives = record.limits["b_lim"].alternatives
    own = consult(stock, rules="with_priors", settings=QUICK).limits["b_lim"]
    assert [other.rules for other in alternatives] == ["extended", "ices", "dfo", "with_priors"]
    assert (alternatives[-1].value, alternatives[-1].interval) == (own.value, own.interval)
    assert own.interval.lower < own.value < own.interval.upper
    for_b_lim = " ".join(record_text(record).split()).rpartition("B_lim undetermined")[2]
    assert for_b_lim.index("- with_priors:") < for_b_lim.index("80% interval") < for_b_lim.index("- extended:")


@pytest.mark.parametrize(
    ("history", "reason"),
    [("no_plateau", "the highest SSB observed is 1,200 t"), ("far_above_b50", "far below the range of SSB observed")],
)
def test_a_b50_far_from_the_data_gives_way_with_the_reason_and_is_no_alternative(tmp_path, history, reason):
    stock = made_up(tmp_path, history, at_age=True, answers={"may_borrow": "yes"})
    b_lim = decided(stock, "with_priors")["b_lim"]
    assert b_lim.value == decided(stock, "extended")["b_lim"].value and reason in b_lim.reasons[0]
    assert "with_priors" not in [other.rules for other in consult(stock, settings=QUICK).limits["b_lim"].alternatives]


def test_a_councils_own_prior_moves_the_limit_and_the_seed_does_not(tmp_path):
    def b_lim(**settings):
        return decided(made_up(tmp_path, "narrow", at_age=True, settings=settings), "with_priors")["b_lim"].value

    assert b_lim(seed=1) == b_lim(seed=2)
    # Level recruitment of 200 thousand gives an unfished SSB of 200 / (1 - exp(-0.2)).
    tight = {"prior_b50_over_b0_sd": 0.1, "sr_model": "hockey_stick"}
    assert b_lim(prior_b50_over_b0=0.2, **tight) == approx(0.2 * 1103, rel=0.05)


def test_an_assessments_error_of_scale_moves_b50_with_it_and_leaves_fmsy():
    stock = changed(AGED, ssb=with_draws(AGED.ssb, 0.3), recruits=with_draws(AGED.recruits, 0.3))
    limits = basis_of(prepare(stock, "with_priors", QUICK)).limits
    assert np.log(limits["b_lim"].assessment_errors).std() == approx(np.sqrt(np.log1p(0.3**2)), rel=0.02)
    assert limits["f_lim"].assessment_errors == approx(1)


@pytest.mark.parametrize("study", ["project", "risk", "simulate"])
def test_each_replicate_is_judged_against_the_limits_of_its_own_curve(study):
    consultation = prepare(AGED, "with_priors", QUICK)
    model = operating_model(Run(consultation.context, basis_of(consultation), study, 3, 150))
    curves = model.stock.curve.curves
    life = absolute_schedule(consultation.context)
    assert model.true.b_lim == approx(curves.each(lambda group: group.b50))
    assert model.true.f_lim == approx(curves.each(lambda group: fmsy_many(life, group)), rel=0.02)
    assert model.true_b_trigger == approx(0.75 * model.true.bmsy, rel=0.03)
    assert np.median(model.true.b_lim) == approx(model.estimated.b_lim, rel=0.05)


@pytest.mark.parametrize("noise", [True, False])
def test_a_stock_without_compensation_is_projected_and_not_rejected(noise):
    noise_only = np.random.default_rng(0).lognormal(0, 0.3, len(AGED.recruits.years))
    level = changed(AGED.recruits, values=tuple(np.median(AGED.recruits.values) * noise_only))
    high = changed(AGED.ssb, values=tuple(np.add(AGED.ssb.values, 60_000)))
    plan = Scenarios.model_validate({"noise": noise, "project": {"years": 2, "options": [{"f": 0.1}]}})
    stock = changed(AGED, ssb=high, recruits=level, scenarios=plan)
    assert prepare(stock, None, QUICK).objection("compensation")
    record = consult(stock, rules="with_priors", settings=QUICK, include=["project"])
    assert record.limits["b_lim"].method == "b50_with_prior" and record.points["b_trigger"].interval
    assert record.studies[0].values["options"] and REJECTED not in record.to_json()


def test_a_limit_that_rests_on_the_prior_says_why_and_its_method_is_not_called_passed_over(tmp_path):
    record = consult(made_up(tmp_path, "narrow", at_age=True), rules="with_priors", settings=QUICK)
    assert "too little about B50" in record.limits["b_lim"].reasons[0]
    assert not [step for step in record.trace if step.outcome == "passed_over" and "with a prior" in step.text]


@pytest.mark.parametrize(("share", "cautioned"), [(0.11, True), (0.2, False)])
def test_an_fmsy_far_above_f40_is_cautioned_where_there_is_no_fmax(tmp_path, share, cautioned):
    settings = QUICK | {"prior_b50_over_b0": share, "prior_b50_over_b0_sd": 0.1, "sr_model": "hockey_stick"}
    record = consult(made_up(tmp_path, "narrow", at_age=True), rules="with_priors", settings=settings)
    # Yield per recruit never falls, so Fmsy is the F that leaves twice that share of the unfished SSB per recruit.
    fmsy = -np.log(1 - (1 - np.exp(-M)) / (2 * share)) - M
    assert record.limits["f_lim"].value == approx(fmsy, rel=0.05)
    assert ("borrowed_fmsy_above_f40" in [caution.id for caution in record.cautions]) == cautioned
