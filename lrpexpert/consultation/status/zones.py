"""The zone of a precautionary framework that the stock is in. The zones themselves are in the rules."""

import math
from dataclasses import dataclass, replace

from lrpexpert.analyses.exhibits import SectionPart
from lrpexpert.analyses.settings import Settings
from lrpexpert.common.text import listing, sentence_case
from lrpexpert.consultation.status.against_limit import Status
from lrpexpert.consultation.status.boundaries import ReferencePoints, add_leaf, add_risks, by_limits_and_points
from lrpexpert.consultation.status.zone_map import ZoneMap, fits
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.schema import Zone


@dataclass(frozen=True)
class ZoneStatus:
    possible: list[Zone]  # every zone that the data leave open
    part: SectionPart
    words: str = ""  # as in "the Safe Zone (1)"; empty where the zone cannot be told at all
    map: ZoneMap | None = None

    @property
    def where(self) -> str:
        """What follows "the stock would be"."""
        if _only_known_to_be_above(self.possible):
            return "above B_lim"
        return f"in {self.words}"


def zone_status(
    b: Status | None, f: Status | None, points: ReferencePoints, settings: Settings, base: RuleBase
) -> ZoneStatus:
    name = settings.framework
    zones = [zone for zone in base.zones.values() if zone.framework == name]
    if b is None or b.ratio is None:
        text = "The zone of the precautionary framework cannot be told without B/B_lim."
        values = {"framework": name, "zone": None, "possible_zones": [zone.id for zone in zones]}
        return ZoneStatus(zones, SectionPart([text], values))
    notes = []
    if f is not None and _is_of_another_time(f, b, settings):
        notes.append(_why_f_cannot_help(f, b))
        f = replace(f, stock=replace(f.stock, latest=None))
    boundaries = by_limits_and_points(b, f, points, base)
    if settings.breach_risk is not None:
        boundaries.holds["above_b_lim"] = _is_clear_of_b_lim(b, settings.breach_risk)
    framework = base.frameworks.get(name)
    if framework and framework.boundaries == "risks":
        add_risks(boundaries, b, f, points, settings)
    elif framework or not base.points:
        add_leaf(boundaries, b, f, points, settings)
    notes += boundaries.notes
    if framework and framework.note:
        notes.append(framework.note)
    possible = [zone for zone in zones if fits(zone, boundaries.holds)]
    where = f"in {framework.title}" if framework else f"by {base.title}"
    when = f" of {b.year}" if b.year else ""
    verdict, words = _verdict(possible)
    opening = f"{sentence_case(where)} the stock{when} is {verdict}".strip()
    boundaries.values["framework"] = name
    boundaries.values["zone"] = possible[0].id if len(possible) == 1 else None
    boundaries.values["possible_zones"] = [zone.id for zone in possible]
    zone_map = ZoneMap(zones, boundaries.b_edges, boundaries.f_edges)
    figures = []
    if f is not None and f.ratio is not None:
        figures.append(zone_map.figure(b, f, boundaries.layers, where))
    part = SectionPart(
        [opening, *notes], boundaries.values, figures=figures, references=_cited(zones), advice=boundaries.advice
    )
    return ZoneStatus(possible, part, words, zone_map)


def _is_clear_of_b_lim(b: Status, breach_risk: float) -> bool:
    """Whether it is above B_lim, and not just at it, with no more than this risk of being below."""
    assert b.ratio is not None
    if b.ratio < 1 or math.isclose(b.ratio, 1):
        return False
    return b.risk is None or b.risk <= breach_risk


def _is_of_another_time(f: Status, b: Status, settings: Settings) -> bool:
    return bool(f.year and abs(f.year - (b.year or 0)) > settings.status_lag_years)


def _why_f_cannot_help(f: Status, b: Status) -> str:
    if b.year:
        return f"The F of {f.year} is too far from that year to help."
    return f"The F of {f.year} cannot help, since the year of the current biomass is not given."


def _cited(zones: list[Zone]) -> list[str]:
    references: set[str] = set()
    for zone in zones:
        references.update(source.reference for source in zone.source if source.reference)
    return sorted(references)


def _only_known_to_be_above(possible: list[Zone]) -> bool:
    """Whether so many zones are open that all one can say is that the stock is above B_lim."""
    return len(possible) > 2 and all(zone.when.get("above_b_lim") for zone in possible)


def _verdict(possible: list[Zone]) -> tuple[str, str]:
    """What follows "the stock is", and what follows "the stock would be in"."""
    if len(possible) == 1:
        return f"in the {possible[0].title}. {possible[0].action}", f"the {possible[0].title}"
    if _only_known_to_be_above(possible):
        return "above B_lim; these data cannot tell in which zone.", "one of the zones above B_lim"
    titles = listing((zone.title for zone in possible), "or")
    return f"in the {titles}; these data cannot tell which.", f"the {titles}"
