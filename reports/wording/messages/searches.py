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
TERMS = {"at-capacity": N_("{result}, at the capacity")}
