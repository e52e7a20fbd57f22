"""What a column or a file holds, as far as its name says."""

import re
from functools import lru_cache
from typing import NamedTuple

from lrpexpert.stock import units
from lrpexpert.stock.tables.cells import fold

SERIES_ROLES = ("ssb", "recruits", "fishing_mortality", "catch", "index")
# A column with one of these names holds whatever its table, or another column, says.
VALUE_NAMES = ("value", "valuevaleur", "valeur", "data", "estimate", "est", "obs", "median", "mean", "mle")
_LONGEST = 200  # letters of a name that are looked at
# Each name as `fold` leaves it. The last three roles serve only where nothing better does.
_NAMES = {
    "ssb": "(female|total)?ssb(females?)?|sbt?|spb|sp(awn)?(bio|biom|biomass)|(female)?spawn?ing(stock)?(biomass)?"
    "|spawners|stocksize|(female)?maturebiomass"
    "|biomasa(reproductora|frezante)",
    "recruits": r"(r|rec|recr|recruits?|recruitment|reclutas|reclutamiento|recrutamento)(at)?(age\d+)?|recruit0"
    r"|age\d+(rec|recruits?|recruitment)",
    "fishing_mortality": r"(f(?!01$|[2-5]0$)|fbar|meanf|fmean|favg|avgf|averagef|fishingmortality)((ages?)?\d\d+)?"
    "|f1t|fishingpressure|fmort|freport",
    "catch": "(total|obs|observed|reported|reali[sz]ed)?catch(es|biomass)?|removals|yield|tc|ct|capturas?|fangst",
    "landings": "(total|obs|observed|reported)?landings|land|tl|desembarques",
    "full_f": "ffull|fullf|fapical|apicalf",
    "biomass": "biomass|biom",
}
_FRENCH = {
    "ssb": "bsr|biomasse(feconde|reproductrice|dustockreproducteur)",
    "recruits": r"(recrutement|recrues)(a?l?age\d+)?",
    "fishing_mortality": "mortalite(par|duea)(la)?peche",
    "catch": "captures?|prises(totales)?",
    "landings": "debarquements",
    "biomass": "biomasse",
}
_INDEX_WORDS = re.compile(
    "index|indice|survey|releve|cpue|lpue|spring|summer|fall|autumn|winter|campana|pertow|kgtow|^bt$"
)
_NOT_BIOMASS = re.compile(
    "recrui?t|(?<!aver)age|temp|catch$|landings$|effort|juvenil|larv|proportion|percent|pourcent|fraction|coverage"
    "|occup|depth|profondeur|length|longueur|salinity|condition|residual|^pred|predicted|fitted|^calc|expected|stations"
)
# Whole words of a name that make it something else that a survey measures, or something about the survey.
_OTHER_QUANTITY = re.compile(
    r"r|r\d|rec\d*|recr|recidx|recindex\d*|yoy|0group|group|f|fbar|m|z|year|time|timing|tac|quota|month|day|date"
    r"|share|prop|pct|perc|ratio|prob|probability|q|catchability|id|code|flag|used?|lat|lon|latitude|longitude"
    r"|sst|nao|amo|km2|nmi?2|strata|pred|resid|exp"
)
_AREA = re.compile(r"(?<!swept)(area|superficie|aire)s?(km2|nmi?2|sqkm|covered|surveyed|swept|index)?$|^areaof")
_COUNT_WORD = re.compile(r"num|numbers?|nombres?|counts?|individuals?|abund\w*|abondance|[mn]npt")
# These are too short to mean a count on their own: NO is also Norway, and `ind` an index.
_SHORT_COUNT = re.compile(r"\b(n|nos?|nb|ind) (per|tow|haul|set|h|hr|hour|km2?|nmi?2?|m2|hooks?|\d+ hooks)\b")
_WEIGHT_WORD = re.compile(r"biomass\w*|weight|poids|kgs?|k?t|mt|tonnes?|tons?|lbs?|pounds|grams?")

