"""One call's story, on cases worked on paper and on random ports."""

from collections import Counter
from itertools import pairwise

import pytest

from helpers import busy_port, listed, run_of
from portcall.policies.berth import DispatchRule
from portcall.scenarios import Scenario
from portcall.sim import Part, run_study
from portcall.sim.studies.stories.spells import FinishedRun
from random_ports import random_port, with_shared_parts


@pytest.fixture
def told(portcall):
    def tell(ships, *flags, policy="fcfs", parts=(), run=None, notices=(), **keys):
        ships = {"ship": ships} if "table" in ships else ships
        run = {"warmup_days": 0, "replications": 1, **(run or {})}
        scenario = Scenario(**{"berths": {"pier": {}}, "ships": ships, "run": run} | keys)
        run_study(scenario, [policy], parts=parts, jobs=1, out="study", overwrite=True)
        story, text = portcall("explain", "study", "--json", *flags).json, portcall("explain", "study", *flags).out
        assert [notice["code"] for notice in story["notices"]] == list(notices)
        return story | {"text": text}

    return tell


def spells(story):
    return [
        (one["cause"], round(one["from_h"], 6), round(one["to_h"], 6), calls(one["holders"])) for one in story["spells"]
    ]


def calls(callers):
    return [caller["call"] for caller in callers]


def test_a_queue_with_readiness_changeover_and_a_ship_that_overtakes(told):
    ships = {"long": listed([1], [9], readiness_h=2, notice_h=1), "short": listed([0, 4], [10, 2])}
    story = told(ships, policy="shortest-first", berths={"pier": {"changeover_h": 1}}, run={"start": "2026-03-01"})
    assert spells(story) == [("readiness", 1, 3, []), ("berth", 3, 14, [0, 2])]
    assert [(use["state"], use["from_h"], use["to_h"], use["by"]["call"]) for use in story["spells"][1]["berths"]] == [
        ("occupied", 3, 10, 0),
        ("changeover", 10, 11, 0),
        ("occupied", 11, 13, 2),
        ("changeover", 13, 14, 2),
    ]
    assert calls(story["overtaken_by"]) == [2] and story["at_berth_by_cause_h"] == {"work": 9}
    assert "announced at 2026-03-01 00:00, and arrived at 2026-03-01 01:00" in story["text"]


def test_only_the_berths_that_it_fits_count(told):
    berths = {"a": {"accepts": ["x"], "downtime": {"chance": 1, "lasts_h": 2}}, "b": {"accepts": ["y"]}}
    story = told({"x": listed([0, 2], [5, 1]), "y": listed([1, 3], [1, 9])}, berths=berths)
    assert spells(story) == [("berth", 2, 7, [0])] and story["overtaken_by"] == []
    assert [use["state"] for use in story["spells"][0]["berths"]] == ["occupied", "downtime"]


def test_a_tug(told):
    keys = {"fairway": {"bar": {"passage_h": 3}}, "pools": {"tugs": {"count": 1}}, "berths": {"pier": {"count": 2}}}
    assert spells(told(listed([0, 1], [20, 20]), **keys)) == [("pools", 1, 3, [0]), ("passage", 3, 6, [])]


def test_a_berth_is_kept_for_a_ship_on_its_way_in(told):
    story = told(listed([0, 1], [4, 4]), fairway={"bar": {"passage_h": 2, "one_way": True}})
    assert spells(story) == [("berth", 1, 6, [0]), ("fairway", 6, 8, [0]), ("passage", 8, 10, [])]
    assert [(use["state"], use["to_h"]) for use in story["spells"][0]["berths"]] == [("kept", 2), ("occupied", 6)]


def test_the_tide(told):
    """The water is above its mean from three quarters of a period of 12 hours."""
    tide = {"constituents": {"S2": {"amplitude_m": 2}}}
    story = told(listed([4], [1], draught_m=10), tide=tide, fairway={"bar": {"passage_h": 1, "depth_m": 10}})
    assert [one["cause"] for one in story["spells"]] == ["tide", "passage"]
    assert story["spells"][0]["to_h"] == pytest.approx(9, abs=0.05)


def test_a_closure(told):
    berths = {"pier": {"closures": [{"start_day": 0.25, "days": 0.25}]}}
    assert spells(told(listed([0, 1], [8, 1]), berths=berths)) == [
        ("berth", 1, 6, [0]),
        ("closure", 6, 12, []),
        ("berth", 12, 14, [0]),
    ]
    assert told(listed([0, 1], [8, 1]), "--call", 0, berths=berths)["at_berth_by_cause_h"] == {"work": 8, "closure": 6}


