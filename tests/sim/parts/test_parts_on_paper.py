"""Each part of a port, in a case small enough to work out by hand."""

import numpy as np
import pandas as pd
import pytest

from helpers import listed
from portcall.policies import InputError
from portcall.scenarios import Scenario
from portcall.scenarios.world.tides.harmonics import fit_harmonics
from portcall.sim import run_study

TIDE = {"clearance_m": 1, "constituents": {"half-day": {"amplitude_m": 2, "period_h": 12}}}
"""High water at hours 0, 12, 24 and so on. It is above 1 m for two hours either side."""
BAR = {"bar": {"passage_h": 1, "depth_m": 10}}
CRANES = {"gear": {"count": 4, "most_per_ship": 3, "rate_per_h": {"coal": 100}}}


def study_of(ships, count=1, policy="fcfs", **parts):
    ships = {"ship": ships} if "table" in ships else ships
    scenario = Scenario(
        run={"warmup_days": 0, "replications": 1}, berths={"pier": {"count": count}}, ships=ships, **parts
    )
    return run_study(scenario, [policy])


def calls_of(*arguments, **parts):
    return study_of(*arguments, **parts).calls


def coal(arrivals, tonnes, **keys):
    return {"table": {"arrival_h": arrivals, "cargo_t": tonnes}, "cargo": "coal", **keys}


def spells(*spans, **keys):
    return {"table": {"from_h": [a for a, _ in spans], "to_h": [b for _, b in spans]}, **keys}


def close(values):
    return pytest.approx(values, abs=0.02)


def test_a_ship_needs_water_for_its_whole_passage_in_and_out():
    (call,) = calls_of(listed([1.5], [5], draught_m=10), tide=TIDE, fairway=BAR).itertuples()
    assert (call.berthed_h, call.wait_tide_h, call.wait_passage_h) == close((11, 8.5, 1))
    assert (call.departed_h, call.at_berth_tide_h) == close((22, 6))


@pytest.mark.parametrize(("operation", "times"), [("discharge", (11, 16)), ("load", (4, 10))])
def test_draught_changes_with_cargo(operation, times):
    ships = coal([3], [40_000], handling_h=5, draught_m=10, immersion_t_per_cm=100, operation=operation)
    (call,) = calls_of(ships, tide=TIDE, fairway=BAR).itertuples()
    assert (call.berthed_h, call.departed_h) == close(times)


def test_a_ship_that_cannot_leave_keeps_its_berth():
    ships = {"deep": listed([0], [3], draught_m=10), "shallow": listed([2], [1], draught_m=5)}
    assert calls_of(ships, tide=TIDE, fairway=BAR).berthed_h.tolist() == close([1, 11])


def test_no_berth_is_kept_for_a_distant_tide():
    ships = {"deep": listed([3], [1], draught_m=10), "shallow": listed([3], [2], draught_m=5)}
    calls = calls_of(ships, tide=TIDE | {"hold_h": 1}, fairway=BAR)
    assert (calls.berthed_h.tolist(), calls.wait_tide_h[0]) == (close([11, 4]), close(7))


def test_daylight():
    (call,) = calls_of(listed([17.5], [11], daylight_only=True), fairway=BAR).itertuples()
    assert (call.berthed_h, call.wait_daylight_h, call.departed_h) == (31, 12.5, 54)


@pytest.mark.parametrize(("one_way", "berthed_h"), [(True, [3, 4, 14]), (False, [3, 4, 10])])
def test_spacing_and_one_way_traffic(one_way, berthed_h):
    fairway = {
        "outer": {"between": ["anchorage", "bend"], "passage_h": 2, "one_way": one_way, "spacing_h": 1},
        "inner": {"between": ["bend", "pier"], "passage_h": 1},
    }
    # The first leaves at 7 and is in the outer reach from 8 to 10. With its spacing, the third may enter at 11.
    calls = calls_of(listed([0, 0, 7.001], [4, 50, 1]), count=3, fairway=fairway)
    assert calls.berthed_h.tolist() == close(berthed_h)


