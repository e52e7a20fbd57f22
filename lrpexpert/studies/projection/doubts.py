"""What a reader of the risk table must be told, since it makes the risks look smaller or surer than they are."""

import numpy as np

from lrpexpert.common.text import chance, number, show
from lrpexpert.estimators.frameworks import share_above
from lrpexpert.simulation.control import ControlRule
from lrpexpert.studies.projection.projector import Projector

_NARROW = 1.01  # a change in F that no fishery could be held to
_TIED = 1.001
# The least rise in risk, over so small a change, that is remarked on: anywhere, across the accepted risk, and at F_lim.
_LARGE_JUMP = 0.3
_DECIDING_JUMP = 0.1
_JUMP_AT_F_LIM = 0.05
_LEVEL_FROM = 0.8  # a cut in F to this share should lower the risk
_APART = 1.2  # fold, between two figures for one F


def doubts(projector: Projector) -> list[str]:
    sentences = _on_the_first_catches(projector)
    if projector.context.stock.scenarios.noise:
        sentences += [*_on_the_start(projector), *_on_the_known_catches(projector), *_on_a_jump_in_risk(projector)]
    return sentences


def _on_the_first_catches(projector: Projector) -> list[str]:
    """They start in the projection's first year, even if the catch of that year is on record."""
    model = projector.model
    first_catches = projector.context.stock.scenarios.project.first_catches
    sentences = []
    for year, assumed, recorded in zip(model.years, first_catches, projector.recorded_catches, strict=False):
        if show(float(assumed)) != show(float(recorded)):
            sentences.append(
                f"The catch assumed for {year}, {show(float(assumed), model.units.catch)}, takes the place of the "
                f"{show(float(recorded), model.units.catch)} on record."
            )
    return sentences


def _on_the_start(projector: Projector) -> list[str]:
    model = projector.model
    if projector.assessed and projector.assessed.latest is None:
        return ["No current biomass is given on the scale of B_lim, so the risks rest on this program's own B/Bmsy."]
    if not model.start_is_exact:
        return []
    name = "SSB" if model.kind == "age_structured" else "current biomass"
    return [f"No error is given for the {name}, so it is taken as exact, and the first risks are too low."]


def _on_the_known_catches(projector: Projector) -> list[str]:
    assessed = projector.assessed_f()
    if not assessed:
        return []
    needed = np.median(projector.by_the_catches(ControlRule(f=0)).f, axis=1)
    sentences = []
    for place, f in assessed.items():
        if max(f, needed[place]) > _APART * min(f, needed[place]):
            sentences.append(
                f"The catch of {projector.model.years[place]} takes an F of {number(needed[place])} here, where the "
                f"assessment has {number(f)}, so check the numbers and vectors at age."
            )
    return sentences


def _on_a_jump_in_risk(projector: Projector) -> list[str]:
    """Where many draws of F_lim tie, as at Fmax, and F has no error of its own, the risk rises in one step."""
    model = projector.model
    if model.true.f_lim is None:
        return []
    errors = np.ones(len(model.rows)) if projector.f_errors is None else projector.f_errors
    with np.errstate(divide="ignore", invalid="ignore"):
        thresholds = np.sort(model.true.f_lim / errors)  # the option's F at which each replicate passes its F_lim
    located = thresholds[np.isfinite(thresholds) & (thresholds > 0)]
    if not len(located):
        return []
    ties = np.searchsorted(located, located * _NARROW, side="right") - np.arange(len(located))
    accepted = projector.context.settings.f_risk
    most_tied = located[ties.argmax() + ties.max() // 2]
    deciding = np.quantile(located, accepted, method="higher")
    for step, width, least in (
        (most_tied, _NARROW, _LARGE_JUMP),
        (deciding, _NARROW, _DECIDING_JUMP),
        (model.estimated.f_lim, _TIED, _JUMP_AT_F_LIM),
    ):
        before = float(share_above(step / width, thresholds))
        after = float(share_above(step * width, thresholds))
        if after - before < least:
            continue
        jump = f"The risk of F above F_lim jumps from {chance(before)} to {chance(after)} at F = {number(step)}"
        if before > accepted and before - share_above(step * _LEVEL_FROM, thresholds) < 0.01:
            return [f"{jump}, and is level for some way below that only because F_lim rests on few values."]
        return [f"{jump}, since neither F nor F_lim has much error there, so it may be understated just below that F."]
    just_below = float(share_above(model.estimated.f_lim * 0.999, thresholds))
    if just_below <= accepted:
        risk = chance(just_below)
        return [f"Most draws of F_lim lie above its estimate, so the risk is only {risk} even at F_lim itself."]
    return []
