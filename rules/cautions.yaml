# A caution never changes a decision and never starts an analysis. It is raised when every test under `when` holds
# and, if there is a `when_any`, at least one test there. A test on a fact that was not computed does not hold.
# Its weight is high if it could change the decision, and low if not. tests/benchmarks/cautions.py measures each.

questions:
  - id: k_selected
    label: K-selected?
    text: Is the species slow-growing and late-maturing, like a skate or a shark?
    why: Such a stock declines quickly and recovers slowly. The answer adds a caution and changes no limit.
    source: {reference: nafo2004, section: 4.3.2, basis: stated}

cautions:
  - id: latest_is_the_peak
    weight: high
    leads: yes
    when:
      - {fact: b_lim.method, is: index_decline}
      - {fact: index_peak.years_since_peak, is: 0}
    text: >-
      The latest value of the index is its highest, and B_lim is a share of it. So the ratio of the stock to B_lim is no
      news from the survey: it only repeats the state that was taken for the peak.
    source: {basis: project}

  - id: assessment_disagrees
    weight: high
    leads: yes
    each: other_zone_by_assessment
    text: >-
      The stock's own assessment disagrees with this result, which rests on surveys. Here {ours}. By the assessment,
      {assessed}.
    for_readers: "These limits rest on surveys, and the stock's own assessment disagrees: it puts {in_short}."
    advice: "To go by the assessment, take the indices out of the stock file, or adopt its limits."
    source: {basis: project}

  - id: survey_larger_than_stock
    weight: high
    leads: yes
    when: [{fact: production.highest_q, above: high_catchability}]
    when_any:
      - {fact: f_lim.basis, is: production.fmsy}
      - {fact: b_lim.basis, is: production.bmsy}
    text: >-
      The survey {production.highest_q_index} is {production.highest_q} times the whole of the fitted stock. The model
      may have made the stock far too small, and F_lim too high.
    advice: "Check the units. If that survey is only a relative index, give it 'unit: index'."
    source: {basis: project}

  - id: selectivity_outside_fbar
    weight: high
    leads: yes
    when:
      - {fact: f_lim.measure, is: fbar}
      - {fact: inventory.selectivity_outside, above: selectivity_outside_fbar}
    text: >-
      Selectivity at age {inventory.most_selected_age} is {inventory.selectivity_outside} times that at the ages of mean
      F, so F_lim ({f_lim.value}) does not describe the fishery. This can follow a closure.
    advice: Set 'fbar_ages' to the ages that are fished, or take the selectivity from years with a fishery.
    source: {basis: project}

  - id: against_evidence
    weight: high
    each: overruled
    text: The analyst answered {answer} to "{label}", where the evidence says {evidence}.
    source: {basis: project}

  - id: estimate_not_used
    weight: low
    about_input: yes
    each: unused_estimate
    text: >-
      The supplied estimate ({title}) was not used, because the rules preferred another method or passed its
      own over. The reasoning names the question that decided it.
    source: {basis: project}

  - id: own_test_disagrees
    weight: high
    each: own_test_failed
    text: >-
      A supplied estimate is used, but our own test disagrees: on this stock file's data, the answer to "{label}" would
      be no.
    source: {basis: project}

  - id: choice_moves_the_answer
    weight: high
    each: other_choice
    text: "{choice}, {effect}."
    for_readers: "{in_short}"
    advice: "{advice}"
    source: {basis: project}

  - id: setting_without_effect
    weight: low
    about_input: yes
    each: unused_setting
    text: The setting or answer {setting} = {given} had no effect, because nothing in this run used it.
    source: {basis: project}

  - id: error_not_used
    weight: low
    about_input: yes
    each: unused_error
    text: "Neither the limits nor the status use {error}: {why}."
    source: {basis: project}

  - id: year_classes_poorly_known
    weight: low
    when: [{fact: stock_recruit.poorly_known_count, at_least: 1}]
    text: >-
      The assessment barely knows the size of the latest year classes ({stock_recruit.poorly_known_classes}), with CVs
      above {poorly_known_recruits_cv}. They may be more assumed than estimated, but they count as much as any other.
    advice: To see whether they matter, leave them out with 'exclude_years' under 'recruits'.
    source: {basis: project}

  - id: measure_not_stated
    weight: high
    each: unclear_measure
    text: >-
      The {part} {limit} does not say what it measures. It is taken as {taken}, but its unit would also fit {others}.
    advice: Add 'measure' to the stock file.
    source: {basis: project}

  - id: measure_not_known
    weight: high
    each: unknown_measure
    text: >-
      The {part} {limit} does not say what it measures, and its unit fits none of the stock's data, so nothing can be set
      against it.
    advice: Check its 'unit', and add 'measure' to the stock file.
    source: {basis: project}

  - id: method_without_result
    weight: low
    about_input: yes
    each: no_result
    text: "The rules would have used {method}, but there was no result. {reason}"
    source: {basis: project}

  - id: supplied_f_far_off
    weight: high
    when: [{fact: f_lim.own_gap, above: supplied_gap}]
    unless: [own_test_disagrees]
    text: The estimate supplied for F_lim is {f_lim.basis}, and the stock's own data give {f_lim.own}. Check it and its unit.
    source: {basis: project}

  - id: supplied_b_far_off
    weight: high
    when: [{fact: b_lim.own_gap, above: supplied_gap}]
    unless: [own_test_disagrees]
    text: B_lim comes from a supplied estimate of {b_lim.basis}, for which the stock's own data give {b_lim.own}. Check it and its unit.
    source: {basis: project}

  - id: implausible_f
    weight: high
    when:
      - {fact: f_lim.unit, is: per year}
      - {fact: f_lim.value, above: implausible_f}
    text: An F_lim of {f_lim.value} would allow nearly every fish to be caught each year. Check the inputs.
    source: {basis: project}

  - id: adopted_value_is_exact
    weight: high
    each: risk_lost_by_adopting
    text: >-
      The adopted {limit} is taken as exact, which puts the risk of being beyond it at {adopted_risk}. Were it as
      uncertain as the estimate of {estimate}, the risk would be {risk}.
    source: {basis: project}

  - id: adopted_far_off
    weight: high
    when_any:
      - {fact: f_lim.adopted_gap, above: adopted_gap}
      - {fact: b_lim.adopted_gap, above: adopted_gap}
    text: An adopted value differs from the rules' by more than a factor of {adopted_gap}. Check it and its unit.
    source: {basis: project}

  - id: possible_slip
    weight: high
    each: data_warning
    text: "Check the data: {warning}"
    source: {basis: project}

  - id: few_pairs
    weight: low
    when: [{fact: stock_recruit.pairs, below: few_pairs}]
    text: There are only {stock_recruit.pairs} stock-recruit pairs. With fewer than {few_pairs}, estimates are imprecise.
    source: {reference: nafo2004, section: "5 and 3.7", basis: project}

  - id: narrow_ssb_range
    weight: low
    when: [{fact: stock_recruit.ssb_range, below: narrow_ssb_range}]
    text: >-
      SSB spans only a factor of {stock_recruit.ssb_range}. With so little contrast the shape of the curve is poorly
      known, and B50 tends to be too low.
    source: {reference: nafo2004, section: "3.7", basis: project}

  - id: flat_recruitment
    weight: low
    when:
      - {fact: stock_recruit.log_slope, at_most: flat_recruitment_slope}
      - {fact: stock_recruit.ssb_range, at_least: wide_ssb_range}
    text: >-
      Recruitment is flat or falls while SSB spans a factor of {stock_recruit.ssb_range} (log-log slope
      {stock_recruit.log_slope}). The assessment may be in error, or recruits may come from outside the stock.
    source: {reference: nafo2004, section: "4.3.1", basis: project}

  - id: b_lim_far_below_the_highest
    weight: high
    when: [{fact: b_lim.value, below: stock_recruit.highest_ssb, times: far_below}]
    text: >-
      B_lim is under {far_below:%} of the highest SSB ({stock_recruit.highest_ssb}). A stock that low may be harmed in ways
      that these year classes do not show.
    source: {basis: project}

  - id: b50_extrapolated
    weight: high
    when: [{fact: b_lim.basis, is: stock_recruit.b50}]
    when_any:
      - {fact: stock_recruit.b50, below: stock_recruit.lowest_ssb}
      - {fact: stock_recruit.b50, above: stock_recruit.highest_ssb}
    text: >-
      B_lim lies outside the observed SSB ({stock_recruit.lowest_ssb} to {stock_recruit.highest_ssb}). It is an
      extrapolation, and rests on the form of the curve.
    source: {reference: nafo2004, section: 3.8.2, basis: stated}

  - id: b50_depends_on_curve
    weight: high
    when:
      - {fact: b_lim.method, is: b50_rmax}
      - {fact: stock_recruit.b50_spread, above: b50_disagreement}
    text: B50 differs by a factor of {stock_recruit.b50_spread} among the credible curves, so B_lim rests on the choice of curve.
    for_readers: >-
      B_lim depends on the choice of curve: those that fit the data give values from {stock_recruit.lowest_b50} to
      {stock_recruit.highest_b50}.
    source: {reference: nafo2004, section: "3.8.2 and 3.8.3", basis: project}

  - id: b50_depends_on_errors
    weight: low
    unless: [b50_depends_on_curve]
    when:
      - {fact: b_lim.method, is: b50_rmax}
      - {fact: robustness.b50_spread, above: b50_disagreement}
      - {fact: robustness.b50_spread, above: stock_recruit.b50_spread}
    text: B50 differs by a factor of {robustness.b50_spread} among the credible curves and error models.
    source: {reference: nafo2004, section: "3.8.2 and 3.8.3", basis: project}

  - id: recruitment_runs
    weight: low
    when: [{fact: stock_recruit.runs_p, below: significance}]
    when_any:
      - {fact: b_lim.method, is: b50_rmax}
      - {fact: f_lim.method, is: sr_fmsy}
      - {fact: f_lim.method, is: f_med}
    text: >-
      Good and poor year classes come in runs (runs test, p = {stock_recruit.runs_p}), so something besides SSB is
      driving recruitment. The tests for compensation do not allow for that.
    source: {reference: ices1996, section: "5.4", basis: project}

  - id: intervals_given_model
    weight: high
    when: [{fact: intervals, is: given_model}]
    text: >-
      The intervals and risks take the fitted model as true. In simulated stocks, most such 80% intervals held the truth
      less than half of the time.
    source: {basis: project}

  - id: compensation_is_close
    weight: high
    when: [{fact: stock_recruit.p_margin, at_most: close_test}]
    text: >-
      The test for compensation is close: p = {stock_recruit.p_deciding}, against {significance}. One more year class
      could change the answer, and with it the method.
    source: {reference: nafo2004, section: "6.2", basis: project}

  - id: compensation_may_be_runs
    weight: high
    when:
      - {fact: compensation, is: yes}
      - {fact: stock_recruit.p_autocorrelated, at_least: significance}
    text: >-
      Compensation is no longer significant once autocorrelation, the runs of good and poor year classes, is allowed
      for (p = {stock_recruit.p_autocorrelated}, against {stock_recruit.p_deciding} in the test that decides). The
      shape of the curve may be that of a few runs of years.
    source: {reference: nafo2004, section: "6.2", basis: project}

  - id: replacement_test_is_close
    weight: high
    when:
      - {fact: replacement.p_margin, at_most: close_test}
      - {fact: replacement.slope, below: 0}
    text: >-
      The test of the replacement ratio is close: p = {replacement.p}, against {significance}. One more survey could
      change the answer, and with it the method.
    source: {reference: nafo2004, section: "6.2", basis: project}

  - id: f_lim_poorly_known
    weight: high
    when: [{fact: f_lim.poorly_known, is: yes}]
    text: F_lim is poorly known. Its interval is open, or spans more than a factor of {poorly_known_spread}.
    source: {reference: nafo2004, section: "6.2", basis: project}

  - id: b_lim_poorly_known
    weight: high
    when: [{fact: b_lim.poorly_known, is: yes}]
    text: B_lim is poorly known. Its interval is open, or spans more than a factor of {poorly_known_spread}.
    source: {reference: nafo2004, section: 6.2 and 6.3, basis: project}

  - id: halves_disagree
    weight: low
    when_any:
      - {fact: robustness.halves_p, below: significance}
      - {fact: robustness.halves_b50_ratio, above: b50_disagreement}
    text: >-
      The early and late halves of the stock-recruit series give different curves (B50 {robustness.early_b50} and
      {robustness.late_b50}; p = {robustness.halves_p} for one common curve). A p below {significance} suggests that
      productivity has changed, or that fishing has changed it. With a higher p, the difference may be chance.
    source: {reference: nafo2004, section: "3.8.4 and 6.8", basis: project}

  - id: half_changes_zone
    weight: high
    each: half_in_other_zone
    when_any:
      - {fact: robustness.halves_p, below: significance}
      - {fact: robustness.halves_b50_ratio, above: b50_disagreement}
    text: From the {half} half of the year classes alone, B_lim would be {b_lim}, and the stock would be in {zone}.
    for_readers: >-
      This status is uncertain, however: the {period} year classes ({years}) give a limit of {b_lim}, which would put the stock
      {where}.
    source: {reference: nafo2004, section: 3.8.4, basis: project}

  - id: years_dropped
    weight: high
    when: [{fact: stock_recruit.dropped_years, known: yes}]
    text: >-
      The stock-recruit data are used without {stock_recruit.dropped_years}. If that invokes a regime
      shift, it needs broad evidence, since it can lock in limits that keep the stock unproductive.
    source: {reference: nafo2004, section: 3.8.4 and 6.8, basis: stated}

  - id: fmsy_from_doubtful_curve
    weight: low
    when:
      - {fact: msy.fmsy, known: yes}
      - {fact: stock_recruit.credible, is: no}
    text: Fmsy comes from a {stock_recruit.curve} curve whose maximum recruitment is above any that has been observed.
    source: {reference: nafo2004, section: "3.6", basis: project}

  - id: fmsy_near_fcrash
    weight: high
    when: [{fact: msy.fmsy_over_fcrash, at_least: near_fcrash}]
    text: Fmsy ({msy.fmsy}) is close to Fcrash ({msy.fcrash}). A small error in F could collapse the stock.
    source: {reference: ices1996, section: 4.4.3, basis: project}

  - id: fmsy_above_fmax
    weight: high
    when: [{fact: msy.fmsy_over_fmax, above: well_above_fmax}]
    text: Fmsy ({msy.fmsy}) is well above Fmax ({msy.fmax}). The curve may be mis-specified.
    source: {reference: nefsc2002, section: "2.1.2", basis: project}

  # On a hockey stick Fmsy is never above Fmax, so only this test can query it.
  - id: fmsy_above_f40
    weight: low
    when: [{fact: msy.fmsy_over_f40, above: well_above_f40}]
    text: >-
      Fmsy ({msy.fmsy}) is well above F40%SPR ({msy.f40}). It rests on recruitment holding up at low SSB, so check the
      curve.
    source: {reference: nefsc2002, section: "2", basis: project}

  - id: f_med_above_fmsy
    weight: high
    when: [{fact: f_lim.method, is: f_med}]
    when_any:
      - {fact: f_lim.value, above: ceilings.fmax}
      - {fact: f_lim.value, above: ceilings.lowest_fmsy}
    text: >-
      Fmed ({f_lim.value}) is above Fmax or a credible Fmsy: {ceilings.figures}. NAFO's F_lim cannot be greater than
      Fmsy, so this one may be too high.
    for_readers: F_lim may be too high, since it exceeds {ceilings.lowest_figure}.
    source: {reference: nafo2004, section: "2", basis: project}

  - id: f_lim_far_below_f01
    weight: high
    when:
      - {fact: f_lim.measure, is: fbar}
      - {fact: f_lim.value, below: ceilings.f01, times: far_below_f01}
    text: >-
      F_lim ({f_lim.value}) is far below F0.1 ({ceilings.f01}). It takes the survival of past year classes as the best that
      the stock can do, and may be much too low if the stock was lightly fished or those years were poor.
    source: {basis: project}

  - id: change_point_imposed
    weight: high
    when:
      - {fact: change_point, known: yes}
      - {fact: compensation, is: yes}
      - {fact: stock_recruit.b50, known: yes}
    text: >-
      The change point is imposed at {change_point}, which makes B50 {stock_recruit.b50}; estimated from the data, B50
      is {stock_recruit.free_b50}. No interval allows for an error in that choice.
    source: {basis: project}

  - id: change_point_not_used
    weight: low
    about_input: yes
    when:
      - {fact: change_point, known: yes}
      - {fact: compensation, is: no}
    text: >-
      The change point that was given had no effect on the limits, because the answer on compensation is no.
    advice: "To use it all the same, answer 'compensation: yes', with a reason."
    source: {basis: project}

  - id: recruit_age_unknown
    weight: high
    when_any:
      - {fact: msy.recruit_age_given, is: no}
      - {fact: f_med.recruit_age_given, is: no}
    text: >-
      The recruit age is not given, so it was taken as the first age of the at-age table. If it is not, F_lim is
      wrong.
    advice: Add 'age' under 'recruits'.
    source: {basis: project}

  - id: f_med_may_be_fcrash
    weight: low
    when: [{fact: f_lim.method, is: f_med}]
    text: For a stock with a history of overfishing, Fmed can be as high as the F that collapses it.
    source: {reference: ices1996, section: "4.2", basis: stated}

  - id: temporary_proxy
    weight: low
    when: [{fact: f_lim.method, is: replacement_ratio}]
    text: The replacement ratio gives only a temporary proxy for F_lim. It says nothing of whether the stock is at a safe size.
    source: {reference: nafo2004, section: "6.11", basis: stated}

  - id: few_replacement_years
    weight: low
    when:
      - {fact: f_lim.basis, is: replacement.relative_f}
      - {fact: replacement.years, below: min_years}
    text: The replacement line rests on only {replacement.years} years.
    source: {basis: project}

  - id: regressions_disagree
    weight: low
    when:
      - {fact: f_lim.method, is: replacement_ratio}
      - {fact: replacement.disagreement, above: regression_disagreement}
    text: >-
      Relative F at replacement is {replacement.robust} by robust regression but {replacement.ols} by least squares,
      so a few years decide it.
    source: {reference: nafo2004, section: "6.11", basis: project}

  - id: production_residual_trends
    weight: low
    when: [{fact: production.runs_p, below: significance}]
    when_any:
      - {fact: f_lim.basis, is: production.fmsy}
      - {fact: b_lim.basis, is: production.bmsy}
    text: >-
      The residuals of the production model run in trends (runs test, p = {production.runs_p}). It misses something,
      such as a change in productivity or in a survey.
    source: {reference: nafo2004, section: "3.4", basis: project}

  - id: production_residuals_biased
    weight: low
    when: [{fact: production.bias_p, below: significance}]
    when_any:
      - {fact: f_lim.basis, is: production.fmsy}
      - {fact: b_lim.basis, is: production.bmsy}
    text: >-
      The state-space model's predictions of one series are too high or too low on average (p = {production.bias_p}).
    source: {reference: pedersen2017, basis: project}

  - id: production_residuals_not_normal
    weight: low
    when: [{fact: production.normality_p, below: significance}]
    when_any:
      - {fact: f_lim.basis, is: production.fmsy}
      - {fact: b_lim.basis, is: production.bmsy}
    text: >-
      The state-space model's errors of prediction are not normal (p = {production.normality_p}). A few years, such
      as a sudden cut in catch or an odd survey, weigh more than the model allows for.
    source: {reference: pedersen2017, basis: project}

  - id: production_retrospective
    weight: low
    when: [{fact: production.mohn, above: retrospective_bias}]
    when_any:
      - {fact: f_lim.basis, is: production.fmsy}
      - {fact: b_lim.basis, is: production.bmsy}
    text: >-
      The state-space fit has a retrospective pattern: without the latest years, its last B/Bmsy differs from today's
      estimate by {production.mohn_b:%} on average, and F/Fmsy by {production.mohn_f:%} (Mohn's rho).
    source: {basis: project}

  - id: fmsy_from_prior
    weight: high
    when: [{fact: production.prior_share, above: prior_dominates}]
    when_any:
      - {fact: f_lim.basis, is: production.fmsy}
      - {fact: b_lim.basis, is: production.bmsy}
    text: >-
      The data hardly narrow the prior on r, so Fmsy, and with it Bmsy, comes largely from the prior (median r
      {prior_r}) and not from this stock.
    source: {basis: project}

  - id: production_models_disagree
    weight: high
    when_any:
      - {fact: production_uncertainty.same_side, is: no}
      - {fact: production_uncertainty.status_gap, above: status_disagreement}
    text: >-
      The two production models disagree on status. The one in use has B/Bmsy {production_uncertainty.used_b_over_bmsy}
      and F/Fmsy {production_uncertainty.used_f_over_fmsy}; a state-space fit, which allows for process error, has
      {production_uncertainty.b_over_bmsy} and {production_uncertainty.f_over_fmsy}. The intervals cover both.
    for_readers: >-
      The state of the stock depends on the model: another production model, which allows for process error, puts biomass
      at {production_uncertainty.b_over_bmsy} times Bmsy and F at {production_uncertainty.f_over_fmsy} times Fmsy.
    source: {basis: project}

  - id: start_far_above_k
    weight: high
    when:
      - {fact: production_model, is: state_space}
      - {fact: production.initial_depletion, above: max_biomass_over_k}
    when_any:
      - {fact: f_lim.basis, is: production.fmsy}
      - {fact: b_lim.basis, is: production.bmsy}
    text: >-
      The fitted stock starts at {production.initial_depletion} times its carrying capacity, so part of the early catch is
      put down to that excess. The first values of an index may have fallen faster than the stock did.
    advice: To see whether it matters, set initial_depletion to 1.
    source: {basis: project}

  - id: production_below_ssb
    weight: high
    when: [{fact: production.years_below_ssb, known: yes}]
    when_any:
      - {fact: f_lim.basis, is: production.fmsy}
      - {fact: b_lim.basis, is: production.bmsy}
    text: >-
      The production model's total biomass is below the stock file's own SSB in {production.years_below_ssb}. One of the
      two is on the wrong scale, and so may B_lim be.
    source: {basis: project}

  - id: production_survey_stale
    weight: high
    when: [{fact: production.years_unsurveyed, at_least: stale_survey_years}]
    when_any:
      - {fact: f_lim.basis, is: production.fmsy}
      - {fact: b_lim.basis, is: production.bmsy}
    text: >-
      The latest survey is that of {production.last_survey}, {production.years_unsurveyed} years before the last catch.
      The status since then is the model's forecast from the catches, and nothing has been seen that could show a decline.
    for_readers: >-
      No survey after {production.last_survey} was used, so the present state is a forecast from the catches alone.
    source: {basis: project}

  - id: index_stale
    weight: high
    when:
      - {fact: b_lim.method, is: index_decline}
      - {fact: index_peak.years_behind, at_least: stale_survey_years}
    text: >-
      The index that gives B_lim ends in {index_peak.last_year}, {index_peak.years_behind} years before the stock's other
      data, so it cannot give today's status.
    source: {basis: project}

  - id: one_way_trip
    weight: low
    when: [{fact: production.contrast, below: one_way_trip}]
    when_any:
      - {fact: f_lim.basis, is: production.fmsy}
      - {fact: b_lim.basis, is: production.bmsy}
    text: >-
      The fitted biomass moves in one direction only. Such a one-way trip cannot tell a large, unproductive stock from
      a small, productive one.
    source: {reference: nafo2004, section: "3.4", basis: project}

  - id: production_draws_failed
    weight: high
    when: [{fact: production.failed_share, above: failed_draws_share}]
    when_any:
      - {fact: f_lim.basis, is: production.fmsy}
      - {fact: b_lim.basis, is: production.bmsy}
    text: "{production.failed_share:%} of the bootstrap fits failed, so intervals and risks leave out part of the uncertainty.
      Fits tend to fail where the stock is lowest."
    source: {basis: project}

  - id: k_selected_species
    weight: low
    when: [{fact: k_selected, is: yes}]
    text: >-
      For a slow-growing, late-maturing species, Fmsy and 30% of Bmsy hold as limits only if the Schaefer model does.
      Where F_lim comes from SSB per recruit, 40% or 50% may suit better than 35%.
    source: {reference: nafo2004, section: "6.9, 4.3.2 and 4.3.3", basis: reconstructed}

  - id: peak_may_be_below_bmsy
    weight: high
    when:
      - {fact: b_lim.rule, is: b_lim_from_peak_at_bmsy}
      - {fact: peak_state.origin, is: evidence}
    text: >-
      The stock had been fished down by the peak of the index, in {index_peak.peak_year}, which is taken as Bmsy. It may
      have been far lower, and then B_lim is too low.
    advice: Answer 'peak_state'.
    source: {reference: nafo2004, section: "6.7", basis: project}

  - id: peak_scaled_up
    weight: high
    when:
      - {fact: b_lim.rule, is: b_lim_from_depleted_peak}
      - {fact: peak_fraction_of_bmsy.origin, is: assumed}
    text: >-
      The stock had been much larger before the peak of the index, in {index_peak.peak_year}. The peak is taken as
      {peak_fraction_of_bmsy:%} of Bmsy, which is rough. B_lim is in inverse proportion to that share, and no risk
      allows for an error in it.
    advice: Answer 'peak_fraction_of_bmsy'.
    source: {reference: nafo2004, section: "6.7", basis: project}

  - id: peak_assumed_unfished
    weight: high
    when:
      - {fact: b_lim.rule, is: b_lim_from_unfished_peak}
      - {fact: b_lim.basis, known: yes}
      - {fact: peak_state.origin, is: assumed}
    text: >-
      The stock was assumed to be unfished at the peak of the index. If it was at Bmsy, B_lim is
      {b_lim.basis * peak_fraction_at_bmsy}, not {b_lim.value}.
    source: {reference: nafo2004, section: "6.7", basis: project}

  - id: outlying_peak
    weight: high
    when:
      - {fact: b_lim.method, is: index_decline}
      - {fact: index_peak.peak_over_next, above: outlying_peak}
    text: >-
      The peak of the index, in {index_peak.peak_year}, is {index_peak.peak_over_next} times the next highest value.
      B_lim rests on that one year.
    for_readers: >-
      B_lim rests on one exceptional year, since the index in {index_peak.peak_year} was {index_peak.peak_over_next} times
      its next highest value.
    source: {reference: nafo2004, section: "6.7", basis: project}

  - id: survey_began_late
    weight: high
    when:
      - {fact: b_lim.method, is: index_decline}
      - {fact: b_lim.rule, is_not: b_lim_from_depleted_peak}
      - {fact: index_peak.first_year, above: index_peak.largest_catch_year}
    text: >-
      The index began in {index_peak.first_year}, after the largest catch ({index_peak.largest_catch_year}). Its peak
      probably shows a stock that was already fished down.
    source: {reference: nafo2004, section: "6.7", basis: project}

  - id: peak_after_fishing
    weight: high
    unless: [survey_began_late]
    when:
      - {fact: b_lim.rule, is: b_lim_from_unfished_peak}
      - {fact: peak_state.origin, is: assumed}
      - {fact: index_peak.earlier_catch_share, at_least: peak_catch_share}
    text: Large catches came before the peak of the index, in {index_peak.peak_year}, so the stock may well have been fished down by then.
    source: {reference: nafo2004, section: "6.7", basis: project}

  - id: few_full_surveys
    weight: low
    when:
      - {fact: b_lim.basis, is: occupancy.greatest}
      - {fact: occupancy.years, below: min_years}
    text: Only {occupancy.years} surveys were full enough to count, so the greatest area may have been missed.
    source: {basis: project}

  - id: widest_survey
    weight: high
    when:
      - {fact: b_lim.basis, is: occupancy.greatest}
      - {fact: occupancy.greatest_coverage, above: wide_survey_coverage}
    text: >-
      The survey of {occupancy.greatest_year}, which sets B_lim, covered {occupancy.greatest_coverage:%} of the usual
      area. Other years cannot reach its figure; keep to the strata that are always surveyed.
    source: {basis: project}

  - id: different_branches
    weight: low
    when: [{fact: f_lim.branch, is_not: b_lim.branch}]
    text: >-
      F_lim comes from Branch {f_lim.branch} and B_lim from Branch {b_lim.branch}. They rest on different models and
      need not be consistent.
    source: {basis: project}
