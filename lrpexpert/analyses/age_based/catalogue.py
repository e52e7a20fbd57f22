"""What the analyses that need vectors at age offer to the rules."""

from lrpexpert.analyses.declaring import AS_RECRUITS, AS_SSB, YEARS, Analysis, Fact, mean_f, ssb

_FMAX = mean_f("The F at the first peak of yield per recruit")
_F_SPR = mean_f("The F at `spr_percent` of unfished SSB per recruit")
_MEDIAN_F = mean_f("The median of the stock's own series of F")
_MSY = {"fmsy": mean_f("The F at the first peak of equilibrium yield"), "bmsy": ssb("The SSB at Fmsy")}
_F_MED = mean_f("The F at which the median R/S just replaces the stock")
_AGE_GIVEN = Fact("Whether the stock file gives the age of recruits")

ANALYSES = {
    "per_recruit": Analysis(
        "Yield and SSB per recruit",
        "age_based.per_recruit:per_recruit",
        facts={
            "f01": mean_f("The F at which the slope of yield per recruit is a tenth of that at the origin"),
            "fmax": _FMAX,
            "f_spr": _F_SPR,
        },
    ),
    "f_med": Analysis(
        "Replacement at the median survival",
        "age_based.f_med:f_med",
        facts={"f_med": _F_MED, "recruit_age_given": _AGE_GIVEN},
    ),
    "msy": Analysis(
        "Equilibrium yield on the chosen curve",
        "age_based.msy:msy",
        facts={
            **_MSY,
            "fcrash": mean_f("The F that collapses the stock"),
            "fmax": _FMAX,
            "fmsy_over_fcrash": Fact("Fmsy over Fcrash"),
            "fmsy_over_fmax": Fact("Fmsy over Fmax"),
            "f40": mean_f("The F at 40% of unfished SSB per recruit"),
            "fmsy_over_f40": Fact("Fmsy over that"),
            "recruit_age_given": _AGE_GIVEN,
        },
    ),
    "recovery": Analysis(
        "The fallback B_lim of NAFO 2004, recommendation 6.6",
        "age_based.recovery:recovery",
        facts={
            "b_recovery": ssb("The lowest SSB that can reach `b_buf` in one generation"),
            "generation_time": Fact("The mean age of spawners at the target F", YEARS),
            "lowest_ssb": ssb("The lowest SSB whose recruitment is known"),
        },
    ),
    "f_points": Analysis(
        "The F reference points that need no curve",
        "age_based.f_points:f_points",
        facts={
            "generation_time": Fact("The mean age of unfished spawners", YEARS),
            "f_low": mean_f("The F at which the 10th percentile of R/S just replaces the stock"),
            "f_high": mean_f("The F at which the 90th percentile does"),
        },
    ),
    "msy_proxy": Analysis(
        "The non-parametric proxy for Bmsy",
        "age_based.msy_proxy:msy_proxy",
        facts={
            "recruits": Fact("The average recruitment that stands for that at MSY", AS_RECRUITS),
            "year_classes": Fact("The number of year classes averaged"),
            "f": mean_f("The F at `proxy_spr_percent`"),
            "bmsy": ssb("The SSB that those recruits give at that F"),
            "msy": Fact("The yield that they give at that F", AS_SSB),
        },
    ),
    "f_comfie": Analysis(
        "Fcomfie",
        "age_based.f_comfie:f_comfie",
        facts={
            "f_comfie": mean_f("The least of Fmed, Fmsy and Fmax"),
            "least": Fact("The name of the point that is least"),
        },
    ),
    "ceilings": Analysis(
        "The points that F_lim should not exceed",
        "age_based.ceilings:ceilings",
        facts={
            "fmax": _FMAX,
            "f01": mean_f("F0.1, against which a very low F_lim is judged"),
            "lowest_fmsy": mean_f("The lowest Fmsy of any credible curve"),
            "lowest_fcrash": mean_f("The lowest Fcrash of those curves, or of a hockey stick that never levels off"),
            "can_persist": Fact("Whether, on all of them, the unfished stock replaces itself"),
            "figures": Fact("Fmax and each of those Fmsy, in words"),
            "lowest_figure": Fact("The lowest of them, in words"),
        },
    ),
    "at_limit": Analysis(
        "The F that leads to a limit",
        "age_based.at_limit:at_limit",
        facts={
            "f_as_fitted": mean_f(
                "The F that holds SSB at the limit, on the best hockey stick, unless its bend is imposed"
            ),
            "f": mean_f("The F that holds SSB at the limit, on a hockey stick that bends there"),
        },
        takes="a limit that is an SSB",
    ),
    "f01_proxy": Analysis(
        "A proxy for Bmsy from F0.1",
        "age_based.msy_proxy:f01_proxy",
        facts={"bmsy": ssb("SSB per recruit at F0.1, times mean recruitment")},
    ),
    "fishing": Analysis(
        "How hard the stock has been fished",
        "age_based.fishing:fishing",
        facts={
            "natural_mortality": mean_f("The mean natural mortality over the reference ages"),
            "f_spr": _F_SPR,
            "median_f": _MEDIAN_F,
            "highest_f": mean_f("Its highest value"),
        },
    ),
    "fishing_history": Analysis(
        "How hard the stock was fished on the way to its lowest SSB",
        "age_based.fishing:fishing_history",
        facts={
            "median_f": _MEDIAN_F,
            "f_before_low": mean_f("Its mean over the `years_before` the lowest SSB"),
            "light_f": mean_f("The F at `spr_percent` of unfished SSB per recruit, or with no data at age, `light_f`"),
        },
    ),
    "msy_uncertainty": Analysis(
        "The honest intervals of Fmsy and Bmsy. It runs when a limit is made from either",
        "age_based.uncertainty:msy_uncertainty",
        facts=_MSY,
    ),
    "f_med_uncertainty": Analysis(
        "The honest interval of Fmed. It runs when a limit is made from that",
        "age_based.uncertainty:f_med_uncertainty",
        facts={"f_med": _F_MED},
    ),
}
