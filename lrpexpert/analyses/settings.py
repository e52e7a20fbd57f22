"""The settings of one consultation. Their meanings, defaults and bounds are in rules/; their types are here."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Literal

from lrpexpert.common.errors import InputError


class Settings:
    """Each shipped setting is a typed attribute, and a test keeps this list the same as the rules'.

    `by_name` holds them all, with any that an overlay adds, for code that has a setting's name as data.
    """

    # rules/settings.yaml
    edition: int
    bmsy_fraction: float
    spr_percent: float
    replacement_fraction: float
    peak_fraction_unexploited: float
    peak_fraction_at_bmsy: float
    area_fraction: float
    sr_model: Literal[
        "auto", "hockey_stick", "ricker", "beverton_holt", "logistic_hockey_stick", "shepherd", "deriso_schnute"
    ]
    preferred_curve: Literal["hockey_stick", "ricker", "beverton_holt"]
    change_point: float | None
    curve_aicc_margin: float
    unit_mismatch_factor: float
    initial_depletion: float | Literal["auto", "estimate"]
    start_gain: float
    rel_f_window: Literal["centred", "trailing"]
    replacement_years: int
    replacement_regression: Literal["robust", "ols"]
    min_survey_coverage: float
    min_pairs: int
    min_years: int
    significance: float
    rival_log_likelihood: float
    rival_tolerance: float
    min_r_squared: float
    fmsy_spread_level: float
    max_fmsy_spread: float
    bootstrap_draws: int
    interval_level: float
    seed: int
    retrospective_years: int
    framework: Literal["nafo_2003", "nafo_2024"]
    status_lag_years: int
    b_risk: float
    f_risk: float
    b_buf: float | None
    f_buf: float | None
    buffer_risk: float | None
    implementation_cv: float
    trigger_fraction: float
    b_trigger: float | None
    target_fraction: float
    choice_effect: float
    stale_survey_years: int
    well_above_f40: float
    adopted_gap: float
    supplied_gap: float
    implausible_f: float
    wide_survey_coverage: float
    few_pairs: int
    narrow_ssb_range: float
    wide_ssb_range: float
    flat_recruitment_slope: float
    b50_disagreement: float
    near_fcrash: float
    well_above_fmax: float
    regression_disagreement: float
    one_way_trip: float
    failed_draws_share: float
    outlying_peak: float

    # rules/uncertainty.yaml
    intervals: Literal["honest", "given_model"]
    poorly_known_spread: float
    most_test_draws: int | None
    close_test: float
    prior_b50_share: float
    prior_b50_sd: float
    prior_correlation: float
    prior_correlation_sd: float
    prior_preferred_curve: float
    production_model: Literal["aspic", "state_space"]
    prior_r: float
    prior_r_sd: float
    prior_k: float | Literal["auto"]
    prior_k_sd: float
    prior_start: float | Literal["auto"]
    prior_start_sd: float | Literal["auto"]
    prior_process_error: float
    prior_process_error_sd: float
    prior_index_error: float
    prior_index_error_sd: float
    catch_error: float
    max_status_spread: float
    typical_level: float
    max_process_error: float
    retrospective_bias: float
    prior_dominates: float
    status_disagreement: float

    # rules/simulation.yaml
    tested_f_fraction: float
    foreseeable_years: int
    highest_f: float
    process_cv: float | Literal["estimate"]
    catch_cv: float
    assessment_cv: float
    assessment_autocorrelation: float
    recovery_probability: float
    good_productivity_percentile: float

    # rules/second_opinions.yaml
    sr_errors: Literal["independent", "ar1"]
    sr_smoothness: float
    prior_species: Literal["atlantic_cod", "haddock", "yellowtail_flounder", "winter_flounder"] | None
    prior_steepness: float | None
    prior_steepness_se: float | None
    prior_log_slope: float | None
    prior_log_slope_se: float | None
    prior_recruits: float | Literal["all", "top_quartile"] | None
    prior_recruits_se: float | None
    atlantic_cod_steepness: float
    atlantic_cod_steepness_se: float
    atlantic_cod_log_slope: float
    atlantic_cod_log_slope_se: float
    haddock_steepness: float
    haddock_steepness_se: float
    haddock_log_slope: float
    haddock_log_slope_se: float
    yellowtail_flounder_steepness: float
    yellowtail_flounder_steepness_se: float
    yellowtail_flounder_log_slope: float
    yellowtail_flounder_log_slope_se: float
    winter_flounder_steepness: float
    winter_flounder_steepness_se: float
    winter_flounder_log_slope: float
    winter_flounder_log_slope_se: float
    well_above_proxy: float
    proxy_recruits_factor: float
    longest_period_share: float
    mcmc_steps: int
    mcmc_r_hat: float
    mcmc_effective_size: float
    mcmc_bound_level: float
    envelope_level: float
    proxy_spr_percent: float
    proxy_average: Literal["mean", "median"]
    proxy_from_ssb: float | Literal["auto"]
    target_replacement_ratio: float
    external_msy: float | None
    index_at_bmsy: float | None
    recovery_factor: float
    recovery_within_years: int
    recovery_held_years: int
    recovery_percentile: float
    large_percentile: float
    lowest_few: int
    far_below: float
    gloss_span: float
    core_area_share: float
    ices_sigma: float
    ices_quantile: float
    canada_limit_fraction: float
    canada_upper_fraction: float
    us_limit_fraction: float

    def __init__(self, by_name: Mapping[str, Any]) -> None:
        self.by_name = dict(by_name)
        self.read: set[str] = set()  # so that one that was given in vain can be reported
        self._watchers: list[set[str]] = []

    def named(self, name: str) -> Any:
        self.read.add(name)
        return self.peek(name)

    def peek(self, name: str) -> Any:
        """The value, for a use that does not count as the setting having had its effect."""
        if name not in self.by_name:
            raise InputError(f"The overlay drops the setting '{name}', which an analysis needs.", "Keep it.")
        for watcher in self._watchers:
            watcher.add(name)
        return self.by_name[name]

    @contextmanager
    def watching(self) -> Iterator[set[str]]:
        """Gives a set, which fills with the name of each setting that is looked at meanwhile."""
        self._watchers.append(set())
        try:
            yield self._watchers[-1]
        finally:
            self._watchers.pop()

    if not TYPE_CHECKING:  # hidden from mypy, which would otherwise accept any misspelt setting

        def __getattr__(self, name: str) -> Any:
            if name not in Settings.__annotations__:
                raise AttributeError(name)
            return self.named(name)
