# Our reading of how ICES sets its reference points. This folder is laid over the default rules, and keeps their settings
# and references. Of the rest it keeps only what is listed here.

title: rules modelled on ICES practice
label: ICES
second_hand: yes
caveat: >-
  These rules are this program's second-hand reading of ICES practice. We have not seen ICES's guidelines, and this is
  not an ICES result.
note: ICES's guidelines were not available to us. These branches are a reading of second-hand accounts of them.

keep_only:
  branches: [0]
  rules: []
  questions: [has_stock_recruit, has_catch_and_index, has_at_age, production_fit_valid]
  methods: []
  cautions: [against_evidence, estimate_not_used, own_test_disagrees, choice_moves_the_answer, setting_without_effect,
    error_not_used, year_classes_poorly_known, assessment_disagrees, survey_larger_than_stock, selectivity_outside_fbar,
    b_lim_far_below_the_highest,
    measure_not_stated, measure_not_known, method_without_result, supplied_f_far_off, supplied_b_far_off, implausible_f,
    adopted_far_off, possible_slip, few_pairs, years_dropped, intervals_given_model, f_lim_poorly_known, b_lim_poorly_known,
    production_residual_trends, production_residuals_biased, production_residuals_not_normal, production_retrospective,
    fmsy_from_prior, production_models_disagree, production_below_ssb, production_survey_stale, one_way_trip,
    start_far_above_k, production_draws_failed]

limits:
  - {id: f_lim, title: ICES F_lim, measures: [fbar, catch_over_biomass], meaning: the F that leads to B_lim}

points:
  - {id: b_pa, title: Bpa, measures: [ssb]}
  - {id: b_trigger, title: B_trigger, measures: [total_biomass]}

settings:
  - id: framework
    group: main
    about: The zones that are reported.
    default: ices
    kind: choice
    choices: [ices, nafo_2003, nafo_2024]
    source: {basis: project}

# A stock has Bpa or B_trigger, never both, and a condition on the one that it lacks is left open.
zones:
  - id: above_buffer
    framework: ices
    title: Zone of Full Reproductive Capacity
    when: {above_b_lim: yes, above_b_pa: yes, above_b_trigger: yes}
    action: ""
    source: {reference: ices_practice, basis: project}
  - id: at_risk
    framework: ices
    title: Zone of Increased Risk
    when: {above_b_lim: yes, above_b_pa: no, above_b_trigger: no}
    action: F should be reduced.
    source: {reference: ices_practice, basis: project}
  - id: below_limit
    framework: ices
    title: Zone of Reduced Reproductive Capacity
    when: {above_b_lim: no}
    action: F should be low enough to rebuild the stock, and may have to be zero.
    source: {reference: ices_practice, basis: project}
