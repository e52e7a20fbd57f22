"""`lrpexpert import`: stock files from other programs' files."""

import sys
from collections import Counter
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lrpexpert.cli.check import print_sections
from lrpexpert.cli.common import Force, complain, quoted, typed_range
from lrpexpert.common.files import already_exists, write_new
from lrpexpert.common.text import counted, first_few, listing, printable

if TYPE_CHECKING:
    from lrpexpert.importing.draft import Options
    from lrpexpert.importing.recognise import Imported

_ROLES = ("year", "stock", "ssb", "recruits", "fishing_mortality", "catch", "index")
_MOST_LINES = 20


class _By(StrEnum):
    year_class = "year_class"
    calendar_year = "calendar_year"


class _Decimal(StrEnum):
    point = "point"
    comma = "comma"


def _option(metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text)


def import_files(
    source: Annotated[Path, typer.Argument(metavar="FILE", help="A file, or the folder of an assessment.")],
    out: Annotated[Path, _option("DIR", "Write the stock files and their tables here.", "--out")],
    name: Annotated[str | None, _option("TEXT", "The name of the stock.")] = None,
    ssb_unit: Annotated[str | None, _option("UNIT", "t, kt, kg or index.")] = None,
    recruit_unit: Annotated[str | None, _option("UNIT", "individuals, thousands, millions, billions or index.")] = None,
    catch_unit: Annotated[str | None, _option("UNIT", "t, kt or kg.")] = None,
    index_unit: Annotated[str | None, _option("UNIT", "Any text, such as kg/tow.")] = None,
    weight_unit: Annotated[str | None, _option("UNIT", "Of weights at age: g, kg or t.")] = None,
    recruits_by: Annotated[_By | None, _option("HOW", "year_class (already paired) or calendar_year.")] = None,
    recruit_age: Annotated[int | None, typer.Option(metavar="AGE", min=0, help="The age of the recruits.")] = None,
    plus_group: Annotated[bool | None, typer.Option(help="Whether the oldest age includes all older fish.")] = None,
    fbar_ages: Annotated[str | None, _option("FIRST-LAST", "The ages of mean F.")] = None,
    average_years: Annotated[str | None, _option("FIRST-LAST", "Of tables at age. Default: the last three.")] = None,
    column: Annotated[
        list[str] | None, _option("ROLE=NAME", f"ROLE is {listing(_ROLES, 'or')}. May be repeated.")
    ] = None,
    stock: Annotated[
        list[str] | None, _option("NAME", "Only the stocks with this in their names. May be repeated.")
    ] = None,
    interval_level: Annotated[
        float | None, typer.Option(metavar="LEVEL", min=0.5, max=0.999, help="Of a table's bounds, such as 0.95.")
    ] = None,
    metadata: Annotated[Path | None, _option("FILE", "A table of each stock's name, units and recruit age.")] = None,
    sheet: Annotated[str | None, _option("NAME", "The sheet of a workbook, or the object in an R file.")] = None,
    decimal: Annotated[_Decimal | None, _option("MARK", "point or comma, where 1,234 could be either.")] = None,
    encoding: Annotated[str | None, _option("NAME", "Such as Windows-1251, if names come out wrong.")] = None,
    missing: Annotated[list[str] | None, _option("CODE", "A code for a gap, such as -9999. May be repeated.")] = None,
    no_input: Annotated[bool, typer.Option("--no-input", help="Ask nothing, and leave blanks to edit.")] = False,
    force: Force = False,
) -> None:
    """Write stock files from a table, a workbook, an R data file, or an assessment program's files.

    It reads Stock Synthesis, SAM, WHAM, ASAP, NOAA's VPA, FLR, Lowestoft, ASPIC 5, JABBA, SPiCT, CMSY, ICES SAG, TAF,
    Stock SMART and MCMC draws.
    What the source does not say comes from these options or, at a terminal, from you. Otherwise it is a marked blank.

    \b
    Example: lrpexpert import cod.xlsx --out cod --ssb-unit t --recruit-age 3
    """
    from lrpexpert.importing import writing
    from lrpexpert.importing.draft import Options
    from lrpexpert.importing.recognise import read_source
    from lrpexpert.stock.schema import TableSpec

    table = {"sheet": sheet, "decimal": decimal, "encoding": encoding or None, "missing": missing or ()}
    options = Options(
        name=name or None,
        ssb_unit=_unit("ssb", ssb_unit),
        recruit_unit=_unit("recruits", recruit_unit),
        catch_unit=_unit("catch", catch_unit),
        index_unit=_unit("index", index_unit),
        weight_unit=_unit("weight", weight_unit),
        recruits_by=recruits_by.value if recruits_by else None,
        recruit_age=recruit_age,
        plus_group=plus_group,
        fbar_ages=_range(fbar_ages, "--fbar-ages"),
        average_years=_range(average_years, "--average-years"),
        columns=_columns(column or []),
        stocks=tuple(stock or ()),
        interval_level=interval_level,
        metadata=metadata,
        table=TableSpec.model_validate(table),
    )
    if no_input or not _at_terminal():
        imported = read_source(source, options)
    else:
        imported = _read_with_questions(source, options, out, force)
    written = write_new(out, writing.files(imported.drafts), force)
    print(printable(f"Read {source} as {imported.format}."))
    _report(imported, written, out)
    for error in imported.errors:
        complain(error)
    if imported.errors:
        raise typer.Exit(1)


