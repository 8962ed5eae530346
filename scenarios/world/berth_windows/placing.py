"""Finds each window of a cycle a berth, or a place along a quay, that no other holds at the same time."""

from collections.abc import Iterable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ....policies.berth.model.quay_gaps import quay_gaps
from ..layout import Site
from .windows import ROUNDING, BerthWindow, is_open_at

_MOST_NODES = 2000
_MOST_PAIRS = 600
"""Of windows that could meet at one place. Beyond this, the first fit stands."""


class WindowPlace(NamedTuple):
    site: int
    position_m: float


class WindowPlacing:
    """Windows are known by their index. The changeover after each one keeps its place too."""

    def __init__(self, windows: list[BerthWindow], sites: list[Site], cycle_h: float, with_slack: bool) -> None:
        self.windows, self.sites, self.cycle_h, self.with_slack = windows, sites, cycle_h, with_slack

    def holds_at(self, window: int, site: int, time_h: float) -> bool:
        wanted = self.windows[window]
        if site not in wanted.stay_h:
            return False
        held_h = wanted.lasts_h(site, self.with_slack) + self.sites[site].group.changeover_h
        return is_open_at(wanted.opens_h, max(held_h, 10 * ROUNDING), time_h, self.cycle_h)

    def meet(self, one: int, other: int, site: int) -> bool:
        """Whether they would be there at the same time."""
        first, second = self.windows[one], self.windows[other]
        if site not in first.stay_h or site not in second.stay_h:
            return False
        return self.holds_at(one, site, second.opens_h) or self.holds_at(other, site, first.opens_h)

    def overlap(self, one: int, here: WindowPlace, other: int, there: WindowPlace) -> bool:
        site = self.sites[here.site]
        if here.site != there.site or not self.meet(one, other, here.site):
            return False
        gaps_m = (
            there.position_m - here.position_m - self.windows[one].length_m,
            here.position_m - there.position_m - self.windows[other].length_m,
        )
        return not site.quay_m or max(gaps_m) < site.clearance_m - ROUNDING

    def solved(self) -> dict[int, WindowPlace]:
        """As many as can be placed. First fit is tried, and then an integer programme, which misses no template."""
        windows = self.windows
        order = sorted(
            range(len(windows)),
            key=lambda at: (windows[at].terms.position_m is None, len(windows[at].stay_h), -windows[at].length_m),
        )
        placed = self._first_fit((at, sorted(windows[at].stay_h, key=windows[at].stay_h.__getitem__)) for at in order)
        return placed if len(placed) == len(windows) else max(placed, self._exact(), key=len)

    def _first_fit(self, turns: Iterable[tuple[int, list[int]]]) -> dict[int, WindowPlace]:
        placed: dict[int, WindowPlace] = {}
        for window, sites in turns:
            options = (WindowPlace(site, at_m) for site in sites for at_m in self._positions_m(window, site, placed))
            free = (
                place for place in options if not any(self.overlap(window, place, *other) for other in placed.items())
            )
            if place := next(free, None):
                placed[window] = place
        return placed

    def _positions_m(self, window: int, at: int, placed: dict[int, WindowPlace]) -> list[float]:
        site, wanted = self.sites[at], self.windows[window]
        if not site.quay_m:
            return [0.0]
        if (stated_m := self._stated_m(window, at)) is not None:
            return [stated_m]
        taken = sorted(
            (place.position_m, place.position_m + self.windows[other].length_m)
            for other, place in placed.items()
            if place.site == at and self.meet(window, other, at)
        )
        return [from_m for from_m, _ in quay_gaps(taken, wanted.length_m, site.quay_m, site.clearance_m, (), ROUNDING)]

    def _stated_m(self, window: int, site: int) -> float | None:
        terms, berth = self.windows[window].terms, self.sites[site]
        return terms.position_m if berth.quay_m and terms.berth in (None, berth.name, berth.group_name) else None

    def _exact(self) -> dict[int, WindowPlace]:
        """Each window takes at most one site. Of two that meet on a quay, one lies wholly before the other."""
        from scipy import optimize, sparse

        windows, sites, count = self.windows, self.sites, len(self.windows)
        options = [(at, site) for at, window in enumerate(windows) for site in window.stay_h]
        takes = {option: count + column for column, option in enumerate(options)}
        pairs = [
            (a, b, site)
            for a, b in combinations(range(count), 2)
            for site in windows[a].stay_h
            if self.meet(a, b, site)
        ]
        pairs = [pair for pair in pairs if sites[pair[2]].quay_m]
        if len(pairs) > _MOST_PAIRS:
            return {}
        far_m = 2 * max(site.quay_m + site.clearance_m for site in sites) + 1
        rows: list[tuple[dict[int, float], float]] = []
        for at, window in enumerate(windows):
            rows.append(({takes[at, site]: 1 for site in window.stay_h}, 1))
        for (at, site), column in takes.items():
            quay_m, clearance_m, stated_m = sites[site].quay_m, sites[site].clearance_m, self._stated_m(at, site)
            together = [other for other in range(count) if self.holds_at(other, site, windows[at].opens_h)]
            widths = {takes[other, site]: windows[other].length_m + clearance_m if quay_m else 1 for other in together}
            rows.append((widths, quay_m + clearance_m or 1))
            if quay_m:
                rows.append(
                    ({at: 1, column: far_m}, far_m + (quay_m - windows[at].length_m if stated_m is None else stated_m))
                )
                rows.append(({at: -1, column: stated_m or 0}, 0))
        for first, (a, b, site) in enumerate(pairs, start=count + len(takes)):
            both, clearance_m = {takes[a, site]: far_m, takes[b, site]: far_m}, sites[site].clearance_m
            rows.append(({a: 1, b: -1, first: far_m} | both, 3 * far_m - windows[a].length_m - clearance_m))
            rows.append(({b: 1, a: -1, first: -far_m} | both, 2 * far_m - windows[b].length_m - clearance_m))
        matrix = sparse.dok_array((len(rows), count + len(takes) + len(pairs)))
        for row, (weights, _) in enumerate(rows):
            for column, weight in weights.items():
                matrix[row, column] = weight
        is_choice, worth = np.arange(matrix.shape[1]) >= count, np.zeros(matrix.shape[1])
        for (at, _), column in takes.items():  # Where one must go without a place, it is the shorter ship.
            worth[column] = 1 + windows[at].length_m / (count * (1 + max(window.length_m for window in windows)))
        found = optimize.milp(
            -worth,
            constraints=optimize.LinearConstraint(matrix.tocsr(), ub=[most for _, most in rows]),
            integrality=is_choice,
            bounds=optimize.Bounds(0, np.where(is_choice, 1, far_m / 2)),
            options={"node_limit": _MOST_NODES},
        ).x
        if found is None:
            return {}
        chosen = [option for option, column in takes.items() if found[column] > 0.5]
        chosen.sort(key=lambda option: (self._stated_m(*option) is None, found[option[0]]))
        return self._first_fit((at, [site]) for at, site in chosen)  # In that order, each slides down to its neighbour.
