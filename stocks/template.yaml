# A stock file to copy and fill in. Only `format` and `name` are required: on the lines that you need, remove the #
# and the one space after it.
# 'lrpexpert check FILE' shows how it was read, and 'lrpexpert import' writes one from files that you have.
# Indent with spaces. Paths start from the folder of this file.
format: 1
name: My stock
# source: Where the data come from

# The rule set: nafo_2004 (the default), extended, with_priors, ices or dfo.
# rules: nafo_2004

# The default table for the series: CSV or a workbook, one row a year, with a column named year.
# data: series.csv

# --- Stock and recruitment
# ssb: {column: ssb, unit: t}                # t, kt, kg or index
# recruits:
#   column: recruits
#   unit: thousands                          # individuals, thousands, millions, billions or index
#   by: calendar_year                        # or year_class, if each stands beside the SSB that produced it
#   age: 3
# fishing_mortality: {column: fbar}

# Any series may have its error by year. Add one of these to it:
# 'cv_column: ssb_cv', with CVs as fractions;
# 'interval: {lower: ssb_low, upper: ssb_high, level: 0.9}'; or
# 'draws: {file: mcmc.csv, column: ssb, draw_column: iter}', with a row for each draw and year.

# --- Catch and indices of biomass. All indices serve the production model.
# The index methods use the first with 10 years that still runs, unless index_for_proxies names another.
# To leave an index out, add 'exclude: true' to it. To leave years out of a series, add 'exclude_years: [1998]'.
# catch: {column: catch, unit: t}
# indices:
#   - {name: Spring survey, column: spring, unit: kg/tow}
#   - {name: Autumn survey, column: autumn, unit: kg/tow, timing: end, years: [1995, 2024]}
# index_for_proxies: Spring survey

# --- Vectors at age, for the per-recruit methods
# at_age:
#   file: at_age.csv                         # age, natural_mortality, selectivity, maturity, stock_weight, catch_weight
#   weight_unit: kg
#   fbar_ages: [4, 6]                        # the ages over which mean F is taken
#   plus_group: true                         # whether the oldest age includes all older fish
# For a projection, add a column of numbers on 1 January, with 'numbers_year: 2024' and 'numbers_unit: thousands'.

# --- Survey sets, one row each (those that caught nothing too), for the area occupied
# survey_sets:
#   file: sets.csv
#   area_unit: km2
#   columns: {year: year, stratum: stratum, stratum_area: area, catch: number}

# --- Results of your own assessment, which replace those that lrpexpert would fit
# estimates:
#   production_bmsy: {value: 90000, unit: t, cv: 0.2, source: The latest assessment}

# --- Your answers to the rules' questions. 'lrpexpert ask FILE' asks them, and 'lrpexpert rules show' lists them.
# answers:
#   peak_state:
#     value: bmsy
#     reason: The stock had been fished for decades before the survey began.

# --- What the Council chose. It is the limit in force, and the rules' value is shown beside it.
# adopted:
#   b_lim: {value: 60000, unit: t, measure: ssb, reason: Read from the stock-recruit scatter.}
# A B_lim that follows each new assessment has, in place of its value and unit,
# 'defined_as: {series: Spring survey, years: [1991, 2020], times: 0.3}'. The series may also be ssb.

# --- What was in force before this meeting, to show the change
# previous:
#   b_lim: {value: 50000, unit: t, measure: ssb, source: The last meeting}

# --- Options for 'lrpexpert project'. Without them it tries its own.
# scenarios:
#   project:
#     years: 4
#     options:
#       - {catch: 5000}
#       - {f_lim_fraction: 2/3}

# --- Settings. 'lrpexpert rules show --setting NAME' explains one.
# settings:
#   spr_percent: 40
