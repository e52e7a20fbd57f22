"""CVs, bounds and draws by year. All the data are simulated."""

import json
import math
import random
import subprocess
import sys

import numpy as np
import pytest
from pydantic import ValidationError
from scipy import stats

from lrpexpert.common.errors import InputError
from lrpexpert.stock.describe import describe
from lrpexpert.stock.model import Stock

CVS = "ssb: {file: t.csv, column: ssb, unit: t, cv_column: cv%s}"
BOUNDS = "ssb: {file: t.csv, column: ssb, unit: t, interval: {lower: lo, upper: hi, level: 0.9}%s}"
DRAWS = "ssb: {unit: t, draws: {file: d.csv, column: ssb, draw_column: iter}%s}"
LONG = "iter,year,ssb\n1,2000,10\n1,2001,20\n2,2000,12\n2,2001,26\n10,2000,17\n10,2001,21\n"


def test_cvs_are_kept_by_year_and_a_blank_is_absent(folder):
    table = "year,ssb,cv\n2000,10,0.2\n2001,11,\n2002,12,1.5\n2003,NA,0.3\n2004,9,0.1\n"
    stock = folder.load(CVS % ", cv: 0.4, exclude_years: [2004]", t=table)
    assert stock.ssb.cvs == {2000: 0.2, 2002: 1.5, 2004: 0.1}
    assert stock.ssb.cv == 0.4
    assert stock.ssb.has_yearly_error()
    for year, sd in stock.ssb.log_sds().items():
        assert stats.lognorm(sd).std() / stats.lognorm(sd).mean() == pytest.approx(stock.ssb.cvs[year])
    assert stock.warnings == ("'ssb' has no value in 2003, so the CVs there are not used.",)
    assert describe(stock)["Error of the series"] == [
        "ssb: yearly CVs for 2000, 2002. The CV is 0.20 to 1.50. None for 2001. The latest value has a CV of 0.4."
    ]


def test_bounds_give_the_sd_of_their_lognormal(folder):
    lower, upper = stats.lognorm(0.3, scale=100).interval(0.9)
    table = f"year,ssb,lo,hi\n2000,100,{lower},{upper}\n2001,100,0,{upper}\n2002,5,,\n2003,0,0,0\n"
    ssb = folder.load(BOUNDS % "", t=table).ssb
    assert ssb.bounds.lower == {2000: lower, 2001: 0, 2003: 0}
    assert ssb.log_sds() == pytest.approx({2000: 0.3, 2001: 0.3})


