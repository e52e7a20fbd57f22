"""An editor changes the section's sentences without Python."""

import pytest

from lrpexpert import LrpError
from lrpexpert.report.section.templates import read_wording, shipped_wording
from tests.cli.stopping import command
from tests.report.reading import headings, tiny_pictures, words_of
from tests.report.shipped import consulted, section
from tests.support import STOCKS


def wording_file(folder, text):
    path = folder / "ours.yaml"
    path.write_text(text, encoding="utf-8")
    return path


def test_edited_sentences_are_used_and_the_rest_stay(tmp_path):
    ours = """
sentences:
  heading_state: Stock status
  zone: ""
limits: {b50_rmax: "Council set {name} at {value}."}
methods: {b50_rmax: Poor year classes follow low SSB.}
caveats: {b50_depends_on_curve: "Note: {text}"}
"""
    document = section(consulted("north_sea_cod"), read_wording(wording_file(tmp_path, ours)))
    text = words_of(document)
    assert headings(document) == ["Reference points", "Stock status"]
    assert "Council set Blim at 79,700 t of spawning stock biomass." in text and "Poor year classes follow" in text
    assert "Note: Blim depends on" in text and "is in the Collapse Zone" not in text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sentences:\n  heading_stat: x", "line 2: there is no sentence 'heading_stat'. Did you mean 'heading_state'"),
        ("sentences:\n  zone: In {area}.", r"line 2: 'zone' cannot use \{area\}. It can use \{zone\} and"),
        ("sentences:\n  zone: In {zone.title}.", r"cannot use \{zone.title\}"),
        ("methods:\n  f_med: At {value}.", "Remove the braces"),
        ("sentence:\n  zone: x", "Did you mean 'sentences'"),
        ("sentences:\n  zone: [a, b]", "line 2"),
        ("sentences: {zone", "not valid YAML"),
    ],
)
def test_a_faulty_file_is_refused_with_the_place_and_the_mend(tmp_path, text, message):
    with pytest.raises(LrpError, match=rf"ours\.yaml.*{message}"):
        read_wording(wording_file(tmp_path, text))


def test_a_faulty_file_stops_a_run_before_anything_is_written(tmp_path):
    ours = wording_file(tmp_path, "sentences: {zon: x}")
    with pytest.raises(LrpError, match="no sentence 'zon'"):
        command("run", STOCKS / "north_sea_cod.yaml", "--wording", ours, "--out", tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_the_exported_sentences_can_be_given_back(tmp_path):
    assert command("rules", "export", tmp_path).exit_code == 0
    assert read_wording(tmp_path / "wording" / "section.yaml") == shipped_wording()


@tiny_pictures()
def test_report_writes_the_section_in_three_formats_with_those_sentences(tmp_path):
    record = tmp_path / "cod.json"
    record.write_text(consulted("north_sea_cod").to_json(), encoding="utf-8")
    ours = wording_file(tmp_path, "sentences: {heading_state: Stock status}")
    assert command("report", record, "--style", "section", "--wording", ours).exit_code == 0
    assert {path.suffix for path in tmp_path.glob("cod.*")} == {".json", ".md", ".html", ".docx"}
    assert "## Stock status" in (tmp_path / "cod.md").read_text(encoding="utf-8")


@tiny_pictures()
def test_a_sentence_that_is_no_longer_used_loads_with_a_notice(tmp_path):
    record = tmp_path / "cod.json"
    record.write_text(consulted("north_sea_cod").to_json(), encoding="utf-8")
    ours = wording_file(tmp_path, "sentences: {could_adopt: '', passed_over: 'Alas. {reason}', heading_state: Status}")
    result = command("report", record, "--style", "section", "--format", "md", "--wording", ours)
    assert result.exit_code == 0
    assert "ours.yaml: the section no longer uses 'could_adopt' and 'passed_over'." in result.stderr
    assert "## Status" in (tmp_path / "cod.md").read_text(encoding="utf-8")
    assert shipped_wording().notice() == ""
