"""Vessel files, and the profiles and load lists of Larsen and Pacino's benchmark."""

from ..marks import N_, Message

MESSAGES = {
    "no-such-vessel": Message(
        N_("There is no such file or bundled vessel. {hint}"), manual="Correct the path or the name."
    ),
    "not-a-vessel-file": Message(
        N_("The file is not a benchmark profile, and not valid TOML: {detail}."),
        manual="Correct the file at the place that is named.",
    ),
    "profile-not-a-number": Message(N_("'{given}' is not a number."), N_("Write it as in 12.5.")),
    "profile-not-in-range": Message(
        N_("The line gives {what} as {given:,g}, and it must be a whole number from {least} to {most:,}."),
        N_("Correct it."),
    ),
    "profile-malformed": Message(N_("The format requires {need}."), N_("Correct the file.")),
    "profile-cut-off": Message(
        N_("The file ends before its {bays} bays of {stacks} stacks do, so it is cut off."), N_("Get it whole.")
    ),
    "benchmark-size-code": Message(
        N_("The size code '{given}' is not known."), N_("Use 20 or 40, and DC, RC, HC or HR.")
    ),
    "benchmark-port-off-route": Message(
        N_("The port {port} is not on the route, which has the ports 0 to {last}."), N_("Correct it.")
    ),
    "unknown-transport-type": Message(N_("There is no transport type {name}."), N_("Add it, or correct the line.")),
    "load-list-cut-off": Message(
        N_("The file ends after {found:,} of its {count:,} boxes, so it is cut off."), N_("Get it whole.")
    ),
    "slot-outside-vessel": Message(
        N_("Bay {bay}, stack {stack}, tier {tier} is outside {vessel}."), N_("Correct it, or give the right vessel.")
    ),
    "benchmark-cell-taken-twice": Message(
        N_("Two boxes are in one cell, this one and that of line {line}."), N_("Correct one.")
    ),
    "profile-empty": Message(N_("The file has no lines of data."), N_("Get the whole file.")),
    "profile-heading-unknown": Message(
        N_("The line is under the heading '{heading}', which is not known. {hint}"), manual="Correct the heading."
    ),
    "profile-line-width": Message(
        N_("The line has {count:#value}, and a line under {heading} needs {needed:or}."), N_("Correct it.")
    ),
}

TERMS = {
    "profile-bays": N_("the number of bays"),
    "profile-cell-order": N_("each cell once, after AboveDeck or BelowDeck"),
    "profile-part-order": N_("{heading} once, after its stack"),
    "profile-bay": N_("the bay"),
    "profile-stack": N_("the stack"),
    "profile-tier": N_("the tier"),
    "profile-plugs": N_("the number of plugs"),
    "profile-identifier": N_("the identifier"),
    "profile-boxes": N_("the number of boxes"),
    "profile-start-port": N_("the start port"),
    "profile-end-port": N_("the end port"),
    "profile-slot": N_("the slot of a {length_ft} ft box"),
    "profile-tolerance": N_("a transverse tolerance of 0 or more"),
    "profile-displacements": N_("rising displacements, with minLcg up to maxLcg"),
    "profile-table-size": N_("a table of up to {most} rows"),
    "profile-tanks": N_("no more than {most} tanks, each with a capacity above 0"),
    "profile-share": N_("a share of 0 or more, after its tank"),
    "profile-bay-numbers": N_("bays that count up from 0 to {last}"),
    "profile-bay-order": N_("each bay aft of the one before"),
    "profile-bay-limits": N_("minShear below 0, and maxShear, maxBending and the weight above 0"),
    "profile-buoyancy-order": N_("a bay and a row of HydroPoints for each buoyancy"),
    "profile-stack-order": N_("each stack after its bay"),
    "profile-stack-limits": N_("limits of 0 or more for a stack"),
    "profile-hydro-points": N_("two or more rows of HydroPoints"),
    "profile-buoyancy-points": N_("{count} buoyancy points for the bay"),
    "profile-buoyancy": N_("a bay with buoyancy at this displacement"),
    "profile-tank-bays": N_("the bays that bear the tank"),
    "profile-cells": N_("a ship with cells, for up to {most:,} TEU"),
    "profile-stack-cells": N_("cells in the stack, without a gap"),
    "profile-deck-cells": N_("cells on deck above those of the hold"),
    "profile-type-once": N_("only one transport type {name}"),
    "profile-weight": N_("a weight in tonnes, up to {most}"),
    "profile-box-count": N_("no more boxes than the {count:,} that the file's head states"),
    "profile-opening": N_("one line under '# {heading}' to open the file"),
}
