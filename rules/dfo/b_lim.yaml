# B_lim is Canada's limit reference point: a share of Bmsy, or of the first proxy for Bmsy that is feasible.

settings:
  - id: highest_fraction
    about: The last proxy for Bmsy, as a share of the highest biomass.
    default: 0.5
    above: 0
    at_most: 1
    source: {reference: dfo2021, basis: project}

questions:
  - id: has_ssb
    label: An SSB series?
    text: Is SSB known by year?
    why: Even with no recruits, the sizes that the stock has been through say something of what it can bear.
    about_data: yes
    evidence:
      - {text: Years of SSB, fact: inventory.ssb_years, at_least: min_years}
    unlock: SSB for at least {min_years} years (ssb).
    if_no:
      - reason: ""
    source: {basis: project}

  - id: productive_period
    label: Productive period
    text: In which years was the stock productive, and large enough to stand for Bmsy?
    why: Its mean size in those years is a proxy for Bmsy, and their mean F, if it caused no decline, is one for Fmsy.
    kind: years
    look_at: biomass
    assume: none
    source: {reference: dfo2021, basis: project}
    assume_source: {basis: project}

methods:
  - id: sr_bmsy
    title: "{canada_limit_fraction:%} of Bmsy from the stock-recruit curve"
    from: msy.bmsy
    checked_by: [robustness, biomass]
  - id: production_bmsy
    title: "{canada_limit_fraction:%} of Bmsy from the production model"
    from: production.bmsy
    measure: total_biomass
    estimate: {id: production_bmsy, title: Bmsy, shows: [has_catch_and_index], assumes: [production_fit_valid]}
  - id: proxy_bmsy
    title: "{canada_limit_fraction:%} of the SSB that mean recruitment gives at F0.1"
    from: f01_proxy.bmsy
  - id: period_biomass
    title: "{canada_limit_fraction:%} of the mean size in a productive period"
    from: period.mean_biomass
    checked_by: [biomass]
  - id: highest_biomass
    title: "{canada_limit_fraction * highest_fraction:%} of the highest size observed"
    from: biomass.highest
    interval_leaves_out: doubt that the highest size was the unfished one
  - id: highest_joined
    title: "{canada_limit_fraction * highest_fraction:%} of the highest size, by an earlier index"
    from: biomass.highest
    interval_leaves_out: the error in joining two indices
  - {id: multiple_of_b_lim, title: "{canada_upper_fraction:%} of the same Bmsy or proxy", from: b_lim}

rules:
  - id: b_lim_from_stock_recruit
    when: {branch: 1, compensation: yes, b50_reliable: yes, has_at_age: yes}
    decide: {limit: b_lim, method: sr_bmsy, times: canada_limit_fraction}
    because: The limit reference point is {canada_limit_fraction:%} of Bmsy. A sound curve gives Bmsy directly.
    source: {reference: dfo2021, basis: project}

  - id: b_lim_from_production
    when: {branch: 2, has_catch_and_index: yes, production_fit_valid: yes}
    decide: {limit: b_lim, method: production_bmsy, times: canada_limit_fraction}
    because: The limit reference point is {canada_limit_fraction:%} of Bmsy. A valid production model gives Bmsy directly.
    source: {reference: dfo2021, basis: project}

  - id: b_lim_from_f01
    when: {branch: 3, has_stock_recruit: yes, has_at_age: yes, sr_usable: yes}
    decide: {limit: b_lim, method: proxy_bmsy, times: canada_limit_fraction, provisional: yes}
    because: With no model, the first proxy for Bmsy is biomass per recruit at F0.1, times mean recruitment.
    source: {reference: dfo2021, basis: project}

  - id: b_lim_from_ssb_in_period
    when: {branch: 3, has_ssb: yes, productive_period: given}
    given: productive_period
    decide: {limit: b_lim, method: period_biomass, times: canada_limit_fraction, provisional: yes}
    because: The second proxy for Bmsy is the mean SSB over a productive period.
    source: {reference: dfo2021, basis: project}

  - id: b_lim_from_highest_ssb
    when: {branch: 3, has_ssb: yes}
    decide: {limit: b_lim, method: highest_biomass, times: [highest_fraction, canada_limit_fraction], provisional: yes}
    because: The last proxy for Bmsy is half of the highest SSB.
    source: {reference: dfo2021, basis: project}

  - id: b_lim_from_index_in_period
    when: {branch: 3, has_index: yes, index_valid: yes, productive_period: given}
    label: No long SSB?
    if: &no_long_ssb
      - {text: Years of SSB, fact: inventory.ssb_years, below: min_years, if_known: yes}
    if_not: &ssb_comes_first >-
      The stock file has a long series of SSB, which these proxies take before an index. To use the index, take the SSB out.
    given: productive_period
    decide: {limit: b_lim, method: period_biomass, times: canada_limit_fraction, provisional: yes}
    because: The second proxy for Bmsy is the mean index over a productive period.
    source: {reference: dfo2021, basis: project}

  - id: b_lim_from_earlier_index
    when: {branch: 3, has_index: yes, index_valid: yes}
    label: Larger before the index?
    if:
      - text: The highest value over the best years of an earlier index, joined to this one
        fact: biomass.earlier_index_share
        below: peak_fished_share
      - {text: Years of SSB, fact: inventory.ssb_years, below: min_years, if_known: yes}
    decide:
      limit: b_lim
      method: highest_joined
      times: [highest_fraction, canada_limit_fraction]
      divided_by: biomass.earlier_index_share
      provisional: yes
    because: The last proxy for Bmsy is half of the highest biomass, and the stock was largest before this index began.
    source: {reference: dfo2021, basis: project}

  - id: b_lim_from_highest_index
    when: {branch: 3, has_index: yes, index_valid: yes}
    label: No long SSB?
    if: *no_long_ssb
    if_not: *ssb_comes_first
    decide: {limit: b_lim, method: highest_biomass, times: [highest_fraction, canada_limit_fraction], provisional: yes}
    because: The last proxy for Bmsy is half of the highest index.
    source: {reference: dfo2021, basis: project}

  - id: no_b_lim
    when: {branch: 3}
    decide: {limit: b_lim}
    because: There is neither a Bmsy nor a series from which to take a proxy for it.
    source: {reference: dfo2021, basis: project}

  - id: upper_stock_reference
    decide: {limit: b_upper, method: multiple_of_b_lim, times: canada_upper_fraction, divided_by: canada_limit_fraction}
    because: The upper stock reference, above which the stock is healthy, is {canada_upper_fraction:%} of Bmsy.
    source: {reference: dfo2021, basis: project}

