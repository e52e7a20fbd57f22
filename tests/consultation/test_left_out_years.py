"""The caution on years that were left out gives what a run with those years gives."""

import shutil

from lrpexpert import consult, load_stock
from lrpexpert.common.text import show
from lrpexpert.meeting.changes import read_change
from lrpexpert.meeting.state import Meeting
from lrpexpert.meeting.trying import Trials
from lrpexpert.stock.model import AdoptedValue, Current
from tests.consultation.examples import answered, changed
from tests.consultation.test_cautions import CASES
from tests.rules.made_up import QUICK, made_up
from tests.support import STOCKS


def test_an_answer_that_agreed_with_the_short_series_is_not_forced_on_the_whole(tmp_path):
    whole = load_stock(shutil.copytree(STOCKS, tmp_path / "stocks") / "north_sea_cod.yaml")
    meeting = Meeting(whole, [])
    trials = Trials(meeting)
    trials.attempt(read_change("years 1975-"))
    trials.keep("The early years are in doubt.")
    record = consult(answered(meeting.stock, compensation=False))
    assert record.limits["b_lim"].value is None and not any(step.against_evidence for step in record.trace)
    (caution,) = (it for it in record.cautions if it.id == "choice_moves_the_answer")
    assert f"B_lim would be {show(consult(whole).limits['b_lim'].value, 't')}" in caution.text


def test_a_retrospective_that_cuts_the_whole_of_the_named_index_has_no_limit_from_it(tmp_path):
    stock = made_up(tmp_path, "survey", answers={"has_index": "yes", "peak_state": "unexploited"})
    new = changed(stock.indices[0], name="New", years=(2010, 2011, 2012), values=(1.0, 2.0, 4.0))
    stock = changed(stock, indices=(*stock.indices, new), index_for_proxies="New")
    runs = consult(stock, settings=QUICK, sensitivity=True).studies[1].values["runs"]
    assert [run["value"] for run in runs if run["limit"] == "B_lim"] == [0.6, 0.3, 0.15, None, None, None]


def test_the_zone_under_the_other_choice_says_when_it_is_not_by_the_limit_in_force():
    stock, _ = CASES["choice_moves_the_answer"]
    stock = changed(stock, current={"biomass": Current(value=2.8, unit="kg/tow", measure="index")})

    def said(**changes):
        return next(it.text for it in consult(changed(stock, **changes)).cautions if it.id == "choice_moves_the_answer")

    whose = "(by the rules' limits, not those adopted)"
    assert "the stock would be in" in said() and whose not in said()
    assert whose in said(adopted={"b_lim": AdoptedValue(value=1, unit=stock.indices[0].unit, measure="index")})