def test_a_deep_ship_takes_the_long_way_round():
    ends = {"between": ["anchorage", "pier"]}
    fairway = {"short": ends | {"passage_h": 1, "depth_m": 8}, "long": ends | {"passage_h": 3, "depth_m": 15}}
    ships = {"table": {"arrival_h": [0, 0], "handling_h": [1, 1], "draught_m": [7, 12]}}
    assert calls_of(ships, count=2, fairway=fairway).berthed_h.tolist() == [1, 3]


def test_tugs():
    ships = {"big": listed([0], [20]), "small": listed([0, 0], [20, 20])}
    study = study_of(
        ships, count=3, fairway=BAR, pools={"tugs": {"count": 3, "need": {"big": 2, "small": 1}, "return_h": 0.5}}
    )
    assert study.calls.wait_pools_h.tolist() == [0, 0, 1.5]
    assert study.summary()["results"][0]["resources"]["pools.tugs"]["mean"] == pytest.approx((6 + 4.5 + 1.5) / 72)


def test_cranes_move_when_a_ship_comes_or_goes():
    # Three cranes for 2 h, two each until the second is done at 5, and three again for the last 300 t.
    assert calls_of(coal([0, 2], [1500, 600]), count=2, cranes=CRANES).departed_h.tolist() == close([6, 5])


def test_more_cranes_give_falling_returns():
    cranes = {"gear": CRANES["gear"] | {"efficiency": 0.5}}
    assert calls_of(coal([0], [1750]), cranes=cranes).departed_h.tolist() == close([10])


def test_a_ship_waits_for_the_only_crane_and_for_its_repair():
    stoppages = {"fault": spells((1, 3), kind="breakdown", cranes="gear")}
    calls = calls_of(
        coal([0, 0], [200, 100]), count=2, cranes={"gear": CRANES["gear"] | {"count": 1}}, stoppages=stoppages
    )
    assert (calls.departed_h.tolist(), calls.at_berth_cranes_h.tolist()) == (close([4, 5]), close([2, 4]))


def test_overlapping_stoppages_count_once():
    stoppages = {"rain": spells((2, 6), (5, 7)), "belt": spells((4, 9), kind="breakdown")}
    (call,) = calls_of(listed([0], [5]), stoppages=stoppages).itertuples()
    assert (call.departed_h, call.at_berth_weather_h, call.at_berth_breakdown_h) == close((12, 5, 2))


def test_working_hours_and_weekends():
    stoppages = {"night": {"kind": "hours", "daily_h": [22, 6]}, "rest": {"kind": "hours", "weekdays": ["sat", "sun"]}}
    friday_noon, monday = 4 * 24 + 12, 7 * 24
    assert calls_of(listed([friday_noon], [12]), stoppages=stoppages).departed_h.tolist() == close([monday + 8])


def test_fog_stops_a_passage_that_would_run_into_it():
    (call,) = calls_of(listed([0], [1]), fairway=BAR, stoppages={"fog": spells((0.5, 4), stops="passage")}).itertuples()
    assert (call.berthed_h, call.wait_weather_h) == (5, 4)


@pytest.mark.parametrize(
    ("operation", "yard"), [("discharge", {"outflow_t_per_h": 20}), ("load", {"inflow_t_per_h": 20})]
)
def test_a_full_or_empty_yard_slows_the_ship_to_the_railway(operation, yard):
    # 400 t of room or stock last 5 h at 100 less 20 t an hour. The other 500 t go at 20.
    ships = coal([0], [1000], rate_t_per_h=100, operation=operation)
    (call,) = calls_of(ships, yards={"coal": {"capacity_t": 800, **yard}}).itertuples()
    assert (call.departed_h, call.at_berth_work_h, call.at_berth_yard_h) == close((30, 10, 20))


def test_rounding_and_empty_ships_do_not_block_a_yard():
    ships = coal([0, 0, 0, 0], [0.1, 0.1, 0.1, 0], handling_h=1, operation="load")
    assert calls_of(ships, yards={"coal": {"capacity_t": 1, "initial_t": 0.3}}).departed_h.tolist() == close(
        [1, 2, 3, 4]
    )


MONDAY_0, FRIDAY_0 = 0, 96


