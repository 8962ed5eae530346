"""Input that is legal but would mislead."""

import pytest

from helpers import busy_port, kpi, listed, paper_case
from portcall.policies import InputError, PolicyError
from portcall.policies.berth import DispatchRule
from portcall.scenarios import read_log
from portcall.sim import replay, run_study


@pytest.mark.parametrize("lateness_h", [-1, 30, {"dist": "normal", "mean": 0, "sd": 1}])
def test_listed_ships_are_measured_however_early_or_late(lateness_h):
    study = paper_case(listed([0, 0, 0], [10, 10, 10], lateness_h=lateness_h), replications=20)
    assert kpi(study, "calls")["mean"] == 3
    assert 8.5 < kpi(study, "mean_wait_h")["mean"] <= 10


def test_a_slip_in_a_name_does_not_add_berths():
    with pytest.raises(InputError, match="Did you mean 'pier'"):
        busy_port().changed({"berths.peir.count": 3})
    assert len(busy_port().changed({"berths.pier2.count": 1}).berths) == 2


@pytest.mark.parametrize("rank", [None, float("nan")])
def test_a_rank_must_be_a_value(rank):
    with pytest.raises(PolicyError, match="The rank is"):
        paper_case(listed([0], [1]), policy=type("Blank", (DispatchRule,), {"rank": lambda *_: rank}))


def test_a_what_if_without_effect_is_pointed_out():
    what_if = {"works": {"berths": {"pier": {"closures": [{"start_day": 200, "days": 5}]}}}}
    warnings = " ".join(run_study(busy_port(what_if=what_if), replications=1).warnings)
    assert "after the 60 measured days" in warnings
    assert "Every number is exactly as before" in warnings


def test_clockwork_at_full_load_is_not_overloaded():
    scenario = busy_port(ships={"ferry": {"interarrival_h": 12, "handling_h": 24}})
    assert not run_study(scenario, replications=1).summary()["cases"][0]["overloaded"]


@pytest.mark.slow
@pytest.mark.parametrize(("terminal", "berths"), [("BRES003", 2), ("BRES004", 3)])
def test_rare_overlaps_are_not_a_berth(data, terminal, berths):
    log = read_log(data / "calls/antaq-praia-mole-2019-2024.txt", where={"CDTUP": terminal})
    assert replay(log).summary()["observed"]["berths"] == berths
