"""The rules as a flow chart: rows for a record, and Mermaid for a page."""

from itertools import groupby

from lrpexpert.common.text import show
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.facts import Facts
from lrpexpert.engine.schema import Rule
from lrpexpert.record.reasoning import TESTS, ChartCondition, ChartRow, branch_heading

AFTER_THE_BRANCHES = "Further reference points"
_MERMAID_ESCAPES = {ord(character): f"#{ord(character)};" for character in '"<>#&`'}


def method_title(base: RuleBase, rule: Rule, facts: Facts) -> str:
    if rule.decide is None or rule.method is None:
        return "undetermined"
    return facts.fill(rule.decide.title or base.methods[rule.method].title)


def outcome(base: RuleBase, rule: Rule, facts: Facts) -> str:
    if rule.limit is None:
        return f"Go to Branch {rule.go_to}"
    limit = base.goals()[rule.limit].title
    if rule.method is None:
        return f"{limit} is undetermined"
    return f"{limit} = {method_title(base, rule, facts)}"


def _conditions(base: RuleBase, rule: Rule, facts: Facts) -> list[ChartCondition]:
    """One for each answer that the rule needs, and one for all its tests of facts."""
    conditions = []
    for name, answer in rule.conditions.items():
        question = base.questions[name]
        value = answer if answer == "given" else question.parse(answer)
        meaning = question.choices.get(answer)
        conditions.append(ChartCondition(question=name, label=question.label or name, value=value, meaning=meaning))
    if rule.tests:
        label = rule.label or "; ".join(test.text or test.fact for test in rule.tests)
        conditions.append(ChartCondition(question=TESTS, label=facts.fill(label), value=True))
    return conditions


def chart_rows(base: RuleBase, facts: Facts) -> list[ChartRow]:
    return [
        ChartRow(
            rule=rule.id,
            branch=rule.branch,
            branch_title=AFTER_THE_BRANCHES if rule.branch is None else base.branches[rule.branch].title,
            conditions=_conditions(base, rule, facts),
            outcome=outcome(base, rule, facts),
            limit=rule.limit,
            go_to=rule.go_to,
        )
        for rule in base.ordered_rules()
    ]


def _quoted(*lines: str) -> str:
    escaped = [line.translate(_MERMAID_ESCAPES) for line in lines]
    return '"' + "<br/>".join(escaped) + '"'


def _condition_text(condition: ChartCondition) -> str:
    if condition.value is True:
        return condition.label
    return f"{condition.label}: {show(condition.value)}"


def mermaid(rows: list[ChartRow]) -> str:
    nodes = ["flowchart TD"]
    edges = []
    for branch, group in groupby(rows, lambda row: row.branch):
        inside = list(group)
        nodes.append(f"  {_node(branch)}([{_quoted(branch_heading(inside[0]))}])")
        edges.append(f"  {_node(branch)} --> {_entry(inside[0])}")
        for row in inside:
            if row.conditions:
                nodes.append(f"  if_{row.rule}{{{{{_quoted(*map(_condition_text, row.conditions))}}}}}")
            if row.limit:
                nodes.append(f"  {_target(row)}[{_quoted(row.outcome)}]")
            edges += _edges(row, rows[rows.index(row) + 1 :])
    return "\n".join(nodes + edges)


def _edges(row: ChartRow, later: list[ChartRow]) -> list[str]:
    """A dotted arrow is followed only while the other limit is still sought."""
    rest_of_branch = [other for other in later if other.branch == row.branch]
    edges = []
    if row.conditions:
        edges.append(f"  if_{row.rule} -- yes --> {_target(row)}")
        if rest_of_branch:
            edges.append(f"  if_{row.rule} -- no --> {_entry(rest_of_branch[0])}")
    not_for_this_limit = [other for other in rest_of_branch if other.limit != row.limit]
    another_is_decided = any(other.limit not in (None, row.limit) for other in later)
    if row.limit and not_for_this_limit and another_is_decided:
        edges.append(f"  {_target(row)} -.-> {_entry(not_for_this_limit[0])}")
    return edges


def _entry(row: ChartRow) -> str:
    return f"if_{row.rule}" if row.conditions else _target(row)


def _target(row: ChartRow) -> str:
    return f"then_{row.rule}" if row.limit else _node(row.go_to)


def _node(branch: float | None) -> str:
    return "further_points" if branch is None else f"branch_{branch}".replace(".", "_")
