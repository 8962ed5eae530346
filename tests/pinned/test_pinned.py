"""Every figure of a short run of each example and command, so that none moves unnoticed.

An answer may gain keys, and its sentences may change. `make pins` writes the figures again; the commit that does so
says why they moved.
"""

import json
import os
import shlex
import shutil
from math import isclose
from pathlib import Path

import pytest
from typer.main import get_command

from helpers import ROOT
from portcall import sim
from portcall.cli.app import app
from portcall.reports.wording.notices import catalogue
from portcall.scenarios.loading import EXAMPLES

HERE = Path(__file__).parent
FIT = "calibrate calls.csv --out port.toml"
NOW = "--now '2026-12-23 06:00'"
COMMANDS = {
    "run-container-quay": "run container-quay --replications 2 --set run.days=28",
    "run-just-in-time": "run just-in-time --replications 3 --set run.days=60",
    "run-liner-loop": "run liner-loop --replications 2 --set run.days=21 --set run.warmup_days=14",
    "run-master-plan": "run master-plan --replications 3",
    "run-praia-mole": "run praia-mole --replications 3 --bound",
    "run-tidal-bulk": "run tidal-bulk --replications 3 --set run.days=90",
    "run-vessel-loop": "run vessel-loop --replications 1 --set run.days=7 --set run.warmup_days=0",
    "run-grid": "run grain-terminal.toml --vary traffic_scale=1,1.2 --replications 3",
    "run-calibrated": f"{FIT}; run port.toml --replications 5 --set what_if.one-more-berth.yearly_cost=2500000",
    "explain": "run tidal-bulk --replications 1 --set run.days=30 --out study; explain study",
    "check": "check tidal-bulk",
    "invest": "invest master-plan --replications 3",
    "capacity": "capacity grain-terminal.toml --limit bulk --replications 3",
    "bottlenecks": "bottlenecks grain-terminal.toml --replications 3",
    "slot": "slot container-quay --service newcomer --step 56 --replications 2 --set run.days=28",
    "report-log": "report calls.csv --period 2025",
    "report-baplie": "report arrival.edi --route DEHAM,SEGOT,PLGDN,FIHEL",
    "calibrate": FIT,
    "calibrate-two-trades": "calibrate two-trades.csv --out port.toml",
    "backtest": "backtest calls.csv --split 2025-07-01",
    "replay": "replay calls.csv --policy fcfs --policy shortest-first",
    "plan-berths-exact": "plan berths lineup.csv --berths 2 --policy exact --policy fcfs --policy aloca-berco",
    "plan-berths-quay": "plan berths lineup.csv --quay 600 --clearance 20 --objective max-wait",
    "plan-berths-port": "plan berths lineup.csv --port praia-mole",
    "plan-berths-week": f"plan berths tomorrow.csv --berths 2 {NOW} --replications 20",
    "plan-stowage": "plan stowage cargo.csv --stacks 50 --tiers 6 --policy rule-3 --policy beam --policy anneal",
    "plan-vessel": "plan stowage load-list.csv --vessel feeder-1000 --aboard arrival.edi --ballast --min-gm 1 "
    "--route DEHAM,SEGOT,PLGDN,LTKLJ,FIHEL --policy blocks --policy anneal",
}
UNPINNED = {"warnings", "notices", "doubts", "reading", "scenario", "seconds", "version", "report", "identity"}
UNPINNED |= {"provenance"}


def figures(data, path=""):
    """Each leaf by its path. An estimate or a list of plain values is one leaf, and sentences are left out."""
    if isinstance(data, dict) and data.keys() == {"mean", "low", "high"}:
        data = [data["mean"], data["low"], data["high"]]
    if isinstance(data, dict):
        for key, value in data.items():
            yield from () if key in UNPINNED else figures(value, f"{path}.{key}".lstrip("."))
    elif isinstance(data, list) and any(isinstance(item, dict) for item in data):
        yield f"{path}.length", len(data)
        for at, item in enumerate(data):
            yield from figures(item, f"{path}[{at}]")
    elif not any(isinstance(item, str) and item.count(" ") > 3 for item in flat(data)):
        yield path, [float(f"{item:.9g}") if isinstance(item, float) else item for item in flat(data)]


def flat(data):
    return [leaf for item in data for leaf in flat(item)] if isinstance(data, list) else [data]


def same(new, old):
    if isinstance(old, list):
        return new is not None and len(new) == len(old) and all(map(same, new, old))
    return new == old or (isinstance(new, float) and old is not None and isclose(new, old, rel_tol=1e-6, abs_tol=1e-6))


def assert_notices(answer):
    for notice in answer["notices"]:
        assert notice["code"] in catalogue().keys() - {"as-given"}
        assert notice["severity"] in ("note", "doubt", "blocking") and isinstance(notice["values"], dict)
    assert answer["warnings"] == [notice["text"] for notice in answer["notices"]]


def test_every_command_with_json_is_pinned():
    found = [("", get_command(app))]
    for name, command in found:
        found += [(f"{name}{word} ", inner) for word, inner in getattr(command, "commands", {}).items()]
    with_json = [name for name, command in found if any("--json" in option.opts for option in command.params)]
    pinned = [command.strip() for commands in COMMANDS.values() for command in commands.split(";")]
    assert with_json and [name for name in with_json if not any(c.startswith(name) for c in pinned)] == []


def test_every_example_is_pinned():
    assert {f"run-{name}" for name in EXAMPLES} <= COMMANDS.keys()


@pytest.mark.slow
@pytest.mark.parametrize("name", COMMANDS)
def test_pinned(name, portcall, monkeypatch, calibrate_once):
    monkeypatch.setattr(sim, "calibrate", calibrate_once)
    shutil.copytree(ROOT / "docs/samples", ".", dirs_exist_ok=True)
    shutil.copy(ROOT / "tests/cases/two-trades.csv", ".")
    for command in COMMANDS[name].split(";"):
        finished = portcall(*shlex.split(command), "--json")
        assert finished.code == 0, finished.err
        answers = [json.loads(line) for line in finished.out.splitlines()]
        for answer in answers:
            assert_notices(answer)
    now, file = dict(figures(answers if answers[1:] else answers[0])), HERE / f"{name}.json"
    if os.environ.get("PORTCALL_PIN"):
        lines = (f"{json.dumps(path)}: {json.dumps(value)}" for path, value in now.items())
        file.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
    pinned = json.loads(file.read_text("utf-8"))
    assert {path: (value, now.get(path)) for path, value in pinned.items() if not same(now.get(path), value)} == {}
