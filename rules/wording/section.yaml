# The sentences of the section for an assessment document. To change some, copy them into a file of your own and give it
# with --wording; whatever you leave out stays as it is here. A sentence can use only the {names} that it uses here.
# One that is set to "" is left out, and so is a column. Write F_lim and B_lim with an underscore, and they are set with
# subscripts.

sentences:
  heading_points: Reference points
  heading_state: State of the stock
  heading_projections: Projections

  # Limits that the Council has adopted.
  adopted: The Council has set {limits}.
  retained: The Council retained {limits}.
  set_at: "{name} at {value}"
  defined: The Council has defined {name} as {definition}, which makes it {value}.
  because: ", because {reason}"
  limit_adopted: "{name} is {value} ({measure}), as adopted by the Council."  # if changed, it replaces those
  adopted_reason: "{reason}"
  no_new_estimate: The data give no new estimate of {names}.
  so_no_new_estimate: "{finding}, so the data give no new estimate of {name}."
  new_estimate: For comparison, {name} would be {value} if taken as {method}.
  second_new_estimate: "{name} would be {value} if taken as {method}."

  # Limits that are estimated. `estimate` serves any method that has no sentence under `limits`.
  estimate: "{name} {is} {value}{details}, taken as {method}."
  it: It
  the_higher_b_lim: "{value} (rather than the adopted {name})"
  the_lower_b_lim: "{value}; for the adopted {name} it would probably be lower"
  bend_above_the_lower: Recruitment appears to be reduced even above the estimated B_lim, so F_lim may be much too high.
  is: is
  is_provisionally: is provisionally
  both_come_from: The limits come from {source}.
  comes_from: It comes from {source}.
  comes_from_poorly_known: It comes from {source}, and is poorly known{interval}.
  production_model: a surplus production model fitted to the catches of {years} and {indices}
  state_space_model: a state-space surplus production model fitted to the catches of {years} and {indices}
  several_indices: "{count} indices of biomass"
  stock_recruit_curve: a {curve} stock-recruit curve fitted to the {classes} year classes
  curves_with_prior: stock-recruit curves fitted to the {classes} year classes, with a prior from other stocks
  supplied_estimate: an existing analysis
  assumed_sound: ", which is assumed to be sound"
  peak_assumed: That assumes a lightly fished stock in {year}.
  peak_at_bmsy: If the stock was then near Bmsy, the limit would be {value}.
  peak_after_catches: >-
    Large catches came earlier, so the limit may be too low; if the stock was then near Bmsy, it would be {value}.
  assumption: "{name} assumes that {assumption}."
  both_assume: Both limits assume that {assumption}.
  other_assumption: "{name} rests on an assumption that has yet to be confirmed."
  poorly_known: It is poorly known ({level} interval {ends}).
  both_poorly_known: Both limits are poorly known ({level} intervals {b_ends} and {f_ends}).
  has_no_interval: Its uncertainty has not been estimated.
  neither_has_an_interval: The uncertainty of these limits has not been estimated.

  previous_up: It is {change} higher than the previous {previous}.
  previous_down: It is {change} lower than the previous {previous}.
  previous_same: It is unchanged.
  definition_kept: The same definition gave {previous} at the previous assessment.
  previous_unlike: The previous value, {previous}, is in another measure and cannot be compared.

  # Limits that have no value.
  so_no_estimate: "{finding}, so the data give no estimate of {name}."
  none_proposed: No {names} is proposed.
  method_only: "{name} should be taken as {method}, but has not been calculated here."
  needs_answer: "{name} awaits a judgement that the data cannot make: {question}"  # if it is not under `assumptions`
  needs_judgement: "{name} could be set only if it were shown that {assumption}."
  previous_remains: Nothing here replaces the previous {name} of {previous}.
  one_proxy: One possible proxy for {name} is {value}, {method}.
  low_proxy: >-
    A lower and less reliable one is {value}, the SSB at half of maximum recruitment, extrapolated with information from
    other stocks.
  another_proxy: Another proxy is {value}, {method}.
  other_proxies: Other proxies include {lowest} and {highest}.
  proxies: Possible proxies for {name} include {lowest} and {highest}.

  # Further points, and data that were left out.
  points: "{points}."
  point_is: "{name} is {value}"
  left_out: The analysis leaves out {what}.
  left_out_because: The Council left out {what} because {reason}.
  left_out_with_reason: The Council left out {what} ({reason}).
  years_of: the {series} data for {years}
  years_of_all: the data for {years}
  rules: The limits were examined using {rules}.
  rules_changed: The limits were examined using {rules}, with local changes.

  # Parts of sentences.
  amount_of: "{amount} of {measure}"
  amount_in_another_measure: "{amount} (as {measure})"
  amount_of_area: an occupied area of {amount}
  amount_of_surveyed_area: an occupied area of {amount} in the survey
  amount_in: "{amount} in {index}"
  amount_on_the_scale: "{amount} on the scale of {index}"  # for an index with no unit
  named_survey: the {name}
  named_index: the {name} index
  unnamed_index: the survey
  age: age {age}
  ages: ages {first}–{last}
  interval_ends: "{level} interval {ends}"
  ends: "{lower}–{upper}"
  ends_at_the_estimate: from {lower} up to the estimate itself
  ends_open_above: "from {lower}, with no upper bound"
  ends_open_below: from near zero to {upper}
  ends_open: open at both ends
  leaving_out: ", leaving out {what}"

  # The state of the stock.
  latest: "{subject} {when} was {value}{comparison}."
  latest_and: "{subject} {when} was {value}{comparison}, and {more}."
  latest_with: "{subject} {when} was {value}{comparison}, with {more}."
  risen_but_below: It {trend}, but {below}.
  trend_and_below: It {trend}, and {below}.
  subject_ssb: Spawning stock biomass
  subject_biomass: Biomass
  subject_index: The index
  subject_named_index: The value of {index}
  subject_area: The area occupied
  subject_f: Fishing mortality
  subject_relative_f: Relative F
  when: in {year}
  when_starting: at the start of {year}
  when_unknown: at the last assessment
  times_limit: "{ratio} times {name}"
  share_of_limit: "{share} of {name}"
  just_above: just above {name}
  just_below: just below {name}
  at_limit: equal to {name}
  the_highest: the highest observed
  share_of_highest: "{share} of its highest value ({year})"
  trend_risen: has risen since {year}
  trend_fallen: has fallen since {year}
  trend_level: has changed little since {year}
  trend_varied: no clear trend since {year}
  below_since: has been below {name} since {year}
  lately_below: It was below {name} as recently as {year}.
  above_since: has been above {name} since {year}
  often_below: has been below {name} in {count} of the last {years} years
  often_below_when_observed: has been below {name} in {count} of the last {years} years with data
  always_below: has been below {name} since the series began in {year}
  not_comparable: It has not been compared with {name}, which is on another scale.
  above_either: It is above {name} under either assumption.
  beside_the_proxy: It is {side} the proxy for {name}.
  beside_the_proxies: It is {side} all the proxies for {name}.
  below_the_highest_proxy: It is {side} the highest of the proxies for {name} ({value}), and above the rest.
  above_the_lowest_proxy: It is {side} the lowest of the proxies for {name} ({value}), and below the rest.
  recruitment: Recruitment in {years} averaged {level}.
  year_classes: The {years} year classes averaged {level}.
  near_the_mean: close to the long-term mean
  share_of_the_mean: "{share} of the long-term mean"
  times_the_mean: "{ratio} times the long-term mean"
  same_risks: The risks of being below {b_lim} and of fishing above {f_lim} are both {risk}.
  both_risks: The risk of being below {b_lim} is {b_risk}, and that of fishing above {f_lim} is {f_risk}.
  risk_of_b_lim: The risk of being below {name} is {risk}.
  risk_of_f_lim: The risk of fishing above {name} is {risk}.
  zone: The stock is in the {zone}{advice}.
  zone_of: "{zone} of {framework}"
  zone_disputed: By these limits the stock is in the {zone}.
  where: ", where {action}"
  on_the_leaf: NAFO's harvest rule calls for an F between {lower} and {upper} at this biomass
  f_too_high: ", but F is above {name} and should be reduced"
  to_a_safe_f: to a level that is unlikely to exceed F_lim  # where there is no F_buf
  zones: The stock is in the {zones}{depending}.
  depending_on_b_safe: ", depending on the risk of being below B_lim, which has not been estimated"
  depending_on_f_safe: ", depending on the risk of fishing above F_lim, which has not been estimated"
  depending_on_above_b_trigger: ", depending on where B_trigger is set"
  cannot_tell: ; the data cannot tell which
  cut_f_in_either: In either case, F should be cut to a level that is unlikely to exceed {name}.
  zone_at_any_error: The latest estimates place the stock in the {zone}{advice}.
  zone_by_the_limit: Given the uncertainty of {name}, the stock is in the {zone}{advice}.
  below_if_at_bmsy: The index is, however, below the limit of {value} that would apply if the stock was near Bmsy in {year}.
  below_replacement: Relative F is, however, below the rate that would hold the index steady.
  no_zone: No zone is assigned until {name} is agreed.
  near_the_estimate: If {name} were {value}, the stock would be {side} it.
  zone_by_the_estimate: If {name} were {value}, the stock would be in the {zone}.
  zone_by_the_estimate_and_point: If {name} were {value}, {point} would be {point_value} and the stock would be in the {zone}.
  zone_in_doubt: The interval of B_lim is wide enough that the stock could be {side} it.
  may_be_optimistic: ", but this may be optimistic if B_lim is too low"
  size_not_assessed: The size of the stock was not assessed here.
  state_not_assessed: The state of the stock was not assessed here.

  # A judgement that was made against the evidence, by its question and its answer.
  overruled_has_stock_recruit_no: The stock-recruit data were not used.
  overruled_compensation_yes: The stock-recruit curve was accepted, although the data do not clearly show both a fall in recruitment and a plateau.
  overruled_compensation_no: The stock-recruit curve was not used, although the data show both a fall in recruitment and a plateau.
  overruled_b50_reliable_yes: The stock-recruit curve was accepted, although the data do not define it well.
  overruled_b50_reliable_no: The stock-recruit curve was not used for B_lim, although it fits the data.
  overruled_production_fit_valid_yes: The production model was accepted, although it failed some of the usual diagnostic tests.
  overruled_production_fit_valid_no: A production model was not used, although it passed the usual diagnostic tests.
  overruled_rrm_applicable_yes: F_lim assumes that the index responds to fishing, which the data do not clearly show.
  overruled_rrm_applicable_no: The index was not used for F_lim, although it appears to respond to fishing.
  more_caveats: Further caveats are given in the full report.

  # The box of status.
  box: Status of the stock.
  box_with_zone: "Status of the stock: {zone}."
  box_disputed: Status of the stock by these limits, with which its own assessment disagrees.
  box_quantity: Quantity
  box_year: Year
  box_latest: Value
  box_limit: Limit
  box_status: Status
  box_risk: Risk beyond limit
  box_provisional: provisional
  box_above: Above {name}
  box_below: Below {name}
  box_unknown: Not known
  box_no_limit: No {name}
  box_at: At {name}

  # Projections.
  not_projected: No projections were made.
  projected: Projections for {years} {basis}.
  projected_by_the_same_model: The same production model was projected for {years}.
  projected_by_production: were made with a Schaefer production model
  projected_by_index: assume that the index responds to fishing as it has in the past
  projected_by_residuals: >-
    assume that recruitment follows the stock-recruit relationship, and varies about it as the {classes} year classes did
  projected_by_parametric: >-
    assume that recruitment follows the stock-recruit relationship, with lognormal variation like that of the {classes} year classes
  projected_by_resampled: >-
    assume recruitment like that of the {classes} year classes; if SSB falls below its lowest observed value,
    recruitment is reduced in proportion
  projected_by_recent: >-
    assume recruitment like that of the {classes} year classes; if SSB falls below its lowest observed value,
    recruitment is reduced in proportion
  projected_by_per_spawner: assume recruits per spawner like those of the {classes} year classes
  projected_by_the_assessment: start from the latest assessment
  beyond_the_data: The range of the data does not allow projections with {options}.
  settled_catches: Every option assumes a catch of {catches}.
  catch_in: "{catch} in {year}"
  event_b_lim: being below {name}
  event_f_lim: fishing above {name}
  verdict: The risk of {event} in {years} {verdict}.
  all_very_low: is less than 1% under every option
  all_within_risk: is at most {risk} under any option
  all_over_risk: exceeds {risk} at some point under every option
  some_over_risk: exceeds {risk} only with {options}
  few_within_risk: stays within {risk} only with {options}
  option_no_fishing: no fishing
  option_catch: a constant catch of {catch}
  option_f: F = {f}
  option_past_f: the F of {year}
  option_share: fishing at {share}
  option_leaf: the {edge} leaf option
  option_leaves: any of the leaf options
  option_named: the option “{name}”
  rejected_model: These projections use a model that was rejected, and should not be the basis of advice.
  risk_table: Median yield and risks under each option.
  trigger_share: "B_trigger ({share} of Bmsy, as in NAFO's 2024 framework)"
  leaf_options: >-
    Under the leaf options, F is the stated share of F_lim when biomass exceeds B_trigger; at lower biomass it follows the upper
    edge, middle or lower edge of NAFO's leaf-shaped harvest rule.
  option_stops: A dash marks a year in which the option has left the range of the data.
  without_noise: No random error was projected, so each risk is all or nothing.
  older_projection: The projection may leave out the error of the assessment, and so understate the risks.
  column_option: Option
  column_yield: Yield {year} ({unit})
  column_above_f_lim: P(F > F_lim) {year}
  column_below_b_lim: P(B < B_lim) {year}
  column_below_b_trigger: P(B < B_trigger) {year}
  column_growth: P(B {year} > B {first})
  other_limit_plotted: The horizontal grey line is the limit that would apply if the stock was near Bmsy at its peak.
  errors_shared: F and F_lim come from one fit, so their ratio is better known than the overlap of their intervals suggests.
  options_off_the_scale: With {options}, F is above the scale.
  options_plotted: Each option is shown at its median in {year}.

