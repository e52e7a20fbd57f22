"""The order of a full report, its figures and its numbers."""

import re

import pytest

from lrpexpert.common.text import p_phrase, show
from lrpexpert.report.document import Grid
from lrpexpert.report.typesetting import plain
from lrpexpert.report.writers import markdown
from tests.report.reading import headings, words_of
from tests.report.shipped import NAMES, consulted, full_report, section


@pytest.mark.parametrize("name", NAMES)
def test_it_opens_with_the_section_and_leaves_the_programs_matters_to_the_annex(name):
    record = consulted(name)
    opening, document = section(record), full_report(record)
    assert document.blocks[: len(opening.blocks)] == opening.blocks
    assert (headings(document)[2], headings(document)[-1]) == ("Reasoning", "Annex")
    body, _, annex = words_of(document).partition("\nAnnex\n")
    assert not re.search(r"FILL_IN|\w_\w|--[a-z]|\.yaml|\d thousands|0\.000999", body)
    assert record.provenance.record_sha256 in annex and "The complete trace" in annex
    captions = [plain(picture.caption) for picture in document.pictures() if picture.number]
    assert len(set(captions)) == len(captions)


def test_the_deciding_path_comes_first_and_the_dead_ends_are_one_table():
    document = full_report(consulted("north_sea_cod"))
    assert headings(document, 2)[:3] == ["How Blim was decided", "How Flim was sought", "Methods passed over"]
    path = words_of(document).partition("How Blim was decided")[2].partition("Methods passed over")[0]
    assert "Blim = SSB at 50% of maximum recruitment" in path and "is not set to" not in path
    (table,) = (it for it in document.blocks if isinstance(it, Grid) and plain(it.header[-1]) == "Why not")
    assert 0 < len(table.rows) <= 4


def test_why_a_model_was_rejected_is_said_once_though_each_caption_says_that_it_was():
    text = words_of(full_report(consulted("simulated_no_compensation"))).partition("\nAnnex\n")[0]
    assert text.count("\nMODEL REJECTED. ") >= 2 and text.count('The answer to "Does recruitment fall') == 1


def test_markdown_leaves_captions_unnumbered():
    text = markdown.write(full_report(consulted("north_sea_cod"))).decode()
    assert "\nTable: (\\#tab:" in text and not re.search(r"(?m)^(Table: |!\[)\W*(Table|Figure) \d", text)


def layers(name, figure):
    (found,) = (it for it in consulted(name).figures if it.id == figure)
    return found.panels[0].layers


def test_year_classes_are_labelled_and_carry_the_limit_that_was_chosen():
    cod = layers("north_sea_cod", "year_classes")
    assert any("63" in layer.texts for layer in cod)
    assert [layer.x[0] for layer in cod if layer.label == "B_lim"] == [pytest.approx(79_700, rel=1e-3)]
    assert any("Fmed" in (layer.label or "") for layer in layers("simulated_no_compensation", "year_classes"))


def test_stock_size_is_in_its_own_unit_with_the_limit_its_interval_and_named_zones():
    drawn = {layer.label: layer for layer in layers("north_sea_cod", "stock_size")}
    assert drawn["B_lim"].y == [pytest.approx(79_700, rel=1e-3)]
    assert "80% interval of B_lim" in drawn
    zones = [layer.texts for layer in layers("north_sea_cod", "stock_size") if layer.kind == "region" and layer.texts]
    assert zones == [["Collapse"], ["Above B_lim"]]


def test_numbers_are_as_a_scientist_writes_them():
    assert show(173_000.0, "thousands") == "173 million"
    assert (p_phrase(1 / 1001), p_phrase(0.0241)) == ("p < 0.001", "p = 0.024")
    assert "(ages 4–7; " in words_of(section(consulted("simulated_age_based")))
    cod = words_of(full_report(consulted("north_sea_cod")))
    assert "p < 0.001" in cod and " million" in cod
    assert set(re.findall(r"\b79,\d{3}", cod)) == {"79,700"}
