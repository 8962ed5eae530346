"""What one result saves against another: the sum of the differences over the same ships, and what that leaves out."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....policies.notices import Notice, Severity, doubt, note, setting
from ....scenarios.scenario import Scenario
from ....scenarios.schema.distributions import Floats
from ...measures.intervals import Estimate, difference, scaled
from ...measures.kpis import DIVERTED
from ...measures.totals import SHIP_HOURS, TIME_COST
from .years import YEAR_DAYS, one_off_closures, regular_calls_a_year, unlike_a_year

Interval = Callable[[Floats], Estimate]
_NOTHING_DAYS = 0.05
"""Of ships' time in a year."""
_NOTABLE_SHARE = 0.005
_ALL_YEAR_DAYS = 300


class Verdict(StrEnum):
    PAYS = "pays"
    DOES_NOT_PAY = "does-not-pay"
    UNCLEAR = "unclear"
    """The interval holds both."""
    WITHHELD = "withheld"
    """Something that was not counted could decide it."""


@dataclass(frozen=True, eq=False)
class Accounts:
    """One result's totals in the measured period. Each table is by replication and class."""

    case: Scenario
    ships: pd.DataFrame
    hours: pd.DataFrame
    time_cost: pd.DataFrame
    """NaN for a class whose time has no price."""
    lost_calls: pd.DataFrame
    boxes: pd.DataFrame
    """Those that liners loaded."""
    rolled: pd.DataFrame
    overloaded: frozenset[str] = frozenset()

    @classmethod
    def of(
        cls, case: Scenario, rows: pd.DataFrame, ship_day: float | None, overloaded: frozenset[str] = frozenset()
    ) -> "Accounts":
        """`rows` are its KPIs by class."""
        if SHIP_HOURS not in rows:  # A study that 0.3 saved has only means.
            hours = rows["mean_in_port_h"] * rows["calls"]
            money = rows.get("net_demurrage", np.nan) if ship_day is None else ship_day / 24 * hours
            rows = rows.assign(**{SHIP_HOURS: hours, TIME_COST: money})
        names = ["calls", DIVERTED, SHIP_HOURS, TIME_COST, "loaded_boxes", "rolled_boxes"]
        table = (
            rows.reindex(columns=["replication", "group", *names])
            .set_index(["replication", "group"])
            .fillna(0)
            .unstack()
        )
        calls, lost, hours, cost, boxes, rolled = (table[name].astype(float) for name in names)
        is_priced = [ship_day is not None or bool(name in case.ships and case.ships[name].laytime) for name in cost]
        return cls(case, calls + lost, hours, cost * np.where(is_priced, 1, np.nan), lost, boxes, rolled, overloaded)

    def lost_call_cost(self, name: str) -> float | None:
        return self.case.ships[name].lost_call_cost if name in self.case.ships else None


class Gap(NamedTuple):
    """Something that a saving leaves out, or that it cannot be trusted for."""

    notice: Notice
    direction: int
    """1 if the true saving is greater than what was counted, -1 if it is less, and 0 if it may be either."""
    voids: bool = False
    """Whether what was counted means nothing."""


@dataclass(frozen=True, eq=False)
class Saving:
    """A year's, by replication. Each is positive where the change does good."""

    ship_days: Floats
    time_cost: Floats | None
    """Of the classes whose time has a price. None if none has."""
    lost_call_cost: Floats | None
    """None unless a lost call has a price."""
    gaps: list[Gap]
    remarks: list[Notice]
    """Doubts that leave the figures standing."""
    is_once: bool = False
    """The change is only a closure that happens once, and these are the figures for that one time."""

    @property
    def money(self) -> Floats | None:
        priced = [part for part in (self.time_cost, self.lost_call_cost) if part is not None]
        return np.sum(priced, axis=0) if priced else None

    @property
    def is_void(self) -> bool:
        return any(gap.voids for gap in self.gaps)

    @property
    def bound(self) -> str | None:
        """`floor` or `ceiling`, if all that is left out lies to one side."""
        directions = {gap.direction for gap in self.gaps}
        return "floor" if directions == {1} else "ceiling" if directions == {-1} else None