# What must be said of a rule set that is not the default. {framework} is that of its zones.
rule_sets:
  extended: The zones are adapted from {framework}.
  with_priors: The zones are adapted from {framework}.
  ices: The methods and zones are adapted from ICES practice.
  dfo: The methods and zones are adapted from Canada's precautionary framework.

# What the page calls a limit, where the rules' own name for it could pass for an official one.
names:
  ICES F_lim: F_lim

# How a limit is stated, by its method, or by its rule where that needs other words.
# Each can use {name}, {is}, {value}, {details} (its ages and interval), {method}
# (the method's title), {share} (the percentage or multiple that opens that title) and {year} (of the peak or the
# mean that it is a share of). {whole} is what it is that percentage of. {b_lim} is the B_lim that an F_lim was worked out from.
limits:
  b50_rmax: "{name} {is} {value}{details}, the level at which recruitment is half its maximum."
  b50_with_prior: "{name} {is} {value}{details}, the level at which recruitment is half its maximum."
  fmsy_with_prior: "{name} {is} Fmsy, {value}{details}."
  bmsy_fraction: "{name} {is} {share} of Bmsy, or {value}{details}."
  production_bmsy: "{name} {is} {share} of Bmsy, or {value}{details}."
  sr_bmsy: "{name} {is} {share} of Bmsy, or {value}{details}."
  production_fmsy: "{name} {is} Fmsy, {value}{details}."
  sr_fmsy: "{name} {is} Fmsy, {value}{details}."
  f_med: "{name} {is} Fmed, {value}{details}, the rate at which a typical year class just replaces its parents."
  f_spr: "{name} {is} {value}{details}, the {method}."
  f01: "{name} {is} F0.1, {value}{details}."
  replacement_ratio: >-
    Relative F is the catch divided by the three-year mean index. A rate of {whole} would hold the index steady, and
    {name} {is} {share} of that, {value}{details}.
  index_decline: "{name} {is} {value}{details}, which is {share} of its highest value ({year})."
  b_lim_from_depleted_peak: >-
    {name} {is} {value}{details}, which is {share} of Bmsy. The stock is judged to have been below Bmsy even at the peak
    of the index ({year}), so Bmsy was scaled up from that peak.
  b_lim_from_peak_at_bmsy: >-
    {name} {is} {value}{details}, which is {share} of its highest value ({year}), when the stock is taken to have been near Bmsy.
  change_point: "{name} {is} {value}{details}, the change point of a segmented regression of recruitment on SSB."
  highest_biomass: "{name} {is} {value}{details}, which is {share} of its highest value ({year})."
  f_to_b_lim: "{name} {is} {value}{details}, the F that gives a 50% long-term risk of SSB falling below {b_lim}."
  fmsy_multiple: "{name} {is} {value}{details}, or {share} Fmsy, the F that would reduce the stock to {b_lim}."
  index_mean: "{name} {is} {value}{details}, which is {share} of its mean in {year}. That mean is taken as Bmsy."
  area_decline: "{name} {is} {value}{details}, which is {share} of the greatest observed ({year})."

