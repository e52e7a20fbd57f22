"""Which format a file or folder is in, and the stocks that it holds."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from lrpexpert.common.errors import InputError, suggest
from lrpexpert.common.reading import decode, read_bytes, read_fault
from lrpexpert.common.text import first_few, listing
from lrpexpert.importing import folder, tables
from lrpexpert.importing.assumed_recruits import exclude_assumed_recruits
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.error_keys import add_error_keys
from lrpexpert.importing.formats import aspic, jabba, lowestoft, plain, r_data, sag, spict, stock_smart, vectors
from lrpexpert.importing.formats.synthesis import is_synthesis, read_synthesis
from lrpexpert.importing.formats.synthesis_draws import is_synthesis_draws, read_synthesis_draws
from lrpexpert.importing.gathering import holds_data_at_age, read_together
from lrpexpert.importing.names import quantity_in, role_of
from lrpexpert.importing.reshaping import with_years_down
from lrpexpert.importing.syntax import markup, r_binary, r_text
from lrpexpert.importing.syntax.r_objects import RValue
from lrpexpert.importing.unusable import refuse_if_known
from lrpexpert.stock import size_limits
from lrpexpert.stock.tables.age_tables import as_age_table
from lrpexpert.stock.tables.cells import fold
from lrpexpert.stock.tables.faults import for_flags, together
from lrpexpert.stock.tables.packed import start_of, unpack
from lrpexpert.stock.tables.table import AGE_NAMES, DataTable
from lrpexpert.stock.tables.workbooks import is_workbook

_Read = tuple[str, Iterable[Draft | InputError]]  # the format, and each stock or its fault
_SYNTHESIS_FILES = ("report.sso", "ss_summary.sso", "derived_posteriors.sso")


@dataclass(frozen=True)
class Imported:
    format: str
    drafts: list[Draft]
    empty: list[str]  # stocks for which the source has nothing that can be used
    errors: list[InputError]  # of single stocks among many


class UnknownColumnsError(InputError):
    """No column is known by its name. At a terminal, the analyst is asked about those of `draft`."""

    draft: Draft


def read_source(path: Path, options: Options) -> Imported:
    try:
        name, stocks = _folder(path, options) if path.is_dir() else _file(path, options)
        results = list(stocks)
    except InputError as error:
        raise for_flags(error) from None
    except OSError as error:
        raise read_fault(path, error) from None
    if options.stocks:
        results = _only_stocks(results, options.stocks, path)
    errors = list({str(result): for_flags(result) for result in results if isinstance(result, InputError)}.values())
    read = [result for result in results if isinstance(result, Draft)]
    drafts = [draft for draft in read if draft.keys]
    if not drafts and errors:
        raise together(errors)
    _check_choices(read, options, path)
    if not drafts:
        raise _nothing_known(read, path)
    for draft in drafts:
        exclude_assumed_recruits(draft)
        add_error_keys(draft)
    if options.name is not None:
        if len(drafts) > 1:
            raise InputError(f"holds {len(drafts)} stocks.", "Leave out --name, which is for a single stock.", path)
        drafts = [replace(drafts[0], name=options.name, stem=drafts[0].stem or drafts[0].name)]
    return Imported(name, drafts, [draft.name for draft in read if not draft.keys], errors)


def _only_stocks(results: list[Draft | InputError], names: tuple[str, ...], path: Path) -> list[Draft | InputError]:
    """The stocks that --stock names: by the whole name, or else by a part of it."""
    drafts = [result for result in results if isinstance(result, Draft)]
    errors = [result for result in results if isinstance(result, InputError)]
    kept: list[Draft | InputError] = []
    for name in names:
        named: list[Draft | InputError] = []
        named += [draft for draft in drafts if fold(name) in map(fold, (draft.name, draft.stem))]
        if not named:
            named += [draft for draft in drafts if fold(name) in fold(draft.name)]
            named += [error for error in errors if fold(name) in fold(str(error)) or not drafts]
        if not named:
            known = [draft.name for draft in drafts]
            mend = suggest(name, known, f"It has {first_few(known, 10)}.")
            raise InputError(f"has no stock '{name}'.", mend, path)
        kept += named
    return [result for result in results if any(result is other for other in kept)]


def _check_choices(drafts: list[Draft], options: Options, path: Path) -> None:
    """A --column that took no effect is an error: the analyst believes that it did."""
    honoured = {choice for draft in drafts for choice in draft.honoured}
    headings = list(dict.fromkeys(heading for draft in drafts for heading in draft.headings.values()))[:100]
    errors = []
    for role, name in options.columns:
        if (role, name) not in honoured:
            mend = "Leave it out." if role in ("year", "stock") else suggest(name, headings)
            errors.append(InputError(f"has no column '{name}' that --column {role} can use.", mend, path))
    if errors:
        raise together(errors)


def _nothing_known(drafts: list[Draft], path: Path) -> InputError:
    if not drafts or not drafts[0].columns:
        passed = [note for draft in drafts[:1] for note in draft.notes + draft.left_out][:5]
        return InputError("holds no series that can be used.", " ".join(["Check its contents.", *passed]), path)
    columns = listing(f"'{name}'" for name in list(drafts[0].headings.values())[:20])
    mend = f"Say what its columns {columns} hold, as in --column ssb=NAME or --column index=NAME."
    error = UnknownColumnsError("holds nothing that is known by its name.", mend, path)
    error.draft = drafts[0]
    return error


def _file(path: Path, options: Options) -> _Read:
    if path.suffix.lower() in (".yaml", ".yml"):
        raise InputError("is a stock file already.", "Use 'lrpexpert check' or 'lrpexpert run' on it.", path)
    packed = read_bytes(path, size_limits.TABLE_BYTES)
    if r_binary.is_r_binary(start_of(packed, path)):
        content = unpack(packed, path, size_limits.R_UNPACKED_BYTES)
        return _r_objects(r_binary.parse_r_binary(content, path), path, options)
    content = unpack(packed, path)
    if is_workbook(content) and options.table.sheet is None:
        draft = _whole_workbook(content, path, options)
        if draft:
            return "a workbook of assessment tables", [draft]
    if markup.is_xml(content):
        table = sag.xml_table(markup.xml_root(content, path, options.table.encoding), path, options)
        return "ICES SAG XML", sag.read_sag(table, options, _metadata(options))
    refuse_if_known(content, path)
    text = ""
    with suppress(InputError):  # a workbook; any other cause comes again when the file is read as a table
        text, _ = decode(content, path, options.table.encoding)
    if is_synthesis(text):
        return "Stock Synthesis output", [read_synthesis(text, path, options)]
    if is_synthesis_draws(text):
        return "Stock Synthesis's MCMC", [read_synthesis_draws(text, path, options)]
    if r_text.is_r_text(text):
        return _r_objects(r_text.parse_r_text(text, path), path, options)
    if aspic.is_aspic(path, options):
        return "an ASPIC 5 input file", [aspic.read_aspic(path, options)]
    kind = lowestoft.kind_of(path, options)
    if kind == "index":
        return "a Lowestoft set", [folder.read_index(path, options)]
    if kind:
        cause = "is one file of a Lowestoft set or of SAM's data."
        raise InputError(cause, "Import its folder, or its index file.", path)
    return _table_file(path, options)


def _r_objects(top: RValue, path: Path, options: Options) -> _Read:
    return r_data.read_objects(top, path, options, lambda table, name: _table(table, options, name)[1])


def _whole_workbook(content: bytes, path: Path, options: Options) -> Draft | None:
    """One stock from all the sheets, where they plainly belong together."""
    sheets = tables.tables_of_workbook(content, path, options)
    draft = Draft(path.stem, path.name, options)
    by_kind = {fold(name): table for name, table in sheets.items()}
    if {"catch", "cpue", "se"} <= by_kind.keys():
        jabba.add_input(draft, by_kind)
        others = [repr(name) for name in sheets if fold(name) not in ("catch", "cpue", "se")]
        if others:
            draft.left_out.append(f"The sheets {listing(others)}.")
        return draft
    if len(sheets) > 1 and any(holds_data_at_age(*sheet) for sheet in sheets.items()):
        return read_together(draft, sheets)
    return None


def _metadata(options: Options) -> DataTable | None:
    return tables.open_table(options.metadata, Options()) if options.metadata else None


def _table_file(path: Path, options: Options) -> _Read:
    for name, files in jabba.jabba_sets(_files_in(path.parent)).items():
        # Alone, the fleets' names say nothing, and their errors would pass for indices.
        if name and path.name in (files["cpue"].name, files.get("se", files["cpue"]).name):
            return "JABBA input", [jabba.read_jabba_files(name, files, options)]
    table = tables.open_table(path, options)
    name = folder.assessment_name(path.parent) if tables.summary_of(table) == "TAF" else path.stem
    what, stocks = _table(table, options, name)
    return f"{what} ({', '.join(table.read_as)})", stocks


def _table(table: DataTable, options: Options, name: str) -> _Read:
    metadata = _metadata(options)
    if stock_smart.is_stock_smart(table):
        return "a Stock SMART export", stock_smart.read_stock_smart(table, options)
    if sag.is_sag(table):
        return "an ICES SAG table", sag.read_sag(table, options, metadata)
    if spict.is_spict(table):
        return "SPiCT input", [spict.read_spict(table, options, name)]
    table = with_years_down(table, options)
    year = tables.year_column(table, options)
    age = table.find(*AGE_NAMES)
    stratum = plain.stratum_column(table, year)
    if year is None or stratum is not None:
        table.refuse_misfits()
    if not options.columns and not any(map(role_of, table.names())) and as_age_table(table):
        mend = "Import the folder that holds all the tables. If it holds series, name them, as in --column index=1."
        raise InputError("seems to be one table of years by ages.", mend, table.path)
    if year is None and age is not None:
        draft = Draft(name, table.path.name, options)
        vectors.add_vectors(draft, table)
        return "a table of vectors at age", [draft]
    if year is None:
        cause = f"has no column of years or ages; it has {', '.join(table.names()[:20])}."
        mend = "Give a table by year. If one of these holds the years, use --column year=NAME."
        raise InputError(cause, mend, table.path)
    if stratum is not None:
        return "a table of survey sets", [plain.read_sets(table, year, stratum, options)]
    program = tables.summary_of(table)
    what = f"a {program} summary" if program else "a table of series"
    return what, plain.read_series(table, year, options, metadata, name)


def _folder(place: Path, options: Options) -> _Read:
    paths = [path for inner in ("output", "res", "data", "") for path in _files_in(place / inner)]
    kinds = {path: lowestoft.kind_of(path, options) or "" for path in paths}
    kinds = {path: kind for path, kind in kinds.items() if kind}
    if kinds:
        return "a Lowestoft set", [folder.read_folder(place, paths, kinds, options)]
    results = _file_of_results(paths)
    if results:
        what, stocks = _file(results, options)
        return f"{what} ({results.name})", _with_files_reported(stocks, place, paths, [results])
    candidates = [path for path in paths if path.suffix.lower() in folder.TABLE_SUFFIXES]
    if not candidates:
        raise InputError("holds no tables, and no files of an assessment.", "Import a file, or another folder.", place)
    sets = jabba.jabba_sets(candidates)
    if sets and not any(quantity_in(path.stem) or role_of(path.stem) == "ssb" for path in candidates):
        drafts = [jabba.read_jabba_files(name or folder.assessment_name(place), sets[name], options) for name in sets]
        used = [path for files in sets.values() for path in files.values()]
        return "JABBA input", _with_files_reported(drafts, place, paths, used)
    opened = []
    by_year = []
    for path in candidates:
        with suppress(InputError):  # it comes again when the folder is read
            opened.append(tables.open_table(path, options))
            if tables.year_column(opened[-1], options) is not None:
                by_year.append(opened[-1])
    if len(opened) == len(candidates) and all(map(sag.is_sag, opened)):
        return "ICES SAG tables", _with_files_reported(_joined(opened, options), place, paths, candidates)
    if len(by_year) == 1 and _holds_several_stocks(by_year[0], options):  # as in CMSY's folder
        what, stocks = _table_file(by_year[0].path, options)
        return what, _with_files_reported(stocks, place, paths, [by_year[0].path])
    return "a folder of assessment tables", [folder.read_folder(place, paths, {}, options)]


def _holds_several_stocks(table: DataTable, options: Options) -> bool:
    keys = tables.all_stock_columns(table, tables.year_column(table, options) or 0, options)
    return bool(keys) and len(tables.split(table, keys)) > 1


def _joined(graphs: list[DataTable], options: Options) -> list[Draft | InputError]:
    """SAG's summaries, each with the table of reference points."""
    points = next((table for table in graphs if table.year_column() is None), None)
    summaries = [table for table in graphs if table is not points] or graphs
    return [result for table in summaries for result in sag.read_sag(table, options, points)]


def _file_of_results(paths: list[Path]) -> Path | None:
    """The one file that holds a whole run of Stock Synthesis or ASAP."""
    by_name = {re.sub(r"\.(gz|bz2|xz)$", "", path.name.lower()): path for path in reversed(paths)}
    for name in _SYNTHESIS_FILES:
        if name in by_name:
            return by_name[name]
    runs = [path for path in paths if path.suffix.lower() == ".rdat"]
    return runs[0] if len(runs) == 1 else None


def _with_files_reported(
    stocks: Iterable[Draft | InputError], place: Path, paths: list[Path], used: list[Path]
) -> Iterable[Draft | InputError]:
    for result in stocks:
        if isinstance(result, Draft):
            tables.report_files(result, place, [path for path in paths if path not in used])
        yield result


def _files_in(place: Path) -> list[Path]:
    paths = sorted(place.iterdir()) if place.is_dir() else []
    return [path for path in paths if path.is_file() and not path.name.startswith((".", "~$"))]  # ~$ is Excel's lock
