"""The limits under `adopted` and `previous`. One that is a definition gets its value from the series."""

from typing import Any

from lrpexpert.common.errors import suggest
from lrpexpert.common.text import year_ranges
from lrpexpert.common.yamlfile import Place, dotted
from lrpexpert.stock.model import AdoptedValue, Definition, Series
from lrpexpert.stock.schema import AdoptedSpec
from lrpexpert.stock.tables.sources import Sources


def read_limits(spec: AdoptedSpec, part: str, data: dict[str, Any], sources: Sources) -> dict[str, AdoptedValue]:
    """`data` holds the fields of the `Stock` that have been read."""
    limits = {}
    for key, written in spec:
        if written is None:
            continue
        fields = written.model_dump()
        if fields.get("was_defined_as") and part == "adopted":
            cause = "'was_defined_as' is only for a previous limit."
            raise sources.error((part, key), cause, "Remove it, or give 'defined_as' with no 'value'.")
        if fields.get("defined_as"):
            definition = Definition(**fields["defined_as"])
            fields |= _worked_out(definition, written.measure, (part, key), data, sources)
        limits[key] = AdoptedValue(**fields)
    return limits


def _worked_out(
    definition: Definition, stated_measure: str | None, limit: Place, data: dict[str, Any], sources: Sources
) -> dict[str, Any]:
    series = _series(definition.series, (*limit, "defined_as", "series"), data, sources)
    measure = "ssb" if definition.series == "ssb" else "index"
    if stated_measure not in (None, measure):
        cause = f"'{dotted(limit)}' is defined on '{definition.series}', so its measure is {measure}."
        raise sources.error((*limit, "measure"), cause, f"Remove 'measure: {stated_measure}'.")
    _check_years(definition, series, limit, sources)
    return {"value": definition.value_in(series), "unit": series.unit, "measure": measure}


def _series(name: str, place: Place, data: dict[str, Any], sources: Sources) -> Series:
    named: dict[str, Series] = {index.name: index for index in data["indices"]}
    if name == "ssb" and name in named:
        cause = "'ssb' means the series of that key, but an index has the same name."
        raise sources.error(place, cause, "Give the index another 'name'.")
    if "ssb" in data:
        named["ssb"] = data["ssb"]
    if name in named:
        return named[name]
    if any(index.name == name for index in data["dropped_indices"]):
        cause = f"'{dotted(place[:2])}' is defined on the index '{name}', which is excluded."
        raise sources.error(place, cause, "Keep the index, or give the limit as a 'value'.")
    cause = f"'{dotted(place[:2])}' is defined on '{name}', but this stock has no SSB or index of that name."
    mend = suggest(name, named) if named else "Add the series, or give the limit as a 'value'."
    raise sources.error(place, cause, mend)


def _check_years(definition: Definition, series: Series, limit: Place, sources: Sources) -> None:
    first, last = definition.years
    wanted = set(range(first, last + 1))
    place = (*limit, "defined_as", "years")
    defined = f"'{dotted(limit)}' is defined on {year_ranges(wanted)}"
    name = f"'{definition.series}'"
    known = series.restored().years
    if first < known[0] or last > known[-1]:
        cause = f"{defined}, but {name} runs from {known[0]} to {known[-1]}."
        raise sources.error(place, cause, "Correct the years, or add the values that it lacks.")
    left_out = wanted & set(series.dropped_years)
    gaps = wanted - set(known)
    if not definition.years_in(series):
        if left_out:
            cause = f"{defined}, which the stock file leaves out of {name}."
            raise sources.error(place, cause, "Keep those years, or give the limit as a 'value'.")
        raise sources.error(place, f"{defined}, but {name} has no value then.", "Correct the years.")
    if definition.value_in(series) == 0:
        raise sources.error(place, f"{defined}, when {name} is zero.", "A limit must be above zero.")
    if gaps:
        sources.warn(f"{defined}, but {name} has no value in {year_ranges(gaps)}. The mean is of the other years.")
    if left_out:
        sources.warn(
            f"{defined}, but the stock file leaves {year_ranges(left_out)} out of {name}. "
            "The mean is of the other years."
        )
