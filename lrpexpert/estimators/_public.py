"""The names that `lrpexpert.estimators` offers."""

from lrpexpert.common.errors import CannotEstimate
from lrpexpert.estimators.age_based.msy import Equilibrium, Msy, MsyProxy, age_msy, equilibrium, f_comfie, msy_proxy
from lrpexpert.estimators.age_based.yield_per_recruit import (
    PerRecruit,
    Schedule,
    adult_loss,
    f_01,
    f_max,
    f_replacement,
    f_spr,
    generation_time,
    make_schedule,
    per_recruit,
)
from lrpexpert.estimators.monte_carlo import Settling
from lrpexpert.estimators.production.aspic import (
    BiomassIndex,
    Optimum,
    ProductionFit,
    fit_production,
)
from lrpexpert.estimators.production.bootstrap import ProductionDraws, bootstrap_production
from lrpexpert.estimators.production.state_space import (
    StateSpaceDraws,
    StateSpaceFit,
    StateSpacePriors,
    fit_state_space,
)
from lrpexpert.estimators.recruitment.borrowing import B50Prior, BorrowedCurves, b50_with_prior
from lrpexpert.estimators.recruitment.compensation import CompensationTests, FTest, compensation_tests
from lrpexpert.estimators.recruitment.curves import Curve, MixedCurves
from lrpexpert.estimators.recruitment.history import Gloss, Low, b_loss, b_recover, g_loss, serebryakov
from lrpexpert.estimators.recruitment.likelihood import Assumptions, Prior
from lrpexpert.estimators.recruitment.posterior import Posterior, sample_posterior
from lrpexpert.estimators.recruitment.stock_recruit import (
    CurveFit,
    akaike_weights,
    b50_interval,
    bootstrap_curve,
    fit_curve,
)
from lrpexpert.estimators.survey.occupancy import Concentration, Occupancy, area_occupied, concentration
from lrpexpert.estimators.survey.replacement import (
    ReplacementFit,
    ReplacementLine,
    bootstrap_replacement,
    fit_replacement,
)

__all__ = [
    "Assumptions",
    "B50Prior",
    "BiomassIndex",
    "BorrowedCurves",
    "CannotEstimate",
    "CompensationTests",
    "Concentration",
    "Curve",
    "CurveFit",
    "Equilibrium",
    "FTest",
    "Gloss",
    "Low",
    "MixedCurves",
    "Msy",
    "MsyProxy",
    "Occupancy",
    "Optimum",
    "PerRecruit",
    "Posterior",
    "Prior",
    "ProductionDraws",
    "ProductionFit",
    "ReplacementFit",
    "ReplacementLine",
    "Schedule",
    "Settling",
    "StateSpaceDraws",
    "StateSpaceFit",
    "StateSpacePriors",
    "adult_loss",
    "age_msy",
    "akaike_weights",
    "area_occupied",
    "b50_interval",
    "b50_with_prior",
    "b_loss",
    "b_recover",
    "bootstrap_curve",
    "bootstrap_production",
    "bootstrap_replacement",
    "compensation_tests",
    "concentration",
    "equilibrium",
    "f_01",
    "f_comfie",
    "f_max",
    "f_replacement",
    "f_spr",
    "fit_curve",
    "fit_production",
    "fit_replacement",
    "fit_state_space",
    "g_loss",
    "generation_time",
    "make_schedule",
    "msy_proxy",
    "per_recruit",
    "sample_posterior",
    "serebryakov",
]
