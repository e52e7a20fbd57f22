# What `lrpexpert estimate` shows. Nothing here changes a limit.

# The rows of `estimate compare`. For a rule's method, `{id: NAME, rule: RULE}` is enough.
#
#   rule          gives the method, title, quantity, factors and questions, wherever the entry does not
#   from, times, divided_by
#                 the quantity, and the numbers or settings that scale it
#   accepted_by   a no to any of these questions is shown as a doubt
#   provisos      further such questions, where some facts hold
#   doubts        sentences that are always shown
#   checked_for   doubts that depend on the fit: incredible_curve, above_observed_ssb
#   each_curve    a row for each form of curve. Those that the rules do not use go by these questions
#   when_any      there is a row only where one of these tests holds
#   estimate      the row is for this supplied estimate, and is there only if the stock file gives it
#   body          whose point it is, where it is no candidate for NAFO's limits
candidates:
  - id: b50
    title: B50
    rule: b_lim_from_stock_recruit
    accepted_by: [has_stock_recruit, compensation, b50_reliable]
    each_curve: [has_stock_recruit, compensation]
  - id: fmsy
    title: Fmsy
    rule: f_lim_from_stock_recruit
    accepted_by: [has_stock_recruit, compensation]
    each_curve: [has_stock_recruit, compensation]

  - id: sr_bmsy
    title: "{bmsy_fraction:%} of curve's Bmsy"
    from: msy.bmsy
    times: bmsy_fraction
    accepted_by: [has_stock_recruit, compensation]
    checked_for: [incredible_curve, above_observed_ssb]
  - id: proxy_bmsy
    title: "{bmsy_fraction:%} of proxy Bmsy"
    from: msy_proxy.bmsy
    times: bmsy_fraction
    accepted_by: [has_stock_recruit, sr_usable]
    checked_for: [above_observed_ssb]
  - {id: production_bmsy, title: "{bmsy_fraction:%} of production Bmsy", rule: b_lim_from_production}

  - id: us_limit_sr_bmsy
    title: "Limit: {us_limit_fraction:%} of curve's Bmsy"
    body: United States
    from: msy.bmsy
    times: us_limit_fraction
    accepted_by: [has_stock_recruit, compensation]
    checked_for: [incredible_curve, above_observed_ssb]
  - id: us_limit_proxy_bmsy
    title: "Limit: {us_limit_fraction:%} of proxy Bmsy"
    body: United States
    from: msy_proxy.bmsy
    times: us_limit_fraction
    accepted_by: [has_stock_recruit, sr_usable]
    checked_for: [above_observed_ssb]
  - id: us_limit_production_bmsy
    title: "Limit: {us_limit_fraction:%} of production Bmsy"
    body: United States
    rule: b_lim_from_production
    times: us_limit_fraction
  - id: us_limit_supplied_bmsy
    title: "Limit: {us_limit_fraction:%} of supplied Bmsy"
    body: United States
    from: production.bmsy
    estimate: production_bmsy
    times: us_limit_fraction

  - id: b_loss
    title: Bloss
    from: history.b_loss
    provisos: [{if: [{fact: inventory.ssb_years, known: no}], accepted_by: [has_index, index_valid]}]
  - id: b_recover
    title: Brecover
    from: history.b_recover
    provisos: [{if: [{fact: inventory.ssb_years, known: no}], accepted_by: [has_index, index_valid]}]
  - id: sb50_90
    title: SB50/90
    from: history.sb50_90
    accepted_by: [has_stock_recruit, sr_usable]
    doubts:
      - >-
        NAFO 2004, 3.7 discourages the use of SB50/90: it is unreliable, and it falls, so permitting more risk, as the
        data get noisier or lose contrast.
  - {id: peak_unexploited, title: "{peak_fraction_unexploited:%} of peak, if unfished", rule: b_lim_from_unfished_peak}
  - {id: peak_at_bmsy, title: "{peak_fraction_at_bmsy:%} of peak, if at Bmsy", rule: b_lim_from_peak_at_bmsy}
  - {id: area_decline, title: "{area_fraction:%} of greatest area", rule: b_lim_from_area}

  - {id: f01, title: F0.1, from: per_recruit.f01}
  - {id: fmax, title: Fmax, from: per_recruit.fmax}
  - {id: f_spr, title: "F{spr_percent}%SPR", rule: f_lim_from_spr, accepted_by: []}
  - id: f_proxy
    title: F{proxy_spr_percent}%SPR
    from: msy_proxy.f
    when_any: [{fact: proxy_spr_percent, above: spr_percent}, {fact: proxy_spr_percent, below: spr_percent}]
  - {id: f_low, title: Flow, from: f_points.f_low, accepted_by: [has_stock_recruit, sr_usable]}
  - {id: f_med, rule: f_lim_from_f_med, accepted_by: [has_stock_recruit, sr_usable]}
  - id: f_high
    title: Fhigh
    from: f_points.f_high
    accepted_by: [has_stock_recruit, sr_usable]
    doubts: ["Floss and Fhigh are proxies for the F that collapses the stock, not for Fmsy."]
  - id: f_loss
    title: Floss
    from: history.f_loss
    accepted_by: [has_stock_recruit, sr_usable]
    doubts: ["Floss and Fhigh are proxies for the F that collapses the stock, not for Fmsy."]
  - id: f_comfie
    title: Fcomfie
    from: f_comfie.f_comfie
    accepted_by: [has_stock_recruit, sr_usable]
    provisos: [{if: [{fact: f_comfie.least, is: Fmsy}], accepted_by: [compensation]}]
  - {id: production_fmsy, title: "Fmsy, production", rule: f_lim_from_production}
  - {id: replacement_ratio, title: "{replacement_fraction:%} of replacement F", rule: f_lim_from_replacement}

