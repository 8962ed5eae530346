"""Tables of stoppages."""

from ..marks import N_, Message

MESSAGES = {
    "stoppage-times": Message(N_("A stoppage needs a start, and an end after it."), manual="Correct the row."),
    "stoppages-of-no-length": Message(
        N_("{share:.0%} of the stoppages end as they start, and so stop nothing."),
        manual="Give the times of day as well as the dates.",
    ),
}
