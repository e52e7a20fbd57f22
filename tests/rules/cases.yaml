# One case for each leaf of the tree, and for the ways in which answers can be missing or supplied.

- name: With no data and no answers, neither limit can be set
  f_lim: {status: undetermined, rule: no_f_lim}
  b_lim: {status: undetermined, rule: no_b_lim}

- name: Compensation with at-age data gives both limits from the curve
  answers: {has_stock_recruit: yes, compensation: yes, b50_reliable: yes, has_at_age: yes}
  f_lim: {status: method_only, rule: f_lim_from_stock_recruit, method: sr_fmsy}
  b_lim: {status: method_only, rule: b_lim_from_stock_recruit, method: b50_rmax}

- name: An unreliable B50 leaves B_lim to the production model, and Fmsy stands
  answers: {has_stock_recruit: yes, compensation: yes, b50_reliable: no, has_at_age: yes,
    has_catch_and_index: yes, production_fit_valid: yes}
  f_lim: {status: method_only, rule: f_lim_from_stock_recruit, method: sr_fmsy}
  b_lim: {status: method_only, rule: b_lim_from_production, method: bmsy_fraction}

- name: Without at-age data F_lim goes on, and a later branch does not replace B50
  answers: {has_stock_recruit: yes, compensation: yes, b50_reliable: yes,
    has_catch_and_index: yes, production_fit_valid: yes}
  f_lim: {status: method_only, rule: f_lim_from_production, method: production_fmsy}
  b_lim: {status: method_only, rule: b_lim_from_stock_recruit, method: b50_rmax}

- name: A valid production fit gives both limits
  answers: {has_catch_and_index: yes, production_fit_valid: yes}
  f_lim: {status: method_only, rule: f_lim_from_production, method: production_fmsy}
  b_lim: {status: method_only, rule: b_lim_from_production, method: bmsy_fraction}

- name: A usable scatter without compensation gives Fmed
  answers: {has_stock_recruit: yes, compensation: no, has_at_age: yes, sr_usable: yes}
  f_lim: {status: method_only, rule: f_lim_from_f_med, method: f_med}
  b_lim: {status: undetermined, rule: no_b_lim}

- name: The replacement ratio comes before SSB per recruit
  answers: {has_catch_and_index: yes, production_fit_valid: no, rrm_applicable: yes, has_at_age: yes}
  f_lim: {status: method_only, rule: f_lim_from_replacement, method: replacement_ratio}
  b_lim: {status: undetermined, rule: no_b_lim}

- name: An unusable scatter leaves SSB per recruit
  answers: {has_stock_recruit: yes, compensation: no, has_at_age: yes, sr_usable: no}
  f_lim: {status: method_only, rule: f_lim_from_spr, method: f_spr}
  b_lim: {status: undetermined, rule: no_b_lim}

- name: A ratio that does not fall leaves no F_lim
  answers: {has_catch_and_index: yes, production_fit_valid: no, rrm_applicable: no}
  f_lim: {status: undetermined, rule: no_f_lim}
  b_lim: {status: undetermined, rule: no_b_lim}

- name: An unfished peak gives the index method
  answers: {has_index: yes, index_valid: yes, peak_state: unexploited}
  f_lim: {status: undetermined, rule: no_f_lim}
  b_lim: {status: method_only, rule: b_lim_from_unfished_peak, method: index_decline}

- name: A peak at Bmsy gives 30% of it
  answers: {has_index: yes, index_valid: yes, peak_state: bmsy}
  estimates: {highest_index: {value: 200, unit: kg/tow}}
  f_lim: {status: undetermined, rule: no_f_lim}
  b_lim: {status: determined, rule: b_lim_from_peak_at_bmsy, value: 60, unit: kg/tow}

- name: A peak at half of Bmsy gives 60% of it
  answers: {has_index: yes, index_valid: yes, peak_state: below_bmsy, peak_fraction_of_bmsy: 0.5}
  estimates: {highest_index: {value: 200, unit: kg/tow}}
  f_lim: {status: undetermined, rule: no_f_lim}
  b_lim: {status: determined, rule: b_lim_from_depleted_peak, value: 120}

- name: A peak below Bmsy needs its fraction
  answers: {has_index: yes, index_valid: yes, peak_state: below_bmsy}
  f_lim: {status: undetermined, rule: no_f_lim}
  b_lim: {status: needs_answer}

- name: An assumed peak gives a provisional 15%
  estimates: {highest_index: {value: 200, unit: kg/tow}}
  f_lim: {status: undetermined, rule: no_f_lim}
  b_lim: {status: provisional, rule: b_lim_from_unfished_peak, value: 30}

- name: An invalid index leads to the area occupied
  answers: {has_index: yes, index_valid: no, has_occupancy: yes, limited_dispersal: yes}
  f_lim: {status: undetermined, rule: no_f_lim}
  b_lim: {status: method_only, rule: b_lim_from_area, method: area_decline}

- name: A supplied area gives a quarter of it
  answers: {limited_dispersal: yes}
  estimates: {greatest_area: {value: 1000, unit: km2}}
  f_lim: {status: undetermined, rule: no_f_lim}
  b_lim: {status: determined, rule: b_lim_from_area, value: 250, unit: km2}

- name: A species that disperses has no B_lim from its range
  answers: {has_occupancy: yes, limited_dispersal: no}
  f_lim: {status: undetermined, rule: no_f_lim}
  b_lim: {status: undetermined, rule: no_b_lim}

- name: Dispersal is never assumed, and F_lim still goes as far as it can
  answers: {has_occupancy: yes, has_at_age: yes}
  f_lim: {status: method_only, rule: f_lim_from_spr, method: f_spr}
  b_lim: {status: needs_answer}

- name: Unknown compensation does not hold up an F_lim that cannot use it
  answers: {has_stock_recruit: yes}
  f_lim: {status: undetermined, rule: no_f_lim}
  b_lim: {status: needs_answer}

- name: An unknown first answer holds up both limits
  answers: {has_stock_recruit: unknown}
  f_lim: {status: needs_answer}
  b_lim: {status: needs_answer}

- name: Supplied production estimates are provisional until the fit is accepted
  estimates: {production_fmsy: {value: 0.2}, production_bmsy: {value: 1e5, unit: t}}
  f_lim: {status: provisional, value: 0.2, unit: per year}
  b_lim: {status: provisional, value: 30000, unit: t}

- name: Supplied curve estimates open Branch 1
  answers: {compensation: yes}
  estimates: {sr_fmsy: {value: 0.3}, b50_rmax: {value: 50, unit: kt}}
  f_lim: {status: determined, method: sr_fmsy, value: 0.3}
  b_lim: {status: provisional, method: b50_rmax, value: 50}

- name: A supplied Fmed is used once compensation is denied
  answers: {compensation: no, sr_usable: yes}
  estimates: {f_med: {value: 0.4}}
  f_lim: {status: determined, method: f_med, value: 0.4}
  b_lim: {status: undetermined, rule: no_b_lim}

- name: A supplied relative F is halved
  answers: {production_fit_valid: no}
  estimates: {replacement_rel_f: {value: 1, unit: kt per kg/tow}}
  f_lim: {status: provisional, method: replacement_ratio, value: 0.5}
  b_lim: {status: undetermined, rule: no_b_lim}

- name: A supplied F at 35% SPR needs no answer
  estimates: {f_spr: {value: 0.15}}
  f_lim: {status: determined, method: f_spr, value: 0.15}
  b_lim: {status: undetermined, rule: no_b_lim}