@pytest.mark.parametrize(
    ("arrival_h", "work_h", "terms", "rain", "owed"),
    [
        (MONDAY_0, 30, {"allowed_h": 24}, [], (16, 0)),
        (MONDAY_0, 30, {"allowed_h": 24, "turn_h": 6}, [], (10, 0)),
        (MONDAY_0, 30, {"allowed_h": 24, "turn_h": 50}, [], (6, 0)),  # Work that starts sooner counts.
        (MONDAY_0, 30, {"allowed_h": 24, "notice": "ready"}, [], (6, 0)),
        (MONDAY_0, 30, {"rate_t_per_day": 500}, [], (0, 4)),
        (MONDAY_0, 30, {"allowed_h": 24}, [(12, 17)], (21, 0)),
        (MONDAY_0, 30, {"allowed_h": 24, "excepts": ["weather"]}, [(12, 17)], (16, 0)),
        (MONDAY_0, 30, {"allowed_h": 24, "excepts": ["weather"]}, [(30, 35)], (21, 0)),  # Once on demurrage.
        (FRIDAY_0, 70, {"allowed_h": 30, "excepts": ["weekends"]}, [], (2, 0)),
        (FRIDAY_0, 70, {"allowed_h": 20, "excepts": ["weekends"]}, [], (60, 0)),  # Once on demurrage.
        (FRIDAY_0, 70, {"allowed_h": 40, "excepts": ["weekends", "weather"]}, [(130, 132)], (0, 3)),
    ],
)
def test_laytime(arrival_h, work_h, terms, rain, owed):
    """The ship berths 10 h after it arrives. Demurrage is 1 an hour, and despatch half that."""
    terms = {"demurrage_per_day": 24, "despatch_per_day": 12, **terms}
    ships = coal([arrival_h], [1000], handling_h=work_h, readiness_h=10, laytime=terms)
    (call,) = calls_of(ships, stoppages={"rain": spells(*rain)}).itertuples()
    assert (call.demurrage, call.despatch) == close(owed)


def test_an_optimiser_can_weigh_ships_by_demurrage():
    ships = {
        name: listed([0], [hours], laytime={"allowed_h": 0, "demurrage_per_day": rate})
        for name, hours, rate in (("cheap", 2, 24), ("dear", 4, 240))
    }
    totals = [
        calls_of(ships, policy="exact", planning={"weights": by}).demurrage.sum() for by in ("weight", "demurrage")
    ]
    assert totals == close([2 + 60, 40 + 6])


def test_policies_see_the_parts_in_their_estimates():
    seen = []

    class Spy:
        def choose(self, port):
            seen.append(port.waiting[0].handling_h)
            return port.waiting[0], port.berths[0]

    calls_of(listed([0], [10]), policy=Spy, fairway=BAR, stoppages={"night": {"kind": "hours", "daily_h": [18, 6]}})
    assert seen == pytest.approx([2 * 10 + 1], rel=0.01)


def test_a_gauge_with_a_gap_that_the_run_outlasts(tmp_path):
    hours = np.delete(np.arange(0, 720, 1 / 3), slice(30, 90))
    times = pd.Timestamp("2024-03-01") + pd.to_timedelta((hours * 60).round(), "min")
    pd.DataFrame({"date": times, "level": 2 * np.cos(np.radians(30 * hours)).round(4)}).to_csv(
        tmp_path / "g.csv", index=False
    )
    study = study_of(
        listed([3, 15, 1203], [0.5] * 3, draught_m=10),
        tide={"clearance_m": 1, "gauge": str(tmp_path / "g.csv")},
        fairway=BAR,
    )
    assert study.calls.berthed_h.tolist() == close([11, 23, 1211])
    assert any("no readings for 42." in warning for warning in study.warnings)


@pytest.mark.slow
def test_harmonics_of_one_year_at_paranagua_predict_the_next(data):
    gauge = Scenario(
        berths={"pier": {}},
        ships={"ship": listed([0], [1])},
        fairway=BAR,
        tide={"gauge": str(data / "tide/paranagua.csv")},
    ).tide.gauge
    level_m = pd.Series(
        gauge.level_m, pd.date_range(gauge.start, periods=len(gauge.level_m), freq="20min"), float
    ).dropna()
    hours = pd.Series((level_m.index - gauge.start) / pd.Timedelta(hours=1), level_m.index)
    for year in range(2016, 2022):
        tide = fit_harmonics(hours[str(year)].to_numpy(), level_m[str(year)].to_numpy())
        misses_m = [tide.level_m(hours[str(at)].to_numpy()) - level_m[str(at)] for at in (year, year + 1)]
        own_m, next_m = (np.sqrt(np.mean(miss_m**2)) for miss_m in misses_m)
        print(f"{year}: RMS error {own_m:.2f} m, and {next_m:.2f} m the year after")
        assert next_m < min(1.2 * own_m, 0.6 * level_m.std())


