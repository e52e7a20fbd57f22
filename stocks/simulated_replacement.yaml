# Simulated, not a real stock. Both limits come from Branch 3.
# Growth has no density dependence, and the true relative F at replacement is 2.5 kt per kg/tow.
format: 1
name: Simulated stock with catch and one survey
source: Simulated by make_simulated.py
data: data/simulated_replacement.csv
catch: {column: catch_kt, unit: kt}
indices:
  - {name: Survey, column: survey, unit: kg/tow}
