"""The load that a scenario puts on its berths, worked out without simulating."""

from collections.abc import Container
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ....policies.berth.model.packing import quay_shares
from ....policies.errors import refusal
from ....policies.limits import MAX_CALLS_PER_RUN
from ....policies.notices import setting
from ...schema.distributions import Floats
from ...schema.keys import ScenarioKeys, diverting_classes
from ..layout import Site, sites_of
from ..period import Period, period_of
from ..traffic.arrivals import expected_calls
from .part_loads import PartLoad, part_loads
from .stays import estimate_stays
from .typical_ships import typical_ships


@dataclass(frozen=True)
class LoadPreview:
    """Expected calls by class, and work as a share of open time by berth, in the measured period."""

    calls: dict[str, float]
    load: dict[str, float]
    busiest_month_load: float
    parts: tuple[PartLoad, ...] = ()
    staying: "LoadPreview | None" = None
    """Where some ships may go elsewhere: the load of the others alone."""

    @property
    def peak_load(self) -> float:
        """The load of the busiest berth when work is spread as evenly as the ships allow."""
        return max(self.load.values())

    @property
    def limiting_load(self) -> float:
        """The highest load of any berth, pool, segment of the fairway or yard."""
        return max([self.peak_load, *(part.load for part in self.parts)])

    @property
    def unavoidable_load(self) -> float:
        """The limiting load without the ships that may go elsewhere. From 100% on, the queue keeps growing."""
        return min(self.limiting_load, self.staying.limiting_load) if self.staying else self.limiting_load


def preview(scenario: ScenarioKeys) -> LoadPreview:
    period = period_of(scenario)
    drawn = sum(expected_calls(scenario, name, period, period.first_h, period.last_h) for name in scenario.ships)
    sailings = {name: len(line.rotation) / line.every_h for name, line in scenario.services.items()}
    drawn += sum(sailings.values()) * (period.last_h - period.first_h)
    if drawn > MAX_CALLS_PER_RUN:
        raise refusal("run-draws-too-many-ships", remedy=setting("run.days"), ships=drawn, most=MAX_CALLS_PER_RUN)
    sites = sites_of(scenario.places, period)
    calls = {name: expected_calls(scenario, name, period, 0, period.end_h) for name in scenario.ships}
    names, need = _needs(scenario, sites, period)
    months, liner_calls = _months(scenario, period, calls), {name: n * period.end_h for name, n in sailings.items()}

    def without(gone: Container[str]) -> LoadPreview:
        left = need * np.array([name not in gone for name in names])[:, None]
        load, peak = _spread(left), 0.0
        for month in months:
            pace = np.array([month[name] / calls[name] if calls.get(name) else 1.0 for name in names])
            peak = max(peak, float((load if month is calls else _spread(pace[:, None] * left)).max()))
        staying = {name: 0.0 if name in gone else count for name, count in calls.items()} | liner_calls
        by_berth = {site.name: float(share) for site, share in zip(sites, load, strict=True)}
        return LoadPreview(staying, by_berth, peak, part_loads(scenario, staying, period))

    diverting = diverting_classes(scenario)
    return replace(without(()), staying=without(diverting)) if diverting else without(())


def _months(scenario: ScenarioKeys, period: Period, calls: dict[str, float]) -> list[dict[str, float]]:
    """The calls that the period would have if all of it went at the pace of each month."""
    if not any(ships.monthly_profile for ships in scenario.ships.values()):
        return [calls]
    edges_h = period.seasonal_clock([1.0] * 12)[0]
    months = [(a, b) for a, b in pairwise(edges_h) if b > 0 and a < period.end_h]
    return [
        {name: expected_calls(scenario, name, period, a, b) * period.end_h / (b - a) for name in calls}
        for a, b in months[:12]
    ]


def _needs(scenario: ScenarioKeys, sites: list[Site], period: Period) -> tuple[list[str], Floats]:
    """Each kind of ship's class, and the load that it would put on each berth alone, or NaN if it cannot lie."""
    estimates, kinds = estimate_stays(scenario, sites, period), list(typical_ships(scenario, sites, period))
    gap_h, stays_h = np.array([site.group.mean_gap_h for site in sites]), []
    for ships in kinds:
        stay_h = estimates.hours(ships.ship_class, ships.handling_h, ships.draught_m, ships.cargo_t) + gap_h
        stays_h.append(np.where(ships.fits, ships.calls / len(stay_h) * stay_h, np.nan))
    firsts = np.cumsum([0, *map(len, stays_h[:-1])])
    need_h, length_m = np.concatenate(stays_h), np.concatenate([ships.length_m for ships in kinds])
    for at, site in enumerate(sites):
        if site.quay_m:
            width = (length_m + site.clearance_m) / (site.quay_m + site.clearance_m)
            shares = quay_shares(np.where(np.isnan(need_h[:, at]), 1, width), most_abreast=100)
            need_h[:, at] *= shares[np.argmax(shares @ np.nan_to_num(need_h[:, at]))]
    open_h = np.array([site.open_h(0, period.end_h) for site in sites])
    names = [scenario.classes[ships.ship_class] for ships in kinds]
    return names, np.add.reduceat(need_h, firsts) / np.maximum(open_h, 1e-4 * period.end_h)


def _spread(need: Floats) -> Floats:
    """Each berth's load when the highest is as low as can be, then the next highest, and so on.

    `need` has the load that each kind of ship would put on each berth alone, or NaN where it does not fit.
    """
    fits = ~np.isnan(need)
    linked = fits.T.astype(float) @ fits > 0
    while not np.array_equal(linked, wider := linked.astype(float) @ linked > 0):
        linked = wider
    load = np.zeros(need.shape[1])
    for berths in {row.tobytes(): row for row in linked if row.any()}.values():  # Sets with no ship in common.
        load[berths] = _spread_over_linked(need[np.ix_(fits[:, berths].any(axis=1), berths)])
    return load


def _spread_over_linked(need: Floats) -> Floats:
    alike, berth_kind, count = np.unique(np.nan_to_num(need, nan=-1), axis=1, return_inverse=True, return_counts=True)
    if len(count) == 1:
        return np.full(need.shape[1], alike.sum() / count[0])

    from scipy import optimize, sparse

    kind, berth = np.nonzero(alike >= 0)
    pairs = np.arange(len(kind))
    served = sparse.csr_array((np.ones(len(kind)), (kind, pairs)), shape=(len(need), len(kind) + 1))
    carried = sparse.csr_array((alike[kind, berth] / count[berth], (berth, pairs)), shape=(len(count), len(kind)))
    load = np.full(len(count), np.nan)
    while (unsettled := np.isnan(load)).any():
        result = optimize.linprog(
            np.append(np.zeros(len(kind)), 1),
            A_ub=sparse.hstack([carried, -unsettled[:, None].astype(float)]),
            b_ub=np.nan_to_num(load) * (1 + 1e-9) + 1e-9,
            A_eq=served,
            b_eq=np.ones(len(need)),
        )
        if not result.success:  # Loads so far apart that the solver gives up: an even split will do.
            return np.nansum(need / np.sum(~np.isnan(need), axis=1, keepdims=True), axis=0)
        binding = unsettled & (result.ineqlin.marginals < -1e-9)
        load[binding if binding.any() else unsettled] = result.fun
    return load[berth_kind.ravel()]
