"""Read a shipped rule set, and lay a Council's own rules over it."""

from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import cache
from itertools import chain, pairwise
from pathlib import Path
from typing import Any

from lrpexpert.common.errors import InputError, suggest
from lrpexpert.common.files import sha256, shipped
from lrpexpert.common.reading import folder_contents, is_folder, read_bytes
from lrpexpert.common.whereabouts import marked_path
from lrpexpert.common.yamlfile import MAX_BYTES, Place, Schema, YamlFile, parse_yaml
from lrpexpert.engine.base import RuleBase, RuleFile
from lrpexpert.engine.schema import Rule, Setting
from lrpexpert.record.consultation import DEFAULT_RULES, HashedFile, content_hash

# The default is in rules/ itself. Each other set is a folder there, which is laid over the default or over another.
RULE_SETS = ("extended", DEFAULT_RULES.name, "ices", "dfo", "with_priors")  # as a record lists its alternatives
LAID_OVER = {"with_priors": "extended"}
PARTS = (
    "references",
    "limits",
    "points",
    "branches",
    "settings",
    "questions",
    "methods",
    "rules",
    "cautions",
    "zones",
    "frameworks",
    "models",
    "histories",
    "candidates",
    "other_bodies",
    "second_opinions",
)
_ABOUT = ("title", "label", "caveat", "second_hand", "leads", "note")
_DROPPABLE = ("points", "settings", "questions", "methods", "rules", "cautions")

Places = dict[tuple[str, Any], tuple[YamlFile, Place]]


@dataclass(frozen=True)
class LoadedRules:
    base: RuleBase
    sha256: str
    shipped_sha256: str
    overlays: list[HashedFile] = field(default_factory=list)
    changes: list[str] = field(default_factory=list)
    places: Places = field(default_factory=dict)  # where each item was written

    @property
    def shipped(self) -> RuleBase:
        """The set before any overlay."""
        return rule_set(self.base.name).base

    def error(self, part: str, item: Any, cause: str, mend: str = "") -> InputError:
        cause = f"{_one_of(part)} '{item}' {cause}"
        if (part, item) not in self.places:
            return InputError(cause, mend)
        document, place = self.places[part, item]
        return document.error(place, cause, mend)


def _one_of(part: str) -> str:
    irregular = {"branches": "branch", "histories": "history", "other_bodies": "other body"}
    return irregular.get(part, part.removesuffix("s").replace("_", " "))


def rule_files(path: Path) -> list[Path]:
    if not is_folder(path):
        return [path]
    files = [file for file in folder_contents(path) if file.suffix in (".yaml", ".yml")]
    if not files:
        raise InputError("holds no rule file (*.yaml).", "'lrpexpert rules export DIR' writes some to edit.", path)
    return files


def load_rules(*overlays: Path, name: str = DEFAULT_RULES.name) -> LoadedRules:
    loaded = rule_set(name)
    for overlay in overlays:
        loaded = _lay(overlay, loaded)
    if not overlays:
        return loaded
    return replace(loaded, changes=_changes(loaded.shipped, loaded.base))


@cache
def rule_set(name: str) -> LoadedRules:
    if name not in RULE_SETS:
        raise InputError(f"There is no rule set called '{name}'.", suggest(name, RULE_SETS))
    if name == DEFAULT_RULES.name:
        loaded = _lay(shipped("rules"), LoadedRules(RuleBase(), "", ""))
    else:
        loaded = _lay(shipped("rules") / name, rule_set(LAID_OVER.get(name, DEFAULT_RULES.name)), name)
    return LoadedRules(loaded.base, loaded.sha256, loaded.sha256, places=loaded.places)


def _lay(path: Path, under: LoadedRules, name: str | None = None) -> LoadedRules:
    parts: dict[str, Any] = {part: dict(getattr(under.base, part)) for part in PARTS}
    parts |= {word: getattr(under.base, word) for word in (*_ABOUT, "headings")}
    places: Places = {}
    hashes = list(under.overlays)
    files = []
    for file in rule_files(path):
        content = read_bytes(file, MAX_BYTES)
        document = parse_yaml(content, file)
        files.append((document, document.validate(RuleFile)))
        hashes.append(HashedFile(path=marked_path(file), sha256=sha256(content)))
    for document, written in files:
        parts |= written.model_dump(include=set(_ABOUT), exclude_none=True)
        parts["headings"] = parts["headings"] | written.headings
        _prune(parts, document, written)
    for document, written in files:
        _add(parts, document, written, places, is_overlay=bool(under.sha256))
    for document, written in files:
        _complete_candidates(parts, document, written)
    for document, written in files:
        _amend(parts, document, written)
        _regroup(parts, written)
    _route_through_new_branches(parts)
    base = RuleBase.model_construct(name=name or under.base.name, **parts)
    return LoadedRules(base, content_hash(base.stored()), under.shipped_sha256, hashes, [], under.places | places)


def _prune(parts: dict[str, Any], document: YamlFile, written: RuleFile) -> None:
    for part, kept in written.keep_only.items():
        known = [str(name) for name in parts[part]]
        for position, name in enumerate(kept):
            if name not in known:
                raise document.error(
                    ("keep_only", part, position), f"there is no '{name}' to keep.", suggest(name, known)
                )
        parts[part] = {name: item for name, item in parts[part].items() if str(name) in kept}


