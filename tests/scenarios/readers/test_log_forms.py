"""Logs in the forms that ports really have."""

import shlex
from datetime import datetime, timedelta
from itertools import permutations

import numpy as np
import pytest

from helpers import ROOT
from portcall.scenarios import InputError, read_log

FILES = ROOT / "tests/cases/files"


@pytest.mark.slow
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
    warnings = [notice["text"] for notice in found["notices"] if notice["code"] != "few-calls-reported"]
    assert said in " ".join(warnings) if said else warnings == []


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


@pytest.mark.parametrize("spelling", ["%d/%m/%Y -%H:%M", "%d/%m/%Y- %H:%M", "%d/%m/%Y - %H.%M", "%d/%m/%y  – %H%M"])
def test_a_dash_before_the_time_of_day_with_any_spacing(tmp_path, spelling):
    calls, hours = port()
    rows = [[ship, *(time.strftime(spelling) for time in times)] for ship, *times in calls]
    assert_has(read_log(saved(tmp_path, ["ship", "arrived", "berthed", "departed"], rows)), hours)


def with_statuses(tmp_path, title, statuses):
    rows = [[*call, status] for call, status in zip(port()[0], statuses, strict=True)]
    return saved(tmp_path, ["ship", "arrived", "berthed", "departed", title], rows)


@pytest.mark.parametrize("title", ["status", "phase"])
def test_ships_that_are_inbound_or_still_working_are_left_out(tmp_path, title):
    log = read_log(with_statuses(tmp_path, title, ["Working"] + ["Departed"] * 29 + ["Working"] * 2 + ["Inbound"] * 8))
    assert_has(log, port()[1][:30])
    assert log.left_out.reason.str[:7].value_counts().to_dict() == {"planned": 8, "still i": 2}


def test_inbound_as_a_direction_is_no_status(tmp_path):
    assert_has(read_log(with_statuses(tmp_path, "status", ["Inbound", "Outbound"] * 20)), port()[1])


def test_an_unknown_status_after_the_last_finished_call_gets_a_warning(tmp_path, portcall):
    file = with_statuses(tmp_path, "status", ["Closed"] * 30 + ["Open"] * 10)
    log = read_log(file)
    assert len(log.calls) == 40
    options = shlex.split(str(log.notices[0].remedy))
    assert portcall("report", file, *options, "--json").json["observed"]["calls"] == 30


def test_a_cut_off_ahead_of_the_berthing_is_not_the_arrival(tmp_path):
    calls, hours = port()
    rows = [
        [ship, berthed - timedelta(hours=12), berthed, departed, "DEPARTED" if at < 39 else "ARRIVED"]
        for at, (ship, _, berthed, departed) in enumerate(calls)
    ]
    log = read_log(saved(tmp_path, ["배", "마감", "접안 예정", "출항 예정", "상태"], rows))
    assert not log.has_arrivals
    assert sorted(log.calls.departed_h - log.calls.berthed_h) == sorted(hours[:39, 2] - hours[:39, 1])
    assert "'마감' is always the same time ahead" in log.warnings[0]
    assert "may be estimates" in log.warnings[1]


def test_a_log_that_ends_at_the_berthing_is_refused(tmp_path):
    file = saved(tmp_path, ["ship", "arrival", "made fast"], [call[:3] for call in port()[0]])
    with pytest.raises(InputError, match="No column gives the departures"):
        read_log(file)


def test_empty_departures_are_not_replaced_by_other_dates(tmp_path, portcall):
    rows = [[ship, berthed, departed, "", "", arrived, berthed] for ship, arrived, berthed, departed in port()[0]]
    file = saved(tmp_path, ["ship", "eta", "etd", "ata", "atd", "gate opens", "gate closes"], rows)
    with pytest.raises(InputError, match=r"'atd' is empty.* --column berthed=eta --column departed=etd "):
        read_log(file)
    found = portcall("report", file, "--column", "berthed=eta", "--column", "departed=etd", "--json").json
    assert found["observed"]["calls"] == 40


def test_a_logs_own_durations_show_which_of_many_times_count(tmp_path):
    calls, hours = port()
    rows = [
        [
            ship,
            arrived,
            arrived + (berthed - arrived) / 2,
            berthed,
            f"{berthed:%d/%m/%y %H:%M}",
            berthed + (departed - berthed) / 2,
            departed,
            *np.diff(own),
        ]
        for (ship, arrived, berthed, departed), own in zip(calls, hours, strict=True)
    ]
    log = read_log(saved(tmp_path, ["ship", "p", "q", "r", "r raw", "s", "t", "wait_hr", "berth_stay_hr"], rows))
    assert_has(log, hours)


def test_events_without_a_ship_are_joined_to_none(tmp_path):
    events = [("Kite", "arrival", 1), ("", "arrival", 2), ("Kite", "departure", 3), ("", "departure", 9)]
    log = read_log(saved(tmp_path, ["ship", "what", "when"], [[*own, f"2024-03-01 0{h}:00"] for *own, h in events]))
    assert log.calls.ship.tolist() == ["Kite"]
    assert log.left_out.reason.tolist() == ["no event that says when it departed", "no event that says when it arrived"]


def test_the_ports_in_a_log_of_events_are_its_terminals(tmp_path, portcall):
    rows = [
        [ship, event, time, ["Ayr", "Bude"][at % 2], ["Bude", "Ayr"][at % 2]]
        for at, (ship, _, *times) in enumerate(port()[0])
        for event, time in zip(["arrival", "departure"], times, strict=True)
    ]
    file = saved(tmp_path, ["ship", "what", "when", "port at call", "last port"], rows)
    assert portcall("report", file, "--json").json["columns"]["terminal"] == ["port at call"]


def test_events_of_no_ship_at_all_are_refused(tmp_path):
    file = saved(tmp_path, ["what", "when"], [["arrival", "2024-03-01 01:00"], ["departure", "2024-03-01 09:00"]])
    with pytest.raises(InputError, match="--column ship=HEADER"):
        read_log(file)


def test_excels_day_numbers_are_paired_with_the_times_of_day(tmp_path):
    calls, hours = port()
    rows = [
        [ship, *(part for time in times for part in ((time - datetime(1899, 12, 30)).days, f"{time:%H:%M}"))]
        for ship, *times in calls
    ]
    header = [
        "ship",
        *(f"{event} {part}" for event in ("arrival", "berthing", "departure") for part in ("date", "time")),
    ]
    assert_has(read_log(saved(tmp_path, header, rows), dates="excel"), hours)
