"""Trends and amounts, as the section words them."""

import random

import pytest

from lrpexpert.report.section.amounts import Amounts
from lrpexpert.report.section.tracks import trend


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([9, 5, 6, 7, 8, 9, 10], ("risen", 2001)),
        ([1, 9, 8, 6, 4], ("fallen", 2001)),
        ([9, 8, 4, 2, 3, 5, 8], ("risen", 2003)),
        ([5, 10, 11, 10, 11, 10, 11, 10], ("level", 2001)),
        ([1, 2, 3, 9.8, 10, 10.1, 10.2, 10.3, 10.4], ("level", 2003)),
        ([10, 13, 12, 16, 20, 19], ("risen", 2000)),
        ([50, 88, 87, 80, 82, 99], ("risen", 2000)),
        ([9, 3, 2, 3, 4, 3.8, 5, 6, 7, 8], ("risen", 2002)),
        ([1, 9, 4, 3, 3.1, 2, 1.5, 1.2, 1], ("fallen", 2001)),
        ([228, 235, 244, 252, 262, 273], ("risen", 2000)),
        ([10, 20, 8, 19, 9, 15], ("varied", 2000)),
        ([0, 0, 0, 0], ("level", 2000)),
        ([1, 2, 3], None),
    ],
)
def test_the_trend_of_the_latest_years(values, expected):
    assert trend(dict(enumerate(values, 2000))) == expected


def test_a_stock_is_never_said_to_have_risen_since_a_year_when_it_was_higher():
    generator = random.Random(1)
    for _ in range(500):
        by_year = {year: generator.lognormvariate(0, 0.3) for year in range(2000, 2010)}
        kind, since = trend(by_year)
        change = by_year[2009] / by_year[since]
        assert {"risen": change > 1, "fallen": change < 1, "level": 1 / 1.2 <= change <= 1.2, "varied": True}[kind]


def test_a_quoted_sentence_takes_the_page_s_unit_of_weight():
    text = "From 1.5 to 21.1 kt, not 300 t; 0.65 kt per kg/tow, 2 t/h, and 269 fish per t in 2007 to 2009."
    assert Amounts("t").restated(text) == text.replace("1.5 to 21.1 kt", "1,500 to 21,100 t")
    assert Amounts("kt").restated(text) == text.replace("300 t", "0.3 kt")
