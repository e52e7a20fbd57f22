format: 1
name: Errors by year
source: Invented
data: errors.csv
ssb: {unit: t, draws: {file: errors_draws.csv, column: ssb, draw_column: iter}}
catch: {column: catch, unit: t, cv_column: catch_cv}
indices:
  - {name: Spring, column: spring, unit: kg/tow, interval: {lower: low, upper: high, level: 0.9}}
adopted:
  b_lim: {defined_as: {series: Spring, years: [2001, 2002], times: 0.5}}
previous:
  b_lim: {value: 2, unit: kg/tow, measure: index, was_defined_as: {series: Spring, years: [2001, 2002], times: 0.5}}
