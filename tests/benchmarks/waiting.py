"""What people wait for, in a unit that carries from one machine to another: python -m tests.benchmarks.waiting

The unit is the time that Python takes to import NumPy and SciPy's optimisers. It needs the reference stocks, and
Linux or macOS. Each job takes turns with the unit, and the best of several runs counts.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.speed import command, timed  # first, for it sets the number of threads

# isort: split
from lrpexpert import load_stock
from lrpexpert.meeting.changes import read_change
from lrpexpert.meeting.state import Meeting
from lrpexpert.meeting.trying import Trials
from tests.support import REFERENCE

STOCKS = REFERENCE / "stocks"
YELLOWTAIL = STOCKS / "yellowtail_3lno.yaml"
ROUNDS = 5


def unit():
    return timed(lambda: subprocess.run([sys.executable, "-c", "import numpy, scipy.optimize"], check=True), 1)[0]


def running(*arguments):
    return lambda: command("run", *arguments, repeats=1)


def trying(stock, change):
    """The meeting is open at its first question, and `status` or an earlier trial has found the baseline."""

    def job():
        meeting = Meeting(load_stock(stock), [])
        meeting.position()
        trials = Trials(meeting)
        trials.attempt(read_change("interval_level=0.8"))
        trials.drop()
        return timed(lambda: trials.attempt(read_change(change)), 1)[0], None

    return job


def jobs(scratch):
    word = ["--out", scratch, "--format", "docx", "--force"]
    yield "Yellowtail with a Word report", 4, running(YELLOWTAIL, *word)
    yield "Yellowtail with the one-page section in Word", None, running(YELLOWTAIL, *word, "--style", "section")
    yield "Yellowtail with `--sensitivity`", 4, running(YELLOWTAIL, "--sensitivity")
    state_space = ["--set", "production_model=state_space"]
    yield "Albacore with the state-space model", 2.2, running(STOCKS / "albacore.yaml", *state_space)
    yield "A stock that needs alternatives (3NO cod)", 1.8, running(REFERENCE / "adopted" / "cod_3no.yaml")
    yield "`try years 1975-` on 3NO cod", 0.5, trying(STOCKS / "cod_3no.yaml", "years 1975-")
    yield "`try without 1998` on yellowtail", 2, trying(YELLOWTAIL, "without 1998")
    yield "An age-based stock (North Sea plaice)", 1.7, running(STOCKS / "north_sea_plaice_beverton_holt.yaml")
    yield "Yellowtail", 3.5, running(YELLOWTAIL)


def main():
    if not REFERENCE.is_dir():
        sys.exit("The benchmark needs the reference stocks in ../shared/reference.")
    print("| Job | Seconds | Units | Target | Memory, at most |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for title, target, job in jobs(Path(scratch)):
            rounds = [(unit(), *job()) for _ in range(ROUNDS)]
            seconds, memory = min(it[1] for it in rounds), rounds[0][2]
            units = seconds / min(it[0] for it in rounds)
            verdict = f"{target:g}, {'met' if units <= target else 'missed'}" if target else ""
            peak = f"{memory:.0f} MB" if memory else ""
            print(f"| {title} | {seconds:.1f} | {units:.1f} | {verdict} | {peak} |", flush=True)


if __name__ == "__main__":
    main()
