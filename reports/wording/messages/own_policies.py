"""Finding a policy, and faults in a policy of your own."""

from ..marks import N_, Message

MESSAGES = {
    "no-policy": Message(N_("No policy is named."), N_("Name at least one, such as {example}.")),
    "unknown-policy": Message(
        N_("There is no {policy}. {suggestion}"), N_("Your own is written path/to/file.py:Name.")
    ),
    "policy-class-missing": Message(N_("No class is named."), N_("Add the name of the class, as in {file}:MyPolicy.")),
    "policy-with-arguments": Message(
        N_("It must end in a name."),
        N_("For a setting, name an instance in the file, as in Gentle = Aging(0.5), and pass file.py:Gentle."),
    ),
    "policy-file-unreadable": Message(N_("portcall cannot read {file}: {cause}."), N_("Check the path.")),
    "policy-file-not-loaded": Message(
        N_("The file could not be loaded. {cause}"), manual="Mend the line of your code that the message names."
    ),
    "policy-not-in-file": Message(N_("The file defines no '{name}'."), "{suggestion}"),
    "policy-not-created": Message(
        N_("It could not be created. {cause}"), manual="Mend the line of your code that the message names."
    ),
    "policy-cannot-choose": Message(
        N_("It has no choose(port) method."), N_("Add one, or subclass DispatchRule and add rank(ship).")
    ),
    "policy-cannot-stow": Message(
        N_("It needs place(box, stacks, tiers), keep(stack, call) or plan(problem, budget)."), N_("Add one.")
    ),
    "policy-cannot-load": Message(
        N_("It has no load(problem, budget) method, which a real vessel needs."), N_("Add one.")
    ),
    "policy-only-for-vessels": Message(
        N_("The stowage policy '{name}' is only for real vessels."), N_("Use one of: {choices:30}.")
    ),
    "policy-only-for-simple-ship": Message(
        N_("The stowage policy '{name}' is only for the simple ship."), N_("Use one of: {choices:30}.")
    ),
    "stowage-unsuited-to-vessel": Message(
        N_("The service '{service}' names a vessel. {cause}"), manual="Use a stowage policy for real vessels."
    ),
    "stowage-unsuited-to-simple-ship": Message(
        N_("The service '{service}' has the simple ship. {cause}"), manual="Use a stowage policy for the simple ship."
    ),
    "rule-inside-beam": Message(
        N_("{name} is a rule, so its figures are those of beam search with it among the eight built-in rules."),
        N_("Compare it with beam, or run it alone as Beam([{name}()], alone=True)."),
    ),
    "policy-failed": Message(
        N_("It failed at hour {hour:,.1f}. {cause}"), manual="Mend the line of your code that the message names."
    ),
    "policy-failed-to-rank": Message(
        N_("It failed to rank a ship. {cause}"), manual="Mend the line of your code that the message names."
    ),
    "policy-failed-to-plan": Message(
        N_("It failed to plan. {cause}"), manual="Mend the line of your code that the message names."
    ),
    "rank-not-a-number": Message(N_("The rank is {rank}."), N_("Return a number.")),
    "malformed-loading-plan": Message(
        N_("It must give a list with a Slot of whole numbers or None for each container, and ballast as numbers."),
        manual="Return a plan of that form.",
    ),
    "not-a-choice": Message(
        N_("It made an illegal choice at hour {hour:,.1f}: it returned {returned}."),
        N_("Return a ship and a berth from the port's view, or None."),
    ),
    "chosen-ship-not-waiting": Message(
        N_("It made an illegal choice at hour {hour:,.1f}: call {call} is not waiting and ready."),
        N_("Pick from port.waiting."),
    ),
    "chosen-position-not-free": Message(
        N_("It made an illegal choice at hour {hour:,.1f}: position {position} is not free at '{berth}'."),
        N_("Pick from berth.positions(ship), or give none."),
    ),
    "chosen-berth-not-free": Message(
        N_("It made an illegal choice at hour {hour:,.1f}: berth '{berth}' is not free."),
        N_("Pick from port.free_berths(ship)."),
    ),
    "chosen-berth-does-not-fit": Message(
        N_("It made an illegal choice at hour {hour:,.1f}: berth '{berth}' does not fit this {ship_class} ship."),
        N_("Pick from port.free_berths(ship)."),
    ),
    "policy-stalls": Message(
        N_("It has berthed no ship since hour {hour:,.1f}, although ships wait and a berth is free."),
        N_("To be asked when nothing has changed, call port.ask_again_at(hour) before returning None."),
    ),
    "ships-never-berthed": Message(N_("It never berthed these ships: {ships}."), manual="Berth every ship in the end."),
}
TERMS = {"berth-policy": N_("policy '{name}'"), "stowage-policy": N_("stowage policy '{name}'")}
