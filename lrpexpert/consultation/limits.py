"""The limits and points as they are settled. Here their quantities take the form that the record keeps."""

from typing import Any

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.finding import Origin, Quantity
from lrpexpert.consultation.decisions import council_quantity, on_another_index, possible_measures
from lrpexpert.consultation.valuing import Working
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.facts import Facts
from lrpexpert.record import Adopted, InForce, Interval, Limit
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import AdoptedValue, Stock

_ROUNDING = 1.1  # an adopted value within this factor of the rules' own is only a rounding of it


class Settled:
    """The limits and further points decided so far, each under its key, such as "b_lim".

    At a meeting the context outlives each decision, so the Council's values are read from `stock` and not from it.
    """

    def __init__(self, base: RuleBase, stock: Stock, context: Context, facts: Facts) -> None:
        self.base = base
        self.stock = stock
        self.context = context
        self.facts = facts
        self.workings: dict[str, Working] = {}
        self.by_rules: dict[str, Quantity] = {}
        self.in_force: dict[str, Quantity] = {}  # the adopted value if there is one, else the rules'
        self.limits: dict[str, Limit] = {}  # for the record, whether or not they have a value
        self.points: dict[str, Limit] = {}

    def settle(self, key: str, limit: Limit, working: Working | None = None) -> None:
        """`limit` has the status and the reasoning. The values are added here."""
        for_the_record = self.limits if key in self.base.limits else self.points
        for_the_record[key] = limit
        fields = {}
        if working:
            self.workings[key] = working
            self.by_rules[key] = working.result()
            fields = self._values(key, limit)
        in_force = self._in_force(key)
        if in_force:
            self.in_force[key] = in_force
        for_the_record[key] = limit.model_copy(update=fields | self._decisions(key))
        self._tell_the_rules(key, for_the_record[key])

    def council_values(self, key: str) -> dict[str, AdoptedValue]:
        """The stock file's entries for this limit, under 'adopted' and 'previous'."""
        parts: dict[str, Any] = {"adopted": self.stock.adopted, "previous": self.stock.previous}
        return {name: part[key] for name, part in parts.items() if key in part}

    def possible_measures(self, key: str, entry: AdoptedValue) -> list[Measure]:
        """What a value of the Council's for this limit can measure, the likeliest first."""
        if key in self.by_rules:
            ours = self.by_rules[key]
            return possible_measures(self.context, key, entry, ours.measure, ours.unit)
        method = self.base.methods.get(self.limits[key].method or "")
        measure = Measure(method.measure) if method and method.measure else None
        return possible_measures(self.context, key, entry, measure, None)

    def adopted(self) -> dict[str, Quantity]:
        """The limits that are in force by the Council's decision."""
        in_force = {key: self.in_force[key] for key in self.limits if key in self.in_force}
        return {key: limit for key, limit in in_force.items() if limit.origin == Origin.ADOPTED}

    def adopted_on_a_survey(self) -> list[str]:
        """The adopted limits that are on the scale of a survey, and do not say of which survey."""
        undefined = {key: limit for key, limit in self.adopted().items() if not limit.definition}
        return [key for key, limit in undefined.items() if limit.measure and limit.measure.is_on_a_survey]

    def adopted_gap(self, key: str) -> float | None:
        """The factor between the adopted value and the rules' own, where the two can be compared."""
        adopted = self.adopted().get(key)
        ours = self.by_rules.get(key)
        if adopted and ours and adopted.measure == ours.measure and not on_another_index(self.context, adopted):
            return adopted.gap_to(ours)
        return None

    def is_replaced(self, key: str) -> bool:
        """Whether the Council has adopted a value that is more than a rounding of the rules' own."""
        if key not in self.adopted() or key not in self.by_rules:
            return False
        gap = self.adopted_gap(key)
        return gap is None or gap > _ROUNDING

    def _council_quantity(self, key: str, entry: AdoptedValue) -> Quantity:
        return council_quantity(self.context, entry, self.possible_measures(key, entry))

    def _in_force(self, key: str) -> Quantity | None:
        """A point that is a multiple of a limit is the same multiple of the limit in force."""
        entry = self.council_values(key).get("adopted")
        if entry:
            return self._council_quantity(key, entry)
        parent = self.workings[key].parent if key in self.workings else None
        if parent and key in self.base.points and self.in_force[parent].origin == Origin.ADOPTED:
            return self.in_force[parent].times(self.by_rules[key].value / self.by_rules[parent].value)
        return self.by_rules.get(key)

    def _values(self, key: str, limit: Limit) -> dict[str, Any]:
        quantity = self.by_rules[key]
        notes = [quantity.interval_note]
        interval = quantity.interval
        if interval and quantity.origin == Origin.ESTIMATED:
            method = self.base.methods[limit.method or ""]
            notes.append(method.interval_note)
            interval = interval.model_copy(update={"leaves_out": method.interval_leaves_out})
        values = _value_in_words(quantity)
        values["interval"] = interval
        values["interval_given_model"] = quantity.interval_given_model
        values["interval_note"] = " ".join(filter(None, notes)) or None
        values["poorly_known"] = self._too_wide(quantity.interval)
        if quantity.measure == Measure.FBAR and self.stock.at_age:
            values["ages"] = list(self.stock.at_age.fbar_ages)
        return values

    def _too_wide(self, interval: Interval | None) -> bool:
        if interval is None:
            return False
        if interval.lower is None or interval.upper is None:
            return True
        return bool(interval.upper > interval.lower * self.context.settings.poorly_known_spread)

    def _decisions(self, key: str) -> dict[str, Any]:
        """The fields of a Limit that say what the Council has decided, and so what is in force."""
        fields: dict[str, Any] = {}
        entries = self.council_values(key)
        quantities = {part: self._council_quantity(key, entry) for part, entry in entries.items()}
        for part, entry in entries.items():
            definition = entry.defined_as or entry.was_defined_as
            fields[part] = Adopted(
                **_value_in_words(quantities[part]),
                reason=entry.reason,
                source=entry.source,
                definition=definition.words() if definition else None,
                interval=quantities[part].interval,
            )
        in_force = self.in_force.get(key)
        if in_force is None:
            return fields
        origin: Any = "adopted" if in_force.origin == Origin.ADOPTED else "rules"
        fields["in_force"] = InForce(**_value_in_words(in_force), origin=origin)
        previous = quantities.get("previous")
        if previous and previous.measure == in_force.measure:
            value = in_force.value_in(previous.unit)
            fields["over_previous"] = value and value / previous.value
        return fields

    def _tell_the_rules(self, key: str, limit: Limit) -> None:
        """Later rules and the cautions can test these facts."""
        known = limit.model_dump(include={"status", "method", "rule", "value", "unit", "poorly_known"})
        known["branch"] = limit.branch if limit.method else None
        known["adopted_gap"] = self.adopted_gap(key)
        self.facts.add(key, known, {})
        if key not in self.workings:
            return
        basis = self.workings[key].basis
        measure = str(basis.measure)
        self.facts.add(key, {"basis": basis.value, "measure": measure}, {"basis": basis.unit, "value": basis.unit})
        self.facts.measures[f"{key}.value"] = measure
        self.facts.measures[f"{key}.basis"] = measure
        own = self.workings[key].own
        if own:
            self.facts.add(key, {"own": own.value, "own_gap": basis.gap_to(own)}, {"own": own.unit})


def _value_in_words(quantity: Quantity) -> dict[str, Any]:
    measure = quantity.measure.words if quantity.measure else None
    return {"value": quantity.value, "unit": quantity.unit, "measure": measure}
