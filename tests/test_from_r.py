"""The functions for R, in a real R. `.ci/run` installs it."""

import csv
import io
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, STOCKS, command

PROGRAM = shutil.which("lrpexpert", path=Path(sys.executable).parent)
AGE_BASED = """
series <- read.csv("examples/data/simulated_age_based.csv", comment.char = "#")
vectors <- read.csv("examples/data/simulated_at_age.csv", comment.char = "#")
"""


def r_lacks(*packages):
    if not shutil.which("Rscript"):
        return True
    loading = "; ".join(f"loadNamespace('{name}')" for name in packages)
    return subprocess.run(["Rscript", "-e", loading], capture_output=True).returncode != 0


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """It holds what `init` copies, and a shell would misread its name."""
    if r_lacks("jsonlite", "knitr") or not PROGRAM:
        pytest.skip("it needs R with jsonlite and knitr, and lrpexpert installed")
    made = tmp_path_factory.mktemp("r") / "Año & cod's $HOME [2024]"
    assert command("init", made / "examples").exit_code == 0
    return made


def in_r(folder, code, **variables):
    """What the code prints. `table` prints a data frame as CSV."""
    opening = 'options(warn = 2); source("examples/lrpexpert.R")\n'
    opening += "table <- function(frame) write.csv(frame, row.names = FALSE)\n"
    (folder / "script.R").write_text(opening + code, encoding="utf-8")
    path = os.pathsep.join([str(Path(PROGRAM).parent), os.environ["PATH"]])
    environment = os.environ | {"PATH": path, "PYTHONPATH": str(ROOT), "LC_ALL": "C.UTF-8"} | variables
    done = subprocess.run(
        ["Rscript", "--vanilla", "script.R"], cwd=folder, env=environment, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def tables(printed):
    """Those that the code printed, with `cat("\\n")` between them."""
    return [list(csv.DictReader(io.StringIO(part))) for part in printed.split("\n\n")]


def test_a_stock_file_gives_data_frames_with_na_for_what_is_undetermined(folder):
    code = """
    result <- lrp_limits(normalizePath("examples/north_sea_cod.yaml"))
    stopifnot(is.numeric(result$limits$value), is.numeric(result$status$probability), nrow(result$risks) == 0)
    stopifnot(grepl("no result", result$projection_notes), is.na(result$catch_at_risk$catch))
    table(result$limits); cat("\\n"); table(result$status)
    """
    (b_lim, f_lim), (biomass, fishing) = tables(in_r(folder, code))
    assert round(float(b_lim["value"]), -2) == 79_700 and b_lim["unit"] == "t"
    assert float(b_lim["lower"]) < float(b_lim["value"]) < float(b_lim["upper"])
    assert (f_lim["value"], f_lim["unit"], f_lim["rules_status"]) == ("NA", "NA", "undetermined")
    assert float(biomass["ratio"]) == pytest.approx(61_471 / float(b_lim["value"]))  # the SSB of 1999
    assert (biomass["year"], biomass["zone"], fishing["ratio"]) == ("1999", "collapse", "NA")


def test_data_frames_give_what_their_stock_file_gives(folder):
    code = f"""{AGE_BASED}
    options(OutDec = ",", scipen = -5)
    result <- lrp_limits(
      series, name = 'Año: "cod" #1',
      ssb = list(column = "ssb_t", unit = "t", cv = 0.15),
      recruits = list(column = "age1_thousands", unit = "thousands", age = 1, by = "calendar_year"),
      fishing_mortality = list(column = "fbar", cv = 0.15),
      at_age = list(file = vectors, weight_unit = "kg", fbar_ages = c(4, 7), plus_group = TRUE,
                    numbers_unit = "thousands", numbers_year = 2025),
      settings = list(interval_level = 0.9)
    )
    options(OutDec = ".", scipen = 0)
    stopifnot(jsonlite::parse_json(attr(result, "record"))$stock$name == 'Año: "cod" #1')
    table(result$limits); cat("\\n"); table(result$risks)
    """
    (b_lim, f_lim), risks = tables(in_r(folder, code))
    stock = STOCKS / "simulated_age_based.yaml"
    projection = json.loads(command("project", stock, "--json", "--set", "interval_level=0.9").stdout)
    assert float(b_lim["value"]) == pytest.approx(projection["b_lim"]) and b_lim["level"] == "0.9"
    assert float(f_lim["value"]) == pytest.approx(projection["f_lim"])
    assert len(risks) == len(projection["options"]) * len(projection["years"])
    for option in projection["options"]:
        rows = [row for row in risks if row["option"] == option["name"]]
        assert [int(row["year"]) for row in rows] == projection["years"]
        assert [float(row["p_below_b_lim"]) for row in rows] == pytest.approx(option["p_below_b_lim"])
        assert [float(row["catch"]) for row in rows] == pytest.approx(option["catch"]["median"])


def test_options_of_one_s_own_are_projected(folder):
    code = """
    plan <- list(catch = c(1000, 100000), f = 0.1, years = 4, max_risk = 0.4)
    result <- lrp_limits("examples/simulated_age_based.yaml", project = plan)
    table(result$risks); cat("\\n"); table(result$catch_at_risk)
    """
    risks, (highest,) = tables(in_r(folder, code))
    assert [int(row["year"]) for row in risks] == [2025, 2026, 2027, 2028] * 3
    assert float(risks[0]["catch"]) == pytest.approx(1000) and float(risks[-1]["f"]) == pytest.approx(0.1)
    assert float(risks[3]["p_below_b_lim"]) < 0.4 < float(risks[7]["p_below_b_lim"])
    assert highest["risk"] == "0.4" and 1000 < float(highest["catch"]) < 100_000


def test_an_adopted_limit_is_the_value_and_takes_no_interval_from_the_rules(folder):
    code = f"""{AGE_BASED}
    series$ssb <- series$ssb_t
    series$ssb[5] <- NA
    result <- lrp_limits(
      series[rev(seq_len(nrow(series))), ], ssb = list(unit = "t", exclude_years = 1990),
      recruits = list(column = "age1_thousands", unit = "thousands", age = 1, by = "calendar_year"),
      adopted = list(b_lim = list(value = 100000, unit = "t", measure = "ssb")), project = FALSE
    )
    table(result$limits); cat("\\n"); table(result$status)
    """
    (b_lim, _), (biomass, _) = tables(in_r(folder, code))
    assert (float(b_lim["value"]), b_lim["origin"], b_lim["lower"]) == (100_000, "adopted", "NA")
    assert float(b_lim["rules_value"]) == pytest.approx(25_000, rel=0.15)  # the simulated truth
    assert float(biomass["ratio"]) == pytest.approx(float(biomass["current"]) / 100_000)


def test_a_limit_that_is_a_definition_has_the_interval_of_its_series(folder):
    code = f"""{AGE_BASED}
    series$cv <- 0.2
    result <- lrp_limits(
      series, ssb = list(column = "ssb_t", unit = "t", cv_column = "cv"), project = FALSE,
      adopted = list(b_lim = list(defined_as = list(series = "ssb", years = c(1980, 1980))))
    )
    table(result$limits)
    """
    ((b_lim, _),) = tables(in_r(folder, code))
    assert float(b_lim["upper"]) == pytest.approx(116_073 * 1.289, rel=0.01)  # the 90th percentile at a CV of 0.2


def test_one_data_frame_of_draws_stays_paired_and_a_projection_keeps_its_doubts(folder):
    code = f"""{AGE_BASED}
    vectors$numbers_cv <- NULL
    mcmc <- expand.grid(iter = 1:60, year = 2024)
    mcmc$f <- tail(series$fbar, 1) * exp((mcmc$iter - 30.5) / 100)
    mcmc$r <- tail(series$age1_thousands, 1) * exp((mcmc$iter - 30.5) / 100)
    drawn <- function(column) list(file = mcmc, column = column, draw_column = "iter")
    result <- lrp_limits(
      series, ssb = list(column = "ssb_t", unit = "t"),
      recruits = list(column = "age1_thousands", unit = "thousands", age = 1, by = "calendar_year", draws = drawn("r")),
      fishing_mortality = list(column = "fbar", draws = drawn("f")),
      at_age = list(file = vectors, weight_unit = "kg", fbar_ages = c(4, 7), plus_group = TRUE,
                    numbers_unit = "thousands", numbers_year = 2025),
      settings = list(bootstrap_draws = 100)
    )
    cat(result$projection_notes[1], result$cautions)
    """
    said = in_r(folder, code)
    assert "No error is given for the SSB" in said and "not all in one file" not in said


def test_our_errors_become_r_s(folder):
    code = f"""{AGE_BASED}
    told <- function(call) cat(tryCatch({{call; "no error"}}, error = conditionMessage), "\\n")
    told(lrp_limits("-absent.yaml"))
    told(lrp_limits(series, ssb = list(column = "ssb_t")))
    told(lrp_limits(series, ssb = list(unit = "t")))
    told(lrp_limits(series, ssb = "t"))
    told(lrp_limits("examples/north_sea_cod.yaml", ssb = list(unit = "t")))
    told(lrp_limits("examples/north_sea_cod.yaml", settings = list(0.9)))
    told(lrp_limits("examples"))
    options(lrpexpert.program = "nowhere")
    told(lrp_limits("examples/north_sea_cod.yaml"))
    """
    beginnings = [
        "-absent.yaml: there is no such file.",
        "'ssb.unit' is missing.",
        "data.csv has no column 'ssb'. Did you mean 'ssb_t'?",
        "`ssb` must be a list",
        "With a stock file, its keys go in that file.",
        "Each of `settings` needs its name",
        "`stock` must be the path of one stock file",
        "options(lrpexpert.program) names no file",
    ]
    for message, beginning in zip(in_r(folder, code).splitlines(), beginnings, strict=True):
        assert message.startswith(beginning)


@pytest.mark.skipif(os.name != "posix", reason="the stand-in for the program is a shell script")
def test_it_finds_the_program_off_the_path_and_spares_it_r_s_libraries(folder, tmp_path):
    stand_in = tmp_path / ".local" / "bin" / "lrpexpert"
    stand_in.parent.mkdir(parents=True)
    stand_in.write_text('#!/bin/sh\necho "Error: $LD_LIBRARY_PATH" >&2\nexit 1\n', encoding="utf-8")
    stand_in.chmod(0o755)
    code = """
    Sys.setenv(PATH = "/usr/bin:/bin")
    before <- Sys.getenv("LD_LIBRARY_PATH")
    cat(tryCatch(lrp_limits("examples/north_sea_cod.yaml"), error = conditionMessage))
    stopifnot(Sys.getenv("LD_LIBRARY_PATH") == before)
    """
    assert in_r(folder, code, HOME=str(tmp_path), LD_LIBRARY_PATH="/opt/mine:/usr/lib") == "/opt/mine"


def test_the_section_knits_with_its_figure_from_another_folder(folder):
    (folder / "paper").mkdir()
    chunks = [
        '```{r, echo = FALSE}\nknitr::opts_knit$set(root.dir = "..")\n```',
        '```{r cod, echo = FALSE}\nlrp_section("examples/north_sea_cod.yaml", level = 3)\n```',
    ]
    (folder / "paper" / "paper.Rmd").write_text("\n\n".join(chunks), encoding="utf-8")
    in_r(folder, 'setwd("paper"); knitr::knit("paper.Rmd", quiet = TRUE)')
    knitted = (folder / "paper" / "paper.md").read_text(encoding="utf-8")
    assert re.findall(r"(?m)^#+ ", knitted) == ["### ", "### "]
    assert "B~lim~ is 79,700 t" in knitted
    assert "](data:image/png;base64," in knitted and "#fig:" not in knitted


def test_the_manual_s_r_runs(folder):
    page = (ROOT / "docs" / "r.md").read_text(encoding="utf-8")
    assert "b_lim" in in_r(folder, "".join(re.findall(r"(?ms)^```r\n(.*?)^```", page)))
