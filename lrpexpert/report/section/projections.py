"""The projections: what every option assumes, and one table of each option's yields and risks."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from lrpexpert.common.text import listing, number, percent, rounded
from lrpexpert.record import Record, Section
from lrpexpert.report.document import Document, Heading, Paragraph
from lrpexpert.report.section import bases
from lrpexpert.report.section.amounts import risk_cell, years_text
from lrpexpert.report.section.points_prose import further_points
from lrpexpert.report.section.telling import Telling, joined, listed
from lrpexpert.report.typesetting import Text, typeset, verbatim
from lrpexpert.report.wording import NOTHING

_YEARS_SHOWN = 3  # for each of yield and the two risks
_ACCEPTED = {"p_below_b_lim": "b_risk", "p_above_f_lim": "f_risk"}  # the setting that a risk is held to
_NEAR_A_JUMP = 0.75  # an F above this share of the one at which a risk jumps
_JUMP = re.compile(r"jumps from .* at F = ([\d.]+)")
# By the sentence that speaks of it, the name of an option that the Council has not named.
_OPTION_NAMES = {
    "option_no_fishing": r"No fishing",
    "option_catch": r"Catch (?P<catch>[\d,.]+ k?t)",
    "option_f": r"F (?P<f>[\d,.]+)",
    "option_past_f": r"F of (?P<year>\d+) \(.*\)",
    "option_share": r"(?P<share>([\d./]+ )?F_lim)",
    "option_leaf": r"Leaf \((?P<edge>\w+)\) to [^,]*",
}

_Option = dict[str, Any]


@dataclass(frozen=True)
class Projection:
    """Years go by their places in `years`. An option may stop early, or never start, where it leaves the data."""

    values: dict[str, Any]
    years: list[int]  # as far as any option goes
    options: list[_Option]  # those that start
    first_option_year: int  # the catches before it are settled
    first_affected_year: int  # of biomass

    def shown(self, first: int) -> list[int]:
        return list(range(first, len(self.years)))[:_YEARS_SHOWN]

    @property
    def f_places(self) -> list[int]:
        """The years of the yields, and of the risks of fishing above F_lim."""
        return self.shown(self.first_option_year)

    @property
    def b_places(self) -> list[int]:
        """Those of the risks of being below B_lim, which may be slow to come: so the last year is among them."""
        return sorted({*self.shown(self.first_affected_year), len(self.years) - 1})


def _study(record: Record) -> Section | None:
    return next((study for study in record.studies if study.id == "project"), None)


def projection_of(record: Record) -> Projection | None:
    study = _study(record)
    if study is None or not study.values.get("options"):
        return None
    values: dict[str, Any] = study.values
    first = _first_year_of(study, "yield_")
    if first is None:
        first = min(_settled_years(values["options"]), len(values["years"]) - 1)
    options = [option for option in values["options"] if _length(option) > first]
    if not options:
        return None
    if not ((record.data.get("scenarios") or {}).get("project") or {}).get("options"):  # else in the Council's order
        options.sort(key=lambda option: rounded(option["catch"]["median"][first]))
    years = values["years"][: max(map(_length, options))]
    affected = _first_year_of(study, "p_below_b_lim_")
    if affected is None:
        affected = first + 1
    return Projection(values, years, options, first, min(affected, len(years) - 1))


def _length(option: _Option) -> int:
    return sum(catch is not None for catch in option["catch"]["median"])


def _first_year_of(study: Section, opening: str) -> int | None:
    """From the columns of the study's own risk table, which older records lack."""
    values: dict[str, Any] = study.values
    for table in study.tables:
        for column in table.columns:
            if table.id == "risk_table" and column.name.startswith(opening):
                return int(values["years"].index(int(column.name.removeprefix(opening))))
    return None


def _settled_years(options: list[_Option]) -> int:
    """How many years pass before the options' catches differ."""
    for place, catches in enumerate(zip(*(option["catch"]["median"] for option in options), strict=True)):
        if len(set(catches)) > 1:
            return place
    return 0


def add_projections(page: Document, telling: Telling) -> None:
    if _study(telling.record) is None:
        return
    page.add(Heading(1, telling.say("heading_projections")))
    projection = projection_of(telling.record)
    if projection is None:
        page.add(Paragraph(telling.say("not_projected")))
        return
    page.add(Paragraph(joined(_sentences(telling, projection))))
    columns = list(_columns(telling, projection))
    rows = []
    for place, option in enumerate(projection.options):
        cells = [typeset(column[place]) for _, column in columns]
        rows.append([typeset(name_of(telling, option)), *cells])
    header = [telling.wording.sentences["column_option"] or "", *(heading for heading, _ in columns)]
    page.table(_caption(telling, projection), header, rows, [False] + [True] * len(columns))


