"""`project`, `risk` and `simulate`: the limits tested under fishing."""

import math
from collections.abc import Callable
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lrpexpert.cli.common import Force, Formats, Json, Out, Rules, Settings, StockFile, overrides
from lrpexpert.cli.sections import Output, checked_output, emit, progress
from lrpexpert.common.errors import CannotEstimate, InputError, MissingData

if TYPE_CHECKING:
    from lrpexpert.record import Section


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


def _study(
    label: str,
    study: Callable[..., "Section"],
    path: Path,
    rules: list[str] | None,
    settings: list[str] | None,
    limits: Tested,
    output: Output,
) -> None:
    from lrpexpert.running.consult import prepare
    from lrpexpert.stock.load import load_stock
    from lrpexpert.studies.operating.basis import basis_of

    consultation = prepare(load_stock(path), rules, overrides(settings))
    try:
        with progress(label) as update:
            section = study(consultation.context, basis_of(consultation, limits.value), tell=update)
    except (CannotEstimate, MissingData) as refusal:
        raise InputError(str(refusal), file=path) from None
    emit(section, consultation, output)


def project(
    stock: StockFile,
    as_json: Json = False,
    out: Out = None,
    formats: Formats = None,
    force: Force = False,
    rules: Rules = None,
    settings: Settings = None,
    limits: Limits = Tested.in_force,
) -> None:
    """Project the stock and tabulate the risks.

    It uses the model that the limits came from. The options stand under 'scenarios' in the stock file; without
    them it tries no fishing, the latest catch, two thirds of F_lim, the 2024 leaf and F_lim, for ten years.

    \b
    Example:
      lrpexpert project examples/simulated_production.yaml
    """
    from lrpexpert.studies.project import project as study

    _study("project", study, stock, rules, settings, limits, checked_output(as_json, out, formats, force))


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
    from lrpexpert.studies.risk import risk as study

    _study(
        "risk",
        partial(study, b_lim=b_lim),
        stock,
        rules,
        settings,
        limits,
        checked_output(as_json, out, formats, force),
    )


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
    from lrpexpert.studies.simulate import simulate as study

    _study("simulate", study, stock, rules, settings, limits, checked_output(as_json, out, formats, force))
