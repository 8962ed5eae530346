"""Published constituents, against figures from UTide 0.4.0 (Codiga), which follows Foreman's method, and a gauge."""

from datetime import datetime

import numpy as np
import pandas as pd
import pytest

from helpers import listed
from portcall.scenarios import InputError, Scenario
from portcall.scenarios.schema.constituents import SPEEDS
from portcall.scenarios.world.tides.equilibrium_tide import EquilibriumTide
from portcall.scenarios.world.tides.water_level import water_of
from portcall.sim import run_study

DATES = datetime(2015, 7, 1), datetime(2020, 3, 10), datetime(2025, 1, 1)
MAJOR = {
    "M2": [(1.038, 17.3), (1.004, 345.3), (0.964, 324.5)],
    "S2": [(0.998, 0.0), (1.0, 0.1), (1.002, 0.0)],
    "N2": [(1.034, 101.0), (1.007, 355.6), (0.96, 46.7)],
    "K2": [(0.749, 199.0), (0.993, 318.7), (1.316, 201.2)],
    "K1": [(0.882, 189.7), (1.006, 69.3), (1.113, 10.7)],
    "O1": [(0.802, 187.4), (1.002, 279.9), (1.176, 313.8)],
    "P1": [(1.011, 171.4), (0.999, 281.2), (0.988, 349.0)],
    "M3": [(1.056, 26.1), (1.006, 337.8), (0.944, 126.9)],
    "M4": [(1.077, 34.6), (1.008, 330.7), (0.93, 288.9)],
    "MK3": [(0.915, 207.0), (1.01, 54.6), (1.073, 335.1)],
    "2SM2": [(1.034, 342.7), (1.004, 14.9), (0.969, 35.5)],
    "T2": [(1.0, 184.5), (1.0, 295.2), (1.0, 2.5)],
    "SSA": [(1.0, 197.5), (1.0, 336.3), (1.0, 201.8)],
}
MINOR = {
    "Q1": [(0.801, 271.9), (1.012, 289.0), (1.188, 37.5)],
    "2Q1": [(0.799, 356.4), (1.022, 297.8), (1.202, 121.2)],
    "RHO1": [(0.735, 122.7), (0.948, 255.4), (1.149, 195.7)],
    "J1": [(0.815, 103.8), (1.016, 58.8), (1.176, 283.6)],
    "OO1": [(0.611, 14.2), (1.164, 33.3), (1.911, 243.1)],
    "2N2": [(1.028, 190.4), (1.033, 358.9), (1.018, 136.6)],
    "MU2": [(1.036, 35.5), (1.006, 331.4), (0.971, 290.5)],
    "NU2": [(1.044, 310.4), (1.006, 322.9), (0.966, 206.8)],
    "LAM2": [(1.045, 263.9), (1.005, 187.8), (0.955, 262.0)],
    "L2": [(0.878, 115.5), (0.762, 159.7), (0.724, 43.0)],
    "R2": [(1.246, 1.0), (1.228, 250.8), (1.218, 182.6)],
    "MM": [(1.0, 276.3), (1.0, 349.7), (1.0, 277.9)],
}
"""The node factor and V + u on each date. For the minor constituents the two methods correct differently."""

PARANAGUA = {"M2": (0.486, 194.5), "S2": (0.325, 204.0), "M4": (0.144, 107.3), "M3": (0.138, 39.7)}
PARANAGUA |= {"K2": (0.12, 162.5), "O1": (0.112, 131.8), "N2": (0.084, 258.8), "K1": (0.073, 195.9)}
PARANAGUA |= {"MN4": (0.063, 59.2), "MS4": (0.062, 198.9), "MK3": (0.052, 292.0), "MO3": (0.049, 160.3)}
PARANAGUA |= {"SK3": (0.03, 100.1), "Q1": (0.028, 128.1), "P1": (0.022, 214.3)}
"""UTide's amplitudes and Greenwich phases for the gauge's readings of 2016, taken to be in UTC-03:00."""


