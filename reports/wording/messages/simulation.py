"""Running a port."""

from ..marks import N_, Message

MESSAGES = {
    "run-stalls": Message(
        N_("The run stalls, since no ship that could help gets a berth: {ships}."),
        N_("Give the yard a flow by land, or keep a berth for each trade with accepts."),
    ),
    "ships-never-leave": Message(
        N_("These ships would never leave: {ships:quoted}."),
        N_("Check their draughts, the scenario's closures, and the flows of any stockyard."),
    ),
    "pinned-time-slips": Message(
        N_("These ships berth after their pinned times, since what they share with others is in use: {ships:quoted}."),
        N_("Pin the ships before them to earlier or later times."),
    ),
    "ranges-cut-short": Message(
        N_("The time limit left room for only {count:#replication} of the {asked:,} that were asked for."),
        N_("Allow more time with {remedy}."),
    ),
    "bad-replication": Message(
        N_("It must be a whole number from 0, not {given}."), manual="Count replications from 0."
    ),
    "unknown-case": Message(N_("There is no case '{name}'."), "{suggestion}"),
    "no-decision-open": Message(N_("No decision is open."), N_("Call next_decision() before each apply().")),
    "run-not-ended": Message(
        N_("The run has not ended."), N_("Step on until next_decision() gives None, or leave the rest to run().")
    ),
    "lineup-has-no-kpis": Message(
        N_("A line-up has no measured period, and so no KPIs."), N_("Read its calls instead.")
    ),
    "pins-need-a-plan": Message(
        N_("The line-up pins a time or a position, which a policy alone would not keep."),
        N_("Use plan_berths, or take those pins out."),
    ),
    "not-a-part": Message(N_("It is not a part."), N_("Make it a subclass of portcall.sim.Part.")),
    "part-not-given": Message(
        N_("The scenario has keys for the part '{name}', which is neither given nor installed."),
        N_("Give it with {remedy}, or in Python with the argument parts."),
    ),
    "part-failed": Message(
        N_("A part failed at hour {hour:,.1f}. {cause}"), manual="Mend the line of your code that the message names."
    ),
    "undeclared-kpi": Message(N_("The part records '{name}', which is not among its kpis."), N_("Add it there.")),
    "undeclared-cause": Message(N_("The cause '{name}' is not among the part's causes."), N_("Add it there.")),
    "name-taken": Message(N_("The name '{name}' is taken, by portcall or by another part."), N_("Choose another.")),
    "no-bound-with-parts": Message(
        N_("There is no hindsight bound with parts of your own."), N_("Run the study without {remedy}.")
    ),
}
TERMS = {
    "user-part": N_("part '{name}'"),
    "as-named": "{name}",
    "at-berth-for": N_("At berth: {cause}"),
    "waits-for-room": N_("call {call} of '{ship_class}' at '{berth}' waits for room for {cargo}"),
    "waits-for-cargo": N_("call {call} of '{ship_class}' at '{berth}' waits for {cargo}"),
}
