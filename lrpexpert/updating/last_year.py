"""Last year's stock file, with the record of what it gave."""

import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.common.files import real_path
from lrpexpert.consultation.cautions import cautions_for_a_study
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.status import status_if_any
from lrpexpert.record import Record
from lrpexpert.record.consultation import StockHeading, open_record
from lrpexpert.running.consult import prepare
from lrpexpert.running.provenance import provenance
from lrpexpert.stock.load import load_stock
from lrpexpert.stock.model import Stock
from lrpexpert.stock.saving import StockText, stem_of_stock
from lrpexpert.stock.schema import StockFile


@dataclass(frozen=True)
class LastYear:
    path: Path
    text: StockText
    keys: StockFile
    stock: Stock
    consultation: Consultation
    record: Record
    record_file: Path | None  # None where the record had to be made again

    @property
    def stem(self) -> str:
        return stem_of_stock(self.path)

    def files(self) -> set[Path]:
        return {real_path(self.path.parent / file.path) for file in self.stock.inputs}


def decision_of(consultation: Consultation) -> Record:
    """As much of a record as an update reads. The alternatives and most cautions would fit further models."""
    limits = consultation.decide()
    cautions = cautions_for_a_study(consultation)  # which also takes the answers that no rule asks for
    return Record(
        stock=StockHeading(name=consultation.stock.name),
        rule_set=consultation.base.heading(),
        limits=limits,
        points=consultation.valued_points(),
        trace=consultation.trail.steps,
        cautions=cautions,
        status=status_if_any(consultation),
        provenance=provenance(consultation, []),
        data=consultation.stock.model_dump(mode="json"),
        rules=consultation.base.stored(),
    )


def for_values_only(stock: Stock, overlays: list[str]) -> Consultation:
    """Last year's intervals and risks are shown only from its record, so they are not drawn again."""
    consultation = prepare(stock, overlays, {})
    consultation.values_only = True
    consultation.context.intervals = False
    return consultation


def open_last_year(path: Path, overlays: list[str]) -> LastYear:
    """The limits that were decided are those of the record. The tables, or the program, may have changed since."""
    stock = load_stock(path)
    text = StockText(str(path))
    consultation = for_values_only(stock, overlays)
    record_file, record = _record_beside(path, consultation)
    if record is None:
        record = decision_of(consultation)
    elif [file.sha256 for file in record.provenance.inputs] != [file.sha256 for file in stock.inputs]:
        where_from = {"path": stock.path, "inputs": stock.inputs, "lines": stock.lines}
        stock = Stock.model_validate(record.data).model_copy(update=where_from)
        consultation = for_values_only(stock, overlays)
    return LastYear(path, text, text.keys(()), stock, consultation, record, record_file)


def _record_beside(path: Path, consultation: Consultation) -> tuple[Path | None, Record | None]:
    """The latest that was made from this very stock file, under its own rule set."""
    own_hash = consultation.stock.inputs[0].sha256
    named_alike = re.compile(rf"{re.escape(path.stem)}(_\d+)?\.json")
    files = [file for file in path.parent.iterdir() if named_alike.fullmatch(file.name)]
    for file in sorted(files, key=lambda file: (len(file.name), file.name), reverse=True):
        with suppress(InputError):
            opened = open_record(file)
            hashes = [source.sha256 for source in opened.record.provenance.inputs]
            same_rules = opened.record.rule_set.name == consultation.base.name
            if hashes[:1] == [own_hash] and same_rules and not opened.edited:
                return file, opened.record
    return None, None
