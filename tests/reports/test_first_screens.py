"""Every report but the study's opens with one screen in people's words, which prints as one page."""

from pathlib import Path

import pandas as pd
import pytest

from helpers import ROOT, busy_port, raw_keys
from portcall import sim
from portcall.policies.notices import Severity, as_given, doubt, setting
from portcall.reports import write_investment, write_operations
from portcall.reports.logs.operations_charts import monthly_charts
from portcall.reports.logs.operations_findings import doubts_on
from portcall.reports.wording.doubts import sorted_out
from portcall.scenarios import read_log

SAMPLES = ROOT / "docs/samples"
A4_WIDTH, A4_HEIGHT = 688, 1016
"""In pixels, inside the margins."""
COMMANDS = {
    "operations": "report calls.csv",
    "backtest": "backtest calls.csv --split 2025-07-01",
    "calibration": "calibrate calls.csv",
    "berths": "plan berths tomorrow.csv --now 126 --replications 3 --policy shortest-first",
    "stowage": "plan stowage cargo.csv --stacks 50 --tiers 6 --policy rule-3",
    "baplie": "report arrival.edi",
    "vessel": "plan stowage load-list.csv --vessel feeder-1000 --aboard arrival.edi --policy blocks "
    "--route DEHAM,SEGOT,PLGDN,LTKLJ,FIHEL",
}


def assert_one_screen(open_page, path, *keys):
    assert raw_keys(path, *keys) == []
    page = open_page(path)
    screen = page.locator(".first-screen")
    assert screen.locator(".question").inner_text().endswith("?") and " --" not in screen.inner_text()
    assert screen.locator("figure").count() == 1 and 2 <= screen.locator(".key-figures strong").count() <= 5
    bottom = "document.querySelector('.first-screen').getBoundingClientRect().bottom"
    assert page.evaluate(bottom) <= 900
    page.set_viewport_size({"width": A4_WIDTH, "height": A4_HEIGHT})
    page.emulate_media(media="print")
    assert page.evaluate(bottom) <= A4_HEIGHT
    return screen.inner_text()


@pytest.mark.slow
@pytest.mark.xdist_group("compiling")
@pytest.mark.parametrize("kind", COMMANDS)
def test_each_command(kind, portcall, open_page, monkeypatch, calibrate_once):
    monkeypatch.setattr(sim, "calibrate", calibrate_once)
    words = [SAMPLES / word if (SAMPLES / word).exists() else word for word in COMMANDS[kind].split()]
    assert portcall(*words, "--out", "port.toml" if kind == "calibration" else "out").code == 0
    (path,) = Path().rglob("*.html")
    assert_one_screen(open_page, path, "rule-3", "main")


def test_a_simulated_run_and_an_investment_case(tmp_path, open_page):
    port = busy_port(
        what_if={
            "third-berth": {"berths": {"pier": {"count": 3}}, "yearly_cost": 1e6},
            "no_cost": {"handling_scale": 0.9},
        },
        investment={"first_year": 2030, "years": 2, "growth": 0.02, "discount_rate": 0.08, "ship_day": 20_000},
    )
    run = sim.operations_of(sim.run_study(port, replications=1, jobs=1), run={"case": "third-berth"})
    assert "another run would differ" in assert_one_screen(
        open_page, write_operations(run, tmp_path / "a.html"), "third-berth"
    )
    case = write_investment(sim.appraise(port, replications=2, jobs=1), tmp_path / "b.html")
    assert "No cost is given for “No cost”" in assert_one_screen(open_page, case, "third-berth")


def sample_log(path, **columns):
    pd.read_csv(SAMPLES / "calls.csv").head(60).assign(**columns).to_csv(path, index=False)
    return read_log(path)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "columns", "name"),
    [
        ("calls.csv", {"CDTUP": "BRPNG", "Porto Atracação": "Paranaguá"}, "Paranaguá"),
        ("calls.csv", {"Terminal": "North Quay"}, "North Quay"),
        ("port_calls-2024.csv", {}, "The port in port_calls-2024.csv"),
        ("bahia-blanca_2023-2024.csv", {}, "Bahia Blanca 2023-2024"),
    ],
)
def test_the_ports_name(tmp_path, file, columns, name):
    assert sim.operations_of(sample_log(tmp_path / file, **columns)).summary()["port"] == name


def test_a_group_has_a_title_beside_its_key(tmp_path):
    sample_log(tmp_path / "a.csv", Berth=["212", "214", "7"] * 20)
    log = read_log(tmp_path / "a.csv", groups={"Cais da BTP (SSZ 41)": ["7"], "dry-bulk": ["212", "214"]})
    titles = {group["name"]: group["title"] for group in sim.operations_of(log).summary()["groups"]}
    assert titles == {"cais-da-btp-ssz-41": "Cais da BTP (SSZ 41)", "dry-bulk": "Dry bulk"}


def test_a_part_of_a_month_is_in_no_chart():
    operations = sim.operations_of(read_log(SAMPLES / "calls.csv"), "2024-01-28..2024-03-31")
    assert operations.tables["month"].index[0] == "Jan 2024 (part)"
    assert [chart["data"][0]["x"] for chart in monthly_charts(operations).values()] == [["Feb 2024", "Mar 2024"]] * 3


@pytest.mark.parametrize(("blanks", "is_doubt"), [(1, False), (12, True)])
def test_a_few_unusable_rows_are_routine_and_many_are_not(tmp_path, blanks, is_doubt):
    log = sample_log(tmp_path / "a.csv", ATB=lambda calls: calls["ATB"].where(calls.index >= blanks))
    doubts = doubts_on(sim.operations_of(log))
    assert bool(doubts.shown) == is_doubt and f"Left out {blanks} of 60" in doubts.notes[0]


def test_a_possible_misreading_stands_beside_the_answer(tmp_path):
    log = sample_log(tmp_path / "a.csv", ATA=lambda calls: calls["ATB"])
    assert "may not record waiting" in doubts_on(sim.operations_of(log)).shown[0]


def test_no_doubt_is_lost_for_want_of_room():
    remedied = doubt("waits-unknown", remedy=setting("column"))
    old, odd, routine = as_given("It is old."), as_given("It is odd."), as_given("Routine.", Severity.NOTE)
    doubts = sorted_out([routine, remedied, old, odd, old], lines=2)
    assert doubts.shown[:2] == ["The log has no arrival times, so waits are unknown.", "It is old."]
    assert "Further doubts" in doubts.shown[2]
    assert (doubts.further, doubts.notes) == (["It is odd."], [remedied.text, "Routine."])
