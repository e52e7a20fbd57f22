"""The survey files of the Lowestoft suite and of SAM: a block for each fleet, whose rows begin with effort."""

from pathlib import Path

from lrpexpert.importing.columns import timing_of
from lrpexpert.importing.derived import ALREADY_BIOMASS, SurveyAtAge
from lrpexpert.importing.draft import Draft
from lrpexpert.importing.matrix import Matrix
from lrpexpert.importing.syntax.lines import Records
from lrpexpert.stock import size_limits
from lrpexpert.stock.tables.table import line_list


def read_fleets(draft: Draft, path: Path) -> list[SurveyAtAge]:
    """Fleets are found by the shape of their headers, so that a bad one does not spoil the next."""
    records = Records(path, draft.options.table.encoding)
    records.title()
    records.text("the number of fleets")
    shapes = records.shapes()
    lines = [line for line, _ in shapes]
    counts = [count for _, count in shapes]
    # A name, the years, the timing and the ages. Only the name can start with text.
    starts = [n for n in range(len(lines)) if n == 0 or (counts[n] < 2 and counts[n + 1 : n + 4] == [2, 4, 2])]
    if len(starts) > size_limits.INDICES:
        raise records.error(f"passes the limit of {size_limits.INDICES} fleets.", "Keep those that track the stock.")
    fleets = []
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        records.line = lines[start] - 1
        with draft.passing_over():
            fleets.append(_fleet(draft, records, lines[start:end]))
    if records.longer:
        draft.left_out.append(f"In {path.name}: the columns beyond a fleet's ages, on {line_list(records.longer)}.")
    return [fleet for fleet in fleets if fleet.numbers.values]


def _fleet(draft: Draft, records: Records, lines: list[int]) -> SurveyAtAge:
    name = records.text("the name of a fleet").strip()
    years = records.span("year", size_limits.LAST_YEAR)
    timing = timing_of(sum(records.numbers(4, "the timing of the fleet")[2:]) / 2)
    ages = _ages(records)
    rows = [line for line, numbers in records.shapes() if line <= lines[-1] and numbers]
    rates: dict[tuple[int, int], float] = {}
    for year in years:
        if records.line >= lines[-1]:
            raise records.error(f"the fleet '{name}' ends before {year}.", "Correct its years, or add the rows.")
        effort, *caught = records.numbers(1 + len(ages), f"effort and each age of '{name}' in {year}", gaps=True)
        if effort > 1 / size_limits.LARGEST:
            rates |= {(year, age): n / effort for age, n in zip(ages, caught, strict=True) if n >= 0}
    extra = [line for line in rows if line > records.line]
    if extra:
        draft.doubt(f"'{name}' in {records.path.name} has more rows than years, so {line_list(extra)} went unread.")
    if not rates:
        draft.left_out.append(f"The fleet '{name}': it has no values.")
    return SurveyAtAge(name, Matrix(rates, list(years), ages), timing)


def _ages(records: Records) -> list[int]:
    before = records.line
    if records.numbers(1, "the first and last age")[0] < 0:
        return [ALREADY_BIOMASS]
    records.line = before
    return list(records.span("age", size_limits.AGES))
