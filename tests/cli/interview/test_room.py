"""The installed command on a real terminal, and its page in a real browser."""

import json
import re
from contextlib import closing

import pytest

from lrpexpert import consult, load_stock
from lrpexpert.cli.interview import results, screens
from lrpexpert.cli.interview.projector import page
from lrpexpert.meeting.outlook import Consequences
from lrpexpert.meeting.state import Meeting
from tests.cli.interview.room import Terminal, needs_a_terminal, needs_chromium, projector
from tests.cli.stopping import command
from tests.meeting.stocks import cod, surveyed

NAME = "Cod <script>window.ran = 1</script> <img src=x> & co"
COMPENSATION = "Does recruitment fall at low SSB and level off at high SSB?"
HIDDEN_OR_SMALL = """
const inside = box => box.left >= 0 && box.top >= 0 && box.right <= 1280.5 && box.bottom <= 720.5;
const cut = [document.documentElement, ...document.querySelectorAll("#page, .side, h1")].filter(
  it => it.scrollHeight > it.clientHeight + 1 || it.scrollWidth > it.clientWidth + 1);
const outside = [...document.querySelectorAll("#page *")].filter(it => !inside(it.getBoundingClientRect()));
const small = [...document.querySelectorAll("h1, .item, td")].filter(
  it => parseFloat(getComputedStyle(it).fontSize) < 19.9);
return [...cut, ...outside, ...small].map(it => it.tagName + " " + it.className);
"""


def texts(screen, selector):
    return screen.run(f"return [...document.querySelectorAll({json.dumps(selector)})].map(it => it.textContent)")


def look_at(screen, words, pictures):
    screen.wait_for(words)
    assert screen.run(HIDDEN_OR_SMALL) == []
    assert screen.run("return [...document.images].map(it => it.naturalWidth > 0)") == [True] * pictures
    assert texts(screen, "header .stock") == [NAME] and texts(screen, "#page script, input, textarea, button") == []


@needs_a_terminal
@needs_chromium
def test_the_page_follows_the_terminal_and_run_gives_the_meeting_s_result(tmp_path):
    path = cod(tmp_path)
    with projector() as screen, closing(Terminal(tmp_path, path.name, "--screen", "--name", NAME)) as terminal:
        screen.follow(terminal)
        screen.run("window.sameDocument = true")
        look_at(screen, COMPENSATION, pictures=1)
        assert (len(texts(screen, ".met")), texts(screen, ".failed")) == (2, [])
        assert texts(screen, ".branch.here b") == ["Stock and recruitment"]
        assert "79,700 t" in texts(screen, ".suggested")[0]

        terminal.type("try years 1975-")
        look_at(screen, "Trial: years 1975-", pictures=2)
        assert texts(screen, "tbody tr:first-child td") == ["79,700 t", "undetermined"]
        assert "shows no plateau" in screen.text() and "Extended, 128,000 t" in screen.text()

        terminal.type("keep because of a regime shift")
        look_at(screen, "No (the evidence)", pictures=1)
        assert ["proportional line" in text for text in texts(screen, ".failed")] == [True]

        terminal.type("")
        look_at(screen, "unofficial: Extended", pictures=1)
        terminal.type("b_lim extended")
        terminal.type("<b>Agreed</b>")
        look_at(screen, "128,000 t (adopted)", pictures=1)
        assert "128,000 t" in texts(screen, "header")[0] and "Collapse Zone" in texts(screen, "header")[0]

        terminal.type("compare")
        look_at(screen, "The candidates for B", pictures=1)
        assert "128,000 t" in texts(screen, "tbody tr:last-child td")

        terminal.type("")
        assert "Wrote the record" in terminal.type("")
        screen.wait_for("The sitting has ended")
        assert screen.run("return [window.sameDocument, window.ran]") == [True, None]
    written = json.loads((tmp_path / "cod_meeting.json").read_bytes())
    again = consult(load_stock(tmp_path / "cod_meeting.yaml"))
    assert again.provenance.record_sha256 == written["provenance"]["record_sha256"]
    assert (again.limits["b_lim"].value, again.limits["b_lim"].adopted.value) == (None, 128_000)


def test_with_no_browser_the_address_is_printed_and_the_meeting_goes_on(tmp_path, monkeypatch):
    monkeypatch.setattr(page, "_has_a_desktop", lambda: False)
    monkeypatch.setattr(page.webbrowser, "open", lambda address: pytest.fail("a browser was started"))
    done = command("ask", surveyed(tmp_path), "--screen", input="y\n")
    index = (tmp_path / "surveyed_meeting_screen" / "index.html").resolve()
    assert index.as_uri() in done.stdout and "What state was the stock in" in done.stdout
    assert not re.search(r"https?:", index.read_text(encoding="utf-8"))


@needs_a_terminal
def test_an_80_by_24_terminal_holds_the_question_with_its_evidence_and_edits_lines(tmp_path):
    with closing(Terminal(tmp_path, cod(tmp_path).name)) as terminal:
        shown = "\n".join(terminal.lines())
        for words in ("Recruits (millions)", "SSB (t)", COMPENSATION, "against a constant", "If yes: B_lim 79,700 t"):
            assert words in shown
        assert re.search("[\u2801-\u28ff]", shown) and terminal.lines()[-1] == "yes/no [yes] >"
        assert terminal.style_of(COMPENSATION).bold

        assert terminal.press("try sr_mo\t", "del=") == "yes/no [yes] > try sr_model="
        assert terminal.press("ri\t", "cker") == "yes/no [yes] > try sr_model=ricker"
        assert "73,100 t" in terminal.type("")
        terminal.type("drop")
        assert terminal.press("\x1b[A\x1b[A", "ricker") == "yes/no [yes] > try sr_model=ricker"

        terminal.type("\x15try years 1975-")  # Ctrl-U clears the line
        shown = "\n".join(terminal.lines())
        for words in ("Trial: years 1975-", "No B_lim: ", "Extended, 128,000 t", COMPENSATION):
            assert words in shown

        terminal.type("keep")
        assert "Recruits (millions)" in "\n".join(terminal.lines())
        failed, met = terminal.style_of("against a proportional line"), terminal.style_of("against a constant")
        assert (failed.fg, failed.bold, met.fg, met.bold) == ("red", True, "default", False)


def test_a_plot_grows_with_the_window(tmp_path, monkeypatch):

    position = Meeting(load_stock(cod(tmp_path)), []).position()
    for columns, rows in ((79, 24), (109, 32)):
        monkeypatch.setattr(results, "width", lambda columns=columns: columns)
        monkeypatch.setattr(results, "height", lambda rows=rows: rows)
        lines = screens.question_screen(position, position.pending, Consequences(), {"stock_recruit"})
        top = next(at for at, line in enumerate(lines) if line.startswith("Recruits (millions)"))
        assert (len(lines[top:]), max(map(len, lines[top:]))) == (rows - 1, columns)
