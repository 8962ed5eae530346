"""What the benchmarks share: the public data, timed commands, and the table that they print."""

import os
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

import psutil


class Figure(NamedTuple):
    what: str
    measured: str
    beside: str
    """The baseline, the published value or the target."""


class NoData(SystemExit):
    pass


class Cost(NamedTuple):
    seconds: float
    peak_mb: float
    """The most that the command and its workers held at one moment, with shared libraries counted once."""
    out: str


def data(path):
    folder = Path(os.environ.get("PORTCALL_DATA") or Path(__file__).parents[2] / "shared/data")
    if not (folder / path).exists():
        raise NoData(f"needs {path}: set PORTCALL_DATA to the folder of public data")
    return folder / path


def portcall(*arguments):
    """Run the installed command."""
    command, peak, ended = [Path(sys.executable).with_name("portcall"), *map(str, arguments)], [0], threading.Event()
    started = perf_counter()
    process = psutil.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)

    def watch():
        while not ended.wait(0.5):
            with suppress(psutil.Error):
                held = [each.memory_full_info() for each in [process, *process.children(recursive=True)]]
                peak.append(sum(getattr(memory, "pss", memory.rss) for memory in held))

    threading.Thread(target=watch, daemon=True).start()
    out, errors = process.communicate()
    ended.set()
    if process.returncode:
        raise RuntimeError(errors)
    return Cost(perf_counter() - started, max(peak) / 2**20, out)


def show(figures):
    """Print a Markdown table, each row as soon as it is measured."""
    print("| Figure | Measured | Beside |\n|---|---|---|")
    for figure in figures:
        print(f"| {' | '.join(figure)} |", flush=True)
