# The zones of each precautionary framework. Where the data leave a condition open, every zone that fits is reported.
#
#   above_b_lim      the latest biomass is at or above B_lim
#   b_safe           the probability that B is below B_lim is at most b_risk; with no probability, B is at or above b_buf
#   f_safe           the probability that F is above F_lim is at most f_risk; with no probability, F is at or below f_buf
#   above_b_trigger  the latest biomass is at or above B_trigger

# A framework that is not listed here places the stock by its rule set's further points, such as Bpa.
frameworks:
  - id: nafo_2003
    title: NAFO's 2003 framework
    boundaries: risks

  - id: nafo_2024
    title: NAFO's 2024 framework
    boundaries: leaf
    note: The zones are second-hand (NAFOdown 2026); we have not seen the framework's own text.

zones:
  - id: safe
    framework: nafo_2003
    title: Safe Zone (1)
    when: {above_b_lim: yes, b_safe: yes, f_safe: yes}
    action: Managers may choose any F that is unlikely to exceed F_lim.
    source: {reference: nafo2004, section: Table 2.1, basis: reconstructed}

  - id: overfishing
    framework: nafo_2003
    title: Overfishing Zone (2)
    when: {above_b_lim: yes, b_safe: yes, f_safe: no}
    action: F should be cut to below F_buf.
    source: {reference: nafo2004, section: Table 2.1, basis: reconstructed}

  - id: cautionary
    framework: nafo_2003
    title: Cautionary F Zone (3)
    when: {above_b_lim: yes, b_safe: no, f_safe: yes}
    action: F should stay below F_buf, by a wider margin the nearer biomass is to B_lim.
    source: {reference: nafo2004, section: Table 2.1, basis: reconstructed}

  - id: danger
    framework: nafo_2003
    title: Danger Zone (4)
    when: {above_b_lim: yes, b_safe: no, f_safe: no}
    action: F should be cut to below F_buf, and cut further as biomass nears B_lim.
    source: {reference: nafo2004, section: Table 2.1, basis: reconstructed}

  - id: collapse
    framework: nafo_2003
    title: Collapse Zone (5)
    when: {above_b_lim: no}
    action: F should be as near to zero as possible.
    source: {reference: nafo2004, section: Table 2.1, basis: reconstructed}

  - id: healthy
    framework: nafo_2024
    title: Healthy Zone
    when: {above_b_lim: yes, above_b_trigger: yes}
    action: F should be at most F_target.
    source: {reference: nafodown, basis: project}

  - id: cautious
    framework: nafo_2024
    title: Cautious Zone
    when: {above_b_lim: yes, above_b_trigger: no}
    action: F should lie within the leaf.
    source: {reference: nafodown, basis: project}

  - id: critical
    framework: nafo_2024
    title: Critical Zone
    when: {above_b_lim: no}
    action: F should be zero.
    source: {reference: nafodown, basis: project}
