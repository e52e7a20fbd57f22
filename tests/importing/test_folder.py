"""Folders of tables: what is averaged, what is passed over, and what a flag can reach."""

import pytest

from lrpexpert.common.errors import InputError
from lrpexpert.importing.draft import Blank
from tests.importing.helpers import SAM_PAGE, drafts, indices, told, values


def at_age_tables(folder, last_whole):
    for name in ("natmort", "maturity", "wstock", "wcatch", "fatage"):
        rows = (f"{year},0.5,{0.9 if year <= last_whole else 'NA'}\n" for year in range(2000, 2020))
        folder.write(f"taf/{name}.csv", "year,1,2+\n" + "".join(rows))
    return folder.path / "taf"


def test_old_years_are_never_averaged_without_a_word(folder):
    (recent,) = drafts(at_age_tables(folder, 2016))
    assert recent.keys["at_age"]["years"] == (2014, 2016)
    assert "means of 2014-2016" in told(recent) and "run to 2019, but there are gaps" in told(recent)
    (stale,) = drafts(at_age_tables(folder, 2004))
    assert isinstance(stale.keys["at_age"]["years"], Blank)
    assert "2002-2004" in stale.keys["at_age"]["years"].hint


def test_a_seasonal_table_is_named_and_the_summary_is_still_read(folder):
    folder.write("taf/output/fatage.csv", "Year,Step,0,1\n2000,1,0,0.2\n2000,2,0.1,0.1\n")
    folder.write("taf/output/summary.csv", "Year,Rec,SSB,Fbar\n2000,32,900,0.3\n")
    folder.write("taf/report.pdf", "%PDF")
    (draft,) = drafts(folder.path / "taf")
    assert values(draft, "ssb") == {2000: 900}
    assert all(text in told(draft) for text in ("for each 'Step'", "seasons", "report.pdf"))
    assert "Keep one" not in told(draft)


def test_a_column_flag_reaches_any_table_or_is_refused(folder):
    folder.write("in/catch.csv", "Year,Catch\n2000,27\n")
    folder.write("in/fleets.csv", "Year,North_LL,South_LL\n2000,90,180\n")
    (draft,) = drafts(folder.path / "in", columns=(("index", "North_LL"),))
    assert indices(draft) == {"North_LL": {2000: 90}}
    for choice in [("index", "East_LL"), ("stock", "Catch")]:
        with pytest.raises(InputError, match=f"no column '{choice[1]}' that --column"):
            drafts(folder.path / "in", columns=(choice,))


def test_the_data_and_the_result_pages_of_sam_are_joined(folder, stocks):
    for name, row in {"nm": "0.2 0.2", "mo": "0.5 1", "sw": "1 2", "cw": "1 3", "cn": "10 20"}.items():
        folder.write(f"run/data/{name}.dat", f"x\n1 2\n2000 2001\n1 2\n1\n{row}\n{row}\n")
    folder.write("run/res/tab1.html", SAM_PAGE)
    rows = "".join(f"<tr><td>{year}<td>0.1<td>0.3" for year in (2000, 2001))
    title = "<tr><td colspan=3>Estimated fishing mortality at age"
    folder.write("run/res/tab3.html", f"<table>{title}<tr><td>Year\\Age<td>1<td>2{rows}</table>")
    flags = {"ssb_unit": "t", "catch_unit": "t", "recruit_unit": "thousands", "weight_unit": "kg", "plus_group": True}
    (stock,) = stocks(folder.path / "run", **flags, fbar_ages=(1, 2))
    assert (stock.ssb.values, stock.catch.values, stock.at_age.selectivity) == ((900, 1000), (70, 70), (0.1, 0.3))


@pytest.mark.parametrize(("oldest", "ages"), [(0.9, (2, 3)), (None, None)])
def test_the_ages_of_mean_f_are_those_that_alone_give_its_series(folder, oldest, ages):
    """Without `oldest`, F is flat from age 2, and several runs of ages would do."""
    rows = [(2000, 0.2), (2001, 0.3), (2002, 0.5)]
    step = 0.05 if oldest else 0
    at_age = "".join(f"{year},0.01,{f - step},{f + step},{oldest or f}\n" for year, f in rows)
    folder.write("in/fatage.csv", f"Year,1,2,3,4\n{at_age}")
    summary = folder.write("in/summary.csv", "Year,Fbar\n" + "".join(f"{year},{f}\n" for year, f in rows))
    assert drafts(summary.parent)[0].fbar_ages == ages
    folder.write("in/summary.csv", "Year,Fmean,Fbar\n" + "".join(f"{year},1,{f}\n" for year, f in rows))
    assert drafts(summary.parent)[0].fbar_ages is None  # which of the two is F is still open
