# The index's mean over named years may stand for Bmsy, in place of its peak, as NAFO took it for 3O redfish in 2022.
# We know that from the authors' draft and script. Unless the years are given, nothing here has any effect.

points:
  - {id: b_trigger, title: B_trigger, measures: [ssb, index]}

questions:
  - id: bmsy_years
    label: Years at Bmsy
    text: Over which years does the mean of the index stand for Bmsy?
    why: >-
      A mean is steadier than a peak. It suits years in which catches were steady and the stock had no long collapse.
      With none, B_lim is taken from the peak.
    kind: years
    optional: yes
    look_at: index_peak
    source: {basis: project}

methods:
  - id: index_mean
    title: "{bmsy_fraction:%} of the index's mean over the years taken as Bmsy"
    from: period.mean_biomass
    measure: index
    checked_by: [biomass]
  - {id: trigger_from_index_mean, title: "{trigger_fraction:%} of the same mean", from: b_lim}

rules:
  - id: b_lim_from_index_mean
    before: b_lim_from_unfished_peak
    when: {branch: 3, has_index: yes, index_valid: yes, bmsy_years: given}
    given: bmsy_years
    decide: {limit: b_lim, method: index_mean, times: bmsy_fraction}
    because: The analyst takes the index's mean over those years as Bmsy, and B_lim is {bmsy_fraction:%} of Bmsy.
    source: {reference: nafo2004, section: "6.7", basis: project}

  - id: b_trigger_from_index_mean
    if:
      - {text: B_lim comes from the index's mean, fact: b_lim.method, is: index_mean}
    decide: {limit: b_trigger, method: trigger_from_index_mean, times: trigger_fraction, divided_by: bmsy_fraction}
    because: B_trigger is {trigger_fraction:%} of Bmsy, for which that mean stands.
    source: {reference: nafodown, basis: project}

cautions:
  - id: mean_taken_as_bmsy
    weight: low
    when: [{fact: b_lim.method, is: index_mean}]
    text: >-
      B_lim takes the mean of the index in {bmsy_years} as Bmsy. It is too low if the stock was depleted in those years,
      and too high if it was lightly fished.
    source: {basis: project}

  - id: mean_index_stale
    weight: high
    when:
      - {fact: b_lim.method, is: index_mean}
      - {fact: index_peak.years_behind, at_least: stale_survey_years}
    text: >-
      The index that gives B_lim ends in {index_peak.last_year}, {index_peak.years_behind} years before the stock's other
      data, so it cannot give today's status.
    source: {basis: project}