def _at_terminal() -> bool:
    return bool(sys.stdin and sys.stdin.isatty() and sys.stdout.isatty())


def _read_with_questions(source: Path, options: "Options", out: Path, force: bool) -> "Imported":
    from lrpexpert.cli.import_questions import Questions
    from lrpexpert.importing import writing

    questions = Questions(source, options)
    imported = questions.read()
    if not force and any(any(writing.openings(draft.keys)) for draft in imported.drafts):
        # Refuse now, and not after the answers are typed.
        for name in writing.files(imported.drafts):
            if name.endswith(".yaml") and (out / name).exists():
                raise already_exists(out / name)
    return questions.fill(imported)


def _unit(role: str, text: str | None) -> str | None:
    from lrpexpert.importing.draft import UNITS
    from lrpexpert.stock.units import standard_unit

    if not text:
        return None
    option, known = UNITS[role]
    if known and standard_unit(text) not in known:
        raise typer.BadParameter(f"use {listing(known, 'or')}.", param_hint="--" + option.replace("_", "-"))
    return standard_unit(text)


def _range(text: str | None, flag: str) -> tuple[int, int] | None:
    if text is None:
        return None
    span = typed_range(text)
    if span is None:
        raise typer.BadParameter(f"'{text}' is not FIRST-LAST.", param_hint=flag)
    return span


def _columns(texts: list[str]) -> tuple[tuple[str, str], ...]:
    chosen: list[tuple[str, str]] = []
    for text in dict.fromkeys(texts):
        role, _, name = (part.strip() for part in text.partition("="))
        if role not in _ROLES or not name:
            raise typer.BadParameter(f"write ROLE=NAME, where ROLE is {listing(_ROLES, 'or')}.", param_hint="--column")
        if role not in ("index", "stock") and any(role == earlier for earlier, _ in chosen):
            raise typer.BadParameter(f"name one column for {role}.", param_hint="--column")
        chosen.append((role, name))
    return tuple(chosen)


def _tally(each: list[list[str]]) -> list[str]:
    """The sentences of all the stocks, each once."""
    if len(each) == 1:
        return list(dict.fromkeys(each[0]))
    counts = Counter(text for texts in each for text in dict.fromkeys(texts))
    lines = [f"{text} [{count} of {len(each)} stocks]" for text, count in counts.most_common()]
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES:] = ["The stock files list the rest."]
    return lines


def _report(imported: "Imported", written: list[Path], out: Path) -> None:
    from lrpexpert.importing.writing import Opening, openings
    from lrpexpert.stock.schema import BLANK

    def to_fill(opening: Opening) -> str:
        flag = f" (or {opening.blank.flag})" if opening.blank.flag else ""
        return f"{opening.place}: {opening.blank.hint}{flag}"

    stocks = [path.name for path in written if path.suffix == ".yaml"]
    tables = len(written) - len(stocks)
    what = f"{len(stocks)} stock files" if stocks[1:] else stocks[0]
    print(printable(f"Wrote {what} and {counted(tables, 'table')} in {out}."))
    drafts = imported.drafts
    empty = imported.empty
    sections = {
        "Derived": _tally([draft.notes for draft in drafts]),
        "Not carried over": _tally([draft.not_carried_over() for draft in drafts]),
        "No stock file, for want of anything to use": [first_few(empty, 10) + "."] if empty else [],
        f"Still to fill in, where it says {BLANK}": _tally([list(map(to_fill, openings(d.keys))) for d in drafts]),
    }
    print_sections(sections)
    print(printable(f"Next: lrpexpert check {quoted(out)}"))
