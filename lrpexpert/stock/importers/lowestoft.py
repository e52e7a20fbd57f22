"""The files of the Lowestoft VPA suite. Content codes differ between programs, so a file is known by its
place in the index file, or else by its name or title."""

import math
from contextlib import suppress
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import listing
from lrpexpert.stock import size_limits, units
from lrpexpert.stock.importers.assessment import Matrix, add_at_age, add_recruits_at_age, quantity_in
from lrpexpert.stock.importers.draft import ByYear, Draft, Options
from lrpexpert.stock.importers.lines import Records
from lrpexpert.stock.tables.cells import fold, is_number

_INDEX_ORDER = (
    *("landings", "catch_numbers", "catch_weight", "stock_weight", "natural_mortality", "maturity"),
    *("f_before_spawning", "m_before_spawning"),
)
_TITLES = {
    "fishingmortality": "selectivity",
    "stocknumbers": "numbers",
    "naturalmortality": "natural_mortality",
    "meanweightinstock": "stock_weight",
    "meanweightincatch": "catch_weight",
    "catchinnumbers": "catch_numbers",
    "proportionmature": "maturity",
}
_SSB_PARTS = ("numbers", "stock_weight", "maturity", "selectivity", "natural_mortality")
_SPAWNING = ("f_before_spawning", "m_before_spawning")


def kind_of(path: Path, options: Options) -> str | None:
    """'index', 'data' or 'survey', by the shape of the first lines; None for any other file."""
    with suppress(InputError):
        records = Records(path, options.table.encoding)
        records.title()
        lines = [records.text("").replace(",", " ").split() for _ in range(4)]
        numbers = [next((n for n, word in enumerate(line) if not is_number(word)), len(line)) for line in lines]
        if numbers[0] == 1 and numbers[2:] == [0, 0] and len(lines[0]) == 1:
            return "index"
        if numbers[0] == 1 and numbers[2:] == [2, 4]:
            return "survey"
        if numbers[1:] == [2, 2, 1] and lines[3][0] in ("1", "2", "3", "5"):
            return "data"
    return None


def read_index(path: Path, options: Options) -> Draft:
    title, files = _listed(path, options)
    draft = Draft(title or path.stem, f"Lowestoft files listed in {path.name}", options)
    draft.left_out.append("Any file that the index does not list. To take in F, N and surveys, import the folder.")
    return _assemble(draft, files, [])


def read_folder(folder: Path, kinds: dict[Path, str], options: Options) -> Draft:
    indexes = [path for path, kind in kinds.items() if kind == "index"]
    if len(indexes) > 1:
        names = listing(path.name for path in indexes)
        raise InputError(f"holds several index files: {names}.", "Import one of them.", folder)
    title, files = _listed(indexes[0], options) if indexes else ("", {})
    name = folder.resolve().name
    draft = Draft(title or name, f"Lowestoft files in {name}", options, name)
    others = [path for path, kind in kinds.items() if kind == "data" and path not in files.values()]
    for path in sorted(others, key=lambda path: quantity_in(path.stem) is None):  # a name outranks a title
        title = fold(Records(path, options.table.encoding).title().split("(")[0])
        quantity = quantity_in(path.stem) or _TITLES.get(title)
        if quantity is None or quantity in files:
            why = f"{files[quantity].name} gives the same quantity" if quantity else "it is not a file that is used"
            draft.left_out.append(f"{path.name}: {why}.")
        else:
            files[quantity] = path
    return _assemble(draft, files, [path for path, kind in kinds.items() if kind == "survey"])


def _listed(path: Path, options: Options) -> tuple[str, dict[str, Path]]:
    records = Records(path, options.table.encoding)
    title, files = records.title(), {}
    records.text("the sex code")
    # These sets come from DOS, where case does not count and the index may name a drive that is long gone.
    beside = {file.name.casefold(): file for file in path.parent.iterdir()}
    for quantity in _INDEX_ORDER:
        name = records.text(f"the file of {quantity}").replace("\\", "/").rsplit("/", 1)[-1]
        if name.casefold() not in beside:
            raise records.error(f"there is no file '{name}'.", "Keep the files in the folder of their index.")
        files[quantity] = beside[name.casefold()]
    return title, files


def _assemble(draft: Draft, files: dict[str, Path], surveys: list[Path]) -> Draft:
    matrices = {quantity: _matrix(path, draft, quantity == "landings") for quantity, path in files.items()}
    _add_catch(draft, matrices)
    if "numbers" in matrices:
        add_recruits_at_age(draft, matrices["numbers"])
        _add_ssb(draft, matrices)
    if "selectivity" in matrices and draft.options.fbar_ages:
        first, last = draft.options.fbar_ages
        rates = matrices["selectivity"]
        if total := _sum_over(list(range(first, last + 1)), rates.years, rates):
            mean = {year: value / (last - first + 1) for year, value in total.items()}
            draft.add("fishing_mortality", draft.keep("fbar", mean))
    elif "selectivity" in matrices:
        draft.left_out.append("A series of mean F, which needs --fbar-ages.")
    for path in surveys:
        _add_surveys(draft, path, matrices.get("stock_weight"))
    add_at_age(draft, matrices)
    return draft


