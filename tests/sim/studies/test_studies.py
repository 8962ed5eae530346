import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from helpers import busy_port, exponential, kpi
from portcall.scenarios import InputError
from portcall.sim import load_study, run_study, save_study


def test_a_policy_compared_with_itself_differs_by_exactly_zero():
    differences = run_study(busy_port(), ["aloca-berco", "aloca-berco"]).differences()[["mean", "low", "high"]].dropna()
    assert len(differences) > 15
    assert (differences == 0).all(axis=None)


def test_one_worker_and_two_give_identical_numbers():
    one, two = (run_study(busy_port(), ["fcfs", "aloca-berco"], jobs=jobs) for jobs in (1, 2))
    assert one.summary() == two.summary()
    pd.testing.assert_frame_equal(one.calls, two.calls, check_exact=True)
    assert kpi(run_study(busy_port(), seed=2), "mean_wait_h") != kpi(one, "mean_wait_h")


def test_every_case_and_policy_meets_the_same_ships_even_with_another_class_added():
    added = {"ships": {"extra": {"interarrival_h": exponential(90), "handling_h": 3}}}
    study = run_study(busy_port(what_if={"more": added, "third": {"berths.pier.count": 3}}), ["fcfs", "priority"])
    bulk = study.calls.query("ship_class == 'bulk'").assign(stay_h=lambda calls: calls.departed_h - calls.berthed_h)
    first, *others = (run[["arrived_h", "stay_h"]].to_numpy() for _, run in bulk.groupby(["case", "policy"]))
    assert len(others) == 5
    for other in others:
        np.testing.assert_allclose(other, first, atol=1e-9)


@pytest.mark.parametrize("rivals", [["shortest-first"], ["shortest-first", "aloca-berco", "fcfs-load"]])
def test_differences_are_paired_t_intervals_that_allow_for_their_number(rivals):
    study = run_study(busy_port(), ["fcfs", *rivals])
    means = study.calls.groupby(["policy", "replication"]).wait_h.mean()
    expected = stats.ttest_rel(means["shortest-first"], means["fcfs"]).confidence_interval(1 - 0.05 / len(rivals))
    found = study.differences().set_index(["case", "policy", "kpi"]).loc["base", "shortest-first", "mean_wait_h"]
    assert (found.low, found.high) == pytest.approx(tuple(expected))


def test_one_replication_has_no_interval():
    found = kpi(run_study(busy_port(), replications=1), "mean_wait_h")
    assert (found["low"], found["high"]) == (None, None)


def test_an_overloaded_port_is_called_so_and_its_run_ends():
    study = run_study(busy_port().changed({"ships.bulk.handling_h.mean": 100}), ["shortest-first"], replications=2)
    assert "overloaded" in study.warnings[0]
    assert "500%" in study.warnings[0]
    assert kpi(study, "unfinished_calls")["mean"] > 0
    assert any("had not left" in warning for warning in study.warnings)
    assert study.calls.wait_h.notna().all()


def test_a_sound_port_gets_no_warning():
    assert run_study(busy_port()).warnings == []


def test_a_study_past_the_limit_is_refused_with_its_size():
    with pytest.raises(InputError, match=r"87,600,000 calls; the limit is"):
        run_study(busy_port(run={"days": 365, "replications": 100_000}))


def test_a_saved_study_opens_whole(tmp_path):
    study = run_study(busy_port(what_if={"third": {"berths.pier.count": 3}}), ["fcfs", "priority"])
    save_study(study, tmp_path)
    opened = load_study(tmp_path)
    assert opened.summary() == study.summary() == json.loads((tmp_path / "summary.json").read_text())
    pd.testing.assert_frame_equal(opened.calls, study.calls)


def test_saving_never_replaces_another_study_or_other_files(tmp_path):
    first, second = (run_study(busy_port(), seed=seed, replications=2) for seed in (1, 2))
    save_study(first, tmp_path / "study")
    with pytest.raises(InputError, match="another study"):
        save_study(second, tmp_path / "study")
    with pytest.raises(InputError, match="other files"):
        save_study(second, tmp_path, overwrite=True)
    assert load_study(tmp_path / "study").summary() == first.summary()
