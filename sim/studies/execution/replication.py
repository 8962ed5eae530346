"""One replication: draw the ships, then run each policy on them, audit and measure."""

import gc
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

from ....policies.berth.port_state import Planning, PortState
from ....policies.berth.ships_and_berths import Berth
from ....policies.errors import InputError, PolicyError
from ....scenarios.scenario import Scenario
from ....scenarios.schema.keys import has_harbour_parts
from ....scenarios.world.layout import BerthFit, fit_of
from ....scenarios.world.rotations import rotations_of
from ....scenarios.world.streams import Streams
from ....scenarios.world.traffic import Traffic, draw_downtime_h, draw_traffic
from ...agents.finding import Agent
from ...engine.audit import AuditError, audit_run
from ...engine.call import Calls, close_and_reopen
from ...engine.case import Case
from ...engine.clock import Clock
from ...engine.hindsight_bound import least_mean_wait_h
from ...engine.port import Port, Stay
from ...engine.recording import record_calls
from ...measures.kpis import BOUND, RESOURCE, USE, measure, waits_by_half
from ...measures.record import Record
from ...parts.agreed_windows import AgreedWindows
from ...parts.fuel import Fuel
from ...parts.harbour.harbour import Harbour
from ...parts.just_in_time import RequestedArrivals
from ...parts.liner_stowage import LinerStowage, StowageError
from ...parts.liners import Liners
from ...parts.part import Part, RunContext

PARTS: list[type[Part]] = [Harbour, RequestedArrivals, Liners, Fuel, AgreedWindows]
"""A later one's stay goes around an earlier one's."""
Key = dict[str, Any]
_LONG_RUN_CALLS = 100_000
_PATIENCE_H = 30 * 24.0
"""How long a policy may leave every berth empty while ships wait, before that counts as a fault."""


@dataclass(frozen=True)
class Outcome:
    """One run: a case under a policy in one replication."""

    key: Key
    calls: Record
    """The measured calls."""
    kpis: list[dict[str, object]]
    trace: Record | None
    """In the first replication, every call from the end of the warm-up on."""
    stocks: Record | None


def run_case(case: Case, agents: list[Agent], replication: int) -> Iterator[Outcome]:
    scenario, end_h = case.scenario, case.period.end_h
    streams = Streams(scenario.run.seed, replication)
    traffic = draw_traffic(scenario, case.period, streams)
    fit = fit_of(scenario, case.sites, traffic)
    least_h = least_mean_wait_h(traffic, fit, case.sites, case.period) if case.bound else None
    stowed = [({"stowage": agent.label}, _voyages(scenario, agent, streams)) for agent in case.stowage]
    for agent, (stowage, services) in product(agents, stowed or [({}, {})]):
        place = f"(Case {case.name}, replication {replication}, seed {streams.seed}.)"
        try:
            calls, parts = simulate(case, traffic, fit, agent, streams, services)
        except StowageError as error:
            raise PolicyError(f"{error} {place}") from error
        except (PolicyError, AuditError) as error:
            cause = f"failed the audit: {error}." if isinstance(error, AuditError) else error
            raise PolicyError(f"policy '{agent.label}' {cause} {place}") from error
        except InputError as error:
            raise InputError(f"{error} {place}") from error
        kpis = measure(calls, end_h, [site.group.port for site in case.sites])
        if least_h is not None:
            kpis[0][BOUND] = least_h
            if kpis[0]["mean_wait_h"] < least_h * (1 - 1e-6) - 1e-6:  # type: ignore[operator]
                raise AuditError(f"{agent.label} beat the hindsight bound. {place}")
        key = {"case": case.name, "policy": agent.label, **stowage, "replication": replication}
        kpis += [
            {"by": RESOURCE, "group": name, USE: use} for part in parts for name, use in part.utilisation().items()
        ]
        if not scenario.services and not any(ships.listed("ship") for ships in scenario.ships.values()):
            del calls.columns["ship"]
        measured, trace, stocks = calls.measured(end_h), None, None
        if scenario.quays or has_harbour_parts(scenario):
            kpis[0] |= waits_by_half(measured, end_h)
        if not replication:
            trace = calls.only((calls["arrived_h"] <= case.traced_h) & ~(calls["departed_h"] < 0))
            stocks = next(filter(None, (part.stocks() for part in parts)), None)
        yield Outcome(key, measured, kpis, trace, stocks)
        if len(traffic) > _LONG_RUN_CALLS:  # A run's objects refer to each other, and hold its arrays until collected.
            del calls, parts
            gc.collect()


def _voyages(scenario: Scenario, agent: Agent, streams: Streams) -> dict[int, LinerStowage]:
    rotations = enumerate(rotations_of(scenario), start=len(scenario.ships))
    return {kind: LinerStowage(rotation, agent, streams, scenario.planning.effort) for kind, rotation in rotations}


def simulate(
    case: Case,
    traffic: Traffic,
    fit: BerthFit,
    agent: Agent,
    streams: Streams,
    services: dict[int, LinerStowage] | None = None,
) -> tuple[Record, list[Part]]:
    """Run until every measured ship has left, or the follow-on ends, and return the audited record."""
    scenario, period = case.scenario, case.period
    env, kinds = Clock(period.first_h), [kind for kind in PARTS if kind.is_used_by(scenario)]
    berths = [
        Berth(at, site.name, site.group.changeover_h, site.closures, site.quay_m, site.clearance_m)
        for at, site in enumerate(case.sites)
    ]
    for kind in kinds:
        traffic = kind.with_estimates(case, traffic)
    downtime_h = draw_downtime_h(scenario, len(traffic), streams)
    calls = Calls(env, traffic, scenario.classes, fit, berths, period.end_h, downtime_h)
    run = RunContext(env, case, traffic, calls, streams, agent, services or {})
    parts = [kind(run) for kind in kinds]
    port = _port(run, berths, parts)

    for berth in berths:
        env.start(close_and_reopen(port, berth))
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
    record = record_calls(run.traffic, calls.logbook, scenario, case.sites, fit, period.end_h)
    for part in parts:
        part.complete(record)
    audit_run(record, run.traffic, scenario.classes, case.sites, period.end_h)
    for part in parts:
        part.audit(record)
    return record, parts


def _port(run: RunContext, berths: list[Berth], parts: list[Part]) -> Port:
    scenario = run.case.scenario
    stay: Stay = run.calls.stay
    for part in parts:
        stay = part.wrap_stay(stay)
    planning = Planning(*(getattr(scenario.planning, key) for key in Planning._fields))
    state = PortState(berths, run.streams.sequence("policy"), planning)
    patience_h = max([_PATIENCE_H, *(2 * ships.notice_h for ships in scenario.ships.values())])
    return Port(run.env, state, run.agent.fresh(), stay=stay, logbook=run.calls.logbook, patience_h=patience_h)
