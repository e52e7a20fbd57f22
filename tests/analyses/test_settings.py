"""Each setting is declared once, in the rules."""

import ast
import pickle

from lrpexpert.analyses.settings import Settings
from lrpexpert.engine.loading import load_rules
from tests.support import ROOT

NEW = "about: Ours., default: 2, source: {basis: project}"


def settings_read(source):
    """Each NAME in `settings.NAME`, `settings.named("NAME")` and `settings.peek("NAME")`."""
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Attribute(ast.Name("settings") | ast.Attribute(attr="settings"), name):
                yield name
            case ast.Call(ast.Attribute(attr="named" | "peek"), [ast.Constant(name)]):
                yield name


def test_the_search_sees_each_way_to_read_a_setting():
    assert set(settings_read("context.settings.a + settings.b + self.peek('c') + other.d")) == {"a", "b", "c"}


def test_every_setting_that_the_source_reads_is_declared():
    # A plain mapping is often called `settings` too, and a Word file has `settings.element`.
    known = {*load_rules().base.settings, *dir(Settings({})), *dir(dict), "element"}
    for file in (ROOT / "lrpexpert").rglob("*.py"):
        source = file.read_text(encoding="utf-8")
        if "settings" in source:
            assert not set(settings_read(source)) - known, file


def test_settings_can_be_copied():
    assert pickle.loads(pickle.dumps(Settings({"seed": 3}))).seed == 3


def test_every_default_setting_is_in_a_group_that_has_a_heading():
    base = load_rules().base
    assert {setting.group for setting in base.settings.values()} == base.headings.keys()
    assert len(base.settings_by_heading()["The ten settings that matter most"]) == 10


def overlaid(folder, text):
    (folder / "own.yaml").write_text(text, encoding="utf-8")
    return load_rules(folder / "own.yaml")


def headings(loaded):
    listed = loaded.base.settings_by_heading()
    return {setting.id: heading for heading, settings in listed.items() for setting in settings}


def test_an_overlay_places_its_settings_by_group_or_by_pattern(tmp_path):
    text = f"""
settings:
  - {{id: joins, group: zones, {NEW}}}
  - {{id: alone, group: Our own, {NEW}}}
  - {{id: our_first, {NEW}}}
  - {{id: unplaced, {NEW}}}
  - {{id: b_risk, {NEW}}}
groups: {{First: [our_f*], Second: [our_*]}}
"""
    placed = headings(overlaid(tmp_path, text))
    assert placed["joins"] == "Settings for zones and buffers"
    assert placed["alone"] == "Our own"
    assert placed["our_first"] == "First"
    assert placed["unplaced"] == "Other settings"
    assert placed["b_risk"] == "The ten settings that matter most"


def test_a_setting_as_release_1_1_0_exported_it_changes_nothing(tmp_path):
    text = """
settings:
  - id: bmsy_fraction
    about: B_lim as a share of Bmsy, from a production model.
    default: 0.3
    earlier: 0.2
    above: 0
    below: 1
    source: {reference: nafo2004, section: "6.4", basis: stated}
groups: {The ten settings that matter most: [bmsy_fraction]}
"""
    loaded = overlaid(tmp_path, text)
    assert loaded.changes == []
    assert headings(loaded) == headings(load_rules())
