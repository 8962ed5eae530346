"""One run: a policy on a replication's ships, with the scenario's parts."""

from ....policies.berth.model.port_state import Planning, PortState
from ....policies.berth.model.ships_and_berths import Berth, occupancy_of
from ....policies.berth.model.view import BerthPolicy
from ....scenarios.schema.keys import diverting_classes
from ....scenarios.world.layout import BerthFit, usual_downtimes_h
from ....scenarios.world.streams import Streams
from ....scenarios.world.traffic.ships import Traffic, draw_downtime_h
from ...agents.finding import Agent
from ...engine import short_cut
from ...engine.audit import audit_run
from ...engine.call import Calls, close_and_reopen, close_and_reopen_stretch
from ...engine.case import Case
from ...engine.clock import Clock
from ...engine.port import Port, StayProcess
from ...engine.recording import record_calls
from ...measures.record import Record
from ...parts.agreed_windows import AgreedWindows
from ...parts.fuel import Fuel
from ...parts.harbour.harbour import Harbour
from ...parts.just_in_time import RequestedArrivals
from ...parts.liners import Liners
from ...parts.part import Part, RunContext, Voyages

PARTS: list[type[Part]] = [Harbour, RequestedArrivals, Liners, Fuel, AgreedWindows]
"""A later one's stay goes around an earlier one's."""


_PATIENCE_H = 30 * 24.0
"""How long a policy may leave every berth empty while ships wait, before that counts as a fault."""


def simulate(
    case: Case,
    traffic: Traffic,
    fit: BerthFit,
    agent: Agent,
    streams: Streams,
    services: dict[int, Voyages] | None = None,
    *,
    use_short_cut: bool | None = None,
) -> tuple[Record, list[Part]]:
    """Run until every measured ship has left, or the follow-on ends, and return the audited record.

    The short cut is taken wherever it suits, unless `use_short_cut` settles it.
    """
    scenario, policy = case.scenario, agent.fresh()
    kinds = [kind for kind in PARTS if kind.is_used_by(scenario)]
    suits = takes_short_cut(case, policy)
    if use_short_cut and not suits:
        raise AssertionError("the short cut does not suit this run")
    downtime_h = draw_downtime_h(scenario, traffic, streams)
    parts: list[Part] = []
    if suits and use_short_cut is not False:
        logbook = short_cut.dispatch(case, traffic, fit, policy, downtime_h)
    else:
        env, berths = Clock(case.period.first_h), _berths(case)
        calls = Calls(env, case, traffic, fit, berths, downtime_h)
        run = RunContext(env, case, traffic, calls, streams, agent, services or {})
        parts = [kind(run) for kind in kinds]
        _play(run, _port(run, berths, parts, policy), parts)
        traffic, logbook = run.traffic, calls.logbook
    record = record_calls(traffic, logbook, scenario, case.sites, fit, case.period.end_h)
    for part in parts:
        part.complete(record)
    audit_run(record, traffic, scenario.classes, case.sites, case.period.end_h, diverting_classes(scenario))
    for part in parts:
        part.audit(record)
    return record, parts


def takes_short_cut(case: Case, policy: object) -> bool:
    return short_cut.suits(case, policy) and not any(kind.is_used_by(case.scenario) for kind in PARTS)


def _berths(case: Case) -> list[Berth]:
    berths = []
    for at, site in enumerate(case.sites):
        berths.append(Berth(at, site.name, site.group.changeover_h, site.closures, site.quay_m, site.clearance_m))
        occupancy_of(berths[-1]).stretch_closures = site.stretch_closures
        if site.group.downtime:
            occupancy_of(berths[-1]).usual_downtimes_h = usual_downtimes_h(site).tolist()
    return berths


def _play(run: RunContext, port: Port, parts: list[Part]) -> None:
    env, calls, period = run.env, run.calls, run.case.period
    for berth in port.state.berths:
        env.start(close_and_reopen(port, berth))
        for stretch in occupancy_of(berth).stretch_closures:
            env.start(close_and_reopen_stretch(port, berth, stretch))
    env.start(calls.approach(port))
    for part in parts:
        part.start(port)
    env.run_until(calls.all_left | env.timeout(period.last_h - period.first_h))
    for part in parts:
        calls.logbook.more |= part.finish()
    if not calls.all_left.triggered:
        port.refuse_stall()
    port.finish()
    calls.logbook.ended_h = env.now


def _port(run: RunContext, berths: list[Berth], parts: list[Part], policy: BerthPolicy) -> Port:
    scenario = run.case.scenario
    stay: StayProcess = run.calls.stay
    for part in parts:
        stay = part.wrap_stay(stay)
    planning = Planning(*(getattr(scenario.planning, key) for key in Planning._fields))
    state = PortState(berths, run.streams.sequence("policy"), planning)
    patience_h = max([_PATIENCE_H, *(2 * ships.notice_h for ships in scenario.ships.values())])
    return Port(run.env, state, policy, stay=stay, logbook=run.calls.logbook, patience_h=patience_h)
