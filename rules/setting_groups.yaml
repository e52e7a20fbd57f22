# The headings under which the settings are shown. A setting goes under the first that names it; * stands for anything.

groups:
  The ten settings that matter most:
    [sr_model, change_point, production_model, initial_depletion, spr_percent, bmsy_fraction, framework, b_risk, f_risk,
    interval_level]
  Settings for the size of a limit: [replacement_fraction, peak_fraction_*, area_fraction]
  Settings for zones and buffers:
    [b_buf, f_buf, b_trigger, trigger_fraction, target_fraction, buffer_risk, implementation_cv, status_lag_years]
  Settings for what counts as evidence:
    [significance, min_pairs, min_years, min_r_squared, rival_*, fmsy_spread_level, max_*, typical_level,
    min_survey_coverage, unit_mismatch_factor]
  Settings for stock-recruit curves:
    [preferred_curve, curve_aicc_margin, sr_*, prior_species, prior_steepness*, prior_log_slope*, prior_recruits*]
  Settings for production models: [start_gain, catch_error, prior_r*, prior_k*, prior_start*, prior_process_*, prior_index_*]
  Settings for the replacement ratio: [rel_f_window, replacement_*, target_replacement_ratio, external_msy, index_at_bmsy]
  Settings for intervals and random numbers:
    [intervals, bootstrap_draws, seed, most_test_draws, prior_b50_*, prior_correlation*, prior_preferred_curve,
    retrospective_years, edition]
  Settings for when a caution is raised:
    [poorly_known_spread, close_test, choice_effect, stale_survey_years, well_above_f40, well_above_fmax, near_fcrash,
    adopted_gap, supplied_gap, implausible_f, wide_survey_coverage, few_pairs, narrow_ssb_range, wide_ssb_range,
    flat_recruitment_slope, b50_disagreement, regression_disagreement, one_way_trip, failed_draws_share, outlying_peak,
    retrospective_bias, prior_dominates, status_disagreement, far_below]
  Settings for simulations:
    [tested_f_fraction, foreseeable_years, highest_f, process_cv, catch_cv, assessment_*, recovery_probability,
    good_productivity_percentile]
  Settings for second opinions and fall-backs:
    [well_above_proxy, proxy_*, longest_period_share, mcmc_*, envelope_level, recovery_*, large_percentile, lowest_few,
    gloss_span, core_area_share, ices_sigma, ices_quantile, canada_*, us_limit_fraction]
  Settings that hold the table of species priors: [atlantic_cod_*, haddock_*, yellowtail_flounder_*, winter_flounder_*]
