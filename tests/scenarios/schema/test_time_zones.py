"""The same moments give the same numbers, in whichever time zone each file writes them."""

from datetime import UTC, datetime, timedelta, timezone
from math import cos, pi

import pandas as pd
import pytest

from portcall.scenarios import InputError, Scenario
from portcall.sim import load_study, run_study

MIDNIGHT = datetime(2024, 3, 1, 3, tzinfo=UTC)
"""At a port in UTC-03:00."""


def written(hour, offset_h):
    moment = (MIDNIGHT + timedelta(hours=hour)).astimezone(
        timezone(timedelta(hours=-3 if offset_h is None else offset_h))
    )
    return (moment.replace(tzinfo=None) if offset_h is None else moment).isoformat(" ", "minutes")


@pytest.fixture
def files(tmp_path):
    def file(kind, offset_h):
        lines = {
            "ships": ["arrival,handling", *(f"{written(hour, offset_h)},5" for hour in (22, 50))],
            "rain": ["start,end", f"{written(35, offset_h)},{written(37, offset_h)}"],
            "gauge": ["time,level", *(f"{written(h, offset_h)},{cos(pi * h / 6):.3f}" for h in range(120))],
        }[kind]
        (path := tmp_path / f"{kind}{offset_h}.csv").write_text("\n".join(lines))
        return str(path)

    return file


def port(files, ships, rain, gauge, **run):
    return Scenario(
        run={"warmup_days": 0, "replications": 1, **run},
        berths={"pier": {}},
        ships={"ship": {"table": files("ships", ships), "draught_m": 10, "daylight_only": True}},
        fairway={"bar": {"passage_h": 1, "depth_m": 10}},
        stoppages={"rain": {"table": files("rain", rain)}},
        tide={"gauge": files("gauge", gauge)},
    )


def zone_warnings(study):
    return " ".join(warning for warning in study.warnings if "time zone" in warning)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("zones", "run", "warning"),
    [
        ((-3, -3, -3), {}, ""),
        ((0, 5.75, 0), {"utc_offset_h": -3}, ""),
        ((None, None, 5.5), {"utc_offset_h": -3}, ""),
        ((-3, -3, 0), {}, "UTC-03:00, as in ships.ship.table"),
        ((0, 0, -3), {}, "UTC-03:00, as in tide.gauge"),
        ((None, -3, 0), {}, "times of ships.ship.table, which name no zone"),
    ],
)
def test_files_in_any_zones_share_the_ports_clock(files, zones, run, warning):
    study = run_study(port(files, *zones, **run))
    assert study.scenario.start == datetime(2024, 3, 1)
    # The ship comes at 22:00, has daylight from 06:00 and water from 09:00, and meets the rain at 11:00.
    first = study.calls.iloc[0]
    assert [first.arrived_h, first.berthed_h, first.at_berth_weather_h] == pytest.approx([22, 34, 2])
    pd.testing.assert_frame_equal(study.calls, run_study(port(files, None, None, None)).calls)
    assert warning in zone_warnings(study)
    assert bool(warning) == bool(zone_warnings(study))


def test_a_port_with_files_in_utc_alone_is_asked_for_its_zone(files):
    assert "taken to be UTC, as in" in zone_warnings(run_study(port(files, 0, 0, 0)))


def test_what_ifs_and_saved_studies_keep_the_clock(files, tmp_path):
    scenario = port(files, -3, 0, 0).changed({"what_if.same": {"ships.ship.table": files("ships", 9)}})
    run_study(scenario, out=tmp_path / "study")
    calls = run_study(load_study(tmp_path / "study").scenario).calls
    assert calls.groupby("case").berthed_h.first().to_dict() == pytest.approx({"base": 34, "same": 34})


def test_the_zone_of_a_file_without_offsets_can_stand_beside_its_name(files):
    scenario = port(files, None, None, None, utc_offset_h=-3)
    in_utc = scenario.changed({"ships.ship.table": {"file": files("ships", None), "utc_offset_h": 0}})
    assert run_study(in_utc).calls.arrived_h.tolist() == [19, 47]
    with pytest.raises(InputError, match=r"tide.gauge: utc_offset_h: .* name another time zone"):
        scenario.changed({"tide.gauge": {"file": files("gauge", -3), "utc_offset_h": 0}})
    with pytest.raises(InputError, match=r"run.start: .* run.utc_offset_h"):
        scenario.changed({"run.start": MIDNIGHT})
