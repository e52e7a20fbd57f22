"""A record as plain text for a terminal. It needs no colour, and users' text is never read as markup."""

from collections.abc import Iterable, Mapping, Sequence

from lrpexpert.common.text import printable, show
from lrpexpert.record import Adopted, Caution, Limit, Record, Section, Source, Step, Table
from lrpexpert.record.consultation import DEFAULT_RULES, RuleSet, limit_name
from lrpexpert.report.standing import standing_text
from lrpexpert.report.wording import (
    SYMBOLS,
    advice_heading,
    alternative_text,
    as_decided,
    change_text,
    check_text,
    follows_the_adopted,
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
    trial_text,
)
from lrpexpert.report.writers.screen_layout import grid, heading, wrap


def cited(text: str, sources: Iterable[Source]) -> str:
    return text + "".join(f" [{source.citation}]" for source in sources)


def state(limit: Limit) -> str:
    """A limit in a few words."""
    status = status_words(limit.status)
    if limit.value is None:
        return status
    return f"{show(limit.value, limit.unit)} ({status}){', poorly known' if limit.poorly_known else ''}"


def tersely(words: str) -> str:
    """For a narrow table, where a limit that has no other mark is determined."""
    return words.replace(" (determined)", "")


def in_force(limit: Limit) -> str:
    """The same for the limit in force."""
    if limit.adopted:
        return f"{as_decided(limit.adopted)} (adopted)"
    if limit.in_force and follows_the_adopted(limit):
        return (
            f"{show(limit.in_force.value, limit.in_force.unit)} (from the adopted limit; by the rules, {state(limit)})"
        )
    return state(limit)


def limit_lines(limits: Mapping[str, Limit], rules: RuleSet = DEFAULT_RULES) -> list[str]:
    lines = []
    for key, limit in limits.items():
        name = limit_name(key, limit)
        facts = _rules_facts(name, limit)
        if limit.adopted:
            facts = [*_decision_facts(limit.adopted), f"By the rules: {state(limit)}", *facts]
        if limit.previous:
            facts += [change_text(name, limit), limit.previous.source and f"Its source: {limit.previous.source}"]
        lines.append(wrap(in_force(limit), f"{name:<5}  ", " " * 7))
        lines += [wrap(fact, " " * 7, " " * 9) for fact in facts if fact]
        if limit.alternatives:
            lines.append(wrap(f"{outside_the_rules(rules)}:", " " * 7, " " * 9))
        for it in limit.alternatives:
            lines.append(wrap(f"{it.rules}: {alternative_text(it, SYMBOLS[key])}", " " * 7 + "- "))
    return lines


def alternative_caution_lines(limits: Mapping[str, Limit]) -> list[str]:
    lines = [
        wrap(f"{it.rules}, for {limit_name(key, limit)}: {text}", "! ")
        for key, limit in limits.items()
        for it in limit.alternatives
        for text in it.cautions
    ]
    return [heading("Cautions on the alternatives"), *lines] if lines else []


def _decision_facts(adopted: Adopted) -> list[str | None]:
    labelled = {"Measure": adopted.measure, "Source": adopted.source, "Reason": adopted.reason}
    return [f"{label}: {text}" for label, text in labelled.items() if text]


def _rules_facts(name: str, limit: Limit) -> list[str | None]:
    follows = not limit.adopted and limit.in_force and limit.in_force.origin == "adopted"
    whose, interval = "By the rules, " if follows else "", limit.interval
    return [
        limit.method and f"Method: {limit.method_title}",
        limit.method and limit.measure and f"Measure: {measure_text(limit)}",
        f"{whose}{interval_text(interval, limit.unit)} ({interval.method})" if interval else None,
        poorly_known(name, limit),
        limit.interval_note,
        f"Why: {' '.join(limit.reasons)}" if limit.reasons and limit.status != "determined" else None,
    ]


def advice_lines(limits: Mapping[str, Limit]) -> list[str]:
    lines, additions = [], list[str]()
    for key, limit in limits.items():
        if limit.advice:
            lines += [
                heading(advice_heading(limit_name(key, limit), limit)),
                *(wrap(item, "- ") for item in limit.advice),
            ]
        additions += [limit.lines_to_add] if limit.lines_to_add else []
    blocks: dict[str, list[str]] = {}
    for addition in additions:
        key, *entries = addition.splitlines()
        blocks[key] = list(dict.fromkeys(blocks.get(key, []) + entries))
    if blocks:
        lines += [
            "\nComplete these lines and add them to the stock file. If it already has the\n"
            "unindented key, add only the lines beneath it.\n"
        ]
        lines += [printable(line) for key, entries in blocks.items() for line in (key, *entries)]
    return lines


def step_lines(steps: Iterable[Step]) -> list[str]:
    lines = []
    for step in steps:
        quoted = step.outcome == "fired" or step.origin == "assumed" or (step.kind == "answer" and len(step.checks) > 1)
        lines.append(wrap(cited(step_text(step), step.sources if quoted else []), f"{step.step:>2}. "))
        details = [*map(check_text, step.checks), *step.details]
        details += [f"{reason_label(step)}: {step.reason}"] if step.reason else []
        lines += [wrap(detail, "    - ") for detail in details]
    return lines


def caution_lines(cautions: Sequence[Caution]) -> list[str]:
    return (
        [heading("Cautions"), *(wrap(cited(f"{c.text} {c.advice or ''}".strip(), c.sources), "! ") for c in cautions)]
        if cautions
        else []
    )


def table_lines(table: Table) -> list[str]:
    return ["", wrap(table.caption), "", grid(table_header(table), table_cells(table, "-"), numeric_columns(table))]


def section_lines(section: Section) -> list[str]:
    lines = [heading(section.title), *(wrap(paragraph) for paragraph in (*section.paragraphs, *section.advice))]
    return lines + [
        line for table in section.tables if table.rows and not table.export_only for line in table_lines(table)
    ]


def _rules_used(record: Record) -> list[str]:
    provenance, sentences = record.provenance, []
    if provenance.overlays:
        files = ", ".join(file.path.rsplit("/", 1)[-1] for file in provenance.overlays)
        changes = "; ".join(provenance.overlay_changes) or "nothing changed"
        sentences.append(f"The shipped rules were overlaid with {files}: {changes}.")
    if changed := provenance.changed_settings:
        settings = ", ".join(f"{name} = {show(provenance.settings[name], figures=12)}" for name in changed)
        sentences.append(f"Settings that differ from the defaults: {settings}.")
    return [wrap(sentence) for sentence in sentences]


def result_lines(record: Record) -> list[str]:
    caveat = [wrap(record.rule_set.caveat)] if record.rule_set.caveat else []
    stands = [wrap(standing_text(record), "Stock  ")] if standing_text(record) else []
    return [*caveat, *limit_lines(record.limits | record.points, record.rule_set), *stands]


def record_text(record: Record) -> str:
    """It ends with the result, which so stays on the screen."""
    lines = [heading(record.stock.name, "=").lstrip(), *_rules_used(record)]
    lines += [heading("Reasoning"), *step_lines(step for step in record.trace if step.kind != "caution")]
    if record.notes:
        lines += [heading("Notes"), *(wrap(note, "- ") for note in record.notes)]
    if record.trials:
        lines += [heading("What the meeting tried"), *(wrap(trial_text(trial), "- ") for trial in record.trials)]
    lines += [line for section in (*record.studies, record.status) if section for line in section_lines(section)]
    lines += [*advice_lines(record.limits), *alternative_caution_lines(record.limits), *caution_lines(record.cautions)]
    return "\n".join([*lines, heading("Result"), *result_lines(record)])
