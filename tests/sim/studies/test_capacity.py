"""Capacity and bottlenecks."""

import re

import pandas as pd
import pytest

from helpers import busy_port, erlang, exponential
from portcall.reports.study.capacity import capacity_findings
from portcall.scenarios import InputError, Scenario, load_scenario
from portcall.sim import find_bottlenecks, find_capacity, run_study
from portcall.sim.studies.questions.capacity import findings_of


def half_full(berths, handling_h, replications=30):
    ships = {"ship": {"interarrival_h": exponential(2 * 24 / berths), "handling_h": handling_h}}
    run = {"days": 500, "warmup_days": 40, "replications": replications}
    return Scenario(run=run, berths={"pier": {"count": berths}}, ships=ships)


@pytest.mark.slow
@pytest.mark.parametrize("occupancy", [0.45, 0.65])
def test_the_capacity_of_an_m_e2_3_port_is_that_of_the_exact_table(data, occupancy):
    table = pd.read_csv(data / "queueing.csv").query("berths == 3 and arrival_erlang_k == 1 and handling_erlang_k == 2")
    limit = table.set_index("occupancy").wait_over_handling[occupancy]
    (found,) = find_capacity(half_full(3, erlang(2, 24)), limit).summary()["results"]
    assert found["traffic_scale"]["low"] < occupancy / 0.5 < found["traffic_scale"]["high"]
    assert found["traffic_scale"]["mean"] == pytest.approx(occupancy / 0.5, rel=0.02)
    assert found["calls_a_year"]["mean"] == pytest.approx(occupancy * 3 * 365, rel=0.03)


@pytest.mark.slow
def test_one_berth_meets_the_bulk_limit_where_pollaczek_and_khinchine_say():
    """With constant handling, wait over handling is load / (2 (1 - load)), which is 0.3 at a load of 0.375."""
    port = half_full(1, 24).changed({"what_if.second": {"berths.pier.count": 2}})
    base, second = find_capacity(port, "bulk").summary()["results"]
    assert base["traffic_scale"]["low"] < 0.75 < base["traffic_scale"]["high"]
    assert second["versus_baseline"]["low"] > 0.75


@pytest.mark.slow
def test_a_limit_that_traffic_does_not_decide_gets_no_number():
    port = busy_port().changed({"ships.bulk.readiness_h": 50, "run.replications": 3})
    for limit, outcome in [(10, "passed at any traffic"), (1e5, "not reached")]:
        (found,) = find_capacity(port, limit, kpi="mean_wait_h").summary()["results"]
        assert (found["outcome"], found["traffic_scale"]["mean"]) == (outcome, None)


@pytest.mark.parametrize(
    ("limit", "kpi", "message"),
    [
        ("container", "queue_over_handling", "Did you mean 'containers'"),
        ("bulk", "mean_wait_h", "Give a number"),
        (70, "berth_occupancy", "0.7 or 70%"),
        (-1, "mean_wait_h", "above 0"),
        (1, "mean_wait", "Did you mean 'mean_wait_h'"),
    ],
)
def test_a_bad_limit_is_refused(limit, kpi, message):
    with pytest.raises(InputError, match=message):
        find_capacity(busy_port(), limit, kpi=kpi)


@pytest.mark.slow
def test_a_planted_bottleneck_ranks_first():
    """One tug that takes 4 h for each of two passages is busy 80% of the time, and ten berths are not."""
    keys = {"berths.pier.count": 10, "fairway.channel.passage_h": 1, "pools.tugs": {"count": 1, "return_h": 3}}
    port = busy_port().changed(keys)
    ranking = find_bottlenecks(port, replications=5).ranking()
    assert (ranking.case[0], list(ranking.as_good_as_best).count(True)) == ("tugs: 1 more", 1)
    eased = run_study(port.changed({"pools.tugs.count": 2}), replications=5)
    assert ranking["mean"][0] == eased.table().mean_wait_h.item()


@pytest.mark.slow
def test_with_laytime_every_part_is_eased_and_money_decides():
    port = load_scenario("tidal-bulk").changed({"run.days": 40, "run.warmup_days": 5})
    ranking = find_bottlenecks(port, replications=1).ranking()
    assert set(ranking.kpi) == {"net_demurrage"}
    resources = {name.partition(":")[0] for name in ranking.case}
    assert resources >= {"pier", "fairway", "bar", "pilots", "tugs", "unloaders", "coal yard", "wind", "ships"}


def test_the_share_of_traffic_that_is_told_is_of_the_scenarios_own():
    port = half_full(1, 24, replications=5).changed({"traffic_scale": 1.5})
    told = capacity_findings(findings_of(find_capacity(port, "bulk")))[0]
    assert told.startswith("The port is past the limit already")
    assert int(re.search(r"can take (\d+)%", told)[1]) == pytest.approx(100 * 0.375 / 0.75, abs=4)