cautions:
  - id: latest_is_the_peak
    weight: high
    leads: yes
    when:
      - {fact: b_lim.method, is: highest_biomass}
      - {fact: biomass.years_since_highest, is: 0}
    text: >-
      The latest size is the highest, and B_lim is a share of it. So the ratio of the stock to B_lim is set by the method,
      and would be the same whatever the stock's size.
    source: {basis: project}

  - id: highest_was_depleted
    weight: high
    when: [{fact: b_lim.method, is: highest_joined}]
    text: >-
      By an earlier index, the highest value of this one was only about {biomass.earlier_index_share:%} of what the stock had
      been. That is rough. B_lim is in inverse proportion to that share, and no risk allows for an error in it.
    advice: If the two have been calibrated, give them as one series.
    source: {basis: project}

  - id: bmsy_beyond_the_data
    weight: high
    when:
      - {fact: b_lim.measure, is: ssb}
      - {fact: b_lim.basis, above: stock_recruit.highest_ssb}
    text: >-
      The Bmsy behind B_lim, {b_lim.basis}, is above any SSB with a known year class ({stock_recruit.highest_ssb}). It
      assumes that recruitment, growth and survival would hold at that size, so B_lim may be much too high.
    source: {basis: project}

  - id: proxy_from_impaired_recruitment
    weight: high
    unless: [bmsy_beyond_the_data]  # which says the opposite, and is then the greater risk
    when:
      - {fact: b_lim.method, is: proxy_bmsy}
      - {fact: stock_recruit.p_constant, below: significance}
    text: Mean recruitment includes impaired year classes, so the proxy for Bmsy, and B_lim with it, may be too low.
    source: {basis: project}

  - id: proxy_rests_on_todays_growth
    weight: high
    unless: [bmsy_beyond_the_data, proxy_from_impaired_recruitment]
    when: [{fact: b_lim.method, is: proxy_bmsy}]
    text: >-
      B_lim rests on today's growth, selectivity and natural mortality, and not on any sign of harm. Such a proxy can be
      several times a limit taken from the stock-recruit scatter, or a fraction of it.
    source: {basis: project}

  - id: b_lim_below_the_data
    weight: high
    unless: [b_lim_far_below_the_highest]
    when:
      - {fact: b_lim.measure, is: ssb}
      - {fact: b_lim.value, below: stock_recruit.lowest_ssb}
    text: B_lim is below any SSB with a known year class ({stock_recruit.lowest_ssb}), so nothing shows that it is safe.
    source: {basis: project}

  - id: index_stale
    weight: high
    when:
      - {fact: b_lim.measure, is: index}
      - {fact: biomass.years_behind, at_least: stale_survey_years}
    text: >-
      The index that gives B_lim ends in {biomass.last_year}, {biomass.years_behind} years before the stock's other data,
      so it cannot give today's status.
    source: {basis: project}

  - id: highest_may_be_depleted
    weight: high
    unless: [latest_is_the_peak]
    when: [{fact: b_lim.method, is: highest_biomass}]
    text: >-
      B_lim takes the highest size on record as the unfished one. If the stock was already fished down by then, B_lim is
      too low; if that year was an outlier, too high.
    source: {basis: project}
