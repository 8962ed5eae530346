"""What a director sees of a study."""

import re

import pytest

from helpers import ROOT, busy_port, listed, raw_keys
from portcall.policies.notices import Severity, as_given, doubt, setting
from portcall.reports import write_report
from portcall.reports.study.capacity import write_capacity
from portcall.reports.study.slot import write_window_search
from portcall.reports.study.summary_page import summary_page
from portcall.reports.wording.doubts import of_a_study
from portcall.reports.wording.numbers import as_change, in_words
from portcall.reports.wording.titles import Titles
from portcall.scenarios import Scenario, load_scenario, read_log
from portcall.sim import find_bottlenecks, find_capacity, replay, run_study
from portcall.sim.studies.questions.slot import search_windows
from portcall.sim.studies.runner import Execution
from portcall.sim.studies.study import summary_of

THIRD = {"third-berth": {"berths.pier.count": 3}}
TERMINAL = ROOT / "tests/cases/answers/container-terminal.toml"


def page_of(scenario, **more):
    return summary_page(summary_of(run_study(scenario, jobs=1, **more)))


def test_every_what_if_is_answered_on_the_first_page_with_the_harm_first(tmp_path, open_page):
    port = load_scenario(TERMINAL).changed({"run.days": 140})
    report = write_report(run_study(port, replications=4, jobs=1), tmp_path / "r.html")
    page = open_page(report)
    told = page.locator("#finding p").all_inner_texts()
    assert told[1].startswith("The option “Week closure” costs ships") and told[1].endswith("once.")
    assert [any(words in text.lower() for text in told[2:]) for words in ("new service", "ninth crane")] == [True, True]
    assert page.locator(".detail").bounding_box()["y"] < 900
    assert raw_keys(report, *port.what_if) == []
    assert open_page(report, width=390).evaluate("document.documentElement.scrollHeight") < 2200


@pytest.mark.slow
def test_no_kind_of_study_shows_a_key_in_its_headings_or_findings(tmp_path):
    grid = {
        "traffic_scale": [1, 1.217, 1.5],
        "berths.pier.changeover_h": [0, 1],
        "ships.bulk.handling_h.mean": [16, 17],
    }
    (tmp_path / "log.csv").write_text("ship,arrived,berthed,departed\nA,0,50,60\nB,1,60,70\n")
    port, few = busy_port(what_if=THIRD), {"replications": 2, "jobs": 1}
    studies = [
        run_study(busy_port(), **few),
        run_study(port.changed({"vary": grid}), ["fcfs", "shortest-first"], **few),
        run_study(port.changed({"vary": {"berths.pier.count": [1, 2, 4]}}), bound=True, **few),
        find_bottlenecks(port, **few),
        replay(read_log(tmp_path / "log.csv"), ["fcfs", "aloca-berco"]),
    ]
    pages = [write_report(study, tmp_path / f"{at}.html") for at, study in enumerate(studies)]
    pages.append(write_capacity(find_capacity(port, "bulk", **few), tmp_path / "capacity.html"))
    terminal = load_scenario(TERMINAL).changed({"run.days": 14, "run.warmup_days": 0})
    search = search_windows(terminal, "NEW", "windows", 84, Execution(1), replications=2)
    pages.append(write_window_search(search, tmp_path / "slot.html"))
    assert [raw_keys(page, "third-berth", "new-service") for page in pages] == [[]] * len(pages)


def test_the_chart_and_the_sentence_give_the_same_widest_range():
    page = page_of(busy_port(what_if=THIRD, observed_days=60))
    bar = page.chart["data"][0]
    mean, up, down = -bar["x"][0], bar["error_x"]["arrayminus"][0], bar["error_x"]["array"][0]
    assert up > 1.5 * down
    assert in_words({"mean": mean, "low": mean - down, "high": mean + up}, "h") in page.answer


@pytest.mark.parametrize(("ship_day", "verdict"), [(6000, "pays: it gains USD 10,000"), (4000, "does not pay")])
def test_the_price_of_a_ships_day_values_time_in_place_of_demurrage(ship_day, verdict):
    """Two ships come together in a fifth of a year, and a second berth saves one of them two days."""
    port = Scenario(
        run={"days": 73, "warmup_days": 0, "replications": 1},
        berths={"pier": {}},
        ships={"ship": listed([0, 0], [48, 48], laytime={"allowed_h": 48, "demurrage_per_day": 1e6})},
        what_if={"second-berth": {"berths.pier.count": 2, "yearly_cost": 50_000}},
        investment={"first_year": 2030, "growth": 0.03, "discount_rate": 0.08, "ship_day": ship_day},
    )
    summary = summary_of(run_study(port))
    assert summary.results[1].net_gain["mean"] == pytest.approx(10 * ship_day - 50_000)
    assert summary_page(summary).answer.startswith(f"The option “Second berth” {verdict}")


