"""What the analyses and studies share: a quantity may be refused alone, and a refusal keeps its reason."""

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
Judge = Callable[[str], str | None]  # from a question's id, why the rules answer no to it, if they do


def attempt(compute: Callable[[], _Result]) -> _Result | CannotEstimate:
    """The result, or the reason why there is none."""
    try:
        return compute()
    except (CannotEstimate, MissingData) as refusal:
        return CannotEstimate(str(refusal))


def outcome(context: Context, name: str) -> Outcome:
    """The quantity that a rule would call `analysis.quantity`."""
    analysis, quantity = name.split(".")
    return attempt(lambda: context.run(analysis).quantities[quantity])


def given(found: _Result | CannotEstimate) -> _Result:
    if isinstance(found, CannotEstimate):
        raise found
    return found


def value(found: Outcome) -> float | None:
    return found.value if isinstance(found, Quantity) else None


def ends(found: Outcome) -> Bounds:
    interval = found.interval if isinstance(found, Quantity) else None
    return (interval.lower, interval.upper) if interval else (None, None)


def reasons(named: Mapping[str, object]) -> list[str]:
    """One sentence for each distinct refusal, naming all that it stops."""
    stopped: dict[str, list[str]] = {}
    for name, found in named.items():
        if isinstance(found, CannotEstimate):
            stopped.setdefault(str(found), []).append(name)
    return [f"No {', '.join(names)}: {reason[0].lower()}{reason[1:]}" for reason, names in stopped.items()]


def interval_columns(context: Context) -> list[tuple[str, str]]:
    level = percent(context.settings.interval_level)
    return [("lower", f"Lower {level}"), ("upper", f"Upper {level}")]


def quantity_table(context: Context, table_id: str, caption: str, named: Iterable[tuple[str, Outcome]]) -> Table:
    """The quantities that exist, with their intervals if any has one."""
    found = [(name, q) for name, q in named if isinstance(q, Quantity)]
    spans = interval_columns(context) if any(q.interval for _, q in found) else []
    rows = [(name, q.value, *ends(q)[: len(spans)], q.unit) for name, q in found]
    return table(table_id, caption, [("quantity", "Quantity"), ("value", "Value"), *spans, ("unit", "Unit")], rows)