# The rule sets whose points `estimate compare` also shows, each under its label. By default those are the limits and
# points that the set chooses.
#
#   each_method_for  instead, what each of its methods for this limit would give, whichever it prefers
#   upper            a point to show beside each of those
#   may_lack         the points whose absence needs no reason
other_bodies:
  - {id: canada, rules: dfo, each_method_for: b_lim, upper: b_upper}
  - {id: ices, rules: ices, may_lack: [b_trigger]}

# The other methods of `estimate`.
#
#   analyses     those that it shows, each with what a reader calls its result
#   essential    the one without which the others must not be shown
#   accepted_by  a no to any of these questions is shown as a warning
second_opinions:
  - id: stock_recruit
    title: Stock and recruitment
    analyses:
      - {id: stock_recruit, title: curve}
      - {id: curve_comparison, title: comparison of models}
      - {id: curve_posterior, title: posterior interval}
      - {id: curve_diagnostics, title: diagnostics}
    essential: stock_recruit
    accepted_by: [has_stock_recruit, compensation, b50_reliable]
  - id: per_recruit
    title: Per-recruit reference points
    analyses: [{id: f_points, title: per-recruit points}]
  - id: msy
    title: Equilibrium yield
    analyses:
      - {id: msy, title: Fmsy from a curve}
      - {id: f_comfie, title: Fcomfie}
      - {id: msy_proxy, title: proxy for Bmsy}
    accepted_by: [has_stock_recruit, compensation]
  - id: production
    title: Production model
    analyses: [{id: production, title: fit}, {id: production_intervals, title: intervals}]
    essential: production_intervals
    accepted_by: [has_catch_and_index, production_fit_valid]
  - id: replacement
    title: Replacement ratio
    analyses: [{id: replacement, title: regression}, {id: replacement_target, title: target}]
    essential: replacement_target
    accepted_by: [has_catch_and_index, rrm_applicable]
  - id: history
    title: Reference points from the stock's history
    analyses: [{id: history, title: history}]
  - id: occupancy
    title: Spatial distribution
    analyses: [{id: occupancy, title: area occupied}, {id: concentration, title: Gini index or core area}]
