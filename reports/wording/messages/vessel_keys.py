"""The keys of a vessel file."""

from ..marks import N_, Message

MESSAGES = {
    "more-plugs-than-tiers": Message(
        N_("It lists {cells} cells, and tiers is {tiers}."), N_("List no more than that.")
    ),
    "one-value-for-each-row": Message(
        N_("It needs one value for each of the {count} rows."), manual="Make the list as long as rows."
    ),
    "trim-limits-swapped": Message(N_("min_lcg_m is above max_lcg_m."), N_("Forward is positive, so swap them.")),
    "vessel-format": Message(
        N_("This portcall reads vessels in format {known}, not {given}."),
        manual="Upgrade portcall, or correct the key.",
    ),
    "vessel-without-size": Message(
        N_("A vessel needs teu, or both length_m and beam_m, or its own bays and hydrostatics."), N_("Add them.")
    ),
    "buoyancy-without-hydrostatics": Message(
        N_("It needs the hydrostatics that its values belong to."), N_("Add them.")
    ),
    "tank-in-unknown-bay": Message(N_("The file lists no bay {bay}."), N_("They count from 0.")),
    "one-share-for-each-bay": Message(
        N_("It needs one value for each of its {count} bays."), manual="Make the list as long as bays, or leave it out."
    ),
    "vessel-bays-out-of-range": Message(
        N_("It needs 3 or more, with stacks for up to {most:,} TEU in all."),
        manual="Correct the bays and their stacks.",
    ),
    "bays-out-of-order": Message(N_("It must be less than the last bay's."), N_("List the bays from the bow.")),
    "bay-numbers-incomplete": Message(
        N_("Give each bay with stacks a number of its own, or give none a number."), manual="Correct each bay's number."
    ),
    "deck-row-twice": Message(N_("Row {row} is listed twice on deck."), N_("Remove one.")),
    "hold-row-twice": Message(N_("Row {row} is listed twice in the hold."), N_("Remove one.")),
    "hydrostatics-out-of-order": Message(
        N_("It needs 2 rows or more, in order of rising displacement_t."), manual="Add rows, or put them in order."
    ),
    "hydrostatics-without-bays": Message(N_("It needs the bays too, each with its buoyancy_t."), N_("Add them.")),
    "bay-lacks-key": Message(
        N_("It is missing. A ship with its own hydrostatics needs it."), manual="Add it to every bay."
    ),
    "one-buoyancy-for-each-row": Message(
        N_("It needs a value for each of the {count} hydrostatic rows."),
        manual="Make the list as long as hydrostatics.",
    ),
    "buoyancy-disagrees": Message(
        N_("It is {stated_t:,.0f}, and the bays' buoyancy_t adds up to {total_t:,.0f}."),
        N_("They must agree within 5%."),
    ),
    "bays-lightship-out-of-range": Message(
        N_("Their lightship_t must add up to more than 0, and less than the last displacement."),
        manual="Correct the weights, which are in tonnes.",
    ),
    "deck-awash": Message(
        N_("It must be less than the depth of {depth_m:g} m, or the deck is awash."),
        manual="Lower draught_m, or raise depth_m.",
    ),
    "unusual-hull": Message(
        N_(
            "A hull of {length_m:.0f} by {beam_m:.1f} by {depth_m:.1f} m is too far from a container ship's to "
            "estimate."
        ),
        N_("The length must be 4 to 10 beams, and the beam 1.3 to 3 depths."),
    ),
    "teu-does-not-suit-hull": Message(
        N_("The nearest that this hull holds is {teu:,}."), N_("Change its dimensions, or leave teu out.")
    ),
    "too-many-reefer-plugs": Message(N_("The deck has room for {most:,}."), N_("List the bays to put some below.")),
    "deck-below-hold-top": Message(N_("Row {row} starts on deck below its hold's top tier."), N_("Raise first_tier.")),
    "bays-do-not-cover-hull": Message(
        N_("Their lcg_m must cover the hull, from {half_m:g} m forward to {half_m:g} m aft, and stay within it."),
        N_("List the bow, the engine room and the stern as bays without stacks."),
    ),
    "lightship-out-of-range": Message(
        N_("It must be 15% to 70% of the greatest displacement, {displacement_t:,.0f} t."),
        manual="Correct it, or leave it out to have it estimated.",
    ),
}
