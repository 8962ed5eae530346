"""Reading a port's log of calls."""

from ..marks import N_, Message

MESSAGES = {
    "log-time-column-missing": Message(
        N_("There is no filled column '{column}' among the headers {titles:30}."),
        N_("Rename the right one, or use {remedy}"),
    ),
    "log-departures-empty": Message(
        N_("The column '{title}' is empty, so no call has ended."),
        N_("If another column has the departures, use {remedy}"),
    ),
    "log-is-a-schedule": Message(
        N_("The column '{title}' is empty, so no call has ended."),
        N_(
            "If this is a schedule, `portcall plan berths` plans it, and {remedy} takes its estimates as what happened."
        ),
    ),
    "log-without-departures": Message(
        N_("No column gives the departures, since the times in {titles:quoted} all seem to come earlier in a call."),
        N_("If one is the departure after all, use {remedy}"),
    ),
    "log-without-berthing": Message(
        N_(
            "The log has no time of berthing, so '{title}' is taken as the berthing, and waits are unknown. If "
            "ships arrive at an anchorage, the time at berth has their wait in it."
        ),
        manual="If a column holds the berthings, map it to `berthed`.",
    ),
    "log-without-arrivals": Message(
        N_("It has no arrival times, which {purpose} needs."),
        N_(
            "If a column holds them, use {remedy}, or name a place at which ships wait with {anchorage}. `portcall "
            "report` works without them."
        ),
    ),
    "log-without-calls": Message(
        N_("No row is a usable call. {causes}"), manual="Deal with the reasons that follow it."
    ),
    "ambiguous-time-columns": Message(
        N_(
            "The titles do not say which time is which, and more than one reading fits. The times are in "
            "{titles:quoted 12}."
        ),
        N_("Say which is which, as with {remedy}"),
    ),
    "unordered-time-columns": Message(
        N_(
            "The titles do not say which time is which, and they come in no steady order. The times are in "
            "{titles:quoted 12}."
        ),
        N_("Say which is which, as with {remedy}"),
    ),
    "times-taken-by-order": Message(
        N_("The titles do not settle the times, so their order within rows does: {taken:and}."),
        N_("If that is wrong, change {remedy}"),
    ),
    "estimates-taken-by-order": Message(
        N_(
            "The titles do not settle the times, so their order within rows does: {taken:and}. They may be "
            "estimates, and not what really happened."
        ),
        N_("If that is wrong, change {remedy}"),
    ),
    "time-taken-as-deadline": Message(
        N_(
            "'{title}' is always the same time ahead of another column, so it is taken as a deadline, and not as "
            "the arrival."
        ),
        N_("If it is the arrival, use {remedy}"),
    ),
    "possible-arrival-column": Message(
        N_("'{title}' may be the arrival."), N_("If it is, use {remedy} to get the waits.")
    ),
    "log-of-events": Message(
        N_("Each row is an event, and {events:,} of them make {stays:,} stays: {meanings:1000}."),
        manual="If an event is misread, rename it to arrival, berthed or departure.",
    ),
    "events-without-ships": Message(
        N_("Each row is an event, but no filled column says which ship's."), N_("Name it with {remedy}")
    ),
    "events-not-named": Message(
        N_("It has one time, '{title}', and no column that tells arrivals from departures."),
        N_(
            "Name that with {remedy}, and use words such as arrival, berthed and departure in it. If a row has two "
            "times, use {two_times}"
        ),
    ),
    "one-date-for-each-row": Message(
        N_("Each row has one date. A time that is earlier than the one before it is taken as the next day's."),
        manual="If calls last over a day, give each time its date.",
    ),
    "work-times-not-read": Message(
        N_("The times of work were not read. {cause}"), manual="Correct them, if the time spent working matters."
    ),
    "every-call-planned": Message(
        N_("'{title}' marks every call as planned, so these figures are not what really happened."),
        manual="Give a log of calls that have ended.",
    ),
    "calls-perhaps-planned": Message(
        N_("The {count:,} rows with '{status}' in '{title}' come after the last call that is marked as over."),
        N_("If they are only planned, use {remedy}"),
    ),
    "stays-without-length": Message(
        N_("{share:.0%} of the stays last no time at all."), N_("Check the columns of berthing and departure.")
    ),
    "log-without-waits": Message(
        N_("Every ship berths at the moment at which it arrives, so the log may not record waiting at all."),
        manual="Check which column holds the arrivals.",
    ),
    "overlong-stays": Message(
        N_(
            "Check the dates of {count:#stay} far longer than the rest ({lines}). A wrong one makes the berths look"
            " busier, and can pass for another berth."
        ),
        manual="Correct any date that is wrong.",
    ),
    "berth-like-anchorage": Message(
        N_(
            "'{place}' looks like an anchorage, since its ships go straight on to another place. It counts as a "
            "berth here."
        ),
        N_("To count time there as waiting, add {remedy}"),
    ),
    "anchorage-with-berthing": Message(
        N_(
            "A place such as '{place}' sounds like an anchorage, but its rows have a berthing time, so they count "
            "as stays at a berth ({count:#row})."
        ),
        N_("Remove them if ships only wait there."),
    ),
    "anchorage-unknown": Message(
        N_("There is no such place. {suggestion}"), manual="Name a place as the log spells it."
    ),
    "anchorage-without-places": Message(N_("There is no such place."), N_("Name the column of places with {remedy}.")),
    "group-count-out-of-range": Message(
        N_("The count of '{group}' must be from 1 to {most}, not {count}."), manual="Correct the count."
    ),
    "log-rows-left-out": Message(
        N_("Left out {count:,} of {rows:,} rows: {reason} ({lines})."),
        manual="Correct those rows if they are real calls.",
    ),
    "many-log-rows-unusable": Message(
        N_(
            "{count:#row} of the log could not be used, and the commonest reason is: {reason}. If those were real "
            "calls, the port was busier than it looks here."
        ),
        manual="Correct the rows that `left-out.csv` lists.",
    ),
    "log-stays-cut-short": Message(
        N_("The corrected reading stops at the next ship's berthing in {count:#row}: {reason} ({lines})."),
        manual="Correct those departures.",
    ),
    "log-stays-set-aside": Message(
        N_("The corrected reading leaves out {count:#row}: {reason} ({lines})."), manual="Correct those dates."
    ),
    "log-waits-not-counted": Message(
        N_("The corrected reading counts no wait for {count:#row}: {reason} ({lines})."),
        manual="Check those rows, and correct any that is wrong.",
    ),
}