def saving_between(before: Accounts, after: Accounts) -> Saving:
    """Of two results with the same traffic and period."""
    pair = _Pair(before, after)
    hours, cost = pair.saved(before.hours, after.hours), pair.saved(before.time_cost, after.time_cost)
    won = pair.saved(before.lost_calls, after.lost_calls)
    prices = {name: [side.lost_call_cost(name) for side in (before, after)] for name in pair.classes}
    priced = {
        name: [known[0] if p is None else p for p in both]
        for name, both in prices.items()
        if (known := [p for p in both if p is not None])
    }
    on_calls = None
    if priced:
        lost = [
            side.lost_calls.reindex(columns=list(priced), fill_value=0) * [both[at] for both in priced.values()]
            for at, side in enumerate((before, after))
        ]
        on_calls = pair.saved(*lost).sum(axis=1).to_numpy()
    unpriced = [name for name in pair.classes if cost[name].isna().any()]
    affected = {name for name in pair.classes if any((part[name].abs() > 1e-6).any() for part in (hours, cost, won))}
    on_time = cost.drop(columns=unpriced).sum(axis=1).to_numpy() if len(unpriced) < len(pair.classes) else None
    gaps = [*pair.on_overload(affected), *pair.on_the_period(affected), *pair.on_cargo()]
    gaps += _on_lost_calls(won.drop(columns=list(priced)), before.ships.sum(axis=1).mean() * YEAR_DAYS / pair.days)
    if on_time is not None or on_calls is not None:
        gaps += on_unpriced(hours[unpriced] / 24)
    return Saving(hours.sum(axis=1).to_numpy() / 24, on_time, on_calls, gaps, [*pair.remarks(affected)], pair.is_once)


def total_a_year(case: Scenario, rows: pd.DataFrame, kpi: str) -> float:
    """The mean over the replications, from one result's KPIs by class."""
    means = rows.reindex(columns=["group", "calls", DIVERTED, kpi]).fillna(0).groupby("group").mean()
    counted = means["calls"] + means[DIVERTED]
    regular = {name: regular_calls_a_year(case, name) if counted[name] else None for name in means.index}
    return float(
        means[kpi] @ [calls / counted[name] if calls else YEAR_DAYS / case.days for name, calls in regular.items()]
    )


def verdict_on(saving: Saving, cost: float, interval: Interval = difference) -> Verdict | None:
    """Whether it pays a yearly cost. None where nothing has a price, or nothing recurs."""
    if saving.money is None or saving.is_once:
        return Verdict.WITHHELD if saving.is_void and cost else None
    net, directions = scaled(interval(saving.money), 1, -cost), {gap.direction for gap in saving.gaps}
    mean = net["mean"] or 0.0
    low, high = (mean if end is None else end for end in (net["low"], net["high"]))
    if low > 0:
        return Verdict.PAYS if directions <= {1} and not saving.is_void else Verdict.WITHHELD
    if high <= 0:
        return Verdict.DOES_NOT_PAY if directions <= {-1} and not saving.is_void else Verdict.WITHHELD
    return Verdict.WITHHELD if directions else Verdict.UNCLEAR


def notices_on(saving: Saving, verdict: Verdict | None, cost: float) -> list[Notice]:
    """A gap blocks if it takes away the verdict on a cost."""
    severity = Severity.BLOCKING if verdict == Verdict.WITHHELD and cost else Severity.DOUBT
    return list(dict.fromkeys([*(replace(gap.notice, severity=severity) for gap in saving.gaps), *saving.remarks]))


