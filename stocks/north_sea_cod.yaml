# Real data. B_lim comes from Branch 1. With no at-age data, F_lim is undetermined.
format: 1
name: Cod, North Sea (year classes 1963-1999)
source: ICES WGNSSK 2001, as printed in O'Brien, Kell and Smith 2003 (ICES CM 2003/Y:10), Table 3.1.2.1
data: data/north_sea_cod.csv
ssb: {column: ssb_t, unit: t}
recruits: {column: recruits_thousands, unit: thousands, age: 1, by: year_class}
