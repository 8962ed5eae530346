"""The example vessel-loop: its time, and the block rule against the planner."""

import json
import os
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import Figure, portcall, show

KPIS = {
    "rehandles_per_call": ("restows a call", ".2f"),
    "rolled_boxes": ("boxes rolled a year", ",.0f"),
    "liner_at_berth_h": ("hours at berth a call", ".2f"),
}


def cpu_s():
    return os.times().children_user + os.times().children_system


def figures():
    with TemporaryDirectory() as scratch:
        portcall("run", "vessel-loop", "--replications", 1, "--set", "run.days=7", "--out", Path(scratch, "compiled"))
        before_s = cpu_s()
        cost = portcall("run", "vessel-loop", "--jobs", 2, "--json", "--out", Path(scratch, "study"))
    yield Figure(
        "`vessel-loop`: ten years of two stowage policies, on two cores",
        f"{cost.seconds:.0f} s; {cpu_s() - before_s:.0f} CPU seconds",
        "target 120 s",
    )
    rule, planner = json.loads(cost.out)["results"]
    for kpi, (words, form) in KPIS.items():
        ours, theirs, change = planner["kpis"][kpi]["mean"], rule["kpis"][kpi]["mean"], planner["change"][kpi]
        yield Figure(
            f"`vessel-loop`: {words}",
            f"`anneal` {ours:{form}}; the difference is {change['low']:+{form}} to {change['high']:+{form}}",
            f"`blocks` {theirs:{form}}",
        )


if __name__ == "__main__":
    show(figures())
