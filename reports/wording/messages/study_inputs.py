"""Doubts about what a study is given."""

from ..marks import N_, Message, Plural

MESSAGES = {
    "diversions-in-fitted-port": Message(
        N_(
            "The log that this port was fitted to holds only ships that stayed, so a limit on their wait turns away "
            "some that really came, unless it is above the longest waits in the log. Where ships go elsewhere, no "
            "forecast of the port's own log is given."
        ),
        N_("Check {remedy} against the log."),
    ),
    "forecast-exceeds-ship": Message(
        N_(
            "The forecast puts {boxes:,.0f} boxes on a ship of '{service}' leaving {port}, which has {room}. Rolled "
            "boxes will pile up."
        ),
        manual=("Give the service fewer boxes, or a larger ship."),
    ),
    "closure-after-period": Message(
        Plural(
            "A closure of '{name}' starts on day {day:g}, after the {count:,g} measured day.",
            "A closure of '{name}' starts on day {day:g}, after the {count:,g} measured days.",
        ),
        manual=("Start the closure earlier, or raise `run.days`."),
    ),
    "ships-outside-period": Message(
        Plural(
            "The table of '{name}' has {ships:#ship} outside the {count:,g} measured day.",
            "The table of '{name}' has {ships:#ship} outside the {count:,g} measured days.",
        ),
        N_("Set {remedy} and {days_key} to take them in."),
    ),
    "ships-end-early": Message(
        N_(
            "The ships in the table of '{name}' end on day {day:,} of {days:,.6g}, so the rest of the run has none of"
            " them."
        ),
        N_("Give a longer table, or lower {remedy}."),
    ),
    "stoppages-end-early": Message(
        N_(
            "The stoppages in the table of '{name}' end on day {day:,} of {days:,.6g}, so the rest of the run has none."
        ),
        N_("Give a longer table, or lower {remedy}."),
    ),
    "no-spell-in-period": Message(
        N_("No spell in the table of '{name}' falls in the measured period."), N_("Check {remedy} and {days_key}.")
    ),
    "gauge-misses-period": Message(
        N_(
            "The gauge has no readings for {share:.1%} of the measured period. There, the tide is that of harmonics "
            "fitted to the readings, which leave out the weather's surges. {end}"
        ),
        manual=("If surges matter, give readings for the whole period."),
    ),
    "port-time-zone-assumed": Message(
        N_(
            "The port's time zone is taken to be {zone}, as in {source}. The run's start, daylight and working hours "
            "are read in that zone. {also}"
        ),
        N_("Set {remedy} to the port's own."),
    ),
    "no-windows-to-keep": Message(
        N_(
            "{policy} serves berth windows, and no class has both a timetable and a window. It is then the same as "
            "first come, first served."
        ),
        manual=("Give a class a timetable and a window."),
    ),
    "no-windows-to-plan-for": Message(
        N_(
            "{policy} plans for agreed windows, and no ship has one. It takes each ship as due as soon as it could "
            "leave."
        ),
        N_("Give a class a window, or use the policy anneal for the least time in port."),
    ),
    "cranes-dealt-evenly": Message(
        N_("Cranes are dealt by need, and no ship has a window, so they are dealt evenly."),
        manual=("Give a class a window, if its ships should get more cranes."),
    ),
    "no-berth-template": Message(
        N_("The timetables do not repeat together, so there is no berth template. Windows get places as they come."),
        manual=("Give the timetables a common cycle, such as a week."),
    ),
    "template-does-not-fit": Message(
        N_(
            "The berth template does not fit the ships' expected stays. {clashes} A window without room is served in "
            "its turn wherever a place comes free, so ships may wait although they are on time."
        ),
        manual=("Move a window, or add room."),
    ),
    "more-templates-do-not-fit": Message(
        Plural(
            "Not every window has a place in {count} more case either: {cases}.",
            "Not every window has a place in {count} more cases either: {cases}.",
        ),
        manual=("Check each of those cases alone to see its clashes."),
    ),
}
TERMS = {
    "room-for-mix": N_("room for at most {count:,} of that mix"),
    "room-in-slots": "{count:#slot}",
    "gauge-ends": N_("The gauge's readings end on day {day:,} of {days:,.6g}."),
    "tables-without-zone": N_("So are the times of {tables}, which name no zone."),
    "more-windows-clash": Plural("The same goes for {count} more window.", "The same goes for {count} more windows."),
}
