"""What the analyses of surveys offer to the rules."""

from lrpexpert.analyses.declaring import AS_AREA, AS_CATCH, AS_INDEX, AS_RELATIVE_F, Analysis, Fact, mean_f, p_value
from lrpexpert.stock.measures import Measure


def _relative_f(meaning: str) -> Fact:
    return Fact(meaning, AS_RELATIVE_F, Measure.RELATIVE_F)


ANALYSES = {
    "replacement": Analysis(
        "The replacement ratio against relative F",
        "survey.replacement:replacement",
        facts={
            "years": Fact("The number of years in the regression"),
            "slope": Fact("The slope of log ratio on log relative F"),
            "p": p_value("The p of the randomization test"),
            "p_margin": Fact("The factor between that and `significance`"),
            "relative_f": _relative_f("Relative F at replacement, by `replacement_regression`"),
            "lowest_relative_f": _relative_f("The lowest relative F in the regression"),
            "highest_relative_f": _relative_f("The highest"),
            "robust": _relative_f("Relative F at replacement by robust regression"),
            "ols": _relative_f("The same by least squares"),
            "disagreement": Fact("The share by which the greater of those two exceeds the lesser"),
        },
    ),
    "index_peak": Analysis(
        "The highest value of the index",
        "survey.index_peak:index_peak",
        facts={
            "peak": Fact("The highest value of the index", AS_INDEX, Measure.INDEX),
            "peak_year": Fact("Its year"),
            "peak_over_next": Fact("The peak over the next highest value"),
            "first_year": Fact("The first year of the index"),
            "largest_catch_year": Fact("The year of the largest catch"),
            "last_year": Fact("The last year of the index"),
            "years_behind": Fact("The number of years by which the stock's other series run on after it"),
            "years_since_peak": Fact("The number of years by which the index runs on after its peak"),
            "ssb_share": Fact("The stock file's SSB in the year of the peak, over its highest"),
            "earlier_index_share": Fact("With no such SSB: the peak over the best years of an earlier index, rescaled"),
            "most_of_bmsy": Fact("Twice either share: that of Bmsy at the peak, if the highest on record was unfished"),
            "f_before": mean_f("The stock file's mean F over the `years_before` the peak"),
            "earlier_catch_share": Fact("The largest catch before the peak, over the largest of all"),
        },
    ),
    "occupancy": Analysis(
        "The area occupied",
        "survey.occupancy:occupancy",
        facts={
            "greatest": Fact("The greatest area occupied in a full survey", AS_AREA, Measure.AREA),
            "greatest_year": Fact("Its year"),
            "greatest_coverage": Fact("The share of the usual area that was surveyed in that year"),
            "years": Fact("The number of full surveys"),
        },
    ),
    "replacement_target": Analysis(
        "The target relative F",
        "survey.replacement_target:replacement_target",
        facts={
            "relative_f": _relative_f("The relative F at `target_replacement_ratio`"),
            "index_at_bmsy": Fact("The index at Bmsy, given or from `external_msy`", AS_INDEX, Measure.INDEX),
            "msy": Fact("MSY, given or from the setting `index_at_bmsy`", AS_CATCH),
        },
    ),
    "concentration": Analysis(
        "How concentrated the stock is",
        "survey.concentration:concentration",
        facts={
            "greatest_core_area": Fact(
                "The greatest area that held `core_area_share` of the stock", AS_AREA, Measure.AREA
            ),
            "greatest_core_year": Fact("Its year"),
            "latest_core_area": Fact("That area in the latest full survey", AS_AREA, Measure.AREA),
            "latest_gini": Fact("The Gini index of that survey"),
        },
    ),
}
