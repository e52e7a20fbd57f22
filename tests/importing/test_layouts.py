"""Rows by fleet, survey, draw or age; the columns of errors; and recruits that were only assumed."""

import math
import re
import shlex
from statistics import geometric_mean

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lrpexpert.common.errors import InputError
from lrpexpert.stock import size_limits
from lrpexpert.stock.load import load_stock
from tests.importing.helpers import UNITS, drafts, frame, indices, told, values, written
from tests.stock.properties import scratch, seeded
from tests.support import command


@pytest.fixture
def read(folder):
    return lambda text, name="t.csv", **flags: drafts(folder.write(name, text), **flags)[0]


def table(header, *columns):
    rows = [",".join(map(str, (2000 + n, *cells))) for n, cells in enumerate(zip(*columns, strict=True))]
    return "\n".join([f"year,{header}", *rows, ""])


@pytest.mark.parametrize(
    ("header", "level"),
    [
        ("SSB,SSB_p05,SSB_p95", 0.9),
        ("ssb_median,ssb_q0.1,ssb_q0.9", 0.8),
        ("SSB,2.5%,97.5%", 0.95),
        ("SSB,X2.5.,X97.5.", 0.95),
        ("SSB,SSB.25,SSB.75", 0.5),
        ("SSB (t),lower_80,upper_80", 0.8),
        ("SSB,Lower 95% CI,Upper 95% CI", 0.95),
        ("Spawning biomass,SSBlow_95,SSBhigh_95", 0.95),
    ],
)
def test_bounds_with_their_level_in_their_names(folder, stocks, header, level):
    (stock,) = stocks(folder.write("t.csv", table(header, [90, 80], [70, 60], [99, 95])), **UNITS)
    assert stock.ssb.bounds.model_dump() == {
        "level": level,
        "lower": {2000: 70, 2001: 60},
        "upper": {2000: 99, 2001: 95},
    }


def test_the_flag_outranks_the_usual_level_of_a_summary(read):
    draft = read(table("Rec,SSB,SSB_lo,SSB_hi,Fbar", [5], [90], [70], [99], [0.2]), "summary.csv", interval_level=0.9)
    assert draft.keys["ssb"]["interval"]["level"] == 0.9


@pytest.mark.parametrize(
    ("heading", "cv"),
    [("SE", 0.1), ("Standard deviation", 0.1), ("SE (%)", 0.2), ("95% CI error", None), ("Rec deviation", None)],
)
def test_only_a_standard_error_is_taken_for_one(read, heading, cv):
    assert read(table(f"Rec,{heading}", [150, 200], [30, 20])).keys["recruits"].get("cv") == cv


def test_the_level_of_bounds_is_not_guessed(folder):
    source = folder.write("t.csv", table("SSB_t,low,high", [90, 80], [70, 60], [99, 95]))
    assert "--interval-level 0.95" in command("import", source, "--out", folder.path / "a").output
    assert load_stock(folder.path / "a" / "t.yaml").ssb.bounds is None
    command("import", source, "--out", folder.path / "b", "--interval-level", "0.95")
    assert load_stock(folder.path / "b" / "t.yaml").ssb.bounds.level == 0.95


def test_a_cv_in_percent_is_used_once_it_is_named_so(read):
    draft = read(table("index,cv", [9, 8], [20, 30]))
    assert "cv" not in draft.keys["indices"][0] and "with %" in told(draft)
    assert read(table("index,cv %", [9, 8], [20, 30])).keys["indices"][0]["cv"] == 0.3


@pytest.mark.parametrize(
    ("index", "errors", "cv"),
    [
        ([900, 500], [90, 100], 0.2),
        ([900, 500], [0.1, 0.2], 0.202),
        ([1, 2, 4, 8, 3], [0.1, 0.2, 0.4, 0.8, 0.3], 0.1),
        ([1, 2, 4, 8, 3], [0.2, 0.2, 0.2, 0.2, 0.2], 0.202),
        ([3, 3.1], [0.5, 0.5], None),
    ],
)
def test_a_standard_error_is_used_only_where_its_scale_shows(read, index, errors, cv):
    draft = read(table("cpue,se", index, errors))
    assert draft.keys["indices"][0].get("cv") == cv
    assert cv or "Intervals and errors: se" in told(draft)


