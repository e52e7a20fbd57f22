# Simulated, not a real stock. Both limits come from Branch 2. The true Fmsy is 0.25 and the true Bmsy 100 kt.
format: 1
name: Simulated stock with catch and two surveys
source: Simulated by make_simulated.py
data: data/simulated_production.csv
catch: {column: catch_kt, unit: kt}
indices:
  - {name: Spring survey, column: spring, unit: kg/tow}
  - {name: Fall survey, column: fall, unit: kg/tow}

# What `project` and `simulate` run. Without this block they run their defaults.
scenarios:
  project:
    options:
      - {f: 0}
      - {catch: 20}
      - {f_lim_fraction: 2/3}
      - {f_lim_fraction: 1}
  simulate:
    options:
      - {name: 2/3 Fmsy, f_lim_fraction: 2/3}
      - {name: 2/3 Fmsy misreported, f_lim_fraction: 2/3, misreporting: 0.3}
      - {name: Leaf to 0.85 Fmsy, f_lim_fraction: 0.85, rule: leaf}