@pytest.mark.parametrize(
    ("keys", "rows", "message"),
    [
        (
            CVS,
            "2000,10,12\n2001,11,25",
            "t.csv, line 2: the CVs in column 'cv' run from 12 to 25, so they seem to be in percent",
        ),
        (CVS, "2000,10,0.2\n2001,11,25\n2002,9,0.1", "t.csv, line 3: the CV of 2001 in column 'cv' is 25"),
        (CVS, "2000,10,0.2\n2001,11,-0.1", "t.csv, line 3: '-0.1' in column 'cv' is negative"),
        (CVS, "2000,10,20%", "t.csv, line 2: '20%' in column 'cv' is not a number"),
        (CVS, "2000,10,NA", "line 3: t.csv has no CVs in any year in which 'ssb' has a value"),
        (CVS.replace(": cv", ": ssb"), "2000,1,0.2", "'ssb' is the column of values. Name the column of CVs."),
        (
            BOUNDS,
            "2000,10,8,12\n2001,10,12,8",
            "t.csv, line 3: 'ssb' in 2001: the lower bound, 12, is above the upper, 8.",
        ),
        (BOUNDS, "2000,10,12,8", "'lo' is above 'hi' in every year. Swap"),
        (BOUNDS, "2000,10,2,3", "t.csv, line 2: 'ssb' in 2000: the value, 10, is outside its bounds, 2 to 3."),
        (BOUNDS, "2000,10,8,", "line 2: 'ssb' in 2000: there is a lower bound, but no upper one."),
        (BOUNDS, "2000,10,,12", "line 2: 'ssb' in 2000: there is an upper bound, but no lower one."),
        (BOUNDS, "2000,10,-2,22", "'-2' in column 'lo' is negative. Write 0 for a bound below zero."),
        (BOUNDS.replace(", level: 0.9", ""), "2000,10,8,12", "line 3: 'ssb.interval': 'level' is missing"),
        (BOUNDS.replace("0.9", "90"), "2000,10,8,12", "'level' is 90, but it must be a fraction"),
        (BOUNDS.replace("0.9", "90%%"), "2000,10,8,12", "'level' is 90%, but it must be a fraction"),
        (BOUNDS.replace("0.9", "0.05"), "2000,10,8,12", "'level' is 0.05, but it must be from 0.5"),
        (BOUNDS.replace("hi,", "lo,"), "2000,10,8,12", "'lo' is the column of lower bounds"),
        (BOUNDS + "", "2000,10,1e-300,12", "too small to be real"),
        (BOUNDS.replace("unit", "cv_column: lo, unit"), "2000,10,8,12", "it has 'cv_column' and 'interval'. Keep one"),
        ("ssb: {values: {2000: 1}, unit: t, cv_column: cv%s}", "2000,1,1", "but it has no 'column'"),
    ],
)
def test_bad_cvs_and_bounds_are_refused(folder, keys, rows, message):
    header = "year,ssb,lo,hi" if "interval" in keys else "year,ssb,cv"
    assert message in folder.refusal(keys % "", t=f"{header}\n{rows}\n")


def test_a_fault_in_a_year_that_is_left_out_does_no_harm(folder):
    left_out = ", exclude_years: [2001]"
    assert folder.load(CVS % left_out, t="year,ssb,cv\n2000,10,0.2\n2001,11,25\n").ssb.cvs == {2000: 0.2}
    assert folder.load(BOUNDS % left_out, t="year,ssb,lo,hi\n2000,10,8,12\n2001,10,-1,8\n").ssb.bounds.upper == {
        2000: 12
    }
    assert folder.load(DRAWS % left_out, d=LONG.replace("2,2001,26\n", "")).ssb.draws.years == (2000,)


def test_a_plain_cv_in_percent_still_loads(folder):
    assert "has a cv of 30" in folder.load("ssb: {values: {2000: 1}, unit: t, cv: 30}").warnings[0]


def test_a_series_with_only_draws_is_their_median(folder):
    ssb = folder.load(DRAWS % "", d=LONG).ssb
    assert ssb.by_year() == {2000: 12, 2001: 21}
    assert (ssb.draws.table, ssb.draws.years, ssb.draws.count) == ("d.csv", (2000, 2001), 3)
    assert ssb.draws.matrix().tolist() == [[10, 20], [12, 26], [17, 21]]
    assert ssb.log_sds()[2000] == pytest.approx(stats.tstd(np.log([10, 12, 17])))


def test_a_year_with_some_zero_draws_takes_its_cv(folder):
    ssb = folder.load(DRAWS % "", d="iter,year,ssb\n1,2000,0\n2,2000,2\n1,2001,0\n2,2001,0\n").ssb
    assert ssb.log_sds() == pytest.approx({2000: math.sqrt(math.log(3))})


@pytest.mark.parametrize("label", ["{}", "iter{}", "{}.0"])
def test_the_order_of_the_rows_changes_nothing(folder, label):
    rows = [f"{label.format(draw)},{year},{draw + year}" for draw in range(1, 13) for year in (2000, 2001)]
    random.Random(1).shuffle(rows)
    draws = folder.load(DRAWS % "", d="\n".join(["iter,year,ssb", *rows])).ssb.draws
    assert draws.matrix()[:, 0].tolist() == list(range(2001, 2013))


