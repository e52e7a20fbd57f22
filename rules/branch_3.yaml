branches:
  - {id: 3, title: Proxies}

questions:
  - id: sr_usable
    label: Scatter usable?
    text: Are the stock-recruit estimates sound enough to give a median survival (R/S)?
    why: Fmed needs no curve, but it is only as good as the assessment that gave the pairs.
    look_at: stock_recruit
    assume: yes
    unlock: An accepted assessment of SSB and recruitment.
    source: {reference: nafo2004, section: "5", basis: stated}
    assume_source: {basis: project}

  - id: rrm_applicable
    label: Ratio falls with F?
    text: Does the replacement ratio fall as relative F rises?
    why: >-
      The method assumes that fishing drives the index. The index is on both sides of the regression, so some
      negative correlation arises by chance; a randomization test allows for that. The method suits best a stock that
      is low, where recruitment should be in proportion to SSB; no test here checks that.
    evidence:
      - {text: Slope, fact: replacement.slope, below: 0}
      - {text: Randomization test (p), fact: replacement.p, below: significance}
      - text: Relative F at replacement (against the lowest observed)
        fact: replacement.relative_f
        at_least: replacement.lowest_relative_f
      - text: Relative F at replacement (against the highest observed)
        fact: replacement.relative_f
        at_most: replacement.highest_relative_f
    unlock: An unbroken survey over years of both light and heavy fishing.
    if_no:
      - if:
          - {fact: replacement.slope, below: 0}
          - {fact: replacement.p, below: significance}
        reason: The relative F that would hold the index steady lies outside the range observed.
      - reason: The index shows no clear response to fishing.
    source: {reference: nafo2004, section: "3.4, 4.2.3 and 4.3.4", basis: reconstructed}
    evidence_source: {reference: nefsc2002, section: "2.3", basis: project}
    assume_source: {basis: project}

  - id: has_index
    label: An index?
    text: Is there an index of stock size?
    why: The highest value of an index can stand in for a known state of the stock.
    about_data: yes
    evidence:
      - {text: Years in the index, fact: inventory.index_years, at_least: min_years}
    unlock: An index of stock size for at least {min_years} years (indices).
    if_no:
      - reason: No index of stock size covers enough years.
    source: {reference: nafo2004, section: "5", basis: reconstructed}
    evidence_source: {basis: project}
    assume_source: {basis: project}

  - id: index_valid
    label: Index valid?
    text: Does the index track the size of the whole stock?
    why: A change of gear, or a survey that misses part of the stock, makes a decline from the peak meaningless.
    look_at: index_peak
    assume: yes
    unlock: An index that covers the stock with constant catchability.
    source: {reference: nafo2004, section: 5 and 6.7, basis: stated}
    assume_source: {basis: project}

  - id: peak_state
    label: Stock at the peak
    text: What state was the stock in when the index was highest?
    why: >-
      The proxy aims at 30% of Bmsy. In a Schaefer stock Bmsy is half of the unfished biomass, so the share of the
      peak to take depends on how far the stock had already been fished down.
    kind: choice
    choices:
      unexploited: about its unfished size
      bmsy: fully exploited, at about Bmsy
      below_bmsy: already overfished
    look_at: index_peak
    # Other series can show that the stock was not unfished, but never that it was.
    patterns:
      - answer: below_bmsy
        if: [{text: SSB at the peak over the highest SSB, fact: index_peak.ssb_share, below: peak_depleted_share}]
      - answer: below_bmsy
        if:
          - text: The peak over the best years of an earlier index, joined to this one
            fact: index_peak.earlier_index_share
            below: peak_depleted_share
      - answer: bmsy
        if: [{text: SSB at the peak over the highest SSB, fact: index_peak.ssb_share, below: peak_fished_share}]
      - answer: bmsy
        if:
          - text: The peak over the best years of an earlier index, joined to this one
            fact: index_peak.earlier_index_share
            below: peak_fished_share
      - answer: bmsy
        if: [{text: Mean F in the years before the peak, fact: index_peak.f_before, above: light_f}]
    assume: unexploited
    # Catches do not say how far the stock had fallen, so the report's default stands in a run, with a caution.
    assumption_tests:
      - text: The largest catch before the peak over the largest of all
        fact: index_peak.earlier_catch_share
        below: peak_catch_share
        if_known: yes
    source: {reference: nafo2004, section: 6.7 and 3.8.2, basis: stated}
    evidence_source: {basis: project}
    assume_source: {reference: nafo2004, section: "6.7", basis: project}

  - id: peak_fraction_of_bmsy
    label: Peak over Bmsy
    text: What fraction of Bmsy was the stock when the index was highest?
    why: >-
      It scales the peak up to the index that would be seen at Bmsy. The stock file's SSB, or an earlier index, gives the
      most that it can have been, by taking the highest size on record as unfished.
    kind: number
    above: 0
    at_most: 1
    look_at: index_peak
    assume_from: index_peak.most_of_bmsy
    source: {reference: nafo2004, section: "6.7", basis: reconstructed}
    assume_source: {basis: project}

