"""Calibrating on a log, and testing the fit."""

from ..marks import N_, Message, Plural

TERMS = {
    "calibrating": N_("calibrating"),
    "fitting-progress": N_("Fitting a model to the log. A whole port takes up to a minute."),
    "a-backtest": N_("a backtest"),
    "all-berths": N_("All berths"),
    "berth-named": N_("Berth {name}"),
    "berths-named": N_("Berths {names:99 and}"),
    "names-together": N_("{names:99 and}"),
    "berth-and-others": Plural("{name} and {count} other berth", "{name} and {count} other berths"),
    "the-whole-port": N_("The port"),
    "the-group-titled": N_("The group '{title}'"),
    "month-of-log": N_("{day:%B %Y}"),
    "hour-of-log": N_("hour {hour:,.0f}"),
}

MESSAGES = {
    "berths-with-groups": Message(
        N_("With {remedy} all the berths are one group, so it cannot go with {groups}."), N_("Drop one.")
    ),
    "unknown-group": Message(N_("There is no such group."), "{suggestion}"),
    "unknown-berth-in-group": Message(N_("The log has no berth '{berth}'."), "{suggestion}"),
    "ambiguous-berth-in-group": Message(N_("The berth '{berth}' could be {labels}."), N_("Write the whole name.")),
    "berth-in-two-groups": Message(
        N_("The berth '{berth}' is in the group '{group}' too."), manual="Put each berth in one group."
    ),
    "group-closed": Message(
        N_("{who} has had no ship since {when}, and is taken to have closed."),
        manual="If that is wrong, state the number with `--group-count`.",
    ),
    "group-opened": Message(
        N_("{who} had its first ship in {when}."), manual="If that is wrong, state the number with `--group-count`."
    ),
    "berth-count-changed": Message(
        N_("{who} went from {before:#berth} to {after} in about {when}."),
        manual="If that is wrong, state the number with `--group-count`.",
    ),
    "too-many-berths-to-fit": Message(
        N_("The port would have {berths:#berth}; the limit is {most}."), N_("Pick one terminal.")
    ),
    "too-many-calls-to-fit": Message(
        N_("It has {calls:#call}, and {purpose} takes up to {most:,}."), N_("Pick one terminal with {remedy}.")
    ),
    "too-few-calls-to-fit": Message(
        Plural(
            "It has {count} usable call over {days:,.0f} days.", "It has {count:,} usable calls over {days:,.0f} days."
        ),
        N_("Calibrating needs {fewest} or more, over a day or more."),
    ),
    "too-few-calls-at-split": Message(
        N_("It has {before:#call} before {split} and {after:,} after it."),
        N_("A backtest needs {fewest} before and one after. The log runs from {period}."),
    ),
    "laid-up-ship": Message(
        N_("Line {line} is left out: its ship stayed over {days:#day}."),
        manual="Correct the dates, unless the ship was laid up.",
    ),
    "bad-scenario-destination": Message(
        N_("It is a folder or the log itself."), N_("Name a new file, such as port.toml.")
    ),
    "scenario-file-exists": Message(
        N_("It exists, and may hold your edits."), N_("Choose another name, or pass {remedy}.")
    ),
    "fractional-group-count": Message(N_("The ships at once must be a whole number."), manual="Correct the number."),
    "few-calls-in-group": Message(
        N_("It rests on only {calls:#call}."), manual="Calibrate on a longer log, or merge the group with another."
    ),
    "mean-wait-misfit": Message(
        N_("Its mean wait is {simulated_h:,.1f} h in the model and {observed_h:,.1f} h in the log."),
        manual="Check the groups of berths, or treat the figures as rough.",
    ),
    "median-wait-misfit": Message(
        N_("Its median wait is {simulated_h:,.1f} h in the model and {observed_h:,.1f} h in the log."),
        manual="Check the groups of berths, or treat the figures as rough.",
    ),
    "p95-wait-misfit": Message(
        N_("Its 95th percentile of the wait is {simulated_h:,.1f} h in the model and {observed_h:,.1f} h in the log."),
        manual="Check the groups of berths, or treat the figures as rough.",
    ),
    "occupancy-misfit": Message(
        N_("Its occupancy is {simulated:.0%} in the model and {observed:.0%} in the log."),
        manual="Check the groups of berths, or treat the figures as rough.",
    ),
    "short-log": Message(
        N_("The fit rests on {calls:#call} in {days:,.0f} days, so it is rough and may miss seasons."),
        manual="Calibrate on a year or more, with 200 calls or more.",
    ),
    "hole-in-log": Message(
        N_("No ship arrives for {days:,.0f} days on end."),
        N_("If the log has a hole there, the fitted traffic is too light: calibrate on one side of it."),
    ),
    "traffic-has-changed": Message(
        N_("The log's last year had {lately:#call}, and the model has {fitted:,.0f} a year."),
        N_("For today's traffic, set {remedy}, or calibrate on the later years alone."),
    ),
    "fit-lacks-rows": Message(
        N_("{rows:#row} of the log were left out. If they were real calls, the traffic is too light."),
        manual="Mend the rows that the file of rows left out lists, and calibrate again.",
    ),
    "one-large-group": Message(
        N_(
            "The scenario has {berths:#berth} that any ship can use. If they serve different trades, waiting for the "
            "right one is mistaken for not being ready."
        ),
        manual="State the port's real groups with `--group`.",
    ),
    "mostly-unready": Message(
        N_(
            "The model puts {unready:.0%} of the wait down to ships not being ready, which no berth would cure. The "
            "log does not say why they waited; for {while_full:.0%} of the wait their berths were all taken. If they "
            "were really queueing, a berth is worth more than the model says."
        ),
        manual="Ask the port why ships wait, and check the groups of berths.",
    ),
}
