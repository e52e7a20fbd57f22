# Real data. B_lim comes from Branch 1. With no at-age data, F_lim is undetermined.
format: 1
name: Cod, North Sea (year classes 1963-1999)
source: ICES WGNSSK 2001, as printed in O'Brien, Kell and Smith 2003 (ICES CM 2003/Y:10), Table 3.1.2.1
data: data/north_sea_cod.csv
ssb: {column: ssb_t, unit: t, exclude_years: [1997]}
recruits: {column: recruits_thousands, unit: thousands, age: 1, by: year_class}
trials:
  - {change: "sr_model=ricker", kept: true, reason: recruitment falls at high SSB, before: "B_lim 79,700 t, B/B_lim 0.772 in 1999, F_lim undetermined, Collapse Zone (5)", after: "B_lim 73,100 t, B/B_lim 0.841 in 1999, F_lim undetermined, Collapse Zone (5)"}
  - {change: "years 1965-", kept: false, before: "B_lim 73,100 t, B/B_lim 0.841 in 1999, F_lim undetermined, Collapse Zone (5)", after: "B_lim 72,900 t, B/B_lim 0.843 in 1999, F_lim undetermined, Collapse Zone (5)"}
  - {change: without 1997, kept: true, reason: its ageing is in doubt, before: "B_lim 73,100 t, B/B_lim 0.841 in 1999, F_lim undetermined, Collapse Zone (5)", after: "B_lim 62,300 t, B/B_lim 0.986 in 1999, F_lim undetermined, Collapse Zone (5)"}
answers:
  compensation: {value: "yes", reason: "the curve bends: see the plot"}
  b50_reliable: {value: "yes"}
adopted:
  b_lim: {value: 70000, unit: t, reason: Rounded down., measure: ssb}
settings:
  sr_model: ricker
notes:
  - "The survey's gear changed in 1983."
