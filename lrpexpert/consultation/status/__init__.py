"""Where the stock stands against its limits."""

from lrpexpert.analyses import edition
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.record import Section


def status_if_any(consultation: Consultation) -> Section | None:
    """None where there is no limit to stand against. Such a run does not wait for NumPy."""
    limits = consultation.settled.in_force
    if edition.ignores_adopted_limits(consultation.context.settings):
        limits = consultation.settled.by_rules
    if not limits:
        return None
    from lrpexpert.consultation.status.section import status_section

    return status_section(consultation)
