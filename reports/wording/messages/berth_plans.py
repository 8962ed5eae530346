"""Berth plans for a line-up."""

from ..marks import N_, Message, Plural

_EASE = N_("Ease a deadline, or add a berth.")
_FROM_SCENARIO = N_("Nothing, unless the scenario's errors do not suit this week. Then give your own as options.")
_CHECK_THE_ERROR = N_("Check it against how your own estimates have turned out.")

MESSAGES = {
    "bad-time-limit": Message(
        N_("The time limit must be a number of seconds above 0, not {seconds:g}."), manual="Give one, or leave it out."
    ),
    "negative-plan-seed": Message(N_("The seed must be 0 or more, not {seed}."), manual="Give another seed."),
    "port-gives-the-berths": Message(N_("{port} gives the berths and quays."), N_("Drop {options:and}.")),
    "clearance-without-quay": Message(N_("{clearance} is the gap between ships on a quay."), N_("Add {remedy}.")),
    "bad-quay-or-clearance": Message(
        N_("{quay} must be a number of metres above 0, and {clearance} one of 0 or more."),
        manual="Give both in metres.",
    ),
    "ships-end-late": Message(
        Plural(
            "Ship {ships:quoted 20} would end after the deadline or the berth's closing.",
            "Ships {ships:quoted 20} would end after the deadline or the berth's closing.",
        ),
        manual=_EASE,
    ),
    "ships-end-late-behind": Message(
        Plural(
            "Ship {ships:quoted 20} would end after the deadline or the berth's closing, behind {rivals}.",
            "Ships {ships:quoted 20} would end after the deadline or the berth's closing, behind {rivals}.",
        ),
        manual=_EASE,
    ),
    "no-plan-in-time": Message(N_("No plan can serve every ship in time, not even the best. {fault}"), _EASE),
    "policy-ignores-deadlines": Message(
        N_("The policy '{policy}' does not look at deadlines. {fault}"), N_("Use anneal or exact.")
    ),
    "no-plan-within-time-limit": Message(
        N_("The policy '{policy}' found no plan that serves every ship in time. {fault}"),
        N_("Raise the time limit with {remedy}."),
    ),
    "no-plan-found-in-time": Message(
        N_("The policy '{policy}' found no plan that serves every ship in time. {fault}"),
        N_("{remedy} can tell whether there is one."),
    ),
    "one-ship-pays-for-plan": Message(
        N_("{ship} waits {wait_h:,.0f} h under this plan, where no ship would wait over {in_turn_h:,.0f} h in turn."),
        N_("A deadline would protect it."),
    ),
    "plan-counts-hours": Message(N_("The plan counts hours."), N_("To plan for money instead, use {remedy}.")),
    "line-up-taken-as-exact": Message(
        N_(
            "The plan takes the line-up's arrivals and handling times as exact. Any delay will move the later "
            "berthings."
        ),
        manual="Add `--replications 500` for a range on each berthing.",
    ),
    "plan-wait-with-errors": Message(
        N_(
            "With errors in ETAs and handling, ships wait {wait_h:,.0f} h in all (80% range {low_h:,.0f} to "
            "{high_h:,.0f}) if the order is kept, where the plan has {planned_h:,.0f} h."
        ),
        manual="Promise times from the ranges, and not from the plan alone.",
    ),
    "deadlines-at-risk": Message(
        N_("The chance of missing the deadline is highest for: {ships:6}."),
        manual="Give those ships an earlier deadline in the line-up, so that the plan leaves them a margin.",
    ),
    "errors-without-ranges": Message(N_("{options:and} are for the ranges."), N_("Add {remedy}.")),
    "ranges-need-a-table": Message(
        N_("Ranges need a line-up in a table, and this is a benchmark file."), manual="Leave the option out."
    ),
    "bad-plan-replications": Message(
        N_("It must be from 2 to {most:,} for this line-up, not {given:,}."), manual="Give a number in that range."
    ),
    "bad-eta-error": Message(N_("It must be from 0 to 1,000 hours, not {hours:g}."), manual="Give it in hours."),
    "bad-handling-error": Message(
        N_("It must be a share from 0 to 1, such as 0.15 for 15%, not {share:g}."), manual="Give it as a share."
    ),
    "eta-errors-from-scenario": Message(N_("Errors in ETAs are the scenario's."), manual=_FROM_SCENARIO),
    "handling-errors-from-scenario": Message(N_("Errors in handling times are the scenario's."), manual=_FROM_SCENARIO),
    "usual-eta-error": Message(
        N_("An ETA has a standard deviation of {hours:g} h plus {share:.0%} of the time until then ({option})."),
        manual=_CHECK_THE_ERROR,
    ),
    "given-eta-error": Message(
        N_("An ETA has a standard deviation of {hours:g} h ({option})."), manual=_CHECK_THE_ERROR
    ),
    "assumed-handling-error": Message(
        N_("A handling time has a standard deviation of {share:.0%} ({option})."), manual=_CHECK_THE_ERROR
    ),
}

TERMS = {
    "planning-again": N_("in planning again"),
    "a-played-week": N_("in a replication"),
    "ship-and-chance": N_("{ship} {chance:.0%}"),
}
