"""The status of the stock against the limits in force, as a record gives it."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from lrpexpert.common.text import chance, listing, number, sentence_case
from lrpexpert.record import Record
from lrpexpert.record.consultation import limit_name
from lrpexpert.report.wording import SYMBOLS


@dataclass(frozen=True)
class StockRatio:
    """B over B_lim, or F over F_lim, in the latest year."""

    ratio: float
    year: int | None
    probability: float | None  # of being on the wrong side of the limit
    interval: dict[str, Any] | None


class Zone(NamedTuple):
    title: str
    action: str
    when: dict[str, bool]

    @property
    def name(self) -> str:
        """Without its number."""
        return self.title.partition(" (")[0]


def status_by_the_rules(record: Record) -> dict[str, Any]:
    """Against the rules' own limits, whatever has been adopted."""
    return record.status.values if record.status else {}


def status_values(record: Record) -> dict[str, Any]:
    values = status_by_the_rules(record)
    if "in_force" in values:
        return dict(values["in_force"])
    # A record of release 1.0.0 sets the stock against the rules' limits alone.
    if any(limit.adopted for limit in record.limits.values()):
        return {}
    return values


def stock_ratio(record: Record, key: str) -> StockRatio | None:
    status = status_values(record).get(key)
    if not isinstance(status, dict) or status.get("ratio") is None:  # under b_trigger there is only its value
        return None
    return StockRatio(
        ratio=status["ratio"],
        year=status.get("year"),
        probability=status.get("probability"),
        interval=status.get("ratio_interval"),
    )


def possible_zones(record: Record) -> list[Zone]:
    """The zones that the stock may be in; none if nothing is known."""
    if stock_ratio(record, "b_lim") is None:
        return []
    return zones_in(record, status_values(record))


def zones_in(record: Record, status: dict[str, Any]) -> list[Zone]:
    zones = {}
    for zone in record.rules.get("zones", []):
        zones[zone["id"]] = Zone(zone["title"], zone.get("action", ""), zone.get("when", {}))
    return [zones[name] for name in status.get("possible_zones", []) if name in zones]


def zone_text(record: Record) -> str:
    """What follows "the stock is"; empty if nothing is known."""
    titles = [zone.title for zone in possible_zones(record)]
    if not titles:
        return ""
    biomass = stock_ratio(record, "b_lim")
    if len(titles) > 2 and biomass and biomass.ratio >= 1:
        return "above B_lim, in a zone that these data cannot tell"
    return f"in the {listing(titles, 'or')}"


def zone_label(record: Record) -> str:
    """The same, to stand alone in a cell or a heading."""
    return sentence_case(zone_text(record).removeprefix("in the "))


def status_text(record: Record) -> str:
    zone = zone_text(record)
    return ratios_text(record, with_risks=True) + (f" The stock is {zone}." if zone else "")


def ratios_text(record: Record, with_risks: bool = False) -> str:
    sentences = []
    for key, symbol in SYMBOLS.items():
        latest = stock_ratio(record, key)
        if latest is None:
            continue
        text = symbol
        if latest.year:
            text += f" in {latest.year}"
        text += f" is {number(latest.ratio)} times {limit_name(key, record.limits[key])}"
        if with_risks and latest.probability is not None:
            wrong_side = "below" if key == "b_lim" else "above"
            text += f" (chance of being {wrong_side} it: {chance(latest.probability)})"
        sentences.append(f"{text}.")
    return " ".join(sentences)
