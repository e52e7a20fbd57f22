"""Every analysis that rules may name. Rules refer to what one offers as `analysis.name`."""

from lrpexpert.analyses import inventory
from lrpexpert.analyses.age_based import catalogue as age_based
from lrpexpert.analyses.production import catalogue as production
from lrpexpert.analyses.recruitment import catalogue as recruitment
from lrpexpert.analyses.survey import catalogue as survey

CATALOGUE = inventory.ANALYSES | recruitment.ANALYSES | age_based.ANALYSES | production.ANALYSES | survey.ANALYSES

# A rule can test any of these.
FACTS = {
    f"{name}.{key}": fact
    for name, analysis in CATALOGUE.items()
    for key, fact in {**analysis.facts, **analysis.quantities}.items()
}
# A method can make a limit from any that is a stock size or a fishing mortality.
QUANTITIES = {name: fact for name, fact in FACTS.items() if fact.measure}
