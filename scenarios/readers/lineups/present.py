"""The present of a line-up: which ships are alongside and where, and which are pinned to a berth or a time."""

from datetime import datetime
from itertools import combinations
from math import inf
from typing import Any, SupportsIndex

import numpy as np

from ....policies.berth.model.overdue import WORK_LEFT_IN_A_PLAN, expected_arrival_h, expected_leaving_h
from ....policies.berth.model.quay_gaps import quay_gaps
from ....policies.berth.present.problem import Pins
from ....policies.errors import refusal, suggest
from ....policies.notices import Notice, Place, doubt, setting
from ...schema.distributions import Floats
from ...tables.table import Table
from ...tables.times import Times
from ...tables.values.cells import as_number
from ...world.berth_calendar import BerthCalendar
from ...world.layout import Site
from .berths import berth_choices, find_berth
from .statuses import ALONGSIDE, EXPECTED, UNSTATED, WAITING, read_now, read_statuses
from .work_alongside import WorkAlongside

_FAR_H = 60 * 24
_MOST_NUMBERED = 30
"""Numbers from 1 up to this are those of berths, and not metre marks."""


class Present:
    """Reads a line-up's state, and corrects its arrivals and handling to agree with it."""

    def __init__(
        self, table: Table, times: Times, now: str | float | datetime | None, sites: list[Site], is_undated: np.ndarray
    ) -> None:
        self._table, self._sites, self.notices = table, sites, list[Notice]()
        count, self._names = len(table), [name or str(at + 1) for at, name in enumerate(table.text("ship"))]
        self.now_h = -inf if now is None else read_now(now, times, table.date_order)
        self.arrival_h = times.hours.get("arrival", np.zeros(count)).copy()
        self.arrival_h[is_undated] = self.now_h
        self._doubt("in-port-without-time", is_undated)
        self._end_h = times.hours.get("end", np.full(count, np.nan))
        berthed_h, statuses = times.hours.get("berthed", np.full(count, np.nan)), np.array(read_statuses(table))
        self.is_alongside = (statuses == ALONGSIDE) | ~np.isnan(berthed_h)
        self._check(statuses, berthed_h)
        self._doubt("alongside-without-time", self.is_alongside & np.isnan(berthed_h) & ~is_undated)
        start_h = np.where(np.isnan(berthed_h), self.arrival_h, berthed_h)
        for row in np.flatnonzero(self._end_h < start_h):
            raise refusal("ends-before-berthing", table.place(row, "end"), ship=self._names[row])
        self._is_past_etb = (
            (times.hours.get("berthing", inf) < self.now_h) & ~self.is_alongside & (statuses == UNSTATED)
        )
        self._doubt("planned-berthing-passed", self._is_past_etb)
        is_overdue = (statuses == EXPECTED) & (self.arrival_h < self.now_h)
        self._doubt("eta-passed", is_overdue)
        self.arrival_h = np.where(self.is_alongside, np.minimum(self.arrival_h, start_h), self.arrival_h)
        self.arrival_h[is_overdue] = [expected_arrival_h(eta_h, self.now_h) for eta_h in self.arrival_h[is_overdue]]
        self.has_arrived = (self.arrival_h <= self.now_h) & ~is_overdue
        pinned_h = times.hours.get("pinned_time", np.full(count, np.nan))
        self.pins = Pins(np.full(count, -1), np.where(self.is_alongside, start_h, pinned_h), np.full(count, np.nan))
        if now is not None and (gap_h := np.abs(times.hours.get("arrival", 0) - self.now_h).min()) > _FAR_H:
            self.notices.append(doubt("now-far-from-arrivals", remedy=setting("now"), days=float(gap_h / 24)))

    def place(self, handling_h: Floats, length_m: Floats, positions_m: Floats | None, usual_h: Floats) -> None:
        """Find the pins' berths and positions. A ship alongside lies where it does, even if it should not fit."""
        table, labels = self._table, berth_choices(self._table, [site.name for site in self._sites])
        is_one_quay = len(self._sites) == 1 and bool(self._sites[0].quay_m)
        self.pins.position_m[:] = np.nan if positions_m is None else positions_m
        if is_one_quay and positions_m is None:
            self._labels_as_metres(labels, length_m)
        for row, label in enumerate(labels):
            if len(self._sites) == 1 and (is_one_quay or not label):
                is_placed = self.is_alongside[row] or self.pins.position_m[row] >= 0
                self.pins.berth[row] = 0 if is_placed else -1
            elif label[1:]:
                self._keep_to(label, row, handling_h)
            elif label:
                self.pins.berth[row] = self._berth_called(label[0], row)
            elif self.is_alongside[row] or self.pins.position_m[row] >= 0:
                raise refusal("alongside-without-berth", self._line(row), ship=self._names[row])
            if (berth := self.pins.berth[row]) >= 0 and handling_h[row, berth] == inf:
                if not self.is_alongside[row]:
                    raise refusal(
                        "pinned-berth-unfit",
                        self._line(row),
                        ship=self._names[row],
                        count=1,
                        berths=[self._sites[berth].name],
                    )
                handling_h[row, berth] = usual_h[row] if usual_h[row] >= 0 else handling_h[row].min()
                self.notices.append(doubt("lies-at-unfit-berth", ship=self._names[row], berth=self._sites[berth].name))
        self.pins.position_m[[berth < 0 or not self._sites[berth].quay_m for berth in self.pins.berth]] = np.nan
        is_unstated = np.array([not text for text in table.text("pinned_berth")]) & (self.pins.berth >= 0)
        is_waiting = ~self.is_alongside & ~self._is_past_etb & (self.arrival_h <= self.now_h)
        self._doubt("waiting-for-named-berth", is_unstated & is_waiting & ("status" not in table.cells))
        self._fill_positions(length_m)
        self._refuse_overlaps(length_m)

    def work_to_ends(self, handling_h: Floats, length_m: Floats, calendar: BerthCalendar | None) -> None:
        """A ship alongside with a stated end has the work that fills the time until then."""
        for row in np.flatnonzero(~np.isnan(self._end_h)).tolist():
            handling_h[row] = self._work(row, length_m, calendar).worked_h(self.pins.start_h[row], self._end_h[row])

    def stays(self, handling_h: Floats, length_m: Floats, calendar: BerthCalendar | None) -> tuple[Floats, Floats]:
        """Make the handling of each ship alongside its whole expected stay. One that is to end just now is not overdue.

        Returns when the work of each of them should end, and the hours of it that are left.
        """
        finished_h, left_h = np.full((2, len(handling_h)), np.nan)
        is_over = np.zeros(len(handling_h), bool)
        for row in np.flatnonzero(self.is_alongside).tolist():
            berth, work = int(self.pins.berth[row]), self._work(row, length_m, calendar)
            start_h, work_h = float(self.pins.start_h[row]), float(handling_h[row, berth])
            end_h = float(np.fmax(work.leaving_h(start_h, work_h), self._end_h[row]))
            finished_h[row] = work.finishing_h(start_h, work_h)
            left_h[row] = max(work_h - work.worked_h(start_h, self.now_h), 0)
            if end_h < self.now_h - 1e-9:
                is_over[row], left_h[row] = True, WORK_LEFT_IN_A_PLAN * work_h
                end_h = expected_leaving_h(end_h, self.now_h, work_h, WORK_LEFT_IN_A_PLAN, work.leaving_h)
                finished_h[row] = work.finishing_h(self.now_h, left_h[row])
            if end_h == inf:
                raise refusal("no-tide-to-leave-on", self._line(row), ship=self._names[row])
            handling_h[row, berth] = end_h - start_h
        self._doubt("expected-end-passed", is_over, overrun=WORK_LEFT_IN_A_PLAN)
        return finished_h, left_h

    def deadlines(self, deadline_h: Floats, handling_h: Floats, ready_h: Floats, finished_h: Floats) -> Floats:
        """One that is lost already cannot be planned for, and must not stop the plan for the rest."""
        ready_h = np.where(np.isnan(self.pins.start_h), ready_h, self.arrival_h)
        soonest_h = np.where(self.is_alongside, finished_h, np.maximum(ready_h, self.now_h) + handling_h.min(axis=1))
        is_lost = (self.arrival_h <= self.now_h) & (soonest_h > deadline_h + 1e-7)
        self._doubt("deadline-lost", is_lost)
        return np.where(is_lost, inf, deadline_h)

    def _work(self, row: int, length_m: Floats, calendar: BerthCalendar | None) -> WorkAlongside:
        return WorkAlongside(calendar, row, int(self.pins.berth[row]), self.pins.position_m[row], length_m[row])

    def _check(self, statuses: np.ndarray, berthed_h: Floats) -> None:
        for row in np.flatnonzero(berthed_h > self.now_h + 1e-9):
            raise refusal(
                "berths-after-now", self._table.place(row, "berthed"), ship=self._names[row], now=setting("now")
            )
        for row in np.flatnonzero(self.is_alongside & (statuses != ALONGSIDE) & (statuses != UNSTATED)):
            raise refusal(
                "status-against-berthing",
                self._line(row),
                ship=self._names[row],
                status=self._table.text("status")[row],
            )
        is_here = (statuses == WAITING) | ((statuses == ALONGSIDE) & np.isnan(berthed_h))
        for row in np.flatnonzero(is_here & (self.arrival_h > self.now_h + 1e-9)):
            raise refusal(
                "arrives-after-now",
                self._line(row),
                ship=self._names[row],
                status=self._table.text("status")[row],
                now=setting("now"),
            )

    def _keep_to(self, labels: list[str], row: int, handling_h: Floats) -> None:
        """For a ship that may have any of several berths."""
        if self.is_alongside[row] or self.pins.position_m[row] >= 0:
            raise refusal("alongside-at-several-berths", self._line(row), ship=self._names[row], berths=labels)
        allowed = [self._berth_called(label, row) for label in labels]
        handling_h[row, ~np.isin(np.arange(len(self._sites)), allowed)] = inf
        if not np.isfinite(handling_h[row]).any():
            raise refusal(
                "pinned-berth-unfit", self._line(row), ship=self._names[row], count=len(labels), berths=labels
            )

    def _berth_called(self, label: str, row: int) -> int:
        names = [site.name for site in self._sites]
        if (found := find_berth(label, names)) is not None:
            return found
        column = "pinned_berth" if self._table.text("pinned_berth")[row] else "berth"
        raise refusal("lineup-berth-unknown", self._table.place(row, column), berth=label, hint=suggest(label, names))

    def _labels_as_metres(self, labels: list[list[str]], length_m: Floats) -> None:
        """On a single quay, numbers under `berth` are metre marks if the ships fit there."""
        rows = np.flatnonzero(self.is_alongside)
        marks_m = np.array([as_number(labels[row][0], ".") if labels[row] else None for row in rows], float)
        order = np.argsort(marks_m)
        ends_m = (marks_m + length_m[rows])[order]
        if (
            len(rows)
            and not np.isnan(marks_m).any()
            and not 1 <= marks_m.min() <= marks_m.max() <= _MOST_NUMBERED
            and (ends_m <= [*marks_m[order][1:], self._sites[0].quay_m]).all()
        ):
            self.pins.position_m[rows] = marks_m
            self.notices.append(doubt("berth-read-as-metres", title=self._table.headers["berth"]))

    def _fill_positions(self, length_m: Floats) -> None:
        pins = self.pins
        is_open = (
            self.is_alongside & np.isnan(pins.position_m) & [self._sites[berth].quay_m > 0 for berth in pins.berth]
        )
        for row in np.flatnonzero(is_open):
            site, known = (
                self._sites[pins.berth[row]],
                self.is_alongside & (pins.berth == pins.berth[row]) & (pins.position_m >= 0),
            )
            taken = sorted(zip(pins.position_m[known], (pins.position_m + length_m)[known], strict=True))
            pins.position_m[row] = quay_gaps(taken, length_m[row], inf, site.clearance_m)[0][0]
        self._doubt("quay-position-assumed", is_open)

    def _refuse_overlaps(self, length_m: Floats) -> None:
        berth, _, from_m = self.pins
        for row in np.flatnonzero(from_m >= 0):
            if (to_m := from_m[row] + length_m[row]) > (quay_m := self._sites[berth[row]].quay_m) + 1e-6:
                raise refusal("position-beyond-quay", self._line(row), ship=self._names[row], to_m=to_m, quay_m=quay_m)
        for one, other in combinations(np.flatnonzero(self.is_alongside), 2):
            is_beside = (
                from_m[one] + length_m[one] <= from_m[other] + 1e-6
                or from_m[other] + length_m[other] <= from_m[one] + 1e-6
            )
            if berth[one] == berth[other] and not is_beside:
                raise refusal(
                    "two-ships-in-one-stretch" if from_m[one] >= 0 else "two-ships-at-one-berth",
                    self._line(one),
                    ship=self._names[one],
                    other=self._names[other],
                    line=self._table.lines[other],
                    berth=self._sites[berth[one]].name,
                    at_m=max(from_m[one], from_m[other]),
                )

    def _line(self, row: SupportsIndex) -> Place:
        return Place(self._table.files[row], self._table.lines[row])

    def _doubt(self, code: str, which: np.ndarray, **values: Any) -> None:
        if which.any():
            self.notices.append(doubt(code, ships=[self._names[row] for row in np.flatnonzero(which)], **values))
