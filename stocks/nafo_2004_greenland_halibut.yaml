# A case study, through what the report says of it. The study group itself set no limits for this stock,
# so the answers are this project's reading of its text.
format: 1
name: Greenland halibut, SA 2 and Div. 3KLMNO (2004 case study)
source: NAFO 2004 (SCS Doc. 04/12), sections 4.1.1 and 4.2.1
estimates:
  replacement_rel_f:
    value: 0.998
    unit: kt per kg/tow  # inferred from the sizes of catch and index; the report prints no unit
    cv: 0.28             # the lognormal CV whose 80% interval is as wide as the printed 0.657 to 1.317
    source: NAFO 2004, 4.2.1
notes:
  - >-
    The study group doubted some assumptions of the replacement ratio for this stock, such as that recruitment is in
    proportion to SSB (4.1.1).
answers:
  has_stock_recruit: {value: no, reason: The assessment did not estimate SSB reliably (4.1.1).}
  production_fit_valid: {value: no, reason: "No production fit was put forward, and the sub-group doubted one (4.2.1)."}
  rrm_applicable: {value: yes, reason: "The correlation is -0.59, with p near 0.02 (4.2.1)."}
  has_index: {value: yes, reason: "The Canadian survey covers 1978-2002, but its peak is not printed (4.2.1)."}
