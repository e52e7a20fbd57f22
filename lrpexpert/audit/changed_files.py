"""Whether the rules and source files that made a record have changed since."""

from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.common.files import sha256
from lrpexpert.common.reading import read_bytes
from lrpexpert.common.text import listing
from lrpexpert.engine.loading import load_rules
from lrpexpert.record import Record
from lrpexpert.record.consultation import MAX_BYTES, HashedFile


def file_findings(record: Record, path: Path) -> dict[str, str]:
    """A sentence for each topic. `path` is the record's own file."""
    return {"Rules": _rules(record), "Source files": _sources(record)}


def _rules(record: Record) -> str:
    provenance = record.provenance
    changed = [] if load_rules(None).shipped_sha256 == provenance.shipped_rules_sha256 else ["the shipped rules"]
    states = {file.path: _state(Path(file.path), file) for file in provenance.overlays}
    changed += [f"the overlay {path}" for path, state in states.items() if state == "changed"]
    if changed:
        return f"CHANGED since: {listing(changed)}. The replay used the record's own copy; a new run may differ."
    absent = [path for path, state in states.items() if state == "absent"]
    return (
        "unchanged."
        if not absent
        else f"the shipped rules are unchanged; not found, so not checked: {listing(absent)}."
    )


def _sources(record: Record) -> str:
    folder, inputs = record.provenance.folder, record.provenance.inputs
    if folder is None or not inputs:
        return "not checked: the record does not say where they are."
    states = {file.path: _state(Path(folder) / file.path, file) for file in inputs}
    changed, absent = ([path for path, state in states.items() if state == kind] for kind in ("changed", "absent"))
    parts = []
    if changed:
        parts.append(f"CHANGED since: {listing(changed)}. The replay used the record's own copy; a new run may differ.")
    if absent:
        parts.append(f"{'Not' if changed else 'not'} found in {folder}, so not checked: {listing(absent)}.")
    return " ".join(parts) or f"unchanged ({listing(states)})."


def _state(path: Path, file: HashedFile) -> str:
    try:
        if not path.is_file():  # nor is a device or a pipe read, whatever the record names
            return "absent"
        return "same" if sha256(read_bytes(path, MAX_BYTES)) == file.sha256 else "changed"
    except (InputError, OSError, ValueError):
        return "absent"
