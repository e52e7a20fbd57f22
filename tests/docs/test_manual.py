"""The manual's commands run, its links resolve, and what it quotes from the program is current."""

import re
import shlex
import shutil

import pytest
import typer
from typer.testing import CliRunner

from lrpexpert import consult, load_stock
from lrpexpert.cli.app import app
from tests.docs import generate
from tests.report.reading import tiny_pictures
from tests.support import ROOT, STOCKS, lrpexpert

PAGES = {path.relative_to(generate.DOCS).as_posix(): path for path in sorted(generate.DOCS.rglob("*.md"))}
PAGES["README.md"] = ROOT / "README.md"


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", PAGES[page].read_text(encoding="utf-8"))


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh") or blocks(page, "python")])
def test_commands_and_python_run(page, tmp_path, monkeypatch):
    shutil.copytree(STOCKS, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for line in "".join(blocks(page, "sh")).replace("\\\n", "").splitlines():
        if line.startswith("lrpexpert "):
            with tiny_pictures():
                done = CliRunner().invoke(app, shlex.split(line, comments=True)[1:], catch_exceptions=False)
            assert done.exit_code == 0, f"{line}\n{done.output}"
    for code in blocks(page, "python"):
        exec(code, {})


@pytest.mark.parametrize("page", PAGES)
def test_links_resolve(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", PAGES[page].read_text(encoding="utf-8")):
        text = (PAGES[page].parent / (target or PAGES[page].name)).read_text(encoding="utf-8")
        headings = [
            re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in re.findall(r"(?m)^#+ (.*)", text)
        ]
        assert not anchor or anchor in headings, f"{target}#{anchor}"


def test_generated_pages_are_current():
    for name, page in generate.PAGES.items():
        assert PAGES[name].read_text(encoding="utf-8") == page(), "run: python -m tests.docs.generate"


def test_the_readme_quotes_real_output():
    output = lrpexpert("run", STOCKS / "north_sea_cod.yaml").stdout
    (extract,) = (block for block in blocks("README.md", "text") if block.startswith("F_lim"))
    assert all(part in output for part in extract.split("...\n"))


def test_the_example_overlay_works(tmp_path):
    (tmp_path / "council.yaml").write_text(blocks("overlays.md", "yaml")[0], encoding="utf-8")
    record = consult(load_stock(STOCKS / "north_sea_plaice_1994.yaml"), rules=tmp_path / "council.yaml")
    assert record.limits["f_lim"].value == pytest.approx(0.1101, abs=1e-4)


def test_every_help_has_an_example():
    commands = typer.main.get_command(app).commands
    for words in [[], *([name] for name in commands), *(["rules", name] for name in commands["rules"].commands)]:
        assert re.search(r"Examples?:\s+lrpexpert", CliRunner().invoke(app, [*words, "--help"]).output), words