def port(constituents=PARANAGUA, start="2021-06-01T00:00", utc_offset_h=-3, **tide):
    published = {name: {"amplitude_m": m, "greenwich_phase_deg": deg} for name, (m, deg) in constituents.items()}
    return Scenario(
        run={"start": start, "utc_offset_h": utc_offset_h, "warmup_days": 0, "replications": 1},
        berths={"pier": {}},
        ships={"ship": listed([0], [1], draught_m=10)},
        fairway={"bar": {"passage_h": 0.01, "depth_m": 10}},
        tide={"mean_m": 0.987, "constituents": published} | tide,
    )


def level_m(scenario, hours):
    water = water_of(scenario, min(hours), max(hours))
    return np.interp(hours, water.hours, water.level_m)


@pytest.mark.parametrize(("table", "share", "degrees"), [(MAJOR, 0.015, 1), (MINOR, 0.22, 12)])
def test_node_factors_and_equilibrium_arguments(table, share, degrees):
    for name, expected in table.items():
        for date, (factor, argument_deg) in zip(DATES, expected, strict=True):
            factors, arguments = EquilibriumTide(date, np.zeros(1)).of(name)
            assert factors[0] == pytest.approx(factor, rel=share), name
            assert abs((np.degrees(arguments[0]) - argument_deg + 180) % 360 - 180) < degrees, name


def test_every_named_constituent_turns_at_its_speed():
    nodal_cycle_h = 18.613 * 8766
    equilibrium = EquilibriumTide(DATES[0], np.array([0, nodal_cycle_h]))
    for name, speed in SPEEDS.items():
        turned_deg = np.degrees(np.diff(equilibrium.of(name)[1]))[0]
        assert turned_deg == pytest.approx(speed * nodal_cycle_h, abs=15 if name == "L2" else 0.1), name


def test_a_day_at_paranagua_is_as_utide_predicts_it_in_whichever_zone_the_phases_are_given():
    expected_m = pytest.approx([0.668, 1.414, 0.826, 1.258, 0.76, 0.449, 1.015, 1.417], abs=0.015)
    hours, zonal = np.arange(0.0, 24, 3), {name: (m, deg - 3 * SPEEDS[name]) for name, (m, deg) in PARANAGUA.items()}
    assert level_m(Scenario(**port().to_dict()), hours) == expected_m
    assert level_m(port(zonal, phases_utc_offset_h=-3), hours) == expected_m
    assert level_m(port(utc_offset_h=0), hours + 3) == expected_m
    assert level_m(port(start="2011-06-01T00:00"), hours + 24 * 3653) == expected_m


def test_a_ship_waits_for_the_water_of_its_date():
    """S2 with no lag is low at 06:00 UTC, which is 03:00 at the port, and back at its mean three hours later."""
    scenario = port({"S2": (1, 0)}, start="2025-01-01T03:00", mean_m=0)
    assert run_study(scenario).calls["wait_tide_h"].tolist() == pytest.approx([3], abs=0.01)


def test_constants_of_2016_predict_the_gauge_at_paranagua_in_2021(data):
    gauge = pd.read_csv(data / "tide/paranagua.csv").dropna()
    hours = (pd.to_datetime(gauge.iloc[:, 0], dayfirst=True) - pd.Timestamp("2021-01-01")) / pd.Timedelta(hours=1)
    within = hours.between(0, 8760)
    error_m = np.std(level_m(port(start="2021-01-01T00:00"), hours[within]) - gauge.iloc[:, 1][within])
    print(f"The error has a standard deviation of {error_m:.3f} m")
    assert error_m == pytest.approx(0.269, abs=0.003)  # UTide's own. The level itself has 0.54 m.


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"run.start": None}, "as in run.start = "),
        ({"run.utc_offset_h": None}, "as in run.utc_offset_h = "),
        ({"tide.constituents.J1": {"amplitude_m": 1}}, "J1: It has no greenwich_phase_deg"),
        ({"tide.constituents.X9": {"amplitude_m": 1, "greenwich_phase_deg": 0}}, "X9: A Greenwich phase needs a known"),
        ({"tide.constituents.M2.period_h": 12}, "M2: greenwich_phase_deg takes the place"),
        ({"tide.constituents": None, "tide.phases_utc_offset_h": 1}, "which no constituent has"),
    ],
)
def test_what_is_missing_or_doubtful_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        port().changed(changes)
