# An example overlay: the fallback B_lim of NAFO 2004, recommendation 6.6. The study group left it out of its
# tree because it was still under evaluation (section 5), so it is not among the shipped rules.
#
# It is tried when no other method gives a B_lim. It needs SSB, recruits and at-age vectors, and the managers'
# buffer as the setting b_buf, in the unit of SSB:
#
#   lrpexpert run STOCK.yaml --rules recovery_b_lim.yaml --set b_buf=150000

methods:
  - id: recovery_in_a_generation
    title: the lowest SSB that can recover to B_buf in one generation
    from: recovery.b_recovery
    measure: ssb

rules:
  - id: b_lim_from_recovery
    when: {branch: 4, has_stock_recruit: yes, has_at_age: yes, sr_usable: yes}
    decide: {limit: b_lim, method: recovery_in_a_generation}
    because: >-
      Where nothing else applies, a stock is taken to be seriously harmed once it has less than a
      {recovery_probability:%} chance of regaining the Safe Zone in one generation, even with good productivity.
    source: {reference: nafo2004, section: 6.6 and 3.8.2, basis: reconstructed}

cautions:
  - id: recovery_below_the_data
    when:
      - {fact: recovery.b_recovery, below: recovery.lowest_ssb}
    text: >-
      The fallback B_lim is below any SSB that has been observed, so it assumes that good survival holds at stock
      sizes for which there are no data.
    source: {basis: project}
