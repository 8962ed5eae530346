"""Parts of one's own, and pools that are held for the stay, on cases worked on paper."""

import json
from pathlib import Path

import pandas as pd
import pytest
import simpy

from helpers import busy_port, exponential, kpi, listed
from portcall.policies import InputError
from portcall.reports.study.assumptions.port import inputs_of
from portcall.scenarios import Amount, Scenario
from portcall.sim import Part, Simulation, load_study, run_study
from random_ports import random_port, with_shared_parts


def port(arrivals, handling, berths=1, **keys):
    ships = {"ship": listed(arrivals, handling)}
    return Scenario(
        run={"warmup_days": 0, "replications": 1}, berths={"pier": {"count": berths}}, **{"ships": ships} | keys
    )


def holding(phase, hours):
    def hold(self, call):
        yield self.env.timeout(hours)

    return type("Hold", (Part,), {phase: hold})


@pytest.mark.parametrize(
    ("phase", "hours", "berthed_h", "departed_h", "column"),
    [
        ("announce", 3, [0, 10], [10, 20], None),
        ("arrive", 3, [0, 10], [10, 20], None),
        ("get_ready", 3, [3, 13], [13, 23], ("wait_hold_h", [3, 3])),
        ("get_berth", 3, [3, 16], [13, 26], ("wait_hold_h", [3, 3])),
        ("come_in", 3, [3, 16], [13, 26], ("wait_hold_h", [3, 3])),
        ("start_work", 3, [0, 13], [13, 26], ("at_berth_hold_h", [3, 3])),
        ("work", 3, [0, 10], [10, 20], ("at_berth_hold_h", [0, 0])),
        ("work", 14, [0, 14], [14, 28], ("at_berth_hold_h", [4, 4])),
        ("leave", 3, [0, 13], [13, 26], ("at_berth_hold_h", [3, 3])),
        ("release", 3, [0, 10], [10, 20], None),
    ],
)
def test_each_phase_holds_the_ship_as_the_manual_says(phase, hours, berthed_h, departed_h, column):
    calls = Simulation(port([0, 1], [10, 10]), parts=[holding(phase, hours)]).calls
    assert (calls.berthed_h.tolist(), calls.departed_h.tolist()) == (berthed_h, departed_h)
    assert {name: calls[name].tolist() for name in calls if "hold" in name} == dict([column] if column else [])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_a_part_that_takes_no_time_sees_every_phase_in_order_and_changes_nothing(seed):
    seen, phases = (
        {},
        ["announce", "arrive", "get_ready", "get_berth", "come_in", "start_work", "work", "leave", "release"],
    )

    def watch(phase):
        def hook(self, call):
            seen.setdefault(call.number, []).append(phase)
            yield self.env.timeout(0)

        return hook

    scenario = with_shared_parts(random_port(seed), seed, never=["diverting"])
    plain = Simulation(scenario).calls
    watched = Simulation(scenario, parts=[type("Watch", (Part,), {phase: watch(phase) for phase in phases})]).calls
    pd.testing.assert_frame_equal(watched[list(plain)], plain, rtol=0, atol=1e-6)
    for call in plain.call:
        assert seen[call][:3] + seen[call][-6:] == phases


def test_simpy_gives_values_raises_failures_and_interrupts():
    got = []

    class Everything(Part):
        def start(self):
            self.store, self.barge = simpy.Store(self.env), simpy.PreemptiveResource(self.env)
            yield self.store.put("papers")

        def get_ready(self, call):
            if not call.number:
                got.append((yield self.store.get()))
                try:
                    yield self.env.event().fail(KeyError("lost"))
                except KeyError as error:
                    got.append(error.args[0])

        def start_work(self, call):
            with self.barge.request(priority=-call.number) as turn:
                try:
                    yield turn
                    yield self.env.timeout(5)
                except simpy.Interrupt:
                    got.append(self.env.now)

    calls = Simulation(port([0, 2], [10, 10], berths=2), parts=[Everything]).calls
    assert (got, calls.departed_h.tolist()) == (["papers", "lost", 2], [12, 17])


def test_the_engines_own_processes_get_values_and_failures_too():
    from portcall.sim.engine.clock import Clock

    env, got = Clock(0), []

    def process():
        got.append((yield env.timeout(1, "tide")))
        try:
            yield env.event().fail(KeyError())
        except KeyError:
            got.append("failed")

    env.start(process())
    env.run_until(env.timeout(2))
    assert got == ["tide", "failed"]


class Customs(Part):
    causes = {"officer": "No officer free", "inspection": "Inspection"}
    kpis = {"inspected_share": "Ships inspected"}

    class Keys:
        officers: int = 1
        chance: float = 1
        inspection_h: Amount = 4

    def start(self):
        self.officers = simpy.Resource(self.env, self.keys.officers)

    def get_ready(self, call):
        if self.random(call, "chosen") < self.keys.chance:
            self.record(call, "inspected_share", 1)
            with self.officers.request() as turn:
                yield turn
                self.put_down_to(call, "inspection")
                yield self.env.timeout(self.draw(call, "inspection_h"))


