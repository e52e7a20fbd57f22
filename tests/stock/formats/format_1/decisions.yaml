# Stock format 1 with invented numbers. Every later version must read this file as it stands: never edit it.
format: 1
name: A Council's decisions
ssb: {values: {2001: 600, 2002: 500, 2003: 400}, unit: t, exclude_years: [2002]}
recruits: {values: {2002: 100, 2003: 120}, unit: thousands, age: 0, by: calendar_year, lag: 1}
indices:
  - {name: Spring, values: {2002: 4, 2003: 3}, unit: kg/tow}
  - {name: Autumn, values: {2002: 5, 2003: 4}, unit: kg/tow}
index_for_proxies: Autumn
adopted:
  b_lim: {value: 300, unit: t, measure: ssb, source: The meeting of 2004}
previous:
  b_lim: {value: 250, unit: t}
