branches:
  - {id: 1, title: The type of stock-recruit scatter}

settings:
  - id: spasmodic_share
    about: A stock is spasmodic when its large year classes gave more than this share of all its recruits.
    default: 0.5
    above: 0
    below: 1
    source: {basis: project}
  - id: narrow_share
    about: The range of SSB is narrow when under this share of year classes came from less than half of the highest.
    default: 0.25
    above: 0
    below: 1
    source: {reference: ices_practice, basis: project}
  - id: least_plateau_share
    about: A plateau is clear only if at least this share of the year classes lie on it.
    default: 0.5
    at_least: 0
    below: 1
    source: {basis: project}
  - id: bpa_margin
    about: Where the lowest SSB serves as Bpa, B_lim is that divided by this.
    default: 1.4
    at_least: 1
    source: {reference: ices_practice, basis: project}
  - id: bend_disagreement
    about: A caution is raised where ICES's F_lim is this many times the F that leads to B_lim on the best hockey stick.
    default: 1.25
    at_least: 1
    source: {basis: project}
  - id: beyond_experience
    about: A caution is raised where ICES's F_lim is this many times the highest F on record.
    default: 1.5
    at_least: 1
    source: {basis: project}
  - id: impaired_fraction
    about: The median year class counts as impaired below this share of the recruitment at high SSB, as at B50.
    default: 0.5
    above: 0
    below: 1
    source: {reference: nafo2004, section: "6.3", basis: project}

questions:
  - id: ices_type
    label: Stock type
    text: Of which of ICES's six types is the stock-recruit scatter?
    why: >-
      ICES takes B_lim from the pattern of the scatter. A change point is used only where the plateau is clear: with no
      clear one, fitted change points run to about twice what its working groups adopt.
    kind: choice
    choices:
      type_1: spasmodic, with rare large year classes
      type_2: impaired recruitment, and a clear plateau
      type_3: impaired recruitment, and no clear plateau
      type_4: recruitment that rises as SSB falls
      type_5: a wide range of SSB, and no signal
      type_6: a narrow range of SSB, and no signal
    patterns:
      - answer: type_1
        if:
          - {text: Share of all recruits in the large year classes, fact: pattern.large_share, above: spasmodic_share}
      - answer: type_2
        if:
          - {text: Hockey stick against a constant (p), fact: stock_recruit.p_constant, below: significance}
          - {text: Hockey stick against a proportional line (p), fact: stock_recruit.p_proportional, below: significance}
          - {text: Share of year classes on the plateau, fact: pattern.plateau_share, at_least: least_plateau_share}
          - text: The weaker test, allowing for runs of years (p)
            fact: stock_recruit.p_autocorrelated
            below: significance
            if_known: yes
      - answer: type_3
        if:
          - {text: Hockey stick against a constant (p), fact: stock_recruit.p_constant, below: significance}
      - answer: type_4
        if:
          - {text: Recruitment falls as SSB rises (p), fact: pattern.p_falling, below: significance}
      - answer: type_6
        if:
          - {text: Share of year classes from under half of the highest SSB, fact: pattern.low_share, below: narrow_share}
          - {text: Highest SSB over the lowest, fact: stock_recruit.ssb_range, below: wide_ssb_range}
      - answer: type_5
    source: {reference: ices_practice, basis: project}

  - id: f_has_been_low
    label: F has been low?
    text: Has the stock been lightly fished?
    why: The lowest SSB of a lightly fished stock is a natural low. That of a heavily fished one may be a harmed state.
    evidence:
      - {text: Median F, fact: fishing_history.median_f, at_most: fishing_history.light_f}
      - {text: F on the way to the lowest SSB, fact: fishing_history.f_before_low, at_most: fishing_history.light_f}
    assume: yes
    if_no:
      - reason: ""
    source: {reference: ices_practice, basis: project}
    evidence_source: {basis: project}
    assume_source: {basis: project}

  - id: type_3_basis
    label: Basis for type 3
    text: With impaired recruitment and no clear plateau, what should B_lim rest on?
    why: >-
      The guidelines leave it to judgement, and point to the highest SSB if F has been high. In practice many groups take
      the lowest SSBs that gave good recruitment. After a long collapse the median year class is itself an impaired
      one, and then only a large one counts as good.
    kind: choice
    choices:
      good_recruitment: the lowest SSBs that gave above-median recruitment
      large_year_class: the lowest SSB that gave a large year class
      highest_ssb: the highest SSB observed
    patterns:
      - answer: large_year_class
        if:
          - {text: Median recruitment over that at high SSB, fact: pattern.median_over_high, below: impaired_fraction}
          - {text: What was left of the stock after its deepest fall, fact: biomass.deepest_fall, below: peak_fraction_unexploited}
      - answer: good_recruitment
    source: {reference: ices_practice, basis: project}