def test_draws_may_cover_some_years_and_a_wholly_blank_year_is_no_gap(folder):
    table = "iter,year,ssb,f\n1,2000,10,0.1\n1,2001,20,NA\n2,2000,12,0.3\n2,2001,26,NA\n"
    keys = DRAWS % ", values: {1999: 5, 2000: 11, 2001: 22}"
    stock = folder.load(keys + "\nfishing_mortality: {draws: {file: ./d.csv, column: f, draw_column: iter}}", d=table)
    assert stock.ssb.by_year() == {1999: 5, 2000: 11, 2001: 22}
    assert stock.fishing_mortality.by_year() == pytest.approx({2000: 0.2})
    assert all("has only 2 draws" in warning for warning in stock.warnings)
    assert describe(stock)["Error of the series"][-1] == "Paired by draw: ssb and fishing_mortality."


def test_files_of_one_name_in_two_folders_are_not_paired(folder):
    folder.write("other/d.csv", LONG)
    other = "catch: {unit: t, draws: {file: other/d.csv, column: ssb, draw_column: iter}}"
    stock = folder.load(f"{DRAWS % ''}\n{other}", d=LONG)
    assert (stock.ssb.draws.table, stock.catch.draws.table) == ("d.csv", "d.csv (2)")


@pytest.mark.parametrize(
    ("keys", "table", "message"),
    [
        ("", LONG.replace("2,2001,26\n", ""), "d.csv, line 4: draw 2, which starts on this line, has no row for 2001."),
        ("", LONG.replace(",26", ",NA"), "d.csv, line 5: draw 2 has no value of 'ssb' in 2001."),
        ("", LONG + "2,2000,13\n", "d.csv, line 8: draw 2 has the year 2000 twice; the first is on line 4."),
        ("", LONG.replace(",26", ",-26"), "d.csv, line 5: '-26' in column 'ssb' is negative"),
        ("", LONG.replace("2,2001", ",2001"), "d.csv, line 5: this row has nothing in column 'iter'"),
        ("", LONG.replace("2,2001", "2,20x1"), "d.csv, line 5: '20x1' is not a year"),
        ("", "iter,year,ssb\n1,2000,1\n1,2001,2\n", "has only one draw"),
        ("", "iter,year,ssb\n1,2000,1\n2,2001,2\n", "every row of d.csv is another draw"),
        ("", "iter,year,ssb\n1,2000,NA\n2,2000,NA\n", "has no draws"),
        (", values: {2000: 12000, 2001: 21000}", LONG, "line 3: the draws of 'ssb' are about 0.001 times its values."),
        (", where: {a: b}", LONG, "'ssb' has 'where', but no 'column' to read."),
    ],
)
@pytest.mark.parametrize("foot", ["", "# a note, which takes the file to the general reader\n"])
def test_bad_draws_are_refused_alike_by_both_readers(folder, keys, table, message, foot):
    assert message in folder.refusal(DRAWS % keys, d=table + foot)


def test_too_many_draws_are_refused(folder, monkeypatch):
    monkeypatch.setattr("lrpexpert.stock.size_limits.DRAWS", 2)
    assert "has 3 draws, past the limit of 2" in folder.refusal(DRAWS % "", d=LONG)


def test_series_in_one_file_need_the_same_draws(folder):
    table = "what,iter,year,data\nssb,1,2000,5\nssb,2,2000,6\ncatch,1,2000,1\ncatch,3,2000,2\n"
    keys = "%s: {unit: t, draws: {file: d.csv, column: data, draw_column: iter, where: {what: %s}}}\n"
    message = folder.refusal(keys % ("ssb", "ssb") + keys % ("catch", "catch"), d=table)
    assert (
        "line 4: 'ssb' and 'catch' share d.csv, so they are paired by draw, but only one of them has draw 2 and 3"
        in message
    )


def test_values_far_from_their_draws_get_a_warning(folder):
    stock = folder.load(DRAWS % ", values: {2000: 12, 2001: 42}", d=LONG)
    assert "outside the central 95% of its draws in 2001" in stock.warnings[0]


