"""A study's results and their export."""

from ..marks import N_, Message

MESSAGES = {
    "unknown-grouping": Message(N_("Results cannot be grouped by '{name}'. {hint}"), manual="Use one of the choices."),
}