_LOWER = "lo|low|lower|lwr|lc[il]|lbnd|l95|inferieure?"
_UPPER = "hi|high|upper|upr|uc[il]|ubnd|u95|superieure?"
_ERROR = "se|sd|std|std?dev|stderr|err|error|sigma|deviation"
_ERROR_WORD = re.compile(rf"({_LOWER}|{_UPPER}|{_ERROR}|var|ci|sets|tows|hauls|.*(cv|std?dev|stderr|variance))\d*")
_FILLER = re.compile(
    r"log|ln|standard|dev|bounds?|limits?|conf|confidence|interval|percent|pct|median|mediane|est|estimate|value|mle"
)
# Where the two words run together, as in `SSBlow`, `Flwr`, `cpuecv` and `SECPUE`.
_SUBJECTS = "ssb|rec|fbar|[cl]pue|index|survey|biomass|catch"
_RUN_TOGETHER = re.compile(
    rf"\b({_SUBJECTS}|[bfr](?=lwr|upr|high)|[br](?=low)|[^\W\d]+?(?=cv))(low|high|lo|hi|lwr|upr|se|sd|cv)\b"
    rf"|\b(log)(se|sd)\b|\b(se|sd|cv)((?:{_SUBJECTS})\d*)\b",
    re.IGNORECASE,
)
# `p05`, `q0.975`, `97.5%`, R's `X2.5.`, and `025` or `975` alone.
_PERCENTILE = re.compile(
    r"(?<![^\W_])(?:(?:p|q|quantile|percentile)[_.]?(\d+(?:\.\d+)?)|(\d+(?:\.\d+)?) ?%|x(\d+(?:\.5)?)\.$|(025|975))"
    r"(?![^\W_])",
    re.IGNORECASE,
)
_PERCENTILES = (2.5, 5, 10, 25, 50, 75, 90, 95, 97.5)
_LEVEL = re.compile(r"(?<!\d)(50|80|90|95|99)(?!\d)")
# These make it another quantity, as in `F (F/Fmsy)`, or Stock Synthesis's `F:_12`, which is one fleet's.
_TRANSFORMED = re.compile(r"%|msy|:_\d|[(\[（].*\b(log\w*|ln|ratio|harvest)\b|^(log|ln)[\W_]", re.IGNORECASE)
_CENTRE = re.compile(r"(?:[\s_.]+|(?<=[a-z)])(?=[A-Z]))(?i:mean|median|est|estimate|value|mle)$")
_MEDIAN = re.compile(r"(?<![^\W_])(median|m[eé]diane|[pq]50|q0\.50?|50 ?%)(?![^\W_])", re.IGNORECASE)

# The names that the Lowestoft suite, SAM, FLR and ICES's TAF give their files.
_FILE_NAMES = {
    "natural_mortality": "natmort natmor nm m naturalmortality",
    "selectivity": "fatage f faa harvest selectivity fishingmortality",
    "maturity": "maturity matprop mo mat propmat",
    "stock_weight": "wstock west sw stockwt stockweight stockweights weight",
    "catch_weight": "wcatch weca cw catchwt catchweight catchweights",
    "numbers": "natage n naa stockn numbers",
    "catch_numbers": "catage canum cn catchn catchnumbers",
    "f_before_spawning": "propf fprop pf harvestspwn",
    "m_before_spawning": "propm mprop pm mspwn",
    "landings": "caton la",
    "not_used": "lw dw lf ln dn wela wedi lanum dinum",  # landings and discards apart, which the catch includes
}
# What their titles say, once folded. The first that fits is taken.
_TITLES = {
    "not_used": "discard|dismean|landmean|landfrac|landedfrac|land(ing|ed)s?(mean|weight|numbers|innumbers)"
    "|weights?in(the)?landings|oldestage|(last|terminal)year|bound",
    "f_before_spawning": "(?<!o)fbefore|offbefore|fishingmortalitybefore|propf(?!em)",
    "m_before_spawning": "mbefore|naturalmortalitybefore|propm(?!at)",
    "natural_mortality": "naturalmortality",
    "selectivity": "fishingmortalit|fatage",
    "maturity": "matur",
    "stock_weight": "weights?(atage)?in(the)?stock|stock(mean)?(weight|wt)",
    "catch_weight": "weights?(atage)?in(the)?catch|catch(mean)?(weight|wt)",
    "catch_numbers": "catch(in)?numbers|catchnoin|catchatage",
    "numbers": "stocknumbers",
    "landings": "landings|totalcatch|catchintonnes",
}


