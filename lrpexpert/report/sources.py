"""The end of a report: the data, the settings, and the hashes that tie it to its record."""

from pathlib import PureWindowsPath
from typing import Any

from lrpexpert.common.text import show, year_ranges
from lrpexpert.record import Record
from lrpexpert.report.document import Bullets, Document, Paragraph, Text, styled, typeset, verbatim
from lrpexpert.report.wording import NOTHING

_SERIES = {
    "ssb": "Spawning stock biomass",
    "recruits": "Recruits",
    "fishing_mortality": "Fishing mortality",
    "catch": "Catch",
    "area_occupied": "Area occupied",
}


def add_sources(document: Document, record: Record) -> None:
    document.heading(2, "Data, settings and hashes")
    if record.stock.source:
        document.add(Paragraph(typeset("Source of the data: ") + verbatim(record.stock.source)))
    if rows := _data_rows(record.data):
        document.table(
            "The data, as read.",
            ["Data", "Extent or value" if record.data.get("estimates") else "Extent", "Unit"],
            rows,
        )
    if record.notes:
        document.say("Notes:")
        document.add(Bullets([verbatim(note) for note in record.notes]))
    _add_settings(document, record)
    _add_audit(document, record)


def add_references(document: Document, record: Record) -> None:
    if record.references:
        document.heading(1, "References")
        document.add(*(Paragraph(verbatim(text)) for text in sorted(record.references.values(), key=str.casefold)))


def _mapping(value: Any) -> dict[str, Any]:
    """The record does not check the shape of its data, so a part of another shape is passed over."""
    return value if isinstance(value, dict) else {}


def _items(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else []


def _ranges(values: Any) -> str:
    return year_ranges(value for value in _items(values) if isinstance(value, int))


def _data_rows(data: dict[str, Any]) -> list[list[Text]]:
    named = [(typeset(label), _mapping(data.get(key))) for key, label in _SERIES.items()]
    indices = map(_mapping, _items(data.get("indices")))
    named += [(typeset("Index: ") + verbatim(str(index.get("name"))), index) for index in indices]
    for index in map(_mapping, _items(data.get("dropped_indices"))):
        named.append((typeset("Index, left out: ") + verbatim(str(index.get("name"))), index))
    rows = [[label, typeset(_extent(series)), _unit(series.get("unit"))] for label, series in named if series]
    if at_age := _mapping(data.get("at_age")):
        ages = f"Ages {_ranges(at_age.get('ages'))}{', the last a plus group' if at_age.get('plus_group') else ''}"
        rows.append([typeset("Vectors at age"), typeset(ages), _unit(at_age.get("weight_unit"))])
    if sets := _mapping(data.get("survey_sets")):
        extent = f"{len(_items(sets.get('years'))):,} sets in {_ranges(sets.get('years'))}"
        rows.append([typeset("Survey sets"), typeset(extent), _unit(sets.get("area_unit"))])
    for key, supplied in _mapping(data.get("estimates")).items():
        estimate = _mapping(supplied)
        origin = f" ({estimate['source']})" if estimate.get("source") else ""
        value = verbatim(show(estimate.get("value"), figures=12) + origin)
        rows.append([typeset("Supplied estimate: ") + _code(key), value, _unit(estimate.get("unit"))])
    return rows


def _unit(unit: Any) -> Text:
    return typeset(str(unit or NOTHING))


def _extent(series: dict[str, Any]) -> str:
    extent = _ranges(series.get("years"))
    if series.get("by"):
        extent += f", by {str(series['by']).replace('_', ' ')}"
    if series.get("age") is not None:
        extent += f", at age {series['age']}"
    dropped = _ranges(series.get("dropped_years"))
    return f"{extent} ({dropped} left out)" if dropped else extent


def _code(text: str) -> Text:
    return styled(verbatim(text), "code")


def _exactly(setting: object) -> Text:
    return verbatim(show(setting, figures=12))


def _add_settings(document: Document, record: Record) -> None:
    provenance = record.provenance
    rows = [
        [_code(name), _exactly(provenance.settings.get(name)), _exactly(default)]
        for name, default in provenance.changed_settings.items()
    ]
    if rows:
        document.table("Settings that differ from the defaults.", ["Setting", "Used", "Default"], rows)
    else:
        document.say("Every setting has its default value.")
    if provenance.overlay_changes:
        document.say("The rules differ from those that come with the program:")
        document.add(Bullets([verbatim(change) for change in provenance.overlay_changes]))


def _add_audit(document: Document, record: Record) -> None:
    provenance = record.provenance
    made = f"The record behind this report was made by lrpexpert {provenance.version} on {provenance.created[:10]}"
    lead = typeset(f"{made}, with random seed {provenance.seed}. The command ")
    document.add(Paragraph(lead + _code("lrpexpert verify") + typeset(" repeats the consultation from it alone.")))
    hashes = [("Record", provenance.record_sha256), ("Rules, as used", provenance.rules_sha256)]
    # A folder may hold a person's name. This kind of path splits at either slash.
    hashes += [(PureWindowsPath(file.path).name, file.sha256) for file in (*provenance.inputs, *provenance.overlays)]
    rows = [[verbatim(name), _code(digest)] for name, digest in hashes]
    document.table("Hashes of the record, the rules and each file that was read.", ["Item", "SHA-256"], rows)
