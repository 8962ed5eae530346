import json
from pathlib import Path

import pytest

SEVEN = "ship,arrival,handling\nA,12,7\nB,22,22\nC,27,13\nD,28,6\nE,11,14\nF,21,7\nG,5,18\n"


def plan(portcall, text, *options):
    Path("ships.csv").write_text(text, encoding="utf-8")
    return portcall("plan", "berths", "ships.csv", *options)


def test_one_line_of_json_for_each_file(portcall):
    Path("one.txt").write_text("2\r\n1\r\n0 1 \r\n3\r\n4\r\n2\r\n99 99\r\n50 50 50\r\n")
    Path("two").write_text(" 2 2\n5 0\n9 1\n0 99 99\n0 99 99\n0 0\n50 50\n0 225 0 2\n")
    lines = portcall("plan", "berths", "one.txt", "two", "--policy", "exact", "--json").out.splitlines()
    one, two = map(json.loads, lines)
    assert (one["file"], one["value"], one["bound"], one["optimal"]) == ("one.txt", 13, 13, True)
    assert all(line["warnings"] == [notice["text"] for notice in line["notices"]] for line in (one, two))
    assert [(ship["berth"], ship["start"], ship["end"]) for ship in two["ships"]] == [(1, 0, 5), (2, 0, 1)]


def test_dates_and_a_column_for_each_berth(portcall):
    text = "Line-up\nNavio;ETA;Handling North (h);handling_south\nA;13/03/2024 08:00;10,5;\nB;13/03/2024 09:30;2;4:15\n"
    ships = plan(portcall, text, "--json").json["ships"]
    assert [(ship["berth_name"], ship["end_time"]) for ship in ships] == [
        ("North", "2024-03-13 18:30"),
        ("south", "2024-03-13 13:45"),
    ]


def test_without_arrivals_all_ships_are_there_at_zero(portcall):
    done = plan(
        portcall, "ship,handling,weight,lenght\nA,4,1,9\nB,3,3,9\nTotal,7,4,\n", "--objective", "wait", "--json"
    )
    assert done.json["value"] == 3
    assert all(words in done.err for words in ("hour 0", "--berths", "'lenght'", "row of totals"))


def test_places_from_a_scenario(portcall):
    text = "ship,arrival,handling,length\nA,0,9,400\nB,0,5,400\nC,0,2,400\n"
    ships = plan(portcall, text, "--port", "container-quay", "--policy", "exact", "--json").json["ships"]
    assert [ship["start"] for ship in ships] == [3, 0, 0]
    assert abs(ships[1]["position_m"] - ships[2]["position_m"]) >= 425


def test_the_chart_opens_and_names_stay_text(portcall, open_page):
    text = "ship,arrival,handling,length\n=1+1,0,9,200\n<b>x</b>,1,5,300\n"
    for _ in range(2):
        assert plan(portcall, text, "--quay", 400, "--out", "out").code == 0
    assert len(list(Path("out").iterdir())) == 6
    assert "'=1+1" in Path("out/ships-plan.csv").read_text("utf-8")
    page = open_page("out/ships-plan.html", 375)
    assert page.locator(".bartext").all_text_contents() == ["=1+1", "<b>x</b>", "=1+1"]
    assert page.locator("main b").count() == 0


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (SEVEN.replace("22,22", "22,-1"), [], "line 3, column 'handling'"),
        (SEVEN.replace("22,22", ",22"), [], "line 3, column 'arrival'"),
        (SEVEN, ["--quay", 500], "needs each ship's length"),
        (SEVEN, ["--time-limit", 0], "time limit"),
        (SEVEN, ["--eta-error", 1], "--eta-error and --handling-error are for the ranges. Add --replications 500."),
        (SEVEN, ["--replications", 1], "ships.csv: --replications: It must be from 2"),
        (SEVEN, ["--clearance", 5], "Add --quay METRES."),
        (SEVEN, ["--policy", "anneel"], "Did you mean 'anneal'"),
        ("ship,arrival,handling (m)\nA,0,2\n", [], "has a unit of length"),
        ("ship,arrival,handling\nA,0800,2\n", [], "time of day"),
        ("ship,handling 1,handling 2\nA,1,2\n", ["--berths", 3], "handling times for 2 berths"),
        ("ship,arrival,handling,deadline\nA,0,9,9\nB,0,5,9\n", ["--policy", "exact"], "No plan can serve"),
        ("2\n1\n0 1\n3\n4\n", [], "ends before ship 2's handling"),
        ("2\n1\n0\n", [], "line 3: It has 1 number, and"),
    ],
)
def test_bad_input(portcall, text, options, message):
    done = plan(portcall, text, *options)
    assert done.code == 2
    assert message in done.err


@pytest.mark.slow
def test_the_bound_is_in_the_finding(portcall):
    done = portcall("run", "container-quay", "--bound", "--replications", 2, "--set", "run.days=15", "--out", "out")
    assert "better queue can save at most" in done.out
    assert "better queue can save at most" in Path("out/report.html").read_text("utf-8")


def test_a_lone_column_that_starts_with_handling_is_no_berth(portcall):
    done = plan(portcall, "ship,handling,handling cranes\nA,20,2\nB,30,3\n", "--berths", 1, "--json")
    assert done.json["value"] == 70
    assert "'handling cranes'" in done.err


def test_early_late(portcall):
    found = plan(
        portcall, "ship,handling,due,early_cost,late_cost\nA,4,10,1,5\nB,4,12,1,5\n", "--policy", "jit-beam", "--json"
    ).json
    assert (found["objective"], found["value"], [ship["start"] for ship in found["ships"]]) == ("early-late", 2, [4, 8])
