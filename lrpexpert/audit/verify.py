"""Repeat a consultation from its record alone, and say whether it comes out the same."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from lrpexpert.audit.changed_files import file_findings, same_shipped_rules
from lrpexpert.audit.corrections import is_earlier_release
from lrpexpert.audit.differences import Comparison, Difference, alternatives_are_outdated
from lrpexpert.audit.earlier_release import Judgement, judge
from lrpexpert.audit.mismatches import TOLERANCE
from lrpexpert.audit.replay import earlier_settings, new_run, replay
from lrpexpert.common.errors import LrpError
from lrpexpert.common.text import listing, percent
from lrpexpert.common.version import __version__
from lrpexpert.record import Provenance, Record
from lrpexpert.record.consultation import Opened, open_record
from lrpexpert.running.provenance import numpy_version, python_version

_MOST_SHOWN = 2  # of the ways in which a new run would differ


@dataclass(frozen=True)
class Verification:
    record: Record
    differences: list[str]  # in the results, the earliest first; none means that the record is verified
    corrected: dict[str, list[str]]  # the differences that a correction explains, by its reason
    edited: bool
    findings: dict[str, str]  # what has and has not changed since, by topic

    def verdict(self) -> str:
        name = self.record.stock.name
        release = self.record.provenance.version
        tolerance = f"numbers to within {percent(TOLERANCE)}"
        if self.differences:
            return f"NOT VERIFIED: {name}. The replay differs from the record ({tolerance})."
        if not is_earlier_release(release):
            return f"Verified: {name}. Every step, both limits and every table come out the same ({tolerance})."
        decision = f"The answers, the path, the limits and the stock's ratios to them come out the same ({tolerance})."
        rest = "So do its other results."
        if self.corrected:
            rest = "So do its other results, but for those that have been corrected since."
        return f"Verified: {name}, a record of release {release}. {decision} {rest}"


def verify(path: Path) -> Verification:
    opened = open_record(path)
    record = opened.record
    judgement = judge_by_replay(opened)
    differences = _sentences(judgement.unexplained)
    corrected = {reason: _sentences(explained) for reason, explained in judgement.corrected.items()}

    findings = {"Record": "unchanged since written."}
    if opened.edited:
        findings["Record"] = "EDITED since it was written: it does not match its hash."
    findings["Version"] = " ".join(_versions(record.provenance, bool(differences)))
    if is_earlier_release(record.provenance.version) and not differences:
        findings["Hash only"] = _vouched_for_by_the_hash(record, judgement)
    findings |= file_findings(record, path)
    if alternatives_are_outdated(record):
        findings["Alternatives"] = (
            "not checked: the other rule sets have changed since, and a record has no copy of them."
        )
    outdated = earlier_settings(record) or not same_shipped_rules(record)
    if outdated and not differences:
        findings["New run"] = _new_run(record)
    return Verification(record, differences, corrected, opened.edited, findings)


def judge_by_replay(opened: Opened) -> Judgement:
    try:
        again = replay(opened.record)
    except Exception as error:  # damaged data or rules can fail anywhere in the replay, in any way
        cause = f"its data or rules are damaged ({type(error).__name__})."
        if isinstance(error, LrpError):
            cause = str(error)
        return Judgement(unexplained=[Difference("", f"The record cannot be replayed: {cause}")])
    if is_earlier_release(opened.record.provenance.version):
        return _judge_earlier_release(opened, again)
    return _judge_whole(opened, again)


def _judge_earlier_release(opened: Opened, again: Record) -> Judgement:
    judgement = judge(opened.record, again)
    if not opened.edited:
        return judgement
    # Today's sentences and corrected figures are not that release's, so they cannot stand in for the hash.
    sentence = "The record does not match its hash, and nothing else can vouch for all that an earlier release wrote."
    return Judgement(unexplained=[*judgement.unexplained, Difference("", sentence)])


def _judge_whole(opened: Opened, again: Record) -> Judgement:
    comparison = Comparison(opened.record, again, "on replay")
    differences = list(comparison.everything())
    if opened.edited and not differences:
        # Readers are shown the record's sentences too, and the hash no longer vouches for them.
        shown = {key: value for key, value in opened.stored.items() if key not in ("provenance", "data", "rules")}
        differences = comparison.between("Text or figure", "", shown, again.to_dict())
    return Judgement(unexplained=differences)


def _sentences(differences: list[Difference]) -> list[str]:
    return [difference.sentence for difference in differences]


def _versions(made: Provenance, differs: bool) -> Iterator[str]:
    if made.version == __version__:
        yield f"the same ({made.version})."
    else:
        yield f"CHANGED: made by {made.version}, replayed by {__version__}."
    for name, then, now in (("Python", made.python, python_version()), ("NumPy", made.numpy, numpy_version())):
        if then not in (None, now):
            yield f"{name} was {then} and is now {now}."
    if differs and is_earlier_release(made.version):
        yield f"If you believe the record to be sound, verify it with release {made.version}."
    if differs and made.numpy is None:
        yield "The record does not say which NumPy made it; another version can draw other random numbers."
    elif differs and made.numpy != numpy_version():
        yield f"Another NumPy can draw other random numbers: try again with NumPy {made.numpy}."


def _vouched_for_by_the_hash(record: Record, judgement: Judgement) -> str:
    parts = ["the wording", "the step numbers"]
    if alternatives_are_outdated(record):
        parts += ["the alternatives", "the opening figures"]
    corrected = []
    for explained in judgement.corrected.values():
        corrected += [_heading(difference.part) for difference in explained]
    if corrected:
        parts.append(f"what is corrected since (in {listing(list(dict.fromkeys(corrected)))})")
    release = record.provenance.version
    return f"only the hash vouches for {listing(parts)}. Release {release} would repeat them exactly."


def _heading(part: str) -> str:
    """As much of a part's name as a reader needs to find it in the record, such as 'studies.project'."""
    names = part.split(".")
    if names[0] in ("limits", "points", "analyses", "studies"):
        return ".".join(names[:2])
    return names[0]


def _new_run(record: Record) -> str:
    additions = is_earlier_release(record.provenance.version)
    try:
        comparison = Comparison(record, new_run(record), "in a new run", allows_additions=additions)
    except LrpError as error:
        return f"a new run would DIFFER: it would stop. {error}"
    changes = _sentences(list(comparison.results()))
    if not changes:
        return "today's rules and methods give the same limits, status, cautions and tables."
    sentences = ["a new run would DIFFER, by today's rules and methods.", *changes[:_MOST_SHOWN]]
    if len(changes) > _MOST_SHOWN:
        sentences.append("There is more; run the stock and use 'lrpexpert diff'.")
    earlier = [f"{name}={value}" for name, value in earlier_settings(record).items()]
    if earlier:
        sentences.append(f"The replay took the settings of the record's day: {listing(earlier)}.")
    return " ".join(sentences)
