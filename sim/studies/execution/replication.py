"""One replication: draw the ships, then run each policy on them, audit and measure."""

import gc
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from ....policies.errors import InputError, PolicyError
from ....policies.notices import at, blocking, term
from ....scenarios.scenario import Scenario
from ....scenarios.schema.keys import has_harbour_parts
from ....scenarios.world.layout import BerthFit, fit_of
from ....scenarios.world.streams import Streams
from ....scenarios.world.traffic.rotations import rotations_of
from ....scenarios.world.traffic.ships import Traffic, draw_traffic
from ...agents.finding import Agent
from ...engine import short_cut
from ...engine.audit import AuditError
from ...engine.case import Case
from ...engine.hindsight_bound import least_mean_wait_h
from ...measures.kpis import BOUND, RESOURCE, USE, measure, waits_by_half
from ...measures.record import Record
from ...parts.liner_stowage import LinerStowage, StowageError
from ...parts.part import Voyages
from ...parts.vessel_stowage import VesselStowage
from .simulation import simulate, takes_short_cut

Key = dict[str, Any]
_LONG_RUN_CALLS = 100_000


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
    nearer = short_cut.with_less_follow_on(case) if all(takes_short_cut(case, a.fresh()) for a in agents) else None
    traffic, fit = _drawn(nearer or case, streams)
    least_h = least_mean_wait_h(traffic, fit, case.sites, case.period) if case.bound else None
    stowed = [({"stowage": agent.label}, _voyages(scenario, agent, streams)) for agent in case.stowage]
    for agent, (stowage, services) in product(agents, stowed or [({}, {})]):
        place = term("in-replication", case=case.name, replication=replication, seed=streams.seed)
        try:
            calls, parts = simulate(nearer or case, traffic, fit, agent, streams, services)
            if nearer and np.isnan(calls["departed_h"][: calls["call"].searchsorted(traffic.followed(end_h))]).any():
                nearer, (traffic, fit) = None, _drawn(case, streams)
                calls, parts = simulate(case, traffic, fit, agent, streams)
        except StowageError as error:
            raise PolicyError(at(place, error.notice)) from error
        except (PolicyError, AuditError) as error:
            fault = blocking("run-failed-audit", cause=str(error)) if isinstance(error, AuditError) else error.notice
            raise PolicyError(at(place, at(agent.place, fault))) from error
        except InputError as error:
            raise InputError(at(place, error.notice)) from error
        kpis = measure(calls, end_h, [site.group.port for site in case.sites])
        if case.diversion_kpis and calls.diverted is None:
            kpis = [row if row["by"] == "berth" else row | dict.fromkeys(case.diversion_kpis, 0.0) for row in kpis]
        if least_h is not None:
            kpis[0][BOUND] = least_h
            if kpis[0]["mean_wait_h"] < least_h * (1 - 1e-6) - 1e-6:  # type: ignore[operator]
                raise AuditError(f"{place}: {agent.label} beat the hindsight bound.")
        key = {"case": case.name, "policy": agent.label, **stowage, "replication": replication}
        kpis += [
            {"by": RESOURCE, "group": name, USE: use} for part in parts for name, use in part.utilisation().items()
        ]
        if not scenario.services and not any(ships.listed("ship") for ships in scenario.ships.values()):
            del calls.columns["ship"]
            if calls.diverted is not None:
                del calls.diverted.columns["ship"]
        measured, trace, stocks = calls.measured(end_h), None, None
        if scenario.quays or has_harbour_parts(scenario):
            kpis[0] |= waits_by_half(measured, end_h)
        if not replication:
            trace = calls.only((calls["arrived_h"] <= case.traced_h) & ~(calls["departed_h"] < 0))
            stocks = next(filter(None, (part.stocks() for part in parts)), None)
        yield Outcome(key, measured, kpis, trace, stocks)
        if (
            len(traffic) > _LONG_RUN_CALLS and not nearer
        ):  # A run's objects refer to each other, and hold its arrays until collected.
            del calls, parts
            gc.collect()


def _drawn(case: Case, streams: Streams) -> tuple[Traffic, BerthFit]:
    traffic = draw_traffic(case.scenario, case.period, streams)
    return traffic, fit_of(case.scenario, case.sites, traffic)


def _voyages(scenario: Scenario, agent: Agent, streams: Streams) -> dict[int, Voyages]:
    rotations = enumerate(rotations_of(scenario), start=len(scenario.ships))
    return {
        kind: (VesselStowage if rotation.vessel else LinerStowage)(rotation, agent, streams, scenario.planning.effort)
        for kind, rotation in rotations
    }
