"""Code pages, wildcards, quotes and reserved names. Most of it can be tried on any system."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import typer

from lrpexpert import load_stock
from lrpexpert.cli import wildcards
from lrpexpert.cli.app import app
from lrpexpert.cli.common import quoted
from lrpexpert.common.windows_names import name_fault
from tests.support import STOCKS, command, lrpexpert, write_stock

windows = pytest.mark.skipif(sys.platform != "win32", reason="only Windows does this")
NOTE = "Año, Þórður, Треска, マダラ"


def started(*arguments, folder, input=b"", **variables):
    """With Python's streams not in UTF-8, as they are by default on Windows."""
    environment = os.environ | {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0", "PYTHONIOENCODING": ""}
    command = [sys.executable, "-m", "lrpexpert", *map(str, arguments)]
    done = subprocess.run(
        command, input=input, capture_output=True, cwd=folder, env=environment | variables, timeout=300
    )
    assert b"Traceback" not in done.stderr, done.stderr
    return done


def saved_notes(folder, replies, **variables):
    done = started("ask", "--save", "meeting.yaml", folder=folder, input=replies, **variables)
    assert done.returncode == 0, done.stderr
    return list(load_stock(folder / "meeting.yaml").notes)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_piped_replies_are_read_as_files_are(encoding, tmp_path):
    replies = f"note {NOTE}\r\nnote Second, ñ\r\nquit\r\n".encode(encoding)
    assert saved_notes(tmp_path, replies) == [NOTE, "Second, ñ"]


def test_replies_in_a_code_page_are_in_the_computer_s_own(tmp_path):
    replies = "note Dorsz bałtycki\n".encode("cp1250")
    assert saved_notes(tmp_path, replies, PYTHONIOENCODING="cp1250") == ["Dorsz bałtycki"]


def test_replies_in_a_code_page_on_a_computer_that_has_none(tmp_path):
    replies = "note Año\n".encode("cp1252")
    assert saved_notes(tmp_path, replies, PYTHONIOENCODING="utf-8") == ["Año"]


def test_a_program_may_wait_for_each_question_before_it_replies(tmp_path):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen([sys.executable, "-u", "-m", "lrpexpert", "ask"], cwd=tmp_path, **pipes) as interview:
        interview.stdin.write(b"note Still open\n")
        assert any(b"Still open" in line for line in interview.stdout)
        assert b"Stopped." in interview.communicate(timeout=300)[0]


def test_redirected_output_and_errors_keep_every_letter(tmp_path):
    (tmp_path / "stock.yaml").write_text(f"format: 1\nname: {NOTE}\n", encoding="utf-8")
    write_stock(tmp_path, "Треска: 1", "bad.yaml")
    done = started("check", "stock.yaml", "bad.yaml", folder=tmp_path)
    assert NOTE in done.stdout.decode("utf-8")
    assert "Треска" in done.stderr.decode("utf-8")


@pytest.fixture
def stocks(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder in (tmp_path, tmp_path / "cod [2024]"):
        folder.mkdir(exist_ok=True)
        write_stock(folder, "", "a.yaml")
        write_stock(folder, "", "b.yaml")


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        (["run", "--json", "*.yaml"], ["run", "--json", "a.yaml", "b.yaml"]),
        (["run", "[ab].yaml", "--set", "*"], ["run", "a.yaml", "b.yaml", "--set", "*"]),
        (["run", "cod [2024]/*.yaml"], ["run", "cod [2024]/a.yaml", "cod [2024]/b.yaml"]),
        (["run", "cod [2024]", "*.yml"], ["run", "cod [2024]", "*.yml"]),
        (["import", "--missing", "*", "a.y?ml"], ["import", "--missing", "*", "a.yaml"]),
        (["import", "--missing=*", "--name", "~ %PATH%"], ["import", "--missing=*", "--name", "~ %PATH%"]),
        (["rules", "check", "--rules", "b.*"], ["rules", "check", "--rules", "b.yaml"]),
    ],
)
def test_only_what_names_files_is_expanded(typed, expected, stocks):
    words = wildcards.expanded(typed, typer.main.get_command(app))
    assert [word.replace("\\", "/") for word in words] == expected


def test_a_pattern_that_matches_nothing_says_so(stocks):
    done = lrpexpert("check", "*.yml", "a.yaml")
    assert "*.yml: no file matches this pattern" in done.stderr
    assert "1 of 2 stock files valid" in done.stdout


@windows
def test_the_command_expands_patterns_itself(stocks):
    assert "2 of 2 stock files valid" in lrpexpert("check", "cod [2024]\\*.yaml").stdout


def test_a_star_may_mark_a_gap(stocks):
    Path("cod.csv").write_text("year,ssb\n2001,10\n2002,*\n2003,12\n", encoding="utf-8")
    done = lrpexpert("import", "cod.csv", "--out", "cod", "--ssb-unit", "t", "--missing", "*")
    assert done.returncode == 0, done.stderr
    (stock,) = Path("cod").glob("*.yaml")
    assert list(load_stock(stock).ssb.years) == [2001, 2003]


@pytest.mark.parametrize("name", ["cod", "cod&ling", "cod (3NO)", "a^b", "a;b", "it's", "$HOME", "cod [2024]"])
def test_a_suggested_command_can_be_typed_as_it_stands(name):
    echo = f'{quoted(Path(sys.executable))} -c "import sys; print(sys.argv[1:])" {quoted(Path(name))}'
    assert subprocess.run(echo, shell=True, capture_output=True, encoding="utf-8").stdout.strip() == str([name])


def test_init_suggests_a_command_with_its_folder_quoted(tmp_path):
    assert 'Try: lrpexpert run "R&D' in lrpexpert("init", "R&D", cwd=tmp_path).stdout


def test_the_names_that_windows_refuses():
    for name in ("CON", "nul", "Com1", "aux.", "prn "):
        assert "reserves" in name_fault(name)
    assert "no ? in a name" in name_fault("why?")
    assert "at most 255" in name_fault("x" * 256)
    for name in ("conger", "cod [2024]", "..", "x" * 255):
        assert name_fault(name) is None


@windows
@pytest.mark.parametrize(
    "command",
    [["run", "a.yaml", "--out", "CON"], ["init", "new\\nul"], ["ask", "--save", "aux"], ["rules", "export", "prn"]],
)
def test_a_reserved_name_is_refused_as_such(command, stocks):
    done = lrpexpert(*command)
    assert done.returncode == 1 and "Windows reserves the name" in done.stderr


@pytest.mark.parametrize("mistake", [["--set", "typo=1"], ["--rules", "absent"], ["--out", "north_sea_cod.yaml"]])
def test_a_mistake_does_not_wait_for_the_second_process(mistake, tmp_path):
    shutil.copy(STOCKS / "north_sea_cod.yaml", tmp_path)
    done = started("run", "north_sea_cod.yaml", "--sensitivity", *mistake, folder=tmp_path)
    assert done.returncode == 1 and done.stderr.startswith(b"Error: ")


def test_the_command_that_follows_an_export_quotes_its_folder(tmp_path):
    folder = tmp_path / "R & D"
    assert command("rules", "export", folder).stdout.rstrip().endswith(f'--rules "{folder}"')
