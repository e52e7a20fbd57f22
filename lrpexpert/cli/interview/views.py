"""What the room is shown in reply to a command. The terminal and the projector each lay it out in their own way."""

import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from lrpexpert.cli.interview.figures import main_figure, plainly, trial_figures
from lrpexpert.common.text import listing, show, year_ranges
from lrpexpert.engine.base import RuleBase
from lrpexpert.meeting.amounts import Amounts, with_measure
from lrpexpert.meeting.evidence import counterpart, turned
from lrpexpert.meeting.side_by_side import (
    Comparison,
    alternative_in_words,
    caution_changes,
    dead_ends,
    rows,
    steps_at_issue,
    with_earlier_value,
)
from lrpexpert.record import Check, Figure, Limit, Panel, Record, Section, Table
from lrpexpert.record.consultation import alternatives_for_readers, limit_name
from lrpexpert.report.in_force import follows_the_adopted, value_text
from lrpexpert.report.status import status_text
from lrpexpert.report.wording import (
    B_FIRST,
    change_text,
    interval_text,
    keeps_its_definition,
    numeric_columns,
    status_words,
    table_cells,
    table_header,
)
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import SERIES, Stock, in_words

if TYPE_CHECKING:
    from lrpexpert.meeting.comparing import Candidates

_MEASURE_OF_MODEL = {"age_structured": Measure.SSB, "production": Measure.TOTAL_BIOMASS, "index": Measure.INDEX}
Kind = Literal["suggested", "option", "note", "met", "failed", "caution"]


class Item(NamedTuple):
    kind: Kind
    text: str
    lead: str = ""
    is_an_aside: bool = False  # it gives way where the screen is full

    def in_full(self) -> str:
        return f"{self.lead}: {self.text}" if self.lead else self.text


def check_item(check: Check) -> Item:
    return Item("met" if check.passed else "failed", check.text, is_an_aside=check.passed)


class Plot(NamedTuple):
    """A panel for the terminal."""

    panel: Panel
    marks: dict[str, float]  # letters to put beside it, at these heights


@dataclass
class View:
    title: str
    items: list[Item] = field(default_factory=list)
    header: list[str] = field(default_factory=list)  # of its table
    rows: list[list[str]] = field(default_factory=list)
    numeric: list[bool] = field(default_factory=list)
    figures: dict[str, Figure] = field(default_factory=dict)  # for the projector, by their headings
    plots: list[Plot] = field(default_factory=list)
    cautions: list[Item] = field(default_factory=list)  # the last to be given room
    caveat: str = ""
    preface: str = ""  # for the terminal, which has no header

    def take_table(self, table: Table) -> None:
        self.header = table_header(table)
        self.rows = table_cells(table, "-")
        self.numeric = numeric_columns(table)


def in_force(limit: Limit, amounts: Amounts) -> str:
    """In a few words."""
    if limit.adopted:
        return f"{amounts.of(limit.adopted)} (adopted)"
    if limit.value is None:
        return status_words(limit.status)
    return amounts.of(limit) if limit.status == "determined" else f"{amounts.of(limit)} (provisional)"


def _by_the_rules(limit: Limit, amounts: Amounts) -> str:
    if limit.value is None:
        why = f"It is to be {limit.method_title}." if limit.method else " ".join(limit.reasons[:1])
        return f"{status_words(limit.status)}. {why}".strip()
    text = f"{amounts.of(limit)} ({status_words(limit.status)}), as {limit.method_title}"
    if limit.interval:
        text += f"; {interval_text(limit.interval, limit.unit)}"
    return f"{text}; poorly known." if limit.poorly_known else f"{text}."


def _limit_items(key: str, limit: Limit, amounts: Amounts) -> list[Item]:
    name = limit_name(key, limit)
    adopted = limit.adopted
    if adopted is None:
        return [Item("suggested", _by_the_rules(limit, amounts), name)]
    decision = f"{in_force(limit, amounts)}."
    if adopted.definition:
        decision += f" Defined as {adopted.definition}."
    if keeps_its_definition(limit):
        decision += f" {change_text(name, limit)}"
    if adopted.reason:
        decision += f" Reason: {adopted.reason}"
    return [Item("suggested", decision, name), Item("option", _by_the_rules(limit, amounts), "By the rules")]


