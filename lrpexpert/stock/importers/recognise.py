"""Which format a file or folder is in, and the stocks that it holds."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import listing
from lrpexpert.stock.importers import aspic, lowestoft, plain, sag, taf
from lrpexpert.stock.importers.columns import role_of
from lrpexpert.stock.importers.draft import Draft, Options
from lrpexpert.stock.importers.lines import Records
from lrpexpert.stock.importers.tables import chosen_column, open_table, year_column
from lrpexpert.stock.tables.age_tables import as_age_table
from lrpexpert.stock.tables.table import AGE_NAMES, DataTable

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")
# A reader's message names a stock-file key; before there is a stock file, a flag does its work.
_FLAG_FOR = {
    "'decimal:": "Say which with --decimal point or --decimal comma.",
    "'sheet'": "Name one with --sheet.",
    "missing:": "Correct it or, if it marks a gap, name it with --missing.",
    "'year_column'": "Name the right one with --column year=NAME.",
    "'where": "Keep one of the rows or, if they are different stocks, use --column stock=NAME.",
}


@dataclass(frozen=True)
class Imported:
    format: str
    drafts: list[Draft]
    empty: list[str]  # stocks for which the source has nothing that can be used
    errors: list[InputError]  # of single stocks among many


def read_source(path: Path, options: Options) -> Imported:
    try:
        name, found = _folder(path, options) if path.is_dir() else _file(path, options)
        results = list(found)
    except InputError as error:
        raise _for_flags(error) from None
    except OSError as error:
        raise InputError(
            f"cannot be read ({error.strerror}).", "Give a file or folder that you may read.", path
        ) from None
    errors = [_for_flags(result) for result in results if isinstance(result, InputError)]
    read = [result for result in results if isinstance(result, Draft)]
    drafts = [draft for draft in read if draft.keys]
    if not drafts and errors:
        raise errors[0]
    if not drafts:
        columns = listing(f"'{name}'" for draft in read[:1] for name in list(draft.columns)[:20])
        mend = f"Say what its columns {columns} hold, as in --column ssb=NAME." if columns else "Check its contents."
        raise InputError("holds nothing that is known by its name.", mend, path)
    if options.name is not None:
        if len(drafts) > 1:
            raise InputError(f"holds {len(drafts)} stocks.", "Leave out --name, which is for a single stock.", path)
        drafts = [replace(drafts[0], name=options.name, stem=drafts[0].stem or drafts[0].name)]
    return Imported(name, drafts, [draft.name for draft in read if not draft.keys], errors)


def _for_flags(error: InputError) -> InputError:
    mend = next((mend for key, mend in _FLAG_FOR.items() if key in error.mend), error.mend)
    return InputError(error.cause, mend, error.file, error.line)


def _file(path: Path, options: Options) -> tuple[str, Iterable[Draft | InputError]]:
    if path.suffix.lower() in (".yaml", ".yml"):
        raise InputError("is a stock file already.", "Use 'lrpexpert check' or 'lrpexpert run' on it.", path)
    if _is_aspic(path, options):
        return "an ASPIC 5 input file", [aspic.read_aspic(path, options)]
    kind = lowestoft.kind_of(path, options)
    if kind == "index":
        return "a Lowestoft set", [lowestoft.read_index(path, options)]
    if kind:
        raise InputError("is one file of a Lowestoft set.", "Import its folder, or its index file.", path)
    return _table(open_table(path, options), options)


def _is_aspic(path: Path, options: Options) -> bool:
    with suppress(InputError):
        first = Records(path, options.table.encoding).text("").upper().split()
        return path.suffix.lower() == ".inp" or (len(first) == 1 and first[0] in aspic.RUN_TYPES)
    return False


def _table(table: DataTable, options: Options) -> tuple[str, Iterable[Draft | InputError]]:
    how = f" ({', '.join(table.read_as)})"
    metadata = open_table(options.metadata, Options()) if options.metadata else None
    for role, name in options.columns:
        chosen_column(table, role, Options(columns=((role, name),)))
    if sag.is_sag(table):
        return "an ICES SAG table" + how, sag.read_sag(table, options, metadata)
    if taf.is_summary(table):
        return "a TAF summary" + how, [taf.read_folder(table.path.parent, [table.path], options)]
    year, age = year_column(table, options), table.find(*AGE_NAMES)
    if not options.columns and not any(map(role_of, table.names())) and as_age_table(table):
        raise InputError("is one table of years by ages.", "Import the folder that holds all the tables.", table.path)
    if year is None and age is not None:
        return "a table of vectors at age" + how, [plain.read_vectors(table, age, options)]
    if year is None:
        cause = f"has no column of years or ages; it has {', '.join(table.names()[:20])}."
        raise InputError(cause, "Name the column of years with --column year=NAME.", table.path)
    if (stratum := table.find(*plain.STRATUM_NAMES)) is not None:
        return "a table of survey sets" + how, [plain.read_sets(table, year, stratum, options)]
    return "a table of series" + how, plain.read_series(table, year, options, metadata)


def _folder(folder: Path, options: Options) -> tuple[str, Iterable[Draft | InputError]]:
    kinds = {path: kind for path in _files_in(folder) if (kind := lowestoft.kind_of(path, options))}
    if kinds:
        return "a Lowestoft set", [lowestoft.read_folder(folder, kinds, options)]
    inside = [path for place in (folder / "output", folder / "data", folder) for path in _files_in(place)]
    paths = [path for path in inside if path.suffix.lower() in _TABLE_SUFFIXES]
    if not paths:
        raise InputError("holds no tables and no Lowestoft files.", "Import a file, or another folder.", folder)
    graphs = _sag_tables(paths, options)
    if len(graphs) < len(paths):
        return "a folder of assessment tables", [taf.read_folder(folder, paths, options)]
    points = next((table for table in graphs if table.year_column() is None), None)
    summaries = [table for table in graphs if table is not points] or graphs
    return "ICES SAG tables", [found for table in summaries for found in sag.read_sag(table, options, points)]


def _files_in(folder: Path) -> list[Path]:
    found = sorted(folder.iterdir()) if folder.is_dir() else []
    return [path for path in found if path.is_file() and not path.name.startswith((".", "~$"))]  # ~$ is Excel's lock


def _sag_tables(paths: list[Path], options: Options) -> list[DataTable]:
    tables: list[DataTable] = []
    with suppress(InputError):
        for path in paths:
            if not sag.is_sag(table := open_table(path, options)):
                break
            tables.append(table)
    return tables
