# The sentences of the section for an assessment document. To change some, copy them into a file of your own and give it
# with --wording; whatever you leave out stays as it is here. A sentence can use only the {names} that it uses here.
# One that is set to "" is left out. Write F_lim and B_lim with an underscore, and they are set with subscripts.

sentences:
  heading_points: Reference points
  heading_state: State of the stock
  rules: The limits were examined using {rules}.
  rules_changed: The limits were examined using {rules}, with local changes.

  limit: "{name} is {value} ({measure}), taken as {method}."
  limit_provisional: "{name} is provisionally {value} ({measure}), taken as {method}."
  limit_adopted: "{name} is {value} ({measure}), as adopted by the Council."
  adopted_definition: It is defined as {definition}.
  adopted_source: "The source of the value is {source}"
  adopted_reason: "The reason recorded is “{reason}”"
  rules_would_give: The rules give {value}, as {method}.
  rules_interval: The {level} interval of that estimate is {ends}.
  rules_poorly_known: "That estimate is poorly known: its {level} interval is {ends}."
  rules_give_none: The rules themselves give no value.
  no_limit: "{name} could not be determined."
  method_only: "{name} should be taken as {method}, but the data to calculate it are not available."
  needs_answer: "{name} awaits a judgement that the data cannot make: {question}"
  passed_over: "Methods that the rules try first could not be used. {reason}"
  supplied: The estimate is that of the Council's own assessment.
  assumption: "{name} assumes that {assumption}."
  other_assumption: "{name} rests on an assumption that has yet to be confirmed."

  interval: Its {level} interval is {ends}.
  poorly_known: "It is poorly known: its {level} interval is {ends}."
  ends: "{lower} to {upper}"
  ends_open_above: "{lower} or more"
  ends_open_below: up to {upper}
  ends_open: open at both ends
  leaving_out: ", leaving out {what}"
  no_interval: Its uncertainty could not be estimated.

  previous_up: It is {change} higher than the previous {previous}.
  previous_down: It is {change} lower than the previous {previous}.
  previous_same: It is unchanged.
  previous_unlike: The previous value, {previous}, is in another measure and cannot be compared.
  previous_stands: Nothing here replaces the previous {previous}.

  alternatives: Approaches outside these rules, none of them an official result, would give {values}.
  alternative: "{value} ({approach})"
  could_adopt: The Council could adopt one of these as an interim limit.
  point: "{name} is {value}."
  point_from_adopted: "{name} is {value}, scaled in proportion to the adopted limit; the rules give {by_rules}."

  stock_size: "{When} the {measure} was {ratio} times {name}{interval}."
  fishing: "{When} fishing mortality was {ratio} times {name}{interval}."
  in_year: In {year},
  at_present: At the last assessment,
  ratio_interval: " ({level} interval {ends})"
  risk_below: The probability that it was below the limit is {probability}.
  risk_above: The probability that it was above the limit is {probability}.
  zone: The stock is in the {zone}.
  zones: The stock is in the {zones}; the data cannot tell which.
  zone_unknown: The stock is above B_lim, but the data cannot place it in one zone.
  zone_in_doubt: The uncertainty is such that it may well be on the other side of B_lim.
  no_state: The zone cannot be given, since it needs both a B_lim and a stock size in the same measure.
  against_alternatives: The latest stock size is {ratios} times the values from other approaches, in that order.
  more_caveats: Further caveats are given in the full report.

  table: Reference points in force, and the latest value of the stock or of fishing mortality over each.
  column_point: Reference point
  column_value: Value
  column_interval: "{level} interval"
  column_previous: Previous
  column_ratio: Latest over limit
  not_determined: Not determined

# Why each method is the one to use. It follows the sentence that names the method.
methods:
  b50_rmax: Recruitment falls at low SSB and levels off at high SSB.
  sr_fmsy: The stock-recruit curve shows compensation.
  production_fmsy: The production model gives a valid fit to the catches and indices.
  bmsy_fraction: At that size the stock produces about half of MSY.
  f_med: At that rate a typical year class just replaces its parents.
  replacement_ratio: The index falls as fishing rises.
  area_decline: The species disperses little, so a loss of range is serious harm.
  change_point: Recruitment is impaired below that size.

