"""Trials change nothing until they are kept, and all of them stay on the record."""

import pytest

from lrpexpert import consult, load_stock
from lrpexpert.meeting.changes import read_change
from lrpexpert.meeting.side_by_side import caution_changes, dead_ends, rows
from lrpexpert.meeting.state import Meeting
from lrpexpert.meeting.trying import Trials
from lrpexpert.stock.model import Answer
from tests.meeting.stocks import cod, surveyed


def tried(path, *typed):
    meeting = Meeting(load_stock(path), [])
    trials = Trials(meeting)
    for text in typed:
        trials.attempt(read_change(text))
    return meeting, trials


def table(trials):
    return {name: (before, after) for name, before, after in rows(trials.latest)}


def test_a_trial_gives_what_run_would_and_changes_nothing(tmp_path):
    path = cod(tmp_path)
    meeting, trials = tried(path, "sr_model=ricker")
    run = consult(load_stock(path), settings={"sr_model": "ricker"}).limits["b_lim"]
    seen = trials.latest.after.limits["b_lim"]
    assert (seen.value, seen.interval) == (run.value, run.interval)
    assert table(trials)["B_lim"] == ("79,700 t", "73,100 t")
    assert table(trials)["B/B_lim"] == ("0.772 in 1999", "0.841 in 1999")
    assert table(trials)["Zone"] == ("Collapse Zone (5)", "Collapse Zone (5)")
    assert all(cell.startswith("80%: ") for cell in table(trials)["B_lim interval"])
    assert meeting.stock.model_copy(update={"trials": ()}) == load_stock(path)


def test_trials_stack_and_a_second_value_replaces_the_first(tmp_path):
    _, trials = tried(surveyed(tmp_path), "peak_state=unexploited", "without 2002", "peak_state=bmsy")
    assert trials.latest.title == "without 2002; peak_state=bmsy"
    assert table(trials)["B_lim"][1].startswith("10.2 kg/tow")  # 30% of 34, the next highest
    assert trials.drop(only_the_last=True) == "peak_state=bmsy"
    assert table(trials)["B_lim"] == (
        "6 kg/tow of survey index (provisional)",
        "5.1 kg/tow of survey index (provisional)",
    )


def test_a_trial_that_ends_with_no_limit_gives_the_reason_and_the_alternatives(tmp_path):
    _, trials = tried(cod(tmp_path), "years 1975-")
    assert table(trials)["B_lim"] == ("79,700 t", "undetermined")
    (lead, reason), (outside, others) = dead_ends(trials.latest)
    assert (lead, outside) == ("No B_lim", "B_lim outside these rules") and "shows no plateau" in reason
    assert others.startswith("Extended, 128,000 t (B is 0.48 times that); ICES, ") and "42,300 t" in others
    changes = dict(caution_changes(trials.latest))
    assert "without 1963-1974" in changes["New"] and "B50 differs" in changes["Gone"]


def test_the_reason_is_the_one_that_the_trial_brought_about(tmp_path):
    _, trials = tried(surveyed(tmp_path), "without Russian")
    assert dead_ends(trials.latest) == []
    trials.attempt(read_change("without Canadian"))
    assert dead_ends(trials.latest) == [("No B_lim", "No index of stock size covers enough years.")]


@pytest.mark.parametrize(("typed", "left"), [("without 1996", set()), ("spr_percent=40", {"compensation"})])
def test_keep_reopens_only_the_answers_whose_evidence_changed(tmp_path, typed, left):
    meeting, trials = tried(cod(tmp_path, "answers: {compensation: yes}\n"), typed)
    trials.keep(None)
    assert meeting.stock.answers.keys() == left
    assert meeting.back() == typed
    assert (meeting.stock.answers["compensation"].value, len(meeting.stock.ssb.years)) == ("yes", 37)


def test_back_after_a_second_answer_restores_the_first(tmp_path):
    meeting, _ = tried(surveyed(tmp_path))
    meeting.enter("answers", "peak_state", Answer(value="bmsy"))
    meeting.enter("answers", "peak_state", Answer(value="unexploited"))
    meeting.back()
    assert meeting.stock.answers["peak_state"].value == "bmsy"
