# An overlay of format 1 with tests of facts, a branch between two others, a further point and its own zones.
# Every later version must open it.
format: 1
title: the rules of an example Council
label: Example
caveat: These rules were invented for a test.
note: Branch 2.5 is the example's own.
keep_only: {zones: []}
groups: {The example's own: [alert_*]}
settings:
  - {id: alert_sigma, about: The error allowed for in B_alert., default: 0.25, above: 0, source: {basis: project}}
  - {id: framework, about: The zones., kind: choice, choices: [example], default: example, source: {basis: project}}
points:
  - {id: b_alert, title: B_alert, measures: [ssb]}
branches:
  - {id: 2.5, title: A reference period}
questions:
  - id: reference_years
    kind: years
    text: In which years was the stock healthy?
    why: Its mean size then stands for Bmsy.
    assume: none
    source: {basis: project}
  - id: course
    kind: choice
    text: How has SSB moved?
    why: A steady stock has shown no limit.
    choices: {steady: hardly at all, varied: widely}
    patterns:
      - {answer: steady, if: [{text: Highest SSB over the lowest, fact: biomass.range, below: 2}]}
      - {answer: varied}
    source: {basis: project}
methods:
  - {id: period_share, title: 30% of the mean in the reference years, from: period.mean_biomass}
  - id: floor
    title: the greater of the lowest SSB and a fifth of the highest
    greatest_of: [biomass.lowest, {from: biomass.highest, times: 0.2, title: a fifth of the highest}]
  - id: cautious_f
    title: the lesser of F0.1 and twice M
    least_of: [{from: per_recruit.f01, title: F0.1}, {from: fishing.natural_mortality, times: 2, title: twice M}]
  - {id: above_b_lim, title: a multiple of B_lim, from: b_lim}
rules:
  - id: b_lim_from_reference_years
    when: {branch: 2.5, course: varied, reference_years: given}
    given: reference_years
    decide: {limit: b_lim, method: period_share, times: 0.3, provisional: yes}
    because: The example goes by a period that it knows.
    source: {basis: project}
  - id: b_lim_from_floor
    when: {branch: 2.5}
    decide: {limit: b_lim, method: floor}
    because: The example has a floor.
    source: {basis: project}
  - id: f_lim_cautious
    before: f_lim_from_f_med
    when: {branch: 3, has_at_age: yes}
    label: Low enough?
    if:
      - {text: The candidate, fact: value, below: per_recruit.f_spr, times: 0.9}
      - {text: Against Fmax, fact: value, at_most: ceilings.fmax, if_known: yes}
    if_not: The cautious F, {value}, is too high.
    decide: {limit: f_lim, method: cautious_f}
    because: The example keeps F low.
    source: {basis: project}
  - id: b_alert
    if: [{text: B_lim is an SSB, fact: b_lim.measure, is: ssb}]
    decide: {limit: b_alert, method: above_b_lim, times_exp: [2, alert_sigma], title: B_lim raised for error}
    because: The example wants warning.
    source: {basis: project}
zones:
  - {id: green, framework: example, title: Green Zone, when: {above_b_lim: yes, above_b_alert: yes}, action: "", source: {basis: project}}
  - {id: amber, framework: example, title: Amber Zone, when: {above_b_lim: yes, above_b_alert: no}, action: F should fall., source: {basis: project}}
  - {id: red, framework: example, title: Red Zone, when: {above_b_lim: no}, action: F should be near zero., source: {basis: project}}