class Statistic(NamedTuple):
    kind: str  # cv, se, log_se, lower, upper or other
    level: float | None = None  # of the interval that a bound belongs to


def words(name: str) -> list[str]:
    return [fold(word) for word in re.split(r"[\W_]+", name) if word]


def _all_words(name: str) -> list[str]:
    """With `seCPUE` and `SSBlow` as two."""
    spaced = re.sub("(?<=[a-z])(?=[A-Z])|_", " ", name[:_LONGEST])
    return words(_RUN_TOGETHER.sub(lambda pair: " ".join(filter(None, pair.groups())), spaced))


def _percentile(name: str) -> float | None:
    for match in _PERCENTILE.finditer(name[:_LONGEST]):
        digits = "".join(filter(None, match.groups()))
        percentile = float(digits)
        if digits in ("025", "975"):
            percentile /= 10
        elif percentile < 1:
            percentile = round(100 * percentile, 1)
        if percentile in _PERCENTILES:
            return percentile
    return None


def is_uncertainty(name: str) -> bool:
    return any(map(_ERROR_WORD.fullmatch, _all_words(name))) or _percentile(name) not in (None, 50)


def statistic_of(name: str) -> Statistic:
    """What a column of uncertainty holds."""
    parts = _all_words(name)
    for kind, spellings in (("lower", _LOWER), ("upper", _UPPER)):
        if any(re.fullmatch(rf"({spellings})\d*", word) for word in parts):
            level = _LEVEL.search(name[:_LONGEST])
            return Statistic(kind, int(level[1]) / 100 if level else None)
    percentile = _percentile(name)
    if percentile is not None and "ci" not in parts:
        return Statistic("lower" if percentile < 50 else "upper", round(abs(100 - 2 * percentile) / 100, 3))
    if "cv" in parts:
        return Statistic("cv")
    # A recruitment deviation is no error, and half the width of an interval is not a standard one.
    is_standard = "deviation" not in parts or {"standard", "std", "st"} & set(parts)
    if not any(re.fullmatch(_ERROR, word) for word in parts) or not is_standard or {"ci", "margin"} & set(parts):
        return Statistic("other")
    if in_percent(name):  # of the value
        return Statistic("cv")
    return Statistic("log_se" if {"log", "ln"} & set(parts) else "se")


def in_percent(name: str) -> bool:
    return re.search("%|percent|pct", name, re.IGNORECASE) is not None


def subject_of(name: str) -> str:
    """What is left without the words for a statistic or a unit, so that `ssb_t_p50` and `SSB low` agree."""
    bare = _CENTRE.sub("", _PERCENTILE.sub(" ", name[:_LONGEST]))
    if is_uncertainty(name):
        bare = _LEVEL.sub(" ", re.sub(r"\.\d$", "", bare))  # R tells `Low` from `Low` by `Low.1`
    kept = []
    for word in _all_words(bare):
        is_unit = units.standard_unit(word) in (*units.WEIGHT_TONNES, *units.TONNES, *units.INDIVIDUALS)
        if not (is_unit or _ERROR_WORD.fullmatch(word) or _FILLER.fullmatch(word)):
            kept.append(word)
    return "".join(kept)


def _first_language(name: str) -> str:
    """Canada's `SSB_t__BSR_t` is `SSB_t`, and `Recruits (thousands) Mean` loses its last word."""
    first = _MEDIAN.sub("", name[:_LONGEST].split("__")[0])
    return _CENTRE.sub("", first.strip(" _."))


def unit_of(name: str) -> str | None:
    if re.search("kg(per)?tow", fold(name)):
        return "kg/tow"
    return units.unit_in_name(_first_language(name))


