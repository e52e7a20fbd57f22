"""Units in their standard spelling, and what a value can measure."""

import re
import unicodedata

from lrpexpert.common.text import COUNTS

TONNES = {"kg": 1e-3, "t": 1.0, "kt": 1e3}
WEIGHT_TONNES = {"g": 1e-6, "kg": 1e-3, "t": 1.0}
INDIVIDUALS = COUNTS
SQUARE_KILOMETRES = {"km2": 1.0, "nmi2": 1.852**2}

_TONNE = "(t|mt|tonnes?|tons?|metric(tonnes?|tons?)|toneladas?|tonn)"
_THOUSAND = "('?000'?s?|1,?000'?s?|n?e0?3|1e0?3|10\\^3|thousands?|milliers?(de)?)"
_FISH = "(of)?(fish|individuals|individus|recruits)?"
_SCALE = re.compile(
    r"(?<!\d)(1?00+s?|10[ .^e*]+\d|1e\d+)(?!\d)"
    r"|\b(e0?\d|k|mio|mill?|miles|mill?(i[oa]n|on|ier|h[oõ]e)\w*|(thousand|hundred|billion)s?)\b",
    re.IGNORECASE,
)
_SPELLINGS = {
    "t": _TONNE,
    "kt": f"kt|kmt|kilo(tonnes?|tons?)|{_THOUSAND}(of)?{_TONNE}",
    "kg": "kgs?|kilos?|kilogram(me)?s?",
    "g": "g|gr|gram(me)?s?",
    "individuals": "individuals?|numbers?|fish|n?e00?",
    "thousands": _THOUSAND + _FISH,
    "millions": f"(millions?|n?e0?6|1e0?6|10\\^6|'?000[,']?000s?){_FISH}",
    "billions": f"(billions?|n?e0?9|1e0?9|10\\^9){_FISH}",
    "km2": "km\\^?2|sqkm|squarekilomet(re|er)s?",
    "nmi2": "nmi?\\^?2|sqnmi?|squarenauticalmiles?",
    "index": "index|relative",
    "per year": "peryear|1/(year|yr|y|t)|/(year|yr)|(year|yr|y)\\^?-1",
}


def standard_unit(text: str) -> str:
    """The standard spelling of a unit, or the text itself where it is not one that we know."""
    plain = re.sub(r"[\s_]|\.(?!\d)", "", unicodedata.normalize("NFKC", text).casefold())
    plain = plain.replace("’", "'").replace("‘", "'").replace("−", "-")
    return next((unit for unit, spelt in _SPELLINGS.items() if re.fullmatch(spelt, plain)), text.strip())


def unit_in_name(name: str) -> str | None:
    """The unit with which a column name or a title ends, as in `ssb_t`, `R-E03` or `Landings (000 t)`.

    A scale that is not understood, as in `SSB x1000 t`, gives None: the last word alone would be a thousandfold out.
    """
    unit, before = unit_at_end(name)
    return None if _SCALE.search(before) else unit


def unit_at_end(name: str) -> tuple[str | None, str]:
    """The unit that a name ends with, and the words before it."""
    name = unicodedata.normalize("NFKC", re.sub("10(?=[²³⁶⁹])", "10^", name[-100:]))
    bracketed = re.search(r"[(\[]([^()\[\]]+)[)\]]\s*$", name)
    words = re.split(r"[\s_.,-]+", name.strip())
    splits = []
    if bracketed:
        splits = [(bracketed[1], name[: bracketed.start()].replace("_", " "))]
    elif "per" not in words:
        splits = [(" ".join(words[-n:]), " ".join(words[:-n])) for n in (3, 2, 1) if n < len(words)]
    known = {*TONNES, *WEIGHT_TONNES, *INDIVIDUALS, *SQUARE_KILOMETRES} - {"individuals"}
    for ending, before in splits:
        if standard_unit(ending) in known:
            return standard_unit(ending), before
    return None, ""


def conversion(source: str, target: str) -> float | None:
    """The factor from one unit to another, or None where they cannot be converted."""
    if source == target:
        return 1.0
    for scale in (TONNES, INDIVIDUALS, SQUARE_KILOMETRES):
        if source in scale and target in scale:
            return scale[source] / scale[target]
    (top, per, bottom) = source.partition(" per ")
    (other_top, _, other_bottom) = target.partition(" per ")
    if per and bottom == other_bottom:  # relative F, as from kt per kg/tow to t per kg/tow
        return conversion(top, other_top)
    return None
