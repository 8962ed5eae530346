"""Damaged files give a result or a message, and never a traceback or a hang."""

import faulthandler
import io
import json
import os
import random
import re
import zipfile
from pathlib import Path

import pytest

from helpers import ROOT
from portcall.scenarios.loading import EXAMPLES, STARTER

pytestmark = pytest.mark.slow

ROUNDS = int(os.environ.get("PORTCALL_DAMAGE_ROUNDS", 12))
ODD_VALUES = [
    *b'0 -1 0.0000001 1e9 1e308 99999999999999999999 nan inf -inf true "" "x" [] {} [[1]] 2024-02-30 25:61 1,5'.split(),
    *[b"", b" ", b"\0", b'"', b"\xff\xfe", b"\r", b"\n", b";", b"=1+1", b"01/01/0001 00:00", b"31/12/9999 23:59"],
]
RUN = "run {} --replications 1 --set run.days=5 --set run.warmup_days=2 --policy fcfs --overwrite"
REPORT = "report {} --dates day-first --overwrite"
SAMPLES, CASES = ROOT / "docs/samples", ROOT / "tests/cases/files"


def first_lines(path, count):
    return b"".join(path.read_bytes().splitlines(keepends=True)[:count])


def uncommented(path):
    return re.sub(rb"(?m)\s*#.*$", b"", path.read_bytes())


CALLS, LINEUP = first_lines(SAMPLES / "calls.csv", 12), (SAMPLES / "lineup.csv").read_bytes()
JSON = (CASES / "json.json").read_bytes()
NESTED = "\n".join(json.dumps({"ship": {"name": call.pop("ship")}, "calls": [call]}) for call in json.loads(JSON))
FILES = {
    **{f"{name}.toml": (uncommented(path), RUN) for name, path in (EXAMPLES | {"new": STARTER}).items()},
    "report.csv": (CALLS, REPORT),
    "calls.json": (JSON, REPORT),
    "nested.jsonl": (NESTED.encode(), REPORT),
    "replay.csv": (CALLS, "replay {} --dates day-first --overwrite"),
    "lineup.csv": (LINEUP, "plan berths {} --berths 2 --time-limit 0.02"),
    "quay.csv": (LINEUP, "plan berths {} --quay 600 --time-limit 0.02"),
    "cordeau.txt": (b"3 2\n6 9 3\n7 0 4\n0 90\n2 90\n0 4 5\n80 80 80\n", "plan berths {} --policy exact"),
    "lalla-ruiz.txt": (b"3\n2\n0 4 5\n0 2\n6 7\n9 99999\n3 4\n90 90\n80 80 80\n", "plan berths {} --policy atp-lp"),
    "cargo.csv": ((SAMPLES / "cargo.csv").read_bytes(), "plan stowage {} --stacks 60 --tiers 6 --policy beam"),
    "parreno.txt": (b"N: 3\nR: 2\nC: 2\nseed: 1\n0 1 3\n0 0 1\n0 0 0\n", "plan stowage {} --time-limit 0.02"),
}


def damaged(content, luck):
    """Most damage keeps the file's shape, so that it gets past the parser."""
    for _ in range(luck.choice([1, 1, 2, 4])):
        lines, at = content.splitlines(keepends=True) or [b""], luck.randrange(len(content) + 1)
        line, kind = luck.randrange(len(lines)), luck.randrange(10)
        values = list(re.finditer(rb'\d[\d./]*(?: \d\d:\d\d|:\d\d)?|"[^"]*"', content))
        if kind < 5 and values:
            value = luck.choice(values)
            new = luck.choice(ODD_VALUES) if kind else luck.choice(values)[0]
            content = content[: value.start()] + new + content[value.end() :]
        elif kind == 5:
            content = b"".join(lines[:line] + lines[line + 1 :])
        elif kind == 6:
            content = b"".join([*lines[:line], luck.choice(lines), *lines[line:]])
        elif kind == 7:
            content = content[:at]
        else:
            content = content[:at] + luck.choice([luck.randbytes(1), *ODD_VALUES]) + content[at + 1 :]
    return content


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def damaged_bytes(content, luck):
    """Half of it falls near the end, where a zip or a Parquet file lists its contents."""
    at = luck.randrange(luck.choice([0, max(len(content) - 200, 0)]), len(content))
    return content[:at] + (b"" if luck.random() < 0.2 else luck.randbytes(1) + content[at + 1 :])


def damaged_zip(content, luck):
    """Most damage is done to a member, so that the zip's checksums still hold."""
    if luck.random() < 0.3:
        return damaged_bytes(content, luck)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    name = luck.choice([name for name in members if not re.search("theme|docProps", name)])
    members[name] = damaged(members[name], luck)
    return zipped({other: part for other, part in members.items() if other != name or luck.random() < 0.9})


def in_time(portcall, command):
    faulthandler.dump_traceback_later(200, exit=True, file=2)
    try:
        return portcall(*command.split())
    finally:
        faulthandler.cancel_dump_traceback_later()


def assert_results_or_messages(results):
    assert 2 in {finished.code for finished in results} <= {0, 2}
    assert all(re.search(r"Error: .{20}", finished.err) for finished in results if finished.code)


PACKED = {
    "calls.zip": (zipped({"first.csv": CALLS, "second.json": JSON}), REPORT),
    **{name: ((CASES / name).read_bytes(), REPORT) for name in ("merged-cells.xlsx", "stray-cell.xlsx")},
}


@pytest.mark.parametrize("file", FILES | PACKED)
def test_damage_gives_a_result_or_a_message(portcall, file):
    whole, command = (FILES | PACKED)[file]
    damage = damaged_zip if file in PACKED else damaged

    def run(content):
        Path(file).write_bytes(content)
        print(content)  # A failure shows the last one.
        return in_time(portcall, command.format(file))

    assert run(whole).code == 0
    assert_results_or_messages([run(damage(whole, random.Random(f"{file} {seed}"))) for seed in range(ROUNDS)])


@pytest.mark.parametrize("command", ["report study", "export study --out tables --overwrite"])
def test_a_damaged_study_gives_a_result_or_a_message(portcall, command):
    assert portcall(*RUN.format("praia-mole --out study").split(), "--set", "run.days=40").code == 0
    whole = {path: path.read_bytes() for path in sorted(Path("study").glob("[!.]*")) if path.suffix != ".html"}

    def run(seed):
        luck = random.Random(f"{command} {seed}")
        path = luck.choice([*whole, *[Path("study/summary.json")] * len(whole)])
        print(seed, path)  # A failure shows the last one.
        path.write_bytes((damaged_bytes if path.suffix == ".parquet" else damaged)(whole[path], luck))
        if luck.random() < 0.1:
            path.unlink()
        finished = in_time(portcall, command)
        path.write_bytes(whole[path])
        return finished

    assert in_time(portcall, command).code == 0
    assert_results_or_messages([run(seed) for seed in range(ROUNDS)])