def test_a_part_brings_its_keys_causes_and_kpis_to_a_study_its_folder_and_its_report(portcall):
    scenario = port([0, 1], [1, 1], berths=2, what_if={"two": {"parts": {"customs": {"officers": 2}}}})
    study = run_study(scenario, parts=[Customs], out="study", kpi="mean_wait_officer_h")
    assert study.calls[["wait_officer_h", "wait_inspection_h"]].to_numpy().tolist() == [[0, 4], [3, 4], [0, 4], [0, 4]]
    assert [kpi(study, "mean_wait_officer_h", at)["mean"] for at in (0, 1)] == [1.5, 0]
    assert kpi(study, "inspected_share")["mean"] == 1
    assert load_study("study").summary() == study.summary() and portcall("report", "study").code == 0
    assert "No officer free" in Path("study/report.html").read_text("utf-8")
    assert json.loads(Path("study/summary.json").read_text())["parts"][0]["kpis"] == Customs.kpis


@pytest.mark.slow
def test_a_queue_for_one_officer_is_the_textbooks_and_each_ship_keeps_its_luck():
    """M/M/1 at 50%: half of the ships, which come every 4 h, need 4 h. They queue for 4 h."""
    ships = {"bulk": {"interarrival_h": exponential(4), "handling_h": 1}}
    scenario = busy_port(ships=ships, parts={"customs": {"chance": 0.5, "inspection_h": exponential(4)}})
    study = run_study(scenario.changed({"run.days": 100, "what_if.more.berths.pier.count": 3}), parts=[Customs], jobs=1)
    assert kpi(study, "mean_wait_officer_h")["low"] < 0.5 * 4 < kpi(study, "mean_wait_officer_h")["high"]
    base, more = (calls.wait_inspection_h.to_numpy() for _, calls in study.calls.groupby("case"))
    assert base == pytest.approx(more)


@pytest.mark.parametrize(
    ("parts", "keys", "code", "words"),
    [
        ([], {"customs": {}}, "part-not-given", "parts.customs"),
        ([Customs], {"customs": {"oficers": 2}}, "unknown-key", "Did you mean 'officers'?"),
        ([Customs, Customs], {}, "name-taken", "customs"),
        ([type("P", (Part,), {"kpis": {"wait_h": ""}})], {}, "name-taken", "wait_h"),
        ([type("P", (Part,), {"work": lambda self, call: 1 / 0})], {}, "part-failed", "ZeroDivisionError"),
        ([holding("leave", -1)], {}, "part-failed", "test_user_parts.py, line"),
        ([dict], {}, "not-a-part", "dict"),
    ],
)
def test_faults_are_named(parts, keys, code, words):
    with pytest.raises(InputError) as raised:
        run_study(port([0], [1], parts=keys), parts=parts)
    assert raised.value.notice.code == code and words in str(raised.value)


def test_a_part_that_never_lets_go_leaves_unfinished_calls_with_their_cause():
    class Never(Part):
        def get_ready(self, call):
            yield self.env.event()

    study = run_study(port([0], [1]), parts=[Never])
    assert kpi(study, "unfinished_calls")["mean"] == 1 and study.calls.wait_never_h.equals(study.calls.wait_h)


def test_a_berth_that_shuts_while_a_part_holds_the_ship_is_waited_for():
    scenario = port([22], [5]).changed({"berths.pier.closures": [{"start_day": 1, "days": 1}]})
    calls = Simulation(scenario, parts=[holding("get_berth", 4)]).calls
    assert calls[["berthed_h", "wait_hold_h", "wait_closure_h"]].to_numpy().tolist() == [[48, 4, 22]]


@pytest.mark.parametrize("policy", ["fcfs", "aloca-berco", "anneal"])
def test_a_ship_waits_at_anchor_for_shore_power_and_leaves_the_berth_to_others(policy):
    ships = {"cruise": listed([0, 0], [10, 10]), "tug": listed([1], [2])}
    pools = {"power": {"count": 1, "need": {"cruise": 1}, "held": "stay", "return_h": 1}}
    study = run_study(port([], [], berths=2, ships=ships, pools=pools), [policy])
    calls = study.calls.sort_values("berthed_h")
    assert calls.berthed_h.tolist() == [0, 1, 11]
    assert (calls.wait_pools_h.tolist(), calls.wait_berth_h.tolist()) == ([0, 0, 9], [0, 0, 2])
    assert study.summary()["results"][0]["resources"]["pools.power"]["mean"] == pytest.approx(22 / 24)


def test_two_units_held_for_the_stay_are_as_good_as_two_berths():
    pooled = busy_port(berths={"pier": {"count": 9}}, pools={"power": {"count": 2, "held": "stay"}})
    assert Simulation(pooled).calls.wait_pools_h.to_numpy() == pytest.approx(Simulation(busy_port()).calls.wait_h)


def test_a_part_sees_the_present_hour_after_each_wait_and_may_draw_a_plain_number():
    seen = []

    class Looks(Part):
        class Keys:
            pause_h: float = 3

        def work(self, call):
            yield self.env.timeout(self.draw(call, "pause_h"))
            seen.append((self.port.now, self.port.free_at(self.port.berths[1])))

    Simulation(port([0], [10], berths=2), parts=[Looks]).run()
    assert seen == [(3, 3)]


def test_the_assumptions_tell_of_a_pool_held_for_the_stay_and_of_a_users_part():
    keys = {"pools": {"power": {"count": 1, "held": "stay"}}, "parts": {"customs": {"officers": 2}}}
    told = dict(inputs_of(port([0], [1], **keys)))
    assert "A stay needs 1" in told["Pool: power"] and "passage" not in told["Pool: power"]
    assert "officers = 2" in told["Part: customs"]
