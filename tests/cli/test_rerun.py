"""A saved study runs again from its folder, and the folder's code runs only when it is asked for."""

import json
import random
import shutil
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from helpers import ROOT, busy_port
from portcall.policies import InputError
from portcall.policies.berth import AtpLp, DispatchRule
from portcall.policies.stowage import BlockStowage
from portcall.scenarios import load_scenario
from portcall.sim import Part, find_bottlenecks, load_study, run_study, save_study
from portcall.sim.studies import rerun

PORT = busy_port(run={"days": 12, "warmup_days": 2, "replications": 2})
RULE = """
from pathlib import Path
from portcall.policies.berth import DispatchRule
from portcall.sim import Part
from HELPER import SIGN
Path("ran").touch()

class Mine(DispatchRule):
    def rank(self, ship):
        return SIGN * ship.handling_h

class Papers(Part):
    class Keys:
        hours: float = 1
    def get_ready(self, call):
        yield self.env.timeout(self.keys.hours)
"""
POWER = 2


def score(ship, weights):
    return float(np.dot(weights, [ship.handling_h**POWER, ship.arrival_h]))


class Weighted(DispatchRule):
    sign = 1

    def __init__(self, weights):
        self.weights, self.luck, self.seen = np.array(weights), random.Random(3), defaultdict(int)
        self.noise, self.most = np.random.default_rng(5), float("inf")

    def rank(self, ship):
        self.seen[ship.ship_class] += 1
        return min(self.sign * score(ship, self.weights) + 99 * (self.luck.random() + self.noise.random()), self.most)


Weighted.sign = -1


@dataclass
class Papers(Part):
    hours: float

    def get_ready(self, call):
        yield self.env.timeout(self.hours)


def again(portcall, *flags, folder="old"):
    return portcall("run", folder, "--out", "new", "--jobs", 1, "--json", *flags)


def codes(finished):
    return {notice["code"] for notice in finished.json["notices"]}


def assert_repeated(finished):
    assert not codes(finished) & {"rerun-differs", "versions-differ"}
    old, new = load_study("old"), load_study("new")
    pd.testing.assert_frame_equal(old.calls, new.calls, check_exact=True)
    for key in ("results", "bounds", "kpi", "seed", "scenario", "question"):
        assert old.summary().get(key) == new.summary().get(key)


