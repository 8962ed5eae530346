"""Small builders that many tests share."""

import html
import re
import sys
import time
from pathlib import Path

import pandas as pd

from portcall.scenarios import Scenario
from portcall.scenarios.world.streams import Streams
from portcall.sim import run_study
from portcall.sim.agents.finding import find_agents
from portcall.sim.engine.case import Case
from portcall.sim.run import Replication, Run

ROOT = Path(__file__).parents[1]
COMMAND = [sys.executable, "-c", "from portcall.cli import main; main()"]


def exponential(mean):
    return {"dist": "exponential", "mean": mean}


def erlang(k, mean):
    return {"dist": "erlang", "k": k, "mean": mean}


def listed(arrivals, handling, **keys):
    """A ship class whose ships are given one by one."""
    return {"table": {"arrival_h": list(arrivals), "handling_h": list(handling)}, **keys}


def paper_case(ships, berths=None, policy="fcfs", **run):
    """One replication without warm-up, for cases that can be worked on paper."""
    scenario = Scenario(
        run={"warmup_days": 0, "replications": 1, **run},
        berths=berths or {"pier": {}},
        ships={"ship": ships} if "table" in ships else ships,
    )
    return run_study(scenario, [policy])


def busy_port(**changes):
    """A small random port, at 80% load."""
    keys = {
        "run": {"days": 60, "warmup_days": 10, "replications": 12},
        "berths": {"pier": {"count": 2}},
        "ships": {"bulk": {"interarrival_h": exponential(10), "handling_h": erlang(2, 16)}},
    }
    return Scenario(**keys | changes)


def run_of(scenario, policy="fcfs"):
    """The inside of the first replication's run, not yet begun."""
    return Run(Replication(Case.of("base", scenario), Streams(1, 0)), find_agents([policy])[0])


def kpi(study, name, result=0):
    return study.summary()["results"][result]["kpis"][name]


def assert_same_study(one, other):
    assert one.summary() == other.summary()
    pd.testing.assert_frame_equal(one.calls, other.calls, check_exact=True)


_RAW_KEY = re.compile(
    r"\w+_\w+|\b[a-z]\w+\.[\w-]+\.\w+|\w=\S+|\bbase ·|\b(?:fcfs|aloca-berco|shortest-first|atp-lp|jit-beam)\b"
)


def raw_keys(report, *names):
    """The keys, and any of these `names` of cases, that show in a report's headings or on its first screen."""
    page = Path(report).read_text("utf-8")
    main = re.sub(r"(?s)<(script|code)\b.*?</\1>", "", page[page.index("<main>") : page.index("</main>")])
    first_screen, _, rest = main.partition('<div class="detail">')
    headings = [text for _, text in re.findall(r"(?s)<(h2|h3|figcaption|th)\b[^>]*>(.*?)</\1>", rest)]
    text = html.unescape(re.sub(r"<[^>]*>", " ", " ".join([first_screen, *headings])))
    return _RAW_KEY.findall(text) + [
        name for name in names if re.search(rf"(?<![\w-]){re.escape(name)}(?![\w-])", text)
    ]


def wait_until(holds, seconds=120):
    deadline = time.monotonic() + seconds
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.01)


FEATURES = {
    "tide": {
        "fairway.bar": {"passage_h": 1, "depth_m": 10, "one_way": True},
        "tide": {"constituents": {"M2": {"amplitude_m": 1.5}}},
        "pools.tugs": {"count": 1},
    },
    "quay": {"quays.north": {"length_m": 330, "clearance_m": 10}, "berths.pier.count": 0},
    "cranes": {"cranes.grabs": {"count": 3, "rate_per_h": {"ore": 700}}, "ships.bulk.rate_t_per_h": None},
    "slowing": {
        "just_in_time.enabled": True,
        "ships.bulk.voyage": {"distance_nm": 500, "speed_kn": 14, "engine_t_per_day": 30, "auxiliary_t_per_day": 3},
    },
    "windows": {"ships.bulk.window": {"slack_h": 8, "early_cost": 1, "late_cost": 3}},
    "stoppages": {
        "stoppages.rain": {"every_h": exponential(40), "lasts_h": 3},
        "berths.pier.closures": [{"start_day": 3, "days": 0.5}],
    },
}


def port_with(*features):
    """A small port with some of the `FEATURES`."""
    ships = {"interarrival_h": exponential(16), "cargo": "ore", "cargo_t": erlang(3, 15_000), "rate_t_per_h": 900}
    ships |= {"length_m": {"dist": "uniform", "min": 120, "max": 190}, "draught_m": 10.5, "notice_h": 24}
    ships |= {"eta_error_h": {"dist": "normal", "mean": 0, "sd": 3}}
    port = busy_port(run={"days": 8, "warmup_days": 2, "replications": 2}, ships={"bulk": ships})
    return port.changed({key: value for feature in features for key, value in FEATURES[feature].items()})
