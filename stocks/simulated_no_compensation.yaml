# Simulated, not a real stock. Recruitment is proportional to SSB (0.8 per kg), so F_lim is Fmed and there is no B_lim.
format: 1
name: Simulated stock with no compensation
source: Simulated by make_simulated.py
data: data/simulated_no_compensation.csv
ssb: {column: ssb_t, unit: t}
recruits: {column: age1_thousands, unit: thousands, age: 1, by: calendar_year}
fishing_mortality: {column: fbar}
at_age: {file: data/simulated_at_age.csv, weight_unit: kg, fbar_ages: [4, 7], plus_group: true}
