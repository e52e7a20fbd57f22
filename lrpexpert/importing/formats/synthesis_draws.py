"""Stock Synthesis's derived_posteriors.sso: a row for each draw of its MCMC, and a column for each quantity."""

import re
from dataclasses import replace
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.importing.assembly import Assessment, assemble
from lrpexpert.importing.columns import NamedColumn, median_of_draws
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.formats.synthesis import last_before_forecast
from lrpexpert.importing.syntax.sections import AGAIN, SectionedText, labels_by_year, number_in
from lrpexpert.stock import size_limits
from lrpexpert.stock.tables.grids import Row

_Draw = tuple[dict[str, int], Row]  # its row, and the place of each name in the header above it


def is_synthesis_draws(text: str) -> bool:
    return re.match(r"\s*Iter\s+Objective_function\s", text) is not None


def read_synthesis_draws(text: str, path: Path, options: Options) -> Draft:
    draft = Draft(path.resolve().parent.name or "stock", f"Stock Synthesis's MCMC, {path.name}", options)
    draws = _draws(draft, SectionedText(text, path))
    names = draws[0][0]
    if not labels_by_year(names, "SSB|SPB"):
        cause = "holds the draws of Stock Synthesis's parameters, and not of its SSB."
        raise InputError(cause, "Import the derived_posteriors.sso of the run.", path)
    last = last_before_forecast(draft, names)
    if last < size_limits.LAST_YEAR:
        draft.note(f"Years after {last} are a forecast, and were left out.")

    def column(heading: str, prefix: str, role: str, unit: str | None = None) -> NamedColumn:
        by_year = {}
        for year, label in labels_by_year(names, prefix).items():
            if year > last:
                continue
            values = [_value(draw, label, path) for draw in draws]
            usable = [value for value in values if value is not None and value >= 0]
            if len(usable) == len(draws):
                by_year[year] = usable
            else:
                draft.left_out.append(f"{label}, which some draws lack.")
        return median_of_draws(heading, by_year, role, unit)

    f_is_unknown = "may be a ratio or an exploitation rate. If it is a rate of F, use --column fishing_mortality=F"
    columns = [
        column("SSB", "SSB|SPB", "ssb"),
        column("Recruits", "Recr", "recruits", options.recruit_unit or "thousands"),
        replace(column("F", "F", "fishing_mortality"), why=f_is_unknown),
    ]
    assemble(draft, Assessment(columns, recruit_age=0))
    draft.note(f"Each series is the median of {len(draws):,} draws. No burn-in is removed beyond the program's own.")
    draft.note("SSB is the spawning output of Stock Synthesis. If that is in eggs, its unit is 'index'.")
    draft.left_out.append("The other quantities. Catch, surveys and the tables at age are in Report.sso.")
    return draft


def _draws(draft: Draft, report: SectionedText) -> list[_Draw]:
    """Each run adds its own header, which may be another version's, to the end of the file."""
    draws = []
    names: dict[str, int] = {}
    width = 0
    headers = 0
    for line, text in enumerate(report.lines, 1):
        cells = text.split()
        if cells[:1] == ["Iter"]:
            names = {name: position for position, name in enumerate(cells)}
            width = len(cells)
            headers += 1
        elif cells and (len(cells) != width or line == report.cut_at):
            cause = f"this draw is cut short or has been edited: it has {len(cells)} values for {width} names."
            raise InputError(cause, "Remove this line, or run the MCMC's evaluation again.", report.path, line)
        elif cells:
            draws.append((names, Row(line, cells)))
    if len(draws) < 2:
        raise InputError("holds fewer than two draws.", "Import the Report.sso of the run.", report.path)
    if len(draws) > size_limits.DRAWS:
        raise InputError(f"passes the limit of {size_limits.DRAWS:,} draws.", AGAIN, report.path)
    if headers > 1:
        draft.doubt(
            f"it holds {headers} runs, one after another, and all their rows are taken as draws. Unless they are "
            "chains of one model, their spread is not its error: keep the lines of one run."
        )
    return draws


def _value(draw: _Draw, label: str, path: Path) -> float | None:
    names, row = draw
    return number_in(row.cells[names[label]], path, row.line) if label in names else None
