# Our reading of Canada's provisional rule of 2009. This folder is laid over the default rules, and keeps their settings
# and references. Of the rest it keeps only what is listed here.

title: rules modelled on Canadian practice
label: Canada
second_hand: yes
caveat: >-
  These rules are this program's second-hand reading of Canada's provisional rule of 2009. We have not seen DFO's policy
  itself, and this is not a DFO result.
note: DFO's policy was not available to us. These branches are a reading of a copy, and of Research Document 2021/057.

keep_only:
  branches: [0, 1, 2, 3]
  rules: [start_with_stock_recruit, start_with_production, start_with_proxies, on_to_production, on_to_proxies]
  questions: [has_stock_recruit, has_catch_and_index, has_at_age, compensation, b50_reliable, production_fit_valid,
    sr_usable, has_index, index_valid]
  methods: [sr_fmsy, production_fmsy]
  cautions: [against_evidence, estimate_not_used, own_test_disagrees, choice_moves_the_answer, setting_without_effect,
    error_not_used, year_classes_poorly_known, assessment_disagrees, survey_larger_than_stock, selectivity_outside_fbar,
    b_lim_far_below_the_highest,
    measure_not_stated, measure_not_known, method_without_result, supplied_f_far_off, supplied_b_far_off, implausible_f,
    adopted_far_off, possible_slip, few_pairs, years_dropped, intervals_given_model, f_lim_poorly_known, b_lim_poorly_known,
    production_residual_trends, production_residuals_biased, production_residuals_not_normal, production_retrospective,
    fmsy_from_prior, production_models_disagree, production_below_ssb, production_survey_stale, one_way_trip,
    start_far_above_k, production_draws_failed, compensation_is_close, compensation_may_be_runs, halves_disagree, fmsy_near_fcrash,
    fmsy_above_fmax, fmsy_above_f40, recruit_age_unknown, different_branches, change_point_imposed]

# A stock at the limit is Critical, and so is one with over even odds of that (DFO Science Advisory Report 2021/006).
defaults:
  breach_risk: 0.5

references:
  - id: dfo2021
    short: Canada's rule of 2009, in DFO 2021
    full: >-
      Canada's provisional rule of 2009, as given in DFO 2021. Canadian Science Advisory Secretariat, Research Document
      2021/057.

points:
  - {id: b_upper, title: Upper stock reference, measures: [ssb, total_biomass, index]}

settings:
  - id: framework
    group: main
    about: The zones that are reported.
    default: dfo
    kind: choice
    choices: [dfo, nafo_2003, nafo_2024]
    source: {basis: project}

zones:
  - id: dfo_healthy
    framework: dfo
    title: Healthy Zone
    when: {above_b_lim: yes, above_b_upper: yes}
    action: F should not exceed the removal reference (F_lim).
    source: {reference: dfo2021, basis: project}
  - id: dfo_cautious
    framework: dfo
    title: Cautious Zone
    when: {above_b_lim: yes, above_b_upper: no}
    action: F should fall as the stock nears B_lim.
    source: {reference: dfo2021, basis: project}
  - id: dfo_critical
    framework: dfo
    title: Critical Zone
    when: {above_b_lim: no}
    action: Removals should be as low as possible.
    source: {reference: dfo2021, basis: project}
