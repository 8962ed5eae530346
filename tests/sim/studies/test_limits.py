"""Capacity, bottlenecks, slot and the forecast, against cases on paper. A case's first lines give the working."""

from pathlib import Path

import pytest

from helpers import ROOT, busy_port, exponential
from portcall.reports.study.capacity import capacity_findings
from portcall.reports.study.findings.bottlenecks import bottleneck_findings
from portcall.reports.study.slot import search_findings
from portcall.scenarios import Scenario, load_scenario
from portcall.sim import appraise, find_bottlenecks, find_capacity, run_study
from portcall.sim.studies.questions.capacity import findings_of
from portcall.sim.studies.questions.slot import search_windows
from portcall.sim.studies.runner import Execution
from portcall.sim.studies.study import summary_of

SHIP_DAY = {"investment": {"first_year": 2027, "years": 5, "growth": 0, "discount_rate": 0, "ship_day": 24_000}}
NO_FERRIES = {"ships.ferry": None, "berths.jetty": None}


def case(name, **changes):
    return load_scenario(ROOT / f"tests/cases/answers/{name}.toml").changed(changes)


def capacity(port, limit, **options):
    found = find_capacity(port, limit, jobs=1, **options)
    told = " ".join(capacity_findings(findings_of(found)))
    return found.summary()["results"][0], {notice.code for notice in found.notices}, told


@pytest.mark.slow
def test_idle_ferries_add_no_capacity_to_a_pier():
    found, _, told = capacity(case("capacity-pooled"), "bulk")
    scale = found["traffic_scale"]
    assert scale["low"] < 0.3 / 1.3 / 0.5 < scale["high"] < 0.55
    assert found["group"] == {"berths": ["pier"], "classes": ["bulk"]} and "first at “pier”" in told
    assert found["today"]["low"] < 1 < found["today"]["high"]
    assert found["berth_occupancy"]["mean"] == pytest.approx(0.3 / 1.3, rel=0.1)
    at_answer = run_study(case("capacity-pooled", traffic_scale=scale["mean"]), jobs=1).table("ship_class")
    assert at_answer.queue_over_handling.max() == pytest.approx(0.3, rel=0.03)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kpi", "limit", "more"),
    [
        ("p95_wait_h", 20, {}),
        ("berth_occupancy", 0.6, {}),
        ("mean_queue", 0.5, {}),
        pytest.param("mean_wait_h", 5, {"fairway.channel.passage_h": 0.5, "run.days": 60}, marks=pytest.mark.slow),
    ],
)
def test_an_unrelated_terminal_changes_no_capacity(kpi, limit, more):
    coal = {"interarrival_h": exponential(100), "handling_h": 5}
    keys = {"ships.coal": coal, "berths.pier.accepts": ["bulk", "coal"], "run.replications": 3, "run.days": 120}
    port = case("capacity-pooled", **keys | more)
    both, alone = (capacity(one, limit, kpi=kpi)[0] for one in (port, port.changed(NO_FERRIES)))
    assert both["group"]["classes"] == ["bulk", "coal"] and "group" not in alone
    for key in ("traffic_scale", "today", "berth_occupancy"):
        assert both[key] == pytest.approx(alone[key], rel=0.02 if more else 1e-6)


def test_a_total_is_pooled_and_says_so():
    found, codes, _ = capacity(case("capacity-pooled", **{"run.replications": 2}), 2000, kpi="calls")
    assert "group" not in found and "capacity-is-pooled" in codes


@pytest.mark.slow
def test_a_class_that_its_group_hides_is_named():
    port = case("capacity-pooled", **{"berths.pier.accepts": None, "run.replications": 4})
    assert "class-past-the-limit" in capacity(port, "bulk")[1]


@pytest.mark.slow
def test_a_peak_season_is_not_taken_for_the_year():
    found, codes, _ = capacity(case("season-taken-as-year"), "50%", kpi="berth_occupancy")
    assert found["traffic_scale"]["mean"] == pytest.approx(2.39, rel=0.01)
    assert found["calls_a_year"]["mean"] == pytest.approx(872, rel=0.01)
    assert "capacity-of-a-period" in codes


@pytest.mark.slow
def test_the_runs_say_where_a_tidal_berth_is_full():
    found, codes, _ = capacity(case("tide-false-overload"), 24, kpi="mean_wait_h")
    assert found["saturates_at"] == pytest.approx(13 / 12, rel=0.007)
    assert "overloaded" not in codes


@pytest.mark.slow
def test_a_kpi_that_jumps_meets_the_limit_at_the_answer():
    """The second of two ships waits once it comes under 10 h after the first, which is at twice the traffic."""
    ships = {"bulk": {"timetable": {"every_h": 168, "at_h": [0, 20]}, "handling_h": 10}}
    port = Scenario(run={"days": 70, "replications": 2}, berths={"pier": {}}, ships=ships)
    found = capacity(port, "90%", kpi="berthed_on_arrival")[0]
    assert 1.98 < found["traffic_scale"]["mean"] <= 2
    assert found["calls_a_year"]["mean"] == pytest.approx(2 * 2 * 8760 / 168, rel=0.01)


