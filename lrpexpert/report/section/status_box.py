"""The small box of status: a row for the stock's size, and one for fishing."""

from lrpexpert.common.text import sentence_case
from lrpexpert.report.document import Document
from lrpexpert.report.in_force import value_in_force
from lrpexpert.report.section.amounts import risk_cell
from lrpexpert.report.section.status_prose import subject_of
from lrpexpert.report.section.telling import Telling, bracketed
from lrpexpert.report.section.tracks import Track
from lrpexpert.report.status import possible_zones
from lrpexpert.report.typesetting import Text, typeset
from lrpexpert.report.wording import NOTHING

_COLUMNS = ("box_quantity", "box_year", "box_latest", "box_limit", "box_status", "box_risk")


def add_status_box(page: Document, telling: Telling) -> None:
    """There is none unless something can be set against a limit. An empty column is left out."""
    tracks = {"b_lim": telling.biomass, "f_lim": telling.fishing}
    if not any(track and track.against_limit for track in tracks.values()):
        return
    rows = [_row(telling, key, track) for key, track in tracks.items() if track]
    sentences = telling.wording.sentences
    columns = [name for name in _COLUMNS if sentences[name] and any(row[name] for row in rows)]
    if not columns:
        return
    caption = sentences["box"] or ""
    zones = possible_zones(telling.record)
    if telling.is_disputed:
        caption = sentences["box_disputed"] or ""
    elif len(zones) == 1:
        caption = (sentences["box_with_zone"] or "").replace("{zone}", zones[0].name)
    cells = []
    for row in rows:
        cells.append([row[name] or typeset(NOTHING) for name in columns])
    page.table(caption, [sentences[name] or "" for name in columns], cells)


def _row(telling: Telling, key: str, track: Track) -> dict[str, Text]:
    row = {
        "box_quantity": typeset(sentence_case(subject_of(telling, key, track).removeprefix("The "))),
        "box_year": typeset(str(track.year or "")),
        "box_latest": typeset(telling.amounts.text(track.latest, track.unit)),
        "box_limit": (),
        "box_status": telling.say("box_unknown"),
        "box_risk": (),
    }
    limit = telling.record.limits[key]
    in_force = value_in_force(limit)
    latest = track.against_limit
    if in_force is None:
        return row | {"box_status": telling.say("box_no_limit", name=telling.name(key))}
    if latest is None:
        return row
    row["box_limit"] = typeset(telling.amounts.text(in_force.value, in_force.unit))
    if limit.adopted:
        row["box_limit"] = typeset(telling.amounts.decided(limit.adopted))
    elif limit.status == "provisional":
        row["box_limit"] += bracketed(telling.say("box_provisional"))
    side = "box_at"
    if latest.ratio != 1:
        side = "box_above" if latest.ratio > 1 else "box_below"
    row["box_status"] = telling.say(side, name=telling.name(key))
    if latest.probability is not None:
        row["box_risk"] = typeset(risk_cell(latest.probability))
    return row
