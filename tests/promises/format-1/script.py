"""A user's script on the public API. It runs in a copy of this folder."""

from portcall.policies.berth import BerthProblem, DispatchRule
from portcall.policies.stowage import StowageProblem, random_boxes
from portcall.reports import export_study, write_report
from portcall.scenarios import Scenario, load_scenario
from portcall.sim import load_study, plan_berths, plan_stowage, run_study, save_study


class Shortest(DispatchRule):
    def rank(self, ship):
        return ship.handling_h


port = Scenario(
    run={"warmup_days": 0},
    berths={"pier": {"count": 1}},
    ships={"ship": {"table": {"arrival_h": [0, 1, 2], "handling_h": [10, 8, 2]}}},
    what_if={"second": {"berths.pier.count": 2}},
)
study = run_study(port.changed({"name": "On paper"}), ["fcfs", Shortest], replications=1, seed=1, jobs=1)
assert list((3 * study.table()["mean_wait_h"]).round(6)) == [25, 19, 7, 7]
assert study.ranking()["case"][0] == "second"
save_study(study, "mine")
assert load_study("mine").calls.equals(study.calls)
write_report(study, "mine/report.html")
export_study(study, "mine/tables")

assert run_study(load_scenario("liners.toml")).table()["loaded_boxes"].item() == 4 * (10 + 8)
assert plan_berths(BerthProblem([0, 1, 2], [10, 8, 2], berths=2, objective="wait"), "fcfs").value == 7
assert plan_stowage(StowageProblem(random_boxes("long", ports=2, slots=6), stacks=2, tiers=3), "rule-1").rehandles == 0
