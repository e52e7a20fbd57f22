"""A record's consultation again: as it was made, or as a new run would make it."""

from collections.abc import Mapping

from pydantic import ValidationError

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.proxy_index import proxy_index
from lrpexpert.audit.corrections import table
from lrpexpert.common.errors import InputError
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.validation import checked, read_settings
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.loading import LoadedRules, rule_set
from lrpexpert.record import Record
from lrpexpert.record.consultation import content_hash
from lrpexpert.running.consult import make_record
from lrpexpert.stock.model import Stock
from lrpexpert.studies.catalogue import SENSITIVITY, STUDIES

# A record leaves out a part of its rules that is empty. So if it lacks one of these, which decide the limits or
# were there in release 1.1.0, its rules had none. Any other part that it lacks came after it.
_ALWAYS_THE_RECORDS_OWN = {
    "name",
    "title",
    "label",
    "caveat",
    "second_hand",
    "note",
    "limits",
    "points",
    "branches",
    "questions",
    "methods",
    "rules",
    "cautions",
    "zones",
    "references",
}


def earlier_settings(record: Record) -> dict[str, str]:
    """The settings that came after the record and changed what the program does, each with its earlier value."""
    earlier = table().earlier_settings
    return {name: earlier[name] for name in earlier if name not in record.provenance.settings}


def replay(record: Record) -> Record:
    """From the data, rules and settings that the record carries."""
    stock, base = _stock_and_rules(record)
    return _run(record, stock, base, _settings_of_its_day(record))


def new_run(record: Record) -> Record:
    """From the same data and chosen settings, by today's rules and methods. Overlaid rules stay as they were."""
    stock, base = _stock_and_rules(record)
    made = record.provenance
    if made.overlays:
        return _run(record, stock, base, made.settings)
    for_other_sets = made.settings.keys() - base.settings.keys()
    chosen = {name: made.settings[name] for name in (*made.changed_settings, *for_other_sets)}
    return _run(record, stock, rule_set(base.name).base, chosen)


def index_used(record: Record) -> str | None:
    """The name of the index that served the proxies."""
    stock, base = _stock_and_rules(record)
    settings = read_settings(base, stock, _settings_of_its_day(record))
    index = proxy_index(Context(stock, settings))
    return index.name if index else None


def _settings_of_its_day(record: Record) -> dict[str, object]:
    return {**earlier_settings(record), **record.provenance.settings}


def _stock_and_rules(record: Record) -> tuple[Stock, RuleBase]:
    try:
        stock = Stock.model_validate(record.data)
        base = RuleBase.model_validate(record.rules)
    except ValidationError as error:
        place = ".".join(map(str, error.errors()[0]["loc"]))
        cause = f"The record's data or rules are damaged (at '{place}')."
        raise InputError(cause, "Use the record as written.") from None
    try:
        for setting in base.settings.values():
            setting.parse(setting.default)
    except ValueError:
        raise InputError("A setting in the record's rules is damaged.", "Use the record as written.") from None
    return stock, _with_later_parts(base)


def _with_later_parts(base: RuleBase) -> RuleBase:
    """A record's rules, with the settings and whole parts that the shipped set has gained since."""
    shipped = rule_set(base.name).base
    later = type(shipped).model_fields.keys() - _ALWAYS_THE_RECORDS_OWN - base.model_fields_set
    parts = {name: getattr(shipped, name) for name in later}
    parts["settings"] = shipped.settings | base.settings
    return base.model_copy(update=parts)


def _run(record: Record, stock: Stock, base: RuleBase, settings: Mapping[str, object]) -> Record:
    loaded = checked(LoadedRules(base, content_hash(base.stored()), rule_set(base.name).sha256))
    context = Context(stock, read_settings(base, stock, settings))
    studies = [name for name in record.provenance.studies if name in (SENSITIVITY, *STUDIES)]
    return make_record(Consultation(stock, loaded, context), studies)
