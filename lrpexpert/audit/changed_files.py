"""Whether the rules and source files that made a record have changed since."""

import os
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.common.files import real_path, sha256
from lrpexpert.common.output_folder import LEDGER
from lrpexpert.common.reading import read_bytes
from lrpexpert.common.text import listing
from lrpexpert.common.whereabouts import is_mark, name_mark, split_marked
from lrpexpert.engine.loading import RULE_SETS, rule_set
from lrpexpert.record import Record
from lrpexpert.record.consultation import MAX_BYTES, HashedFile

_DEPTH = 4  # levels of folders searched below a starting point
_MOST_FOLDERS = 2_000  # that one search opens, so that a large drive costs little
_OWN_COPY = "The replay used the record's own copy; a new run may differ."
_MEND = "Run verify from the folder where they are."


@dataclass
class _FileStates:
    """The names of some files, by what has become of them."""

    same: list[str] = field(default_factory=list)
    changed: list[str] = field(default_factory=list)
    absent: list[str] = field(default_factory=list)

    def add(self, other: "_FileStates") -> None:
        self.same += other.same
        self.changed += other.changed
        self.absent += other.absent


def file_findings(record: Record, path: Path) -> dict[str, str]:
    """A sentence for each topic. `path` is the record's own file."""
    home = real_path(path.parent)
    return {"Rules": _rules(record, home), "Source files": _sources(record, home)}


def same_shipped_rules(record: Record) -> bool:
    name = record.rule_set.name
    return name in RULE_SETS and rule_set(name).sha256 == record.provenance.shipped_rules_sha256


def _rules(record: Record, home: Path) -> str:
    provenance = record.provenance
    unmarked, states = _marked_files(provenance.overlays, home)
    states.add(_compare(Path(), unmarked))  # release 1.0.0 wrote absolute paths
    changed = [f"the overlay {name}" for name in states.changed]
    if not same_shipped_rules(record):
        changed.insert(0, "the shipped rules")
    if changed:
        return f"CHANGED since: {listing(changed)}. {_OWN_COPY}"
    if states.absent:
        return f"the shipped rules are unchanged; not found, so not checked: {listing(states.absent)}."
    return "unchanged."


def _sources(record: Record, home: Path) -> str:
    written = record.provenance.folder
    inputs = record.provenance.inputs
    if written is None or not inputs:
        return "not checked: the record does not say where they are."
    beside_the_stock, elsewhere = _marked_files(inputs, home)
    if is_mark(written):
        folder, states = _search(written, beside_the_stock, home)
    else:  # release 1.0.0 wrote the absolute folder
        folder = Path(written)
        states = _compare(folder, beside_the_stock)
    states.add(elsewhere)
    if folder is None:
        return f"not found near the record or this folder, so not checked: {listing(states.absent)}. {_MEND}"
    sentences = []
    if states.changed:
        sentences.append(f"CHANGED since: {listing(states.changed)}. {_OWN_COPY}")
    if states.absent:
        opening = "Not" if states.changed else "not"
        sentences.append(f"{opening} found in {folder}, so not checked: {listing(states.absent)}.")
    elif is_mark(written):  # a search may come upon a copy, so the reader is told which was checked
        sentences = sentences or [f"unchanged ({listing(states.same)})."]
        sentences.append(f"They are {_seen_from(home, folder)}.")
    return " ".join(sentences) or f"unchanged ({listing(states.same)})."


def _seen_from(home: Path, folder: Path) -> str:
    if folder == home:
        return "beside the record"
    if folder.drive != home.drive:
        return f"in {folder}"
    return f"in '{os.path.relpath(folder, home)}', as seen from the record"


def _marked_files(files: list[HashedFile], home: Path) -> tuple[list[HashedFile], _FileStates]:
    """The files whose path has no mark, and what has become of those whose path has one."""
    unmarked = []
    by_mark = defaultdict(list)
    for file in files:
        parts = split_marked(file.path)
        if parts is None:
            unmarked.append(file)
        else:
            mark, path = parts
            by_mark[mark].append(HashedFile(path=path, sha256=file.sha256))
    states = _FileStates()
    for mark, together in by_mark.items():
        states.add(_search(mark, together, home)[1])
    return unmarked, states


def _search(mark: str, files: list[HashedFile], home: Path) -> tuple[Path | None, _FileStates]:
    """The nearest folder that holds any of the files. Of several as near, it is the one that matches best."""
    for folders in _likely_folders(mark, home):
        compared = [(folder, _compare(folder, files)) for folder in folders]
        # A table reached by '..' is there from every neighbour too, so it does not show that this is the folder.
        holding = [(folder, states) for folder, states in compared if _holds_its_own(states)]
        if holding:
            return max(holding, key=lambda pair: len(pair[1].same))
    return None, _FileStates(absent=[file.path for file in files])


def _holds_its_own(states: _FileStates) -> bool:
    return any(not name.startswith("../") for name in (*states.same, *states.changed))


def _likely_folders(mark: str, home: Path) -> Iterator[list[Path]]:
    """Groups of folders, the nearest first. `home` is the folder of the record."""
    here = home
    with suppress(OSError):  # the current folder may have been removed
        here = real_path(Path.cwd())
    around = list(dict.fromkeys([home, home.parent, here, *home.parents, *here.parents]))
    for folder in around:
        yield _with_mark([folder, *_subfolders(folder)], mark)
    tops = [home, here, here.parent]
    if os.path.lexists(home / LEDGER):  # it is a folder of results, so the folder above is likely the project
        tops.insert(1, home.parent)
    for top in dict.fromkeys(tops):
        for level in _levels_below(top):
            yield _with_mark(level, mark)
    yield list(dict.fromkeys([home, home.parent, here]))  # the folder may have been renamed


def _with_mark(folders: list[Path], mark: str) -> list[Path]:
    return [folder for folder in folders if name_mark(folder.name) == mark]


def _levels_below(top: Path) -> Iterator[list[Path]]:
    level = [top]
    allowance = _MOST_FOLDERS
    for _ in range(_DEPTH):
        opened = [folder for folder in level if folder == top or not folder.name.startswith(".")][:allowance]
        allowance -= len(opened)
        level = []
        for folder in opened:
            level += _subfolders(folder)
        yield level


def _subfolders(folder: Path) -> list[Path]:
    try:
        with os.scandir(folder) as entries:
            folders = [entry for entry in entries if entry.is_symlink() or entry.is_dir()]
    except OSError:
        return []
    # A mark is that of a folder's own name, not of a link to it.
    return sorted(real_path(Path(entry)) if entry.is_symlink() else Path(entry) for entry in folders)


def _compare(folder: Path, files: list[HashedFile]) -> _FileStates:
    states = _FileStates()
    for file in files:
        present = _hash(folder / file.path)
        if present is None:
            states.absent.append(file.path)
        elif present == file.sha256:
            states.same.append(file.path)
        else:
            states.changed.append(file.path)
    return states


def _hash(path: Path) -> str | None:
    try:
        if not path.is_file():  # nor is a device or a pipe read, whatever the record names
            return None
        return sha256(read_bytes(path, MAX_BYTES))
    except (InputError, OSError, ValueError):
        return None
