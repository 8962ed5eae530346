"""Line-ups as planners write them, in cases that can be worked on paper."""

import numpy as np
import pytest

from portcall.policies.errors import InputError
from portcall.scenarios import load_scenario, read_lineup
from portcall.scenarios.readers.lineups.lineup import details_of, numbered_places
from portcall.scenarios.readers.lineups.port import classes_in
from portcall.scenarios.readers.lineups.statuses import status_of
from portcall.sim import plan_berths
from portcall.sim.planning.outlook import outlook_of


@pytest.fixture
def read(tmp_path):
    def lineup(*rows, port=None, now=10):
        (tmp_path / "week.csv").write_text("\n".join(rows), "utf-8")
        return read_lineup(tmp_path / "week.csv", port, now=now)

    return lineup


def stays(lineup):
    plan = plan_berths(lineup.problem, "fcfs")
    return list(zip(plan.start_h.tolist(), plan.end_h.tolist(), strict=True))


@pytest.mark.parametrize(
    ("status", "texts"),
    [
        ("alongside", "Berthed, awaiting documents|Atracado aguardando carga|Waiting to sail|A/S|Am Kai|Discharging"),
        ("at anchor", "Waiting to load|Aguardando atracação|Loading - waiting berth|En rade|Arrived|Left anchorage"),
        ("expected", "Due for loading|Expected at anchorage|Scheduled for discharging|Departed Santos, en route"),
        ("gone", "Scheduled - cancelled|Discharging completed, sailed|Desatracado"),
        ("", "Not yet berthed|To be berthed|TBC|-"),
        (None, "In port|Completed|Not sailed|Sailing"),
    ],
)
def test_a_status_is_read_as_a_whole_phrase(status, texts):
    assert {text: status_of(text) for text in texts.split("|")} == dict.fromkeys(texts.split("|"), status)


@pytest.mark.parametrize(
    "label", ["TBA", "t.b.n.", "Anchorage", "Anchorage B", "?", "-", "#REF!", "1", "No. 01", "BERTH1"]
)
def test_no_berth_is_made_from_a_placeholder_or_another_spelling(read, label):
    lineup = read("ship,status,berth,eta,handling", "A,berthed,Berth 1,0,40", f"B,waiting,{label},5,10")
    assert stays(lineup) == [(0, 40), (40, 50)]


@pytest.mark.parametrize("label", ["1/2", "1 or 2", "Berth 2 / Berth 1"])
def test_a_choice_of_berths_rules_out_the_others(read, label):
    lineup = read("ship,berthed,berth,eta,handling", "A,0,1,0,40", "B,0,2,0,30", f"C,,{label},5,10", port=3)
    assert stays(lineup)[2] == (30, 40)


def test_berths_that_only_look_alike_stay_apart(read):
    names = ["North", "N", "1-1", "11", "B1", "201/202", "Anchor Wharf"]
    lineup = read("ship,berthed,berth,eta,handling", *(f"S,0,{name},0,40" for name in names))
    assert sorted(lineup.problem.berths) == sorted(names)


@pytest.mark.parametrize(("title", "handling"), [("ETD", "20"), ("ETC", "20"), ("ETD", "")])
def test_a_ship_alongside_stays_until_its_stated_end(read, title, handling):
    lineup = read(f"ship,berth,eta,atb,{title},handling", f"A,1,0,4,50,{handling}", "B,,5,,99,10")
    assert stays(lineup) == [(4, 50), (50, 60)]


def test_a_ship_alongside_without_its_atb_still_leaves_at_its_etd(read):
    lineup = read("ship,status,berth,eta,etb,atb,etd", "A,working,1,0,8,,30", "B,waiting,,2,31,,41")
    assert stays(lineup)[1] == (30, 40)


def test_blank_arrivals_come_from_the_eta_or_the_present(read):
    lineup = read("ship,status,ata,eta,handling", "A,waiting,3,1,5", "B,waiting,,,5", "C,expected,,30,5")
    assert lineup.problem.arrival_h.tolist() == [3, 10, 30]
    assert any("No time is given for 'B'" in warning for warning in lineup.warnings)
    with pytest.raises(InputError, match="line 3"):
        read("ship,status,eta,handling", "A,waiting,3,5", "B,expected,,5")


def test_a_berths_number_is_no_metre_mark(read):
    lineup = read("ship,berthed,berth,eta,handling,loa", "A,0,2,0,40,200", port=numbered_places(None, [500]))
    assert np.array_equal(lineup.problem.pins.position_m, [0])


def test_doubtful_readings_are_named(read):
    assert "planned berthing has passed for 'A'," in " ".join(
        read("ship,eta,etb,etd", "A,0,4,30", "B,2,31,41").warnings
    )
    assert "For days" in " ".join(read("ship,eta,handling,demurrage,laytime", "A,0,48,24k,2").warnings)
    assert "For days" not in " ".join(read("ship,eta,handling,demurrage,laytime", "A,0,48,24k,40").warnings)


def test_a_stated_end_holds_through_a_closure(read, tmp_path):
    (tmp_path / "port.toml").write_text(
        "[berths.pier]\nclosures = [{ start_day = 1, days = 1 }]\n[ships.a]\ninterarrival_h = 50\nhandling_h = 10"
    )
    port = load_scenario(tmp_path / "port.toml")
    for etd in (30, 60):
        assert stays(read("ship,berth,eta,atb,etd", f"A,1,0,4,{etd}", port=port)) == [(4, etd)]


def test_a_ship_that_leaves_at_its_etd_owes_only_for_its_wait(read):
    lineup = read("ship,berth,eta,atb,etd,handling,demurrage", "A,1,0,4,50,,24", "B,,5,,,10,24", port=2)
    assert outlook_of(lineup, "fcfs").demurrage.tolist() == [4, 5]


def test_a_class_is_found_in_any_case_and_an_unknown_one_is_named(read):
    lineup = read("ship,class,eta,handling", "A,CAPESIZE,11,5", "B,handy,12,5", port=load_scenario("tidal-bulk"))
    assert [ships.daylight_only for ships in classes_in(details_of(lineup).port)] == [True, False]
    assert "no class 'handy'," in " ".join(lineup.warnings)


@pytest.mark.parametrize("title", ["fixed berth", "fixed time"])
def test_a_column_of_yes_and_no_pins_nothing(read, title):
    assert stays(read(f"ship,eta,handling,{title}", "A,0,5,yes", "B,1,5,no", now=None)) == [(0, 5), (5, 10)]
