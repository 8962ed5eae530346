import json
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

QUICK = ("--replications", 10, "--set", "run.days=60")


def test_new_check_run(portcall):
    assert portcall("new").code == 0
    assert "Load on main-1" in portcall("check", "port.toml").out
    finished = portcall("run", "port.toml", *QUICK)
    assert finished.out.startswith("The option “Third berth” cuts the mean wait by")
    assert Path(finished.out.split("Report: ")[1].strip()).is_file()


def test_new_keeps_a_file_that_is_there(portcall):
    Path("port.toml").write_text("mine")
    assert portcall("new").code == 2
    assert Path("port.toml").read_text() == "mine"


@pytest.mark.slow
def test_json_and_the_folder_follow_the_interface(portcall):
    printed = portcall("run", "praia-mole", *QUICK, "--json", "--out", "study").json
    result = printed["results"][1]
    assert (result["case"], result["policy"], result["replications"]) == ("base", "aloca-berco", 10)
    for name in ("calls", "unfinished_calls", "mean_wait_h", "p95_wait_h", "max_wait_h", "berth_occupancy"):
        assert result["kpis"][name]["low"] <= result["kpis"][name]["mean"] <= result["kpis"][name]["high"]
    summary = json.loads(Path("study/summary.json").read_text())
    assert (summary["results"], summary["scenario"]["run"]["days"]) == (printed["results"], 60)
    calls = pd.read_parquet("study/calls.parquet").query("case == 'base' and policy == 'aloca-berco'")
    assert calls.groupby("replication").wait_h.mean().mean() == pytest.approx(result["kpis"]["mean_wait_h"]["mean"])


@pytest.mark.slow
def test_a_policy_file_reaches_the_workers_and_its_prints_stay_out_of_the_json(portcall):
    Path("policies.py").write_text(
        "from portcall.policies.berth import DispatchRule\n"
        "class Short(DispatchRule):\n"
        "    def rank(self, ship):\n"
        "        print('ranking')\n"
        "        return ship.handling_h\n"
    )
    policies = ("--policy", "shortest-first", "--policy", "policies.py:Short")
    result = portcall("run", "praia-mole", *QUICK, *policies, "--jobs", 2, "--json").json["results"][1]
    assert result["policy"] == "Short"
    assert result["versus_baseline"]["mean_wait_h"] == {"mean": 0, "low": 0, "high": 0}


@pytest.mark.slow
def test_another_study_in_the_folder_is_kept(portcall):
    first = portcall("run", "praia-mole", *QUICK, "--out", "study", "--json").json
    assert "differs in its seed" in portcall("run", "praia-mole", *QUICK, "--out", "study", "--seed", 9).err
    assert json.loads(Path("study/summary.json").read_text())["results"] == first["results"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "praia-mol"], "Did you mean 'praia-mole'"),
        (["run", "broken.toml"], "broken.toml: line 1: This is not valid TOML"),
        (["run", "praia-mole", "--set", "berths.pier.count=1.5"], "berths.pier.count: It must be a whole number"),
        (["run", "praia-mole", "--set", "days"], "NAME=VALUE"),
        (["run", "praia-mole", "--replications", 0], "1 or more"),
        (["run", "praia-mole", "--out", "."], "holds other files"),
        (["check", "praia-mole", "--set", "ships.coastal.interarrival_h=0.0001"], "the limit is"),
        (["replay", "missing.csv"], "missing.csv: It cannot be read"),
    ],
)
def test_bad_input_exits_2_with_a_message(portcall, arguments, message):
    Path("broken.toml").write_text("[run")
    finished = portcall(*arguments, "--json")
    assert (finished.code, finished.out) == (2, "")
    assert message in finished.err


def test_help_imports_nothing_heavy():
    code = "import sys, portcall.cli; print({'numpy', 'pandas', 'pydantic', 'numba'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"
