"""R's files: data frames, lists, ASAP's results and FLStocks."""

import math

import pytest

from lrpexpert.common.errors import InputError
from lrpexpert.stock.schema import TableSpec
from tests.importing.helpers import ASAP, drafts, frame, indices, told, values


def test_data_frames_in_lists(folder):
    stocks = 'structure(c(2L, 1L, 1L), levels = c("a", "b"), class = "factor")'
    table = frame(stock=stocks, year="c(2000, 2000, 2001)", ssb="c(1.234, NA, 7)")
    file = folder.write(
        "all.txt", f'list(fit = list(table = {table}), other = {frame(year=2000, catch=5)}, title = "x")'
    )
    b, a, last = drafts(file)
    assert (b.name, values(b, "ssb"), values(a, "ssb"), last.name) == ("b", {2000: 1.234}, {2001: 7}, "other")
    assert "The objects 'title'" in told(a)
    assert [draft.name for draft in drafts(file, table=TableSpec(sheet="other"))] == ["other"]


def test_a_matrix_and_the_list_of_spict(folder):
    matrix = 'structure(c(3, 4, 90, 80), dim = c(2L, 2L), dimnames = list(c("2000", "2001"), c("R(age 1)", "SSB")))'
    assert values(drafts(folder.write("m.txt", matrix))[0], "ssb") == {2000: 90, 2001: 80}
    spict = "list(obsC = c(5, 6), timeC = 2000:2001, obsI = list(1, c(2, NA)), timeI = list(2001, c(1999, 2000)))"
    assert indices(drafts(folder.write("s.txt", spict))[0]) == {"obsI1": {2001: 1}, "obsI2": {1999: 2}}


def test_asap_sums_its_fleets(folder):
    (draft,) = drafts(folder.write("run.rdat", ASAP))
    assert values(draft, "ssb") == {2000: 5200, 2001: 4800, 2002: 4100}
    assert values(draft, "catch") == {2000: 11, 2001: 22, 2002: 33}


def flstock(harvest="f", seasons=1):
    def quant(row, unit):
        names = f'list(c("1", "2"), c("2000", "2001"), "unique", 1:{seasons}, "unique", "1")'
        cells = ", ".join([row] * 2 * seasons)
        return f'structure(c({cells}), dim = c(2, 2, 1, {seasons}, 1, 1), dimnames = {names}, units = "{unit}")'

    slots = {
        "stock.n": quant("100, 50", "10^6"),
        "catch.n": quant("10, 5", "10^6"),
        "harvest": quant("0.1, 0.3", harvest),
        "m": quant("0.2, 0.2", "m"),
        "mat": quant("0, 1", ""),
        "range": "c(plusgroup = 2, minfbar = 1, maxfbar = 2)",
    }
    slots |= dict.fromkeys(["stock.wt", "catch.wt"], quant("1, 2", "kg"))
    slots |= dict.fromkeys(["m.spwn", "harvest.spwn"], quant("0.5, 0.5", ""))
    return f"structure(list(), {', '.join(f'{name} = {value}' for name, value in slots.items())})"


def test_an_flstock(folder, stocks):
    (stock,) = stocks(folder.write("s.txt", flstock()))
    assert (stock.ssb.values[0], stock.ssb.unit) == (pytest.approx(100_000 * math.exp(-0.25)), "t")
    assert (stock.catch.values[0], stock.fishing_mortality.values[0]) == pytest.approx((20_000, 0.2))
    assert (stock.recruits.values[0], stock.recruits.unit, stock.at_age.plus_group) == (100, "millions", True)


def test_harvest_rates_and_seasons_are_not_taken_for_yearly_f(folder):
    (draft,) = drafts(folder.write("s.txt", flstock(harvest="hr")))
    assert not draft.keys.keys() & {"fishing_mortality", "at_age", "ssb"}
    with pytest.raises(InputError, match=r"2 seasons.*simplify"):
        drafts(folder.write("s.txt", flstock(seasons=2)))