def status(record: Record, stock: Stock, title: str) -> View:
    amounts = Amounts(stock)
    view = View(title, caveat=record.rule_set.caveat)
    previous = []
    for key in B_FIRST:
        limit = record.limits[key]
        view.items += _limit_items(key, limit, amounts)
        if limit.previous:
            previous.append(f"{limit_name(key, limit)} {amounts.of(limit.previous)}")
    points = [f"{limit_name(key, point)} {_point(point, amounts)}" for key, point in record.points.items()]
    if points:
        view.items.append(Item("note", f"{listing(points)}.", "Other points"))
    if previous:
        view.items.append(Item("note", f"{listing(previous)}.", "Previous limits"))
    view.items.append(Item("suggested", status_text(record) or "There is nothing yet to set against a limit.", "Stock"))
    figure = main_figure(record)
    if figure:
        view.figures[""] = figure
    weighty = [caution for caution in record.cautions if caution.is_weighty and caution.in_force]
    view.cautions = [Item("caution", caution.text) for caution in weighty]
    return view


def alternatives(record: Record, stock: Stock) -> list[Item]:
    """For the limits that are neither determined nor adopted."""
    items = []
    for key in B_FIRST:
        limit = record.limits[key]
        others = [alternative_in_words(other, key, Amounts(stock)) for other in alternatives_for_readers(limit)]
        if others and not limit.adopted:
            lead = f"{limit_name(key, limit)} outside the rules, and unofficial"
            items.append(Item("option", f"{'; '.join(others)}.", lead, is_an_aside=True))
    return items


def _point(point: Limit, amounts: Amounts) -> str:
    return f"{value_text(point)} (from the adopted limit)" if follows_the_adopted(point) else amounts.of(point)


def data_in_use(stock: Stock) -> list[Item]:
    series = {in_words(key): getattr(stock, key) for key in (*SERIES, "survey_sets")}
    series |= {index.name: index for index in stock.indices}
    extents = [f"{name} {year_ranges(data.years)}" for name, data in series.items() if data]
    return [Item("note", "; ".join(extents), "Data", is_an_aside=True)] if extents else []


def trial(comparison: Comparison, open_question: str | None, analyses_at_issue: list[str]) -> View:
    view = View(f"Trial: {comparison.in_words}", header=["", "Before", "After"])
    unchanged = []
    for name, was, now in rows(comparison):
        if was == now:
            unchanged.append(now if name == "Zone" else f"{name} {now}")
        else:
            view.rows.append([name, was, now])
    if unchanged:
        view.items.append(Item("note", f"{'; '.join(unchanged)}.", "Unchanged"))
    view.items += _tests(comparison, open_question, bool(view.rows))
    view.items += [Item("option", text, lead) for lead, text in dead_ends(comparison)]
    view.cautions = [
        Item("note" if lead == "Gone" else "caution", text, lead) for lead, text in caution_changes(comparison)
    ]
    if comparison.after.rule_set != comparison.before.rule_set:
        view.caveat = comparison.after.rule_set.caveat
    before, after = trial_figures(comparison, analyses_at_issue)
    if before:
        view.figures["Before"] = before
    if after:
        view.figures["After"] = after
        panel = after.panels[0]  # in text, the lines of the other rule sets could not be told from the limit's
        layers = [layer for layer in panel.layers if layer.kind != "hline" or layer.emphasis != "faint"]
        view.plots = [Plot(panel.model_copy(update={"layers": layers}), {})]
    return view


def _tests(comparison: Comparison, open_question: str | None, limits_moved: bool) -> list[Item]:
    """Those that have turned come first, and then those that fail."""
    steps = steps_at_issue(comparison, open_question)
    if steps is None:
        return []
    before, after = steps
    turned_checks = turned(before, after)
    items = []
    for check in after.checks:
        earlier = counterpart(check, before)
        item = check_item(check)
        if earlier and earlier.text != check.text:
            item = item._replace(text=with_earlier_value(check, earlier))
        if check in turned_checks:
            item = item._replace(lead="Turned", is_an_aside=False)
        elif limits_moved and not turned_checks:  # they moved for another reason, which needs the room more
            item = item._replace(is_an_aside=True)
        items.append(item)
    items.sort(key=lambda item: (not item.lead, item.kind == "met"))
    subject = "the open question" if after.id == open_question else f'"{after.text}"'
    verdict = f"{len(turned_checks) or 'none'} turned." if before else "they now apply."
    return [Item("note", verdict, f"Tests of {subject}"), *items]


