"""ASPIC 5 input files: 22 positional lines, then each series with its name and type."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.importing.columns import NamedColumn, add_columns, model_index
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.syntax.lines import Records
from lrpexpert.importing.uncertainty import ByYear
from lrpexpert.stock import size_limits

_RUN_TYPES = ("FIT", "BOT", "IRF", "ASPIC-V7")
_TIMINGS = {"CE": "average", "CC": "average"}  # effort or CPUE, with a catch
_TIMINGS |= {"I0": "start", "I1": "average", "I2": "end"}  # an index
_TIMINGS |= {"B0": "start", "B1": "average", "B2": "end"}  # absolute biomass


@dataclass(frozen=True)
class _Series:
    name: str
    code: str
    index: ByYear
    catch: dict[int, float | None]


def is_aspic(path: Path, options: Options) -> bool:
    with suppress(InputError):
        first = Records(path, options.table.encoding).text("").upper().split()
        return path.suffix.lower() == ".inp" or (len(first) == 1 and first[0] in _RUN_TYPES)
    return False


def read_aspic(path: Path, options: Options) -> Draft:
    records = Records(path, options.table.encoding)
    if records.text("the run type").upper().startswith("ASPIC-V"):
        raise records.error("this is a file of ASPIC 7.", "Import an ASPIC 5 file, or the series as a table.")
    draft = Draft(records.text("the title") or path.stem, f"ASPIC 5 input file {path.name}", options, path.stem)
    _model(records.text("the model").upper().split(), draft)
    _skip(records, 7)
    (penalty,) = records.numbers(1, "the weight of B1 > K")
    (count,) = records.wholes(1, "the number of series", size_limits.INDICES)
    weights = records.numbers(count, "the weights of the series")
    (depletion,) = records.numbers(1, "B1/K")
    _skip(records, 3)
    (estimated,) = records.wholes(1, "the flag that estimates B1/K", 1)
    _skip(records, 3)
    (years,) = records.wholes(1, "the number of years", size_limits.YEARS)
    series = [_series(records, years) for _ in range(count)]
    if records.more() and records.text("")[:4].isdigit():
        raise records.error(f"the data go on past the {years} years that the file states.", "Correct that number.")
    add_columns(draft, _columns(draft, series, weights), {})
    draft.keys["settings"] = {"initial_depletion": "estimate" if estimated else depletion}
    if penalty and estimated:
        draft.left_out.append("The penalty on B1 > K.")
    draft.left_out.append("Starting guesses, bounds, any fixed MSY, K or q, the seed and the bootstrap settings.")
    return draft


def _skip(records: Records, lines: int) -> None:
    for _ in range(lines):
        records.text("the end of its 22 lines of settings")


def _model(words: list[str], draft: Draft) -> None:
    shape, conditioning, objective = [*words, "", "", ""][:3]
    if shape != "LOGISTIC":
        draft.left_out.append(f"The {shape} shape: lrpexpert fits the logistic (Schaefer) model.")
    if conditioning != "YLD":
        draft.left_out.append(f"Conditioning on {conditioning}: lrpexpert conditions on catch.")
    if objective != "SSE":
        draft.left_out.append(f"The {objective} objective: lrpexpert fits by least squares.")


def _series(records: Records, years: int) -> _Series:
    name = records.text("the name of a series")
    code = records.text("the type of a series").upper()[:2]
    if code not in _TIMINGS:
        raise records.error(f"'{code}' is not a type of series.", "Check it, and the number of years above.")
    series = _Series(name, code, {}, {})
    seen = set()
    for _ in range(years):
        label, value, *catch = records.numbers(3 if code[0] == "C" else 2, f"a year of '{name}'")
        if not label.is_integer() or not 0 <= label <= size_limits.LAST_YEAR or label in seen:
            raise records.error(f"{label:g} is not a year, or is given twice.", "Correct it.")
        year = int(label)
        seen.add(year)
        if catch:
            series.catch[year] = catch[0] if catch[0] >= 0 else None
        if code != "CE" and value >= 0:
            series.index[year] = value
        elif code == "CE" and value > 1 / size_limits.LARGEST and catch[0] >= 0:
            series.index[year] = catch[0] / value
    return series


def _columns(draft: Draft, series: list[_Series], weights: list[float]) -> list[NamedColumn]:
    fisheries = [one.catch for one in series if one.catch]
    total = {}
    for year in sorted(set().union(*fisheries)):
        parts = [catch.get(year) for catch in fisheries]
        if None not in parts:
            total[year] = sum(filter(None, parts), 0.0)
    if len(fisheries) > 1:
        draft.note(f"Catch is the sum over {len(fisheries)} fisheries, in the years that all of them have.")
    columns = [NamedColumn("catch", total)]
    for one, weight in zip(series, weights, strict=True):
        if weight <= 0 or not one.index:
            columns.append(model_index(draft, one.name, one.index, why="has no weight in the fit"))
            continue
        columns.append(model_index(draft, one.name, one.index, timing=_TIMINGS[one.code], weight=weight))
        if one.code == "CE":
            draft.note(f"The index '{one.name}' is catch divided by effort.")
        if one.code[0] == "B":
            draft.left_out.append(f"That '{one.name}' is absolute biomass: it is fitted as an index, with its own q.")
    return columns
