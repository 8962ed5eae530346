"""A scenario's inputs and the model's rules, in words that a reader can check."""

from collections.abc import Iterator, Mapping
from typing import Any

from ...policies.berth.optimisers import OPTIMISERS
from ...policies.berth.problem import OBJECTIVES
from ...policies.errors import counted, listed
from ...scenarios.scenario import Scenario
from ...scenarios.schema.berths import EVERY_CLASS, BerthGroup, Quay
from ...scenarios.schema.distributions import ZERO
from ...scenarios.schema.overlay import flattened
from ...scenarios.schema.parameter_grid import shown
from ...scenarios.schema.ships import ShipClass
from ...scenarios.world.rotations import Rotation, rotations_of
from ...sim.agents.finding import BERTH
from ...sim.studies.titles import Titles, policy_title, quoted
from ..common.wording import number
from .fuel_and_windows import sailing_assumptions
from .parts import part_assumptions
from .vessels import vessel_assumptions


def assumptions_of(scenario: Scenario, summary: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Pairs of a topic and what was assumed about it."""
    titles = Titles.of(scenario)
    loads = listed(
        (f"{quoted(titles.case(case['case']))} {number(case['load'], '%')}" for case in summary["cases"]), most=12
    )
    return [
        *inputs_of(scenario),
        ("Load", f"The work that arrives, as a share of what the busiest berths can do: {loads}."),
        *_policies(summary),
        ("What policies know", _knowledge(scenario)),
        *_planning(scenario, summary),
        ("Method", _method(scenario, summary)),
        ("Left out", "Nothing delays a ship but what is listed here."),
    ]


def _policies(summary: Mapping[str, Any]) -> list[tuple[str, str]]:
    """The first line of each built-in policy's docstring."""
    kinds = {result["policy"]: BERTH.built_in.get(result["policy"]) for result in summary["results"]}
    texts = {name: kind.__doc__.splitlines()[0] for name, kind in kinds.items() if kind and kind.__doc__}
    return [(policy_title(name), f"{text} Its key is {name}.") for name, text in texts.items()]


def inputs_of(scenario: Scenario) -> list[tuple[str, str]]:
    return [
        *((f"Berths: {name}", _sentence(_berths(group))) for name, group in scenario.berths.items()),
        *((f"Quay: {name}", _sentence(_berths(group))) for name, group in scenario.quays.items()),
        *((f"Ships: {name}", _sentence(_ships(ships))) for name, ships in scenario.ships.items()),
        *((f"Service: {rotation.name}", _service(rotation)) for rotation in rotations_of(scenario)),
        *vessel_assumptions(scenario),
        *[("Traffic", f"All of it is scaled by {scenario.traffic_scale:g}.")] * (scenario.traffic_scale != 1),
        *[("Handling", f"All its times are scaled by {scenario.handling_scale:g}.")] * (scenario.handling_scale != 1),
        *part_assumptions(scenario),
        *sailing_assumptions(scenario),
        *((f"What-if: {name}", _changes(changes)) for name, changes in scenario.what_if.items()),
        *((f"Varied: {key}", ", ".join(map(shown, values))) for key, values in scenario.vary.items()),
    ]


def _sentence(parts: Iterator[str]) -> str:
    text = "; ".join(parts)
    return f"{text[0].upper()}{text[1:]}."


def _berths(group: BerthGroup) -> Iterator[str]:
    yield counted(group.count, "quay" if isinstance(group, Quay) else "berth")
    if group.port:
        yield f"in {group.port}"
    if group.length_m:
        yield f"{group.length_m:g} m long"
    if isinstance(group, Quay):
        yield f"ships lie {group.clearance_m:g} m apart or more"
    if group.depth_m:
        yield f"{group.depth_m:g} m deep"
    if group.accepts is not None:
        yield f"for {', '.join(group.accepts)} only"
    for name, speed in group.speed.items():
        yield f"speed {speed:g}" + f" for {name}" * (name != EVERY_CLASS)
    if group.changeover_h:
        yield f"{group.changeover_h:g} h between ships"
    if group.downtime:
        yield f"down after {group.downtime.chance:.1%} of calls, for these hours: {group.downtime.lasts_h}"
    for closure in group.closures:
        repeat = f", every {closure.every_days:g} days" if closure.every_days else ""
        stretch = f" from {closure.from_m or 0:g} to {closure.to_m or group.length_m:g} m" if closure.is_partial else ""
        yield f"closed{stretch} for {closure.days:g} days from day {closure.start_day:g}{repeat}"


def _ships(ships: ShipClass) -> Iterator[str]:
    if ships.port:
        yield f"at {ships.port}"
    if ships.table:
        yield f"{len(ships.table.arrival_h):,} ships as listed" + (
            f" in {ships.table.file}" if ships.table.file else ""
        )
    if ships.timetable:
        hours = ", ".join(f"{hour:g}" for hour in ships.timetable.at_h)
        yield f"due at hour {hours} of every {ships.timetable.every_h:g}"
    if ships.monthly_profile:
        yield f"traffic by month in the ratio {' : '.join(f'{share:.3g}' for share in ships.monthly_profile)}"
    if ships.gives("moves"):
        yield f"{ships.teu_per_move:g} TEU to a move"
    elif ships.cargo:
        yield f"they {ships.operation} {ships.cargo}"
    if ships.daylight_only:
        yield "passage by daylight only"
    described = {
        "immersion_t_per_cm": "tonnes to a centimetre of draught",
        "interarrival_h": "hours between arrivals",
        "traffic_scale": "traffic scaled by",
        "lateness_h": "hours late",
        "handling_h": "hours of handling",
        "cargo_t": "tonnes of cargo",
        "rate_t_per_h": "tonnes an hour",
        "moves": "moves",
        "moves_per_h": "moves an hour",
        "readiness_h": "hours until ready to berth",
        "length_m": "length in metres",
        "draught_m": "draught in metres",
        "weight": "priority weight",
        "diverts_after_h": "they go elsewhere if expected to wait for a berth for more hours than",
        "lost_call_cost": "cost of a lost call",
        "notice_h": "hours of notice",
        "eta_error_h": "hours of error in the ETA",
        "handling_estimate_ratio": "estimated over true handling",
    }
    for key, words in described.items():
        if key in ships.model_fields_set and (value := getattr(ships, key)) not in (None, ZERO):
            yield f"{words}: {f'{value:.10g}' if isinstance(value, float) else value}"


def _service(rotation: Rotation) -> str:
    service, vessel = rotation.service, rotation.vessel
    size = f"{vessel.teu:,} TEU" if vessel else f"{rotation.slots:,} slots"
    moves = f"its moves at {service.moves_per_h:g}"
    if vessel:
        each = service.moves_per_h / service.cranes
        moves = f"its busiest crane's moves, with {counted(service.cranes, 'crane')} at {each:.3g}"
    return (
        f"{counted(rotation.ships, 'ship')} of {size} at {service.speed_kn:g} knots, one every "
        f"{service.every_h:g} h round {', '.join(service.rotation)}. A round trip needs {rotation.needed_h:,.0f} h of "
        f"the {rotation.ships * service.every_h:,.0f} h scheduled; hours lost on a passage: {service.sea_delay_h}. "
        f"{rotation.forecast.sum():,.0f} boxes are forecast for a voyage, and each booking varies by "
        f"{service.boxes_cv:.0%}. A call takes {service.fixed_h:g} h plus {moves} an "
        f"hour, and is on time within {service.on_time_h:g} h. Stowage knows the port's own bookings, and "
        + ("nothing of those ahead." if vessel else "the forecast for the rest.")
    )


def _changes(changes: Mapping[str, Any]) -> str:
    keys = (f"no {key}" if value is None else f"{key} = {shown(value):.80}" for key, value in flattened(changes))
    return "; ".join(keys) or "No change."


def _knowledge(scenario: Scenario) -> str:
    classes = scenario.ships.values()
    notice = (
        "Ships are known from their notice on"
        if any(s.notice_h for s in classes)
        else "A ship is known once it arrives"
    )
    if all(ships.handling_estimate_ratio.extent == (1, 1) for ships in classes):
        return f"{notice}, with its exact handling time. That flatters policies which use handling times."
    return f"{notice}, with an estimate of its handling time."


def _planning(scenario: Scenario, summary: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    planning = scenario.planning
    if any(result["policy"] in OPTIMISERS for result in summary["results"]):
        aim = OBJECTIVES[planning.objective].lower()
        yield (
            "Optimisers",
            f"They plan again at each change, for the lowest {aim} of up to {planning.ships} known ships.",
        )
    if any(result["policy"] == "windows" for result in summary["results"]):
        yield (
            "Berth windows",
            "The policy windows knows the timetables, and keeps a ship's room until it is known to be late. A ship "
            f"that has waited {planning.windows_yield_after_h:g} h goes ahead of the windows.",
        )
    if planning.max_passed_over_h is not None:
        yield (
            "Fairness",
            f"Under every policy, a ship that has been ready for {planning.max_passed_over_h:g} h goes next.",
        )
    if "bounds" in summary:
        yield (
            "Hindsight",
            (
                "The bound knows every arrival and handling time, and ignores closures and ships outside the period. "
                "No policy can beat it, and the best possible one may stay well above it."
            ),
        )


def _method(scenario: Scenario, summary: Mapping[str, Any]) -> str:
    run, comparisons = scenario.run, sum(bool(result["compared_with"]) for result in summary["results"])
    if "observed" in summary:
        return (
            "Each ship arrives when it really did and stays at a berth as long as it really did. All berths are "
            "alike. This is one history, so there are no intervals."
        )
    together = f" Those of the {comparisons} differences are widened to hold together (Bonferroni)." * (comparisons > 1)
    return (
        f"{run.replications:,} independent runs of {scenario.days:g} days, each after {run.warmup_days:g} days of "
        f"warm-up, with seed {run.seed}. Every policy and case meets the same luck. Ships that arrive in the "
        "period are followed until they leave. Each figure is a mean over the runs, so the worst wait is that of "
        f"a typical period. Intervals are 95%.{together} They cover chance, not errors in the inputs."
    )
