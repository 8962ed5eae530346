import json
import os
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

from helpers import ROOT
from portcall.cli import main
from portcall.scenarios import read_log
from portcall.sim import calibrate

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)  # Before `-m` chooses.
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def data():
    if not os.environ.get("PORTCALL_DATA"):
        pytest.skip("set PORTCALL_DATA to the folder of public data")
    return Path(os.environ["PORTCALL_DATA"]).resolve()


@dataclass
class Finished:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def portcall(tmp_path, monkeypatch, capsys):
    """Runs the command line in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main([str(argument) for argument in arguments])
        return Finished(stopped.value.code, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("there is no Chromium on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        quiet = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
        unused = "SpareRendererForSitePerProcess,InitialWebUI,WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIReloadButton"
        quiet.append(f"--disable-features={unused}")  # Each would start a process for every page.
        yield playwright.chromium.launch(executable_path=chromium, args=quiet)


@pytest.fixture
def open_page(browser):
    """Opens a file with the network off. A console error or a request for anything else fails the test."""
    context, faults = browser.new_context(offline=True), []

    def opened(path, width=1200):
        page, address = context.new_page(), Path(path).resolve().as_uri()
        page.set_viewport_size({"width": width, "height": 900})
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda request: request.url != address and faults.append(request.url))
        page.goto(address)
        return page

    yield opened
    context.close()
    assert faults == []


@pytest.fixture(scope="session")
def calibrate_once():
    """`calibrate`, which takes seconds, remembering its answer for each log."""
    fits = {}

    def remembered(log, berths=None):
        key = log.calls.to_csv(), berths
        fits[key] = fits.get(key) or calibrate(log, berths=berths)
        return fits[key]

    return remembered


@pytest.fixture(scope="session")
def calibrated_with_liners(calibrate_once):
    port = calibrate_once(read_log(ROOT / "docs/samples/calls.csv")).scenario
    service = {"rotation": ["Home", "Away"], "stacks": 4, "tiers": 4, "moves_per_h": 2, "boxes": {"Home": {"Away": 12}}}
    return port.changed(
        {f"{section}.{name}.port": "Home" for section in ("berths", "ships") for name in getattr(port, section)}
        | {"berths.far": {"port": "Away"}, "sea": [{"between": ["Home", "Away"], "distance_nm": 500}]}
        | {"services.shuttle": service, "run.days": 40, "run.warmup_days": 20, "run.replications": 2}
    )
