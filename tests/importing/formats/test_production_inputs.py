"""The input tables of SPiCT and JABBA."""

import pytest

from tests.importing.helpers import drafts, indices, told, values


@pytest.mark.parametrize("columns", [(), (("year", "timeC"), ("catch", "obsC"), ("index", "obsI"))])
def test_each_series_of_spict_has_its_own_times(folder, columns):
    table = "obsC\ttimeC\tobsI\ttimeI\n27   2000   41   2005.8\n26\t2001\t46\t2006.8\n25\t2002\tNA\tNA\n"
    (draft,) = drafts(folder.write("t.txt", table), columns=columns)
    assert values(draft, "catch") == {2000: 27, 2001: 26, 2002: 25}
    assert (indices(draft), draft.keys["indices"][0]["timing"]) == ({"obsI": {2005: 41, 2006: 46}}, "end")


def test_seasons_of_spict(folder):
    table = "timeC,obsC,timeI,obsI\n2000,1,2000.1,5\n2000.5,2,2000.6,50\n2001,4,2001.1,6\n"
    (draft,) = drafts(folder.write("t.csv", table))
    assert (values(draft, "catch"), "2001, where a season is missing" in told(draft)) == ({2000: 3}, True)
    assert list(indices(draft).values()) == [{2000: 5, 2001: 6}, {2000: 50}]


@pytest.mark.parametrize("given", ["", "cpueCOD.csv", "seCOD.csv"])
def test_jabba(folder, given):
    folder.write("in/catchCOD.csv", "Yr,Trawl,Line,TAC\n2000,5,1,50\n2001,6,,50\n")
    folder.write("in/cpueCOD.csv", "Yr,North,South,CV\n2000,1.5,,0.3\n2001,2.5,9,0.3\n")
    folder.write("in/seCOD.csv", "Yr,North,South\n2000,0.9,\n2001,0.2,\n")
    (draft,) = drafts(folder.path / "in" / given)
    assert values(draft, "catch") == {2000: 6, 2001: 6}
    assert indices(draft) == {"North": {2000: 1.5, 2001: 2.5}, "South": {2001: 9}}
    assert draft.keys["indices"][0]["cv"] == pytest.approx(0.2020, abs=1e-4)
