"""Tables as people save them: the clean result, or a message that names the cause."""

import random

import pytest

from lrpexpert.common.errors import InputError
from lrpexpert.stock import size_limits

CLEAN = {1990: 1234.5, 1992: 0.0}
FORMS = {
    "byte-order mark": "\ufeffyear,ssb\r\n1990,1234.5\r\n1992,0\r\n",
    "old Mac lines": "year,ssb\r1990,1234.5\r1992,0",
    "UTF-16": "year\tssb\n1990\t1234.5\n1992\t0\n".encode("utf-16"),
    "UTF-16 without a mark": "year\tssb\n1990\t1234.5\n1992\t0\n".encode("utf-16-be"),
    "Spanish": "Año;SSB\n1990;1.234,5\n1992;0\n".encode("cp1252"),
    "French": "Année;SSB\n1990;1\u00a0234,5\n1992;0\n".encode("cp1252"),
    "Russian": "Год;SSB\n1990;1234,5\n1992;0\n".encode("cp1251"),
    "Japanese": "年,SSB\n1990,1234.5\n1992,0\n".encode("cp932"),
    "quoted thousands": 'Year,SSB\n1990,"1,234.5"\n1992,0\n',
    "aligned": "Cod, 3NO\n YEAR    SSB\n 1990 1234,5\n 1991     NA\n 1992      0\n",
    "Excel's sep line": "sep=;\nyear;ssb\n1990;1234,5\n1992;0\n",
    "titles": "Table 1, by year\nYear,2020\n,,\nyear,ssb,,\n,t,,\n1990,1234.5,,\n,,,\n1992,0,,\nSource: a survey\n",
    "total": "year,ssb\n1990,1234.5\n1992,0\nTotal,1234.5\n",
    "comments": "# year, ssb\nyear,ssb\n1990,1234.5\n#1991,7\n1992,0\n",
    "write.csv": '"","year","ssb"\n"1",1990,1234.5\n"2",1992,0\n',
    "write.table": '"year" "ssb"\n"1" 1990 1234.5\n"2" 1992 0\n',
    "years as row names": '"","ssb"\n"1990",1234.5\n"1992",0\n',
    "gaps": "year,ssb\n1992.0,0\n1986,NA\n1987,.\n1988,-\n1989,\n1990.0,1.2345E+03\n",
    "spaces in names": " Year , S S B \n1990, 1234.5\n1992, 0\n",
    "notes with separators": 'year,ssb,note\n1990,1234.5,a; b\n1992,0,"two\nlines; c"\n',
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_reads_as_the_clean_table(folder, form):
    assert folder.ssb(FORMS[form]) == CLEAN


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ('year,ssb\n1990,"1,234"\n1991,900\n', "line 2: '1,234' is ambiguous.*'decimal: point'"),
        ("year;ssb\n1990;1.234\n1991;900\n", "line 2: '1.234' is ambiguous"),
        ("year;ssb;f\n1990;1.234;0,5\n", "ambiguous"),
        ("year;ssb\n1990;1,5\n1991;2.5\n", "line 3: '2.5' has a decimal point, but '1,5'"),
        ("year,ssb\n1990,1,5\n1991,2,5\n", "line 2: this row has 3 cells"),
        ("year,ssb\n1,1,5\n2,1,5\n", "line 2: this row has 3 cells"),
        ("year f ssb\n1990 1 2\n1991   3\n", "line 3: this row has 2 cells.*NA"),
        ("year ssb\n1990 12 345\n", "line 2: this row has 3 cells"),
        ("year,ssb\n1990,1\n1990,2\n", "line 3: the year 1990 is given twice; the first is on line 2"),
        ("id,year,ssb\na,1990,1\nb,1990,2\n", "where: {id: a}"),
        ("year,ssb\n1990,12 t\n", "line 2: '12 t' in column 'ssb' is not a number"),
        ("year,ssb\n1990,inf\n", "not a number"),
        ("year,ssb\n1990,1e999\n", "too large"),
        ("year,ssb\n1990,-9999\n", r"line 2: '-9999'.*negative.*missing: \['-9999'\]"),
        ("year,ssb\n1990,1\n1991*,2\n", r"line 3: '1991\*' is not a year"),
        ("year,ssb\n1990,1\n1991.5,2\n", "not a year"),
        ("year,ssb\n1990,1\n,2\n", "line 3: this row has no year"),
        ("year,ssb,ssb\n1990,1,2\n", "could each be 'ssb'"),
        ("year,sbb\n1990,1\n", "stock.yaml, line 3: t.csv has no column 'ssb'. Did you mean 'sbb'"),
        ("season,ssb\n1990,1\n", "year_column"),
        ('year,ssb,note\n1990,1,"a\n1991,2,b\n', "line 2: a quotation mark"),
        ('year,ssb,note\n1990,1,"a\n1991,2,b"\n', "line 2: a quotation mark"),
        ("year,ssb,f\n1990,1,2\nyear,f,ssb\n1991,2,1\n", "line 3: a second table"),
        ("year,ssb\n", "holds no table"),
        ("", "holds no table"),
        ("année,ssb,côte\n".encode() + b"1990,1,\xe9\n", "line 2: this line is not UTF-8"),
        (b"\xd0\xcf\x11\xe0rest", "old or password-protected"),
        (b"PK\x03\x04rest", "not a readable .xlsx"),
        (b"\x89PNG\0\0\0\0\0", "not a text file"),
    ],
)
def test_a_doubtful_table_is_refused_with_its_cause(folder, table, message):
    with pytest.raises(InputError, match=message):
        folder.ssb(table)


