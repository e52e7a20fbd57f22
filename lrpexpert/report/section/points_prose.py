"""The reference points beside the limits, and what the meeting left out of the data."""

from collections.abc import Iterator

from lrpexpert.common.text import sentence_case
from lrpexpert.record import InForce, Limit
from lrpexpert.record.consultation import limit_name
from lrpexpert.report.in_force import follows_the_adopted, value_in_force
from lrpexpert.report.section.amounts import years_text
from lrpexpert.report.section.bases import bmsy_text, index_name
from lrpexpert.report.section.caveats import YEARS_DROPPED, in_words
from lrpexpert.report.section.telling import Telling, as_clause, bracketed, joined, listed, running_on
from lrpexpert.report.status import status_values
from lrpexpert.report.trials import changes_in
from lrpexpert.report.typesetting import Text, typeset, verbatim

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
        if in_force and _lies_above_b_lim(telling, in_force):
            amount = typeset(amounts.text(in_force.value, in_force.unit))
            points[limit_name(key, point)] = amount + bracketed(_multiple_of_b_lim(telling, point))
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


def _lies_above_b_lim(telling: Telling, point: InForce) -> bool:
    """An adopted B_lim may pass an estimated trigger, which then divides no zones."""
    b_lim = value_in_force(telling.record.limits["b_lim"])
    return b_lim is None or b_lim.unit != point.unit or point.value > b_lim.value


def _multiple_of_b_lim(telling: Telling, point: Limit) -> Text:
    """For a point that has been scaled to an adopted B_lim."""
    b_lim = telling.record.limits["b_lim"]
    if not follows_the_adopted(point) or not point.value or not b_lim.value:
        return ()
    return telling.say("times_limit", ratio=f"{point.value / b_lim.value:.1f}", name=telling.name("b_lim"))


def _buffer(telling: Telling, key: str) -> float | None:
    """The setting is in the unit of the rules' limit, which an adopted limit need not share."""
    limit = telling.record.limits[key]
    if limit.adopted and limit.value is not None and limit.adopted.unit != limit.unit:
        return None
    return telling.setting(key.replace("lim", "buf"))


def in_a_sentence(name: str) -> str:
    """A point's name takes an article if it is in words, and not a symbol."""
    if " " in name and running_on(name) != name:
        return f"the {running_on(name)}"
    return name


def of_points(telling: Telling) -> Iterator[Text]:
    clauses: list[Text] = []
    for name, value in further_points(telling).items():
        name = in_a_sentence(name)
        if not clauses:
            name = sentence_case(name)
        clauses.append(telling.say("point_is", name=name, value=value))
    if clauses:
        yield telling.say("points", points=listed(clauses))


def of_data_left_out(telling: Telling) -> Iterator[Text]:
    """With the reason, where a meeting recorded one."""
    data = telling.record.data
    for index in data.get("dropped_indices") or []:
        yield _left_out(telling, index_name(telling, index["name"]), index["name"])
    series_by_years: dict[tuple[int, ...], list[Text]] = {}
    for name, words in _SERIES.items():
        years = tuple((data.get(name) or {}).get("dropped_years") or ())
        if years:
            series_by_years.setdefault(years, []).append(typeset(words))
    for index in data.get("indices") or []:
        years = tuple(index.get("dropped_years") or ())
        if years:
            series_by_years.setdefault(years, []).append(verbatim(index["name"]))
    count = sum(bool(data.get(name)) for name in _SERIES) + len(data.get("indices") or [])
    for years, names in series_by_years.items():
        what = telling.say("years_of", years=years_text(years), series=listed(names))
        if len(names) == count:
            what = telling.say("years_of_all", years=years_text(years))
        yield _left_out(telling, what, None, years)
    yield from (in_words(telling, caution) for caution in telling.record.cautions if caution.id == YEARS_DROPPED)


def _left_out(telling: Telling, what: Text, index: str | None, years: tuple[int, ...] = ()) -> Text:
    """The reasons are those of the trials that were kept, and that left out this index or these years."""
    reasons = []
    for trial in telling.record.trials:
        changes = changes_in(trial)
        if index:
            concerns_it = any(change.leaves_out_index(index) for change in changes)
        else:
            concerns_it = any(change.leaves_out_any(years) for change in changes)
        if trial.kept and trial.reason and concerns_it:
            reasons.append(trial.reason)
    if not reasons:
        return telling.say("left_out", what=what)
    clauses = [as_clause(reason) for reason in reasons]
    if all(reason[0].islower() for reason in reasons):  # as typed after "keep because"
        return telling.say("left_out_because", what=what, reason=listed(clauses))
    return telling.say("left_out_with_reason", what=what, reason=joined(clauses, "; "))
