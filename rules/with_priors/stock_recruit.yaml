# B_lim is still B50 and F_lim still Fmsy, but from a posterior whose prior on B50 over the unfished SSB comes from other
# stocks. That prior is the settings prior_b50_over_b0 and prior_b50_over_b0_sd. Where it cannot serve, the rules of
# `extended` follow.

settings:
  - id: prior_conflict
    group: evidence
    about: A stock is unlike the others if its data move B50/B0 by more than this many SDs of the prior.
    default: 3
    above: 0
    source: {basis: project}
  - id: b50_far_above
    group: evidence
    about: Above this share of the highest SSB, a borrowed B50 needs a plateau that the stock has never been near.
    default: 0.8
    above: 0
    source: {basis: project}
  - id: b50_far_below
    group: evidence
    about: Under this share of the highest SSB, and under the lowest, a borrowed B50 is too far below the data.
    default: 0.04
    above: 0
    source: {basis: project}
  - id: mostly_prior
    group: evidence
    about: A borrowed limit rests mostly on the prior if the data leave more than this share of the prior's variance.
    default: 0.5
    above: 0
    source: {basis: project}

questions:
  - id: has_data_to_borrow_for
    label: Pairs and ages in the file?
    text: Does the stock file itself hold SSB, recruits and vectors at age?
    why: The posterior is worked out from all three. An estimate that was made elsewhere cannot stand in for them.
    about_data: yes
    evidence:
      - {text: Stock-recruit pairs, fact: inventory.pairs, at_least: min_pairs}
      - {text: Ages in the table, fact: inventory.ages, at_least: 1}
    if_no:
      - reason: ""
    source: {basis: project}

  - id: may_borrow
    label: May it borrow?
    text: May this stock borrow a prior on B50 from other stocks?
    why: >-
      B50 over the unfished SSB varies much less among stocks than B50 does. The shipped prior is from 22 stocks of bony
      fish in the north-east Atlantic. It does not suit a skate, a shark or an invertebrate, nor a stock whose vectors
      at age are unlike those of the years that gave its recruits.
    evidence:
      - {text: How far the data move B50/B0 (in SDs of the prior), fact: borrowed_curve.shift, at_most: prior_conflict}
    if_no:
      - reason: >-
          The data put B50 at {borrowed_curve.share} of the unfished SSB, far from the prior's {prior_b50_over_b0}.
          Either the stock is unlike the others, or its vectors at age are not those that gave these recruits.
    source: [{reference: nafo2004, section: "6.10", basis: project}, {reference: nefsc2002, section: 2.1.2, basis: project}]
    evidence_source: {basis: project}

  - id: b50_within_reach
    label: B50 near the data?
    text: Is the borrowed B50 near enough to the SSBs that have been observed?
    why: >-
      For a stock that was always heavily fished, the unfished SSB is an extrapolation, and so is any share of it. A B50
      far below every SSB on record would allow a fall that nothing shows to be safe.
    evidence:
      - text: B50 (against {b50_far_above:%} of the highest SSB)
        fact: borrowed_curve.b50
        at_most: borrowed_curve.highest_ssb
        times: b50_far_above
      - text: B50, where it is below the data (against {b50_far_below:%} of the highest SSB)
        fact: borrowed_curve.b50_below_the_data
        at_least: borrowed_curve.highest_ssb
        times: b50_far_below
        if_known: yes
    if_no:
      - if:
          - {fact: borrowed_curve.b50, above: borrowed_curve.highest_ssb, times: b50_far_above}
        reason: >-
          With a prior, B50 would be {borrowed_curve.b50}, but the highest SSB observed is {borrowed_curve.highest_ssb}.
          It rests on an unfished SSB of {borrowed_curve.b0}, which is far outside the stock's experience.
      - reason: >-
          With a prior, B50 would be {borrowed_curve.b50}, which is far below the range of SSB observed
          ({borrowed_curve.lowest_ssb} to {borrowed_curve.highest_ssb}).
    source: {basis: project}

  - id: data_outweigh_prior
    label: Data outweigh the prior?
    text: Do the stock's own year classes say more about B50 than the prior does?
    why: If they do not, the limits rest mostly on other stocks, and are provisional.
    evidence:
      - {text: The variance of the posterior over that of the prior, fact: borrowed_curve.variance_left, at_most: mostly_prior}
      - {text: B50 (against the lowest SSB), fact: borrowed_curve.b50, at_least: borrowed_curve.lowest_ssb}
    if_no:
      - reason: The stock's own year classes say too little about B50 to outweigh a prior from other stocks.
    source: {basis: project}

methods:
  - id: b50_with_prior
    title: SSB at 50% of maximum recruitment, with a prior from other stocks
    from: borrowed_curve.b50
    measure: ssb
    checked_by: [stock_recruit]
  - id: fmsy_with_prior
    title: Fmsy, with a prior from other stocks
    from: borrowed_curve.fmsy
    measure: fbar
  - id: bmsy_with_prior
    title: "{trigger_fraction:%} of Bmsy, with a prior from other stocks"
    from: borrowed_curve.bmsy
    measure: ssb