methods:
  - id: f_med
    title: Fmed
    from: f_med.f_med
    measure: fbar
    checked_by: [robustness, ceilings]
    estimate:
      id: f_med
      title: Fmed
      unit: per year
      shows: [has_stock_recruit, has_at_age]

  - id: replacement_ratio
    title: "{replacement_fraction:%} of relative F at replacement"
    from: replacement.relative_f
    measure: relative_f
    interval_leaves_out: the method's bias
    interval_note: >-
      In simulated stocks this limit was about half of the true Fmsy, and the interval seldom held it.
    estimate:
      id: replacement_rel_f
      title: Relative F at replacement
      shows: [has_catch_and_index]
      assumes: [rrm_applicable]

  - id: f_spr
    title: F at {spr_percent}% of unfished SSB per recruit
    from: per_recruit.f_spr
    measure: fbar
    estimate:
      id: f_spr
      title: F at {spr_percent}% of unfished SSB per recruit
      unit: per year
      shows: [has_at_age]

  - id: index_decline
    title: a share of the highest index value
    from: index_peak.peak
    measure: index
    interval_leaves_out: doubt about the state of the stock at the peak
    estimate:
      id: highest_index
      title: The highest index value
      shows: [has_index]

rules:
  - id: f_lim_from_f_med
    when: {branch: 3, has_stock_recruit: yes, has_at_age: yes, sr_usable: yes}
    decide: {limit: f_lim, method: f_med}
    because: >-
      With no Fmsy, F must at least stay below the rate at which a typical year class replaces its parents. The report
      is at odds with itself here: section 5 takes Fmed whenever the scatter is usable; 6.5 takes it only for a stock
      outside the Safe Zone; 3.8.2 asks for under a 10% risk of exceeding it; and section 2 says that F_lim cannot be
      above Fmsy. This rule follows section 5, because the zone cannot be known without a B_lim.
    source: {reference: nafo2004, section: "5", basis: stated}

  - id: f_lim_from_replacement
    when: {branch: 3, has_catch_and_index: yes, rrm_applicable: yes}
    decide: {limit: f_lim, method: replacement_ratio, times: replacement_fraction}
    because: Half of the relative F that just holds the index steady serves as a temporary proxy for F_lim.
    source: {reference: nafo2004, section: 5 and 6.11, basis: stated}

  - id: f_lim_from_spr
    when: {branch: 3, has_at_age: yes}
    decide: {limit: f_lim, method: f_spr}
    because: >-
      With nothing better, F is held to a rate that leaves a set share of the unfished SSB per recruit. The report
      gives 30% in section 5, but 35% in 4.3.3 and in recommendation 6.10; the default follows the recommendation.
    source: {reference: nafo2004, section: "6.10", basis: stated}

  - id: no_f_lim
    when: {branch: 3}
    decide: {limit: f_lim}
    because: >-
      No method for F_lim applies to these data. Analogy with better-studied stocks of similar life history may
      still guide exploitation.
    source: {reference: nafo2004, section: "5", basis: stated}

  - id: b_lim_from_unfished_peak
    when: {branch: 3, has_index: yes, index_valid: yes, peak_state: unexploited}
    decide:
      limit: b_lim
      method: index_decline
      times: peak_fraction_unexploited
      title: "{peak_fraction_unexploited:%} of the highest index value"
    because: If the peak was the unfished stock, a decline of 85% from it corresponds to 30% of Bmsy.
    source: {reference: nafo2004, section: 5 and 6.7, basis: stated}

  - id: b_lim_from_peak_at_bmsy
    when: {branch: 3, has_index: yes, index_valid: yes, peak_state: bmsy}
    decide:
      limit: b_lim
      method: index_decline
      times: peak_fraction_at_bmsy
      title: "{peak_fraction_at_bmsy:%} of the highest index value"
    because: >-
      If the peak was Bmsy, B_lim is 30% of it. Section 5 of the report says a "30% decline", but 3.8.2 and
      recommendation 6.7 say 30% of the peak; this rule follows the recommendation.
    source: {reference: nafo2004, section: 6.7 and 3.8.2, basis: stated}

  - id: b_lim_from_depleted_peak
    when: {branch: 3, has_index: yes, index_valid: yes, peak_state: below_bmsy}
    decide:
      limit: b_lim
      method: index_decline
      times: peak_fraction_at_bmsy
      divided_by: peak_fraction_of_bmsy
      title: "{peak_fraction_at_bmsy:%} of the index peak scaled up to Bmsy"
    because: If the peak was a known fraction of Bmsy, it is scaled up to Bmsy, and B_lim is 30% of that.
    source: {reference: nafo2004, section: "6.7", basis: reconstructed}

  - id: on_to_distribution
    when: {branch: 3}
    go_to: 4
    because: With no valid index of stock size, the area that the stock occupies is the last resort.
    source: {reference: nafo2004, section: "5", basis: stated}
