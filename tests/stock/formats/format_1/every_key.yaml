# Stock format 1 with invented numbers. Every later version must read this file as it stands: never edit it.
format: 1
name: Every key
source: Invented
notes: [A first note., A second note.]
data:
  file: series.csv
  encoding: UTF-8
  separator: semicolon
  decimal: comma
  missing: [-9]
  year_column: season
  where: {stock: north}
ssb: {column: ssb, unit: tonnes, cv: 0.2, years: [2001, 2003]}
recruits: {file: numbers.csv, unit: thousands, age: 1, by: calendar_year}
fishing_mortality: {values: {2001: 0.3, 2002: NA, 2003: 2e-1}}
catch: {column: catch, unit: kt}
indices:
  - {name: Autumn, file: survey.xlsx, sheet: Autumn, column: biomass, unit: kg/tow, timing: end, weight: 2}
at_age:
  file: at_age.csv
  natural_mortality: {value: 0.2}
  selectivity: {file: f.csv}
  maturity: {column: ogive}
  stock_weight: {file: weights.csv, years: [2003, 2003]}
  catch_weight: {file: weights.csv}
  numbers: {file: numbers.csv}
  numbers_cv: 0.3
  years: [2002, 2003]
  ages: [1, 3]
  weight_unit: kg
  fbar_ages: [2, 3]
  plus_group: true
  f_before_spawning: 0.1
  m_before_spawning: 0.25
  numbers_unit: thousands
  numbers_year: 2003
survey_sets:
  file: sets.csv
  area_unit: nmi2
  years: [2001, 2002]
  columns: {year: YR, stratum: STRAT, stratum_area: AREA, catch: N}
estimates:
  production_bmsy: {value: 900, unit: t, cv: 0.2, source: An assessment}
  production_fmsy: {draws: {file: draws.csv, column: fmsy}}
current:
  biomass: {value: 400, unit: t, measure: ssb, cv: 0.1, year: 2003}
  fishing_mortality: {measure: fbar, draws: {file: draws.csv, column: f}}
answers:
  peak_state: {value: bmsy, reason: Fished before the survey.}
  index_valid: yes
adopted:
  f_lim: {value: 0.3}
  b_lim: {value: 300, unit: t, reason: A choice.}
settings: {spr_percent: 40}
scenarios: {}
