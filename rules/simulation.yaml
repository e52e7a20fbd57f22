# Settings of `project`, `risk` and `simulate`. What is run stands under `scenarios:` in the stock file.

settings:
  - id: tested_f_fraction
    group: simulations
    about: The target F that is tested by default, as a share of F_lim. The report's example is two thirds of Fmsy.
    default: 0.6666666666666666
    above: 0
    at_most: 1
    source: {reference: nafo2004, section: "4.3.6", basis: reconstructed}
  - id: recent_year_classes
    group: simulations
    about: How many of the latest year classes count as recent recruitment, in a projection that follows no curve.
    default: 10
    kind: integer
    at_least: 3
    source: {basis: project}
  - id: foreseeable_years
    group: simulations
    about: The framework's 'foreseeable future', in years. The report gives 5 to 10.
    default: 10
    kind: integer
    at_least: 1
    at_most: 100
    source: {reference: nafo2004, section: "3.8.1", basis: stated}
  - id: highest_f
    group: simulations
    about: The highest F that a simulated fleet can exert. A catch that needs more falls short.
    default: 3
    at_least: 0.1
    at_most: 8
    source: {basis: project}
  - id: process_cv
    group: simulations
    about: The CV of a production stock's yearly departure from its model. The estimate is the state-space fit's.
    default: estimate
    at_least: 0
    at_most: 1
    choices: [estimate]
    quiet: yes  # a stock file may keep it for its projections
    source: {basis: project}
  - id: catch_cv
    group: simulations
    about: The CV of the catch that is reported about the catch that was set, in simulate.
    default: 0.1
    at_least: 0
    at_most: 1
    source: {basis: project}
  - id: assessment_cv
    group: simulations
    about: The CV of a simulated age-based assessment's estimate of stock size.
    default: 0.2
    at_least: 0
    at_most: 1
    source: {basis: project}
  - id: assessment_autocorrelation
    group: simulations
    about: The correlation between that assessment's errors in one year and the next.
    default: 0.5
    at_least: 0
    at_most: 0.95
    source: {basis: project}
  - id: recovery_probability
    group: simulations
    about: The chance of reaching B_buf in a generation that defines the fallback B_lim.
    default: 0.2
    above: 0
    below: 1
    source: {reference: nafo2004, section: "6.6", basis: stated}
  - id: good_productivity_percentile
    group: simulations
    about: The percentile of observed R/S that counts as good productivity for the fallback B_lim.
    default: 90
    above: 0
    below: 100
    source: {reference: nafo2004, section: "3.8.2", basis: stated}
