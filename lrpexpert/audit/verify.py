"""Repeat a consultation from its record alone, and say whether it comes out the same."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from lrpexpert.audit.changed_files import file_findings, same_shipped_rules
from lrpexpert.audit.differences import Comparison, alternatives_are_outdated
from lrpexpert.audit.mismatches import mismatches
from lrpexpert.audit.replay import earlier_settings, new_run, replay
from lrpexpert.common.errors import LrpError
from lrpexpert.common.text import listing
from lrpexpert.common.version import __version__
from lrpexpert.record import Provenance, Record
from lrpexpert.record.consultation import open_record
from lrpexpert.running.provenance import numpy_version, python_version

_MOST_SHOWN = 2  # of the ways in which a new run would differ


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
        cause = f"its data or rules are damaged ({type(error).__name__})."
        differences = [f"The record cannot be replayed: {error if isinstance(error, LrpError) else cause}"]
    else:
        comparison = Comparison(record, again, "on replay")
        differences = list(comparison.everything())
        if edited and not differences:
            # Readers are shown the record's sentences too, and the hash no longer vouches for them.
            shown = {key: value for key, value in stored.items() if key not in ("provenance", "data", "rules")}
            differences = comparison.say("Text or figure", mismatches(shown, again.to_dict()))
    findings = {
        "Record": "EDITED since it was written: it does not match its hash." if edited else "unchanged since written.",
        "Version": " ".join(_versions(record.provenance, bool(differences))),
        **file_findings(record, path),
    }
    if alternatives_are_outdated(record):
        findings["Alternatives"] = (
            "not checked: the other rule sets have changed since, and a record has no copy of them."
        )
    outdated = earlier_settings(record) or not same_shipped_rules(record)
    if outdated and not differences:
        findings["New run"] = _new_run(record)
    return Verification(record, differences, edited, findings)


def _versions(made: Provenance, differs: bool) -> Iterator[str]:
    if made.version == __version__:
        yield f"the same ({made.version})."
    else:
        yield f"CHANGED: made by {made.version}, replayed by {__version__}."
    for name, then, now in (("Python", made.python, python_version()), ("NumPy", made.numpy, numpy_version())):
        if then not in (None, now):
            yield f"{name} was {then} and is now {now}."
    if differs and made.numpy is None:
        yield "The record does not say which NumPy made it; another version can draw other random numbers."
    elif differs and made.numpy != numpy_version():
        yield f"Another NumPy can draw other random numbers: try again with NumPy {made.numpy}."


def _new_run(record: Record) -> str:
    try:
        comparison = Comparison(record, new_run(record), "in a new run")
    except LrpError as error:
        return f"a new run would DIFFER: it would stop. {error}"
    changes = list(comparison.results())
    if not changes:
        return "today's rules and methods give the same limits, status, cautions and tables."
    sentences = ["a new run would DIFFER, by today's rules and methods.", *changes[:_MOST_SHOWN]]
    if len(changes) > _MOST_SHOWN:
        sentences.append("There is more; run the stock and use 'lrpexpert diff'.")
    earlier = [f"{name}={value}" for name, value in earlier_settings(record).items()]
    if earlier:
        sentences.append(f"The replay took the methods of the record's day, with the settings {listing(earlier)}.")
    return " ".join(sentences)