def _sentences(telling: Telling, projection: Projection) -> Iterator[Text]:
    values = projection.values
    years = projection.years
    if values.get("objection"):
        yield telling.say("rejected_model")
    if values["model"] == "production" and bases.comes_from_a_production_model(telling, "b_lim", "f_lim"):
        yield telling.say("projected_by_the_same_model", years=years_text(years))
    else:
        yield telling.say("projected", years=years_text(years), basis=_basis(telling, values))
    catches = []
    for place in range(projection.first_option_year):
        catch = projection.options[0]["catch"]["median"][place]
        if catch is not None:
            amount = telling.amounts.text(catch, values["units"]["catch"])
            catches.append(telling.say("catch_in", catch=amount, year=str(years[place])))
    if catches:
        yield telling.say("settled_catches", catches=listed(catches))
    unprojected = [option for option in values["options"] if option not in projection.options]
    if unprojected:
        yield telling.say("beyond_the_data", options=options_text(telling, unprojected, values["options"]))
    yield from _verdicts(telling, projection)


def _basis(telling: Telling, values: dict[str, Any]) -> Text:
    """The model or, for an age-based stock, what is assumed of recruitment."""
    recruitment = values.get("recruitment") or {}
    sentence = f"projected_by_{recruitment.get('method', values['model'])}"
    if sentence not in telling.wording.sentences:
        sentence = "projected_by_the_assessment"
    classes = recruitment.get("year_classes")  # which older records lack
    return telling.say(sentence, classes=years_text(classes) if classes else "observed")


def name_of(telling: Telling, option: _Option) -> str:
    """The F of a past year has two figures, as it has under the state of the stock."""
    name: str = option["name"]
    fishing = telling.fishing
    if fishing and name == f"F of {fishing.year} ({number(fishing.latest)})":
        return f"F of {fishing.year} ({telling.amounts.bare(fishing.latest, fishing.unit)})"
    return telling.amounts.restated(name)


def _in_a_sentence(telling: Telling, option: _Option) -> Text:
    """A name that the Council gave is quoted."""
    name = name_of(telling, option)
    for sentence, pattern in _OPTION_NAMES.items():
        parts = re.fullmatch(pattern, name)
        if parts:
            return telling.say(sentence, **parts.groupdict())
    return telling.say("option_named", name=verbatim(name))


def options_text(telling: Telling, options: list[_Option], among: list[_Option]) -> Text:
    """The leaf options go by one name, where all of them are meant."""
    leaves = [option for option in among if _is_a_leaf(option)]
    if len(leaves) < 2 or any(leaf not in options for leaf in leaves):
        return listed([_in_a_sentence(telling, option) for option in options], "or")
    names = [_in_a_sentence(telling, option) for option in options if option not in leaves]
    return listed([*names, telling.say("option_leaves")], "or")


def _is_a_leaf(option: _Option) -> bool:
    return str(option["name"]).startswith("Leaf (")


class _Risk(NamedTuple):
    """The options that pass an accepted risk, in any of these years."""

    over: list[_Option]
    highest: float  # of any option
    event: Text
    accepted: str
    years: str


def _risk(telling: Telling, projection: Projection, key: str) -> _Risk | None:
    column = "p_above_f_lim"
    places = projection.f_places
    if key == "b_lim":
        column = "p_below_b_lim"
        places = projection.b_places
    accepted = telling.setting(_ACCEPTED[column])
    span = slice(places[0], places[-1] + 1)
    options = projection.options
    if accepted is None or any(option[column] is None or None in option[column][span] for option in options):
        return None
    over = [option for option in options if max(option[column][span]) > accepted]
    highest = max(max(option[column][span]) for option in options)
    event = telling.say(f"event_{key}", name=telling.name(key))
    return _Risk(over, highest, event, percent(accepted), years_text(projection.years[span]))


def _verdicts(telling: Telling, projection: Projection) -> Iterator[Text]:
    for key in ("b_lim", "f_lim"):
        risk = _risk(telling, projection, key)
        if risk:
            verdict = _verdict(telling, projection, risk)
            yield telling.say("verdict", event=risk.event, years=risk.years, verdict=verdict)


