"""The two caveats, at most, that could change the advice."""

from lrpexpert.common.text import rounded, show
from lrpexpert.record import Adopted, Alternative, Caution
from lrpexpert.report.in_force import as_decided, is_above_the_estimate
from lrpexpert.report.section import bases
from lrpexpert.report.section.telling import Telling
from lrpexpert.report.section.templates import filled, names_in
from lrpexpert.report.typesetting import Text, plain

MOST_CAVEATS = 2
YEARS_DROPPED = "years_dropped"
# These put the whole page in doubt, so nothing may crowd them out.
_LEADING = ("edited", "assessment_disagrees")
_TOLD_WITH_THE_PEAK = ("peak_assumed_unfished", "peak_after_fishing", "survey_began_late")

# These follow the state of the stock. The others follow the limit that they open with, or else both limits.
_ON_THE_STATUS = (
    *_LEADING,
    "latest_is_the_peak",
    "production_models_disagree",
    "production_survey_stale",
    "index_stale",
    "mean_index_stale",
    "half_changes_zone",
    "choice_moves_the_answer",
    "adopted_value_is_exact",
    "production_draws_failed",
    "intervals_given_model",
    "possible_slip",
)
_OPENINGS = {"b_lim": ("Blim",), "f_lim": ("Flim", "Fmsy", "An Flim")}

Caveats = dict[str, list[Text]]  # under "b_lim", "f_lim", "limits" and "status"


def caveats(telling: Telling) -> Caveats:
    """With a last sentence that points to the full report, if others matter as much."""
    cautions = [caution for caution in telling.record.cautions if _matters(telling, caution)]
    told = [(caution.id, in_words(telling, caution)) for caution in cautions]
    leading = [text for name, text in told if name in _LEADING]
    others = [text for name, text in told if name not in _LEADING]
    on_the_status = [text for name, text in told if name in _ON_THE_STATUS]
    texts = [*leading, *_of_adopted_alternatives(telling), *others]
    readable = list(dict.fromkeys(text for text in texts if text))
    placed: Caveats = {"b_lim": [], "f_lim": [], "limits": [], "status": []}
    for text in readable[:MOST_CAVEATS]:
        place = "status" if text in on_the_status else _limit_of(text)
        placed[place].append(text)
    if len(readable) > MOST_CAVEATS or not all(texts):
        placed["status"].append(telling.say("more_caveats"))
    return placed


def _limit_of(caveat: Text) -> str:
    for key, openings in _OPENINGS.items():
        if plain(caveat).startswith(openings):
            return key
    return "limits"


def _matters(telling: Telling, caution: Caution) -> bool:
    worded = telling.wording.caveats
    if caution.id == YEARS_DROPPED:  # told with the data that were left out
        return False
    if _moves_only_an_estimate(telling, caution):
        return False
    if not caution.in_force or not worded.get(caution.id, "{text}"):
        return False
    if caution.id in _TOLD_WITH_THE_PEAK and bases.limit_if_at_bmsy(telling):
        return False
    if caution.id == "f_lim_on_the_rules_b_lim" and _f_lim_names_its_b_lim(telling):
        return False
    if caution.id == "outlying_peak" and telling.has_caution("latest_is_the_peak"):  # which says more
        return False
    if caution.weight is None:  # an older record. The wording lists those that matter
        return caution.id in worded
    return caution.weight == "high"


def _f_lim_names_its_b_lim(telling: Telling) -> bool:
    return "b_lim" in names_in(telling.wording.limits.get(telling.record.limits["f_lim"].method or ""))


def _moves_only_an_estimate(telling: Telling, caution: Caution) -> bool:
    """Doubt about an estimate changes no advice where the limits in force do not come from it."""
    limits = telling.record.limits
    if caution.id == "compensation_may_be_runs":
        return not bases.rests_on_a_curve(telling)
    if caution.id == "compensation_is_close":
        return limits["b_lim"].adopted is not None and not bases.rests_on_a_curve(telling)
    if caution.id == "half_changes_zone":
        return limits["b_lim"].adopted is not None
    if caution.id != "choice_moves_the_answer" or caution.advice:  # with advice, it is about an adopted limit
        return False
    return all(limit.adopted or limit.value is None for limit in limits.values())


def in_words(telling: Telling, caution: Caution) -> Text:
    """Empty if it cannot be said without the program's own terms."""
    template = telling.wording.caveats.get(caution.id, "{text}")
    if caution.id == "against_evidence" and not telling.wording.is_reworded(caution.id, "caveats"):
        return _overruled(telling) or filled(template)
    b_lim = telling.record.limits["b_lim"]
    if caution.id == "f_lim_depends_on_the_bend" and b_lim.adopted and is_above_the_estimate(b_lim):
        return telling.say("bend_above_the_lower")  # it says nothing against the adopted B_lim
    text = caution.for_readers or caution.text
    if names_in(template) and not telling.reads_well(text):
        return ()
    return filled(template, text=telling.quoted(text))


def _overruled(telling: Telling) -> Text:
    """The first judgement against the evidence for which the wording has a sentence."""
    for step in telling.record.trace:
        sentence = f"overruled_{step.id}_{show(step.value)}"
        if step.against_evidence and sentence in telling.wording.sentences:
            return telling.say(sentence)
    return ()


def _of_adopted_alternatives(telling: Telling) -> list[Text]:
    """An alternative that the Council has adopted brings its cautions with it."""
    texts = []
    for limit in telling.record.limits.values():
        for alternative in limit.alternatives:
            if limit.adopted and _is_adopted(alternative, limit.adopted):
                texts += alternative.cautions
    return [telling.quoted(text) for text in texts if telling.reads_well(text)]


def _is_adopted(alternative: Alternative, adopted: Adopted) -> bool:
    """A meeting adopts the figure that it was shown."""
    shown = show(rounded(alternative.value), alternative.unit, figures=12)
    return shown == as_decided(adopted) and alternative.measure == adopted.measure
