# One case for each rule that this set adds to `extended`, and for each way in which it gives way to that.

- name: A stock that was fished down through B50 outweighs the prior
  history: plateau
  at_age: yes
  settings: {prior_b50_over_b0_sd: 1}
  b_lim: {status: determined, rule: b_lim_mostly_from_the_data, method: b50_with_prior}
  f_lim: {status: determined, rule: f_lim_mostly_from_the_data, method: fmsy_with_prior}
  b_trigger: {rule: b_trigger_with_prior}

- name: With no sign of impairment both limits rest on the prior, and stay provisional
  history: narrow
  at_age: yes
  answers: {sr_usable: yes, may_borrow: yes}
  b_lim: {status: provisional, rule: b_lim_mostly_from_the_prior, method: b50_with_prior}
  f_lim: {status: provisional, rule: f_lim_mostly_from_the_prior, method: fmsy_with_prior}

- name: A B50 near or above the highest SSB gives way
  history: no_plateau
  at_age: yes
  answers: {may_borrow: yes}
  b_lim: {rule: b_lim_without_plateau}
  b_trigger: null

- name: A B50 far below every SSB gives way
  history: far_above_b50
  at_age: yes
  answers: {may_borrow: yes}
  b_lim: {rule: b_lim_from_good_recruitment}

- name: A stock that may not borrow is left to the extended rules
  history: plateau
  at_age: yes
  answers: {may_borrow: no}
  b_lim: {rule: b_lim_from_stock_recruit, value: 225}
  f_lim: {rule: f_lim_from_f_med}

- name: Estimates of SSB and recruits that are not sound give no curve
  history: narrow
  at_age: yes
  answers: {sr_usable: no}
  b_lim: {rule: b_lim_below_steady_ssb}

- name: With no vectors at age there is no unfished SSB to borrow for
  history: plateau
  b_lim: {status: determined, rule: b_lim_from_stock_recruit, value: 225}

- name: Supplied estimates need no answer on borrowing
  estimates: {b50_rmax: {value: 500, unit: t}, sr_fmsy: {value: 0.2}}
  b_lim: {rule: b_lim_from_stock_recruit, value: 500}

- name: The analyst may hold that the data do not outweigh the prior
  history: plateau
  at_age: yes
  settings: {prior_b50_over_b0_sd: 1}
  answers: {data_outweigh_prior: no}
  b_lim: {status: provisional, rule: b_lim_mostly_from_the_prior, method: b50_with_prior}
