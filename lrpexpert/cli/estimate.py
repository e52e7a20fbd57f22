"""`estimate`: what one method gives, whether or not the rules would choose it."""

from enum import StrEnum
from typing import Annotated

import typer

from lrpexpert.cli.common import Force, Formats, Json, Out, Rules, Settings, StockFile, one_stock_file, overrides
from lrpexpert.cli.sections import Output, emit
from lrpexpert.common.errors import CannotEstimate, InputError, MissingData


class MethodName(StrEnum):
    stock_recruit = "stock-recruit"
    per_recruit = "per-recruit"
    msy = "msy"
    production = "production"
    replacement = "replacement"
    history = "history"
    occupancy = "occupancy"
    compare = "compare"


def estimate(
    method: Annotated[MethodName, typer.Argument(metavar="METHOD", help="One of the methods above.")],
    stock: StockFile,
    as_json: Json = False,
    out: Out = None,
    formats: Formats = None,
    force: Force = False,
    rules: Rules = None,
    settings: Settings = None,
) -> None:
    """Show what another method would give.

    \b
    stock-recruit  six curves, their checks, weights, posterior and residuals
    per-recruit    F0.1, Fmax, F%SPR, Flow, Fmed, Fhigh, generation time
    msy            Fmsy, Bmsy, MSY, Fcrash, Fcomfie and the proxy for Bmsy
    production     the Schaefer fit, with bias-corrected intervals
    replacement    relative F at replacement, and its target
    history        Bloss, Brecover, Gloss, Floss and SB50/90
    occupancy      area occupied, the Gini index and the core area
    compare        every candidate limit, and what other bodies would take

    \b
    Example:
      lrpexpert estimate compare examples/north_sea_cod.yaml
    """
    from lrpexpert.running.consult import prepare
    from lrpexpert.stock.load import load_stock
    from lrpexpert.studies.compare import compare
    from lrpexpert.studies.second_opinion import second_opinion

    output = Output(as_json, out, formats, force)
    consultation = prepare(load_stock(one_stock_file(stock)), rules, overrides(settings))
    try:
        if method is MethodName.compare:
            section = compare(consultation)
        else:
            section = second_opinion(consultation, method.name)
    except (CannotEstimate, MissingData) as refusal:
        raise InputError(f"'{method}' has no result. {refusal}", file=stock) from None
    emit(section, consultation, output)
