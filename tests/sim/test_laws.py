"""Laws that every command's finding obeys, on seeded ports with random features.

A command joins by a line in `COMMANDS`, a part by a line in `random_ports.py`, and a law by a line in `IRRELEVANT`.
"""

from functools import cache
from typing import NamedTuple

import pytest

from helpers import exponential
from portcall.scenarios import InputError, Scenario
from portcall.sim import Part, appraise, find_bottlenecks, find_capacity, run_study
from portcall.sim.studies.questions.slot import search_windows
from portcall.sim.studies.runner import Execution
from random_ports import random_port, with_shared_parts

pytestmark = pytest.mark.slow
SEEDS = [10, 14, 32]
"""Between them, these have every feature of `random_ports.py`."""
WAIT_LIMIT_H = 12


class Finding(NamedTuple):
    figure: dict | None
    """An estimate that is for a year, or does not depend on the period."""
    pays: bool | None
    notices: list


def of_run(port, **parts):
    study = run_study(port, jobs=1, **parts)
    result = next(result for result in study.summary()["results"] if result["case"] == "option")
    return Finding(result["savings"]["money_a_year"], result["verdict"] == "pays", study.notices)


def of_invest(port, **parts):
    investment = appraise(port, jobs=1, **parts)
    option = next(option for option in investment.summary()["options"] if option["case"] == "option")
    return Finding(option["by_year"][0]["saving"], option["best_year"] is not None, investment.notices)


def of_capacity(port, **parts):
    capacity = find_capacity(without_options(port), WAIT_LIMIT_H, kpi="mean_wait_h", jobs=1, **parts)
    result = capacity.summary()["results"][0]
    ceiling = dict.fromkeys(("mean", "low", "high"), result["saturates_at"])
    return Finding(ceiling if result["outcome"] == "not reached" else result["traffic_scale"], None, capacity.notices)


def of_bottlenecks(port, **parts):
    study = find_bottlenecks(port, jobs=1, **parts)
    step = next(result for result in study.summary()["results"] if result["case"] == "north: one more berth")
    return Finding(step["savings"]["money_a_year"], None, study.notices)


def of_slot(port, **parts):
    summary = (search := search_windows(port, "weekly", "fcfs", 84, Execution(1), **parts)).summary()
    return Finding(summary["hours"][0]["service_kpis"]["mean_wait_h"], None, search.notices)


COMMANDS = {"run": of_run, "invest": of_invest, "capacity": of_capacity, "bottlenecks": of_bottlenecks, "slot": of_slot}


def without_options(port):
    return Scenario(**{key: value for key, value in port.to_dict().items() if key != "what_if"})


@cache
def port_of(seed):
    """With a weekly service, a price on ships' time and on lost calls, and one more berth as its option."""
    port = with_shared_parts(random_port(seed, load=0.35), seed)
    at_home = {"port": "Home"} if port.ports else {}
    weekly = {"timetable": {"every_h": 168}, "handling_h": 8, "length_m": 190, "window": {}, **at_home}
    changes = {"ships.weekly": weekly, "run.days": 28, "run.warmup_days": 7, "run.replications": 3}
    changes |= {"ships.bulk.lost_call_cost": 30_000} if port.ships["bulk"].diverts_after_h else {}
    changes |= {"investment": {"first_year": 2027, "years": 2, "growth": 0, "discount_rate": 0, "ship_day": 20_000}}
    changes |= {"what_if.option": {"berths.north.count": port.berths["north"].count + 1, "yearly_cost": 1}}
    classes = [*port.classes, "weekly"]
    places = [f"{kind}.{name}" for kind in ("berths", "quays") for name in getattr(port, kind)]
    return port.changed(changes | {f"{place}.accepts": classes for place in places})


@cache
def found(command, seed):
    return COMMANDS[command](port_of(seed))


class Idle(Part):
    def start_work(self, call):
        yield self.env.timeout(0)


def with_a_terminal(port):
    """It shares only the weather and any open fairway. Past a one-way channel, it gets a way in of its own."""
    if any(part.one_way for part in port.fairway.values()):
        ways = {"bar": ["anchorage", "basin"], "north": ["basin", "north"], "south": ["basin", "south"]}
        fairway = {f"way-{name}": {"between": ends, "passage_h": 0} for name, ends in ways.items() if name != "bar"}
        fairway |= {"bar": {"between": ways["bar"]}, "way-jetty": {"between": ["anchorage", "jetty"], "passage_h": 0}}
    else:
        fairway = {}
    at_home = {"port": "Home"} if port.ports else {}
    ferries = {"interarrival_h": exponential(30), "handling_h": 2, **at_home}
    return port.changed(
        {"berths.jetty": {"count": 3, "accepts": ["ferry"], **at_home}, "ships.ferry": ferries}
        | ({"fairway": fairway} if fairway else {})
    )


