"""What `import` asks at a terminal."""

import sys

import pytest

from lrpexpert.common.errors import InputError
from lrpexpert.stock.load import load_stock
from tests.cli.stopping import command
from tests.importing.helpers import SUMMARY

TABLE = "year,SSB_spring,SSB_fall,R,survey\n2000,900,950,30,1.5\n2001,800,850,40,2.5\n"


@pytest.fixture
def ask(folder, monkeypatch):
    monkeypatch.setattr("lrpexpert.cli.importing._at_terminal", lambda: True)
    monkeypatch.setattr("os.fsync", lambda _: None)

    def run(table, replies, *flags):
        return command("import", folder.write("t.csv", table), "--out", folder.path / "o", *flags, input=replies).output

    return run


def test_the_answers_make_a_whole_stock_file(folder, ask):
    screen = ask(TABLE, "ssb_fall\ntonnes\nt\nthousands\n\nx\n1\nkg/tow\n")
    stock = load_stock(folder.path / "o" / "t.yaml")
    assert (stock.ssb.values, stock.ssb.unit, stock.indices[0].unit) == ((950, 850), "t", "kg/tow")
    assert (stock.recruits.unit, stock.recruits.by, stock.recruits.age) == ("thousands", "calendar_year", 1)
    assert all(text in screen for text in ("950 in 2000", "[calendar_year]", "Type a whole number"))


def test_enter_never_chooses_a_unit_and_the_end_of_input_leaves_blanks(folder, ask):
    ask("year,ssb,catch\n2000,9,1\n", "\n")
    with pytest.raises(InputError, match=r"'ssb.unit'.*'catch.unit'.*still to be filled in"):
        load_stock(folder.path / "o" / "t.yaml")
    with pytest.raises(InputError, match="already exists"):
        ask("year,ssb,catch\n2000,9,1\n", "t\nt\n")


def test_a_doubtful_decimal_and_unknown_columns_are_asked_about(folder, ask):
    ask("year;ssb\n2000;1,234\n", "comma\nkt\n")
    assert load_stock(folder.path / "o" / "t.yaml").ssb.values == (1.234,)
    ask("year,a,b\n2000,5,7\n", "\ncatch\nt\n", "--force")
    assert load_stock(folder.path / "o" / "t.yaml").catch.values == (7,)


def test_each_of_several_stocks_has_its_own_answers(folder, ask):
    ask("stock,year,ssb\na,2000,1\nb,2000,2\n", "yes\nt\nkt\n")
    assert [load_stock(folder.path / "o" / f"{name}.yaml").ssb.unit for name in "ab"] == ["t", "kt"]


def test_nothing_is_asked_with_no_input_or_of_a_whole_source(ask):
    assert "Still to fill in" in ask(TABLE, "ssb_fall\nt\n", "--no-input")
    assert ">" not in ask(SUMMARY, "")


def test_a_real_terminal_is_asked(folder):
    pexpect = pytest.importorskip("pexpect")
    source = folder.write("t.csv", "year,ssb\n2000,9\n")
    words = ["-m", "lrpexpert", "import", str(source), "--out", str(folder.path)]
    with pexpect.spawn(sys.executable, words, timeout=120) as child:
        child.expect("> ")
        child.sendline("kt")
        child.expect(pexpect.EOF)
    assert load_stock(folder.path / "t.yaml").ssb.unit == "kt"
