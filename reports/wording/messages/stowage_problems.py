"""Stowage problems, and the methods that solve them."""

from ..marks import N_, Message, Plural

MESSAGES = {
    "no-such-kind-of-cargo": Message(
        N_("There is no kind of cargo '{kind}'. {suggestion}"), manual="Use mixed, long, short or full."
    ),
    "too-little-for-cargo": Message(
        N_("Cargo needs 2 or more ports and 1 or more slots."), manual="Ask for more ports or slots."
    ),
    "port-names-miscounted": Message(
        Plural(
            "It has {count} name for a matrix of {ports:#port}.", "It has {count} names for a matrix of {ports:#port}."
        ),
        manual="Give one name for each port.",
    ),
    "box-matrix-not-square": Message(
        N_("It must be a square matrix of 2 to {most:#port}, and its shape is ({shape})."),
        manual="Give a row and a column for each port.",
    ),
    "bad-count-of-boxes": Message(
        N_("The count in row {row}, column {column} must be a whole number of 0 or more, not {value:g}."),
        manual="Correct that count.",
    ),
    "boxes-to-the-same-port": Message(
        N_("Boxes go from {origin} to {destination}, the same port."), N_("Remove them.")
    ),
    "boxes-to-an-earlier-port": Message(
        N_("Boxes go from {origin} to {destination}, which comes earlier."),
        N_("Correct the order of ports, or make the route circular."),
    ),
    "stacks-aboard-miscounted": Message(
        N_("It has {given:#stack}, and the ship has {stacks:,}."), manual="List every stack, also the empty ones."
    ),
    "bad-stack-aboard": Message(
        N_("Stack {stack} must list up to {tiers:#port}, each from 1 to {ports}."), manual="Correct that stack."
    ),
    "leg-overbooked": Message(
        N_("The leg from {origin} to {destination} carries {boxes:#box}, and the ship has {slots:#slot}."),
        N_("Book fewer boxes, or use a bigger ship."),
    ),
    "bays-cannot-balance": Message(
        N_("The leg from {origin} to {destination} carries {boxes:#box}, which {bays:#bay} cannot share equally."),
        N_("Set the balance to 1 or more."),
    ),
    "too-many-slots-to-stow": Message(
        N_("A ship of {stacks:#stack} by {tiers:#tier} is past the limit of {most_tiers:#tier} or {most_slots:#slot}."),
        manual="Use a smaller ship.",
    ),
    "not-a-stowage-rule": Message(
        N_("{given} is not an instance with a place() or a keep() method."), manual="Pass an instance of your rule."
    ),
    "bad-keep-answer": Message(N_("Its keep() returned {returned}."), N_("Return a number of boxes.")),
    "bad-place-answer": Message(
        N_("Its place() returned {returned}."), N_("Return the index of a stack that has room.")
    ),
    "misshapen-stowage-plan": Message(
        N_("It made an illegal plan."), N_("Its holds must be an array of whole numbers of shape ({shape}).")
    ),
    "boxes-not-carried": Message(
        N_("It made an illegal plan: on the leg from {origin} to {destination} it does not carry the boxes booked."),
        manual="Correct the policy's plan() method.",
    ),
    "box-above-empty-slot": Message(
        N_("It made an illegal plan: on the leg from {origin} to {destination} a box hangs above an empty slot."),
        manual="Correct the policy's plan() method.",
    ),
    "balance-not-kept": Message(
        N_(
            "It does not keep the balance: on the leg from {origin} to {destination} two bays differ by {spread:#box}, "
            "and the limit is {limit}."
        ),
        N_("Use anneal or exact, which do."),
    ),
    "slots-miscounted": Message(
        N_("It gave {slots:#slot} for {containers:#container}."), manual="Correct the policy's load() method."
    ),
    "container-aboard-moved": Message(
        N_("It moved {container}, which was on board."), manual="Correct the policy's load() method."
    ),
    "no-slot-for-container": Message(
        N_("It put {container} in ({slot}), which is no slot for it."), manual="Correct the policy's load() method."
    ),
    "slot-given-twice": Message(
        N_("It put {container} in ({slot}), which another has."), manual="Correct the policy's load() method."
    ),
    "ballast-not-possible": Message(
        N_("It took ballast that the tanks cannot hold, or that is not allowed."),
        manual="Correct the policy's load() method.",
    ),
    "stacking-rule-broken": Message(
        N_("It made a plan with {fault} at ({slot})."), manual="Correct the policy's load() method."
    ),
}

TERMS = {
    "port-by-number": N_("port {name}"),
    "port-by-name": N_("'{name}'"),
    "container-by-number": N_("container {number}"),
    "container-by-turn": N_("container number {turn}"),
    "lone-20-ft-box": N_("a 20 ft box alone in its cell"),
    "reefer-without-plug": N_("a reefer without a plug"),
    "45-ft-box-without-room": N_("a 45 ft box where there is no room for one"),
    "box-on-nothing": N_("a box with nothing under it"),
    "20-ft-box-on-longer": N_("a 20 ft box on a longer one"),
    "box-on-lighter": N_("a box on a lighter one"),
    "stack-too-high": N_("a stack that is too high"),
    "stack-too-heavy": N_("a stack that is too heavy"),
}
