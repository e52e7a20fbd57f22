"""The files that users keep still open, whole. Their release wrote or accepted each, in pin.py."""

import shutil
from pathlib import Path

import pytest
import yaml

from lrpexpert import consult, load_stock
from lrpexpert.audit.mismatches import mismatches
from lrpexpert.record import Record
from lrpexpert.report.section.templates import read_wording
from tests.report.reading import headings, words_of
from tests.report.shipped import section
from tests.support import STOCKS, command

HERE = Path(__file__).parent
QUICK = {"bootstrap_draws": 200}


@pytest.fixture(scope="module", params=["1.1.0", "1.2.0"])
def kept(request):
    return HERE / request.param / "files"


@pytest.fixture(scope="module")
def meeting(kept):
    return consult(load_stock(kept / "meeting.yaml"), settings=QUICK)


@pytest.fixture(scope="module")
def exported(kept, tmp_path_factory):
    folder = tmp_path_factory.mktemp("exported")
    shutil.unpack_archive(kept / "exported_rules.zip", folder)
    return folder


def test_a_meeting_s_stock_file_gives_all_that_the_meeting_decided(kept, meeting):
    written = yaml.safe_load((kept / "meeting.yaml").read_text(encoding="utf-8"))
    assert [trial.model_dump(exclude_none=True) for trial in meeting.trials] == written["trials"]
    assert meeting.notes == ["The survey's gear changed in 1983."]
    answers = {step.id: (step.value, step.reason) for step in meeting.trace if step.origin == "analyst"}
    assert answers == {"compensation": (True, "the curve bends: see the plot"), "b50_reliable": (True, None)}
    b_lim = meeting.limits["b_lim"]
    assert b_lim.value == pytest.approx(62_334.79, rel=1e-4)  # as that release gave it: Ricker, without 1997
    assert (b_lim.in_force.value, b_lim.in_force.unit, b_lim.in_force.origin) == (70_000, "t", "adopted")
    assert (b_lim.adopted.reason, b_lim.adopted.measure) == ("Rounded down.", "spawning stock biomass")


def test_a_wording_file_still_words_the_section(kept, meeting):
    document = section(meeting, read_wording(kept / "wording.yaml"))
    text = words_of(document)
    assert "Stock status" in headings(document)
    assert "Scientific Council set Blim at 70,000 t (spawning stock biomass)." in text
    assert "Note: The stock-recruit data are used without 1997." in text


def test_every_sentence_of_a_wording_file_is_taken(kept, exported):
    for path in (kept / "wording.yaml", exported / "wording" / "section.yaml"):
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
    then = Record.read(HERE / "1.1.0" / "records" / f"{record}.json")  # these limits are the same in both releases
    now = consult(load_stock(STOCKS / f"{stock}.yaml"), rules=[name, overlay], settings=QUICK)
    for key, limit in then.limits.items():
        assert now.limits[key].method == limit.method
        assert now.limits[key].value == pytest.approx(limit.value, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "record"), [("with_error.yaml", "with_error"), ("next_year/simulated_cod_2024.yaml", "next_year")]
)
def test_a_stock_file_with_errors_and_a_defined_limit_holds_all_that_it_held(name, record):
    then = Record.read(HERE / "1.2.0" / "records" / f"{record}.json")
    now = consult(load_stock(HERE / "1.2.0" / "files" / name), settings=QUICK)
    assert not list(mismatches(then.data, now.data))
    for key, limit in then.limits.items():
        assert now.limits[key].in_force.value == pytest.approx(limit.in_force.value, rel=1e-4)
    assert now.limits["b_lim"].adopted.definition == then.limits["b_lim"].adopted.definition is not None