def test_shore_power(told):
    keys = {"pools": {"power": {"count": 1, "held": "stay"}}, "berths": {"pier": {"count": 2}}}
    assert spells(told(listed([0, 1], [5, 5]), **keys)) == [("pools", 1, 5, [0])]


class NotBeforeSix(DispatchRule):
    def rank(self, ship):
        return ship.arrival_h

    def choose(self, port):
        return super().choose(port) if port.now >= 6 else port.ask_again_at(6)


def test_a_policy_that_holds(told):
    assert spells(told(listed([1, 2], [3, 3]), policy=NotBeforeSix)) == [("policy", 2, 6, []), ("berth", 6, 9, [0])]


class Customs(Part):
    causes = {"inspection": "Inspection by customs"}

    def get_ready(self, call):
        yield self.env.timeout(2)

    def leave(self, call):
        yield self.env.timeout(1)


def test_a_users_part(told):
    story = told(listed([0, 1], [3, 3]), parts=[Customs])
    assert spells(story) == [("inspection", 1, 3, []), ("berth", 3, 6, [0])]
    assert story["at_berth_by_cause_h"] == {"work": 3, "inspection": 1}
    assert "Inspection by customs: 2.0 h, from hour 1.0 to hour 3.0" in story["text"]


def test_a_closure_during_another_delay_is_told_as_it_happened(told):
    berths = {"pier": {"closures": [{"start_day": 0.25, "days": 0.25}]}}
    story = told(listed([0, 5], [8, 1]), parts=[Customs], berths=berths, notices=["closure-during-other-delay"])
    assert spells(story) == [("inspection", 5, 7, []), ("closure", 7, 12, []), ("berth", 12, 17, [0])]


def test_a_ship_that_went_elsewhere(told):
    story = told(listed([0, 1, 2], [10, 10, 10], diverts_after_h=12), "--call", 2)
    assert (story["outcome"], story["wait_h"], calls(story["found"]["waiting"])) == ("diverted", None, [1])
    assert "used by call 0" in story["text"]


def test_a_ship_that_never_berthed(told):
    ships = {"long": listed([0.5], [5]), "short": {"interarrival_h": 3, "handling_h": 4}}
    story = told(ships, policy="shortest-first", run={"days": 1, "warmup_days": 1})
    assert story["outcome"] == "waiting" and "never berthed" in story["text"] and len(story["text"]) < 3000
    assert sum(one["hours"] for one in story["spells"]) == pytest.approx(story["wait_h"])


@pytest.mark.slow
def test_choosing_the_call(portcall):
    port = busy_port(run={"days": 10, "replications": 3}, what_if={"one": {"berths": {"pier": {"count": 1}}}})
    table = run_study(port, ["fcfs", "shortest-first"], jobs=1, out="study").calls
    for flags in ({}, {"case": "base"}, {"case": "base", "policy": "fcfs", "replication": 2}):
        story = portcall("explain", "study", "--json", *(f"--{key}={value}" for key, value in flags.items())).json
        rows = table.loc[(table[list(flags)] == list(flags.values())).all(axis=1)]
        assert story["wait_h"] == rows.wait_h.max() and story["spells"]
    story = portcall("explain", "study", "--json", "--call", table.call[0]).json
    assert (story["case"], story["policy"], story["replication"]) == ("base", "fcfs", 0)
    for flag in ("--call=99999", "--replication=3", "--case=two", "--policy=mine", "--stowage=beam"):
        assert portcall("explain", "study", flag).code == 2


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(24))
def test_spells_fill_the_wait_and_agree_with_the_record(seed):
    port = with_shared_parts(random_port(seed, never=["liners"]), seed)
    run = run_of(port, ["fcfs", "shortest-first", "aloca-berco"][seed % 3])
    finished, record = FinishedRun(run), run.to_end()
    for row, call in enumerate(record["call"][:60]):
        found, hours = finished.spells_of(call), Counter()
        for spell in found:
            hours[spell.cause] += spell.hours
            if spell.cause == "berth" and not port.quays:
                taken_h = Counter()
                for use in spell.berths:
                    taken_h[use.berth] += use.to_h - use.from_h
                assert min(taken_h.values()) > spell.hours - 1e-6
            assert spell.holders or spell.cause not in ("fairway", "pools")
        assert all(one.to_h == pytest.approx(other.from_h) for one, other in pairwise(found))
        saved = {key[5:-2]: record[key][row] for key in record.columns if key.startswith("wait_") and key != "wait_h"}
        assert {cause: hours[cause] for cause in {*saved, *hours}} == pytest.approx(saved, abs=1e-5)
