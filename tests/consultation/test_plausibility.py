"""Tests of plausibility, on invented stocks that can be worked by hand."""

import numpy as np
import pytest

from lrpexpert import consult
from lrpexpert.analyses.production.evidence import highest_after_growth
from lrpexpert.consultation.firing import Paused
from lrpexpert.report.writers.terminal import record_text
from lrpexpert.running.consult import prepare
from lrpexpert.stock.model import AdoptedValue, Index, Recruits, Series, Stock
from tests.consultation.examples import answered, cautions, changed, example, step

QUICK = {"bootstrap_draws": 100}
SURVEY = [40, 60, 100, 80, 70, 60, 50, 40, 35, 30, 30, 30]  # from 2000, so the peak is in 2002


def series(first, values, unit="t"):
    return Series(years=range(first, first + len(values)), values=values, unit=unit)


def index(first, values, name="Survey"):
    return Index(name=name, years=range(first, first + len(values)), values=values, unit="kg/tow")


def surveyed(**more):
    return Stock(name="Invented", **({"indices": (index(2000, SURVEY),)} | more))


def ssb_at_the_peak(share):
    return series(1990, [1000] * 10 + [1000 * share] * 12)


@pytest.mark.parametrize(
    ("more", "state", "origin", "b_lim"),
    [
        ({}, "unexploited", "assumed", 15),
        ({"ssb": ssb_at_the_peak(0.9)}, "unexploited", "assumed", 15),
        ({"ssb": ssb_at_the_peak(0.6)}, "bmsy", "evidence", 30),
        ({"ssb": ssb_at_the_peak(0.1)}, "below_bmsy", "evidence", 30 / 0.2),
        ({"fishing_mortality": series(1995, [0.6] * 17, "per year")}, "bmsy", "evidence", 30),
        ({"fishing_mortality": series(1995, [0.05] * 7 + [0.6] * 10, "per year")}, "unexploited", "assumed", 15),
    ],
)
def test_the_assessment_is_evidence_on_the_state_at_the_peak(more, state, origin, b_lim):
    record = consult(surveyed(**more))
    assert (step(record, "peak_state").value, step(record, "peak_state").origin) == (state, origin)
    assert record.limits["b_lim"].value == pytest.approx(b_lim)


def test_a_survey_that_began_after_a_collapse_is_joined_to_the_one_before_it():
    """The old gear catches half as much. On the new one's scale the stock was once 1,000, so the peak is a tenth."""
    old = index(1987, [500] * 5 + [300, 200, 100] + [20] * 5, "Old gear")
    new = index(2000, [40] * 3 + [100] + [60] * 8, "New gear")
    stock = surveyed(indices=(old, new))
    record = consult(stock)
    assert record.limits["b_lim"].value == pytest.approx(0.15 * 1000)
    assert record.status.values["b_lim"]["year"] == 2011
    canadian = consult(stock, rules="dfo")
    assert canadian.limits["b_lim"].value == pytest.approx(0.4 * 0.5 * 1000)
    assert "about 10% of what" in cautions(canadian)["highest_was_depleted"]


def suggestion_on_the_peak(stock):
    consultation = prepare(stock, None, {})
    consultation.pause_at = lambda question, suggestion: question.id == "peak_state"
    with pytest.raises(Paused) as paused:
        consultation.decide()
    return paused.value.suggestion.value


def test_a_meeting_is_not_offered_an_unfished_peak_against_the_evidence():
    fished = surveyed(catch=series(1990, [900] * 5))
    assert suggestion_on_the_peak(surveyed()) == "unexploited"
    assert suggestion_on_the_peak(surveyed(catch=series(2000, [10, 10, 10, 900]))) == "unexploited"
    assert suggestion_on_the_peak(surveyed(ssb=ssb_at_the_peak(0.6))) == "bmsy"
    assert suggestion_on_the_peak(fished) is None
    assert list(cautions(consult(fished))) == ["peak_assumed_unfished", "survey_began_late"]


