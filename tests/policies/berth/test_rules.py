import pytest

from helpers import listed, paper_case
from portcall.policies.berth.model.closures import Closures


@pytest.mark.parametrize(
    ("policy", "berths", "starts"), [("fcfs-load", "2112", [0, 0, 3, 7]), ("aloca-berco", "1122", [3, 0, 2, 0])]
)
def test_each_ship_gets_the_least_loaded_berth_and_the_last_on_a_tie(policy, berths, starts):
    calls = paper_case(listed([0, 0, 0, 0], [7, 3, 5, 2]), {"pier": {"count": 2}}, policy).calls
    assert ("".join(name[-1] for name in calls.berth), calls.berthed_h.tolist()) == (berths, starts)


@pytest.mark.parametrize(
    ("policy", "starts"),
    [
        ("fcfs", [0, 10, 18, 23]),
        ("shortest-first", [0, 16, 11, 10]),
        ("aloca-berco", [0, 15, 10, 23]),  # Arrival plus handling is 9, 7 and 10.
    ],
)
def test_order_at_one_berth(policy, starts):
    assert paper_case(listed([0, 1, 2, 9], [10, 8, 5, 1]), policy=policy).calls.berthed_h.tolist() == starts


def test_priority_serves_the_heavier_ship_first_and_equals_by_arrival():
    ships = {"tramp": listed([0, 1, 2], [10, 1, 1]), "liner": listed([3], [5], weight=2)}
    assert paper_case(ships, policy="priority").calls.berthed_h.tolist() == [0, 15, 16, 10]


def test_fcfs_lets_a_small_ship_pass_one_that_fits_no_free_berth():
    berths = {"deep": {"depth_m": 18}, "shallow": {"depth_m": 10}}
    ships = {"cape": listed([0, 1], [10, 10], draught_m=17), "handy": listed([2], [3], draught_m=9)}
    calls = paper_case(ships, berths).calls
    assert calls.berth.tolist() == ["deep", "deep", "shallow"]
    assert calls.wait_h.tolist() == [0, 9, 0]


def test_closures_that_overlap_count_once():
    closures = Closures([(10, 20), (15, 25), (40, 41)])
    assert list(closures) == [(10, 25), (40, 41)]
    assert [closures.open_from(hour) for hour in (9, 10, 24, 25)] == [9, 25, 25, 25]
    assert [closures.stretch(0, work_h) for work_h in (10, 11, 26)] == [10, 26, 42]
