# F_lim cannot be above Fmsy (NAFO 2004, 2). So each age-based method must pass the same three ceilings, or give way
# to the next. `value` is what the rule would give.

settings:
  - id: fcrash_fraction
    about: The last resort for F_lim is at most this share of Fcrash. In a Schaefer stock, Fmsy is half of Fcrash.
    default: 0.5
    above: 0
    at_most: 0.9
    source: {basis: project}

methods:
  - id: f_under_ceilings
    title: the least of F0.1, Fmsy and {fcrash_fraction:%} of Fcrash
    least_of:
      - {from: per_recruit.f01, title: F0.1}
      - {from: ceilings.lowest_fmsy, title: the lowest credible Fmsy}
      - {from: ceilings.lowest_fcrash, times: fcrash_fraction, title: "{fcrash_fraction:%} of Fcrash"}

rules:
  - id: f_lim_from_stock_recruit
    when: {branch: 1, compensation: yes, has_at_age: yes, b50_reliable: yes}
    label: Under the ceilings?
    if:
      - {text: Fmsy against Fmax, fact: value, at_most: ceilings.fmax, if_known: yes}
      - {text: Fmsy against the lowest credible Fmsy, fact: value, at_most: ceilings.lowest_fmsy, if_known: yes}
      - {text: Fmsy against nearly Fcrash, fact: value, below: ceilings.lowest_fcrash, times: near_fcrash, if_known: yes}
    if_not: Fmsy on the chosen curve, {value}, is above Fmax or a credible Fmsy, or near the F that collapses the stock.
    decide: {limit: f_lim, method: sr_fmsy}
    because: NAFO's F_lim is Fmsy, and a curve that is sound enough to give B50 gives it directly.
    source: {reference: nafo2004, section: 2 and 5, basis: project}

  - id: f_lim_from_f_med
    when: {branch: 3, has_stock_recruit: yes, has_at_age: yes, sr_usable: yes}
    label: Under the ceilings?
    if:
      - {text: Fmed against Fmax, fact: value, at_most: ceilings.fmax, if_known: yes}
      - {text: Fmed against the lowest credible Fmsy, fact: value, at_most: ceilings.lowest_fmsy, if_known: yes}
      - {text: Fmed against nearly Fcrash, fact: value, below: ceilings.lowest_fcrash, times: near_fcrash, if_known: yes}
    if_not: Fmed, {value}, is above Fmax or a credible Fmsy, or near the F that collapses the stock.
    decide: {limit: f_lim, method: f_med}
    because: With no Fmsy, F must at least stay below the rate at which a typical year class replaces its parents.
    source: {reference: nafo2004, section: 2 and 5, basis: project}

  - id: f_lim_from_spr
    when: {branch: 3, has_at_age: yes}
    label: Under the ceilings?
    if:
      - {text: "F{spr_percent}%SPR against Fmax", fact: value, at_most: ceilings.fmax, if_known: yes}
      - {text: "F{spr_percent}%SPR against the lowest credible Fmsy", fact: value, at_most: ceilings.lowest_fmsy, if_known: yes}
      - {text: "F{spr_percent}%SPR against nearly Fcrash", fact: value, below: ceilings.lowest_fcrash, times: near_fcrash, if_known: yes}
    if_not: F{spr_percent}%SPR, {value}, is above Fmax or a credible Fmsy, or near the F that collapses the stock.
    decide: {limit: f_lim, method: f_spr}
    because: With nothing better, F is held to a rate that leaves a set share of the unfished SSB per recruit.
    source: {reference: nafo2004, section: 2 and 6.10, basis: project}

  - id: f_lim_under_ceilings
    when: {branch: 3, has_at_age: yes}
    decide: {limit: f_lim, method: f_under_ceilings, provisional: yes}
    because: Every usual proxy is too high for this stock, so F_lim falls back on a rate that is under all the ceilings.
    source: {reference: nafo2004, section: "2", basis: project}

cautions:
  - id: cannot_persist
    weight: high
    when:
      - {fact: f_lim.measure, is: fbar}
      - {fact: ceilings.can_persist, is: no}
    text: >-
      With today's growth and mortality, the typical year class does not replace its parents even with no fishing. So
      no F is safe, and F_lim is only a convention.
    source: {basis: project}

  - id: fmsy_above_f40
    weight: low
    when:
      - {fact: f_lim.method, is: sr_fmsy}
      - {fact: msy.fmsy_over_f40, above: well_above_f40}
    text: >-
      Fmsy ({msy.fmsy}) is well above F40%SPR ({msy.f40}). It rests on recruitment holding up at low SSB, so check the
      curve.
    source: {reference: nefsc2002, section: "2", basis: project}
