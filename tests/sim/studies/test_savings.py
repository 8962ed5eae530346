"""A saving is the sum of the differences over the same ships. The cases' first lines give the working."""

import pytest

from helpers import ROOT, busy_port
from portcall.policies import InputError
from portcall.scenarios import load_scenario
from portcall.sim import appraise, run_study

CASES = ROOT / "tests/cases/answers"


def judged(name, **changes):
    """The what-if's result, and the codes of the notices by severity."""
    study = run_study(load_scenario(CASES / f"{name}.toml").changed(changes), jobs=1)
    return study.summary()["results"][1], {notice.code: notice.severity for notice in study.notices}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "changes", "saving", "verdict"),
    [
        ("won-back-ships-cost", {}, 1_095_000, "pays"),
        ("demurrage-nobody-pays", {}, 365_000, "does-not-pay"),
        ("swapped-losses-pay", {}, 0, "does-not-pay"),
        ("neighbour-freezes-growth", {}, 912_500, "pays"),
        ("season-taken-as-year", {"run.days": 365}, 730_000, "does-not-pay"),
    ],
)
def test_a_saving_worked_on_paper(name, changes, saving, verdict):
    result, _ = judged(name, **changes)
    assert (result["savings"]["money_a_year"]["mean"], result["verdict"]) == (pytest.approx(saving, rel=3e-3), verdict)
    assert result["net_gain"]["mean"] == pytest.approx(result["savings"]["money_a_year"]["mean"] - result["extra_cost"])


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("class-without-terms", "saved-time-unpriced"),
        ("leaving-cargo-pays", "cargo-left-behind"),
        ("season-taken-as-year", "part-of-a-year"),
        ("works-closure-every-year", "closure-once-among-changes"),
    ],
)
def test_no_verdict_comes_from_a_stand_in(name, code):
    result, notices = judged(name)
    assert (result["verdict"], result["net_gain"], notices[code]) == ("withheld", None, "blocking")


def test_a_closure_that_happens_once_is_charged_once():
    result, _ = judged("one-closure-twelve-times")
    assert (result["savings"]["money_once"]["mean"], result["savings"]["money_a_year"]) == (
        pytest.approx(-108_000),
        None,
    )


def test_a_change_that_overloads_the_port_never_pays():
    result, notices = judged("selling-into-overload")
    assert (result["verdict"], result["saving_is"], notices["change-overloads"]) == ("does-not-pay", "ceiling", "doubt")


def test_every_ship_has_a_row_and_a_cost_and_the_saving_is_their_sum():
    ships = {"ships.bulk.diverts_after_h": 10, "ships.bulk.lost_call_cost": 5000, "what_if.more.berths.pier.count": 3}
    money = {"investment": {"first_year": 2027, "years": 5, "growth": 0, "discount_rate": 0, "ship_day": 24_000}}
    study = run_study(busy_port().changed(ships | money), jobs=1)
    totals = sum(table.groupby("case").cost.sum() for table in (study.calls, study.diverted))
    counts = sum(table.groupby("case").cost.count() for table in (study.calls, study.diverted))
    assert counts["base"] == counts["more"] and len(study.diverted) > 50
    saving = (totals["base"] - totals["more"]) / 12 * 365 / 60
    assert study.summary()["results"][1]["savings"]["money_a_year"]["mean"] == pytest.approx(saving)


def test_ships_that_never_call_gain_nothing_from_a_faster_berth():
    """Only the ferry is served, with the change or without it, and it saves an hour a day."""
    result, _ = judged("won-back-ships-cost", **{"what_if.second": {"berths.pier.count": 1, "handling_scale": 0.75}})
    assert result["savings"]["money_a_year"]["mean"] == pytest.approx(365_000)


def test_a_part_of_a_timetables_cycle_is_scaled_by_its_calls():
    """Fifteen days hold two of the ships that come every ten days, and a year has 36.5."""
    ships = {"bulk": {"timetable": {"every_h": 240}, "handling_h": 48}}
    port = busy_port(ships=ships, what_if={"faster": {"handling_scale": 0.5}}).changed({"run.days": 15})
    assert run_study(port, replications=2).summary()["results"][1]["savings"]["ship_days_a_year"]["mean"] == 36.5


@pytest.mark.parametrize(("scale", "is_overloaded"), [(1, False), (1.05, False), (1.2, True)])
def test_the_runs_outrank_the_estimate_of_a_tidal_berths_load(scale, is_overloaded):
    """A ship takes one tide of 12 h and one comes every 13 h, where the estimate is 128%."""
    study = run_study(load_scenario(CASES / "tide-false-overload.toml").changed({"traffic_scale": scale}), jobs=1)
    assert study.summary()["cases"][0]["overloaded"] == is_overloaded
    assert ("overloaded" in {notice.code for notice in study.notices}) == is_overloaded


def test_one_groups_overload_leaves_the_others_alone():
    study = run_study(load_scenario(CASES / "neighbour-freezes-growth.toml"), jobs=1)
    assert [overload["classes"] for overload in study.summary()["overloads"]] == [["ore"], ["ore"]]
    assert "only the ships of 'ore'" in study.warnings[0]


def test_a_saving_that_comes_from_a_closure_of_one_year_does_not_pay_a_cost_of_every_year():
    study = run_study(load_scenario(CASES / "one-closure-in-both.toml"), jobs=1)
    spare = next(result for result in study.summary()["results"] if result["case"] == "spare")
    assert (spare["verdict"], spare["saving_is"]) == ("withheld", "ceiling")


def test_demurrage_a_year_comes_from_whole_timetables():
    base = run_study(load_scenario(CASES / "part-of-a-week.toml"), jobs=1).summary()["results"][0]
    assert base["yearly"]["demurrage"] == pytest.approx(365 / 7 * 10_000)


def test_a_ships_day_can_be_priced_without_an_investment_case():
    port = busy_port(what_if={"more": {"berths": {"pier": {"count": 3}}}}).changed({"investment.ship_day": 1000})
    savings = run_study(port, replications=2).summary()["results"][1]["savings"]
    assert savings["money_a_year"]["mean"] == pytest.approx(1000 * savings["ship_days_a_year"]["mean"])
    assert port.to_dict()["investment"] == {"ship_day": 1000}
    with pytest.raises(InputError, match="first_year"):
        appraise(port)
