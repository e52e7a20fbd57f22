"""What the analyses of SSB and recruits offer to the rules."""

from lrpexpert.analyses.declaring import AS_RECRUITS, AS_SSB, Analysis, Fact, mean_f, p_value, ssb
from lrpexpert.stock.measures import Measure


def _ssb_or_index(meaning: str) -> Fact:
    return Fact(meaning, AS_SSB, Measure.SSB, Measure.INDEX)


_B50 = ssb("The SSB at half of the chosen curve's maximum recruitment")
_RUNS_P = p_value("The p of a runs test on the signs of the residuals")
_POSTERIOR_MEDIANS = {
    "b50": ssb("The posterior median of B50"),
    "fmsy": mean_f("The posterior median of Fmsy"),
    "bmsy": ssb("The posterior median of the SSB at Fmsy"),
}

ANALYSES = {
    "stock_recruit": Analysis(
        "The curves, the tests for compensation, and the choice of curve",
        "recruitment.stock_recruit:stock_recruit",
        facts={
            "pairs": Fact("The number of year classes fitted"),
            "lowest_ssb": ssb("The lowest SSB among them"),
            "highest_ssb": ssb("The highest SSB among them"),
            "ssb_range": Fact("The highest SSB over the lowest"),
            "log_slope": Fact("The slope of log recruits on log SSB"),
            "p_constant": p_value("The p of the hockey stick against constant recruitment"),
            "p_proportional": p_value("The p of the hockey stick against recruitment proportional to SSB"),
            "p_deciding": p_value("The greater of those two"),
            "p_margin": Fact("The factor between that and `significance`"),
            "p_autocorrelated": p_value(
                "That p once runs of years are allowed for. It is found only where both tests pass"
            ),
            "curve": Fact("The name of the chosen curve"),
            "interior": Fact("Whether that curve bends within the data"),
            "max_recruits": Fact("Its maximum recruitment", AS_RECRUITS),
            "highest_recruits": Fact("The highest recruitment observed", AS_RECRUITS),
            "credible": Fact("Whether it bends, and its maximum is not above the highest observed"),
            "b50": _B50,
            "free_b50": ssb("Where `change_point` is imposed, the B50 of the hockey stick without it"),
            "b50_spread": Fact("The highest B50 of a credible curve over the lowest"),
            "lowest_b50": ssb("That lowest B50"),
            "highest_b50": ssb("That highest B50"),
            "runs_p": _RUNS_P,
            "dropped_years": Fact("The years that the stock file leaves out of SSB or recruits"),
            "poorly_known_count": Fact("How many of the latest year classes have a CV above poorly_known_recruits_cv"),
            "poorly_known_classes": Fact("Those year classes"),
        },
    ),
    "robustness": Analysis(
        "B50 under other error models, and in each half of the series",
        "recruitment.robustness:robustness",
        facts={
            "b50_spread": Fact("The highest credible B50 over the lowest, among curves and error models"),
            "early_b50": ssb("B50 from the first half of the year classes"),
            "late_b50": ssb("B50 from the second half"),
            "early_years": Fact("The year classes of the first half"),
            "late_years": Fact("Those of the second"),
            "halves_b50_ratio": Fact("The greater of those two over the lesser"),
            "halves_p": p_value("The p of one common curve for both halves"),
        },
    ),
    "curve_comparison": Analysis(
        "Six curves under two kinds of error, with the checks of NEFSC 2002",
        "recruitment.curve_comparison:curve_comparison",
        facts={
            "passing": Fact("The number of models that fail no check"),
            "best_curve": Fact("The curve of the best of them, as `sr_model` names it"),
            "best_errors": Fact("Its errors, as `sr_errors` names them"),
            "best_weight": Fact("Its Akaike weight"),
            "chosen_passes": Fact("Whether the model that the rules use fails no check"),
            "b50_spread": Fact("The highest B50 of a passing model over the lowest"),
            "b50": ssb("B50 on the best model"),
            "fmsy": mean_f("Fmsy on the best model"),
            "bmsy": ssb("The SSB at that Fmsy"),
        },
    ),
    "curve_diagnostics": Analysis(
        "The residuals of the chosen curve",
        "recruitment.curve_diagnostics:curve_diagnostics",
        facts={
            "lag_one_correlation": Fact("The correlation of residuals in successive years"),
            "runs_p": _RUNS_P,
            "largest_residual": Fact("The standardised residual furthest from zero"),
            "outside_envelope": Fact("The number of residuals outside the envelope of the q-q plot"),
        },
    ),
    "curve_posterior": Analysis(
        "The posterior of the chosen curve, by MCMC",
        "recruitment.curve_posterior:curve_posterior",
        facts={
            "r_hat": Fact("R-hat of the chains"),
            "effective_size": Fact("Their effective sample size"),
            **_POSTERIOR_MEDIANS,
        },
    ),
    "borrowed_curve": Analysis(
        "The posterior over three curves, with a prior on B50/B0 from other stocks. B0 is the unfished SSB",
        "recruitment.borrowed_curve:borrowed_curve",
        facts={
            **_POSTERIOR_MEDIANS,
            "b50_below_the_data": ssb("The posterior median of B50, only where it is below the lowest SSB"),
            "b0": ssb("The posterior median of B0"),
            "share": Fact("The posterior median of B50/B0"),
            "shift": Fact("How far that is from the prior's median, in SDs of the prior"),
            "variance_left": Fact("The posterior variance of log B50, or of log B50/B0 if greater, over the prior's"),
            "lowest_ssb": ssb("The lowest SSB among the year classes"),
            "highest_ssb": ssb("The highest SSB among them"),
            "fmax": mean_f("The F at the first peak of yield per recruit"),
            "f40": mean_f("The F at 40% of unfished SSB per recruit"),
            "recruit_age_given": Fact("Whether the stock file gives the age of recruits"),
        },
    ),
    "history": Analysis(
        "Points read from the stock's history, with no curve",
        "recruitment.history:history",
        facts={
            "b_loss": _ssb_or_index("The lowest SSB above zero; with no SSB, the lowest index, in its unit"),
            "b_recover": _ssb_or_index("The lowest SSB, or index likewise, from which the stock has recovered"),
            "f_loss": mean_f("The F at which Gloss just replaces the stock"),
            "sb50_90": ssb("The SSB at which a good survival (90th percentile) gives the median recruitment"),
            "b_loss_year": Fact("The year of Bloss"),
            "b_recover_year": Fact("The year of Brecover"),
            "g_loss": Fact("Gloss: the smoothed R/S at the lowest SSB", "recruits per unit of SSB"),
        },
    ),
    "pattern": Analysis(
        "The pattern of the scatter, and the SSBs that can be read from it with no curve",
        "recruitment.pattern:pattern",
        facts={
            "low_share": Fact("The share of year classes from less than half of the highest SSB"),
            "large_share": Fact("The share of all recruits that came from large year classes (`large_percentile`)"),
            "p_falling": p_value("The p of recruitment falling as SSB rises, allowing for runs of years"),
            "median_over_high": Fact("Median recruitment, over that from the highest quarter of SSBs"),
            "low_over_median": Fact("The geometric mean recruitment of the `lowest_few` SSBs, over the median"),
            "plateau_share": Fact("The share of year classes from above the hockey stick's change point"),
            "good_ssb": ssb("The mean of the `lowest_few` SSBs that gave at least median recruitment"),
            "above_median_ssb": ssb("The same for recruitment strictly above the median"),
            "large_class_ssb": ssb("The lowest SSB that gave a large year class"),
            "high_survival_ssb": ssb("The `large_percentile` of recruitment over that of R/S"),
            "change_point": ssb("The hockey stick's change point"),
        },
    ),
    "biomass": Analysis(
        "The extremes of SSB. With too little SSB, they are those of the index that Branch 3 uses",
        "recruitment.biomass:biomass",
        facts={
            "range": Fact("The highest value over the lowest"),
            "deepest_fall": Fact("The least share of an earlier peak to which it has fallen"),
            "lowest_year": Fact("The year of the lowest"),
            "years_since_lowest": Fact("The number of years from then to the end of the series"),
            "years_since_highest": Fact("The number of years since the highest value"),
            "earlier_index_share": Fact(
                "For an index: its highest value over the best years of an earlier one, rescaled"
            ),
            "last_year": Fact("The last year of the series"),
            "years_behind": Fact("The number of years by which the stock's other series run on after it"),
            "log_sd": Fact("The SD of the logarithm of the latest value, from the series' `cv`"),
            "lowest": _ssb_or_index("The lowest value above zero (Bloss)"),
            "highest": _ssb_or_index("The highest value"),
            "recovered_from": _ssb_or_index("The lowest value from which the stock has recovered (Brecover)"),
        },
    ),
    "period": Analysis(
        "The stock in a period of years",
        "recruitment.biomass:period",
        facts={
            "trend": Fact("The rise of a straight line through SSB or the index, as a share of its mean"),
            "mean_biomass": _ssb_or_index("The mean SSB, or index"),
            "mean_f": mean_f("The mean F"),
        },
        takes="the answer to a question of years",
    ),
    "ices_points": Analysis(
        "A simple reading of ICES, kept for the overlays and records of release 1.0.0. Prefer the `ices` rules",
        "recruitment.ices_points:ices_points",
        facts={
            "basis": Fact("What its B_lim is: `Bloss` or `the change point`"),
            "b_lim": ssb("ICES's B_lim"),
            "b_pa": ssb("ICES's Bpa"),
            "f_lim": mean_f("ICES's F_lim: the F that drives the stock to ICES's B_lim"),
        },
    ),
    "b50_uncertainty": Analysis(
        "The honest interval of B50. It runs when a limit is made from `stock_recruit.b50`",
        "recruitment.b50_uncertainty:b50_uncertainty",
        facts={
            "correlation": Fact("The posterior median of the correlation between successive year classes' errors"),
            "b50": _B50,
        },
    ),
}
