"""What could change an investment's decision."""

from ..marks import N_, Message
from ..numbers import money_in_words
from ..translation import _

MESSAGES = {
    "growth-may-differ": Message(
        "{first} {second}",
        manual="It gives the best plan under low and under high growth. Appraise again as the traffic becomes known.",
    ),
    "plan-loses-with-other-growth": Message(
        N_("{first} {second} Keeping to the plan under {growth} would lose {loss}."),
        manual="Judge how sure the growth is before you commit to the plan.",
    ),
    "real-ports-adapt": Message(
        N_(
            "Real ports adapt, and their waits have moved much less than simulated ones. If that holds here, the plan "
            "is worth {value}."
        ),
        manual="Take this as the cautious value of the plan.",
    ),
    "plan-loses-if-port-adapts": Message(
        N_(
            "Real ports adapt, and their waits have moved much less than simulated ones. If that holds here, the plan "
            "loses {value}."
        ),
        manual="Ask how the port coped with more traffic in the past, before you commit to the plan.",
    ),
    "overloaded-without-investment": Message(
        N_(
            "Without investment {part} is overloaded, or within {margin:.0%} of it, in {years}. Each such year "
            "is simulated from the usual queue, so its waits and any relief are the least that they could be."
        ),
        manual="Read the savings of those years as the least that they could be.",
    ),
    "overloaded-with-plan": Message(
        N_("Even with the plan, the queue does not settle in {years}."), N_("Add a larger option.")
    ),
    "overloaded-before-opening": Message(
        N_(
            "Even with the plan, the queue does not settle in {years}. That is before the option “{title}” can help, "
            "so an earlier opening may be worth more."
        ),
        manual="Lower the option's `earliest_year`, if it could open sooner.",
    ),
}


def _yearly_growth(rate: float) -> str:
    return _("{rate}% a year", rate=f"{100 * rate:z.1f}".removesuffix(".0").replace("-", "−"))


TERMS = {
    "then-same-plan": N_("With {growth} ({rate}), the plan is the same."),
    "then-still-no-plan": N_("With {growth} ({rate}), still nothing pays."),
    "then-other-plan": N_("With {growth} ({rate}), open {steps}."),
    "then-no-plan": N_("With {growth} ({rate}), nothing pays."),
    "low-growth": N_("low growth"),
    "high-growth": N_("high growth"),
    "slower-rates": N_("each class half as fast"),
    "faster-rates": N_("each class 1.5 times as fast"),
    "yearly-growth": _yearly_growth,
    "present-value": money_in_words,
    "option-opening": N_("the option “{title}” in {year}"),
    "option-openings": N_("{steps:and 99}"),
    "the-port": N_("the port"),
    "the-terminal": N_("the terminal “{title}”"),
    "the-part-concerned": N_("the part of the port concerned"),
    "some-years": N_("{count} of the years from {first} to {last}"),
    "years-from": N_("the years from {first} on"),
    "years-between": N_("the years from {first} to {last}"),
}
