"""Ports with crossed features, whose answers are known beforehand."""

import pandas as pd
import pytest

from helpers import ROOT, busy_port, kpi, listed
from portcall.scenarios import InputError, Scenario, load_scenario
from portcall.scenarios.world.estimates.load import preview
from portcall.sim import find_bottlenecks, run_study


def known(name, **changes):
    return load_scenario(ROOT / f"tests/cases/answers/{name}.toml").changed(changes)


def on_paper(policy="fcfs", **keys):
    return run_study(Scenario(run={"warmup_days": 0, "replications": 1}, **keys), [policy])


def test_cranes_fail_one_at_a_time_and_weather_stops_them_together():
    study = run_study(known("crane-faults", **{"what_if.wind.stoppages.faults.kind": "weather"}), replications=4)
    single, named, together = (kpi(study, "mean_at_berth_h", at)["mean"] for at in range(3))
    # Each crane is out 11.3% of the time. Three of the four work 93% of the time, and two nearly all the rest.
    assert single == named == pytest.approx(40 * 3 / 2.93, rel=0.01)
    assert together == pytest.approx(40 / 0.887, rel=0.04)


@pytest.mark.parametrize(("spells", "stay_h"), [([(0, 6)], 12), ([(0, 6), (3, 9)], 14), ([(0, 3), (3, 6)], 12)])
def test_each_listed_spell_takes_out_one_crane(spells, stay_h):
    from_h, to_h = map(list, zip(*spells, strict=True))
    study = on_paper(
        berths={"pier": {}},
        cranes={"grabs": {"count": 3, "rate_per_h": {"ore": 100}}},
        stoppages={"repairs": {"cranes": "grabs", "table": {"from_h": from_h, "to_h": to_h}}},
        ships={"bulk": {"table": {"arrival_h": [0]}, "cargo": "ore", "cargo_t": 3000}},
    )
    assert study.calls.departed_h[0] == pytest.approx(stay_h)


def test_ships_on_a_quay_share_its_cranes_in_the_load():
    port = known("cranes-on-a-quay")
    assert preview(port).peak_load == pytest.approx(24 / 7 / 3)
    assert "overloaded" in run_study(port.changed({"run.days": 30}), replications=1).warnings[0]


def test_dredging_does_not_lengthen_the_wait():
    study = run_study(known("dredging-hurts"), replications=2)
    assert -0.5 <= study.summary()["results"][1]["versus_baseline"]["mean_wait_h"]["mean"] <= 0
    assert kpi(study, "berthed_on_arrival")["mean"] == pytest.approx(0.85, abs=0.06)  # Erlang's C is 0.16.


def test_a_ship_takes_the_longer_route_while_the_short_one_is_taken():
    ways = {"short": {"passage_h": 1, "spacing_h": 5}, "long": {"passage_h": 3}}
    study = on_paper(
        berths={"pier": {"count": 3}},
        fairway={name: keys | {"between": ["anchorage", "pier"]} for name, keys in ways.items()},
        ships={"ship": listed([0, 0, 4], [50, 50, 50])},
    )
    assert study.calls.berthed_h.tolist() == pytest.approx([1, 3, 6])


@pytest.mark.slow
def test_a_berth_that_works_by_day_is_not_taken_for_the_fast_one():
    study = run_study(known("fast-berth-works-days-only"), replications=4)
    assert study.summary()["results"][1]["versus_baseline"]["mean_in_port_h"]["mean"] < 0


def test_ferries_elsewhere_leave_the_bulk_ships_as_they_were():
    calls = run_study(known("ferries-elsewhere")).calls.query("ship_class == 'bulk'")
    before, after = (own[["berth", "wait_h"]].reset_index(drop=True) for _, own in calls.groupby("case"))
    pd.testing.assert_frame_equal(before, after)


@pytest.mark.parametrize(
    "changes", [{}, {"ships.weekly.table": {"arrival_h": [0, 168, 336]}}], ids=["timetable", "table"]
)
def test_a_window_follows_the_schedule(changes):
    study = run_study(known("late-is-on-time", **changes))
    assert (kpi(study, "share_in_window")["mean"], kpi(study, "mean_lateness_h")["mean"]) == (0, pytest.approx(72))


def test_liners_count_in_the_load_with_their_stoppages():
    port = known("liners-and-nights")
    assert preview(port).peak_load == pytest.approx(30 / 24)
    warnings = " ".join(run_study(port).warnings)
    assert "is overloaded" in warnings
    assert "Add a ship" not in warnings


def test_the_fastest_berth_is_that_of_the_fastest_crane_in_either_order():
    port = known("order-of-berths")
    studies = [run_study(own) for own in (port, Scenario(**port.to_dict() | {"berths": {"b": {}, "a": {}}}))]
    first, second = (kpi(study, "mean_in_port_h")["mean"] for study in studies)
    assert first == second == pytest.approx(34, abs=1.5)


@pytest.mark.parametrize(
    ("terms", "demurrage"),
    [({}, 44_000), ({"excepts": ["ships-gear"]}, 44_000), ({"always_excepts": ["ships-gear"]}, 36_000)],
)
def test_laytime_can_except_a_stoppage_on_demurrage(terms, demurrage):
    port = known("ship-fault", **{f"ships.bulk.laytime.{key}": value for key, value in terms.items()})
    assert kpi(run_study(port), "demurrage")["mean"] == pytest.approx(demurrage)


def test_a_fault_of_one_ship_is_not_excepted_for_the_one_at_anchor():
    terms = {"allowed_h": 0, "demurrage_per_day": 24, "always_excepts": ["gear"]}
    study = on_paper(
        berths={"pier": {}},
        stoppages={"gear": {"kind": "breakdown", "table": {"from_h": [2], "to_h": [7]}}},
        ships={"ship": listed([0, 0], [10, 10], laytime=terms)},
    )
    assert study.calls.demurrage.tolist() == pytest.approx([10, 25])
    assert "gear: no stoppage" in set(find_bottlenecks(study.scenario).calls.case)


def test_laytime_names_only_stoppages_that_exist():
    with pytest.raises(
        InputError, match=r"laytime\.always_excepts: There is no 'ship-gear'\. Did you mean 'ships-gear'"
    ):
        known("ship-fault", **{"ships.bulk.laytime.always_excepts": ["ship-gear"]})


def test_jit_beam_warns_when_no_ship_has_a_window():
    port = busy_port(run={"days": 3, "warmup_days": 0, "replications": 1})
    for changes, warns in (({}, True), ({"ships.bulk.window": {}}, False)):
        assert (
            any("no ship has one" in note for note in run_study(port.changed(changes), ["jit-beam"]).warnings) == warns
        )
