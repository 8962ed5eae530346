"""Every headline figure beside its baseline or published value. Run it on an idle machine, with `make bench`."""

import argparse
import sys
from importlib import import_module
from time import perf_counter

from measure import Figure, NoData, show

BENCHMARKS = (
    "queueing",
    "logs",
    "backtest",
    "forecasts",
    "whole_ports",
    "luck",
    "investment",
    "berths",
    "week",
    "optimisers",
    "early_late",
    "stowage",
    "baplie",
    "vessel_loop",
    "vessels",
    "engine",
    "studies",
    "page",
)


def figures(names):
    for name in names:
        started = perf_counter()
        try:
            yield from import_module(name).figures()
        except NoData as missing:
            yield Figure(name, f"skipped: {missing}", "")
        print(f"{name}: {perf_counter() - started:.0f} s", file=sys.stderr)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", choices=BENCHMARKS)
    show(figures(parser.parse_args().only or BENCHMARKS))
