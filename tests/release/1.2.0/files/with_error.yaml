format: 1
name: Simulated stock with the error of its assessment
data: with_error.csv
ssb: {column: ssb_t, unit: t, draws: {file: with_error_draws.csv, column: ssb_t, draw_column: draw}}
recruits: {column: age1_thousands, unit: thousands, age: 1, by: calendar_year, cv_column: cv}
fishing_mortality: {column: fbar, interval: {lower: fbar_low, upper: fbar_high, level: 0.9}}
at_age:
  file: data/simulated_at_age.csv
  weight_unit: kg
  fbar_ages: [4, 7]
  plus_group: true
  numbers_unit: thousands
  numbers_year: 2025
adopted:
  b_lim: {defined_as: {series: ssb, years: [2020, 2021], times: 0.9}}
scenarios:
  recruitment: per_spawner
  recruitment_years: [2000, 2020]
  project: {years: 3, more_catches: [4000]}
  risk: {replicates: 200}
