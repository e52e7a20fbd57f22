"""A stock file gives the numbers that were put in it, and a damaged one never gives others."""

import json

from hypothesis import given
from hypothesis import strategies as st

from lrpexpert.common.errors import InputError
from lrpexpert.stock.load import load_stock
from tests.stock.properties import damaged, scratch, seeded, series


def load(content, table=""):
    with scratch() as folder:
        (folder / "t.csv").write_text(table, encoding="utf-8")
        (folder / "s.yaml").write_bytes(content)
        return load_stock(folder / "s.yaml")


def typed(values):
    lines = "".join(f"    {year}: {value}\n" for year, value in values.items())
    return f"format: 1\nname: Cod\nssb:\n  unit: kt\n  values:\n{lines}".encode()


@seeded(30)
@given(series, series)
def test_series_are_joined_by_year_whether_typed_or_in_a_table(ssb, catch):
    rows = "".join(f"{year},{catch.get(year, 'NA')}\n" for year in [*catch, *(ssb.keys() - catch.keys())])
    stock = load(typed(ssb) + b"catch: {file: t.csv, column: catch, unit: t}\n", "year,catch\n" + rows)
    assert (stock.ssb.by_year(), stock.catch.by_year()) == (ssb, catch)
    assert list(stock.ssb.years) == sorted(ssb)


@seeded(30)
@given(st.sampled_from(["NO", "1e5", "010", "true"]) | st.text("aé年:#'\"{[,&*!%", min_size=1, max_size=8))
def test_a_name_stays_text(name):
    assert load(f"format: 1\nname: {json.dumps(name, ensure_ascii=False)}\n".encode()).name == name


@seeded(100)
@given(series, st.data())
def test_a_damaged_stock_file_gives_an_error_or_the_right_numbers(values, data):
    try:
        stock = load(data.draw(damaged(typed(values))))
    except InputError as error:
        assert error.file is not None
    else:
        assert stock.ssb is None or (stock.ssb.unit == "kt" and stock.ssb.by_year().items() <= values.items())
