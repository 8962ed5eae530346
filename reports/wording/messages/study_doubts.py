"""Doubts about a study's results."""

from ..marks import N_, Message, Plural


def _in_turn(parts: list[object]) -> str:
    """Sentences, one after another. The reasons that 0.3 saved with a calibration have no capital or full stop."""
    return " ".join(f"{text[:1].upper()}{text[1:].removesuffix('.')}." for text in map(str, parts))


MESSAGES = {
    "overloaded": Message(
        N_(
            "The port is overloaded: {cause}. The queue keeps growing, so there is no steady mean wait, and its "
            "figures hold only for this period. {only}"
        ),
        manual=("Check the traffic and the handling times. If they are right, add capacity."),
    ),
    "cannot-keep-up": Message(
        N_("The port cannot keep up with its ships: {cause}."),
        manual=("Add to the part that it names, or check that part's keys."),
    ),
    "busiest-month-too-busy": Message(
        N_("The port gets more work than its berths can do in its busiest month ({load:.0%})."),
        manual=("Expect a queue to build up in that month, and simulate whole years."),
    ),
    "high-load": Message(
        N_("The port is loaded to {load:.0%}. Its queue settles slowly and is sensitive to the inputs."),
        N_("Check that a longer warm-up gives the same waits."),
    ),
    "only-these-classes": Message(
        N_("That concerns only the ships of {classes:quoted and}."), manual="The figures of the other classes stand."
    ),
    "may-be-overloaded": Message(
        N_("The port may be overloaded: on average effects of its tide, cranes and stoppages, its load is {load:.0%}."),
        N_("Run it to see whether the queue keeps growing."),
    ),
    "load-not-borne-out": Message(
        N_(
            "On average effects of its tide, cranes and stoppages, the port's load is {load:.0%}, but the runs show no "
            "growing queue. Its ships may keep in step with them, and a little more traffic may then overload it."
        ),
        manual="Trust the runs, and try a longer period or more traffic to see how much room is left.",
    ),
    "high-load-at-some-berths": Message(
        N_(
            "The port is loaded to {load:.0%} at its busiest berths. Its queue settles slowly and is sensitive to the"
            " inputs."
        ),
        N_("Check that a longer warm-up gives the same waits."),
    ),
    "queue-grows": Message(
        N_(
            "The port looks overloaded: the mean wait rises from {first_h:,.0f} h in the first half of the period to "
            "{second_h:,.0f} h in the second. Its figures hold only for this period."
        ),
        manual=("Look at the causes of the wait, and add to what holds ships up."),
    ),
    "quay-queue-grows": Message(
        N_(
            "The quay looks overloaded: the mean wait rises from {first_h:,.0f} h in the first half of the period to "
            "{second_h:,.0f} h in the second. Its figures hold only for this period."
        ),
        manual=("Gaps between ships waste quay. Try a longer quay, or another policy."),
    ),
    "ships-passed-over": Message(
        N_(
            "The port looks overloaded although ships go elsewhere: some that stay are still waiting when the run "
            "stops. Its figures hold only for this period."
        ),
        N_("Set {remedy} if they are being passed over."),
    ),
    "near-overload": Message(
        N_(
            "The port is too near overload to settle: its queue would go on building up for years, so the waits hold "
            "only for this period."
        ),
        manual=("Treat the port as overloaded. A longer warm-up would not help."),
    ),
    "short-warm-up": Message(
        N_(
            "The warm-up of {days:#day} looks too short: the port starts empty and its queue is still building up, so"
            " waits come out too low."
        ),
        N_("Try {remedy}."),
    ),
    "far-from-observed": Message(
        N_(
            "The model is far from the real port: it gives a mean wait of {simulated_h:,.1f} h under {policy}, where "
            "{observed_h:,.1f} h was observed. {cause}"
        ),
        N_("Read the differences as effects on the queue for berths, not as a forecast of real waits."),
    ),
    "poor-fit": Message(
        N_("The model of {place} is a poor fit to the log. {reasons}"), N_("Treat its figures as rough.")
    ),
    "more-poor-fits": Message(
        Plural(
            "The fit is also poor for {count} smaller group: {groups:12}.",
            "The fit is also poor for {count} smaller groups: {groups:12}.",
        ),
        manual=("Treat the figures of those groups as rough."),
    ),
    "cannot-keep-schedule": Message(
        N_(
            "Liners run {late_h:,.0f} h late on average: they cannot keep their schedule, and the figures hold only "
            "for this period."
        ),
        "{cure}",
    ),
    "unfinished-calls": Message(
        N_("{ships} had not left when the run stopped. Their waits count only so far, so the true figures are higher."),
        manual=("Look for an overload, or for ships that the policy passes over."),
    ),
    "few-replications": Message(
        Plural("Only {count} replication gives no range.", "Ranges from only {count} replications are rough."),
        N_("Use 30 or more for a decision."),
    ),
    "precision-not-reached": Message(
        N_(
            "The precision of {asked} was not reached: at the cap of {cap:,} replications, the widest interval is "
            "{widest}. It would take about {needed:,}."
        ),
        manual=("Raise the cap, or ask for less precision."),
    ),
    "no-ship-arrived": Message(N_("No ship arrived in the measured period."), N_("Raise {remedy}.")),
    "case-without-effect": Message(
        N_("Every number is exactly as before."), N_("Check that its keys affect this scenario.")
    ),
    "berth-kept-empty": Message(
        N_(
            "A berth is kept empty for {kept_h:,.1f} h a call while its ship gets in. That is not counted as "
            "occupancy, and part of the wait for a berth comes from it, so more berths may not be the cure."
        ),
        manual=("Try what-ifs on whatever holds ships up on their way in."),
    ),
    "sailed-outside-limits": Message(
        N_(
            "{share:.1%} of vessels' departures break a limit of stability or strength, which neither ballast nor "
            "leaving top boxes ashore could mend. A real ship would have to shift cargo, and that time is not "
            "counted."
        ),
        manual=("Try another stowage policy, and check the boxes' weights."),
    ),
    "many-boxes-rolled": Message(
        N_(
            "Boxes are rolled {rolled:,.0f} times for {loaded:,.0f} loaded: the ships are full by space, weight or "
            "stability."
        ),
        N_("Policies then carry different cargo, so compare the boxes loaded as well as the rehandles."),
    ),
}
TERMS = {
    "in-turn": _in_turn,
    "berths-load": N_("the work that arrives is {load:.0%} of what its berths can do"),
    "vast-load": N_("the work that arrives is far beyond what its berths can do"),
    "staying-ships": N_("Counting only the ships that never go elsewhere"),
    "case-of-staying-ships": N_("{case}, counting only the ships that never go elsewhere"),
    "real-waits-longer": N_("Real ships also wait for things that are not in it, such as cargo, tide or papers."),
    "real-waits-shorter": N_(
        "The port may have more berths than the model, or its traffic may have changed or be planned ahead."
    ),
    "this-port": N_("this port"),
    "fitted-group": N_("the group '{title}'"),
    "failed-its-checks": N_("It failed its checks."),
    "another-ship-is-no-cure": N_("The berths are overloaded, so another ship would not help."),
    "another-ship-is-the-cure": N_("Add a ship to the service."),
    "some-of-the-ships": N_("{some:,.3g} of {all:,.0f} ships"),
    "one-ship-in": N_("1 ship in {all:,.0f}"),
}
