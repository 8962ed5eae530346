"""What counts as a gain where ships go elsewhere."""

import pytest

from helpers import FEATURES, busy_port, listed, port_with
from portcall.reports import export_study
from portcall.reports.study.findings.overview import findings_of
from portcall.scenarios import Scenario
from portcall.sim import find_bottlenecks, find_capacity, run_study
from portcall.sim.studies.study import summary_of

TERMS = {"allowed_h": 10, "demurrage_per_day": 2400}


def paper_study(**keys):
    """In the base case the second ship waits 9 h and the third, a slow one, goes elsewhere after 10 h.

    The period is a year. A ship that goes elsewhere is charged the base case's limit.
    """
    ships = {"quick": listed([0, 1], [10, 10], diverts_after_h=10, **keys)}
    ships["slow"] = listed([2], [100], diverts_after_h=10, **keys)
    what_if = {"bigger": {"berths.pier.count": 3, "yearly_cost": 6000}, "impatient": {"ships.quick.diverts_after_h": 1}}
    what_if["impatient"] |= {"ships.slow.diverts_after_h": 1}
    run = {"days": 365, "warmup_days": 0, "replications": 1}
    return run_study(Scenario(run=run, berths={"pier": {}}, ships=ships, what_if=what_if))


def said(study):
    return " ".join(findings_of(summary_of(study)).paragraphs)


def test_a_berth_that_wins_ships_back_is_not_marked_down_for_their_days():
    _, bigger, _ = paper_study().summary()["results"]
    assert bigger["change"]["mean_in_port_h"]["mean"] > 0
    assert bigger["savings"]["ship_days_a_year"]["mean"] == pytest.approx((9 + 10) / 24)
    assert (bigger["same_traffic"], bigger["diversions"]) == (True, "fewer")


def test_a_shorter_wait_bought_by_losing_ships_is_no_gain():
    study = paper_study()
    impatient = study.summary()["results"][2]
    assert impatient["change"]["mean_wait_h"]["mean"] == -4.5
    assert (impatient["saving_is"], impatient["savings"]["break_even_ship_day"]) == ("ceiling", None)
    assert study.ranking()["case"].tolist() == ["bigger", "base", "impatient"]
    assert study.ranking()["as_good_as_best"].tolist() == [True, False, False]
    assert "4.5 h shorter, which is not counted as a gain" in said(study)
    assert "impatient cuts" not in said(study)
    assert "33.3% of ships go elsewhere" in said(study)
    assert "longer at the berth" not in said(study)


def test_lost_calls_without_a_price_leave_no_verdict_that_they_could_turn():
    study = paper_study(laytime=TERMS)
    _, bigger, impatient = study.summary()["results"]
    assert (bigger["net_gain"], bigger["verdict"]) == (None, "withheld")
    assert (impatient["net_gain"]["mean"], impatient["saving_is"]) == (pytest.approx(900 - 1000), "ceiling")
    assert "“Bigger” gets no verdict, because a lost call of the class 'slow' has no price." in said(study)
    assert "It adds at least USD 100 a year" in said(study)


def test_the_net_gain_counts_lost_calls_and_demurrage():
    """An hour's wait costs 100. The slow ship's 90 h over its laytime are the same wherever it is worked."""
    _, bigger, impatient = paper_study(laytime=TERMS, lost_call_cost=20_000).summary()["results"]
    assert bigger["net_gain"]["mean"] == pytest.approx(20_000 + 900 + 1000 - 6000)
    assert impatient["net_gain"]["mean"] == pytest.approx(900 - 1000 - 20_000)


def test_ships_time_need_only_pay_what_the_calls_won_back_do_not():
    study = paper_study(lost_call_cost=4500)
    bigger = study.summary()["results"][1]
    assert (bigger["savings"]["money_a_year"]["mean"], bigger["verdict"]) == (pytest.approx(4500), "withheld")
    assert bigger["savings"]["break_even_ship_day"]["mean"] == pytest.approx(1500 / (19 / 24))
    assert "worth over USD 1,890, counting lost calls" in said(study)


def test_the_fuel_of_lost_ships_is_not_saved():
    voyage = {"ships.bulk.voyage": FEATURES["slowing"]["ships.bulk.voyage"]}
    port = port_with().changed(voyage | {"what_if.impatient": {"ships.bulk.diverts_after_h": 0}})
    impatient = run_study(port, jobs=1).summary()["results"][1]
    assert impatient["change"]["fuel_t"]["mean"] < 0
    assert impatient["savings"]["fuel_t"] is None


@pytest.mark.slow
def test_losing_ships_adds_no_capacity():
    port = busy_port(what_if={"impatient": {"ships.bulk.diverts_after_h": 1}})
    found = find_capacity(port, "bulk", replications=5, jobs=1)
    base, impatient = found.summary()["results"]
    assert (impatient["traffic_scale"], impatient["today"]) == (base["traffic_scale"], base["today"])
    assert "every ship is taken to wait" in found.warnings[-1]


@pytest.mark.slow
def test_the_traffic_at_which_a_share_is_lost_can_lie_over_a_full_load():
    """Erlang's B formula gives two berths a loss of 9/17 at three berths' worth of work."""
    port = busy_port().changed({"ships.bulk.diverts_after_h": 0})
    scale = find_capacity(port, 9 / 17, kpi="diverted_share", jobs=1).summary()["results"][0]["traffic_scale"]
    assert scale["low"] < 3 / 1.6 < scale["high"] < scale["low"] + 0.3


def test_a_step_that_only_wins_ships_back_is_a_bottleneck():
    study = find_bottlenecks(busy_port().changed({"ships.bulk.diverts_after_h": 0}), jobs=1)
    assert "helps most is “Pier: one more berth”. It keeps" in said(study)


def test_the_export_has_the_diverted_ships_only_where_there_can_be_any(tmp_path):
    export_study(paper_study(), tmp_path / "with")
    export_study(run_study(busy_port(), replications=1), tmp_path / "without")
    assert len((tmp_path / "with/diverted.csv").read_text().splitlines()) == 1 + 3
    assert not (tmp_path / "without/diverted.csv").exists()
