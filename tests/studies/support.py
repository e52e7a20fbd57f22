"""Stocks with scenarios of a test's own."""

from functools import cache
from pathlib import Path

import yaml

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.settings import Settings
from lrpexpert.running.consult import prepare
from lrpexpert.stock.load import load_stock
from lrpexpert.stock.scenarios import Scenarios
from lrpexpert.studies.operating.basis import basis_of
from tests.support import STOCKS

PRODUCTION, AGE, INDEX, NO_COMPENSATION = (
    STOCKS / f"simulated_{name}.yaml" for name in ("production", "age_based", "replacement", "no_compensation")
)


@cache
def decided(path, draws=200, intervals="honest"):
    consultation = prepare(load_stock(Path(path)), None, {"bootstrap_draws": str(draws), "intervals": intervals})
    return consultation.context, basis_of(consultation)


def case(path, settings=None, draws=200, **scenarios):
    """The two arguments of a study. The fits are shared between tests, since no scenario alters them."""
    context, basis = decided(path, draws, (settings or {}).get("intervals", "honest"))
    stock = context.stock.model_copy(update={"scenarios": Scenarios.model_validate(scenarios)})
    fresh = Context(stock, Settings(context.settings.by_name | (settings or {})))
    fresh._done = context._done
    return fresh, basis


def rewritten(path, folder, **changes):
    """A copy of an example's stock file with some of its keys replaced."""
    content = yaml.safe_load(path.read_text(encoding="utf-8")) | changes
    content["data"] = str(path.parent / content["data"])
    if "file" in content.get("at_age", {}):
        content["at_age"]["file"] = str(path.parent / content["at_age"]["file"])
    copy = folder / "stock.yaml"
    copy.write_text(yaml.safe_dump(content, sort_keys=False), encoding="utf-8")
    return copy
