"""The investment case against Erlang's formula, brute force and cases worked on paper."""

import zipfile
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from helpers import ROOT, exponential
from investment_cases import FIRST_YEAR, RATE, exact_npvs, exact_savings, growing_port, payment, ships_in_port
from portcall.policies import InputError
from portcall.reports import write_investment
from portcall.reports.investment.doubts import doubts
from portcall.reports.investment.findings import decision, details
from portcall.reports.investment.tables import key_figures
from portcall.scenarios import Scenario, load_scenario
from portcall.sim import Part, appraise, run_study
from portcall.sim.measures.intervals import skewed_difference
from portcall.sim.measures.totals import HALVES
from portcall.sim.studies.questions.investment.appraisal import appraisal_of
from portcall.sim.studies.questions.investment.cash_flows import best_schedule
from portcall.sim.studies.questions.investment.curves import Curve
from portcall.sim.studies.questions.investment.growth import forecast_traffic
from portcall.sim.studies.questions.investment.measures import PerCall, is_jammed, service_levels

pytestmark = pytest.mark.slow


def summary_of(scenario, **arguments):
    return appraise(scenario, jobs=1, **arguments).summary()


def appraised(scenario):
    return appraisal_of(appraise(scenario, jobs=1))


def savings_of(option):
    return [year["saving"]["mean"] for year in option["by_year"]]


def clockwork(**changes):
    """A ship every 100 h that stays 40 h: nobody waits, so faster handling saves just the hours at berth."""
    return Scenario(
        run={"replications": 2, "days": 100, "warmup_days": 0},
        berths={"pier": {}},
        ships={"bulk": {"interarrival_h": 100, "handling_h": 40}},
        investment={"first_year": FIRST_YEAR, "years": 10, "growth": 0.05, "discount_rate": RATE, "ship_day": 24_000},
        what_if={
            "fast": {"berths": {"pier": {"speed": 2}}, "capital_cost": 20e6, "life_years": 20, "yearly_cost": 1e5}
        },
    ).changed(changes)


def test_a_clockwork_port_gives_the_sums_worked_on_paper():
    summary = summary_of(clockwork())
    option, saved = summary["options"][0], 87.6 * 20 * 1000 * 1.05 ** np.arange(10)
    cost = payment(20e6, 20) + 1e5
    gains = (saved - cost) / 1.08 ** np.arange(10)
    assert savings_of(option) == pytest.approx(saved)
    assert [year["traffic_scale"] for year in option["by_year"]] == pytest.approx(1.05 ** np.arange(10))
    assert (option["best_year"], summary["plan"][0]["year"]) == (2032, 2032) and saved[4] < cost < saved[5]
    assert option["npv"]["mean"] == pytest.approx(gains[5:].sum())
    assert option["early"] == {"year": 2029, "cost": pytest.approx(-gains[2:5].sum())}
    assert option["late"] == {"year": 2035, "cost": pytest.approx(gains[5:8].sum())}
    at_return = (saved - payment(20e6, 20, option["irr"]) - 1e5) / (1 + option["irr"]) ** np.arange(10)
    assert at_return[5:].sum() == pytest.approx(0, abs=1)
    tested = {(row["factor"], row["end"]): row["npv"] for row in option["sensitivity"]}
    assert tested["cost", "high"] == pytest.approx(((saved - 1.25 * cost) / 1.08 ** np.arange(10))[5:].sum())
    slow = saved[0] * 1.05 ** (np.arange(10) / 2)
    assert tested["growth", "low"] == pytest.approx(((slow - cost) / 1.08 ** np.arange(10))[5:].sum())


@pytest.mark.parametrize(
    ("keys", "scales"),
    [
        ({"growth": {"2028": 0.1, "2030": -0.1}}, [1, 1.1, 1.21, 1.089]),
        ({"traffic_by_year": {"2029": 1.44}}, [1, 1.2, 1.44, 1.44]),
        ({"growth": 0}, [1, 1, 1, 1]),
        ({"growth": {"*": -0.1}}, [1, 0.9, 0.81, 0.729]),
    ],
)
def test_the_forms_of_growth(keys, scales):
    option = summary_of(clockwork(investment=keys | {"years": 4}))["options"][0]
    assert savings_of(option) == pytest.approx(87.6 * 20 * 1000 * np.array(scales))


