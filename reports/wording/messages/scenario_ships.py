"""A scenario's ship classes, liner services and distributions."""

from ..marks import N_, Message

MESSAGES = {
    "sd-or-cv": Message(
        N_("Give its spread as either sd or cv (sd over mean)."), manual="Give exactly one of the two."
    ),
    "spread-out-of-range": Message(
        N_("Its sd must be between a millionth of its mean and {most} times its mean."), manual="Change sd or cv."
    ),
    "min-above-max": Message(N_("min ({min:g}) is above max ({max:g})."), N_("Swap them.")),
    "mode-out-of-range": Message(
        N_("mode ({mode:g}) must lie between min and max."), manual="Change one of the three."
    ),
    "weights-do-not-match": Message(
        N_("Give one weight for each of the {count} values, not all zero."), manual="Correct weights, or leave it out."
    ),
    "unknown-distribution": Message(N_("There is no distribution '{name}'."), "{hint}"),
    "normal-often-negative": Message(
        N_("A normal distribution whose mean is under twice its sd is often negative, and this cannot be."),
        N_('Use dist = "gamma" with the same mean and sd.'),
    ),
    "distribution-goes-negative": Message(
        N_("It cannot be negative, but goes down to {lowest:g}."), N_("Use 0 or more.")
    ),
    "size-without-largest": Message(
        N_("It needs a largest value, so that every ship fits."), N_("Use uniform, triangular or empirical.")
    ),
    "rate-reaches-zero": Message(
        N_("It must stay above 0."), N_("Use a positive number, or uniform, triangular or empirical.")
    ),
    "hour-outside-cycle": Message(
        N_("at_h counts from the start of each cycle, so keep it below {every_h:g}."),
        manual="Lower at_h, or raise every_h.",
    ),
    "uneven-ship-columns": Message(
        N_("{key} has {count} values but arrival_h has {arrivals}."), manual="Give each column a value for every ship."
    ),
    "one-way-to-arrive": Message(
        N_("Say how its ships arrive with exactly one of interarrival_h, timetable or table."),
        manual="Keep one of the three.",
    ),
    "no-time-between-arrivals": Message(N_("interarrival_h must average more than 0."), manual="Raise it."),
    "profile-without-interarrival": Message(
        N_("monthly_profile works with interarrival_h only."), manual="Remove monthly_profile."
    ),
    "profile-all-zero": Message(
        N_("monthly_profile is zero in every month, so no ship would come."), manual="Give some month a level above 0."
    ),
    "eta-error-without-notice": Message(
        N_("eta_error_h needs notice_h: a ship that is not announced has no ETA."),
        manual="Add notice_h, or remove eta_error_h.",
    ),
    "moves-and-tonnes": Message(
        N_("Its work is in moves and in tonnes."), N_("Remove moves, or cargo_t and rate_t_per_h.")
    ),
    "rate-without-moves": Message(
        N_("moves_per_h needs moves, the containers to handle at each call."), N_("Add that key.")
    ),
    "one-way-to-handle": Message(
        N_("Give its handling as either handling_h, or {work} with {rate}. {table_notes}"),
        manual="Give exactly one of the two.",
    ),
    "key-and-column": Message(N_("{key} is set here and is a column of the table too."), N_("Remove one.")),
    "zone-without-dates": Message(N_("utc_offset_h needs dates, and this table has plain hours."), N_("Remove it.")),
    "table-outside-calendar": Message(
        N_("Its first row lies outside the calendar."), N_("Check its start and its hours.")
    ),
    "key-above-another": Message(N_("{key} is more than {limit}."), manual="Lower the first, or raise the second."),
    "box-shares-over-one": Message(
        N_("{one} and {other} add up to {total:g}, which is more than all the boxes."), N_("Lower one.")
    ),
    "box-mix-too-heavy": Message(
        N_("It has a mean of {mean_t:,g}, and no box may weigh over {most_t} t."), N_("Give tonnes.")
    ),
    "simple-ship-and-vessel": Message(
        N_("It describes the simple ship, and this service has a vessel."), N_("Remove one.")
    ),
    "key-needs-vessel": Message(N_("It needs a real vessel."), N_("Add one, as in {remedy}, or remove this key.")),
    "service-without-ship": Message(N_("It is missing."), N_("Add this key, or name a vessel.")),
    "port-follows-itself": Message(N_("'{port}' follows itself."), N_("The ship returns to the first port unasked.")),
    "port-not-in-rotation": Message(N_("'{port}' is not in the rotation."), "{hint}"),
    "boxes-go-nowhere": Message(N_("It goes nowhere."), N_("Remove it.")),
    "no-sea-route": Message(
        N_("There is no route from '{origin}' to '{destination}'."),
        N_('Add a leg to sea, such as {{ between = ["{origin}", "{destination}"], distance_nm = 300 }}.'),
    ),
    "too-few-ships-for-rotation": Message(
        N_("A round trip needs {needed_h:,.0f} h, so {ships:#ship} cannot sail every {every_h:g} h."),
        N_("Use {least} or more."),
    ),
    "mix-without-plugs": Message(N_("The vessel has no plugs."), N_("Give it some, or set this key to 0.")),
    "mix-without-45ft-room": Message(N_("The vessel has no room for 45 ft boxes."), N_("Set this key to 0.")),
    "service-overbooked": Message(
        N_("The forecast puts {boxes:,.0f} on a ship with room for about {slots:,}."),
        N_("Give the boxes of one voyage, or use a larger vessel."),
    ),
    "class-draws-too-many-ships": Message(
        N_("It draws over {most:,} ships in one run."), manual="Shorten the run, and check that the key is in hours."
    ),
    "run-draws-too-many-ships": Message(
        N_(
            "One replication would draw about {ships:,.0f} ships, with its warm-up and follow-on; the limit is "
            "{most:,}."
        ),
        N_("Lower {remedy}, and check that interarrival_h and handling_h are in hours."),
    ),
}

TERMS = {
    "empirical-distribution": N_("empirical ({count} values, mean {mean:,.4g})"),
}
