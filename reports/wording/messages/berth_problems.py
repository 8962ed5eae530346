"""Berth problems, and the methods that solve them."""

from ..marks import N_, Message, Plural

_OTHER_METHOD = N_("Use anneal or exact.")
_MOVE_THE_PIN = N_("Move the pin.")
_CHANGE_THE_PORT = N_("Change the ships or the berths.")
_WITHOUT_SOLVER = N_(
    "Look for extreme times, weights or costs in the input, or use a method that needs no solver, such as anneal."
)

MESSAGES = {
    "argument-not-numbers": Message(
        N_("It must be a number, or {size} numbers."), manual="Pass one number for all, or one for each ship or berth."
    ),
    "argument-not-rows": Message(
        N_("It must be rows of numbers, all of one length."), manual="Pass a table of numbers with no ragged row."
    ),
    "argument-not-whole": Message(
        N_("It must be a whole number of {least} or more, not {value}."), manual="Give a whole number in that range."
    ),
    "argument-out-of-range": Message(
        N_("It must be from {low:,.10g} to {high:,.10g}, not {value}."), manual="Give a number in that range."
    ),
    "no-such-berth-objective": Message(
        N_("There is no objective '{objective}'. {suggestion}"), manual="Use one of the objectives of a berth plan."
    ),
    "nothing-to-plan": Message(N_("A plan needs at least one ship and one berth."), manual="Add a ship or a berth."),
    "berth-plan-too-big": Message(
        N_(
            "A plan of {ships:#ship} on {berths:#berth} is past the limit of {most_ships:#ship}, or of {most_pairs:,} "
            "ships times berths."
        ),
        N_("Plan a shorter period."),
    ),
    "ship-names-miscounted": Message(
        Plural("It has {count} name for {ships:#ship}.", "It has {count} names for {ships:#ship}."),
        manual="Give one name for each ship.",
    ),
    "due-times-missing": Message(
        N_("The objective early-late needs each ship's due time."), N_("Add a column 'due', or pass due_h.")
    ),
    "quay-needs-lengths": Message(
        Plural(
            "A quay needs each ship's length, and ship {ships:quoted 20} has none.",
            "A quay needs each ship's length, and ships {ships:quoted 20} have none.",
        ),
        manual="Give each ship a length, or plan on separate berths.",
    ),
    "ships-cannot-be-served": Message("{cause} {other_cause}", _CHANGE_THE_PORT),
    "ship-fits-no-berth": Message(
        Plural(
            "Ship {ships:quoted 20} cannot be served: too long for the quay, or allowed at no berth.",
            "Ships {ships:quoted 20} cannot be served: too long for the quay, or allowed at no berth.",
        ),
        manual=_CHANGE_THE_PORT,
    ),
    "ship-late-even-if-first": Message(
        Plural(
            "Ship {ships:quoted 20} cannot be served: even if served first, the work ends after the deadline or the "
            "berth's closing.",
            "Ships {ships:quoted 20} cannot be served: even if served first, the work ends after the deadline or the "
            "berth's closing.",
        ),
        manual=_CHANGE_THE_PORT,
    ),
    "no-tide-or-open-berth": Message(
        N_("Ship '{ship}' finds no tide or open berth to come in and leave on."),
        N_("Check its draught, and the scenario's closures."),
    ),
    "pin-in-the-past": Message(N_("Ship '{ship}' cannot keep its pinned time, which is in the past."), _MOVE_THE_PIN),
    "pin-before-arrival": Message(
        N_("Ship '{ship}' cannot keep its pinned time, which is before it arrives."), _MOVE_THE_PIN
    ),
    "pin-shut-out": Message(
        N_(
            "Ship '{ship}' cannot keep its pinned time: a closure, the tide or the time that it needs to come in does "
            "not allow it."
        ),
        _MOVE_THE_PIN,
    ),
    "pinned-place-held": Message(
        N_("Ship '{ship}' cannot keep its pinned time: its place is then held by {rivals}."),
        N_("Move a pin, or take one out."),
    ),
    "too-many-for-early-late": Message(
        N_("The objective early-late plans up to {most:#ship}."), N_("Plan a shorter period.")
    ),
    "too-many-for-atp-lp": Message(N_("atp-lp plans up to {most:#ship}, not {ships:,}."), N_("Use anneal.")),
    "jit-beam-settings": Message(
        N_("Its width and filter_width must be from 1 to 1,000, and k above 0."), manual="Give numbers in those ranges."
    ),
    "policy-needs-separate-berths": Message(
        N_("{policy} needs separate berths, and cannot place ships on a quay."), _OTHER_METHOD
    ),
    "atp-lp-leaves-no-idle-time": Message(
        N_("atp-lp leaves no idle time, and cannot serve early-late."), N_("Use jit-beam, anneal or exact.")
    ),
    "atp-lp-sums-costs": Message(N_("atp-lp sums costs by berth, and cannot serve {objective}."), _OTHER_METHOD),
    "jit-beam-needs-early-late": Message(
        N_("jit-beam serves early-late, and cannot serve {objective}."), _OTHER_METHOD
    ),
    "early-late-on-a-quay": Message(
        N_("early-late needs separate berths, and cannot serve a quay."), N_("Use another objective.")
    ),
    "solver-failed": Message(
        N_("The solver HiGHS could not solve the problem (its status is '{status}')."), _WITHOUT_SOLVER
    ),
    "solver-refused-problem": Message(N_("The solver HiGHS could not take the problem (in {call})."), _WITHOUT_SOLVER),
    "solver-refused-option": Message(
        N_("The solver HiGHS could not set its option {option} to {value}."), _WITHOUT_SOLVER
    ),
    "illegal-berth-plan": Message(
        N_("It made an illegal plan for {ships}: {fault}."), manual="Correct the policy's plan() method."
    ),
    "misshapen-berth-plan": Message(
        N_("It made an illegal plan."), N_("A plan needs one berth number and one start for each ship.")
    ),
    "bound-above-plan": Message(
        N_("It gave a bound of {bound:g}, above its own plan's value of {value:g}."),
        manual="Give no bound, or one that no plan is below. A stowage plan's value is its rehandles.",
    ),
}

TERMS = {
    "named-ships": Plural("ship {ships:quoted 20}", "ships {ships:quoted 20}"),
    "stay-at-unknown-berth": N_("a berth that is not known"),
    "stay-at-barred-berth": N_("a berth that is not allowed"),
    "stay-too-soon": N_("a start that is too soon"),
    "stay-too-late": N_("an end that is too late"),
    "stay-without-position": N_("a place on a quay, with no position_m"),
    "stay-off-the-quay": N_("a place off the quay"),
    "stay-in-the-way": N_("a place in the way of '{other}'"),
    "stay-on-taken-stretch": N_("a place on a taken stretch"),
    "stay-in-the-past": N_("a start in the past"),
    "stay-off-its-berth": N_("a berth other than the one that is settled"),
    "stay-off-its-time": N_("a time other than the one that is settled"),
    "stay-off-its-position": N_("a place on the quay other than the one that is settled"),
}
