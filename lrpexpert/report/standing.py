"""Where a record says that the stock stands, against the limits in force."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from lrpexpert.common.text import chance, listing, number, sentence_case
from lrpexpert.record import Record
from lrpexpert.record.consultation import limit_name
from lrpexpert.report.wording import SYMBOLS


@dataclass(frozen=True)
class Stands:
    ratio: float
    year: int | None
    probability: float | None  # of being on the wrong side of the limit
    interval: dict[str, Any] | None


def status_values(record: Record) -> dict[str, Any]:
    values: dict[str, Any] = record.status.values if record.status else {}
    if "in_force" in values:
        return dict(values["in_force"])
    # A record of release 1.0.0 sets the stock against the rules' limits alone, which may not be those in force.
    return {} if any(limit.adopted for limit in record.limits.values()) else values


def stands(record: Record, key: str) -> Stands | None:
    found = status_values(record).get(key) or {}
    if found.get("ratio") is None:
        return None
    return Stands(found["ratio"], found.get("year"), found.get("probability"), found.get("ratio_interval"))


class NamedZone(NamedTuple):
    title: str
    action: str

    @property
    def name(self) -> str:
        """Without its number."""
        return self.title.partition(" (")[0]


def zones_of(record: Record) -> list[NamedZone]:
    """The zones that the stock may be in; none if nothing is known."""
    known = {zone["id"]: NamedZone(zone["title"], zone.get("action", "")) for zone in record.rules.get("zones", [])}
    possible = status_values(record).get("possible_zones", []) if stands(record, "b_lim") else []
    return [known[name] for name in possible if name in known]


def zone_text(record: Record) -> str:
    """What follows "the stock is"; empty if nothing is known."""
    titles, found = [zone.title for zone in zones_of(record)], stands(record, "b_lim")
    if len(titles) > 2 and found and found.ratio >= 1:
        return "above B_lim, in a zone that these data cannot tell"
    return f"in the {listing(titles, 'or')}" if titles else ""


def zone_label(record: Record) -> str:
    """The same, to stand alone in a cell or a heading."""
    return sentence_case(zone_text(record).removeprefix("in the "))


def ratio_text(record: Record, key: str) -> str:
    found = stands(record, key)
    if found is None:
        return ""
    when, name = f" in {found.year}" if found.year else "", limit_name(key, record.limits[key])
    side = "below" if key == "b_lim" else "above"
    risk = "" if found.probability is None else f" (chance of being {side} it: {chance(found.probability)})"
    return f"{SYMBOLS[key]}{when} is {number(found.ratio)} times {name}{risk}."


def standing_text(record: Record) -> str:
    zone = zone_text(record)
    sentences = [*(ratio_text(record, key) for key in SYMBOLS), zone and f"The stock is {zone}."]
    return " ".join(filter(None, sentences))
