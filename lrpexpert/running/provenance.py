"""What made a record: the program, the settings, the rules and the files, and the record's own hash."""

import sys
from datetime import UTC, datetime
from pathlib import Path

from lrpexpert.common.version import __version__
from lrpexpert.common.whereabouts import folder_mark, table_path
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.record import Provenance, Record
from lrpexpert.record.consultation import HashedFile, record_hash


def python_version() -> str:
    return sys.version.split()[0]


def numpy_version() -> str:
    """NumPy may change a random stream between versions. A run that has not needed it does not wait to import it."""
    if "numpy" in sys.modules:
        return str(sys.modules["numpy"].__version__)
    from importlib.metadata import version

    return version("numpy")


def sealed(record: Record) -> Record:
    """The record with the hash of its present content."""
    signed = record.provenance.model_copy(update={"record_sha256": record_hash(record.to_dict())})
    return record.model_copy(update={"provenance": signed})


def provenance(consultation: Consultation, studies: list[str]) -> Provenance:
    rules = consultation.rules
    stock = consultation.stock
    settings = consultation.context.settings.by_name
    defaults = rules.shipped.defaults()
    folder = Path(stock.path or "").parent
    return Provenance(
        version=__version__,
        python=python_version(),
        numpy=numpy_version(),
        created=datetime.now(UTC).isoformat(timespec="seconds"),
        seed=consultation.context.settings.seed,
        settings=dict(settings),
        changed_settings={name: value for name, value in defaults.items() if settings.get(name, value) != value},
        rules_sha256=rules.sha256,
        shipped_rules_sha256=rules.shipped_sha256,
        overlays=rules.overlays,
        overlay_changes=rules.changes,
        folder=folder_mark(folder) if stock.path else None,
        inputs=[HashedFile(path=table_path(folder, file.path), sha256=file.sha256) for file in stock.inputs],
        studies=studies,
    )
