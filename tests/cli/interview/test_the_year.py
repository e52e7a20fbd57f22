"""The Council's year: adopting at any prompt, the room's questions, and coming back next year."""

import json
import re
from contextlib import closing

import pytest

from lrpexpert import consult, load_stock
from lrpexpert.cli.interview import results, views
from lrpexpert.common.errors import InputError
from lrpexpert.common.text import chance, number, show
from lrpexpert.meeting.adopting import propose
from lrpexpert.meeting.catches import with_catch
from lrpexpert.meeting.changes import read_change
from lrpexpert.meeting.state import Meeting
from lrpexpert.meeting.trying import Trials
from lrpexpert.report.status import status_text, stock_ratio
from tests.cli.interview.room import Terminal, needs_a_terminal
from tests.cli.interview.test_meeting import Sitting
from tests.cli.stopping import command
from tests.meeting.stocks import FEW_DRAWS, cod, surveyed
from tests.support import STOCKS, write_stock

PREVIOUS = "previous: {b_lim: {value: 60000, unit: t, measure: ssb, source: Last year}}\n"


def two_measures(folder, more=PREVIOUS):
    """Invented. The rules' B_lim is 15% of a survey's peak of 400 kt, and the SSB falls from 120,000 to 30,000 t."""
    ssb = {2001 + n: 120_000 - 10_000 * n for n in range(10)}
    survey = dict(enumerate([300, 400, 340, 280, 250, 200, 180, 150, 120, 100], 2001))
    text = f"ssb: {{values: {ssb}, unit: t}}\nindices: [{{name: Spring survey, values: {survey}, unit: kt}}]\n"
    return write_stock(folder, text + FEW_DRAWS + more)


def produced(folder):
    text = (STOCKS / "simulated_production.yaml").read_text(encoding="utf-8").partition("scenarios:")[0]
    path = folder / "stock.yaml"
    path.write_text(text.replace("data/", f"{STOCKS.as_posix()}/data/") + FEW_DRAWS, encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def consultation(tmp_path_factory):
    return Meeting(load_stock(two_measures(tmp_path_factory.mktemp("stock"))), []).consultation()


@pytest.mark.parametrize(
    ("typed", "readings"),
    [
        ("previous", [(60_000, "t", "ssb")]),
        ("60000 t", [(60_000, "t", "ssb")]),
        ("60000", [(60_000, "t", "ssb")]),
        ("60 kt", [(60, "kt", "index"), (60, "kt", "ssb")]),
        ("60", [(60, "kt", "index"), (60, "kt", "ssb")]),
        ("60 kt of SSB", [(60, "kt", "ssb")]),
        ("60 kt index", [(60, "kt", "index")]),
        ("rules", [(60, "kt", "index")]),
        ("the SSB of 2007", [(60_000, "t", "ssb")]),
        ("mean ssb 2001-2003", [(110_000, "t", "ssb")]),
        ("30% of spring in 2002", [(120, "kt", "index")]),
    ],
)
def test_what_a_room_types_is_read_in_every_measure_that_it_could_mean(consultation, typed, readings):
    proposal = propose(consultation, "b_lim", typed)
    assert [(entry.value, entry.unit, entry.measure) for entry in proposal.readings] == readings


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("60,000 t", "could be 60000 or 60.000"),
        ("60 000 t", "is not a value"),
        ("60000 tones", "None of this stock's data are in 'tones'"),
        ("0 t", "above zero"),
        ("0.3 per year", "B_lim is a stock size"),
        ("5 t of mean F", "not a measure of mean F"),
        ("9000000000", "cannot be told"),
        ("SSB of 1990", "The series has 2001-2010"),
        ("autumn of 2005", "is not SSB or an index"),
        ("30 x SSB of 2005", "add %"),
    ],
)
def test_what_cannot_be_adopted_says_why(consultation, typed, message):
    with pytest.raises(InputError, match=message):
        propose(consultation, "b_lim", typed)


def test_adopting_at_a_question_shows_the_status_and_back_undoes_each_step(tmp_path):
    replies = ["adopt b_lim previous because no benchmark", "adopt b_lim 40 kt", "", "ssb", "back"]
    sitting = Sitting(two_measures(tmp_path), *replies)
    assert "Spring survey: Does the index track" in sitting.after[0]
    assert "B in 2010 is 0.5 times B_lim" in sitting.after[1]
    assert "60,000 t of SSB" in sitting.after[1] and "60 kt of survey index" in sitting.after[1]
    assert sitting.prompts[2:5] == ["Which? 1/2/none", "Which? 1/2/none", "yes/no [yes]"]
    assert "B in 2010 is 0.75 times B_lim" in sitting.after[4]
    adopted = sitting.stock().adopted["b_lim"]
    assert (adopted.value, adopted.measure, adopted.reason) == (60_000, "ssb", "no benchmark")


