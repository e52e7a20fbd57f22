"""The studies that a record can include, by name. Each is imported only when it runs."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from lrpexpert.common.errors import CannotEstimate, MissingData, NeedsMore
from lrpexpert.record import Section

if TYPE_CHECKING:
    from lrpexpert.consultation.deciding import Consultation


def _compare(consultation: "Consultation") -> Section:
    from lrpexpert.studies.compare import compare

    return compare(consultation)


def _project(consultation: "Consultation") -> Section:
    from lrpexpert.studies.operating.basis import basis_of
    from lrpexpert.studies.project import project

    return project(consultation.context, basis_of(consultation))


def _risk(consultation: "Consultation") -> Section:
    from lrpexpert.studies.operating.basis import basis_of
    from lrpexpert.studies.risk import risk

    return risk(consultation.context, basis_of(consultation))


def _simulate(consultation: "Consultation") -> Section:
    from lrpexpert.studies.operating.basis import basis_of
    from lrpexpert.studies.simulate import simulate

    return simulate(consultation.context, basis_of(consultation))


# What `--include` takes. The sensitivity study has a flag of its own.
STUDIES: dict[str, Callable[["Consultation"], Section]] = {
    "compare": _compare,
    "project": _project,
    "risk": _risk,
    "simulate": _simulate,
}
SENSITIVITY = "sensitivity"
_TITLES = {
    "compare": "Second opinions",
    "project": "Projections",
    "risk": "Long-term risk",
    "simulate": "Closed-loop test",
}
_NONE = "There is no result."


def begin_study(consultation: "Consultation", name: str) -> Callable[[], list[Section]]:
    """Gives the function that makes a study's sections of the record, once the limits are decided."""
    if name == SENSITIVITY:
        from lrpexpert.studies.sensitivity import begin_sensitivity

        return begin_sensitivity(consultation)
    return partial(_sections, consultation, name)


def _sections(consultation: "Consultation", name: str) -> list[Section]:
    """A study that the data cannot support gives the reason."""
    try:
        return [STUDIES[name](consultation)]
    except NeedsMore as reason:
        return [Section(id=name, title=_TITLES[name], paragraphs=[f"{_NONE} {reason.cause}"], advice=[reason.advice])]
    except (CannotEstimate, MissingData) as reason:
        return [Section(id=name, title=_TITLES[name], paragraphs=[f"{_NONE} {reason}"])]
