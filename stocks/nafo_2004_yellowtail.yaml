# A case study, through what the report says of it. It prints Fmsy but not Bmsy, so B_lim has a method and no value.
format: 1
name: Yellowtail flounder, Div. 3LNO (2004 case study)
source: NAFO 2004 (SCS Doc. 04/12), sections 4.1.2 and 4.2.2
estimates:
  production_fmsy: {value: 0.226, cv: 0.21, source: "The ASPIC fit in NAFO 2004, 4.2.2"}
current:
  # Fmsy is given as 1.48 times the F of 2002.
  fishing_mortality: {value: 0.1527, measure: catch_over_biomass, year: 2002}
answers:
  has_stock_recruit: {value: no, reason: There is no age-structured model or stock-recruit curve (4.1.2).}
  production_fit_valid: {value: yes, reason: ASPIC is the basis of the assessment (4.1.2).}
settings:
  buffer_risk: 0.2  # the report's example of REPAST
  implementation_cv: 0.4
