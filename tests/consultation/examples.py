"""The shipped examples, and ways to vary them."""

from functools import cache
from types import SimpleNamespace

from lrpexpert import consult, load_stock
from lrpexpert.running.consult import prepare
from lrpexpert.stock.model import Answer
from tests.support import STOCKS


@cache
def example(name):
    return load_stock(STOCKS / f"{name}.yaml")


@cache
def record_of(name):
    return consult(example(name))


def reasoned(stock, settings):
    """The limits and their trace. The intervals, alternatives and cautions of a whole record take far longer."""
    consultation = prepare(stock, None, settings)
    consultation.values_only = True
    return SimpleNamespace(limits=consultation.decide(), trace=consultation.trail.steps)


def changed(model, **changes):
    return model.model_copy(update=changes)


def answered(stock, **answers):
    return changed(stock, answers=stock.answers | {name: Answer(value=value) for name, value in answers.items()})


def with_values(series, by_year):
    """The series with these years replaced, or removed for None."""
    kept = {year: value for year, value in sorted((series.by_year() | by_year).items()) if value is not None}
    return changed(series, years=tuple(kept), values=tuple(kept.values()))


def without_a_production_fit():
    """The stock of the replacement ratio, with a gap in its catches that rules a production model out at once.

    Without the gap, that model takes seconds to fail on each variation of the stock.
    """
    stock = example("simulated_replacement")
    return changed(stock, catch=with_values(stock.catch, {1992: None}))


def step(record, name):
    return next(step for step in record.trace if step.id == name)


def cautions(record):
    return {caution.id: caution.text for caution in record.cautions}
