"""The keys of a stock file, and one clear message for each kind of bad input."""

import hashlib
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from lrpexpert.common.errors import InputError
from lrpexpert.common.yamlfile import Schema
from lrpexpert.stock import schema
from lrpexpert.stock.load import load_stock
from lrpexpert.stock.model import Tried
from lrpexpert.stock.units import standard_unit, unit_in_name
from tests.support import REFERENCE, ROOT, STOCKS, needs_reference, write_stock

SAMPLE = Path(__file__).parent / "formats" / "format_1"
TABLE = "year,ssb,rec\n1990,10,5\n1991,20,6\n"
KEYS = {
    key
    for part in vars(schema).values()
    if isinstance(part, type) and issubclass(part, Schema) and part.__module__ == schema.__name__
    for key in part.model_fields
} | Tried.model_fields.keys()


def test_format_1_opens_whole():
    stock = load_stock(SAMPLE / "every_key.yaml")
    assert (stock.name, stock.source, len(stock.notes), stock.warnings) == ("Every key", "Invented", 2, ())
    assert stock.ssb.by_year() == {2001: 600.125, 2002: 500, 2003: 400}
    assert (stock.ssb.unit, stock.ssb.cv, stock.ssb.dropped_years) == ("t", 0.2, (2000,))
    assert (stock.recruits.by_year(), stock.recruits.age) == ({2002: 100, 2003: 120}, 1)
    assert stock.fishing_mortality.by_year() == {2001: 0.3, 2003: 0.2}
    assert stock.catch.by_year() == {2001: 1, 2002: 0, 2003: 0.5}
    (index,) = stock.indices
    assert (index.name, index.values, index.unit, index.timing, index.weight) == (
        "Autumn",
        (4.5, 3),
        "kg/tow",
        "end",
        2,
    )
    assert stock.at_age.model_dump() == {
        "ages": (1, 2, 3),
        "natural_mortality": (0.2, 0.2, 0.2),
        "selectivity": (0.25, 0.375, 0.625),
        "maturity": (0, 0.5, 1),
        "stock_weight": (0.75, 2, 3),
        "catch_weight": (0.5, 1.5, 2.5),
        "weight_unit": "kg",
        "fbar_ages": (2, 3),
        "plus_group": True,
        "f_before_spawning": 0.1,
        "m_before_spawning": 0.25,
        "numbers": (120, 60, 35),
        "numbers_cv": (0.3, 0.3, 0.3),
        "numbers_unit": "thousands",
        "numbers_year": 2003,
    }
    assert tuple(stock.survey_sets.model_dump().values()) == ((2001, 2002), ("a", "b"), (10, 20), (3, 0), "nmi2")
    assert tuple(stock.estimates["production_bmsy"].model_dump().values()) == (900, "t", 0.2, None, "An assessment")
    assert (stock.estimates["production_fmsy"].value, stock.estimates["production_fmsy"].draws) == (
        0.25,
        (0.2, 0.3, 0.25),
    )
    assert (stock.current["biomass"].year, stock.current["fishing_mortality"].value) == (2003, 0.2)
    assert {key: answer.value for key, answer in stock.answers.items()} == {"peak_state": "bmsy", "index_valid": "yes"}
    assert [(part.value, part.unit) for part in stock.adopted.values()] == [(0.3, "per year"), (300, "t")]
    assert stock.settings == {"spr_percent": "40"}
    assert load_stock(SAMPLE / "area.yaml").area_occupied.by_year() == {2001: 500, 2002: 250}


def test_the_decisions_of_format_1_open_whole():
    stock = load_stock(SAMPLE / "decisions.yaml")
    assert (stock.ssb.dropped(), stock.recruits.lag, stock.index_for_proxies) == ({2002: 500}, 1, "Autumn")
    adopted = stock.adopted["b_lim"]
    assert (adopted.measure, adopted.source, stock.previous["b_lim"].value) == ("ssb", "The meeting of 2004", 250)