def test_each_error_goes_to_its_own_series(read):
    draft = read(table("spring_t,fall_t,fall_cv,TSB,cv", [9, 8], [7, 6], [0.1, 0.2], [50, 60], [0.5, 0.5]))
    assert [index.get("cv") for index in draft.keys["indices"]] == [None, 0.2]


CELLS = st.sampled_from(["", "NA", "x", "-5", "0", "0.2", "7", "12", "35", "1e30"])


@seeded(60)
@given(st.sampled_from(["cv,se", "p05,p95", "logse,sd"]), st.lists(st.tuples(CELLS, CELLS), min_size=1, max_size=6))
def test_no_column_of_errors_spoils_a_table_or_its_stock_file(names, errors):
    ssb = [10 + n for n in range(len(errors))]
    with scratch() as place:
        (place / "t.csv").write_text(table(f"ssb_t,{names}", ssb, *zip(*errors, strict=True)), encoding="utf-8")
        (file,) = written(place / "t.csv", place / "out")
        assert list(load_stock(file).ssb.values) == ssb


@pytest.mark.parametrize(
    ("header", "flags"),
    [
        ("catch,landings", {}),
        ("ssb,biomass", {}),
        ("fbar,ffull", {}),
        ("spring,fall", {"columns": (("index", "spring"),)}),
    ],
)
def test_a_fault_in_a_column_that_is_not_needed_refuses_nothing(read, header, flags):
    draft = read(table(header, [1, 2], [3, "?"]), **flags)
    assert f"Column '{header.split(',')[1]}'" in told(draft)


def test_a_table_of_errors_is_not_an_index(folder):
    with pytest.raises(InputError, match="--column"):
        drafts(folder.write("cpue_se.csv", table("spring", [0.2, 0.3])))
    assert indices(drafts(folder.write("survey_with_cv.csv", table("spring,cv", [0.2, 0.3], [0.1, 0.1])))[0])


def test_a_table_that_is_named_for_its_series(read):
    assert values(read('"","Estimate","Low","High"\n"2000",9,8,10\n', "ssb.csv"), "ssb") == {2000: 9}


@pytest.mark.parametrize("total", ["", "Total", "Everything"])
def test_catch_by_fleet_is_counted_once(read, total):
    rows = [f"{year},{fleet},{catch}" for year in range(2000, 2004) for fleet, catch in (("Trawl", 5), ("Line", 2))]
    rows += [f"{year},{total},7" for year in range(2000, 2004) if total]
    draft = read("\n".join(["year,fleet,catch", *rows]))
    assert values(draft, "catch") == dict.fromkeys(range(2000, 2004), 7)


def test_a_fleet_whose_code_could_mean_catch_is_not_the_total(read):
    assert values(read("year,fleet,catch\n2000,JPN,500\n2000,CT,30\n2000,USA,100\n"), "catch") == {2000: 630}


def test_two_fleets_with_the_same_catch_are_both_counted(read):
    assert values(read("year,fleet,catch\n2000,Trawl,5\n2000,Line,5\n"), "catch") == {2000: 10}


def test_a_row_for_each_survey_repeats_the_catch(read):
    draft = read("year,survey,index,cv,catch\n2000,A,1,0.1,7\n2001,A,2,0.2,8\n2000,B,50,0.3,7\n")
    assert indices(draft) == {"index A": {2000: 1, 2001: 2}, "index B": {2000: 50}}
    assert (values(draft, "catch"), draft.keys["indices"][1]["cv"]) == ({2000: 7, 2001: 8}, 0.3)