# What completes "taken as", for a method whose own title does not.
titles:
  b50_rmax: the SSB that gives half of maximum recruitment
  b50_with_prior: the SSB at half of maximum recruitment, estimated with a prior from other stocks on its share of the unfished SSB
  high_survival_ssb: the SSB at which high survival would give a large year class

# Why a method is the one to use. It follows the sentence of the limit.
methods:
  area_decline: The species disperses little, so such a loss of range is taken as serious harm.
  change_point: Recruitment is impaired below that size.
  replacement_ratio: F_lim is therefore cautious, since fishing at that limit should allow the index to rise.

# The sentence for a zone whose name would not read well in `zone`. {point} is the one that bounds it, such as Bpa,
# and {side} is "above", "just below" or the like. {doubt} is `may_be_optimistic`, where that holds.
zones:
  Zone of Full Reproductive Capacity: The stock is {side} {point}, and so is classed as having full reproductive capacity{doubt}.
  Zone of Increased Risk: The stock is {side} {point}, and so is at increased risk of reduced reproductive capacity.
  Zone of Reduced Reproductive Capacity: The stock has reduced reproductive capacity; F should be low enough to rebuild it, and may have to be zero.

# Each completes "B_lim assumes that", for an answer that nobody has confirmed. Those that any assessment takes for granted
# are left out, and the limit is still called provisional.
assumptions:
  sr_usable: ""
  index_valid: ""
  peak_state: the stock was unfished when the index was highest
  compensation: recruitment shows compensation
  b50_reliable: the curve behind it is reliable
  production_fit_valid: the production model is valid
  rrm_applicable: the index responds to fishing
  limited_dispersal: the eggs and young disperse little
  f_has_been_low: the stock has been lightly fished
  productive_period: ""
  peak_fraction_of_bmsy: ""  # it has a caveat

