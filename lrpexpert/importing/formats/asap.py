"""The .rdat file of ASAP 3, which holds its results as one R list. It states no units."""

from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import listing
from lrpexpert.importing.assembly import Assessment, assemble
from lrpexpert.importing.columns import IN_NUMBERS, NamedColumn, model_index, timing_of
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.matrix import SPAWNING_SHARES, Matrix, quantities_by_year
from lrpexpert.importing.syntax.r_objects import Array, RValue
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
_WHY_NOT: dict[float | None, str] = {1: "", 2: IN_NUMBERS}  # by the code for the unit of an index


def is_asap(run: RValue) -> bool:
    return run.part("parms", "styr").number() is not None and bool(run.part("SSB").items)


def read_asap(run: RValue, path: Path, options: Options, name: str) -> Draft:
    draft = Draft(name, f"ASAP results, {path.name}", options)
    reader = _Reader(run, path)
    in_eggs = run.part("options", "isfecund").number() == 1
    assessment = Assessment(recruit_age=1, is_fit=True)
    assessment.columns = [NamedColumn("SSB", reader.series("SSB"), role="ssb", unit="index" if in_eggs else None)]
    matrices = assessment.matrices
    for quantity, place in _AT_AGE.items():
        with draft.passing_over():
            if run.part(*place).items:
                matrices[quantity] = reader.matrix(*place)
    assessment.columns += _catch(draft, reader) + _f(draft, reader, "selectivity" in matrices) + _indices(draft, run)
    share = run.part("options", "frac.yr.spawn").number()
    if share is not None and "selectivity" in matrices:
        matrices |= {name: Matrix.constant(share, matrices["selectivity"]) for name in SPAWNING_SHARES}
    if in_eggs:
        assessment.withheld = "since the SSB is a fecundity and not a weight"
    assemble(draft, assessment)
    if "numbers" in matrices:
        draft.note("ASAP calls its first age 1, whatever the age of the fish. Recruits are the numbers at that age.")
    points = [f"{name} {value:.3g}" for name, value in run.part("Fref").by_name().items()]
    if points:
        draft.left_out.append(f"ASAP's {listing(points)}.")
    draft.left_out.append("The rest of the file: fits, residuals, each fleet's selectivity, and settings.")
    return draft


class _Reader:
    def __init__(self, run: RValue, path: Path) -> None:
        self.run = run
        self.path = path
        first, last = (run.part("parms", name).number() or 0 for name in ("styr", "endyr"))
        if not (0 < first <= last <= size_limits.LAST_YEAR and last - first < size_limits.YEARS):
            raise InputError(f"{first:g} to {last:g} is not a possible range of years.", AGAIN, path)
        self.years = list(range(int(first), int(last) + 1))

    def _array(self, place: tuple[str, ...], dimensions: int, axis_of_years: int) -> Array:
        part = self.run.part(*place)
        for item, value in zip(part.items, part.numbers(), strict=True):
            if item is not None and (value is None or not 0 <= value <= size_limits.LARGEST):
                raise InputError(f"'{place[-1]}' holds {str(item)[:30]}, which is not a quantity.", AGAIN, self.path)
        array = part.array()
        fits = array.ndim == dimensions and array.shape[axis_of_years] == len(self.years)
        if not fits or array.size > size_limits.AGES * len(self.years):
            cause = f"'{place[-1]}' does not fit the years {self.years[0]}-{self.years[-1]}."
            raise InputError(cause, AGAIN, self.path)
        return array

    def series(self, name: str) -> ByYear:
        return quantities_by_year(self.years, self._array((name,), 1, 0))

    def over_fleets(self, name: str) -> ByYear:
        """The sum of a matrix of fleets by years."""
        return quantities_by_year(self.years, self._array((name,), 2, 1).sum(axis=0))

    def matrix(self, *place: str) -> Matrix:
        array = self._array(place, 2, 0)
        ages = list(range(1, array.shape[1] + 1))
        return Matrix.of_array(array, self.years, ages, plus_age=ages[-1])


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
        return [NamedColumn("F.report", reported, why="is a weighted mean, unlike the limits from the tables at age")]
    return [NamedColumn("F.report", reported, role="fishing_mortality")]


def _indices(draft: Draft, run: RValue) -> list[NamedColumn]:
    indices = []
    observed = run.part("index.obs").named()
    kinds = _for_each_index(run, "index.units.aggregate", len(observed))
    months = _for_each_index(run, "index.month", len(observed))
    for (name, part), kind, month in zip(observed, kinds, months, strict=True):
        years = run.part("index.year", name).numbers()
        values = part.numbers()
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
        why = _WHY_NOT.get(kind, "is an index that is not known to be in biomass (see --column)")
        indices.append(model_index(draft, name, index, cvs, why, timing=timing))
    return indices


def _for_each_index(run: RValue, setting: str, count: int) -> list[float | None]:
    values = run.part("control.parms", setting).numbers() or run.part("initial.guesses", setting).numbers()
    return values if len(values) == count else [None] * count
