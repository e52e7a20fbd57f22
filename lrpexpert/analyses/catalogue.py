"""Every analysis that rules may name. Rules refer to what one offers as `analysis.name`."""

from lrpexpert.analyses.age_based import catalogue as age_based
from lrpexpert.analyses.declaring import Analysis, Fact
from lrpexpert.analyses.production import catalogue as production
from lrpexpert.analyses.recruitment import catalogue as recruitment
from lrpexpert.analyses.survey import catalogue as survey

_INVENTORY = {
    "inventory": Analysis(
        "How much of each kind of data the stock file holds",
        "inventory:inventory",
        facts={
            "pairs": Fact("The number of year classes with an SSB and recruits above zero"),
            "ssb_years": Fact("The number of years with an SSB"),
            "catch_and_index_years": Fact("The number of years with a catch and a value of some index"),
            "index_years": Fact("The number of years in the index that Branch 3 uses"),
            "ages": Fact("The number of ages in the at-age table"),
            "selectivity_outside": Fact("The highest selectivity outside `fbar_ages`, over the mean inside them"),
            "most_selected_age": Fact("The age that has it"),
            "occupancy_years": Fact("The number of years with survey sets or an area occupied"),
        },
    )
}

CATALOGUE = _INVENTORY | recruitment.ANALYSES | age_based.ANALYSES | production.ANALYSES | survey.ANALYSES


def _all_facts() -> dict[str, Fact]:
    facts = {}
    for name, analysis in CATALOGUE.items():
        for key, fact in analysis.facts.items():
            facts[f"{name}.{key}"] = fact
    return facts


# A rule can test any of these.
FACTS = _all_facts()
# A method can make a limit from any that is a stock size or a fishing mortality.
QUANTITIES = {name: fact for name, fact in FACTS.items() if fact.measure}
