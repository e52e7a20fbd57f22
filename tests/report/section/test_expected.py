"""The whole text of each shipped stock's section, so that a change of wording is seen in review."""

import pytest

from tests.report.section.remake import CASES, EXPECTED, text_for


@pytest.mark.parametrize("case", CASES)
def test_the_section_reads_as_it_did(case):
    expected = (EXPECTED / f"{case}.txt").read_text(encoding="utf-8")
    assert text_for(case) == expected, "If the change is meant, run: python -m tests.report.section.remake"
