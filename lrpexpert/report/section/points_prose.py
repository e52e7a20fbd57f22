"""The reference points beside the limits, and what the meeting left out of the data."""

from collections.abc import Iterator

from lrpexpert.record.consultation import limit_name
from lrpexpert.report.in_force import follows_the_adopted, value_in_force
from lrpexpert.report.section.amounts import years_text
from lrpexpert.report.section.bases import bmsy_text, index_name
from lrpexpert.report.section.caveats import YEARS_DROPPED, in_words
from lrpexpert.report.section.telling import Telling, as_clause, bracketed, listed, running_on
from lrpexpert.report.status import status_values
from lrpexpert.report.trials import changes_in
from lrpexpert.report.typesetting import Text, typeset

_SERIES = {
    "ssb": "spawning stock biomass",
    "recruits": "recruitment",
    "catch": "catch",
    "area_occupied": "area occupied",
}


def further_points(telling: Telling) -> dict[str, Text]:
    """The value of each, by its name."""
    record = telling.record
    amounts = telling.amounts
    points = {"Bmsy": bmsy_text(telling)}
    for key, point in record.points.items():
        in_force = value_in_force(point)
        if in_force:
            points[limit_name(key, point)] = typeset(amounts.text(in_force.value, in_force.unit))
    status = status_values(record)
    beside_limits = {
        "B_trigger": ("b_lim", status.get("b_trigger")),
        "B_buf": ("b_lim", _buffer(telling, "b_lim")),
        "F_target": ("f_lim", status.get("f_target")),
        "F_buf": ("f_lim", _buffer(telling, "f_lim")),
    }
    for name, (key, value) in beside_limits.items():
        limit = value_in_force(record.limits[key])
        if limit and value:
            points[name] = typeset(amounts.text(value, limit.unit))
    return {name: value for name, value in points.items() if value}


def _buffer(telling: Telling, key: str) -> float | None:
    """The setting is in the unit of the rules' limit, which an adopted limit need not share."""
    limit = telling.record.limits[key]
    if limit.adopted and limit.value is not None and limit.adopted.unit != limit.unit:
        return None
    return telling.setting(key.replace("lim", "buf"))


def of_points(telling: Telling) -> Iterator[Text]:
    clauses: list[Text] = []
    for name, value in further_points(telling).items():
        if " " in name and running_on(name) != name:  # words, and not a symbol
            name = f"{'the' if clauses else 'The'} {running_on(name)}"
        clauses.append(telling.say("point_is", name=name, value=value))
    if clauses:
        yield telling.say("points", points=listed(clauses))
    for key, point in telling.record.points.items():
        if follows_the_adopted(point) and point.value is not None:
            by_rules = telling.amounts.text(point.value, point.unit)
            yield telling.say("point_follows", name=limit_name(key, point), by_rules=by_rules)


def of_data_left_out(telling: Telling) -> Iterator[Text]:
    """With the reason, where a meeting recorded one."""
    data = telling.record.data
    for index in data.get("dropped_indices") or []:
        reason = _reason(telling, index["name"])
        yield telling.say("left_out", what=index_name(telling, index["name"]), reason=reason)
    series_by_years: dict[tuple[int, ...], list[Text]] = {}
    for name, words in _SERIES.items():
        years = tuple((data.get(name) or {}).get("dropped_years") or ())
        if years:
            series_by_years.setdefault(years, []).append(typeset(words))
    for index in data.get("indices") or []:
        years = tuple(index.get("dropped_years") or ())
        if years:
            series_by_years.setdefault(years, []).append(index_name(telling, index["name"]))
    for years, names in series_by_years.items():
        what = telling.say("years_of", years=years_text(years), series=listed(names))
        yield telling.say("left_out", what=what, reason=_reason(telling, None, years))
    yield from (in_words(telling, caution) for caution in telling.record.cautions if caution.id == YEARS_DROPPED)


def _reason(telling: Telling, index: str | None, years: tuple[int, ...] = ()) -> Text:
    """From the trials that were kept, for leaving out this index or these years."""
    reasons = []
    for trial in telling.record.trials:
        changes = changes_in(trial)
        if index:
            concerns_it = any(change.leaves_out_index(index) for change in changes)
        else:
            concerns_it = any(change.leaves_out_any(years) for change in changes)
        if trial.kept and trial.reason and concerns_it:
            reasons.append(as_clause(trial.reason))
    return bracketed(*reasons)
