"""Check that a rule base never takes one kind of thing for another: an F as a B_lim, or an index as SSB."""

from collections.abc import Iterator

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import listing
from lrpexpert.engine.loading import LoadedRules
from lrpexpert.engine.names import Vocabulary
from lrpexpert.engine.schema import CANDIDATE, Method, Rule


def measure_faults(loaded: LoadedRules, vocabulary: Vocabulary) -> Iterator[InputError]:
    """Every name must already be known."""
    checker = _Checker(loaded, vocabulary)
    for method in loaded.base.methods.values():
        yield from checker.method(method)
    for rule in loaded.base.rules.values():
        yield from checker.rule(rule)


class _Checker:
    def __init__(self, loaded: LoadedRules, vocabulary: Vocabulary) -> None:
        self.loaded = loaded
        self.base = loaded.base
        self.vocabulary = vocabulary

    def _of_name(self, name: str) -> set[str]:
        """What a fact, a quantity or a limit can measure."""
        goal = self.base.goals().get(name.removesuffix(".value"))
        return set(goal.measures if goal else self.vocabulary.facts.get(name, ()))

    def _of_method(self, method: Method) -> set[str]:
        if method.measure:
            return {method.measure}
        return set.intersection(*map(self._of_name, method.quantities()))

    def _words(self, measures: set[str]) -> str:
        return listing((words for key, words in self.vocabulary.measures.items() if key in measures), "or")

    def method(self, method: Method) -> Iterator[InputError]:
        for name in method.quantities():
            possible = self._of_name(name)
            if method.measure and method.measure not in possible:
                cause = f"has the measure '{method.measure}', but {name} is {self._words(possible)}."
                mend = f"Write 'measure: {max(possible)}', or take another quantity."
                yield self.loaded.error("methods", method.id, cause, mend)
        if not self._of_method(method):
            kinds = listing(f"{name} is {self._words(self._of_name(name))}" for name in method.quantities())
            yield self.loaded.error("methods", method.id, f"compares unlike things: {kinds}.", "Keep to one measure.")

    def rule(self, rule: Rule) -> Iterator[InputError]:
        gives: set[str] = set()  # what its limit can measure
        used = []
        if rule.method:
            gives = self._of_method(self.base.methods[rule.method])
            used = self.base.methods[rule.method].quantities()
        if rule.limit and gives and not gives & self._of_name(rule.limit):
            title = self.base.goals()[rule.limit].title
            cause = f"would give {self._words(gives)} as {title}, which is {self._words(self._of_name(rule.limit))}."
            yield self.loaded.error("rules", rule.id, cause, "Take another method.")
        for test in rule.tests:
            names = test.names()
            used += names
            sides = [gives if name == CANDIDATE else self._of_name(name) for name in names]
            if all(sides) and not set.intersection(*sides):
                cause = f"compares {names[0]} ({self._words(sides[0])}) with {names[1]} ({self._words(sides[1])})."
                yield self.loaded.error("rules", rule.id, cause, "Compare only values of one measure.")
        for analysis in sorted({name.split(".")[0] for name in used} & set(self.vocabulary.takers)):
            if not rule.given:
                cause = f"uses the analysis '{analysis}', which takes an input."
                yield self.loaded.error("rules", rule.id, cause, "Add 'given:' with the limit or question.")
