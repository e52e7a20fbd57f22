"""Where the stock stands against its limits."""

from lrpexpert.consultation.deciding import Consultation
from lrpexpert.record import Section


def status_if_any(consultation: Consultation) -> Section | None:
    """None where there is no limit to stand against. Such a run does not wait for NumPy."""
    adopted = consultation.stock.adopted and consultation.context.settings.edition > 1
    if not (consultation.results or adopted):
        return None
    from lrpexpert.consultation.status.section import status_section

    return status_section(consultation)
