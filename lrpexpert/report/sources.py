"""The end of a report: the data, the settings, and the hashes that tie it to its record."""

from pathlib import PureWindowsPath
from typing import Any

from lrpexpert.common.text import show, year_ranges
from lrpexpert.record import Record
from lrpexpert.report.document import Bullets, Document, Paragraph
from lrpexpert.report.typesetting import Text, styled, typeset, verbatim
from lrpexpert.report.wording import NOTHING

# In the order shown. Any other series follows them, under its key.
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
    rows = _data_rows(record.data)
    if rows:
        extent = "Extent or value" if record.data.get("estimates") else "Extent"
        document.table("The data, as read.", ["Data", extent, "Unit"], rows)
    if record.notes:
        document.say("Notes:")
        document.add(Bullets([verbatim(note) for note in record.notes]))
    _add_settings(document, record)
    _add_audit(document, record)


def add_references(document: Document, record: Record) -> None:
    if record.references:
        document.heading(1, "References")
        for reference in sorted(record.references.values(), key=str.casefold):
            document.add(Paragraph(verbatim(reference)))


def _mapping(value: Any) -> dict[str, Any]:
    """The record does not check the shape of its data, so a part of another shape is passed over."""
    if isinstance(value, dict):
        return value
    return {}


def _items(value: Any) -> list[Any]:
    if isinstance(value, list | tuple):
        return list(value)
    return []


def _ranges(values: Any) -> str:
    return year_ranges(value for value in _items(values) if isinstance(value, int))


def _data_rows(data: dict[str, Any]) -> list[list[Text]]:
    rows = _series_rows(data)
    at_age = _mapping(data.get("at_age"))
    if at_age:
        ages = f"Ages {_ranges(at_age.get('ages'))}"
        if at_age.get("plus_group"):
            ages += ", the last a plus group"
        rows.append([typeset("Vectors at age"), typeset(ages), _unit(at_age.get("weight_unit"))])
    sets = _mapping(data.get("survey_sets"))
    if sets:
        years = _items(sets.get("years"))
        extent = f"{len(years):,} sets in {_ranges(years)}"
        rows.append([typeset("Survey sets"), typeset(extent), _unit(sets.get("area_unit"))])
    for key, estimate in _mapping(data.get("estimates")).items():
        rows.append(_estimate_row(key, _mapping(estimate)))
    return rows


def _series_rows(data: dict[str, Any]) -> list[list[Text]]:
    labels = dict(_SERIES)
    for key, part in data.items():
        if {"years", "values"} <= _mapping(part).keys():
            labels.setdefault(key, key.replace("_", " ").capitalize())
    labelled = [(typeset(label), _mapping(data.get(key))) for key, label in labels.items()]
    for key, label in (("indices", "Index: "), ("dropped_indices", "Index, left out: ")):
        for item in _items(data.get(key)):
            index = _mapping(item)
            labelled.append((typeset(label) + verbatim(str(index.get("name"))), index))
    rows = []
    for title, series in labelled:
        if series:
            rows.append([title, typeset(_extent(series)), _unit(series.get("unit"))])
    return rows


def _estimate_row(key: str, estimate: dict[str, Any]) -> list[Text]:
    value = show(estimate.get("value"), figures=12)
    if estimate.get("source"):
        value += f" ({estimate['source']})"
    label = typeset("Supplied estimate: ") + _code(key)
    return [label, verbatim(value), _unit(estimate.get("unit"))]


def _unit(unit: Any) -> Text:
    return typeset(str(unit or NOTHING))


def _extent(series: dict[str, Any]) -> str:
    extent = _ranges(series.get("years"))
    if series.get("by"):
        extent += f", by {str(series['by']).replace('_', ' ')}"
    if series.get("age") is not None:
        extent += f", at age {series['age']}"
    dropped = _ranges(series.get("dropped_years"))
    if dropped:
        extent += f" ({dropped} left out)"
    return extent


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
    made = (
        f"The record behind this report was made by lrpexpert {provenance.version} "
        f"on {provenance.created[:10]}, with random seed {provenance.seed}."
    )
    text = typeset(f"{made} The command ") + _code("lrpexpert verify")
    text += typeset(" repeats the consultation from it alone.")
    document.add(Paragraph(text))
    hashes = [("Record", provenance.record_sha256), ("Rules, as used", provenance.rules_sha256)]
    for file in (*provenance.inputs, *provenance.overlays):
        # A folder may hold a person's name. This kind of path splits at either slash.
        hashes.append((PureWindowsPath(file.path).name, file.sha256))
    rows = [[verbatim(name), _code(digest)] for name, digest in hashes]
    caption = "Hashes of the record, the rules and each file that was read."
    document.table(caption, ["Item", "SHA-256"], rows)
