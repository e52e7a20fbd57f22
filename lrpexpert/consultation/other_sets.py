"""The same stock under another of the shipped rule sets."""

from lrpexpert.analyses.settings import Settings
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.engine.loading import rule_set


def under_rules(consultation: Consultation, name: str) -> Consultation:
    """The same stock under a shipped set, with the answers, estimates and chosen settings that it knows."""
    rules = rule_set(name)
    stock = consultation.stock
    ours = consultation.context.settings.by_name
    our_defaults = consultation.rules.shipped.defaults()
    settings = rules.base.defaults()
    for key in settings.keys() & ours.keys():
        if key in stock.settings or key not in our_defaults or ours[key] != our_defaults[key]:
            settings[key] = ours[key]
    known = {
        "answers": {key: answer for key, answer in stock.answers.items() if key in rules.base.questions},
        "estimates": {key: estimate for key, estimate in stock.estimates.items() if key in rules.base.estimates()},
    }
    return Consultation(stock.model_copy(update=known), rules, consultation.context.under(Settings(settings)))
