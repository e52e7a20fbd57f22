# Where no model gives B_lim, it falls back on the SSB series before any survey. A branch numbered 2.5 is entered on
# the way to Branch 3. Every limit from it is provisional.

branches:
  - {id: 2.5, title: The SSB series}

settings:
  - id: narrow_margin
    about: Where SSB has hardly varied, B_lim is the lowest SSB divided by this.
    default: 1.4
    at_least: 1
    source: {reference: ices_practice, basis: project}

questions:
  - id: scatter_pattern
    label: Pattern of the scatter
    text: What does the stock-recruit scatter show?
    why: >-
      A long collapse drags the median year class down, so a stock with no plateau needs another rule than one with no
      impairment. A stock that has hardly varied has never been near its limit, as far as anyone can tell.
    kind: choice
    choices:
      no_plateau: impaired recruitment that does not level off
      narrow: too narrow a range of SSB to show anything
      level: recruitment that is level over most of the range of SSB, or shows no signal
    patterns:
      - answer: no_plateau
        if:
          - {text: Hockey stick against a constant (p), fact: stock_recruit.p_constant, below: significance}
          - {text: Hockey stick against a proportional line (p), fact: stock_recruit.p_proportional, at_least: significance}
      - answer: narrow
        if:
          - {text: Highest SSB over the lowest, fact: stock_recruit.ssb_range, below: narrow_ssb_range}
      - answer: level
    source: {basis: project}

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

methods:
  - id: high_survival_ssb
    title: the SSB at which high survival gives a large year class
    from: pattern.high_survival_ssb
  - id: good_recruitment_ssb
    title: the mean of the {lowest_few} lowest SSBs that gave at least median recruitment
    from: pattern.good_ssb
  - id: below_b_loss
    title: the lowest SSB observed, divided by {narrow_margin}
    from: biomass.lowest
    measure: ssb
  - id: b_recover
    title: the lowest SSB from which the stock has recovered
    from: biomass.recovered_from
    measure: ssb
  - id: unrecovered_floor
    title: the greater of the lowest SSB and {peak_fraction_at_bmsy:%} of the highest
    greatest_of:
      - {from: biomass.lowest, title: the lowest SSB}
      - {from: biomass.highest, times: peak_fraction_at_bmsy, title: "{peak_fraction_at_bmsy:%} of the highest"}
    measure: ssb

rules:
  - id: b_lim_without_plateau
    when: {branch: 2.5, has_stock_recruit: yes, sr_usable: yes, scatter_pattern: no_plateau}
    decide: {limit: b_lim, method: high_survival_ssb, provisional: yes}
    because: >-
      Most of this stock's year classes were impaired, so the median is no standard. B_lim is the SSB below which even
      high survival cannot give a large year class.
    source: {reference: nafo2004, section: "3.7", basis: project}

  - id: b_lim_below_narrow_range
    when: {branch: 2.5, has_stock_recruit: yes, sr_usable: yes, scatter_pattern: narrow}
    decide: {limit: b_lim, method: below_b_loss, divided_by: narrow_margin, provisional: yes}
    because: The lowest SSB of a steady stock is an ordinary size for it, so it serves as a buffer and B_lim lies below.
    source: {reference: ices_practice, basis: project}

  - id: b_lim_from_good_recruitment
    when: {branch: 2.5, has_stock_recruit: yes, sr_usable: yes, scatter_pattern: level}
    decide: {limit: b_lim, method: good_recruitment_ssb, provisional: yes}
    because: The stock has given ordinary year classes from this size, and nothing shows that it can from less.
    source: {reference: ices_practice, basis: project}

  - id: b_lim_from_recovery_on_record
    when: {branch: 2.5, has_ssb: yes}
    label: A recovery on record?
    if:
      - {text: The lowest SSB from which it has recovered, fact: biomass.recovered_from, known: yes}
    if_not: The stock has no strong and lasting recovery on record.
    decide: {limit: b_lim, method: b_recover, provisional: yes}
    because: With no recruits to go by, the stock should stay above a size from which it is known to recover.
    source: {reference: nafo2004, section: 4.2.1, basis: project}

  - id: b_lim_below_steady_ssb
    when: {branch: 2.5, has_ssb: yes}
    label: Steady SSB?
    if:
      - {text: Highest SSB over the lowest, fact: biomass.range, below: narrow_ssb_range}
    decide: {limit: b_lim, method: below_b_loss, divided_by: narrow_margin, provisional: yes}
    because: The lowest SSB of a steady stock is an ordinary size for it, so it serves as a buffer and B_lim lies below.
    source: {reference: ices_practice, basis: project}

  - id: b_lim_without_recovery
    when: {branch: 2.5, has_ssb: yes}
    decide: {limit: b_lim, method: unrecovered_floor, provisional: yes}
    because: >-
      Nothing shows that any low SSB is safe. So the highest is taken as Bmsy, as for a survey, and the stock should not
      go below what has been seen.
    source: {reference: nafo2004, section: "6.7", basis: project}

cautions:
  - id: fall_back_without_plateau
    weight: high
    when: [{fact: b_lim.method, is: high_survival_ssb}]
    text: >-
      B_lim is a fall-back for a stock with no plateau, and rests on its few best year classes. It errs on the high
      side, most of all if the stock has been growing. The SSBs that gave median recruitment start at about
      {pattern.good_ssb}.
    source: {basis: project}

  - id: fall_back_may_be_impaired
    weight: low
    when:
      - {fact: b_lim.method, is: good_recruitment_ssb}
      - {fact: stock_recruit.p_constant, below: significance}
    text: >-
      B_lim is a fall-back from a few year classes, and recruitment is impaired somewhere above it or near it. The
      hockey stick bends at {pattern.change_point}.
    source: {basis: project}

  - id: fall_back_from_history
    weight: low
    when_any:
      - {fact: b_lim.method, is: good_recruitment_ssb}
      - {fact: b_lim.method, is: below_b_loss}
      - {fact: b_lim.method, is: b_recover}
      - {fact: b_lim.method, is: unrecovered_floor}
    text: >-
      B_lim is a fall-back. It reflects where the stock has been, and not where it is harmed: it is too low if the stock
      was depleted throughout, and too high if it was always lightly fished.
    source: {basis: project}

  - id: b_lim_below_all_experience
    weight: low
    when: [{fact: b_lim.method, is: below_b_loss}]
    text: B_lim is below any SSB that has been observed; the lowest is {biomass.lowest}.
    source: {basis: project}

  - id: b_lim_is_the_latest_ssb
    weight: high
    when:
      - {fact: b_lim.value, at_most: biomass.lowest}
      - {fact: biomass.years_since_lowest, is: 0}
    text: The latest SSB is the lowest on record, so this B_lim follows the stock down and cannot show that it is harmed.
    source: {basis: project}