def test_the_last_prompt_takes_the_same_forms_and_a_definition_is_saved_as_one(tmp_path):
    replies = ["y", "bmsy", "b_lim 50000", "b_lim SSB of 2007", "try without 2007", "", ""]
    sitting = Sitting(two_measures(tmp_path), *replies)
    assert "Adopted for B_lim: 50,000 t of SSB" in sitting.after[3]
    assert "That cannot be tried: B_lim would be the SSB of 2007" in sitting.after[5]
    assert sitting.record()["limits"]["b_lim"]["adopted"]["definition"] == "the SSB of 2007"
    assert "defined_as: {series: ssb, years: [2007, 2007]}" in sitting.saved.read_text(encoding="utf-8")


def test_a_limit_and_a_cv_are_tried_compared_and_kept(tmp_path):
    replies = ["try b_lim=30000", "try cv=0.2", "compare", "keep because of the review", "y", "bmsy", "", ""]
    sitting = Sitting(two_measures(tmp_path), *replies)
    stock = sitting.stock()
    assert (stock.ssb.cv, stock.adopted["b_lim"].value) == (0.2, 30_000)
    assert stock.adopted["b_lim"].reason == "of the review"
    for words in ("NAFO 2004 60 kt of survey index - 1.7 -", "Previous 60,000 t of SSB - 0.5 over 99%"):
        assert words in sitting.after[3]
    record = sitting.record()
    risk = record["status"]["values"]["in_force"]["b_lim"]["probability"]
    assert risk == pytest.approx(0.5, abs=0.1)  # the stock is at the limit
    assert f"Adopted* 30,000 t of SSB - 1 {risk:.0%}" in sitting.after[3]
    assert "Previous 60,000 t of SSB (ratio 0.5, risk over 99%)" in record["trials"][-1]["after"]


def test_the_room_s_catches_are_those_of_the_project_command_and_go_in_the_record(tmp_path):
    path = produced(tmp_path)
    unit = load_stock(path).catch.unit
    sitting = Sitting(path, "project 4", "catch 900000000", f"catch 3 {unit}", "catch 20%", "", "", "")
    assert "Add the unit that you mean" in sitting.after[2]
    assert f"Catch 3 {unit} 3 " in sitting.after[3]
    expected = json.loads(command("project", path, "--years", 4, "--max-risk", 0.2, "--json").stdout)
    sentence = next(text for text in expected["paragraphs"] if "within 20%" in text)
    assert sentence in sitting.after[4]
    record = sitting.record()
    assert sentence in record["trials"][-1]["after"] and f"Catch 3 {unit}" in record["trials"][-1]["after"]
    assert [study["id"] for study in record["studies"]] == ["project"]


def option_names(study):
    return [option["name"] for option in study["values"]["options"]]


@pytest.mark.parametrize("options", ["", "scenarios: {project: {years: 3, options: [{f: 0}, {catch: 2}]}}\n"])
def test_a_catch_that_the_room_adds_joins_the_other_options_in_the_section(tmp_path, options):
    path = produced(tmp_path)
    path.write_text(path.read_text(encoding="utf-8") + options, encoding="utf-8")
    unit = load_stock(path).catch.unit
    first = Sitting(path, "catch 3.25", "catch 7.5", "back")
    assert "Withdrew the catch that was added" in first.after[3]
    Sitting(path, "try without 2005", "catch 4.5", "keep", "", "", "", options=("--save", first.saved))
    (without,) = consult(load_stock(path), include="project").to_dict()["studies"]
    (study,) = first.record()["studies"]
    assert option_names(study)[-2:] == [f"Catch 3.25 {unit}", f"Catch 4.5 {unit}"]
    assert len(option_names(study)) == len(option_names(without)) + 2
    assert consult(first.stock(), include="project").to_dict()["studies"] == [study]
    command("report", first.saved.with_suffix(".json"), "--style", "section", "--format", "md")
    assert "Catch 3" in first.saved.with_suffix(".md").read_text(encoding="utf-8").replace("\u00a0", " ")
    replaced = json.loads(command("project", first.saved, "--catch", 1, "--json").stdout)
    assert len(replaced["options"]) == 1