def test_time_is_valued_at_demurrage_without_a_ship_day():
    terms = {"allowed_h": 30, "demurrage_per_day": 24_000, "despatch_per_day": 12_000}
    port = clockwork(**{"investment.ship_day": None, "ships.bulk.laytime": terms, "investment.growth": 0})
    assert savings_of(summary_of(port)["options"][0])[0] == pytest.approx(87.6 * (10 * 1000 + 10 * 500))


def test_an_mmn_port_agrees_with_erlang():
    option, exact = summary_of(growing_port(replications=60))["options"][0], exact_npvs()
    best = max(exact, key=exact.get)
    assert abs(option["best_year"] - best) <= 1
    assert option["npv"]["low"] < exact[best] < option["npv"]["high"] < 1.5 * exact[best]
    assert savings_of(option) == pytest.approx(exact_savings(), rel=0.15)
    waits = [ships_in_port(0.84 / 48 * 1.04**at, 48, 2) / (0.84 * 1.04**at) - 1 for at in range(20)]
    assert abs(option["limit_year"] - FIRST_YEAR - next(at for at, ratio in enumerate(waits) if ratio > 0.3)) <= 1


def test_overloaded_years_are_flagged_and_their_queue_builds_up():
    """At a load r over 100%, a ship that comes after t days waits about (r - 1) t."""
    port = growing_port(load=0.8, growth=0.1, years=6, handling_h=24, replications=8, **{"run.warmup_days": 0})
    found = appraise(port, jobs=1)
    option = found.summary()["options"][0]
    assert [year["overloaded"] for year in option["by_year"]] == [0.8 * 1.1**at > 0.95 for at in range(6)]
    assert option["by_year"][5]["mean_wait_h"] == pytest.approx((0.8 * 1.1**5 - 1) * 365 * 12, rel=0.2)
    assert "from 2029 on" in doubts(appraisal_of(found))[-1].text
    assert option["npv_is"] == "floor" and "worth at least" in decision(appraisal_of(found))


def test_ships_that_go_elsewhere_bound_the_saving_and_their_calls_are_valued():
    """At one berth with a known wait, the share lost at load r and a limit of k stays follows from the workload."""
    keys = {"ships.bulk.diverts_after_h": 48, "ships.bulk.lost_call_cost": 1e5}
    years = summary_of(growing_port(1, 1.3, 24, 0, 2, 20, **keys))["options"][0]["by_year"]
    rising = 1.3 * np.exp(0.3 * 2)
    lost = rising / (1 + (rising - 1.3) / 0.3 + rising)
    assert not years[0]["overloaded"]
    assert years[0]["diverted_calls"] == pytest.approx(lost * 1.3 * 365, rel=0.08)
    won_back = years[0]["diverted_calls"] - years[0]["diverted_calls_with"]
    assert years[0]["lost_calls_saved"] == pytest.approx(1e5 * won_back) and won_back > 100


def test_driving_ships_away_is_no_investment():
    tramp = {"interarrival_h": exponential(60), "handling_h": exponential(48), "diverts_after_h": 2}
    port = growing_port(
        years=2, replications=10, **{"ships.tramp": tramp, "berths.side": {"speed": 0.01, "accepts": ["tramp"]}}
    )
    port = port.changed({"what_if.bar": {"berths": {"pier": {"accepts": ["bulk"]}}, "yearly_cost": 0}})
    summary = summary_of(port.changed({"what_if.hurry": {"ships": {"bulk": {"diverts_after_h": 1}}, "yearly_cost": 0}}))
    assert [option["case"] for option in summary["options"]] == ["new-berth", "bar"]
    assert summary["options"][1]["best_year"] is None
    assert summary["notices"][0]["code"] == "option-changes-traffic" and "“Hurry”" in summary["warnings"][0]


