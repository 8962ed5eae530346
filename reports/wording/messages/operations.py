"""Reporting on a period, and replaying a log."""

from ..marks import N_, Message

_BERTHS = N_("Judge {berths:#berth} against {replayed_h:,.1f} h, not against what was observed.")

TERMS = {
    "a-replay": N_("a replay"),
    "group-with-berths": "{title} ({berths})",
    "replay-of-port": N_("Replay of {port}"),
}

MESSAGES = {
    "baplie-among-files": Message(N_("It is a BAPLIE, which is reported by itself."), N_("Give one file.")),
    "option-not-for-baplie": Message(N_("{option} is not for a BAPLIE."), N_("Leave it out.")),
    "option-only-for-baplie": Message(N_("{option} is only for a BAPLIE."), N_("Leave it out.")),
    "waits-unknown": Message(N_("The log has no arrival times, so waits are unknown."), N_("Is {remedy} needed?")),
    "no-calls-in-period": Message(
        N_("No ship berthed in {period}. The calls run from {whole}."), manual="Choose a period that has calls."
    ),
    "period-partly-covered": Message(
        N_("The calls cover only {covered} of this period."), manual="Do not compare its totals with a whole period's."
    ),
    "one-simulated-run": Message(
        N_("These are the simulated calls of one run, without the ships of its warm-up."),
        N_("Pick another with {remedy}."),
    ),
    "unknown-run-key": Message(N_("A study's runs have no such key."), "{suggestion}"),
    "unknown-run": Message(N_("The study has no such run."), "{suggestion}"),
    "no-calls-in-run": Message(
        N_("No ship came and left in this run."), manual="Pick another run, or simulate more days."
    ),
    "not-a-planning-key": Message(N_("A replay takes only planning keys."), N_("Use one such as {remedy}.")),
    "replay-berths": Message(
        N_("The replay has {berths:#berth}, as the log shows in use at once."), N_("Set it with {remedy}.")
    ),
    "replay-groups": Message(
        N_("The replay has {berths:#berth} in {count} groups with their own queues: {groups}."),
        N_("Correct them with {remedy}."),
    ),
    "replay-ignores-change": Message(
        N_("{change} The replay gives it the larger number of berths throughout."),
        manual="Replay the calls before the change, or those after it.",
    ),
    "stale-arrival-replayed": Message(
        N_(
            "Line {lines} shows a wait far beyond the rest, perhaps a wrong date. It is replayed as logged. Without "
            "it, and counting a shift of berth once, ships waited {corrected_h:,.1f} h."
        ),
        manual="Check the arrival on that line.",
    ),
    "wrong-date-replayed": Message(
        N_("Line {lines} seems to have a wrong date, and is replayed as logged."), N_("Correct it.")
    ),
    "replay-of-other-berths": Message(
        N_(
            "The log shows {in_use:#berth} in use, not {berths}. With {in_use}, the replay gives a mean wait of "
            "{replayed_h:,.1f} h, close to the observed {observed_h:,.1f} h."
        ),
        _BERTHS,
    ),
    "far-replay-of-other-berths": Message(
        N_(
            "The log shows {in_use:#berth} in use, not {berths}. With {in_use}, the replay gives a mean wait of "
            "{replayed_h:,.1f} h, far from the observed {observed_h:,.1f} h."
        ),
        _BERTHS,
    ),
}
