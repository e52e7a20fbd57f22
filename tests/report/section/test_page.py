"""The page that an editor pastes: what it says, and what it must never say."""

import io
import re
from pathlib import Path

import docx
import pytest

import lrpexpert
from lrpexpert.engine.loading import RULE_SETS
from lrpexpert.record import Caution, Record
from lrpexpert.report import summary
from lrpexpert.report.formats import DOCUMENTS, Style, render_record
from lrpexpert.report.writers.terminal import record_text
from lrpexpert.stock.model import AdoptedValue, Current
from tests.audit.made_up import consult
from tests.cli.stopping import command
from tests.consultation.examples import example
from tests.report.reading import headings, page, text_of, tiny_pictures, words_of
from tests.report.samples import sample
from tests.report.shipped import NAMES, consulted, full_report, section
from tests.support import ROOT, STOCKS, write_stock

PROGRAM_TEXT = re.compile(
    r"\w_\w|--[a-z]|'[a-z_]+'|[{}`]|\.(ya?ml|csv|json)\b|[Bb]ranch \d|\bstep \d|Zone \(\d\)"
    r"|lrpexpert|stock file|\bsettings?\b|FILL|\bNone\b|\bnan\b|\b[bf]msy\b|\d thousands"
)
# What speaks of the program or its input, and not of the stock.
OF_THE_PROGRAM = re.compile(
    r"[Tt]he rules (try|give)|There are no data|not (both )?known for enough|determined|this program"
)
FEW_DRAWS = {"bootstrap_draws": 40}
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
    assert not OF_THE_PROGRAM.search(text), text
    assert len(set(re.findall(r"\d (k?t)\b(?! per)", text))) <= 1, text
    has_series = record.data.get("ssb") or record.data.get("indices") or record.data.get("area_occupied")
    assert len(document.pictures()) in ((1, 2) if has_series else (0, 1))


@pytest.mark.parametrize("suffix", DOCUMENTS)
@tiny_pictures()
def test_each_format_gives_the_limit_its_grounds_its_interval_and_the_zone(suffix):
    made = render_record(consulted("north_sea_cod"), "cod", [suffix], Style(section_only=True))
    text = text_of(made[f"cod.{suffix}"], suffix)
    for expected in (
        "Blim is 79,700 t of spawning stock biomass (80% interval 54,000–160,000 t)",
        "No Flim is proposed.",
        "Spawning stock biomass in 1999 was 61,500 t, 77% of Blim",
        "The stock is in the Collapse Zone, where F should be",
        "It depends on the choice of curve: those that fit the data give values from 73,100 t to 193,000 t.",
    ):
        assert expected in text
    assert "Reasoning" not in text


def with_b_lim(**changes):
    limits = sample().to_dict()["limits"]
    limits["b_lim"] |= changes
    return words_of(section(sample(limits=limits)))


def test_an_adopted_limit_is_told_with_its_change_its_reason_and_the_rules_own_estimate():
    adopted = {"value": 12.125, "unit": "kt", "measure": "survey index"}
    assert (
        "The Council has set Blim at 12.125 kt in the survey. It is 25% higher than the previous 9.7 kt. "
        "The stock recovered from there. For comparison, Blim would be 12.3 kt (80% interval 9.88–15.4 kt) "
        "if taken as 15% of the highest index value."
    ) in with_b_lim(
        adopted=adopted | {"reason": "The stock recovered from there"},
        in_force=adopted | {"origin": "adopted"},
        previous={"value": 9700.0, "unit": "t"},
        over_previous=1.25,
    )


@pytest.mark.parametrize(
    ("reason", "told"), [("it recovered", ", because it recovered"), ("As in 2004.", " (As in 2004)"), (None, "")]
)
def test_a_short_reason_runs_on_from_the_decision(reason, told):
    adopted = {"value": 9700.0, "unit": "t", "reason": reason}
    assert f"at 9,700 t{told}. For comparison" in with_b_lim(adopted=adopted)


def test_a_limit_is_retained_only_if_it_is_the_previous_one():
    same = {"value": 9700.0, "unit": "t", "measure": "total biomass"}
    text = with_b_lim(adopted=same, previous=same, in_force=same | {"origin": "adopted"}, over_previous=1.0)
    assert "The Council retained Blim at 9,700 t of total biomass." in text
    assert "retained" not in with_b_lim(adopted=same)


def test_two_limits_that_were_kept_share_a_sentence():
    limits = sample().to_dict()["limits"]
    for key, kept in (("b_lim", {"value": 60000.0, "unit": "t"}), ("f_lim", {"value": 0.3, "unit": "per year"})):
        kept["measure"] = "spawning stock biomass" if key == "b_lim" else "mean F over the reference ages"
        limits[key] |= {"adopted": kept, "previous": kept, "in_force": kept | {"origin": "adopted"}, "over_previous": 1}
    text = words_of(section(sample(limits=limits, data={"at_age": {"fbar_ages": [4, 6]}})))
    assert "The Council retained Blim at 60,000 t of spawning stock biomass, and Flim at 0.3 (ages 4–6)." in text


