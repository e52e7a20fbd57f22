"""Other programs' files, written here with invented numbers, and the real samples where they are at hand."""

import json
import math
import random
import shutil
from pathlib import Path

import pytest

from lrpexpert.common.errors import InputError
from lrpexpert.stock.describe import describe
from lrpexpert.stock.load import load_stock
from lrpexpert.stock.units import unit_in_name
from tests.importing.helpers import UNITS, drafts, written
from tests.support import REFERENCE, ROOT, lrpexpert, needs_reference

FLAGS = UNITS | {"recruits_by": "calendar_year", "recruit_age": 1, "plus_group": True, "fbar_ages": (1, 2)}
ASPIC = "\r\n".join(
    [
        *["FIT  ## Run type", '"Invented: a test"', "FOX YLD LAV", *["0"] * 8, "3 ## series", "1d0 2 0.5", "0.8"],
        *["1", "2", "1 1 1", "0 1 1 1 1 1", "1 2", "1 2", "7", "2"],
        *['"Trawl"', "CE", "2000 4 1.0d1", "2001 -1 6", '"Line"', "CC", "2000 0.5 1", "2001 0.25 2"],
        *['"Survey"', "B2", "2000 -9.999E+03", "2001 30"],
    ]
)
SAG = """FishStock,AssessmentYear,Year,Recruitment,RecruitmentAge,StockSize,StockSizeDescription,StockSizeUnits,\
FishingPressure,FishingPressureDescription,Landings,units,Blim
cod.1,2020,2000,50,2,900,SSB,tonnes,0.3,F,70,tonnes,400
cod.1,2019,2000,51,2,901,SSB,tonnes,0.3,FALSE,70,tonnes,400
ray.2,2020,2000,NA,NA,1.5,Biomass Index,kg/hour,0.9,F/Fmsy,8,tonnes,NA
"""


def lowestoft(folder):
    def data(name, title, layout, rows):
        folder.write(f"vpa/{name}", f"{title}\n1 2\n2000 2001\n1 2\n{layout}\n{rows}\n")

    names = ["LA.DAT", "b.dat", "c.dat", "d.dat", "e.dat", "g.dat", "h.dat", "i.dat"]
    data("la.dat", "Landings (tonnes)", 5, "70\n80")
    data("b.dat", "Catch numbers", 1, "1 2 99\n3 4 99")
    data("c.dat", "Catch weights (kg)", 2, "1 3")
    data("d.dat", "Stock weights (kg)", 1, "1 2\n1 4")
    data("e.dat", "M", 3, "0.2")
    data("g.dat", "Maturity", 2, "0.5 1")
    data("h.dat", "F before", 3, "0.5")
    data("i.dat", "M before", 3, "0.25")
    data("f.txt", "F", 2, "0.2 0.4")
    data("out.txt", "Stock numbers (thousands)", 1, "100 50\n120 60")
    folder.write("vpa/fleet.dat", "Fleets\n101\nAutumn\n2000 2001\n1 1 0.8 1\n1 2\n2 10 4\n1 -1 3\n")
    return folder.write("vpa/index.txt", "\n".join(["Invented herring", "1", *names]))


def taf(folder):
    for name, row in {"natmort": "0.2,0.2", "maturity": "0,1", "wstock": "1,2", "wcatch": "1,3"}.items():
        folder.write(f"taf/data/{name}.csv", "Year,1,2+\n" + "".join(f"{y},{row}\n" for y in range(2000, 2005)))
    folder.write("taf/output/fatage.csv", "Year,1,2+\n2000,9,9\n2001,0.1,0.2\n2002,0.2,0.4\n2003,0.3,0.6\n")
    folder.write("taf/output/natage.csv", "Year,1,2+\n2000,10,5\n2001,11,5\n2002,12,5\n")
    rows = "".join(f"{2000 + n},{10 + n},1,50,7,0.3\n" for n in range(3))
    return folder.write("taf/output/summary.csv", "Year,Rec,Rec_lo,SSB,Catch,Fbar\n" + rows).parent.parent


def test_aspic(folder, stocks):
    (stock,) = stocks(folder.write("a.inp", ASPIC), catch_unit="kt")
    assert (stock.name, stock.settings) == ("Invented: a test", {"initial_depletion": "0.8"})
    assert (stock.catch.by_year(), stock.catch.unit) == ({2000: 11, 2001: 8}, "kt")
    assert [(index.by_year(), index.timing, index.weight) for index in stock.indices] == [
        ({2000: 2.5}, "average", 1),
        ({2000: 0.5, 2001: 0.25}, "average", 2),
        ({2001: 30}, "end", 0.5),
    ]
    text = Path(stock.path).read_text(encoding="utf-8")
    assert all(lost in text for lost in ("FOX shape", "LAV objective", "absolute biomass"))


