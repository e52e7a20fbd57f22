# One case for each rule that decides. `history` names a series in made_up.py, and `at_age` adds its life history.
# Where no answer gives the type, the evidence must find it. exp(1.645 x 0.2) is 1.38958.

- name: With no data and no answers, neither limit can be set
  f_lim: {status: undetermined, rule: no_f_lim}
  b_lim: {status: undetermined, rule: no_b_lim}
  b_pa: null

- name: Type 1 takes the lowest SSB that gave a large year class
  history: spasmodic
  at_age: yes
  f: 0.9
  b_lim: {status: determined, rule: type_1, method: large_class_ssb, value: 500}

- name: Type 1 takes Bloss if F has been low
  history: spasmodic
  at_age: yes
  f: 0.1
  b_lim: {status: determined, rule: type_1_lightly_fished, method: b_loss, value: 100}

- name: Type 2 takes the change point itself, and F_lim is the F that holds the stock there
  history: plateau
  at_age: yes
  b_lim: {status: determined, rule: type_2, method: change_point, value: 450}
  f_lim: {status: determined, rule: f_lim_from_b_lim, title: ICES F_lim, value: 0.49315} # -ln(1 - 0.5) - 0.2
  b_pa: {rule: b_pa, value: 625.31}
  b_trigger: null

- name: Bpa takes the assessment's sigma where that is above 0.2
  history: plateau
  ssb_cv: 0.4
  b_pa: {rule: b_pa_from_the_assessment, value: 848.09} # 450 exp(1.645 sqrt(ln 1.16))

- name: Sigma is never below 0.2
  history: plateau
  ssb_cv: 0.1
  b_pa: {rule: b_pa, value: 625.31}

- name: Type 3 is a judgement, by default the lowest SSBs that gave good recruitment
  history: no_plateau
  b_lim: {status: provisional, rule: type_3_good_recruitment, method: good_recruitment_ssb}

- name: Type 3 may take the highest SSB
  history: no_plateau
  answers: {type_3_basis: highest_ssb}
  b_lim: {status: provisional, rule: type_3_highest_ssb, value: 1200}

- name: Type 3 may take the lowest SSB that gave a large year class
  history: no_plateau
  answers: {type_3_basis: large_year_class}
  b_lim: {status: provisional, rule: type_3_large_year_class, value: 1000}

- name: Type 4 has no B_lim, and so no Bpa and no F_lim
  history: falling
  at_age: yes
  b_lim: {status: undetermined, rule: type_4}
  f_lim: {status: undetermined, rule: no_f_lim}
  b_pa: null

- name: Type 5 takes Bloss
  history: best_at_the_lowest
  b_lim: {status: determined, rule: type_5, method: b_loss, value: 100}
  b_pa: {rule: b_pa, value: 138.958}

- name: Type 5 takes the lowest SSBs that gave good recruitment, where Bloss did not
  history: poor_at_the_lowest
  b_lim: {status: provisional, rule: type_5_untried_low, value: 533.333} # 400, 500 and 700

- name: In type 6 Bloss serves as Bpa, and B_lim is Bpa over 1.4
  history: narrow
  answers: {f_has_been_low: yes}
  b_lim: {status: provisional, rule: type_6_lightly_fished, value: 500}
  b_pa: {status: provisional, rule: b_pa_at_b_loss, value: 700}

- name: In type 6 Bloss is no buffer after heavy fishing
  history: narrow
  answers: {f_has_been_low: no}
  b_lim: {status: provisional, rule: type_6, value: 730} # 700, 730 and 760

- name: The analyst may overrule the type
  history: best_at_the_lowest
  answers: {ices_type: type_4}
  b_lim: {status: undetermined, rule: type_4}

- name: With answers alone, the method is named
  answers: {has_stock_recruit: yes, ices_type: type_2}
  b_lim: {status: method_only, rule: type_2, method: change_point}

- name: A production model gives 0.3 Bmsy, a trigger of 0.5 Bmsy and 1.7 Fmsy
  estimates: {production_bmsy: {value: 1000, unit: t}, production_fmsy: {value: 0.2}}
  b_lim: {rule: b_lim_from_production, value: 300}
  b_trigger: {rule: b_trigger, value: 500}
  f_lim: {rule: f_lim_from_production, value: 0.34}
  b_pa: null

- name: A production model cannot give the F that leads to another method's B_lim
  history: plateau
  answers: {has_catch_and_index: yes, production_fit_valid: yes}
  b_lim: {rule: type_2}
  f_lim: {status: undetermined, rule: no_f_lim}

- name: SSB alone gives Bloss
  history: steady
  b_lim: {status: provisional, rule: b_lim_from_ssb_alone, value: 700}

- name: The latest SSB of a falling stock is no B_lim
  history: recovered
  b_lim: {status: undetermined, rule: no_b_lim}

- name: An index alone gives nothing
  history: survey
  b_lim: {status: undetermined, rule: no_b_lim}
