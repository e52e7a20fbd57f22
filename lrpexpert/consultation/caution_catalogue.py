"""The lists over which a caution with `each` is raised, once for each item."""

from typing import NamedTuple


class CautionList(NamedTuple):
    function: str  # as `module:name`, within this package. It takes a consultation, and gives the items
    names: str  # those in each item, which the caution's text can quote
    needs_status: bool = False  # such a list is empty, and NumPy is not loaded, where there are no data and no limit


LISTS = {
    "overruled": CautionList("caution_lists:overruled", "question label answer evidence"),
    "unused_estimate": CautionList("caution_lists:unused_estimates", "estimate title"),
    "no_result": CautionList("caution_lists:no_results", "method reason"),
    "data_warning": CautionList("caution_lists:data_warnings", "warning"),
    "own_test_failed": CautionList("caution_lists:own_tests_failed", "label"),
    "other_choice": CautionList("choices:other_choices", "choice effect in_short advice", needs_status=True),
    "half_in_other_zone": CautionList(
        "choices:halves_in_other_zones", "half period years b_lim zone where", needs_status=True
    ),
    "other_zone_by_assessment": CautionList(
        "own_assessment:disagreements", "ours assessed in_short", needs_status=True
    ),
    "unused_setting": CautionList("caution_lists:given_in_vain", "setting given"),
    "unused_error": CautionList("status.unused_error:unused_errors", "error why", needs_status=True),
    "unclear_measure": CautionList("caution_lists:unclear_measures", "part limit taken others"),
    "unknown_measure": CautionList("caution_lists:unknown_measures", "part limit"),
    "on_replaced_limit": CautionList("caution_lists:on_replaced_limits", "limit other value"),
    "risk_lost_by_adopting": CautionList(
        "status.without_error:risks_lost_by_adopting", "limit adopted_risk estimate risk", needs_status=True
    ),
    "f_lim_for_other_rules": CautionList("caution_lists:f_lim_for_other_rules", "part"),
}
