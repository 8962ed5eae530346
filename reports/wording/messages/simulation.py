"""Running a port."""

from ..marks import N_, Message

MESSAGES = {
    "run-stalls": Message(
        N_("The run stalls, since no ship that could help gets a berth: {ships}."),
        N_("Give the yard a flow by land, or keep a berth for each trade with accepts."),
    ),
}
TERMS = {
    "waits-for-room": N_("call {call} of '{ship_class}' at '{berth}' waits for room for {cargo}"),
    "waits-for-cargo": N_("call {call} of '{ship_class}' at '{berth}' waits for {cargo}"),
}
