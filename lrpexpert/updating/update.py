"""One stock's update, from last year's file and the new source to the files that are ready to write."""

from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from lrpexpert.audit.diff import diff
from lrpexpert.common.errors import InputError
from lrpexpert.common.files import real_path
from lrpexpert.common.reading import read_bytes
from lrpexpert.common.text import show
from lrpexpert.common.yamledit import YamlEditor
from lrpexpert.common.yamlfile import Place
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.importing import writing
from lrpexpert.record import Record
from lrpexpert.running.consult import make_record, prepare
from lrpexpert.stock.load import load_stock
from lrpexpert.stock.model import Answer, Stock
from lrpexpert.stock.saving import StockText, as_written, table_paths
from lrpexpert.stock.size_limits import TABLE_BYTES
from lrpexpert.updating.account import Account
from lrpexpert.updating.answers import what_changed
from lrpexpert.updating.carrying import Carrier
from lrpexpert.updating.finding import NewSources
from lrpexpert.updating.last_year import LastYear
from lrpexpert.updating.likeness import check_likeness, doubts
from lrpexpert.updating.reading import shape_as_last_year


@dataclass(frozen=True)
class Update:
    stock_file: str  # its name among the files
    files: dict[str, bytes]
    account: Account
    record: Record  # of the new stock, with the open questions taken as `run` takes them
    moved: dict[str, list[str]]  # as `diff` gives it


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
            _carry_answers(last, consultation, editor, account)
            stock = _read(editor, Path(folder) / stock_file)
            record = make_record(Consultation(stock, consultation.rules, consultation.context), [])
        except InputError as fault:
            if not str(fault.file).startswith(folder):
                raise
            raise InputError(f"does not fit {last.path.name}: {fault.cause}", fault.mend, source) from None
    account.warnings += doubts(last.stock, stock)
    account.warnings += _on_last_year(last, source, overlays)
    files = {stock_file: editor.text.encode()} | tables
    return Update(stock_file, files, account, record, diff(last.record, record))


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


def _carry_answers(last: LastYear, new: Consultation, editor: YamlEditor, account: Account) -> None:
    """An answer that is not in the file is asked for at the next meeting."""
    answers = {name: answer for name, answer in last.stock.answers.items() if name not in new.stock.answers}
    with_answers = new.varied(answers=new.stock.answers | answers)
    for name, answer in answers.items():
        question = last.consultation.base.questions.get(name)
        text = last.consultation.trail.facts.fill(question.text) if question else name
        said = _in_words(answer, question.choices if question else {})
        change = what_changed(last.consultation, with_answers, name)
        if answer.value == "unknown":
            account.asked_again.append(f"{text} It was left open last year.")
        elif change:
            account.asked_again.append(f"{text} Last year: {said}. {change}")
            editor.append(("notes",), f'Last year\'s answer to "{text}" was: {said}. It is open again. {change}')
        else:
            editor.put(("answers", name), as_written(answer))
            account.carried.append(f"{text} Answer: {said}.")


def _in_words(answer: Answer, choices: dict[str, str]) -> str:
    value = choices.get(str(answer.value), show(answer.value))
    return f"{value} ({answer.reason.rstrip('.')})" if answer.reason else value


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
