# Settings of the intervals, of the tests by simulation, and of the state-space production model.

settings:
  - id: intervals
    group: intervals
    about: >-
      With honest, intervals and risks allow for runs of good and bad years, the choice of curve and process error.
      With given_model, they take the fitted model as true and years as independent.
    default: honest
    kind: choice
    choices: [honest, given_model]
    source: {basis: project}
  - id: poorly_known_spread
    group: cautions
    about: A limit is poorly known when its interval is open, or its upper end is more than this many times the lower.
    default: 4
    at_least: 1
    source: {basis: project}
  - id: poorly_known_recruits_cv
    group: cautions
    about: One of the latest year classes is poorly known when the stock file gives its recruits a CV above this.
    default: 0.5
    above: 0
    source: {basis: project}
  - id: most_test_draws
    group: intervals
    about: >-
      A test in doubt is drawn again, on random numbers that no seed changes, until it is settled or has this many draws.
      With none, the first draws decide.
    default: 20000
    kind: integer
    at_least: 1000
    at_most: 1000000
    choices: [none]
    source: {basis: project}
  - id: close_test
    group: cautions
    about: A test is close when its p is within this factor of the significance level.
    default: 1.5
    at_least: 1
    source: {basis: project}

  # The priors behind the honest intervals of B50, age-based Fmsy and Fmed. They move no limit, except that with_priors
  # uses the two on the correlation.
  - id: prior_b50_share
    group: intervals
    about: The prior median of B50, as a share of the highest SSB observed.
    default: 0.15
    at_least: 0.001
    at_most: 10
    source: {basis: project}
  - id: prior_b50_sd
    group: intervals
    about: The prior SD of log B50.
    default: 1.2
    at_least: 0.01
    at_most: 3
    source: {basis: project}
  - id: prior_correlation
    group: intervals
    about: The prior mean of the correlation between successive year classes' errors.
    default: 0.45
    at_least: -0.35
    at_most: 0.95
    source: {basis: project}
  - id: prior_correlation_sd
    group: intervals
    about: Its prior SD.
    default: 0.35
    at_least: 0.01
    source: {basis: project}
  - id: prior_preferred_curve
    group: intervals
    about: The prior probability of the preferred curve. The other two share the rest.
    default: 0.5
    above: 0
    below: 1
    source: {basis: project}

  # The prior that with_priors borrows. B50 was a median 0.09 of the unfished SSB (10-90%: 0.02-0.19) in the 22 of 81
  # stocks of ICES's workshop WKREF1 that show compensation, by our own calculation.
  - id: prior_b50_over_b0
    group: curves
    about: Under with_priors, the prior median of B50 over the unfished SSB.
    default: 0.1
    at_least: 0.01
    at_most: 0.45
    source: {reference: nefsc2002, section: 2.1.2, basis: project}
  - id: prior_b50_over_b0_sd
    group: curves
    about: The prior SD of its logarithm.
    default: 0.7
    at_least: 0.1
    at_most: 3
    source: {basis: project}
  - id: prior_b0
    group: curves
    about: Under with_priors, the prior median of the unfished SSB, as a multiple of the highest SSB observed.
    default: 1.5
    at_least: 0.1
    at_most: 100
    source: {basis: project}
  - id: prior_b0_sd
    group: curves
    about: The prior SD of its logarithm. It is vague, and only bounds a stock whose recruitment shows no plateau.
    default: 1.5
    at_least: 0.1
    at_most: 3
    source: {basis: project}

  # The state-space model. Its priors are lognormal: a median, and the SD of the logarithm.
  - id: production_model
    group: main
    about: >-
      The production model that gives the limits: least squares conditioned on catch, as in ASPIC, or a state-space
      model with process error.
    default: aspic
    kind: choice
    choices: [aspic, state_space]
    source: {basis: project}
  - id: prior_r
    group: production
    about: The prior median of the intrinsic rate of increase, r, which is twice Fmsy.
    default: 0.35
    at_least: 0.005
    at_most: 4
    source: {basis: project}
  - id: prior_r_sd
    group: production
    about: The prior SD of log r.
    default: 0.8
    at_least: 0.01
    at_most: 5
    source: {basis: project}
  - id: prior_k
    group: production
    about: The prior median of K, in the unit of catch. With auto, it is ten times the highest catch.
    default: auto
    above: 0
    choices: [auto]
    source: {basis: project}
  - id: prior_k_sd
    group: production
    about: The prior SD of log K.
    default: 1.5
    at_least: 0.01
    at_most: 5
    source: {basis: project}
  - id: prior_start
    group: production
    about: The prior median of B1/K. With auto, it is initial_depletion if that is a number, and otherwise 0.8.
    default: auto
    at_least: 0.02
    at_most: 2
    choices: [auto]
    source: {basis: project}
  - id: prior_start_sd
    group: production
    about: The prior SD of log B1/K. With auto, it is 0.1 if initial_depletion is a number, and otherwise 0.5.
    default: auto
    at_least: 0.01
    at_most: 2
    choices: [auto]
    source: {basis: project}
  - id: prior_process_error
    group: production
    about: The prior median of the SD of the yearly shock to log biomass.
    default: 0.15
    at_least: 0.001
    at_most: 1
    source: {basis: project}
  - id: prior_process_error_sd
    group: production
    about: The prior SD of its logarithm.
    default: 0.5
    at_least: 0.01
    at_most: 2
    source: {basis: project}
  - id: calibrated_process_sd
    quiet: yes
    group: production
    about: >-
      The spread of the state-space posterior is multiplied by its process SD over this one, within 0.7 to 1.4 times, so that
      intervals hold the truth as often as they say. It moves no limit. With none, the posterior is used as it is.
    default: 0.095
    above: 0
    choices: [none]
    source: {basis: project}
  - id: prior_index_error
    group: production
    about: The prior median of the SD of each log index's error.
    default: 0.25
    at_least: 0.01
    at_most: 2
    source: {basis: project}
  - id: prior_index_error_sd
    group: production
    about: The prior SD of its logarithm.
    default: 0.7
    at_least: 0.01
    at_most: 2
    source: {basis: project}
  - id: developed_catch_share
    group: production
    about: >-
      A fishery is developing until its catch first reaches this share of its highest. In those years the state-space
      model leaves F nearly free. With 0, F is one random walk from the first year.
    default: 0.5
    at_least: 0
    at_most: 1
    quiet: yes  # every record of an earlier release is replayed with 0, whether or not it fits this model
    source: {basis: project}
  - id: catch_error
    group: production
    about: The SD of the error in log catch, which the state-space model takes as known.
    default: 0.05
    at_least: 0.005
    at_most: 1
    source: {basis: project}
  - id: max_status_spread
    group: evidence
    about: For a valid state-space fit, the upper ends of B/Bmsy's and F/Fmsy's intervals are under this many times the lower.
    default: 10
    above: 1
    source: {basis: project}
  - id: typical_level
    group: evidence
    about: >-
      A valid state-space fit has its best Fmsy and Bmsy within this central share of their posteriors. Otherwise they
      are those of a narrow peak, and most of the probability is elsewhere.
    default: 0.8
    above: 0
    below: 1
    source: {basis: project}
  - id: max_process_error
    group: evidence
    about: The highest process SD of a valid state-space fit. Above it, chance and not the model moves the stock.
    default: 0.3
    above: 0
    source: {basis: project}
  - id: max_shock
    group: evidence
    about: The largest yearly shock of a valid state-space fit, in its own process SDs. Chance passes 5 once in a million years.
    default: 5
    above: 0
    source: {basis: project}
  - id: max_state_space_start
    group: evidence
    about: The highest B1/K of a valid state-space fit. Above 3, the early catches would come mostly from an excess over K.
    default: 3
    at_least: 1
    source: {basis: project}
  - id: max_state_space_fmsy
    group: evidence
    about: The highest Fmsy of a valid state-space fit. Raise it, with prior_r, for a short-lived species.
    default: 0.5
    above: 0
    source: {basis: project}
  - id: retrospective_bias
    group: cautions
    about: A state-space fit has a retrospective pattern when Mohn's rho is further than this from zero.
    default: 0.2
    above: 0
    source: {basis: project}
  - id: prior_dominates
    group: cautions
    about: Fmsy rests on its prior when the posterior SD of log r is above this share of the prior's.
    default: 0.75
    above: 0
    source: {basis: project}
  - id: status_disagreement
    group: cautions
    about: The two production models disagree when their B/Bmsy or F/Fmsy differ by more than this factor.
    default: 1.5
    at_least: 1
    source: {basis: project}

references:
  - id: pedersen2017
    short: Pedersen and Berg 2017
    full: >-
      Pedersen, M.W. and Berg, C.W. 2017. A stochastic surplus production model in continuous time. Fish and Fisheries
      18: 226-243. The paper behind SPiCT; we have followed a description of it, not its text.
