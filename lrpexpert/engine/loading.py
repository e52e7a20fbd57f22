"""Read the shipped rules, and lay a Council's own over them."""

from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from lrpexpert.common.errors import InputError, suggest
from lrpexpert.common.files import sha256, shipped
from lrpexpert.common.reading import folder_contents, is_folder, read_bytes
from lrpexpert.common.whereabouts import marked_path
from lrpexpert.common.yamlfile import MAX_BYTES, Place, YamlFile, parse_yaml
from lrpexpert.engine.schema import Rule, RuleBase, RuleFile
from lrpexpert.record.consultation import HashedFile, content_hash

PARTS = ("references", "limits", "branches", "settings", "questions", "methods", "rules", "cautions", "zones")
_DROPPABLE = ("settings", "questions", "methods", "rules", "cautions")

Places = dict[tuple[str, Any], tuple[YamlFile, Place]]


@dataclass(frozen=True)
class LoadedRules:
    base: RuleBase
    sha256: str
    shipped_sha256: str
    overlays: list[HashedFile] = field(default_factory=list)
    changes: list[str] = field(default_factory=list)
    places: Places = field(default_factory=dict)  # where each item was written

    def error(self, part: str, item: Any, cause: str, mend: str = "") -> InputError:
        cause = f"{part[:-1] if part != 'branches' else 'branch'} '{item}' {cause}"
        if (part, item) not in self.places:
            return InputError(cause, mend)
        document, place = self.places[part, item]
        return document.error(place, cause, mend)


def rule_files(path: Path) -> list[Path]:
    if not is_folder(path):
        return [path]
    found = [file for file in folder_contents(path) if file.suffix in (".yaml", ".yml")]
    if not found:
        raise InputError("holds no rule file (*.yaml).", "'lrpexpert rules export DIR' writes some to edit.", path)
    return found


def load_rules(overlay: Path | None = None) -> LoadedRules:
    return _shipped() if overlay is None else _lay(overlay, _shipped())


@cache
def _shipped() -> LoadedRules:
    loaded = _lay(shipped("rules"), LoadedRules(RuleBase(), "", ""))
    return LoadedRules(loaded.base, loaded.sha256, loaded.sha256, places=loaded.places)


def _lay(path: Path, under: LoadedRules) -> LoadedRules:
    parts: dict[str, dict[Any, Any]] = {part: dict(getattr(under.base, part)) for part in PARTS}
    places: Places = {}
    note, hashes, files = under.base.note, [], []
    for file in rule_files(path):
        content = read_bytes(file, MAX_BYTES)
        document = parse_yaml(content, file)
        files.append((document, document.validate(RuleFile)))
        hashes.append(HashedFile(path=marked_path(file), sha256=sha256(content)))
    for document, written in files:
        note = written.note or note
        _add(parts, document, written, places, is_overlay=bool(under.sha256))
    for document, written in files:
        _amend(parts, document, written)
    base = RuleBase.model_construct(note=note, **parts)  # type: ignore[arg-type]
    changes = _changes(under.base, base)
    return LoadedRules(base, content_hash(base.stored()), under.sha256, hashes, changes, under.places | places)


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
            else:
                parts[part][item.id] = item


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
    catch_alls = (o.id for o in branch if not o.conditions and not o.method and o.limit in (None, rule.limit))
    ahead_of = rule.before or next(catch_alls, None)
    order = [other.id for other in others]
    others.insert(order.index(ahead_of) if ahead_of else len(order), rule)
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
        if holder is None:
            known = [other for part in _DROPPABLE for other in parts[part]]
            raise document.error(("drop", position), f"there is no '{name}' to drop.", suggest(name, known))
        del parts[holder][name]


def _changes(old: RuleBase, new: RuleBase) -> list[str]:
    changes = []
    for part in PARTS:
        before, after = getattr(old, part), getattr(new, part)
        noun = "branch" if part == "branches" else part[:-1]
        changes += [f"added {noun} {name}" for name in after if name not in before]
        changes += [f"replaced {noun} {name}" for name in after if name in before and before[name] != after[name]]
        changes += [f"dropped {noun} {name}" for name in before if name not in after]
    return changes
