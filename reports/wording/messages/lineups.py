"""Line-ups of ships."""

from ..marks import N_, Message

MESSAGES = {
    "demurrage-unread": Message(
        N_("{cause} Until then, the plan is not valued in money."), manual="Correct the column of demurrage or laytime."
    ),
    "laytime-in-hours": Message(
        N_("'{title}' is taken as hours, and is far shorter than the handling."),
        N_("For days, call it '{title} (days)'."),
    ),
    "demurrage-currencies": Message(N_("'{title}' mixes the currencies {currencies:and}."), N_("Use one.")),
    "present-not-given": Message(
        N_(
            "{file} says which ships are alongside, waiting or gone, but not when that was, so the plan treats "
            "every ship as still to come and may start in the past."
        ),
        N_("Give the present with {remedy}."),
    ),
    "all-ships-gone": Message(
        N_("Every ship has sailed or is cancelled, so there is nothing to plan."),
        manual="Add the ships that are still to come, or correct the statuses.",
    ),
    "ships-gone": Message(
        N_("These ships have sailed or are cancelled, and are left out: {ships}."),
        manual="If one is still to be planned, correct its status or its departure.",
    ),
    "lineup-class-unknown": Message(
        N_("The scenario has no class {classes:quoted}, so tides and errors are those of '{first}'."),
        manual="Use the scenario's names in the column 'class', or add the class to the scenario.",
    ),
    "readiness-assumed": Message(
        N_(
            "The scenario's ships need time to get ready (readiness_h), so the plan allows each its class's mean, "
            "which is up to {hours:,.1f} h."
        ),
        N_("Where you know when a ship is ready, give that in a column 'ready'."),
    ),
    "ports-planned-as-one": Message(
        N_("The scenario has several ports ({ports:6}), and the plan takes all their berths to be in one."),
        N_("Use a scenario that has only your port's berths."),
    ),
    "handling-with-all-cranes": Message(
        N_(
            "Each handling time is taken as that with all the cranes that the ship may have. Sharing them takes longer."
        ),
        manual="Give the hours that the ship would take if it were alone at the cranes.",
    ),
    "stock-assumed": Message(
        N_("The plan starts with {stock_t:,.0f} t in the {cargo} yard."), N_("Give today's stock with {remedy}.")
    ),
    "lineup-without-cargo": Message(
        N_("{file} has no tonnes under 'cargo', so each ship moves its class's mean tonnage through the yard."),
        N_("Give them in a column of that name."),
    ),
    "parts-not-planned": Message(
        N_("The plan takes no account of these parts of your own: {parts}."),
        manual="Run the line-up with `Simulation`, which takes them.",
    ),
    "port-dated-by-lineup": Message(
        N_("The scenario has no dates, so its closures and tides count from {start:date}, the line-up's first day."),
        N_("Set {remedy} if its day 0 is another."),
    ),
    "lineup-ship-too-deep": Message(
        N_("The ship is too deep for the fairway at any tide."), manual="Check its draught, and the fairway's depth."
    ),
    "lineup-without-draughts": Message(
        N_("{file} has no column 'draught', so tidal windows are those of each class's mean draught."),
        manual="Add the column.",
    ),
    "benchmark-has-berths": Message(N_("A benchmark file brings its own {count} berths."), N_("Drop the option.")),
    "lineup-too-long": Message(
        N_("The file has {count:,} ships; the limit is {limit:,}."), N_("Plan a shorter period.")
    ),
    "handling-by-berth": Message(
        N_("{titles:quoted} are taken as hours of handling at berths of those names."),
        manual="If they are something else, rename them.",
    ),
    "dates-without-arrivals": Message(
        N_("The file has dates but no arrivals to count from."), N_("Add a column 'arrival'.")
    ),
    "lineup-without-arrivals": Message(
        N_("{file} has no column 'arrival', so every ship is there at hour 0."),
        manual="Add the column if the ships come at different times.",
    ),
    "berths-as-named": Message(
        N_("{file} does not say how many berths there are, so the plan has the {count} that it names ({berths:12})."),
        N_("Set it with {remedy}."),
    ),
    "one-berth-assumed": Message(
        N_("{file} does not say how many berths there are, so the plan has one."), N_("Set it with {remedy}.")
    ),
    "lineup-without-lengths": Message(
        N_("A quay needs each ship's length."), N_("Add a column 'length', or map one with {remedy}.")
    ),
    "due-time-missing": Message(N_("The cell is empty."), N_("Fill it in.")),
    "weight-not-used": Message(
        N_("The objective early-late takes no account of 'weight'."), N_("Give early_cost and late_cost.")
    ),
    "due-not-used": Message(
        N_("The column 'due' counts only with {objective}."), N_("For a hard limit, call it 'deadline'.")
    ),
    "closures-not-planned": Message(
        N_("A plan takes account of closures only if it is given their whole scenario."),
        manual="Pass the scenario to `read_lineup`, and not only its berths.",
    ),
    "unknown-weights": Message(N_("It must be weight or demurrage, not '{given}'."), manual="Use one of the two."),
    "weights-need-demurrage": Message(
        N_("With {weights}, the plan needs a column 'demurrage'. {cause}"),
        manual="Add the column, with each ship's rate by the day.",
    ),
    "plan-without-berths": Message(N_("A plan needs at least one berth or quay."), manual="Give one."),
    "lineup-without-classes": Message(N_("The berths tell classes apart ({classes})."), N_("Add a column 'class'.")),
    "handling-columns-differ": Message(
        N_("The file has handling times for {count:#berth} ({titles}), and the port has {berths}."),
        N_("Give one column for each berth, or drop the option."),
    ),
    "berth-without-handling": Message(
        N_("The file has no handling column for '{berth}'. {hint}"),
        manual="Name each column of handling after its berth.",
    ),
    "lineup-row-repeated": Message(
        N_("Line {lines} repeats an earlier row, and is planned as another ship."),
        manual="Remove the row if it is the same ship.",
    ),
}

TERMS = {
    "instance-ships-and-berths": N_("the numbers of ships and berths"),
    "instance-berth-handling": N_("berth {berth}'s handling times"),
    "instance-berth-hours": N_("berth {berth}'s opening and closing"),
    "instance-ship-handling": N_("ship {ship}'s handling times"),
    "instance-ships": N_("the number of ships"),
    "instance-berths": N_("the number of berths"),
    "instance-arrivals": N_("the arrivals"),
    "instance-deadlines": N_("the deadlines"),
    "instance-openings": N_("the openings"),
    "instance-closings": N_("the closings"),
}