def test_a_closure_that_happens_once_is_named():
    port = busy_port().changed({"berths.pier.closures": [{"start_day": 10, "days": 3}], "run.replications": 2})
    assert "capacity-with-closure" in capacity(port, 1)[1]


def test_ships_that_go_elsewhere_do_not_hide_another_groups_overload():
    keys = {"ships.bulk.diverts_after_h": 0, "berths.jetty.count": 3, "run.replications": 2, "run.days": 30}
    found = capacity(case("capacity-pooled", **keys), "60%", kpi="diverted_share")[0]
    assert (found["outcome"], found["saturates_at"]) == ("not reached", pytest.approx(1.5))


@pytest.mark.slow
def test_boxes_that_are_left_behind_are_no_capacity():
    port = load_scenario("liner-loop").cases()["base"].changed({"run.days": 28, "run.replications": 1})
    one = {"policies": ["fcfs"], "stowage": port.run.stowage[:1]}
    found = capacity(port, 1000, kpi="mean_wait_h", **one)[0]
    runs = run_study(port.changed({"traffic_scale": 0.97 * found["saturates_at"]}), jobs=1, **one).table()
    assert found["outcome"] == "not reached" and runs.rolled_boxes.item() < 0.021 * runs.loaded_boxes.item()


def steps(port):
    study = find_bottlenecks(port, jobs=1)
    return study.ranking(), " ".join(bottleneck_findings(summary_of(study)))


def test_a_class_without_terms_is_not_free():
    ranking, told = steps(case("class-without-terms"))
    assert (ranking.case[0], ranking.ranked_by[0]) == ("pier: one more berth", "ship_days")
    assert "helps most is “Pier: one more berth”. It saves ships 228 days" in told and "have no price" in told


def test_a_price_for_every_ships_day_ranks_the_steps_by_money():
    ranking, told = steps(case("class-without-terms", **SHIP_DAY))
    assert (ranking.case[0], ranking.ranked_by[0]) == ("pier: one more berth", "money")
    assert "USD 5.5 million" in told


def test_a_step_that_ends_an_overload_leads_with_a_floor():
    """The tankers' queue grows so slowly that it costs less in these 60 days than the bulk ships' does."""
    ranking, told = steps(case("class-without-terms", **{"ships.tanker.interarrival_h": 11.95}))
    assert ranking.case[0].startswith("jetty") and "at least" in told


def test_a_step_does_not_win_by_losing_ships():
    """With the run of the pier, the long ship takes it from ferries that will not wait."""
    ships = {
        "ferry": {"timetable": {"every_h": 24, "at_h": [2]}, "handling_h": 2, "diverts_after_h": 0},
        "bulk": {"timetable": {"every_h": 48, "at_h": [0, 0]}, "handling_h": 20},
    }
    berths = {"pier": {"accepts": ["ferry"]}, "jetty": {"accepts": ["bulk"]}}
    ranking, _ = steps(Scenario(run={"days": 60, "replications": 2}, berths=berths, ships=ships))
    assert list(ranking.case)[-1] == "pier: open to all classes"


def test_a_pool_that_is_held_for_the_stay_gets_a_step():
    keys = {"berths.pier.count": 6, "pools.power": {"count": 2, "held": "stay"}, "run.replications": 4}
    assert steps(busy_port().changed(keys))[0].case[0] == "power: 1 more"


def slot(port, step_h=None):
    return search_windows(port, "new", "windows", step_h, Execution(1))


@pytest.mark.slow
@pytest.mark.parametrize("more", [{}, {"berths.pier.accepts": ["tramp", "new"], "berths.pier.speed": {"new": 1}}])
def test_a_new_service_adds_to_the_waiting_of_the_same_ships(more):
    found = slot(case("slot-takes-off-waiting", **SHIP_DAY, **more), 24)
    without, added_h = found.without, 16 / 3
    assert (without.estimate["mean"], without.change["mean"]) == pytest.approx((40, added_h))
    assert without.added_cost_a_year["mean"] == pytest.approx(added_h * 1000 * 3 * 8760 / 168)
    assert "it adds 5.3 h" in " ".join(search_findings(found))


@pytest.mark.slow
def test_a_slots_hours_are_real_ones_under_growth():
    found = slot(case("slot-under-growth", traffic_scale=2, handling_scale=0.5))
    assert (found.every_h, found.stated_h, found.best_h) == (84, 12, 54)
    calls = run_study(found.scenario, ["windows"], jobs=1).calls
    assert set(calls.arrived_h[calls.ship_class == "new"] % 84) == {54}


def test_no_hour_is_recommended_in_an_overloaded_port():
    found = slot(case("slot-under-growth", handling_scale=1.2), 84)
    assert found.summary()["withheld"] and next(search_findings(found)).startswith("No hour can be recommended")


