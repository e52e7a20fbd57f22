# Simulated, not a real stock. Both limits come from Branch 2. The true Fmsy is 0.25 and the true Bmsy 100 kt.
format: 1
name: Simulated stock with catch and two surveys
source: Simulated by make_simulated.py
data: data/simulated_production.csv
catch: {column: catch_kt, unit: kt}
indices:
  - {name: Spring survey, column: spring, unit: kg/tow}
  - {name: Fall survey, column: fall, unit: kg/tow}
