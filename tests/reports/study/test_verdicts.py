"""The words of a verdict. Each case's first lines give its working."""

import re

import pytest

from helpers import ROOT
from portcall.reports import write_report
from portcall.reports.study.findings.overview import findings_of
from portcall.reports.study.summary_page import summary_page
from portcall.scenarios import load_scenario
from portcall.sim import run_study
from portcall.sim.studies.study import summary_of


def study_of(name, changes=None):
    return run_study(load_scenario(ROOT / f"tests/cases/answers/{name}.toml").changed(changes or {}), jobs=1)


def said(study):
    return " ".join(findings_of(summary_of(study)).paragraphs)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "headline", "verdict"),
    [
        ("class-without-terms", "gets no verdict, because the time of the class 'bulk' has no price.", "no verdict"),
        ("leaving-cargo-pays", "no verdict, because the service 's' leaves 67% of its boxes behind.", "no verdict"),
        ("one-closure-twelve-times", "costs USD 0.11 million once, in net demurrage.", "−0.11 million once"),
        ("season-taken-as-year", "the 90 days simulated hold only a part of the year's seasons.", "no verdict"),
        ("swapped-losses-pay", "does not pay: it loses USD 1,000 a year.", "does not pay"),
        ("won-back-ships-cost", "pays: it gains USD 0.59 million a year after its cost.", "pays"),
        ("demurrage-nobody-pays", "does not pay: it loses USD 1.6 million a year.", "does not pay"),
        ("selling-into-overload", r"does not pay: it loses at least USD \d+ million a year.", "does not pay"),
        ("neighbour-freezes-growth", "pays: it gains USD 0.41 million a year after its cost.", "pays"),
        ("works-closure-every-year", "its closure happens once, while the rest of it lasts.", "no verdict"),
    ],
)
def test_the_headline_and_the_table_give_the_verdict(name, headline, verdict):
    page = summary_page(summary_of(study_of(name)))
    assert re.search(f"{headline}$", page.answer)
    assert page.table.rows[1][-1][0] == verdict


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "amounts"),
    [
        ("leaving-cargo-pays", {"0.10"}),
        ("season-taken-as-year", {"1.0"}),
        ("works-closure-every-year", {"0.10"}),
        ("one-closure-twelve-times", {"0.11"}),
    ],
)
def test_a_report_has_no_millions_but_the_cost_where_there_is_no_saving_a_year(name, amounts, tmp_path):
    html = write_report(study_of(name), tmp_path / "r.html").read_text("utf-8")
    shown = html[html.index('id="finding"') : html.index("</main>")]
    assert set(re.findall(r"([\d.]+) million", shown)) == amounts and "days in port a year" not in shown


def test_a_class_without_a_price_leaves_its_days_and_the_break_even():
    """Each four days, two of three ships wait 30 h less: 228 days a year, for USD 100,000."""
    told = said(study_of("class-without-terms"))
    assert "saves ships 228 days in port a year" in told and "worth over USD 438" in told


def test_what_pays_without_a_class_gains_at_least_that():
    changes = {"what_if.second": {"berths.pier.count": 2, "handling_scale": 0.5, "yearly_cost": 650}}
    told = said(study_of("class-without-terms", changes))
    assert "gains at least USD 3,000 a year" in told and "the time of the class 'bulk' has no price" in told


def test_an_overload_elsewhere_leaves_the_finding_standing_and_its_waits_out():
    study = study_of("neighbour-freezes-growth", {"fairway": None, "what_if.second.yearly_cost": 0})
    page = summary_page(summary_of(study))
    assert page.answer == "The option “Second” takes the mean wait of 'grain' from 2.5 h to 0.0 h."
    assert "overloaded for 'ore'" in page.more[-1] and "It saves USD 0.91 million a year" in page.more[0]
    assert not re.search(r"\d{3} h", str([page.more, page.figures, page.table]))


def test_lost_ships_of_one_season_are_not_scaled_to_a_year():
    changes = {"run.days": 30, "ships.bulk.monthly_profile": [3] + [1] * 11, "ships.bulk.interarrival_h": 24}
    told = said(study_of("won-back-ships-cost", changes))
    assert "in the 30 days simulated" in told and "ships a year" not in told


def test_leaving_cargo_behind_wins_no_ranking():
    study = study_of("leaving-cargo-pays", {"run.kpi": "mean_in_port_h", "what_if.slow.services.s.moves_per_h": 1.5})
    assert list(study.ranking().case) == ["base", "slow", "small-ship"]
    assert "not counted as a gain, since cargo is left behind" in said(study)