@lru_cache(maxsize=4096)  # a long table asks of the same names for each of its stocks
def role_of(name: str) -> str | None:
    if is_uncertainty(name) or _TRANSFORMED.search(_MEDIAN.sub("", name[:_LONGEST])):
        return None
    name = _first_language(name)
    spellings = without_unit(name)
    for role, english in _NAMES.items():
        french = _FRENCH.get(role, english)
        both = f"|({english})({french})|({french})({english})" if role in _FRENCH else ""
        if any(re.fullmatch(f"{english}|{french}{both}", text) for text in spellings):
            return role
    if unit_of(name) in units.INDIVIDUALS and any(re.fullmatch(r"age\d+", text) for text in spellings):
        return "recruits"
    return _survey_role(name)


def without_unit(name: str) -> list[str]:
    """The name in its folded form, and without as many last words as could be its unit."""
    parts = words(re.sub(r"[(\[（].*", "", name))
    spellings = ["".join(parts)]
    if units.unit_at_end(name)[0]:
        for count in (1, 2, 3):
            if units.unit_at_end(" ".join(["x", *parts[-count:]]))[0]:
                spellings.append("".join(parts[:-count]))
    return spellings


def names_a_survey(name: str) -> bool:
    return _INDEX_WORDS.search(fold(name)) is not None and not is_uncertainty(name)


def counts_fish(description: str, unit: str = "") -> bool:
    """Whether an index is in numbers, by its name or its unit. A unit of weight settles that it is not."""
    if any(map(_WEIGHT_WORD.fullmatch, words(unit))):
        return False
    if units.standard_unit(unit) in units.INDIVIDUALS or unit_of(description) in units.INDIVIDUALS:
        return True
    parts = _all_words(f"{description} {unit}")
    if any(map(_WEIGHT_WORD.fullmatch, parts)):
        return False
    if _SHORT_COUNT.search(" ".join(parts)) or fold(unit) in ("n", "no", "nos"):
        return True
    return any(map(_COUNT_WORD.fullmatch, parts)) or re.search("numbers|abundance", fold(description)) is not None


def _survey_role(name: str) -> str | None:
    """A season or 'index' in a name makes it a survey of biomass, unless the name says that it is something else."""
    folded = fold(name)
    if not _INDEX_WORDS.search(folded) or _NOT_BIOMASS.search(folded) or counts_fish(name):
        return None
    if _AREA.search(folded) and "biomass" not in folded:
        return None
    parts = words(re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", name))
    if any(_OTHER_QUANTITY.fullmatch(word) for word in parts):
        return None
    if re.search("ssb|spawning(stock)?biomass", folded):
        return "ssb"
    if parts[0] in ("catch", "landings") and not re.search("per|tow|rate", folded):
        return None
    return "index"


def may_be_fleet(name: str) -> bool:
    """In a table with a column for each fleet, whether this one could be a fleet's catch or CPUE."""
    other = re.search("recruit|effort|^(tac|quota|n|ssb|f)$", fold(name))
    return not other and not is_uncertainty(name)


def recruit_age_in(name: str) -> int | None:
    """The age in `R(age 1)` or Stock Synthesis's `Recruit_0`. `Age 1+` and `ages 1-2` are not one age."""
    age = re.search(r"(?:[aâ]ge[\s_.-]*|^recruit_(?=0$))(\d{1,2})(?!\d|\s*\+|\s*-\s*\d)", name, re.IGNORECASE)
    return int(age[1]) if age else None


def fbar_ages_in(name: str) -> tuple[int, int] | None:
    span = re.search(r"(?<!\d)(\d{1,2})\s*[-_.:–]\s*(\d{1,2})(?!\d)", name)
    return (int(span[1]), int(span[2])) if span and int(span[1]) <= int(span[2]) else None


def quantity_in(name: str) -> str | None:
    """The quantity at age that a file, an R object or a column is named for. Its name may end in a unit."""
    spellings = without_unit(name)
    return next((quantity for quantity, names in _FILE_NAMES.items() if set(spellings) & set(names.split())), None)


def quantity_in_title(title: str) -> str | None:
    return next((quantity for quantity, pattern in _TITLES.items() if re.search(pattern, fold(title[:500]))), None)