def test_a_flag_reaches_every_survey_of_a_column(read):
    draft = read("year,survey,obs\n2000,A,1\n2000,B,50\n", columns=(("index", "obs"),))
    assert list(indices(draft).values()) == [{2000: 1}, {2000: 50}]


def test_a_label_that_changes_is_pointed_out(read):
    text = table("net,index", ["old", "old", "new", "new"], [1, 2, 8, 9])
    assert "'net' changes to new in 2002" in told(read(text))
    assert len(indices(read(text.replace("net", "gear")))) == 2


def test_the_draws_of_a_stacked_table_stay_paired(folder, stocks):
    rows = [f"{chain},{draw},2000,ssb,{10 * chain + draw}" for chain in (1, 2) for draw in (1, 2)]
    rows += [f"{chain},{draw},2000,fbar,0.{chain}{draw}" for chain in (2, 1) for draw in (2, 1)]
    (stock,) = stocks(folder.write("t.csv", "\n".join(["chain,iter,year,qname,data", *rows])), ssb_unit="t")
    assert stock.ssb.values == (16.5,)
    assert stock.ssb.draws.matrix() == pytest.approx(100 * stock.fishing_mortality.draws.matrix())


def test_draws_are_thinned_to_what_a_stock_file_accepts(folder, stocks, monkeypatch):
    monkeypatch.setattr(size_limits, "DRAWS", 4)
    source = folder.write("t.csv", "draw,year,ssb_t\n" + "".join(f"{n},2000,{10 + n}\n" for n in range(9)))
    assert stocks(source)[0].ssb.draws.count == 3


RECRUITS = [5123.4, 7012.9, 3877.1, 9410.6, 6234.8, 4490.2, 8105.7]


@pytest.mark.parametrize(
    ("last", "assumed"),
    [([6000.5, 6000.5], (2007, 2008)), ([round(geometric_mean(RECRUITS[:6]), 2)], (2007,)), ([6000.5], None)],
)
def test_the_marks_of_assumed_recruits(read, last, assumed):
    assert read(table("recruits", RECRUITS + last)).keys["recruits"].get("exclude_years") == assumed


def test_rounded_recruits_may_repeat(read):
    assert "exclude_years" not in read(table("recruits", [3, 5, 4, 3, 5, 6, 4, 4])).keys["recruits"]


def test_the_advice_on_the_recruits_of_the_assessment_year(folder):
    text = table("recruitment,fishstock,AssessmentYear,RecruitmentAge", RECRUITS, *([x] * 7 for x in ("a.1", 2006, 1)))
    (file,) = written(folder.write("t.csv", text), folder.path / "out", **UNITS)
    assert "add 'exclude_years: [2006]' under 'recruits'" in " ".join(load_stock(file).notes)
    file.write_bytes(file.read_bytes().replace(b"\nrecruits:\n", b"\nrecruits:\n  exclude_years: [2006]\n"))
    assert load_stock(file).recruits.dropped_years == (2006,)


def test_a_limit_in_another_unit_is_not_adopted(read):
    draft = read(table("ssb_kt,Blim", [90, 80], [40000, 40000]))
    assert "adopted" not in draft.keys and "unit of SSB" in told(draft)


VECTORS = {"age": "1:2", "m": "c(0.2, 0.2)", "f": "c(0.1, 0.3)", "mat": "0:1", "west": "1:2", "weca": "3:4"}


def test_vectors_at_age_join_the_series_in_a_workbook_or_an_r_list(folder, stocks):
    vectors = [list(VECTORS), [1, 0.2, 0.1, 0, 1, 3], [2, 0.2, 0.3, 1, 2, 4]]
    workbook = folder.write("cod.xlsx", folder.workbook(series=[["year", "ssb"], [2000, 9]], biology=vectors))
    r_list = folder.write("cod.txt", f"list(series = {frame(year=2000, ssb=9)}, biology = {frame(**VECTORS)})")
    for source in (workbook, r_list):
        (stock,) = stocks(source, **UNITS, fbar_ages=(1, 2), plus_group=True)
        assert (stock.name, stock.ssb.values, stock.at_age.catch_weight) == ("cod", (9,), (3, 4))


