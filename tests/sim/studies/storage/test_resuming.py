"""Nothing is lost: after a kill, Ctrl-C, a full disk or a faulty policy, the same call gives the same numbers."""

import errno
import json
import os
import random
import signal
import subprocess
import time

import pandas as pd
import pytest

from helpers import COMMAND, assert_same_study, busy_port, wait_until
from portcall.policies.berth import DispatchRule
from portcall.scenarios import InputError, load_scenario
from portcall.sim import load_study, run_study

pytestmark = pytest.mark.slow


def stopped_at(replications):
    def progress(done, total):
        if done >= replications:
            raise KeyboardInterrupt

    return progress


def first_progress(port, **options):
    """The study, and how many replications it found done."""
    seen = []
    return run_study(port, progress=lambda done, _: seen.append(done), **options), seen[0]


@pytest.mark.skipif(os.name == "nt", reason="it sends POSIX signals")
def test_a_study_killed_at_random_moments_resumes_to_the_same_numbers(tmp_path):
    policies = ["aloca-berco"]  # It takes no short cut, so the study lasts long enough to be stopped twice.
    command = [
        *COMMAND,
        "run",
        "praia-mole",
        "--policy",
        *policies,
        "--replications",
        "200",
        "--jobs",
        "2",
        "--out",
        tmp_path,
    ]
    rng = random.Random(8)
    for stop in (signal.SIGKILL, signal.SIGINT):
        before = len(list(tmp_path.glob("unfinished/*.batch")))
        process = subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True)
        wait_until(lambda before=before: len(list(tmp_path.glob("unfinished/*.batch"))) > before + 1)
        time.sleep(rng.uniform(0, 0.1))
        (os.kill if stop == signal.SIGKILL else os.killpg)(process.pid, stop)
        told = process.communicate(timeout=60)[1]  # It returns once the workers have gone too.
        assert process.returncode != 0
        assert "Traceback" not in told
    assert "Run this again to resume" in told
    with pytest.raises(InputError, match="has not finished"):
        load_study(tmp_path)
    resumed, kept = first_progress(
        load_scenario("praia-mole"), policies=policies, replications=200, out=tmp_path, jobs=1
    )
    assert kept > 0
    assert_same_study(resumed, run_study(load_scenario("praia-mole"), policies, replications=200, jobs=1))
    assert not (tmp_path / "unfinished").exists()


def test_a_disk_that_fills_at_any_write_loses_nothing(tmp_path, monkeypatch):
    whole, sync = run_study(busy_port(), replications=6), os.fsync
    for writes in range(30):
        folder, left = tmp_path / str(writes), iter(range(writes))
        run_study(busy_port(), replications=2, out=folder)

        def filling(file, left=left):
            if next(left, None) is None:
                raise OSError(errno.ENOSPC, "full")
            sync(file)

        with monkeypatch.context() as patched:
            patched.setattr(os, "fsync", filling)
            try:
                run_study(busy_port(), replications=6, out=folder)
                break
            except InputError as error:
                assert "No space left" in str(error)
        resumed, kept = first_progress(busy_port(), replications=6, out=folder)
        assert kept >= 2
        assert_same_study(resumed, whole)
    assert 5 < writes < 29


def test_more_replications_add_to_a_study(tmp_path):
    run_study(busy_port(), replications=5, out=tmp_path)
    longer, kept = first_progress(busy_port(), replications=9, out=tmp_path)
    assert kept == 5
    assert_same_study(longer, run_study(busy_port(), replications=9))
    assert_same_study(load_study(tmp_path), longer)
    with pytest.raises(InputError, match="9 replications, which is more"):
        run_study(busy_port(), replications=4, out=tmp_path)


def test_a_stopped_search_for_precision_ends_where_it_would_have(tmp_path):
    with pytest.raises(KeyboardInterrupt):
        run_study(busy_port(), precision=3, out=tmp_path, progress=stopped_at(25))
    assert_same_study(run_study(busy_port(), precision=3, out=tmp_path), run_study(busy_port(), precision=3))


