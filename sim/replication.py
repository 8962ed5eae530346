"""One replication: draw the ships, then run each policy on them, audit and measure."""

import gc
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from math import inf
from typing import Any

import numpy as np

from ..policies.berth.view import Berth, Planning, PortView
from ..policies.errors import InputError, PolicyError
from ..scenarios.layout import Fit, Site, fit_of, sites_of
from ..scenarios.parts.allowances import Allowance, allowances_of
from ..scenarios.period import Period, period_of
from ..scenarios.schema import Scenario
from ..scenarios.streams import Streams
from ..scenarios.traffic import Traffic, draw_downtime_h, draw_traffic
from .agents import Agent
from .audit import AuditError, audit_run
from .bounds import least_mean_wait_h
from .call import Calls, close_and_reopen
from .clock import Clock
from .just_in_time import RequestedArrivals
from .kpis import BOUND, RESOURCE, USE, measure, waits_by_half
from .ledgers import add_fuel, add_windows
from .liners import Liners
from .parts.audit import audit_parts
from .parts.harbour import Harbour
from .parts.usage import stock_over_time, use_of_resources
from .port import Port
from .record import Record, record_calls
from .voyages import StowageError, Voyages

Key = dict[str, Any]
_LONG_RUN_CALLS = 100_000
_PATIENCE_H = 30 * 24.0
"""How long a policy may leave every berth empty while ships wait, before that counts as a fault."""


@dataclass(frozen=True)
class Case:
    """A scenario without what-ifs, with all that its replications share."""

    name: str
    scenario: Scenario
    period: Period
    sites: list[Site]
    bound: bool = False
    """Whether to work out the hindsight bound."""
    allowances: Mapping[str, Allowance] = field(default_factory=dict)
    stowage: Sequence[Agent] = ()
    """The stowage policies, each of which is run with every berth policy."""
    traced_h: float = inf
    """How far the first replication is kept for charts."""

    @classmethod
    def of(
        cls, name: str, scenario: Scenario, bound: bool = False, stowage: Sequence[Agent] = (), traced_h: float = inf
    ) -> "Case":
        period = period_of(scenario)
        sites = sites_of(scenario, period)
        return cls(name, scenario, period, sites, bound, allowances_of(scenario, sites, period), stowage, traced_h)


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
            calls, harbour = simulate(case, traffic, fit, agent, streams, services)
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
        if harbour:
            kpis += [{"by": RESOURCE, "group": name, USE: use} for name, use in use_of_resources(harbour).items()]
        if not scenario.services and not any(ships.listed("ship") for ships in scenario.ships.values()):
            del calls.columns["ship"]
        measured, trace, stocks = calls.measured(end_h), None, None
        if scenario.quays or scenario.has_parts:
            kpis[0] |= waits_by_half(measured, end_h)
        if not replication:
            trace = calls.only((calls["arrived_h"] <= case.traced_h) & ~(calls["departed_h"] < 0))
            stocks = stock_over_time(harbour, case.traced_h) if harbour else None
        yield Outcome(key, measured, kpis, trace, stocks)
        if len(traffic) > _LONG_RUN_CALLS:  # A run's objects refer to each other, and hold its arrays until collected.
            del calls, harbour
            gc.collect()


def _voyages(scenario: Scenario, agent: Agent, streams: Streams) -> dict[int, Voyages]:
    rotations = enumerate(scenario.rotations(), start=len(scenario.ships))
    return {kind: Voyages(rotation, agent, streams, scenario.planning.effort) for kind, rotation in rotations}


def simulate(
    case: Case, traffic: Traffic, fit: Fit, agent: Agent, streams: Streams, services: dict[int, Voyages] | None = None
) -> tuple[Record, Harbour | None]:
    """Run until every measured ship has left, or the follow-on ends, and return the audited record."""
    period, classes = case.period, case.scenario.classes
    env = Clock(period.first_h)
    berths = [
        Berth(at, site.name, site.group.changeover_h, site.closures, site.quay_m, site.clearance_m)
        for at, site in enumerate(case.sites)
    ]
    if case.scenario.has_parts:
        stretch, extra_h = np.array([case.allowances[name] for name in classes])[traffic.ship_class].T
        traffic = replace(traffic, estimated_handling_h=stretch * traffic.estimated_handling_h + extra_h)
    calls = Calls(
        env, traffic, classes, fit, berths, period.end_h, draw_downtime_h(case.scenario, len(traffic), streams)
    )
    harbour = (
        Harbour(env, case.scenario, case.sites, period, traffic, calls, streams) if case.scenario.has_parts else None
    )
    stay = (harbour or calls).stay
    arrivals = (
        RequestedArrivals(env, case.scenario, traffic, agent, stay) if case.scenario.just_in_time.enabled else None
    )
    port = Port(
        env,
        PortView(
            berths,
            streams.sequence("policy"),
            Planning(*(getattr(case.scenario.planning, key) for key in Planning._fields)),
        ),
        agent.fresh(),
        stay=arrivals.stay if arrivals else stay,
        logbook=calls.logbook,
        patience_h=max([_PATIENCE_H, *(2 * ships.notice_h for ships in case.scenario.ships.values())]),
    )
    for berth in berths:
        env.start(close_and_reopen(port, berth))
    for kind, ships in enumerate(case.scenario.ships.values()):
        for call in np.flatnonzero(traffic.ship_class == kind).tolist() if ships.window else ():
            port.view._windows[call] = float(traffic.window_h[call]), ships.window.early_cost, ships.window.late_cost  # type: ignore[union-attr]
    env.start(calls.approach(port))
    if arrivals:
        env.start(arrivals.watch(port))
    if services:
        liners = Liners(traffic, services)
        liners.launch(port, calls, streams)
        traffic, calls.logbook.more = liners.traffic, liners.columns
    env.run_until(calls.all_left | env.timeout(period.last_h - period.first_h))
    for part in (harbour, arrivals):
        calls.logbook.more |= part.close_books() if part else {}
    if not calls.all_left.triggered:
        port.refuse_stall()
    port.close_books()
    calls.logbook.ended_h = env.now
    record = record_calls(traffic, calls.logbook, case.scenario, case.sites, fit, period.end_h)
    if any(ships.voyage for ships in case.scenario.ships.values()):
        add_fuel(record, case.scenario)
    if any(ships.window for ships in case.scenario.ships.values()):
        add_windows(record, traffic, case.scenario, env.now)
    audit_run(record, traffic, classes, case.sites, period.end_h)
    if harbour:
        audit_parts(harbour, record)
    return record, harbour
