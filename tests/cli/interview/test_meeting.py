"""Whole meetings from piped replies: trials, consequences, reopening and adopting."""

import json

import pytest

from lrpexpert import consult, load_stock
from lrpexpert.cli.interview.hints import nearest_command
from lrpexpert.meeting.state import Meeting
from tests.cli.stopping import command
from tests.meeting.stocks import cod, surveyed
from tests.release.surface import prompts
from tests.support import write_stock


class Sitting:
    """`after[0]` is what came before the first reply, and `after[n]` what the nth brought, each on one line."""

    def __init__(self, path, *replies, options=()):
        done = command("ask", path, *options, input="".join(f"{reply}\n" for reply in replies))
        assert done.exit_code == 0, done.output
        self.prompts = prompts(done.stdout)
        self.after = [" ".join(part.split()) for part in done.stdout.split(" > ")]
        self.saved = path.with_name(f"{path.stem}_meeting.yaml")

    def stock(self):
        return load_stock(self.saved)

    def record(self):
        return json.loads(self.saved.with_suffix(".json").read_bytes())


def test_the_record_lists_every_trial_and_run_on_the_saved_file_repeats_it(tmp_path):
    path = cod(tmp_path)
    before = path.read_bytes()
    replies = ["try sr_model=ricker", "drop", "y", "try without 1996 1997", "keep because of the ageing"]
    sitting = Sitting(path, *replies, "", "", "", "")
    assert "B_lim 79,700 t 73,100 t" in sitting.after[1] and "level off at high SSB?" in sitting.after[1]
    assert "Reopened, since the evidence has changed: Compensation?" in sitting.after[5]
    assert "35 year classes" in sitting.after[5] and "level off at high SSB?" in sitting.after[5]
    record, run = sitting.record(), json.loads(command("run", sitting.saved, "--json").stdout)
    assert [(it["change"], it["kept"], it["reason"]) for it in record["trials"]] == [
        ("sr_model=ricker", False, None),
        ("without 1996 1997", True, "of the ageing"),
    ]
    assert "B_lim 79,700 t" in record["trials"][0]["before"] and "B_lim 73,100 t" in record["trials"][0]["after"]
    assert record["limits"]["b_lim"]["value"] == pytest.approx(78_100, abs=50)
    assert (run["limits"], run["trials"]) == (record["limits"], record["trials"])
    assert path.read_bytes() == before


def test_an_open_end_that_is_kept_takes_in_next_year_s_data(tmp_path):
    sitting = Sitting(cod(tmp_path), "try years 1975-", "keep")
    assert "No B_lim: Recruitment is impaired at low SSB, but shows no plateau" in sitting.after[1]
    assert "B_lim outside these rules: Extended, 128,000 t" in sitting.after[1]
    assert sitting.saved.read_text(encoding="utf-8").count("years: [1975, null]") == 2
    with (tmp_path / "data" / "north_sea_cod.csv").open("a", encoding="utf-8") as table:
        table.write("2000,50000,100000\n")
    assert sitting.stock().ssb.years == sitting.stock().recruits.years == tuple(range(1975, 2001))


def test_a_stack_is_kept_whole_and_can_be_resumed(tmp_path):
    path = surveyed(tmp_path)
    sitting = Sitting(path, "try without the russian", "try without 2004", "keep", "y", "unexploited")
    assert "B_lim 6 kg/tow of survey index 3 kg/tow of survey index" in sitting.after[1]
    assert "Trial: without Russian survey; without 2004" in sitting.after[2]
    assert [index.name for index in sitting.stock().dropped_indices] == ["Russian survey"]
    assert consult(sitting.stock()).limits["b_lim"].value == pytest.approx(0.15 * 17)
    assert "B_lim: 2.55 kg/tow of survey index" in Sitting(path, options=("--save", sitting.saved)).after[0]


