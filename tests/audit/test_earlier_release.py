"""A record of an earlier release: its decision is compared, and the rest is explained by the table or fails."""

import json
import random
from pathlib import Path

import pytest

from lrpexpert.audit import corrections, replay
from lrpexpert.audit.additions import lined_up
from lrpexpert.audit.corrections import Correction
from lrpexpert.audit.mismatches import mismatches
from lrpexpert.audit.verify import judge_by_replay, verify
from lrpexpert.common.version import __version__
from lrpexpert.engine.loading import rule_set
from lrpexpert.record import Record
from lrpexpert.record.consultation import open_record
from tests.audit.made_up import consult, save
from tests.support import command

RELEASES = Path(__file__).parents[1] / "release"
REAL_TABLE = corrections.table()


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    adopted = "adopted: {b_lim: {value: 40, unit: t, measure: index}}"
    return consult(tmp_path_factory.mktemp("stock"), more=adopted).to_json()


@pytest.fixture
def stored(written):
    """Today's record, as if release 1.1.0 had written it. B_lim is 15 t, and the stock is at 20 t."""
    record = json.loads(written)
    record["provenance"]["version"] = "1.1.0"
    return record


@pytest.fixture
def check(stored, tmp_path):
    return lambda: verify(save(stored, tmp_path / "record.json", rehash=True))


@pytest.fixture(autouse=True)
def use_table(monkeypatch):
    """The table is empty, unless a test gives it entries."""

    def use(*entries):
        table = REAL_TABLE.model_copy(update={"corrections": list(entries)})
        monkeypatch.setattr(corrections, "table", lambda: table)

    use()
    return use


def correction(*parts, **more):
    return Correction(**{"last_release": "1.1.0", "parts": list(parts), "reason": "It was wrong."} | more)


def put(stored, place, value):
    """An entry of a list goes by its position or its id."""
    holder = stored
    for key in place[:-1]:
        if isinstance(holder, list) and isinstance(key, str):
            holder = next(entry for entry in holder if entry["id"] == key)
        else:
            holder = holder[key]
    assert holder[place[-1]] != value
    holder[place[-1]] = value


def test_a_sound_record_says_what_only_the_hash_vouches_for(check):
    verification = check()
    assert (verification.differences, verification.corrected) == ([], {})
    assert verification.findings["Hash only"] == (
        "only the hash vouches for the wording and the step numbers. Release 1.1.0 would repeat them exactly."
    )


def test_an_explained_difference_is_shown_with_both_figures(stored, use_table, tmp_path):
    stored["status"]["values"]["b_lim"]["current"] = 21.0
    path = save(stored, tmp_path / "record.json", rehash=True)
    assert command("verify", path).exit_code == 1
    use_table(correction("status.values.*.current"))
    done = command("verify", path)
    printed = " ".join(done.stdout.split())
    assert done.exit_code == 0
    assert "Corrected since: It was wrong. - Status: b_lim.current is 21 in the record, but 20 on replay." in printed
    assert "what is corrected since (in status). Release 1.1.0 would repeat them exactly." in printed


def test_all_lists_every_corrected_figure(stored, use_table, tmp_path):
    ratios = next(table for table in stored["status"]["tables"] if table["id"] == "ratios")
    for row in ratios["rows"]:
        row[1] *= 2
    use_table(correction("status.tables.ratios"))
    path = save(stored, tmp_path / "record.json", rehash=True)
    assert "and 8 more (--all lists them)." in command("verify", path).stdout
    assert command("verify", path, "--all").stdout.count("  - Status, table ratios") == 12


