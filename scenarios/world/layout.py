"""A scenario's berths one by one, and which ships each can take."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
from numpy.typing import NDArray

from ...policies.berth.model.closures import Closures, StretchClosure
from ...policies.errors import refusal
from ...policies.limits import MAX_CLOSURES
from ...policies.notices import Place
from ..schema.berths import BerthGroup, Closure, Quay, dotted_key
from ..schema.distributions import Floats
from ..schema.keys import ScenarioKeys
from .period import Period
from .traffic.ships import Traffic


@dataclass(frozen=True)
class Site:
    """One berth or quay of a group."""

    name: str
    group: BerthGroup
    closures: Closures
    group_name: str
    unit: str
    """Names its random streams, and stays the same when the group grows."""
    stretch_closures: tuple[StretchClosure, ...] = ()
    """Of parts of a quay. `closures` has only those of the whole."""

    @property
    def quay_m(self) -> float:
        return self.group.length_m if isinstance(self.group, Quay) else 0.0

    @property
    def clearance_m(self) -> float:
        return self.group.clearance_m if isinstance(self.group, Quay) else 0.0

    def closure_edges_h(self, from_h: float, to_h: float) -> list[float]:
        """The two times, and those between them at which any of it shuts or opens."""
        edges_h = {from_h, to_h}
        for calendar in (self.closures, *(stretch.closures for stretch in self.stretch_closures)):
            time_h = from_h
            while (time_h := calendar.state_at(time_h)[1]) < to_h:
                edges_h.add(time_h)
        return sorted(edges_h)

    def open_lengths_m(self, time_h: float) -> list[float]:
        """Of each piece that is open. An open berth counts as endless."""
        if self.closures.state_at(time_h)[0]:
            return []
        lengths_m, from_m = [], 0.0
        for shut in sorted(stretch[:2] for stretch in self.stretch_closures if stretch.closures.state_at(time_h)[0]):
            lengths_m.append(shut[0] - from_m)
            from_m = max(from_m, shut[1])
        return [length_m for length_m in (*lengths_m, (self.quay_m or np.inf) - from_m) if length_m > 0]

    def open_h(self, from_h: float, to_h: float) -> float:
        """The open hours between two times. A quay that is partly shut counts by its open share."""
        if not self.stretch_closures:
            return to_h - from_h - self.closures.hours_in(from_h, to_h)
        spans = pairwise(self.closure_edges_h(from_h, to_h))
        return sum((end_h - start_h) * sum(self.open_lengths_m(start_h)) for start_h, end_h in spans) / self.quay_m


@dataclass(frozen=True)
class BerthFit:
    """Where each call can berth. Calls that fit the same berths at the same speeds share a row."""

    speeds: Floats
    """Rows by berths; 0 where the ship does not fit."""
    row: NDArray[np.int64]
    """Each call's row."""


def sites_of(places: Mapping[str, BerthGroup], period: Period | None = None) -> list[Site]:
    """Closures need a period to repeat over."""
    sites = []
    for name, group in places.items():
        key = dotted_key(name, group)
        whole = (closure for closure in group.closures if not closure.is_partial)
        closures = _closures(key, whole, period) if period else Closures()
        stretches = tuple(
            StretchClosure(
                closure.from_m or 0.0, closure.to_m or group.length_m or 0.0, _closures(key, [closure], period)
            )
            for closure in group.closures
            if period and closure.is_partial
        )
        names = [name] if group.count == 1 else [f"{name}-{number + 1}" for number in range(group.count)]
        sites += [Site(berth, group, closures, name, f"{name} {at}", stretches) for at, berth in enumerate(names)]
    for name, uses in Counter(site.name for site in sites).items():
        if uses > 1:
            raise refusal("berth-name-taken", Place(key=f"berths.{name}"))
    return sites


def speeds_by_size(
    sites: list[Site], ship_class: str, port: str | None, length_m: Floats, draught_m: Floats
) -> tuple[Floats, NDArray[np.int64]]:
    """The distinct rows of speeds by berth among these ships of one class, and each ship's row."""
    lengths = sorted({site.group.length_m or np.inf for site in sites})
    depths = sorted({site.group.depth_m or np.inf for site in sites})
    size = np.searchsorted(lengths, length_m) * (len(depths) + 1) + np.searchsorted(depths, draught_m)
    _, example, row = np.unique(size, return_index=True, return_inverse=True)
    speeds = [
        site.group.fits(ship_class, length_m[example], draught_m[example])
        * (site.group.port == port)
        * site.group.speed_for(ship_class)
        for site in sites
    ]
    return np.array(speeds, dtype=float).T, row


def fit_of(scenario: ScenarioKeys, sites: list[Site], traffic: Traffic) -> BerthFit:
    if not scenario.ports and not any(site.group.length_m or site.group.depth_m for site in sites):
        by_class = [[s.group.fits(name, 0, 0) * s.group.speed_for(name) for s in sites] for name in scenario.classes]
        return BerthFit(np.array(by_class, float), traffic.ship_class)
    blocks: list[Floats] = []
    row = np.zeros(len(traffic), dtype=np.int64)
    for (index, name), (at, port) in product(enumerate(scenario.classes), enumerate(scenario.ports or [None])):
        mine = (traffic.ship_class == index) & (traffic.port == at)
        speeds, class_row = speeds_by_size(sites, name, port, traffic.length_m[mine], traffic.draught_m[mine])
        row[mine] = class_row + sum(map(len, blocks))
        blocks.append(speeds)
    return BerthFit(np.concatenate(blocks), row)


def _closures(key: str, closures: Iterable[Closure], period: Period) -> Closures:
    spans: list[tuple[float, float]] = []
    for closure in closures:
        every_h = 24 * (closure.every_days or 0)
        # A repeating closure also runs back through the warm-up, unless it starts after its first cycle.
        back = -period.first_h // every_h + 1 if every_h > 24 * closure.start_day else 0
        ahead = (period.last_h - 24 * closure.start_day) // every_h + 1 if every_h else 1
        if len(spans) + back + ahead > MAX_CLOSURES:
            raise refusal("too-many-spells", Place(key=f"{key}.closures"), most=MAX_CLOSURES)
        starts_h = 24 * closure.start_day + every_h * np.arange(-back, ahead)
        spans += [(start_h, start_h + 24 * closure.days) for start_h in starts_h.tolist()]
    return Closures(spans)


def usual_downtimes_h(site: Site) -> Floats:
    """Fifty equally likely lengths of its downtime, which is all that a planner knows of one that has begun."""
    shares = (np.arange(50) + 0.5) / 50
    return site.group.downtime.lasts_h.quantile(shares) if site.group.downtime else np.zeros(len(shares))
