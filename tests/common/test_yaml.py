import random
from pathlib import Path

import pytest

from lrpexpert import load_stock
from lrpexpert.common.errors import InputError
from lrpexpert.common.yamledit import YamlEditor, inline
from lrpexpert.common.yamltree import read_tree
from tests.support import write_stock

PATH = Path("a.yaml")


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("format:\xa01\nname: Invented\n", 1),
        ("format: 1\nname:\xa0Invented\n", 2),
        ("format: 1\nname: X\nanswers:\n\xa0\xa0compensation: no\n", 4),
        ("format: 1\nname: X\nnotes:\n  -\xa0One\n  -\xa0Two\n", 4),
        ("format: 1\nname: X\nadopted: {b_lim: {value:\xa05, unit: t}}\n", 3),
        ("format: 1\nname: X\n\xa0\nsource: Y\n", 3),
        ("format: 1\nname: 'X'\xa0\n", 2),
        ("format: 1\nname: X\nestimates:\n  b_msy: 60\u202f000\n", 4),
    ],
)
def test_a_no_break_space_that_does_harm_is_named(tmp_path, text, line):
    (tmp_path / "s.yaml").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match="no-break space") as refusal:
        load_stock(tmp_path / "s.yaml")
    assert refusal.value.line == line


def test_a_no_break_space_in_text_is_kept_and_not_blamed(tmp_path):
    note = "Avis\xa0: 60\xa0000\xa0t"
    assert load_stock(write_stock(tmp_path, f"notes:\n  - '{note}'")).notes == (note,)
    with pytest.raises(InputError, match="close each bracket"):
        load_stock(write_stock(tmp_path, f"notes:\n  - '{note}'\nssb: [a"))


@pytest.mark.parametrize("word", ["!important", "!!important", "!", "&c"])
def test_a_first_word_that_yaml_would_drop_is_refused(tmp_path, word):
    with pytest.raises(InputError, match=f"line 4: YAML would drop '{word}' .* 'single quotes'"):
        load_stock(write_stock(tmp_path, f"notes:\n  - {word} check the 2019 survey"))


def test_standard_tags_and_anchors_in_use_are_read(tmp_path):
    assert load_stock(write_stock(tmp_path, "notes: [!!str 12, &a Twice, *a]")).notes == ("12", "Twice", "Twice")


def test_a_long_text_repeated_by_alias_is_refused(tmp_path):
    with pytest.raises(InputError, match="limit of 4 MB of text"):
        load_stock(write_stock(tmp_path, f"notes: [&a {'x' * 300_000}{', *a' * 10_000}]"))


def test_any_text_reads_back_as_it_was_written():
    pieces = [*" -:#,[]{}!&*'\"\\%@|>?~.1aé🐟\n\r\t\0\x7f\x85\xa0\u2028\ufeff\uffff", "null", "No"]
    rng = random.Random(1)
    for _ in range(1000):
        text = "".join(rng.choices(pieces, k=rng.randrange(6)))
        editor = YamlEditor("notes: [a]\n", PATH)
        editor.append(("notes",), text)
        assert read_tree(f"{editor.text}name: {inline(text)}", PATH).data == {"notes": ["a", text], "name": text}


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("a: é🐟\n# end", "a: é🐟\n# end\nnotes:\n  - New\n"),
        ("a: 1\n...\n", "a: 1\nnotes:\n  - New\n...\n"),
        ("notes:  # none yet\na: 1\n", "notes:  # none yet\n  - New\na: 1\n"),
        ("notes: One\n", "notes:\n  - One\n  - New\n"),
        ("notes:\n- +12  # so\n\n# next\na:\t1\n", "notes:\n- +12  # so\n- New\n\n# next\na:\t1\n"),
        ("notes:\n    - |+\n      Two\n\na: 1\n", "notes:\n    - |+\n      Two\n\n    - New\na: 1\n"),
        ("notes:\n  - >\n    Two", "notes:\n  - >\n    Two\n  - New\n"),
        ("notes: [TRUE,\r\n  .5, ]  # so\r\n", "notes: [TRUE,\r\n  .5, New, ]  # so\r\n"),
        ("notes: []\n", "notes: [New]\n"),
        ('{"a": 1}', '{"a": 1, notes: [New]}'),
        ("  a: 1\n", "  a: 1\n  notes:\n    - New\n"),
        ("a: &x One\nnotes:\n  - *x\n", "a: &x One\nnotes:\n  - *x\n  - New\n"),
        ("notes: &x [One]\na: *x\n", "notes: [One, New]\na: [One]\n"),
    ],
)
def test_a_note_is_added_and_the_rest_of_the_text_stays(before, after):
    editor = YamlEditor(before, PATH)
    editor.append(("notes",), "New")
    assert editor.text == after


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("k:\n  a:\n    value: 1\n  # on b\n  b: 2  # old\n  c: 3\n", "k:\n  # on b\n  b: {value: 5}  # old\n  c: 3\n"),
        ("k: {a: 1, b: 2, c: 3}  # so\n", "k: {b: {value: 5}, c: 3}  # so\n"),
        ("k: {c: 3, a: 1}\n", "k: {c: 3, b: {value: 5}}\n"),
        ("x: 1\nk:\n  a: 1\ny: 2\n", "x: 1\ny: 2\nk:\n  b: {value: 5}\n"),
        ("k:\n  a: &x 1\n  c: *x  # so\n", 'k:\n  c: "1"  # so\n  b: {value: 5}\n'),
        ("k:\n  <<: {a: 1, c: x}\n", "k:\n  c: x\n  b: {value: 5}\n"),
    ],
)
def test_entries_are_removed_and_replaced(before, after):
    editor = YamlEditor(before, PATH)
    editor.remove(("k", "a"))
    editor.put(("k", "b"), {"value": 5.0})
    assert editor.text == after