def _route_through_new_branches(parts: dict[str, Any]) -> None:
    """A branch such as 2.5, to which no rule leads, is entered on the way to the next one and then leads on to it."""
    rules: dict[str, Rule] = parts["rules"]
    numbers = sorted(parts["branches"])
    for number, following in reversed(list(pairwise(numbers))):
        if isinstance(number, int) or any(rule.go_to == number for rule in rules.values()):
            continue
        for rule in list(rules.values()):
            if rule.go_to == following and (rule.branch or 0) < number:
                rules[rule.id] = rule.model_copy(update={"go_to": number})
        if not any(rule.branch == number and rule.is_catch_all and rule.go_to for rule in rules.values()):
            name = f"on_from_branch_{number}".replace(".", "_")
            because = "What this branch does not settle is left to the next."
            written = {"id": name, "when": {"branch": str(number)}, "go_to": following, "because": because}
            rules[name] = Rule.model_validate(written | {"source": {"basis": "project"}})


def _add(parts: dict[str, Any], document: YamlFile, written: RuleFile, places: Places, is_overlay: bool) -> None:
    for part in PARTS:
        for position, item in enumerate(getattr(written, part)):
            if (part, item.id) in places:
                other, place = places[part, item.id]
                cause = f"'{item.id}' is already defined in {other.path.name}, line {other.line(place)}."
                raise document.error((part, position), cause, "Keep one, or give each its own id.")
            places[part, item.id] = (document, (part, position))
            if isinstance(item, Rule) and is_overlay:
                parts[part] = _placed(parts[part], item, document, (part, position))
            elif isinstance(item, Setting) and item.id in parts[part]:
                group = item.group or parts[part][item.id].group
                parts[part][item.id] = item.model_copy(update={"group": group})
            else:
                parts[part][item.id] = item


def _complete_candidates(parts: dict[str, Any], document: YamlFile, written: RuleFile) -> None:
    """Each takes from its rule what it does not say itself."""
    for position, candidate in enumerate(written.candidates):
        if candidate.rule is None:
            continue
        place = ("candidates", position, "rule")
        rule = parts["rules"].get(candidate.rule)
        if rule is None:
            raise document.error(
                place, f"there is no rule '{candidate.rule}'.", suggest(candidate.rule, parts["rules"])
            )
        try:
            parts["candidates"][candidate.id] = candidate.completed(rule, parts["methods"].get(rule.method))
        except ValueError as why:
            mend = "In place of 'rule', give 'from' and 'title'."
            raise document.error(place, f"the rule '{rule.id}' {why}, so it gives no candidate.", mend) from None


def _placed(rules: dict[str, Rule], rule: Rule, document: YamlFile, place: Place) -> dict[str, Rule]:
    """A replaced rule keeps its place. A new one is the last resort of its branch, unless it says `before`."""
    if rule.id in rules and rule.before is None:
        return rules | {rule.id: rule}
    others = [other for other in rules.values() if other.id != rule.id]
    branch = [other for other in others if other.branch == rule.branch]
    names = [other.id for other in branch]
    if rule.before is not None and rule.before not in names:
        cause = f"Branch {rule.branch} has no rule '{rule.before}' to go before."
        raise document.error((*place, "before"), cause, suggest(rule.before, names))
    catch_alls = (other.id for other in branch if other.is_catch_all and other.limit in (None, rule.limit))
    ahead_of = rule.before or next(catch_alls, None)
    if ahead_of:
        others.insert(others.index(rules[ahead_of]), rule)
    else:
        others.append(rule)
    return {other.id: other for other in others}


def _amend(parts: dict[str, Any], document: YamlFile, written: RuleFile) -> None:
    key = "defaults" if "defaults" in document.data else "settings"
    for name, value in written.defaults.items():
        if name not in parts["settings"]:
            raise document.error((key, name), f"there is no setting '{name}'.", suggest(name, parts["settings"]))
        try:
            parts["settings"][name].parse(value)
        except ValueError as allowed:
            raise document.error((key, name), f"the setting '{name}' is '{value}'.", str(allowed)) from None
        parts["settings"][name] = parts["settings"][name].model_copy(update={"default": value})
    for position, name in enumerate(written.drop):
        # One id can name a caution and its threshold; the rule or caution is what is meant.
        holder = next((part for part in reversed(_DROPPABLE) if name in parts[part]), None)
        if holder is not None:
            del parts[holder][name]
        elif not _is_in_the_default(name):  # what a set has already dropped may be dropped again, as by its own export
            known = chain.from_iterable(parts[part] for part in _DROPPABLE)
            raise document.error(("drop", position), f"there is no '{name}' to drop.", suggest(name, list(known)))


def _regroup(parts: dict[str, Any], written: RuleFile) -> None:
    """Under `groups`, a setting goes to the first heading that has a pattern for its name."""
    parts["headings"] = parts["headings"] | {heading: heading for heading in written.groups}
    for name, setting in parts["settings"].items():
        for heading, patterns in written.groups.items():
            if any(fnmatchcase(name, pattern) for pattern in patterns):
                parts["settings"][name] = setting.model_copy(update={"group": heading})
                break


def _is_in_the_default(name: str) -> bool:
    default = rule_set(DEFAULT_RULES.name).base
    return any(name in getattr(default, part) for part in _DROPPABLE)


def _differ(before: Schema, after: Schema) -> bool:
    """In anything that can have an effect."""
    if isinstance(before, Setting):
        return before.model_dump(exclude={"earlier"}) != after.model_dump(exclude={"earlier"})
    return before != after


def _changes(old: RuleBase, new: RuleBase) -> list[str]:
    changes = []
    for part in PARTS:
        before = getattr(old, part)
        after = getattr(new, part)
        noun = _one_of(part)
        changes += [f"added {noun} {name}" for name in after if name not in before]
        in_both = [name for name in after if name in before]
        changes += [f"replaced {noun} {name}" for name in in_both if _differ(before[name], after[name])]
        changes += [f"dropped {noun} {name}" for name in before if name not in after]
    return changes
