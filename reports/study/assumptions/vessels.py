"""What was assumed about real vessels and their boxes."""

from collections.abc import Iterator

from ....scenarios.scenario import Scenario
from ....scenarios.schema.keys import BASE_CASE
from ....scenarios.world.traffic.rotations import VESSEL_ALLOWANCE, Rotation, rotations_of, vessel_plugs
from ...wording.numbers import sentences
from ...wording.titles import Titles
from ...wording.translation import _


def vessel_assumptions(scenario: Scenario) -> Iterator[tuple[str, str]]:
    """The base case's, and the vessel of any case that has another."""
    told = set()
    for name, case in scenario.cases().items():
        for rotation in (rotation for rotation in rotations_of(case) if rotation.vessel):
            topic, text = _("Vessel: {service}", service=rotation.name), _vessel(rotation)
            if name == BASE_CASE:
                yield topic, text
                yield _("Boxes: {service}", service=rotation.name), _boxes(rotation, bool(case.cranes))
            elif (topic, text) not in told:
                yield _("{topic}, in “{case}”", topic=topic, case=Titles.of(scenario).case(name)), text
            told.add((topic, text))


def _vessel(rotation: Rotation) -> str:
    service, vessel = rotation.service, rotation.vessel
    assert vessel
    return sentences(
        _(
            "{name} holds {teu:,} TEU, with {plugs:,} reefer plugs.",
            name=vessel.name,
            teu=vessel.teu,
            plugs=vessel_plugs(vessel),
        ),
        _(
            "At a berth it is {length_m:g} m long and draws {draught_m:g} m.",
            length_m=service.length_m,
            draught_m=service.draught_m,
        )
        if service.draught_m
        else _("At a berth it is {length_m:g} m long.", length_m=service.length_m),
        _("Its hydrostatics are approximate: they are estimated from its main dimensions.")
        if vessel.is_approximate
        else _("Its hydrostatics are those of its file."),
        _(
            "It must sail with a GM of {gm_m:g} m or more, and within its limits of draught, trim, list, shear and "
            "bending, with ballast.",
            gm_m=service.min_gm_m,
        )
        if service.ballast
        else _(
            "It must sail with a GM of {gm_m:g} m or more, and within its limits of draught, trim, list, shear and "
            "bending, without ballast.",
            gm_m=service.min_gm_m,
        ),
        _("Boxes that do not fit are rolled. Lashing, free surfaces and dangerous goods are left out."),
    )


def _boxes(rotation: Rotation, shares_cranes: bool) -> str:
    return sentences(
        _(
            "{share_20ft:.0%} are 20 ft and {share_45ft:.0%} are 45 ft; {high_cubes:.0%} of the 40 ft boxes are high "
            "cubes; {reefers:.0%} are reefers and {empties:.0%} are empty. Tonnes in a laden 20 ft box: "
            "{weight_20ft_t}; in a longer one: {weight_40ft_t}.",
            **dict(rotation.service.mix),
        ),
        _(
            "A rehandle takes 2 moves and a hatch cover {moves}. The schedule allows {allowance:.0%} on top of the "
            "boxes' own moves for these and for idle cranes.",
            moves=rotation.service.hatch_cover_moves,
            allowance=VESSEL_ALLOWANCE - 1,
        ),
        _("Shared cranes work at their own rate and number, and idle for the same share of the time.") * shares_cranes,
    )
