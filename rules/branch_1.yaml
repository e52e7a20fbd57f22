branches:
  - {id: 1, title: Stock and recruitment}

questions:
  - id: compensation
    label: Compensation?
    text: Does recruitment fall at low SSB and level off at high SSB?
    why: >-
      Without such compensation there is no maximum recruitment to take half of, and no Fmsy. Beating a constant
      shows that recruitment is impaired at low SSB. Beating a proportional line shows that it levels off.
    evidence:
      - {text: Hockey stick against a constant (p), fact: stock_recruit.p_constant, below: significance}
      - {text: Hockey stick against a proportional line (p), fact: stock_recruit.p_proportional, below: significance}
    unlock: Year classes from a wider range of SSB, enough to show both a fall and a plateau in recruitment.
    if_no:
      - if:
          - {fact: stock_recruit.p_constant, below: significance}
        reason: >-
          Recruitment is impaired at low SSB, but shows no plateau. It may still be rising at the highest SSB observed,
          {stock_recruit.highest_ssb}.
        unlock: >-
          Only year classes from an SSB above {stock_recruit.highest_ssb} could show the plateau. Until then the Council
          can adopt an alternative, or impose a change point (change_point, with 'compensation: yes').
      - if:
          - {fact: stock_recruit.ssb_range, below: narrow_ssb_range}
        reason: >-
          SSB has varied only {stock_recruit.ssb_range}-fold, which is too little to show how recruitment responds to
          it.
        unlock: Earlier year classes, if they came from another level of SSB. Otherwise the Council can adopt an alternative.
      - if:
          - {fact: stock_recruit.p_proportional, below: significance}
        reason: >-
          Overall, recruitment shows no sign of impairment at low SSB. The lowest with a known year class is
          {stock_recruit.lowest_ssb}.
        unlock: >-
          Only year classes from an SSB below {stock_recruit.lowest_ssb} could show impairment, and the stock should not
          be fished down to see them. The Council can adopt an alternative.
      - reason: Recruitment is too variable to show either impairment at low SSB or a plateau.
        unlock: More year classes. Until then the Council can adopt an alternative.
    source: {reference: nafo2004, section: 5 and 3.8.2, basis: stated}
    evidence_source: {reference: obrien2003, section: 3.1.1, basis: project}
    assume_source: {basis: project}

  - id: b50_reliable
    label: B50 reliable?
    text: Can B50, the SSB at half of maximum recruitment, be estimated reliably?
    why: >-
      B50 depends on the height of the plateau. A curve that levels off above anything observed, or a B50 outside
      the observed SSB, is an extrapolation.
    evidence:
      - {text: The curve bends within the data, fact: stock_recruit.interior, is: yes}
      - text: Its maximum recruitment (against the highest observed)
        fact: stock_recruit.max_recruits
        at_most: stock_recruit.highest_recruits
      - {text: B50 (against the lowest SSB), fact: stock_recruit.b50, at_least: stock_recruit.lowest_ssb}
      - {text: B50 (against the highest SSB), fact: stock_recruit.b50, at_most: stock_recruit.highest_ssb}
    unlock: Year classes from SSBs on both sides of B50.
    if_no:
      - if:
          - {fact: stock_recruit.b50, below: stock_recruit.lowest_ssb}
        reason: >-
          Fitted recruitment stays above half its maximum at every SSB observed. B50, at {stock_recruit.b50}, is
          below the data: the lowest SSB with a known year class is {stock_recruit.lowest_ssb}.
        unlock: "Accept the extrapolation ('b50_reliable: yes', with a reason), or adopt an alternative."
      - if:
          - {fact: stock_recruit.b50, above: stock_recruit.highest_ssb}
        reason: >-
          Fitted recruitment stays under half its maximum at every SSB observed. B50, at {stock_recruit.b50}, is
          above the data, in which the highest SSB is {stock_recruit.highest_ssb}.
      - reason: The fitted curve levels off above any recruitment observed, if at all, so its maximum is not known.
    source: {reference: nafo2004, section: 6.3 and 3.8.2, basis: stated}
    evidence_source: {reference: nafo2004, section: 3.8.2 and 3.6, basis: project}
    assume_source: {basis: project}

  - id: has_at_age
    label: At-age data?
    text: Are natural mortality, selectivity, maturity and weight known at each age?
    why: They give yield and SSB per recruit, which turn a survival rate or a curve into a fishing mortality.
    about_data: yes
    evidence:
      - {text: Ages in the table, fact: inventory.ages, at_least: 1}
    unlock: Natural mortality, selectivity, maturity and weights at age (at_age).
    if_no:
      - reason: There are no data on growth, maturity and selectivity at age.
    source: {reference: nafo2004, section: "5", basis: reconstructed}
    evidence_source: {basis: project}
    assume_source: {basis: project}

methods:
  - id: b50_rmax
    title: SSB at 50% of maximum recruitment
    from: stock_recruit.b50
    measure: ssb
    checked_by: [robustness]
    estimate:
      id: b50_rmax
      title: SSB at 50% of maximum recruitment
      shows: [has_stock_recruit]
      assumes: [compensation, b50_reliable]

  - id: sr_fmsy
    title: Fmsy from the stock-recruit curve
    from: msy.fmsy
    measure: fbar
    checked_by: [robustness]
    estimate:
      id: sr_fmsy
      title: Fmsy
      unit: per year
      shows: [has_stock_recruit, has_at_age]
      assumes: [compensation]

rules:
  - id: b_lim_from_stock_recruit
    when: {branch: 1, compensation: yes, b50_reliable: yes}
    decide: {limit: b_lim, method: b50_rmax}
    because: Where it can be estimated reliably, the SSB that gives half of the maximum recruitment defines B_lim.
    source: {reference: nafo2004, section: "5, 6.3 and 3.8.2", basis: stated}

  - id: f_lim_from_stock_recruit
    when: {branch: 1, compensation: yes, has_at_age: yes}
    decide: {limit: f_lim, method: sr_fmsy}
    because: NAFO's F_lim is Fmsy, and a compensatory curve with at-age data gives it directly.
    source: {reference: nafo2004, section: 5 and 3.8.2, basis: stated}

  - id: on_to_production
    when: {branch: 1}
    go_to: 2
    because: What the stock-recruit data do not settle, a production model may.
    source: {reference: nafo2004, section: "5", basis: reconstructed}
