"""Writing last year's choices and decisions into this year's stock file."""

import re
from typing import Any

from lrpexpert.analyses.proxy_index import proxy_index
from lrpexpert.common.text import counted, listing, rounded, show, year_ranges
from lrpexpert.common.yamledit import YamlEditor
from lrpexpert.common.yamlfile import Place, YamlFile
from lrpexpert.engine.terms import as_number
from lrpexpert.meeting.amounts import entry_in_words
from lrpexpert.meeting.changes import years_in
from lrpexpert.record.consultation import limit_name
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import AdoptedValue
from lrpexpert.stock.saving import as_written, table_paths
from lrpexpert.stock.schema import SeriesSpec, StockFile
from lrpexpert.stock.size_limits import LAST_YEAR
from lrpexpert.stock.tables.sources import inherit
from lrpexpert.updating.account import Account
from lrpexpert.updating.last_year import LastYear
from lrpexpert.updating.likeness import label_at

_ASSUMED_RECRUITS = re.compile(r"The recruits of ([\d, -]+) .*'exclude_years' leaves them out")
_LISTED_BY_THE_SOURCE = re.compile(r"The Blim that .* lists\.")
_AT_AGE_CHOICES = ("ages", "f_before_spawning", "m_before_spawning")
_AT_AGE_QUANTITIES = ("natural_mortality", "selectivity", "maturity", "stock_weight", "catch_weight")


