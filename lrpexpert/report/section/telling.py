"""What every part of the section works from: the record, the wording, and the page's units."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from lrpexpert.common.text import percent, show
from lrpexpert.record import Interval, Record
from lrpexpert.record.consultation import limit_name
from lrpexpert.report.section.amounts import Amounts, amounts_of
from lrpexpert.report.section.templates import Wording
from lrpexpert.report.section.tracks import Track, biomass_track, fishing_track
from lrpexpert.report.typesetting import Text, plain, typeset, verbatim

# A key, a flag, a file, a branch or a step. The rules' own sentences hold none, but a Council's may.
_PROGRAM_TEXT = re.compile(
    r"""\w_\w | (?<!\w)--[a-z] | '[a-z_]+(:[^']*)?' | \.ya?ml | lrpexpert
        | Branch\ \d | \bstep\ \d | stock\ file""",
    re.VERBOSE,
)
_TIED = 0.001  # an interval of Fmsy can end at its estimate, where both are Fmax
_ZONE_NUMBER = re.compile(r"(?<=Zone) \(\d\)")


@dataclass(frozen=True)
class Telling:
    record: Record
    wording: Wording

    @cached_property
    def amounts(self) -> Amounts:
        return amounts_of(self.record)

    @cached_property
    def biomass(self) -> Track | None:
        return biomass_track(self.record)

    @cached_property
    def fishing(self) -> Track | None:
        return fishing_track(self.record)

    def say(self, sentence: str, /, **values: str | Text) -> Text:
        return self.wording.say(sentence, **values)

    def name(self, key: str) -> str:
        return self.renamed(limit_name(key, self.record.limits[key]))

    def renamed(self, text: str) -> str:
        """With the page's own names for the limits."""
        for name, ours in self.wording.names.items():
            text = text.replace(name, ours or name)
        return text

    def analysis(self, name: str) -> dict[str, Any]:
        """Its values; none if it did not run."""
        for section in self.record.analyses:
            if section.id == name:
                return dict(section.values)
        return {}

    def setting(self, name: str) -> float | None:
        value = self.record.provenance.settings.get(name)
        return float(value) if isinstance(value, int | float) else None

    def has_caution(self, *names: str) -> bool:
        return any(caution.id in names and caution.in_force for caution in self.record.cautions)

    @property
    def framework(self) -> str:
        """The title of the one that gives the zones. Older records name none."""
        frameworks = self.record.rules.get("frameworks", {})
        framework = frameworks.get(self.record.provenance.settings.get("framework"), {})
        return str(framework.get("title", "current practice"))

    @property
    def is_disputed(self) -> bool:
        """Whether the stock's own assessment puts it in another zone."""
        return self.has_caution("assessment_disagrees")

    def quoted(self, text: str) -> Text:
        """A sentence of the record, fitted to the page."""
        return typeset(self.amounts.restated(self.renamed(_ZONE_NUMBER.sub("", text))))

    def reads_well(self, text: str) -> bool:
        """Whether it makes sense to a reader who has never seen this program."""
        for index in self.record.data.get("indices") or []:
            text = text.replace(str(index.get("name")), "")  # a user's name is no program text
        return bool(text) and not _PROGRAM_TEXT.search(plain(typeset(text)))

    def interval(
        self,
        interval: Interval | None,
        unit: str | None,
        sentence: str = "interval_ends",
        estimate: float | None = None,
    ) -> Text:
        """Empty if there is none, or if its ends round to the same number."""
        if interval is None or (interval.lower and show(interval.lower) == show(interval.upper)):
            return ()
        ends = self.ends(interval.lower, interval.upper, unit)
        if estimate and interval.lower and interval.upper and math.isclose(interval.upper, estimate, rel_tol=_TIED):
            ends = self.say("ends_at_the_estimate", lower=self.amounts.text(interval.lower, unit))
        if interval.leaves_out:
            ends += self.say("leaving_out", what=interval.leaves_out)
        return self.say(sentence, level=percent(interval.level), ends=ends)

    def ends(self, lower: float | None, upper: float | None, unit: str | None) -> Text:
        if lower is not None and upper is not None and " per " in (unit or ""):  # too long to give twice
            return self.say("ends", lower=self.amounts.bare(lower, unit), upper=self.amounts.bare(upper, unit))
        if lower is not None and upper is not None:
            return self.say("ends", lower=self.amounts.bare(lower, unit), upper=self.amounts.text(upper, unit))
        if upper is not None:
            return self.say("ends_open_below", upper=self.amounts.text(upper, unit))
        if lower is not None:
            return self.say("ends_open_above", lower=self.amounts.text(lower, unit))
        return self.say("ends_open")


def joined(parts: Iterable[Text], between: str = " ") -> Text:
    """Those that are not empty."""
    text: Text = ()
    for part in parts:
        if text and part:
            text += verbatim(between)
        text += part
    return text


def listed(parts: Sequence[Text], word: str = "and") -> Text:
    return joined([joined(parts[:-1], ", "), *parts[-1:]], f" {word} ")


def bracketed(*parts: Text) -> Text:
    """With a space before it. Empty if they all are."""
    inside = joined(parts, "; ")
    return verbatim(" (") + inside + verbatim(")") if inside else ()


def running_on(sentence: str) -> str:
    """One of the rules' sentences with a small first letter, unless it opens with a symbol."""
    return re.sub(r"^(A|(?![BF]m[sae])[A-Z][a-z]+)(?= )", lambda word: word[0].lower(), sentence)


def as_clause(text: str) -> Text:
    """A user's words, to stand inside one of our sentences."""
    text = " ".join(text.split()).removesuffix(".")
    if not text:
        return ()
    return verbatim(re.sub(r"^(The|An?) (?=\w\w)", lambda article: article[0].lower(), text))
