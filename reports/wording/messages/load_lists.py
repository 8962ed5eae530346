"""Load lists, and plans for a real vessel."""

from ..marks import N_, Message, Plural

MESSAGES = {
    "box-without-position": Message(
        N_("The cell is empty, so the box is taken not to be on board ({count:,} in all)."),
        manual="Give the position of each box that is on board.",
    ),
    "box-column-missing": Message(N_("The file has no column for {what}."), N_("Add one, or give {remedy}")),
    "box-column-unrecognised": Message(
        N_("The file has no column for {what}. Not recognised: {others:quoted 30}."), N_("Add one, or give {remedy}")
    ),
    "reefer-not-yes-or-no": Message(N_("'{given}' is neither yes nor no."), N_("Write Y or N.")),
    "not-a-box-height": Message(N_("'{given}' is no height of a box."), N_("Write 8'6 or 9'6.")),
    "kilograms-or-pounds": Message(
        N_("{weight:,g} could be in kilograms or pounds."), N_("Put (kg) or (lb) in the header.")
    ),
    "box-weights-in-kilograms": Message(
        N_("'{title}' names no unit, and is read in kilograms."), manual="Put (kg), (t) or (lb) in the header."
    ),
    "not-a-box-weight": Message(
        N_("{weight:,g} {unit:or} is no gross weight of a container."),
        N_("Correct it, or name the unit in the header, as in (kg), (t) or (lb)."),
    ),
    "box-weight-missing": Message(N_("The box has no weight."), N_("Fill it in.")),
    "baplie-as-load-list": Message(
        N_("The file is a BAPLIE, and not a list of boxes to load."), N_("Give it with {remedy}.")
    ),
    "benchmark-has-boxes-aboard": Message(
        N_("The file is the benchmark's, and has its own boxes on board."), N_("Leave out {options:and}.")
    ),
    "vessel-without-tanks": Message(
        N_("{vessel} has no tanks, so it takes no ballast."), manual="Add its tanks to the vessel's file."
    ),
    "benchmark-keeps-no-room": Message(
        N_("The benchmark's objective keeps no room for later ports."), N_("Add {remedy}.")
    ),
    "unknown-loading-objective": Message(
        N_("The objective '{given}' is not known. {hint}"), manual="Use terminal or benchmark."
    ),
    "gm-floor-invalid": Message(N_("The floor on GM must be 0 m or more, not {given:g}."), manual="Give it in metres."),
    "loading-cranes-invalid": Message(
        N_("The number of cranes must be from 1 to {limit}, not {given}."),
        manual="Give the cranes that work this one ship.",
    ),
    "route-length-differs": Message(
        N_("The file has {count} ports, and the route names {named}."), N_("Name them all.")
    ),
    "read-as-benchmark-load-list": Message(
        N_("{file} was read as a load list of Larsen and Pacino's benchmark, and follows its rules."),
        manual="For a terminal's rules, give the boxes as a table.",
    ),
    "load-list-without-route": Message(
        N_("The file does not show the order of the ports."),
        N_("Give them from this port on, with {remedy}. The files name {ports:30}."),
    ),
    "box-for-loading-port": Message(
        N_("The box is for {port}, where it is to be loaded."), N_("Start the route with the port of loading.")
    ),
    "too-many-boxes-with-aboard": Message(
        N_("The file has {count:,} boxes with those on board, over the limit of {limit:,}."),
        manual="Give one call's boxes.",
    ),
    "bound-for-another-port": Message(
        N_(
            "The ship is bound for {bound_for}, and the route starts at {port}. Only the boxes for {port} are "
            "discharged."
        ),
        manual="Check the route's first port.",
    ),
    "other-load-ports": Message(
        N_("The port of loading is not {port} ({count:,} in all). They are loaded here with the rest."),
        N_("To leave them out, use {remedy}."),
    ),
    "box-aboard-already": Message(N_("{number} is on board already."), N_("Remove the row.")),
    "box-listed-twice": Message(N_("{number} is on line {line} too."), N_("Keep one of them.")),
    "option-of-simple-ship": Message(
        N_("{option} is for the simple ship, and not for {vessel}."), manual="Leave it out."
    ),
    "option-needs-vessel": Message(N_("{option} needs {vessel}."), manual="Give a vessel, or leave the option out."),
    "plan-for-other-boxes": Message(N_("The plan is for other boxes."), N_("Plan this load list's problem.")),
    "ship-limits-broken": Message(
        Plural(
            "This plan breaks the ship's limit on {limits:and}, so it cannot sail.",
            "This plan breaks the ship's limits on {limits:and}, so it cannot sail.",
        ),
        manual="Allow ballast, load fewer boxes, or check the boxes on board.",
    ),
    "ship-unstable": Message(
        N_("GM is {gm_m:.2f} m, so a real ship would be unstable. The benchmark's rules do not limit it."),
        N_("Set a floor with {remedy}, and allow {ballast}."),
    ),
    "ship-would-list": Message(
        N_("The centre of gravity is near the centre line, but GM is so low that the ship would list by {angle}."),
        N_("Set a floor with {remedy}, and allow {ballast}."),
    ),
    "boxes-stranded": Message(
        N_(
            "The plan has no place for {count:#box} that came with the ship, and had to be lifted off to discharge "
            "here."
        ),
        manual="Load fewer boxes, or allow ballast.",
    ),
}

TERMS = {
    "box-position-column": N_("a position such as 0020182, or for its bay, row and tier"),
    "box-size-column": N_("the size and type, such as 22G1 or 40HC"),
    "box-weight-column": N_("the gross weight"),
    "list-angle": N_("{degrees:.1f}°"),
    "list-angle-over": N_("over {degrees}°"),
    "vessel-limit-displacement": N_("displacement"),
    "vessel-limit-trim": N_("trim"),
    "vessel-limit-list": N_("list"),
    "vessel-limit-gm": N_("GM"),
    "vessel-limit-shear": N_("shear"),
    "vessel-limit-bending": N_("bending"),
}
