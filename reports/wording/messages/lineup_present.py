"""A line-up's present: the ships alongside, and those pinned to a berth or a time."""

from ..marks import N_, Message, Plural

MESSAGES = {
    "unknown-ship-status": Message(
        N_("'{status}' does not say where the ship is."),
        N_("Write alongside, at anchor, expected, sailed or cancelled, or leave it blank."),
    ),
    "now-not-a-time": Message(
        N_("'{given}' is not a time."), N_("Write it like '2026-12-23 06:00', or as the line-up's hours.")
    ),
    "now-is-a-date": Message(
        N_("It is a date, and the line-up's times are plain hours."), N_("Give it in those hours.")
    ),
    "now-ambiguous": Message(
        N_("'{given}' could have the day or the month first."), N_("Write it like 2026-12-23 06:00.")
    ),
    "now-has-time-zone": Message(
        N_("It has a time zone, and the line-up has none."), N_("Give it in the port's own time.")
    ),
    "in-port-without-time": Message(
        N_("No time is given for {ships:quoted}, in port already. The plan counts from now."),
        manual="Give the arrival, so that the wait so far counts.",
    ),
    "alongside-without-time": Message(
        N_("No time of berthing is given for {ships:quoted}, so the arrival stands in."),
        manual="Give it in a column 'berthed'.",
    ),
    "planned-berthing-passed": Message(
        N_("The planned berthing has passed for {ships:quoted}, which the plan takes as still waiting."),
        N_("If that is wrong, write alongside or sailed in a column 'status'."),
    ),
    "eta-passed": Message(
        N_("The ETA has passed for {ships:quoted}, still expected. The plan has that arrival now."),
        manual="Give a newer ETA.",
    ),
    "waiting-for-named-berth": Message(
        N_(
            "A berth but no time of berthing is given for {ships:quoted}, which the plan takes as waiting for that "
            "berth."
        ),
        manual="If the ship is alongside, give its time of berthing or its status.",
    ),
    "expected-end-passed": Message(
        N_(
            "The expected end has passed for {ships:quoted}, still alongside. The plan allows a further "
            "{overrun:.0%} of the handling time."
        ),
        manual="Give its ETD or ETC.",
    ),
    "deadline-lost": Message(
        N_("The deadline can no longer be met for {ships:quoted}, and the plan leaves it aside."),
        manual="Give a later deadline, if one has been agreed.",
    ),
    "quay-position-assumed": Message(
        N_("No position on the quay is given for {ships:quoted}, so the plan has the nearest to its start."),
        N_("Add a column 'position', in metres."),
    ),
    "ends-before-berthing": Message(N_("'{ship}' ends before it berths."), N_("Correct it.")),
    "now-far-from-arrivals": Message(
        N_("The present is {days:,.0f} days from the nearest arrival in the line-up."),
        N_("Check the date of {remedy}."),
    ),
    "alongside-without-berth": Message(
        N_("'{ship}' is alongside or has a position, but no berth."), N_("Give it in a column 'berth'.")
    ),
    "pinned-berth-unfit": Message(
        Plural(
            "'{ship}' is pinned to berth {berths:quoted}, which does not take it.",
            "'{ship}' is pinned to the berths {berths}, which do not take it.",
        ),
        manual="Pin it to another berth, or check its size and class.",
    ),
    "lies-at-unfit-berth": Message(
        N_("'{ship}' lies at berth '{berth}', which should not take it."),
        manual="Check the ship's berth, size and class.",
    ),
    "no-tide-to-leave-on": Message(N_("'{ship}' finds no tide to leave on."), N_("Check its draught.")),
    "berths-after-now": Message(
        N_("'{ship}' berths after {now}."),
        N_("Leave it blank for a ship that is not alongside, or fix its time in a column 'pinned time'."),
    ),
    "status-against-berthing": Message(
        N_("'{ship}' has the status '{status}', but has a time of berthing."), N_("Correct one of the two.")
    ),
    "arrives-after-now": Message(
        N_("'{ship}' has the status '{status}', but arrives after {now}."), N_("Correct its time, or {now}.")
    ),
    "alongside-at-several-berths": Message(
        N_("'{ship}' is alongside or has a position, but at {berths}."), N_("Give one berth.")
    ),
    "lineup-berth-unknown": Message(
        N_("There is no berth '{berth}'. {hint}"), manual="Use the name or the number of one of the port's berths."
    ),
    "berth-read-as-metres": Message(
        N_("'{title}' is taken as metres along the quay for the ships alongside."),
        manual="If it is not, give the metres in a column 'position'.",
    ),
    "position-beyond-quay": Message(
        N_("'{ship}' would reach to {to_m:g} m on a quay of {quay_m:g} m."), N_("Correct its position.")
    ),
    "two-ships-at-one-berth": Message(
        N_("'{ship}' and '{other}' on line {line} are both alongside at '{berth}'."),
        N_("Correct one, or mark it as sailed."),
    ),
    "two-ships-in-one-stretch": Message(
        N_("'{ship}' and '{other}' on line {line} are both alongside at '{berth}', both at {at_m:g} m."),
        N_("Correct one, or mark it as sailed."),
    ),
}
