"""Forecasts that nothing marks, in simulated tables."""

from lrpexpert.stock.load import load_stock
from tests.importing.helpers import UNITS, drafts, told, values, written

FLAGS = UNITS | {"recruits_by": "calendar_year", "recruit_age": 1}


def summary(last_recruits, last_catch=2005):
    recruits = [30, 52, 41, 67, 28, 45, 39, *last_recruits]
    rows = [
        f"{year},{number},{year - 1900},{7 if year <= last_catch else 'NA'}"
        for year, number in enumerate(recruits, 2000)
    ]
    return "\n".join(["Year,Rec,SSB,Landings", *rows, ""])


def test_years_without_a_catch_that_end_in_assumed_recruits_are_a_forecast(folder):
    folder.write("in/natage.csv", "Year,1,2\n2006,39,20\n2009,44,25\n")
    (draft,) = drafts(folder.write("in/summary.csv", summary([43.9999, 44, 44])).parent, **FLAGS)
    assert max(values(draft, "ssb")) == max(values(draft, "recruits")) == 2006
    assert "left out: 2007-2009" in told(draft)


def test_a_catch_that_ends_early_is_only_doubted_and_the_advice_works(folder):
    (file,) = written(folder.write("s.csv", summary([20, 60, 35])), folder.path / "out", **FLAGS)
    stock = load_stock(file)
    assert stock.ssb.years[-1] == 2009 and "add 'years: [2000, 2006]'" in " ".join(stock.notes)
    file.write_text(file.read_text("utf-8").replace("\nssb:\n", "\nssb:\n  years: [2000, 2006]\n"), "utf-8")
    assert load_stock(file).ssb.years[-1] == 2006


def test_ssb_in_the_year_after_the_last_catch_is_usual(folder):
    (draft,) = drafts(folder.write("s.csv", summary([20, 60, 35], last_catch=2008)), **FLAGS)
    assert "forecast" not in told(draft)
