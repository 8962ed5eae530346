import json
from datetime import datetime, timedelta
from math import cos, pi

import numpy as np
import pytest

from portcall.policies.errors import InputError
from portcall.scenarios import Scenario

START = datetime(2024, 5, 14)


def level_m(hours):
    return 1.5 + 1.2 * cos(2 * pi * hours / 12.42)


READINGS = [(START + timedelta(hours=hour), level_m(hour)) for hour in range(72)]
TIDES = [(START + timedelta(minutes=round(372.6 * at)), level_m(6.21 * at)) for at in range(13)]


def csv(header, row, readings=READINGS):
    return "\n".join([header, *(row(time, metres) for time, metres in readings)]) + "\n"


@pytest.fixture
def gauge(tmp_path):
    def read(text, name="tide.csv", **keys):
        (tmp_path / name).write_text(text, encoding="utf-8")
        ships, tide = {"interarrival_h": 50, "handling_h": 20}, {"gauge": {"file": str(tmp_path / name), **keys}}
        fairway = {"channel": {"passage_h": 1, "depth_m": 10}}
        return Scenario(berths={"pier": {}}, ships={"bulk": ships}, fairway=fairway, tide=tide).tide.gauge

    return read


def error_m(gauge):
    """The largest, over the levels that it has."""
    right_m = [level_m(gauge.step_h * at) for at in range(len(gauge.level_m))]
    return np.nanmax(np.abs(np.array(gauge.level_m, float) - right_m))


def by_day():
    days = {}
    for time, metres in TIDES:
        days.setdefault(time.date(), []).append(f"{time:%H:%M},{metres:.2f}")
    header = "Date," + ",".join(f"Time {at},Height {at} (m)" for at in range(1, 5))
    return "\n".join([header, *(f"{day},{','.join(tides)}" for day, tides in days.items())])


