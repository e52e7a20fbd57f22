"""The files that users of release 1.1.0 keep still open, whole. That release wrote or accepted each, in pin.py."""

import shutil
from pathlib import Path

import pytest
import yaml

from lrpexpert import consult, load_stock
from lrpexpert.record import Record
from lrpexpert.report.section.templates import read_wording
from tests.report.reading import headings, words_of
from tests.report.shipped import section
from tests.support import STOCKS, command

KEPT = Path(__file__).parent / "1.1.0" / "files"
QUICK = {"bootstrap_draws": 200}


@pytest.fixture(scope="module")
def meeting():
    return consult(load_stock(KEPT / "meeting.yaml"), settings=QUICK)


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exported")
    shutil.unpack_archive(KEPT / "exported_rules.zip", folder)
    return folder


def test_a_meeting_s_stock_file_gives_all_that_the_meeting_decided(meeting):
    written = yaml.safe_load((KEPT / "meeting.yaml").read_text(encoding="utf-8"))
    assert [trial.model_dump(exclude_none=True) for trial in meeting.trials] == written["trials"]
    assert meeting.notes == ["The survey's gear changed in 1983."]
    answers = {step.id: (step.value, step.reason) for step in meeting.trace if step.origin == "analyst"}
    assert answers == {"compensation": (True, "the curve bends: see the plot"), "b50_reliable": (True, None)}
    b_lim = meeting.limits["b_lim"]
    assert b_lim.value == pytest.approx(62_334.79, rel=1e-4)  # as that release gave it: Ricker, without 1997
    assert (b_lim.in_force.value, b_lim.in_force.unit, b_lim.in_force.origin) == (70_000, "t", "adopted")
    assert (b_lim.adopted.reason, b_lim.adopted.measure) == ("Rounded down.", "spawning stock biomass")


def test_a_wording_file_still_words_the_section(meeting):
    document = section(meeting, read_wording(KEPT / "wording.yaml"))
    text = words_of(document)
    assert "Stock status" in headings(document)
    assert "Scientific Council set Blim at 70,000 t (spawning stock biomass)." in text
    assert "Note: The stock-recruit data are used without 1997." in text


def test_every_sentence_of_a_wording_file_is_taken(exported):
    for path in (KEPT / "wording.yaml", exported / "wording" / "section.yaml"):
        wording = read_wording(path)
        for part, sentences in yaml.safe_load(path.read_text(encoding="utf-8")).items():
            assert sentences.items() <= getattr(wording, part).items()


@pytest.mark.parametrize(
    ("name", "stock", "record"),
    [
        ("nafo_2004", "simulated_age_based", "honest_intervals"),
        ("extended", "simulated_no_compensation", "extended"),
        ("ices", "simulated_age_based", "ices"),
        ("dfo", "simulated_age_based", "canadian"),
    ],
)
def test_an_exported_rule_set_is_sound_and_gives_the_limits_that_it_gave(exported, name, stock, record):
    overlay = exported if name == "nafo_2004" else exported / name
    done = command("rules", "check", "--rules", name, "--rules", overlay)
    assert done.exit_code == 0, done.output
    then = Record.read(KEPT.parent / "records" / f"{record}.json")
    now = consult(load_stock(STOCKS / f"{stock}.yaml"), rules=[name, overlay], settings=QUICK)
    for key, limit in then.limits.items():
        assert now.limits[key].method == limit.method
        assert now.limits[key].value == pytest.approx(limit.value, rel=1e-4)
