# Settings of the second opinions (lrpexpert estimate). At their defaults they change no decision.

references:
  - id: dfo2021
    short: DFO 2021
    full: DFO 2021. Canadian Science Advisory Secretariat, Research Document 2021/057.

settings:
  # Stock-recruit fits. These apply to Branch 1 as well.
  - id: sr_errors
    group: curves
    about: Whether recruitment errors are independent, or autocorrelated with a lag of one year.
    default: independent
    kind: choice
    choices: [independent, ar1]
    source: {reference: nefsc2002, section: "2.1.2", basis: project}
  - id: sr_smoothness
    group: curves
    about: The width of the bend in the logistic hockey stick, as a share of its change point.
    default: 0.1
    at_least: 0.01
    at_most: 1
    source: {reference: nafo2004, section: "3.3", basis: project}
  - id: prior_species
    group: curves
    about: The species whose tabled priors apply to Beverton-Holt steepness and to the Ricker slope.
    default: none
    kind: choice
    choices: [none, atlantic_cod, haddock, yellowtail_flounder, winter_flounder]
    source: {reference: nefsc2002, section: "2.1.2", basis: stated}
  - id: prior_steepness
    group: curves
    about: The mean of a normal prior on Beverton-Holt steepness. It overrides the species' prior.
    default: none
    above: 0.2
    below: 1
    choices: [none]
    source: {reference: nefsc2002, section: "2.1.2", basis: stated}
  - id: prior_steepness_se
    group: curves
    about: The standard error of the prior on steepness.
    default: none
    at_least: 0.001
    at_most: 100
    choices: [none]
    source: {reference: nefsc2002, section: "2.1.2", basis: stated}
  - id: prior_log_slope
    group: curves
    about: The mean of a normal prior on the Ricker slope, in log spawners per spawner per year.
    default: none
    at_least: -10
    at_most: 10
    choices: [none]
    source: {reference: nefsc2002, section: "2.1.2", basis: project}
  - id: prior_log_slope_se
    group: curves
    about: The standard error of the prior on the log slope.
    default: none
    at_least: 0.001
    at_most: 100
    choices: [none]
    source: {reference: nefsc2002, section: "2.1.2", basis: stated}
  - id: prior_recruits
    group: curves
    about: The mean of a normal prior on unfished recruitment, or the year classes (by SSB) that give it.
    default: none
    above: 0
    choices: [none, all, top_quartile]
    source: {reference: nefsc2002, section: "2.1.2", basis: stated}
  - id: prior_recruits_se
    group: curves
    about: The standard error of the prior on unfished recruitment, in the unit of recruits.
    default: none
    above: 0
    choices: [none]
    source: {reference: nefsc2002, section: "2.1.2", basis: stated}

  # The species table. Its slopes are log spawners per spawner per year. Winter flounder has its family's values.
  - id: atlantic_cod_steepness
    group: species_priors
    about: The prior mean of steepness for Atlantic cod.
    default: 0.84
    above: 0.2
    below: 1
    source: {reference: nefsc2002, section: "Table 2.1.2.1", basis: stated}
  - id: atlantic_cod_steepness_se
    group: species_priors
    about: The standard error of the prior on steepness for Atlantic cod.
    default: 0.08
    at_least: 0.001
    at_most: 100
    source: {reference: nefsc2002, section: "Table 2.1.2.1", basis: stated}
  - id: atlantic_cod_log_slope
    group: species_priors
    about: The prior mean of the log slope for Atlantic cod.
    default: 1.37
    at_least: -10
    at_most: 10
    source: {reference: nefsc2002, section: "Table 2.1.2.1", basis: stated}
  - id: atlantic_cod_log_slope_se
    group: species_priors
    about: The standard error of the prior on the log slope for Atlantic cod.
    default: 0.15
    at_least: 0.001
    at_most: 100
    source: {reference: nefsc2002, section: "Table 2.1.2.1", basis: stated}
  - id: haddock_steepness
    group: species_priors
    about: The prior mean of steepness for haddock.
    default: 0.74
    above: 0.2
    below: 1
    source: {reference: nefsc2002, section: "Table 2.1.2.1", basis: stated}
  - id: haddock_steepness_se
    group: species_priors
    about: The standard error of the prior on steepness for haddock.
    default: 0.11
    at_least: 0.001
    at_most: 100
    source: {reference: nefsc2002, section: "Table 2.1.2.1", basis: stated}
  - id: haddock_log_slope
    group: species_priors
    about: The prior mean of the log slope for haddock.
    default: 0.72
    at_least: -10
    at_most: 10
    source: {reference: nefsc2002, section: "Table 2.1.2.1", basis: stated}
  - id: haddock_log_slope_se
    group: species_priors
    about: The standard error of the prior on the log slope for haddock.
    default: 0.21
    at_least: 0.001
    at_most: 100
    source: {reference: nefsc2002, section: "Table 2.1.2.1", basis: stated}
  - id: yellowtail_flounder_steepness
    group: species_priors
    about: The prior mean of steepness for yellowtail flounder.
    default: 0.75
    above: 0.2
    below: 1
    source: {reference: nefsc2002, section: "Table 2.1.2.1", basis: stated}
  - id: yellowtail_flounder_steepness_se
    group: species_priors
    about: The standard error of the prior on steepness for yellowtail flounder.
    default: 0.07
    at_least: 0.001
    at_most: 100
    source: {reference: nefsc2002, section: "Table 2.1.2.1", basis: stated}
  - id: yellowtail_flounder_log_slope
    group: species_priors
    about: The prior mean of the log slope for yellowtail flounder.
    default: 0.79
    at_least: -10
    at_most: 10
    source: {reference: nefsc2002, section: "Table 2.1.2.1", basis: stated}
  - id: yellowtail_flounder_log_slope_se
    group: species_priors
    about: The standard error of the prior on the log slope for yellowtail flounder.
    default: 0.34
    at_least: 0.001
    at_most: 100
    source: {reference: nefsc2002, section: "Table 2.1.2.1", basis: stated}
  - id: winter_flounder_steepness
    group: species_priors
    about: The prior mean of steepness for winter flounder.
    default: 0.8
    above: 0.2
    below: 1
    source: {reference: nefsc2002, section: "Table 2.1.2.1", basis: stated}
  - id: winter_flounder_steepness_se
    group: species_priors
    about: The standard error of the prior on steepness for winter flounder.
    default: 0.09
    at_least: 0.001
    at_most: 100
    source: {reference: nefsc2002, section: "Table 2.1.2.1", basis: stated}
  - id: winter_flounder_log_slope
    group: species_priors
    about: The prior mean of the log slope for winter flounder.
    default: 0.79
    at_least: -10
    at_most: 10
    source: {reference: nefsc2002, section: "Table 2.1.2.1", basis: stated}
  - id: winter_flounder_log_slope_se
    group: species_priors
    about: The standard error of the prior on the log slope for winter flounder.
    default: 0.18
    at_least: 0.001
    at_most: 100
    source: {reference: nefsc2002, section: "Table 2.1.2.1", basis: stated}

  # The credibility checks, which the source words without numbers. Fmsy is judged by well_above_fmax.
  - id: well_above_proxy
    group: second_opinions
    about: Bmsy is well above its non-parametric proxy beyond this multiple of it.
    default: 1.5
    at_least: 1
    source: {reference: nefsc2002, section: "2.1.2", basis: project}
  - id: proxy_recruits_factor
    group: second_opinions
    about: A curve's recruitment at the highest SSB must be within this factor of the proxy's.
    default: 2
    at_least: 1
    source: {reference: nefsc2002, section: "2.1.2", basis: project}
  - id: longest_period_share
    group: second_opinions
    about: The dominant period of autocorrelated errors must not exceed this share of the series' length.
    default: 0.5
    above: 0
    source: {reference: nefsc2002, section: "2.1.2", basis: stated}

  # Posterior intervals and diagnostics
  - id: mcmc_steps
    group: second_opinions
    about: The steps that each Markov chain takes after its warm-up.
    default: 2000
    kind: integer
    at_least: 20
    at_most: 100000
    source: {basis: project}
  - id: mcmc_r_hat
    group: second_opinions
    about: The highest R-hat at which the chains have converged.
    default: 1.05
    above: 1
    source: {basis: project}
  - id: mcmc_effective_size
    group: second_opinions
    about: The least effective sample size at which the chains have converged.
    default: 400
    at_least: 1
    source: {basis: project}
  - id: mcmc_bound_level
    group: second_opinions
    about: A posterior is sampled only if the profile interval of B50 at this level has both ends.
    default: 0.95
    at_least: 0.5
    at_most: 0.999
    source: {basis: project}
  - id: envelope_level
    group: second_opinions
    about: The level of the envelope on the q-q plot of recruitment residuals.
    default: 0.95
    at_least: 0.5
    at_most: 0.999
    source: {reference: obrien2003, section: "3.1.1", basis: project}

  # The non-parametric proxy for Bmsy
  - id: proxy_spr_percent
    group: second_opinions
    about: The percentage of unfished SSB per recruit at which the proxy for Bmsy is taken.
    default: 40
    above: 0
    below: 100
    source: {reference: nefsc2002, section: "2.1.1", basis: stated}
  - id: proxy_average
    group: second_opinions
    about: The average of recruitment that the proxy uses. The median resists very large year classes.
    default: mean
    kind: choice
    choices: [mean, median]
    source: {reference: nefsc2002, section: "2.1.1", basis: project}
  - id: proxy_from_ssb
    group: second_opinions
    about: The proxy uses year classes from this SSB up. With auto, from the change point or the top quartile.
    default: auto
    at_least: 0
    choices: [auto]
    source: {reference: nefsc2002, section: "2.1.1", basis: project}

  # The replacement ratio
  - id: target_replacement_ratio
    group: replacement
    about: The replacement ratio that defines the target relative F.
    default: 1.1
    at_least: 1
    at_most: 10
    source: {reference: nefsc2002, section: "2.3", basis: stated}
  - id: external_msy
    group: replacement
    about: An MSY from outside the replacement method, in the unit of catch. It gives the index at Bmsy.
    default: none
    at_least: 0.000001
    at_most: 1000000000000
    choices: [none]
    source: {reference: nefsc2002, section: "2.3", basis: stated}
  - id: index_at_bmsy
    group: replacement
    about: The value of the index at Bmsy, from outside the replacement method. It gives MSY.
    default: none
    at_least: 0.000001
    at_most: 1000000000000
    choices: [none]
    source: {reference: nefsc2002, section: "2.3", basis: stated}

  # History and distribution
  - id: recovery_factor
    group: second_opinions
    about: For Brecover, the stock must grow by this factor.
    default: 2
    above: 1
    source: {reference: nafo2004, section: "4.2.1", basis: project}
  - id: recovery_within_years
    group: second_opinions
    about: For Brecover, it must do so within this many years.
    default: 10
    kind: integer
    at_least: 1
    at_most: 100
    source: {reference: nafo2004, section: "4.2.1", basis: project}
  - id: recovery_held_years
    group: second_opinions
    about: For Brecover, it must then stay there for this many years in a row.
    default: 5
    kind: integer
    at_least: 1
    at_most: 100
    source: {reference: nafo2004, section: "4.2.1", basis: project}
  - id: recovery_percentile
    group: second_opinions
    about: For Brecover, the stock must also regain this percentile of its own history.
    default: 50
    at_least: 0
    at_most: 100
    source: {reference: nafo2004, section: "4.2.1", basis: project}
  - id: large_percentile
    group: second_opinions
    about: A year class is large, and a survival high, from this percentile up.
    default: 90
    at_least: 50
    below: 100
    source: {reference: nafo2004, section: "3.7", basis: project}
  - id: lowest_few
    group: second_opinions
    about: The number of lowest SSBs that a fall-back limit averages.
    default: 3
    kind: integer
    at_least: 1
    at_most: 20
    source: {basis: project}
  - id: far_below
    group: cautions
    about: B_lim is queried below this share of the highest SSB.
    default: 0.1
    above: 0
    below: 1
    source: {basis: project}
  - id: gloss_span
    group: second_opinions
    about: The share of the year classes over which recruitment is smoothed for Gloss.
    default: 0.75
    at_least: 0.2
    at_most: 1
    source: {basis: project}
  - id: core_area_share
    group: second_opinions
    about: The core area is the least that holds this share of the stock.
    default: 0.95
    at_least: 0.01
    at_most: 1
    source: {basis: project}

  # What other bodies would take. The rule sets ices and dfo use them.
  - id: ices_sigma
    group: second_opinions
    about: The least standard deviation of log SSB in ICES's Bpa. The default is that of the report's hake example.
    default: 0.2
    at_least: 0
    at_most: 2
    source: {reference: nafo2004, section: "3.1", basis: stated}
  - id: ices_quantile
    group: second_opinions
    about: ICES's Bpa is B_lim times exp(this times ices_sigma).
    default: 1.645
    at_least: 0
    at_most: 5
    source: {reference: nafo2004, section: "3.1", basis: stated}
  - id: canada_limit_fraction
    group: second_opinions
    about: Canada's default limit reference point, as a share of Bmsy.
    default: 0.4
    above: 0
    at_most: 1
    source: {reference: dfo2021, basis: stated}
  - id: canada_upper_fraction
    group: second_opinions
    about: Canada's default upper stock reference, as a share of Bmsy.
    default: 0.8
    above: 0
    at_most: 1
    source: {reference: dfo2021, basis: stated}
  - id: us_limit_fraction
    group: second_opinions
    about: The share of Bmsy below which a United States stock must be rebuilt.
    default: 0.5
    above: 0
    at_most: 1
    source: {reference: nafo2004, section: "3.8.1", basis: stated}
