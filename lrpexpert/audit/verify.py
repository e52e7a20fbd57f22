"""Repeat a consultation from its record alone, and say whether it comes out the same."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from typing import Any

from lrpexpert.audit.mismatches import Mismatch, limit_values, mismatches, name_step, section_values, step_values
from lrpexpert.common.errors import InputError, LrpError
from lrpexpert.common.files import sha256
from lrpexpert.common.reading import read_bytes
from lrpexpert.common.text import listing
from lrpexpert.common.version import __version__
from lrpexpert.engine.loading import load_rules
from lrpexpert.record import Record, Section
from lrpexpert.record.consultation import LIMIT_NAMES, MAX_BYTES, HashedFile, open_record
from lrpexpert.running.consult import replay


@dataclass(frozen=True)
class Verification:
    record: Record
    differences: list[str]  # in the results, the earliest first; none means that the record is verified
    edited: bool
    findings: dict[str, str]  # what has and has not changed since, by topic


def verify(path: Path) -> Verification:
    record, edited, stored = open_record(path)
    try:
        again = replay(record)
    except Exception as error:  # damaged data or rules can fail anywhere in the replay, in any way
        cause = (
            str(error) if isinstance(error, LrpError) else f"its data or rules are damaged ({type(error).__name__})."
        )
        differences = [f"The record cannot be replayed: {cause}"]
    else:
        differences = list(_differences(record, again))
        if edited and not differences:
            # Readers are shown the record's sentences and figures too, and the hash no longer vouches for them.
            shown = {key: value for key, value in stored.items() if key not in ("provenance", "data", "rules")}
            differences = _say("Text or figure", mismatches(shown, again.to_dict(), wording=True))
    findings = {
        "Record": "EDITED since it was written: it does not match its hash." if edited else "unchanged since written.",
        "Version": _version(record),
        "Rules": _rules(record),
        "Source files": _sources(record),
    }
    return Verification(record, differences, edited, findings)


def _say(subject: str, found: Iterator[Mismatch]) -> list[str]:
    return [
        "{}: {} is {} in the record, but {} on replay.".format(subject, item.place, *item.sides()) for item in found
    ]


def _differences(record: Record, again: Record) -> Iterator[str]:
    # Cautions decide nothing, so their order does not matter.
    for old, new in zip_longest(*([step for step in side.trace if step.kind != "caution"] for side in (record, again))):
        number = (old or new).step
        if old is None or new is None or (old.kind, old.id) != (new.kind, new.id):
            yield f"Step {number}: the record has {name_step(old)}, but the replay has {name_step(new)}."
            break
        # Only the first step that differs: those after it rest on it.
        if found := _say(f"Step {number} ({old.kind} {old.id})", mismatches(step_values(old), step_values(new))):
            yield from found
            break
    for key, name in LIMIT_NAMES.items():
        yield from _say(name, mismatches(limit_values(record.limits[key]), limit_values(again.limits[key])))
    raised, raised_again = ({caution.id for caution in side.cautions} for side in (record, again))
    for caution in sorted(raised ^ raised_again):
        yield f"Caution {caution} is only in the {'record' if caution in raised else 'replay'}."
    repeated = _sections(again)
    for name, values in _sections(record).items():
        if name in repeated:
            yield from _say(name, mismatches(values, repeated[name]))
        else:
            yield f"{name} is in the record, but not in the replay."


def _sections(record: Record) -> dict[str, dict[str, Any]]:
    groups: dict[str, list[Section]] = {"Analysis": record.analyses, "Study": record.studies}
    groups["Section"] = [record.status] if record.status else []
    return {f"{kind} {section.id}": section_values(section) for kind, group in groups.items() for section in group}


def _version(record: Record) -> str:
    made = record.provenance.version
    return f"the same ({made})." if made == __version__ else f"CHANGED: made by {made}, replayed by {__version__}."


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