def test_a_defined_limit_gives_its_definition_and_its_whole_interval():
    interval = {"level": 0.8, "lower": 8000.0, "upper": 12000.0, "method": "m", "leaves_out": "the bias"}
    text = with_b_lim(adopted={"value": 9712.3, "unit": "t", "definition": "the SSB of 2007", "interval": interval})
    assert "as the SSB of 2007, which makes it 9,710 t (80% interval 8,000–12,000 t, leaving out the bias)." in text


def test_a_method_with_no_sentence_is_named_by_its_title_and_never_passes_for_well_known():
    text = with_b_lim(adopted=None, method="ours", method_title="our own level", status="determined", interval=None)
    assert "Blim is 12,300 t in the survey, taken as our own level. Its uncertainty has not been" in text


def test_an_adopted_alternative_brings_its_cautions_even_if_it_rounds_to_a_short_number():
    same = {"unit": "kg/tow", "measure": "survey index"}
    other = {"rules": "dfo", "label": "Canada", "method": "m", "title": "A method", "value": 8.004, "ratio": None}
    others = [other | same | {"cautions": ["The peak may be low."]}]
    assert "The peak may be low." in with_b_lim(alternatives=others, adopted={"value": 8.0} | same)
    assert "The peak may be low." not in with_b_lim(alternatives=others, adopted={"value": 8.1} | same)


def test_both_ends_of_an_interval_in_numbers_of_fish_are_on_the_scale_of_the_limit():
    assert "(80% interval 9.88 million–15.4 million)" in with_b_lim(unit="thousands", adopted=None)


@pytest.mark.parametrize(("value", "leads"), [(1000.0, False), (20000.0, True)])
def test_the_proxy_with_a_prior_leads_unless_it_is_below_every_stock_size_observed(value, leads):
    record = consulted("simulated_no_compensation")
    b_lim = record.limits["b_lim"]
    with_prior = b_lim.alternatives[0].model_copy(update={"method": "b50_with_prior", "value": value, "leads": True})
    b_lim = b_lim.model_copy(update={"alternatives": [*b_lim.alternatives, with_prior]})
    text = words_of(section(record.model_copy(update={"limits": record.limits | {"b_lim": b_lim}})))
    assert (text.index(f"{value:,.0f} t") < text.index("7,550 t")) == leads
    assert ("less reliable" in text) != leads


def caution(name, weight, text=None):
    return Caution(id=name, text=text or f"Caveat {name}.", weight=weight, step=6)


def test_only_two_caveats_of_high_weight_are_given_and_the_page_says_if_there_are_more():
    cautions = [caution("A", "high"), caution("B", "low"), caution("C", "high")]
    text = words_of(section(sample(cautions=cautions)))
    assert ". Caveat A. Caveat C. " in text and "Further" not in text
    text = words_of(section(sample(cautions=[*cautions, caution("D", "high")])))
    assert ". Caveat A. Caveat C. " in text and ". Further caveats are given in the full report.\n" in text


@pytest.mark.parametrize(
    ("written", "on_the_page"),
    [
        ("F would be 0.398 per year, in the Collapse Zone (5).", "F would be 0.40, in the Collapse Zone."),
        ("It is 0.996 times B_lim, and F is 0.105 per year.", "It is 0.996 times Blim, and F is 0.105."),
        ("In 1990-1995 it was 12.5 kt.", "In 1990–1995 it was 12,500 t."),
    ],
)
def test_a_caution_is_told_in_its_words_for_readers_with_the_page_s_units(written, on_the_page):
    ours = caution("any", "high", "For the analyst.").model_copy(update={"for_readers": written})
    text = words_of(section(consulted("north_sea_cod").model_copy(update={"cautions": [ours]})))
    assert f". {on_the_page} No Flim" in text and "analyst" not in text


def with_adopted_b_lim(rules, value):
    stock = example("simulated_age_based")
    adopted = {"b_lim": AdoptedValue(value=value, unit="t")}
    record = lrpexpert.consult(stock.model_copy(update={"adopted": adopted}), rules=rules, settings=FEW_DRAWS)
    return words_of(section(record))


def test_an_f_lim_that_was_worked_out_from_the_rules_b_lim_says_so():
    text = with_adopted_b_lim("ices", 40000)
    assert "below 21,600 t; for the adopted Blim it would probably be lower." in text
    assert "Bpa is 55,600 t (1.4 times Blim)." in text


