"""The studies that a record can include, by name. They are imported only when one is asked for."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from lrpexpert.common.errors import CannotEstimate, MissingData, NeedsMore
from lrpexpert.record import Section

if TYPE_CHECKING:
    from lrpexpert.consultation.deciding import Consultation


# What `--include` takes, with their titles. The sensitivity study has a flag of its own.
STUDIES = {
    "compare": "Second opinions",
    "project": "Projections",
    "risk": "Long-term risk",
    "simulate": "Closed-loop test",
}
SENSITIVITY = "sensitivity"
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
        return [_study(consultation, name)]
    except NeedsMore as reason:
        return [Section(id=name, title=STUDIES[name], paragraphs=[f"{_NONE} {reason.cause}"], advice=[reason.advice])]
    except (CannotEstimate, MissingData) as reason:
        return [Section(id=name, title=STUDIES[name], paragraphs=[f"{_NONE} {reason}"])]


def _study(consultation: "Consultation", name: str) -> Section:
    if name == "compare":
        from lrpexpert.studies.compare import compare

        return compare(consultation)
    from lrpexpert.studies.operating.basis import basis_of
    from lrpexpert.studies.project import project
    from lrpexpert.studies.risk import risk
    from lrpexpert.studies.simulate import simulate

    simulations: dict[str, Callable[..., Section]] = {"project": project, "risk": risk, "simulate": simulate}
    return simulations[name](consultation.context, basis_of(consultation))
