from helpers import busy_port, listed
from portcall.reports import write_report
from portcall.scenarios import Scenario, load_scenario, read_log
from portcall.scenarios.loading import STARTER
from portcall.sim import replay, run_study

MARKUP = "<b>x</b></script><img src=x>"


def test_the_report_opens_with_the_finding_and_draws_every_chart(tmp_path, open_page):
    page = open_page(write_report(run_study(load_scenario(STARTER), replications=10), tmp_path / "r.html"))
    assert "cuts the mean wait" in page.inner_text("#finding")
    for width in (1200, 375):
        page.set_viewport_size({"width": width, "height": 900})
        page.wait_for_function(f"document.documentElement.scrollWidth <= {width}")
        assert page.locator("#finding").bounding_box()["y"] < 200
        assert page.locator(".chart:visible").count() == page.locator(".chart .cartesianlayer:visible").count() >= 7
    page.select_option(".chooser select", index=2)
    assert page.locator(".chooser .choice").last.locator(".barlayer path").count() > 20


def test_users_text_stays_text(tmp_path, open_page):
    scenario = Scenario(
        name=MARKUP,
        run={"replications": 1},
        berths={MARKUP: {}},
        ships={MARKUP: listed([0, 1], [5, 5]), "other": listed([2], [1])},
        what_if={MARKUP: {"berths": {MARKUP: {"count": 2}}}},
    )
    page = open_page(write_report(run_study(scenario), tmp_path / "r.html"))
    assert page.inner_text("h1") == MARKUP
    assert page.locator("main b, main img").count() == 0
    assert MARKUP in page.locator(".legendtext").all_text_contents()


def test_a_replay_far_from_the_log_says_so_at_the_top(tmp_path, open_page):
    (tmp_path / "log.csv").write_text("ship,arrived,berthed,departed\nA,0,50,60\nB,1,60,70\n")
    page = open_page(write_report(replay(read_log(tmp_path / "log.csv")), tmp_path / "r.html"))
    assert "far from the real port" in page.inner_text("#warnings")
    assert page.locator("#warnings").bounding_box()["y"] < page.locator("table").first.bounding_box()["y"]


def test_a_study_without_ships_still_gets_a_report(tmp_path, open_page):
    study = run_study(busy_port().changed({"ships.bulk.interarrival_h": 1e6}), ["fcfs", "priority"])
    assert "No ship arrived" in open_page(write_report(study, tmp_path / "r.html")).inner_text("main")