@pytest.mark.parametrize(
    ("f", "told"),
    [(0.2, "where F should be at most Ftarget."), (0.3, "but F is above Ftarget"), (0.4, "but F is above Flim")],
)
def test_a_healthy_stock_that_is_fished_too_hard_is_not_passed_as_sound(f, told):
    current = {
        "biomass": Current(value=70000, unit="t", measure="ssb", year=2025),
        "fishing_mortality": Current(value=f, unit="per year", measure="fbar", year=2025),
    }
    stock = example("simulated_age_based").model_copy(update={"current": current})
    record = lrpexpert.consult(stock, settings=FEW_DRAWS | {"framework": "nafo_2024"})
    assert f"The stock is in the Healthy Zone, {told}" in words_of(section(record))


def test_the_page_says_where_the_estimate_beside_an_adopted_limit_would_change_the_zone():
    told = "If Blim were 23,800 t, the stock would be in the Collapse Zone."
    assert told in with_adopted_b_lim("nafo_2004", 10000)
    assert told not in with_adopted_b_lim("nafo_2004", 40000)


def test_neither_a_doubt_about_a_replaced_estimate_nor_a_trigger_below_the_adopted_limit_is_told():
    assert "rests mostly on the prior" in words_of(section(consulted("simulated_age_based", "with_priors")))
    text = with_adopted_b_lim("with_priors", 200000)
    assert "rests mostly on the prior" not in text and "Btrigger is" not in text


def test_what_a_meeting_tried_is_in_the_same_words_on_the_screen_and_in_the_report():
    record = sample(trials=[{"change": "b_lim=60 kt"}, {"change": "a projection", "after": "No risk"}])
    for text in (words_of(full_report(record)), record_text(record)):
        assert "Adopting “60 kt” as B_lim. It was not kept." in text and "Looked at a projection. No risk." in text


def test_a_councils_caution_in_program_text_is_left_to_the_full_report():
    text = words_of(section(sample(cautions=[caution("ours", "high", "Set min_years in the stock file.")])))
    assert "min_years" not in text and "Further caveats" in text


def test_an_assessment_that_disagrees_comes_first_and_no_advice_follows_from_the_zone():
    other = caution("assessment_disagrees", "high", "By the assessment it is in the Safe Zone (1).")
    cautions = [caution("A", "high"), caution("B", "high"), other]
    text = words_of(section(consulted("north_sea_cod").model_copy(update={"cautions": cautions})))
    assert "By these limits the stock is in the Collapse Zone." in text and "F should be" not in text
    assert ". By the assessment it is in the Safe Zone. Further" in text
    assert "Caveat A." in text and "Caveat B." not in text


def test_what_the_meeting_left_out_is_told_with_its_reason():
    kept = {"name": "Spring survey", "years": [2001, 2003], "values": [1, 3], "unit": "t", "dropped_years": [2002]}
    data = {"indices": [kept], "dropped_indices": [kept | {"name": "Russian survey"}]}
    trials = [
        {"change": "without russian", "kept": False, "reason": "Not this"},
        {"change": "without Russian", "kept": True, "reason": "its coverage was incomplete"},
        {"change": "sr_model=ricker; without 2002", "kept": True, "reason": "The net tore."},
    ]
    record = sample(data=data, trials=trials)
    assert (
        "The Council left out the Russian survey because its coverage was incomplete. "
        "The Council left out the data for 2002 (the net tore)."
    ) in words_of(section(record))
    assert "Choosing “ricker” for “sr model” and leaving out 2002. It was kept" in words_of(full_report(record))


@pytest.mark.parametrize(
    "path", sorted((ROOT / "tests" / "release").glob("*/records/*.json")), ids=lambda path: path.stem
)
def test_a_record_of_an_earlier_release_has_a_section(path):
    record = Record.read(path)
    document = section(record)
    assert not PROGRAM_TEXT.search(words_of(document).replace(record.stock.name, ""))
    assert ("Projections" in headings(document)) == any(study.id == "project" for study in record.studies)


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


@tiny_pictures()
def test_a_batch_gives_the_year_of_each_status_and_the_stocks_of_each_caveat():
    records = [consulted("north_sea_cod"), consulted("simulated_age_based", "ices")]
    text = words_of(summary.document([summary.entry_of(record, Path("a.yaml")) for record in records], "md"))
    assert "\n0.77 (1999)\n" in text
    assert f"\nFor {records[1].stock.name}: {records[1].rule_set.caveat}\n" in text


def test_a_figure_s_interval_says_what_it_leaves_out():
    (fishing,) = (figure for figure in consulted("simulated_replacement").figures if figure.id == "fishing")
    (label,) = (layer.label for layer in fishing.panels[0].layers if layer.tone == "interval")
    assert label == "80% interval of F_lim, leaving out the method's bias"


def test_another_estimate_is_no_caveat_beside_an_adopted_limit():
    cautions = [caution("choice_moves_the_answer", "high", "With 1997, B_lim would be 9 t instead of 8 t.")]
    assert "instead of" not in words_of(section(sample(cautions=cautions)))
    assert "instead of" in words_of(section(consulted("north_sea_cod").model_copy(update={"cautions": cautions})))
