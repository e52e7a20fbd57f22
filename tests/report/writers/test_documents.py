"""Each format is opened with a reader of its own, and what it says is checked."""

import csv
import io
import json
import shutil
import subprocess
import warnings
from base64 import b64encode
from contextlib import nullcontext
from functools import cache

import docx
import lxml.html
import pytest

from lrpexpert.cli.reporting import report
from lrpexpert.common.errors import InputError
from lrpexpert.report.document import Document, Paragraph
from lrpexpert.report.formats import FORMATS, parse_formats, render_record, render_section, render_summary
from lrpexpert.report.summary import SummaryEntry
from lrpexpert.report.typesetting import typeset, verbatim
from lrpexpert.report.writers import markdown
from tests.cli.stopping import command
from tests.report.reading import page, text_of, tiny_pictures, tiny_png
from tests.report.samples import MARKUP, NAFODOWN, sample
from tests.support import lrpexpert

needs_pandoc = pytest.mark.skipif(not shutil.which("pandoc"), reason="pandoc is not installed")


@cache
def files(words="Spring"):
    """Only the plain sample has its figures drawn."""
    with nullcontext() if words == "Spring" else tiny_pictures():
        return render_record(sample(words), "cod 3NO", FORMATS)


def pandoc(content):
    # The extension is one that R Markdown switches on.
    reader = ["pandoc", "-f", "markdown+tex_math_single_backslash-smart", "-t", "html", "--wrap=none"]
    return lxml.html.fromstring(subprocess.run(reader, input=content, capture_output=True, check=True).stdout.decode())


def rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def test_the_files_of_a_stock_lie_under_its_stem():
    beside = {f"cod 3NO.{suffix}" for suffix in FORMATS}
    inside = {"flow_chart.png", "index.png", "trace.csv", "peaks.csv", "nafodown.csv", "columns.csv"}
    assert files().keys() == beside | {f"cod 3NO/{name}" for name in inside}
    assert render_record(sample(), "cod", ()) == {}


@pytest.mark.parametrize("suffix", ["md", "html", "docx"])
def test_every_document_tells_the_whole_story(suffix):
    text = text_of(files()[f"cod 3NO.{suffix}"], suffix)
    for expected in (
        "would be 12,300 t",
        "9,880 to 15,400 t",
        "12,125 t",  # an adopted value is not rounded
        "is passed over",  # though the decision does not rest on it
        "Ages: 0, needs 1",
        "NAFO 2004, 6.7; stated",
        "The peak is one year.",
        "The chart is a reconstruction.",
        "Peak (t)",
        "82,300",
        "spr_percent",
        "2001-2003",
        "survey.csv",
        "council.yaml",
        "c" * 64,
        "Report of the Study Group",
    ):
        assert expected in text
    assert "private_folder" not in text
    assert "peak_state: bmsy" not in text and "Vectors at age." not in text  # advice is for the terminal
    assert "For export alone" not in text


@pytest.mark.parametrize("suffix", ["md", "html", "docx"])
def test_users_text_comes_out_as_it_went_in(suffix):
    # The title, the reason for adopting, the source, the note, the answer's reason twice, and the index thrice.
    assert text_of(files(MARKUP)[f"cod 3NO.{suffix}"], suffix).count(MARKUP) == 9


@pytest.mark.parametrize("suffix", ["md", "html"])
def test_users_text_adds_no_element(suffix):
    tags = [
        [element.tag for element in page(files(words)[f"cod 3NO.{suffix}"], suffix).iter() if element.tag != "sub"]
        for words in ("Autumn", MARKUP)
    ]
    assert tags[0] == tags[1]


@needs_pandoc
def test_pandoc_reads_subscripts_tables_figures_and_text():
    content = files(MARKUP)["cod 3NO.md"]
    read = pandoc(content)
    assert read.text_content().count(MARKUP) == 9
    assert "lim" in read.xpath("//sub/text()")
    assert read.xpath("//img/@src") == [f"data:image/png;base64,{b64encode(tiny_png()).decode()}"] * 2
    assert len(read.xpath("//table/caption")) == 5
    assert b"`r " not in content  # knitr would run it


