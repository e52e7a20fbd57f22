"""Which of last year's answers still stand. Every number moves a little each year, so it is the verdicts that count."""

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import show
from lrpexpert.common.yamledit import YamlEditor
from lrpexpert.consultation.answering import analyses_of
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.meeting.evidence import asked_aside, turned
from lrpexpert.record import Step
from lrpexpert.stock.model import Answer
from lrpexpert.stock.saving import as_written
from lrpexpert.updating.account import Account
from lrpexpert.updating.last_year import LastYear


def carry_answers(last: LastYear, new: Consultation, editor: YamlEditor, account: Account) -> None:
    """An answer that is not in the file is asked for at the next meeting."""
    answers = {name: answer for name, answer in last.stock.answers.items() if name not in new.stock.answers}
    with_answers = new.varied(answers=new.stock.answers | answers)
    for name, answer in answers.items():
        if name not in new.base.questions:  # one of an overlay
            editor.put(("answers", name), as_written(answer))
            continue
        try:
            before = _as_last_year(last, name)
            text = before.text
            change = _what_changed(last, before, asked_aside(with_answers, name))
        except InputError as fault:
            text = new.base.questions[name].text
            change = f"The evidence cannot be worked out: {fault.cause}"
        said = _in_words(answer, new.base.questions[name].choices)
        if answer.value == "unknown":
            account.asked_again.append(f"{text} It was left open last year.")
        elif change:
            account.asked_again.append(f"{text} Last year: {said}. {change}")
            editor.append(("notes",), f'Last year\'s answer to "{text}" was: {said}. It is open again. {change}')
        else:
            editor.put(("answers", name), as_written(answer))
            account.carried.append(f"{text} Answer: {said}.")


def _in_words(answer: Answer, choices: dict[str, str]) -> str:
    value = choices.get(str(answer.value), show(answer.value))
    return f"{value} ({answer.reason.rstrip('.')})" if answer.reason else value


def _as_last_year(last: LastYear, name: str) -> Step:
    """The record has the tests that the meeting saw, so last year's models need not be fitted again."""
    for step in last.record.trace:
        if step.kind == "answer" and step.id == name:
            return step
    return asked_aside(last.consultation, name).trail.step(name)


def _what_changed(last: LastYear, before: Step, new: Consultation) -> str:
    """How the evidence on a question differs from last year's, if it does in a way that bears on the answer."""
    after = new.trail.step(before.id)
    sentences = []
    if before.evidence != after.evidence:
        sentences.append(f"The evidence gave {_verdict(before)}, and now gives {_verdict(after)}.")
    for check in turned(before, after):
        sentences.append(f"{check.text} (now {'met' if check.passed else 'NOT met'}).")
    if "index_peak" in analyses_of(new.base.questions[before.id]):  # it has no test that another peak would turn
        was = _peak_year(last.consultation)
        now = _peak_year(new)
        if was != now:
            sentences.append(f"The year of the highest index value was {show(was)}, and is now {show(now)}.")
    return " ".join(sentences)


def _peak_year(consultation: Consultation) -> object:
    trail = consultation.varied().trail
    trail.try_to_analyse("index_peak")
    return trail.facts.values.get("index_peak.peak_year")


def _verdict(step: Step) -> str:
    return "no answer" if step.evidence is None else show(step.evidence).replace("_", " ")
