"""Keep what a release writes and offers: python -m tests.release.pin NAME WORK_FOLDER

Run it once for each release, with that release's own package first on the path, and never edit what it writes to
tests/release/NAME.
"""

import json
import os
import shutil
import sys
from pathlib import Path

import numpy as np

from lrpexpert.common.files import shipped
from tests.release import surface
from tests.support import columns, lrpexpert

# Fewer replicates than the default, so that replaying every record stays quick.
SMALL = "  risk: {replicates: 200}\n  simulate:\n    replicates: 40\n    years: 12\n"
# The records of earlier releases are replayed too, so these need only reach what this release added.
FEW = "--set bootstrap_draws=200"
RECORDS = {
    "index_projection": f"simulated_replacement.yaml --include project {FEW}",
    "least_squares": f"simulated_production.yaml --include project {FEW}",
    "meeting": "north_sea_cod_meeting.yaml",
    "next_year": f"next_year/simulated_cod_2024.yaml --include project {FEW}",
    "with_error": f"with_error.yaml --include project,risk {FEW}",
    "with_priors": f"simulated_age_based.yaml --rules with_priors --include project {FEW}",
}
# Each way of giving a series' error, and a limit that is a definition.
WITH_ERROR = """\
format: 1
name: Simulated stock with the error of its assessment
data: with_error.csv
ssb: {column: ssb_t, unit: t, draws: {file: with_error_draws.csv, column: ssb_t, draw_column: draw}}
recruits: {column: age1_thousands, unit: thousands, age: 1, by: calendar_year, cv_column: cv}
fishing_mortality: {column: fbar, interval: {lower: fbar_low, upper: fbar_high, level: 0.9}}
at_age:
  file: data/simulated_at_age.csv
  weight_unit: kg
  fbar_ages: [4, 7]
  plus_group: true
  numbers_unit: thousands
  numbers_year: 2025
adopted:
  b_lim: {defined_as: {series: ssb, years: [2020, 2021], times: 0.9}}
scenarios:
  recruitment: per_spawner
  recruitment_years: [2000, 2020]
  project: {years: 3, more_catches: [4000]}
  risk: {replicates: 200}
"""
UNITS = "--ssb-unit t --catch-unit t --recruit-unit thousands --weight-unit kg --fbar-ages 4-7"
YEARLY_MEETING = ["compare", "catch 12000 t", "adopt b_lim SSB of 2010 because it recovered from there", *[""] * 6]
MEETING = [
    "try sr_model=ricker",
    "drop",
    "try without 1997",
    "keep because its ageing is in doubt",
    "",
    "y",
    "",
    "",
    "",
]
# A meeting that leaves every kind of line in its stock file.
FULL_MEETING = [
    "try sr_model=ricker",
    "keep because recruitment falls at high SSB",
    "try years 1965-",
    "drop",
    "try without 1997",
    "keep because its ageing is in doubt",
    "note The survey's gear changed in 1983.",
    "yes because the curve bends: see the plot",
    "y",
    "b_lim",
    "70000",
    "",
    "Rounded down.",
    "",
    "",
]
WORDING = """\
sentences:
  heading_state: Stock status
  limit_adopted: "Scientific Council set {name} at {value} ({measure})."
  zone: ""
methods:
  b50_rmax: Poor year classes follow low SSB.
assumptions:
  peak_state: the survey saw the stock at its largest
caveats:
  years_dropped: "Note: {text}"
"""
PRINTED = [
    *(f"estimate {it} simulated_age_based.yaml" for it in ("stock-recruit", "per-recruit", "msy", "history")),
    "estimate compare north_sea_cod.yaml",
    "estimate production simulated_production.yaml",
    "estimate replacement simulated_replacement.yaml",
    "estimate occupancy simulated_distribution.yaml",
    *(
        f"{study} simulated_{stock}.yaml"
        for study in ("project", "risk", "simulate")
        for stock in ("age_based", "production")
    ),
    "project simulated_replacement.yaml",
    "project simulated_production.yaml --years 3 --catch 10 --f 0.1 --max-risk 0.1",
]
INTERVIEWS = {
    "north_sea_cod.yaml": [
        "why",
        "",
        "no",
        "Unstable.",
        "back",
        "what if",
        "y",
        "b_lim",
        "80000",
        "",
        "Rounded.",
        "",
        "",
    ],
    "simulated_production.yaml": ["", "", ""],
    "simulated_replacement.yaml": ["", "", "yes", "bmsy", "", ""],
}


