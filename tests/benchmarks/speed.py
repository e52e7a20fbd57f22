"""Time the commands and batches, and the estimators beside plain baselines: python -m tests.benchmarks.speed

It needs the reference stocks and, for memory, Linux or macOS. Each time is the median of a few runs.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed copy has its bytecode

import numpy as np
from scipy.optimize import least_squares

from lrpexpert.estimators import BiomassIndex, Curve, bootstrap_curve, bootstrap_production, fit_curve, fit_production
from lrpexpert.estimators.numerics import resample
from lrpexpert.estimators.production.bootstrap import bootstrap_indices
from lrpexpert.estimators.recruitment.stock_recruit import fit_many
from lrpexpert.simulation.projection import long_term
from lrpexpert.studies.operating.choice import operating_model
from lrpexpert.studies.operating.model import Run
from lrpexpert.studies.simulate import simulate
from stocks.make_simulated import schaefer
from tests.studies import plain
from tests.studies.support import AGE, PRODUCTION, case
from tests.support import REFERENCE, STOCKS, columns

MODELS = ("hockey_stick", "ricker", "beverton_holt")
COD = columns(STOCKS / "data" / "north_sea_cod.csv")


def timed(work, repeats=3):
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), result


def command(*arguments, repeats=5):
    """The wall time of the whole process, and the peak memory in MB of it or its largest child."""

    def run():
        quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        child = subprocess.Popen([sys.executable, "-m", "lrpexpert", *map(str, arguments)], **quiet)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        assert child.returncode == 0, arguments
        return usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)

    return timed(run, repeats)


def row(job, seconds, other=""):
    print(f"| {job} | {seconds:.2f} s | {other} |", flush=True)


def whole_processes(scratch):
    stocks = REFERENCE / "stocks"
    for job, arguments in (
        ("`--help`", ["--help"]),
        ("`ask` with no file, to the first question", ["ask"]),
        ("`risk` on saithe", ["risk", stocks / "north_sea_saithe.yaml", "--b-lim", 106000]),
    ):
        row(job, command(*arguments)[0])
    data, ram = REFERENCE / "data", scratch / "ram"
    options = ["--metadata", data / "ram_v4_stocks.csv", "--recruits-by", "year_class", "--out", ram]
    command("import", data / "ram_v4_series.csv", *options, repeats=1)
    seconds, _ = command("run", ram, "--out", scratch / "two", "--jobs", 2, repeats=1)
    row("328 RAM stocks, records written, `--jobs 2`", seconds)
    seconds, memory = command("run", ram, "--out", scratch / "one", repeats=1)
    row("The same in one process", seconds, f"Peak memory at most {memory:.0f} MB")
    tenth = sorted(ram.glob("*.yaml"))[::10]
    return seconds / command("run", *tenth, "--out", scratch / "tenth", repeats=1)[0]


def three_curves(ssb, recruits, draws):
    return [bootstrap_curve(fit_curve(model, ssb, recruits), draws) for model in MODELS]


def curves_beside_baseline(sample=100):
    ssb, recruits, slow, worse = COD["ssb_t"], COD["recruits_thousands"], 0, 0
    for model in MODELS:
        fit = fit_curve(model, ssb, recruits)
        rows = np.log(fit.curve.recruits(ssb)) + resample(fit.residuals, sample, np.random.default_rng(0))
        fast, interior = fit_many(model, ssb, rows)
        for i, logs in enumerate(rows):

            def misfit(p, model=model, logs=logs):
                return logs - np.log(Curve(model, *np.exp(p)).recruits(ssb))

            seconds, found = timed(lambda f=misfit, c=fit.curve: least_squares(f, np.log([c.a, c.b])), 1)
            slow += seconds * 1000 / sample
            gap = 2 * found.cost - np.sum((logs - np.log(fast.take(i).recruits(ssb))) ** 2)
            assert gap > -1e-3 and (model == "hockey_stick" or not interior[i] or gap < 1e-4), (model, gap)
            worse += model == "hockey_stick" and gap > 1e-4
    note = f"SciPy: {slow:.1f} s. The fits agree, but for {worse} hockey sticks in {sample} where SciPy's is worse"
    row("Three curves × 1,000 draws", timed(lambda: three_curves(ssb, recruits, 1000), 5)[0], note)


def schaefer_beside_baseline(sample=30):
    data = columns(REFERENCE / "data" / "albacore.csv")
    fit = fit_production(data["catch"], [BiomassIndex(data["cpue"])])
    seconds, draws = timed(lambda: bootstrap_production(fit), 5)
    indices = np.exp(bootstrap_indices(fit, 1000, 0))[:sample, None]
    slow, found = timed(
        lambda: [plain.refit(data["catch"], index, 2 * fit.best.fmsy, fit.best.k)[0] / 2 for index in indices], 1
    )
    gap = np.abs(draws.fmsy[:sample] / found - 1)[draws.fmsy[:sample] > 0.0051].max()  # the baseline has no bounds
    assert draws.failed == 0 and gap < 0.01, gap
    row(
        "Schaefer × 1,000 draws on albacore",
        seconds,
        f"SciPy: {slow * 1000 / sample:.0f} s. Fmsy agrees within {gap:.1%}",
    )


def simulations_beside_baseline():
    context, limits = case(AGE, draws=1000)
    f, b_lim = np.linspace(0, 1, 40), limits.limits["b_lim"].value
    full, few = (operating_model(Run(context, limits, "risk", 200, replicates)) for replicates in (1000, 10))
    slow, risks = timed(lambda: plain.long_term_risk(few, f, b_lim, 50, 10), 1)
    assert np.allclose(long_term(few.stock, few.shocks, f, b_lim, 50).risk, risks, atol=0.003)
    seconds, _ = timed(lambda: long_term(full.stock, full.shocks, f, b_lim, 50))
    row("Risk at 40 F × 200 years × 1,000 draws", seconds, f"A loop: {slow * 100:.0f} s. The risks agree")
    loop = case(PRODUCTION, draws=1000, simulate={"options": [{"f_lim_fraction": "2/3"}]})
    row("Closed loop, 200 replicates × 25 years", timed(lambda: simulate(*loop), 1)[0])


def tenfold(work, small):
    return timed(lambda: work(10 * small))[0] / timed(lambda: work(small))[0]


def scaling(stocks):
    def curves(years, draws=1000):
        rng = np.random.default_rng(0)
        ssb = rng.uniform(10, 100, years)
        return three_curves(ssb, np.minimum(ssb, 50) * rng.lognormal(0, 0.4, years), draws)

    rates = 0.2 - 0.15 * np.cos(np.arange(500) * 2 * np.pi / 25)
    biomass = schaefer(rates, 0.5, 200)
    index = biomass * np.random.default_rng(0).lognormal(0, 0.2, 500)

    def production(years, draws=1000):
        return bootstrap_production(fit_production((rates * biomass)[:years], [BiomassIndex(index[:years])]), draws)

    print("\n| Ten times the | Three curves | Schaefer | A batch |\n|---|---|---|---|")
    print(f"| Years (50 to 500) | {tenfold(curves, 50):.1f} | {tenfold(production, 50):.1f} | |")
    by_draws = (tenfold(lambda draws, work=work: work(50, draws), 1000) for work in (curves, production))
    print("| Draws (1,000 to 10,000) | {:.1f} | {:.1f} | |".format(*by_draws))
    print(f"| Stocks (33 to 328) | | | {stocks:.1f} |")


def main():
    if not REFERENCE.is_dir():
        sys.exit("The benchmark needs the reference stocks in ../shared/reference.")
    print("| Job | Time | Beside it |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        stocks = whole_processes(Path(scratch))
    curves_beside_baseline()
    schaefer_beside_baseline()
    simulations_beside_baseline()
    scaling(stocks)


if __name__ == "__main__":
    main()