def test_back_after_keep_restores_the_file_and_leaves_the_trial_on_record(tmp_path):
    path = surveyed(tmp_path)
    sitting = Sitting(path, "y", "try without Russian", "keep because it changed gear", "back")
    assert "Withdrew without Russian." in sitting.after[4] and "What state was the stock in" in sitting.after[4]
    assert sitting.saved.read_text(encoding="utf-8").startswith(path.read_text(encoding="utf-8").strip())
    assert sitting.stock().answers["index_valid"].value == "yes"
    assert [(it.kept, it.reason) for it in sitting.stock().trials] == [(False, "It was kept, and then withdrawn")]


def test_an_answer_drops_the_trial_and_a_bad_trial_leaves_no_entry(tmp_path):
    sitting = Sitting(surveyed(tmp_path), "keep", "try without Spanish", "try", "try without 2002", "y")
    assert "Nothing is being tried" in sitting.after[1] and "That cannot be tried" in sitting.after[2]
    assert "Type try NAME=VALUE" in sitting.after[3] and "Not kept: without 2002." in sitting.after[5]
    assert [(it.change, it.kept) for it in sitting.stock().trials] == [("without 2002", False)]
    assert sitting.stock().indices[0].dropped_years == ()


def test_a_kept_rule_set_is_saved(tmp_path):
    sitting = Sitting(surveyed(tmp_path), "try rules dfo", "keep")
    assert "second-hand" in sitting.after[1] and sitting.stock().rules == "dfo"
    assert consult(sitting.stock()).limits["b_lim"].value == pytest.approx(0.2 * 40)


def test_an_answer_kept_against_the_evidence_needs_a_reason_and_one_back_undoes_both(tmp_path):
    sitting = Sitting(cod(tmp_path), "try compensation=no", "keep", "We doubt it", "reopen", "", "back")
    assert sitting.prompts[2] == "Reason" and "compensation: no; We doubt it" in sitting.after[4]
    assert "Withdrew compensation=no." in sitting.after[6] and not sitting.stock().answers


def test_a_question_shows_its_cautions_and_where_each_answer_leads(tmp_path):
    shown = Sitting(surveyed(tmp_path), "y").after[1]
    assert "! The index began in 2001, after the largest catch (1980)" in shown
    assert "(about its unfished size): B_lim 6 kg/tow of survey index, no F_lim; above B_lim" in shown
    assert "(fully exploited, at about Bmsy): B_lim 12 kg/tow of survey index, no F_lim; Collapse Zone" in shown


def test_what_if_names_a_limit_as_its_rule_set_does(tmp_path):
    replies = Sitting(write_stock(tmp_path, "rules: ices"), *["what if", "no"] * 8).after[1::2]
    settled = [reply for reply in replies if "F_lim: " in reply]
    assert settled and all(reply.count("F_lim: ") == reply.count("ICES F_lim: ") for reply in settled)


def test_status_gives_the_standing_and_the_previous_limits(tmp_path):
    shown = Sitting(surveyed(tmp_path, "previous: {b_lim: {value: 5, unit: kg/tow}}"), "status").after[1]
    assert "Russian survey 2001-2012" in shown and "if the open questions go as suggested" in shown
    assert "B in 2012 is 1.33 times B_lim" in shown and "Previous limits: B_lim 5 kg/tow" in shown


@pytest.mark.parametrize(("reply", "status"), [("", "provisional"), ("unexploited", "determined")])
def test_only_a_typed_answer_makes_an_assumption_the_analyst_s(tmp_path, reply, status):
    sitting = Sitting(surveyed(tmp_path), "y", reply, "", "")
    assert sitting.prompts[1:] == [
        "unexploited/bmsy/below_bmsy [unexploited]",
        "f_lim/b_lim/no [no]",
        "Write the record? yes/no [yes]",
    ]
    record = sitting.record()
    assert (record["limits"]["b_lim"]["status"], record["limits"]["b_lim"]["value"]) == (status, pytest.approx(6))
    assert ("peak_assumed_unfished" in [it["id"] for it in record["cautions"]]) == (status == "provisional")