def test_the_room_sees_the_figures_that_run_and_project_give_on_the_saved_file(tmp_path):
    path = produced(tmp_path)
    replies = ["try without 2005", "keep", "adopt f_lim 0.2", "status", "compare", "project 3", "catch 3", "catch 25%"]
    sitting = Sitting(path, *replies)
    saved = sitting.stock()
    assert status_text(consult(saved)) in sitting.after[4]
    for rules in ("nafo_2004", "extended", "dfo"):
        record = consult(saved, rules=rules)
        limit = record.limits["b_lim"]
        ratio = stock_ratio(record, "b_lim")
        ends = f"{number(limit.interval.lower)} to {number(limit.interval.upper)}"
        row = f" {show(limit.value, limit.unit)} {ends} {number(ratio.ratio, 2)} {chance(ratio.probability)}"
        assert re.search(rf"{record.rule_set.label}\*?{re.escape(row)}", sitting.after[5])
    done = command("project", sitting.saved, "--years", 3, "--catch", 3, "--max-risk", 0.25, "--json")
    table = next(table for table in json.loads(done.stdout)["tables"] if table["id"] == "risk_table")
    left_out = [column["name"] for column in table["columns"] if column["name"].startswith("yield")][1:]
    for row in table["rows"]:
        cells = dict(zip([column["name"] for column in table["columns"]], row, strict=True))
        name = cells.pop("option")
        figures = [value for key, value in cells.items() if key not in (*left_out, "p_below_b_trigger")]
        seen = sitting.after[8].partition(f"{name} ")[2].split()[: len(figures)]
        assert [float(text.replace(",", "")) for text in seen] == pytest.approx(figures, rel=0.005)


def test_a_study_that_was_looked_at_reaches_the_record_of_a_later_sitting(tmp_path):
    first = Sitting(surveyed(tmp_path), "y", "sensitivity", "quit")
    Sitting(tmp_path / "surveyed.yaml", "", "", "", options=("--save", first.saved))
    record = first.record()
    assert record["trials"][0]["change"] == "the sensitivity study" and record["studies"]
    told = " ".join(command("run", first.saved).stdout.split())
    assert "Looked at the sensitivity study" in told and "Before: None" not in told


def test_a_sitting_that_kept_a_cv_can_be_resumed_from_the_stock_file(tmp_path):
    path = two_measures(tmp_path)
    first = Sitting(path, "try cv=0.2 for ssb", "try cv=0.3 for spring", "keep")
    assert "Resuming from" in Sitting(path, "y", options=("--save", first.saved)).after[0]
    assert (first.stock().ssb.cv, first.stock().indices[0].cv) == (0.2, 0.3)


def test_a_rule_set_is_adopted_by_the_label_on_the_screen_but_not_during_a_trial(tmp_path):
    replies = ["try without Russian", "adopt b_lim Canada", "drop", "adopt b_lim Canada", "try rules with priors"]
    sitting = Sitting(surveyed(tmp_path), *replies)
    assert "First type keep or drop" in sitting.after[2]
    assert sitting.stock().adopted["b_lim"].value == 0.2 * 40
    assert sitting.stock().trials[-1].change == "rules with_priors"


@pytest.mark.parametrize(
    ("replies", "doubted"),
    [(["adopt b_lim 60 t"], True), (["adopt b_lim 60000 t"], False), (["y", "bmsy", "b_lim", "60000", "", "So"], True)],
)
def test_a_limit_that_is_far_from_the_size_of_the_stock_is_pointed_out(tmp_path, replies, doubted):
    assert ("Check the unit" in Sitting(two_measures(tmp_path), *replies).after[len(replies)]) == doubted


def test_back_at_the_question_of_measure_withdraws_nothing_else(tmp_path):
    sitting = Sitting(two_measures(tmp_path), "y", "adopt b_lim 60", "back")
    assert list(sitting.stock().answers) == ["index_valid"] and not sitting.stock().adopted


@pytest.mark.parametrize(("typed", "catch"), [("5", 5), ("5000", 5), ("5000 t", 5), ("0", 0)])
def test_a_catch_with_no_unit_is_of_the_size_of_the_fishery(tmp_path, typed, catch):
    stock = load_stock(write_stock(tmp_path, "catch: {values: {2001: 9, 2002: 12}, unit: kt}"))
    assert with_catch(typed, stock).project.more_catches == (catch,)


@pytest.mark.parametrize("reply", ["compare", "try cv=0.2", "try b_lim=50000 t", "status"])
def test_a_reply_has_its_plot_and_its_words_on_24_lines(tmp_path, reply):
    printed = command("ask", two_measures(tmp_path), input=f"{reply}\n").stdout.partition(f"> {reply}\n")[2]
    lines = printed.partition(" > ")[0].splitlines()
    assert max(map(len, lines)) < 80
    if reply == "status":
        assert len(lines) <= 24
    else:
        assert any(re.match(r"(SSB|Index|Survey index) \(", line) for line in lines[-24:])


