"""The exports of ICES's Stock Assessment Graphs and of NOAA's Stock SMART."""

import pytest

from lrpexpert.common.errors import InputError
from lrpexpert.importing.draft import Blank, Options
from lrpexpert.importing.recognise import read_source
from tests.importing.helpers import SAG_XML, STOCK_SMART, drafts, told, values

HEADER = "FishStock,AssessmentYear,AssessmentKey,Year,Recruitment,UnitOfRecruitment,StockSize,StockSizeDescription,"
HEADER += "StockSizeUnits,Blim,FMSY,FishingPressure,TBiomass\n"


def row(stock="xyz.1", key=1, year=2000, recruits="thousands", size="SSB"):
    return f"{stock},2001,{key},{year},32,{recruits},900,{size},tonnes,400,0.25,0.3,1500\n"


def test_one_bad_stock_does_not_refuse_the_rest(folder):
    table = HEADER + row() + row("xyz.2") + row("xyz.2", year=2001, size="SSB, mean")
    imported = read_source(folder.write("t.csv", table), Options())
    assert [draft.name for draft in imported.drafts] == ["xyz.1 2001"]
    assert "line 4: this row has 14 cells" in str(imported.errors[0]) and "'xyz.2'" in str(imported.errors[0])


@pytest.mark.parametrize("size", ["Combined-sex SSB", "Spawning Stock Biomass", "SSB/Bmsy"])
def test_the_wordings_of_ssb(folder, size):
    table = HEADER + row(size=size, recruits="Number of individuals (fisheries)")
    (draft,) = drafts(folder.write("t.csv", table))
    assert isinstance(draft.keys["recruits"]["unit"], Blank)
    if "/" in size:
        assert not draft.keys.keys() & {"ssb", "adopted"}
    else:
        assert (values(draft, "ssb"), draft.keys["adopted"]["b_lim"]["value"]) == ({2000: 900}, 400)


def test_assessments_carry_their_keys_and_lose_their_forecasts(folder):
    first, second = drafts(folder.write("t.csv", HEADER + row() + row(year=2002) + row(key=2)))
    assert (first.name, second.name, second.source[-5:]) == ("xyz.1 2001 (1)", "xyz.1 2001 (2)", "key 2")
    assert (values(first, "ssb"), first.unused["estimates"]["sr_fmsy"]["value"]) == ({2000: 900}, 0.25)


def test_a_column_flag_outranks_the_format(folder):
    (draft,) = drafts(folder.write("t.csv", HEADER + row()), columns=(("ssb", "TBiomass"),))
    assert (values(draft, "ssb"), "'StockSize' gives way" in told(draft)) == ({2000: 1500}, True)
    assert "adopted" not in draft.keys


@pytest.mark.parametrize(
    ("definition", "flag", "level"),
    [
        ("", None, 0.95),
        ("", 0.9, 0.9),
        ("90%", None, 0.9),
        ("90%", 0.8, 0.9),
        ("5%-95%", None, 0.9),
        ("2.5th and 97.5th percentiles", None, 0.95),
        ("2*sd", None, 0.95),
        ("se", None, None),
        ("se", 0.68, 0.68),
    ],
)
def test_the_level_of_sags_bounds(folder, definition, flag, level):
    table = "FishStock,Year,Low_SSB,SSB,High_SSB,ConfidenceIntervalDefinition\n"
    (draft,) = drafts(folder.write("t.csv", f"{table}xyz.1,2000,800,900,1000,{definition}\n"), interval_level=flag)
    assert draft.keys["ssb"].get("interval", {}).get("level") == level
    assert ("--interval-level" in told(draft)) == (level is None or flag not in (None, level))


def test_sag_xml(folder, stocks):
    (stock,) = stocks(folder.write("sag.xml", SAG_XML), catch_unit="kt")
    assert (stock.name, stock.ssb.by_year(), stock.catch.values) == ("xyz.1 2001", {2000: 900, 2001: 880}, (1.234,))


def test_stock_smart(folder, stocks):
    a, b = stocks(folder.write("t.csv", STOCK_SMART))
    assert (a.name, a.ssb.by_year(), a.ssb.unit, a.recruits) == ("Fish A", {2000: 90, 2001: 88}, "kt", None)
    assert (b.ssb, b.fishing_mortality, b.recruits.unit, b.recruits.age) == (None, None, "millions", 1)
    assert (b.catch.values, b.catch.unit) == (pytest.approx((453.59237, 907.18474)), "t")


def test_the_long_table_of_stock_smart(folder, stocks):
    table = "StockName,Year,Value,Metric,Description,Units,AssessmentYear\n"
    table += "".join(f"Fish A,2000,{year},Abundance,Female SSB,Metric Tons,{year}\n" for year in (2019, 2021))
    found = stocks(folder.write("t.csv", table))
    assert [(stock.name, stock.ssb.values) for stock in found] == [("Fish A 2019", (2019,)), ("Fish A 2021", (2021,))]


def test_stock_smart_without_its_labels_is_not_read_as_one_stock(folder):
    unlabelled = "".join(line.partition(",")[2] for line in STOCK_SMART.splitlines(keepends=True))
    with pytest.raises(InputError, match="Stock SMART, but no row starts with 'Stock Name'"):
        drafts(folder.write("t.csv", unlabelled))
