"""The zones as shaded regions, each with its name, and the stock's path through them."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from lrpexpert.analyses.exhibits import level, line, points, upright
from lrpexpert.common.text import listing
from lrpexpert.consultation.status.against_limit import Status
from lrpexpert.engine.schema import Zone
from lrpexpert.record import Figure, Layer, Panel

_F_SAFE = "f_safe"  # the one condition that holds below its edge
_TONES = ("good", "warning", "danger")  # by the number of conditions that go against the stock


def fits(zone: Zone, holds: Mapping[str, bool | None]) -> bool:
    """Whether no condition that is known rules the zone out."""
    return all(holds.get(name) in (None, wanted) for name, wanted in zone.when.items())


@dataclass(frozen=True)
class _Stretch:
    """Of one axis, between two edges. An end that is None is the edge of the panel."""

    low: float | None
    high: float | None
    holds: dict[str, bool]  # the conditions as they stand there


def _stretches(edges: Mapping[str, float]) -> list[_Stretch]:
    places: list[float | None] = [None, *sorted(set(edges.values())), None]
    stretches = []
    for low, high in pairwise(places):
        holds = {name: (low or 0) >= edge for name, edge in edges.items()}
        if _F_SAFE in holds:
            holds[_F_SAFE] = not holds[_F_SAFE]
        stretches.append(_Stretch(low, high, holds))
    return stretches


def _conditions(zones: list[Zone]) -> set[str]:
    names: set[str] = set()
    for zone in zones:
        names.update(zone.when)
    return names


@dataclass(frozen=True)
class ZoneMap:
    zones: list[Zone]
    b_edges: Mapping[str, float]  # where each condition turns, as a multiple of B_lim
    f_edges: Mapping[str, float]  # and of F_lim

    def _region(self, holds: Mapping[str, bool], x: list[float | None], y: list[float | None]) -> Layer:
        """Where an edge is not known, its name has both the zones that it may be. More would say nothing."""
        inside = [zone for zone in self.zones if fits(zone, holds)]
        names = [zone.short_title.removesuffix(" Zone").removeprefix("Zone of ") for zone in inside]
        if len(names) > 2 and holds["above_b_lim"]:
            names = ["Above B_lim"]
        return Layer(kind="region", x=x, y=y, texts=[listing(names, "or")], tone=self._tone(inside, holds))

    def _tone(self, inside: list[Zone], holds: Mapping[str, bool]) -> Any:
        if not holds["above_b_lim"]:
            return "bad"
        conditions = _conditions(inside)
        open_on_biomass = conditions - holds.keys() - {*self.f_edges, _F_SAFE}
        if open_on_biomass and len(inside) > 1:
            return "unknown"  # no colour may reassure
        bad_if_it_holds = self.f_edges.keys() - {_F_SAFE}
        adverse = [name for name in conditions & holds.keys() if holds[name] == (name in bad_if_it_holds)]
        return _TONES[min(len(adverse), 2)]

    def by_biomass(self, b_lim: float) -> list[Layer]:
        """For a panel of biomass by year."""
        layers = []
        for stretch in _stretches(self.b_edges):
            if any(fits(zone, stretch.holds) for zone in self.zones):
                ends = [end and end * b_lim for end in (stretch.low, stretch.high)]
                layers.append(self._region(stretch.holds, [None, None], ends))
        return layers

    def _column(self, biomass: _Stretch) -> list[Layer]:
        """The regions over one stretch of biomass. Neighbours that are alike are joined."""
        regions: list[Layer] = []
        for fishing in _stretches(self.f_edges):
            holds = biomass.holds | fishing.holds
            if holds["above_f_lim"]:
                holds.setdefault(_F_SAFE, False)
            region = self._region(holds, [biomass.low, biomass.high], [fishing.low, fishing.high])
            if regions and (regions[-1].texts, regions[-1].tone) == (region.texts, region.tone):
                region = region.model_copy(update={"y": [regions.pop().y[0], region.y[1]]})
            regions.append(region)
        return [region for region in regions if region.texts[0]]

    def figure(self, b: Status, f: Status, boundaries: list[Layer], where: str) -> Figure:
        layers = []
        for biomass in _stretches(self.b_edges):
            layers += self._column(biomass)
        layers += [*boundaries, *upright(1, b.name, "strong"), *level(1, f.name), *_path(b, f)]
        caption = f"The stock's path through the zones, {where}."
        if _conditions(self.zones) & {"b_safe", _F_SAFE}:
            caption += " The edges inside the limits follow the buffers, or the accepted risks at today's uncertainty."
        panel = Panel(x_label=f"B / {b.name}", y_label=f"F / {f.name}", layers=layers)
        return Figure(id="zones", caption=caption, panels=[panel])


def _path(b: Status, f: Status) -> list[Layer]:
    latest = points([b.ratio], [f.ratio], "Latest", "strong")
    b_ratios = b.ratios
    f_ratios = f.ratios
    years = sorted(b_ratios.keys() & f_ratios.keys())
    if not years:
        return [latest]
    x = [b_ratios[year] for year in years]
    y = [f_ratios[year] for year in years]
    first_year = Layer(kind="text", x=[x[0]], y=[y[0]], texts=[str(years[0])])
    return [line(x, y, emphasis="faint"), points(x, y, emphasis="faint"), first_year, latest]