@pytest.mark.parametrize(
    ("entry", "version", "explains"),
    [
        (correction("status"), "1.1.0", True),
        (correction("status"), "1.0.0", True),
        (correction("status"), __version__, False),
        (correction("status"), "9.9.9", False),
        (correction("status", last_release="1.0.0"), "1.1.0", False),
        (correction("stat", "status.values.f_lim", "status.tables"), "1.1.0", False),
        (correction("status", within=0.05), "1.1.0", True),
        (correction("status", within=0.04), "1.1.0", False),
        (correction("status", when={"limits.*.adopted": "present", "data.catch": "absent"}), "1.1.0", True),
        (correction("status", when={"limits.*.adopted": "present", "data.catch": "present"}), "1.1.0", False),
        (correction("status", when={"trace.peak_state.value": ["bmsy", "unexploited"]}), "1.1.0", True),
        (correction("status", when={"provenance.settings.edition": "1"}), "1.1.0", False),
        (correction("status", when={"status.values.b_lim.current": "21.0"}), "1.1.0", False),  # only the record's
    ],
)
def test_a_correction_serves_only_its_releases_parts_and_conditions(stored, check, use_table, entry, version, explains):
    stored["status"]["values"]["b_lim"]["current"] = 21.0
    stored["provenance"]["version"] = version
    use_table(entry)
    verification = check()
    assert (not verification.differences, bool(verification.corrected)) == (explains, explains)


@pytest.mark.parametrize("version", ["1.0.0", "1.1.0", __version__])
@pytest.mark.parametrize(
    ("place", "value"),
    [
        (("limits", "b_lim", "value"), 15.1),
        (("limits", "b_lim", "unit"), "kt"),
        (("limits", "b_lim", "measure"), "spawning stock biomass"),
        (("limits", "b_lim", "method"), "b50_rmax"),
        (("limits", "b_lim", "status"), "determined"),
        (("limits", "b_lim", "adopted", "value"), 10.0),
        (("limits", "b_lim", "in_force", "value"), 10.0),
        (("limits", "b_lim", "in_force"), None),
        (("limits", "f_lim", "value"), 0.3),
        (("points",), {"b_pa": {"status": "determined", "value": 21.0}}),
        (("trace", "peak_state", "value"), "bmsy"),
        (("trace", "peak_state", "origin"), "analyst"),
        (("trace", "b_lim_from_unfished_peak", "outcome"), "passed_over"),
        (("trace", "b_lim_from_unfished_peak", "id"), "b_lim_from_stock_recruit"),
        (("trace",), []),
        (("status", "values", "b_lim", "ratio"), 2.0),
        (("status", "values", "in_force", "b_lim", "ratio"), 2.0),
        (("status",), None),
    ],
)
def test_no_correction_excuses_a_forged_decision(stored, check, use_table, version, place, value):
    use_table(correction("*"))
    stored["provenance"]["version"] = version
    put(stored, place, value)
    verification = check()
    assert verification.differences and not verification.edited and not verification.corrected


@pytest.mark.parametrize("name", ["1.0.0/records/supplied_yellowtail.json", "1.1.0/records/meeting.json"])
def test_a_real_record_fails_with_any_answer_or_rule_of_its_path_removed(name, use_table, tmp_path):
    use_table(correction("*"))
    stored = json.loads((RELEASES / name).read_text(encoding="utf-8"))
    path = [step for step in stored["trace"] if step["kind"] == "answer" or step["outcome"] == "fired"]
    for step in random.Random(1).sample(path, 3):
        forged = stored | {"trace": [other for other in stored["trace"] if other is not step]}
        judgement = judge_by_replay(open_record(save(forged, tmp_path / "record.json", rehash=True)))
        assert judgement.unexplained[0].sentence.startswith("Step ")


@pytest.mark.parametrize(
    ("place", "value"),
    [
        (("status", "values", "zone"), "safe"),
        (("status", "tables", "ratios", "rows", 0, 1), 9.0),
        (("cautions",), []),
        (("limits", "b_lim", "step"), 1),
        (("trace", "b_lim_from_unfished_peak", "rests_on"), [1]),
        (("trace", 0, "sources", 0, "basis"), "stated"),
        (("analyses", 0, "figures", 0, "panels", 0, "layers", 1, "y", 0), 1.0),
        (("notes",), ["The Council agreed."]),
    ],
)
def test_any_other_difference_fails_unless_it_is_explained(stored, check, use_table, place, value):
    put(stored, place, value)
    assert check().differences
    use_table(correction("*"))
    verification = check()
    assert verification.corrected and not verification.differences


