"""An assessment in several files: ICES's TAF tables, a Lowestoft set, SAM's data, or any mix of them."""

from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import listing
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.formats import lowestoft
from lrpexpert.importing.formats.lowestoft_fleets import read_fleets
from lrpexpert.importing.gathering import USED_AT_AGE, Gathering
from lrpexpert.importing.names import quantity_in
from lrpexpert.importing.tables import open_table, report_files
from lrpexpert.stock.tables.cells import fold
from lrpexpert.stock.tables.faults import Faults

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", ".html", ".htm", ".gz")


def assessment_name(folder: Path) -> str:
    place = folder.resolve()
    return (place.parent if place.name in ("output", "data", "res") else place).name or "stock"


def read_index(index: Path, options: Options) -> Draft:
    draft = Draft(
        lowestoft.index_title(index, options) or index.stem, f"Lowestoft files listed in {index.name}", options
    )
    draft.left_out.append("Any file that the index does not list. To take in F, N and surveys, import the folder.")
    gathering = Gathering(draft)
    _take_lowestoft(gathering, index, {})
    return gathering.finish()


def read_folder(folder: Path, paths: list[Path], kinds: dict[Path, str], options: Options) -> Draft:
    """`kinds` has those of the `paths` that are Lowestoft files."""
    name = assessment_name(folder)
    draft = Draft(name, f"{'Lowestoft files' if kinds else 'Assessment tables'} in {name}", options, name)
    indexes = [path for path, kind in kinds.items() if kind == "index"]
    if len(indexes) > 1:
        names = listing(path.name for path in indexes)
        raise InputError(f"holds several index files: {names}.", "Import one of them.", folder)
    if indexes:
        draft.name = lowestoft.index_title(indexes[0], options) or name
    gathering = Gathering(draft)
    _take_lowestoft(gathering, next(iter(indexes), None), kinds)
    unread = []
    faults = Faults()
    for path in paths:
        with faults.gathering():
            if path not in kinds and not _take_file(gathering, path):
                unread.append(path)
    faults.raise_any()
    report_files(draft, folder, unread)
    return gathering.finish()


def _take_lowestoft(gathering: Gathering, index: Path | None, kinds: dict[Path, str]) -> None:
    draft = gathering.draft
    listed = lowestoft.listed_files(index, draft) if index else []
    kinds = kinds | {path: lowestoft.kind_of(path, draft.options) or "other" for path in listed}
    files = lowestoft.identify_listed([path for path in listed if kinds[path] != "survey"], draft) if listed else {}
    others = [path for path in kinds if path not in files.values()]
    lowestoft.identify_others([path for path in others if kinds[path] == "data"], files, draft)
    draft.left_out += [f"{path.name}: it is not a file that is used." for path in others if kinds[path] == "other"]
    surveys = [path for path in others if kinds[path] == "survey"]
    surveys.sort(key=lambda path: fold(path.stem) not in ("survey", "fleet"))
    gathering.assessment.matrices |= lowestoft.read_matrices(files, draft)
    for path in surveys:
        gathering.assessment.surveys += read_fleets(draft, path)


def _take_file(gathering: Gathering, path: Path) -> bool:
    """Whether the file is accounted for."""
    if path.suffix.lower() not in TABLE_SUFFIXES and quantity_in(path.stem) not in USED_AT_AGE:
        return False
    try:
        table = open_table(path, gathering.draft.options)
    except InputError as error:
        return gathering.survive(path.stem, error)
    return gathering.take(path.stem, table)
