# One case for each rule that decides. `history` names a series in made_up.py, and `at_age` adds its life history.

- name: With no data and no answers, neither limit can be set
  f_lim: {status: undetermined, rule: no_f_lim}
  b_lim: {status: undetermined, rule: no_b_lim}
  b_upper: null

- name: A sound curve gives Bmsy and Fmsy
  answers: {has_stock_recruit: yes, compensation: yes, b50_reliable: yes, has_at_age: yes}
  f_lim: {status: method_only, rule: f_lim_from_stock_recruit, method: sr_fmsy}
  b_lim: {status: method_only, rule: b_lim_from_stock_recruit, method: sr_bmsy}

- name: The limit is 40% of Bmsy, the upper reference 80%, and the removal reference Fmsy
  estimates: {production_bmsy: {value: 1000, unit: t}, production_fmsy: {value: 0.2}}
  b_lim: {rule: b_lim_from_production, value: 400}
  b_upper: {rule: upper_stock_reference, value: 800}
  f_lim: {rule: f_lim_from_production, value: 0.2}

- name: The first proxies rest on F0.1, even where a period is named
  history: best_at_the_lowest
  at_age: yes
  answers: {productive_period: 2001-2005}
  f_lim: {status: provisional, rule: f_lim_from_f01, value: 0.432456} # 0.2 (sqrt 10 - 1)
  b_lim: {status: provisional, rule: b_lim_from_f01, value: 174.95} # 0.4 x 205 / (1 - exp(-0.632456))
  b_upper: {status: provisional, value: 349.89}

- name: The second proxies are the mean SSB and the mean F of a productive period
  history: steady
  f: 0.25
  answers: {productive_period: 2001-2005}
  b_lim: {status: provisional, rule: b_lim_from_ssb_in_period, value: 340} # 0.4 x 850
  b_upper: {value: 680}
  f_lim: {status: provisional, rule: f_lim_from_period, value: 0.25}

- name: An F that caused a decline gives way to natural mortality
  history: collapsed
  f: 0.6
  answers: {productive_period: 2001-2005}
  estimates: {natural_mortality: {value: 0.15}}
  b_lim: {rule: b_lim_from_ssb_in_period, value: 320}
  f_lim: {status: provisional, rule: f_lim_from_natural_mortality, value: 0.15}

- name: The last proxy for Bmsy is half of the highest SSB
  history: collapsed
  b_lim: {status: provisional, rule: b_lim_from_highest_ssb, value: 200}
  b_upper: {value: 400}
  f_lim: {status: undetermined, rule: no_f_lim}

- name: A period outside the series gives way to the highest SSB
  history: collapsed
  answers: {productive_period: 1970-1980}
  b_lim: {rule: b_lim_from_highest_ssb, value: 200}

- name: An index serves for the productive period
  history: survey
  answers: {productive_period: 2001-2003}
  b_lim: {status: provisional, rule: b_lim_from_index_in_period, value: 20, unit: kg/tow}
  b_upper: {value: 40, unit: kg/tow}

- name: An index serves for the highest biomass
  history: survey
  b_lim: {status: provisional, rule: b_lim_from_highest_index, value: 12}

- name: The highest biomass may be that of an earlier survey, on the scale of the present one
  history: two_surveys
  b_lim: {status: provisional, rule: b_lim_from_earlier_index, value: 40, unit: kg/tow}

- name: A few years of SSB do not stand in the way of a long index
  history: survey_and_a_few_ssbs
  b_lim: {rule: b_lim_from_highest_index, value: 12, unit: kg/tow}

- name: Nor do they take its place in the productive period
  history: survey_and_a_few_ssbs
  answers: {productive_period: 2001-2003}
  b_lim: {rule: b_lim_from_index_in_period, value: 20, unit: kg/tow}

- name: An index that does not track the stock gives nothing
  history: survey
  answers: {index_valid: no}
  b_lim: {status: undetermined, rule: no_b_lim}
