"""What the sentences on a limit are made of, however that limit was decided."""

import re
from collections.abc import Sequence

from lrpexpert.record import Limit
from lrpexpert.report.section import bases
from lrpexpert.report.section.amounts import count_text
from lrpexpert.report.section.telling import Telling
from lrpexpert.report.section.tracks import AREA, INDEX
from lrpexpert.report.typesetting import Text, typeset
from lrpexpert.report.wording import change_from_previous, keeps_its_definition


def ages_text(telling: Telling, ages: Sequence[int] | None) -> Text:
    if not ages:
        return ()
    first, last = ages
    if first == last:
        return telling.say("age", age=str(first))
    return telling.say("ages", first=str(first), last=str(last))


def with_measure(telling: Telling, key: str, amount: str, measure: str | None) -> Text:
    """As in '21,100 t of total biomass'. An F speaks for itself."""
    if key == "f_lim" or measure is None:
        return typeset(amount)
    if measure == AREA:
        is_surveyed = bool(telling.analysis("occupancy")) and not telling.record.data.get("area_occupied")
        return telling.say("amount_of_surveyed_area" if is_surveyed else "amount_of_area", amount=amount)
    if measure != INDEX:
        return telling.say("amount_of", amount=amount, measure=measure)
    survey = None
    if telling.biomass and telling.biomass.against_limit:
        survey = telling.biomass.survey
    has_a_unit = " " in amount
    sentence = "amount_in" if has_a_unit else "amount_on_the_scale"
    return telling.say(sentence, amount=amount, index=bases.index_name(telling, survey))


def in_its_measure(telling: Telling, value: float, unit: str | None, measure: str | None, usual: str | None) -> Text:
    """The measure is named only if it is not the usual one."""
    amount = telling.amounts.text(value, unit)
    if measure is None or measure == usual:
        return typeset(amount)
    return telling.say("amount_in_another_measure", amount=amount, measure=measure)


def method_text(telling: Telling, method: str | None, title: str | None) -> str:
    """What completes "taken as"."""
    title = telling.wording.titles.get(method or "") or title or ""
    return re.sub(r"(?<=the )\d(?= lowest)", lambda digit: count_text(int(digit[0])), title)


def change_sentence(telling: Telling, limit: Limit) -> Text:
    if limit.previous is None:
        return ()
    previous = telling.amounts.decided(limit.previous)
    change, size = change_from_previous(limit)
    if keeps_its_definition(limit) and change in ("up", "down"):
        return telling.say("definition_kept", previous=previous)
    return telling.say(f"previous_{change}", previous=previous, change=size)


def why_no_b_lim(telling: Telling) -> Text:
    """What the data show that leaves no B_lim, as a clause. What the stock file lacks is no finding.

    A reason's first sentence gives the finding. The figures that follow it are for the analyst.
    """
    about_data = []
    for question in telling.record.rules.get("questions", []):
        if question.get("about_data"):
            about_data += [case["reason"].partition("{")[0] for case in question.get("if_no") or []]
    for reason in telling.record.limits["b_lim"].reasons:
        is_about_data = any(opening and reason.startswith(opening) for opening in about_data)
        is_an_answer = reason.startswith("The analyst answered")
        if telling.reads_well(reason) and not is_about_data and not is_an_answer:
            return telling.quoted(reason.partition(". ")[0].removesuffix("."))
    return ()