# The page gives the first two cautions of high weight. {text} is the caution's own text, which also serves any that is
# not listed. A record of an earlier release has no weights, and gives the first two that are listed here.
caveats:
  edited: "{text}"
  latest_is_the_peak: The latest value is the highest, and B_lim is a share of it, so their ratio says nothing of the stock's size.
  assessment_disagrees: "{text}"
  survey_larger_than_stock: "{text}"
  highest_was_depleted: The stock had been much larger before the index began, and B_lim rests on a rough allowance for that.
  selectivity_outside_fbar: The ages over which F is averaged are hardly fished, so F_lim does not describe the fishery.
  against_evidence: A judgement behind these limits was made against the evidence of the tests.
  possible_slip: The data have an unresolved anomaly, described in the full report, that could affect these results.
  f_lim_on_the_rules_b_lim: "{text}"
  f_lim_may_be_nafos: "{text}"
  implausible_f: "{text}"
  supplied_b_far_off: The estimate behind B_lim is far from what the stock's own data give.
  supplied_f_far_off: The estimate behind F_lim is far from what the stock's own data give.
  own_test_disagrees: The present data do not pass the usual test for the method of the existing analysis.
  measure_not_known: "{text}"
  choice_moves_the_answer: "{text}"
  production_survey_stale: "{text}"
  index_stale: "{text}"
  production_models_disagree: "{text}"
  production_below_ssb: The production model's biomass is below the assessed SSB, so its scale is in doubt.
  cannot_persist: "{text}"
  f_lim_far_below_f01: F_lim is far below F0.1, and may be much too low.
  f_lim_depends_on_the_bend: "{text}"
  peak_assumed_unfished: "{text}"
  survey_began_late: "{text}"
  peak_after_fishing: "{text}"
  peak_scaled_up: The stock had been much larger before the index's peak, and B_lim rests on a rough allowance for that.
  outlying_peak: "{text}"
  b50_extrapolated: B_lim lies outside the observed range of SSB, and so rests on the form of the curve.
  bmsy_beyond_the_data: B_lim may be much too high, since it is a share of an SSB above any whose recruitment is known.
  f_med_above_fmsy: "{text}"
  fmsy_near_fcrash: Fmsy is close to the F that would collapse the stock, so it leaves little room for error.
  fmsy_above_fmax: Fmsy is well above the F that gives the highest yield per recruit, so the stock-recruit curve may be wrong.
  borrowed_fmsy_above_fmax: Fmsy is well above the F that gives the highest yield per recruit, so the stock-recruit curves may be wrong.
  fall_back_without_plateau: B_lim rests on the few best year classes, and errs on the high side.
  half_changes_zone: "{text}"
  b50_depends_on_curve: "{text}"
  compensation_may_be_runs: Good and poor year classes have come in runs, so the curve may reflect changing productivity rather than SSB.
  highest_may_be_depleted: B_lim assumes that the stock was unfished at its highest observed size, and so may be too low.
  type_3_is_a_judgement: Recruitment shows no clear plateau, so B_lim is a matter of judgement, and could be as high as the highest SSB observed.
  compensation_is_close: The evidence on whether recruitment levels off is marginal, and one more year class could change the limits.
  replacement_test_is_close: The evidence on whether the index responds to fishing is marginal, and one more survey could change F_lim.
  recruit_age_unknown: "{text}"
  b50_rests_on_the_prior: B_lim rests mostly on the prior from other stocks, and may be far out if growth or natural mortality has changed.
  fmsy_from_prior: The data say little about productivity, so the limits rest largely on the prior.
  start_far_above_k: The model puts the initial biomass far above the carrying capacity, so its early estimates are doubtful.
  one_way_trip: The stock has moved in one direction only, which leaves its productivity poorly known.
  production_draws_failed: Some refits of the model failed, so the intervals and risks leave out part of the uncertainty.
  intervals_given_model: The intervals take the fitted model as true, so the risks may be understated.
  # These are said elsewhere on the page.
  adopted_far_off: ""
  f_lim_is_not_fmsy: ""
  b_lim_poorly_known: ""
  f_lim_poorly_known: ""
  years_dropped: ""  # if it is given words, they follow the data that were left out
