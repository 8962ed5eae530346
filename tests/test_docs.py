"""The manual's code runs, and its links lead somewhere."""

import re
import tomllib

import pytest

from helpers import ROOT
from portcall.scenarios import Scenario, load_scenario
from portcall.scenarios.loading import STARTER
from portcall.sim import run_study

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    found = [(page, re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)) for page in PAGES]
    return [pytest.param(code, id=f"{page.stem}-{at}") for page, codes in found for at, code in enumerate(codes)]


@pytest.mark.parametrize("code", blocks("python"))
def test_python_runs(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "manual"}
    exec(code, names)
    for policy in names.values():
        if getattr(policy, "__module__", "") == "manual" and hasattr(policy, "choose"):
            scenario = load_scenario(STARTER).changed({"ships.feeder.notice_h": 24})
            assert run_study(scenario, [policy], replications=1).calls.departed_h.notna().all()


@pytest.mark.parametrize("code", blocks("toml"))
def test_scenarios_run(code):
    assert len(run_study(Scenario(**tomllib.loads(code)), replications=1).calls) > 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
