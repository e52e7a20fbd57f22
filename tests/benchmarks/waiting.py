"""What people wait for, in a unit that carries from one machine to another: python -m tests.benchmarks.waiting

The unit is the time that Python takes to import NumPy and SciPy's optimisers. It needs the reference stocks, and
Linux or macOS. Each job takes turns with the unit, and the best of several runs counts.
"""

import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from tests.benchmarks.speed import command, timed  # first, for it sets the number of threads

# isort: split
from tests.cli.interview.room import Terminal
from tests.support import REFERENCE, STOCKS

YELLOWTAIL = REFERENCE / "stocks" / "yellowtail_3lno.yaml"
ALBACORE = REFERENCE / "stocks" / "albacore.yaml"
COD = REFERENCE / "adopted" / "cod_3no.yaml"
UNITS = "--ssb-unit t --catch-unit t --recruit-unit thousands --weight-unit kg --fbar-ages 4-7"
ROUNDS = 3


def unit():
    return timed(lambda: subprocess.run([sys.executable, "-c", "import numpy, scipy.optimize"], check=True), 1)[0]


def process(*arguments):
    return partial(command, *arguments, repeats=1)


def in_a_meeting(scratch, stock, words):
    """The meeting is open at its first question, and has looked at the status."""

    def job():
        folder = tempfile.mkdtemp(dir=scratch)
        terminal = Terminal(folder, stock, "--save", "meeting.yaml")
        terminal.type("status")
        seconds, _ = timed(lambda: terminal.type(words), 1)
        terminal.close()
        return seconds, None

    return job


def updating(scratch):
    command("import", STOCKS / "data" / "simulated_cod_2024", "--out", scratch / "last", *UNITS.split(), repeats=1)

    def job():
        shutil.rmtree(scratch / "next", ignore_errors=True)
        new = STOCKS / "data" / "simulated_cod_2025"
        return command("update", scratch / "last", new, "--out", scratch / "next", repeats=1)

    return job


def jobs(scratch):
    word = ["--out", scratch, "--format", "docx", "--force"]
    section = [*word, "--style", "section", "--include", "project"]
    yield "Yellowtail", process("run", YELLOWTAIL)
    yield "Yellowtail: the section with its risk table, in Word", process("run", YELLOWTAIL, *section)
    yield "Yellowtail: the full report in Word", process("run", YELLOWTAIL, *word)
    yield "Yellowtail with `--sensitivity`", process("run", YELLOWTAIL, "--sensitivity")
    yield "Yellowtail: `project --max-risk 0.1`", process("project", YELLOWTAIL, "--max-risk", 0.1)
    yield "Albacore with the state-space model", process("run", ALBACORE, "--set", "production_model=state_space")
    yield "3NO cod with all its alternatives", process("run", COD)
    yield "`update` of the guide's simulated cod", updating(scratch)
    for words in ("compare", "project", "catch", "try without 1998"):
        yield f"`{words}` at a meeting on yellowtail", in_a_meeting(scratch, YELLOWTAIL, words)


def main():
    if not REFERENCE.is_dir():
        sys.exit("The benchmark needs the reference stocks in ../shared/reference.")
    print("| Job | Seconds | Units | Memory, at most |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for title, job in jobs(Path(scratch)):
            units, seconds, memory = zip(*[(unit(), *job()) for _ in range(ROUNDS)], strict=True)
            peak = f"{memory[0]:.0f} MB" if memory[0] else ""
            print(f"| {title} | {min(seconds):.1f} | {min(seconds) / min(units):.1f} | {peak} |", flush=True)


if __name__ == "__main__":
    main()
