"""The top of a report: a paragraph for a summary sheet, and the table of limits."""

from lrpexpert.common.text import listing, show
from lrpexpert.record import Limit, Record
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.report.document import Bullets, Document, Paragraph, Text, styled, typeset, verbatim
from lrpexpert.report.wording import advice_heading, interval_text, poorly_known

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


def paragraph(record: Record) -> Text:
    """It must stand alone when pasted, so it names the stock and the rules, and points to no table."""
    sentences = [_sentence(name, record.limits[key]) for key, name in LIMIT_NAMES.items()]
    sentences += filter(None, [poorly_known(name, record.limits[key]) for key, name in LIMIT_NAMES.items()])
    provisional = [name for key, name in LIMIT_NAMES.items() if record.limits[key].status == "provisional"]
    if provisional:
        verb = "rests" if len(provisional) == 1 else "rest"
        sentences.append(f"{listing(provisional)} {verb} on assumptions that have yet to be confirmed.")
    overruled = [name for key, name in LIMIT_NAMES.items() if any(s.against_evidence for s in record.reasoning(key))]
    if overruled:
        sentences.append(f"For {listing(overruled)}, the analyst answered against the evidence.")
    adopted = [
        f"{name} = {_as_typed(found.value, found.unit)}"
        for key, name in LIMIT_NAMES.items()
        if (found := record.limits[key].adopted)
    ]
    if adopted:
        sentences.append(f"The adopted {'value is' if len(adopted) == 1 else 'values are'} {listing(adopted)}.")
    if count := len(record.cautions):
        sentences.append(f"The analysis raised {'one caution' if count == 1 else f'{count} cautions'}.")
    changed = ", with local changes" if record.provenance.overlay_changes else ""
    rules = f" were sought by the rules of NAFO (2004){changed}. "
    return typeset("Limit reference points for ") + verbatim(record.stock.name) + typeset(rules + " ".join(sentences))


def _as_typed(value: float, unit: str) -> str:
    """An adopted value is a decision, not an estimate, so it is not rounded."""
    return show(value, unit, figures=12)


def add_summary(document: Document, record: Record) -> None:
    document.heading(1, "Summary")
    document.add(Paragraph(paragraph(record)))
    limits = [record.limits[key] for key in LIMIT_NAMES]
    rows: dict[str, list[str | None]] = {
        "Value": [amount(limit) for limit in limits],
        "Status": [STATUS[limit.status] for limit in limits],
        "Measure": [limit.measure for limit in limits],
        "Method": [method(limit) for limit in limits],
        "Uncertainty": [_uncertainty(limit) for limit in limits],
        "Adopted value": [
            _as_typed(limit.adopted.value, limit.adopted.unit) if limit.adopted else "" for limit in limits
        ],
    }
    cells = [
        [typeset(label), *(styled(typeset(text), "bold") if label == "Value" else typeset(text) for text in texts)]
        for label, found in rows.items()
        if set(texts := [text or NOTHING for text in found]) != {NOTHING} or label == "Value"
    ]
    reasons = [limit.adopted.reason if limit.adopted else None for limit in limits]
    if any(reasons):
        cells.append([typeset("Why adopted"), *(verbatim(reason or NOTHING) for reason in reasons)])
    document.table("The limit reference points that the rules give.", ["", *LIMIT_NAMES.values()], cells)
    for name, limit in zip(LIMIT_NAMES.values(), limits, strict=True):
        _add_advice(document, name, limit)


def _uncertainty(limit: Limit) -> str:
    found = limit.interval
    parts = [found and f"{interval_text(found, limit.unit)} ({found.method}).", limit.interval_note]
    return " ".join(part for part in parts if part)


def _add_advice(document: Document, name: str, limit: Limit) -> None:
    if limit.advice:
        document.say(f"{advice_heading(name, limit)}:")
        document.add(Bullets([typeset(line) for line in limit.advice]))
