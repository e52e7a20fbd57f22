"""Time and memory to read simulated tables of the usual size, and of ten times that.

Run: python tests/benchmarks/reading.py
"""

import csv
import random
import tempfile
import timeit
import tracemalloc
from pathlib import Path

import openpyxl

from lrpexpert.stock.load import load_stock

SERIES = """data: {file}
ssb: {{column: ssb, unit: t}}
recruits: {{column: recruits, unit: thousands, by: year_class}}
catch: {{column: catch, unit: t}}
indices: [{{column: survey, unit: kg/tow}}]"""
SETS = "survey_sets: {{file: {file}, area_unit: km2}}"

DRAWS = """ssb: {{unit: t, draws: {{file: {file}, column: ssb, draw_column: iter}}}}
recruits: {{unit: thousands, by: year_class, draws: {{file: {file}, column: recruits, draw_column: iter}}}}
fishing_mortality: {{draws: {{file: {file}, column: f, draw_column: iter}}}}"""


def draws(count, rng):
    rows = [["iter", "year", "ssb", "recruits", "f"]]
    for draw in range(1, count + 1):
        for year in range(1960, 2020):
            rows.append([draw, year, *(f"{rng.uniform(1, 2) * scale:.15g}" for scale in (1e5, 1e4, 0.2))])
    return rows


def series(years, rng):
    rows = [[1500 + n, *(round(rng.uniform(1e3, 1e5), 2) for _ in range(4))] for n in range(years)]
    return [["year", "ssb", "recruits", "catch", "survey"], *rows]


def sets(count, rng):
    rows = [
        [1970 + n * 50 // count, n % 40, 100 + n % 40, rng.choice([0, round(rng.random(), 2)])] for n in range(count)
    ]
    return [["year", "stratum", "stratum_area", "catch"], *rows]


def save(rows, path):
    if path.suffix == ".csv":
        with path.open("w", encoding="utf-8", newline="") as stream:
            csv.writer(stream).writerows(rows)
        return
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(path)


def measure(folder, keys, rows, file):
    save(rows, folder / file)
    stock = folder / "stock.yaml"
    stock.write_text(f"format: 1\nname: Simulated\n{keys.format(file=file)}\n", encoding="utf-8")
    seconds = min(timeit.repeat(lambda: load_stock(stock), number=1, repeat=3))
    tracemalloc.start()
    load_stock(stock)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 2**20


def main():
    rng = random.Random(1)
    cases = [(f"{n} years", SERIES, series(n, rng), "t.csv") for n in (50, 500)]
    cases += [(f"{n:,} sets", SETS, sets(n, rng), file) for file in ("t.csv", "t.xlsx") for n in (10_000, 100_000)]
    cases += [(f"{n:,} draws", DRAWS, draws(n, rng), "t.csv") for n in (400, 4_000)]
    with tempfile.TemporaryDirectory() as folder:
        for label, keys, rows, file in cases:
            seconds, megabytes = measure(Path(folder), keys, rows, file)
            print(f"{label:>14} {Path(file).suffix:5} {seconds:8.3f} s {megabytes:7.1f} MB")


if __name__ == "__main__":
    main()
