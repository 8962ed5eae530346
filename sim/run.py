"""One run of a port, by the short cut or by SimPy, to its audited record. `Simulation` is its public face."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import numpy as np

from ..policies.berth.dispatch.rules import RULES
from ..policies.berth.model.view import PortView
from ..policies.errors import PolicyError, policy_fault, within
from ..policies.notices import at, term
from ..scenarios.world.streams import Streams
from ..scenarios.world.traffic.rotations import rotations_of
from .agents.finding import Agent
from .engine import short_cut
from .engine.audit import AuditError, audit_run
from .engine.case import Case
from .engine.draw import Draw
from .engine.logbook import Logbook
from .engine.recording import record_calls
from .measures.kpis import RESOURCE, USE, measure
from .measures.record import Record
from .measures.totals import totals_by_class
from .parts.assembly import AssembledPort, has_parts
from .parts.built_in import BuiltInPart, Voyages
from .parts.costs import add_costs
from .parts.liner_stowage import LinerStowage, StowageError
from .parts.user_part import UserPart
from .parts.vessel_stowage import VesselStowage


class Replication:
    """A case's ships and luck, drawn once for all the runs that are compared on them."""

    def __init__(self, case: Case, streams: Streams) -> None:
        self.case, self.streams = case, streams
        self._voyages: dict[str, dict[int, Voyages]] = {}

    @classmethod
    def of(cls, draw: Draw) -> "Replication":
        """For ships that are given, as a line-up's are."""
        replication = cls(draw.case, draw.streams)
        replication.whole, replication.shortened = draw, None
        return replication

    @cached_property
    def whole(self) -> Draw:
        return Draw.of(self.case, self.streams)

    @cached_property
    def shortened(self) -> Draw | None:
        """With only the start of the follow-on, which is all that most runs by the short cut need."""
        nearer = short_cut.with_less_follow_on(self.case)
        return Draw.of(nearer, self.streams) if nearer else None

    def voyages(self, stower: Agent | None) -> dict[int, Voyages]:
        """Stowage does not depend on the berth policy, so each call's is worked out once."""
        if stower and stower.label not in self._voyages:
            scenario = self.case.scenario
            self._voyages[stower.label] = {
                kind: (VesselStowage if line.vessel else LinerStowage)(
                    line, stower, self.streams, scenario.planning.effort
                )
                for kind, line in enumerate(rotations_of(scenario), start=len(scenario.ships))
            }
        return self._voyages[stower.label] if stower else {}


class Run:
    """It lasts until every measured ship has left, or the follow-on ends."""

    draw: Draw
    logbook: Logbook

    def __init__(self, replication: Replication, agent: Agent, stower: Agent | None = None) -> None:
        self.replication, self.agent, self.stower = replication, agent, stower
        self.record: Record | None = None
        """It is there once the run has ended."""
        self.live: AssembledPort | None = None

    @property
    def parts(self) -> list[BuiltInPart]:
        return self.live.parts if self.live else []

    @property
    def key(self) -> dict[str, Any]:
        """What tells it from a study's other runs."""
        stowage = {"stowage": self.stower.label} if self.stower else {}
        case, number = self.replication.case, self.replication.streams.replication
        return {"case": case.name, "policy": self.agent.label, **stowage, "replication": number}

    def kpis(self) -> list[dict[str, object]]:
        """A row for all calls, for each class, berth and port, and for each resource."""
        case, theirs = self.draw.case, [part for part in self.parts if isinstance(part, UserPart)]
        rows = measure(
            self.to_end(),
            case.period.end_h,
            [site.group.port for site in case.sites],
            [part.measure for part in theirs],
        )
        totals = totals_by_class(self.to_end(), case.period.end_h)
        rows = [row | totals[str(row["group"])] if row["by"] == "ship_class" else row for row in rows]
        uses = (use for part in self.parts for use in part.utilisation().items())
        return rows + [{"by": RESOURCE, "group": name, USE: share} for name, share in uses]

    @contextmanager
    def named_in_errors(self) -> Iterator[None]:
        """So that a user can make the run again."""
        streams = self.replication.streams
        with within(term("in-replication", case=self.key["case"], replication=streams.replication, seed=streams.seed)):
            try:
                yield
            except AuditError as error:
                raise policy_fault("run-failed-audit", self.agent.place, cause=str(error)) from error
            except PolicyError as error:
                raise PolicyError(
                    error.notice if isinstance(error, StowageError) else at(self.agent.place, error.notice)
                ) from error

    def to_end(self, *, may_cut: bool = True) -> Record:
        """Under its own policy, from wherever it stands. The short cut is taken where it suits."""
        if self.record is None:
            policy, case = self.agent.fresh(), self.replication.case
            if self.live:
                while port := self.next_decision():
                    self.apply(policy.choose(port))
            elif may_cut and takes_short_cut(case, policy) and not self._has_present:
                self._cut(policy)
            else:
                with _collecting(bool(case.parts or case.stowage) or type(policy) not in RULES.values()):
                    self._assemble(policy)
                    self._advance()
        assert self.record is not None
        return self.record

    def next_decision(self, *, ranks_queue: bool = True) -> PortView | None:
        if not self.live and self.record is None:
            self._assemble(None).port.anchorage.rank_by(self.agent.fresh() if ranks_queue else None)
            self._advance()
        return self.live.port.view if self.live and self.record is None else None

    def apply(self, choice: Any) -> None:
        self._advance(choice)

    @property
    def _has_present(self) -> bool:
        return self.replication.shortened is None and self.replication.whole.present is not None

    def _cut(self, policy: Any) -> None:
        """A run that does not finish in the shortened follow-on is made again in the whole one."""
        draw = self.replication.shortened
        if draw:
            logbook = short_cut.dispatch(draw, policy)
            followed = draw.traffic.followed(draw.case.period.end_h)
            if np.isnan(np.delete(logbook.departed_h[:followed], [c for c in logbook.diverted if c < followed])).any():
                draw = self.replication.shortened = None
        if not draw:
            draw = self.replication.whole
            logbook = short_cut.dispatch(draw, policy)
        self.draw = draw
        self._close(logbook)

    def _assemble(self, policy: Any) -> AssembledPort:
        self.draw = self.replication.whole
        self.live = AssembledPort(self.draw, self.agent, policy, self.replication.voyages(self.stower))
        return self.live

    def _advance(self, *choice: Any) -> None:
        assert self.live
        if not self.live.advance(*choice):
            self._close(self.live.finish())

    def _close(self, logbook: Logbook) -> None:
        draw, case = self.draw, self.draw.case
        traffic = self.live.run.traffic if self.live else draw.traffic
        record = record_calls(traffic, logbook, case.scenario, case.sites, draw.fit, case.period.end_h)
        for part in self.parts:
            part.complete(record)
        if not draw.present:
            add_costs(record, traffic, self.replication.case)
        audit_run(record, traffic, case, draw.present)
        for part in self.parts:
            part.audit(record)
        if not (draw.present or case.scenario.services or any(s.listed("ship") for s in case.scenario.ships.values())):
            for table in (record, record.diverted):
                if table is not None:
                    del table.columns["ship"]
        self.logbook, self.record = logbook, record


@contextmanager
def _collecting(is_needed: bool) -> Iterator[None]:
    """Our own code leaves little cyclic garbage in a run, and looking for it would take a fifth of the time."""
    is_paused = gc.isenabled() and not is_needed
    if is_paused:
        gc.disable()
    try:
        yield
    finally:
        if is_paused:
            gc.enable()


def takes_short_cut(case: Case, policy: object) -> bool:
    return short_cut.suits(case, policy) and not has_parts(case)