def test_the_errors_of_format_1_open_whole():
    stock = load_stock(SAMPLE / "errors.yaml")
    assert stock.ssb.values == (550, 430)
    assert stock.ssb.draws.matrix().tolist() == [[500, 400], [600, 460]]
    assert stock.catch.cvs == {2001: 0.1}
    bounds = stock.indices[0].bounds
    assert (bounds.level, bounds.lower, bounds.upper) == (0.9, {2001: 3, 2002: 0}, {2001: 6, 2002: 20})
    assert (stock.adopted["b_lim"].value, stock.adopted["b_lim"].unit) == (3, "kg/tow")


def test_the_trials_of_format_1_open_whole():
    stock = load_stock(SAMPLE / "meeting.yaml")
    assert (stock.rules, stock.ssb.years, stock.catch.years) == ("extended", (2002, 2003), (2001, 2002))
    assert ([it.name for it in stock.indices], [it.name for it in stock.dropped_indices]) == (["Spring"], ["Autumn"])
    assert [(it.change, it.kept, it.reason, it.before, it.after) for it in stock.trials] == [
        ("without Autumn", True, "The gear changed.", "B_lim 0.75 kg/tow", "B_lim 0.6 kg/tow"),
        ("sr_model=ricker", False, None, None, None),
    ]


@pytest.mark.parametrize(("years", "message"), [("[2005, null]", "from 2005 on"), ("[null, 1980]", "up to 1980")])
def test_an_open_range_that_misses_the_data_says_so(folder, years, message):
    with pytest.raises(InputError, match=f"has no values {message}, only in 1990-1991"):
        folder.load(f"data: t.csv\nssb: {{column: ssb, unit: t, years: {years}}}", t=TABLE)


def test_the_sample_uses_every_key_and_the_manual_describes_it():
    sample = "".join(file.read_text(encoding="utf-8") for file in SAMPLE.glob("*.yaml"))
    manual = (ROOT / "docs" / "reference" / "stock-file.md").read_text(encoding="utf-8")
    assert {key for key in KEYS if not re.search(rf"\b{key}:", sample)} == set()
    assert {key for key in KEYS if not re.search(rf"`{key}` \| \S", manual)} == set()  # from its comment


