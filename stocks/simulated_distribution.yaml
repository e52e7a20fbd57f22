# Simulated, not a real stock. B_lim comes from Branch 4.
# The true greatest area is 16,000 km2. The survey of 2020 is partial.
format: 1
name: Simulated skate with a shrinking range
source: Simulated by make_simulated.py
survey_sets:
  file: data/simulated_survey_sets.csv
  area_unit: km2
  columns: {year: year, stratum: stratum, stratum_area: area_km2, catch: number}
answers:
  limited_dispersal: {value: yes, reason: The simulated species lays its eggs on the bottom.}
