"""Any command."""

from ..marks import N_, Message

MESSAGES = {
    "as-given": Message(
        "{text}", manual="Do as the text says. It comes from your own code, or from a file that portcall 0.3 saved."
    ),
    "did-you-mean": Message(N_("Did you mean '{word}'?"), manual="Correct the spelling."),
    "choices": Message(N_("The choices are: {choices:30}."), manual="Use one of the choices."),
    "not-a-plan": Message(
        N_("The policy returned {returned}."), N_("Return a {kind} for the problem that it was given.")
    ),
}
