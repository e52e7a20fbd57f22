"""The analyses that rules may name, and what each offers. Rules refer to `analysis.name`.

An analysis is the function of its name in the module of its name. Listing them here lets the rules be
checked without importing NumPy.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Analysis:
    facts: str  # names, separated by spaces
    quantities: str = ""
    module: str | None = None


CATALOGUE = {
    "inventory": Analysis("pairs catch_and_index_years index_years ages occupancy_years"),
    "stock_recruit": Analysis(
        "pairs lowest_ssb highest_ssb ssb_range log_slope p_constant p_proportional curve interior max_recruits "
        "highest_recruits credible b50 b50_spread runs_p dropped_years",
        "b50",
    ),
    "per_recruit": Analysis("f01 fmax", "f_spr f01 fmax"),
    "f_med": Analysis("recruit_age_given", "f_med"),
    "msy": Analysis("fmsy fcrash fmax fmsy_over_fcrash fmsy_over_fmax recruit_age_given", "fmsy bmsy"),
    "production": Analysis(
        "fmsy bmsy converged off_bounds rival_difference r_squared msy highest_catch "
        "fmsy_spread failed_share runs_p contrast",
        "fmsy bmsy",
    ),
    "replacement": Analysis(
        "years slope p relative_f lowest_relative_f highest_relative_f robust ols disagreement", "relative_f"
    ),
    "index_peak": Analysis("peak peak_year peak_over_next first_year largest_catch_year", "peak"),
    "occupancy": Analysis("greatest greatest_year greatest_coverage years", "greatest"),
    "recovery": Analysis("b_recovery generation_time lowest_ssb", "b_recovery"),
    "robustness": Analysis("b50_spread early_b50 late_b50 halves_b50_ratio halves_p"),
    # Second opinions. No shipped rule calls them; an overlay may.
    "curve_comparison": Analysis(
        "passing best_curve best_errors best_weight chosen_passes b50_spread", "b50 fmsy bmsy"
    ),
    "curve_diagnostics": Analysis("lag_one_correlation runs_p largest_residual outside_envelope"),
    "curve_posterior": Analysis("r_hat effective_size", "b50 fmsy bmsy"),
    "f_points": Analysis("generation_time f_low f_high", "f_low f_high"),
    "msy_proxy": Analysis("recruits year_classes f bmsy msy", "f bmsy"),
    "f_comfie": Analysis("f_comfie least", "f_comfie"),
    "production_intervals": Analysis("b_over_bmsy f_over_fmsy", "fmsy bmsy"),
    "replacement_target": Analysis("relative_f msy index_at_bmsy", "relative_f index_at_bmsy"),
    "history": Analysis(
        "b_loss b_loss_year b_recover b_recover_year g_loss f_loss sb50_90", "b_loss b_recover f_loss sb50_90"
    ),
    "concentration": Analysis(
        "greatest_core_area greatest_core_year latest_core_area latest_gini", "greatest_core_area"
    ),
    "ices_points": Analysis("basis b_lim b_pa f_lim", "b_lim b_pa f_lim"),
}

FACTS = frozenset(f"{name}.{fact}" for name, entry in CATALOGUE.items() for fact in entry.facts.split())
QUANTITIES = frozenset(f"{name}.{value}" for name, entry in CATALOGUE.items() for value in entry.quantities.split())
