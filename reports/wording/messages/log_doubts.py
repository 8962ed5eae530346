"""How far to trust an operations report, a calibration or a backtest."""

from ..marks import N_, Message
from ..numbers import LOG_PLACES, number

MESSAGES = {
    "calls-of-one-run": Message(
        N_("These are the simulated calls of one run, and another run would differ."),
        N_("To judge a change, use the study's own report, which covers all its runs."),
    ),
    "few-calls-reported": Message(
        N_("The figures rest on only {calls:#call}, so one ship can move them a lot."), manual="Report a longer period."
    ),
    "plain-count-differs": Message(
        N_("Read plainly, with its doubtful rows, the log has {calls:#call}."),
        manual="Check the rows that `left-out.csv` lists.",
    ),
    "plain-wait-differs": Message(
        N_(
            "Read plainly, the log has {calls:#call} and a mean wait of {plain}. Without second waits for shifts of "
            "berth, and without doubtful dates, it is {corrected}, which this report uses."
        ),
        manual="Check the rows that `left-out.csv` lists. A spreadsheet of the log gives the plain figure.",
    ),
    "fair-fit": Message(N_("The fit is only fair. {reasons}"), manual="Treat the model's figures as rough."),
    "cause-of-wait-unknown": Message(
        N_(
            "The log does not say why a ship waited, and one that was waiting for a particular berth looks "
            "unready. Queueing could be as little as {least}, or as much as the {most} for which all of a ship's "
            "berths were taken."
        ),
        manual="Ask the port why ships wait.",
    ),
    "groups-assumed": Message(
        N_("The {berths:#berth} are taken to form {groups} groups with their own queues."),
        N_("Make sure that these are the port's real groups."),
    ),
    "backtest-missed": Message(
        N_("Do not trust the model's what-ifs for this port until you know what changed."),
        manual="The real wait is outside the predicted range. Ask the port what changed after the split.",
    ),
    "backtest-range-wide": Message(
        N_("The range is wide, so falling inside it is a weak test."), N_("Treat the model's figures as rough.")
    ),
    "backtest-without-skill": Message(
        N_(
            "Simply repeating the earlier mean wait, {wait}, would have been at least as close. That cannot "
            "answer a what-if, but it means that this test shows no skill beyond it."
        ),
        manual="Try another split, across which the traffic changed.",
    ),
    "backtest-given-traffic": Message(
        N_(
            "The model was given the later ships' arrivals and times at berth. So this tests the model of the port, "
            "and not a forecast of traffic."
        ),
        manual="Judge any forecast of traffic by other means.",
    ),
}

TERMS = {
    "exact-hours": lambda hours: number(hours, "h", LOG_PLACES),
    "misfits": lambda notices: " ".join(map(str, notices)),
}
