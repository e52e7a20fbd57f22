"""The quick reader of long tables, against the general one. All the data are simulated."""

import gzip
import random

import numpy as np
import pytest

from lrpexpert.common.errors import InputError
from lrpexpert.stock.tables import long_tables
from lrpexpert.stock.tables.plain_text import NotPlain

KEYS = "ssb: {unit: t, draws: {file: d.csv, column: ssb, draw_column: iter%s}}"
MATRIX = np.random.default_rng(1).lognormal(8, 1, (150, 3))
ROWS = [[str(draw + 1), str(2000 + at), repr(float(value)), "a"] for (draw, at), value in np.ndenumerate(MATRIX)]
HEADER = ["iter", "year", "ssb", "part"]


def text(rows, separator=",", end="\n"):
    return "".join(separator.join(row) + end for row in rows)


def as_r_writes(separator, first_heading):
    rows = [[f'"{n}"', *row[:3], f'"{row[3]}"'] for n, row in enumerate(ROWS, 1)]
    return text([[*first_heading, *(f'"{name}"' for name in HEADER)], *rows], separator)


PLAIN = {
    "commas": text([HEADER, *ROWS]),
    "windows": b"\xef\xbb\xbf" + text([HEADER, *ROWS], end="\r\n").encode(),
    "write.csv": as_r_writes(",", ['""']),
    "write.csv2": as_r_writes(";", ['""']).replace(".", ","),
    "write.table": as_r_writes(" ", []),
    "unicode text": text([HEADER, *ROWS], "\t").encode("utf-16"),
    "title": "Résultats\n\n" + text([HEADER, *ROWS]) + "\n\n",
    "gzip": gzip.compress(text([HEADER, *ROWS]).encode(), mtime=0),
}


def general_reader_only(monkeypatch):
    def refuse(*_):
        raise NotPlain

    monkeypatch.setattr(long_tables, "PlainTable", refuse)


def outcome(folder, keys):
    try:
        stock = folder.load(keys)
    except InputError as error:
        return str(error)
    return stock.ssb, stock.warnings, stock.inputs


@pytest.mark.parametrize("form", PLAIN)
def test_usual_files_need_only_the_quick_reader(folder, monkeypatch, form):
    folder.write("d.csv", PLAIN[form])
    keys = KEYS % ", where: {part: A}"
    with monkeypatch.context() as patch:
        patch.delattr(long_tables.LongTables, "_read_any")
        quick = outcome(folder, keys)
    assert np.array_equal(quick[0].draws.matrix(), MATRIX)
    general_reader_only(monkeypatch)
    assert outcome(folder, keys) == quick


@pytest.mark.parametrize("gap", ["NA", "", "gap", "-9"])
def test_a_year_that_every_draw_lacks_needs_only_the_quick_reader(folder, monkeypatch, gap):
    rows = [[draw, year, gap if year == "2002" else value, part] for draw, year, value, part in ROWS]
    monkeypatch.delattr(long_tables.LongTables, "_read_any")
    stock = folder.load(KEYS % ", missing: [gap, -9]", d=text([HEADER, *sorted(rows, key=lambda row: row[1])]))
    assert np.array_equal(stock.ssb.draws.matrix(), MATRIX[:, :2])


@pytest.mark.parametrize("probability", [0, 0.025, 0.5, 1])
def test_quantiles_are_numpys(folder, probability):
    draws = folder.load(KEYS % "", d=PLAIN["commas"]).ssb.draws
    assert list(draws.quantiles(probability).values()) == pytest.approx(np.quantile(MATRIX, probability, axis=0))


def test_a_workbook_is_read(folder):
    folder.write("d.xlsx", folder.workbook(Draws=[HEADER[:3], [1, 2000, 1.5], [2, 2000, 2.5]]))
    assert folder.load(KEYS.replace("csv", "xlsx") % "").ssb.draws.matrix().tolist() == [[1.5], [2.5]]


ODD_CELLS = [
    *[
        "",
        "NA",
        "nan",
        "inf",
        "-1",
        "-0",
        "-9",
        "1e400",
        "1e",
        "1_0",
        "1,5",
        "1.234",
        "1,234",
        "1 234",
        "1.2.3",
        "+.5",
        "5.",
    ],
    *[
        '"7"',
        '"7',
        '"a,b"',
        '""',
        " 7",
        "7 ",
        "１２",
        "1d2",
        "7\r",
        "7\n",
        "#",
        "forecast",
        "Total",
        "2001.0",
        "A",
        "a;b",
        "a\tb",
        "x" * 70,
        ".",
    ],
]


@pytest.mark.parametrize("seed", range(4))
def test_both_readers_agree_on_spoiled_files(folder, monkeypatch, seed):
    monkeypatch.setattr("lrpexpert.stock.tables.plain_text._TOP_LINES", 4)
    rng = random.Random(seed)
    for _ in range(60):
        separator = rng.choice(",;\t ")
        figures = rng.choice(["{:.0f}", "{:.3f}", "{:.2f}"])
        rows = [[*row[:2], figures.format(float(row[2]) / 100), row[3]] for row in ROWS[:12]]
        if separator != "," and rng.random() < 0.3:
            rows = [[cell.replace(".", ",") for cell in row] for row in rows]
        rng.choice(rows)[rng.choice([0, 1, 2, 2, 2, 3])] = rng.choice(ODD_CELLS)
        keys = KEYS % rng.choice(
            ["", "", ", where: {part: a}", ", missing: [-9]", ", decimal: comma", ", decimal: point"]
        )
        order = rng.sample(range(4), 4)
        rows = [[row[column] for column in order] for row in [HEADER, *rows]]
        content = text(rows, separator, rng.choice(["\n", "\r\n"]))
        folder.write("d.csv", rng.choice([content, content.rstrip("\r\n")]))
        quick = outcome(folder, keys)
        with monkeypatch.context() as patch:
            general_reader_only(patch)
            assert outcome(folder, keys) == quick, content