def copy_examples(folder):
    """The shipped examples and the example overlay, with smaller simulations."""
    shutil.copytree(shipped("stocks"), folder, dirs_exist_ok=True)
    shutil.copy(shipped("rules") / "overlays" / "recovery_b_lim.yaml", folder)
    for name in ("simulated_age_based.yaml", "simulated_production.yaml"):
        text = (folder / name).read_text(encoding="utf-8")
        (folder / name).write_text(text.replace("  simulate:\n", SMALL), encoding="utf-8")


def interview(folder, stock, replies):
    """The prompts that these piped replies meet, and the limits that they lead to."""
    done = lrpexpert("ask", stock, input="\n".join([*replies, ""]), cwd=folder)
    assert done.returncode == 0, done.stderr
    written = json.loads((folder / stock.replace(".yaml", "_meeting.json")).read_text(encoding="utf-8"))
    limits = {
        key: [limit["status"], limit["method"], (limit["adopted"] or {}).get("value")]
        for key, limit in written["limits"].items()
    }
    return {"replies": replies, "prompts": surface.prompts(done.stdout), "limits": limits}


def write_with_error(folder):
    (folder / "with_error.yaml").write_text(WITH_ERROR, encoding="utf-8")
    series = columns(folder / "data" / "simulated_age_based.csv")
    rows = ["year,ssb_t,age1_thousands,fbar,cv,fbar_low,fbar_high"]
    draws = ["draw,year,ssb_t"]
    rng = np.random.default_rng(0)
    for year, ssb, recruits, f in series:
        rows.append(f"{year:.0f},{ssb},{recruits},{f},0.2,{0.8 * f:.4f},{1.3 * f:.4f}")
        if year >= 2020:
            draws += [f"{draw},{year:.0f},{ssb * rng.lognormal(0, 0.15):.0f}" for draw in range(1, 101)]
    (folder / "with_error.csv").write_text("\n".join([*rows, ""]), encoding="utf-8")
    (folder / "with_error_draws.csv").write_text("\n".join([*draws, ""]), encoding="utf-8")


def write_next_year(folder):
    """An import, a meeting that adopts a definition, and the update of both."""
    for words, replies in (
        (f"import data/simulated_cod_2024 --out this_year {UNITS}", []),
        (f"ask this_year {FEW}", YEARLY_MEETING),
        ("update this_year data/simulated_cod_2025 --out next_year", []),
    ):
        done = lrpexpert(*words.split(), input="\n".join([*replies, ""]), cwd=folder)
        assert done.returncode == 0, done.stderr


def pin_files(kept, work):
    """Files that users keep: stock files with their tables, their own wording, and the exported rules."""
    copy_examples(work)
    interview(work, "north_sea_cod.yaml", FULL_MEETING)
    (kept / "data").mkdir(parents=True)
    shutil.copy(work / "north_sea_cod_meeting.yaml", kept / "meeting.yaml")
    shutil.copy(work / "data" / "north_sea_cod.csv", kept / "data")
    (kept / "wording.yaml").write_text(WORDING, encoding="utf-8")
    done = lrpexpert("run", kept / "meeting.yaml", "--wording", kept / "wording.yaml", "--out", work / "out")
    assert done.returncode == 0, done.stderr
    write_with_error(work)
    for file in work.glob("with_error*"):
        shutil.copy(file, kept)
    shutil.copy(work / "data" / "simulated_at_age.csv", kept / "data")
    write_next_year(work)
    shutil.copytree(work / "next_year", kept / "next_year", ignore=shutil.ignore_patterns("*.json"))
    lrpexpert("rules", "export", work / "exported")
    shutil.make_archive(kept / "exported_rules", "zip", work / "exported")


def pin(kept, work):
    pin_files(kept / "files", work / "for_files")
    (kept / "records").mkdir(parents=True)
    copy_examples(work)
    os.chdir(work)
    keys = {words: sorted(surface.json_keys(surface.printed_json(words))) for words in PRINTED}
    interviews = {stock: interview(work, stock, replies) for stock, replies in INTERVIEWS.items()}
    for saved in work.glob("north_sea_cod_meeting.*"):
        saved.unlink()
    interview(work, "north_sea_cod.yaml", MEETING)
    write_with_error(work)
    write_next_year(work)
    for name, words in RECORDS.items():
        done = lrpexpert("run", *words.split(), "--json")
        assert done.returncode == 0, done.stderr
        (kept / "records" / f"{name}.json").write_text(done.stdout, encoding="utf-8")
    lists = {
        "commands": surface.commands(),
        "json_keys": keys,
        "public_names": surface.public_names(),
        "interviews": interviews,
    }
    for name, entries in lists.items():
        lines = ",\n".join(f"{json.dumps(key)}: {json.dumps(entry)}" for key, entry in entries.items())
        (kept / f"{name}.json").write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")


if __name__ == "__main__":
    pin(Path(__file__).resolve().with_name(sys.argv[1]), Path(sys.argv[2]).resolve())
