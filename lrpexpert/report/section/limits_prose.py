"""What the limits are and where they come from. The plan follows the decision: kept, estimated, or none."""

from collections.abc import Callable, Iterator

from lrpexpert.report.section.caveats import Caveats
from lrpexpert.report.section.limits_estimated import of_estimated
from lrpexpert.report.section.limits_kept import of_kept
from lrpexpert.report.section.limits_lacking import of_lacking
from lrpexpert.report.section.telling import Telling
from lrpexpert.report.section.templates import filled
from lrpexpert.report.typesetting import Text, typeset
from lrpexpert.report.wording import B_FIRST

_Plan = Callable[[Telling, list[str], Caveats], Iterator[Text]]


def of_limits(telling: Telling, caveats: Caveats) -> Iterator[Text]:
    """B_lim comes first. Limits that were decided in the same way are told together."""
    keys_by_plan: dict[_Plan, list[str]] = {}
    for key in B_FIRST:
        limit = telling.record.limits[key]
        plan: _Plan = of_estimated
        if limit.adopted:
            plan = of_kept
        elif limit.value is None:
            plan = of_lacking
        keys_by_plan.setdefault(plan, []).append(key)
    # Caveats on both limits follow the last limit that has a value, if any has.
    with_a_value = [plan for plan in keys_by_plan if plan is not of_lacking]
    before_the_caveats = with_a_value[-1] if with_a_value else of_lacking
    for plan, keys in keys_by_plan.items():
        yield from plan(telling, keys, caveats)
        if plan is before_the_caveats:
            yield from caveats["limits"]


def of_rules(telling: Telling) -> Iterator[Text]:
    """The default rules go without saying."""
    record = telling.record
    rules = record.rule_set
    if record.provenance.overlay_changes:
        yield telling.say("rules_changed", rules=rules.title)
    if rules.name in telling.wording.rule_sets:
        gives_a_limit = any(limit.value is not None and not limit.adopted for limit in record.limits.values())
        if gives_a_limit or record.points:
            yield filled(telling.wording.rule_sets[rules.name], framework=telling.framework)
        return
    if not record.provenance.overlay_changes and (rules.caveat or telling.wording.is_reworded("rules")):
        yield telling.say("rules", rules=rules.title)
    yield typeset(rules.caveat)
