"""A sentence of the section, with how much it matters, so that the page can be cut to length."""

import re
from dataclasses import dataclass

from lrpexpert.common.text import lower_end, show
from lrpexpert.record import Interval, Limit, Record
from lrpexpert.report.section.templates import Wording
from lrpexpert.report.typesetting import Text, plain, typeset

# The lower its rank, the later a sentence is cut.
ESSENTIAL = 0
FIRST_REASON = 1
CAVEATS = 2  # the first of them; the others follow from there
USEFUL = 6
SPARE = 9

# A key, a flag, a file, a branch or a step. The rules' own sentences hold none, but a Council's may.
_PROGRAM_TEXT = re.compile(
    r"""\w_\w | (?<!\w)--[a-z] | '[a-z_]+(:[^']*)?' | \.ya?ml | lrpexpert
        | Branch\ \d | \bstep\ \d | stock\ file""",
    re.VERBOSE,
)


@dataclass(frozen=True)
class Sentence:
    text: Text
    rank: int = ESSENTIAL


def reads_well(text: str, record: Record) -> bool:
    """Whether it makes sense to a reader who has never seen this program."""
    for index in record.data.get("indices") or []:
        text = text.replace(str(index.get("name")), "")  # a user's name is no program text
    return bool(text) and not _PROGRAM_TEXT.search(plain(typeset(text)))


def known_interval(limit: Limit) -> Interval | None:
    """One whose ends round to the same number tells nothing."""
    interval = limit.interval
    if interval and interval.lower and show(interval.lower) == show(interval.upper):
        return None
    return interval


def interval_ends(wording: Wording, lower: float | None, upper: float | None, unit: str | None = None) -> Text:
    if lower is None and upper is None:
        return wording.say("ends_open")
    if lower is None:
        return wording.say("ends_open_below", upper=show(upper, unit))
    if upper is None:
        return wording.say("ends_open_above", lower=show(lower, unit))
    return wording.say("ends", lower=lower_end(lower, unit), upper=show(upper, unit))
