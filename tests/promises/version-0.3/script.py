"""A user's program, written against version 0.3."""

from pathlib import Path

from portcall.reports import report_baplie, write_investment, write_loading_plan
from portcall.scenarios import load_scenario, read_lineup, read_load_list
from portcall.sim import appraise, load_study, plan_berths, plan_loading, run_study

study = load_study("study")
assert len(study.changes()) and len(study.diverted)
assert run_study(load_scenario("liners.toml")).calls.departed_h.notna().all()

investment = appraise(load_scenario("port.toml"), "fcfs", replications=2, seed=2, jobs=1)
assert list(investment.table()["case"]) == ["second-berth", "faster"]
write_investment(investment, "mine/investment.xlsx")

plan = plan_berths(read_lineup("lineup.csv", 1, now=10, weights="demurrage").problem, "fcfs")
assert list(plan.start_h) == [0, 20, 30]

Path("boxes.csv").write_text("POD,ISO,Weight (t),Qty\nSEGOT,22G1,18,4\nPLGDN,45G1,22,6\n")
load_list = read_load_list("boxes.csv", "feeder-1000", route=["DEHAM", "SEGOT", "PLGDN"], ballast=True)
write_loading_plan(load_list, plan_loading(load_list.problem, "blocks"), "mine/hamburg", policy="blocks")
assert report_baplie("mine/hamburg.edi", "mine/departure.html")["bay_plan"]["boxes"] == 10
