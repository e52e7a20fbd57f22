branches:
  - {id: 4, title: Spatial distribution}

questions:
  - id: has_occupancy
    label: Area occupied known?
    text: Is the area that the stock occupies known by year?
    why: A shrinking range can show serious harm where abundance cannot be measured.
    about_data: yes
    evidence:
      - {text: "Years of survey, full or partial", fact: inventory.occupancy_years, at_least: min_years}
    unlock: Survey sets or the area occupied for at least {min_years} years (survey_sets or area_occupied).
    if_no:
      - reason: The area that the stock occupies is not known.
    source: {reference: nafo2004, section: "5", basis: reconstructed}
    evidence_source: {basis: project}
    assume_source: {basis: project}

  - id: limited_dispersal
    label: Limited dispersal?
    text: Do the eggs and young disperse little or not at all?
    why: >-
      For a species whose young disperse little, such as a skate, the pattern of distribution matters most, and a
      large loss of range is taken as serious harm.
    look_at: occupancy
    source: {reference: nafo2004, section: 4.3.5 and 6.12, basis: stated}

methods:
  - id: area_decline
    title: "{area_fraction:%} of the greatest area occupied"
    from: occupancy.greatest
    measure: area
    estimate:
      id: greatest_area
      title: The greatest area occupied
      shows: [has_occupancy]

rules:
  - id: b_lim_from_area
    when: {branch: 4, has_occupancy: yes, limited_dispersal: yes}
    decide: {limit: b_lim, method: area_decline, times: area_fraction}
    because: For a species that disperses little, the loss of more than three quarters of its range is taken as serious harm.
    source: {reference: nafo2004, section: 5 and 6.12, basis: stated}

  - id: no_b_lim
    when: {branch: 4}
    decide: {limit: b_lim}
    because: No method for B_lim applies to these data.
    source: {reference: nafo2004, section: "5", basis: reconstructed}
