"""When a ship that is alongside can be worked and can leave, at the place where it lies."""

from ....policies.berth.model.closures import Closures
from ...world.berth_calendar import BerthCalendar


class WorkAlongside:
    """It knows the berth's calendar, and the closures of any stretch of quay that the ship reaches into."""

    def __init__(self, calendar: BerthCalendar | None, ship: int, berth: int, from_m: float, length_m: float) -> None:
        self._calendar, self._ship, self._berth = calendar, ship, berth
        shut = calendar.shut_stretches(berth) if calendar else ()
        self._pauses = Closures(part[:2] for part in shut if from_m < part[3] and part[2] < from_m + length_m)

    def worked_h(self, from_h: float, to_h: float) -> float:
        if not self._calendar:
            return to_h - from_h
        paused = ((max(shut_h, from_h), min(open_h, to_h)) for shut_h, open_h in self._pauses)
        lost_h = sum(self._calendar.worked_h(self._berth, *span) for span in paused if span[0] < span[1])
        return self._calendar.worked_h(self._berth, from_h, to_h) - lost_h

    def finishing_h(self, from_h: float, work_h: float) -> float:
        if not self._calendar:
            return from_h + work_h
        for shut_h, open_h in self._pauses:
            if self._calendar.finishing_h(self._berth, from_h, work_h) <= shut_h + 1e-9:
                break
            if open_h > from_h:
                work_h -= self._calendar.worked_h(self._berth, from_h, max(shut_h, from_h))
                from_h = open_h
        return self._calendar.finishing_h(self._berth, from_h, work_h)

    def leaving_h(self, from_h: float, work_h: float) -> float:
        finished_h = self.finishing_h(from_h, work_h)
        return self._calendar.leaving_h(self._ship, self._berth, finished_h, 0) if self._calendar else finished_h
