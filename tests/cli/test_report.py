"""The operational report, worked on paper and on real logs."""

import zipfile
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

LOG = """ship,berth,class,arrived,berthed,departed,tonnes
=1+1,North,bulk,2024-01-01 00:00,2024-01-01 00:00,2024-01-11 00:00,2400
<b>x</b>,North,bulk,2024-01-09 00:00,2024-01-21 00:00,2024-01-26 00:00,1200
C,North,box,2024-01-10 00:00,2024-01-11 00:00,2024-01-16 00:00,
D,North,box,2024-02-01 00:00,2024-02-02 00:00,2024-02-03 00:00,
D,South,box,2024-02-01 00:00,2024-02-03 00:00,2024-03-01 00:00,
E,North,box,2024-02-05 00:00,,2024-02-06 00:00,
"""


def report(portcall, text, *options):
    Path("log.csv").write_text(text, encoding="utf-8")
    return portcall("report", "log.csv", "--out", "out", "--json", *options)


def test_a_shift_of_berth_waits_once_and_the_plain_reading_stands_beside_it(portcall):
    found = report(portcall, LOG).json
    assert (found["observed"]["calls"], found["observed"]["mean_wait_h"]) == (5, 24 * 16 / 5)
    assert (found["corrected"]["calls"], found["corrected"]["mean_wait_h"]) == (4, 24 * 14 / 4)
    assert found["corrected"]["mean_in_port_h"] == 24 * (10 + 17 + 6 + 29) / 4
    assert Path("out/left-out.csv").read_text("utf-8-sig").splitlines()[1:] == [
        "log.csv,7,no time in 'berthed'",
        "log.csv,6,a shift of berth within one call",
    ]


def test_a_month_against_the_one_before(portcall):
    found = report(portcall, LOG, "--period", "2024-02").json
    january, february = found["change"].values()
    assert list(found["change"]) == ["January 2024", "February 2024"]
    assert (january["calls"], february["calls"]) == (3, 1)
    assert (january["berth_occupancy"], february["berth_occupancy"]) == pytest.approx((20 / 31, 28 / 29))
    assert (january["wait_while_free"], january["overtaken"], january["tonnes_per_h"]) == pytest.approx(
        (5 / 13, 1 / 3, 10)
    )


def test_names_stay_text_in_the_page_and_the_workbook(portcall, open_page):
    page = open_page(report(portcall, LOG).json["report"], 375)
    assert page.locator("main b").count() == 0
    assert "<b>x</b>" in page.text_content("main")
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    worst = CalamineWorkbook.from_path("out/report.xlsx").get_sheet_by_name("Worst calls").to_python()
    assert [row[0] for row in worst] == ["Ship", "<b>x</b>", "C", "D", "=1+1"]
    with zipfile.ZipFile("out/report.xlsx") as book:
        assert not any(b"<f>" in book.read(name) for name in book.namelist())


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        "Navio;Berço;Data de chegada;Data de atracação;Data de saída\nA;1;13/03/2024 08:00;13/03/2024 "
        "20:30;14/03/2024 08:30\n",
        "Buque;Muelle;Fecha llegada;Atraque;Salida\nA;1;13/03/2024 08:00;13/03/2024 20:30;14/03/2024 08:30\n",
        "Vessel,ATA,ATB,ATD\nA,2024-03-13T08:00-03:00,2024-03-13T23:30Z,2024-03-14T12:30+01:00\n",
        "ship,Arrival date,Arrival time,Berthing date,Time,Departure "
        "date,Time\nA,3/13/2024,08:00,3/13/2024,2030,3/14/2024,8:30 AM\n",
        "call,ship,location,from,to\n7,A,Quay 1 (0 to 5),13.03.2024 20:30,14.03.2024 08:30\n"
        "7,A,Anchorage,13.03.2024 08:00,13.03.2024 20:00\n8,B,Anchorage,13.03.2024 08:00,13.03.2024 09:00\n",
        "Hora llegada;Fecha llegada;Hora atraque;Fecha atraque;Hora salida;Fecha salida\n"
        "8:00;13/3/2024;20:30;13/3/2024;8:30;14/3/2024\n",
        "ship,berth,arrived,departed\nA,Fundeio,8,20\nA,B1,20.5,26.5\nA,B2,27,33\n",
    ],
)
def test_the_same_call_written_in_other_ways(portcall, text):
    assert report(portcall, text).json["observed"] == {"calls": 1, "mean_wait_h": 12.5, "mean_at_berth_h": 12}