def test_a_damaged_batch_is_run_again(tmp_path):
    with pytest.raises(KeyboardInterrupt):
        run_study(busy_port(), out=tmp_path, progress=stopped_at(4))
    batch = min(tmp_path.glob("unfinished/*.batch"))
    batch.write_bytes(batch.read_bytes()[:-40])
    assert_same_study(run_study(busy_port(), out=tmp_path), run_study(busy_port()))


@pytest.mark.parametrize("finished", [True, False])
@pytest.mark.parametrize(
    ("other", "part"),
    [({"seed": 2}, "seed"), ({"policies": ["priority"]}, "policies"), ({"scenario": busy_port(name="B")}, "scenario")],
)
def test_another_study_is_never_mixed_in(tmp_path, finished, other, part):
    if finished:
        run_study(busy_port(), replications=2, out=tmp_path)
    else:
        with pytest.raises(KeyboardInterrupt):
            run_study(busy_port(), out=tmp_path, progress=stopped_at(2))
    files = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    options = {"scenario": busy_port(), "replications": 3} | other
    with pytest.raises(InputError, match=f"differs in its {part}"):
        run_study(**options, out=tmp_path)
    assert {path: path.read_bytes() for path in files} == files
    assert_same_study(run_study(**options, out=tmp_path, overwrite=True), run_study(**options))


def test_an_edited_policy_file_is_another_study(tmp_path):
    code = "from portcall.policies.berth import DispatchRule\nclass P(DispatchRule):\n    rank = lambda _, ship: {}\n"
    (tmp_path / "p.py").write_text(code.format("ship.handling_h"))
    run_study(busy_port(), [f"{tmp_path}/p.py:P"], replications=2, out=tmp_path / "study")
    (tmp_path / "p.py").write_text(code.format("-ship.handling_h"))
    with pytest.raises(InputError, match="differs in its policies"):
        run_study(busy_port(), [f"{tmp_path}/p.py:P"], replications=3, out=tmp_path / "study")


class Signed(DispatchRule):
    sign = 1

    def rank(self, ship):
        return self.sign * ship.handling_h


def test_a_policy_object_that_now_decides_otherwise_is_another_study(tmp_path, monkeypatch):
    run_study(busy_port(), [Signed], replications=2, out=tmp_path)
    run_study(busy_port(), [Signed], replications=3, out=tmp_path)
    monkeypatch.setattr(Signed, "sign", -1)
    with pytest.raises(InputError, match="gave other numbers"):
        run_study(busy_port(), [Signed], replications=4, out=tmp_path)


def test_a_policy_that_raises_is_placed_and_finished_work_is_kept(tmp_path):
    longest_h = run_study(busy_port()).calls.eval("stay = departed_h - berthed_h").groupby("replication").stay.max()
    fatal_h = longest_h[longest_h.idxmax()]

    class Brittle(DispatchRule):
        def rank(self, ship):
            return 1 / (abs(ship.handling_h - fatal_h) > 1e-6)

    with pytest.raises(InputError, match=rf"Case base, replication {longest_h.idxmax()}, seed 1.*Brittle") as raised:
        run_study(busy_port(), [Brittle], out=tmp_path)
    assert f"keeps the work of {longest_h.idxmax()} replications" in raised.value.__notes__[0]


def test_two_runs_cannot_share_a_folder(tmp_path):
    def second(done, total):
        run_study(busy_port(), out=tmp_path)

    with pytest.raises(InputError, match="Another portcall is running"):
        run_study(busy_port(), out=tmp_path, progress=second)


def test_a_study_too_large_for_memory_stays_on_disk_and_reads_the_same(tmp_path, monkeypatch):
    small = run_study(busy_port())
    for module in ("runner", "storage.folder"):
        monkeypatch.setattr(f"portcall.sim.studies.{module}.FITS_IN_MEMORY", 10)
    assert_same_study(run_study(busy_port()), small)
    assert_same_study(run_study(busy_port(), out=tmp_path), small)
    assert json.loads((tmp_path / "summary.json").read_text()) == small.summary()
    assert len(pd.read_parquet(tmp_path / "calls.parquet")) == len(small.calls)
