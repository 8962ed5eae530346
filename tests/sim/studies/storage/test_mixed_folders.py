"""A folder opens or resumes only if its files belong together, and other versions' work is neither used nor lost."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq
import pytest

from helpers import ROOT, assert_same_study, busy_port
from portcall.policies.version import VERSION
from portcall.scenarios import InputError, read_log
from portcall.sim import load_study, replay, run_study, save_study
from portcall.sim.studies.code_version import source_digest

pytestmark = pytest.mark.slow

OLD = ROOT / "tests/promises/format-1"
PORT = busy_port(run={"days": 10, "warmup_days": 2, "replications": 3})


@pytest.fixture(scope="module")
def studies(tmp_path_factory):
    home = tmp_path_factory.mktemp("studies")
    for name, options in {"own": {}, "seed": {"seed": 2}, "longer": {"replications": 4}}.items():
        run_study(PORT, out=home / name, **options)
    return home


@pytest.fixture
def folder(studies, tmp_path):
    return shutil.copytree(studies / "own", tmp_path / "study")


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != ".lock")
    return {path.relative_to(folder): path.read_bytes() for path in files}


def stopped(folder, after=2, **options):
    def progress(done, total):
        if done >= after:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_study(PORT, out=folder, progress=progress, jobs=1, **options)


@pytest.mark.parametrize("other", ["seed", "longer"])
@pytest.mark.parametrize("file", ["kpis.parquet", "calls.parquet", "trace.parquet", "summary.json"])
def test_another_studys_file_is_named(studies, folder, other, file):
    shutil.copy(studies / other / file, folder)
    before = contents(folder)
    with pytest.raises(InputError, match=f"do not belong together: {file}"):
        load_study(folder)
    with pytest.raises(InputError, match=r"do not belong together|differs in its seed"):
        run_study(PORT, replications=5, out=folder)
    assert contents(folder) == before
    run_study(PORT, out=folder, overwrite=True)
    assert_same_study(load_study(folder), load_study(studies / "own"))


@pytest.mark.parametrize("other", ["seed", "longer"])
@pytest.mark.parametrize("file", ["kpis.parquet", "calls.parquet", "trace.parquet"])
def test_without_fingerprints_the_contents_tell(studies, folder, other, file):
    shutil.copy(studies / other / file, folder)
    for path in folder.glob("*.parquet"):
        pq.write_table(pq.read_table(path).replace_schema_metadata(), path)
    if (other, file) == ("longer", "trace.parquet"):  # Both have the same first replication.
        assert_same_study(load_study(folder), load_study(studies / "own"))
    else:
        with pytest.raises(InputError, match=f"do not belong together: {file}"):
            load_study(folder)


@pytest.mark.parametrize(
    ("table", "change", "reason"),
    [
        ("kpis", lambda rows: rows.assign(policy="fcfs"), "kpis.parquet has results for"),
        ("kpis", lambda rows: rows.assign(demurrage=1.0), "mean of 'demurrage'"),
        ("kpis", lambda rows: rows.drop(columns="by"), "no column 'by'"),
        ("calls", lambda rows: rows[1:], "differ in 'calls' for replication 0 of base"),
        ("calls", lambda rows: rows[:0], "differ in 'calls'"),
        ("calls", lambda rows: rows.assign(wait_h="x"), "wrong type in its column 'wait_h'"),
        ("trace", lambda rows: rows.assign(berthed_h=0.0), "trace.parquet holds other calls"),
        ("stocks", lambda rows: rows.assign(cargo="tea"), "stock of 'tea'"),
    ],
)
def test_a_folder_of_the_first_release_is_checked_too(tmp_path, table, change, reason):
    path = shutil.copytree(OLD / "study", tmp_path / "study") / f"{table}.parquet"
    change(pd.read_parquet(path)).to_parquet(path, index=False)
    with pytest.raises(InputError, match=reason):
        load_study(path.parent)


def places(tree, path=()):
    for key, value in tree.items() if isinstance(tree, dict) else enumerate(tree[:1]):
        yield (*path, key)
        if isinstance(value, dict | list) and len(path) < 2 and key != "scenario":
            yield from places(value, (*path, key))


def test_any_damage_to_a_summary_is_refused_or_harmless(folder):
    whole, expected = (folder / "summary.json").read_text(), load_study(folder).summary()["results"]
    refused = set()
    for *path, key in places(json.loads(whole)):
        for value in (..., None, "x", [], {"a": 1}):
            part = summary = json.loads(whole)
            for step in path:
                part = part[step]
            part[key] = value
            if value is ...:
                del part[key]
            (folder / "summary.json").write_text(json.dumps(summary))
            try:
                assert load_study(folder).summary()["results"] == expected
            except InputError as error:
                assert "summary" in str(error)
                refused.add((*path, key))
    assert {(key,) for key in json.loads(whole) if key != "kpi"} <= refused


def test_a_summary_that_was_cut_short_is_refused_until_overwritten(studies, folder):
    (folder / "summary.json").write_bytes((folder / "summary.json").read_bytes()[:500])
    for attempt in (lambda: load_study(folder), lambda: run_study(PORT, out=folder)):
        with pytest.raises(InputError, match=r"summary.json: It is damaged"):
            attempt()
    assert_same_study(run_study(PORT, out=folder, overwrite=True), load_study(studies / "own"))


def test_a_replay_opens_with_its_own_log_only(tmp_path):
    for hours in (5, 6):
        (tmp_path / "log.csv").write_text(f"arrived,berthed,departed\n0,1,4\n2,{hours},9\n")
        save_study(replay(read_log(tmp_path / "log.csv")), tmp_path / str(hours))
    assert load_study(tmp_path / "5").summary()["observed"]["mean_wait_h"] == 2
    shutil.copy(tmp_path / "6/observed.parquet", tmp_path / "5")
    with pytest.raises(InputError, match=r"observed.parquet comes from another study"):
        load_study(tmp_path / "5")


def test_another_studys_batch_or_table_is_not_resumed(studies, folder, tmp_path):
    stopped(folder, after=4, replications=9)
    stopped(tmp_path / "other", after=1, seed=2)
    batch = Path(shutil.copy(min(tmp_path.glob("other/unfinished/*.batch")), folder / "unfinished"))
    with pytest.raises(InputError, match=f"{batch.name} comes from another study"):
        run_study(PORT, replications=9, out=folder)
    batch.unlink()
    shutil.copy(studies / "seed/kpis.parquet", folder)
    with pytest.raises(InputError, match=r"kpis.parquet comes from another study"):
        run_study(PORT, replications=9, out=folder)
    (folder / "kpis.parquet").unlink()
    assert_same_study(run_study(PORT, replications=9, out=folder), run_study(PORT, replications=9))


@pytest.mark.parametrize("finished", [True, False])
def test_another_versions_work_is_neither_used_nor_lost(tmp_path, monkeypatch, finished):
    with monkeypatch.context() as patched:
        patched.setattr("portcall.sim.studies.design.CODE_VERSION", "other")
        run_study(PORT, out=tmp_path) if finished else stopped(tmp_path)
    before, seen = contents(tmp_path), []
    with pytest.raises(InputError, match="another version of portcall"):
        run_study(PORT, replications=5, out=tmp_path)
    assert contents(tmp_path) == before
    run_study(PORT, out=tmp_path, overwrite=True, progress=lambda done, _: seen.append(done))
    assert seen[0] == 0
    assert contents(tmp_path / "other-version-1") == before
    assert_same_study(load_study(tmp_path), run_study(PORT))


def test_a_study_of_the_first_release_keeps_its_folder_and_its_version(portcall):
    shutil.copytree(OLD, ".", dirs_exist_ok=True)
    old = shutil.copytree("study", Path("results/a-saved-port"))
    assert "another version of portcall (0.1.0)" in " ".join(portcall("run", "port.toml", "--out", old).err.split())
    assert portcall("run", "port.toml", "--jobs", 1).code == 0
    assert contents(old) == contents(OLD / "study")
    new = load_study("results/a-saved-port-2")
    save_study(new, old, overwrite=True)
    save_study(load_study(old / "other-version-1"), "copy")
    assert (load_study(old).summary()["version"], load_study("copy").summary()["version"]) == (VERSION, "0.1.0")


def test_the_digest_follows_the_source_and_not_its_line_endings(tmp_path):
    (tmp_path / "sim").mkdir()
    digests = []
    for text in (b"x = 1\n", b"x = 1\r\n", b"x = 2\n"):
        (tmp_path / "sim/call.py").write_bytes(text)
        digests.append(source_digest(tmp_path))
    assert digests[0] == digests[1] != digests[2]
