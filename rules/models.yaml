# What the status and the simulations need to know of the analyses, beyond the methods that give a limit.

# The models that `project`, `risk` and `simulate` can run. A limit's measure chooses among them (NEFSC 2002, 2.4).
#
#   accepted_by        a no to any of these questions rejects the model
#   curve_needs        those of them that the data need meet only where recruitment follows a curve
#   curve_accepted_by  a no to this one puts only that curve in doubt
#   curve_gives        the quantities that rest on that curve
#   curves_from        where a limit comes from this analysis, the replicates follow the curves of its posterior, and
#                      curve_accepted_by is not asked
#   bmsy               where a limit comes from this analysis, B_trigger is a share of this quantity
models:
  - id: age_structured
    title: age-structured
    measures: [ssb, fbar]
    needs: An age-structured model needs 'ssb', 'recruits' and 'at_age'.
    accepted_by: [has_stock_recruit, has_at_age, sr_usable]
    curve_needs: [has_stock_recruit]
    curve_accepted_by: compensation
    curve_gives: [stock_recruit.b50, msy.fmsy, msy.bmsy, borrowed_curve.b50, borrowed_curve.fmsy]
    curves_from: borrowed_curve
    bmsy: msy.bmsy

  - id: production
    title: production
    measures: [total_biomass, catch_over_biomass]
    needs: A production model needs 'catch' and 'indices'.
    accepted_by: [has_catch_and_index, production_fit_valid]
    bmsy: production.bmsy

  - id: index
    title: index-based
    measures: [relative_f]
    needs: An index-based model needs 'catch' and 'indices'.
    accepted_by: [has_catch_and_index, rrm_applicable]

# Where the stock's history comes from, in each measure that is not a series of the stock file. An adopted limit is set
# against it.
histories:
  - {id: total_biomass, from: production.bmsy, accepted_by: production_fit_valid}
  - {id: catch_over_biomass, from: production.fmsy, accepted_by: production_fit_valid}
  - {id: relative_f, from: replacement.relative_f}
  - {id: area, from: occupancy.greatest}
