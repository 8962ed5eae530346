"""A real Dask scheduler and workers, each a process of its own, on loopback."""

import json
import re
import socket
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from types import SimpleNamespace

import pytest

from helpers import FEATURES, ROOT, assert_same_study, busy_port, port_with, wait_until
from portcall.policies.berth import DispatchRule
from portcall.scenarios import InputError, load_scenario
from portcall.sim import load_study, run_study

distributed = pytest.importorskip("distributed")
pytestmark = [pytest.mark.xdist_group("compiling"), pytest.mark.slow]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    home = tmp_path_factory.mktemp("cluster")
    with ExitStack() as stack:

        def start(line, *more):
            """A command of the manual, on free ports."""
            arguments = re.sub(r"878\d", "0", line).replace("--nworkers 2", "--no-nanny").rstrip("&").split()
            command = [sys.executable, "-m", *arguments, "--no-dashboard", *more]
            process = stack.enter_context(subprocess.Popen(command, cwd=home, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        scheduler, worker = re.findall(r"(?m)^dask .*", (ROOT / "docs/reference/studies.md").read_text("utf-8"))
        start(scheduler, "--scheduler-file", "scheduler.json")
        wait_until(lambda: (home / "scheduler.json").exists() and (home / "scheduler.json").read_text().endswith("}"))
        address = json.loads((home / "scheduler.json").read_text())["address"]
        options = address, "--dashboard-address", "127.0.0.1:0", "--local-directory", "."
        workers = [start(re.sub(r"tcp://\S+", "", worker), *options) for _ in range(2)]
        client = stack.enter_context(distributed.Client(address, set_as_default=False))
        client.wait_for_workers(2, timeout=120)
        yield SimpleNamespace(address=address, client=client, workers=workers)


def test_a_policy_file_with_its_helper_and_a_table_reach_the_workers(cluster, portcall):
    Path("helper.py").write_text("SIGN = -1\n")
    Path("mine.py").write_text(
        "from helper import SIGN\nfrom portcall.policies.berth import DispatchRule\n"
        "class Long(DispatchRule):\n    def rank(self, ship):\n        return SIGN * ship.handling_h\n"
    )
    Path("ships.csv").write_text("arrival,handling\n" + "".join(f"{7 * n},{3 + n % 7}\n" for n in range(50)))
    Path("port.toml").write_text(
        '[berths.pier]\n[ships.own]\ntable = "ships.csv"\nlateness_h = { dist = "normal", mean = 0, sd = 9 }\n'
    )
    options = {"policies": ["fcfs", "mine.py:Long"], "replications": 6}
    local = run_study(load_scenario("port.toml"), **options)
    arguments = ("--policy", "fcfs", "--policy", "mine.py:Long", "--replications", 6, "--cluster", cluster.address)
    assert portcall("run", "port.toml", *arguments, "--out", "study").code == 0
    assert_same_study(load_study("study"), local)

    def remove_the_files(done, total):
        for name in ("helper.py", "mine.py", "ships.csv"):
            Path(name).unlink(missing_ok=True)

    Path("helper.py").write_text("SIGN = -1  # No worker has seen this version.\n")
    remote = run_study(load_scenario("port.toml"), **options, cluster=cluster.client, progress=remove_the_files)
    assert remote.calls.equals(local.calls)
    of_the_code = dict.fromkeys(["identity", "provenance"])  # The helper's text differs.
    assert remote.summary() | of_the_code == local.summary() | of_the_code


def test_a_worker_with_other_code_is_refused(cluster, monkeypatch):
    monkeypatch.setattr("portcall.sim.studies.execution.cluster.CODE_VERSION", "9.9+other")
    with pytest.raises(InputError, match=r"It runs portcall .* Give every worker portcall 9.9\+other"):
        run_study(busy_port(), cluster=cluster.client)


class Shortest(DispatchRule):
    def rank(self, ship):
        return ship.handling_h


class Broken(DispatchRule):
    def rank(self, ship):
        return ship.tonnage


def test_a_class_that_workers_cannot_import_reaches_them(cluster):
    assert_same_study(run_study(busy_port(), [Shortest], cluster=cluster.client), run_study(busy_port(), [Shortest]))
    with pytest.raises(InputError, match=r"Case base, replication \d+, seed 1.*Broken.*tonnage"):
        run_study(busy_port(), [Broken], cluster=cluster.client)


@pytest.mark.parametrize("example", ["tidal-bulk", "just-in-time", "liner-loop"])
def test_parts_slow_steaming_and_liners_give_the_local_numbers(cluster, example):
    changes = {"run.days": 30, "run.warmup_days": 10, "run.replications": 2, "run.stowage": ["rule-1"]}
    port = load_scenario(example).changed(changes)
    assert_same_study(run_study(port, cluster=cluster.address), run_study(port))


def test_all_features_at_once_give_the_local_numbers_under_the_optimisers(cluster):
    on_berths = [feature for feature in FEATURES if feature != "quay"]
    for features, policies in ((FEATURES, ["anneal", "exact"]), (on_berths, ["atp-lp", "jit-beam"])):
        local = run_study(port_with(*features), policies)
        assert_same_study(run_study(port_with(*features), policies, cluster=cluster.address), local)


def test_liners_in_a_calibrated_port_give_the_local_numbers_under_the_optimisers(cluster, calibrated_with_liners):
    policies = ["anneal", "exact", "atp-lp", "jit-beam"]
    local = run_study(calibrated_with_liners, policies)
    assert_same_study(run_study(calibrated_with_liners, policies, cluster=cluster.address), local)


def test_the_numbers_are_the_same_when_a_worker_is_killed_midway(cluster):
    port, killed_at = busy_port(what_if={"third": {"berths.pier.count": 3}}), []

    def kill_one(done, total):
        if done >= total / 4 and not killed_at:
            killed_at.append(done)
            cluster.workers[0].kill()

    remote = run_study(port, replications=100, cluster=cluster.address, progress=kill_one)
    assert killed_at[0] < 100
    assert len(cluster.client.nthreads()) == 1
    assert_same_study(remote, run_study(port, replications=100))


def test_a_closed_port_is_a_clear_error(portcall):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        finished = portcall("run", "praia-mole", "--cluster", f"tcp://127.0.0.1:{closed.getsockname()[1]}")
    assert finished.code == 2
    assert "cannot reach a Dask scheduler" in finished.err
    assert not Path("results").exists()
