"""A scenario's tide, fairway, pools, cranes, stoppages, yards and laytime."""

from ..marks import N_, Message

MESSAGES = {
    "spell-ends-before-start": Message(
        N_("Each from_h needs a to_h that is no earlier."), manual="Correct the stoppages' times."
    ),
    "daily-stoppage-empty": Message(N_("It starts and ends at the same hour."), N_("For whole days, write [0, 24].")),
    "one-way-to-stop": Message(
        N_("Say when it happens with one of: every_h and lasts_h; a table; daily_h or weekdays."),
        manual="Keep exactly one of the three.",
    ),
    "stoppage-keys-go-together": Message(
        N_("every_h and lasts_h go together, and monthly_profile needs both."), manual="Add the key that is missing."
    ),
    "stoppage-frequency": Message(
        N_("every_h must average 1 or more, and monthly_profile may not be all zero."),
        manual="Raise the one that is too low.",
    ),
    "crane-stoppage-stops-more": Message(
        N_("A stoppage of cranes stops only their work."), N_("Remove berths and stops.")
    ),
    "one-laytime-allowance": Message(
        N_("Give the time allowed as either allowed_h or rate_t_per_day."), manual="Give exactly one of the two."
    ),
    "two-tidal-phases": Message(
        N_("greenwich_phase_deg takes the place of phase_deg and period_h."), N_("Remove those.")
    ),
    "gauge-or-constituents": Message(
        N_("Give either a gauge, or mean_m and constituents."), manual="Keep one of the two."
    ),
    "unknown-constituent": Message(N_("Give its period_h, or a known name."), "{hint}"),
    "unknown-greenwich-constituent": Message(N_("A Greenwich phase needs a known name."), "{hint}"),
    "missing-greenwich-phase": Message(N_("It has no greenwich_phase_deg, and others have."), N_("Add it.")),
    "zone-without-phases": Message(
        N_("It is the zone of greenwich_phase_deg, which no constituent has."),
        manual="Remove it, or give the published phases.",
    ),
    "sunset-before-sunrise": Message(
        N_("It must be sunrise and then sunset, as in [6, 18]."), manual="Put the earlier hour first."
    ),
    "part-of-one-port": Message(
        N_("It describes one port, and this scenario has several."), N_("Study that port alone.")
    ),
    "key-needs-tonnes": Message(N_("It needs the class's cargo_t."), N_("Add it.")),
    "laytime-excepts-cranes": Message(
        N_("'{name}' takes out cranes, which slows the work and does not stop it."), manual="Remove it from the list."
    ),
    "missing-laytime": Message(
        N_("It is missing, and planning.weights asks for its demurrage rate."),
        manual="Give every class its laytime, or remove planning.weights.",
    ),
    "phases-need-dates": Message(N_("Greenwich phases need the run's dates."), N_("Set them, as in {remedy}.")),
    "phases-need-zone": Message(N_("Greenwich phases need the port's time zone."), N_("Set it, as in {remedy}.")),
    "unknown-name-in-scenario": Message(N_("There is no '{name}'."), "{hint}"),
    "key-needs-fairway": Message(
        N_("It needs a passage to act on."), N_("Add [fairway.channel] with its passage_h and depth_m.")
    ),
    "pool-too-small": Message(
        N_("A ship of '{ships}' needs {need}, and the count is {count}."), manual="Raise count, or lower need."
    ),
    "segment-without-ends": Message(N_("It is missing."), N_("With several segments, each names its two ends.")),
    "berth-cut-off": Message(
        N_("No segments lead from 'anchorage' to '{name}', which is cut off from the sea."),
        manual="Add a segment that reaches it.",
    ),
    "fairway-dead-end": Message(N_("'{name}' is a dead end, and no berth."), "{hint}"),
    "cranes-in-several-ports": Message(N_("They lie in several ports."), N_("Name those of one.")),
    "several-crane-sets": Message(N_("{count} sets handle '{cargo}' at '{place}'."), N_("Leave one.")),
    "no-cranes-for-cargo": Message(
        N_("It has no handling_h or {rate}, and no cranes at '{place}' have a rate for '{cargo}'."),
        N_("Add one or the other, or keep the class from there with accepts."),
    ),
    "yard-without-ships": Message(N_('No ship class has cargo = "{cargo}".'), N_("Add that key to one.")),
    "yard-needs-tonnes": Message(N_("It is missing, and its yard counts tonnes."), N_("Add it.")),
    "yard-never-supplied": Message(
        N_("Ships of '{ships}' load it, and it can never be supplied."), N_("Add inflow_t_per_h.")
    ),
    "yard-never-emptied": Message(
        N_("Ships of '{ships}' discharge it, and it can never be taken away."), N_("Add outflow_t_per_h.")
    ),
    "run-too-long-for-hours": Message(
        N_("Hours of the day can be kept for {most:,} days at most."), N_("Lower {remedy}.")
    ),
    "run-too-long-for-tide": Message(N_("A run with its follow-on may span {years} years."), N_("Lower {remedy}.")),
    "gauge-table-too-short": Message(N_("It has fewer than 24 readings."), N_("Give a longer series.")),
    "immersion-too-small": Message(N_("Its cargo would lift a ship out of the water."), N_("60 is usual.")),
    "no-time-for-passage": Message(
        N_("The working hours, daylight and tide never leave time for a whole passage to or from '{place}'."),
        N_("Shorten the stoppages of passage, or drop daylight_only."),
    ),
    "no-tide-to-reach-berth": Message(
        N_(
            "No tide ever lets a ship of {draught_m:g} m reach '{place}' with {clearance_m:g} m of clearance, for"
            " its whole passage and in the hours allowed. The highest water is {highest_m:.2f} m."
        ),
        N_("Deepen the fairway, or keep the class from that berth with accepts."),
    ),
    "no-tide-to-leave-berth": Message(
        N_(
            "No tide ever lets a ship of {draught_m:g} m leave '{place}' with {clearance_m:g} m of clearance, for"
            " its whole passage and in the hours allowed. The highest water is {highest_m:.2f} m."
        ),
        N_("Deepen the fairway, or keep the class from that berth with accepts."),
    ),
    "cranes-always-stopped": Message(N_("They leave the cranes '{name}' no time for work."), N_("Shorten them.")),
    "berth-always-stopped": Message(N_("They leave no time for work at '{name}'."), N_("Shorten them.")),
}

TERMS = {
    "load-on-pool": N_("its passages need {load:.0%} of what the {name} can give"),
    "load-on-stay-pool": N_("its stays need {load:.0%} of what the pool '{name}' can give"),
    "load-on-segment": N_("its passages need {load:.0%} of what the segment '{name}' can give"),
    "load-into-yard": N_(
        "ships bring {net_t:,.0f} t to the {cargo} yard in the period, and its flow by land can match {by_land_t:,.0f}"
    ),
    "load-out-of-yard": N_(
        "ships take {net_t:,.0f} t from the {cargo} yard in the period, and its flow by land can match {by_land_t:,.0f}"
    ),
}