def _matrix(path: Path, draft: Draft, yearly: bool) -> Matrix:
    records = Records(path, draft.options.table.encoding)
    unit = units.unit_in_name(records.title())
    records.text("the content code")
    years, ages = records.span("year", size_limits.LAST_YEAR), records.span("age", size_limits.AGES)
    (layout,) = records.wholes(1, "the layout code", 5)
    if layout not in (1, 2, 3, 5) or (yearly and layout != 5):
        raise records.error(f"the layout code is {layout}.", f"It must be {'5' if yearly else '1, 2, 3 or 5'}.")
    width = len(ages) if layout in (1, 2) else 1
    rows = [records.numbers(width, f"the year {year}") for year in (years if layout in (1, 5) else years[:1])]
    if len(rows) > 1 and [row[0] for row in rows] == list(years):
        raise records.error("each row begins with its year.", "Remove that column: this format has values alone.")
    if records.more() and is_number([*records.text("").split(), ""][0]):
        draft.left_out.append(f"{path.name} from line {records.line}: its header states fewer years than it has.")
    cells = ((y, a, rows[i % len(rows)][j % width]) for i, y in enumerate(years) for j, a in enumerate(ages))
    return Matrix({(year, age): value for year, age, value in cells if value >= 0}, list(years), list(ages), unit)


def _sum_over(ages: list[int], years: list[int], *factors: Matrix) -> ByYear:
    """The sum over ages of a product, in the years that have all of it."""
    whole = [year for year in years if all((year, age) in factor.values for factor in factors for age in ages)]
    return {year: sum(math.prod(factor.values[year, age] for factor in factors) for age in ages) for year in whole}


def _in_tonnes(values: ByYear, count: str | None, weight: str | None) -> tuple[ByYear, str | None]:
    """Numbers times weights in tonnes, where both units are known."""
    if count not in units.INDIVIDUALS or weight not in units.WEIGHT_TONNES:
        return values, None
    factor = units.INDIVIDUALS[count] * units.WEIGHT_TONNES[weight]
    return {year: value * factor for year, value in values.items()}, "t"


def _add_catch(draft: Draft, matrices: dict[str, Matrix]) -> None:
    unit: str | None = None
    catch: ByYear = {}
    if landings := matrices.get("landings"):
        catch = _sum_over(landings.ages[:1], landings.years, landings)
        unit = landings.unit if landings.unit in units.TONNES else None
    elif (numbers := matrices.get("catch_numbers")) and (weights := matrices.get("catch_weight")):
        catch = _sum_over(numbers.ages, numbers.years, numbers, weights)
        catch, unit = _in_tonnes(catch, numbers.unit, weights.unit or draft.options.weight_unit)
        draft.notes.append("Catch is the sum over ages of catch numbers times catch weights.")
    if catch:
        draft.add("catch", draft.keep("catch", catch), unit)
    if "catch_numbers" in matrices:
        draft.left_out.append("Catch numbers at age: lrpexpert starts from an assessment's results, and runs no VPA.")


def _add_ssb(draft: Draft, matrices: dict[str, Matrix]) -> None:
    if lacking := [name for name in _SSB_PARTS + _SPAWNING if name not in matrices]:
        draft.left_out.append(f"SSB, which cannot be worked out without {listing(lacking)}.")
        return
    numbers, weights, maturity, f, m, f_share, m_share = (matrices[name] for name in _SSB_PARTS + _SPAWNING)
    cells = f.values.keys() & m.values.keys() & f_share.values.keys() & m_share.values.keys()
    alive = {at: math.exp(-f.values[at] * f_share.values[at] - m.values[at] * m_share.values[at]) for at in cells}
    ssb = _sum_over(numbers.ages, numbers.years, numbers, weights, maturity, Matrix(alive, [], []))
    ssb, unit = _in_tonnes(ssb, numbers.unit or draft.options.recruit_unit, weights.unit or draft.options.weight_unit)
    if not ssb:
        draft.left_out.append("SSB, since no year has every table at all the ages of the stock numbers.")
        return
    draft.add("ssb", draft.keep("ssb", ssb), unit)
    draft.notes.append("SSB is the sum over ages of numbers x stock weight x maturity x survival to spawning.")


def _add_surveys(draft: Draft, path: Path, weights: Matrix | None) -> None:
    records = Records(path, draft.options.table.encoding)
    records.title()
    records.text("the number of fleets")
    while records.more():
        name = records.text("the name of a fleet").strip()
        years = records.span("year", size_limits.LAST_YEAR)
        middle = sum(records.numbers(4, "the timing of the fleet")[2:]) / 2
        ages = records.span("age", size_limits.AGES)
        rates: dict[tuple[int, int], float] = {}
        for year in years:
            effort, *caught = records.numbers(1 + len(ages), f"effort and each age in {year}")
            if effort > 1 / size_limits.LARGEST:
                rates |= {(year, age): n / effort for age, n in zip(ages, caught, strict=True) if n >= 0}
        index = _sum_over(list(ages), list(years), Matrix(rates, [], []), weights) if weights else {}
        if not index:
            draft.left_out.append(f"The fleet '{name}': there are no stock weights to turn its numbers into biomass.")
            continue
        timing = "start" if middle < 0.25 else "end" if middle > 0.75 else "average"
        draft.add_index(name, index, draft.options.index_unit or "index", timing=timing)
        draft.notes.append(f"'{name}' is numbers per effort times stock weight, summed over ages {ages[0]}-{ages[-1]}.")
