"""Relations that must hold in any port, whatever its parts."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from helpers import exponential
from portcall.scenarios import Scenario
from portcall.scenarios.world.estimates.load import preview
from portcall.scenarios.world.layout import fit_of, sites_of
from portcall.scenarios.world.period import period_of
from portcall.scenarios.world.streams import Streams
from portcall.scenarios.world.traffic.ships import Traffic, draw_downtime_h, draw_traffic
from portcall.sim import run_study
from portcall.sim.agents.finding import STOWAGE, find_agents
from portcall.sim.engine.case import Case
from portcall.sim.engine.draw import Draw
from portcall.sim.run import Replication, Run
from random_ports import random_port

pytestmark = pytest.mark.slow

SEEDS = range(12)
TIMES = ["arrived_h", "berthed_h", "departed_h"]


def assert_same_times(one, other, columns=TIMES):
    one, other = (calls[columns].reset_index(drop=True) for calls in (one, other))
    assert len(one) > 20
    pd.testing.assert_frame_equal(one, other, rtol=0, atol=1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_of_tables_changes_nothing(seed):
    """The berths differ in speed, so that there are no ties. Maintenance goes round them in their order."""
    what_ifs = {"faster": {"berths.north.speed": 2.2}, "longer": {"berths.north.changeover_h": 3}}
    port = random_port(seed, always=["speeds"], never=["maintenance"]).changed({"what_if": what_ifs})
    keys = port.to_dict()
    turned = {key: dict(reversed(keys[key].items())) for key in ("berths", "ships", "stoppages", "what_if")}
    one, other = (run_study(own).table().sort_index() for own in (port, Scenario(**keys | turned)))
    pd.testing.assert_frame_equal(one, other, rtol=1e-6, atol=1e-6)


@pytest.mark.parametrize("seed", SEEDS[:5])
def test_names_change_only_the_luck(seed):
    port = random_port(seed, load=0.5).changed({"run.replications": 12, "what_if.more.berths.north.count": 3})
    text = json.dumps(port.to_dict())
    for old, new in {"north": "zeta", "south": "alpha", "bulk": "tramp", "small": "coaster", "more": "a"}.items():
        text = text.replace(f'"{old}"', f'"{new}"')
    results = (run_study(own).summary()["results"] for own in (port, Scenario(**json.loads(text))))
    for one, other in zip(*results, strict=True):
        for name in ("mean_wait_h", "mean_at_berth_h", "berth_occupancy", "calls"):
            a, b = one["kpis"][name], other["kpis"][name]
            assert abs(a["mean"] - b["mean"]) < 1.6 * np.hypot(a["high"] - a["mean"], b["high"] - b["mean"]), name


@pytest.mark.parametrize("seed", SEEDS)
def test_a_quay_with_room_for_n_equal_ships_is_n_berths(seed):
    count = [2, 3, 10][seed % 3]
    port = random_port(seed, always=["quay"], never=["maintenance"])
    keys, south = port.to_dict(), port.to_dict()["quays"]["south"]
    quay = port.changed({"quays.south.length_m": 200 * count + 30})
    del keys["quays"], south["length_m"], south["clearance_m"]
    berths = Scenario(**keys | {"berths": keys["berths"] | {"south": south | {"count": count}}})
    assert preview(quay).peak_load == pytest.approx(preview(berths).peak_load, rel=1e-6)
    assert_same_times(run_study(quay).calls, run_study(berths).calls)


@pytest.mark.parametrize("seed", SEEDS)
def test_traffic_at_berths_of_its_own_leaves_the_other_ships_as_they_were(seed):
    port = random_port(seed, always=["downtime"])
    kinds = {name: "quays" if name in port.quays else "berths" for name in port.places}
    port = port.changed({f"{kind}.{name}.accepts": port.classes for name, kind in kinds.items()})
    port = port.changed({"cranes.grabs.berths": ["north", "south"]} if port.cranes else {})
    home = {"port": "Home"} if port.ports else {}
    ferries = {"berths.jetty": {"accepts": ["ferry"], "count": 2, **home}}
    ferries["ships.ferry"] = {"interarrival_h": exponential(15), "handling_h": 2, **home}
    with_ferries = run_study(port.changed(ferries)).calls.query("ship_class != 'ferry'")
    assert_same_times(run_study(port).calls, with_ferries, [*TIMES, "berth"])


@pytest.mark.parametrize("seed", range(20))
def test_the_previewed_load_is_near_the_simulated_use_of_the_berths(seed):
    """A berth is in use from when it is given to a ship until it can take the next, and counts by what it can do."""
    port = random_port(seed).changed({"run.days": 150, "run.replications": 3})
    calls, loads, sites = run_study(port).calls, preview(port).load, sites_of(port.places, period_of(port))
    kept_h = calls.departed_h - calls.berthed_h + calls.filter(regex="wait_(tide|passage)_h").sum(axis=1)
    previewed = 0
    for site in sites:
        mine = calls.berth == site.name
        stays = calls.loc[mine, ["berthed_h", "departed_h"]].to_numpy()
        used_h = (kept_h[mine] + site.group.mean_gap_h).sum() - sum(site.closures.hours_in(*own) for own in stays)
        open_h = 3 * (24 * 150 - site.closures.hours_in(0, 24 * 150)) * (2 if site.quay_m else 1)
        previewed += loads[site.name] * open_h * mine.sum() / used_h
    expected = 3 * sum(preview(port).calls.values())  # The ships that came are a matter of luck.
    assert previewed == pytest.approx(expected, rel=0.1)


class Witness:
    """First come, first served, writing down all that it is shown."""

    views = []

    def choose(self, port):
        def facts(ship):
            times = ship.arrival_h, ship.ready_h, *port.window(ship), *map(ship.handling_at, ship.speeds)
            return (
                ship.call,
                ship.ship_class,
                [b.name for b in ship.speeds],
                np.round([*times, ship.draught_m], 6).tolist(),
            )

        berths = [(berth.free, round(port.free_at(berth), 6)) for berth in port.berths]
        self.views.append((round(port.now, 6), [*map(facts, port.waiting)], [*map(facts, port.expected)], berths))
        return next(((ship, berth) for ship in port.waiting for berth in port.free_berths(ship)), None)


@pytest.mark.parametrize("seed", SEEDS)
def test_runs_that_differ_only_after_an_hour_look_the_same_until_then(seed, monkeypatch):
    """The second run changes all that has not shown by then: arrivals, readiness, and the ends of work and downtime."""
    hour, luck = 300 + 37 * seed, np.random.default_rng(seed)
    vague = {"notice_h": 150, "eta_error_h": {"dist": "normal", "mean": 0, "sd": 30}, "readiness_h": exponential(9)}
    port = random_port(seed, load=0.7, always=["downtime"]).changed({"ships.bulk": vague, "ships.small.window": {}})
    port = port.changed({"berths.north.downtime": {"chance": 0.7, "lasts_h": exponential(25)}})
    case, streams, (agent,) = Case.of("base", port), Streams(seed, 0), find_agents([Witness])
    traffic = draw_traffic(port, case.period, streams)

    def views(traffic, downtime_h):
        monkeypatch.setattr(Witness, "views", [])
        draw = Draw(case, streams, traffic, fit_of(port, case.sites, traffic), downtime_h)
        record = Run(Replication.of(draw), agent, find_agents("rule-1", STOWAGE)[0]).to_end()
        return Witness.views, record

    downtime_h = draw_downtime_h(port, traffic, streams)
    first, record = views(traffic, downtime_h)
    departed_h = np.full(len(traffic), np.inf)
    departed_h[record["call"]] = np.nan_to_num(record["departed_h"], nan=np.inf)

    def later(is_open):
        return (is_open & (traffic.voyage < 0)) * luck.exponential(60, len(traffic))

    at_sea_h, unready_h = later(traffic.arrival_h > hour), later((traffic.ready_h > hour) & (traffic.ship_class == 0))
    other = replace(traffic, arrival_h=traffic.arrival_h + at_sea_h, ready_h=traffic.ready_h + at_sea_h + unready_h)
    other = replace(other, handling_h=traffic.handling_h + later(departed_h > hour + 13) * (not port.cranes))
    order = np.argsort(other.arrival_h, kind="stable")
    other = Traffic(*(column[order] for column in vars(other).values()))
    longer_h = {at: (own + (own > 0) * later(departed_h + own > hour))[order] for at, own in downtime_h.items()}
    second, _ = views(other, longer_h)
    before = [view for view in first if view[0] < hour]
    assert len(before) > 10
    assert second[: len(before)] == before
    assert second != first
