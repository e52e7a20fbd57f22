"""What a meeting tried, in words. A record holds each trial as it was typed."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from lrpexpert.common.text import listing, sentence_case
from lrpexpert.record import Record, Trial
from lrpexpert.record.consultation import LIMIT_NAMES

_TYPED = re.compile(r"(?P<word>years|without|rules) (?P<what>.+)|(?P<name>\w+)=(?P<value>.+)")
_YEARS = re.compile(r"(\d{4})(?:\s*[-–:]\s*(\d{4}))?")


class Change(NamedTuple):
    subject: str  # years, without, rules, or the name of a setting or a question; empty for free text
    value: str

    def years(self) -> set[int]:
        """Those that it names; none if it names anything else."""
        if _YEARS.sub("", self.value).strip(" ,"):
            return set()
        years: set[int] = set()
        for first, last in _YEARS.findall(self.value):
            years.update(range(int(first), int(last or first) + 1))
        return years

    def leaves_out_index(self, name: str) -> bool:
        """A meeting may type only a part of the name."""
        return self.subject == "without" and not self.years() and self.value.casefold() in name.casefold()

    def leaves_out_any(self, years: Iterable[int]) -> bool:
        if self.subject == "years":
            return not self.years().issuperset(years)
        return self.subject == "without" and not self.years().isdisjoint(years)


def changes_in(trial: Trial) -> list[Change]:
    changes = []
    for typed in trial.change.split("; "):
        match = _TYPED.fullmatch(typed)
        if match is None:
            return [Change("", trial.change)]
        changes.append(Change(match["word"] or match["name"], match["what"] or match["value"]))
    return changes


def trial_in_words(record: Record, trial: Trial) -> tuple[str, str]:
    """What was tried, with the verdict and the user's reason; and then the results that the meeting saw."""
    if trial.after and not trial.before:
        return f"Looked at {trial.change}.", f" {trial.after}."
    tried = listing(_in_words(record, change) for change in changes_in(trial))
    verdict = "It was kept" if trial.kept else "It was not kept"
    if trial.reason:
        verdict += f": {trial.reason.rstrip('.')}"
    results = f" Before: {trial.before}. After: {trial.after}." if trial.after else ""
    return f"{sentence_case(tried)}. {verdict}.", results


def _in_words(record: Record, change: Change) -> str:
    subject, value = change
    if subject == "years":
        value = re.sub(r"^-(\d+)$", r"up to \1", re.sub(r"^(\d+)-$", r"from \1 on", value))
        return f"using only the years {value}"
    if subject == "without":
        return f"leaving out {value}"
    if subject == "rules":
        return f"following the {value} rules"
    if subject == "index_for_proxies":
        return f"taking the proxies from {value}"
    if subject in LIMIT_NAMES:
        return f"adopting “{value}” as {LIMIT_NAMES[subject]}"
    if subject == "cv":
        return f"a CV of {value}"
    if not subject:
        return value
    for question in record.rules.get("questions", []):
        if question["id"] == subject:
            answer = (question.get("choices") or {}).get(value, value)
            return f"answering “{answer}” to “{question['text']}”"
    about = record.rules.get("settings", {}).get(subject, {}).get("about") or subject.replace("_", " ")
    return f"choosing “{value.replace('_', ' ')}” for “{about.partition('. ')[0].removesuffix('.')}”"
