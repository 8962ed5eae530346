"""The replay in a study's report, driven in Chromium."""

import numpy as np
import pytest

from helpers import busy_port
from portcall.reports import write_report
from portcall.sim import run_study

SHIPS = """scene => Array.from(scene.querySelectorAll(".ship:not(.unmeasured)"),
    ship => [+ship.dataset.call, ship.dataset.stage, ship.closest("[data-berth]")?.dataset.berth ?? null])"""


def shown(page, hour):
    page.locator("#playback input").fill(str(hour))
    return [sorted(map(tuple, ships)) for ships in page.locator(".scene").evaluate_all(f"all => all.map({SHIPS})")]


def expected(calls, hour, passage_h):
    ships = []
    for call in calls.itertuples():
        edges_h = [call.arrived_h, call.berthed_h - passage_h, call.berthed_h, call.departed_h]
        stage = [None, "anchorage", "inbound", "berth", "outbound", None][
            np.searchsorted([*edges_h, call.departed_h + passage_h], hour, "right")
        ]
        ships += [(call.call, stage, call.berth if stage == "berth" else None)] if stage else []
    return sorted(ships)


@pytest.mark.parametrize("passage_h", [0, 2])
def test_the_ships_shown_at_an_hour_are_those_of_the_calls_table(tmp_path, open_page, passage_h):
    port = busy_port().changed({"fairway.channel.passage_h": passage_h, "traffic_scale": 0.9} if passage_h else {})
    study = run_study(port, ["fcfs", "shortest-first"], replications=2)
    page, stages, differ = open_page(write_report(study, tmp_path / "r.html")), set(), False
    for hour in np.random.default_rng(1).uniform(0, 60 * 24, 25).round(2):
        sides = shown(page, hour)
        for ships, policy in zip(sides, ["fcfs", "shortest-first"], strict=True):
            calls = study.calls[(study.calls.policy == policy) & (study.calls.replication == 0)]
            assert ships == expected(calls, hour, passage_h)
        stages, differ = stages | {stage for _, stage, _ in sides[0]}, differ or sides[0] != sides[1]
    assert differ
    assert stages == {"anchorage", "berth", *["inbound", "outbound"] * bool(passage_h)}


def test_it_plays_pauses_and_shows_another_result(tmp_path, open_page):
    study = run_study(busy_port(what_if={"third": {"berths.pier.count": 3}}), ["fcfs", "priority"], replications=2)
    page = open_page(write_report(study, tmp_path / "r.html"), 375)
    page.click("summary:has-text('Watch the port')")
    page.click("#playback button")
    page.wait_for_function("document.querySelector('#playback input').value > 1")
    page.click("text=Pause")
    paused_at = page.input_value("#playback input")
    right = page.locator(".scene").nth(1)
    assert right.locator(".berth").count() == 2
    right.locator("select").select_option("Third · First come, first served")
    assert right.locator(".berth").count() == 3
    assert page.input_value("#playback input") == paused_at
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
