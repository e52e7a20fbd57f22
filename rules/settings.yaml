# Defaults. An overlay overrides them, a stock file's `settings:` overrides both, and --set overrides all.

# Each setting names its group. The groups are shown in this order, under these headings.
headings:
  main: The ten settings that matter most
  limits: Settings for the size of a limit
  zones: Settings for zones and buffers
  evidence: Settings for what counts as evidence
  curves: Settings for stock-recruit curves
  production: Settings for production models
  replacement: Settings for the replacement ratio
  intervals: Settings for intervals and random numbers
  cautions: Settings for when a caution is raised
  simulations: Settings for simulations
  second_opinions: Settings for second opinions and fall-backs
  species_priors: Settings that hold the table of species priors

settings:
  - id: edition
    group: intervals
    about: >-
      The edition of the methods. 1 is that of release 1.0.0, with its known faults, and is there to repeat old results.
      Do not set it for new work.
    default: 2
    kind: integer
    at_least: 1
    at_most: 2
    quiet: yes
    source: {basis: project}

  # The limits
  - id: bmsy_fraction
    group: main
    about: B_lim as a share of Bmsy, from a production model.
    default: 0.3
    above: 0
    below: 1
    source: {reference: nafo2004, section: "6.4", basis: stated}
  - id: spr_percent
    group: main
    about: F_lim is the F that leaves this percentage of the unfished SSB per recruit.
    default: 35
    at_least: 1
    below: 100
    source: {reference: nafo2004, section: "6.10", basis: stated}
  - id: replacement_fraction
    group: limits
    about: F_lim as a share of the relative F at replacement.
    default: 0.5
    above: 0
    at_most: 1
    source: {reference: nafo2004, section: "6.11", basis: stated}
  - id: peak_fraction_unexploited
    group: limits
    about: B_lim as a share of an index peak at which the stock was unfished.
    default: 0.15
    above: 0
    below: 1
    source: {reference: nafo2004, section: "6.7", basis: stated}
  - id: peak_fraction_at_bmsy
    group: limits
    about: B_lim as a share of an index peak at which the stock was at Bmsy.
    default: 0.3
    above: 0
    below: 1
    source: {reference: nafo2004, section: "6.7", basis: stated}
  - id: area_fraction
    group: limits
    about: B_lim as a share of the greatest area occupied.
    default: 0.25
    above: 0
    below: 1
    source: {reference: nafo2004, section: "6.12", basis: stated}

  # The models
  - id: sr_model
    group: main
    about: The stock-recruit curve. With auto, the preferred curve is used unless a credible one beats it.
    default: auto
    kind: choice
    choices: [auto, hockey_stick, ricker, beverton_holt, logistic_hockey_stick, shepherd, deriso_schnute]
    source: {basis: project}
  - id: preferred_curve
    group: curves
    about: The curve that auto starts from. The study group found the hockey stick the most stable.
    default: hockey_stick
    kind: choice
    choices: [hockey_stick, ricker, beverton_holt]
    source: {reference: nafo2004, section: "3.6", basis: project}
  - id: change_point
    group: main
    about: The SSB at which the hockey stick bends, in the unit of SSB. It is imposed for B50 and Fmsy alike.
    default: none
    above: 0
    choices: [none]
    source: {basis: project}
  - id: curve_aicc_margin
    group: curves
    about: The AICc by which a credible curve must beat the preferred one.
    default: 2
    at_least: 0
    source: {basis: project}
  - id: unit_mismatch_factor
    group: evidence
    about: Units are suspected when observed and unfished SSB per recruit differ by this factor.
    default: 100
    above: 1
    source: {basis: project}
  - id: initial_depletion
    group: main
    about: >-
      Biomass at the start of the first year of catch, as a share of K (B1/K). With auto it is 1, but is estimated if the
      stock file leaves out earlier catches, or if a lower start fits better by more than start_gain.
    default: auto
    at_least: 0.02
    at_most: 2
    choices: [auto, estimate]
    source: {basis: project}
  - id: highest_start
    quiet: yes
    group: production
    about: >-
      The highest B1/K that least squares may estimate. Above it, the stock starts unfished, unless a lower start fits
      better by more than start_gain.
    default: 1.2
    at_least: 1
    at_most: 2
    source: {basis: project}
  - id: start_gain
    group: production
    about: The gain in log-likelihood above which B1/K is estimated. On a smaller one it can run to a tenth, and K grow fourfold.
    default: 3
    at_least: 0
    source: {basis: project}
  - id: rel_f_window
    group: replacement
    about: Whether relative F uses the three surveys around a year, as NEFSC 2002 does, or the three up to it.
    default: centred
    kind: choice
    choices: [centred, trailing]
    source: {reference: nefsc2002, section: "2.3", basis: project}
  - id: replacement_years
    group: replacement
    about: The replacement ratio compares each survey with the mean of this many before it.
    default: 5
    kind: integer
    at_least: 1
    at_most: 50
    source: {reference: nefsc2002, section: "2.3", basis: stated}
  - id: replacement_regression
    group: replacement
    about: The regression of the replacement ratio on relative F. NEFSC 2002 uses the robust one.
    default: robust
    kind: choice
    choices: [robust, ols]
    source: {reference: nefsc2002, section: "2.3", basis: project}
  - id: min_survey_coverage
    group: evidence
    about: A survey counts for area occupied if it covers this share of the usual area.
    default: 0.9
    at_least: 0
    at_most: 1
    source: {basis: project}

  # Evidence
  - id: min_pairs
    group: evidence
    about: The fewest stock-recruit pairs that count as having stock-recruit data.
    default: 10
    kind: integer
    at_least: 5
    source: {basis: project}
  - id: min_years
    group: evidence
    about: The fewest years that count as having a series.
    default: 10
    kind: integer
    at_least: 1
    source: {basis: project}
  - id: significance
    group: evidence
    about: A test passes when its p is below this.
    default: 0.05
    above: 0
    below: 1
    source: {basis: project}
  - id: rival_log_likelihood
    group: evidence
    about: Another optimum of the production model is a rival within this many log-likelihood units.
    default: 2
    at_least: 0
    source: {basis: project}
  - id: rival_tolerance
    group: evidence
    about: The most by which a rival's Fmsy or Bmsy may differ, as a share of the best fit's.
    default: 0.25
    at_least: 0
    source: {basis: project}
  - id: min_r_squared
    group: evidence
    about: The least pooled R-squared of a valid production fit.
    default: 0.5
    at_most: 1
    source: {basis: project}
  - id: max_biomass_over_k
    group: evidence
    about: >-
      The most to which a valid production fit's biomass may rise, as a multiple of K. Only chance can lift a stock above K,
      and a process SD of 0.15 seldom lifts it by half.
    default: 1.5
    at_least: 1
    source: {basis: project}
  - id: max_catchability
    group: evidence
    about: The most that a survey in tonnes may be, as a multiple of a valid production fit's biomass.
    default: 10
    at_least: 1
    source: {basis: project}
  - id: peak_depleted_share
    group: evidence
    about: The stock was overfished at an index's peak if it was under this share of its highest on record. Bmsy is half of an unfished stock.
    default: 0.4
    above: 0
    at_most: 0.5
    source: {basis: project}
  - id: peak_fished_share
    group: evidence
    about: It was not unfished if it was under this share of the highest, which is halfway from Bmsy to an unfished stock.
    default: 0.75
    above: 0
    at_most: 1
    source: {basis: project}
  - id: peak_catch_share
    quiet: yes
    group: evidence
    about: The fishery had developed before an index's peak if an earlier catch reached this share of the largest.
    default: 0.5
    above: 0
    source: {basis: project}
  - id: light_f
    group: evidence
    about: Where nothing better is known, fishing is light up to this F, which is a common natural mortality.
    default: 0.2
    above: 0
    source: {basis: project}
  - id: years_before
    group: evidence
    about: The years before an index's peak, or before the lowest SSB, over which F is judged.
    default: 5
    kind: integer
    at_least: 1
    source: {basis: project}
  - id: proxy_index
    quiet: yes
    group: evidence
    about: >-
      Which index serves the proxies, where the stock file names none. Of those that are long enough, it is the first
      that is current, ending within stale_survey_years of the latest, or simply the first.
    default: current
    kind: choice
    choices: [current, first]
    source: {basis: project}
  - id: fmsy_spread_level
    group: evidence
    about: The level of the interval by which the precision of a production Fmsy is judged.
    default: 0.8
    above: 0
    below: 1
    source: {basis: project}
  - id: max_fmsy_spread
    group: evidence
    about: The upper end of that interval must be less than this many times the lower.
    default: 4
    above: 1
    source: {basis: project}

  # Uncertainty and status
  - id: bootstrap_draws
    group: intervals
    about: The draws in each bootstrap and randomization test.
    default: 1000
    kind: integer
    at_least: 20
    at_most: 100000
    quiet: yes
    source: {basis: project}
  - id: interval_level
    group: main
    about: The level of every interval.
    default: 0.8
    at_least: 0.1
    at_most: 0.999
    source: {reference: obrien2003, section: "3.1.1", basis: project}
  - id: seed
    group: intervals
    about: The seed of all random numbers.
    default: 2004
    quiet: yes
    kind: integer
    at_least: 0
    source: {basis: project}
  - id: retrospective_years
    group: intervals
    about: The sensitivity study repeats the consultation without the last 1 to this many years.
    default: 5
    kind: integer
    at_least: 1
    at_most: 30
    source: {basis: project}
  - id: framework
    group: main
    about: The precautionary framework whose zones are reported. That of 2003 is in NAFO 2004, 2; that of 2024 is second-hand.
    default: nafo_2003
    kind: choice
    choices: [nafo_2003, nafo_2024]
    source: {basis: project}
  - id: status_lag_years
    group: zones
    about: The latest F helps to place the stock in a zone only if it is within this many years of the latest biomass.
    default: 2
    kind: integer
    at_least: 0
    source: {basis: project}
  - id: breach_risk
    quiet: yes
    group: zones
    about: >-
      With none, B_lim is breached where the estimate is below it. With a number, it is also breached where the estimate
      is at it, or the chance of being below it is over this.
    default: none
    above: 0
    below: 1
    choices: [none]
    source: {basis: project}
  - id: b_risk
    group: main
    about: The framework's 'very low' probability of B below B_lim. Managers should set it.
    default: 0.1
    above: 0
    below: 0.5
    source: {reference: nafo2004, section: "2", basis: stated}
  - id: f_risk
    group: main
    about: The framework's 'low' probability of F above F_lim. Managers should set it.
    default: 0.2
    above: 0
    below: 0.5
    source: {reference: nafo2004, section: "2", basis: stated}
  - id: b_buf
    group: zones
    about: The managers' buffer biomass, in the unit of B_lim.
    default: none
    above: 0
    choices: [none]
    source: {reference: nafo2004, section: "2", basis: stated}
  - id: f_buf
    group: zones
    about: The managers' buffer F, in the unit of F_lim.
    default: none
    above: 0
    choices: [none]
    source: {reference: nafo2004, section: "2", basis: stated}
  - id: buffer_risk
    group: zones
    about: The managers' accepted probability of exceeding F_lim in a year (P*). Give it to get buffers.
    default: none
    above: 0
    below: 0.5
    choices: [none]
    source: {reference: nafo2004, section: "3.2", basis: stated}
  - id: implementation_cv
    group: zones
    about: The CV of the F that results when managers aim at a given F. The default is the report's example.
    default: 0.4
    above: 0
    at_most: 3
    source: {reference: nafo2004, section: "4.2.2", basis: project}
  - id: trigger_fraction
    group: zones
    about: B_trigger as a share of Bmsy in the 2024 framework. Second-hand.
    default: 0.75
    above: 0
    source: {reference: nafodown, basis: project}
  - id: b_trigger
    group: zones
    about: B_trigger in the unit of B_lim. It is needed where B_lim does not come from Bmsy.
    default: none
    above: 0
    choices: [none]
    source: {reference: nafodown, basis: project}
  - id: target_fraction
    group: zones
    about: F_target as a share of F_lim (Fmsy or its proxy) in the 2024 framework. Second-hand.
    default: 0.85
    above: 0
    at_most: 1
    source: {reference: nafodown, basis: project}

  # Cautions
  - id: choice_effect
    group: cautions
    about: Another choice of years or of start is reported if it changes the zone, or a limit by more than this share.
    default: 0.1
    at_least: 0
    source: {basis: project}
  - id: stale_survey_years
    group: cautions
    about: A survey is stale when the stock's other data run on for this many years after it.
    default: 3
    kind: integer
    at_least: 1
    source: {basis: project}
  - id: high_catchability
    group: cautions
    about: A survey in tonnes is queried above this multiple of the fitted biomass. Herding by a trawl can give 3 or 4.
    default: 5
    at_least: 1
    source: {basis: project}
  - id: selectivity_outside_fbar
    group: cautions
    about: The ages of mean F are queried where another age is selected this many times as strongly as they are.
    default: 3
    at_least: 1
    source: {basis: project}
  - id: well_above_f40
    group: cautions
    about: Fmsy is well above F40%SPR beyond this multiple of it.
    default: 2.5
    above: 0
    source: {basis: project}
  - id: far_below_f01
    group: cautions
    about: An age-based F_lim is queried below this share of F0.1, which is itself a cautious stand-in for Fmsy.
    default: 0.33
    above: 0
    source: {basis: project}
  - id: adopted_gap
    group: cautions
    about: An adopted value is queried when it differs from the rules' value by more than this factor.
    default: 10
    at_least: 1
    source: {basis: project}
  - id: supplied_gap
    group: cautions
    about: A supplied estimate is queried when it differs from our own by more than this factor.
    default: 2
    at_least: 1
    source: {basis: project}
  - id: implausible_f
    group: cautions
    about: An F_lim above this rate per year is queried.
    default: 3
    above: 0
    source: {basis: project}
  - id: wide_survey_coverage
    group: cautions
    about: A survey is unusually wide above this share of the usual area.
    default: 1.1
    at_least: 1
    source: {basis: project}
  - id: few_pairs
    group: cautions
    about: Fewer stock-recruit pairs than this are few.
    default: 20
    kind: integer
    at_least: 0
    source: {reference: nafo2004, section: "5", basis: project}
  - id: narrow_ssb_range
    group: cautions
    about: SSB that spans less than this factor lacks contrast.
    default: 2
    at_least: 1
    source: {basis: project}
  - id: wide_ssb_range
    group: cautions
    about: SSB that spans at least this factor has a wide range.
    default: 4
    at_least: 1
    source: {basis: project}
  - id: flat_recruitment_slope
    group: cautions
    about: Recruitment is flat when the slope of log R on log SSB is at most this.
    default: 0.1
    source: {basis: project}
  - id: b50_disagreement
    group: cautions
    about: Estimates of B50 disagree when they differ by more than this factor.
    default: 2
    at_least: 1
    source: {basis: project}
  - id: near_fcrash
    group: cautions
    about: Fmsy is close to Fcrash from this share of it.
    default: 0.9
    above: 0
    source: {basis: project}
  - id: well_above_fmax
    group: cautions
    about: Fmsy is well above Fmax beyond this multiple of it.
    default: 1.25
    above: 0
    source: {basis: project}
  - id: regression_disagreement
    group: cautions
    about: The two regressions disagree when one relative F exceeds the other by this share.
    default: 0.25
    at_least: 0
    source: {basis: project}
  - id: one_way_trip
    group: cautions
    about: A series is a one-way trip unless fitted biomass both falls and rises by this factor.
    default: 1.2
    at_least: 1
    source: {basis: project}
  - id: failed_draws_share
    group: cautions
    about: The share of failed bootstrap fits above which the intervals are in doubt.
    default: 0.1
    at_least: 0
    at_most: 1
    source: {basis: project}
  - id: outlying_peak
    group: cautions
    about: The peak of an index is outlying above this multiple of the next highest value.
    default: 1.5
    at_least: 1
    source: {basis: project}
