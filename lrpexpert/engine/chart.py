"""The rules as a flow chart: rows for a record, and Mermaid for a page."""

from itertools import groupby

from lrpexpert.common.text import show
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.facts import Facts
from lrpexpert.engine.schema import Rule
from lrpexpert.record.reasoning import TESTS, ChartCondition, ChartRow, branch_heading

AFTER_THE_BRANCHES = "Further reference points"


def method_title(base: RuleBase, rule: Rule, facts: Facts) -> str:
    if rule.decide is None or rule.method is None:
        return "undetermined"
    return facts.fill(rule.decide.title or base.methods[rule.method].title)


def outcome(base: RuleBase, rule: Rule, facts: Facts) -> str:
    if rule.limit is None:
        return f"Go to Branch {rule.go_to}"
    limit = base.goals()[rule.limit].title
    return f"{limit} = {method_title(base, rule, facts)}" if rule.method else f"{limit} is undetermined"


def chart_rows(base: RuleBase, facts: Facts) -> list[ChartRow]:
    def condition(name: str, value: str) -> ChartCondition:
        question = base.questions[name]
        parsed = value if value == "given" else question.parse(value)
        label, meaning = question.label or name, question.choices.get(value)
        return ChartCondition(question=name, label=label, value=parsed, meaning=meaning)

    def tests(rule: Rule) -> list[ChartCondition]:
        label = facts.fill(rule.label) if rule.label else "; ".join(facts.fill(it.text or it.fact) for it in rule.tests)
        return [ChartCondition(question=TESTS, label=label, value=True)] if rule.tests else []

    return [
        ChartRow(
            rule=rule.id,
            branch=rule.branch,
            branch_title=AFTER_THE_BRANCHES if rule.branch is None else base.branches[rule.branch].title,
            conditions=[condition(name, value) for name, value in rule.conditions.items()] + tests(rule),
            outcome=outcome(base, rule, facts),
            limit=rule.limit,
            go_to=rule.go_to,
        )
        for rule in base.ordered_rules()
    ]


def _quoted(*lines: str) -> str:
    escaped = ("".join(f"#{ord(c)};" if c in '"<>#&`' else c for c in line) for line in lines)
    return '"' + "<br/>".join(escaped) + '"'


def mermaid(rows: list[ChartRow]) -> str:
    """A dotted arrow is followed only while the other limit is still sought."""
    nodes, edges = ["flowchart TD"], []
    for branch, group in groupby(rows, lambda row: row.branch):
        inside = list(group)
        nodes.append(f"  {_node(branch)}([{_quoted(branch_heading(inside[0]))}])")
        entries = [f"if_{row.rule}" if row.conditions else _target(row) for row in inside]
        edges.append(f"  {_node(branch)} --> {entries[0]}")
        for position, row in enumerate(inside):
            if row.conditions:
                tests = (c.label if c.value is True else f"{c.label}: {show(c.value)}" for c in row.conditions)
                nodes.append(f"  if_{row.rule}{{{{{_quoted(*tests)}}}}}")
                edges.append(f"  if_{row.rule} -- yes --> {_target(row)}")
                edges += [f"  if_{row.rule} -- no --> {entry}" for entry in entries[position + 1 : position + 2]]
            if row.limit:
                nodes.append(f"  {_target(row)}[{_quoted(row.outcome)}]")
                others = [i for i in range(position + 1, len(inside)) if inside[i].limit != row.limit]
                if others and any(later.limit not in (None, row.limit) for later in rows[rows.index(row) :]):
                    edges.append(f"  {_target(row)} -.-> {entries[others[0]]}")
    return "\n".join(nodes + edges)


def _target(row: ChartRow) -> str:
    return f"then_{row.rule}" if row.limit else _node(row.go_to)


def _node(branch: float | None) -> str:
    return "further_points" if branch is None else f"branch_{branch}".replace(".", "_")
