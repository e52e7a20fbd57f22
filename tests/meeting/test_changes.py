"""What can follow `try`, and the data that it selects."""

import pytest

from lrpexpert import load_stock
from lrpexpert.common.errors import InputError
from lrpexpert.meeting.changes import Change, apply_change, read_change
from lrpexpert.meeting.state import Meeting
from lrpexpert.stock.saving import StockText
from tests.meeting.stocks import cod, surveyed
from tests.support import write_stock


def after(path, *typed):
    meeting = Meeting(load_stock(path), [])
    state = meeting.state
    for text in typed:
        state = apply_change(read_change(text), state, meeting.consultation().base, StockText(path))
    return state


@pytest.mark.parametrize(
    ("typed", "change"),
    [
        ("sr_model = ricker", Change("sr_model", "ricker")),
        ("Year 1975-2017", Change("years", "1975-2017")),
        ("without 'Fall survey'", Change("without", "Fall survey")),
        ("rules extended", Change("rules", "extended")),
        ("harder", None),
    ],
)
def test_a_change_is_read(typed, change):
    assert read_change(typed) == change


@pytest.mark.parametrize(
    ("typed", "written", "years"),
    [
        (["years 1975-1990"], (1975, 1990), range(1975, 1991)),
        (["years 1975-"], (1975, None), range(1975, 2000)),
        (["years -1990"], (None, 1990), range(1963, 1991)),
        (["years -1990", "years 1975-"], (1975, 1990), range(1975, 1991)),
        (["years 1975-", "years 1970-"], (1970, None), range(1970, 2000)),
    ],
)
def test_years_cut_every_series_and_an_end_that_is_not_given_stays_as_it_was(tmp_path, typed, written, years):
    state = after(cod(tmp_path), *typed)
    assert state.stock.ssb.years == state.stock.recruits.years == tuple(years)
    assert dict(state.edits) == {("ssb", "years"): written, ("recruits", "years"): written}


def test_single_years_leave_the_indices_and_not_the_catches(tmp_path):
    stock = after(surveyed(tmp_path), "without 1981, 2002 and 2005-2006").stock
    assert [index.dropped_years for index in stock.indices] == [(2002, 2005, 2006), (2005, 2006)]
    assert stock.catch.years == (1980, 1981, 1982)


def test_the_stock_file_s_keys_are_read_as_run_reads_them(tmp_path):
    values = "unit: t, values: {2001: 1, 2002: 2, 2003: 3}"
    path = write_stock(tmp_path, f"indices: [{{{values}, exclude_years: [2001.0]}}, {{{values}, exclude: on}}]")
    assert after(path, "without 2002").edits == ((("indices", 0, "exclude_years"), (2001, 2002)),)


def test_an_index_with_none_of_the_years_is_left_out(tmp_path):
    stock = after(surveyed(tmp_path), "years -2002").stock
    assert [(index.name, index.years) for index in stock.indices] == [("Russian survey", (2001, 2002))]


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("years 2010-2005", "is not a range of years"),
        ("years 2020-", "'catch' has no values in those years, only in 1980-1982"),
        ("without 1950", "would change none of the data"),
        ("without survey", "could be several indices"),
        ("without Spanish", "The indices are Russian survey and Canadian survey"),
        ("sr_modle=ricker", "sr_model"),
        ("sr_model=cubic", "sr_model cannot be 'cubic'"),
        ("ices_type=type_2", "First: try rules ices"),
    ],
)
def test_a_change_that_cannot_be_made_says_why(tmp_path, typed, message):
    with pytest.raises(InputError, match=message):
        after(surveyed(tmp_path), typed)
