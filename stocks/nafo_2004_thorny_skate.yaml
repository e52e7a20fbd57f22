# A case study, through what the report says of it. The study group called these analyses tentative, so the
# validity of the production fit is left as an assumption.
format: 1
name: Thorny skate, Div. 3LNO (2004 case study)
source: NAFO 2004 (SCS Doc. 04/12), sections 4.1.3, 4.2.3 and 4.3.2
estimates:
  b50_rmax: {value: 18250, unit: t, source: "Half of the change point of 36,500 t of survey SSB in NAFO 2004, 4.2.3"}
  production_fmsy: {value: 0.06, source: "The tentative ASPIC fit in NAFO 2004, 4.3.2"}
notes:
  - >-
    The study group called its analyses of this stock tentative (4.3.2), and did not say that this B50 is reliable, so
    B_lim is provisional here. For skates it recommends Fmsy and 30% of Bmsy, if the Schaefer model holds (6.9), but it
    prints no Bmsy.
answers:
  compensation: {value: yes, reason: "The segmented regression is significant, with p = 0.0018 (4.2.3)."}
  has_at_age: {value: no, reason: There are no data by age (4.2.3).}
  k_selected: {value: yes, reason: The report treats skates as K-selected (4.3.2).}
