"""Sweeps, capacity, bottlenecks and export from the command line."""

import json
from pathlib import Path

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from helpers import busy_port
from portcall.sim import run_study

QUICK = ("--replications", 4, "--set", "run.days=60")


def test_a_grid_is_ranked_and_drawn_as_curves_and_a_heat_map(portcall, open_page):
    portcall("new")
    grid = ("--vary", "traffic_scale=0.8,1,1.2", "--vary", "berths.main.speed=1,1.3")
    printed = portcall("run", "port.toml", *QUICK, *grid, "--json").json
    assert len(printed["results"]) == 2 * 6 * 2
    page = open_page(printed["report"])
    assert page.locator("#ranking tbody tr").count() == 24
    assert page.locator(".heatmaplayer image").count() == 1
    wait_h = printed["results"][0]["kpis"]["mean_wait_h"]["mean"]
    assert wait_h in page.evaluate("document.querySelector('.chart').data.flatMap(curve => curve.y)")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--vary", "berths.pier.count=2,0"], "case berths.pier.count=0"),
        (["--vary", "ships.deep-sea.handling=1,2"], "Did you mean 'handling_h'"),
        (["--vary", "traffic_scale="], "at least 1"),
        (["--vary", "traffic_scale=1,2,3", "--replications", 90_000], "calls; the limit is"),
        (["--max-replications", 50], "caps --precision"),
    ],
)
def test_a_bad_study_is_refused_before_anything_runs(portcall, arguments, message):
    finished = portcall("run", "praia-mole", *arguments)
    assert finished.code == 2
    assert message in finished.err
    assert not Path("results").exists()


@pytest.mark.slow
def test_the_default_folder_is_resumed_or_numbered(portcall):
    folders = [
        Path(portcall("run", "praia-mole", *QUICK, *more, "--json").json["report"]).parent.name
        for more in ([], ["--seed", 2], ["--replications", 6], ["--seed", 2])
    ]
    assert [name.removeprefix("praia-mole-coal-pier") for name in folders] == ["", "-2", "", "-2"]


@pytest.mark.slow
def test_report_rebuilds_the_same_report(portcall):
    portcall("run", "praia-mole", *QUICK, "--vary", "traffic_scale=1,1.1", "--out", "study")
    first = Path("study/report.html").read_bytes()
    Path("study/report.html").unlink()
    assert portcall("report", "study").code == 0
    assert Path("study/report.html").read_bytes() == first


def test_capacity_and_bottlenecks_lead_with_their_answer(portcall, open_page):
    portcall("new")
    found = portcall("capacity", "port.toml", "--limit", "bulk", "--policy", "fcfs", *QUICK, "--json").json
    assert json.loads(Path(found["report"]).with_name("capacity.json").read_text())["results"] == found["results"]
    assert "the port can take" in open_page(found["report"]).inner_text("#finding")
    found = portcall("bottlenecks", "port.toml", "--replications", 10, "--json").json
    assert "Main: 20% faster handling" in open_page(found["report"]).inner_text("#finding .headline")


@pytest.mark.slow
def test_export_gives_the_same_tables_and_text_stays_text(portcall):
    study = run_study(busy_port(what_if={"=1+1": {"berths.pier.count": 3}}), replications=3, out="study")
    assert portcall("export", "study").code == portcall("export", "study", "--out", "tables").code == 0
    header, *rows = CalamineWorkbook.from_path("study/study.xlsx").get_sheet_by_name("ranking").to_python()
    sheet = pd.DataFrame(rows, columns=header)
    assert list(sheet.case) == ["=1+1", "base"]
    assert list(sheet["mean"]) == pytest.approx(list(study.ranking()["mean"]))
    calls = pd.read_csv("tables/calls.csv")
    assert set(calls.case) == {"'=1+1", "base"}
    assert list(calls.wait_h) == pytest.approx(list(study.calls.wait_h))
    assert "may hold your edits" in portcall("export", "study").err


def test_a_notebook_shows_a_table_and_no_markup_of_the_users():
    shown = run_study(busy_port(name="<i>", what_if={"<b>": {"berths.pier.count": 3}}))._repr_html_()
    assert "<table" in shown
    assert ("&lt;b&gt;" in shown, "<b>" in shown, "<i>" in shown) == (True, False, False)
