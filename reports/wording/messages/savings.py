"""What a saving leaves out."""

from ..marks import N_, Message

_PRICE_TIME = N_("Give the class laytime terms, or price every ship's day with {remedy}.")
_PRICE_CALLS = N_("Price a lost call with {remedy}.")
_SIMULATE = N_("Simulate with {remedy}.")
MESSAGES = {
    "saved-time-unpriced": Message(
        N_("Ships of the class '{name}' save {days:,.1f} days a year, which have no price and are not in the money."),
        _PRICE_TIME,
    ),
    "added-time-unpriced": Message(
        N_("Ships of the class '{name}' lose {days:,.1f} days a year, which have no price and are not in the money."),
        _PRICE_TIME,
    ),
    "won-calls-unpriced": Message(
        N_("The class '{name}' makes {calls:,.1f} more calls a year, which have no price and are not in the money."),
        _PRICE_CALLS,
    ),
    "lost-calls-unpriced": Message(
        N_("The class '{name}' makes {calls:,.1f} fewer calls a year, which have no price and are not in the money."),
        _PRICE_CALLS,
    ),
    "cargo-left-behind": Message(
        N_(
            "The service '{name}' carries {share:.0%} fewer boxes. Time that is saved by leaving cargo behind is no "
            "gain, so it is not valued."
        ),
        N_("Compare options that carry the same cargo."),
    ),
    "more-cargo-carried": Message(
        N_("The service '{name}' carries {share:.0%} more boxes, which have no price and are not in the money."),
        manual="Set the worth of those boxes beside the figures.",
    ),
    "saving-is-a-floor": Message(
        N_(
            "Without this change the queue of {classes:quoted and} keeps growing, so it saves at least what it did in "
            "the simulated period, and more with every year."
        ),
        manual="Read the saving as a lower limit.",
    ),
    "change-overloads": Message(
        N_(
            "With this change the queue of {classes:quoted and} keeps growing, so it costs at least what it did in "
            "the simulated period, and more with every year."
        ),
        manual="Read the loss as a lower limit.",
    ),
    "overloaded-either-way": Message(
        N_(
            "The queue of {classes:quoted and} keeps growing both with this change and without it, so there is no "
            "saving a year to state."
        ),
        N_("Try a larger change, or say when ships go elsewhere."),
    ),
    "part-of-a-year": Message(
        N_(
            "There are seasons in {names:quoted and}, and {days:#day} are no whole number of years, so no figure a "
            "year is given."
        ),
        _SIMULATE,
    ),
    "part-of-a-cycle": Message(
        N_(
            "A repeating closure of '{name}' takes {share:.1%} of the simulated period and {usual:.1%} of all time, "
            "so no figure a year is given."
        ),
        _SIMULATE,
    ),
    "part-of-a-stoppages-cycle": Message(
        N_("{days:#day} are no whole number of cycles of the stoppage '{name}', so no figure a year is given."),
        _SIMULATE,
    ),
    "part-of-a-timetable": Message(
        N_("{days:#day} do not hold a whole cycle of the timetable of '{name}', so no figure a year is given."),
        _SIMULATE,
    ),
    "part-of-a-week": Message(
        N_("Laytime leaves out weekends, and {days:#day} are no whole number of weeks, so no figure a year is given."),
        _SIMULATE,
    ),
    "few-spring-tides": Message(
        N_("{days:#day} hold too few spring and neap tides to stand for a year, so no figure a year is given."),
        _SIMULATE,
    ),
    "closure-cut-short": Message(
        N_(
            "The period ends before the queue from the closure of {places:quoted and} is sure to have cleared, so the "
            "closure may cost much more than is shown."
        ),
        _SIMULATE,
    ),
    "happens-once": Message(
        N_("The change is a closure that happens once, so its cost is for that one time and not for a year."),
        manual="Give the closure every_days if it comes back.",
    ),
    "closure-once-among-changes": Message(
        N_(
            "A closure of {places:quoted and} happens once, and the rest of the change lasts, so the two have no one "
            "figure a year."
        ),
        N_("An investment case charges the closure once, in its year. Or try the change without it."),
    ),
    "closure-once-in-period": Message(
        N_("A closure of {places:quoted and} happens once in these {days:#day}, so they cannot stand for a year."),
        N_("Take the closure out, or say with every_days how often it comes back."),
    ),
    "closure-in-this-year-only": Message(
        N_(
            "A closure of {places:quoted and} happens once, so the saving is that of this one year, and others may "
            "give less."
        ),
        N_("Take the closure out to see a usual year, or say with every_days how often it comes back."),
    ),
    "list-taken-as-a-year": Message(
        N_(
            "The listed ships of {classes:quoted and} cover {days:#day}, which are scaled to a year whatever their "
            "season."
        ),
        manual="Use a list of a whole year if the traffic has seasons.",
    ),
    "not-the-same-ships": Message(
        N_(
            "The two results do not have the same number of ships of {classes:quoted and}, so part of the saving "
            "comes from the mix of ships."
        ),
        manual="Check that both carry the same trade.",
    ),
}
