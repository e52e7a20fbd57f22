"""Every analysis that rules may name. Rules refer to what one offers as `analysis.name`."""

from lrpexpert.analyses import inventory
from lrpexpert.analyses.age_based import catalogue as age_based
from lrpexpert.analyses.production import catalogue as production
from lrpexpert.analyses.recruitment import catalogue as recruitment
from lrpexpert.analyses.survey import catalogue as survey

CATALOGUE = inventory.ANALYSES | recruitment.ANALYSES | age_based.ANALYSES | production.ANALYSES | survey.ANALYSES

FACTS = {f"{name}.{key}": fact for name, analysis in CATALOGUE.items() for key, fact in analysis.facts.items()}
QUANTITIES = {f"{name}.{key}": it for name, analysis in CATALOGUE.items() for key, it in analysis.quantities.items()}