class Carrier:
    def __init__(self, last: LastYear, editor: YamlEditor, account: Account) -> None:
        self.last = last
        self.editor = editor
        self.account = account
        self.old_tables: list[Place] = []  # the places that name one of last year's tables
        self._left_out: set[str] = set()  # years and indices, as a note would name them

    def _new_keys(self) -> StockFile:
        return YamlFile(self.last.path, self.editor.data).validate(StockFile)

    def carry_what_the_source_lacks(self) -> None:
        """Series and tables that the analyst had added to last year's assessment."""
        keys = self.last.keys
        for place, series in keys.series().items():
            if self._new_place(place) is None:
                self._bring_series(place, series)
        self._keep_the_index_for_proxies()
        for key in ("at_age", "survey_sets"):
            if getattr(keys, key) and key not in self.editor.data:
                self._bring((key,), getattr(keys, key).model_dump(exclude_unset=True), f"the data under '{key}'")
        if keys.at_age is None:
            return
        new = self.editor.data["at_age"]
        for key in _AT_AGE_QUANTITIES:
            quantity = getattr(keys.at_age, key)
            if quantity and key not in new and (quantity.file or quantity.value is not None):
                self._bring(("at_age", key), quantity.model_dump(exclude_unset=True), f"'at_age.{key}'")

    def _bring_series(self, place: Place, series: SeriesSpec) -> None:
        if series.values is None:
            series = inherit(series, self.last.keys.data)
        entry = series.model_dump(exclude_unset=True, exclude={"years"})
        label = label_at(self.last.keys, place)
        if place[0] == "indices":
            entry["name"] = self.last.keys.index_names()[int(place[1])]
            if not self.editor.data.get("indices"):
                return self._bring(("indices",), [entry], label)
            place = ("indices", len(self.editor.data["indices"]))
        self._bring(place, entry, label)

    def _bring(self, place: Place, entry: Any, label: str) -> None:
        self.editor.put(place, entry)
        self.old_tables += [table for table, _ in table_paths(entry, place)]
        self.account.warnings.append(f"The new source does not have {label}, so last year's values stand.")

    def _keep_the_index_for_proxies(self) -> None:
        """The first index serves the index methods, unless one is named. One that was brought along comes last."""
        before = self.last.keys.index_names()
        now = self._new_keys().index_names()
        if now == before or not self.last.stock.indices or self.last.keys.index_for_proxies:
            return
        used = proxy_index(self.last.consultation.context)
        if used and used.name in now:
            self.editor.put(("index_for_proxies",), used.name)

    def _new_place(self, place: Place) -> Place | None:
        if place[0] != "indices":
            return place if place[0] in self.editor.data else None
        name = self.last.keys.index_names()[int(place[1])]
        names = self._new_keys().index_names()
        return ("indices", names.index(name)) if name in names else None

    def carry_choices(self) -> None:
        keys = self.last.keys
        self.editor.put(("name",), keys.name)
        for place, series in keys.series().items():
            new_place = self._new_place(place)
            if new_place:
                self._carry_series(place, new_place, series)
        if keys.survey_sets and "survey_sets" in self.editor.data:
            self._carry_years(("survey_sets",), ("survey_sets",), keys.survey_sets, set())
        if keys.at_age and "at_age" in self.editor.data:
            for key in _AT_AGE_CHOICES:
                if key in keys.at_age.model_fields_set and key not in self.editor.data["at_age"]:
                    self._carry(("at_age", key), getattr(keys.at_age, key), f"at_age.{key}")
            self._compare_years_at_age()
        if keys.rules:
            self._carry(("rules",), keys.rules, "The rule set")
        if keys.index_for_proxies:
            self._carry(("index_for_proxies",), keys.index_for_proxies, "The index for the proxies")
        for name, typed in keys.settings.items():
            if typed is not None:
                value = as_number(typed)
                self._carry(("settings", name), typed if value is None else value, f"The setting {name}")
        self._carry_scenarios()
        self._carry_reasons()
        for key in ("estimates", "current"):
            if self.last.text.data.get(key) and key not in self.editor.data:
                names = listing(self.last.text.data[key])
                sentence = f"'{key}' ({names}) came from last year's assessment, and is not carried. Add this year's."
                self.account.warnings.append(sentence)

    def _carry(self, place: Place, value: Any, label: str) -> None:
        self.editor.put(place, value)
        shown = "-".join(map(str, value)) if isinstance(value, tuple) else show(value, figures=12)
        self.account.carried.append(f"{label}: {shown}.")

    def _compare_years_at_age(self) -> None:
        before = self.last.keys.at_age
        now = self._new_keys().at_age
        if before and now and before.years and now.years and before.years != now.years:
            self.account.carried.append(
                f"The vectors at age are now means of {now.years[0]}-{now.years[1]}. "
                f"Last year's were of {before.years[0]}-{before.years[1]}."
            )

    def _carry_series(self, place: Place, new_place: Place, series: SeriesSpec) -> None:
        label = label_at(self.last.keys, place)
        new = self._new_keys().series()[new_place]
        self._carry_years(place, new_place, series, set(new.exclude_years))
        for key in ("lag", "timing", "weight"):
            if key in series.model_fields_set and getattr(series, key) != getattr(new, key):
                self._carry((*new_place, key), getattr(series, key), f"The {key} of {label}")
        if series.cv is not None and not (new.cv or new.cv_column or new.interval or new.draws):
            self._carry((*new_place, "cv"), series.cv, f"The CV of the latest value of {label}")
        if getattr(series, "exclude", False):
            self.editor.put((*new_place, "exclude"), True)
            self._left_out.add(self.last.keys.index_names()[int(place[1])])
            self._tell_of_exclusion((*place, "exclude"), f"Leaving out {label}")

    def _carry_years(self, place: Place, new_place: Place, series: Any, excluded_now: set[int]) -> None:
        label = label_at(self.last.keys, place)
        if series.years:
            first, last = series.years
            self.editor.put((*new_place, "years"), (first or None, None if last == LAST_YEAR else last))
            words = f"from {first}" if first else ""
            if last != LAST_YEAR:
                words = f"{words} up to {last}".strip()
                self.account.warnings.append(f"'years' still ends {label} in {last}, so any later year is not used.")
            self._tell_of_exclusion((*place, "years"), f"Using {label} {words}")
        excluded = set(series.exclude_years)
        if place == ("recruits",):
            assumed = excluded & self._assumed_recruits()
            excluded -= assumed
            if assumed - excluded_now:
                years = year_ranges(assumed - excluded_now)
                self.account.left_behind.append(f"Leaving out the recruits of {years}, which were then only assumed.")
        if excluded:
            self.editor.put((*new_place, "exclude_years"), tuple(sorted(excluded | excluded_now)))
            self._left_out.update(map(str, excluded))
            self._tell_of_exclusion((*place, "exclude_years"), f"Leaving {year_ranges(excluded)} out of {label}")

    def _assumed_recruits(self) -> set[int]:
        """Those that last year's import left out by itself, as its notes say. The new import judges them afresh."""
        matches = filter(None, map(_ASSUMED_RECRUITS.match, self.last.keys.notes))
        return years_in(", ".join(match[1].strip() for match in matches))

    def _tell_of_exclusion(self, place: Place, what: str) -> None:
        """A comment beside it is its reason, and becomes a note."""
        comment = self.last.text.comment_at(place)
        if comment:
            what = f"{what}: {comment.rstrip('.')}"
            self.editor.append(("notes",), f"{what}.")
        self.account.carried.append(f"{what}.")

    def _carry_scenarios(self) -> None:
        scenarios = self.last.keys.scenarios.model_dump(exclude_unset=True)
        project = scenarios.get("project", {})
        if project.pop("first_catches", None):
            self.account.warnings.append("'first_catches' was for last year's projection, and is not carried.")
        if project.pop("more_catches", None):
            self.account.left_behind.append("The catches that were added to last year's risk table.")
        carried = {key: value for key, value in scenarios.items() if value not in ({}, None)}
        for key, value in carried.items():
            self.editor.put(("scenarios", key), value)
        if carried:
            self.account.carried.append("The scenarios for projections.")

    def _carry_reasons(self) -> None:
        """Those of the changes that a meeting kept, and the notes that speak of something that is left out."""
        kept = [trial for trial in self.last.keys.trials if trial.kept]
        if kept:
            entries = [trial.model_dump(include={"change", "kept", "reason"}, exclude_none=True) for trial in kept]
            self.editor.put(("trials",), entries)
        for trial in kept:
            if trial.reason:
                self.account.carried.append(f"A meeting kept '{trial.change}' because {trial.reason.rstrip('.')}.")
        behind = 0
        for note in self.last.keys.notes:
            if note in self._new_keys().notes:
                continue
            gives_a_reason = note.startswith("Using ") or any(name in note for name in self._left_out)
            if gives_a_reason and not _ASSUMED_RECRUITS.match(note):
                self.editor.append(("notes",), note)
                self.account.carried.append(f"The note: {note}")
            else:
                behind += 1
        if behind:
            self.account.left_behind.append(f"{counted(behind, 'note')} on last year's import and meeting.")

    def carry_limits(self) -> None:
        """Each limit in force becomes `previous`. One that the Council adopted also stays adopted."""
        listed = self._new_keys().adopted
        for key, limit in self.last.record.limits.items():
            name = limit_name(key, limit)
            adopted = self._with_measure("adopted", key)
            previous = adopted or self._by_the_rules(key) or self._with_measure("previous", key)
            from_the_source = getattr(listed, key)
            if previous and previous.defined_as:  # or the new assessment would rewrite last year's value
                then = {"value": rounded(previous.value, 6), "was_defined_as": previous.defined_as, "defined_as": None}
                previous = previous.model_copy(update=then)
            if previous:
                self.editor.put(("previous", key), as_written(previous))
                self.account.carried.append(f"{name} of last year, as 'previous': {entry_in_words(previous)}.")
            if adopted and not (from_the_source and _LISTED_BY_THE_SOURCE.fullmatch(adopted.reason or "")):
                self.editor.put(("adopted", key), as_written(adopted))
                words = adopted.defined_as.words() if adopted.defined_as else entry_in_words(adopted)
                self.account.carried.append(f"{name} stays in force, as adopted: {words}.")
            if from_the_source and from_the_source.value and from_the_source.value != (adopted and adopted.value):
                in_use = getattr(self._new_keys().adopted, key) == from_the_source
                outcome = "It is now in force." if in_use else "The adopted one stays in force."
                value = show(from_the_source.value, from_the_source.unit, 12)
                self.account.warnings.append(f"The new source lists a {name} of {value}. {outcome}")

    def _with_measure(self, part: str, key: str) -> AdoptedValue | None:
        """With no measure stated, a value would take that of whatever method the rules choose this year."""
        entry: AdoptedValue | None = getattr(self.last.stock, part).get(key)
        recorded = getattr(self.last.record.limits[key], part)
        if entry is None or entry.measure or recorded is None or recorded.measure is None:
            return entry
        return entry.model_copy(update={"measure": Measure.in_record(recorded.measure).value})

    def _by_the_rules(self, key: str) -> AdoptedValue | None:
        """To the figures that were reported."""
        record = self.last.record
        limit = record.limits[key]
        if limit.value is None or limit.unit is None or limit.measure is None:
            return None
        source = f"{limit.method_title}, by {record.rule_set.title}"
        measure = Measure.in_record(limit.measure).value
        return AdoptedValue(value=rounded(limit.value), unit=limit.unit, measure=measure, source=source)
