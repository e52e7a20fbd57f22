"""Units in their standard spelling, and what a value can measure."""

TONNES = {"kg": 1e-3, "t": 1.0, "kt": 1e3}
WEIGHT_TONNES = {"g": 1e-6, "kg": 1e-3, "t": 1.0}
INDIVIDUALS = {"individuals": 1.0, "thousands": 1e3, "millions": 1e6, "billions": 1e9}
SQUARE_KILOMETRES = {"km2": 1.0, "nmi2": 1.852**2}

# Values in different measures are never compared, whatever their units.
MEASURES = {
    "ssb": "spawning stock biomass",
    "total_biomass": "total biomass",
    "index": "survey index",
    "area": "area occupied",
    "fbar": "mean F over the reference ages",
    "catch_over_biomass": "catch over mean total biomass",
    "relative_f": "catch over survey index",
}


def standard_unit(text: str) -> str:
    """The standard spelling of a unit, or the text itself where it is not one that we know."""
    return text.strip()


def conversion(source: str, target: str) -> float | None:
    """The factor from one unit to another, or None where they cannot be converted."""
    if source == target:
        return 1.0
    for scale in (TONNES, INDIVIDUALS, SQUARE_KILOMETRES):
        if source in scale and target in scale:
            return scale[source] / scale[target]
    return None
