"""Cases small enough to work out on paper."""

import pytest

from helpers import kpi, listed, paper_case


def test_kpis_of_three_ships_at_one_berth():
    # They berth at 0, 10 and 14, so they wait 0, 8 and 11 h of a 24 h day.
    found = paper_case(listed([0, 2, 3], [10, 4, 4])).table().iloc[0]
    expected = {
        "calls": 3,
        "mean_wait_h": 19 / 3,
        "median_wait_h": 8,
        "p95_wait_h": 10.7,
        "max_wait_h": 11,
        "mean_in_port_h": 37 / 3,
        "wait_over_handling": 19 / 18,
        "berthed_on_arrival": 1 / 3,
        "mean_queue": 19 / 24,
        "max_queue": 2,
        "berth_occupancy": 18 / 24,
        "throughput_calls": 3,
    }
    assert found[list(expected)].to_dict() == pytest.approx(expected)


def test_kpis_by_class_and_berth():
    study = paper_case({"a": listed([0, 0], [12, 6]), "b": listed([1], [6])}, {"pier": {"count": 2}})
    assert study.table("ship_class").mean_wait_h.tolist() == [0, 5]
    assert study.table("berth").berth_occupancy.tolist() == [0.5, 0.5]


def test_changeover_keeps_the_next_ship_out_but_is_not_occupancy():
    study = paper_case(listed([0, 1], [6, 6]), {"pier": {"changeover_h": 2}})
    assert study.calls.berthed_h.tolist() == [0, 8]
    assert kpi(study, "berth_occupancy")["mean"] == 0.5


def test_a_ship_takes_the_fastest_free_berth_that_accepts_it():
    berths = {"slow": {}, "fast": {"speed": {"ship": 2}}, "other": {"speed": 9, "accepts": ["tanker"]}}
    calls = paper_case({"ship": listed([0, 0], [10, 10]), "tanker": listed([50], [9])}, berths).calls
    assert list(zip(calls.berth, calls.departed_h, strict=True)) == [("fast", 5), ("slow", 10), ("other", 51)]


def test_handling_as_cargo_over_a_rate():
    study = paper_case({"table": {"arrival_h": [0], "cargo_t": [9000]}, "rate_t_per_h": 900})
    assert study.calls.departed_h.tolist() == [10]
    assert kpi(study, "throughput_t")["mean"] == 9000


def test_a_ship_that_is_not_ready_is_passed_and_its_wait_is_split_by_cause():
    calls = paper_case({"papers": listed([0], [1], readiness_h=5), "clear": listed([1], [7])}).calls
    assert calls[["berthed_h", "wait_readiness_h", "wait_berth_h"]].to_numpy().tolist() == [[8, 5, 3], [1, 0, 0]]


def test_while_all_berths_are_closed_work_pauses_and_ships_wait():
    berths = {"pier": {"count": 2, "closures": [{"start_day": 1, "days": 1}]}}
    calls = paper_case(listed([20, 30], [10, 1]), berths).calls
    assert calls.departed_h.tolist() == [54, 49]
    assert calls.wait_closure_h.tolist() == [0, 18]


def test_holding_a_berth_is_put_down_to_the_policy():
    calls = paper_case(listed([0, 2], [20, 1], notice_h=10), policy="aloca-berco").calls
    assert calls[["wait_policy_h", "wait_berth_h"]].to_numpy().tolist() == [[2, 1], [0, 0]]


def test_zero_handling_time():
    calls = paper_case(listed([0, 0, 0, 1], [0, 0, 5, 0])).calls
    assert calls.berthed_h.tolist() == [0, 0, 0, 5]


@pytest.mark.parametrize("handling_h", [[0.3, 0], [0.1, 0.2]])
def test_the_policy_sees_all_that_happens_at_one_instant_before_it_chooses(handling_h):
    # The berth frees at 0.3, up to rounding, just as a short ship joins a long one.
    calls = paper_case(listed([0, 0, 0.2, 0.3], [*handling_h, 9, 1]), policy="shortest-first").calls
    assert calls.berthed_h.tolist()[2:] == pytest.approx([1.3, 0.3])


def test_ships_in_port_at_the_end_are_followed_until_they_leave():
    study = paper_case(listed([0, 1], [100, 10]), days=1)
    assert study.calls.departed_h.tolist() == [100, 110]
    assert [kpi(study, name)["mean"] for name in ("unfinished_calls", "berth_occupancy")] == [0, 1]


def test_later_ships_keep_coming_while_measured_ones_wait():
    calls = paper_case(listed([0, 1, 25], [30, 10, 2]), policy="shortest-first", days=1).calls
    assert calls.berthed_h.tolist() == [0, 32]


def test_warm_up_ships_hold_berths_but_are_not_measured():
    ships = {"ship": {"timetable": {"every_h": 24, "at_h": [3, 20]}, "handling_h": 10}}
    assert paper_case(ships, days=1, warmup_days=1).calls.wait_h.tolist() == [3, 0]