FORMS = {
    "feet in the header": csv("Date Time,Water Level (ft)", lambda t, m: f"{t},{m / 0.3048:.2f}"),
    "centimetres under unknown names": csv("Zeit;Pegel [cm]", lambda t, m: f"{t:%d.%m.%Y %H:%M};{100 * m:.0f}"),
    "a row of units": csv("time,sea_level\nUTC,millimeters", lambda t, m: f"{t:%FT%TZ},{1000 * m:.0f}"),
    "a column of units": csv("time,value,unit", lambda t, m: f"{t},{100 * m:.0f},cm"),
    "units in the cells": csv("time,Tide", lambda t, m: f"{t},{m / 0.3048:.2f} ft"),
    "NOAA": csv("Date Time, Water Level, Sigma, F, Quality", lambda t, m: f"{t:%F %R},{m:.3f},{m / 99:.3f},0,v"),
    "not verified yet": csv(
        "Date,Time (GMT),Predicted (ft),Verified (ft)", lambda t, m: f"{t:%F,%R},{m / 0.3048:.2f},-"
    ),
    "full-width digits": csv("time,level", lambda t, m: f"{t}," + "".join(chr(ord(c) + 0xFEE0) for c in f"{m:.2f}")),
    "date parts": csv("Year,Month,Day,Hour,Level", lambda t, m: f"{t.year},{t.month},{t.day},{t.hour},{m:.2f}"),
    "MM twice": csv("YY,MM,DD,hh,mm,WL", lambda t, m: f"{t:%y,%m,%d,%H,%M},{m:.2f}"),
    "no header": csv("", lambda t, m: f"{t.year},{t.month},{t.day},{t.hour},{m:.2f}"),
    "plain minutes": csv("time (min),level", lambda t, m: f"{(t - START) / timedelta(minutes=1)},{m:.2f}"),
    "one station": csv("station,time,height", lambda t, m: f"Reed Creek,{t},{m:.2f}") + "End of data\n",
    "highs and lows": csv("Date,Time,Height", lambda t, m: f"{t:%F,%R},{m:.2f}", TIDES),
    "highs and lows in feet": csv(
        "Date,Day,Time,Pred(Ft),High/Low",
        lambda t, m: f"{t:%Y/%m/%d,%a,%I:%M %p},{m / 0.3048:.2f},{'LH'[m > 1]}",
        TIDES,
    ),
    "a row for each day": by_day(),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_tide(gauge, form):
    read = gauge(FORMS[form])
    assert error_m(read) < 0.015
    assert None not in read.level_m
    assert read.step_h * len(read.level_m) >= 72


def test_json_with_times_and_values(gauge):
    data = [{"t": f"{t:%F %R}", "v": f"{m / 0.3048:.3f}", "s": "0.003", "f": "0,0,0,0", "q": "v"} for t, m in READINGS]
    text = json.dumps({"metadata": {"id": "1", "name": "Reed Creek"}, "data": data})
    assert (
        'names no unit. If it is not metres, say so, as with units = { level = "ft" }'
        in (gauge(text, "tide.json").reading[-1])
    )
    assert error_m(gauge(text, "tide.json", units={"level": "ft"})) < 0.002


@pytest.mark.parametrize("code", ["-9999", "99.999", "-99", "9.999", "-32767"])
def test_codes_for_missing_values_are_gaps(gauge, code):
    read = gauge(csv("time,level", lambda t, m: f"{t},{code if t.day == 15 and t.hour < 5 else round(m, 2)}"))
    assert read.level_m.count(None) == 5
    assert f"The code {code} is taken as a missing value, for 5 levels." in read.reading


def test_a_level_among_the_others_is_no_code(gauge):
    read = gauge(csv("time,level (mm)", lambda t, m: f"{t},{999 if t.hour == 4 else round(1000 * m)}"))
    assert read.level_m[4] == 0.999


def test_a_missing_tide_is_a_gap(gauge):
    read = gauge(csv("time,level", lambda t, m: f"{t},{m:.2f}", [*TIDES[:5], *TIDES[6:]]))
    assert read.step_h * read.level_m.count(None) == pytest.approx(12.42, abs=0.2)
    assert error_m(read) < 0.015


def test_a_large_range_without_a_unit_may_be_feet(gauge):
    assert "may be in feet" in gauge(csv("time,level", lambda t, m: f"{t},{m / 0.3048:.2f}")).notes[0]
    assert gauge(csv("time,level (m)", lambda t, m: f"{t},{m / 0.3048:.2f}")).notes is None


def test_a_station_is_picked_with_its_row_of_units(gauge):
    text = csv("code,time,level\n,UTC,cm", lambda t, m: f"81,{t},{50 * m:.0f}\n82,{t},{100 * m:.0f}")
    with pytest.raises(InputError, match=r"2 stations.*'code': 81, 82.*where = \{ code = \"81\" \}"):
        gauge(text)
    assert error_m(gauge(text, where={"code": "82"})) < 0.006


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (csv("time,level", lambda t, m: f"{t},{100 * m:.0f}"), r'no tide in metres.*units = \{ level = "cm" \}'),
        (
            csv("time,Reed Creek,Mill Point", lambda t, m: f"{t},{m:.2f},{m / 2:.2f}"),
            r'columns = \{ level = "Reed Creek" \} or columns = \{ level = "Mill Point" \}',
        ),
        (csv("time,level,level", lambda t, m: f"{t},{m:.2f},{m / 2:.2f}"), "Two columns are called 'level'"),
        (csv("date,level", lambda t, m: f"{t:%F},{m:.2f}"), "at midnight"),
        (csv("time,level", lambda t, m: f"{t},{m:.2f}", READINGS[::6]), "has 12 readings"),
        (csv("time,level", lambda t, m: f"{t},2.7", TIDES[::2]), "has 7 readings"),
    ],
    ids=["centimetres", "a column for each station", "twins", "dates only", "every six hours", "only high waters"],
)
def test_unclear_files_are_refused(gauge, text, message):
    with pytest.raises(InputError, match=message):
        gauge(text)
