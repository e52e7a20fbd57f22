"""The page that an editor pastes: what it says, and what it must never say."""

import io
import re

import docx
import pytest

from lrpexpert.engine.loading import RULE_SETS
from lrpexpert.record import Caution
from lrpexpert.report.document import Grid
from lrpexpert.report.formats import DOCUMENTS, Style, render_record
from tests.audit.made_up import consult
from tests.cli.stopping import command
from tests.report.reading import headings, page, text_of, tiny_pictures, words_of
from tests.report.samples import sample
from tests.report.shipped import NAMES, consulted, section
from tests.support import STOCKS, write_stock

PROGRAM_TEXT = re.compile(
    r"\w_\w|--[a-z]|'[a-z_]+'|[{}`]|\.(ya?ml|csv|json)\b|[Bb]ranch \d|\bstep \d|Zone \(\d\)"
    r"|lrpexpert|stock file|\bsettings?\b|FILL|\bNone\b|\bnan\b|\b[bf]msy\b|\d thousands"
)
HEADINGS = ["Reference points", "State of the stock"]


@pytest.mark.parametrize("rules", RULE_SETS)
@pytest.mark.parametrize("name", NAMES)
def test_every_section_is_one_page_with_no_program_text(name, rules):
    record = consulted(name, rules)
    document = section(record)
    text = words_of(document)
    assert not PROGRAM_TEXT.search(text), text
    assert len(text.split()) <= 400
    assert headings(document) == HEADINGS
    assert sum(isinstance(block, Grid) for block in document.blocks) == 1
    has_series = record.data.get("ssb") or record.data.get("indices") or record.data.get("area_occupied")
    assert len(document.pictures()) in ((1, 2) if has_series else (0, 1))


@pytest.mark.parametrize("suffix", DOCUMENTS)
@tiny_pictures()
def test_each_format_gives_the_limit_its_grounds_its_interval_and_the_zone(suffix):
    made = render_record(consulted("north_sea_cod"), "cod", [suffix], Style(section_only=True))
    text = text_of(made[f"cod.{suffix}"], suffix)
    for expected in (
        "Blim is 79,700 t (spawning stock biomass), taken as SSB at 50% of maximum recruitment.",
        "Recruitment falls at low SSB and levels off at high SSB.",
        "80% interval is 54,000 to 160,000 t.",
        "Flim could not be determined. There are no data on growth",
        "In 1999, the spawning stock biomass was 0.772 times Blim",
        "The stock is in the Collapse Zone.",
        "rests on the choice of curve",
    ):
        assert expected in text
    assert "Reasoning" not in text


def test_an_adopted_limit_is_told_with_its_change_its_reason_and_the_rules_own_estimate():
    stored = sample("Rounded for the advice").to_dict()["limits"]
    stored["b_lim"] |= {"previous": {"value": 9700.0, "unit": "t"}, "over_previous": 1.25}
    stored["b_lim"]["adopted"]["measure"] = stored["b_lim"]["measure"]
    stored["b_lim"]["in_force"] = {"value": 12125.0, "unit": "t", "measure": "survey index", "origin": "adopted"}
    assert (
        "Blim is 12,125 t (survey index), as adopted by the Council. It is 25% higher than the previous 9,700 t. "
        "The reason recorded is “Rounded for the advice.” The rules give 12,300 t, as 15% of the highest index value. "
        "The 80% interval of that estimate is 9,880 to 15,400 t."
    ) in words_of(section(sample(limits=stored)))


def test_an_adopted_alternative_brings_its_cautions_even_if_it_rounds_to_a_short_number():
    limits = sample().to_dict()["limits"]
    same = {"unit": "kg/tow", "measure": "survey index"}
    other = {"rules": "dfo", "label": "Canada", "method": "m", "title": "A method", "value": 8.004, "ratio": None}
    limits["b_lim"]["alternatives"] = [other | same | {"cautions": ["The peak may be low."]}]
    limits["b_lim"]["adopted"] = {"value": 8.0} | same
    assert "The peak may be low." in words_of(section(sample(limits=limits)))
    limits["b_lim"]["adopted"]["value"] = 8.1
    assert "The peak may be low." not in words_of(section(sample(limits=limits)))


def test_both_ends_of_an_interval_in_numbers_of_fish_are_on_the_scale_of_the_limit():
    limits = sample().to_dict()["limits"]
    limits["b_lim"] |= {"unit": "thousands", "adopted": None}
    text = words_of(section(sample(limits=limits)))
    assert "Its 80% interval is 9.88 million to 15.4 million." in text
    assert "\n12.3 million\n9.88 million to 15.4 million\n" in text


def test_why_earlier_methods_failed_is_not_mistaken_for_the_grounds_of_the_limit():
    text = words_of(section(consulted("simulated_replacement")))
    assert "Methods that the rules try first could not be used. " in text


def test_a_full_page_drops_the_last_caveats_and_says_so():
    cautions = [Caution(id=f"ours_{at}", text=f"Caveat {at} is {'very ' * 40}long.", step=6) for at in range(12)]
    text = words_of(section(sample(cautions=cautions)))
    assert len(text.split()) <= 400 and "Caveat 0 " in text and "Caveat 11 " not in text
    assert "Further caveats are given in the full report." in text


def test_a_councils_caution_in_program_text_is_left_to_the_full_report():
    text = words_of(section(sample(cautions=[Caution(id="ours", text="Set min_years in the stock file.", step=6)])))
    assert "min_years" not in text and "Further caveats" in text


@pytest.mark.parametrize("name", ["R2", "B50", "km2"])
@tiny_pictures()
def test_an_index_keeps_the_name_that_its_user_gave_it(tmp_path, name):
    consult(tmp_path)
    stock = tmp_path / "stock.yaml"
    stock.write_text(stock.read_text(encoding="utf-8").replace("Spring", name), encoding="utf-8")
    assert command("run", stock, "--out", tmp_path / "out", "--format", "md").exit_code == 0
    text = (tmp_path / "out" / "stock.md").read_text(encoding="utf-8")
    assert f"{name} (2001-2012) was highest" in text and "R^2^" not in text


@tiny_pictures()
def test_a_batch_is_one_document_that_names_the_stocks_that_failed(tmp_path):
    stocks = [STOCKS / "nafo_2004_yellowtail.yaml", write_stock(tmp_path, "sbb: {}", "hake.yaml")]
    consult(tmp_path / "survey")
    out = tmp_path / "out"
    asked = ("--style", "section", "--format", "docx,html", "--out", out)
    assert command("run", *stocks, tmp_path / "survey" / "stock.yaml", *asked).exit_code == 1
    assert [path.name for path in out.glob("*.docx")] == ["batch-summary.docx"]
    file = docx.Document(io.BytesIO((out / "batch-summary.docx").read_bytes()))
    chapters = [paragraph.text for paragraph in file.paragraphs if paragraph.style.name == "Heading 1"]
    assert chapters == ["Stocks that failed", "Overview", "Yellowtail flounder, Div. 3LNO (2004 case study)", "Made up"]
    assert [row.cells[0].text for row in file.tables[0].rows] == ["Stock", *chapters[2:]]
    read = page((out / "batch-summary.html").read_bytes(), "html")
    assert read.xpath("//li")[0].text_content().startswith("hake.yaml, line 3: unknown key 'sbb'.")
    assert read.xpath("//h3/text()") == HEADINGS * 2 and not read.xpath("//td/a")
    assert read.xpath("//p[@class='caption']/strong/text()") == ["Table 1.", "Table 2.", "Table 3."]
    assert "Each stock's latest size" in read.xpath("//figcaption")[0].text_content()
