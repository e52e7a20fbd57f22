import json
import random
import shutil
from contextlib import suppress
from pathlib import Path
from platform import python_version

import numpy as np
import pytest

from lrpexpert.audit import corrections
from lrpexpert.audit.content import of_columns, of_layer, of_rows, of_values
from lrpexpert.audit.diff import diff
from lrpexpert.audit.mismatches import mismatches
from lrpexpert.audit.verify import verify
from lrpexpert.common.errors import InputError
from lrpexpert.record import Column, Layer, Panel, Record, Section, Table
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
    def study(change, cells):
        table = Table(id="runs", caption="", columns=[Column(name="change", label="")], rows=[[it] for it in cells])
        section = Section(id="retrospective", title="", values={"runs": [{"change": change}]})
        return of_values(section) | of_columns(table, of_rows(section.id, table))

    recorded = study(1.7e-8, [-1.9e-6, 3.43])
    assert not list(mismatches(recorded, study(0.0, [2e-5, 3.43])))
    found = mismatches(recorded, study(0.1, [0.0, 3.5]))
    assert [item.place for item in found] == ["runs[1].change", "change[2]"]


@pytest.mark.parametrize(
    ("place", "value"),
    [
        (("limits", "b_lim", "unit"), "thousand t"),
        (("limits", "b_lim", "measure"), "spawning stock biomass"),
        (("limits", "b_lim", "step"), 1),
        (("stock", "name"), "Another stock"),
        (("notes",), ["The Council agreed."]),
        (("trace", 0, "reason"), "Because I say so."),
        (("trace", 0, "sources", 0, "basis"), "stated"),
        (("trace", 2, "rests_on"), [2]),
        (("status", "values", "zone"), "safe zone"),
        (("status", "tables", 0, "columns", 1, "unit"), "thousand t"),
        (("analyses", 0, "figures", 0, "panels", 0, "layers", 1, "y", 0), 1.0),
        (("analyses",), []),
        (("chart", 0, "go_to"), 4),
        (("provenance", "seed"), 7),
    ],
)
def test_whatever_is_not_wording_is_compared_even_under_a_fresh_hash(stored, check, place, value):
    holder = stored
    for key in place[:-1]:
        holder = holder[key]
    holder[place[-1]] = value
    found = check(rehash=True)
    assert not found.edited and found.differences


@pytest.mark.parametrize("key", ["in_force", "previous", "over_previous"])
def test_a_result_that_is_cut_out_of_a_limit_is_missed(tmp_path, key):
    previous = "previous: {b_lim: {value: 20, unit: t, measure: index}}"
    stored = consult(tmp_path / "stock", more=previous).to_dict()
    assert stored["limits"]["b_lim"].pop(key)
    assert verify(save(stored, tmp_path / "record.json", rehash=True)).differences


def test_another_numpy_is_named_and_offered_as_the_cause_of_a_difference(stored, check):
    assert (stored["provenance"]["python"], stored["provenance"]["numpy"]) == (python_version(), np.__version__)
    stored["provenance"]["numpy"] = "1.0"
    assert check(rehash=True).findings["Version"].endswith(f"NumPy was 1.0 and is now {np.__version__}.")
    stored["limits"]["b_lim"]["value"] = 10.0
    assert "try again with NumPy 1.0" in check(rehash=True).findings["Version"]


def test_a_newer_setting_takes_its_earlier_value_and_a_new_run_is_said_to_differ(tmp_path, monkeypatch):
    """As if the share of the peak had once been a fixed 0.2, and had since become a setting with another default."""
    name = "peak_fraction_unexploited"
    stored = consult(tmp_path / "stock", more=f"settings: {{{name}: 0.2}}").to_dict()
    for part in (stored["data"], stored["rules"], stored["provenance"]):
        del part["settings"][name]
    stored["provenance"]["changed_settings"] = {}
    monkeypatch.setitem(corrections.table().earlier_settings, name, "0.2")
    found = verify(save(stored, tmp_path / "record.json", rehash=True))
    assert found.differences == []
    assert found.findings["New run"].startswith("a new run would DIFFER")
    assert "B_lim: value is 20 in the record, but 15 in a new run." in found.findings["New run"]
    assert f"{name}=0.2" in found.findings["New run"]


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
    assert check(rehash=True).differences == [f"Caution {dropped['id']} is raised only on replay."]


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
    assert opened > 10  # about a quarter open, and which do depends on the shape of the record


def test_the_command_and_its_exit_status(stored, tmp_path):
    done = lrpexpert("verify", save(stored, tmp_path / "record.json"))
    assert (done.returncode, done.stdout[:17]) == (0, "Verified: Made up")
    stored["limits"]["b_lim"]["value"] = 10.0
    done = lrpexpert("verify", save(stored, tmp_path / "record.json"))
    assert done.returncode == 1
    assert "B_lim: value is 10 in the record, but 15 on replay." in done.stdout and "EDITED" in done.stdout
    assert max(map(len, done.stdout.splitlines())) < 80


def test_a_percentage_in_a_figure_has_the_tolerance_that_it_has_in_a_table():
    def drawn(label, change):
        layer = Layer(kind="points", x=[0, 1], y=[0.0, change])
        return of_layer(layer, Panel(x_label="Years left out", y_label=label, layers=[layer]))

    assert not list(mismatches(drawn("Change (%)", -2.166), drawn("Change (%)", -2.167)))
    assert list(mismatches(drawn("Change (%)", -2.166), drawn("Change (%)", -2.2)))
    assert list(mismatches(drawn("SSB (kt)", 2.166), drawn("SSB (kt)", 2.167)))