def test_without_arrivals_there_is_still_occupancy(portcall):
    done = report(portcall, "ship,berthed,departed\nA,0,10\nB,30,40\n")
    assert done.json["observed"] == {"calls": 2, "mean_wait_h": None, "mean_at_berth_h": 10}
    assert done.json["corrected"]["berth_occupancy"] == 0.5
    assert "waits are unknown" in done.err


def test_a_wrong_year_is_set_aside(portcall):
    rows = "".join(
        f"S{day},{2024 - (day == 20)}-03-{day} 06:00,2024-03-{day} 08:00,2024-03-{day} 20:00\n" for day in range(10, 30)
    )
    done = report(portcall, "ship,arrived,berthed,departed\n" + rows)
    assert (done.json["corrected"]["calls"], done.json["corrected"]["mean_wait_h"]) == (20, 2)
    assert "stale arrival" in done.err
    assert "Line 12" in portcall("replay", "log.csv").err


@pytest.mark.slow
def test_a_saved_study_gets_the_same_report(portcall):
    study = portcall("run", "container-quay", "--policy", "fcfs", "--replications", 1, "--out", "study", "--json").json
    found = portcall("report", "study", "--where", "case=longer-quay", "--json").json
    assert found["corrected"]["mean_wait_h"] == pytest.approx(study["results"][1]["kpis"]["mean_wait_h"]["mean"])
    productivity = study["results"][1]["kpis"]["berth_productivity"]["mean"]
    assert found["corrected"]["berth_productivity"] == pytest.approx(productivity, rel=0.01)
    assert Path("study/operations.xlsx").exists()


def test_other_results_are_kept(portcall):
    first, second = (report(portcall, LOG, "--period", month).json["report"] for month in ("2024-01", "2024-02"))
    assert (Path(first).parent.name, Path(second).parent.name) == ("out", "out-2")


@pytest.mark.parametrize(("period", "message"), [("2023", "No ship berthed in 2023"), ("March", "is not understood")])
def test_a_bad_period(portcall, period, message):
    assert message in report(portcall, LOG, "--period", period).err


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "options", "calls", "wait_h"),
    [
        ("antaq-praia-mole-2019-2024.txt", ["--where", "CDTUP=BRES003"], 956, 424.11),
        ("antaq-praia-mole-2019-2024.txt", ["--where", "CDTUP=BRES004"], 1703, 72.03),
        ("limassol-2018.xlsx", [], 138, None),
        ("paranagua-2024.csv", [], 348, None),
    ],
)
def test_real_logs(portcall, data, file, options, calls, wait_h):
    observed = portcall("report", data / "calls" / file, *options, "--json").json["observed"]
    assert (observed["calls"], observed["mean_wait_h"]) == pytest.approx((calls, wait_h), abs=0.005)


@pytest.mark.slow
def test_a_real_log_of_stays(portcall, data):
    found = portcall("report", data / "calls/tarragona-2019.xlsx", "--json").json
    assert found["observed"]["calls"] == pytest.approx(2456 - 115, rel=0.01)
    assert not any("FONDE" in berth or "(del " in berth for berth in found["by_berth"])


def test_call_numbers_may_start_again(portcall):
    rows = "".join(
        f"1,A,Anchorage,{y}-01-13 00:00,{y}-01-14 00:00\n1,A,B,{y}-01-14 00:00,{y}-01-15 00:00\n" for y in (2023, 2024)
    )
    found = report(portcall, "call,ship,berth,from,to\n" + rows).json["corrected"]
    assert (found["calls"], found["mean_in_port_h"]) == (2, 48)


def test_a_stay_counts_once_however_it_is_repeated(portcall):
    Path("more.csv").write_text("ship,arrived,berthed,departed\nA,8.0,20.50,32.5\n")
    found = report(portcall, "ship,arrived,berthed,departed,id\nA,8,20.5,32.5,1\nA,8,20.5,32.5,2\n", "more.csv").json
    assert (found["observed"]["calls"], found["corrected"]["calls"], found["corrected"]["mean_at_berth_h"]) == (
        2,
        1,
        12,
    )