def test_a_stock_knows_where_it_came_from(folder):
    stock = folder.load("data: t.csv\nssb: {column: ssb, unit: t}\nanswers:\n  index_valid: NO", t=TABLE)
    assert [file.path for file in stock.inputs] == ["stock.yaml", "t.csv"]
    assert stock.inputs[1].sha256 == hashlib.sha256(TABLE.encode()).hexdigest()
    assert stock.inputs[1].read_as == "UTF-8, separated by commas"
    assert (stock.lines["ssb"], stock.lines["answers.index_valid"]) == (4, 6)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_stock_file_saved_on_windows(folder, encoding):
    folder.write("données/t.csv", TABLE)
    text = "format: 1\r\nname: NO\r\ndata: données\\t.csv\r\nssb: {column: SSB, unit: MT}\r\nadopted: {f_lim: 1e-1}\r\n"
    stock = load_stock(folder.write("stock.yaml", text.encode(encoding)))
    assert (stock.name, stock.ssb.unit, stock.ssb.values, stock.adopted["f_lim"].value) == ("NO", "t", (10, 20), 0.1)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("recruit: {}", "line 4: unknown key 'recruit'. Did you mean 'recruits'?"),
        ("ssb: {colum: ssb, unit: t}", "Did you mean 'column'?"),
        ("name: Again", "line 4: 'name' is given twice"),
        ("ssb: {column: ssb}", "line 4: 'ssb.unit' is missing"),
        ("ssb: {column: ssb, unit: '000'}", "Use kg, t, kt or index"),
        ("ssb: {unit: t}", "has no 'column'"),
        ("ssb: {column: year, unit: t}", "is the column of years"),
        ("ssb: {column: ssb, unit: t, file: tt.csv}", "line 4: there is no file 'tt.csv'. Did you mean 't.csv'?"),
        ('ssb: {column: ssb, unit: t, file: "a\\t.csv"}', "single quotes"),
        ("ssb: {column: ssb, unit: t, years: [2000, 2001]}", "only in 1990-1991"),
        ("ssb: {column: ssb, unit: t, years: [1991, 1990]}", "runs backwards"),
        ("ssb: {column: ssb, unit: t, years: 1990-1991}", "[first, last]"),
        ("ssb: {column: ssb, unit: t, where: {rec: 7}}", "no row of t.csv has rec '7'"),
        ("ssb: {column: ssb, unit: t, encoding: klingon}", "is not an encoding"),
        ("ssb: {column: ssb, unit: t, values: {1990: 1}}", "Keep one or the other"),
        ("ssb: {unit: t, values: {1990: 1,234}}", "'234' has no value"),
        ("ssb: {unit: t, values: {1990: -1}}", "negative"),
        ("ssb: {unit: t, values: {1990: 1, 1990.0: 2}}", "the year 1990 is given twice"),
        ("recruits: {column: rec, unit: thousands}", "line 4: 'recruits': 'by' is missing"),
        ("recruits: {column: rec, unit: thousands, by: calendar_year}", "'age' is missing"),
        ("indices: [{column: ssb, unit: kt}, {column: ssb, unit: kt}]", "two indices are named 'ssb'"),
        ("indices: [{column: ssb, unit: kt, weight: 0}]", "greater than 0"),
        ("adopted: {b_lim: 5}", "'adopted.b_lim': 'unit' is missing"),
        ("adopted: {b_lim: {value: 60,000, unit: t}}", "a comma ends a value"),
        ("estimates: {f_med: {cv: 0.2}}", "'value' is missing"),
        ("estimates: {f_med: .nan}", "It must be a"),
        ("current: {biomass: {value: 1, unit: t, measure: fbar}}", "'total_biomass'"),
        ("answers: {index_valid: }", "is blank"),
        ("ssb: {column: FILL_IN,\n  unit: FILL_IN}", "'ssb.column' (line 4) and 'ssb.unit' (line 5) are still"),
        ("notes: " + "[" * 40 + "]" * 40, "deeper than the limit"),
        (
            "a: &a [x, x]\n"
            + "".join(f"{'a' * n}: &{'a' * n} [*{'a' * (n - 1)}, *{'a' * (n - 1)}]\n" for n in range(2, 25)),
            "aliases",
        ),
    ],
)
def test_bad_input_gets_one_message(folder, keys, message):
    refusal = folder.refusal(f"data: t.csv\n{keys}", t=TABLE)
    assert message in refusal
    assert "\n" not in refusal


@pytest.mark.parametrize(("text", "message"), [("format: 2\nnew: 1", "upgrade"), (TABLE, "lrpexpert import")])
def test_a_file_of_another_kind(folder, text, message):
    with pytest.raises(InputError, match=message):
        load_stock(folder.write("stock.yaml", text))


@pytest.mark.parametrize(
    ("keys", "warning"),
    [
        ("ssb: {unit: t, values: {1990: 52, 1991: 48000}}", "jumps from 52 in 1990 to 48,000 in 1991"),
        ("ssb: {unit: t, values: {1099: 5, 1991: 5}}", "mistyped year"),
        ("ssb: {unit: t, file: t.csv, column: ssb_kt}", "suggests kt"),
        ("ssb: {unit: t, values: {1990: 5}, cv: 20}", "written 0.2"),
        ("fishing_mortality: {values: {1990: 35}}", "above 5 in 1990"),
    ],
)
def test_likely_slips_are_warned_of(folder, keys, warning):
    (found,) = folder.load(keys, t="year,ssb_kt\n1990,5\n").warnings
    assert warning in found


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("1990,a,10,\n", "line 2: this set has no catch"),
        ("1990,a,0,1\n", "line 2: this set lacks"),
        ("1990,a,10,1\n1990,a,11,0\n", "line 3: stratum a has an area of 11 here, but 10 on line 2"),
    ],
)
def test_bad_survey_sets(folder, rows, message):
    table = "year,stratum,stratum_area,catch\n" + rows
    assert message in folder.refusal("survey_sets: {file: t.csv, area_unit: km2}", t=table)


