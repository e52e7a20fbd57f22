"""An analysis may give some of its estimates and refuse others, as when there is an F0.1 but no Fmax.

A refused estimate is kept as a CannotEstimate, so that its reason can be shown.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.exhibits import table
from lrpexpert.analyses.finding import Quantity
from lrpexpert.common.errors import CannotEstimate, MissingData
from lrpexpert.common.text import percent
from lrpexpert.estimators.numerics import Bounds
from lrpexpert.record import Table

_Result = TypeVar("_Result")
Outcome = Quantity | CannotEstimate


def attempt(compute: Callable[[], _Result]) -> _Result | CannotEstimate:
    """The result, or the reason why there is none."""
    try:
        return compute()
    except (CannotEstimate, MissingData) as refusal:
        return CannotEstimate(str(refusal))


def outcome(context: Context, name: str) -> Outcome:
    """An estimate by the name that the rules use, such as "msy.fmsy", or the reason why there is none."""
    analysis, quantity = name.split(".")
    return attempt(lambda: context.run(analysis).quantities[quantity])


def result_or_raise(result: _Result | CannotEstimate) -> _Result:
    """Undoes `attempt`, for work that cannot go on without the result."""
    if isinstance(result, CannotEstimate):
        raise result
    return result


def value(quantity: Outcome) -> float | None:
    if isinstance(quantity, Quantity):
        return quantity.value
    return None


def ends(quantity: Outcome) -> Bounds:
    """The ends of its interval."""
    if isinstance(quantity, Quantity) and quantity.interval:
        return quantity.interval.lower, quantity.interval.upper
    return None, None


def reasons(named: Mapping[str, object]) -> list[str]:
    """One sentence for each distinct refusal, naming all that it stops."""
    stopped: dict[str, list[str]] = {}
    for name, result in named.items():
        if isinstance(result, CannotEstimate):
            stopped.setdefault(str(result), []).append(name)
    return [f"No {', '.join(names)}: {reason[0].lower()}{reason[1:]}" for reason, names in stopped.items()]


def interval_columns(context: Context) -> list[tuple[str, str]]:
    level = percent(context.settings.interval_level)
    return [("lower", f"Lower {level}"), ("upper", f"Upper {level}")]


def quantity_table(context: Context, table_id: str, caption: str, named: Iterable[tuple[str, Outcome]]) -> Table:
    """The quantities that exist, with their intervals if any has one."""
    estimated = [(name, quantity) for name, quantity in named if isinstance(quantity, Quantity)]
    if any(quantity.interval for _, quantity in estimated):
        bounds = interval_columns(context)
        rows = [[name, quantity.value, *ends(quantity), quantity.unit] for name, quantity in estimated]
    else:
        bounds = []
        rows = [[name, quantity.value, quantity.unit] for name, quantity in estimated]
    columns = [("quantity", "Quantity"), ("value", "Value"), *bounds, ("unit", "Unit")]
    return table(table_id, caption, columns, rows)
