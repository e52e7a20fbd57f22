"""A damaged file gives a clear error or the right numbers, in every syntax that is parsed here."""

from functools import cache
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lrpexpert.common.errors import InputError
from lrpexpert.importing import writing
from lrpexpert.importing.syntax.r_text import parse_r_text
from tests.importing import helpers
from tests.stock.properties import damaged, scratch, seeded

FILES = {
    "Report.sso": helpers.synthesis_3_24(),
    "ss_summary.sso": helpers.SUMMARY,
    "derived_posteriors.sso": "Iter Objective_function SSB_2000 ForeCatch_2001\n1 9 10 5\n2 9 10 5\n3 9 10 5\n",
    "run.rdat": helpers.ASAP,
    "tab1.html": helpers.SAM_PAGE,
    "sag.xml": helpers.SAG_XML,
    "smart.csv": helpers.STOCK_SMART,
    "spict.csv": "timeC,obsC,timeI,obsI\n2000,27,2005.75,41\n2001,26,2006.75,46\n",
    "survey.dat": "Eggs\n102\nA\n2000 2001\n1 1 0 1\n-1 -1\n1 80\n2 50\nB\n2000 2001\n1 1 0 1\n-1 -1\n1 7\n1 9\n",
}


def read(name, content):
    """Each number in use as (role, year, value), and whether the import doubted its source."""
    with scratch() as folder:
        (folder / name).write_bytes(content)
        drafts = helpers.drafts(folder if name == "survey.dat" else folder / name)
    writing.files(drafts)
    numbers = set()
    for draft in drafts:
        parts = [*draft.keys.items(), *(("index", index) for index in draft.keys.get("indices", []))]
        for role, part in parts:
            if isinstance(part, dict) and isinstance(part.get("column"), str):
                numbers |= {(role, *pair) for pair in draft.columns[part["column"]].items()}
    return numbers, any("Check the source" in note for draft in drafts for note in draft.notes)


@cache
def undamaged(name):
    numbers, _ = read(name, FILES[name].encode())
    return frozenset(numbers)


@pytest.mark.parametrize("name", FILES)
@seeded(60)
@given(data=st.data())
def test_damage_gives_an_error_or_the_right_numbers(name, data):
    whole = FILES[name].encode()
    right = undamaged(name)
    try:
        found, doubted = read(name, data.draw(damaged(whole)))
    except InputError as error:
        assert error.file and error.mend
    else:
        assert right and (found <= right or doubted)


@seeded(50)
@given(st.lists(st.none() | st.floats(allow_nan=False, allow_infinity=False), max_size=6))
def test_any_vector_that_r_writes_reads_back(numbers):
    text = ",\n".join("NA" if number is None else repr(number) for number in numbers)
    assert parse_r_text(f"list(`a b` = c({text})) # end", Path("x")).part("a b").items == numbers
