"""Damaged files give a result or a message, and never a traceback or a hang."""

import faulthandler
import os
import random
import re
from pathlib import Path

import pytest

from helpers import ROOT
from portcall.scenarios.loading import EXAMPLES, STARTER

ROUNDS = int(os.environ.get("PORTCALL_DAMAGE_ROUNDS", 12))
ODD_VALUES = [
    *b'0 -1 0.0000001 1e9 1e308 99999999999999999999 nan inf -inf true "" "x" [] {} [[1]] 2024-02-30 25:61 1,5'.split(),
    *[b"", b" ", b"\0", b'"', b"\xff\xfe", b"\r", b"\n", b";", b"=1+1", b"01/01/0001 00:00", b"31/12/9999 23:59"],
]
RUN = "run {} --replications 1 --set run.days=5 --set run.warmup_days=2 --policy fcfs --overwrite"
SAMPLES = ROOT / "docs/samples"


def first_lines(path, count):
    return b"".join(path.read_bytes().splitlines(keepends=True)[:count])


def uncommented(path):
    return re.sub(rb"(?m)\s*#.*$", b"", path.read_bytes())


CALLS, LINEUP = first_lines(SAMPLES / "calls.csv", 12), (SAMPLES / "lineup.csv").read_bytes()
FILES = {
    **{f"{name}.toml": (uncommented(path), RUN) for name, path in (EXAMPLES | {"new": STARTER}).items()},
    "report.csv": (CALLS, "report {} --dates day-first --overwrite"),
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


@pytest.mark.parametrize("file", FILES)
def test_damage_gives_a_result_or_a_message(portcall, file):
    whole, command = FILES[file]

    def run(content):
        Path(file).write_bytes(content)
        print(content)  # A failure shows the last one.
        faulthandler.dump_traceback_later(200, exit=True, file=2)
        try:
            return portcall(*command.format(file).split())
        finally:
            faulthandler.cancel_dump_traceback_later()

    assert run(whole).code == 0
    results = [run(damaged(whole, random.Random(f"{file} {seed}"))) for seed in range(ROUNDS)]
    assert 2 in {finished.code for finished in results} <= {0, 2}
    assert all(re.search(r"Error: .{20}", finished.err) for finished in results if finished.code)