def test_an_assessment_is_reported_only_where_it_disagrees_with_a_limit_in_force():
    fallen = answered(surveyed(ssb=series(2000, [1000] * 10 + [500, 100])), peak_state="unexploited")
    text = cautions(consult(fallen))["assessment_disagrees"]
    assert "Here B in 2011 is 2 times B_lim" in text.replace("2.0 times", "2 times")
    assert "By the assessment, B in 2011 is 0.33 times B_lim (300 t" in text
    steady = changed(fallen, ssb=series(2000, [1000] * 10 + [900, 800]))
    assert "assessment_disagrees" not in cautions(consult(steady))
    adopted = changed(fallen, adopted={"b_lim": AdoptedValue(value=300, unit="t", measure="ssb")})
    assert "assessment_disagrees" not in cautions(consult(adopted))


def test_a_surveys_catchability_is_judged_only_if_it_is_a_weight_and_in_any_unit():
    stock = example("simulated_production")

    def highest_q(unit, factor):
        survey = stock.indices[0]
        scaled = changed(survey, unit=unit, values=tuple(value * factor for value in survey.values))
        consultation = prepare(changed(stock, indices=(scaled,)), None, QUICK)
        return consultation.context.run("production").facts["highest_q"]

    assert highest_q("kg/tow", 1) is None
    assert highest_q("t", 1000) == pytest.approx(highest_q("kt", 1), rel=1e-4)


@pytest.mark.parametrize(
    ("biomass", "highest"), [([200, 140, 100, 90, 95], 95), ([50, 45, 200, 130], 200), ([100, 90, 80], 0)]
)
def test_a_stock_is_judged_by_what_it_rises_to_and_not_by_where_it_starts(biomass, highest):
    assert highest_after_growth(np.array(biomass)) == highest


def test_a_risk_from_the_peak_of_an_index_says_what_it_leaves_out():
    survey = changed(index(2000, SURVEY), cvs=dict.fromkeys(range(2000, 2012), 0.2))
    for rules in ("nafo_2004", "dfo"):
        assert "doubt" in consult(surveyed(indices=(survey,)), rules=rules).limits["b_lim"].interval.leaves_out


def test_a_caution_that_an_alternative_shares_is_on_the_screen_once():
    text = " ".join(record_text(consult(surveyed())).split())
    assert text.count("The stock was assumed to be unfished") == 1


def test_ices_sets_no_b_lim_at_the_latest_ssb_of_a_falling_stock():
    falling = [1000 - 60 * year for year in range(12)]
    assert consult(Stock(name="Falling", ssb=series(2000, falling)), rules="ices").limits["b_lim"].value is None
    risen = Stock(name="Risen", ssb=series(2000, [*falling, 500]))
    assert consult(risen, rules="ices").limits["b_lim"].value == 340


@pytest.mark.parametrize(("latest", "zone"), [(200, "dfo_critical"), (201, "dfo_cautious")])
def test_in_canada_a_stock_at_the_limit_is_critical(latest, zone):
    record = consult(Stock(name="Invented", ssb=series(2000, [1000] * 11 + [latest])), rules="dfo")
    assert record.limits["b_lim"].value == pytest.approx(200)
    assert record.status.values["zone"] == zone


def test_for_ices_the_median_year_class_is_not_a_good_one():
    """The lowest SSB gave exactly the median, 200. The next that gave more are 400, 500 and 700."""
    ssb = list(range(100, 1200, 100))
    recruits = [200, 180, 170, 250, 260, 160, 240, 150, 230, 220, 140]
    classes = Recruits(years=range(2000, 2011), values=recruits, unit="thousands", by="year_class", age=1)
    stock = answered(Stock(name="Invented", ssb=series(2000, ssb), recruits=classes), ices_type="type_5")
    assert prepare(stock, "ices", QUICK).decide()["b_lim"].value == pytest.approx((400 + 500 + 700) / 3)
