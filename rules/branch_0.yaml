# Rules are tried in the order written. F_lim and B_lim each take the first method that applies.

branches:
  - {id: 0, title: "Which data are there?"}

questions:
  - id: has_stock_recruit
    label: Stock-recruit data?
    text: Are there estimates of SSB and recruitment, from an assessment or a survey?
    why: >-
      The preferred limits come from the way that recruitment falls at low SSB, which needs both series over enough
      year classes. Survey indices of the two will serve.
    about_data: yes
    evidence:
      - {text: Stock-recruit pairs, fact: inventory.pairs, at_least: min_pairs}
    unlock: SSB and recruits for at least {min_pairs} year classes (ssb, recruits).
    if_no:
      - reason: SSB and recruits are not known for enough years.
    source: {reference: nafo2004, section: 5 and 4.2.1, basis: reconstructed}
    evidence_source: {basis: project}
    assume_source: {basis: project}

  - id: has_catch_and_index
    label: Catch and an index?
    text: Are there total catches and a biomass index for the same years?
    why: A production model and the replacement ratio both read the stock's productivity from how an index responds to catch.
    about_data: yes
    evidence:
      - {text: Years with both, fact: inventory.catch_and_index_years, at_least: min_years}
    unlock: Catch and a biomass index for at least {min_years} of the same years (catch, indices).
    if_no:
      - reason: Catch and a biomass index are not both known for enough years.
    source: {reference: nafo2004, section: "5", basis: reconstructed}
    evidence_source: {basis: project}
    assume_source: {basis: project}

rules:
  - id: start_with_stock_recruit
    when: {branch: 0, has_stock_recruit: yes}
    go_to: 1
    because: Limits from a stock-recruit curve are preferred to all others, so they are tried first.
    source: {reference: nafo2004, section: 5 and 4.2.1, basis: reconstructed}

  - id: start_with_production
    when: {branch: 0, has_catch_and_index: yes}
    go_to: 2
    because: Without stock-recruit data, a production model is the next choice.
    source: {reference: nafo2004, section: "5", basis: reconstructed}

  - id: start_with_proxies
    when: {branch: 0}
    go_to: 3
    because: The data allow neither a stock-recruit curve nor a production model, so only proxies remain.
    source: {reference: nafo2004, section: "5", basis: reconstructed}
