"""Whatever a release wrote or offered still works. Each folder here was made by that release, with pin.py."""

import json
from contextlib import nullcontext
from functools import cache
from pathlib import Path

import pytest

from lrpexpert.audit.mismatches import mismatches
from lrpexpert.audit.replay import new_run
from lrpexpert.audit.verify import verify
from lrpexpert.engine.loading import load_rules
from lrpexpert.record import Record
from lrpexpert.report.formats import render_record
from lrpexpert.report.writers.terminal import record_text
from tests.release import pin, surface
from tests.report.reading import tiny_pictures

HERE = Path(__file__).parent
RECORDS = sorted(HERE.glob("*/records/*.json"))
DRAWN = ("area", "cod")  # drawing is slow, so the other records get blank pictures
todays_commands = cache(surface.commands)
todays_names = cache(surface.public_names)


def pinned(name):
    """Each entry of this list, from every release."""
    return [
        pytest.param(key, entry, id=f"{path.parent.name} {key}")
        for path in sorted(HERE.glob(f"*/{name}.json"))
        for key, entry in json.loads(path.read_text(encoding="utf-8")).items()
    ]


def printed_keys():
    """The keys that each command has printed in any release, so that it is run only once."""
    keys = {}
    for entry in pinned("json_keys"):
        keys.setdefault(entry.values[0], set()).update(entry.values[1])
    return keys.items()


@pytest.fixture
def examples(tmp_path, monkeypatch):
    pin.copy_examples(tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_records_reach_every_method_and_study():
    records = [Record.read(path) for path in RECORDS]
    valued = {limit.method for record in records for limit in record.limits.values() if limit.value}
    assert valued >= {*load_rules().base.methods, "recovery_in_a_generation"}
    studies = {section.id for record in records for section in record.studies if section.values}
    assert studies >= {"decision_sensitivity", "retrospective", "robustness", "compare", "project", "risk", "simulate"}
    models = {(it.id, it.values["model"]) for record in records for it in record.studies if "model" in it.values}
    assert len(models) == 7  # three studies on two kinds of stock, and the projection of an index


@pytest.mark.parametrize("path", RECORDS, ids=lambda path: f"{path.parts[-3]} {path.stem}")
def test_a_record_opens_whole_and_verifies_and_a_new_one_has_its_keys(path, monkeypatch):
    fresh = []  # verify makes the new run, so the test need not make it again
    monkeypatch.setattr("lrpexpert.audit.verify.new_run", lambda record: fresh.append(new_run(record)) or fresh[0])
    found = verify(path)
    assert (found.differences, found.edited) == ([], False)
    stored = json.loads(path.read_text(encoding="utf-8"))
    assert not list(mismatches(stored, found.record.to_dict()))
    today = fresh[0] if fresh else new_run(found.record)
    keys, read_from_files = surface.json_keys(stored), surface.json_keys({"provenance": stored["provenance"]})
    assert keys - read_from_files <= surface.json_keys(today.to_dict())


@pytest.mark.parametrize("path", RECORDS, ids=lambda path: f"{path.parts[-3]} {path.stem}")
def test_a_record_renders(path):
    record = Record.read(path)
    with nullcontext() if path.stem in DRAWN else tiny_pictures():
        files = render_record(record, "old", ["html", "csv"])  # every document is written from one outline
    assert record.stock.name in files["old.html"].decode()
    assert all(repr(limit.value) in files["old.csv"].decode() for limit in record.limits.values() if limit.value)
    assert record_text(record).startswith(record.stock.name)


@pytest.mark.parametrize(("command", "old"), pinned("commands"))
def test_a_command_takes_what_it_took(command, old):
    new = todays_commands()[command]
    assert new["arguments"][: len(old["arguments"])] == old["arguments"]
    assert {flag: new["flags"].get(flag) for flag in old["flags"]} == old["flags"]
    added = [*new["arguments"][len(old["arguments"]) :], *(new["flags"][f] for f in new["flags"].keys() - old["flags"])]
    assert not any(it["required"] for it in added)


@pytest.mark.parametrize(("words", "keys"), [pytest.param(*it, id=it[0]) for it in printed_keys()])
def test_a_command_prints_the_keys_that_it_printed(words, keys, examples):
    assert set(keys) - surface.json_keys(surface.printed_json(words)) == set()


@pytest.mark.parametrize(("name", "old"), pinned("public_names"))
def test_a_public_name_is_called_as_it_was(name, old):
    new = todays_names()[name]
    assert set(old["attributes"]) <= set(new["attributes"])
    positional = [[it["name"] for it in side["parameters"] if it["by_position"]] for side in (old, new)]
    assert positional[1][: len(positional[0])] == positional[0]
    names, required = (
        [{it["name"] for it in side["parameters"] if it["required"] or everything} for side in (old, new)]
        for everything in (True, False)
    )
    assert names[0] <= names[1] and required[1] <= required[0]


@pytest.mark.parametrize(("stock", "old"), pinned("interviews"))
def test_piped_replies_meet_the_same_prompts(stock, old, examples):
    assert pin.interview(examples, stock, old["replies"]) == old
