"""What the production model offers to the rules. Each is imported only when it runs."""

from typing import TYPE_CHECKING

from lrpexpert.analyses.declaring import AS_CATCH, PER_YEAR, Analysis, Fact

if TYPE_CHECKING:
    from lrpexpert.analyses.context import Context
    from lrpexpert.analyses.finding import Finding


def _production(context: "Context") -> "Finding":
    from lrpexpert.analyses.production.production import production

    return production(context)


def _production_intervals(context: "Context") -> "Finding":
    from lrpexpert.analyses.production.production_intervals import production_intervals

    return production_intervals(context)


_POINTS = {
    "fmsy": Fact("Fmsy, which is half of r", PER_YEAR, "catch_over_biomass"),
    "bmsy": Fact("Bmsy, which is half of K", AS_CATCH, "total_biomass"),
}

ANALYSES = {
    "production": Analysis(
        "The Schaefer model, fitted to catch and every index",
        _production,
        facts={
            **_POINTS,
            "converged": Fact("Whether the search converged"),
            "off_bounds": Fact("Whether every parameter is off the bounds of the search"),
            "rival_difference": Fact("The greatest relative difference in Fmsy or Bmsy at a rival optimum"),
            "r_squared": Fact("The pooled R-squared of the log indices"),
            "msy": Fact("MSY", AS_CATCH),
            "highest_catch": Fact("The highest catch", AS_CATCH),
            "fmsy_spread": Fact("The upper over the lower end of Fmsy's bootstrap interval, at `fmsy_spread_level`"),
            "failed_share": Fact("The share of bootstrap fits that did not converge"),
            "runs_p": Fact("The p of a runs test on the worst index's residuals, times the number of indices"),
            "contrast": Fact("The lesser of the largest fall and the largest rise in fitted biomass, as factors"),
        },
        quantities=_POINTS,
    ),
    "production_intervals": Analysis(
        "The same fit, with ASPIC's bias-corrected intervals",
        _production_intervals,
        facts={
            "b_over_bmsy": Fact("Biomass after the last catch, over Bmsy"),
            "f_over_fmsy": Fact("F in the last year, over Fmsy"),
        },
        quantities=_POINTS,
    ),
}
