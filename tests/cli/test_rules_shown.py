"""`rules show` and `rules graph`."""

import re

import pytest

from lrpexpert import LrpError
from lrpexpert.report.plots import flowchart
from tests.cli.stopping import command


def shown(*arguments):
    done = command("rules", "show", *arguments)
    assert done.exit_code == 0
    return done.stdout


def items(*arguments):
    return re.findall(r"^(?:Question|Rule|Setting|Caution) (\w+)$", shown(*arguments), re.MULTILINE)


@pytest.mark.parametrize("rules", ["nafo_2004", "ices"])
def test_the_rules_are_laid_out_for_a_terminal_and_not_as_markdown(rules):
    text = shown("--rules", rules)
    assert "\nRule " in text and "\nSetting spr_percent\n" in text
    assert not re.search(r"^#|`|\*\*", text, re.MULTILINE) and max(map(len, text.splitlines())) < 80


def test_one_branch():
    assert items("--branch", 4) == items(4) == ["has_occupancy", "limited_dispersal", "b_lim_from_area", "no_b_lim"]
    assert "Branch 2.5: " in shown("2.5", "--rules", "extended")


def test_one_rule_comes_with_its_questions():
    assert items("--rule", "b_lim_from_area") == ["has_occupancy", "limited_dispersal", "b_lim_from_area"]


def test_one_setting():
    assert items("--setting", "spr_percent") == items("spr_percent") == ["spr_percent"]
    assert "The default is 35" in shown("spr_percent")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--branch", "9"], "no branch '9'. Use one of: 0, 1, 2, 3, 4"),
        (["--setting", "spr_percnt"], "Did you mean 'spr_percent'"),
        (["--rule", "spr_percent"], "no rule 'spr_percent'"),
        (["zzz"], "no branch or id 'zzz'"),
        ([""], "no branch or id ''"),
    ],
)
def test_an_unknown_name_is_refused(arguments, message):
    with pytest.raises(LrpError, match=message):
        shown(*arguments)


@pytest.mark.parametrize(("name", "opening"), [("a.PNG", b"\x89PNG"), ("a.svg", b"<?xml"), ("a.pdf", b"%PDF")])
def test_the_chart_as_a_picture(tmp_path, monkeypatch, name, opening):
    draw = flowchart.draw_rules
    monkeypatch.setattr(flowchart, "draw_rules", lambda rows, kind: draw(rows[:2], kind))  # the rest only take time
    path = tmp_path / "charts" / name
    assert command("rules", "graph", "--out", path).stdout == f"Wrote {path}\n"
    assert path.read_bytes().startswith(opening)


def test_the_chart_replaces_a_file_only_when_forced(tmp_path, monkeypatch):
    monkeypatch.setattr(flowchart, "draw_rules", lambda *_: b"chart")
    path = tmp_path / "chart.png"
    path.write_bytes(b"mine")
    with pytest.raises(LrpError, match="--force"):
        command("rules", "graph", "--out", path)
    assert path.read_bytes() == b"mine"
    assert command("rules", "graph", "--out", path, "--force").exit_code == 0 and path.read_bytes() == b"chart"
    assert command("rules", "graph", "--out", tmp_path / "chart.jpg").exit_code == 2
