"""Several tables as one stock: the files of a folder, the sheets of a workbook, or the data frames of an R list."""

from dataclasses import dataclass, field

from lrpexpert.common.errors import InputError
from lrpexpert.importing.assembly import Assessment, assemble
from lrpexpert.importing.by_year_and_age import age_column, read_by_year_and_age
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.formats import plain, vectors
from lrpexpert.importing.layouts import value_column
from lrpexpert.importing.matrix import SPAWNING_SHARES, Matrix
from lrpexpert.importing.names import quantity_in, quantity_in_title, role_of
from lrpexpert.importing.tables import report_reading, summary_of, year_column
from lrpexpert.stock.at_age import QUANTITIES
from lrpexpert.stock.tables.age_tables import as_age_table
from lrpexpert.stock.tables.cells import fold, is_number
from lrpexpert.stock.tables.table import DataTable

USED_AT_AGE = (*QUANTITIES, "numbers", *SPAWNING_SHARES)


def holds_data_at_age(name: str, table: DataTable) -> bool:
    """Such a table is of use only with others, so the tables beside it are taken to be of the same stock."""
    try:
        year = year_column(table, Options())
        if year is not None and age_column(table, year) is not None:
            return True
        return vectors.is_vectors(table) or (quantity_in(name) in USED_AT_AGE and _has_ages_across(table))
    except InputError:
        return False


def read_together(draft: Draft, tables: dict[str, DataTable]) -> Draft:
    gathering = Gathering(draft)
    unused = [repr(name) for name, table in tables.items() if not gathering.take(name, table)]
    if unused:
        draft.left_out.append(f"Tables that are not used: {', '.join(unused[:30])}.")
    return gathering.finish()


@dataclass
class Gathering:
    draft: Draft
    assessment: Assessment = field(default_factory=Assessment)
    _series: list[tuple[str, DataTable]] = field(default_factory=list)
    _vectors: DataTable | None = None

    def take(self, name: str, table: DataTable) -> bool:
        """Whether the table is accounted for. Only a bad table of series stops the import."""
        try:
            return self._take(name, table)
        except InputError as error:
            return self.survive(name, error, holds_data_at_age(name, table))

    def survive(self, name: str, error: InputError, is_at_age: bool = False) -> bool:
        if is_at_age or quantity_in(name) in USED_AT_AGE:
            self.draft.pass_over(error)
            return True
        if fold(name) == "summary" or role_of(name):
            raise error
        return False

    def _take(self, name: str, table: DataTable) -> bool:
        options = self.draft.options
        quantity = quantity_in(name)
        if quantity is None and "HTML" in table.read_as:  # SAM numbers its pages, and titles them
            quantity = quantity_in_title(" ".join(" ".join(row.cells) for row in table.above))
        own_year = year_column(table, Options())
        age = None if own_year is None else age_column(table, own_year)
        if own_year is not None and age is not None:
            read_by_year_and_age(self.draft, table, own_year, age, name, self.assessment)
            report_reading(self.draft, table)
            return True
        if own_year is None and self._vectors is None and vectors.is_vectors(table):
            self._vectors = table
            return True
        by_age = as_age_table(table, own_year) if _has_ages_across(table) or quantity in USED_AT_AGE else None
        if by_age and quantity in USED_AT_AGE and quantity not in self.assessment.matrices:
            self.assessment.matrices[quantity] = Matrix.of_table(by_age)
            report_reading(self.draft, table)
            return True
        is_named = any(map(role_of, table.names())) or (role_of(name) and value_column(table) is not None)
        if by_age is None and year_column(table, options) is not None and (is_named or _is_chosen(table, options)):
            self._series.append((name, table))
            return True
        return False

    def finish(self) -> Draft:
        draft = self.draft
        self._read_series()
        assemble(draft, self.assessment)
        if self._vectors and "at_age" in draft.keys:
            draft.left_out.append("The table of vectors at age, since there are tables by year and age.")
        elif self._vectors:
            with draft.passing_over():
                vectors.add_vectors(draft, self._vectors)
        return draft

    def _read_series(self) -> None:
        draft = self.draft
        summary = next((table for _, table in self._series if summary_of(table)), None)
        for name, table in self._series:
            is_chosen = _is_chosen(table, draft.options)
            if summary and table is not summary and not is_chosen:
                draft.left_out.append(f"The table '{name}', since the summary gives the series.")
                continue
            try:
                plain.add_table_of_series(draft, table, name, self.assessment)
            except InputError as error:
                if table is summary or len(self._series) == 1 or is_chosen:
                    raise
                draft.pass_over(error)
            report_reading(draft, table)


def _has_ages_across(table: DataTable) -> bool:
    return sum(is_number(name.rstrip("+")) for name in table.names()) > 1


def _is_chosen(table: DataTable, options: Options) -> bool:
    chosen = {fold(name) for role, name in options.columns if role not in ("year", "stock")}
    return bool(chosen & set(map(fold, table.names())))