def contents(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


@pytest.fixture
def with_files(portcall, tmp_path):
    """A study of a policy and a part in a file with a helper, which are gone."""
    helper = f"sign_{tmp_path.name}"
    Path("mine").mkdir()
    Path("mine/rule.py").write_text(RULE.replace("HELPER", helper))
    Path(f"mine/{helper}.py").write_text("SIGN = -1")
    port = PORT.changed({"parts.papers.hours": 3})
    run_study(port, {"usual": "fcfs", "long": "mine/rule.py:Mine"}, parts=["mine/rule.py:Papers"], jobs=1, out="old")
    shutil.rmtree("mine")
    Path("ran").unlink()


def test_it_keeps_its_seed_labels_bound_and_kpi(portcall):
    policies = {"today": "shortest-first", "fcfs": "priority"}
    run_study(PORT, policies, seed=7, replications=3, kpi="p95_wait_h", bound=True, jobs=1, out="old")
    assert_repeated(done := again(portcall))
    assert done.json["bounds"] and done.json["provenance"]["versions"]["numpy"] == np.__version__
    assert "saved code" not in done.err


def test_bottlenecks_stay_bottlenecks(portcall):
    find_bottlenecks(PORT, jobs=1, out="old")
    assert_repeated(again(portcall))


@pytest.mark.slow
def test_stowage_policies_are_kept(portcall):
    port = load_scenario(ROOT / "tests/promises/version-0.3/liners.toml").changed({"run.days": 20})
    run_study(port, ["fcfs"], stowage={"quick": "blocks", "mine": BlockStowage()}, replications=1, jobs=1, out="old")
    assert_repeated(again(portcall))
    assert portcall("explain", "old", "--stowage", "mine", "--json").json["spells"] is not None


def test_files_run_again_when_the_originals_are_gone(portcall, with_files):
    before = contents("old")
    assert_repeated(done := again(portcall))
    assert "rule.py" in done.err and "'long'" in done.err and "'Papers'" in done.err and Path("ran").exists()
    assert contents("old") == before
    assert sorted(contents("new/code").values()) == sorted(contents("old/code").values())


@pytest.mark.slow
def test_opening_reporting_exporting_and_copying_run_no_code(portcall, with_files):
    save_study(load_study("old"), "copy")
    assert portcall("report", "old").code == portcall("export", "old").code == 0
    assert not Path("ran").exists()
    assert_repeated(again(portcall, folder="copy"))


@pytest.mark.slow
@pytest.mark.parametrize("pattern", ["rule.py", "sign_*.py"])
def test_code_that_was_changed_is_not_run(portcall, with_files, pattern):
    file = next(Path("old/code").rglob(pattern))
    file.write_text(file.read_text() + "\n# changed")
    assert "has been changed" in again(portcall).err
    assert portcall("explain", "old", "--json").json["spells"] is None
    assert portcall("report", "old").code == 0 and not Path("ran").exists()


@pytest.mark.parametrize("path", ["../rule.py", "code/ab/../../../rule.py", "code/ab/other.py"])
def test_a_summary_cannot_name_files_elsewhere(portcall, with_files, path):
    summary = json.loads(Path("old/summary.json").read_text())
    summary["provenance"]["policies"][1]["digests"][path] = "0"
    Path("old/summary.json").write_text(json.dumps(summary))
    with pytest.raises(InputError, match="damaged"):
        load_study("old")


def test_replacing_a_study_takes_its_code_away(with_files):
    run_study(PORT, jobs=1, out="old", overwrite=True)
    assert not Path("old/code").exists()


def test_flags_apply_on_top(portcall, with_files):
    flags = ["--set", "parts.papers.hours=5", "--replications", 1, "--policy", "long", "--policy", "priority"]
    done = again(portcall, *flags)
    assert [(one["policy"], one["replications"]) for one in done.json["results"]] == [("long", 1), ("priority", 1)]
    assert np.allclose(load_study("new").calls.wait_papers_h, 5) and "rerun-differs" not in codes(done)


@pytest.mark.slow
def test_objects_are_rebuilt_from_their_source_and_settings(portcall):
    limit_h = 14

    class Local(Weighted):
        def rank(self, ship):
            return ship.handling_h > limit_h

    policies = {"weighted": Weighted([1, 0.5]), "local": Local([0, 0]), "usual": "fcfs"}
    study = run_study(PORT, policies, parts=[Papers(2.5)], jobs=1, out="old")
    assert study.table().mean_wait_h.nunique() == 3
    assert_repeated(again(portcall))


def test_an_instance_of_ours_keeps_its_settings():
    from portcall.sim.agents.object_source import NAME, file_for

    policy, names = AtpLp(), {}
    exec(file_for(policy).code, names)
    assert type(names[NAME]) is AtpLp and vars(names[NAME]) == vars(policy)


def test_an_object_without_source_is_asked_for(portcall):
    policy, part = Weighted([1, 0]), Papers(1)
    policy.extra = part.extra = lambda: 0
    run_study(PORT, [policy], parts=[part], jobs=1, out="old")
    assert (done := again(portcall)).code == 2 and "--policy file.py:Name" in done.err
    assert "--part file.py:Name" in again(portcall, "--policy", "fcfs").err
    Path("rule.py").write_text(RULE.replace("from HELPER import SIGN", ""))
    assert again(portcall, "--policy", "fcfs", "--part", "rule.py:Papers").code == 0


def test_it_never_writes_over_the_folder(portcall):
    run_study(PORT.changed({"name": "quay"}), jobs=1, out="results/quay")
    before = contents("results/quay")
    assert portcall("run", "results/quay", "--out", "results/../results/quay", "--overwrite").code == 2
    assert portcall("run", "results/quay", "--overwrite", "--replications", 3, "--jobs", 1).code == 0
    assert contents("results/quay") == before and Path("results/quay-2/summary.json").exists()


def test_other_versions_and_other_numbers_are_told(portcall, monkeypatch):
    class Reading(DispatchRule):
        def rank(self, ship):
            return ship.handling_h * (-1 if Path("flip").exists() else 1)

    run_study(PORT, [Reading], jobs=1, out="old")
    Path("flip").touch()
    now = rerun.versions_now() | {"simpy": "99"}
    monkeypatch.setattr(rerun, "versions_now", lambda: now)
    assert codes(done := again(portcall)) >= {"versions-differ", "rerun-differs"} and "and is 99" in done.err
    story = portcall("explain", "old", "--json")
    assert story.json["spells"] is None and codes(story) == {"story-differs", "versions-differ"}
    assert story.json["wait_h"] == load_study("old").calls.wait_h.max()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["version-0.3/study", "release-7eba5eb/overloaded"])
def test_a_released_folder_runs_again(portcall, name):
    shutil.copytree(ROOT / "tests/promises" / name, "old")
    assert "versions-not-saved" in codes(again(portcall))
    old, new = (load_study(folder).kpis[["case", "policy", "replication"]] for folder in ("old", "new"))
    assert old.drop_duplicates().values.tolist() == new.drop_duplicates().values.tolist()
    assert portcall("explain", "old").code == 0


def test_a_released_folder_asks_for_a_users_policy(portcall, with_files):
    summary = json.loads(Path("old/summary.json").read_text())
    del summary["provenance"]
    Path("old/summary.json").write_text(json.dumps(summary))
    assert "--policy file.py:Name" in again(portcall).err


def test_a_replay_is_refused_and_can_be_explained(portcall):
    shutil.copytree(ROOT / "tests/promises/release-7eba5eb/replay", "old")
    assert "portcall replay" in again(portcall).err
    assert portcall("explain", "old", "--json").json["spells"]


def test_check_takes_parts(portcall):
    Path("rule.py").write_text(RULE.replace("from HELPER import SIGN", ""))
    flags = ["check", "praia-mole", "--set", "parts.papers.hours=2"]
    assert (portcall(*flags).code, portcall(*flags, "--part", "rule.py:Papers").code) == (2, 0)