# Each completes "B_lim assumes that", for an answer that nobody has confirmed.
assumptions:
  sr_usable: the estimates of SSB and recruitment are sound
  index_valid: the index tracks the whole stock
  peak_state: the stock was unfished when the index was highest
  compensation: recruitment shows compensation
  b50_reliable: the supplied estimate is reliable
  production_fit_valid: the production model is valid
  rrm_applicable: the index responds to fishing
  f_has_been_low: the stock has been lightly fished
  productive_period: no productive period can be named

# The caveats, with those that matter most first; the last are dropped if the page is full. {text} is the caution's own
# text. One that is not listed here follows them, in its own text.
caveats:
  edited: "{text}"
  against_evidence: A judgement behind these limits was made against the evidence of the tests.
  possible_slip: The input data raise a query, and should be checked.
  f_lim_on_the_rules_b_lim: "{text}"
  f_lim_may_be_nafos: "{text}"
  implausible_f: "{text}"
  supplied_b_far_off: "{text}"
  supplied_f_far_off: "{text}"
  own_test_disagrees: A supplied estimate is used, although the data do not pass the usual test for its method.
  adopted_far_off: An adopted limit is far from what the rules give.
  measure_not_known: "{text}"
  choice_moves_the_answer: "{text}"
  production_survey_stale: "{text}"
  index_stale: "{text}"
  production_models_disagree: A second production model, which allows for process error, gives a different state of the stock.
  production_below_ssb: The production model's biomass is below the assessed SSB, so its scale is in doubt.
  cannot_persist: "{text}"
  f_lim_depends_on_the_bend: "{text}"
  f_lim_is_not_fmsy: "{text}"
  peak_assumed_unfished: "{text}"
  survey_began_late: "{text}"
  outlying_peak: "{text}"
  b50_extrapolated: B_lim lies outside the observed range of SSB.
  bmsy_beyond_the_data: "{text}"
  f_med_above_fmsy: F_lim is above Fmax or a credible Fmsy, and so may be too high.
  fmsy_near_fcrash: Fmsy is close to the F that would collapse the stock.
  fmsy_from_doubtful_curve: Fmsy rests on a curve that levels off above any recruitment observed.
  half_changes_zone: "{text}"
  b50_depends_on_curve: "{text}"
  b50_depends_on_errors: B_lim would change by more than a factor of two under another model of the errors.
  compensation_is_close: The test that decided the method was close, and one more year class could reverse it.
  compensation_may_be_runs: The shape of the stock-recruit curve may reflect a few runs of good and poor years.
  replacement_test_is_close: The test of the index's response to fishing was close.
  halves_disagree: The early and late years give different stock-recruit curves, by chance or because productivity changed.
  year_classes_poorly_known: The latest year classes are poorly known, and may be more assumed than estimated.
  years_dropped: Some years were left out of the stock-recruit data.
  recruit_age_unknown: "{text}"
  fmsy_from_prior: The data say little about productivity, so the limits rest largely on the prior.
  one_way_trip: The stock has moved in one direction only, which leaves its productivity poorly known.
  production_residual_trends: The production model misses some trends in the indices.
  production_retrospective: The production model has a retrospective pattern.
  production_residuals_biased: The production model's predictions of one series are biased.
  production_residuals_not_normal: A few unusual years weigh heavily in the production model.
  production_draws_failed: The intervals leave out part of the uncertainty.
  intervals_given_model: The intervals take the fitted model as true, and are too narrow.
  fmsy_above_fmax: Fmsy is well above Fmax.
  fmsy_above_f40: Fmsy is high for this life history, and rests on recruitment holding up at low SSB.
  regressions_disagree: A few years decide the relative F at replacement.
  recruitment_runs: Good and poor year classes come in runs, so more than SSB drives recruitment.
  different_branches: The two limits rest on different models, and need not be consistent.
  # These are said elsewhere on the page, or concern only the analyst.
  b_lim_poorly_known: ""
  f_lim_poorly_known: ""
  method_without_result: ""
  estimate_not_used: ""
  setting_without_effect: ""
  error_not_used: ""
  change_point_not_used: ""
