"""Yield and SSB per recruit, with F0.1, Fmax and the F at a percentage of unfished SSB per recruit."""

import numpy as np

from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.exhibits import line, table, upright
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.inputs import schedule
from lrpexpert.analyses.refusals import Outcome, attempt, value
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import listing, number
from lrpexpert.estimators.age_based import yield_per_recruit as ypr
from lrpexpert.record import Figure, Panel, Table

TAKEN_AS_EXACT = "There is no interval: the at-age vectors are taken as exact."


def f_label(context: Context) -> str:
    first, last = required(context.stock.at_age, "at_age").fbar_ages
    return f"Mean F, ages {first}-{last} (per year)"


def per_recruit(context: Context) -> Finding:
    life = schedule(context)
    percent = context.settings.spr_percent
    f01 = _exact(ypr.f_01(life))
    fmax = _exact(ypr.f_max(life))
    f_spr = attempt(lambda: _exact(ypr.f_spr(life, percent)))
    marks = {"F0.1": value(f01), "Fmax": value(fmax), f"F{number(percent)}%SPR": value(f_spr)}
    in_words = listing(f"{name} is {'undefined' if f is None else number(f)}" for name, f in marks.items())
    oldest = f"{life.ages[-1]:g}{'+' if life.plus_group else ''}"
    summary = f"One recruit was followed from age {life.ages[0]:g} to {oldest}: {in_words}."
    facts = {"f01": value(f01), "fmax": value(fmax)}
    finding = Finding(summary, facts, dict.fromkeys(facts, PER_YEAR), {"f01": f01, "fmax": fmax, "f_spr": f_spr})
    return finding.with_section(
        "per_recruit",
        "Yield and SSB per recruit",
        values=facts | {"f_spr": value(f_spr)},
        tables=[marks_table(context, "per_recruit", marks)],
        figures=[marks_figure(context, "per_recruit", marks)],
    )


def _exact(f: float | None) -> Outcome:
    if f is None:
        return CannotEstimate("Yield per recruit has no such point: it keeps rising with F.")
    return Quantity(f, PER_YEAR, interval_note=TAKEN_AS_EXACT)


def marks_table(context: Context, table_id: str, marks: dict[str, float | None]) -> Table:
    life = schedule(context)
    unit = required(context.stock.at_age, "at_age").weight_unit
    f = np.array([0.0, *marks.values()], dtype=float)  # an undefined point becomes NaN
    at = ypr.per_recruit(life, f)
    share = 100 * at.ssb_per_recruit / at.ssb_per_recruit[0]
    columns = [
        ("point", "Point"),
        ("f", "F", PER_YEAR),
        ("yield_per_recruit", "Yield per recruit", unit),
        ("ssb_per_recruit", "SSB per recruit", unit),
        ("spr", "Share of unfished", "%"),
    ]
    rows = zip(["No fishing", *marks], f, at.yield_per_recruit, at.ssb_per_recruit, share, strict=True)
    return table(table_id, "Reference points on the per-recruit curves. One with no value is undefined.", columns, rows)


def marks_figure(context: Context, figure_id: str, marks: dict[str, float | None]) -> Figure:
    life = schedule(context)
    unit = required(context.stock.at_age, "at_age").weight_unit
    f = np.linspace(0, 1.6 * max([0.4, *filter(None, marks.values())]), 80)
    at = ypr.per_recruit(life, f)
    lines = []
    for name, mark in marks.items():
        lines += upright(mark, name)
    panels = [
        Panel(x_label=f_label(context), y_label=f"{name} ({unit})", layers=[line(f, y, emphasis="strong"), *lines])
        for name, y in (("Yield per recruit", at.yield_per_recruit), ("SSB per recruit", at.ssb_per_recruit))
    ]
    return Figure(id=figure_id, caption="Yield and SSB per recruit against F.", panels=panels, columns=2)
