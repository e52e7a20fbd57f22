"""Sentences on where a record differs from another run of the same consultation."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from lrpexpert.audit import content
from lrpexpert.audit.mismatches import Mismatch, mismatches
from lrpexpert.common.text import show
from lrpexpert.consultation.alternatives import other_sets_hash
from lrpexpert.record import Figure, Record, Section, Step
from lrpexpert.record.consultation import limit_name

_OVERVIEW = "Overview"


def _alternatives_can_be_replayed(record: Record) -> bool:
    """They come from the other sets as they are shipped, and a later release may have changed those."""
    made_by = record.provenance.other_rules_sha256
    return made_by is not None and made_by == other_sets_hash()


def alternatives_are_outdated(record: Record) -> bool:
    return record.provenance.other_rules_sha256 is not None and not _alternatives_can_be_replayed(record)


@dataclass(frozen=True)
class Comparison:
    record: Record
    again: Record
    where: str  # what to call the other run, as in "but 15 on replay"

    def say(self, subject: str, found: Iterable[Mismatch]) -> list[str]:
        sentences = []
        for mismatch in found:
            old, new = mismatch.sides()
            sentences.append(f"{subject}: {mismatch.place} is {old} in the record, but {new} {self.where}.")
        return sentences

    def everything(self) -> Iterator[str]:
        yield from self._first_step()
        yield from self._limits(with_steps=True)
        yield from self._cautions()
        yield from self._sections()
        yield from self._figures()
        yield from self.say("Record", mismatches(content.of_frame(self.record), content.of_frame(self.again)))

    def results(self) -> Iterator[str]:
        """What was found, whatever the steps that led there."""
        yield from self._limits(with_steps=False)
        yield from self._cautions()
        yield from self._sections()

    def _first_step(self) -> Iterator[str]:
        """The steps after the first that differs rest on it. Cautions decide nothing, so their order is free."""
        paths = ([step for step in side.trace if step.kind != "caution"] for side in (self.record, self.again))
        for old, new in zip_longest(*paths):
            number = (old or new).step
            if old is None or new is None or (old.kind, old.id) != (new.kind, new.id):
                yield f"Step {number}: the record has {name_step(old)}, but the replay has {name_step(new)}."
                return
            found = list(mismatches(content.of_step(old), content.of_step(new)))
            if found:
                yield from self.say(f"Step {number} ({old.kind} {old.id})", found)
                return

    def _limits(self, with_steps: bool) -> Iterator[str]:
        ours, theirs = (side.limits | side.points for side in (self.record, self.again))
        for key in ours | theirs:
            if key not in ours or key not in theirs:
                yield f"The point {key} has a value only {'in the record' if key in ours else self.where}."
                continue
            old, new = content.of_limit(ours[key]), theirs[key].model_dump()
            if not with_steps:
                del old["step"]
            if not _alternatives_can_be_replayed(self.record):
                old.pop("alternatives", None)
            yield from self.say(limit_name(key, ours[key]), mismatches(old, new))

    def _cautions(self) -> Iterator[str]:
        old, new = (Counter(caution.id for caution in side.cautions) for side in (self.record, self.again))
        for caution in sorted(old - new):
            yield f"Caution {caution} is only in the record."
        for caution in sorted(new - old):
            yield f"Caution {caution} is raised only {self.where}."

    def _sections(self) -> Iterator[str]:
        old, new = _named_sections(self.record), _named_sections(self.again)
        for name in old | new:
            if name not in new:
                yield f"{name} is only in the record."
            elif name not in old:
                yield f"{name} is there only {self.where}."
            else:
                yield from self.say(name, mismatches(content.of_section(old[name]), content.of_section(new[name])))

    def _figures(self) -> Iterator[str]:
        """A later release may draw more, or arrange it differently, but must draw all that the record does."""
        new = _named_figures(self.again)
        for name, figures in _named_figures(self.record).items():
            if name not in new or (name == _OVERVIEW and alternatives_are_outdated(self.record)):
                continue
            candidates = [layer for figure in new[name] for layer in _numbers_drawn(figure)]
            for figure in figures:
                if any(all(any(mismatches(layer, other)) for other in candidates) for layer in _numbers_drawn(figure)):
                    yield f"{name}: the figure {figure.id} shows numbers that are not drawn {self.where}."


def _named_figures(record: Record) -> dict[str, list[Figure]]:
    return {name: section.figures for name, section in _named_sections(record).items()} | {_OVERVIEW: record.figures}


def _numbers_drawn(figure: Figure) -> list[dict[str, Any]]:
    """Where a label stands is no result."""
    return [content.of_layer(layer, panel) for panel in figure.panels for layer in panel.layers if layer.kind != "text"]


def _named_sections(record: Record) -> dict[str, Section]:
    groups = {"Analysis": record.analyses, "Study": record.studies, "Section": [record.status] if record.status else []}
    return {f"{kind} {section.id}": section for kind, group in groups.items() for section in group}


def name_step(step: Step | None) -> str:
    """A step by what it did, as in 'answer compensation = yes (evidence)'."""
    if step is None:
        return "no further step"
    if step.kind == "answer":
        return f"answer {step.id} = {show(step.value)} ({step.origin})" if step.origin else f"{step.id} unanswered"
    if step.outcome:
        return f"{step.kind} {step.id} ({step.outcome.replace('_', ' ')})"
    return f"{step.kind} {step.id}"
