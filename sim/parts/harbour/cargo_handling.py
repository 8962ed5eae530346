"""Cargo work whose pace can change: cranes come and go, stoppages pause it, and the yard fills or empties."""

from collections import defaultdict
from dataclasses import dataclass, field
from math import inf, nan

from simpy import Event

from ....policies.berth.model.closures import Closures
from ....scenarios.schema.parts import Cranes, Yard
from ....scenarios.world.calendars import ByKind
from ...engine.clock import Clock
from .crane_dealing import by_need, evenly
from .stockyard import Stock

WORK = "work"


@dataclass(eq=False)
class Job:
    """One ship's work. What is `left` is in hours at the pace of its own gear, or of one crane."""

    call: int
    left_h: float
    stoppages: ByKind
    gear: str | None
    """The cranes that it needs."""
    cargo: str | None
    tonnes_per_h: float
    """Into the yard at a pace of 1, or out of it if negative."""
    done: Event
    due_h: float = nan
    """When it is due to leave, if it has an agreed window."""
    cranes: int = 0
    pace: float = 0.0
    shares: list[tuple[str, float]] = field(default_factory=list)
    """What its time goes on at present."""
    hours: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    moved_t: float = 0.0


def work_alone(work_h: float, stoppages: ByKind, from_h: float) -> tuple[float, dict[str, float]]:
    """For a ship that shares nothing: how long its work takes with the stoppages, and those hours by cause."""
    hours, time_h = {WORK: work_h}, from_h
    while work_h > 1e-8:
        cause, next_h = _stopped_by(stoppages, time_h + 1e-9)
        if cause:
            hours[cause] = hours.get(cause, 0.0) + next_h - time_h
        else:
            next_h = min(next_h, time_h + work_h)
            work_h -= next_h - time_h
        time_h = next_h
    return time_h - from_h, hours


def _stopped_by(stoppages: ByKind, time_h: float) -> tuple[str | None, float]:
    """The first cause that stops work then, and when that may next change."""
    next_h = inf
    for cause, spans in stoppages.items():
        is_stopped, change_h = spans.state_at(time_h)
        next_h = min(next_h, change_h)
        if is_stopped:
            return cause, next_h
    return None, next_h


class CargoHandling:
    def __init__(
        self,
        env: Clock,
        cranes: dict[str, Cranes],
        outages: dict[str, list[Closures]],
        yards: dict[str, Yard],
        end_h: float,
    ) -> None:
        self.jobs: list[Job] = []
        self.stocks = {cargo: Stock(yard, env.now) for cargo, yard in yards.items()}
        self.crane_hours: dict[str, float] = dict.fromkeys(cranes, 0.0)
        """In the measured period."""
        self.most_cranes: dict[str, int] = dict.fromkeys(cranes, 0)
        self._env, self._cranes, self._end_h = env, cranes, end_h
        self._outages = {name: [spans for spans in out if spans.starts] for name, out in outages.items()}
        self._since_h, self._turn = env.now, 0
        self._replan()

    def start(self, job: Job) -> None:
        self.advance()
        self.jobs.append(job)
        self._replan()

    def advance(self) -> None:
        now_h = self._env.now
        hours, measured_h = now_h - self._since_h, max(min(now_h, self._end_h) - max(self._since_h, 0), 0)
        self._since_h = now_h
        for job in self.jobs:
            job.left_h -= job.pace * hours
            job.moved_t += job.tonnes_per_h * job.pace * hours
            for cause, share in job.shares:
                job.hours[cause] += share * hours
            if job.gear:
                self.crane_hours[job.gear] += job.cranes * measured_h
        for stock in self.stocks.values():
            stock.advance(now_h)

    def free_cranes(self) -> dict[str, int]:
        """By set: those in working order that no ship has."""
        now_h = self._env.now + 1e-9
        return {
            name: cranes.count
            - sum(spans.state_at(now_h)[0] for spans in self._outages[name])
            - sum(job.cranes for job in self.jobs if job.gear == name)
            for name, cranes in self._cranes.items()
        }

    def _replan(self) -> None:
        """Set every pace, and wake up when the next of them must change."""
        now_h, next_h = self._env.now + 1e-9, inf
        for job in [job for job in self.jobs if job.left_h <= 1e-8]:
            self.jobs.remove(job)
            job.done.succeed()
        for job in self.jobs:
            cause, change_h = _stopped_by(job.stoppages, now_h)
            job.cranes, job.pace, job.shares, next_h = (
                0,
                float(not cause),
                [(cause or WORK, 1.0)],
                min(next_h, change_h),
            )
        for name in self._cranes:
            next_h = min(next_h, self._deal_cranes(name, now_h))
        for cargo, stock in self.stocks.items():
            self._throttle(cargo, stock)
            next_h = min(next_h, self._env.now + stock.hours_to_limit())
        next_h = min([next_h, *(self._env.now + job.left_h / job.pace for job in self.jobs if job.pace)])
        self._turn = turn = self._turn + 1
        if next_h < inf:
            self._env.after(max(next_h - self._env.now, 1e-10), lambda: self._wake(turn))

    def _wake(self, turn: int) -> None:
        if turn == self._turn:
            self.advance()
            self._replan()

    def _deal_cranes(self, name: str, now_h: float) -> float:
        """Returns when a crane next goes or comes back."""
        jobs, cranes = [job for job in self.jobs if job.gear == name and job.pace], self._cranes[name]
        if not jobs:
            return inf
        states = [spans.state_at(now_h) for spans in self._outages[name]]
        dealt = evenly(cranes, cranes.count - sum(is_out for is_out, _ in states), len(jobs))
        if cranes.dealt == "by-need":
            dealt = by_need(cranes, dealt, [job.left_h for job in jobs], [job.due_h - now_h for job in jobs])
        for job, count in zip(jobs, dealt, strict=True):
            job.cranes = count
            job.pace, job.shares = cranes.worth(job.cranes), [(WORK if job.cranes else "cranes", 1.0)]
        self.most_cranes[name] = max(self.most_cranes[name], sum(job.cranes for job in jobs))
        return min((change_h for _, change_h in states), default=inf)

    def _throttle(self, cargo: str, stock: Stock) -> None:
        jobs = [job for job in self.jobs if job.cargo == cargo and job.pace and job.tonnes_per_h]
        rates = [job.tonnes_per_h * job.pace for job in jobs]
        shares = stock.settle(sum(rate for rate in rates if rate > 0), -sum(rate for rate in rates if rate < 0))
        for job in jobs:
            if (share := shares[job.tonnes_per_h < 0]) < 1:
                job.pace, job.shares = share * job.pace, [(WORK, share), ("yard", 1 - share)]