def test_a_column_for_each_quantity_by_year_and_age(folder, stocks):
    rows = "".join(f"{year},1,100,0.1,0.2,1,1,0\n{year},2+,50,0.3,0.2,2,2,1\n" for year in (2000, 2001))
    source = folder.write("t.csv", "year,age,n_thousands,f,m,stock_weight_kg,catch_weight_kg,maturity\n" + rows)
    (stock,) = stocks(source, recruit_age=1, fbar_ages=(1, 2))
    assert (stock.ssb.values, stock.ssb.unit, stock.at_age.plus_group) == ((100, 100), "t", True)
    assert (stock.at_age.numbers, stock.at_age.numbers_year, stock.at_age.numbers_unit) == (
        (100, 50),
        2001,
        "thousands",
    )
    assert math.isclose(stock.fishing_mortality.values[0], 0.2)


def test_stocks_are_chosen_by_name(folder):
    source = folder.write("t.csv", "stock,year,ssb\ncod,2000,1\ncod 3M,2000,2\nhake,2000,x\nhake,2001,3\nhake,2001,3\n")
    assert [draft.name for draft in drafts(source, stocks=("cod",))] == ["cod"]
    assert command("import", source, "--out", folder.path / "a", "--stock", "3m").exit_code == 0
    with pytest.raises(InputError, match="given twice"):
        drafts(source, stocks=("hake",))
    with pytest.raises(InputError, match=r"no stock 'cid'\. Did you mean 'cod'"):
        drafts(source, stocks=("cid",))


@pytest.mark.parametrize("footer", ["Mean79-2014,8.5\n", "\nBIOLOGY,\n20,oldest age\n0.2,M\n"])
def test_what_stands_below_the_years_is_reported(read, footer):
    draft = read(table("ssb", [9, 8]) + footer)
    assert values(draft, "ssb") == {2000: 9, 2001: 8} and "below the years" in told(draft)


def test_a_marked_year_below_a_note_is_not_taken_for_a_footer(read):
    with pytest.raises(InputError, match="is not a year"):
        read(table("ssb", [9, 8]) + "Provisional,\n2002*,7\n")


def test_years_across(read):
    draft = read("Year,2000,2001,2002\nCatch,1,2,3\nSurvey,7,,9\nSurvey CV,0.1,,0.2\n")
    assert (values(draft, "catch"), indices(draft)) == ({2000: 1, 2001: 2, 2002: 3}, {"Survey": {2000: 7, 2002: 9}})
    assert draft.keys["indices"][0]["cv"] == 0.2


def test_draws_with_a_column_for_each_year(folder, stocks):
    rows = "".join(f"0.5,{n},{2 * n},{3 * n}\n" for n in range(1, 22))
    (stock,) = stocks(folder.write("t.csv", "sigma,SSB_2000,SSB_2001,SSB_2002\n" + rows), ssb_unit="t")
    assert (stock.ssb.by_year(), stock.ssb.draws.count) == ({2000: 11, 2001: 22, 2002: 33}, 21)


def test_estimates_by_stratum_are_not_survey_sets(folder, read):
    text = "strata,year,biomass,cv\nEast,2000,9,0.2\nEast,2001,8,0.3\n"
    assert indices(read(text)) == {"biomass": {2000: 9, 2001: 8}}
    source = folder.write("t.csv", text + "West,2000,5,0.2\n")
    with pytest.raises(InputError, match="--column stock=strata"):
        drafts(source)
    assert [draft.name for draft in drafts(source, columns=(("stock", "strata"),))] == ["East", "West"]


def test_a_column_that_is_named_only_by_its_unit(read):
    index = read(table("t,sd", [900, 500], [90, 100]), "survey.csv").keys["indices"][0]
    assert (index["unit"], index["cv"]) == ("t", 0.2)


