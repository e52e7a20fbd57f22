"""What `run` and `diff` leave on the screen."""

import pytest

from lrpexpert.audit.diff import diff
from lrpexpert.common.text import show
from lrpexpert.engine.loading import RULE_SETS
from lrpexpert.record import Alternative, Caution
from lrpexpert.record.consultation import differing_alternatives
from lrpexpert.report.status import status_text
from lrpexpert.report.wording import interval_text
from lrpexpert.report.writers.brief import brief_text
from lrpexpert.report.writers.screen_layout import grid
from lrpexpert.report.writers.terminal import in_force, record_text
from tests.cli.stopping import command
from tests.report.samples import sample
from tests.report.shipped import NAMES, consulted
from tests.support import STOCKS

MANY_CAUTIONS = [Caution(id=f"c{at}", text="A long caution. " * 12, step=6) for at in range(30)]


@pytest.mark.parametrize("rules", RULE_SETS)
def test_brief_fits_a_screen_with_the_prompt(rules):
    for name in NAMES:
        lines = brief_text(consulted(name, rules)).splitlines()
        assert len(lines) < 24 and max(map(len, lines)) < 80, name


def test_brief_counts_the_cautions_that_do_not_fit():
    lines = brief_text(sample(cautions=MANY_CAUTIONS)).splitlines()
    shown = sum(line.startswith("! A long") for line in lines)
    assert 20 < len(lines) <= 23 and lines[-1].startswith(f"! There are {30 - shown} more cautions.")


@pytest.mark.parametrize("rules", RULE_SETS)
def test_a_crowded_brief_cuts_no_figure(rules):
    for name in NAMES:
        record = consulted(name, rules).model_copy(update={"cautions": MANY_CAUTIONS})
        text = brief_text(record)
        whole = [status_text(record)]
        for limit in record.limits.values():
            whole.append(in_force(limit))
            whole += [f"{other.rules} {show(other.value, other.unit)}" for other in differing_alternatives(limit)]
            if limit.interval:
                whole.append(interval_text(limit.interval, limit.unit))
        assert not [figure for figure in whole if figure not in " ".join(text.split())], name
        assert len(text.splitlines()) < 24, name


def test_brief_leaves_room_to_say_what_was_written(tmp_path, monkeypatch):
    monkeypatch.setattr("lrpexpert.running.consult.consult", lambda *_, **__: sample(cautions=MANY_CAUTIONS))
    done = command("run", STOCKS / "north_sea_cod.yaml", "--brief", "--out", tmp_path)
    assert "Wrote north_sea_cod.json" in done.stderr and "more cautions" in done.stdout
    assert len((done.stdout + done.stderr).splitlines()) < 24


def with_alternatives(**values):
    same = {"method": "m", "title": "A method", "unit": "t", "measure": "survey index", "ratio": None}
    limits = sample().limits
    others = [
        Alternative(rules=name, label=name, value=value, second_hand=name != "extended", **same)
        for name, value in values.items()
    ]
    limits["b_lim"] = limits["b_lim"].model_copy(update={"alternatives": others})
    return " ".join(brief_text(sample(limits=limits)).split())


def test_brief_calls_only_other_bodies_rules_second_hand():
    assert "rules: extended 9,000 t. Second-hand: ices 8,000 t." in with_alternatives(extended=9000, ices=8000)
    assert "second-hand" not in with_alternatives(extended=9000).lower()


def test_brief_leaves_out_an_alternative_that_only_repeats_the_limit():
    assert "rules, second-hand: dfo 8,000 t." in with_alternatives(extended=12345.678, dfo=8000)
    assert "Outside" not in with_alternatives(extended=12345.678)


@pytest.mark.parametrize("name", NAMES)
def test_the_full_output_ends_with_the_result_and_names_no_rule_by_its_id(name):
    record = consulted(name)
    text = record_text(record)
    result = text.partition("\nResult\n------\n")[2]
    assert result.startswith("F_lim  ") and "\nB_lim  " in result and "\n---" not in result
    ids = [rule["id"] for rule in record.rules["rules"]]
    assert not [name for name in ids if "_" in name and name in text]


def test_diff_gives_a_limit_as_everything_else_does():
    cod = consulted("north_sea_cod")
    told = "B_lim is unchanged: 79,700 t, determined, as SSB at 50% of maximum recruitment (Branch 1)."
    assert diff(cod, cod)["Limits"][-1] == told
    retitled = cod.limits["b_lim"].model_copy(update={"method_title": "An older title"})
    assert diff(cod.model_copy(update={"limits": cod.limits | {"b_lim": retitled}}), cod)["Limits"][-1] == told


def test_a_tables_columns_line_up_with_wide_letters_and_wrapped_cells():
    rows = [["マダラ", "5", "word " * 15], ["Cod", "1,200", "a\tb"]]
    assert grid(["Stock", "B", "Note"], rows, [False, True, False]).splitlines() == [
        "Stock       B  Note",
        "-" * 79,
        "マダラ      5  " + " ".join(["word"] * 13),
        "               word word",
        "Cod     1,200  a b",
    ]
