"""The caution on years that were left out gives what a run with those years gives."""

import shutil

from lrpexpert import consult, load_stock
from lrpexpert.common.text import show
from lrpexpert.meeting.changes import read_change
from lrpexpert.meeting.state import Meeting
from lrpexpert.meeting.trying import Trials
from tests.consultation.examples import answered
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
