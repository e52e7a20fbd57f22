"""The top of a report: a paragraph for a summary sheet, and the table of limits."""

from collections.abc import Callable, Sequence
from typing import Any

from lrpexpert.common.text import listing, show
from lrpexpert.record import Adopted, Limit, Record
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.report.document import Bullets, Document, Paragraph, Text, styled, typeset, verbatim
from lrpexpert.report.wording import advice_heading, as_decided, change_text, interval_text, poorly_known

NOTHING = "–"
STATUS = {
    "determined": "Determined",
    "provisional": "Provisional",
    "method_only": "Method only",
    "needs_answer": "Needs an answer",
    "undetermined": "Undetermined",
}


def amount(limit: Limit) -> str:
    return NOTHING if limit.value is None else show(limit.value, limit.unit)


def method(limit: Limit) -> str:
    title = limit.method_title or limit.method
    return NOTHING if title is None else title if limit.branch is None else f"{title} (Branch {limit.branch})"


def _sentence(name: str, limit: Limit) -> str:
    if limit.value is not None:
        # An interval with no width needs its note, for which only the table has room.
        found = limit.interval
        particulars = [
            limit.measure,
            found and show(found.lower) != show(found.upper) and interval_text(found, limit.unit),
        ]
        aside = "; ".join(part for part in particulars if part)
        verb = "is provisionally" if limit.status == "provisional" else "is"
        return f"{name} {verb} {amount(limit)}{f' ({aside})' if aside else ''}, taken as {method(limit)}."
    if limit.status == "method_only":
        return f"{name} should be taken as {method(limit)}, but the data to calculate it were not supplied."
    if limit.status == "needs_answer":
        return f"{name} cannot be set until a question that the data do not settle has been answered."
    return f"{name} could not be determined: none of the methods applies to these data."


def _about(name: str, limit: Limit) -> list[str | None]:
    """The limit in force first, then the rules' value if it is another."""
    if limit.adopted is None:
        return [_sentence(name, limit), poorly_known(name, limit), change_text(name, limit)]
    measure = f" ({limit.adopted.measure})" if limit.adopted.measure else ""
    adopted = f"{name} is {as_decided(limit.adopted)}{measure}, as adopted."
    return [adopted, change_text(name, limit), f"By the rules, {_sentence(name, limit)}", poorly_known(name, limit)]


def _doubts(record: Record) -> list[str]:
    sentences = []
    names = {key: f"the rules' {name}" if record.limits[key].adopted else name for key, name in LIMIT_NAMES.items()}
    provisional = [name for key, name in names.items() if record.limits[key].status == "provisional"]
    if provisional:
        subject, verb = listing(provisional), "rests" if len(provisional) == 1 else "rest"
        sentences.append(f"{subject[0].upper()}{subject[1:]} {verb} on assumptions that have yet to be confirmed.")
    overruled = [name for key, name in names.items() if any(s.against_evidence for s in record.reasoning(key))]
    if overruled:
        sentences.append(f"For {listing(overruled)}, the analyst answered against the evidence.")
    if count := len(record.cautions):
        sentences.append(f"The analysis raised {'one caution' if count == 1 else f'{count} cautions'}.")
    return sentences


def paragraph(record: Record) -> Text:
    """It must stand alone when pasted, so it names the stock and the rules, and points to no table."""
    sentences = [text for key, name in LIMIT_NAMES.items() for text in _about(name, record.limits[key]) if text]
    changed = ", with local changes" if record.provenance.overlay_changes else ""
    rest = " ".join([f" were sought by the rules of NAFO (2004){changed}.", *sentences, *_doubts(record)])
    return typeset("Limit reference points for ") + verbatim(record.stock.name) + typeset(rest)


def _decided(entries: list[Adopted | None], field: str) -> list[str | None]:
    return [getattr(entry, field, None) for entry in entries]


def add_summary(document: Document, record: Record) -> None:
    document.heading(1, "Summary")
    document.add(Paragraph(paragraph(record)))
    limits = [record.limits[key] for key in LIMIT_NAMES]
    adopted, previous = [limit.adopted for limit in limits], [limit.previous for limit in limits]
    values = [as_decided(limit.adopted) if limit.adopted else amount(limit) for limit in limits]
    rows = [[typeset("In force" if any(adopted) else "Value"), *(styled(typeset(text), "bold") for text in values)]]
    if any(adopted):
        rows += _row("Set by", ["Adoption" if limit.adopted else limit.value and "The rules" for limit in limits])
        rows += _row("Adopted measure", _decided(adopted, "measure"))
        rows += _row("Source", _decided(adopted, "source"), verbatim)
        rows += _row("Why adopted", _decided(adopted, "reason"), verbatim)
        rows += _row("By the rules", [amount(limit) for limit in limits])
    rows += _row("Status", [STATUS[limit.status] for limit in limits])
    rows += _row("Measure", [limit.measure for limit in limits])
    rows += _row("Method", [method(limit) for limit in limits])
    rows += _row("Uncertainty", [_uncertainty(limit) for limit in limits])
    rows += _row("Previous value", [entry and as_decided(entry) for entry in previous])
    rows += _row("Its source", _decided(previous, "source"), verbatim)
    caption = (
        "The limit reference points in force, and the rules' own."
        if any(adopted)
        else "The limit reference points that the rules give."
    )
    document.table(caption, ["", *LIMIT_NAMES.values()], rows)
    for name, limit in zip(LIMIT_NAMES.values(), limits, strict=True):
        _add_advice(document, name, limit)


def _row(label: str, texts: Sequence[Any], set_as: Callable[[str], Text] = typeset) -> list[list[Text]]:
    """A list that is empty where there is nothing to show. Users' own text is set verbatim."""
    cells = [text or NOTHING for text in texts]
    return [] if set(cells) == {NOTHING} else [[typeset(label), *map(set_as, cells)]]


def _uncertainty(limit: Limit) -> str:
    found = limit.interval
    parts = [found and f"{interval_text(found, limit.unit)} ({found.method}).", limit.interval_note]
    return " ".join(part for part in parts if part)


def _add_advice(document: Document, name: str, limit: Limit) -> None:
    if limit.advice:
        document.say(f"{advice_heading(name, limit)}:")
        document.add(Bullets([typeset(line) for line in limit.advice]))
