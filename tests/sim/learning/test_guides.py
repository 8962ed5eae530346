"""The guides' scripts, run as a reader would run them, give the results that the guides state."""

import re
import runpy
import shutil
from pathlib import Path

import pytest

from helpers import ROOT, listed
from portcall.scenarios import Scenario
from portcall.sim import Simulation

pytestmark = pytest.mark.slow


@pytest.fixture
def guide(tmp_path, monkeypatch):
    """Gives a guide's text, and the names that some of its blocks leave."""
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "docs/samples", "docs/samples")

    def run(name, blocks):
        text = (ROOT / "docs/guides" / name).read_text("utf-8")
        Path("mine.py").write_text("\n".join(re.findall(r"(?s)```python\n(.*?)```", text)[blocks]))
        return text, runpy.run_path("mine.py", run_name="__main__")

    return run


def test_a_second_officer_cuts_the_queue_as_theory_says(guide):
    """Half of the ships, which come every 45 h, need 36 h: M/M/1 at 40% queues for 24 h, and M/M/2 for 1.5 h."""
    _, names = guide("add-a-part.md", slice(None))
    found = names["study"].estimates().query("by == 'all'").set_index(["kpi", "case"])
    for case, wait_h in {"base": 24, "second-officer": 1.5}.items():
        assert found.low["mean_wait_officer_h", case] < wait_h / 2 < found.high["mean_wait_officer_h", case]
    assert found.low["inspected_share", "base"] < 0.5 < found.high["inspected_share", "base"]
    assert names["study"].differences().set_index("kpi").high["mean_wait_h"] < 0
    port = Scenario(run={"warmup_days": 0}, berths={"pier": {}}, ships={"ship": listed([1, 13], [2, 2])})
    assert Simulation(port, parts=[names["DayShift"]]).calls.wait_day_shift_h.tolist() == [0, 11]


def test_the_trained_policy_beats_fcfs_on_new_ships_at_the_cost_of_the_worst_wait(guide):
    text, names = guide("train-a-policy.md", slice(1, 2))
    found = names["differences"].set_index(["policy", "kpi"])
    assert names["study"].scenario.run.seed != names["port"].run.seed
    assert found.high["trained", "mean_wait_h"] < 0 < found.low["trained", "max_wait_h"]
    for row in found.itertuples():
        assert f"{row.mean:+,.0f} h ({row.low:+,.0f} to {row.high:+,.0f})".replace("-", "−") in text
