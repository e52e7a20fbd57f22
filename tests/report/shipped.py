"""The shipped stocks, consulted once for all the tests of reports."""

from functools import cache

from lrpexpert import consult
from lrpexpert.report.formats import Style, compose_record
from tests.consultation.examples import answered, example, record_of
from tests.report.reading import tiny_pictures
from tests.support import STOCKS

NAMES = sorted(path.stem for path in STOCKS.glob("*.yaml"))


@cache
def consulted(name, rules="nafo_2004"):
    """With few draws, since the words are tested here. Cod, whose numbers are quoted, is as shipped."""
    if (name, rules) == ("north_sea_cod", "nafo_2004"):
        return record_of(name)
    stock, settings = example(name), {"bootstrap_draws": 40}
    if name == "simulated_replacement" and rules != "extended":
        # The default model takes ten seconds to fail on this stock. Refusing the quicker one leads to the same limits.
        stock = answered(stock, production_fit_valid=False)
        settings["production_model"] = "state_space"
    return consult(stock, rules=[rules], settings=settings)


@tiny_pictures()
def section(record, wording=None):
    return compose_record(record, Style(section_only=True, wording=wording))


@tiny_pictures()
def full_report(record):
    return compose_record(record)
