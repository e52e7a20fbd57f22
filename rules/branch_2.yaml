branches:
  - {id: 2, title: Production model}

questions:
  - id: production_fit_valid
    label: Valid production fit?
    text: Does a production model give a valid fit?
    why: >-
      A Schaefer model gives numbers for almost any data. They mean something only if the search found one clear
      optimum, the model follows the indices, the data pin down MSY and Fmsy, and such a stock could exist.
    evidence:
      - {text: The search converged, fact: production.converged, is: yes}
      - {text: Every parameter is off its bounds, fact: production.off_bounds, is: yes, only_if: {production_model: aspic}}
      - text: Relative difference in Fmsy or Bmsy at any rival optimum
        fact: production.rival_difference
        at_most: rival_tolerance
      - text: Pooled R-squared of the log indices
        fact: production.r_squared
        at_least: min_r_squared
        only_if: {production_model: aspic}
      # Process error lets a state-space model follow any index, so its size is judged in place of R-squared.
      - text: SD of the process error
        fact: production.process_sd
        at_most: max_process_error
        only_if: {production_model: state_space}
      # A small, quick stock can follow almost any index, and at so high an F the filter's straight lines are rough.
      - {text: Fmsy, fact: production.fmsy, at_most: max_state_space_fmsy, only_if: {production_model: state_space}}
      - {text: MSY (against the highest catch), fact: production.msy, at_most: production.highest_catch}
      - text: Upper over lower end of the fit's own {fmsy_spread_level:%} range of Fmsy, taking its model as true
        fact: production.fmsy_spread
        below: max_fmsy_spread
      - text: The same for the latest B/Bmsy or F/Fmsy, whichever is wider
        fact: production.status_spread
        below: max_status_spread
        only_if: {production_model: state_space}
      - text: The best fit lies within the central {typical_level:%} of the posterior
        fact: production.typical
        is: yes
        only_if: {production_model: state_space}
      - text: The stock file's own SSB over the model's total biomass
        fact: production.ssb_over_biomass
        at_most: 1
        if_known: yes
      - {text: The highest biomass to which the fitted stock rises (over K), fact: production.grown_over_k, at_most: max_biomass_over_k}
      - text: The largest yearly shock to biomass (in process SDs)
        fact: production.largest_shock
        at_most: max_shock
        only_if: {production_model: state_space}
      # Least squares holds its own start to highest_start.
      - {text: B1/K, fact: production.initial_depletion, at_most: max_state_space_start, only_if: {production_model: state_space}}
      - text: A survey in tonnes over the fitted biomass
        fact: production.highest_q
        at_most: max_catchability
        if_known: yes
    unlock: Catches and indices that cover both a decline and a recovery, or the Council's own Fmsy and Bmsy (estimates).
    if_no:
      - if: [{fact: production.off_bounds, is: no}]
        reason: The catches and indices do not locate the stock's size or productivity, so no production model fits.
      - if: [{fact: production.converged, is: no}]
        reason: The production model found no best fit.
      - if: [{fact: production.rival_difference, above: rival_tolerance}]
        reason: Two production models with quite different limits fit the data about equally well.
      - if:
          - {fact: production_model, is: aspic}
          - {fact: production.r_squared, below: min_r_squared}
        reason: A production model does not follow the indices.
      - if: [{fact: production.process_sd, above: max_process_error}]
        reason: Chance, more than fishing, moves the stock in a production model.
      - if:
          - {fact: production_model, is: state_space}
          - {fact: production.fmsy, above: max_state_space_fmsy}
        reason: A production model puts Fmsy at {production.fmsy}, which few but short-lived species could bear.
      - if: [{fact: production.msy, above: production.highest_catch}]
        reason: A production model puts MSY at {production.msy}, above any catch that has been taken.
      - if: [{fact: production.ssb_over_biomass, above: 1}]
        reason: A production model puts total biomass below the assessed SSB.
      - if: [{fact: production.grown_over_k, above: max_biomass_over_k}]
        reason: A production model has the stock grow to {production.grown_over_k} times its own carrying capacity.
      - if: [{fact: production.largest_shock, above: max_shock}]
        reason: A production model can give the catches only if the stock leaps in one year by more than growth or chance allows.
      - if:
          - {fact: production_model, is: state_space}
          - {fact: production.initial_depletion, above: max_state_space_start}
        reason: A production model starts the stock at {production.initial_depletion} times its own carrying capacity.
      - if: [{fact: production.highest_q, above: max_catchability}]
        reason: >-
          A production model makes the stock too small: the survey {production.highest_q_index} would be
          {production.highest_q} times the whole of it.
        unlock: >-
          Check the units of the catch and of {production.highest_q_index}. If that is only a relative index, give it
          'unit: index'.
      - reason: A production model leaves Fmsy or the state of the stock too uncertain to use.
    source: {reference: nafo2004, section: "5", basis: stated}
    evidence_source: {basis: project}
    assume_source: {basis: project}

methods:
  - id: production_fmsy
    title: Fmsy from the production model
    from: production.fmsy
    measure: catch_over_biomass
    estimate:
      id: production_fmsy
      title: Fmsy
      unit: per year
      shows: [has_catch_and_index]
      assumes: [production_fit_valid]

  - id: bmsy_fraction
    title: "{bmsy_fraction:%} of Bmsy"
    from: production.bmsy
    measure: total_biomass
    estimate:
      id: production_bmsy
      title: Bmsy
      shows: [has_catch_and_index]
      assumes: [production_fit_valid]

rules:
  - id: f_lim_from_production
    when: {branch: 2, has_catch_and_index: yes, production_fit_valid: yes}
    decide: {limit: f_lim, method: production_fmsy}
    because: NAFO's F_lim is Fmsy, and a valid production model gives it directly.
    source: {reference: nafo2004, section: 5 and 3.8.2, basis: stated}

  - id: b_lim_from_production
    when: {branch: 2, has_catch_and_index: yes, production_fit_valid: yes}
    decide: {limit: b_lim, method: bmsy_fraction, times: bmsy_fraction}
    because: B_lim is the biomass that produces half of MSY, which in a Schaefer stock is 30% of Bmsy.
    source: {reference: nafo2004, section: "5, 6.4 and 3.8.2", basis: stated}

  - id: on_to_proxies
    when: {branch: 2}
    go_to: 3
    because: What no model settles is left to a proxy.
    source: {reference: nafo2004, section: "5", basis: stated}