def test_lowestoft(folder, stocks):
    index = lowestoft(folder)
    (listed,) = stocks(index)
    assert (listed.catch.by_year(), listed.catch.unit, listed.at_age) == ({2000: 70, 2001: 80}, "t", None)
    (stock,) = stocks(index.parent, recruit_age=1, plus_group=False, fbar_ages=(1, 2))
    in_2000 = 100 * 1 * 0.5 * math.exp(-0.1 - 0.05) + 50 * 2 * math.exp(-0.2 - 0.05)
    assert (stock.ssb.values[0], stock.ssb.unit) == (pytest.approx(in_2000), "t")
    assert (stock.recruits.values, stock.recruits.unit) == ((100, 120), "thousands")
    assert stock.fishing_mortality.values == pytest.approx((0.3, 0.3))
    assert (stock.indices[0].by_year(), stock.indices[0].timing) == ({2000: 9}, "end")
    assert (stock.at_age.stock_weight, stock.at_age.catch_weight) == ((1, 3), (1, 3))
    assert (stock.at_age.f_before_spawning, stock.at_age.m_before_spawning) == (0.5, 0.25)


def test_sag_columns_mean_what_their_descriptions_say(folder, stocks):
    cod, earlier, ray = stocks(folder.write("sag.csv", SAG), recruit_unit="thousands")
    assert (cod.name, cod.ssb.values, cod.adopted["b_lim"].value) == ("cod.1 2020", (900,), 400)
    assert (cod.recruits.age, cod.recruits.by, earlier.fishing_mortality.values) == (2, "calendar_year", (0.3,))
    assert (ray.ssb, ray.fishing_mortality, ray.indices[0].unit, ray.catch.unit) == (None, None, "kg/hour", "t")


def test_taf(folder, stocks):
    (stock,) = stocks(
        taf(folder), **{key: FLAGS[key] for key in FLAGS.keys() - {"recruit_age", "recruits_by", "plus_group"}}
    )
    assert (stock.recruits.age, stock.recruits.by, stock.at_age.plus_group) == (1, "calendar_year", True)
    assert stock.at_age.selectivity == pytest.approx((0.2, 0.4))


def test_what_a_source_does_not_say_is_a_blank_that_loading_names(folder, stocks):
    with pytest.raises(InputError) as caught:
        stocks(folder.write("t.csv", "Año;SSB (000 t);Reclutas;F4_6;F6_9\n2000;1,5;7;0,2;0,3\n"))
    named = [key in str(caught.value) for key in ("recruits.unit", "recruits.by", "recruits.age", "mortality.column")]
    assert all(named)
    assert "ssb.unit" not in str(caught.value)


def test_a_long_table_gives_a_stock_file_for_each_stock(folder, stocks):
    names = ["NO", "no", "../up", "CON", 'a: "b" #c', "=1+1"]
    rows = "".join(f"{name}\t2000\t{n}\t5\n" for n, name in enumerate(names, 1))
    metadata = folder.write("m.csv", "stock,stocklong,ssb_units,catch_units\nNO,Norway,000 t,E00\n")
    found = stocks(folder.write("t.csv", "stock\tyear\tssb\tcatch\n" + rows), **FLAGS, metadata=metadata)
    assert [(stock.name, stock.ssb.values[0]) for stock in found] == list(
        zip(["Norway", *names[1:]], range(1, 7), strict=True)
    )
    assert (found[0].ssb.unit, found[0].catch, found[1].ssb.unit) == ("kt", None, "t")
    assert len({stock.path.casefold() for stock in found}) == len(names)
    assert {Path(stock.path).parent.name for stock in found} == {"out"}


def test_tables_by_age_and_of_survey_sets(folder, stocks):
    (stock,) = stocks(folder.write("a.csv", "Age,M,F,Mat,WEST,WECA\n1,0.2,0.1,0,1,2\n2+,0.2,0.3,1,3,4\n"), **FLAGS)
    assert (stock.at_age.selectivity, stock.at_age.catch_weight) == ((0.1, 0.3), (2, 4))
    sets = folder.write("s.csv", "YEAR,STRAT,AREA,N\n2000,a,10,0\n2000,b,20,3\n")
    (file,) = written(sets, folder.path / "out", columns=(("catch", "N"),))
    file.write_bytes(file.read_bytes().replace(b"FILL_IN", b"km2"))
    assert load_stock(file).survey_sets.catches == (0, 3)


def test_the_command_reports_carries_on_and_replaces_nothing(folder):
    source = folder.write("t.csv", "stock,year,ssb,tb\na,2000,1,2\nb,2000,1,2\nb,2000,3,4\n")
    done = lrpexpert("import", source, "--out", folder.path / "out")
    assert (done.returncode, "line 4: the year 2000 is given twice" in done.stderr) == (1, True)
    assert all(text in done.stdout for text in ("Column 'tb'", "ssb.unit", "--ssb-unit"))
    before = (folder.path / "out" / "a.yaml").read_bytes()
    assert "already exists" in lrpexpert("import", source, "--out", folder.path / "out", "--ssb-unit", "t").stderr
    assert (folder.path / "out" / "a.yaml").read_bytes() == before


