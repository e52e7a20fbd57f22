# These rules are in no branch. Each fires once B_lim is settled, wherever that came from.

methods:
  - {id: multiple_of_b_lim, title: a multiple of B_lim, from: b_lim}

rules:
  - id: b_pa_at_b_loss
    if:
      - {text: B_lim was worked back from the lowest SSB, fact: b_lim.method, is: below_b_loss}
    decide: {limit: b_pa, method: multiple_of_b_lim, times: bpa_margin, title: the lowest SSB observed}
    because: For a narrow range of SSB, the lowest serves as Bpa.
    source: {reference: ices_practice, basis: project}

  - id: b_pa_from_the_assessment
    if:
      - {text: B_lim is an SSB, fact: b_lim.measure, is: ssb}
      - {text: The assessment's SD of log SSB, fact: biomass.log_sd, above: ices_sigma}
    decide:
      limit: b_pa
      method: multiple_of_b_lim
      times_exp: [ices_quantile, biomass.log_sd]
      title: B_lim raised for the assessment's error
    because: A stock that is assessed at Bpa has about a 5% risk of being below B_lim.
    source: {reference: nafo2004, section: "3.1", basis: stated}

  - id: b_pa
    if:
      - {text: B_lim is an SSB, fact: b_lim.measure, is: ssb}
    decide:
      limit: b_pa
      method: multiple_of_b_lim
      times_exp: [ices_quantile, ices_sigma]
      title: B_lim raised for the usual error of an assessment
    because: A stock that is assessed at Bpa has about a 5% risk of being below B_lim.
    source: {reference: nafo2004, section: "3.1", basis: stated}

  - id: b_trigger
    if:
      - {text: B_lim comes from a production model, fact: b_lim.method, is: bmsy_fraction}
    decide:
      limit: b_trigger
      method: multiple_of_b_lim
      times: ices_trigger_fraction
      divided_by: ices_limit_fraction
      title: "{ices_trigger_fraction:%} of Bmsy"
    because: With a production model, F is reduced below half of Bmsy, and is zero below B_lim.
    source: {reference: ices_practice, basis: project}
