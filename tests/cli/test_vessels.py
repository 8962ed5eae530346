"""A BAPLIE's report and a real vessel's plan, from the command line to the page."""

from pathlib import Path

import pytest

from helpers import ROOT
from portcall.scenarios.readers.vessels.baplie import read_baplie

ARRIVAL, LOAD_LIST = ROOT / "docs/samples/arrival.edi", ROOT / "docs/samples/load-list.csv"
ROUTE = "DEHAM,SEGOT,PLGDN,LTKLJ,FIHEL"
SHIP = ("--vessel", "feeder-1000", "--policy", "blocks", "--ballast")
TO_STARBOARD = """
from portcall.policies.stowage import LoadingPlan, Slot

class Lopsided:
    def load(self, problem, budget):
        holds = sorted((own for own in problem.vessel.stacks if not own.on_deck), key=lambda own: -own.tcg_m)
        return LoadingPlan(problem, [Slot(own.bay, own.row, own.first_tier) for own in holds[:8]])
"""


def test_a_plan_is_the_next_ports_arrival(portcall):
    call = (LOAD_LIST, *SHIP, "--aboard", ARRIVAL, "--route", ROUTE)
    plan = portcall("plan", "stowage", *call, "--out", "out", "--json").json
    arrived = portcall("report", ARRIVAL, "--json").json["bay_plan"]
    sails = portcall("report", "out/load-list-plan.edi", "--route", ROUTE, "--json").json["bay_plan"]
    assert len(plan["boxes"]) == len(LOAD_LIST.read_text().splitlines()) - 1
    assert plan["discharged"] == arrived["by_discharge_port"]["DEHAM"]
    assert sails["boxes"] == arrived["boxes"] - plan["discharged"] + len(plan["boxes"]) - plan["ashore"]
    assert sails["by_discharge_port"] == {port["port"]: port["boxes"] for port in plan["ports"]}
    assert sails["overstows"] + sails["hatch_restows"] <= plan["restows_ahead"]
    written = {box.number: str(box.position) for box in read_baplie("out/load-list-plan.edi").boxes}
    assert [written.get(line.split(",")[0]) for line in LOAD_LIST.read_text().splitlines()[1:]] == plan["positions"]

    Path("next.csv").write_text("POD,ISO,Weight (t)\nFIHEL,42G1,20\n")
    onward = ("plan", "stowage", "next.csv", *SHIP, "--route", ROUTE[6:], "--json", "--aboard")
    from_baplie, from_table = (portcall(*onward, f"out/load-list-plan.{kind}").json for kind in ("edi", "csv"))
    assert from_baplie["discharged"] == sails["by_discharge_port"]["SEGOT"]
    assert all(from_baplie[key] == from_table[key] for key in ("before_loading", "ports", "value"))


def test_a_broken_limit_is_said_first(portcall):
    Path("mine.py").write_text(TO_STARBOARD)
    Path("list.csv").write_text("POD,ISO,Weight (t),Qty\nB,42G1,30,8\n")
    call = ("plan", "stowage", "list.csv", "--vessel", "feeder-1000", "--route", "A,B", "--policy", "mine.py:Lopsided")
    assert portcall(*call, "--out", "out").out.startswith("list.csv: This plan breaks the ship's limit")
    assert '<p class="headline">This plan breaks' in Path("out/list-plan.html").read_text("utf-8")
    plan = portcall(*call, "--json").json
    assert not plan["feasible"]
    assert "list" in plan["broken_limits"]
    assert "list" not in plan["before_loading"]["broken_limits"]


def test_faults_on_arrival_are_kept_apart(portcall):
    Path("list.csv").write_text("POD,ISO,Weight (t)\nB,42G1,20\n")
    Path("aboard.csv").write_text("Position,POD,ISO,Weight (t)\n0140184,B,42G1,20\n")
    plan = portcall("plan", "stowage", "list.csv", *SHIP, "--route", "A,B", "--aboard", "aboard.csv", "--json").json
    assert plan["before_loading"]["faults"] == [{"fault": "a box with nothing under it", "position": "0140184"}]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("plan", "stowage", LOAD_LIST, *SHIP), "--route"),
        (("plan", "stowage", LOAD_LIST, "--ballast"), "--ballast needs --vessel"),
        (("plan", "stowage", LOAD_LIST, *SHIP, "--tiers", 4), "--tiers is for the simple ship"),
        (("plan", "stowage", LOAD_LIST, *SHIP, "--min-gm", "nan"), "The floor on GM"),
        (("plan", "stowage", LOAD_LIST, *SHIP, "--objective", "terminl"), "Did you mean 'terminal'"),
        (("plan", "stowage", ARRIVAL, *SHIP), "Give it with --aboard"),
        (("report", ARRIVAL, "--period", "2024"), "--period is not for a BAPLIE"),
        (("report", LOAD_LIST, "--route", "A,B"), "--route is only for a BAPLIE"),
        (("report", ARRIVAL, "--route", "DEHAM,DEHAM"), "each once"),
    ],
)
def test_options_that_do_not_fit(portcall, arguments, message):
    finished = portcall(*arguments)
    assert (finished.code, message in finished.err) == (2, True), finished.err


def test_the_page_fits_a_phone_and_keeps_text_as_text(portcall, open_page):
    port = "=<img src=x>"
    Path("list.csv").write_text(f"POD,ISO,Weight (t),Qty\n{port},45R1,20,12\nB,22G1,12,30\n")
    assert portcall("plan", "stowage", "list.csv", *SHIP, "--route", f"A,B,{port}", "--out", "out").code == 0
    assert f",'{port}," in Path("out/list-plan.csv").read_text("utf-8")
    page = open_page("out/list-plan.html", width=360)
    page.eval_on_selector_all("details", "parts => parts.forEach(own => { own.open = true; })")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert port in page.inner_text("figure .legend")
    assert "not an approved loading computer" in page.inner_text("#disclaimer")
    marks = page.eval_on_selector_all(".sections .reefer", "paths => paths.map(own => own.getAttribute('d')).join('')")
    assert (marks.count("M"), page.locator(".curve").count()) == (12, 2)


def test_a_plan_says_whether_it_keeps_room(portcall):
    Path("list.csv").write_text("POD,ISO,Weight (t),Qty\nB,42G1,12,30\nC,42G1,12,30\n")
    call = ("plan", "stowage", "list.csv", "--vessel", "feeder-1000", "--route", "A,B,C", "--ballast", "--json")
    plain, roomy = portcall(*call, "--out", "plain").json, portcall(*call, "--keep-room", "--out", "roomy").json
    assert (plain["keeps_room"], roomy["keeps_room"]) == (False, True)
    assert plain["value"] < roomy["value"]
    assert "No room is kept" in Path("plain/list-plan.html").read_text("utf-8")
    assert "anneal keeps room" in Path("roomy/list-plan.html").read_text("utf-8")
    assert "--objective terminal" in portcall(*call, "--keep-room", "--objective", "benchmark").err
