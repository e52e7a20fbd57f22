"""The .rdat file of ASAP 3, which holds its results as one R list. It states no units."""

from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import listing
from lrpexpert.importing.assembly import Assessment, assemble
from lrpexpert.importing.assessment import SPAWNING_SHARES, Matrix
from lrpexpert.importing.columns import NamedColumn, set_aside
from lrpexpert.importing.draft import Draft, Options, timing_of
from lrpexpert.importing.syntax.r_objects import RValue
from lrpexpert.importing.syntax.sections import AGAIN
from lrpexpert.importing.uncertainty import ByYear, Cvs
from lrpexpert.stock import size_limits

_AT_AGE = {
    "natural_mortality": ("M.age",),
    "selectivity": ("F.age",),
    "maturity": ("maturity",),
    "stock_weight": ("WAA.mats", "WAA.ssb"),
    "catch_weight": ("WAA.mats", "WAA.catch.all"),
    "numbers": ("N.age",),
}


def is_asap(run: RValue) -> bool:
    return run.part("parms", "styr").number() is not None and bool(run.part("SSB").items)


def read_asap(run: RValue, path: Path, options: Options, name: str) -> Draft:
    draft = Draft(name, f"ASAP results, {path.name}", options)
    reader = _Reader(run, path)
    in_eggs = run.part("options", "isfecund").number() == 1
    assessment = Assessment(recruit_age=1)
    assessment.columns = [NamedColumn("SSB", reader.series("SSB"), role="ssb", unit="index" if in_eggs else None)]
    matrices = assessment.matrices
    for quantity, place in _AT_AGE.items():
        try:
            if run.part(*place).items:
                matrices[quantity] = reader.matrix(*place)
        except InputError as error:
            draft.pass_over(error)
    assessment.columns += _catch(draft, reader) + _f(draft, reader, "selectivity" in matrices) + _indices(draft, run)
    share = run.part("options", "frac.yr.spawn").number()
    if share is not None and "selectivity" in matrices:
        matrices |= {name: Matrix.constant(share, matrices["selectivity"]) for name in SPAWNING_SHARES}
    if in_eggs:
        assessment.withheld = "since the SSB is a fecundity and not a weight"
    assemble(draft, assessment)
    if "numbers" in matrices:
        draft.note("ASAP calls its first age 1, whatever the age of the fish. Recruits are the numbers at that age.")
    _add_reference_points(draft, run)
    draft.left_out.append("The rest of the file: fits, residuals, each fleet's selectivity, and settings.")
    return draft


class _Reader:
    def __init__(self, run: RValue, path: Path) -> None:
        self.run, self.path = run, path
        first, last = (run.part("parms", name).number() or 0 for name in ("styr", "endyr"))
        if not (0 < first <= last <= size_limits.LAST_YEAR and last - first < size_limits.YEARS):
            raise InputError(f"{first:g} to {last:g} is not a possible range of years.", AGAIN, path)
        self.years = list(range(int(first), int(last) + 1))

    def _quantities(self, *place: str) -> list[float | None]:
        part = self.run.part(*place)
        for item, value in zip(part.items, part.numbers(), strict=True):
            if item is not None and (value is None or not 0 <= value <= size_limits.LARGEST):
                raise InputError(f"'{place[-1]}' holds {str(item)[:30]}, which is not a quantity.", AGAIN, self.path)
        return part.numbers()

    def _misfit(self, name: str) -> InputError:
        return InputError(f"'{name}' does not fit the years {self.years[0]}-{self.years[-1]}.", AGAIN, self.path)

    def series(self, name: str) -> ByYear:
        values = self._quantities(name)
        if len(values) != len(self.years):
            raise self._misfit(name)
        return {year: value for year, value in zip(self.years, values, strict=True) if value is not None}

    def over_fleets(self, name: str) -> ByYear:
        """The sum of a matrix of fleets by years. R stores a matrix column by column."""
        values = self._quantities(name)
        fleets = len(values) // len(self.years)
        if self.run.part(name).attribute("dim").numbers() != [fleets, len(self.years)] or len(values) % len(self.years):
            raise self._misfit(name)
        columns = {year: values[n * fleets : (n + 1) * fleets] for n, year in enumerate(self.years)}
        return {year: sum(filter(None, column), 0.0) for year, column in columns.items() if None not in column}

    def matrix(self, *place: str) -> Matrix:
        values = self._quantities(*place)
        count = len(values) // len(self.years)
        shape = self.run.part(*place).attribute("dim").numbers()
        if shape != [len(self.years), count] or len(values) % len(self.years) or count > size_limits.AGES:
            raise self._misfit(place[-1])
        ages = list(range(1, count + 1))
        cells = zip(((year, age) for age in ages for year in self.years), values, strict=True)
        return Matrix({at: value for at, value in cells if value is not None}, self.years, ages, plus_age=count)