rules:
  - id: b_lim_mostly_from_the_data
    before: b_lim_from_stock_recruit
    when: &from_the_data
      {branch: 1, has_at_age: yes, has_data_to_borrow_for: yes, may_borrow: yes, b50_within_reach: yes,
       data_outweigh_prior: yes}
    decide: {limit: b_lim, method: b50_with_prior}
    because: B50 defines B_lim. The stock has been fished down through it, and its own data outweigh the prior.
    source: &sources
      - {reference: nafo2004, section: 6.3 and 6.10, basis: project}
      - {reference: nefsc2002, section: 2.1.2, basis: project}

  - id: b_lim_mostly_from_the_prior
    before: b_lim_from_stock_recruit
    when: &from_the_prior
      {branch: 1, has_at_age: yes, has_data_to_borrow_for: yes, may_borrow: yes, b50_within_reach: yes,
       data_outweigh_prior: no, sr_usable: yes}
    decide: {limit: b_lim, method: b50_with_prior, provisional: yes}
    because: B50 defines B_lim. The stock's own data cannot place it, so it rests mostly on other stocks.
    source: *sources

  - id: f_lim_mostly_from_the_data
    before: b_lim_from_stock_recruit
    when: *from_the_data
    decide: {limit: f_lim, method: fmsy_with_prior}
    because: NAFO's F_lim is Fmsy, which comes from the same curves as B50.
    source: *sources

  - id: f_lim_mostly_from_the_prior
    before: b_lim_from_stock_recruit
    when: *from_the_prior
    decide: {limit: f_lim, method: fmsy_with_prior, provisional: yes}
    because: NAFO's F_lim is Fmsy, which comes from the same curves as B50, and so rests mostly on other stocks.
    source: *sources

  - id: b_trigger_with_prior
    if:
      - {text: B_lim comes from the curves with a prior, fact: b_lim.method, is: b50_with_prior}
    decide: {limit: b_trigger, method: bmsy_with_prior, times: trigger_fraction}
    because: B_trigger is {trigger_fraction:%} of Bmsy, which comes from the same curves as B50.
    source: {reference: nafodown, basis: project}

candidates:
  - {id: b50_with_prior, title: "B50, with a prior", rule: b_lim_mostly_from_the_prior}
  - {id: fmsy_with_prior, title: "Fmsy, with a prior", rule: f_lim_mostly_from_the_prior}

cautions:
  - id: b50_rests_on_the_prior
    weight: high
    when: [{fact: b_lim.rule, is: b_lim_mostly_from_the_prior}]
    text: >-
      B_lim rests mostly on a prior from other stocks, and on an unfished SSB ({borrowed_curve.b0}) that comes from the
      vectors at age. If growth or natural mortality has changed since these year classes, it may be out severalfold.
    advice: Give vectors at age that are means over the years of the recruits, as with 'years' under 'at_age'.
    source: {basis: project}

  - id: borrowed_b50_below_the_data
    weight: low
    when:
      - {fact: b_lim.method, is: b50_with_prior}
      - {fact: borrowed_curve.b50_below_the_data, known: yes}
    text: B_lim is below the lowest SSB with a known year class, {borrowed_curve.lowest_ssb}.
    source: {basis: project}

  - id: borrowed_fmsy_above_fmax
    weight: high
    when:
      - {fact: f_lim.method, is: fmsy_with_prior}
      - {fact: borrowed_curve.fmsy, above: borrowed_curve.fmax, times: well_above_fmax}
    text: >-
      Fmsy ({borrowed_curve.fmsy}) is well above Fmax ({borrowed_curve.fmax}). It rests on recruitment rising as SSB
      falls, so check the curves.
    source: {basis: project}

  - id: borrowed_fmsy_above_f40
    weight: high
    when:
      - {fact: f_lim.method, is: fmsy_with_prior}
      - {fact: borrowed_curve.fmsy, above: borrowed_curve.f40, times: well_above_f40}
    text: >-
      Fmsy ({borrowed_curve.fmsy}) is well above F40%SPR ({borrowed_curve.f40}). It rests on recruitment holding up at low
      SSB, which may come only from the prior.
    source: {reference: nefsc2002, section: "2", basis: project}

  - id: prior_is_for_bony_fish
    weight: high
    when:
      - {fact: b_lim.method, is: b50_with_prior}
      - {fact: k_selected, is: yes}
    text: The prior on B50 is from bony fish. For a slow-growing, late-maturing species this B_lim is probably too low.
    advice: "Answer 'may_borrow: no', or raise the setting prior_b50_over_b0."
    source: {basis: project}

  - id: borrowed_without_recruit_age
    weight: high
    when:
      - {fact: b_lim.method, is: b50_with_prior}
      - {fact: borrowed_curve.recruit_age_given, is: no}
    text: >-
      The recruit age is not given, so it was taken as the first age of the at-age table. If it is not, both limits are
      wrong.
    advice: Add 'age' under 'recruits'.
    source: {basis: project}

  # As in the default rules, but only where that test chose the method.
  - id: compensation_is_close
    weight: high
    when:
      - {fact: compensation, known: yes}
      - {fact: stock_recruit.p_margin, at_most: close_test}
    text: >-
      The test for compensation is close: p = {stock_recruit.p_deciding}, against {significance}. One more year class
      could change the answer, and with it the method.
    source: {reference: nafo2004, section: "6.2", basis: project}
