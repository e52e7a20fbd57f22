"""One stock's update, from last year's file and the new source to the files that are ready to write."""

from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from lrpexpert.audit.diff import what_moved, why_it_moved
from lrpexpert.common.errors import InputError
from lrpexpert.common.files import real_path, write_new
from lrpexpert.common.reading import read_bytes
from lrpexpert.common.yamledit import YamlEditor
from lrpexpert.common.yamlfile import Place
from lrpexpert.importing import writing
from lrpexpert.record import Record
from lrpexpert.running.consult import prepare
from lrpexpert.stock.load import load_stock
from lrpexpert.stock.model import Stock
from lrpexpert.stock.saving import StockText, table_paths
from lrpexpert.stock.size_limits import TABLE_BYTES
from lrpexpert.updating.account import Account
from lrpexpert.updating.answers import carry_answers
from lrpexpert.updating.carrying import Carrier
from lrpexpert.updating.finding import NewSources
from lrpexpert.updating.last_year import LastYear, decision_of
from lrpexpert.updating.likeness import check_likeness, doubts
from lrpexpert.updating.reading import shape_as_last_year


@dataclass(frozen=True)
class Update:
    last: LastYear
    stock_file: str  # its name among the files
    files: dict[str, bytes]
    account: Account
    record: Record  # of the new stock, with open questions taken as `run` takes them

    def write(self, out: Path, force: bool) -> None:
        """Not even --force changes a file of last year's."""
        replaced = {real_path(out / name) for name in self.files} & self.last.files()
        if replaced or real_path(out) == real_path(self.last.path.parent):
            raise InputError("holds last year's files, which are never changed.", "Give --out a new folder.", out)
        write_new(out, self.files, force)

    def sections(self) -> dict[str, list[str]]:
        """What the analyst is told, under headings."""
        last = self.last
        basis = last.record_file.name if last.record_file else f"what {last.path.name} gives today"
        return {
            "Carried over": self.account.carried,
            "Not carried over": self.account.left_behind,
            "The next meeting asks again": self.account.asked_again,
            "Take care": self.account.warnings,
            f"What moved, against {basis}": what_moved(last.record, self.record, last.record_file is not None),
            "Why": why_it_moved(last.record, self.record),
        }


def update(last: LastYear, source: Path, sources: NewSources, must_be_named: bool, overlays: list[str]) -> Update:
    """A source that is a stock file is taken as it is, so that an analyst can change a unit or a column on purpose."""
    account = Account()
    is_a_stock_file = source.suffix.lower() in (".yaml", ".yml")
    if is_a_stock_file:
        load_stock(source)
        editor = YamlEditor(StockText(str(source)).text, source)
        tables = _copy_tables(editor, [place for place, _ in table_paths(editor.data)], source.parent, last.stem, {})
    else:
        editor, tables = _imported(last, source, sources, must_be_named, account)
    carrier = Carrier(last, editor, account)
    if not is_a_stock_file:
        carrier.carry_what_the_source_lacks()
        tables = _copy_tables(editor, carrier.old_tables, last.path.parent, last.stem, tables)
    carrier.carry_choices()
    stock_file = f"{last.stem}.yaml"
    with TemporaryDirectory() as folder:
        for name, content in tables.items():
            (Path(folder) / name).write_bytes(content)
        try:
            if not is_a_stock_file:
                check_likeness(last.stock, _read(editor, Path(folder) / stock_file), source)
            carrier.carry_limits()
            consultation = prepare(_read(editor, Path(folder) / stock_file), overlays, {})
            carry_answers(last, consultation, editor, account)
            stock = _read(editor, Path(folder) / stock_file)
            record = decision_of(consultation.varied(answers=stock.answers))
        except InputError as fault:
            if not str(fault.file).startswith(folder):
                raise
            raise InputError(f"does not fit {last.path.name}: {fault.cause}", fault.mend, source) from None
    account.warnings += doubts(last.stock, stock)
    account.warnings += _on_last_year(last, source, overlays)
    files = {stock_file: editor.text.encode()} | tables
    return Update(last, stock_file, files, account, record)


def _imported(
    last: LastYear, source: Path, sources: NewSources, must_be_named: bool, account: Account
) -> tuple[YamlEditor, dict[str, bytes]]:
    draft = sources.draft_for(last, source, must_be_named)
    shape_as_last_year(draft, last, source, account)
    draft.stem = last.stem
    tables = writing.files([draft])
    stock_file = next(name for name in tables if name.endswith(".yaml"))
    text = tables.pop(stock_file).decode().replace("lrpexpert import.", "lrpexpert update.", 1)
    editor = YamlEditor(text, source)
    if "area_occupied" in draft.keys:  # which no import writes
        editor.put(("area_occupied",), draft.keys["area_occupied"])
    account.warnings += [note for note in draft.notes if note.startswith(("Check the source", "Not read"))]
    return editor, tables


def _copy_tables(
    editor: YamlEditor, places: list[Place], folder: Path, stem: str, tables: dict[str, bytes]
) -> dict[str, bytes]:
    """So that this year's folder is whole, and a row that is added to a table leaves last year's as it was."""
    tables = dict(tables)
    for place, typed in list(table_paths(editor.data)):
        if place not in places:
            continue
        path = folder / typed.replace("\\", "/")
        content = read_bytes(path, TABLE_BYTES)
        name = f"{stem}-{path.name.removeprefix(f'{stem}-')}"
        while tables.get(name, content) != content:
            name = f"{Path(name).stem}_2{path.suffix}"
        tables[name] = content
        editor.put(place, name)
    return tables


def _read(editor: YamlEditor, path: Path) -> Stock:
    path.write_bytes(editor.text.encode())
    return load_stock(path)


def _on_last_year(last: LastYear, source: Path, overlays: list[str]) -> list[str]:
    sentences = []
    if last.record_file is None and real_path(source) in last.files():
        sentences.append(
            "Last year's file reads this very table, and no record of it is beside it. "
            "So 'previous' has the limits that the table gives today."
        )
    if last.record.provenance.overlays and not overlays:
        sentences.append("Last year's rules had an overlay, which a stock file does not keep. Give it with --rules.")
    return sentences