def damaged(content, rng):
    pieces = [
        b"",
        b",",
        b"\n",
        b'"',
        b"-",
        b"\0",
        b"\xff",
        b"9e99",
        b"0",
        b" ",
        b":",
        b"[",
        b"{",
        b"*",
        b"NA",
        b"99999",
    ]
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(content) + 1)
        content = content[:at] + rng.choice(pieces) + content[at + rng.choice([0, 1, 1, 5, 10_000]) :]
    return content


def test_damaged_input_never_gives_a_traceback(folder, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda _: None)
    sample = shutil.copytree(ROOT / "tests" / "stock" / "formats" / "format_1", folder.path / "sample")
    sources = [folder.write("a.inp", ASPIC), folder.write("sag.csv", SAG), lowestoft(folder).parent, taf(folder)]
    rng, refused = random.Random(2), 0
    for _ in range(500):
        source = rng.choice([*sources, sample, sample])
        file = rng.choice(sorted(source.rglob("*.*")) or [source])
        whole = file.read_bytes()
        file.write_bytes(damaged(whole, rng))
        try:
            for path in (
                [sample / "every_key.yaml"] if source == sample else written(source, folder.path / "o", **FLAGS)
            ):
                assert describe(load_stock(path))
        except InputError as error:
            assert error.file is not None
            refused += 1
        file.write_bytes(whole)
    assert 100 < refused < 500


SAMPLES = [
    "aspic5_swordfish.inp",
    "ices_sag/her.27.3a47d_2017.csv",
    "ices_sag/SAG_refpts.csv",
    "ices_sag/SAG_summary.csv",
    "lowestoft_cod",
    "lowestoft_herring",
    "lowestoft_herring/index.txt",
    "spreadsheet_yellowtail.csv",
    "taf_cod",
    "taf_cod/output/summary.csv",
]


@needs_reference
@pytest.mark.parametrize("sample", SAMPLES)
def test_real_samples_import_and_load(stocks, sample):
    found = stocks(REFERENCE / "formats" / sample, **FLAGS)
    assert found
    assert all(stock.has_data() or stock.adopted for stock in found)


@needs_reference
def test_3no_cod_from_its_year_by_age_tables_gives_the_reference_fmed(folder):
    flags = FLAGS | {"recruit_age": 3, "plus_group": False, "fbar_ages": (4, 6)}
    source = REFERENCE / "formats" / "year_by_age_cod_3no"
    (file,) = written(source, folder.path, **flags, columns=(("fishing_mortality", "F4_6"),))
    file.write_bytes(file.read_bytes() + b"answers: {sr_usable: yes}\n")
    f_lim = json.loads(lrpexpert("run", file, "--json").stdout)["limits"]["f_lim"]
    assert (f_lim["method"], f_lim["value"]) == ("f_med", pytest.approx(0.22663, rel=0.002))


@pytest.mark.parametrize(
    "heading",
    ["SSB..10.3.t.", "SSB x1000 t", "SSB_10e3_t", "SSB million t", "SSB_mil_t", "SSB (1000s) (t)", "SSB (000) t"],
)
def test_a_scale_that_is_not_understood_never_leaves_plain_tonnes(heading):
    assert unit_in_name(heading) is None


@pytest.mark.parametrize(
    ("heading", "unit"),
    [("SSB 10³ t", "kt"), ("SSB_2000_t", "t"), ("Miller survey (kt)", "kt"), ("age3_thousands", "thousands")],
)
def test_units_in_headings(heading, unit):
    assert unit_in_name(heading) == unit


def test_errors_ratios_and_short_rows_are_not_taken_in_silence(folder):
    header = "Year,SpringCV,Spring,Spring StdDev,Survey sets,F (F/Fmsy),SSB x1000 t,Catch\n"
    rows = "2000,0.2,5,1,80,1.2,9,3\n2001,0.2,6,1,80,1.1,4\n2002,0.2,6,1,80,1.1,8,4\n"
    (draft,) = drafts(folder.write("table.csv", header + rows))
    assert [index["name"] for index in draft.keys["indices"]] == ["Spring"]
    assert "fishing_mortality" not in draft.keys and draft.keys.get("ssb", {}).get("unit") != "t"
    assert any("line 3" in note for note in draft.notes)


def test_lowestoft_rows_that_begin_with_the_year_are_refused(folder):
    index = lowestoft(folder)
    folder.write("vpa/la.dat", "Landings (tonnes)\n1 2\n2000 2001\n1 2\n5\n2000 70\n2001 80\n")
    with pytest.raises(InputError, match="begins with its year"):
        drafts(index, **FLAGS)


def test_lowestoft_weights_in_two_units_are_put_in_one(folder):
    index = lowestoft(folder)
    folder.write("vpa/c.dat", "Catch weights (grams)\n1 2\n2000 2001\n1 2\n2\n1000 3000\n")
    (draft,) = drafts(index.parent, **FLAGS)
    assert draft.tables["catch_weight"][1] == pytest.approx([2000, 1, 3])
