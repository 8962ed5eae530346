"""Logs in the forms that ports really have."""

import shlex
from datetime import datetime, timedelta
from itertools import permutations

import numpy as np
import pytest

from helpers import ROOT
from portcall.scenarios import InputError, read_log

FILES = ROOT / "tests/cases/files"


@pytest.mark.parametrize(
    ("command", "calls", "wait_h", "at_berth_h", "said"),
    [
        ("clock.csv", 8, 2.75, 9.69, ""),
        ("cargo-filter.csv --where 'cargo type=grain'", 3, 18, 28, ""),
        ("cargo-filter.csv --where 'berth=North quay'", 3, 18, 28, ""),
        ("planned.csv", 5, 10, 12.2, "Left out 5 of 10 rows: planned"),
        ("anchorage-code.csv", 12, None, 8.67, "'99Z' looks like an anchorage"),
        ("anchorage-code.csv --anchorage 99Z", 6, 5.08, 12.25, ""),
        ("events.csv", 6, None, 9.92, "Each row is an event"),
        ("two-times.csv", 8, None, 11.06, "'ata' is taken as the berthing"),
        ("row-as-header.csv", 8, None, 8.19, "'Fest' as berthed and 'Los' as departed"),
        ("row-as-header.csv --column berthed=Fest --column departed=Los", 8, None, 8.19, "waits are unknown"),
        ("ragged.csv", 8, 5.13, 12.25, "beyond the last header"),
        ("few-bad-cells.csv", 33, None, 24, "Left out 3 of 36 rows"),
    ],
)
def test_the_known_files(portcall, command, calls, wait_h, at_berth_h, said):
    file, *options = shlex.split(command)
    found = portcall("report", FILES / file, *options, "--json").json
    observed = found["observed"]
    assert (observed["calls"], observed["mean_at_berth_h"]) == (calls, pytest.approx(at_berth_h, abs=0.006))
    assert observed["mean_wait_h"] == (wait_h and pytest.approx(wait_h, abs=0.006))
    assert said in " ".join(found["warnings"]) if said else found["warnings"] == []


def test_no_sentence_speaks_of_an_unknown_wait(portcall):
    first_lines = portcall("report", FILES / "dash.csv").out.split("\n\n")[0]
    assert "37 ships called" in first_lines
    assert "–" not in first_lines


def test_the_reading_is_on_the_screen_in_the_json_and_on_the_page(portcall, tmp_path):
    sentence = "arrived from 'ArrivalDate' with 'ArrivalTime'"
    assert sentence in portcall("report", FILES / "clock.csv").out
    assert sentence in portcall("replay", FILES / "clock.csv").out
    found = portcall("report", FILES / "clock.csv", "--json", "--out", "a").json
    assert (found["columns"]["arrived"], found["unused_columns"]) == (["ArrivalDate", "ArrivalTime"], [])
    assert sentence.replace("'", "&#39;") in (tmp_path / "a/report.html").read_text()


def test_a_filter_on_tarragonas_cargo_keeps_the_time_at_anchor(data):
    calls = read_log(data / "calls/tarragona-2019.xlsx", where={"Mercaderia": "Cereales y su harina"}).calls
    assert (calls.berthed_h - calls.arrived_h).mean() == pytest.approx(31, abs=0.5)


def port(count=40):
    """Each call's ship, and its three times."""
    luck = np.random.default_rng(1)
    hours = np.cumsum(luck.integers(1, 60, (count, 3)), axis=1) / 2 + 20 * np.arange(count)[:, None]
    names = ["Aurora", "Boreas", "Castor", "Dorado", "Electra", "Fulmar", "Gannet", "Heron", "Ibis", "Jade", "Kite"]
    times = [[datetime(2024, 3, 1) + timedelta(hours=hour) for hour in own] for own in hours]
    return [(names[at % len(names)], *own) for at, own in enumerate(times)], hours


def saved(tmp_path, header, rows):
    (tmp_path / "log.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in [header, *rows]))
    return tmp_path / "log.csv"


def assert_has(log, hours):
    times = log.calls[["arrived_h", "berthed_h", "departed_h"]].to_numpy()
    assert sorted(times.tolist()) == sorted(hours.tolist())


@pytest.mark.parametrize("order", list(permutations([1, 2, 3])))
def test_times_under_unknown_titles_are_told_apart_by_their_order(tmp_path, order):
    calls, hours = port()
    rows = [[call[0], *(call[at] for at in order)] for call in calls]
    log = read_log(saved(tmp_path, ["선명", "가", "나", "다"], rows))
    assert_has(log, hours)
    assert "their order within rows" in log.warnings[0]


def test_where_several_readings_fit_the_options_to_paste_are_printed(tmp_path, portcall):
    calls, _ = port()
    rows = [[*call, call[3] + timedelta(hours=2)] for call in calls]
    file = saved(tmp_path, ["Schiff", "Zeit A", "Zeit B", "Zeit C", "Zeit D"], rows)
    with pytest.raises(InputError, match="more than one reading fits") as refused:
        read_log(file)
    for options in str(refused.value).splitlines()[1:]:
        assert portcall("report", file, *shlex.split(options), "--json").json["observed"]["calls"] == 40


@pytest.mark.parametrize("events", [("ANCHORED", "MOORED", "DEPARTED"), ("가", "나", "다")])
def test_a_row_per_event_in_any_order(tmp_path, events):
    calls, hours = port()
    rows = [[ship, event, time] for ship, *times in calls for event, time in zip(events, times, strict=True)]
    np.random.default_rng(2).shuffle(rows)
    assert_has(read_log(saved(tmp_path, ["vessel", "what", "when"], rows)), hours)


def test_a_time_of_day_is_paired_with_a_date_that_was_mapped_by_hand(tmp_path):
    calls, hours = port()
    rows = [[ship, *(part for time in times for part in str(time).split())] for ship, *times in calls]
    file = saved(tmp_path, ["ship", "p", "q", "r", "s", "t", "u"], rows)
    assert_has(read_log(file, columns={"arrived": "p", "berthed": "r", "departed": "t"}), hours)


def test_labels_that_differ_by_width_or_a_full_stop_are_one(tmp_path):
    rows = [[*call, berth] for call, berth in zip(port(3)[0], ["Pier A", "Ｐｉｅｒ Ａ", "Pier A."], strict=True)]
    log = read_log(saved(tmp_path, ["ship", "arrived", "berthed", "departed", "berth"], rows))
    assert set(log.calls.berth) == {"Pier A"}


def test_stays_of_no_length_get_a_warning(tmp_path):
    rows = [[ship, arrived, berthed, berthed] for ship, arrived, berthed, _ in port()[0]]
    log = read_log(saved(tmp_path, ["ship", "arrived", "berthed", "departed"], rows))
    assert "100% of the stays last no time at all" in " ".join(log.warnings)
