import json
import random
import shutil
from contextlib import suppress
from pathlib import Path

import pytest

from lrpexpert.audit.diff import diff
from lrpexpert.audit.mismatches import mismatches
from lrpexpert.audit.verify import verify
from lrpexpert.common.errors import InputError
from lrpexpert.record import Record
from lrpexpert.report.formats import FORMATS, render_record
from tests.audit.made_up import consult, save
from tests.support import lrpexpert

KEPT = Path(__file__).with_name("formats") / "format_1.json"


@pytest.fixture
def stored(tmp_path):
    return consult(tmp_path / "stock").to_dict()


@pytest.fixture
def check(stored, tmp_path):
    return lambda rehash=False: verify(save(stored, tmp_path / "record.json", rehash))


def step(stored, name):
    return next(step for step in stored["trace"] if step["id"] == name)


def test_a_record_of_format_1_opens_renders_and_verifies():
    found = verify(KEPT)
    assert (found.differences, found.edited) == ([], False)
    # Half of the change point of O'Brien, Kell and Smith 2003, Table 4.1.1.
    assert Record.read(KEPT).limits["b_lim"].value == pytest.approx(159_349 / 2, rel=1e-3)
    assert "B~lim~ is 79,700 t" in render_record(found.record, "cod", FORMATS)["cod.md"].decode()


def test_a_fresh_record_verifies_and_nothing_has_changed(check):
    found = check()
    assert (found.differences, found.edited) == ([], False)
    assert not any("CHANGED" in text or "not" in text.split() for text in found.findings.values())


def test_the_layout_of_the_json_is_no_edit(stored, tmp_path):
    path = tmp_path / "record.json"
    path.write_text(json.dumps(stored, indent=2, sort_keys=True), encoding="utf-16")
    assert (verify(path).differences, verify(path).edited) == ([], False)


@pytest.mark.parametrize(("factor", "same"), [(1 + 5e-5, True), (1 + 2e-4, False)])
def test_another_computer_may_differ_within_the_tolerance(stored, check, factor, same):
    stored["limits"]["b_lim"]["value"] *= factor
    found = check(rehash=True)
    assert not found.edited
    assert found.differences == ([] if same else ["B_lim: value is 15.003 in the record, but 15 on replay."])


def test_rounding_in_a_percentage_change_is_no_difference():
    recorded = {"runs": [{"change": 1.7e-8}], "table": {"change (%)": [-1.9e-6, 3.43]}}
    assert not list(mismatches(recorded, {"runs": [{"change": 0.0}], "table": {"change (%)": [2e-5, 3.43]}}))
    found = mismatches(recorded, {"runs": [{"change": 0.1}], "table": {"change (%)": [0.0, 3.5]}})
    assert [item.place for item in found] == ["runs[1].change", "table.change (%)[2]"]


def test_the_first_step_that_differs_is_named(stored, check):
    step(stored, "peak_state")["value"] = "bmsy"
    step(stored, "b_lim_from_unfished_peak")["value"] = 30.0
    found = check()
    number = step(stored, "peak_state")["step"]
    assert found.edited
    assert found.differences == [
        f"Step {number} (answer peak_state): value is bmsy in the record, but unexploited on replay."
    ]


def test_edited_data_are_found(stored, check):
    stored["data"]["indices"][0]["values"][1] = 200.0
    assert "B_lim: value is 15 in the record, but 30 on replay." in check().differences


def test_a_missing_step_is_found(stored, check):
    last = step(stored, "b_lim_from_unfished_peak")
    stored["trace"].remove(last)
    assert check().differences[0].startswith(f"Step {last['step']}: the record has no further step")


def test_a_missing_caution_is_found(stored, check):
    dropped = stored["cautions"].pop()
    assert check(rehash=True).differences == [f"Caution {dropped['id']} is only in the replay."]


def test_other_wording_passes_from_another_version_but_not_from_an_editor(stored, check):
    stored["cautions"][0]["text"] = "All is well."
    assert "cautions[1].text is 'All is well.' in the record" in check().differences[0]
    stored["provenance"]["version"] = "0.9.0"
    found = check(rehash=True)
    assert found.differences == []
    assert found.findings["Version"].startswith("CHANGED: made by 0.9.0")


def test_changed_rules_are_told_from_an_edit(stored, check, tmp_path):
    overlay = tmp_path / "council.yaml"
    overlay.write_text("# since edited", encoding="utf-8")
    stored["provenance"] |= {"shipped_rules_sha256": "0" * 64, "overlays": [{"path": str(overlay), "sha256": "0" * 64}]}
    found = check(rehash=True)
    assert (found.differences, found.edited) == ([], False)
    assert found.findings["Rules"].startswith(f"CHANGED since: the shipped rules and the overlay {overlay}.")


def test_source_files_that_changed_or_went_do_not_stop_the_replay(check, tmp_path):
    (tmp_path / "stock" / "survey.csv").write_text("year,survey\n", encoding="utf-8")
    assert check().findings["Source files"].startswith("CHANGED since: survey.csv.")
    shutil.rmtree(tmp_path / "stock")
    assert "not checked: stock.yaml and survey.csv" in check().findings["Source files"]
    assert check().differences == []


def places(value):
    for key in value if isinstance(value, dict) else range(min(len(value), 3)) if isinstance(value, list) else ():
        yield value, key
        yield from places(value[key])


def test_damage_anywhere_gives_a_result_or_one_clear_error(stored, tmp_path):
    rng, original, opened = random.Random(4), Record.model_validate(stored), 0
    for _ in range(80):
        part = rng.choice([key for key, value in stored.items() if value and key not in ("format", "chart_note")])
        holder, key = rng.choice(list(places(stored[part])))
        kept, holder[key] = (
            holder[key],
            rng.choice([None, "x", -1, 0.5, 1e308, 10**400, float("nan"), [], {}, [[1]], True]),
        )
        with suppress(InputError):
            found = verify(save(stored, tmp_path / "record.json"))
            assert found.edited or json.dumps(holder[key]) == json.dumps(kept) or key in ("created", "record_sha256")
            assert diff(original, found.record)["Limits"]
            opened += 1
        holder[key] = kept
    assert opened > 20


def test_the_command_and_its_exit_status(stored, tmp_path):
    done = lrpexpert("verify", save(stored, tmp_path / "record.json"))
    assert (done.returncode, done.stdout[:17]) == (0, "Verified: Made up")
    stored["limits"]["b_lim"]["value"] = 10.0
    done = lrpexpert("verify", save(stored, tmp_path / "record.json"))
    assert done.returncode == 1
    assert "B_lim: value is 10 in the record, but 15 on replay." in done.stdout and "EDITED" in done.stdout
    assert max(map(len, done.stdout.splitlines())) < 80
