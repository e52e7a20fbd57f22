# One case for each rule that decides. `history` names a series in made_up.py, and `at_age` adds its life history.

- name: With no data and no answers, neither limit can be set
  f_lim: {status: undetermined, rule: no_f_lim}
  b_lim: {status: undetermined, rule: no_b_lim}

- name: A sound curve gives both limits, as in 2004
  answers: {has_stock_recruit: yes, compensation: yes, b50_reliable: yes, has_at_age: yes}
  f_lim: {status: method_only, rule: f_lim_from_stock_recruit, method: sr_fmsy}
  b_lim: {status: method_only, rule: b_lim_from_stock_recruit, method: b50_rmax}

- name: B50 is half of the change point, and an Fmsy that is Fcrash gives way
  history: plateau
  at_age: yes
  f_lim: {rule: f_lim_from_f_med, method: f_med}
  b_lim: {status: determined, rule: b_lim_from_stock_recruit, value: 225}

- name: F_lim does not rest on a curve whose B50 was rejected
  answers: {has_stock_recruit: yes, compensation: yes, b50_reliable: no, has_at_age: yes,
    has_catch_and_index: yes, production_fit_valid: yes}
  f_lim: {status: method_only, rule: f_lim_from_production, method: production_fmsy}
  b_lim: {status: method_only, rule: b_lim_from_production, method: bmsy_fraction}

- name: A production model comes before the SSB series
  history: recovered
  estimates: {production_bmsy: {value: 1000, unit: t}, production_fmsy: {value: 0.2}}
  f_lim: {rule: f_lim_from_production, value: 0.2}
  b_lim: {rule: b_lim_from_production, value: 300}

- name: With no plateau, B_lim is the 90th percentile of recruits over that of survival
  history: no_plateau
  b_lim: {status: provisional, rule: b_lim_without_plateau, method: high_survival_ssb, value: 997.52} # 329.18 / 0.33

- name: Where every proxy would collapse the stock, F_lim is half of Fcrash
  history: no_plateau
  at_age: yes
  f_lim: {status: provisional, rule: f_lim_under_ceilings, value: 0.078337} # (-ln(1 - 0.3) - 0.2) / 2

- name: With no impairment, B_lim is the mean of the three lowest SSBs that gave median recruitment
  history: poor_at_the_lowest
  b_lim: {status: provisional, rule: b_lim_from_good_recruitment, value: 533.333} # 400, 500 and 700

- name: A narrow scatter puts B_lim below the lowest SSB
  history: narrow
  b_lim: {status: provisional, rule: b_lim_below_narrow_range, value: 500} # 700 / 1.4

- name: With SSB alone, a recovery counts and a later low does not
  history: recovered
  b_lim: {status: provisional, rule: b_lim_from_recovery_on_record, value: 200}

- name: A steady SSB puts B_lim below its lowest
  history: steady
  b_lim: {status: provisional, rule: b_lim_below_steady_ssb, value: 500}

- name: A collapse does not drag B_lim below 30% of the highest SSB
  history: collapsed
  b_lim: {status: provisional, rule: b_lim_without_recovery, value: 300}

- name: After a lesser fall, B_lim is the lowest SSB
  history: halved
  b_lim: {status: provisional, rule: b_lim_without_recovery, value: 450}

- name: The SSB series comes before the index
  history: collapsed
  answers: {has_index: yes, index_valid: yes, peak_state: unexploited}
  b_lim: {rule: b_lim_without_recovery}

- name: An unusable scatter leaves the SSB series, and SSB per recruit
  answers: {has_stock_recruit: yes, compensation: no, sr_usable: no, has_at_age: yes}
  f_lim: {status: method_only, rule: f_lim_from_spr, method: f_spr}

- name: At-age data alone give F35%SPR
  at_age: yes
  f_lim: {status: determined, rule: f_lim_from_spr, value: 0.52963} # -ln(1 - (1 - exp(-0.2)) / 0.35) - 0.2

- name: The replacement ratio comes before SSB per recruit
  answers: {has_catch_and_index: yes, production_fit_valid: no, rrm_applicable: yes, has_at_age: yes}
  f_lim: {status: method_only, rule: f_lim_from_replacement, method: replacement_ratio}

- name: An unfished peak gives 15% of the index
  history: survey
  answers: {index_valid: yes, peak_state: unexploited}
  b_lim: {status: determined, rule: b_lim_from_unfished_peak, value: 9}

- name: A peak at Bmsy gives 30% of the index
  history: survey
  answers: {index_valid: yes, peak_state: bmsy}
  b_lim: {status: determined, rule: b_lim_from_peak_at_bmsy, value: 18}

- name: A depleted peak is first scaled up to Bmsy
  history: survey
  answers: {index_valid: yes, peak_state: below_bmsy, peak_fraction_of_bmsy: 0.5}
  b_lim: {status: determined, rule: b_lim_from_depleted_peak, value: 36}

- name: Limited dispersal gives the area method
  answers: {has_occupancy: yes, limited_dispersal: yes}
  b_lim: {status: method_only, rule: b_lim_from_area, method: area_decline}

- name: The index's mean over named years stands for Bmsy, and gives a B_trigger too
  history: survey
  answers: {bmsy_years: 2001-2003, index_valid: yes}
  b_lim: {status: determined, rule: b_lim_from_index_mean, value: 15, unit: kg/tow}
  b_trigger: {rule: b_trigger_from_index_mean, value: 37.5}

- name: With no years named, the peak serves and there is no B_trigger
  history: survey
  answers: {peak_state: bmsy, index_valid: yes}
  b_lim: {status: determined, rule: b_lim_from_peak_at_bmsy, value: 18}
  b_trigger: null