TERMS = {
    "log-faults-in-turn": "{first} {last}",
    "port-in-log": N_("The port in {file}"),
    "terminals-in-log": N_("The terminals in {file}"),
    "lines-of-log": N_("{file}, {lines}"),
    "title-as-time": N_("'{title}' as {column}"),
    "event-meaning": N_("'{event}' is {column}"),
    "event-not-used": N_("'{event}' is not used"),
    "row-planned": N_("planned, and not yet a real call"),
    "row-cancelled": N_("cancelled"),
    "row-duplicate": N_("a duplicate"),
    "row-only-anchored": N_("a call that only anchored"),
    "row-still-in-port": N_("still in port, so its departure is only an estimate"),
    "row-out-of-place": N_("more cells than headers, and out of place"),
    "row-arrived-years-before": N_("a stale arrival, over two years before berthing"),
    "row-departed-before-berthing": N_("departed before it berthed"),
    "row-berthed-before-arrival": N_("berthed before it arrived"),
    "row-without-time": N_("no time in '{title}'"),
    "row-with-unreadable-time": N_("an unreadable time in '{title}'"),
    "row-never-arrived": N_("no event that says when it arrived"),
    "row-never-berthed": N_("no event that says when it berthed"),
    "row-never-departed": N_("no event that says when it departed"),
    "row-shift-of-berth": N_("a shift of berth within one call"),
    "row-stale-arrival": N_("a stale arrival, with a wait far beyond the rest"),
    "row-entered-twice": N_("a stay that is entered twice, and counts once"),
    "row-departed-too-late": N_("a departure far too late, since other ships used its berth meanwhile"),
    "row-far-from-other-dates": N_("a date far from all the others, perhaps a wrong year"),
}