def test_spellings_of_units():
    spellings = {
        "t": ["tonnes", "MT", "mt", "metric tons"],
        "kt": ["000 t", "'000 tonnes", "thousand tonnes", "1,000 t"],
        "thousands": ["'000", "E03", "NE3", "000s"],
        "individuals": ["E00"],
        "nmi2": ["nmi²", "sq. nm"],
        "kg/tow": [" kg/tow "],
    }
    assert all(standard_unit(text) == unit for unit, texts in spellings.items() for text in texts)
    names = ["SSB-MT", "R-E03", "Landings ('000 t)", "catch_000_t", "kg_per_tow", "ssb", "t"]
    assert list(map(unit_in_name, names)) == ["t", "thousands", "kt", "kt", None, None, None]


def test_the_template_is_valid_as_it_stands_and_with_its_keys_uncommented(folder):
    assert not load_stock(STOCKS / "template.yaml").has_data()
    text = (STOCKS / "template.yaml").read_text(encoding="utf-8")
    folder.write("series.csv", "year,ssb,recruits,fbar,catch,spring,autumn\n2000,1,2,3,4,5,6\n")
    folder.write("sets.csv", "year,stratum,area,number\n2000,1,2,0\n")
    vectors = "".join(f"{age},0.2,1,1,1,1\n" for age in range(3, 8))
    folder.write("at_age.csv", "age,natural_mortality,selectivity,maturity,stock_weight,catch_weight\n" + vectors)
    stock = load_stock(folder.write("stock.yaml", re.sub(r"(?m)^# (?= |[a-z_]+:)", "", text)))
    assert (len(stock.indices), stock.at_age.ages[0], stock.settings) == (2, 3, {"spr_percent": "40"})


def test_plain_tables_need_no_heavy_library(tmp_path):
    shutil.copy(SAMPLE / "numbers.csv", tmp_path)
    (tmp_path / "s.yaml").write_bytes(b"format: 1\nname: a\nssb: {file: numbers.csv, column: 1, unit: t}")
    script = (
        "import sys, lrpexpert.stock.load as s; s.load_stock('s.yaml'); print({'numpy', 'openpyxl'} & {*sys.modules})"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True).strip() == "set()"


@needs_reference
def test_every_reference_stock_loads_without_a_warning():
    stocks = [load_stock(path) for path in (REFERENCE / "stocks").glob("*.yaml")]
    assert stocks
    assert all(stock.has_data() and not stock.warnings for stock in stocks)


def test_where_keeps_apart_labels_that_are_equal_only_as_numbers(tmp_path):
    (tmp_path / "long.csv").write_text("stock,year,ssb\n3.10,2000,5\n3.1,2001,900\n", encoding="utf-8")
    stock = load_stock(write_stock(tmp_path, "ssb: {file: long.csv, column: ssb, unit: t, where: {stock: '3.10'}}"))
    assert stock.ssb.values == (5,) and "not those of '3.1'" in stock.warnings[0]


@pytest.mark.parametrize(("ages", "age", "message"), [("2,3,1+", 1, "is a total"), ("1,2,3+", 3, "is the plus group")])
def test_recruits_are_never_a_sum_of_ages(tmp_path, ages, age, message):
    (tmp_path / "n.csv").write_text(f"year,{ages}\n2000,5,4,9\n2001,5,4,9\n", encoding="utf-8")
    with pytest.raises(InputError, match=message):
        load_stock(write_stock(tmp_path, f"recruits: {{file: n.csv, unit: thousands, age: {age}, by: calendar_year}}"))