def test_a_terminal_that_no_option_touches_changes_nothing_even_when_it_is_overloaded():
    alone = growing_port(years=5, replications=5, **{"berths.pier.accepts": ["bulk"]})
    ferries = {
        "ships.ferry": {"interarrival_h": exponential(2), "handling_h": 3},
        "berths.ramp": {"accepts": ["ferry"]},
    }
    beside = alone.changed(ferries | {"investment.growth": {"bulk": 0.04, "ferry": 0.01}})
    one, other = (summary_of(port)["options"][0] for port in (alone, beside))
    assert savings_of(one) == pytest.approx(savings_of(other)) and other["berths"] == ["pier"]


def test_the_plan_equals_brute_force_over_simulated_combinations():
    """Handling gains multiply, so the second option saves less once the first is there."""
    port = clockwork(
        **{
            "what_if.gear": {"handling_scale": 0.6, "yearly_cost": 0.9e6},
            "investment.years": 7,
            "investment.growth": 0.12,
        },
        **{"what_if.faster": {"berths": {"pier": {"speed": 4}}, "requires": "fast", "yearly_cost": 0.9e6}},
    )
    costs = {"fast": payment(20e6, 20) + 1e5, "gear": 0.9e6, "faster": 0.9e6}

    def npv(opens):
        total = 0
        for year in range(7):
            built = {name for name, first in zip(costs, opens, strict=True) if first <= year}
            stay_h = 40 * (0.6 if "gear" in built else 1) / (4 if "faster" in built else 2 if "fast" in built else 1)
            total += (87.6 * 1.12**year * (40 - stay_h) * 1000 - sum(map(costs.get, built))) / 1.08**year
        return total

    best = max((opens for opens in product(range(8), repeat=3) if opens[0] <= opens[2]), key=npv)
    summary = summary_of(port)
    assert {step["case"]: step["year"] - FIRST_YEAR for step in summary["plan"]} == {
        name: year for name, year in zip(costs, best, strict=True) if year < 7
    }
    assert summary["plan_value"]["npv"]["mean"] == pytest.approx(npv(best))
    assert summary["options"][0]["best_year"] is not None and summary["plan"][0]["case"] == "gear"


@given(st.integers(0, 10**6))
def test_the_best_schedule_equals_brute_force(seed):
    luck, names = np.random.default_rng(seed), "abc"
    sets = [frozenset(name for name, bit in zip(names, bits, strict=True) if bit) for bits in product((0, 1), repeat=3)]
    gains = {built: luck.normal(size=5) * bool(built) for built in sets if not built or luck.random() < 0.8}
    earliest = dict(zip(names, luck.integers(0, 3, 3), strict=True))
    once = {name: luck.normal(size=5) for name in names}

    def total(opens):
        stages = [frozenset(name for name in opens if opens[name] <= year) for year in range(5)]
        gained = sum(gains[built][year] if built in gains else -np.inf for year, built in enumerate(stages))
        return gained - sum(once[name][year] for name, year in opens.items() if year < 5)

    every = (dict(zip(names, years, strict=True)) for years in product(*(range(earliest[n], 6) for n in names)))
    assert total(best_schedule(gains, earliest, once)) == pytest.approx(max(map(total, every)), abs=1e-4)


def test_alternatives_are_not_both_built_and_a_dear_option_never_is():
    rival = {"berths": {"pier": {"speed": 4}}, "yearly_cost": 1e6, "earliest_year": 2030, "title": "New loaders"}
    found = appraised(clockwork(**{"what_if.rival": rival}))
    assert decision(found).startswith("Open the option “New loaders” in 2030. It is worth USD ")
    found = appraised(clockwork(**{"what_if.fast.capital_cost": 1e9}))
    assert (found.options[0].best_year, found.plan) == (None, [])
    assert decision(found).startswith("Build nothing up to 2036.")


@pytest.mark.parametrize("capital_cost", [20e6, 1e9])
@pytest.mark.parametrize("title", ["Faster", "Closed for 14 days", "Dredge to {depth}, 100% sure"])
def test_a_title_stands_in_a_sentence_only_in_quotes_after_a_noun(title, capital_cost):
    found = appraised(clockwork(**{"what_if.fast.title": title, "what_if.fast.capital_cost": capital_cost}))
    text = " ".join([decision(found), *map(str, doubts(found)), *details(found)])
    assert text.lower().count(title.lower()) == text.count(f"option “{title}”") > 0


