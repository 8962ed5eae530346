"""The page's controls as scenario text, and the lines of its errors."""

import pytest

from portcall.app.tasks.changes import Change
from portcall.app.tasks.context import Form
from portcall.app.tasks.scenario_text import loaded
from portcall.policies import InputError
from portcall.scenarios.loading import EXAMPLES

PORT = """# Mine
[berths."old pier"]
count = 2
closures = [{ start_day = 5, days = 1 }]
[ships.a]
interarrival_h = 9
handling_h = { dist = "gamma", mean = 5, cv = 1 }
[what_if.more]
berths."old pier".count = 3
"""


def changed(text, how, **fields):
    return getattr(Change.of(scenario := loaded(text), Form(fields)), how)(text, scenario)


def test_every_control_reaches_the_case_and_traffic_holds_for_both_sides():
    fields = {"berths:old pier": 4, "speed": 25, "traffic": 20, "closed": "old pier", "closed_days": 3, "cost": 7}
    scenario = loaded(text := changed(PORT, "alone", **fields, policy="priority"))
    base, case = scenario.cases().values()
    assert (base.traffic_scale, case.traffic_scale, scenario.run.policies) == (1.2, 1.2, ["fcfs", "priority"])
    assert (case.berths["old pier"].count, case.handling_scale, case.yearly_cost) == (4, 0.8, 7)
    assert [closure.days for closure in case.berths["old pier"].closures] == [1, 3] and text.startswith("# Mine")


def test_keeping_a_case_that_is_there_only_gives_it_the_cost():
    scenario = loaded(changed(PORT, "kept", **{"berths:old pier": 3, "cost": 5, "traffic": 10}))
    assert (list(scenario.what_if), scenario.vary) == (["more"], {"traffic_scale": [1, 1.1]})
    assert scenario.cases()["more"].yearly_cost == 5


@pytest.mark.slow
@pytest.mark.parametrize("example", EXAMPLES)
def test_the_examples_take_changes(example):
    text = EXAMPLES[example].read_text("utf-8")
    assert len(loaded(changed(text, "kept", speed=15, policy="priority")).what_if) == len(loaded(text).what_if) + 1
    assert list(loaded(changed(text, "alone", traffic=-10)).cases()) == ["base", "change"]


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [
        ("count = 2", "count = -2", 3),
        ("cv = 1", "cv = = 1", 7),
        ("mean = 5", "mean = -5", 7),
        ("count = 3", "cont = 3", 9),
    ],
)
def test_an_error_names_its_line(old, new, line):
    with pytest.raises(InputError, match=f"^Line {line}: "):
        loaded(PORT.replace(old, new))