def test_a_trial_shows_the_figure_and_the_tests_that_it_changes(tmp_path):
    trials = Trials(Meeting(load_stock(cod(tmp_path)), []))
    view = views.trial(trials.attempt(read_change("years 1975-")), None, [])
    assert [figure.id for figure in view.figures.values()] == ["year_classes", "year_classes"]
    before, after = (figure.panels[0].layers for figure in view.figures.values())
    assert (after[-1].label, len(after[-1].x)) == ("Left out", 1975 - 1963)
    assert max(after[-1].x) == max(max(layer.x) for layer in before if layer.kind == "points")
    (failed,) = [item for item in view.items if item.kind == "failed"]
    assert "proportional line" in failed.text and failed.lead == "Turned" and "(was p = 0.00" in failed.text


@pytest.mark.parametrize("room", range(1, 9))
def test_a_caution_is_shown_whole_or_counted(room):
    cautions = [f"Caution {n} " + "is long " * 15 + "and ends here." for n in range(3)]
    shown = " ".join(" ".join(results.whole_cautions(cautions, room)).split())
    whole = sum(caution in shown for caution in cautions)
    assert whole == shown.count("Caution") >= 1
    assert whole == 3 or f"read {3 - whole} more" in shown


def test_a_folder_is_taken_and_an_unfinished_sitting_goes_on_in_its_own_file_and_page(tmp_path, monkeypatch):
    monkeypatch.setattr("lrpexpert.cli.interview.projector.page._has_a_desktop", lambda: False)
    surveyed(tmp_path)
    first = command("ask", tmp_path, "--screen", input="y\nquit\n")
    assert first.stdout.rstrip().endswith("--screen")
    command("ask", tmp_path, "--screen", input="below_bmsy\nquit\n")
    assert {path.name for path in tmp_path.iterdir()} == {
        "surveyed.yaml",
        "surveyed_meeting.yaml",
        "surveyed_meeting_screen",
    }
    assert list(load_stock(tmp_path / "surveyed_meeting.yaml").answers) == ["index_valid", "peak_state"]
    assert "below_bmsy" not in (tmp_path / "surveyed_meeting_screen" / "state.js").read_text(encoding="utf-8")


@needs_a_terminal
def test_at_a_terminal_a_value_that_could_be_two_things_is_asked_about(tmp_path):
    path = two_measures(tmp_path, "answers: {index_valid: yes, peak_state: bmsy}\n")
    with closing(Terminal(tmp_path)) as terminal:
        terminal.type(path.name)
        terminal.type("status")
        assert "Where the stock stands" in terminal.lines()
        terminal.type("b_lim")
        terminal.type("60")
        assert "1. 60 kt of survey index 2. 60 kt of SSB" in terminal.type("")
        terminal.type("2")
        assert "B in 2010 is 0.5 times B_lim" in terminal.type("Agreed")


def test_two_years_from_import_to_section_with_no_file_edited_by_hand(tmp_path):
    rows = (STOCKS / "data" / "north_sea_cod.csv").read_text(encoding="utf-8").splitlines(keepends=True)
    (tmp_path / "cod.csv").write_text("".join(rows[:-1]), encoding="utf-8")
    first = tmp_path / "first"
    second = tmp_path / "second"
    command("import", tmp_path / "cod.csv", "--out", first, "--recruits-by", "year_class", "--recruit-age", 1)
    replies = ["try without 1996", "keep because of the ageing", "adopt b_lim 70000 t because it was agreed"]
    quick = ("--set", "bootstrap_draws=100", "--set", "intervals=given_model")
    meeting = Sitting(first / "cod.yaml", *replies, "", "", "", "", options=quick)
    last_year = {path: path.read_bytes() for path in first.iterdir()}

    done = command("update", meeting.saved, STOCKS / "data" / "north_sea_cod.csv", "--out", second)
    assert "against cod_meeting.json" in done.stdout and "SSB: years added: 1999" in done.stdout
    meeting = Sitting(second / "cod.yaml", "", "")
    assert meeting.prompts == ["f_lim/b_lim/no [no]", "Write the record? yes/no [yes]"]
    record = meeting.saved.with_suffix(".json")
    command("report", record, "--style", "section", "--format", "md", "--out", tmp_path / "section")
    (section,) = (tmp_path / "section").glob("*.md")
    assert "70,000 t" in section.read_text(encoding="utf-8").replace("\u00a0", " ")

    stock = load_stock(meeting.saved)
    assert (stock.ssb.dropped_years, stock.trials[0].reason) == ((1996,), "of the ageing")
    assert stock.previous["b_lim"].value == stock.adopted["b_lim"].value == 70_000
    latest = float(rows[-1].split(",")[1])
    assert consult(stock).status.values["in_force"]["b_lim"]["ratio"] == pytest.approx(latest / 70_000)
    assert {path: path.read_bytes() for path in first.iterdir()} == last_year
