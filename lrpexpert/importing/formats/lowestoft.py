"""The data files of the Lowestoft VPA suite, which SAM and FLR also read.

Indexes list them in different orders, and content codes differ between programs. So a file is known by its name or
title, and by its place or code only where nothing contradicts them.
"""

import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.matrix import Matrix
from lrpexpert.importing.names import quantity_in, quantity_in_title
from lrpexpert.importing.syntax.lines import Records, leading_numbers
from lrpexpert.stock import size_limits, units
from lrpexpert.stock.tables.faults import Faults
from lrpexpert.stock.tables.table import line_list

_USUAL_ORDER = (
    *("landings", "catch_numbers", "catch_weight", "stock_weight", "natural_mortality", "maturity"),
    *("f_before_spawning", "m_before_spawning"),
)
_RENAME = "Give it its usual name (caton, canum, weca, west, natmor, matprop, fprop or mprop) and a title to match."


@dataclass(frozen=True)
class _Label:
    """What a file says of itself."""

    path: Path
    by_name: str | None
    by_title: str | None
    code: str


def kind_of(path: Path, options: Options) -> str | None:
    """'index', 'data' or 'survey', by the shape of the first lines; None for any other file."""
    with suppress(InputError):
        records = Records(path, options.table.encoding)
        records.title()
        lines = [records.text("").replace(",", " ").split() for _ in range(4)]
        numbers = [leading_numbers(line) for line in lines]
        if numbers[0] == 1 and numbers[2:] == [0, 0] and len(lines[0]) == 1:
            return "index"
        if numbers[0] == 1 and numbers[2:] == [2, 4]:
            return "survey"
        if numbers[1:] == [2, 2, 1] and lines[3][0] in ("1", "2", "3", "5"):
            return "data"
    return None


def _label(path: Path, options: Options) -> _Label:
    records = Records(path, options.table.encoding)
    by_title = quantity_in_title(records.title())
    lines = [records.text("the end of its header").replace(",", " ").split() for _ in range(4)]
    layout = lines[3][:1]
    fits = {"landings": ["5"], "selectivity": ["1"], "numbers": ["1"]}  # not F in the last year alone, say
    if by_title == "not_used" or layout != fits.get(by_title or "", layout):
        by_title = None
    return _Label(path, quantity_in(path.stem), by_title, "".join(lines[0][1:2]))


def index_title(path: Path, options: Options) -> str:
    return Records(path, options.table.encoding).title()


def listed_files(index: Path, draft: Draft) -> list[Path]:
    """The files that an index lists, in order."""
    records = Records(index, draft.options.table.encoding)
    files = []
    faults = Faults()
    records.title()
    records.text("the sex code")
    # These sets come from DOS, where case does not count and the index may name a drive that is long gone.
    beside = {file.name.casefold(): file for file in index.parent.iterdir()}
    while records.more():
        name = records.text("").replace("\\", "/").rsplit("/", 1)[-1]
        if name.casefold() in beside:
            files.append(beside[name.casefold()])
        elif len(files) + len(faults.errors) < len(_USUAL_ORDER):
            faults.add(records.error(f"there is no file '{name}'.", "Keep the files in the folder of their index."))
        else:
            draft.left_out.append(f"'{name}', which {index.name} lists, but is not in its folder.")
    faults.raise_any()
    return files


def identify_listed(paths: list[Path], draft: Draft) -> dict[str, Path]:
    """The quantity in each of the data files that an index starts with."""
    labels = [_label(path, draft.options) for path in paths[: len(_USUAL_ORDER)]]
    stated = [_stated(label, usual, draft) for label, usual in zip(labels, _USUAL_ORDER, strict=False)]
    in_order = len(labels) == len(_USUAL_ORDER)
    in_order &= all(quantity in (None, usual) for quantity, usual in zip(stated, _USUAL_ORDER, strict=False))
    usual_codes = {str(code): quantity for code, quantity in enumerate(_USUAL_ORDER, 1)}
    codes = {label.code for label in labels}
    coded = len(codes) == len(labels) and codes <= usual_codes.keys()
    files: dict[str, Path] = {}
    for label, quantity, usual in zip(labels, stated, _USUAL_ORDER, strict=False):
        if quantity is None:
            quantity = _unnamed(label, usual if in_order else None, usual_codes[label.code] if coded else None)
        if quantity in files:
            cause = f"seems to hold {quantity}, and so does {files[quantity].name}."
            raise InputError(cause, _RENAME, label.path)
        files[quantity] = label.path
    if not in_order:
        draft.note("The index does not list the usual eight files in order, so they were known by name, title or code.")
    return files


