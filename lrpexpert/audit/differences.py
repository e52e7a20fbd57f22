"""Where a record differs from another run of the same consultation."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from lrpexpert.audit import content
from lrpexpert.audit.additions import counterparts, lined_up
from lrpexpert.audit.mismatches import mismatches
from lrpexpert.common.text import show
from lrpexpert.consultation.alternatives import other_sets_hash
from lrpexpert.record import Figure, Limit, Record, Section, Step, Table
from lrpexpert.record.consultation import limit_name


@dataclass(frozen=True)
class Difference:
    part: str  # its place in the record, as corrections.yaml names it
    sentence: str
    size: float = math.inf  # of the move in a number, as a share of itself


def alternatives_are_outdated(record: Record) -> bool:
    """They come from the other sets as they are shipped, and a later release may have changed those."""
    return record.provenance.other_rules_sha256 not in (None, other_sets_hash())


@dataclass(frozen=True)
class Comparison:
    record: Record
    again: Record
    where: str  # what to call the other run, as in "but 15 on replay"
    allows_additions: bool = False  # whether the other run may have more sections, rows and list entries

    def everything(self) -> Iterator[Difference]:
        # Cautions decide nothing, so their order is free.
        yield from self.first_parting(lambda step: step.kind != "caution", content.of_step)
        yield from self.limits(with_steps=True)
        yield from self.cautions()
        yield from self.sections()
        yield from self.figures()
        yield from self.frame()

    def results(self) -> Iterator[Difference]:
        """What was found, whatever the steps that led there."""
        yield from self.limits(with_steps=False)
        yield from self.cautions()
        yield from self.sections()

    def between(self, subject: str, part: str, old: Any, new: Any) -> list[Difference]:
        """Where two pieces of plain data differ. `subject` names them for readers, and `part` for corrections."""
        if self.allows_additions:
            old, new = lined_up(old, new)
        differences = []
        for mismatch in mismatches(old, new):
            was, now = mismatch.sides()
            sentence = f"{subject}: {mismatch.place} is {was} in the record, but {now} {self.where}."
            keys = re.sub(r"\[\d+\]", "", mismatch.place)
            differences.append(Difference(f"{part}.{keys}".lstrip("."), sentence, mismatch.size()))
        return differences

    def first_parting(self, counts: Callable[[Step], bool], content_of: Callable[[Step], Any]) -> list[Difference]:
        """Of the steps that count, the first that differs. Those after it rest on it."""
        for old, new in zip_longest(filter(counts, self.record.trace), filter(counts, self.again.trace)):
            if old is None or new is None or (old.kind, old.id) != (new.kind, new.id):
                sides = f"the record has {name_step(old)}, but the replay has {name_step(new)}"
                return [Difference("trace", f"Step {(old or new).step}: {sides}.")]
            differences = self.between(step_subject(old), "trace", content_of(old), content_of(new))
            if differences:
                return differences
        return []

    def limit_pairs(self) -> Iterator[tuple[str, str, Limit | None, Limit | None]]:
        """Each limit and further point: its part, its key, and what the record and the other run have for it."""
        for group in ("limits", "points"):
            old = getattr(self.record, group)
            new = getattr(self.again, group)
            for key in old | new:
                yield f"{group}.{key}", key, old.get(key), new.get(key)

    def limits(self, with_steps: bool) -> Iterator[Difference]:
        for part, key, old, new in self.limit_pairs():
            if new is None:
                yield Difference(part, f"The point {key} has a value only in the record.")
            elif old is None:
                yield Difference(part, f"The point {key} has a value only {self.where}.")
            else:
                recorded = self._limit_content(old, with_steps)
                yield from self.between(limit_name(key, old), part, recorded, new.model_dump())

    def _limit_content(self, limit: Limit, with_steps: bool) -> dict[str, Any]:
        recorded = content.of_limit(limit, only_stored=self.allows_additions)
        if not with_steps:
            recorded.pop("step", None)
        # Without the hash of the other sets, there is no telling whether those gave none at the time.
        had_none = self.record.provenance.other_rules_sha256 is None and not limit.alternatives
        if had_none or alternatives_are_outdated(self.record):
            recorded.pop("alternatives", None)
        return recorded

    def cautions(self) -> Iterator[Difference]:
        old = Counter(caution.id for caution in self.record.cautions)
        new = Counter(caution.id for caution in self.again.cautions)
        for name in sorted(old - new):
            yield Difference(f"cautions.{name}", f"Caution {name} is only in the record.")
        for name in sorted(new - old):
            yield Difference(f"cautions.{name}", f"Caution {name} is raised only {self.where}.")

    def sections(self) -> Iterator[Difference]:
        old = _sections_by_part(self.record)
        new = _sections_by_part(self.again)
        for part in old | new:
            if part not in new:
                yield Difference(part, f"{_subject(part)} is only in the record.")
            elif part in old:
                yield from self._section(part, old[part], new[part])
            elif not self.allows_additions:
                yield Difference(part, f"{_subject(part)} is there only {self.where}.")

    def _section(self, part: str, old: Section, new: Section) -> Iterator[Difference]:
        subject = _subject(part)
        yield from self.between(subject, f"{part}.values", content.of_values(old), content.of_values(new))
        new_tables = {table.id: table for table in new.tables}
        for table in old.tables:
            table_part = f"{part}.tables.{table.id}"
            if table.id in new_tables:
                old_columns, new_columns = self._columns(old.id, table, new_tables[table.id])
                yield from self.between(f"{subject}, table {table.id}", table_part, old_columns, new_columns)
            else:
                yield Difference(table_part, f"{subject}: the table {table.id} is only in the record.")

    def _columns(self, section_id: str, old: Table, new: Table) -> tuple[dict[str, Any], dict[str, Any]]:
        old_rows = content.of_rows(section_id, old)
        new_rows = content.of_rows(section_id, new)
        if self.allows_additions and len(new_rows) > len(old_rows):
            new_rows = [new_rows[place] for place in counterparts(old_rows, new_rows)]
        return content.of_columns(old, old_rows), content.of_columns(new, new_rows)

    def figures(self) -> Iterator[Difference]:
        """A later release may draw more, or arrange it differently, but must draw all that the record does."""
        new = _sections_by_part(self.again)
        for part, section in _sections_by_part(self.record).items():
            if part in new:
                yield from self._not_drawn(_subject(part), f"{part}.figures", section.figures, new[part].figures)
        if not alternatives_are_outdated(self.record):
            yield from self._not_drawn("Overview", "figures", self.record.figures, self.again.figures)

    def _not_drawn(self, subject: str, part: str, old: list[Figure], new: list[Figure]) -> Iterator[Difference]:
        drawn_again = []
        for figure in new:
            drawn_again += _numbers_drawn(figure, only_stored=False)
        for figure in old:
            layers = _numbers_drawn(figure, only_stored=self.allows_additions)
            missing = [layer for layer in layers if not _is_among(layer, drawn_again)]
            if missing:
                size = max(_distance_to_nearest(layer, drawn_again) for layer in missing)
                sentence = f"{subject}: the figure {figure.id} shows numbers that are not drawn {self.where}."
                yield Difference(f"{part}.{figure.id}", sentence, size)

    def frame(self) -> list[Difference]:
        recorded = content.of_frame(self.record, only_stored=self.allows_additions)
        return self.between("Record", "", recorded, content.of_frame(self.again))


def _numbers_drawn(figure: Figure, only_stored: bool) -> list[dict[str, Any]]:
    """Where a label stands is no result."""
    layers = []
    for panel in figure.panels:
        layers += [content.of_layer(layer, panel, only_stored) for layer in panel.layers if layer.kind != "text"]
    return layers


def _is_among(layer: dict[str, Any], others: list[dict[str, Any]]) -> bool:
    return any(not any(mismatches(layer, other)) for other in others)


def _distance_to_nearest(layer: dict[str, Any], others: list[dict[str, Any]]) -> float:
    nearest = math.inf
    for other in others:
        largest_move = max(mismatch.size() for mismatch in mismatches(layer, other))
        nearest = min(nearest, largest_move)
    return nearest


def _sections_by_part(record: Record) -> dict[str, Section]:
    sections = {f"analyses.{section.id}": section for section in record.analyses}
    sections |= {f"studies.{section.id}": section for section in record.studies}
    if record.status:
        sections["status"] = record.status
    return sections


def _subject(part: str) -> str:
    group, _, section_id = part.partition(".")
    kind = {"analyses": "Analysis", "studies": "Study", "status": "Status"}[group]
    return f"{kind} {section_id}".strip()


def step_subject(step: Step) -> str:
    return f"Step {step.step} ({step.kind} {step.id})"


def name_step(step: Step | None) -> str:
    """A step by what it did, as in 'answer compensation = yes (evidence)'."""
    if step is None:
        return "no further step"
    if step.kind == "answer" and step.origin:
        return f"answer {step.id} = {show(step.value)} ({step.origin})"
    if step.kind == "answer":
        return f"{step.id} unanswered"
    if step.outcome:
        return f"{step.kind} {step.id} ({step.outcome.replace('_', ' ')})"
    return f"{step.kind} {step.id}"