PAPERS = """
from portcall.sim import Part

class Papers(Part):
    causes = {"papers": "Papers"}

    class Keys:
        hours: float = 1

    def get_ready(self, call):
        yield self.env.timeout(self.keys.hours)
"""


@pytest.mark.slow
def test_each_command_takes_a_users_part(portcall):
    Path("part.py").write_text(PAPERS)
    port = ROOT / "tests/cases/answers/slot-under-growth.toml"
    common = [port, "--part", "part.py:Papers", "--set", "parts.papers.hours=3", "--jobs", 1, "--json"]
    kpi = ["--kpi", "mean_wait_papers_h"]
    assert portcall("capacity", *common, *kpi, "--limit", 2).json["results"][0]["outcome"] == "passed at any traffic"
    assert portcall("bottlenecks", *common).json["results"][0]["kpis"]["mean_wait_papers_h"]["mean"] == 3
    assert portcall("slot", *common, "--service", "new", "--step", 84).json["without"]["estimate"]["mean"] == 3


BARGE = {"interarrival_h": 10, "handling_h": 2, "length_m": 50}


@pytest.mark.slow
@pytest.mark.parametrize(
    "change",
    [
        {"berths.barges": {"count": 3, "length_m": 90}},
        {"berths.barges": {"count": 3, "depth_m": 4}},
        {"berths.barges": {"count": 3, "accepts": []}},
        {"berths.barges": {"length_m": 90}, "berths.main.accepts": ["ship"], "ships.barge": BARGE},
    ],
)
def test_a_change_that_is_nothing_leaves_the_forecast_alone(change):
    port = case("forecast-of-a-useless-berth", **{"ships.ship.draught_m": 10, "what_if.other": change})
    for result in run_study(port, ["fcfs", "priority"], jobs=1).summary()["results"]:
        assert result["forecast"]["mean_wait_h"]["mean"] == pytest.approx(13)


def test_a_berth_that_few_ships_fit_moves_the_forecast_no_further_than_the_runs():
    port = case("forecast-of-a-useless-berth", **{"ships.ship.length_m": {"dist": "uniform", "min": 88, "max": 250}})
    base, barges = summary_of(run_study(port, jobs=1)).results
    simulated, forecast = barges.mean("mean_wait_h") / base.mean("mean_wait_h"), barges.forecast.mean_wait_h["mean"]
    assert 0.8 < simulated <= forecast / base.forecast.mean_wait_h["mean"] < 1


@pytest.mark.parametrize("handling", [0.86, 0.88, 0.9, 0.92])
def test_the_forecast_never_moves_against_the_runs(handling):
    port = case("forecast-of-a-useless-berth", **{"what_if.later": {"traffic_scale": 1.2, "handling_scale": handling}})
    base, _, later = summary_of(run_study(port, jobs=1)).results
    simulated = later.mean("mean_wait_h") - base.mean("mean_wait_h")
    assert simulated * (later.forecast.mean_wait_h["mean"] - base.forecast.mean_wait_h["mean"]) >= 0


def test_slot_passes_over_an_hour_that_slows_the_work():
    search = search_windows(case("slot-beside-shared-cranes"), "new", "fcfs", 24, Execution(1))
    assert search.best_h != 0 and search.without.added_cost_a_year["mean"] == pytest.approx(0)
    said = " ".join(search_findings(search))
    assert "Hour 0 is as good by the mean wait, but ships then stay longer" in said
    assert "No hour is clearly better" not in said and "fewer windows" not in said


@pytest.mark.parametrize(("traffic", "is_overloaded"), [(2, False), (2.02, True)])
def test_more_than_one_ship_a_tide_is_an_overload(traffic, is_overloaded):
    study = run_study(case("one-ship-a-tide", traffic_scale=traffic), jobs=1)
    assert study.summary()["cases"][0]["overloaded"] == is_overloaded


def test_the_service_limit_covers_a_class_whose_wait_turns_into_slower_work():
    summary = appraise(case("wait-turns-into-slower-work"), jobs=1).summary()
    assert [option["limit_year"] for option in summary["options"]] == [2030, 2030]


@pytest.mark.parametrize(
    ("name", "code"), [("weekends-in-twelve-days", "part-of-a-week"), ("three-days-of-springs", "few-spring-tides")]
)
def test_a_part_of_a_natural_cycle_gives_no_verdict(name, code):
    study = run_study(case(name), jobs=1)
    assert study.summary()["results"][1]["verdict"] == "withheld" and code in [n.code for n in study.notices]


def test_a_closure_whose_queue_outlasts_the_period_is_doubted():
    doubts = [text for text in run_study(case("closure-late-in-the-year"), jobs=1).warnings if "much more" in text]
    assert "330" in str(doubts) and "360" in str(doubts) and "100" not in str(doubts)


def test_a_repeating_closure_that_starts_late_counts_in_full_in_later_years():
    (option,) = appraise(case("closures-that-start-late"), jobs=1).summary()["options"]
    assert option["by_year"][-1]["saving"]["mean"] == pytest.approx(5.25e6, rel=0.01)