def test_reopen_lists_the_file_s_answers_and_the_optional_questions_and_puts_one_again(tmp_path):
    path = surveyed(tmp_path, "answers: {index_valid: yes, peak_state: {value: unexploited, reason: A guess}}")
    sitting = Sitting(path, "reopen", "2", "bmsy", "reopen k_selected", "y", "reopen peak_stat")
    assert "2. peak_state: unexploited; A guess 3. k_selected: optional." in sitting.after[1]
    assert (
        "What state was the stock in" in sitting.after[2]
        and "B_lim: 12 kg/tow of survey index (determined)" in sitting.after[3]
    )
    assert "is not a question that can be reopened" in sitting.after[6] and "peak_state" in sitting.after[6]
    answers = {name: answer.value for name, answer in sitting.stock().answers.items()}
    assert answers == {"index_valid": "yes", "peak_state": "bmsy", "k_selected": "yes"}


@pytest.mark.parametrize("replies", [["b_lim dfo"], ["adopt dfo"], ["b_lim", "dfo"]])
def test_an_alternative_is_adopted_by_name_with_its_measure(tmp_path, replies):
    sitting = Sitting(surveyed(tmp_path), "", "", *replies, "As Canada does")
    adopted = consult(sitting.stock()).limits["b_lim"].adopted
    assert (adopted.value, adopted.unit, adopted.reason) == (8, "kg/tow", "As Canada does")
    saved = sitting.stock().adopted["b_lim"]
    assert saved.measure == "index" and "from the data to 2013, by a second-hand reading of Canada" in saved.source
    assert "B in 2012 is 1 times B_lim" in sitting.after[-2]


@pytest.mark.parametrize("unit", ["Rounded F", "kg/tow", "per tow"])
def test_a_typed_limit_is_saved_with_the_measure_that_the_room_saw_and_a_rate_needs_a_rate_s_unit(tmp_path, unit):
    sitting = Sitting(surveyed(tmp_path), "", "", "b_lim", "7", "", "Rounded", "f_lim", "0.2", unit, "unknown")
    assert {key: it.measure for key, it in sitting.stock().adopted.items()} == {"b_lim": "index"}
    assert "It is saved as 7 kg/tow of survey index." in sitting.after[5]
    assert "F_lim is a rate: type 'per year'" in sitting.after[9]


def test_an_unfinished_sitting_is_pointed_out_and_a_finished_one_is_not(tmp_path):
    path = surveyed(tmp_path)
    first = Sitting(path, "y", "quit")
    assert "unfinished sitting" not in first.after[0]
    notice = Sitting(path).after[0]
    assert f"unfinished sitting on this stock, in {first.saved}" in notice and "--save" in notice
    assert "unfinished sitting" not in Sitting(path, "bmsy", "", "", options=("--save", first.saved)).after[0]
    assert "unfinished sitting" not in Sitting(path).after[0]


@pytest.mark.parametrize(
    ("said", "meant"),
    [
        ("drop the years before 1975", "try years 1975-"),
        ("leave out the Russian survey", "try without Russian survey"),
        ("show the Ricker", "try sr_model=ricker"),
        ("what did we have last year?", "status"),
        ("leave out 1998", "try without 1998"),
        ("leave out 1998 and 2003", "try without 1998, 2003"),
        ("drop 1998 to 2003", "try without 1998-2003"),
        ("omit the years between 1998 and 2003", "try without 1998-2003"),
        ("sr_model=ricker", "try sr_model=ricker"),
        ("what would ICES do?", "try rules ices"),
        ("staus", "status"),
        ("lunch", None),
    ],
)
def test_what_a_room_says_has_a_nearest_command(tmp_path, said, meant):
    meeting = Meeting(load_stock(surveyed(tmp_path)), [])
    assert nearest_command(said, ["status", "try", "keep"], meeting.stock, meeting.consultation().base) == meant


def test_a_reply_that_is_not_understood_gets_the_nearest_command_and_the_same_prompt(tmp_path):
    sitting = Sitting(surveyed(tmp_path), "drop the years before 2005", "try the Ricker")
    assert "Did you mean: try years 2005-" in sitting.after[1]
    assert "Did you mean: try sr_model=ricker" in sitting.after[2]
    assert sitting.prompts == ["yes/no [yes]"] * 3 and not sitting.saved.exists()
