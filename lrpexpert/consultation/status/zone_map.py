"""The zones as shaded regions, each with its name, and the stock's path through them."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Any

from lrpexpert.analyses.exhibits import level, line, points, upright
from lrpexpert.common.text import listing
from lrpexpert.consultation.status.standing import Standing
from lrpexpert.engine.schema import Zone
from lrpexpert.record import Figure, Layer, Panel

_Span = tuple[float | None, float | None]  # None is the edge of the panel
_HOLDS_BELOW_ITS_EDGE = ("f_safe",)
_TONES = ("good", "warning", "danger")  # by the number of conditions that go against the stock


def fits(zone: Zone, state: Mapping[str, bool | None]) -> bool:
    return all(state.get(name) in (None, wanted) for name, wanted in zone.when.items())


def _spans(edges: Mapping[str, float]) -> list[tuple[_Span, dict[str, bool]]]:
    """The stretches between the edges, each with the conditions as they stand there."""
    places: list[float | None] = [None, *sorted(set(edges.values())), None]
    return [
        ((low, high), {name: ((low or 0) >= edge) != (name in _HOLDS_BELOW_ITS_EDGE) for name, edge in edges.items()})
        for low, high in pairwise(places)
    ]


@dataclass(frozen=True)
class ZoneMap:
    zones: list[Zone]
    b_edges: Mapping[str, float]  # where each condition turns, as a multiple of B_lim
    f_edges: Mapping[str, float]  # and of F_lim

    def _region(self, state: Mapping[str, bool]) -> tuple[str, str]:
        """Its name and tone. Where an edge is not known, the name has each zone that the region may be."""
        inside = [zone for zone in self.zones if fits(zone, state)]
        names = [zone.short_title.removesuffix(" Zone").removeprefix("Zone of ") for zone in inside]
        if not state["above_b_lim"]:
            return listing(names, "or"), "bad"
        if (
            any(
                name not in state and name not in (*self.f_edges, *_HOLDS_BELOW_ITS_EDGE)
                for zone in inside
                for name in zone.when
            )
            and len(inside) > 1
        ):
            return listing(names, "or"), "unknown"  # an edge of biomass is not known, so no colour may reassure
        conditions = {name for zone in inside for name in zone.when if name in state}
        adverse = sum(
            state[name] == (name in self.f_edges and name not in _HOLDS_BELOW_ITS_EDGE) for name in conditions
        )
        return listing(names, "or"), _TONES[min(adverse, 2)]

    def by_biomass(self, b_lim: float) -> list[Layer]:
        """For a panel of biomass by year."""
        layers = []
        for (low, high), state in _spans(self.b_edges):
            if any(fits(zone, state) for zone in self.zones):
                layers.append(_layer((None, None), (low and low * b_lim, high and high * b_lim), *self._region(state)))
        return layers

    def _by_both(self) -> list[Layer]:
        layers = []
        for across, b_state in _spans(self.b_edges):
            cells = []
            for up, f_state in _spans(self.f_edges):
                past_the_limit = {"f_safe": False} if f_state["above_f_lim"] else {}
                cells.append((up, self._region(b_state | past_the_limit | f_state)))
            for (name, tone), alike in groupby(cells, lambda cell: cell[1]):
                ups = [up for up, _ in alike]
                layers += [_layer(across, (ups[0][0], ups[-1][1]), name, tone)] if name else []
        return layers

    def figure(self, b: Standing, f: Standing, boundaries: list[Layer], where: str) -> Figure:
        years = sorted(b.history.keys() & f.history.keys())
        x, y = [b.history[year] / b.limit for year in years], [f.history[year] / f.limit for year in years]
        layers = [*self._by_both(), *boundaries, *upright(1, b.name, "strong"), *level(1, f.name)]
        if years:
            layers += [line(x, y, emphasis="faint"), points(x, y, emphasis="faint")]
            layers.append(Layer(kind="text", x=x[:1], y=y[:1], texts=[str(years[0])]))
        layers.append(points([b.ratio], [f.ratio], "Latest", "strong"))
        caption = f"The stock's path through the zones, {where}."
        if {"b_safe", "f_safe"} & {name for zone in self.zones for name in zone.when}:
            caption += " The edges inside the limits follow the buffers, or the accepted risks at today's uncertainty."
        panel = Panel(x_label=f"B / {b.name}", y_label=f"F / {f.name}", layers=layers)
        return Figure(id="zones", caption=caption, panels=[panel])


def _layer(across: _Span, up: _Span, name: str, tone: Any) -> Layer:
    return Layer(kind="region", x=list(across), y=list(up), texts=[name], tone=tone)
