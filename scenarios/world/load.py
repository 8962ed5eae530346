"""The load that a scenario puts on its berths, worked out without simulating."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...policies.berth.packing import quay_shares
from ...policies.errors import InputError
from ...policies.limits import MAX_CALLS_PER_RUN
from ..schema.distributions import Floats
from ..schema.keys import ScenarioKeys
from .allowances import Allowance, allowances_of
from .arrivals import expected_calls
from .layout import Site, sites_of, speeds_by_size
from .period import Period, mean_handling_h, period_of
from .rotations import rotations_of

_SIZE_STEPS = 50


@dataclass(frozen=True)
class LoadPreview:
    """Expected calls by class, and work as a share of open time by berth, in the measured period."""

    calls: dict[str, float]
    load: dict[str, float]
    busiest_month_load: float

    @property
    def peak_load(self) -> float:
        """The load of the busiest berth when work is spread as evenly as the ships allow."""
        return max(self.load.values())


def preview(scenario: ScenarioKeys) -> LoadPreview:
    period = period_of(scenario)
    drawn = sum(expected_calls(scenario, name, period, period.first_h, period.last_h) for name in scenario.ships)
    sailings = {name: len(line.rotation) / line.every_h for name, line in scenario.services.items()}
    drawn += sum(sailings.values()) * (period.last_h - period.first_h)
    if drawn > MAX_CALLS_PER_RUN:
        raise InputError(
            f"one replication would draw about {drawn:,.0f} ships, with its warm-up and follow-on; the limit is "
            f"{MAX_CALLS_PER_RUN:,}. Lower run.days, and check that interarrival_h and handling_h are in hours."
        )
    sites = sites_of(scenario.places, period)
    calls = {name: expected_calls(scenario, name, period, 0, period.end_h) for name in scenario.ships}
    allowances = allowances_of(scenario, sites, period)
    load = _berth_loads(scenario, sites, period, calls, allowances)
    peak = max(
        _berth_loads(scenario, sites, period, month, allowances).max() for month in _months(scenario, period, calls)
    )
    calls |= {name: per_h * period.end_h for name, per_h in sailings.items()}
    return LoadPreview(calls, {site.name: float(share) for site, share in zip(sites, load, strict=True)}, peak)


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


def _berth_loads(
    scenario: ScenarioKeys, sites: list[Site], period: Period, calls: dict[str, float], allowances: dict[str, Allowance]
) -> Floats:
    changeover_h = np.array([site.group.mean_gap_h for site in sites])
    stays_h, lengths_m = [], []  # For each kind of ship, the hours that each berth would need for all of them.
    for name, ships in scenario.ships.items():
        length_m, draught_m = _sizes(scenario, name)
        speeds, row = speeds_by_size(sites, name, ships.port, length_m, draught_m)
        handling_h = np.array(ships.listed("handling_h") or [])
        for index, speed in enumerate(speeds):
            mine = row == index
            work_h = (
                handling_h[mine]
                if len(handling_h) == len(row)
                else np.full(mine.sum(), mean_handling_h(scenario, name))
            )
            stretch, extra_h = allowances[name]
            stay_h = stretch * work_h[:, None] / np.where(speed > 0, speed, np.nan) + changeover_h + extra_h
            stays_h.append(calls[name] / len(row) * stay_h)
            lengths_m.append(length_m[mine])
    for rotation in rotations_of(scenario):
        service = rotation.service
        length_m, draught_m = np.array([service.length_m]), np.array([service.draught_m])
        for port, stay_h in zip(service.rotation, rotation.stay_h, strict=True):
            speeds, _ = speeds_by_size(sites, rotation.name, port, length_m, draught_m)
            stays_h.append(
                period.end_h / service.every_h * (stay_h / np.where(speeds > 0, speeds, np.nan) + changeover_h)
            )
            lengths_m.append(length_m)
    firsts = np.cumsum([0, *map(len, stays_h[:-1])])
    need_h = np.concatenate(stays_h)
    for at, site in enumerate(sites):
        if site.quay_m:
            width = (np.concatenate(lengths_m) + site.clearance_m) / (site.quay_m + site.clearance_m)
            shares = quay_shares(np.where(np.isnan(need_h[:, at]), 1, width))
            need_h[:, at] *= shares[np.argmax(shares @ np.nan_to_num(need_h[:, at]))]
    open_h = np.array([period.end_h - site.closures.hours_in(0, period.end_h) for site in sites])
    return _spread(np.add.reduceat(need_h, firsts) / np.maximum(open_h, 1e-4 * period.end_h))


def _sizes(scenario: ScenarioKeys, name: str) -> list[Floats]:
    """Lengths and draughts that stand for the class in equal shares."""
    ships = scenario.ships[name]
    steps = (np.arange(_SIZE_STEPS) + 0.5) / _SIZE_STEPS
    lengths, draughts = ships.listed("length_m"), ships.listed("draught_m")
    length_m = np.array(lengths)[:, None] if lengths else ships.length_m.quantile(steps)[None, :]
    draught_m = np.array(draughts) if draughts else ships.draught_m.quantile(steps)
    draught_m = draught_m[None, :] if lengths and not draughts else draught_m[:, None]
    sizes = np.broadcast_arrays(length_m, draught_m)
    alike = ships.length_m.is_fixed and ships.draught_m.is_fixed
    return [size[:, 0] if alike else size.ravel() for size in sizes]


def _spread(need: Floats) -> Floats:
    """Each berth's load when the highest is as low as can be, then the next highest, and so on.

    `need` has the load that each kind of ship would put on each berth alone, or NaN where it does not fit.
    """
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
