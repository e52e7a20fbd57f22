"""The tables that one stock file names: each is read once, and remembered for the record."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TypeVar

from lrpexpert.common.errors import InputError, suggest
from lrpexpert.common.files import sha256
from lrpexpert.common.reading import read_bytes
from lrpexpert.common.yamlfile import Place, YamlFile, dotted
from lrpexpert.stock import size_limits
from lrpexpert.stock.model import InputFile
from lrpexpert.stock.schema import TableSpec, YearTableSpec
from lrpexpert.stock.tables.layout import read_table
from lrpexpert.stock.tables.table import YEAR_NAMES, DataTable

_Spec = TypeVar("_Spec", bound=TableSpec)


def inherit(spec: _Spec, default: TableSpec | None) -> _Spec:
    """A part that names no file of its own takes the default table, and the keys that go with it."""
    if spec.file is not None or default is None:
        return spec
    shared = (default.model_fields_set - spec.model_fields_set) & YearTableSpec.model_fields.keys()
    taken = {key: getattr(default, key) for key in shared}
    return spec.model_copy(update=taken | {"file": default.file, "where": default.where | spec.where})


def year_headings(spec: YearTableSpec) -> Sequence[str]:
    return [spec.year_column] if spec.year_column else YEAR_NAMES


def form_of(spec: TableSpec, keys: Sequence[str]) -> tuple[object, ...]:
    """All that decides how a file is split into a header and rows."""
    return (spec.sheet, spec.encoding, spec.separator, spec.decimal, spec.missing, *keys)


class Sources:
    def __init__(self, document: YamlFile) -> None:
        self.document = document
        self._contents: dict[Path, bytes] = {}
        self._tables: dict[tuple[object, ...], DataTable] = {}
        self._warnings: list[str] = []

    def error(self, place: Place, cause: str, mend: str) -> InputError:
        """A fault at this key of the stock file."""
        return self.document.error(place, cause, mend)

    def warn(self, *sentences: str) -> None:
        self._warnings.extend(sentences)

    def content(self, spec: TableSpec, place: Place) -> tuple[Path, bytes]:
        path = self._path(spec, place)
        if path not in self._contents:
            self._contents[path] = read_bytes(path, size_limits.TABLE_BYTES)
        return path, self._contents[path]

    def remember(self, top: DataTable) -> None:
        """The top of a table that was read elsewhere, so that the record says how."""
        self._tables["top", id(top)] = top

    def table_by_year(self, spec: YearTableSpec, place: Place) -> tuple[DataTable, int]:
        """With its column of years."""
        table = self.table(spec, place, year_headings(spec))
        return table, self.year_column(table, spec.year_column, place)

    def table(self, spec: TableSpec, place: Place, keys: Sequence[str]) -> DataTable:
        """The rows that `spec` selects. `keys` are names by which to know the header."""
        path, content = self.content(spec, place)
        form = (path, *form_of(spec, keys))
        if form not in self._tables:
            self._tables[form] = read_table(content, path, spec, keys)
        table = self._tables[form]
        for name, wanted in spec.where.items():
            column = self.column(table, name, (*place, "where"))
            selected = table.where(column, wanted)
            if not selected.rows:
                choices = sorted(table.cells_in(column) - {""})
                mend = suggest(wanted, choices[:5000]) if choices else "That column is empty."
                mend = mend if len(mend) < 200 else f"It has {', '.join(choices[:5])} and others."
                raise self.error((*place, "where"), f"no row of {path.name} has {name} '{wanted}'.", mend)
            table = selected
        return table

    def column(self, table: DataTable, name: str, place: Place) -> int:
        column = table.find(name)
        if column is None:
            cause = f"{table.path.name} has no column '{name}'."
            raise self.error(place, cause, suggest(name, table.names()[:100]))
        return column

    def year_column(self, table: DataTable, name: str | None, place: Place, key: str = "year_column") -> int:
        if name is not None:
            return self.column(table, name, (*place, key))
        column = table.year_column()
        if column is None:
            cause = f"{table.path.name} has no column named 'year'; it has {', '.join(table.names()[:20])}."
            raise self.error(place, cause, f"Name the column of years with '{key}'.")
        for other in table.other_years(column):
            self.warn(
                f"{table.path.name} is dated by '{table.name(column)}', but '{table.name(other)}' holds other years. "
                f"Give each series the right one with '{key}'."
            )
        return column

    def inputs(self) -> list[InputFile]:
        files = []
        for path, content in self._contents.items():
            phrases = []
            for table in self._tables.values():
                if table.path == path:
                    phrases += [*table.read_as, *(f"{rows} left out" for rows in table.left_out)]
            read_as = ", ".join(dict.fromkeys(phrases))
            files.append(InputFile(path=self._relative(path), sha256=sha256(content), read_as=read_as))
        return files

    def warnings(self) -> tuple[str, ...]:
        of_tables = [sentence for table in self._tables.values() for sentence in table.warnings]
        return tuple(dict.fromkeys(of_tables + self._warnings))

    def _path(self, spec: TableSpec, place: Place) -> Path:
        if spec.file is None:
            mend = "Add 'file' to it" + (", or 'data' at the top of the stock file." if place[0] != "at_age" else ".")
            raise self.error(place, f"'{dotted(place)}' names no table.", mend)
        path = self.document.path.parent / spec.file.replace("\\", "/")
        if os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on a name that is too long)
            return path
        own = (*place, "file")
        inherited = ("at_age", "file") if place[0] == "at_age" else ("data",)
        line = own if own in self.document.lines else inherited
        raise self.error(line, f"there is no file '{spec.file}'.", _mend_for_missing(path, spec.file))

    def _relative(self, path: Path) -> str:
        try:
            return Path(os.path.relpath(path, self.document.path.parent)).as_posix()
        except ValueError:  # on another Windows drive
            return path.as_posix()


def _mend_for_missing(path: Path, typed: str) -> str:
    if not typed.isprintable():
        return "Put a path with backslashes in 'single quotes'."
    try:
        neighbours = [file.name for file in path.parent.iterdir() if file.suffix != ".yaml"]
    except (OSError, ValueError):
        neighbours = []
    return suggest(path.name, neighbours, otherwise="A path starts from the folder of the stock file.")
