"""The searches for a port's capacity and for a service's window."""

from ..marks import N_, Message

MESSAGES = {
    "capacity-sets-traffic": Message(N_("A search for capacity sets the traffic itself."), N_("Remove this key.")),
    "limit-needs-a-ratio": Message(
        N_("PIANC's limits are on the wait over the handling time."), N_("Give a number for {kpi}.")
    ),
    "unknown-limit": Message(N_("It must be a number or a kind of cargo, not {limit}."), "{suggestion}"),
    "limit-not-a-share": Message(
        N_("For {kpi} it must be a share above 0 and below 1, such as 0.7 or 70%, not {limit}."), manual="Give a share."
    ),
    "limit-not-positive": Message(
        N_("For {kpi} it must be a finite number above 0, not {limit}."), manual="Give a number above 0."
    ),
    "capacity-with-all-waiting": Message(
        N_("Here every ship is taken to wait, however long, since a limit that is met by losing ships is no capacity."),
        N_("Use {remedy} {limit} for the traffic at which a share of ships goes elsewhere."),
    ),
    "capacity-is-pooled": Message(
        N_("The limit on {kpi} is for the whole port together, so one group of berths can hide another."),
        N_("Put the limit on a wait, a ratio or a share to judge each group."),
    ),
    "capacity-of-a-period": Message(
        N_(
            "The limit is judged on these {days:#day}, whose seasons or cycles are not those of a whole year. The "
            "calls a year are those of a whole year at the same level of traffic."
        ),
        N_("Simulate with {remedy} to judge the limit on all of them."),
    ),
    "capacity-with-closure": Message(
        N_("A closure of {places:quoted and} happens once, so the capacity is that of a period that has it."),
        N_("Take it out to see the usual capacity."),
    ),
    "capacity-of-full-liners": Message(
        N_("The search ends where a service leaves over {share:.0%} of its boxes behind, since those are no capacity."),
        manual="Give the service larger ships to see what the berths can take.",
    ),
    "class-past-the-limit": Message(
        N_(
            "The class '{name}' can use only some of its group's berths, and its own {kpi} is {value:,.2f}, far past "
            "the limit that the group meets."
        ),
        manual="Set a stricter limit if every class must meet it.",
    ),
    "slot-hours-are-scaled": Message(
        N_(
            "At this traffic the timetable of '{service}' comes round every {every_h:g} h, and the hours are real "
            "hours of that cycle. The best one has its first call at {at_h:g} in the timetable as it is written."
        ),
        manual="A traffic_scale divides a timetable's hours, so multiply a real hour by it.",
    ),
    "no-port-without-service": Message(
        N_("The port cannot be simulated without '{service}', so what it adds to the others' waiting is not given."),
        manual="Add the service in a what-if, with every key that names it.",
    ),
    "slot-step-out-of-range": Message(
        N_("It must be from {least_h:.3g} to under {every_h:g} h, not {step_h:g}."), manual="Give a step in that range."
    ),
    "service-without-window": Message(
        N_("The class '{service}' holds no berth window."), N_("Give it a timetable and a window.")
    ),
    "unknown-slot-service": Message(N_("There is no ship class or service '{service}'."), "{suggestion}"),
    "template-fits-at-other-hours": Message(
        N_("The berth template fits only at hour {hours}. This is what happens at hour {hour:g}. {clash}"),
        manual="Choose an hour that fits, or move other services too.",
    ),
    "template-fits-at-no-hour": Message(
        N_("The berth template fits at none of the hours tried. This is what happens at hour {hour:g}. {clash}"),
        manual="Try a smaller step, or move other services too.",
    ),
}
TERMS = {
    "at-capacity": N_("{result}, at the capacity"),
    "with-service": N_("With the service '{service}'"),
}
