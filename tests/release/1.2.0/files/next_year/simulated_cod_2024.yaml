# Written by lrpexpert update. 'lrpexpert check' shows how it is read.
format: 1
name: simulated_cod_2024
source: Assessment tables in simulated_cod_2025

# How the import derived its values. Reports repeat these notes.
notes:
  - "Recruits are of age 1: they equal that column of the numbers at age."
  - "The vectors at age are means of 2023-2025, the last years in which all their tables have every age."
  - "The source does not give the shares of F and M before spawning; unless set, they are 0."

# The table of series, one row a year.
data: simulated_cod_2024-series.csv

# Spawning stock biomass.
ssb:
  column: ssb
  unit: t
  cv_column: ssb_cv
  cv: 0.2

# Recruits. By calendar year, each is paired with the SSB of `age` years before.
recruits:
  column: recruits
  unit: thousands
  by: calendar_year
  age: 1

# Mean F over the reference ages.
fishing_mortality:
  column: fbar
  cv_column: fbar_cv
  cv: 0.2

# Total catch in weight.
catch:
  column: catch
  unit: t

# Vectors at age. Per-recruit methods need them to start at the age of the recruits: see `ages`.
at_age:
  natural_mortality:
    file: simulated_cod_2024-natural_mortality.csv
  selectivity:
    file: simulated_cod_2024-selectivity.csv
  maturity:
    file: simulated_cod_2024-maturity.csv
  stock_weight:
    file: simulated_cod_2024-stock_weight.csv
  catch_weight:
    file: simulated_cod_2024-catch_weight.csv
  years: [2023, 2025]
  weight_unit: kg
  fbar_ages: [4, 7]
  plus_group: true
  numbers:
    file: simulated_cod_2024-numbers.csv
  numbers_year: 2025
  numbers_unit: thousands
settings:
  bootstrap_draws: 200
previous:
  f_lim: {value: 0.327, unit: per year, measure: fbar, source: "Fmsy from the stock-recruit curve, by the rules of NAFO (2004)"}
  b_lim: {value: 8361.71, unit: t, reason: it recovered from there, measure: ssb, was_defined_as: {series: ssb, years: [2010, 2010]}}
adopted:
  b_lim: {reason: it recovered from there, defined_as: {series: ssb, years: [2010, 2010]}}
answers:
  compensation: {value: "yes"}
  b50_reliable: {value: "yes"}