def _verdict(telling: Telling, projection: Projection, risk: _Risk) -> Text:
    options = projection.options
    within = [option for option in options if option not in risk.over]
    if risk.highest < 0.01:
        return telling.say("all_very_low")
    if not risk.over:
        return telling.say("all_within_risk", risk=risk_cell(risk.highest))
    if not within:
        return telling.say("all_over_risk", risk=risk.accepted)
    if len(within) < len(risk.over):
        return telling.say("few_within_risk", risk=risk.accepted, options=options_text(telling, within, options))
    return telling.say("some_over_risk", risk=risk.accepted, options=options_text(telling, risk.over, options))


def _columns(telling: Telling, projection: Projection) -> Iterator[tuple[str, list[str]]]:
    """Each heading, with a cell for each option. After the first of its kind, a heading is only the year."""
    years = projection.years
    unit = projection.values["units"]["catch"]
    last = [len(years) - 1]
    kinds = {
        "catch": ("column_yield", projection.f_places),
        "p_above_f_lim": ("column_above_f_lim", projection.f_places),
        "p_below_b_lim": ("column_below_b_lim", projection.b_places),
        "p_below_b_trigger": ("column_below_b_trigger", last),
        "p_growth": ("column_growth", last if len(years) > 1 else []),
    }
    for key, (sentence, places) in kinds.items():
        template = telling.wording.sentences[sentence]
        if not template or projection.options[0].get(key) is None:
            continue
        template = template.replace("{unit}", telling.amounts.unit_for(unit) or "").replace("{first}", str(years[0]))
        for place in places:
            heading = template if place == places[0] else "{year}"
            cells = [_cell(telling, option, key, place, unit) for option in projection.options]
            yield heading.replace("{year}", str(years[place])), cells


def _cell(telling: Telling, option: _Option, key: str, place: int, unit: str) -> str:
    value = option["catch"]["median"][place] if key == "catch" else option[key][place]
    if value is None:
        return NOTHING
    if key == "catch":
        return telling.amounts.bare(value, unit)
    accepted = telling.setting(_ACCEPTED.get(key, ""))
    if accepted and value > accepted and risk_cell(value) == risk_cell(accepted):  # it must not look within it
        return f"{math.ceil(round(1000 * value, 6)) / 10}%"
    return risk_cell(value)


def _caption(telling: Telling, projection: Projection) -> str:
    """The table may be pasted alone, so it carries its limits and every doubt."""
    values = projection.values
    sentences = telling.wording.sentences
    units = values["units"]
    points = []
    for name, unit in (("B_lim", units["biomass"]), ("B_trigger", units["biomass"]), ("F_lim", units["f"])):
        key = name.lower()
        adopted = telling.record.limits[key].adopted if values.get("limits", {}).get(key) == "adopted" else None
        if key == "b_trigger":
            name = _trigger_name(telling)
        if adopted:
            points.append(f"{name} is {telling.amounts.decided(adopted)}")
        elif values.get(key):
            points.append(f"{name} is {telling.amounts.text(values[key], unit)}")
    parts = [sentences["risk_table"]]
    if points:
        parts.append(f"{listing(points)}.")
    if any(map(_is_a_leaf, projection.options)):
        parts.append(sentences["leaf_options"])
    if values.get("objection"):
        parts.append(sentences["rejected_model"])
    if any(_length(option) < len(projection.years) for option in projection.options):
        parts.append(sentences["option_stops"])
    if not (telling.record.data.get("scenarios") or {}).get("noise", True):
        parts.append(sentences["without_noise"])
    if "doubts" in values:
        parts += [doubt for doubt in values["doubts"] if _bears_on_an_option(doubt, projection)]
    else:
        parts.append(sentences["older_projection"])
    return telling.amounts.restated(" ".join(part for part in parts if part))


def borrows_a_trigger(telling: Telling) -> bool:
    """Whether the table has the 2024 framework's B_trigger, although the zones have none."""
    projection = projection_of(telling.record)
    if projection is None or not projection.values.get("b_trigger") or telling.setting("b_trigger"):
        return False
    return not telling.record.points and "B_trigger" not in further_points(telling)


def _trigger_name(telling: Telling) -> str:
    fraction = telling.setting("trigger_fraction")
    if not fraction or not borrows_a_trigger(telling):
        return "B_trigger"
    return (telling.wording.sentences["trigger_share"] or "B_trigger").replace("{share}", percent(fraction))


def _bears_on_an_option(doubt: str, projection: Projection) -> bool:
    """A jump in risk matters to this table only if an option fishes just below it, or at it."""
    jump = _JUMP.search(doubt)
    if jump is None:
        return True
    for option in projection.options:
        for f in option["f"]["median"][projection.first_option_year :]:
            if f is not None and _NEAR_A_JUMP < f / float(jump[1]) < 1.02:
                return True
    return False