@pytest.mark.parametrize("keys", [CVS, BOUNDS, DRAWS])
def test_a_record_carries_the_error_whole(folder, keys):
    stock = folder.load(keys % "", t="year,ssb,cv,lo,hi\n2000,10,0.2,8,12\n", d=LONG)
    again = Stock.model_validate(json.loads(json.dumps(stock.model_dump(mode="json"))))
    assert again.ssb == stock.ssb
    assert again.ssb.log_sds() == stock.ssb.log_sds() != {}


def test_damaged_draws_in_a_record_are_refused(folder):
    data = folder.load(DRAWS % "", d=LONG).model_dump(mode="json")
    data["ssb"]["draws"]["count"] = 4
    with pytest.raises(ValidationError, match="one value for each draw and year"):
        Stock.model_validate(data)


def test_a_stock_without_the_keys_has_none_in_its_data(folder):
    data = folder.load("ssb: {values: {2000: 1}, unit: t}\nadopted: {b_lim: {value: 1, unit: t}}").model_dump()
    assert set(data["ssb"]) == {"years", "values", "unit", "cv", "dropped_years", "dropped_values"}
    assert "defined_as" not in data["adopted"]["b_lim"]


def test_only_draws_need_numpy(folder):
    folder.load(BOUNDS % "", t="year,ssb,lo,hi\n2000,10,8,12\n")
    script = "import sys, lrpexpert; lrpexpert.load_stock(sys.argv[1]).ssb.log_sds(); print('numpy' in sys.modules)"
    ran = subprocess.run(
        [sys.executable, "-c", script, folder.path / "stock.yaml"], capture_output=True, text=True, check=True
    )
    assert ran.stdout == "False\n"


def draws_table(years, times=1.0, column="ssb"):
    """Sixty draws about a median of 10 × `times`."""
    rows = [f"iter,year,{column}"]
    for draw in range(60):
        value = times * 10 * math.exp((draw - 29.5) / 40)
        rows += [f"{draw},{year},{value}" for year in years]
    return "\n".join(rows)


@pytest.mark.parametrize(
    ("keys", "tables", "warning"),
    [
        (CVS % "", {"t": "year,ssb,cv\n2000,10,0.2\n2001,10,0"}, "a CV of 0 in 2001"),
        (BOUNDS % "", {"t": "year,ssb,lo,hi\n2000,10,8,12\n2001,10,10,12"}, "equals one of its bounds in 2001"),
        (DRAWS % "", {"d": LONG}, "only 3 draws"),
        (DRAWS % ", values: {2000: 10}", {"d": draws_table([2000], 0.7)}, "about 0.70 times its values"),
        (DRAWS % ", values: {2000: 10}", {"d": draws_table([2000, 2001])}, "no value in 2001, so its draws"),
        (
            DRAWS % "" + "\nfishing_mortality: {draws: {file: f.csv, column: f, draw_column: iter}}",
            {"d": draws_table([2000]), "f": draws_table([2000], 0.02, "f")},
            "not all in one file",
        ),
    ],
)
def test_an_error_that_is_probably_not_meant_gets_one_warning(folder, keys, tables, warning):
    (said,) = folder.load(keys, **tables).warnings
    assert warning in said


@pytest.mark.parametrize(
    ("keys", "table", "message"),
    [
        (BOUNDS, "year,ssb,lo,hi\n2000,10000,8,12000", "lower bounds of 'ssb' are about 1,200-fold"),
        (BOUNDS, "year,ssb,lo,hi\n2000,10,8,12000", "upper bounds of 'ssb' are about 1,200-fold"),
        (CVS, "year,ssb,cv\n2000,10,30%", "Write a CV of 20% as 0.2"),
    ],
)
def test_an_error_in_another_unit_is_refused(folder, keys, table, message):
    with pytest.raises(InputError, match=message):
        folder.load(keys % "", t=table)
