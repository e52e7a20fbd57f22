"""`project`, `risk` and `simulate`: the limits tested under fishing."""

import math
from collections.abc import Callable
from enum import StrEnum
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from lrpexpert.cli.common import Force, Formats, Json, Out, Rules, Settings, StockFile, one_stock_file, overrides
from lrpexpert.cli.sections import Output, emit, progress
from lrpexpert.common.errors import CannotEstimate, InputError, MissingData
from lrpexpert.stock.size_limits import LARGEST

if TYPE_CHECKING:
    from lrpexpert.record import Section
    from lrpexpert.stock.model import Stock


def _positive(value: float | None) -> float | None:
    if value is not None and not 0 < value < math.inf:
        raise typer.BadParameter("It must be a number above zero.")
    return value


BLim = Annotated[
    float | None,
    typer.Option("--b-lim", metavar="SSB", callback=_positive, help="Test this B_lim, in the unit of the stock's SSB."),
]


class Tested(StrEnum):
    in_force = "in_force"
    rules = "rules"


Limits = Annotated[
    Tested, typer.Option("--limits", help="Test the limits in force, which are any adopted ones, or the rules' own.")
]


def _amounts(values: list[float] | None) -> list[float]:
    if any(not 0 <= value <= LARGEST for value in values or []):
        raise typer.BadParameter("It must be zero or more.")
    return values or []  # typer 0.16 fails on None


def _probability(value: float | None) -> float | None:
    if value is not None and not 0 < value < 1:
        raise typer.BadParameter("It must be a probability between 0 and 1, such as 0.1 for 10%.")
    return value


Catches = Annotated[
    list[float] | None,
    typer.Option(
        "--catch", metavar="X", callback=_amounts, help="Try this constant catch, in the unit of the catches."
    ),
]
Rates = Annotated[list[float] | None, typer.Option("--f", metavar="X", callback=_amounts, help="Try this constant F.")]
Years = Annotated[int | None, typer.Option("--years", metavar="N", min=2, max=100, help="Project this many years.")]
MaxRisk = Annotated[
    float | None,
    typer.Option(
        "--max-risk",
        metavar="P",
        callback=_probability,
        help="Find the highest constant catch that keeps the risk of B below B_lim within P, such as 0.1.",
    ),
]


def _with_plan(stock: "Stock", catches: list[float], rates: list[float], years: int | None) -> "Stock":
    """With the options and the years of the command line in place of the stock file's."""
    from lrpexpert.stock.scenarios import MOST_OPTIONS, Harvest

    scenarios = stock.scenarios
    lines = stock.lines
    options = [*(Harvest(catch=catch) for catch in catches), *(Harvest(f=f) for f in rates)]
    if len(options) > MOST_OPTIONS:
        raise InputError(f"give {len(options)} options.", f"Keep {MOST_OPTIONS} at most.", "--catch and --f")
    if options:
        scenarios = scenarios.projecting(options=tuple(options), more_catches=())
        lines = {key: line for key, line in lines.items() if not key.startswith("scenarios.project.options")}
    settled_years = len(scenarios.project.first_catches)
    if years and years <= settled_years:
        cause = "leaves no year for an option, after the stock file's 'first_catches'."
        raise InputError(cause, f"Give at least {settled_years + 1}.", "--years")
    if years:
        scenarios = scenarios.projecting(years=years)
    return stock.model_copy(update={"scenarios": scenarios, "lines": lines})


def _study(
    label: str,
    study: Callable[..., "Section"],
    stock: "Stock",
    rules: list[str] | None,
    settings: list[str] | None,
    limits: Tested,
    output: Output,
) -> None:
    from lrpexpert.consultation.cautions import cautions_for_a_study
    from lrpexpert.running.consult import prepare
    from lrpexpert.studies.operating.basis import basis_of

    consultation = prepare(stock, rules, overrides(settings))
    try:
        with progress(label) as update:
            section = study(consultation.context, basis_of(consultation, limits.value), tell=update)
    except (CannotEstimate, MissingData) as refusal:
        raise InputError(str(refusal), file=stock.path) from None
    cautions = [f"Take care: {caution.text}" for caution in cautions_for_a_study(consultation)]
    emit(section.model_copy(update={"paragraphs": cautions + section.paragraphs}), consultation, output)


def project(
    stock: StockFile,
    catches: Catches = None,
    rates: Rates = None,
    years: Years = None,
    max_risk: MaxRisk = None,
    as_json: Json = False,
    out: Out = None,
    formats: Formats = None,
    force: Force = False,
    rules: Rules = None,
    settings: Settings = None,
    limits: Limits = Tested.in_force,
) -> None:
    """Project the stock and tabulate the risks.

    It uses the model that the limits came from. --catch and --f may be repeated, and replace the options under
    'scenarios' in the stock file. With none it tries no fishing, the latest catch, two thirds of F_lim, F_lim, the
    latest F and the three lines of the 2024 leaf, for ten years.

    \b
    Example:
      lrpexpert project examples/simulated_production.yaml --years 4 --max-risk 0.1
    """
    from lrpexpert.stock.load import load_stock
    from lrpexpert.studies.project import project as study

    output = Output(as_json, out, formats, force)
    planned = _with_plan(load_stock(one_stock_file(stock)), catches or [], rates or [], years)
    _study("project", partial(study, max_risk=max_risk), planned, rules, settings, limits, output)


def risk(
    stock: StockFile,
    b_lim: BLim = None,
    as_json: Json = False,
    out: Out = None,
    formats: Formats = None,
    force: Force = False,
    rules: Rules = None,
    settings: Settings = None,
    limits: Limits = Tested.in_force,
) -> None:
    """Find the F that keeps the stock above B_lim.

    It gives the constant F at which the long-term risk of being below B_lim is 5%, 10% and 50%.

    \b
    Example:
      lrpexpert risk examples/simulated_age_based.yaml
    """
    from lrpexpert.stock.load import load_stock
    from lrpexpert.studies.risk import risk as study

    output = Output(as_json, out, formats, force)
    _study("risk", partial(study, b_lim=b_lim), load_stock(one_stock_file(stock)), rules, settings, limits, output)


def simulate(
    stock: StockFile,
    as_json: Json = False,
    out: Out = None,
    formats: Formats = None,
    force: Force = False,
    rules: Rules = None,
    settings: Settings = None,
    limits: Limits = Tested.in_force,
) -> None:
    """Test the limits in a closed-loop simulation.

    A simulated stock is fished, surveyed and assessed, and its limits are re-estimated as the data come in. The
    options stand under 'scenarios' in the stock file; without them it tries two thirds of F_lim and the 2024 leaf.

    \b
    Example:
      lrpexpert simulate examples/simulated_production.yaml
    """
    from lrpexpert.stock.load import load_stock
    from lrpexpert.studies.simulate import simulate as study

    output = Output(as_json, out, formats, force)
    _study("simulate", study, load_stock(one_stock_file(stock)), rules, settings, limits, output)
