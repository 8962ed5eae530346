"""A scenario's berths, quays and berth windows."""

from ..marks import N_, Message

MESSAGES = {
    "berth-never-reopens": Message(
        N_("every_days must be more than days, or the berth never opens again."),
        manual="Raise every_days, or shorten the closure.",
    ),
    "quay-named-as-berths": Message(N_("A group of berths has this name too."), N_("Rename one.")),
    "service-named-as-class": Message(N_("A ship class has this name too."), N_("Rename one.")),
    "missing-scenario-table": Message(N_("It is missing."), N_("Add a table such as {examples:or}.")),
    "berth-count-out-of-range": Message(
        N_("Their count is {count}, and must be from 1 to {most}."), manual="Change the groups' count."
    ),
    "missing-port": Message(N_("It is missing, and other tables name their port."), "{hint}"),
    "port-without-berths": Message(N_("There is no berth in a port '{port}'."), "{hint}"),
    "name-the-port": Message(
        N_('Give its berths the key port = "{port}".'), manual="Add that key to each of the port's berths and quays."
    ),
    "stretch-of-a-berth": Message(
        N_("from_m and to_m shut a stretch of a quay, and this is a berth."), N_("Remove them.")
    ),
    "stretch-off-the-quay": Message(
        N_(
            "The stretch from {from_m:g} to {to_m:g} m must run forwards and lie on the quay, which is {quay_m:g}"
            " m long."
        ),
        N_("Change from_m or to_m."),
    ),
    "missing-lost-call-cost": Message(
        N_("It is missing, and '{other}' has one, so the total would leave out some lost calls."),
        N_("Give it for every class that diverts, as 0 if its calls are worth nothing."),
    ),
    "diversion-with-just-in-time": Message(
        N_(
            "It does not go with just_in_time, where a ship with a voyage agrees its berthing time at sea and has"
            " no choice left on arrival."
        ),
        N_("Remove this key, or the class's voyage."),
    ),
    "quay-needs-ship-lengths": Message(
        N_("It must be above 0 for every ship, to lie on the quay '{quay}'."),
        manual="Give the ships a length, or keep them from the quay with accepts.",
    ),
    "class-fits-no-berth": Message(N_("A ship of this class fits no berth: {reasons:1000}."), N_("Change either.")),
    "listed-ship-fits-no-berth": Message(
        N_("The ship '{ship}' of this class fits no berth: {reasons:1000}."), N_("Change either.")
    ),
    "berth-name-taken": Message(N_("A berth of another group gets this name too."), N_("Rename one.")),
    "too-many-spells": Message(N_("There are over {most:,} spells in one run."), N_("Shorten the run.")),
    "window-without-timetable": Message(
        N_("Only a class with a timetable can hold a berth window."), N_("Give it one, or remove this key.")
    ),
    "windows-overlap": Message(
        N_("Two windows overlap at '{berth}'. {held}, and {facts:and}."),
        N_("Move or shorten one, or leave out its place to have one found."),
    ),
    "window-berth-unusable": Message(N_("No berth or quay '{name}' takes these ships."), "{hint}"),
    "window-position-without-quay": Message(
        N_("It is a place along one quay."), N_("Name a quay in {remedy}, or remove this key.")
    ),
    "window-past-end-of-quay": Message(
        N_(
            "A ship of {length_m:g} m at {position_m:g} m would reach past the end of '{quay}', which is "
            "{quay_m:g} m long."
        ),
        N_("Use at most {most_m:g}."),
    ),
    "window-has-no-room": Message(
        N_("The window of {service} from hour {opens_h:,g} to {closes_h:,g} has no room: {reasons}."),
        manual="Move or shorten a window, or give it more quay or another berth.",
    ),
}

TERMS = {
    "misfit-count": N_("'{place}' has a count of 0"),
    "misfit-class": N_("'{place}' does not accept the class"),
    "misfit-length": N_("'{place}' has length_m {most_m:g} for a length of {length_m:g}"),
    "misfit-depth": N_("'{place}' has depth_m {most_m:g} for a draught of {draught_m:g}"),
    "window-holds-berth": N_("{service} holds it from hour {opens_h:g}"),
    "window-holds-berth-until": N_("{service} holds it from hour {opens_h:g} to {closes_h:g}"),
    "window-holds-stretch": N_("{service} holds {from_m:g} to {to_m:g} m from hour {opens_h:g}"),
    "window-holds-stretch-until": N_("{service} holds {from_m:g} to {to_m:g} m from hour {opens_h:g} to {closes_h:g}"),
    "window-clearance": N_("ships lie {clearance_m:g} m apart"),
    "window-changeover": N_("the changeover takes {changeover_h:g} h between ships"),
    "window-clash-at-berth": N_("at hour {hour:,g} it overlaps {others:and 100} at '{berth}'"),
    "window-clash-quay-full": N_(
        "at hour {hour:,g} it overlaps {others:and 100} at '{berth}', where they need {need_m:,.0f} m of {quay_m:,.0f}"
    ),
    "window-clash-no-gap": N_(
        "at hour {hour:,g} it overlaps {others:and 100} at '{berth}', whose places leave it no gap"
    ),
    "window-clash-elsewhere": N_("and likewise at {count} more"),
    "stay-in-closure": N_("a start during a closure"),
    "stay-on-closed-stretch": N_("a place on a closed stretch of the quay"),
    "stay-ends-before-work": N_("an end before the work is done"),
    "stay-enters-off-tide": N_("an entry outside a tidal window"),
    "stay-leaves-off-tide": N_("a departure outside a tidal window"),
}
