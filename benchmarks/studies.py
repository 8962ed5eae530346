"""How a study scales with cores, replications and calls, and what the bundled examples and the start-up take."""

import argparse
import json
import shutil
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from measure import Figure, portcall, show
from portcall.scenarios.loading import EXAMPLES

BUSY_PORT = """
[run]
days = 365
warmup_days = 20
policies = ["fcfs", "shortest-first"]
[berths.pier]
count = 4
[ships.any]
interarrival_h = { dist = "exponential", mean = 3.504 }
handling_h = { dist = "erlang", k = 2, mean = 11 }
[what_if.fifth-berth]
berths.pier.count = 5
"""  # 10,000 calls in each replication


def study(scratch, name, *options):
    (scratch / "port.toml").write_text(BUSY_PORT)
    return portcall("run", scratch / "port.toml", "--out", scratch / name, "--json", *options)


def seconds_to_open(page):
    """Until the page has loaded and its first chart is drawn."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        started = perf_counter()
        tab.goto(page.as_uri())
        tab.locator(".chart").first.scroll_into_view_if_needed()
        tab.wait_for_selector(".chart .main-svg")
        return perf_counter() - started


def scaling(scratch):
    one, two = (study(scratch, f"jobs-{jobs}", "--replications", 1000, "--jobs", jobs) for jobs in (1, 2))
    tenth, results = study(scratch, "tenth", "--replications", 100, "--jobs", 2), json.loads(two.out)["results"]
    assert results == json.loads(one.out)["results"]
    calls = sum(result["kpis"]["calls"]["mean"] * result["replications"] for result in results) / 1e6
    yield Figure(f"A study of {calls:.1f} million calls, on two cores", f"{two.seconds:.0f} s", "")
    yield Figure("Two cores against one", f"{one.seconds / two.seconds:.2f} times as fast", "target 1.7")
    yield Figure("Ten times the replications", f"{two.seconds / tenth.seconds:.1f} times as long", "target 11")
    yield Figure("Its peak memory, with the workers", f"{two.peak_mb:.0f} MB", "target 1,000")
    page = scratch / "jobs-2/report.html"
    opens = f", opens in {seconds_to_open(page):.1f} s" if shutil.which("chromium") else ""
    yield Figure("Its report", f"{page.stat().st_size / 1e6:.1f} MB{opens}", "target 15 MB, 3 s")


def long_runs(scratch):
    found = study(scratch, "long", "--replications", 10, "--set", "run.days=36500", "--jobs", 2)
    yield Figure("Peak memory of 10 million calls in 10 replications", f"{found.peak_mb:.0f} MB", "target 1,000")


def examples(scratch):
    yield Figure("`portcall --help`", f"{median(portcall('--help').seconds for _ in range(9)):.2f} s", "target 0.5 s")
    for name in (name for name in EXAMPLES if name != "vessel-loop"):  # It has a benchmark of its own.
        portcall("run", name, "--replications", 1, "--out", scratch / f"{name}-compiled")
        seconds = portcall("run", name, "--out", scratch / name).seconds
        yield Figure(f"`portcall run {name}`", f"{seconds:.0f} s", "target 60 s")


PARTS = {"scaling": scaling, "long-runs": long_runs, "examples": examples}


def figures(parts=("scaling", "examples")):
    with TemporaryDirectory() as scratch:
        for part in parts:
            yield from PARTS[part](Path(scratch))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=PARTS, help="by default, all")
    part = parser.parse_args().part
    show(figures([part] if part else PARTS))