def test_of_very_many_changes_the_largest_are_told_and_all_are_in_the_table():
    what_if = {f"speed-{at}": {"berths.pier.speed": 1 + at / 10} for at in range(1, 10)}
    page = page_of(busy_port(what_if=what_if))
    assert page.answer.startswith("The option “Speed 9” cuts")
    assert [row[0][0] for row in page.table.rows] == ["As it is", *(f"Speed {at}" for at in range(9, 0, -1))]


@pytest.mark.slow
def test_a_grid_leads_with_its_best_design_and_says_what_it_leaves_out(tmp_path, open_page):
    grid = {"berths.pier.count": [1, 2, 3, 4], "berths.pier.speed": [0.8, 1, 1.5]}
    study = run_study(busy_port(vary=grid, what_if={"paint": {"yearly_cost": 1000}}), replications=3, jobs=1)
    page = summary_page(summary_of(study))
    names = [row[0][0] for row in page.table.rows]
    assert names[1].lower().startswith("two more berths") and "1.5" in names[1]
    free = page_of(busy_port(vary=grid), replications=5)
    assert free.answer.startswith(f"Of the 12 options, “{names[1]}”") and "Verdict" not in free.table.headers
    assert len(names) == 7 and any("Paint" in name for name in names)
    assert page.table.note.startswith(f"{len(study.table()) - 7} more results of the grid")
    assert open_page(write_report(study, tmp_path / "r.html")).locator(".detail").bounding_box()["y"] < 900


def test_a_study_without_a_change_says_how_the_port_stands():
    page = page_of(busy_port())
    assert page.answer.startswith("As it is, ships wait")
    assert page.chart


def test_doubts_lose_their_advice_on_keys_and_routine_notes_stay_away():
    warnings = [
        as_given("The replay has 2 berths.", Severity.NOTE),
        doubt("lost-calls-unpriced", remedy=setting("lost_call_cost"), name="bulk", calls=3),
        as_given("It is overloaded.", Severity.BLOCKING),
    ]
    first, second = of_a_study(warnings).shown
    assert first == "It is overloaded." and second.endswith("are not in the money.")


@pytest.mark.parametrize(
    ("key", "value", "title"),
    [
        ("berths.pier.count", 3, "One more berth"),
        ("traffic_scale", 1.2, "Traffic +20%"),
        ("ships.bulk.interarrival_h.mean", 12, "Mean time between arrivals of bulk at 12 h"),
        ("just_in_time.enabled", True, "Just in time switched on"),
    ],
)
def test_a_point_of_the_grid_has_a_title(key, value, title):
    assert Titles.of(busy_port()).setting(key, value) == title


def test_a_share_changes_by_points_and_zero_has_no_sign():
    assert in_words(*as_change({"mean": 0.5, "low": 0.4, "high": 0.6}, "%"), "+") == "+50 points (+40 to +60)"
    assert in_words({"mean": 0.02, "low": -0.001, "high": 0.04}, "%") == "2% (0 to 4)"


def test_a_calibrated_group_goes_by_the_words_of_its_log(tmp_path):
    fitted = {"calls_a_year": 300, "load": 0.7, "observed_mean_wait_h": 10, "simulated_mean_wait_h": 10}
    titles = {"cais-norte": "Cais Norte (Público)", "pier-2-sul": "Píer 2/Sul"}
    port = Scenario(
        run={"days": 60, "warmup_days": 10},
        berths={key: {"count": 2, "accepts": [f"{key}-bulk"]} for key in titles},
        ships={
            f"{key}-bulk": {"interarrival_h": {"dist": "exponential", "mean": 29}, "handling_h": 40} for key in titles
        },
        what_if={f"at-{key}": {"berths": {key: {"count": 3}}} for key in titles},
        calibration={
            "groups": {
                key: fitted | {"title": title, "classes": [f"{key}-bulk"], "what_if": f"at-{key}"}
                for key, title in titles.items()
            }
        },
    )
    study = run_study(port, replications=3, jobs=1)
    page = summary_page(summary_of(study))
    assert set(map(str.strip, page.chart["layout"]["yaxis"]["ticktext"])) == set(titles.values())
    html = write_report(study, tmp_path / "report.html").read_text("utf-8")
    results = html[html.index('id="finding"') : html.index("Assumptions</")]
    assert "One more berth at Píer 2/Sul" in results and "Cais Norte (Público), berth 2" in results
    assert not re.findall(r">[^<{]*(?:cais-norte|pier-2-sul)[^<]*<", results)
