"""The figure of recruits against SSB, with the limits on it."""

from lrpexpert.analyses.age_based.f_points import replacement_line
from lrpexpert.analyses.exhibits import upright
from lrpexpert.analyses.inputs import absolute_schedule
from lrpexpert.analyses.recruitment.stock_recruit import curves, labelled_year_classes
from lrpexpert.analyses.refusals import attempt
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import listing
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.record import Figure
from lrpexpert.stock.measures import Measure


def year_classes_figure(consultation: Consultation) -> Figure:
    """Curves are drawn only where a limit comes from one."""
    pairs = consultation.context.once(curves).pairs
    layers = labelled_year_classes(pairs)
    shown = []
    replaces = []
    section = consultation.trail.findings["stock_recruit"].section
    b_lim = consultation.settled.in_force.get("b_lim")
    if section:
        fitted = [layer for layer in section.figures[0].panels[0].layers if layer.kind == "line"]
        if consultation.uses("stock_recruit", "msy"):
            layers += fitted
            shown.append("the fitted curves (the chosen one in bold)")
            replaces.append("stock_recruit")
        elif b_lim and b_lim.source.endswith(".change_point"):
            layers += [layer for layer in fitted if "hockey" in (layer.label or "").lower()]
            shown.append("the fitted hockey stick")
    if b_lim and b_lim.measure == Measure.SSB and b_lim.value_in(pairs.ssb_unit):
        layers += upright(b_lim.value_in(pairs.ssb_unit), "B_lim", "strong")
        shown.append("B_lim")
    f_lim = consultation.settled.in_force.get("f_lim")
    life = attempt(lambda: absolute_schedule(consultation.context))
    if f_lim and f_lim.measure == Measure.FBAR and not isinstance(life, CannotEstimate):
        name = consultation.base.limits["f_lim"].title
        if f_lim.source == "f_med.f_med":
            name += " (Fmed)"
        layers += replacement_line(life, pairs, f_lim.value, name)
        shown.append(f"the replacement line at {name}")
    caption = "Recruits against SSB, labelled by year class"
    if shown:
        caption += f", with {listing(shown)}"
    return Figure(id="year_classes", caption=f"{caption}.", panels=[pairs.panel(layers)], replaces=replaces)