@pytest.mark.parametrize(
    ("table", "keys", "value"),
    [
        ("year;ssb\n1990;1,234\n", "decimal: comma", 1.234),
        ("year;ssb\n1990;1,234\n", "decimal: point", 1234),
        ("year,ssb\n1990,1.234\n", "", 1.234),
        ("year;ssb;f\n1990;1.234;0.5\n", "", 1.234),
        ("year,ssb\n1990,5\n1991,-9999.0\n1992,n.d.\n", "missing: [-9999, n.d.]", 5),
        ("season,ssb\n1990,5\n", "year_column: Season", 5),
        ("id,year,ssb\nNO,1990,5\nSE,1990,6\n", "where: {ID: NO}", 5),
        ("id,year,ssb\nCo\u0302te,1990,5\n", "where: {id: Côte}", 5),
        ("id,year,ssb\n1.0,1990,5\n2.0,1990,6\n", "where: {id: 1}", 5),
        ("Année,ssb\n1990,5\n".encode("mac-roman"), "encoding: mac-roman", 5),
    ],
)
def test_a_key_or_the_table_settles_it(folder, table, keys, value):
    assert folder.ssb(table, keys) == {1990: value}


def test_a_short_row_is_read_with_a_warning(folder):
    stock = folder.load("ssb: {file: t.csv, column: ssb, unit: t}", t="year,f,ssb\n1990,1,2\n1991,3\n")
    assert stock.ssb.by_year() == {1990: 2}
    assert "line 3: this row has 2 cells" in stock.warnings[0]


def test_rows_that_nearly_match_are_warned_of(folder):
    keys = "ssb: {file: t.csv, column: ssb, unit: t, where: {id: Cod 3M}}"
    stock = folder.load(keys, t="id,year,ssb\nCod 3M,1990,1\ncod3M,1991,2\n")
    assert stock.ssb.by_year() == {1990: 1}
    assert "not those of 'cod3M'" in stock.warnings[0]


def test_workbooks(folder):
    rows = [["Cod"], [], ["Year", "SSB"], [1990, 1.234], ["1991", "2,5"], [1992, None]]
    assert folder.ssb(folder.workbook(Notes=[["Read me"]], Data=rows)) == {1990: 1.234, 1991: 2.5}
    two = folder.workbook(North=rows, South=[["year", "ssb"], [1990, 7]])
    assert folder.ssb(two, "sheet: south") == {1990: 7}
    with pytest.raises(InputError, match=r"several sheets.*'sheet'"):
        folder.ssb(two)
    with pytest.raises(InputError, match="formula with no result"):
        folder.ssb(folder.workbook(A=[["year", "ssb"], [1990, 1], [1991, "=B2*2"]]))


@pytest.mark.parametrize("limit", ["TABLE_BYTES", "ROWS", "CELLS", "COLUMNS", "YEARS"])
def test_a_table_past_a_limit_is_refused(folder, monkeypatch, limit):
    monkeypatch.setattr(size_limits, limit, 1)
    with pytest.raises(InputError, match="limit"):
        folder.ssb("year,ssb\n1990,1\n1991,2\n")


