# What the rules seek, and the publications that they cite.
#
# Each rule and threshold has a basis:
#   stated         the cited text says it
#   reconstructed  it follows from the prose, but the study group's chart may differ
#   project        this program's own default, where the report leaves it to judgement

note: >-
  The study group's flow chart (NAFO 2004, Fig. 5.2) was not available to us. These branches are a
  reconstruction from the prose of its sections 5 and 6.

limits:
  - {id: f_lim, title: F_lim, measures: [fbar, catch_over_biomass, relative_f]}
  - {id: b_lim, title: B_lim, measures: [ssb, total_biomass, index, area]}

references:
  - id: nafo2004
    short: NAFO 2004
    full: >-
      NAFO 2004. Report of the NAFO Study Group on Limit Reference Points, Lorient, France, 15-20 April 2004.
      NAFO SCS Doc. 04/12.
  - id: nefsc2002
    short: NEFSC 2002
    full: >-
      NEFSC 2002. Final Report of the Working Group on Re-Evaluation of Biological Reference Points for New
      England Groundfish. Northeast Fisheries Science Center Ref. Doc. 02-04.
  - id: obrien2003
    short: O'Brien, Kell and Smith 2003
    full: >-
      O'Brien, C.M., Kell, L.T. and Smith, M.T. 2003. Evaluation of the use of segmented regression through
      simulation for a characterisation of the North Sea cod (Gadus morhua L.) stock. ICES CM 2003/Y:10.
  - id: ices1996
    short: ICES 1996
    full: ICES 1996. Report of the Comprehensive Fishery Evaluation Working Group. ICES CM 1996/Assess:20.
  - id: manual
    short: Assessment manual
    full: Assessment manual. Chapter 9, "Assessment results", of a stock assessment manual; our copy has no title page.
  - id: ices_practice
    short: ICES practice, second-hand
    full: >-
      ICES's guidelines of 2021 (doi 10.17895/ices.advice.7891), whose own text we have not seen. We know them from the
      help of Canada's Reference Point Calculator, the R packages Blim and StockRecruitSET, and assessment scripts.
  - id: nafodown
    short: NAFOdown 2026
    full: >-
      NAFOdown 2026. README and status plot of the R package NAFOdown, June 2026. A second-hand source for NAFO's
      2024 framework (NAFO COM Doc. 24-25), whose own text we have not seen.