class _Pair:
    def __init__(self, before: Accounts, after: Accounts) -> None:
        self._before, self._after, self.days = before, after, before.case.days
        self.classes = list(dict.fromkeys([*before.case.classes, *after.case.classes]))
        self._ships = [self._whole(side.ships) for side in (before, after)]
        self._differing = [name for name in self.classes if _is_clear(self._ships[0][name] - self._ships[1][name])]
        self._one_offs = [one_off_closures(side.case) for side in (before, after)]
        self.is_once = self._one_offs[0] != self._one_offs[1] and _lasting(before.case) == _lasting(after.case)

    def saved(self, before: pd.DataFrame, after: pd.DataFrame) -> pd.DataFrame:
        """Where luck gives the two a different count of a class's ships, each side counts for their mean."""
        ships, totals = self._ships, [self._whole(before), self._whole(after)]
        is_alike = (ships[0] > 0) & (ships[1] > 0) & [name not in self._differing for name in self.classes]
        shares = [((ships[0] + ships[1]) / 2 / count).where(is_alike, 1) for count in ships]
        saved = totals[0] * shares[0] - totals[1] * shares[1]
        return saved.mask(saved.abs() < 1e-7, 0) * [self._to_a_year(name) for name in self.classes]

    def _to_a_year(self, name: str) -> float:
        if self.is_once:
            return 1
        sides = (side.case for side in (self._before, self._after))
        calls = {regular_calls_a_year(case, name) if name in case.classes else None for case in sides}
        counted, regular = max(ships[name].mean() for ships in self._ships), calls.pop()
        return regular / counted if regular and counted and not calls else YEAR_DAYS / self.days

    def on_overload(self, affected: set[str]) -> Iterator[Gap]:
        """A queue that keeps growing costs more with every year than it did in this period."""
        before, after = self._before.overloaded & affected, self._after.overloaded & affected
        if before - after:
            yield Gap(doubt("saving-is-a-floor", classes=sorted(before - after)), 1)
        if after - before:
            yield Gap(doubt("change-overloads", classes=sorted(after - before)), -1)
        if before & after:
            yield Gap(doubt("overloaded-either-way", classes=sorted(before & after)), 0, voids=True)

    def on_the_period(self, affected: set[str]) -> Iterator[Gap]:
        if not affected or self.is_once:
            return
        for side in (self._before, self._after):
            yield from (
                Gap(notice, 0, voids=True) for notice in unlike_a_year(side.case, affected & {*side.case.classes})
            )
        places = self._closed_once(affected)
        if places and self._one_offs[0] != self._one_offs[1]:
            yield Gap(doubt("closure-once-among-changes", places=places), 0, voids=True)
        elif places and abs(self.days / YEAR_DAYS - 1) > 0.02:
            yield Gap(doubt("closure-once-in-period", places=places, days=self.days), 0, voids=True)
        elif places:  # Most of what a change saves in a closure is gone in the years without it.
            yield Gap(doubt("closure-in-this-year-only", places=places), -1)

    def on_cargo(self) -> Iterator[Gap]:
        """A box has no price, so time that is saved by leaving boxes ashore is no gain."""
        boxes, rolled = (
            [self._whole(getattr(side, key)) for side in (self._before, self._after)] for key in ("boxes", "rolled")
        )
        for name in (name for name in self.classes if name in self._before.case.services):
            carried, behind = boxes[1][name] - boxes[0][name], (rolled[1][name] - rolled[0][name]).mean()
            share = carried.mean() / max(boxes[0][name].mean(), 1)
            if abs(share) > _NOTABLE_SHARE and (behind * share < 0 or name in self._differing):
                notice = doubt("cargo-left-behind" if share < 0 else "more-cargo-carried", name=name, share=abs(share))
                yield Gap(notice, int(np.sign(share)), voids=share < 0)

    def remarks(self, affected: set[str]) -> Iterator[Notice]:
        case = self._before.case
        if self.is_once:
            yield note("happens-once")
            changed = [one for own, other in (self._one_offs, self._one_offs[::-1]) for one in own if one not in other]
            if late := sorted({name for name, one in changed if one.start_day + 2 * one.days > self.days}):
                yield doubt("closure-cut-short", remedy=setting("run.days", round(self.days + YEAR_DAYS)), places=late)
        listed = [name for name in case.ships if name in affected and case.ships[name].table]
        if listed and self.days < _ALL_YEAR_DAYS and not self.is_once:
            yield doubt("list-taken-as-a-year", classes=listed, days=self.days)
        if differing := [name for name in self._differing if name not in case.services]:
            yield doubt("not-the-same-ships", classes=differing)

    def _closed_once(self, classes: set[str]) -> list[str]:
        sides = zip((self._before.case, self._after.case), self._one_offs, strict=True)
        return sorted(
            {
                name
                for case, closed in sides
                for name, _ in closed
                if any(case.places[name].fits(ships, 0, 0) for ships in classes)
            }
        )

    def _whole(self, table: pd.DataFrame) -> pd.DataFrame:
        return table.reindex(columns=self.classes, fill_value=0.0)


def _lasting(case: Scenario) -> dict[str, object]:
    """The port without the closures that happen once."""
    keys = case.model_dump(exclude={"yearly_cost", "name", "description"})
    for name, closure in one_off_closures(case):
        keys["berths" if name in case.berths else "quays"][name]["closures"].remove(closure.model_dump())
    return keys


def _is_clear(changes: pd.Series, comparisons: int = 20) -> bool:
    found = difference(changes.to_numpy(float), comparisons)
    low, high = found["low"], found["high"]
    return abs(found["mean"] or 0) > 1 if low is None or high is None else low > 0 or high < 0


def _on_lost_calls(won: pd.DataFrame, calls_a_year: float) -> Iterator[Gap]:
    for name, calls in won.items():
        if _is_clear(calls, 1) or abs(calls.mean()) > _NOTABLE_SHARE * calls_a_year:
            code, remedy = (
                "won-calls-unpriced" if calls.mean() > 0 else "lost-calls-unpriced",
                setting(f"ships.{name}.lost_call_cost"),
            )
            yield Gap(doubt(code, remedy=remedy, name=name, calls=abs(calls.mean())), int(np.sign(calls.mean())))


def on_unpriced(days: pd.DataFrame) -> Iterator[Gap]:
    for name, saved in days.mean().items():
        if abs(saved) > _NOTHING_DAYS:
            code = "saved-time-unpriced" if saved > 0 else "added-time-unpriced"
            yield Gap(
                doubt(code, remedy=setting("investment.ship_day"), name=name, days=abs(saved)), int(np.sign(saved))
            )
