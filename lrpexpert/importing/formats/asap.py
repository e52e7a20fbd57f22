"""The .rdat file of ASAP 3, which holds its results as one R list. It states no units."""

from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import listing
from lrpexpert.importing.assessment import SPAWNING_SHARES, Matrix, add_at_age, add_recruits_at_age
from lrpexpert.importing.derived import add_mean_f
from lrpexpert.importing.draft import ByYear, Draft, Options, cv_key, timing_of
from lrpexpert.importing.syntax.r_objects import RValue
from lrpexpert.importing.syntax.sections import AGAIN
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
    draft.add("ssb", draft.keep("SSB", reader.series("SSB")), "index" if in_eggs else None)
    _add_catch(draft, reader)
    matrices = {}
    for quantity, place in _AT_AGE.items():
        try:
            if run.part(*place).items:
                matrices[quantity] = reader.matrix(*place)
        except InputError as error:
            draft.pass_over(error)
    if "numbers" in matrices:
        add_recruits_at_age(draft, matrices["numbers"], 1)
        draft.note("ASAP calls its first age 1, whatever the age of the fish. Recruits are the numbers at that age.")
    _add_f(draft, reader, matrices.get("selectivity"))
    _add_indices(draft, run)
    share = run.part("options", "frac.yr.spawn").number()
    if share is not None and "selectivity" in matrices:
        matrices |= {name: Matrix.constant(share, matrices["selectivity"]) for name in SPAWNING_SHARES}
    add_at_age(draft, matrices, "since the SSB is a fecundity and not a weight" if in_eggs else "")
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


def _add_catch(draft: Draft, reader: _Reader) -> None:
    if not reader.run.part("catch.obs").items:
        return
    catch = reader.over_fleets("catch.obs")
    discards = reader.over_fleets("discard.obs") if reader.run.part("discard.obs").items else {}
    if any(discards.values()):
        catch = {year: value + discards[year] for year, value in catch.items() if year in discards}
        draft.note("Catch includes the discards, but catch weights at age are those of the fish that were kept.")
    draft.add("catch", draft.keep("catch", catch))


def _add_f(draft: Draft, reader: _Reader, rates: Matrix | None) -> None:
    options = reader.run.part("options")
    first, last = (options.part(f"Freport.{name}").number() for name in ("agemin", "agemax"))
    if first and last and 1 <= first <= last <= size_limits.AGES:
        draft.fbar_ages = (int(first), int(last))
    reported = reader.series("F.report") if reader.run.part("F.report").items else {}
    weighted = options.part("Freport.wtopt").number() in (2, 3) and first != last
    if rates and (weighted or not reported):
        add_mean_f(draft, rates)
        if reported:
            draft.set_aside("F.report", reported, "is a weighted mean, unlike the limits from the tables at age")
    elif reported:
        draft.add("fishing_mortality", draft.keep("F.report", reported))


def _add_indices(draft: Draft, run: RValue) -> None:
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
        elif kind != 1:
            draft.set_aside(name, index, "is an index that is not known to be in biomass")
        else:
            cvs = run.part("index.cv", name).numbers()
            timing = timing_of((month - 1) / 12) if month and month >= 1 else "average"
            unit = draft.options.index_unit or "index"
            draft.add_index(name, index, unit, timing=timing, **cv_key(cvs[-1] if cvs else None))


def _add_reference_points(draft: Draft, run: RValue) -> None:
    points = {name: part.number() for name, part in run.part("Fref").named()}
    if others := [f"{name} {value:.3g}" for name, value in points.items() if value is not None]:
        draft.left_out.append(f"ASAP's {listing(others)}.")