def test_a_list_of_r4ss_is_not_taken_for_the_input_of_jabba(read):
    by_fleet = frame(Fleet="c(1, 1)", Yr="2000:2001", Obs="5:6")
    series = frame(Yr="2000:2001", Era='c("TIME", "FORE")', SpawnBio="c(9, 8)")
    quantities = frame(Label='"SSB_2000"', Value=9)
    draft = read(f"list(catch = {by_fleet}, cpue = {by_fleet}, timeseries = {series}, derived_quants = {quantities})")
    assert (list(draft.keys), values(draft, "ssb")) == (["ssb"], {2000: 9})


def test_a_gear_is_the_same_however_it_is_spelt(read):
    assert len(indices(read(table("gear,index", ["Engel", "ENGEL.", "Campelen"], [1, 2, 8])))) == 2


def test_a_limit_has_the_decimal_mark_of_its_table(read):
    draft = read("year;ssb;Blim\n2000;19.689,5;14.000\n2001;34.066,25;14.000\n")
    assert draft.keys["adopted"]["b_lim"]["value"] == 14_000


def test_a_series_with_a_unit_in_every_cell_is_not_passed_over(read):
    with pytest.raises(InputError, match="'900 t' in column 'ssb' is not a number"):
        read(table("ssb,catch", ["900 t"], [5]))


def test_the_advice_on_numbers_among_the_vectors(folder):
    source = folder.write("t.csv", "age,m,f,mat,west,weca,numbers\n1,0.2,0.1,0,1,2,90\n2+,0.2,0.3,1,3,4,50\n")
    (file,) = written(source, folder.path / "out", weight_unit="kg", fbar_ages=(1, 2))
    assert "'numbers_year' and 'numbers_unit'" in told(drafts(source)[0])
    keys = b"\nat_age:\n  numbers_year: 2020\n  numbers_unit: thousands\n"
    file.write_bytes(file.read_bytes().replace(b"\nat_age:\n", keys))
    assert load_stock(file).at_age.numbers == (90, 50)


def test_tables_of_other_years_beneath_one_with_years_across_are_refused(folder):
    table = ",2000,2001,2002\nCatch,1,2,3\n,{},{},{}\nSSB,10,20,30\n"
    (draft,) = drafts(folder.write("s.csv", table.format(2000, 2001, 2002)))
    assert values(draft, "ssb") == {2000: 10, 2001: 20, 2002: 30}
    with pytest.raises(InputError, match="line 3: a second table starts here"):
        drafts(folder.write("s.csv", table.format(2001, 2002, 2003)))


def test_a_flag_that_is_advised_can_be_typed_as_it_stands(folder):
    source = folder.write("s.csv", "Year,Biomass estimate\n2000,5\n2001,6\n")
    flag, choice = shlex.split(re.search(r"--column .*\"", told(drafts(source)[0]))[0])
    (draft,) = drafts(source, columns=(tuple(choice.split("=")),))
    assert (flag, values(draft, "ssb")) == ("--column", {2000: 5, 2001: 6})


def test_a_stock_is_not_divided_by_a_slip_in_its_spelling(folder):
    rows = "North,2000,1\nNORTH.,2001,2\nreb.27.1-2,2000,3\nreb.27.12,2001,4\n"
    stocks = drafts(folder.write("s.csv", f"stock,year,ssb\n{rows}"))
    assert {stock.name: values(stock, "ssb") for stock in stocks} == {
        "North": {2000: 1, 2001: 2},
        "reb.27.1-2": {2000: 3},
        "reb.27.12": {2001: 4},
    }


@pytest.mark.parametrize("name", ["SECPUE", "secpue", "cpuese"])
def test_an_error_is_not_an_index_in_any_case(folder, name):
    (draft,) = drafts(folder.write("s.csv", f"year,cpue,{name}\n2000,500,50\n2001,600,60\n"))
    assert [(index["name"], index["cv"]) for index in draft.keys["indices"]] == [("cpue", 0.1)]
