"""B_buf and F_buf: what to aim at, so as to pass a limit only with an accepted risk (NAFO 2004, 3.2)."""

from collections.abc import Iterable
from typing import Any

from lrpexpert.analyses.exhibits import table
from lrpexpert.analyses.settings import Settings
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number, percent
from lrpexpert.consultation.status.against_limit import Status
from lrpexpert.estimators.frameworks import Distribution, buffer
from lrpexpert.record import Table

_DISTRIBUTIONS: tuple[Distribution, ...] = ("normal", "lognormal")
_COLUMNS = {"point": "Buffer", "method": "Method", "normal": "Normal", "lognormal": "Lognormal", "unit": "Unit"}


def buffers(statuses: Iterable[Status], settings: Settings) -> list[dict[str, Any]]:
    """One row for each buffer and method. There are none unless the setting buffer_risk asks for them."""
    if settings.buffer_risk is None:
        return []
    rows = []
    for status in statuses:
        if status.symbol == "B":
            cv = status.stock.cv
            chance_above = 1 - settings.b_risk
        else:
            cv = settings.implementation_cv
            chance_above = settings.buffer_risk
        if cv is None:
            continue
        for method, limit_cv in (("Caddy-McGarvey", 0.0), ("REPAST", status.limit_cv)):
            row: dict[str, Any] = {"point": f"{status.symbol}_buf", "method": method}
            for distribution in _DISTRIBUTIONS:
                row[distribution] = _aim(status.limit.value, cv, chance_above, limit_cv, distribution)
            row["unit"] = status.limit.unit
            rows.append(row)
    return rows


def _aim(limit: float, cv: float, chance: float, limit_cv: float | None, distribution: Distribution) -> float | None:
    if limit_cv is None:
        return None
    try:
        return buffer(limit, cv, chance, limit_cv, distribution)
    except CannotEstimate:
        return None


def buffer_tables(statuses: Iterable[Status], settings: Settings) -> list[Table]:
    caption = (
        f"Buffers (NAFO 2004, 3.2). Aiming at F_buf exceeds F_lim with probability "
        f"{percent(settings.buffer_risk or 0)}, if the F that results has a CV of "
        f"{number(settings.implementation_cv)}. A stock estimated at B_buf is below "
        f"B_lim with probability {percent(settings.b_risk)}. REPAST also needs the uncertainty of the limit."
    )
    rows = buffers(statuses, settings)
    if not rows:
        return []
    return [table("buffers", caption, list(_COLUMNS.items()), [row.values() for row in rows])]
