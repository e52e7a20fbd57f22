"""A record as plain text for a terminal. It needs no colour, and users' text is never markup."""

import re
from collections.abc import Iterable, Mapping, Sequence

from lrpexpert.common.text import listing, printable, show
from lrpexpert.record import Adopted, Caution, Limit, Record, Section, Source, Step, Table
from lrpexpert.record.consultation import DEFAULT_RULES, RuleSet, alternatives_for_readers, limit_name
from lrpexpert.report.in_force import follows_the_adopted, value_text
from lrpexpert.report.status import status_text
from lrpexpert.report.trials import trial_in_words
from lrpexpert.report.wording import (
    SYMBOLS,
    alternative_text,
    change_text,
    check_text,
    interval_text,
    measure_text,
    numeric_columns,
    outside_the_rules,
    poorly_known,
    reason_label,
    status_words,
    step_text,
    table_cells,
    table_header,
)
from lrpexpert.report.writers.screen_layout import grid, heading, wrap

_UNDER_A_LIMIT = " " * 7
_RUNNING_ON = " " * 9
_BETWEEN_SENTENCES = re.compile(r'(?<=\.) |(?<=\?") ')
_SAID_WITH_THE_LIMIT = ("b_lim_poorly_known", "f_lim_poorly_known")
WHAT_DETERMINED_MEANS = '"Determined" means that nothing was assumed, not that a limit is well known.'


def record_text(record: Record) -> str:
    """It ends with the result, which so stays on the screen."""
    lines = [heading(record.stock.name, "=").lstrip()]
    lines += _rules_used(record)
    lines.append(heading("Reasoning"))
    lines += step_lines(step for step in record.trace if step.kind != "caution")
    lines += _listed("Notes", record.notes, "- ")
    lines += _listed(
        "What the meeting tried", ["".join(trial_in_words(record, trial)) for trial in record.trials], "- "
    )
    for section in (*record.studies, record.status):
        if section:
            lines += section_lines(section)
    lines += advice_lines(record.limits)
    lines += _alternative_caution_lines(record)
    lines += caution_lines(record.cautions)
    lines.append(heading("Result"))
    lines += result_lines(record)
    return "\n".join(lines)


def result_lines(record: Record) -> list[str]:
    """The cautions that lead come first, and `caution_lines` leaves them out."""
    lines = [wrap(_with_advice(caution), "! ") for caution in record.cautions if caution.leads]
    if record.rule_set.caveat:
        lines.append(wrap(record.rule_set.caveat))
    lines += limit_lines(record.limits | record.points, record.rule_set)
    status = status_text(record)
    if status:
        lines.append(wrap(status, "Stock  "))
    if has_a_determined_limit(record):
        lines.append(wrap(WHAT_DETERMINED_MEANS))
    return lines


def has_a_determined_limit(record: Record) -> bool:
    return any(limit.status == "determined" for limit in record.limits.values())


def cited(text: str, sources: Iterable[Source]) -> str:
    return text + "".join(f" [{source.citation}]" for source in sources)


def state(limit: Limit) -> str:
    """The rules' limit in a few words."""
    status = status_words(limit.status)
    if limit.value is None:
        return status
    text = f"{show(limit.value, limit.unit)} ({status})"
    if limit.poorly_known:
        text += ", poorly known"
    return text


def in_force(limit: Limit) -> str:
    """The same for the limit in force."""
    if limit.adopted:
        return f"{value_text(limit)} (adopted)"
    if follows_the_adopted(limit):
        return f"{value_text(limit)} (from the adopted limit; by the rules, {state(limit)})"
    return state(limit)


def tersely(words: str) -> str:
    """For a narrow table, where a limit that has no other mark is determined."""
    return words.replace(" (determined)", "")


def limit_lines(limits: Mapping[str, Limit], rules: RuleSet = DEFAULT_RULES) -> list[str]:
    lines = []
    for key, limit in limits.items():
        name = limit_name(key, limit)
        facts: list[str | None] = []
        if limit.adopted:
            facts += _decision_facts(limit.adopted)
            facts.append(f"By the rules: {state(limit)}")
        facts += _rules_facts(name, limit)
        facts.append(change_text(name, limit))
        if limit.previous and limit.previous.source:
            facts.append(f"Its source: {limit.previous.source}")
        if limit.alternatives:
            facts.append(f"{outside_the_rules(rules)}:")
        lines.append(wrap(in_force(limit), f"{name:<5}  ", _UNDER_A_LIMIT))
        lines += [wrap(fact, _UNDER_A_LIMIT, _RUNNING_ON) for fact in facts if fact]
        for other in alternatives_for_readers(limit):
            text = f"{other.rules}: {alternative_text(other, SYMBOLS[key])}"
            lines.append(wrap(text, f"{_UNDER_A_LIMIT}- "))
    return lines


def _decision_facts(adopted: Adopted) -> list[str]:
    defined_as = adopted.definition
    if adopted.interval:
        defined_as = f"{defined_as}; {interval_text(adopted.interval, adopted.unit)}"
    labelled = {
        "Defined as": defined_as,
        "Measure": adopted.measure,
        "Source": adopted.source,
        "Reason": adopted.reason,
    }
    return [f"{label}: {text}" for label, text in labelled.items() if text]