def test_a_study_charges_capital_as_an_annuity_with_what_an_option_requires():
    port = clockwork(**{"what_if.more": {"berths": {"pier": {"count": 2}}, "requires": ["fast"], "yearly_cost": 7}})
    results = run_study(port).summary()["results"]
    assert [result["extra_cost"] for result in results[1:]] == pytest.approx(payment(20e6, 20) + 1e5 + np.array([0, 7]))
    assert results[2]["kpis"]["mean_at_berth_h"]["mean"] == 20


def test_a_fitted_port_has_a_wider_range_and_repeats_its_doubts():
    port = growing_port(load=0.6, years=5, replications=20)
    group = {
        "classes": ["bulk"],
        "calls_a_year": 219,
        "load": 0.6,
        "observed_mean_wait_h": 27,
        "simulated_mean_wait_h": 27,
    }
    fitted = port.changed({"observed_days": 700, "calibration.groups.pier": group})
    poor = fitted.changed({"calibration.groups.pier": {"verdict": "poor", "doubts": ["it is odd"]}})
    summaries = [summary_of(case) for case in (port, fitted, poor)]
    found = [summary["options"][0]["by_year"][2]["saving"] for summary in summaries]
    assert found[0]["low"] > 1.5 * found[1]["low"] > 2 * found[2]["low"] > 0
    assert found[1]["mean"] == pytest.approx(found[0]["mean"], rel=0.1)
    assert "poor fit to the log. It is odd" in summaries[2]["warnings"][0]
    tempered = summaries[1]["plan_value"]["sensitivity"][-1]
    assert tempered["factor"] == "response" and tempered["npv"] < summaries[1]["plan_value"]["npv"]["mean"]


def test_saved_runs_are_taken_up_again_even_with_other_costs(tmp_path):
    port, told = growing_port(years=3, replications=4), []
    first = summary_of(port, out=tmp_path)
    max((tmp_path / "runs").glob("*/*.batch")).unlink()
    assert summary_of(port, out=tmp_path, progress=lambda done, _: told.append(done)) == first and 0 < min(told) < 4
    told.clear()
    dearer = port.changed({"what_if.new-berth.capital_cost": 1e8, "investment.discount_rate": 0.1})
    assert summary_of(dearer, out=tmp_path, progress=lambda done, _: told.append(done)) == summary_of(dearer)
    assert set(told) == {4}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"investment.growth": 4}, "investment.growth: 4 would be 400% a year.* write 0.04"),
        ({"investment.growth": "4%"}, "investment.growth: It must be a number such as 0.04"),
        ({"investment.discount_rate": 8}, "investment.discount_rate: .* write 0.08"),
        ({"investment.growth": {"2028": 1.2}}, "Levels of traffic go in investment.traffic_by_year"),
        ({"investment.growth": {"2031": 0.02}}, "has no rate for 2028"),
        ({"investment.growth": {"bulck": 0.02}}, "no ship class 'bulck'. Did you mean 'bulk'"),
        ({"investment.low_growth": 0.07}, "low_growth: It must not be above"),
        ({"what_if.fast.life_years": -5}, "what_if.fast.life_years: It must be 1 or more, not -5"),
        ({"what_if.fast.capitol_cost": 5}, "Did you mean 'capital_cost'"),
        ({"capital_cost": 5}, "belongs to a what-if"),
        (
            {"what_if.fast.requires": "b", "what_if.b.requires": "fast"},
            "'fast' requires 'b'.*none could be built first",
        ),
        ({"what_if.fast.requires": "fats"}, "There is no what-if 'fats'"),
        ({"what_if.fast.earliest_year": 2050}, "after the last year"),
        ({"investment.ship_day": None}, "no way to value the time that the option “Fast” saves"),
        ({"investment": None}, "capital_cost: It needs a discount rate"),
        ({"what_if.fast": None}, "nothing to invest in"),
    ],
)
def test_bad_input_is_refused_before_anything_runs(changes, message):
    with pytest.raises(InputError, match=message):
        appraise(clockwork(**changes), progress=lambda *_: pytest.fail("it ran"))


