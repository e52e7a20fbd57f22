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
    if (one.status == "needs_answer") != (other.status == "needs_answer"):
        return False
    return one.method == other.method and one.value == other.value


def _margin(check: Check) -> float:
    """How far a number is from its threshold, as the log of their ratio."""
    if isinstance(check.value, bool) or not isinstance(check.value, int | float):
        return math.inf
    if not isinstance(check.threshold, int | float):
        return math.inf
    if check.value * check.threshold > 0:
        return abs(math.log(check.value / check.threshold))
    return math.inf


def _deciding_check(step: Step) -> Check | None:
    """For a yes, the test nearest to failing. For a no, the failed test furthest from passing."""
    failed = [check for check in step.checks if not check.passed]
    if failed:
        return max(failed, key=_margin)
    return min(step.checks, key=_margin, default=None)


@dataclass(frozen=True)
class _OtherAnswer:
    """Another answer to one question on the path."""

    step: Step
    question: Question
    answer: Any
    limits: dict[str, Limit]  # empty where that path needs data that are faulty
    changed: list[str]  # those of them that differ from the consultation's own

    def row(self) -> list[str]:
        answered = show(self.step.value) if self.step.origin else "unknown"
        effects = [self._effect_on(key) for key in LIMIT_NAMES]
        return [self.question.label or self.step.id, f"{answered} -> {show(self.answer)}", *effects, self._grounds()]

    def _effect_on(self, key: str) -> str:
        if not self.limits:
            return "the data have a fault"
        if key in self.changed:
            return brief(self.limits[key])
        return "no change"

    def _grounds(self) -> str:
        check = _deciding_check(self.step)
        if check:
            return check.text
        return "no data" if self.question.about_data else "no test"

    def values(self) -> dict[str, Any]:
        check = _deciding_check(self.step)
        kept = {"status", "method", "value", "unit"}
        return {
            "question": self.step.id,
            "answer": self.step.value,
            "other": self.answer,
            "margin": math.exp(_margin(check)) if check else None,
            "limits": {key: limit.model_dump(include=kept) for key, limit in self.limits.items()},
        }


def _answers_besides(question: Question, answer: object) -> list[Any]:
    """Every other choice; for a number, a quarter less and a quarter more."""
    if isinstance(answer, float):
        return [value for value in (answer * 0.75, answer * 1.25) if question.within(value) not in (None, answer)]
    return [value for value in map(question.parse, question.options()) if value != answer]


def _other_answers(consultation: Consultation) -> list[_OtherAnswer]:
    decided = consultation.decide()
    answered = {step.id: step for step in consultation.trail.steps if step.kind == "answer"}
    others = []
    for step in answered.values():
        question = consultation.base.questions[step.id]
        for answer in _answers_besides(question, step.value):
            limits = with_answer(consultation, step.id, answer).limits_if_any() or {}
            changed = [key for key, limit in limits.items() if not _same(decided[key], limit)]
            others.append(_OtherAnswer(step, question, answer, limits, changed))
    return others


def _decisions(consultation: Consultation) -> Section:
    others = _other_answers(consultation)
    pivotal = [other.question for other in others if other.changed and not other.question.about_data]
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
        values={"alternatives": [other.values() for other in others]},
        tables=[table("alternatives", caption, columns, [other.row() for other in others])],
    )
