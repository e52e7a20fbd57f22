"""Any table reads back as it was written, and a damaged one never gives other numbers."""

from pathlib import Path

from hypothesis import given
from hypothesis import strategies as st

from lrpexpert.common.errors import InputError
from lrpexpert.stock.schema import TableSpec
from lrpexpert.stock.tables.cells import read_number
from lrpexpert.stock.tables.layout import read_table
from tests.stock.properties import amounts, damaged, seeded, series


def read(content):
    table = read_table(content, Path("t.csv"), TableSpec(), ["year"])
    year, ssb = table.year_column(), table.find("ssb")
    if year is None or ssb is None:
        return {}
    rows = table.by_year(year)
    values = zip(rows, table.numbers(list(rows.values()), ssb), strict=True)
    return {year: value for year, value in values if value is not None}


@st.composite
def tables(draw):
    values = draw(series)
    separator, mark = draw(st.sampled_from(",;\t| ")), draw(st.sampled_from(".,"))
    order = draw(st.permutations(range(3)))
    rows = [["Year", "SSB", "Catch"]]
    rows += [[str(year), str(values[year]).replace(".", mark), "7"] for year in draw(st.permutations(list(values)))]
    lines = [separator.join(f'"{row[n]}"' if separator in row[n] else row[n] for n in order) for row in rows]
    return values, draw(st.sampled_from(["\n", "\r\n", "\r"])).join([*lines, ""])


@seeded(80)
@given(tables(), st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
def test_separators_decimal_marks_encodings_and_order_change_nothing(table, encoding):
    values, text = table
    assert read(text.encode(encoding)) == values


@seeded(150)
@given(tables(), st.data())
def test_a_damaged_table_gives_an_error_or_the_right_numbers(table, data):
    values, text = table
    try:
        found = read(data.draw(damaged(text.encode())))
    except InputError as error:
        assert error.file and error.mend
    else:
        assert found.items() <= values.items()


@seeded(50)
@given(amounts, st.sampled_from([(",", "."), (".", ","), (" ", ","), ("'", ".")]))
def test_grouped_digits_read_back(value, marks):
    group, mark = marks
    text = f"{value:_}".replace(".", mark).replace("_", group)
    assert read_number(text, "point" if mark == "." else "comma") == value
