# What today's code gives differently from an earlier release, on the same data, rules and settings.
#
# `verify` replays a record of an earlier release with today's code. The decision must come out the same: the answers,
# the rules that fired, gave no result or waited, each limit's and point's status, method, value, unit and measure, the
# limit in force, and the stock's ratio to it. No entry here can excuse a difference in those (earlier_release.py).
# Any other difference fails, unless an entry explains it. It is then shown as "corrected since".
#
# No entry is needed for new wording, for a change in rules/ (a record carries its rules and settings), or for an added
# key, column, row, table, figure, section, analysis step or entry in a list of objects. There is one exception: the
# ICES and Canadian rows of `compare` come from those sets as they are shipped today.
#
# An entry has these keys. A difference goes to the first entry that explains it, so put narrow entries first.
#
#   last_release  The last release that wrote the old results. The entry serves its records, and all earlier ones.
#   parts         The parts of the record that change, from the list below. A name covers all that lies inside it,
#                 and * stands for any text, dots included. Name as little as will do: a forged number in one of these
#                 parts is shown as corrected, and does not fail.
#   when          Optional. All its conditions must hold in the replay, which no forger wrote. Each is a path of keys
#                 in the record's JSON, with `present`, `absent`, a value, or a list of values of which one will do.
#                 An entry of a list goes by its id, and * stands for any one key. One path is not in the JSON:
#                 risks_near_their_level has each risk of the status that is within 5 points of the accepted one.
#   within        Optional. The most that a number can have moved, as a share of itself. A larger move is not explained,
#                 and nor is a change in anything but a number.
#   reason        One sentence for the user, which follows "Corrected since:".
#
# The parts. A position in a list is left out, and an entry that has an id goes by that.
#
#   limits.KEY.FIELD, points.KEY.FIELD      limits.b_lim.interval.lower
#   cautions.ID                             cautions.survey_began_late (raised on one side only)
#   SECTION                                 status, analyses.production or studies.project
#   SECTION.values.KEYS                     status.values.in_force.b_lim.probability
#   SECTION.tables.ID.COLUMN                status.tables.buffers.normal
#   SECTION.figures.ID                      analyses.stock_recruit.figures.stock_recruit
#   figures.ID                              figures.stock_size (the opening figures)
#   trace.KIND.ID.FIELD                     trace.answer.compensation.check stock_recruit.p_constant.value
#                                           (KIND is answer, analysis, rule or passed_over)
#   chart, stock, notes, trials

# The earlier releases, oldest first. A record of any other version is compared whole.
releases: [1.0.0, 1.1.0]

# Settings that an earlier release did not have, with the values that do what it did. A record that lacks one is replayed
# with this value. Any other setting that it lacks takes today's default.
earlier_settings:
  edition: 1
  intervals: given_model
  most_test_draws: none
  highest_start: 2
  proxy_index: first
  breach_risk: none
  developed_catch_share: 0
  calibrated_process_sd: none

