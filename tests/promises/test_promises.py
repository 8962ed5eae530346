"""What a release offered keeps working. The folders and the list of names may be added to, and never changed."""

import html
import inspect
import json
import os
import runpy
import shutil
from importlib import import_module
from pathlib import Path

import pandas as pd
import pytest
from gymnasium import Env
from pydantic import BaseModel
from typer.main import get_command

from portcall.cli.app import app
from portcall.scenarios import load_scenario
from portcall.scenarios.readers.vessels.vessel_files import read_vessel
from portcall.sim import load_study, run_study

HERE = Path(__file__).parent
PACKAGES = ("scenarios", "sim", "reports", "policies", "policies.berth", "policies.stowage")


@pytest.fixture(params=sorted(HERE.glob("format-*")), ids=lambda folder: folder.name)
def saved(request, portcall):
    shutil.copytree(request.param, ".", dirs_exist_ok=True)
    return json.loads(Path("study/summary.json").read_text("utf-8"))


def holds(new, old):
    """Whether all of `old` is in `new`, which may have more keys."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == pytest.approx(old, abs=1e-6) if isinstance(old, float) else new == old


@pytest.mark.slow
def test_a_saved_study_opens_whole_and_gives_its_reports(saved, portcall):
    study = load_study("study")
    assert holds(study.summary(), {key: value for key, value in saved.items() if key != "version"})
    assert study.calls.equals(pd.read_parquet("study/calls.parquet"))
    assert portcall("report", "study").code == portcall("export", "study").code == 0
    assert "A saved port" in Path("study/report.html").read_text("utf-8")


@pytest.mark.slow
def test_a_saved_scenario_keeps_its_meaning(saved):
    """Its ships are those that it had. What happens to them moves only by corrections, which `corrected.json` has.

    Its fuel is 572.7 t, where the saved study has 580.4 t, since ships now slow down for a closure of their berth.
    """
    study = run_study(load_scenario("port.toml"))
    ships = ["case", "replication", "call", "ship_class", "arrived_h", "ready_h", "cargo_t", "length_m"]
    pd.testing.assert_frame_equal(study.calls[ships], pd.read_parquet("study/calls.parquet")[ships])
    assert_kpis(study, HERE / "corrected.json")


def assert_kpis(study, file):
    """Every KPI of every result. `make pins` writes them again."""
    kpis = study.table().round(7).astype(object).where(study.table().notna(), None).to_dict("list")
    if os.environ.get("PORTCALL_PIN"):
        file.write_text("{\n" + ",\n".join(f'"{name}": {json.dumps(row)}' for name, row in kpis.items()) + "\n}\n")
    pinned = json.loads(file.read_text("utf-8"))
    assert {name: kpis.get(name) for name, row in pinned.items() if not holds(kpis.get(name, []), row)} == {}


def test_a_users_script_runs(saved):
    runpy.run_path("script.py")
    assert Path("mine/tables/ranking.csv").exists()


def offered():
    """A line for each public name, attribute, argument and flag. An argument that may go by position has its place."""

    def arguments(name, function):
        for at, given in enumerate(inspect.signature(function).parameters.values()):
            place = "" if given.kind in (given.KEYWORD_ONLY, given.VAR_KEYWORD) else f"{at}:"
            if given.name != "self" and given.name[0] != "_":
                yield f"{name}({place}{given.name}{'=' * (given.default is not given.empty)})"

    for package in PACKAGES:
        module = import_module(f"portcall.{package}")
        for short in module.__all__:
            name, thing = f"{package}.{short}", getattr(module, short)
            yield name
            if short == "Amount":  # It is a type for annotations, with nothing to call.
                continue
            if not isinstance(thing, type):
                yield from arguments(name, thing)
            elif not issubclass(thing, Exception):
                yield from arguments(name, thing.__init__) if short in MADE_BY_USERS else ()
                for key in {*dir(thing), *getattr(thing, "__dataclass_fields__", ())} - NOT_OURS:
                    if key[0] != "_":
                        yield f"{name}.{key}"
                        member = getattr(thing, key, None)
                        yield from arguments(f"{name}.{key}", member) if inspect.isfunction(member) else ()

    for name, command in commands():
        yield from (f"{name} {flag}" for option in command.params for flag in option.opts if flag[0] == "-")


def commands():
    found = [("portcall", get_command(app))]
    for name, command in found:
        found += [(f"{name} {word}", inner) for word, inner in getattr(command, "commands", {}).items()]
    return found


NOT_OURS = set(dir(BaseModel)) | (set(dir(Env)) - {"reset", "step"})
MADE_BY_USERS = {"AtpLp", "Beam", "BerthPlan", "BerthProblem", "Budget", "Grasp", "Ils", "JitBeam"}
MADE_BY_USERS |= {"BerthEnv", "Simulation", "StowagePlan", "StowageProblem"}


def test_the_public_names_are_those_listed():
    listed, now = set((HERE / "public.txt").read_text().splitlines()), set(offered())
    assert listed - now == set(), "Programs rely on these."
    assert now - listed == set(), "If these are meant to stay for good, add them to public.txt."


@pytest.mark.slow
@pytest.mark.parametrize("folder", sorted(HERE.glob("version-*")), ids=lambda folder: folder.name)
def test_a_later_release_keeps_its_study_its_ships_and_its_script(folder, portcall):
    shutil.copytree(folder, ".", dirs_exist_ok=True)
    saved, calls = json.loads(Path("study/summary.json").read_text("utf-8")), pd.read_parquet("study/calls.parquet")
    study = load_study("study")
    assert holds(study.summary(), {key: value for key, value in saved.items() if key != "version"})
    assert study.calls.equals(calls) and portcall("report", "study").code == 0
    again = run_study(load_scenario("port.toml"))
    arrivals = [sorted([*one.calls.arrived_h, *one.diverted.arrived_h]) for one in (study, again)]
    assert arrivals[0] == pytest.approx(arrivals[1])
    assert_kpis(again, HERE / f"corrected-{folder.name}.json")
    runpy.run_path("script.py")
    assert Path("mine/investment.xlsx").exists()


@pytest.mark.slow
@pytest.mark.parametrize("summary", sorted(HERE.glob("release-*/*/summary.json")), ids=lambda file: file.parent.name)
def test_every_kind_of_study_folder_opens_whole(summary, portcall):
    shutil.copytree(summary.parent, "study")
    saved, study = json.loads(summary.read_text("utf-8")), load_study("study")
    assert holds(study.summary(), {key: value for key, value in saved.items() if key != "version"})
    assert study.warnings == saved["warnings"] and study.calls.equals(pd.read_parquet("study/calls.parquet"))
    assert portcall("report", "study").code == portcall("export", "study").code == 0
    page = html.unescape(Path("study/report.html").read_text("utf-8"))
    assert [warning for warning in saved["warnings"] if warning not in page] == []


def test_a_fitted_scenario_keeps_its_doubts_and_its_results():
    study = run_study(load_scenario(HERE / "release-7eba5eb/fitted.toml").changed({"run.days": 60}), replications=2)
    assert "The fit rests on 149 calls in 298 days, so it is rough and may miss seasons." in study.warnings
    assert_kpis(study, HERE / "corrected-fitted.json")


@pytest.mark.parametrize("file", sorted(HERE.glob("release-*/vessel-*.toml")), ids=lambda file: file.stem)
def test_a_vessel_file_gives_the_same_vessel(file):
    vessel = read_vessel(file)
    now = {
        "cells": [len(stack.plugs) for stack in vessel.stacks],
        "plugs": [sum(stack.plugs) for stack in vessel.stacks],
        "lightship_t": [float(bay.lightship_t) for bay in vessel.bays],
        "buoyancy_t": [float(sum(bay.buoyancy_t)) for bay in vessel.bays],
    }
    assert holds(now, json.loads(file.with_suffix(".json").read_text("utf-8")))


def defaults():
    """A line for each default of a public function's argument or of a flag, and for each argument of a command."""
    for package in PACKAGES:
        module = import_module(f"portcall.{package}")
        for short, thing in ((short, getattr(module, short)) for short in module.__all__):
            if inspect.isfunction(thing) or short in MADE_BY_USERS:
                for given in inspect.signature(thing).parameters.values():
                    if isinstance(given.default, str | int | float | None):
                        yield f"{package}.{short}({given.name}={given.default!r})"
    for name, command in commands():
        yield from (f"{name} {option.opts[0]} {option.default!r}" for option in command.params if not option.required)


@pytest.mark.parametrize("release", sorted(HERE.glob("release-*")), ids=lambda folder: folder.name)
def test_a_release_keeps_its_names_flags_and_defaults(release):
    assert set((release / "public.txt").read_text().splitlines()) - {*offered(), *defaults()} == set()
