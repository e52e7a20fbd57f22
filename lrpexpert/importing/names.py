"""What a column holds, as far as its name says."""

import re

from lrpexpert.stock import units
from lrpexpert.stock.tables.cells import fold

SERIES_ROLES = ("ssb", "recruits", "fishing_mortality", "catch", "index")
# Each name as `fold` leaves it. The last three roles serve only where nothing better does.
_NAMES = {
    "ssb": "ssb|sb|spb|spawnbio|spawn?ing(stock)?(biomass)?|spawners|stocksize|(female)?maturebiomass"
    "|biomasa(reproductora|frezante)",
    "recruits": r"(r|rec|recr|recruits?|recruitment|reclutas|reclutamiento|recrutamento)(at)?(age\d+)?|recruit0",
    "fishing_mortality": r"(f(?!01$|[2-5]0$)|fbar|meanf|fishingmortality)(ages?)?(\d\d+)?|f1t|fishingpressure",
    "catch": "(total)?catch(es)?|removals|yield|tc|ct|capturas?|fangst",
    "landings": "(total)?landings|tl|desembarques",
    "full_f": "ffull|fullf|fapical|apicalf|fmort",
    "biomass": "biomass",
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
_NOT_BIOMASS = re.compile("recrui?t|(?<!aver)age|numbers|abundance|abondance|temp|catch$|landings$|effort|juvenil|larv")
_OTHER_QUANTITY = re.compile(r"r|r\d|rec\d*|recr|recidx|recindex\d*|yoy|0group|group|f|fbar|m|z|year|time|tac|quota")
_ERROR_WORD = re.compile(
    r"(lo|hi|low|high|lower|upper|lwr|upr|[lu]c[il]|[lu]bnd|se|sd|std|var|ci|err|error|sets|tows|hauls"
    r"|.*(cv|std?dev|stderr|variance))\d*"
)
# These make it another quantity, as in `F (F/Fmsy)`.
_TRANSFORMED = re.compile(r"%|msy|[(\[（].*\b(log\w*|ln|ratio|harvest)\b", re.IGNORECASE)
_STATISTIC = re.compile(r"(?:[\s_.]+|(?<=[a-z)])(?=[A-Z]))(?i:mean|median|est|estimate|value|mle)$")


def words(name: str) -> list[str]:
    return [fold(word) for word in re.split(r"[\W_]+", name) if word]


def is_uncertainty(name: str) -> bool:
    spaced = re.sub("(?<=[a-z])(?=[A-Z])", " ", name[:200])
    return any(_ERROR_WORD.fullmatch(word) for word in words(spaced))


def _first_language(name: str) -> str:
    """Canada's `SSB_t__BSR_t` is `SSB_t`, and `Recruits (thousands) Mean` loses its last word."""
    return _STATISTIC.sub("", name[:200].split("__")[0].strip())


def unit_of(name: str) -> str | None:
    if re.search("kg(per)?tow", fold(name)):
        return "kg/tow"
    return units.unit_in_name(_first_language(name))


def role_of(name: str) -> str | None:
    if is_uncertainty(name) or _TRANSFORMED.search(name[:200]):
        return None
    name = _first_language(name)
    spellings = _without_unit(name)
    for role, english in _NAMES.items():
        french = _FRENCH.get(role, english)
        both = f"|({english})({french})|({french})({english})" if role in _FRENCH else ""
        if any(re.fullmatch(f"{english}|{french}{both}", text) for text in spellings):
            return role
    if unit_of(name) in units.INDIVIDUALS and any(re.fullmatch(r"age\d+", text) for text in spellings):
        return "recruits"
    return _survey_role(name)


def _without_unit(name: str) -> list[str]:
    """The name in its folded form, and without as many last words as could be its unit."""
    parts = words(re.sub(r"[(\[（].*", "", name))
    spellings = ["".join(parts)]
    if units.unit_at_end(name)[0]:
        for count in (1, 2, 3):
            if units.unit_at_end(" ".join(["x", *parts[-count:]]))[0]:
                spellings.append("".join(parts[:-count]))
    return spellings


def _survey_role(name: str) -> str | None:
    """A season or 'index' in a name makes it a survey of biomass, unless the name says that it is something else."""
    folded = fold(name)
    if not _INDEX_WORDS.search(folded) or _NOT_BIOMASS.search(folded):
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
    found = re.search(r"(?:[aâ]ge[\s_.-]*|^recruit_(?=0$))(\d{1,2})(?!\d|\s*\+|\s*-\s*\d)", name, re.IGNORECASE)
    return int(found[1]) if found else None


def fbar_ages_in(name: str) -> tuple[int, int] | None:
    found = re.search(r"(?<!\d)(\d{1,2})\s*[-_.:–]\s*(\d{1,2})(?!\d)", name)
    return (int(found[1]), int(found[2])) if found and int(found[1]) <= int(found[2]) else None
