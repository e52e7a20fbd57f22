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
