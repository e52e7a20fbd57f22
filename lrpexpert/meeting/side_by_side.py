"""A trial beside the baseline, as rows of text for the terminal and the projector alike."""

from lrpexpert.common.text import number, show
from lrpexpert.meeting.trying import Comparison
from lrpexpert.record import Limit, Record
from lrpexpert.record.consultation import LIMIT_NAMES, alternatives_for_readers, limit_name
from lrpexpert.report.in_force import as_decided
from lrpexpert.report.status import stock_ratio, zone_label
from lrpexpert.report.wording import B_FIRST, SYMBOLS, alternative_in_brief, interval_text, status_words


def column(record: Record) -> dict[str, str]:
    """The results of one side, by the name of their row."""
    cells = {}
    for key in B_FIRST:
        name = LIMIT_NAMES[key]
        limit = record.limits[key]
        cells[name] = _value(key, limit)
        if limit.adopted:
            cells[name] += f"; adopted: {as_decided(limit.adopted)}"
        cells[f"{name} method"] = limit.method_title or ""
        cells[f"{name} interval"] = _interval(limit)
        cells[f"{SYMBOLS[key]}/{name}"] = _ratio(record, key)
    cells["Zone"] = zone_label(record) or "Cannot be told"
    cells["Cautions"] = str(len(record.cautions))
    return cells


def _value(key: str, limit: Limit) -> str:
    if limit.value is None:
        return status_words(limit.status)
    asides = []
    if limit_name(key, limit) != LIMIT_NAMES[key]:
        asides.append(limit_name(key, limit))
    if limit.status == "provisional":
        asides.append("provisional")
    value = show(limit.value, limit.unit)
    return f"{value} ({', '.join(asides)})" if asides else value


def _interval(limit: Limit) -> str:
    if limit.interval is None:
        return ""
    return interval_text(limit.interval, None).replace(" interval", ":")


def _ratio(record: Record, key: str) -> str:
    status = stock_ratio(record, key)
    if not status:
        return ""
    if status.year:
        return f"{number(status.ratio)} in {status.year}"
    return number(status.ratio)


def rows(comparison: Comparison) -> list[tuple[str, str, str]]:
    before = column(comparison.before)
    after = column(comparison.after)
    return [(name, before[name] or "-", after[name] or "-") for name in before if before[name] or after[name]]


def dead_ends(comparison: Comparison) -> list[tuple[str, str]]:
    """Why the trial leaves a limit undetermined, and what the other rule sets give, each after its lead.

    An F_lim that had no value before either, and has no alternative, is not the trial's doing and is passed over.
    """
    explained = []
    for key in B_FIRST:
        before = comparison.before.limits[key]
        limit = comparison.after.limits[key]
        if limit.status != "undetermined":
            continue
        if key == "f_lim" and before.value is None and not limit.alternatives:
            continue
        name = limit_name(key, limit)
        # A reason that the trial brought about comes before one that held already.
        new_reasons = [reason for reason in limit.reasons if reason not in before.reasons]
        reasons = new_reasons or limit.reasons
        if reasons:
            explained.append((f"No {name}", reasons[0]))
        alternatives = alternatives_for_readers(limit)
        others = [f"{other.rules} {alternative_in_brief(other, SYMBOLS[key])}" for other in alternatives]
        if others:
            explained.append((f"{name} outside these rules", f"{'; '.join(others)}."))
    return explained


def caution_changes(comparison: Comparison) -> list[tuple[str, str]]:
    """Each caution, as New, Gone or Both. One that is on both sides is in the words of the trial."""
    before = comparison.before.cautions
    after = comparison.after.cautions
    ids_before = {caution.id for caution in before}
    ids_after = {caution.id for caution in after}
    new = [("New", caution.text) for caution in after if caution.id not in ids_before]
    gone = [("Gone", caution.text) for caution in before if caution.id not in ids_after]
    both = [("Both", caution.text) for caution in after if caution.id in ids_before]
    return new + gone + both
