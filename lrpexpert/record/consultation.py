"""The record of one consultation, and its JSON form."""

import json
from pathlib import Path
from typing import Any, Literal, NamedTuple

from pydantic import ValidationError

from lrpexpert.common.errors import InputError
from lrpexpert.common.files import sha256
from lrpexpert.common.reading import decode, read_bytes
from lrpexpert.common.text import show
from lrpexpert.record.exhibits import Figure, Part, Scalar, Section
from lrpexpert.record.reasoning import Alternative, Caution, ChartRow, Limit, Step

MAX_BYTES = 256 * 2**20
LIMIT_NAMES = {"f_lim": "F_lim", "b_lim": "B_lim"}


class StockHeading(Part):
    name: str
    source: str | None = None


class RuleSet(Part):
    name: str
    title: str  # as in "by the rules of NAFO (2004)"
    caveat: str = ""  # to show with its results
    label: str = "NAFO 2004"  # for a table or a figure


DEFAULT_RULES = RuleSet(name="nafo_2004", title="the rules of NAFO (2004)")


class Trial(Part):
    """Something that a meeting tried. `before` and `after` are what it saw, and are not worked out again."""

    change: str
    kept: bool = False
    reason: str | None = None
    before: str | None = None
    after: str | None = None


class HashedFile(Part):
    path: str
    sha256: str


class Provenance(Part):
    version: str  # of lrpexpert
    python: str | None = None  # records of release 1.0.0 have neither this nor `numpy`
    numpy: str | None = None
    created: str  # the only part that differs between two runs of the same input
    seed: int
    settings: dict[str, Scalar]  # as used
    changed_settings: dict[str, Scalar] = {}  # the shipped default of each setting that differs from it
    rules_sha256: str  # of the rules as used
    shipped_rules_sha256: str  # of the rules before any overlay
    other_rules_sha256: str | None = None  # of the other sets, where they gave alternatives
    overlays: list[HashedFile] = []
    overlay_changes: list[str] = []
    folder: str | None = None  # a mark of the stock file's folder (common/whereabouts.py); in release 1.0.0, its path
    inputs: list[HashedFile] = []  # the stock file and its tables
    studies: list[str] = []  # what was asked for beyond the limits, such as "sensitivity"
    record_sha256: str = ""  # of everything else but `created`, to tell an edited record


class Record(Part):
    """All that one consultation found. Every output is a view of it."""

    format: Literal[1] = 1
    stock: StockHeading
    rule_set: RuleSet = DEFAULT_RULES  # the set that decided
    limits: dict[str, Limit]  # f_lim and b_lim
    points: dict[str, Limit] = {}  # further reference points, such as Bpa
    trace: list[Step]  # every step of the reasoning
    cautions: list[Caution]
    notes: list[str] = []  # the meeting's remarks
    trials: list[Trial] = []  # what a meeting tried
    status: Section | None = None  # where the stock stands against its limits
    figures: list[Figure] = []  # the stock beside its limits and their alternatives
    analyses: list[Section] = []  # one for each analysis step that has something to show
    studies: list[Section] = []  # sensitivity, second opinions, projections
    chart: list[ChartRow] = []  # the flow chart. Its layout is internal, as is that of `references`, `data` and `rules`
    chart_note: str = ""
    references: dict[str, str] = {}
    provenance: Provenance
    data: dict[str, Any] = {}  # the stock as read
    rules: dict[str, Any] = {}  # the rule base as used

    def reasoning(self, limit: str) -> list[Step]:
        """The steps that one limit rests on, in order."""
        return steps_behind(self.trace, (self.limits | self.points)[limit].step)

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump(mode="json")

    def to_json(self) -> str:
        """Strict JSON on one line, in ASCII, which reads the same in any code page."""
        return json.dumps(self.to_dict(), allow_nan=False)

    @classmethod
    def read(cls, path: str | Path) -> "Record":
        return parse_record(read_json(Path(path)), Path(path))


def limit_name(key: str, limit: Limit) -> str:
    return limit.title or LIMIT_NAMES.get(key, key)


def alternatives_for_readers(limit: Limit) -> list[Alternative]:
    """A record keeps the order in which the sets were released, since programs may count on it."""
    return sorted(limit.alternatives, key=lambda other: not other.leads)


def differing_alternatives(limit: Limit) -> list[Alternative]:
    """The same, without those that only repeat the limit."""
    ours = show(limit.value, limit.unit), limit.measure
    others = alternatives_for_readers(limit)
    return [other for other in others if (show(other.value, other.unit), other.measure) != ours]


def steps_behind(trace: list[Step], last: int | None) -> list[Step]:
    wanted = {last}
    for step in reversed(trace):
        if step.step in wanted:
            wanted.update(step.rests_on)
    return [step for step in trace if step.step in wanted]


def content_hash(content: Any) -> str:
    return sha256(json.dumps(content, sort_keys=True).encode())


def record_hash(stored: dict[str, Any]) -> str:
    """The hash of a record as stored, so that it still holds when later versions add keys."""
    provenance = {key: value for key, value in stored["provenance"].items() if key not in ("created", "record_sha256")}
    return content_hash(stored | {"provenance": provenance})


_MEND = "Give a record as 'lrpexpert run --out DIR' writes it, one stock to a file."


def read_json(path: Path) -> Any:
    text, _ = decode(read_bytes(path, MAX_BYTES), path)
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError("this is not one JSON record.", _MEND, path, getattr(error, "lineno", None)) from None


def parse_record(stored: Any, path: Path) -> Record:
    if isinstance(stored, dict) and isinstance(stored.get("format"), int) and stored["format"] > 1:
        raise InputError(f"this record has format {stored['format']}.", "Install a newer lrpexpert to read it.", path)
    try:
        record = Record.model_validate(stored)
    except ValidationError as error:
        fault = error.errors()[0]
        place = ".".join(map(str, fault["loc"])) or "the top"
        raise InputError(f"this is not a whole record (at {place}: {fault['msg']}).", _MEND, path) from None
    if record.limits.keys() != LIMIT_NAMES.keys():
        raise InputError("this is not a whole record ('limits' must hold f_lim and b_lim).", _MEND, path)
    return record


class Opened(NamedTuple):
    record: Record
    edited: bool  # it no longer matches its own hash
    stored: dict[str, Any]  # the JSON as it stands in the file


def open_record(path: Path) -> Opened:
    stored = read_json(path)
    record = parse_record(stored, path)
    return Opened(record, record_hash(stored) != record.provenance.record_sha256, stored)
