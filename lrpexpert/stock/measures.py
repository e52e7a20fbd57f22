"""What a stock size or a fishing mortality measures."""

from enum import StrEnum


class Measure(StrEnum):
    """Values in different measures are never compared, whatever their units."""

    SSB = "ssb"
    TOTAL_BIOMASS = "total_biomass"
    INDEX = "index"
    AREA = "area"
    FBAR = "fbar"
    CATCH_OVER_BIOMASS = "catch_over_biomass"
    RELATIVE_F = "relative_f"

    @property
    def words(self) -> str:
        """For readers, and for the record."""
        return _WORDS[self]

    @classmethod
    def in_record(cls, words: str) -> "Measure":
        """The one that a stored record means by these words."""
        return next(measure for measure in cls if measure.words == words)

    @property
    def is_a_rate(self) -> bool:
        """Whether it is a fishing mortality, and not a stock size."""
        return self in (Measure.FBAR, Measure.CATCH_OVER_BIOMASS, Measure.RELATIVE_F)

    @property
    def is_on_a_survey(self) -> bool:
        """Whether it has the scale of one index, and so means nothing beside another."""
        return self in (Measure.INDEX, Measure.RELATIVE_F)


_WORDS = {
    Measure.SSB: "spawning stock biomass",
    Measure.TOTAL_BIOMASS: "total biomass",
    Measure.INDEX: "survey index",
    Measure.AREA: "area occupied",
    Measure.FBAR: "mean F over the reference ages",
    Measure.CATCH_OVER_BIOMASS: "catch over mean total biomass",
    Measure.RELATIVE_F: "catch over survey index",
}
