"""A call's wait in a finished run, spell by spell, with the ships that had what it needed."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...engine.logbook import Spell
from ...run import Run

TOLERANCE_H = 1e-6


@dataclass(frozen=True)
class Caller:
    """A call, as a story names it."""

    call: int
    ship: str | None
    ship_class: str


@dataclass(frozen=True)
class BerthUse:
    """Some hours in which a berth was not free, or a quay not wholly so."""

    berth: str
    state: str
    """`kept` for a ship on its way in, `occupied`, `changeover`, `downtime` or `closed`."""
    from_h: float
    to_h: float
    by: Caller | None
    """For a changeover or downtime, the call that it followed."""


@dataclass(frozen=True)
class WaitSpell:
    cause: str
    from_h: float
    to_h: float
    hours: float
    berths: list[BerthUse]
    """If it waited for a berth: what those that it fits were doing."""
    holders: list[Caller]
    """The calls that had what it needed."""
    overtaken_by: list[Caller]
    """Those that came later, were given a berth that it fits in this spell, and berthed first."""


class FinishedRun:
    """Of a run that did not take the short cut, and so has its logbook's spells."""

    def __init__(self, run: Run) -> None:
        self._run, self._record, self._sites = run, run.to_end(may_cut=False), run.draw.case.sites
        assert run.live
        self._live, logbook, calls = run.live, run.logbook, self._record["call"].tolist()
        self._berthed_h = np.nan_to_num(self._record["berthed_h"], nan=np.inf)
        self._departed_h = np.nan_to_num(self._record["departed_h"], nan=np.inf)
        self._allotted_h = np.fmin([logbook.allotted_h.get(call, np.nan) for call in calls], self._berthed_h)

    def spells_of(self, call: int) -> list[WaitSpell]:
        """In time order, with no gap from its arrival to the end of its wait."""
        joined: list[Spell] = []
        for spell in self._pieces(call):
            if joined and (joined[-1].cause == spell.cause or spell.to_h - spell.from_h < TOLERANCE_H / 10):
                joined[-1] = joined[-1]._replace(to_h=spell.to_h)
            elif spell.to_h - spell.from_h >= TOLERANCE_H / 10:
                joined.append(spell)
        return [self._told(spell) for spell in joined]

    def berth_uses(self, call: int, from_h: float, to_h: float) -> list[BerthUse]:
        """Of the berths that the call fits, berth by berth."""
        uses = (use for berth in self._fitted(call) for use in sorted(self._uses(berth, from_h, to_h), key=_start))
        return [use for use in uses if use.to_h - use.from_h > TOLERANCE_H / 10]

    def waiting_at(self, time_h: float) -> list[Caller]:
        is_waiting = (self._record["arrived_h"] <= time_h) & (time_h < self._allotted_h)
        return [self._caller(call) for call in self._record["call"][is_waiting]]

    def closed_alongside_h(self, call: int) -> float:
        """The hours of its stay for which its place was shut."""
        row = self._row(call)
        closures = self._live.run.calls.closures(call, self._live.port.state.berths[self._record["berth"][row]])
        return closures.hours_in(self._berthed_h[row], self._departed_h[row])

    def _pieces(self, call: int) -> Iterator[Spell]:
        """What the logbook does not put down to anything is readiness, a closure or the want of a berth."""
        row, sites = self._row(call), [self._sites[berth] for berth in self._fitted(call)]
        from_h, ready_h, wait_h = (float(self._record[key][row]) for key in ("arrived_h", "ready_h", "wait_h"))
        to_h, length_m = from_h + wait_h, np.nan_to_num(self._run.draw.traffic.length_m[call])
        logged = [Spell(call, "readiness", from_h, ready_h), *(s for s in self._run.logbook.waits if s.call == call)]
        edges_h = {edge_h for spell in logged for edge_h in spell[2:] if from_h < edge_h < to_h}
        edges_h |= {edge_h for site in sites for edge_h in site.closure_edges_h(from_h, to_h)}
        for start_h, end_h in pairwise(sorted(edges_h)):
            middle_h = (start_h + end_h) / 2
            cause = next((spell.cause for spell in logged if spell.from_h <= middle_h < spell.to_h), None)
            is_open = any(open_m >= length_m - 1e-6 for site in sites for open_m in site.open_lengths_m(middle_h))
            yield Spell(call, cause or ("berth" if is_open else "closure"), float(start_h), float(end_h))

    def _told(self, spell: Spell) -> WaitSpell:
        record, row = self._record, self._row(spell.call)
        uses = self.berth_uses(spell.call, spell.from_h, spell.to_h) if spell.cause == "berth" else []
        holders = [use.by.call for use in uses if use.by and use.state in ("kept", "occupied")]
        holders += [call for part in self._run.parts for call in part.holders(spell) if call != spell.call]
        overtakes = (
            (record["arrived_h"] > record["arrived_h"][row])
            & (self._berthed_h < self._berthed_h[row])
            & (self._allotted_h >= spell.from_h - TOLERANCE_H)
            & (self._allotted_h < spell.to_h - TOLERANCE_H)
            & np.isin(record["berth"], self._fitted(spell.call))
        )
        return WaitSpell(
            *spell[1:],
            hours=spell.to_h - spell.from_h,
            berths=uses,
            holders=[self._caller(call) for call in dict.fromkeys(holders)],
            overtaken_by=[self._caller(call) for call in record["call"][overtakes]],
        )

    def _uses(self, berth: int, from_h: float, to_h: float) -> Iterator[BerthUse]:
        site, downtime_h = self._sites[berth], self._run.draw.downtime_h.get(berth)

        def use(state: str, start_h: float, end_h: float, by: Caller | None = None) -> BerthUse:
            return BerthUse(site.name, state, float(max(start_h, from_h)), float(min(end_h, to_h)), by)

        calls, cleared_h = self._record["call"], self._departed_h + site.group.changeover_h
        free_h = cleared_h + (0 if downtime_h is None else downtime_h[calls])
        for row in np.flatnonzero((self._record["berth"] == berth) & (self._allotted_h < to_h) & (free_h > from_h)):
            times_h = (self._allotted_h[row], self._berthed_h[row], self._departed_h[row], cleared_h[row], free_h[row])
            for state, span_h in zip(("kept", "occupied", "changeover", "downtime"), pairwise(times_h), strict=True):
                yield use(state, *span_h, self._caller(calls[row]))
        for calendar in (site.closures, *(stretch.closures for stretch in site.stretch_closures)):
            yield from (use("closed", *span_h) for span_h in calendar)

    def _fitted(self, call: int) -> list[int]:
        fit = self._run.draw.fit
        return np.flatnonzero(fit.speeds[fit.row[call]]).tolist()

    def _row(self, call: int) -> int:
        return int(np.searchsorted(self._record["call"], call))

    def _caller(self, call: int) -> Caller:
        traffic, classes = self._live.run.traffic, self._run.draw.case.scenario.classes
        return Caller(int(call), traffic.ship[call] or None, classes[traffic.ship_class[call]])


def _start(use: BerthUse) -> float:
    return use.from_h
