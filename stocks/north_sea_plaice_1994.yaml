# Real data. At-age vectors alone give F_lim from SSB per recruit, and no B_lim.
format: 1
name: Plaice, North Sea (at-age vectors of 1994)
source: ICES North Sea Demersal Working Group 1995, as printed in ICES CM 1996/Assess:20, Table 6.6.1
at_age:
  file: data/north_sea_plaice_1994_at_age.csv
  weight_unit: kg
  fbar_ages: [2, 10]
  plus_group: true