def test_an_edit_fails_even_in_wording_or_a_corrected_part(stored, use_table, tmp_path):
    use_table(correction("*"))
    save(stored, tmp_path / "record.json", rehash=True)
    stored["status"]["values"]["b_lim"]["current"] = 21.0
    verification = verify(save(stored, tmp_path / "record.json"))
    assert verification.edited and "does not match its hash" in verification.differences[0]


def test_what_a_later_release_rewords_or_adds_is_no_difference(stored, check):
    for step in stored["trace"]:
        step["text"] = "Other words."
    stored["limits"]["b_lim"]["method_title"] = "Other words."
    del stored["limits"]["b_lim"]["poorly_known"]
    del stored["status"]["values"]["b_lim"]["year"]
    stored["status"]["figures"] = []
    stored["status"]["tables"] = [table for table in stored["status"]["tables"] if table["id"] != "ratios"]
    table = next(table for table in stored["status"]["tables"] if table["id"] == "nafodown")
    table["columns"].pop()
    table["rows"] = [row[:-1] for row in table["rows"][1::2]]
    stored["analyses"].pop()
    stored["trace"] = [step for step in stored["trace"] if step["kind"] != "analysis"]
    for step in stored["trace"]:
        step["step"] += 100
        step["rests_on"] = [number + 100 for number in step["rests_on"]]
    for limit in stored["limits"].values():
        limit["step"] += 100
    verification = check()
    assert (verification.differences, verification.corrected) == ([], {})
    stored["provenance"]["version"] = __version__
    assert check().differences


def test_entries_line_up_whatever_is_added_among_them_and_a_changed_one_still_shows():
    rng = random.Random(2)
    for _ in range(200):
        new = [{"x": rng.choice([1.0, 2.0, 3.0]), "added": 1} for _ in range(rng.randint(1, 8))]
        places = sorted(rng.sample(range(len(new)), rng.randint(1, len(new))))
        old = [{"x": new[place]["x"]} for place in places]
        assert not list(mismatches(*lined_up(old, new)))
        rng.choice(old)["x"] = 9.0
        assert list(mismatches(*lined_up(old, new)))


def test_a_part_that_the_rules_have_gained_comes_from_the_shipped_set(stored, monkeypatch):
    """As if zones had come after the record. Its cautions were always its own, so their absence stands."""
    monkeypatch.setattr(replay, "_ALWAYS_THE_RECORDS_OWN", replay._ALWAYS_THE_RECORDS_OWN - {"zones"})
    del stored["rules"]["zones"], stored["rules"]["cautions"]
    again = replay.replay(Record.model_validate(stored))
    assert again.rules["zones"] == rule_set("nafo_2004").base.stored()["zones"]
    assert again.cautions == []


def test_the_table_knows_every_pinned_release_and_gives_each_reason_once():
    assert {path.parent.name for path in RELEASES.glob("*/records")} - {__version__} == set(REAL_TABLE.releases)
    reasons = [entry.reason for entry in REAL_TABLE.corrections]
    assert len(set(reasons)) == len(reasons)
    tops = {*Record.model_fields, "risks_near_their_level"}
    for entry in REAL_TABLE.corrections:
        assert entry.last_release in REAL_TABLE.releases and entry.reason.endswith(".")
        assert {part.split(".")[0] for part in (*entry.parts, *entry.when)} <= tops


@pytest.mark.parametrize(("cv", "is_sound"), [(0.23, True), (0.05, False)])
def test_another_zone_is_a_correction_only_where_a_risk_is_near_its_level(use_table, tmp_path, cv, is_sound):
    """The stock is a third above B_lim, so a CV of 0.23 gives a risk of 10%."""
    use_table(*REAL_TABLE.corrections)
    current = f"current: {{biomass: {{value: 20, unit: t, measure: index, cv: {cv}}}}}"
    stored = consult(tmp_path / "stock", more=current).to_dict()
    stored["provenance"]["version"] = "1.1.0"
    put(stored, ("status", "values", "possible_zones"), ["collapse"])
    assert (not verify(save(stored, tmp_path / "record.json", rehash=True)).differences) == is_sound
