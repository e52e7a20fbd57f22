"""Where the other rule sets meet stale surveys, adopted limits, the simulations and `diff`. The stocks are made up."""

import math
import re

import pytest
from pytest import approx

from lrpexpert import consult
from lrpexpert.audit.diff import diff
from lrpexpert.report.writers.brief import brief_text
from lrpexpert.running.consult import prepare
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import AdoptedValue, Current
from lrpexpert.studies.operating.basis import basis_of
from lrpexpert.studies.project import project
from tests.consultation.examples import cautions, changed, example
from tests.report.reading import words_of
from tests.report.shipped import section
from tests.rules.made_up import QUICK, M, made_up


@pytest.fixture
def two_surveys(tmp_path):
    """The first ends in 2012, and the second, which is twice as high, in 2032. The proxies take the first."""
    stock = made_up(tmp_path, "survey", settings={"proxy_index": "first"})
    old = stock.indices[0]
    new = changed(old, name="New", years=tuple(range(2021, 2033)), values=tuple(2 * it for it in old.values))
    return changed(stock, indices=(old, new))


def test_canadas_proxy_from_a_survey_that_ended_says_so_and_gives_the_other_survey_s(two_surveys):
    record = consult(two_surveys, rules="dfo")
    assert "ends in 2012, 20 years before" in cautions(record)["index_stale"]
    assert "With New, which ends in 2032, B_lim would be 24 kg/tow" in cautions(record)["choice_moves_the_answer"]
    assert "cannot give today's status" in words_of(section(record))
    assert "index_stale" not in cautions(consult(changed(two_surveys, index_for_proxies="New"), rules="dfo"))


def test_diff_warns_that_an_unchanged_limit_is_now_set_against_another_survey(two_surveys):
    stock = changed(two_surveys, adopted={"b_lim": AdoptedValue(value=9, unit="kg/tow", measure="index")})
    named, unnamed = consult(changed(stock, index_for_proxies="New")), consult(stock)
    reordered = consult(changed(stock, indices=stock.indices[::-1]))
    for old in (named, reordered):
        assert "behind B_lim was New, and is now Survey" in diff(old, unnamed)["Limits"][-1]
    assert "Take care" not in " ".join(diff(named, reordered)["Limits"])


@pytest.mark.parametrize(("history", "kind", "raised"), [("no_plateau", "type_3", True), ("plateau", "type_2", False)])
def test_an_ices_f_lim_above_that_of_the_best_hockey_stick_has_a_caution(tmp_path, history, kind, raised):
    stock = made_up(tmp_path, history, at_age=True, answers={"ices_type": kind})
    said = cautions(consult(stock, rules="ices", settings=QUICK)).get("f_lim_depends_on_the_bend")
    assert bool(said) == raised
    if said:  # recruits are 0.3 of SSB throughout
        assert float(said.partition("an F of only ")[2].split()[0]) == approx(-math.log(1 - 0.3) - M, abs=0.005)
    imposed = consult(stock, rules="ices", settings=QUICK | {"change_point": 600})
    assert imposed.limits["f_lim"].value and "f_lim_depends_on_the_bend" not in cautions(imposed)


def test_a_point_that_follows_an_adopted_limit_says_so_on_the_screen_and_in_the_section(two_surveys):
    stock = changed(two_surveys, adopted={"b_lim": AdoptedValue(value=9, unit="kg/tow", measure="index")})
    record = consult(stock, rules="dfo")
    assert "18.0 kg/tow (scaled to the adopted limit; by the rules, 24" in " ".join(brief_text(record).split())
    text = words_of(section(record))
    assert "is 18.0 kg/tow (2.0 times Blim)" in text


def test_a_projection_says_whose_f_lim_it_tests_and_why_it_has_no_leaf():
    adopted = {"b_lim": AdoptedValue(value=80, unit="kt", measure="total_biomass")}
    stock = example("simulated_production")
    stock = changed(stock, adopted=adopted, scenarios=type(stock.scenarios)())
    consultation = prepare(stock, "ices", {"bootstrap_draws": 200, "b_trigger": 70})
    found = project(consultation.context, basis_of(consultation))
    text = " ".join(found.paragraphs)
    assert "second-hand reading of ICES" in text and "The leaf rule is not among the options" in text
    assert all("F_lim here is ICES F_lim" in table.caption for table in found.tables if not table.export_only)
    assert re.search(r"It is for the rules' B_lim of [\d.]+ kt, not the one tested here", text)


def test_an_adopted_relative_f_is_not_taken_for_the_measure_of_a_current_f_per_year(two_surveys):
    current = {"fishing_mortality": Current(value=0.12, measure="catch_over_biomass")}
    stock = changed(two_surveys, current=current, adopted={"f_lim": AdoptedValue(value=0.07, unit="kt per kg/tow")})
    assert consult(stock).limits["f_lim"].adopted.measure == Measure.RELATIVE_F.words
