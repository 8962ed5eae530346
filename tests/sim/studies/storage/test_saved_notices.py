"""A study's notices come back from its folder as they went in."""

import json

import pytest

from helpers import busy_port
from portcall.reports.wording.notices import for_a_reader
from portcall.scenarios import Scenario
from portcall.sim import load_study, run_study


@pytest.fixture
def study(tmp_path):
    keys = busy_port().to_dict() | {"vary": {"traffic_scale": [1, 2, 3, 4, 5, 6]}}
    return run_study(Scenario(**keys).changed({"run.days": 20}), replications=2, jobs=1, out=tmp_path)


def edit(folder, change):
    summary = json.loads((folder / "summary.json").read_text())
    change(summary)
    (folder / "summary.json").write_text(json.dumps(summary))


def test_notices_are_revived_with_their_places_and_values(study, tmp_path):
    overloaded = [notice for notice in study.notices if notice.code == "overloaded"]
    assert overloaded[0].text.startswith("With traffic +100%: The port is overloaded")
    assert overloaded[0].severity == "blocking" and overloaded[-1].text.endswith("more are like this.")
    loaded = load_study(tmp_path)
    assert loaded.summary()["notices"] == study.summary()["notices"]
    assert list(map(for_a_reader, loaded.notices)) == list(map(for_a_reader, study.notices))


@pytest.mark.parametrize(
    "change",
    [lambda summary: summary.pop("notices"), lambda summary: summary["notices"][0].update(places=[3])],
    ids=["saved by 0.3", "spoilt data"],
)
def test_a_notice_without_usable_data_keeps_its_text(study, tmp_path, change):
    edit(tmp_path, change)
    loaded = load_study(tmp_path)
    assert loaded.warnings == study.warnings and loaded.notices[0].code == "as-given"
