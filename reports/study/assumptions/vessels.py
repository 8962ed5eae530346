"""What was assumed about real vessels and their boxes."""

from collections.abc import Iterator

from ....scenarios.scenario import Scenario
from ....scenarios.schema.keys import BASE_CASE
from ....scenarios.world.traffic.rotations import VESSEL_ALLOWANCE, rotations_of, vessel_plugs
from ....sim.studies.titles import Titles, quoted


def vessel_assumptions(scenario: Scenario) -> Iterator[tuple[str, str]]:
    """The base case's, and the vessel of any case that has another."""
    told = set()
    for name, case in scenario.cases().items():
        for topic, text in _of_case(case):
            if (topic, text) not in told and (name == BASE_CASE or topic.startswith("Vessel")):
                told.add((topic, text))
                yield topic if name == BASE_CASE else f"{topic}, in {quoted(Titles.of(scenario).case(name))}", text


def _of_case(scenario: Scenario) -> Iterator[tuple[str, str]]:
    for rotation in rotations_of(scenario):
        if not (vessel := rotation.vessel):
            continue
        service, mix = rotation.service, rotation.service.mix
        tables = (
            "Its hydrostatics are approximate: they are estimated from its main dimensions."
            if vessel.is_approximate
            else "Its hydrostatics are those of its file."
        )
        draught = f" and draws {service.draught_m:g} m" * bool(service.draught_m)
        yield (
            f"Vessel: {rotation.name}",
            f"{vessel.name} holds {vessel.teu:,} TEU, with {vessel_plugs(vessel):,} reefer plugs; at a berth it is "
            f"{service.length_m:g} m long{draught}. {tables} It must sail with a GM of {service.min_gm_m:g} m or "
            "more, and within its limits of draught, trim, list, shear and bending, "
            f"{'with' if service.ballast else 'without'} ballast. Boxes that do not fit are rolled. Lashing, free "
            "surfaces and dangerous goods are left out.",
        )
        yield (
            f"Boxes: {rotation.name}",
            f"{mix.share_20ft:.0%} are 20 ft and {mix.share_45ft:.0%} are 45 ft; {mix.high_cubes:.0%} of the 40 ft "
            f"boxes are high cubes; {mix.reefers:.0%} are reefers and {mix.empties:.0%} are empty. Tonnes in a laden "
            f"20 ft box: {mix.weight_20ft_t}; in a longer one: {mix.weight_40ft_t}. A rehandle takes 2 moves and a "
            f"hatch cover {service.hatch_cover_moves}. The schedule allows {VESSEL_ALLOWANCE - 1:.0%} on top of the "
            "boxes' own moves for these and for idle cranes."
            + " Shared cranes work at their own rate and number, and idle for the same share of the time."
            * bool(scenario.cranes),
        )
