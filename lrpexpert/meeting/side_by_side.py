"""A trial beside the baseline, as rows of text for the terminal and the projector alike."""

from lrpexpert.common.text import number, show
from lrpexpert.meeting.trying import Comparison
from lrpexpert.record import Record
from lrpexpert.record.consultation import LIMIT_NAMES, limit_name
from lrpexpert.report.in_force import as_decided
from lrpexpert.report.status import stock_ratio, zone_label
from lrpexpert.report.wording import B_FIRST, SYMBOLS, alternative_in_brief, interval_text, status_words


def column(record: Record) -> dict[str, str]:
    """The results of one side, by the name of their row."""
    cells = {}
    for key in B_FIRST:
        name, limit, found = LIMIT_NAMES[key], record.limits[key], stock_ratio(record, key)
        value = status_words(limit.status)
        if limit.value is not None:
            asides = [limit_name(key, limit)] if limit_name(key, limit) != name else []
            asides += ["provisional"] if limit.status == "provisional" else []
            value = show(limit.value, limit.unit) + (f" ({', '.join(asides)})" if asides else "")
        cells[name] = value + (f"; adopted: {as_decided(limit.adopted)}" if limit.adopted else "")
        cells[f"{name} method"] = limit.method_title or ""
        cells[f"{name} interval"] = (
            interval_text(limit.interval, None).replace(" interval", ":") if limit.interval else ""
        )
        cells[f"{SYMBOLS[key]}/{name}"] = (
            f"{number(found.ratio)}{f' in {found.year}' if found.year else ''}" if found else ""
        )
    cells["Zone"] = zone_label(record) or "Cannot be told"
    return cells | {"Cautions": str(len(record.cautions))}


def rows(comparison: Comparison) -> list[tuple[str, str, str]]:
    before, after = column(comparison.before), column(comparison.after)
    return [(name, before[name] or "-", after[name] or "-") for name in before if before[name] or after[name]]


def dead_ends(comparison: Comparison) -> list[tuple[str, str]]:
    """Why the trial leaves a limit undetermined, and what the other rule sets give, each after its lead.

    An F_lim that had no value before either, and has no alternative, is not the trial's doing and is passed over.
    """
    found = []
    for key in B_FIRST:
        before, limit = comparison.before.limits[key], comparison.after.limits[key]
        if limit.status != "undetermined" or (key == "f_lim" and before.value is None and not limit.alternatives):
            continue
        name = limit_name(key, limit)
        # A reason that the trial brought about comes before one that held already.
        if reasons := [it for it in limit.reasons if it not in before.reasons] or limit.reasons:
            found.append((f"No {name}", reasons[0]))
        if limit.alternatives:
            others = "; ".join(f"{it.rules} {alternative_in_brief(it, SYMBOLS[key])}" for it in limit.alternatives)
            found.append((f"{name} outside these rules", f"{others}."))
    return found


def caution_changes(comparison: Comparison) -> list[tuple[str, str]]:
    """Each caution, as New, Gone or Both. One that is on both sides is in the words of the trial."""
    before, after = ({it.id for it in side.cautions} for side in (comparison.before, comparison.after))
    found = [("Both" if it.id in before else "New", it.text) for it in comparison.after.cautions]
    found += [("Gone", it.text) for it in comparison.before.cautions if it.id not in after]
    return sorted(found, key=lambda pair: ("New", "Gone", "Both").index(pair[0]))
