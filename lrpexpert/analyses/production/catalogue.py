"""What the production model offers to the rules."""

from lrpexpert.analyses.declaring import AS_CATCH, PER_YEAR, Analysis, Fact, p_value
from lrpexpert.stock.measures import Measure

_POINTS = {
    "fmsy": Fact("Fmsy, which is half of r", PER_YEAR, Measure.CATCH_OVER_BIOMASS),
    "bmsy": Fact("Bmsy, which is half of K", AS_CATCH, Measure.TOTAL_BIOMASS),
}
ONLY_STATE_SPACE = {
    "process_sd": Fact("The SD of the yearly shock to log biomass. From here on, only a state-space fit has them"),
    "largest_shock": Fact("The largest of the fitted shocks, over that SD"),
    "typical": Fact("Whether the best fit's Fmsy and Bmsy lie within the central `typical_level` of the posterior"),
    "status_spread": Fact("The greater of the same spreads for the latest B/Bmsy and F/Fmsy"),
    "bias_p": p_value("The p of a zero mean for the worst series' one-step residuals, times the number of series"),
    "normality_p": p_value("The same for their normality"),
    "mohn_b": Fact("Mohn's rho for B/Bmsy: its mean relative error in fits without the latest years"),
    "mohn_f": Fact("Mohn's rho for F/Fmsy"),
    "mohn": Fact("The size of the greater of those two"),
    "prior_share": Fact("The posterior SD of log r, over its prior SD"),
}

ANALYSES = {
    "production": Analysis(
        "The Schaefer model that `production_model` names, fitted to catch and every index",
        "production.production:production",
        facts={
            **_POINTS,
            "converged": Fact("Whether the search converged"),
            "off_bounds": Fact("Whether every parameter is off the bounds of the search"),
            "rival_difference": Fact("The greatest relative difference in Fmsy or Bmsy at a rival optimum"),
            "r_squared": Fact("The pooled R-squared of the log indices"),
            "msy": Fact("MSY", AS_CATCH),
            "highest_catch": Fact("The highest catch", AS_CATCH),
            "fmsy_spread": Fact("The upper over the lower end of Fmsy's interval in this fit, at `fmsy_spread_level`"),
            "failed_share": Fact("The share of bootstrap fits that did not converge"),
            "runs_p": p_value("The p of a runs test on the worst index's residuals, times the number of indices"),
            "contrast": Fact("The lesser of the largest fall and the largest rise in fitted biomass, as factors"),
            "initial_depletion": Fact("B1/K"),
            "start": Fact("For least squares, whether B1/K is `given`, `assumed` to be 1, or `estimated` unasked"),
            "start_changes_side": Fact("Whether a lower start puts the stock across Fmsy, or `bmsy_fraction` of Bmsy"),
            "last_survey": Fact("The last year with a value of some index"),
            "years_unsurveyed": Fact("The number of years of catch after it"),
            "ssb_over_biomass": Fact("The stock file's mean SSB over the model's mean biomass, in the same years"),
            "years_below_ssb": Fact("The years in which the model's biomass is below that SSB"),
            "grown_over_k": Fact("The highest fitted biomass that is a rise on the year before, over K"),
            "highest_q": Fact("Of the indices that are weights, the greatest multiple of the fitted biomass"),
            "highest_q_index": Fact("The name of that index"),
            **ONLY_STATE_SPACE,
        },
    ),
    "production_intervals": Analysis(
        "The same fit in full. A bootstrap's intervals are bias-corrected, as ASPIC's are",
        "production.production_intervals:production_intervals",
        facts={
            **_POINTS,
            "b_over_bmsy": Fact("Biomass after the last catch, over Bmsy"),
            "f_over_fmsy": Fact("F in the last year, over Fmsy"),
        },
    ),
    "production_uncertainty": Analysis(
        "The honest intervals of the least-squares fit, from a state-space fit. It runs when the first gives a limit",
        "production.production_uncertainty:production_uncertainty",
        facts={
            **_POINTS,
            "process_sd": Fact("The SD of the yearly shock to log biomass"),
            "b_over_bmsy": Fact("The latest B/Bmsy of the state-space fit"),
            "f_over_fmsy": Fact("Its latest F/Fmsy"),
            "used_b_over_bmsy": Fact("The latest B/Bmsy of the fit that gives the limits"),
            "used_f_over_fmsy": Fact("Its latest F/Fmsy"),
            "status_gap": Fact("The greater of the factors between the two fits' B/Bmsy and F/Fmsy"),
            "same_side": Fact(
                "Whether the two fits put the stock on the same side of Fmsy and `bmsy_fraction` of Bmsy"
            ),
        },
    ),
}
