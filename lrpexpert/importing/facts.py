"""What a source states about a whole stock: its units, ages and reference points."""

from lrpexpert.importing.draft import Blank, Draft
from lrpexpert.stock import size_limits, units
from lrpexpert.stock.tables.cells import decimal_marks, fold, is_missing, read_number, read_whole
from lrpexpert.stock.tables.table import DataTable

# The columns that hold each fact, as the RAM Legacy database and ICES name them.
REFERENCE_POINTS = {"b_lim": "blim ssblim", "f_msy": "fmsy", "b_msy": "bmsy", "ssb_msy": "ssbmsy sbmsy"}
OF_ANY_TABLE = REFERENCE_POINTS | {
    "name": "name stocklong",
    "ssb_unit": "ssbunit ssbunits stocksizeunits",
    "recruits_unit": "runit runits recruitunit recruitsunit recruitmentunit recruitmentunits unitofrecruitment",
    "catch_unit": "catchunit catchunits catcheslandingsunits catcheslandingsunit catchesladingsunits",
    "recruit_age": "rage rageyr recage recruitage recruitmentage",
    "fbar_ages": "fage fages fbarage fbarages fbarrange",
    "units": "units",
}
_OF_SAG = {
    "assessment_year": "assessmentyear",
    "assessment_key": "assessmentkey",
    "purpose": "purpose",
    "size_is": "stocksizedescription",
    "pressure_is": "fishingpressuredescription",
    "pressure_unit": "fishingpressureunits",
    "interval_is": "confidenceintervaldefinition",
}
FACT_OF = {name: fact for fact, names in (OF_ANY_TABLE | _OF_SAG).items() for name in names.split()}


def facts(table: DataTable) -> dict[str, str]:
    """What the rows of one stock agree on, such as a unit."""
    stated: dict[str, set[str]] = {}
    for column, name in enumerate(table.header.cells):
        fact = FACT_OF.get(fold(name))
        if fact is None:
            continue
        cells = {cell for cell in table.cells_in(column) if not is_missing(cell)}
        if fact in REFERENCE_POINTS:
            cells = {_with_decimal_point(cell, table) for cell in cells}
        elif "unit" in fact:
            cells = set(map(units.standard_unit, cells))
        stated.setdefault(fact, set()).update(cells)
    for fact, values in stated.items():
        if "unit" in fact and len(values) > 1:
            cause = f"the unit changes within one stock: {', '.join(sorted(values)[:5])}."
            raise table.error(table.rows[0], cause, "Put each series in one unit.")
    agreed = {fact: values.pop() for fact, values in stated.items() if len(values) == 1}
    age = read_whole(agreed.pop("recruit_age", ""))
    return agreed | ({"recruit_age": str(age)} if age is not None and 0 <= age <= size_limits.AGES else {})


def _with_decimal_point(cell: str, table: DataTable) -> str:
    """A column with one value, such as 14.000, cannot show its own decimal mark."""
    with_comma = read_number(cell, "comma")
    if with_comma is None or with_comma == read_number(cell, "point"):
        return cell
    shown = decimal_marks(other for row in table.rows for other in row.cells if type(other) is str)
    is_comma = table.spec.decimal == "comma" or (table.spec.decimal is None and list(shown) == ["comma"])
    return repr(with_comma) if is_comma else cell


def reference_points(draft: Draft, said: dict[str, str]) -> dict[str, float]:
    points = {}
    for fact in filter(said.get, REFERENCE_POINTS):
        value = read_number(said[fact], "point") or read_number(said[fact], "comma")
        if value and value > 0:
            points[fact] = value
        else:
            draft.left_out.append(f"The reference point '{said[fact]}', which is not a positive number.")
    return points


def add_reference_points(draft: Draft, said: dict[str, str]) -> None:
    points = reference_points(draft, said)
    adopt_b_lim(draft, points.get("b_lim"), "the source")
    if "ssb" in draft.keys:
        draft.offer_estimate("sr_fmsy", points.get("f_msy"), "The source's Fmsy")
        draft.report_ssb_at_msy(points.get("ssb_msy") or points.get("b_msy"))
    else:
        draft.offer_estimate("production_fmsy", points.get("f_msy"), "The source's Fmsy")
        draft.offer_estimate("production_bmsy", points.get("b_msy"), "The source's Bmsy")
        draft.report_ssb_at_msy(points.get("ssb_msy"))


def adopt_b_lim(draft: Draft, value: float | None, whose: str) -> None:
    """A Blim that the source lists, which is in the unit of its SSB."""
    if value is None:
        return
    ssb = draft.keys.get("ssb", {})
    values = draft.values_of("ssb").values()
    if not values or not (isinstance(ssb["unit"], Blank) or ssb["unit"] in units.TONNES):
        draft.left_out.append(f"The Blim that {whose} lists, since there is no SSB by weight to compare it with.")
    elif not max(values) / 200 < value < 10 * max(values):
        draft.left_out.append(f"The Blim that {whose} lists, {value:g}, which does not seem to be in the unit of SSB.")
    else:
        reason = f"The Blim that {whose} lists."
        draft.keys["adopted"] = {"b_lim": {"value": value, "unit": ssb["unit"], "reason": reason}}