@needs_pandoc
def test_no_opening_of_a_note_starts_a_list_or_a_block():
    notes = [
        "1. a",
        "- a",
        "+ a",
        "(a) b",
        "iv. a",
        "A) b",
        "# a",
        "> a",
        ": a",
        "Table: a",
        "    a",
        "---",
        "::: a",
        "% a",
    ]
    document = Document(verbatim("Title"), [Paragraph(verbatim(note)) for note in notes])
    assert pandoc(markdown.write(document)).xpath("//p/text()") == [note.strip() for note in notes]


def test_the_page_needs_nothing_else():
    read = page(files()["cod 3NO.html"], "html")
    assert [source[:22] for source in read.xpath("//@src")] == ["data:image/png;base64,"] * 2
    assert {link[1:] for link in read.xpath("//@href")} <= set(read.xpath("//@id"))
    assert read.xpath("//li/@value") == ["1", "2", "3", "4", "5"]


def test_word_has_real_headings_tables_subscripts_and_figures():
    file = docx.Document(io.BytesIO(files()["cod 3NO.docx"]))
    headings = [paragraph.text for paragraph in file.paragraphs if paragraph.style.name == "Heading 1"]
    assert headings == [
        "Reference points",
        "State of the stock",
        "Reasoning",
        "Cautions",
        "Analyses",
        "References",
        "Annex",
    ]
    assert [cell.text for cell in file.tables[0].rows[1].cells] == ["Flim as F35%", "F35% is passed over."]
    runs = file.tables[0].cell(1, 0).paragraphs[0].runs
    assert [(run.text, run.font.subscript) for run in runs[:2]] == [("F", None), ("lim", True)]
    assert [round(shape.width.cm, 1) for shape in file.inline_shapes] == [11.5, 16.5]


@tiny_pictures()
def test_control_characters_are_made_visible():
    made = render_record(sample("a\x1b[31m\x00b", chart=[]), "cod", ["docx", "csv"])
    assert r"a\x1b[31m\x00b" in text_of(made["cod.docx"], "docx")
    assert rows(made["cod.csv"])[0]["stock"] == r"a\x1b[31m\x00b"


def test_one_record_always_gives_the_same_bytes():
    assert render_record(sample(), "cod 3NO", FORMATS) == files()


def test_csv_keeps_every_figure_and_every_unit():
    f_lim, b_lim = rows(files()["cod 3NO.csv"])
    assert (f_lim["limit"], f_lim["status"], f_lim["value"]) == ("f_lim", "undetermined", "")
    assert (b_lim["value"], b_lim["unit"], b_lim["interval_lower"]) == ("12345.678", "t", "9876.5")
    assert files()["cod 3NO/nafodown.csv"].decode() == ",".join(NAFODOWN) + "\n2003,1.62,,1.1,2.2,,\n"
    assert {"file": "peaks.csv", "column": "peak", "meaning": "Peak", "unit": "t"} in rows(
        files()["cod 3NO/columns.csv"]
    )


@pytest.mark.parametrize("words", [MARKUP, "+1", "-1+1", "@SUM(A1)", "\t=1"])
def test_no_cell_is_a_formula(words):
    made = render_record(sample(words), "cod", ["csv"])
    assert rows(made["cod.csv"])[1]["adopted_reason"] == f"'{words}"
    assert rows(made["cod/peaks.csv"])[0]["index"] == f"'{words}"
    assert rows(made["cod/trace.csv"])[3]["reason"] == f"'{words}"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("F_lim and B_trigger", "F~lim~ and B~trigger~"),
        ("B/Bmsy, F0.1, F35% and B50.", "B/B~msy~, F~0.1~, F~35%~ and B~50~."),
        ("p = 4.48e-08, b = -9.4e-06", "p = 4.48×10^−8^, b = −9.4×10^−6^"),
        ("8,600 nmi2", "8,600 nmi^2^"),
        ("f_lim, my_B50, Fmedian, F0.15 and B500", "f_lim, my_B50, Fmedian, F0.15 and B500"),
    ],
)
def test_symbols_get_subscripts_and_other_words_do_not(text, expected):
    assert markdown.write(Document(typeset(text))).decode() == f"# {expected}\n"


