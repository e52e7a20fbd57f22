"""Adopting a limit: the command that works at any prompt, and the question of what a value measures."""

from lrpexpert.cli.interview.display import Display
from lrpexpert.cli.interview.keeping import Keeper
from lrpexpert.cli.interview.prompts import Prompter, say
from lrpexpert.cli.interview.views import Item, View
from lrpexpert.common.errors import InputError
from lrpexpert.meeting.adopting import FORMS, doubt_of_size, limit_and_rest, propose
from lrpexpert.meeting.amounts import entry_in_words
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.report.writers.screen_layout import wrap
from lrpexpert.stock.model import AdoptedValue


class Adoption:
    def __init__(self, keeper: Keeper, prompter: Prompter, display: Display) -> None:
        self.keeper = keeper
        self.prompter = prompter
        self.display = display

    def adopt(self, text: str) -> str | None:
        """Gives a sentence on what was done, or None if nothing was."""
        typed, _, reason = text.partition(" because ")
        key, what = limit_and_rest(typed.strip(" ,"))
        if not what:
            say(f"Type {FORMS}. Each can end with: because ...")
            return None
        name = LIMIT_NAMES[key]
        if what.lower() == "none":
            if key not in self.keeper.meeting.stock.adopted:
                say(f"No {name} has been adopted.")
                return None
            self.keeper.enter("adopted", key, None)
            if reason:
                self.keeper.meeting.note(f"The adopted {name} was set aside because {reason}")
                self.keeper.save()
            return f"No {name} is adopted now, so the rules' own is in force. 'back' undoes this."
        try:
            with self.display.working("Working out the value"):
                proposal = propose(self.keeper.meeting.consultation(), key, what)
        except InputError as fault:
            say(f"{fault.cause} {fault.mend}")
            return None
        entry = self.which(proposal.readings)
        if entry is None:
            return None
        self.keeper.enter("adopted", key, entry.model_copy(update={"reason": reason.strip() or None}))
        say(*proposal.cautions)
        doubt = doubt_of_size(self.keeper.meeting.consultation(), key, entry)
        return f"Adopted for {name}: {entry_in_words(entry)}. 'back' undoes this. {doubt}".strip()

    def which(self, readings: list[AdoptedValue]) -> AdoptedValue | None:
        """There is no default, since a wrong measure gives a wrong status that looks right."""
        if len(readings) == 1:
            return readings[0]
        by_reply = {str(place): reading for place, reading in enumerate(readings, 1)}
        choices = [f"{place}. {entry_in_words(reading)}" for place, reading in by_reply.items()]
        numbers = "/".join(by_reply)
        measures = [reading.measure for reading in readings]
        by_reply |= {str(reading.measure): reading for reading in readings if measures.count(reading.measure) == 1}
        say("That could mean:")
        for choice in choices:
            print(wrap(choice, "  "))
        self.display.project(View("Which is meant?", [Item("option", choice) for choice in choices]))

        def parse(reply: str) -> AdoptedValue | None:
            if reply not in (*by_reply, "none", "back"):
                raise ValueError(f"Type a number, or none: {'; '.join(choices)}.")
            return by_reply.get(reply)

        # Here 'back' gives up the value. As the command, it would withdraw an earlier answer.
        chosen = self.prompter.ask(f"Which? {numbers}/none > ", parse, [*by_reply, "none", "back"])
        if chosen is None:
            say("Nothing is changed.")
            self.display.remind()
        return chosen
