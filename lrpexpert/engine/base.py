"""A whole rule base, and the form of one file of it."""

import math
from collections.abc import Collection
from functools import cached_property
from typing import Any, Literal

from pydantic import Field

from lrpexpert.common.yamlfile import Schema
from lrpexpert.engine.opinions import CandidateEntry, OtherBody, SecondOpinion
from lrpexpert.engine.schema import (
    Branch,
    CautionRule,
    EstimateSlot,
    Framework,
    Goal,
    History,
    Method,
    Model,
    Question,
    Reference,
    Rule,
    Setting,
    Zone,
)
from lrpexpert.engine.terms import BranchNumber, Value
from lrpexpert.record.consultation import DEFAULT_RULES, RuleSet

_ORDERED = ("points", "questions", "rules", "cautions", "zones", "candidates", "other_bodies")
Prunable = Literal["branches", "questions", "methods", "rules", "cautions", "zones"]


class RuleBase(Schema):
    """Each part maps an id to its item, in written order."""

    name: str = DEFAULT_RULES.name  # of the shipped set that these rules are, or are laid over
    title: str = DEFAULT_RULES.title
    label: str = DEFAULT_RULES.label
    caveat: str = ""  # shown wherever a result of these rules is
    second_hand: bool = False  # whether they are read from accounts of a body's rules, and not from those rules
    leads: bool = False  # whether readers see its alternative to a limit before those of the other sets
    note: str = ""
    limits: dict[str, Goal] = {}
    points: dict[str, Goal] = {}  # further reference points, which a stock may lack
    branches: dict[BranchNumber, Branch] = {}
    questions: dict[str, Question] = {}
    methods: dict[str, Method] = {}
    rules: dict[str, Rule] = {}
    cautions: dict[str, CautionRule] = {}
    zones: dict[str, Zone] = {}
    frameworks: dict[str, Framework] = {}
    models: dict[str, Model] = {}
    histories: dict[str, History] = {}
    candidates: dict[str, CandidateEntry] = {}
    other_bodies: dict[str, OtherBody] = {}
    second_opinions: dict[str, SecondOpinion] = {}
    settings: dict[str, Setting] = {}
    references: dict[str, Reference] = {}
    headings: dict[str, str] = {}  # of the groups of settings, in the order in which they are shown

    def ordered_rules(self) -> list[Rule]:
        """Those that are in no branch come last."""
        return sorted(self.rules.values(), key=lambda rule: math.inf if rule.branch is None else rule.branch)

    def heading(self) -> RuleSet:
        return RuleSet(name=self.name, title=self.title, caveat=self.caveat, label=self.label)

    def goals(self) -> dict[str, Goal]:
        return self.limits | self.points

    def means_the_same(self, limit: str, other: "RuleBase") -> bool:
        """ICES's F_lim, for one, is not NAFO's, and the two must not stand in for each other."""
        return self.limits[limit].meaning == other.limits[limit].meaning

    def needs(self, rule: Rule) -> list[str]:
        """The limits and points that must be settled before this rule can be judged."""
        names = [*rule.operands(), rule.given or ""]
        for test in rule.tests:
            names += test.names()
        if rule.method in self.methods:
            names += self.methods[rule.method].quantities()
        named = {name.split(".")[0] for name in names}
        return [goal for goal in self.goals() if goal in named]

    def questions_of(self, rule: Rule) -> list[str]:
        """Its conditions, then any answer that its arithmetic or its analysis takes."""
        inputs = [name for name in (*rule.operands(), rule.given or "") if name in self.questions]
        return list(dict.fromkeys([*rule.conditions, *inputs]))

    def model_for(self, measure: str | None) -> Model | None:
        return next((model for model in self.models.values() if measure in model.measures), None)

    def estimates(self) -> dict[str, EstimateSlot]:
        return {method.estimate.id: method.estimate for method in self.methods.values() if method.estimate}

    def estimates_for(self, limits: Collection[str]) -> set[str]:
        """The supplied estimates that a method for one of these limits takes."""
        methods = [self.methods[rule.method] for rule in self.rules.values() if rule.method and rule.limit in limits]
        return {method.estimate.id for method in methods if method.estimate}

    def settings_by_heading(self) -> dict[str, list[Setting]]:
        """A group that has no heading is its own. Settings that are in no group come last."""
        listed: dict[str, list[Setting]] = {heading: [] for heading in self.headings.values()}
        for setting in self.settings.values():
            if setting.group:
                heading = self.headings.get(setting.group, setting.group)
                listed.setdefault(heading, []).append(setting)
        ungrouped = [setting for setting in self.settings.values() if not setting.group]
        listed.setdefault("Other settings", []).extend(ungrouped)
        return listed

    def defaults(self) -> dict[str, Value | None]:
        return dict(self._defaults)

    @cached_property
    def _defaults(self) -> dict[str, Value | None]:
        """A `model_copy` keeps this, so change the settings only of rules that have not been used."""
        return {name: setting.parse(setting.default) for name, setting in self.settings.items()}

    def stored(self) -> dict[str, Any]:
        """As a record keeps it. The parts whose order matters are lists, since JSON keys have none."""
        parts = self.model_dump(mode="json", by_alias=True, exclude_defaults=True, exclude={"headings"})
        return parts | {part: list(parts[part].values()) for part in _ORDERED if part in parts}

    @classmethod
    def expand(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        parts = dict(given)
        for part in _ORDERED:
            if isinstance(parts.get(part), list):
                parts[part] = {_id_of(item): item for item in parts[part]}
        return parts


def _id_of(item: object) -> str:
    """Anything but a mapping is refused later, with its place."""
    return str(item.get("id")) if isinstance(item, dict) else ""


class RuleFile(Schema):
    """One YAML file, shipped or laid over the shipped ones."""

    format: int = Field(1, ge=1, le=1)
    title: str | None = None  # the rules' name in a sentence
    label: str | None = None  # their name in a table
    caveat: str | None = None  # a warning that is shown with every result
    second_hand: bool | None = None  # whether a shipped set is read from accounts of a body's rules
    leads: bool | None = None  # whether readers see a shipped set's alternative first
    note: str | None = None  # on the chart
    keep_only: dict[Prunable, list[str]] = {}  # the ids to keep of the rules beneath, in each part named
    limits: list[Goal] = []
    points: list[Goal] = []  # further reference points, which are decided like limits
    branches: list[Branch] = []
    questions: list[Question] = []
    methods: list[Method] = []
    rules: list[Rule] = []  # tried in order. One that uses the other limit waits until that is settled
    cautions: list[CautionRule] = []
    zones: list[Zone] = []
    frameworks: list[Framework] = []
    models: list[Model] = []  # described in the exported models.yaml
    histories: list[History] = []  # likewise
    candidates: list[CandidateEntry] = []  # what `estimate` shows; described in the exported candidates.yaml
    other_bodies: list[OtherBody] = []  # likewise
    second_opinions: list[SecondOpinion] = []  # likewise
    settings: list[Setting] = []
    references: list[Reference] = []
    defaults: dict[str, str] = {}  # new defaults for settings that exist. `settings: {name: value}` means the same
    drop: list[str] = []  # ids of rules, cautions, questions, methods, settings or points
    headings: dict[str, str] = {}  # of each group of settings, in the order in which they are shown
    groups: dict[str, list[str]] = {}  # a heading, and patterns for the names of the settings to put under it

    @classmethod
    def expand(cls, given: Any) -> Any:
        """`settings: {name: value}`, as a stock file has it, means `defaults`."""
        if isinstance(given, dict) and isinstance(given.get("settings"), dict) and "defaults" not in given:
            return {"defaults" if key == "settings" else key: value for key, value in given.items()}
        return given
