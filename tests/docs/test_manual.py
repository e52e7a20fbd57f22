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
from tests.docs.following import follow, has_commands, save_files
from tests.report.reading import tiny_pictures
from tests.support import ROOT, STOCKS, columns

PAGES = {path.relative_to(generate.DOCS).as_posix(): path for path in sorted(generate.DOCS.rglob("*.md"))}
PAGES["README.md"] = ROOT / "README.md"


def in_process(line):
    with tiny_pictures():
        done = CliRunner().invoke(app, shlex.split(line)[1:], catch_exceptions=False)
    assert done.exit_code == 0, f"{line}\n{done.output}"
    return done.output


@pytest.fixture
def folder(tmp_path, monkeypatch):
    shutil.copytree(STOCKS, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    return tmp_path


# The guide is typed into a real shell, in test_guide.py.
@pytest.mark.parametrize("page", [page for page in PAGES if page != "guide.md" and has_commands(PAGES[page])])
def test_commands_run_and_print_what_is_quoted(page, folder):
    follow(PAGES[page], folder, in_process)


def test_the_survey_recipe_gives_the_limits_that_it_describes(folder):
    save_files(PAGES["recipes.md"], folder)
    table = columns(STOCKS / "data" / "simulated_replacement.csv")
    steady = table["survey"][(table["year"] >= 1991) & (table["year"] <= 2020)]
    b_lim = consult(load_stock(folder / "survey.yaml")).limits["b_lim"]
    assert b_lim.value == pytest.approx(0.3 * table["survey"].max())
    assert b_lim.in_force.value == pytest.approx(0.3 * steady.mean())


def test_the_example_overlay_works(folder):
    save_files(PAGES["choosing.md"], folder)
    record = consult(load_stock(STOCKS / "north_sea_plaice_1994.yaml"), rules=folder / "council.yaml")
    assert record.limits["f_lim"].value == pytest.approx(0.1101, abs=1e-4)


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


def test_the_readme_lists_every_page():
    readme = PAGES["README.md"].read_text(encoding="utf-8")
    unlisted = {page for page in PAGES if f"(docs/{page})" not in readme}
    assert unlisted == {"README.md", "reference/transcript.md"}


def test_every_help_has_an_example():
    commands = typer.main.get_command(app).commands
    for words in [[], *([name] for name in commands), *(["rules", name] for name in commands["rules"].commands)]:
        assert re.search(r"Examples?:\s+lrpexpert", CliRunner().invoke(app, [*words, "--help"]).output), words