def test_the_command_writes_a_report_and_a_workbook_in_which_text_stays_text(portcall, open_page):
    name = "=1+1 <b>"
    found = appraise(clockwork(name=name, **{"what_if.fast.title": name}))
    page = open_page(write_investment(found, "case.html"), width=400)
    assert (
        f"Open the option “{name}” in 2032." in page.inner_text("#finding") and page.locator("#finding b").count() == 0
    )
    page.locator("summary", has_text="Each option by itself").click()
    page.wait_for_selector("details[open] .chart svg")
    assert page.locator(".chart svg").count() >= 4 and page.evaluate("document.documentElement.scrollWidth") <= 400
    rows = CalamineWorkbook.from_path(write_investment(found, "case.xlsx")).get_sheet_by_name("Summary").to_python()
    assert rows[0][0] == rows[10][0] == name and rows[7][1] == pytest.approx(found.table().npv[0])
    assert b"<f>1+1" not in zipfile.ZipFile("case.xlsx").read("xl/worksheets/sheet1.xml")
    arguments = "invest", "master-plan", "--replications", 2, "--set", "investment.years=5", "--out", "plan", "--json"
    first = portcall(*arguments).json
    assert [option["case"] for option in first["options"]] == ["faster-loaders", "third-berth", "fourth-berth"]
    assert portcall(*arguments).json == first and Path("plan/investment.xlsx").exists()


def beside_coal(port, growth):
    coal = {"ships.coal": {"interarrival_h": 100, "handling_h": 10}, "berths.jetty": {"accepts": ["coal"]}}
    return port.changed(coal | {"berths.pier.accepts": ["bulk"], "investment.growth": growth})


@pytest.mark.parametrize(
    ("growth", "low", "words"),
    [
        ({"bulk": 0.04, "coal": -0.05}, 1.04**0.5, "half"),
        ({"bulk": 0.04, "coal": -0.01}, 1.04**0.5, "half"),
        ({"bulk": -0.04, "coal": -0.05}, 0.96**1.5, "1.5 times"),
    ],
)
def test_low_growth_by_class_is_lower_whichever_rate_is_largest(growth, low, words):
    found = appraised(beside_coal(clockwork(**{"what_if.fast.capital_cost": 0}), growth))
    tested = {(row.factor, row.end): row.npv for row in found.plan_value.sensitivity}
    years = np.arange(10)
    assert tested["growth", "low"] == pytest.approx(((87.6 * 20_000 * low**years - 1e5) / 1.08**years).sum(), rel=1e-3)
    assert doubts(found)[0].text.startswith(f"With low growth (each class {words} as fast)")
    assert "the terminal “Pier”" in details(found)[0]


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"investment.growth": -0.1}, "Even in 2027, the option “Fast” would save only USD 1.8 million"),
        ({"investment.growth": -0.2, "what_if.fast.capital_cost": 15e6}, "would cover the cost in 2027, but"),
        ({"what_if.fast.berths.pier.speed": 0.8}, "would add at least USD 0.88 million a year"),
        ({"what_if.fast.berths": None}, "would save nothing"),
    ],
)
def test_the_reason_to_build_nothing_fits_the_case(changes, reason):
    assert reason in decision(appraised(clockwork(**changes)))


def test_nothing_is_said_of_waits_that_were_not_simulated():
    found = appraised(growing_port(load=0.9, **{"what_if.new-berth.berths.pier.count": 2}))
    assert not details(found) and not any("wait" in figure[0] for figure in key_figures(found))


def test_overload_before_the_plan_can_open_does_not_ask_for_a_larger_option():
    port = growing_port(load=1.2, growth=0, years=3, handling_h=24, replications=6)
    note = doubts(appraised(port.changed({"what_if.new-berth.earliest_year": 2029})))[-1].text
    assert "from 2027 to 2028. That is before the option “New berth”" in note


def test_lost_calls_without_a_cost_are_pointed_out():
    found = appraise(growing_port(load=1.2, years=2, replications=10, **{"ships.bulk.diverts_after_h": 12}), jobs=1)
    assert "won-calls-unpriced" in [notice.code for notice in found.notices]
    assert "the ships that stay" in details(appraisal_of(found))[0]


