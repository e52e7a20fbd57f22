"""The installed command at a real pseudo-terminal, and fed from a pipe."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from contextlib import chdir, contextmanager

import pytest

from lrpexpert import consult, load_stock
from tests import remembering
from tests.cli.stopping import command
from tests.support import STOCKS, lrpexpert

COMMAND = shutil.which("lrpexpert", path=sysconfig.get_path("scripts"))
COLOUR, BRAILLE = r"\x1b\[[0-9;?]*[A-Za-z]", "[\u2800-\u28ff]"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(STOCKS, tmp_path / "stocks")


@contextmanager
def terminal(folder, *arguments, program=(COMMAND,)):
    pexpect = pytest.importorskip("pexpect", reason="pseudo-terminals need POSIX")
    first, *rest = program
    child = pexpect.spawn(
        first, [*rest, "ask", *arguments], cwd=folder, encoding="utf-8", dimensions=(24, 80), timeout=60
    )
    child.delaybeforesend = None
    try:
        yield child
    finally:
        child.close(force=True)


def converse(child, *exchanges):
    """Each exchange is text that must be on the screen, and the reply to its prompt."""
    for expected, reply in exchanges:
        child.expect_exact(" > ")
        shown = re.sub(COLOUR, "", child.before)
        assert expected in " ".join(shown.split()), shown
        assert re.sub(BRAILLE, "", shown).isascii() and max(map(len, shown.splitlines())) <= 80
        child.sendline(reply)


def finish(child):
    rest = child.read()
    child.close()
    assert "Traceback" not in rest
    return rest, child.exitstatus


def piped(folder, replies, *arguments):
    with chdir(folder):
        done = command("ask", *arguments, input="".join(f"{reply}\n" for reply in replies))
    assert done.exit_code == 0, done.output
    return " ".join(done.stdout.split())


def limits(path, **settings):
    record = consult(load_stock(path), settings=settings)
    return {name: (limit.status, limit.method, limit.value) for name, limit in record.limits.items()}


CLOSE = [("adopt another value", ""), ("Write the record", "")]
BRANCHES = {
    "simulated_age_based": [("Hockey stick against a constant", ""), ("B50, the SSB", "Y")],
    "simulated_production": [("Pooled R-squared", "")],
    "simulated_no_compensation": [("Suggested: no", ""), ("median survival", "ye")],
    "simulated_replacement": [
        ("valid fit", ""),
        ("Replacement ratio, log scale", ""),
        ("@ Highest value", "yes"),
        ("What state", "unex"),
    ],
    "simulated_distribution": [],
}


@pytest.mark.parametrize("name", BRANCHES)
def test_each_branch_ends_in_a_record_that_run_repeats(folder, name):
    quick = ("--set", "bootstrap_draws=50", "--set", "intervals=given_model")
    with terminal(folder, f"{name}.yaml", *quick, program=remembering.PROGRAM) as child:
        converse(child, *BRANCHES[name], *CLOSE)
        assert finish(child)[1] == 0
    written, again = (
        json.loads((folder / f"{name}_meeting.json").read_bytes()),
        consult(load_stock(folder / f"{name}_meeting.yaml")),
    )
    assert written["provenance"]["record_sha256"] == again.provenance.record_sha256
    unasked = limits(folder / f"{name}.yaml", bootstrap_draws=50, intervals="given_model")
    assert [it[1:] for it in unasked.values()] == [(it.method, it.value) for it in again.limits.values()]
    assert {limit.status for limit in again.limits.values()} <= {"determined", "undetermined"}
    assert (folder / f"{name}.yaml").read_bytes() == (STOCKS / f"{name}.yaml").read_bytes()


def test_override_back_interruption_and_resume(folder):
    saved = folder / "north_sea_cod_meeting.yaml"
    with terminal(folder, "north_sea_cod.yaml") as child:
        converse(child, ("Suggested: yes", "no"), ("against the evidence", ""), ("needs a few words", "We doubt: it"))
        converse(child, ("where the evidence says yes", "note Spain objects"))
        assert load_stock(saved).answers["compensation"].reason == "We doubt: it"
        converse(child, ("Noted", "back"), ("Withdrew compensation", "y"))
        child.expect_exact(" > ")
        child.sendintr()
        rest, status = finish(child)
    assert status == 130 and f"lrpexpert ask {saved.name} --save {saved.name}" in rest
    with terminal(folder, saved.name, "--save", saved.name) as child:
        converse(child, ("B50, the SSB", ""), ("B_lim: 79,700 t", "b_lim"), ("Value", "70,5 kt"), ("Reason", "Rounded"))
        converse(child, ("B_lim: 70.5 kt (adopted)", "no"), ("Write the record", "no"))
        assert finish(child)[1] == 0
    record = consult(load_stock(saved))
    assert (record.limits["b_lim"].adopted.value, record.limits["b_lim"].adopted.reason, record.notes) == (
        70.5,
        "Rounded",
        ["Spain objects"],
    )


def test_with_no_file_branch_4_takes_the_council_s_estimate_and_survives_a_closed_terminal(tmp_path):
    with terminal(tmp_path, "--name", "NO") as child:
        converse(
            child, ("SSB and recruitment", "n"), ("total catches", "n"), ("each age", "n"), ("index of stock", "n")
        )
        converse(
            child,
            ("area that the stock", "y"),
            ("disperse", "yes because it lays egg cases"),
            ("greatest area", "1,500"),
        )
        converse(
            child, ("could be 1500 or 1.500", "1500"), ("Unit", "t"), ("km2 or nmi2", "km2"), ("Source", "The survey")
        )
        child.expect_exact("B_lim: 375 km2")
    stock = load_stock(tmp_path / "no_meeting.yaml")
    assert (stock.name, stock.estimates["greatest_area"].source) == ("NO", "The survey")
    assert limits(tmp_path / "no_meeting.yaml")["b_lim"] == ("determined", "area_decline", 375)


def test_commands_and_bad_replies_leave_the_question_open(folder):
    text = piped(folder, ["why", "what if", "trace", "w", "maybe", "back", "help", "sens", "q"], "north_sea_cod.yaml")
    assert "It is needed to conclude: B_lim" in text and "If no: F_lim: undetermined. B_lim: undetermined." in text
    assert "1. Are there estimates" in text and "could be why or what if" in text and "Type yes or no" in text
    assert "nothing to withdraw" in text and "Retrospective: " in text
    assert not list(folder.glob("*_meeting*"))


def test_a_decimal_comma_and_the_end_of_input(tmp_path):
    piped(tmp_path, ["n", "n", "n", "y", "y", "bel", "2", "0,5", "40 kg/tow"], "--save", "a.yaml")
    assert limits(tmp_path / "a.yaml")["b_lim"] == ("determined", "index_decline", 24)
    assert "Withdrew highest_index" in piped(tmp_path, ["back", "back"], "--save", "a.yaml")
    stock = load_stock(tmp_path / "a.yaml")
    assert not stock.estimates and list(stock.answers)[-1] == "peak_state"


def test_a_reason_that_was_cut_off_is_asked_for_on_resuming(folder):
    for replies in (["no"], ["We doubt it"]):
        piped(folder, replies, "north_sea_cod.yaml", "--save", "a.yaml")
    assert load_stock(folder / "a.yaml").answers["compensation"].reason == "We doubt it"


def test_unknown_leaves_the_limit_waiting_and_is_asked_again_next_time(tmp_path):
    assert "B_lim: needs an answer" in piped(tmp_path, ["n", "n", "n", "n", "y", "unknown"], "--save", "a.yaml")
    piped(tmp_path, ["y"], "--save", "a.yaml")
    assert limits(tmp_path / "a.yaml")["b_lim"][0] == "method_only"


@pytest.mark.parametrize(
    "answers", ["", "answers:\n    k_selected: no  # agreed\n", "answers: {k_selected: no}\n", "answers:\n"]
)
def test_saving_in_place_keeps_every_other_line(folder, answers):
    path = folder / "north_sea_cod.yaml"
    before = f"{path.read_text(encoding='utf-8')}{answers}\n# The end\nsettings:   {{seed:  1e3}}  # odd spacing\n"
    path.write_bytes(before.replace("\n", "\r\n").encode())
    piped(folder, ["y", "y"], path.name, "--save", path.name)
    after = path.read_bytes().decode().split("\r\n")
    assert [line for line in before.splitlines() if line not in after] == [
        line for line in answers.splitlines() if "{" in line
    ]
    assert {"compensation", "b50_reliable"} <= load_stock(path).answers.keys()


def test_saving_elsewhere_keeps_the_paths_and_the_settings(folder, tmp_path):
    saved = tmp_path / "June meeting" / "2026" / "a.yaml"
    piped(folder, ["y"], "simulated_age_based.yaml", "--save", saved, "--set", "sr_model=ricker")
    assert (
        consult(load_stock(saved)).limits
        == consult(load_stock(folder / "simulated_age_based.yaml"), settings={"sr_model": "ricker"}).limits
    )


@pytest.mark.parametrize("target", ["simulated_production.yaml", "data/north_sea_cod.csv"])
def test_save_never_replaces_another_file(folder, target):
    assert lrpexpert("ask", "north_sea_cod.yaml", "--save", target, input="y\n", cwd=folder).returncode == 1
    assert (folder / target).read_bytes() == (STOCKS / target).read_bytes()


def test_a_console_that_is_not_utf_8_and_a_start_without_numpy(tmp_path):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "lrpexpert", "ask", "--name", "Треска"],
        input=b"n\n",
        capture_output=True,
        cwd=tmp_path,
        env=os.environ | {"PYTHONIOENCODING": "cp437"},
    )
    assert done.returncode == 0 and b"total catches" in done.stdout and b"numpy" not in done.stderr
    assert load_stock(next(tmp_path.glob("*.yaml"))).name == "Треска"
