# Simulated, not a real stock. Both limits come from Branch 1.
# The truth is a hockey stick with slope 0.8 and change point 50,000 t, so B50 is 25,000 t.
format: 1
name: Simulated stock with an age-based assessment
source: Simulated by make_simulated.py
data: data/simulated_age_based.csv
ssb: {column: ssb_t, unit: t, cv: 0.15}
recruits: {column: age1_thousands, unit: thousands, age: 1, by: calendar_year}
fishing_mortality: {column: fbar, cv: 0.15}
at_age:
  file: data/simulated_at_age.csv
  weight_unit: kg
  fbar_ages: [4, 7]
  plus_group: true
  numbers_unit: thousands
  numbers_year: 2025

# What `simulate` runs. Without this block it runs its defaults, as `project` and `risk` do here.
scenarios:
  simulate:
    options:
      - {name: Ramp, f_lim_fraction: 2/3, rule: ramp, catch_change: 0.2}
      - {name: Stock overestimated, f_lim_fraction: 2/3, rule: ramp, catch_change: 0.2, assessment_bias: 0.3}
      - {name: Recruitment halved, f_lim_fraction: 2/3, rule: ramp, catch_change: 0.2, recruitment_fall: 0.5}