IRRELEVANT = {
    "a terminal": lambda port: (with_a_terminal(port), {}),
    "an option": lambda port: (port.changed({"what_if.paint": {"description": "Painted", "yearly_cost": 9}}), {}),
    "a part": lambda port: (port, {"parts": [Idle]}),
}
SEARCHES = ("invest", "capacity")
"""They make dozens of runs, so they are spared the first port, whose just-in-time arrival is slow."""
each_seed = pytest.mark.parametrize("seed", SEEDS[1:])


def each_of(*commands):
    pairs = [(command, seed) for command in commands for seed in SEEDS[command in SEARCHES :]]
    marked = [pytest.param(*pair, marks=pytest.mark.xdist_group(f"laws-{pair[1]}")) for pair in pairs]
    return pytest.mark.parametrize(("command", "seed"), marked)


def is_alike(one, other):
    return one["mean"] == pytest.approx(other["mean"], rel=0.02, abs=1e-6)


def overlap(one, other):
    return (one["low"] <= other["high"] and other["low"] <= one["high"]) or is_alike(one, other)


@pytest.mark.parametrize("addition", IRRELEVANT)
@each_of(*COMMANDS)
def test_what_is_unrelated_changes_no_finding(command, addition, seed):
    port, parts = IRRELEVANT[addition](port_of(seed))
    before, after = found(command, seed), COMMANDS[command](port, **parts)
    is_steered_more = port.just_in_time.enabled and addition == "a terminal"  # Each arrival brings new orders to all.
    assert (overlap if is_steered_more else is_alike)(before.figure, after.figure), (before.figure, after.figure)


@each_seed
def test_invests_saving_in_a_year_is_runs_at_that_years_traffic(seed):
    assert overlap(found("invest", seed).figure, found("run", seed).figure)
    growing = port_of(seed).changed({"investment.growth": 0.15})
    year = appraise(growing, jobs=1).summary()["options"][0]["by_year"][1]
    assert overlap(year["saving"], of_run(growing.changed({"traffic_scale": year["traffic_scale"]})).figure)


@each_seed
def test_a_run_at_capacitys_answer_meets_the_limit(seed):
    port = without_options(port_of(seed)).changed({"traffic_scale": found("capacity", seed).figure["mean"]})
    assert run_study(port, jobs=1).summary()["results"][0]["kpis"]["mean_wait_h"]["low"] <= WAIT_LIMIT_H


@pytest.mark.parametrize("seasons", [None, [3, 3, 3, *[1] * 9]], ids=["steady", "seasonal"])
@pytest.mark.parametrize("command", ["run", "invest", "bottlenecks"])
def test_90_days_or_730_give_the_same_year_or_a_notice(command, seasons):
    port = port_of(SEEDS[-1]).changed({"ships.small.monthly_profile": seasons} if seasons else {})
    short, long = (COMMANDS[command](port.changed({"run.days": days})) for days in (90, 730))
    assert overlap(short.figure, long.figure) if short.figure else "part-of-a-year" in [n.code for n in short.notices]


@pytest.mark.parametrize("seed", SEEDS)
def test_losing_ships_never_pays_by_itself(seed):
    keys = without_options(port_of(seed)).to_dict() | {"just_in_time": {}}
    turned_away = {"ships.small.diverts_after_h": 0, "yearly_cost": 1}
    keys["ships"]["bulk"].pop("lost_call_cost", None)
    port = Scenario(**keys).changed({"what_if.option": turned_away})
    finding = of_run(port)
    assert not finding.pays and "lost-calls-unpriced" in [notice.code for notice in finding.notices]
    with pytest.raises(InputError, match="changes which ships come or stay"):
        of_invest(port)


@each_of("run", "invest")
def test_a_larger_cost_never_makes_it_pay(command, seed):
    saving = found(command, seed).figure["mean"]
    dearer = [
        COMMANDS[command](port_of(seed).changed({"what_if.option.yearly_cost": cost}))
        for cost in (2, 9 * abs(saving) + 9)
    ]
    verdicts = [found(command, seed).pays, *(finding.pays for finding in dearer)]
    assert verdicts == sorted(verdicts, reverse=True) and not verdicts[-1]
