"""The manual's commands and code run, what it quotes is printed, and its links lead somewhere."""

import re
import runpy
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

from helpers import ROOT
from portcall import sim
from portcall.policies import Budget
from portcall.policies.stowage import BlockStowage, LoadingProblem, ship_faults
from portcall.policies.stowage.vessel.problem import StowageRules
from portcall.scenarios import Scenario, load_scenario
from portcall.scenarios.loading import STARTER
from portcall.scenarios.readers.vessels.vessel_files import read_vessel
from portcall.sim import run_study

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks_of(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def blocks(language):
    found = [(page, blocks_of(page, language)) for page in PAGES]
    return [pytest.param(code, id=f"{page.stem}-{at}") for page, codes in found for at, code in enumerate(codes)]


def with_commands():
    """Pages that calibrate the sample share one fit, and so one process."""
    pages = [(page, "calibrate" in "".join(blocks_of(page, "sh"))) for page in PAGES if blocks_of(page, "sh")]
    return [pytest.param(p, id=p.stem, marks=[pytest.mark.xdist_group("compiling")] * fits) for p, fits in pages]


@pytest.mark.slow
@pytest.mark.parametrize("page", with_commands())
def test_commands_run_and_print_what_is_quoted(page, portcall, monkeypatch, calibrate_once):
    """The cluster's commands run in test_cluster.py."""
    monkeypatch.setattr(sim, "calibrate", calibrate_once)
    shutil.copytree(ROOT / "docs/samples", "docs/samples")
    Path("mine.py").write_text("\n".join(blocks_of(page, "python")))
    printed = ""
    for line in "".join(block for block in blocks_of(page, "sh") if "dask" not in block).splitlines():
        program, *arguments = shlex.split(line, comments=True)
        if program == "make":
            assert f"\n{arguments[0]}:" in (ROOT / "Makefile").read_text()
        else:
            finished = portcall(*arguments)
            assert (program, finished.code) == ("portcall", 0), finished.err
            printed += finished.out
    assert [quote for quote in re.findall(r"(?m)^> (.+)", page.read_text("utf-8")) if quote not in printed] == []


@pytest.mark.slow
@pytest.mark.parametrize("code", blocks("python"))
def test_python_runs(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "manual"}
    exec(code, names)
    for policy in names.values():
        if getattr(policy, "__module__", "") == "manual" and hasattr(policy, "choose"):
            scenario = load_scenario(STARTER).changed({"ships.feeder.notice_h": 24})
            assert run_study(scenario, [policy], replications=1).calls.departed_h.notna().all()


@pytest.mark.slow
@pytest.mark.parametrize("code", blocks("toml"))
def test_scenarios_run_and_vessels_float(code, tmp_path):
    keys = tomllib.loads(code)
    if keys.keys() & {"beam_m", "bays"}:
        (tmp_path / "ship.toml").write_text(code)
        empty = LoadingProblem(read_vessel(tmp_path / "ship.toml"), [], ["A"], StowageRules(uses_ballast=True))
        assert ship_faults(BlockStowage().load(empty, Budget())) == []
    else:
        assert len(run_study(Scenario(**keys), replications=1).calls) > 0


@pytest.mark.parametrize("script", ["make_reference.py", "make_notices.py"])
def test_a_generated_page_is_up_to_date(script):
    maker = runpy.run_path(ROOT / "docs" / script)
    assert maker["PAGE"].read_text("utf-8") == maker["reference"](), "Run make docs."


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    for file, anchor in re.findall(r'(?:\]\(|src=")(?!http)([^)#"]*)#?([^)"]*)', page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