def _stated(label: _Label, usual: str, draft: Draft) -> str | None:
    """The quantity by name and title. Where they disagree, the place in the index must side with one of them."""
    by_name = None if label.by_name == "not_used" else label.by_name
    if by_name is None or label.by_title in (None, by_name):
        return by_name or label.by_title
    disagreement = f"is {by_name} by its name, but {label.by_title} by its title"
    if usual not in (by_name, label.by_title):
        raise InputError(f"{disagreement}.", _RENAME, label.path, 1)
    draft.doubt(f"{label.path.name} {disagreement}. It was read as {usual}, by its place in the index.")
    return usual


def _unnamed(label: _Label, by_place: str | None, by_code: str | None) -> str:
    if by_place and by_code and by_place != by_code:
        raise InputError(f"is {by_place} by its place in the index, but {by_code} by its code.", _RENAME, label.path, 2)
    quantity = by_place or by_code
    if quantity is None:
        cause = "has no known name or title, and the index is not in the usual order."
        raise InputError(cause, _RENAME, label.path)
    return quantity


def identify_others(paths: list[Path], files: dict[str, Path], draft: Draft) -> None:
    """Add to `files` those that no index explains. A name outranks a title."""
    labels = [_label(path, draft.options) for path in paths]
    for label in sorted(labels, key=lambda label: label.by_name is None):
        quantity = label.by_name or label.by_title
        name = label.path.name
        if quantity is None or quantity == "not_used":
            draft.left_out.append(f"{name}: it is not a file that is used.")
        elif quantity in files:
            draft.left_out.append(f"{name}: {files[quantity].name} gives the same quantity.")
            if files[quantity] in paths and quantity_in(files[quantity].stem) is None:
                draft.doubt(f"several files are titled as {quantity}, and only {files[quantity].name} was read.")
        else:
            files[quantity] = label.path
            if label.by_title not in (None, quantity):
                draft.doubt(f"{name} was read as {quantity}, by its name, but its title says {label.by_title}.")


def read_matrices(files: dict[str, Path], draft: Draft) -> dict[str, Matrix]:
    """A bad table at age is passed over. Bad landings are not: another catch would silently take their place."""
    matrices = {}
    for quantity, path in files.items():
        try:
            matrices[quantity] = _matrix(path, draft, quantity == "landings")
        except InputError as error:
            if quantity == "landings":
                raise
            draft.pass_over(error)
    return matrices


def _unit_in_title(title: str) -> str | None:
    """As in `Landings (tonnes) (13/Mar/2018)`, or FLR's `catch.n (units : Thousands )`."""
    title = re.sub(r"(?i)\(\s*units?\s*[:=]", "(", title[:500])
    ends = [len(title), *(bracket.end() for bracket in re.finditer(r"[)\]]", title))]
    return next(filter(None, (units.unit_in_name(title[:end]) for end in ends)), None)


def _matrix(path: Path, draft: Draft, yearly: bool) -> Matrix:
    records = Records(path, draft.options.table.encoding)
    unit = _unit_in_title(records.title())
    records.text("the content code")
    years = records.span("year", size_limits.LAST_YEAR)
    ages = records.span("age", size_limits.AGES)
    (layout,) = records.wholes(1, "the layout code", 5)
    if layout not in (1, 2, 3, 5) or (yearly and layout != 5):
        raise records.error(f"the layout code is {layout}.", f"It must be {'5' if yearly else '1, 2, 3 or 5'}.")
    width = len(ages) if layout in (1, 2) else 1
    rows = []
    faults = Faults()
    for year in years if layout in (1, 5) else years[:1]:
        at_end = not records.more()
        with faults.gathering():
            rows.append(records.numbers(width, f"the year {year}", gaps=True))
        if at_end:
            break
    faults.raise_any()
    if len(rows) > 1 and [row[0] for row in rows] == list(years):
        raise records.error("each row begins with its year.", "Remove that column: this format has values alone.")
    extra = [line for line, numbers in records.shapes() if numbers]
    if extra:
        draft.doubt(f"{path.name} has more rows than its header states, so {line_list(extra)} went unread.")
    if records.longer:
        draft.left_out.append(f"In {path.name}: the columns beyond the ages that its header states.")
    values: dict[tuple[int, int], float] = {}
    for down, year in enumerate(years):
        row = rows[down % len(rows)]  # one row or one number may serve for all
        values |= {(year, age): row[across % width] for across, age in enumerate(ages)}
    return Matrix({at: value for at, value in values.items() if value >= 0}, list(years), list(ages), unit)
