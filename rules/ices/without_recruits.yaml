branches:
  - {id: 2, title: Production model}
  - {id: 3, title: SSB alone}

settings:
  - id: ices_limit_fraction
    about: B_lim as a share of a production model's Bmsy.
    default: 0.3
    above: 0
    below: 1
    source: {reference: ices_practice, basis: project}
  - id: ices_trigger_fraction
    about: B_trigger as a share of that Bmsy.
    default: 0.5
    above: 0
    at_most: 1
    source: {reference: ices_practice, basis: project}
  - id: ices_f_multiple
    about: ICES's F_lim as a multiple of that model's Fmsy. In a Schaefer stock, it holds biomass at 30% of Bmsy.
    default: 1.7
    above: 0
    below: 2
    source: {reference: ices_practice, basis: project}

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

methods:
  - id: bmsy_fraction
    title: "{ices_limit_fraction:%} of Bmsy"
    from: production.bmsy
    measure: total_biomass
    estimate: {id: production_bmsy, title: Bmsy, shows: [has_catch_and_index], assumes: [production_fit_valid]}
  - id: fmsy_multiple
    title: "{ices_f_multiple} times Fmsy, the F that leads to B_lim"
    from: production.fmsy
    measure: catch_over_biomass
    estimate: {id: production_fmsy, title: Fmsy, unit: per year, shows: [has_catch_and_index], assumes: [production_fit_valid]}

rules:
  - id: b_lim_from_production
    when: {branch: 2, has_catch_and_index: yes, production_fit_valid: yes}
    decide: {limit: b_lim, method: bmsy_fraction, times: ices_limit_fraction}
    because: With a production model, B_lim is the biomass that produces half of MSY.
    source: {reference: ices_practice, basis: project}

  - id: f_lim_from_production
    when: {branch: 2, has_catch_and_index: yes, production_fit_valid: yes}
    if:
      - {text: B_lim comes from that model, fact: b_lim.method, is: bmsy_fraction, if_known: yes}
    if_not: B_lim does not come from the production model, so that model cannot give the F that leads to it.
    decide: {limit: f_lim, method: fmsy_multiple, times: ices_f_multiple}
    because: That F holds a Schaefer stock at B_lim. It is not NAFO's F_lim, which is Fmsy itself.
    source: {reference: ices_practice, basis: project}

  - id: on_to_ssb
    when: {branch: 2}
    go_to: 3
    because: With no model, only the sizes that the stock has been through are left.
    source: {reference: ices_practice, basis: project}

  - id: b_lim_from_ssb_alone
    when: {branch: 3, has_ssb: yes}
    label: Risen from its lowest?
    if:
      - {text: Years since the lowest SSB, fact: biomass.years_since_lowest, above: 0}
    if_not: The latest SSB is the lowest, and a B_lim there would follow the stock down.
    decide: {limit: b_lim, method: b_loss, provisional: yes}
    because: Nothing is known of the stock below its lowest SSB.
    source: {reference: nafo2004, section: "3.1", basis: project}

  - id: no_b_lim
    when: {branch: 3}
    decide: {limit: b_lim}
    because: Our reading of ICES gives no B_lim without a production model, or an SSB that has risen from its lowest.
    source: {reference: ices_practice, basis: project}

  - id: no_f_lim
    when: {branch: 3}
    decide: {limit: f_lim}
    because: ICES's F_lim needs a B_lim, and a model of how fishing leads to it.
    source: {reference: ices_practice, basis: project}

cautions:
  - id: b_lim_is_the_latest_ssb
    weight: high
    when:
      - {fact: b_lim.value, at_most: biomass.lowest}
      - {fact: biomass.years_since_lowest, is: 0}
    text: The latest SSB is the lowest on record, so this B_lim follows the stock down and cannot show that it is harmed.
    source: {basis: project}
