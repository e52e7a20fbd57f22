"""How the decision itself would change: under each other answer, and without the latest years."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from lrpexpert.analyses.exhibits import marked, table
from lrpexpert.common.text import listing, show
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.engine.schema import Question
from lrpexpert.engine.terms import Value
from lrpexpert.record import Check, Limit, Section, Step
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.stock.model import Answer
from lrpexpert.studies.retrospective import ShortenedRuns, brief, retrospective, shortened_runs


def sensitivity(consultation: Consultation) -> list[Section]:
    return begin_sensitivity(consultation)()


def begin_sensitivity(consultation: Consultation) -> Callable[[], list[Section]]:
    """Set the slow part going, and give the function that finishes the study."""
    return partial(_sections, consultation, shortened_runs(consultation))


def _sections(consultation: Consultation, shortened: ShortenedRuns) -> list[Section]:
    consultation.decide()
    sections = [_decisions(consultation), retrospective(consultation, shortened)]
    if "stock_recruit" in consultation.trail.findings:
        from lrpexpert.analyses.recruitment.robustness import robustness_section  # it needs NumPy

        consultation.trail.analyse("robustness")
        sections.append(marked(robustness_section(consultation.context), consultation.objection("compensation")))
    return sections


def with_answer(consultation: Consultation, question: str, value: Value) -> Consultation:
    other = consultation.varied(answers=consultation.stock.answers | {question: Answer(value=value)})
    other.values_only = True
    return other


def _same(one: Limit, other: Limit) -> bool:
    return (one.method, one.value, one.status == "needs_answer") == (
        other.method,
        other.value,
        other.status == "needs_answer",
    )


def _margin(check: Check) -> float:
    """How far a number is from its threshold, as the log of their ratio."""
    if (
        isinstance(check.value, bool)
        or not isinstance(check.value, int | float)
        or not isinstance(check.threshold, int | float)
    ):
        return math.inf
    return abs(math.log(check.value / check.threshold)) if check.value * check.threshold > 0 else math.inf


def _deciding_check(step: Step) -> Check | None:
    """For a yes, the test nearest to failing. For a no, the failed test furthest from passing."""
    failed = [check for check in step.checks if not check.passed]
    return max(failed, key=_margin) if failed else min(step.checks, key=_margin, default=None)


@dataclass(frozen=True)
class _Alternative:
    """Another answer to one question on the path."""

    step: Step
    question: Question
    other: Any
    limits: dict[str, Limit] | None  # None where that path needs data that are faulty

    def changed(self, now: dict[str, Limit]) -> list[str]:
        return [name for name, limit in (self.limits or {}).items() if not _same(now[name], limit)]

    def row(self, now: dict[str, Limit]) -> list[str]:
        cells = ["the data have a fault"] * len(LIMIT_NAMES)
        if self.limits:
            cells = [brief(self.limits[name]) if name in self.changed(now) else "no change" for name in LIMIT_NAMES]
        grounds = "no data" if self.question.about_data else "no test"
        if check := _deciding_check(self.step):
            grounds = check.text
        change = f"{show(self.step.value) if self.step.origin else 'unknown'} -> {show(self.other)}"
        return [self.question.label or self.step.id, change, *cells, grounds]

    def values(self) -> dict[str, Any]:
        check, kept = _deciding_check(self.step), {"status", "method", "value", "unit"}
        return {
            "question": self.step.id,
            "answer": self.step.value,
            "other": self.other,
            "margin": math.exp(_margin(check)) if check else None,
            "limits": {name: limit.model_dump(include=kept) for name, limit in (self.limits or {}).items()},
        }


def _other_answers(question: Question, answer: object) -> list[Any]:
    """Every other choice; for a number, a quarter less and a quarter more."""
    if isinstance(answer, float):
        return [value for value in (answer * 0.75, answer * 1.25) if question.within(value) not in (None, answer)]
    return [value for value in map(question.parse, question.options()) if value != answer]


def _decisions(consultation: Consultation) -> Section:
    now, alternatives = consultation.decide(), []
    for step in {step.id: step for step in consultation.trail.steps if step.kind == "answer"}.values():
        question = consultation.base.questions[step.id]
        for other in _other_answers(question, step.value):
            limits = with_answer(consultation, step.id, other).limits_if_any()
            alternatives.append(_Alternative(step, question, other, limits))
    pivotal = [it.question for it in alternatives if it.changed(now) and not it.question.about_data]
    text = "No judgement on the path changes a limit."
    if pivotal:
        labels = listing(dict.fromkeys(f'"{question.label or question.id}"' for question in pivotal))
        text = f"Among the questions of judgement, another answer to {labels} would change a limit."
    columns = [("question", "Question"), ("change", "If changed"), *LIMIT_NAMES.items(), ("evidence", "Deciding test")]
    caption = "Each answer on the path, the limits that another answer would give, and the test that decided it."
    return Section(
        id="decision_sensitivity",
        title="Sensitivity of the decision",
        paragraphs=[text],
        values={"alternatives": [it.values() for it in alternatives]},
        tables=[table("alternatives", caption, columns, [it.row(now) for it in alternatives])],
    )