methods:
  - {id: change_point, title: the hockey stick's change point, from: pattern.change_point}
  - {id: large_class_ssb, title: the lowest SSB that gave a large year class, from: pattern.large_class_ssb}
  - id: good_recruitment_ssb
    title: the mean of the {lowest_few} lowest SSBs that gave above-median recruitment
    from: pattern.above_median_ssb
  - {id: b_loss, title: the lowest SSB observed, from: biomass.lowest, measure: ssb}
  - {id: below_b_loss, title: the lowest SSB observed taken as Bpa, from: biomass.lowest, measure: ssb}
  - {id: highest_ssb, title: the highest SSB observed, from: biomass.highest, measure: ssb}
  - id: f_to_b_lim
    title: the F with even odds of SSB below B_lim, which is not Fmsy
    from: at_limit.f
    checked_by: [fishing]

rules:
  - id: start_with_the_type
    when: {branch: 0, has_stock_recruit: yes}
    go_to: 1
    because: With SSB and recruits, ICES takes its limits from their scatter.
    source: {reference: ices_practice, basis: project}

  - id: start_with_production
    when: {branch: 0}
    go_to: 2
    because: Without them, a production model is the next choice.
    source: {reference: ices_practice, basis: project}

  - id: type_1_lightly_fished
    when: {branch: 1, ices_type: type_1, f_has_been_low: yes}
    label: Risen from its lowest?
    if:
      - {text: Years since the lowest SSB, fact: biomass.years_since_lowest, above: 0}
    if_not: The latest SSB is the lowest, and a B_lim there would follow the stock down.
    decide: {limit: b_lim, method: b_loss}
    because: A lightly fished spasmodic stock has come back from its natural lows.
    source: {reference: ices_practice, basis: project}

  - id: type_1
    when: {branch: 1, ices_type: type_1}
    decide: {limit: b_lim, method: large_class_ssb}
    because: The stock lives on its large year classes, so it must stay at a size that has given one.
    source: {reference: ices_practice, basis: project}

  - id: type_2
    when: {branch: 1, ices_type: type_2}
    decide: {limit: b_lim, method: change_point}
    because: Below the change point recruitment is impaired. ICES takes the point itself, where NAFO takes half of it.
    source: {reference: ices_practice, basis: project}

  - id: type_3_good_recruitment
    when: {branch: 1, ices_type: type_3, type_3_basis: good_recruitment}
    decide: {limit: b_lim, method: good_recruitment_ssb, provisional: yes}
    because: The stock has given ordinary year classes from this size. For this type, B_lim is a judgement.
    source: {reference: ices_practice, basis: project}

  - id: type_3_large_year_class
    when: {branch: 1, ices_type: type_3, type_3_basis: large_year_class}
    decide: {limit: b_lim, method: large_class_ssb, provisional: yes}
    because: The stock has given a large year class from this size. For this type, B_lim is a judgement.
    source: {reference: ices_practice, basis: project}

  - id: type_3_highest_ssb
    when: {branch: 1, ices_type: type_3, type_3_basis: highest_ssb}
    decide: {limit: b_lim, method: highest_ssb, provisional: yes}
    because: Recruitment may be impaired at every SSB that has been seen.
    source: {reference: ices_practice, basis: project}

  - id: type_4
    when: {branch: 1, ices_type: type_4}
    decide: {limit: b_lim}
    because: Recruitment rises as SSB falls, so the data point to no limit, and ICES sets none.
    source: {reference: ices_practice, basis: project}

  - id: type_5
    when: {branch: 1, ices_type: type_5}
    label: Lowest SSB safe?
    if:
      - {text: Recruitment at the lowest SSBs over the median, fact: pattern.low_over_median, at_least: 1}
      - {text: The lowest SSB against that with a known year class, fact: biomass.lowest, at_least: stock_recruit.lowest_ssb}
      - {text: Years since the lowest SSB, fact: biomass.years_since_lowest, above: 0}
    if_not: The lowest SSBs gave less than median recruitment, or the stock is still at them, so they are not shown to be safe.
    decide: {limit: b_lim, method: b_loss}
    because: Recruitment held up at the lowest SSB, and nothing is known of the stock below it.
    source: {reference: ices_practice, basis: project}

  - id: type_5_untried_low
    when: {branch: 1, ices_type: type_5}
    decide: {limit: b_lim, method: good_recruitment_ssb, provisional: yes}
    because: Where the lowest SSB is in doubt, the lowest that gave good recruitment are a named method for this type.
    source: {reference: ices_practice, basis: project}

  - id: type_6_lightly_fished
    when: {branch: 1, ices_type: type_6, f_has_been_low: yes}
    label: Steady SSB?
    if:
      - {text: Highest SSB over the lowest, fact: biomass.range, below: narrow_ssb_range}
    decide: {limit: b_lim, method: below_b_loss, divided_by: bpa_margin, provisional: yes}
    because: The guidelines give no B_lim, but let the lowest SSB serve as Bpa. Many groups work back from that.
    source: {reference: ices_practice, basis: project}

  - id: type_6
    when: {branch: 1, ices_type: type_6}
    decide: {limit: b_lim, method: good_recruitment_ssb, provisional: yes}
    because: The guidelines give no B_lim. After heavy fishing or a marked fall, the lowest SSB is no buffer.
    source: {reference: ices_practice, basis: project}

  - id: f_lim_from_b_lim
    when: {branch: 1, has_at_age: yes}
    given: b_lim
    decide: {limit: f_lim, method: f_to_b_lim}
    because: ICES's F_lim is the F that leads to B_lim. It shares only its name with NAFO's, which is Fmsy.
    source: {reference: obrien2003, section: 3.1.2, basis: project}

  - id: on_to_production
    when: {branch: 1}
    go_to: 2
    because: What the scatter does not settle, a production model may.
    source: {reference: ices_practice, basis: project}

cautions:
  - id: f_lim_is_not_fmsy
    weight: high
    when: [{fact: f_lim.value, known: yes}]
    text: >-
      ICES's F_lim is the F that drives the stock to B_lim. It is usually well above Fmsy, and must not be used as NAFO's
      F_lim.
    source: {reference: nafo2004, section: "3.1", basis: stated}

  - id: f_lim_on_the_rules_b_lim
    weight: high
    each: on_replaced_limit
    text: "{limit} was calculated for the rules' {other} of {value}, and does not hold for the adopted one."
    for_readers: "{limit} has not been recalculated for the adopted {other}."
    advice: "'lrpexpert risk' gives the F with even odds of SSB below the adopted B_lim."
    source: {basis: project}

  - id: f_lim_may_be_nafos
    weight: high
    each: f_lim_for_other_rules
    text: >-
      The {part} F_lim is taken to be of ICES's kind. If it was set as Fmsy, as NAFO's is, it cannot be compared with one
      from these rules.
    advice: "If it is ICES's, write 'rules: ices' in the stock file."
    source: {basis: project}

  - id: f_lim_depends_on_the_bend
    weight: high
    when:
      - {fact: f_lim.method, is: f_to_b_lim}
      - {fact: f_lim.value, above: at_limit.f_as_fitted, times: bend_disagreement}
    text: >-
      ICES's F_lim comes from a hockey stick that is made to bend at B_lim. On the one that fits best, an F of only
      {at_limit.f_as_fitted} would drive the stock to B_lim, so F_lim may be much too high.
    advice: "'lrpexpert risk' gives the F with even odds of SSB below B_lim, over all the curves that the data allow."
    for_readers: Recruitment appears to be reduced even above {b_lim.value}, so B_lim may be too low, and F_lim much too high.
    source: {basis: project}

  - id: f_lim_beyond_experience
    weight: high
    unless: [implausible_f, f_lim_depends_on_the_bend]
    when:
      - {fact: f_lim.method, is: f_to_b_lim}
      - {fact: f_lim.value, above: fishing.highest_f, times: beyond_experience}
    text: ICES's F_lim is far above any F that the stock has borne ({fishing.highest_f}), and may be much too high.
    source: {basis: project}

  - id: type_3_is_a_judgement
    weight: high
    when:
      - {fact: ices_type, is: type_3}
      - {fact: b_lim.value, below: stock_recruit.highest_ssb}
    text: >-
      Recruitment is impaired and has no clear plateau, so B_lim is a judgement. If F has been high, the guidelines would
      put it near the highest SSB, {stock_recruit.highest_ssb}.
    source: {reference: ices_practice, basis: project}

  - id: b_lim_from_one_year
    weight: low
    when_any:
      - {fact: b_lim.method, is: b_loss}
      - {fact: b_lim.method, is: large_class_ssb}
      - {fact: b_lim.method, is: highest_ssb}
    text: >-
      B_lim is the SSB of a single year. It reflects where the stock has been, and will move with each new assessment.
    source: {basis: project}

  - id: b_lim_from_a_narrow_range
    weight: low
    when:
      - {fact: ices_type, is: type_6}
      - {fact: b_lim.value, known: yes}
    text: >-
      SSB spans only a factor of {stock_recruit.ssb_range}, so the data do not show where recruitment is impaired, and
      B_lim is a convention.
    source: {reference: ices_practice, basis: project}

  - id: change_point_is_uncertain
    weight: low
    when: [{fact: b_lim.method, is: change_point}]
    text: >-
      A fitted change point tends to be above what working groups adopt. The SSBs that gave above-median recruitment
      start at about {pattern.above_median_ssb}.
    source: {basis: project}