corrections:
  - last_release: 1.1.0
    parts: [studies.project, studies.risk, studies.simulate]
    reason: >-
      A simulation now starts from the assessment's own error, and is judged against the same draws of the limits as
      the status is. Projections used to drop that error, and understated the risks.

  - last_release: 1.1.0
    parts:
      - status.values.*probability
      - status.values.*ratio_interval
      - status.values.*buffers
      - status.tables.buffers
      - status.tables.nafodown.?lwr
      - status.tables.nafodown.?upr
      - status.figures
      - figures.stock_size*
      - figures.fishing*
    reason: The probabilities, the intervals of the ratios and their bands now come from one set of joint draws.

  - last_release: 1.1.0
    parts: [status.values.*zone, status.values.*possible_zones]
    when: {risks_near_their_level: present}
    reason: A risk lies so near the accepted one that the joint draws put the stock in another zone.

  - last_release: 1.1.0
    parts: [cautions.choice_moves_the_answer, cautions.half_changes_zone]
    reason: >-
      Another choice is now said to move the stock only if it leaves none of the stock's possible zones open, and what
      the other indices would give is one caution.

  # These reach every record of 1.0.0, and those of 1.1.0 that were made with `edition: 1`.

  - last_release: 1.1.0
    parts:
      - studies.compare.values.other_bodies.ices_*
      - studies.compare.values.other_bodies.canada_*
      - studies.compare.values.not_computed.ices_*
      - studies.compare.values.not_computed.canada_*
      - studies.compare.tables.other_bodies
      - studies.compare.tables.not_computed
    when: {provenance.settings.edition: 1}
    reason: The ICES and Canadian points among the second opinions now come from the rule sets ices and dfo.

  - last_release: 1.1.0
    parts: [studies.compare.figures.candidates]
    when: {provenance.settings.edition: 1, data.estimates: present}
    reason: What was said of a supplied estimate no longer puts the program's own candidate in doubt, or clears it.

  - last_release: 1.1.0
    parts: [analyses.stock_recruit.figures.stock_recruit, figures.year_classes]
    when: {provenance.settings.edition: 1}
    reason: The stock-recruit curves are now drawn only as far as the highest SSB observed.

  - last_release: 1.1.0
    parts: [analyses.robustness]
    when: {provenance.settings.edition: 1}
    reason: The tables on the robustness of B50 now belong to the sensitivity study alone.

  - last_release: 1.1.0
    parts: [cautions.survey_began_late, analyses.index_peak.values.largest_catch_year]
    when: {provenance.settings.edition: 1, data.catch.dropped_years: present}
    reason: The caution on a survey that began late now counts the catches that the stock file leaves out.

  - last_release: 1.1.0
    parts: [cautions.adopted_far_off]
    when: {provenance.settings.edition: 1, limits.*.adopted: present}
    reason: An adopted limit is now compared with the rules' value only where both have the same measure.

  - last_release: 1.1.0
    parts:
      - cautions.b50_extrapolated
      - cautions.b_lim_below_the_data
      - cautions.b_lim_far_below_the_highest
      - cautions.b_lim_is_the_latest_ssb
      - cautions.bmsy_beyond_the_data
      - cautions.f_lim_beyond_experience
      - cautions.f_lim_depends_on_the_bend
      - cautions.f_med_above_fmsy
      - cautions.type_3_is_a_judgement
    when: {provenance.settings.edition: 1}
    reason: A caution now compares two values only if they have the same measure, and puts them in one unit first.

  - last_release: 1.1.0
    parts: [cautions.setting_without_effect]
    when: {provenance.settings.edition: 1}
    reason: Alternatives and second opinions now come from the other rule sets, so a run uses other settings than it did.

  - last_release: 1.1.0
    parts: [trace.passed_over, trace.*.rests_on]
    when: {provenance.settings.edition: 1, trace.*.meaning: present}
    reason: Rules that differ only in which answer to one question they take are no longer each noted as passed over.

  - last_release: 1.1.0
    parts: [studies.project]
    when: {provenance.settings.edition: 1, data.catch: present}
    reason: >-
      A projection now starts with the catches that are already known, and stops an index that leaves the range in
      which it was observed.

  - last_release: 1.1.0
    parts: [studies.project, studies.risk, studies.simulate]
    when:
      provenance.settings.edition: 1
      rule_set.name: [extended, ices, dfo]
    reason: In a simulation, every limit that comes from the fitted model now varies with the draws of that model.

  - last_release: 1.1.0
    parts:
      - analyses.production
      - limits.*.interval*
      - points.*.interval*
      - trace.*.check production.*
      - status
      - figures
      - studies
    when: {provenance.settings.edition: 1, trace.production: present}
    within: 0.05  # in 40 fits to RAM Legacy series, intervals moved by up to 2%, and limits by 0.0005%
    reason: >-
      The Schaefer model's equations are now solved by other arithmetic, so a poorly determined fit can stop at a
      slightly different place.

  - last_release: 1.1.0
    parts:
      - analyses.production.values.failed_share
      - trace.*.check production.failed_share.value
      - status.values.*.probability
    when: {provenance.settings.edition: 1, trace.production: present}
    reason: With other arithmetic for the Schaefer model, a few bootstrap fits can fail or fall on the other side.