def _rules_facts(name: str, limit: Limit) -> list[str | None]:
    facts: list[str | None] = []
    if limit.method:
        facts.append(f"Method: {limit.method_title}")
    if limit.method and limit.measure:
        facts.append(f"Measure: {measure_text(limit)}")
    if limit.interval:
        interval = f"{interval_text(limit.interval, limit.unit)} ({limit.interval.method})"
        if follows_the_adopted(limit):
            interval = f"By the rules, {interval}"
        facts.append(interval)
    facts.append(poorly_known(name, limit))
    facts.append(limit.interval_note)
    if limit.reasons and limit.status != "determined":
        facts.append(f"Why: {' '.join(limit.reasons)}")
    return facts


def advice_lines(limits: Mapping[str, Limit]) -> list[str]:
    lines = []
    for key, limit in limits.items():
        lines += _listed(f"What would {_goal(limit)} {limit_name(key, limit)}", limit.advice, "- ")
    additions = _lines_to_add(limits.values())
    if additions:
        lines.append(
            "\nComplete these lines and add them to the stock file. If it already has the\n"
            "unindented key, add only the lines beneath it.\n"
        )
        lines += [printable(line) for line in additions]
    return lines


def _goal(limit: Limit) -> str:
    if limit.value is not None:
        return "firm up"
    if limit.status == "undetermined":
        return "unlock"
    return "settle"


def _lines_to_add(limits: Iterable[Limit]) -> list[str]:
    """The YAML that the limits ask for, with each key and each entry once."""
    entries_by_key: dict[str, list[str]] = {}
    for limit in limits:
        if limit.lines_to_add:
            key, *entries = limit.lines_to_add.splitlines()
            entries_by_key.setdefault(key, []).extend(entries)
    lines = []
    for key, entries in entries_by_key.items():
        lines.append(key)
        lines += dict.fromkeys(entries)
    return lines


def step_lines(steps: Iterable[Step]) -> list[str]:
    lines = []
    for step in steps:
        text = step_text(step)
        weighs_evidence = step.kind == "answer" and len(step.checks) > 1
        if step.outcome == "fired" or step.origin == "assumed" or weighs_evidence:
            text = cited(text, step.sources)
        lines.append(wrap(text, f"{step.step:>2}. "))
        details = [check_text(check) for check in step.checks]
        details += step.details
        if step.reason:
            details.append(f"{reason_label(step)}: {step.reason}")
        lines += [wrap(detail, "    - ") for detail in details]
    return lines


def caution_lines(cautions: Sequence[Caution]) -> list[str]:
    """Those that could change the decision or that report something given in vain. The rest are counted."""
    shown = [caution for caution in cautions if is_for_the_screen(caution)]
    texts = [cited(_with_advice(caution), caution.sources) for caution in shown if not caution.leads]
    lines = _listed("Cautions", texts, "! ")
    lesser = sum(not (caution.is_weighty or caution.about_input) for caution in cautions)
    if lesser:
        count = "1 lesser caution is" if lesser == 1 else f"{lesser} lesser cautions are"
        lines = lines or [heading("Cautions")]
        lines.append(wrap(f"{count} in the full report and the record."))
    return lines


def is_for_the_screen(caution: Caution) -> bool:
    return (caution.is_weighty or caution.about_input) and caution.id not in _SAID_WITH_THE_LIMIT


def _with_advice(caution: Caution) -> str:
    return f"{caution.text} {caution.advice or ''}".strip()


def _alternative_caution_lines(record: Record) -> list[str]:
    """One that several sets raise is said once, and not at all if these rules raise it too."""
    told = {caution.text for caution in record.cautions if is_for_the_screen(caution)}
    sets_by_caution: dict[tuple[str, str], list[str]] = {}
    for key, limit in record.limits.items():
        for other in alternatives_for_readers(limit):
            for text in other.cautions:
                if text not in told:
                    sets_by_caution.setdefault((limit_name(key, limit), text), []).append(other.rules)
    texts = [f"{listing(sets)}, for {name}: {text}" for (name, text), sets in sets_by_caution.items()]
    return _listed("Cautions on the alternatives", texts, "! ")


def _listed(title: str, items: Sequence[str], bullet: str) -> list[str]:
    """With no items there is no heading either."""
    if not items:
        return []
    return [heading(title), *(wrap(item, bullet) for item in items)]


def section_lines(section: Section) -> list[str]:
    lines = [heading(section.title)]
    for table in section.tables:
        if table.leads:
            lines += [*_table_lines(table), ""]
    lines += [wrap(paragraph) for paragraph in (*section.paragraphs, *section.advice)]
    for table in section.tables:
        if table.rows and not (table.export_only or table.leads):
            lines += _table_lines(table, " ".join(section.paragraphs))
    return lines


def _table_lines(table: Table, said: str = "") -> list[str]:
    """A caption is written to be pasted alone. On one screen, it need not repeat what was just `said`."""
    sentences = [sentence for sentence in _BETWEEN_SENTENCES.split(table.caption) if sentence not in said]
    ruled = grid(table_header(table), table_cells(table, "-"), numeric_columns(table))
    return ["", wrap(" ".join(sentences) or table.caption), "", ruled]


def _rules_used(record: Record) -> list[str]:
    provenance = record.provenance
    lines = []
    if provenance.overlays:
        files = ", ".join(file.path.rsplit("/", 1)[-1] for file in provenance.overlays)
        changes = "; ".join(provenance.overlay_changes) or "nothing changed"
        lines.append(wrap(f"The shipped rules were overlaid with {files}: {changes}."))
    changed = []
    for name in provenance.changed_settings:
        changed.append(f"{name} = {show(provenance.settings[name], figures=12)}")
    if changed:
        lines.append(wrap(f"Settings that differ from the defaults: {', '.join(changed)}."))
    return lines
