"""One replication: draw the ships, then run each policy on them, audit and measure."""

from dataclasses import dataclass

from ..policies.berth.view import Berth, Planning, PortView
from ..policies.errors import PolicyError
from ..scenarios.layout import Fit, Site, fit_of, sites_of
from ..scenarios.period import Period, period_of
from ..scenarios.schema import Scenario
from ..scenarios.streams import Streams
from ..scenarios.traffic import Traffic, draw_traffic
from .agents import Agent
from .audit import AuditError, audit_run
from .bounds import least_mean_wait_h
from .call import Calls, close_and_reopen
from .clock import Clock
from .kpis import BOUND, measure
from .port import Port
from .record import Record, record_calls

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

    @classmethod
    def of(cls, name: str, scenario: Scenario, bound: bool = False) -> "Case":
        period = period_of(scenario)
        return cls(name, scenario, period, sites_of(scenario, period), bound)


@dataclass(frozen=True)
class Outcome:
    """One run: a case under a policy in one replication."""

    key: dict[str, str | int]
    calls: Record
    """The measured calls. In the first replication, also those before and after, for the charts."""
    kpis: list[dict[str, object]]


def replicate(cases: list[Case], agents: list[Agent], replication: int) -> list[Outcome]:
    outcomes = []
    for case in cases:
        streams = Streams(case.scenario.run.seed, replication)
        traffic = draw_traffic(case.scenario, case.period, streams)
        fit = fit_of(case.scenario, case.sites, traffic)
        bound = {BOUND: least_mean_wait_h(traffic, fit, case.sites, case.period)} if case.bound else {}
        for agent in agents:
            try:
                calls = simulate(case, traffic, fit, agent, streams)
            except (PolicyError, AuditError) as error:
                cause = f"failed the audit: {error}." if isinstance(error, AuditError) else error
                raise PolicyError(
                    f"policy '{agent.label}' {cause} "
                    f"(Case {case.name}, replication {replication}, seed {streams.seed}.)"
                ) from error
            kpis = measure(calls, case.period.end_h, len(case.sites))
            kpis[0] |= bound
            if bound and kpis[0]["mean_wait_h"] < bound[BOUND] * (1 - 1e-6) - 1e-6:  # type: ignore[operator]
                raise AuditError(f"{agent.label} beat the hindsight bound in replication {replication} of {case.name}")
            if replication:
                calls = calls.measured(case.period.end_h)
            outcomes.append(
                Outcome({"case": case.name, "policy": agent.label, "replication": replication}, calls, kpis)
            )
    return outcomes


def simulate(case: Case, traffic: Traffic, fit: Fit, agent: Agent, streams: Streams) -> Record:
    """Run until every measured ship has left, or the follow-on ends, and return the audited record."""
    period, classes = case.period, list(case.scenario.ships)
    env = Clock(period.first_h)
    berths = [
        Berth(at, site.name, site.group.changeover_h, site.closures, site.quay_m, site.clearance_m)
        for at, site in enumerate(case.sites)
    ]
    calls = Calls(env, traffic, classes, fit, berths, period.end_h)
    port = Port(
        env,
        PortView(berths, streams.sequence("policy"), Planning(**dict(case.scenario.planning))),
        agent.fresh(),
        stay=calls.stay,
        logbook=calls.logbook,
        patience_h=max(_PATIENCE_H, *(2 * ships.notice_h for ships in case.scenario.ships.values())),
    )
    for berth in berths:
        env.start(close_and_reopen(port, berth))
    env.start(calls.approach(port))
    env.run_until(calls.all_left | env.timeout(period.last_h - period.first_h))
    if not calls.all_left.triggered:
        port.refuse_stall()
    port.close_books()
    calls.logbook.ended_h = env.now
    record = record_calls(traffic, calls.logbook, classes, case.sites, fit, period.end_h)
    audit_run(record, traffic, classes, case.sites, period.end_h)
    return record