def test_the_luck_of_the_log_reaches_a_terminal_that_does_not_grow():
    port = growing_port(load=0.7, years=2, replications=20, observed_days=365)
    ports = (beside_coal(port, {"bulk": 0, "coal": rate}) for rate in (0, 0.04))
    alike, apart = (summary_of(case)["options"][0]["by_year"][0]["saving"] for case in ports)
    assert apart["high"] / apart["mean"] == pytest.approx(alike["high"] / alike["mean"], rel=0.25)


def test_one_replication_is_enough_to_see_a_plain_jam():
    runs = {"calls": 900, "unfinished_calls": 0, "mean_at_berth_h": 20, HALVES[0]: 400}
    port = clockwork(**{"quays.main.length_m": 300, "ships.bulk.length_m": 160})
    assert [is_jammed(port, pd.DataFrame([runs | {HALVES[1]: late_h}])) for late_h in (900, 410)] == [True, False]


def test_the_service_level_is_a_ratio_of_totals_over_the_replications():
    """One ship that does not queue and nine that queue as long as they stay make 90%, and not 50%."""
    levels = service_levels("queue_over_handling", *np.array([[[0, 1]], [[1, 9]], [[10, 10]]]))
    assert levels.mean() == pytest.approx(0.9)


@pytest.mark.parametrize(
    ("gap_h", "growth"), [(55, {"bulk": 0.2, "coal": 0}), (55 / 1.2**3, {"bulk": -1 / 6, "coal": 0.3})]
)
def test_a_quay_is_flagged_in_just_the_years_in_which_it_jams(gap_h, growth):
    """A ship of 160 m leaves the rest of 300 m unused, so with stays of 40 h it jams at a ship every 40 h."""
    ships = {"interarrival_h": gap_h, "handling_h": 40, "length_m": 160}
    port = Scenario(
        run={"replications": 2, "days": 200},
        quays={"main": {"length_m": 300, "accepts": ["bulk"]}},
        berths={"jetty": {"accepts": ["coal"]}},
        ships={"bulk": ships, "coal": {"interarrival_h": 100, "handling_h": 10}},
        investment={"first_year": FIRST_YEAR, "years": 4, "growth": growth, "discount_rate": RATE, "ship_day": 1e4},
        what_if={"longer": {"quays": {"main": {"length_m": 700}}, "yearly_cost": 1e6}},
    )
    years = summary_of(port)["options"][0]["by_year"]
    jams = [gap_h / (1 + growth["bulk"]) ** at < 40 for at in range(4)]
    assert [year["overloaded"] for year in years] == jams and sum(jams) == 2
    assert [year["mean_wait_h"] > 1 for year in years] == jams


def test_a_wait_that_soars_before_the_load_is_full_does_not_swing_the_quiet_years():
    """These waits are those of the example container quay, which jams at about 85% of its length."""
    port = growing_port(load=0.667, growth=0.03)
    traffic = forecast_traffic(port.investment, port.classes)
    curve = Curve(port, traffic, traffic.extent, "mean_wait_h")
    for load, wait_h in {0.667: 4.7, 0.775: 12.8, 0.815: 34.7, 0.836: 219}.items():
        curve.measured[np.log(load / 0.667)] = PerCall(*np.reshape([wait_h + 18, 0, 0, 0, 0, 1, wait_h, 0], (-1, 1, 1)))
    waits_h = curve.at(np.log([1.03, 1.06, 1.1, 1.13])).waited_h[:, 0, 0]
    assert waits_h == pytest.approx([5.3, 6.1, 8.2, 10], rel=0.2)


def test_less_capacity_is_no_gain_in_an_overloaded_port():
    slow = {"berths": {"pier": {"count": 3, "speed": 0.3}}, "yearly_cost": 0}
    port = growing_port(1, 1.2, 6, 0, 1, 4, **{"what_if.slow": slow})
    assert all(savings_of(summary_of(port, seed=seed)["options"][1])[0] <= 0 for seed in range(4))


