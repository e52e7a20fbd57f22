"""The reference pages that come from the code: its help, its schemas and its docstrings."""

import inspect
import re

import typer

import lrpexpert
from lrpexpert import estimators
from lrpexpert.cli.app import app
from lrpexpert.common import yamlfile, yamltree
from lrpexpert.consultation.validation import MOST_VALUES_DRAWN, VOCABULARY
from lrpexpert.engine import names as names_in_rules
from lrpexpert.engine.base import RuleFile
from lrpexpert.engine.loading import RULE_SETS, load_rules
from lrpexpert.engine.terms import Citation, Criterion
from lrpexpert.record import Record, Section
from lrpexpert.report.plots import drawing_limits
from lrpexpert.stock import schema, size_limits
from tests.docs.keys import comments, key_tables, module_docstring
from tests.support import ROOT

# The modules whose docstrings describe a method, by subject. One that is moved must be renamed here.
METHODS = {
    "Stock and recruitment": [
        "estimators/recruitment/curves",
        "estimators/recruitment/stock_recruit",
        "estimators/recruitment/compensation",
        "estimators/recruitment/likelihood",
        "analyses/recruitment/curve_comparison",
        "estimators/recruitment/influence",
        "estimators/recruitment/history",
    ],
    "B50 with a prior": ["estimators/recruitment/borrowing"],
    "Per recruit and MSY": [
        "estimators/age_based/yield_per_recruit",
        "estimators/age_based/msy",
        "analyses/age_based/f_comfie",
        "analyses/age_based/recovery",
    ],
    "Production models": [
        "estimators/production/schaefer",
        "estimators/production/aspic",
        "estimators/production/state_space",
        "estimators/production/kalman",
        "estimators/production/survey_error",
    ],
    "Surveys": ["estimators/survey/replacement", "analyses/survey/peak_state", "estimators/survey/extremes"],
    "Intervals": ["estimators/widening", "estimators/recruitment/model_average", "analyses/recruitment/refitting"],
    "Simulations": ["studies/operating/index", "studies/risk", "simulation/closed_loop"],
}


def _page(title, source, *parts):
    generated = f"<!-- Generated from {source} by `python -m tests.docs.generate`. -->"
    return "\n\n".join([f"# {title}", generated, *parts]) + "\n"


def _names(names):
    return ", ".join(f"`{name}`" for name in names)


def _command(words, command):
    if hasattr(command, "commands"):
        return "\n\n".join(_command([*words, name], inner) for name, inner in command.commands.items())
    about = inspect.cleandoc(command.help).replace("\b\n", "")
    rows = ["| Give | Meaning |", "|---|---|"]
    for parameter in command.params:
        given = parameter.metavar or ""
        if parameter.param_type_name == "option":
            given = f"{' / '.join(parameter.opts + parameter.secondary_opts)} {given}"
        rows.append(f"| `{given.strip().replace('|', ' or ')}` | {parameter.help} |")
    return f"## {' '.join(words)}\n\n```text\n{about}\n```\n\n" + "\n".join(rows)


def commands_page():
    opening = "`lrpexpert COMMAND --help` prints the same, and `lrpexpert --version` the version."
    return _page("Commands", "the commands' help", opening, _command([], typer.main.get_command(app)))


def _constants(module):
    remarks = comments(inspect.getsource(module))
    rows = []
    for name, value in vars(module).items():
        if name.isupper() and type(value) in (int, float):
            rows.append(f"| {name.lower().replace('_', ' ')} | {value:,} | {remarks.get(name, '')} |")
    return "\n".join(["| Of | At most | |", "|---|---|---|", *rows])


def stock_file_page():
    shared = {schema.TableSpec: "any table", schema.YearTableSpec: "any table by year", schema.SeriesSpec: "any series"}
    return _page(
        "The keys of a stock file",
        "lrpexpert/stock/",
        "[Your data](../data.md#the-stock-file) explains the file.",
        key_tables(schema.StockFile, shared, {schema.QuantitySpec: "a quantity at age"}),
        "## Limits of size",
        f"A stock file may have {yamlfile.MAX_BYTES:,} bytes, {yamltree.MAX_NODES:,} values and "
        f"{yamltree.MAX_DEPTH} levels.\n`bootstrap_draws` times the years of data may be {MOST_VALUES_DRAWN:,}.",
        _constants(size_limits),
        "A report that would pass one of these is refused, but `--format csv` still gives its numbers.",
        _constants(drawing_limits),
    )


def _limit_facts():
    remarks = dict(re.findall(r'"(\w+)",  # (.*)', inspect.getsource(names_in_rules)))
    for fact in names_in_rules.LIMIT_FACTS:
        yield f"- `{fact}` {remarks.get(fact, '')}".strip()


def rule_file_page():
    cautions = {}
    for name in RULE_SETS:
        cautions |= load_rules(name=name).base.cautions
    rows = ["| `each` | Names | A shipped caution that uses it |", "|---|---|---|"]
    for each, names in VOCABULARY.lists.items():
        users = [caution.id for caution in cautions.values() if caution.each == each]
        rows.append(f"| `{each}` | {_names(names)} | {_names(users[:1])} |")
    described_in_their_files = ("models", "histories", "candidates", "other_bodies", "second_opinions")
    return _page(
        "The keys of a rule file",
        "lrpexpert/engine/",
        "[Your own rules](../choosing.md#your-own-rules) has an example.",
        key_tables(RuleFile, named={Criterion: "tests", Citation: "sources"}, opaque=described_in_their_files),
        "## What a test can name",
        "Beside the [facts and quantities](facts.md), each limit has these, as in `b_lim.method`:",
        "\n".join(_limit_facts()),
        "A caution can also test an answer and its origin, as in `peak_state.origin`.",
        "## Cautions for each item of a list",
        "\n".join(rows),
    )


def record_page():
    return _page(
        "The keys of a record",
        "lrpexpert/record/",
        "[From R and Python](../r.md#json) has the `values` of the status and the studies.",
        key_tables(Record, named={Section: "sections"}, opaque=("chart",), with_defaults=False),
    )


def _public(name, member):
    """A docstring that Python made up for a dataclass only repeats its fields."""
    about = inspect.cleandoc(member.__doc__ or "")
    if about.startswith(f"{name}("):
        about = ""
    parameters = ""
    if not (inspect.isclass(member) and issubclass(member, Exception)):
        parameters = ", ".join(inspect.signature(member).parameters)
    return f"### {name}\n\n```text\n" + f"{name}({parameters})\n\n{about}".strip() + "\n```"


def python_page():
    parts = []
    for module, names in ((lrpexpert, ["load_stock", "consult", "LrpError"]), (estimators, estimators.__all__)):
        parts += [f"## {module.__name__}", inspect.cleandoc(module.__doc__)]
        parts += [_public(name, getattr(module, name)) for name in sorted(names, key=lambda name: name[0].isupper())]
    parts += ["## lrpexpert.record", f"The types of [the record](record.md): {_names(lrpexpert.record.__all__)}."]
    return _page("The Python functions", "their docstrings", *parts)


def methods_page():
    parts = ["The [rules](rules.md) say when each is used, and [the functions](python.md) what each takes."]
    for subject, modules in METHODS.items():
        parts.append(f"## {subject}")
        for module in modules:
            about = module_docstring(ROOT / "lrpexpert" / f"{module}.py")
            parts += [f"### [{module}.py](../../lrpexpert/{module}.py)", about]
    return _page("Methods", "the modules' docstrings", *parts)