@pytest.mark.parametrize(
    ("ships", "parts", "message"),
    [
        (listed([0], [1], draught_m=11.5), {"tide": TIDE, "fairway": BAR}, "No tide ever lets a ship of 11.5 m reach"),
        (listed([0], [1], draught_m=10.98), {"tide": TIDE, "fairway": BAR}, "No tide ever"),
        (listed([0], [1]), {"fairway": BAR, "pools": {"tugs": {"count": 2, "need": 3}}}, "needs 3, and the count is 2"),
        (listed([0], [1]), {"fairway": {"a": {"between": ["anchorage", "x"], "passage_h": 1}}}, "cut off from the sea"),
        (listed([0], [1]), {"tide": TIDE}, "needs a passage"),
        (listed([0], [1]), {"stoppages": {"all": {"daily_h": [0, 24]}}}, "no time for work"),
        (listed([0], [1]), {"stoppages": {"rain": spells((0, 1), berths=["peir"])}}, "Did you mean 'pier'"),
        (coal([0], [9]), {}, "no cranes at 'pier'"),
        (coal([0], [9], handling_h=1, operation="load"), {"yards": {"coal": {"capacity_t": 9}}}, "never be supplied"),
    ],
)
def test_what_can_never_work_is_refused(ships, parts, message):
    with pytest.raises(InputError, match=message):
        study_of(ships, **parts)


def test_a_stall_says_who_waits_for_what():
    ships = {"out": coal([0], [9], handling_h=1, operation="load"), "in": coal([1], [9], handling_h=1)}
    with pytest.raises(InputError, match="call 0 of 'out' at 'pier' waits for coal"):
        study_of(ships, yards={"coal": {"capacity_t": 10}})


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        (
            {"what_if": {"w": {"stoppages.s.table": {"start": "2024-06-01T00:00", "from_h": [0], "to_h": [1]}}}},
            "Set run.start",
        ),
        ({"fairway": BAR, "stoppages": {"shut": {"stops": "passage", "daily_h": [0.5, 24]}}}, "never leave time"),
        ({"cranes": CRANES, "stoppages": {"off": {"cranes": "gear", "daily_h": [0, 24]}}}, "cranes 'gear' no time"),
    ],
)
def test_more_that_can_never_work(parts, message):
    with pytest.raises(InputError, match=message):
        study_of(listed([0], [1]), **parts)


@pytest.mark.parametrize(
    ("own", "parts", "message"),
    [
        ({}, {"cranes": CRANES, "stoppages": {"off": {"cranes": "gear", "daily_h": [0, 18]}}}, "is 133% of"),
        ({"handling_h": 1}, {"fairway": BAR, "pools": {"tugs": {"count": 1, "return_h": 21}}}, "147% of what the tugs"),
        ({"handling_h": 1}, {"fairway": {"bar": {"passage_h": 1, "spacing_h": 40}}}, "133% of what the segment"),
        ({"handling_h": 1}, {"stoppages": {"rain": spells((9000, 9001))}}, "No spell in the table"),
    ],
)
def test_a_part_that_is_overloaded_or_idle_is_pointed_out(own, parts, message):
    ships = {"ship": {"interarrival_h": 30, "cargo": "coal", "cargo_t": 4000, **own}}
    scenario = Scenario(
        run={"days": 10, "warmup_days": 0, "replications": 1}, berths={"pier": {"count": 2}}, ships=ships, **parts
    )
    assert message in " ".join(run_study(scenario).warnings)


def test_stoppages_from_a_dated_file(tmp_path):
    (tmp_path / "rain.csv").write_text("Início;Fim\n14/03/2024 02:00;14/03/2024 05:30\n", encoding="utf-8")
    calls = calls_of(listed([0], [5]), stoppages={"rain": {"table": str(tmp_path / "rain.csv")}})
    assert calls.departed_h.tolist() == close([8.5])