def test_the_interval_for_skewed_savings_covers_their_mean():
    samples = np.random.default_rng(1).gamma(0.3, size=(2000, 100))
    found = [skewed_difference(sample) for sample in samples]
    assert 0.94 < np.mean([ends["low"] < 0.3 < ends["high"] for ends in found]) < 0.96
    assert np.mean([ends["high"] < 0.3 for ends in found]) < 0.04


TERMS = {"investment": {"first_year": FIRST_YEAR, "years": 3, "growth": 0, "discount_rate": 0}}


def known_case(name, **changes):
    """Its first lines give the working."""
    return load_scenario(ROOT / f"tests/cases/answers/{name}.toml").changed(changes)


def saved_by_run(port, scale):
    study = run_study(port.changed({"traffic_scale": scale}), jobs=1)
    return study.summary()["results"][1]["savings"]["money_a_year"]["mean"]


@pytest.mark.parametrize(
    ("name", "changes", "saving", "year"),
    [
        ("won-back-ships-cost", {}, 1_095_000, 2027),
        ("demurrage-nobody-pays", {}, 365_000, None),
        ("swapped-losses-pay", {}, 0, None),
        ("neighbour-freezes-growth", {}, 912_500, 2027),
        ("neighbour-freezes-growth", {"fairway.channel.between": None, "pools.pilots.count": 9}, 912_500, 2027),
        ("season-taken-as-year", {}, 730_000, None),
        ("works-closure-every-year", {}, 1_825_000, 2027),
    ],
)
def test_a_saving_worked_on_paper(name, changes, saving, year):
    found = appraised(known_case(name, **changes))
    option = found.options[0]
    assert [row.mean_saving for row in option.by_year] == pytest.approx([saving] * found.keys.years, rel=1e-3)
    assert (option.best_year, option.verdict) == (year, "pays" if year else "does-not-pay")
    assert [step.year for step in found.plan] == [year] * bool(year)
    assert not any(row.overloaded for row in option.by_year)


@pytest.mark.parametrize(
    ("name", "changes", "code"),
    [
        ("leaving-cargo-pays", {}, "cargo-left-behind"),
        ("class-without-terms", TERMS, "saved-time-unpriced"),
        ("selling-into-overload", {"what_if.sell-a-berth.yearly_cost": -1e10}, "option-overloads"),
        (
            "selling-into-overload",
            {"berths.pier.count": 1, "what_if.sell-a-berth": {"berths": {"pier": {"count": 2}}, "yearly_cost": 1e10}},
            "relief-is-a-floor",
        ),
    ],
)
def test_what_is_missing_takes_the_place_of_the_verdict(name, changes, code, tmp_path):
    found = appraise(known_case(name, **changes), jobs=1)
    summary, said = found.summary(), decision(appraisal_of(found))
    option, missing = summary["options"][0], appraisal_of(found).options[0].missing[0]
    assert (option["verdict"], option["best_year"], option["npv"]["mean"]) == ("withheld", None, None)
    assert not summary["plan"] and missing.code == code and missing in found.notices
    assert said.startswith("There is no verdict") and said.endswith(missing.text[-60:])
    page = write_investment(found, tmp_path / "case.html").read_text("utf-8")
    assert "build nothing" not in (page + repr(found)).lower()


def test_a_change_that_overloads_the_port_is_in_no_plan():
    found = appraised(known_case("selling-into-overload"))
    assert not found.plan and (found.options[0].verdict, found.options[0].npv_is) == ("does-not-pay", "ceiling")


@pytest.mark.slow
def test_a_terminal_that_becomes_overloaded_gets_its_cranes():
    found = appraised(known_case("overloaded-builds-nothing", **{"run.replications": 6, "what_if.phase2": None}))
    last = found.plan_value.by_year[-1]
    assert [step.case for step in found.plan] == ["cranes"] and found.plan[0].year <= 2037
    assert last.overloaded and last.mean_wait_h > 100 > 10 > last.mean_wait_h_with


def test_the_runs_outrank_a_load_that_the_tide_makes_look_too_high():
    port = known_case("tide-false-overload", **TERMS, **{"investment.ship_day": 24_000})
    port = port.changed({"what_if.dredge": {"fairway": {"channel": {"depth_m": 14}}, "yearly_cost": 1e9}})
    option = appraised(port).options[0]
    assert option.verdict == "does-not-pay" and not any(row.overloaded for row in option.by_year)
    assert option.by_year[0].mean_saving == pytest.approx(saved_by_run(port, 1)) and saved_by_run(port, 1) > 0


