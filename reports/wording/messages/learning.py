"""Training a policy."""

from ..marks import N_, Message

MESSAGES = {
    "gymnasium-missing": Message(N_("BerthEnv needs Gymnasium."), N_("In portcall's folder, run: pip install '.[rl]'")),
    "bad-slots": Message(
        N_("It must be a whole number from 1, not {given}."), manual="Give the most ships to offer at one decision."
    ),
    "not-an-action": Message(N_("{given} is not an action."), N_("Give a whole number from 0 to {last}.")),
    "no-episode": Message(N_("No episode is under way."), N_("Call reset() first.")),
    "episode-not-ended": Message(
        N_("The calls are known only at the end of an episode."), N_("Step on until it has terminated.")
    ),
}
