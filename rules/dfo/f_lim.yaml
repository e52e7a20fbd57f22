# F_lim is Canada's removal reference: Fmsy, or the first proxy for it that is feasible.

settings:
  - id: tolerated_decline
    about: A period shows no decline if a straight line through its SSB changes by at least this share of the mean.
    default: -0.1
    at_most: 0
    source: {basis: project}

methods:
  - {id: f01, title: F0.1, from: per_recruit.f01}
  - {id: period_f, title: the mean F in a productive period, from: period.mean_f}
  - id: natural_mortality
    title: natural mortality
    from: fishing.natural_mortality
    measure: fbar
    estimate: {id: natural_mortality, title: Natural mortality, unit: per year, shows: [knows_natural_mortality]}

questions:
  - id: knows_natural_mortality
    label: Natural mortality known?
    text: Is natural mortality known?
    why: It is the last proxy for Fmsy.
    about_data: yes
    evidence:
      - {text: Ages in the table, fact: inventory.ages, at_least: 1}
    unlock: The stock's natural mortality (natural_mortality, under estimates).
    if_no:
      - reason: Natural mortality is not given.
    source: {basis: project}

rules:
  - id: f_lim_from_stock_recruit
    when: {branch: 1, compensation: yes, b50_reliable: yes, has_at_age: yes}
    decide: {limit: f_lim, method: sr_fmsy}
    because: The removal reference is Fmsy, and a sound curve gives it directly.
    source: {reference: dfo2021, basis: project}

  - id: f_lim_from_production
    when: {branch: 2, has_catch_and_index: yes, production_fit_valid: yes}
    decide: {limit: f_lim, method: production_fmsy}
    because: The removal reference is Fmsy, and a valid production model gives it directly.
    source: {reference: dfo2021, basis: project}

  - id: f_lim_from_f01
    when: {branch: 3, has_at_age: yes}
    decide: {limit: f_lim, method: f01, provisional: yes}
    because: With no model, the first proxy for Fmsy is F0.1.
    source: {reference: dfo2021, basis: project}

  - id: f_lim_from_period
    when: {branch: 3, has_ssb: yes, productive_period: given}
    given: productive_period
    label: No decline?
    if:
      - {text: Change in SSB over the period, fact: period.trend, at_least: tolerated_decline}
    if_not: The stock declined during the productive period, so the F of those years is no proxy for Fmsy.
    decide: {limit: f_lim, method: period_f, provisional: yes}
    because: The second proxy for Fmsy is a mean F that caused no decline in a productive period.
    source: {reference: dfo2021, basis: project}

  - id: f_lim_from_natural_mortality
    when: {branch: 3, knows_natural_mortality: yes}
    decide: {limit: f_lim, method: natural_mortality, provisional: yes}
    because: The last proxy for Fmsy is natural mortality.
    source: {reference: dfo2021, basis: project}

  - id: no_f_lim
    when: {branch: 3}
    decide: {limit: f_lim}
    because: There is neither an Fmsy nor the data for a proxy.
    source: {reference: dfo2021, basis: project}

cautions:
  - id: f_equals_m
    weight: high
    when: [{fact: f_lim.method, is: natural_mortality}]
    text: F_lim is natural mortality. That is a little above Fmsy for most bony fish, and more than twice it for sharks and skates.
    source: {basis: project}  # Fmsy/M is 0.87 and 0.41, in the abstract of Zhou et al. 2012, doi 10.1139/f2012-060