def written_at_random(rng, values, workbook):
    """A series in a supported form, and the keys that the form needs."""
    separator = rng.choice(",;\t |")
    comma, grouped = rng.random() < 0.5, rng.choice(["", "", ".", "\u00a0", "'"])

    def cell(value):
        if value is None:
            return rng.choice(["NA", ".", "-"] + [""] * (separator != " "))
        text = f"{value:_}".replace(".", "," if comma else ".")
        text = text.replace("_", ("." if comma else ",") if grouped == "." else grouped)
        return f'"{text}"' if separator in text or rng.random() < 0.1 else text

    header = [rng.choice(["year", "YEAR", "Año", "Année", "Ano"]), rng.choice(["ssb", "SSB"])]
    items = rng.sample(list(values.items()), len(values))
    if rng.random() < 0.1:
        return workbook(Data=[["A title"], [], header, *items]), ""
    rows = [header, *([rng.choice([str(year), cell(float(year))]), cell(value)] for year, value in items)]
    if rng.random() < 0.5:
        rows = [row[::-1] for row in rows]
    if rng.random() < 0.3:
        rows = [[f'"{n or ""}"', *row] for n, row in enumerate(rows)]
    lines = [separator.join(row) + separator * 2 * (len(values) % 2) for row in rows]
    lines.insert(rng.randrange(len(lines)), "")
    lines[:0] = rng.choice([[], ["Cod, Div. 3NO; 2024"], ["Table 3", ""]])
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
    return rng.choice(["\n", "\r\n"]).join(lines).encode(encoding), f"decimal: {'comma' if comma else 'point'}"


def test_any_table_that_we_write_reads_back_equal_or_is_called_ambiguous(folder):
    rng, ambiguous = random.Random(1), 0
    for _ in range(400):
        digits = rng.choice([None, 1, 3])
        draw = [round(10 ** rng.uniform(-1, 7), digits) for _ in range(rng.randint(1, 6))]
        values = dict(enumerate([*draw, None], 1990))
        table, keys = written_at_random(rng, values, folder.workbook)
        expected = dict(enumerate(draw, 1990))
        assert folder.ssb(table, keys) == expected, table
        try:
            read = folder.ssb(table)
        except InputError as error:
            assert "ambiguous" in str(error), table
            ambiguous += 1
            continue
        # With nothing to say otherwise, 1.234 among commas or spaces is what R and Fortran mean by it.
        assert read == expected or ("comma" in keys and digits is None and b";" not in table and b"\t" not in table)
    assert 0 < ambiguous < 40


def test_rows_typed_with_spaces_among_tabs_are_read_or_refused(folder):
    assert folder.ssb("year\tf\tssb\n1990  1  2\n1991\t1\t3\n1992\t1  4\n") == {1990: 2, 1991: 3, 1992: 4}
    for row in ("1990  2", "1990\t12 345", "1990;1;2"):
        with pytest.raises(InputError, match="line 3"):
            folder.ssb(f"year\tf\tssb\n1989\t1\t2\n{row}\n")


@pytest.mark.parametrize(
    ("table", "keys", "warning"),
    [
        ("year,era,ssb\n1990,TIME,1\n1991,FORE,2\n", "", "rows marked FORE (line 3)"),
        ("year,timeI,ssb\n1990,1995.5,1\n1991,1996.5,2\n", "", "'timeI' holds other years"),
        ("id,year,ssb\na,1990,1\n,1991,2\n", "where: {id: a}", "'id' is empty on line 3"),
    ],
)
def test_rows_that_may_not_be_what_they_seem_are_warned_of(folder, table, keys, warning):
    assert warning in folder.load(f"ssb: {{file: t.csv, column: ssb, unit: t, {keys}}}", t=table).warnings[0]


@pytest.mark.parametrize(
    ("years", "expected"),
    [("1,999 2,000 2,001", (1999, 2000, 2001)), ("1.999 2.000 2.001", (1999, 2000, 2001)), ("1.000 2.000", (1, 2))],
)
def test_the_year_2000_with_a_thousands_separator(folder, years, expected):
    rows = "".join(f"{year};5\n" for year in years.split())
    assert folder.load("ssb: {file: d.csv, column: ssb, unit: t}", d=f"year;ssb\n{rows}").ssb.years == expected
