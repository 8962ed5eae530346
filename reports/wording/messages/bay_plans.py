"""Bay plans, as a BAPLIE or a table."""

from ..marks import N_, Message, Plural

MESSAGES = {
    "position-outside-vessel": Message(
        N_("The cell at {cell} is outside {vessel}. {hint}"), N_("Correct the position, or give the right vessel.")
    ),
    "row-has-tiers": Message(N_("That row has the tiers {numbers:30}."), manual="Use one of these numbers."),
    "bay-has-rows": Message(N_("That bay has the rows {numbers:30}."), manual="Use one of these numbers."),
    "vessel-has-bays": Message(N_("Its 40 ft bays are {numbers:30}."), manual="Use one of these numbers."),
    "long-box-in-odd-bay": Message(N_("A {length_ft} ft box is in an odd bay."), N_("Give it its even bay.")),
    "box-aboard-without-weight": Message(N_("This box has no weight, which stability needs."), N_("Add it.")),
    "cells-not-numberable": Message(
        N_("Its cells cannot all be numbered by bay, row and tier."), N_("Check its stacks.")
    ),
    "cell-taken-twice": Message(
        N_("Two boxes are in one cell. This one is in {cell}, and so is the box at {other}."),
        N_("Correct one of them."),
    ),
    "cell-taken-from-next-bay": Message(
        N_("Two boxes are in one cell. This one is in {cell}, and so is the box of bay {bay:02} at {other}."),
        N_("Correct one of them."),
    ),
    "vessel-route-invalid": Message(
        N_("The route {route:100} must name up to {limit} ports, each once."),
        manual="Look for a blank or repeated name.",
    ),
    "box-port-off-route": Message(
        N_("The port '{port}' is not on the route."), N_("Add it to {remedy}, or correct it. {hint}")
    ),
    "box-ports-off-route": Message(
        N_("The port '{port}' is not on the route. Nor are these: {others}."),
        N_("Add it to {remedy}, or correct it. {hint}"),
    ),
    "edifact-signs": Message(N_("UNA must name different signs, as in UNA{usual}."), N_("Correct it.")),
    "edifact-tag": Message(
        N_("'{start}' does not start with a segment's tag."),
        N_("Inside a text, {end} must be written as {release}{end}."),
    ),
    "not-edifact": Message(
        N_("The file does not start with UNA, UNB or UNH, as a BAPLIE does."), N_("Give the message as it was sent.")
    ),
    "baplie-empty": Message(N_("The file is empty."), N_("Give the message as it was sent.")),
    "too-many-boxes": Message(
        N_("The file has {count:,} boxes, over the limit of {limit:,}."), N_("Check the file, and give one call's.")
    ),
    "baplie-position-missing": Message(N_("This box has no position."), N_("Put a LOC+147 segment before it.")),
    "too-many-discharge-ports": Message(
        N_("The file names {count:,} ports of discharge, over the limit of {limit}."),
        manual="Check its LOC+11 segments.",
    ),
    "container-number-repeated": Message(
        Plural(
            "The same container number is on more than one box.",
            "The same container number is on more than one box ({count:,} in all).",
        ),
        manual="Correct the numbers.",
    ),
    "breakbulk-left-out": Message(
        Plural(
            "A position with breakbulk or no container is left out, with its weight.",
            "A position with breakbulk or no container is left out, with its weight ({count:,} in all).",
        ),
        manual="Allow for that weight yourself.",
    ),
    "baplie-weight-missing": Message(
        Plural(
            "A box has no weight, and adds nothing to the totals.",
            "A box has no weight, and adds nothing to the totals ({count:,} in all).",
        ),
        manual="Add a MEA segment.",
    ),
    "short-box-in-even-bay": Message(
        Plural(
            "A 20 ft box has an even bay, and is taken to stand in a free half of it.",
            "A 20 ft box has an even bay, and is taken to stand in a free half of it ({count:,} in all).",
        ),
        manual="Give it its odd bay.",
    ),
    "long-box-counted-in-odd-bay": Message(
        Plural(
            "A 40 or 45 ft box has an odd bay, and is counted in that bay alone.",
            "A 40 or 45 ft box has an odd bay, and is counted in that bay alone ({count:,} in all).",
        ),
        manual="Give it its even bay.",
    ),
    "read-as-baplie": Message(
        N_(
            "{file} was read as BAPLIE {version}, with {segments:#segment}. {verified:,} of its {boxes:,} weights "
            "are verified (VGM). A box with a temperature counts as a reefer."
        ),
        manual="Check that this is the plan that you meant.",
    ),
    "baplie-second-message": Message(N_("A second message starts here."), N_("Give each a file of its own.")),
    "not-a-baplie": Message(N_("The message is '{kind}', and not a BAPLIE."), N_("Give the bay plan.")),
    "baplie-version": Message(
        N_("This is BAPLIE {version}, and only versions 1.5 and 2.x are read."), N_("Ask the sender for version 2.2.")
    ),
    "baplie-version-unstated": Message(
        N_("This is BAPLIE of no stated version, and only versions 1.5 and 2.x are read."),
        N_("Ask the sender for version 2.2."),
    ),
    "baplie-cut-off": Message(
        N_("The file ends here without the closing UNT segment, so it is cut off and boxes may be missing."),
        N_("Get the whole file."),
    ),
    "baplie-not-opened": Message(N_("No UNH segment opens this message."), N_("Get the whole file.")),
    "baplie-goes-on": Message(N_("This follows the end of the message."), N_("Give each a file of its own.")),
    "baplie-segment-count": Message(
        N_("UNT counts {stated} segments, and the message has {count}."), N_("Check that no boxes were lost or added.")
    ),
    "baplie-end-missing": Message(
        N_("The file does not end with a whole UNZ segment. Its first message was read in full."),
        manual="Ask the sender whether more was meant to follow.",
    ),
    "baplie-position-shared": Message(
        N_("Two boxes are in one cell, since no LOC+147 segment gives this one a position of its own."), N_("Add one.")
    ),
    "not-a-stowage-position": Message(
        N_("'{given}' is no position."), N_("Write the bay, row and tier as BBBRRTT, as in 0020182.")
    ),
    "unknown-size-code": Message(
        N_("The size code '{given}' is not known."),
        N_("Use the ISO code of a 20, 40 or 45 ft box, such as 22G1, 45R1 or L5G1."),
    ),
    "baplie-port-missing": Message(N_("This box has no port of discharge."), N_("Add a LOC+11 segment.")),
    "baplie-not-a-weight": Message(N_("'{given}' is no weight."), N_("Write it as KGM:21500 or LBR:47400.")),
    "baplie-box-too-heavy": Message(N_("{weight_kg:,.0f} kg is more than a container can weigh."), N_("Correct it.")),
    "baplie-route-assumed": Message(
        N_(
            "A BAPLIE names only the next port, so the route is taken as {route:100}, which gives the fewest "
            "overstows. That need not be the ship's own route."
        ),
        N_("Give the true one with {remedy}."),
    ),
    "baplie-route-guessed": Message(
        N_(
            "A BAPLIE names only the next port, so the route is taken as {route:100}, which gives few overstows. "
            "That need not be the ship's own route."
        ),
        N_("Give the true one with {remedy}."),
    ),
    "hatch-covers-unknown": Message(
        N_("A BAPLIE does not show how wide the hatch covers are, so they may add more restows."),
        manual="To count them, plan the call on the vessel's profile.",
    ),
}

TERMS = {
    "stowage-cell": N_("bay {bay:02}, row {row:02}, tier {tier:02}"),
    "bay-plan-box": N_("box {index}"),
    "edifact-segment": N_("segment {number:,} (line {line:,})"),
}
