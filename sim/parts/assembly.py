"""The SimPy port of one run, put together from the engine and the parts that its case uses."""

from collections.abc import Mapping

import numpy as np

from ...policies.berth.model.port_state import Planning, PortState
from ...policies.berth.model.ships_and_berths import Berth, occupancy_of
from ...policies.berth.model.view import BerthPolicy
from ...policies.errors import InputError, refusal
from ...scenarios.world.layout import usual_downtimes_h
from ..agents.faults import cause_of
from ..agents.finding import Agent
from ..engine.audit import AuditError
from ..engine.call import Calls
from ..engine.case import Case
from ..engine.clock import Clock
from ..engine.draw import Draw, Present
from ..engine.logbook import Logbook, Spell
from ..engine.phases import PHASES
from ..engine.port import Port
from ..engine.unavailability import change_over, close_and_reopen, close_and_reopen_stretch, keep_taken
from .agreed_windows import AgreedWindows
from .built_in import BuiltInPart, RunContext, Voyages
from .fuel import Fuel
from .harbour.harbour import Harbour
from .just_in_time import RequestedArrivals
from .liners import Liners
from .stay_pools import StayPools
from .user_part import UserPart, overrides

_BUILT_IN: list[type[BuiltInPart]] = [Harbour, RequestedArrivals, StayPools, Liners, Fuel, AgreedWindows]
"""They start and finish in this order, and act in a phase in the reverse one. Users' parts come after them here."""
_PATIENCE_H = 30 * 24.0
"""How long a policy may leave every berth empty while ships wait, before that counts as a fault."""


def has_parts(case: Case) -> bool:
    return any(kind.is_used_by(case) for kind in _BUILT_IN)


class AssembledPort:
    """Without a policy, it pauses at each decision."""

    def __init__(self, draw: Draw, agent: Agent, policy: BerthPolicy | None, services: Mapping[int, Voyages]) -> None:
        case, scenario = draw.case, draw.case.scenario
        self._env, berths = Clock(draw.present.now_h if draw.present else case.period.first_h), _berths(case)
        self._calls = calls = Calls(self._env, draw, berths)
        planning = Planning(*(getattr(scenario.planning, key) for key in Planning._fields))
        patience_h = max([_PATIENCE_H, *(2 * ships.notice_h for ships in scenario.ships.values())])
        self.port = Port(
            self._env,
            PortState(berths, draw.streams.sequence("policy"), planning),
            policy,
            stay=calls.stay if has_parts(case) or draw.present else calls.plain_stay,
            logbook=calls.logbook,
            patience_h=np.inf if draw.present else patience_h,
            lets_parts_act=bool(case.parts),
        )
        self.run = RunContext(self._env, draw, draw.traffic, calls, self.port, agent, services)
        self.parts = [kind(self.run) for kind in _BUILT_IN if kind.is_used_by(case)]
        self.parts += [UserPart(self.run, part) for part in case.parts]
        # A pool's units are taken before any other part can put the ship off.
        for part in reversed(sorted(self.parts, key=lambda part: isinstance(part, StayPools))):  # noqa: C413
            self._plug_in(part)
        self._start()
        self._end = calls.all_left | self._env.timeout(case.period.last_h - self._env.now)

    def advance(self, choice: object = ...) -> bool:
        """Run on, from the answer to a decision if one is given. Returns whether it paused at another."""
        try:
            if choice is not ...:
                self.port.resume(choice)
            self._env.run_until(self._end)
        except Exception as error:
            raised = error
            while type(raised.__cause__) is type(raised):  # SimPy raises a copy for each process that it fails.
                raised = raised.__cause__
            if not self.run.case.parts or isinstance(raised, AuditError):
                raise
            if isinstance(raised, InputError) and raised is error:
                raise
            raise refusal("part-failed", hour=self._env.now, cause=cause_of(raised)) from raised
        return self._env.is_paused

    def finish(self) -> Logbook:
        calls, now_h = self._calls, self._env.now
        logbook = calls.logbook
        calls.stopwatch.stop_all()
        self.port.finish()
        has_left = np.where(np.isnan(logbook.departed_h), np.nan, 0.0)
        for part in self.parts:
            logbook.more |= {f"wait_{cause}_h": np.zeros(len(has_left)) for cause in part.wait_causes()}
            logbook.more |= {f"at_berth_{cause}_h": has_left.copy() for cause in part.berth_causes()}
        _add(logbook.more, "wait", [spell for spell in logbook.waits if spell.cause != "policy"], now_h)
        _add(logbook.more, "at_berth", logbook.alongside, now_h)
        for part in self.parts:
            logbook.more |= {name: logbook.more.get(name, 0) + column for name, column in part.finish().items()}
        if not calls.all_left.triggered:
            self.port.refuse_stall()
        logbook.ended_h = now_h
        return logbook

    def _plug_in(self, part: BuiltInPart) -> None:
        theirs = part.part if isinstance(part, UserPart) else part
        for phase in (phase for phase in PHASES if overrides(theirs, phase)):
            hook = part.hook_for(phase) if isinstance(part, UserPart) else getattr(part, phase)
            self._calls.phases.hooks[phase].append(hook)
        if overrides(theirs, "may_berth"):
            self.port.anchorage.gates.append(
                (part.wait_causes()[0], lambda ship: part.may_berth(self._calls.call_of(ship)))
            )

    def _start(self) -> None:
        """Users' parts start first, so that they are there for the first ship."""
        env, port = self._env, self.port
        for theirs in (part for part in self.parts if isinstance(part, UserPart)):
            theirs.start()
        for berth in port.state.berths:
            env.start(close_and_reopen(port, berth))
            for stretch in occupancy_of(berth).stretch_closures:
                env.start(close_and_reopen_stretch(port, berth, stretch))
        if present := self.run.draw.present:
            self._take_as_found(present)
        env.start(self._calls.approach(port))
        for part in (part for part in self.parts if not isinstance(part, UserPart)):
            part.start()

    def _take_as_found(self, present: Present) -> None:
        env, port, call_of = self._env, self.port, self._calls.logbook.call_of
        for berth, opens_h in zip(port.state.berths, present.opens_h, strict=True):
            if opens_h > env.now:
                env.start(change_over(port, berth, opens_h))
        for held in (held for held in present.taken if held.until_h > env.now):
            env.start(keep_taken(port, port.state.berths[held.berth], held))
        if (windows := present.windows) is not None:
            port.state.window_of = lambda ship: tuple(windows[call_of[ship.call]].tolist())
        self._calls.start_alongside(port)


def _add(columns: dict[str, np.ndarray], prefix: str, spells: list[Spell], now_h: float) -> None:
    """A passage may be booked for after the run's end."""
    if spells:
        calls, causes, from_h, to_h = map(np.array, zip(*spells, strict=True))
        hours = np.maximum(np.minimum(to_h, now_h) - from_h, 0)
        for cause in set(causes.tolist()):
            np.add.at(columns[f"{prefix}_{cause}_h"], calls[causes == cause], hours[causes == cause])


def _berths(case: Case) -> list[Berth]:
    berths = []
    for at, site in enumerate(case.sites):
        berths.append(Berth(at, site.name, site.group.changeover_h, site.closures, site.quay_m, site.clearance_m))
        occupancy_of(berths[-1]).stretch_closures = site.stretch_closures
        if site.group.downtime:
            occupancy_of(berths[-1]).usual_downtimes_h = usual_downtimes_h(site).tolist()
    return berths
