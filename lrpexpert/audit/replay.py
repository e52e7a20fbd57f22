"""A record's consultation again: as it was made, or as a new run would make it."""

from collections.abc import Mapping

from pydantic import ValidationError

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.proxy_index import proxy_index
from lrpexpert.analyses.settings import Settings
from lrpexpert.common.errors import InputError
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.validation import checked, read_settings
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.loading import LoadedRules, load_rules, rule_set
from lrpexpert.record import Record
from lrpexpert.record.consultation import content_hash
from lrpexpert.running.consult import make_record
from lrpexpert.stock.model import Stock
from lrpexpert.studies.catalogue import SENSITIVITY, STUDIES


def earlier_settings(record: Record) -> dict[str, str]:
    """The settings that came after the record and changed what the program does, each with its earlier value."""
    return {
        name: setting.earlier
        for name, setting in load_rules().base.settings.items()
        if name not in record.provenance.settings and setting.earlier and setting.earlier != setting.default
    }


def replay(record: Record) -> Record:
    """From the data, rules and settings that the record carries, by the methods of its day."""
    stock, base = _carried(record)
    return _run(record, stock, base, earlier_settings(record) | record.provenance.settings)


def new_run(record: Record) -> Record:
    """From the same data and chosen settings, by today's rules and methods. Overlaid rules stay as they were."""
    stock, base = _carried(record)
    made = record.provenance
    if made.overlays:
        return _run(record, stock, base, made.settings)
    for_other_sets = made.settings.keys() - base.settings.keys()
    chosen = {name: made.settings[name] for name in (*made.changed_settings, *for_other_sets)}
    return _run(record, stock, rule_set(base.name).base, chosen)


def _carried(record: Record) -> tuple[Stock, RuleBase]:
    """The record's stock, and its rules with the settings that have been added since."""
    try:
        stock, base = Stock.model_validate(record.data), RuleBase.model_validate(record.rules)
    except ValidationError as error:
        place = ".".join(map(str, error.errors()[0]["loc"]))
        cause = f"The record's data or rules are damaged (at '{place}')."
        raise InputError(cause, "Use the record as written.") from None
    return stock, base.model_copy(update={"settings": load_rules().base.settings | base.settings})


def _run(record: Record, stock: Stock, base: RuleBase, settings: Mapping[str, object]) -> Record:
    loaded = checked(LoadedRules(base, content_hash(base.stored()), rule_set(base.name).sha256))
    context = Context(stock, read_settings(base, stock, settings))
    studies = [name for name in record.provenance.studies if name in (SENSITIVITY, *STUDIES)]
    return make_record(Consultation(stock, loaded, context), studies)


def index_used(record: Record) -> str | None:
    """The name of the index that served the proxies."""
    settings = Settings({"edition": 1} | record.provenance.settings)  # release 1.0.0 had no editions
    index = proxy_index(Context(_carried(record)[0], settings))
    return index.name if index else None