def comparison_of(compared: "Candidates", name: str) -> View:
    from lrpexpert.meeting import comparing  # NumPy

    view = View(f"The candidates for {name}")
    view.header, view.rows = comparing.table_of(compared)
    groups = comparing.on_one_scale(compared.listed)
    panels = [comparing.panel_of(group, compared.interval_level) for group in groups]
    if panels:
        view.figures[""] = plainly(panels, 1)
    for panel, group in zip(panels, groups, strict=True):
        view.plots.append(Plot(panel, comparing.values_in_one_unit(group)))
    view.items = [Item("note", text, is_an_aside=True) for text in comparing.notes_on(compared)]
    return view


def projection(section: Section) -> View:
    view = View("What the limits mean for the catch")
    risk_table = next(table for table in section.tables if table.id == "risk_table")
    view.take_table(_for_a_screen(risk_table))
    view.header = [name.replace(" > ", " above ").replace(" < ", " below ") for name in view.header]  # '>' is a prompt
    if section.values["catch_at_risk"]:
        answers = [text for text in section.paragraphs if "the risk of B below B_lim within" in text]
        view.items += [Item("suggested", text) for text in answers[:1]]
    if section.values["objection"]:
        view.items.append(Item("caution", section.paragraphs[0]))
    doubts: Any = section.values["doubts"]
    view.items += [Item("caution", doubt) for doubt in doubts]
    view.items.append(Item("note", _limits_tested(section)))
    meanings = re.sub(r"B_trigger is .*?\. ", "", risk_table.caption).replace(" ".join(doubts), "")
    view.items.append(Item("note", " ".join(meanings.split()), is_an_aside=True))
    return view


def _for_a_screen(risk_table: Table) -> Table:
    """Without the last year's yield and B_trigger, so that each option has one line. The record has them."""
    names = [column.name for column in risk_table.columns]
    later_yields = [name for name in names if name.startswith("yield_")][1:]
    kept = [place for place, name in enumerate(names) if name not in (*later_yields, "p_below_b_trigger")]
    narrow_rows = []
    for row in risk_table.rows:
        narrow_rows.append([row[place] for place in kept])
    return risk_table.model_copy(update={"columns": [risk_table.columns[place] for place in kept], "rows": narrow_rows})


def _limits_tested(section: Section) -> str:
    values: dict[str, Any] = section.values
    units = values["units"]
    limits = []
    if values["b_lim"]:
        measure = _MEASURE_OF_MODEL[values["model"]]
        limits.append(f"B_lim of {with_measure(show(float(values['b_lim']), units['biomass']), measure)}")
    if values["f_lim"]:
        limits.append(f"F_lim of {show(values['f_lim'], units['f'])}")
    if not values["b_lim"]:
        limits.append("no B_lim, since there is none in the measure of the model")
    return f"The risks are against {listing(limits)}."


def grounds(record: Record) -> list[Item]:
    """Each limit's method, and why those that come before it do not apply."""
    items = []
    for key in B_FIRST:
        limit = record.limits[key]
        method = f"The rules take {limit.method_title}." if limit.method else "The rules give none."
        items.append(Item("suggested", " ".join([method, *limit.reasons]), limit_name(key, limit)))
    return items


def sensitivity(sections: list[Section], base: RuleBase, stock: Stock) -> View:
    """The answers that would change a limit, and the upshot of the retrospective. The record has the whole study."""
    view = View("How much the limits depend on the answers and the latest years")
    decisions = sections[0].tables[0]
    others: Any = sections[0].values["alternatives"]
    pivotal = []
    for row, other in zip(decisions.rows, others, strict=True):
        question = base.questions[other["question"]]
        if not question.about_data and set(row[2:4]) != {"no change"}:
            answer = question.choices.get(str(other["other"]), show(other["other"]))
            pivotal.append([row[0], answer, *row[2:4]])
    if pivotal:
        view.take_table(decisions.model_copy(update={"columns": decisions.columns[:4], "rows": pivotal}))
        view.header[1] = "If it were"
    if pivotal and stock.adopted:
        view.header[2:] = [f"The rules' {name}" for name in view.header[2:]]
    view.items = [Item("note", section.paragraphs[0], section.title) for section in sections[:2]]
    if pivotal:
        del view.items[0]  # the table says as much
    return view
