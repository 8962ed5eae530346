"""The cargo and the route of a ship's voyage."""

from ..marks import N_, Message

MESSAGES = {
    "no-cargo-table": Message(
        "{cause}", N_("Or give a matrix, with the ports' names along the top and down the side.")
    ),
    "several-matrices": Message(
        N_("The boxes were read from {read}, and not from the matrix in {unread}."),
        N_("To read another, hide or remove this one."),
    ),
    "matrix-row-uneven": Message(
        N_("The row has {count:#value} under {ports:#port}."), N_("Give every row a cell for each port.")
    ),
    "matrix-origins": Message(
        N_("Name up to {limit} ports down the side, each once."), manual="Look for a blank or repeated name."
    ),
    "matrix-destinations": Message(
        N_("Name up to {limit} ports along the top, each once."), manual="Look for a blank or repeated name."
    ),
    "matrix-port-unknown": Message(N_("The port '{port}' is not along the top."), N_("Check its spelling.")),
    "stacks-do-not-divide": Message(N_("Its {stacks} stacks do not divide into {bays} bays."), N_("Change {remedy}.")),
    "read-as-matrix": Message(
        N_("{file} was read as a matrix, with origins down the side and destinations on top."),
        manual="If it is the other way round, transpose it.",
    ),
    "ship-size-missing": Message(
        N_("The file does not give the ship's size."), N_("Add {remedy} and {tiers}, and {bays} if it has several.")
    ),
    "number-of-ports": Message(
        N_("The file has {count:#port}; a route has from 2 to {limit}."),
        manual="Check that the right column is read as the ports, or plan a part of the voyage.",
    ),
    "cargo-row-too-many": Message(N_("This is one row too many for {ports} ports."), N_("Correct the file.")),
    "cargo-port-missing": Message(N_("The cell is empty."), N_("Name the port.")),
    "circular-route-assumed": Message(N_("The route is taken as {route:100}."), N_("Set it with {remedy}.")),
    "cargo-goes-round": Message(
        N_("The boxes go round: {ring}."), N_("Give the ports in order, as in {remedy}, and add {circular}.")
    ),
    "port-order-unclear": Message(
        N_("The file does not show whether '{one}' or '{other}' comes first."),
        N_("Give the ports in order, as in {remedy}."),
    ),
    "cargo-route-invalid": Message(
        N_("The route {route:100} must name up to {limit} ports, each once."),
        N_("For a return to the first, add {remedy}."),
    ),
    "cargo-port-off-route": Message(
        N_("The port '{port}' is not on the route. {hint}"), manual="Correct its name, or add it to the route."
    ),
    "slot-outside-hold": Message(N_("The ship has no {part} {number}."), N_("Count from 1 to {size}.")),
    "slot-taken-twice": Message(N_("Another box is in this slot."), N_("Correct one of them.")),
    "box-unsupported": Message(
        N_("There is no box under this one. Tier 1 is the bottom."),
        manual="Correct its tier, or add the boxes under it.",
    ),
    "plain-grid": Message(
        N_(
            "The ship is taken as a plain grid of equal boxes. Weights, box sizes, hatch covers and stability are not "
            "checked."
        ),
        manual="To check them, plan a load list on a real vessel.",
    ),
}

TERMS = {
    "instance-ports": N_("the number of ports"),
    "instance-tiers": N_("the number of tiers"),
    "instance-stacks": N_("the number of stacks"),
    "instance-seed": N_("the seed"),
    "instance-boxes": N_("the boxes from port {port}"),
    "hold-bay": N_("bay"),
    "hold-stack": N_("stack"),
    "hold-tier": N_("tier"),
}