@tiny_pictures()
def test_an_id_cannot_leave_the_folder_or_replace_another_file():
    section = sample().analyses[0]
    tables = [section.tables[0].model_copy(update={"id": name}) for name in ("../../x", "x", "X", "nul", "columns")]
    made = render_section(section.model_copy(update={"tables": tables}), "Cod", "cod", ["md"])
    names = ["x.csv", "index_peak-x.csv", "x-2.csv", "nul-2.csv", "index_peak-columns.csv", "columns.csv", "index.png"]
    assert made.keys() == {"cod.md", *(f"cod/{name}" for name in names)}
    assert made["cod.md"].startswith(b"# Survey index: Cod\n")


def test_a_batch_summary_links_to_reports_and_lists_failures():
    entries = [
        SummaryEntry("batch-summary", "private/batch-summary.yaml", MARKUP, sample().limits, 1, None),
        SummaryEntry("a#b", "private/a#b.yaml", "Skate", sample().limits, 0, None),
        SummaryEntry("bad", "private/bad.yaml", None, None, 0, "private/bad.yaml, line 3: no such column."),
    ]
    made = render_summary(entries, FORMATS)
    assert made.keys() == {f"batch-summary_.{suffix}" for suffix in FORMATS}
    for suffix in ("md", "html", "docx"):
        text = text_of(made[f"batch-summary_.{suffix}"], suffix)
        assert MARKUP in text and "12,300 t" in text and "private" not in text
        assert "bad.yaml, line 3: no such column." in text
    for suffix in ("md", "html"):
        links = page(made[f"batch-summary_.{suffix}"], suffix).xpath("//td/a/@href")
        assert links == [f"batch-summary.{suffix}", f"a%23b.{suffix}"]
    table = rows(made["batch-summary_.csv"])
    assert [row["limit"] for row in table] == ["f_lim", "b_lim", "f_lim", "b_lim", ""]
    assert table[-1]["error"] == "bad.yaml, line 3: no such column."


def test_lists_of_formats():
    assert parse_formats(None) == ()
    assert parse_formats("CSV, md,md") == ("md", "csv")
    with pytest.raises(ValueError, match="Did you mean 'docx'"):
        parse_formats("md,doc")


def test_a_record_damaged_past_drawing_gives_one_error(tmp_path):
    stored = sample().to_dict()
    stored["analyses"][0]["figures"][0]["panels"][0]["layers"][0]["y"] = [-1.7e308, 1.7e308, 0]
    (tmp_path / "cod.json").write_text(json.dumps(stored), encoding="utf-8")
    with warnings.catch_warnings(action="ignore"), pytest.raises(InputError, match="can no longer be drawn"):
        report(tmp_path / "cod.json")
    assert [path.name for path in tmp_path.iterdir()] == ["cod.json"]


def test_the_command_writes_reports_and_keeps_an_edited_one(tmp_path):
    record = tmp_path / "cod.json"
    record.write_text(sample().to_json(), encoding="utf-8")
    arguments = ("report", record, "--format", "csv", "--out", tmp_path / "out")
    done = command(*arguments)
    assert done.exit_code == 0
    assert "was edited" in done.stderr  # the sample has no hash
    limits = tmp_path / "out" / "cod.csv"
    assert rows(limits.read_bytes())[1]["value"] == "12345.678"
    limits.write_bytes(b"mine")
    assert lrpexpert(*arguments).returncode == 1
    assert limits.read_bytes() == b"mine"
    assert command("report", record, "--format", "pdf").exit_code == 2


def test_nafodown_s_file_ends_with_the_latest_year_that_has_both_b_and_f():
    section = sample().analyses[0]
    years = [[2002, 1.5, 0.3, 1.0, 2.0, 0.2, 0.4], [2003, 1.62, None, 1.1, 2.2, None, None]]
    trends = section.tables[1].model_copy(update={"rows": years})
    made = render_record(sample(analyses=[section.model_copy(update={"tables": [trends]})]), "cod", ["csv"])
    assert [row["year"] for row in rows(made["cod/nafodown.csv"])] == ["2002"]