def _catch(draft: Draft, reader: _Reader) -> list[NamedColumn]:
    if not reader.run.part("catch.obs").items:
        return []
    catch = reader.over_fleets("catch.obs")
    discards = reader.over_fleets("discard.obs") if reader.run.part("discard.obs").items else {}
    if any(discards.values()):
        catch = {year: value + discards[year] for year, value in catch.items() if year in discards}
        draft.note("Catch includes the discards, but catch weights at age are those of the fish that were kept.")
    return [NamedColumn("catch", catch, role="catch")]


def _f(draft: Draft, reader: _Reader, has_f_at_age: bool) -> list[NamedColumn]:
    options = reader.run.part("options")
    first, last = (options.part(f"Freport.{name}").number() for name in ("agemin", "agemax"))
    if first and last and 1 <= first <= last <= size_limits.AGES:
        draft.fbar_ages = (int(first), int(last))
    reported = reader.series("F.report") if reader.run.part("F.report").items else {}
    weighted = options.part("Freport.wtopt").number() in (2, 3) and first != last
    if reported and weighted and has_f_at_age:
        draft.set_aside("F.report", reported, "is a weighted mean, unlike the limits from the tables at age")
        return []
    return [NamedColumn("F.report", reported, role="fishing_mortality")] if reported else []


def _indices(draft: Draft, run: RValue) -> list[NamedColumn]:
    indices = []
    observed = run.part("index.obs").named()
    settings = {}
    for name in ("index.units.aggregate", "index.month"):
        values = run.part("control.parms", name).numbers() or run.part("initial.guesses", name).numbers()
        settings[name] = values if len(values) == len(observed) else [None] * len(observed)
    for (name, part), kind, month in zip(observed, *settings.values(), strict=True):
        years, values = run.part("index.year", name).numbers(), part.numbers()
        index = {
            int(year): value
            for year, value in zip(years, values, strict=False)
            if year and value and 0 < year <= size_limits.LAST_YEAR and 0 < value <= size_limits.LARGEST
        }
        if not index or len(years) != len(values):
            draft.left_out.append(f"The index '{name}', whose values and years do not match.")
            continue
        pairs = zip(years, run.part("index.cv", name).numbers(), strict=False)
        cvs = Cvs({int(year): cv for year, cv in pairs if year and cv})
        timing = timing_of((month - 1) / 12) if month and month >= 1 else "average"
        column = NamedColumn(name, index, cvs, "index", timing, draft.options.index_unit or "index")
        if kind == 1:
            indices.append(column)
        else:
            set_aside(draft, column, "is an index that is not known to be in biomass")
    return indices


def _add_reference_points(draft: Draft, run: RValue) -> None:
    points = {name: part.number() for name, part in run.part("Fref").named()}
    if others := [f"{name} {value:.3g}" for name, value in points.items() if value is not None]:
        draft.left_out.append(f"ASAP's {listing(others)}.")