def test_a_closure_for_works_is_charged_once():
    """Ten ships arrive in the 20 days, and each waits for their end and for 10 h for each ship ahead of it."""
    port = known_case("works-closure-every-year", **{"run.warmup_days": 0})
    once = 1000 * sum(max(480 + 10 * ship - 48 * ship, 0) for ship in range(20))
    summary = summary_of(port)
    assert summary["options"][0]["npv"]["mean"] == pytest.approx(20 * 1_725_000 - once)
    assert [year["cost"] for year in summary["plan_value"]["by_year"][:2]] == pytest.approx([1e5 + once, 1e5])


def test_a_closure_of_todays_port_counts_in_the_first_year_only():
    closed = {"berths.pier.closures": [{"start_day": 10, "days": 20}], "what_if.new-loader.berths.pier.closures": None}
    port = known_case("works-closure-every-year", **closed, **{"run.warmup_days": 0})
    slow, fast = (sum(max(480 - (48 - stay_h) * ship, 0) for ship in range(30)) for stay_h in (20, 10))
    assert savings_of(summary_of(port)["options"][0])[:3] == pytest.approx(
        [1_825_000 + 1000 * (slow - fast), *[1_825_000] * 2]
    )


def test_each_year_of_a_clockwork_port_equals_a_run_at_its_traffic():
    timetable = {"timetable": {"every_h": 170, "at_h": [0, 20, 50]}, "handling_h": 30}
    port = clockwork(**{"ships.bulk": timetable, "investment.years": 5, "investment.growth": 0.1})
    expected = [saved_by_run(port, 1.1**year) for year in range(5)]
    assert savings_of(summary_of(port)["options"][0]) == pytest.approx(expected, rel=1e-9)


def test_idle_ferries_do_not_keep_a_pier_within_its_limit():
    port = growing_port(load=0.7, years=2, replications=4, **{"berths.pier.accepts": ["bulk"]})
    ferries = {"ships.ferry": {"interarrival_h": 6, "handling_h": 5}, "berths.ramp": {"accepts": ["ferry"]}}
    shared = {"what_if.new-berth.berths.ramp.speed": 2, "investment.service_limit": 0.5}
    assert appraised(port.changed(ferries | shared)).options[0].limit_year == FIRST_YEAR


@pytest.mark.slow
def test_an_unrelated_option_changes_no_finding():
    port = beside_coal(growing_port(load=0.6, years=6, replications=4, capital=1e7), 0.04)
    others = {"what_if.slow": {"handling_scale": 1.15, "yearly_cost": 0}}
    assert summary_of(port)["options"][0] == summary_of(port.changed(others))["options"][0]


@pytest.mark.slow
def test_a_year_that_the_curve_misses_is_run_directly_and_decided_again(monkeypatch):
    port, honest = growing_port(years=12, replications=20, capital=30e6), Curve.at
    truth = appraised(port).options[0]
    assert not truth.check.missed and truth.check.estimated == pytest.approx(truth.check.direct["mean"], rel=0.1)
    monkeypatch.setattr(Curve, "at", lambda *given: (found := honest(*given))._replace(time_cost=2 * found.time_cost))
    option = appraised(port).options[0]
    assert option.check.missed and abs(option.best_year - truth.best_year) <= 1
    assert option.by_year[option.best_year - FIRST_YEAR].mean_saving == pytest.approx(option.check.direct["mean"])


def test_a_users_part_acts_in_every_year():
    """Papers take 70 h at the berth, so with 40 h of work a ship every 100 h is too many."""

    class Papers(Part):
        def start_work(self, call):
            yield self.env.timeout(70)

    port = clockwork(**{"investment.years": 1, "run.days": 365})
    years = [summary_of(port, parts=parts)["options"][0]["by_year"][0] for parts in ([], [Papers])]
    assert [year["overloaded"] for year in years] == [False, True] and years[1]["mean_wait_h_with"] < 1
