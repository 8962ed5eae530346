"""Calibration of whole ports: simulated ones whose truth is known, and Paranaguá and Santos in 2024."""

import argparse
import json
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path

import numpy as np

from measure import Figure, data, portcall, show
from portcall.sim import calibrate

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import trade_cases

KINDS = {"separate trades": {}, "unready ships": {"unready": True}, "partial sharing": {"shared": True}}


def trial(known_by, kind, seed):
    """Whether the groups are the true ones, and the error in the saving where a berth truly saves most."""
    port = trade_cases.port_of_trades(seed, 2 + seed % 4, **KINDS[kind])
    calls = trade_cases.calls_of(port)
    with tempfile.TemporaryDirectory() as folder:
        found = trade_cases.days_saved(calibrate(trade_cases.log_of(calls, Path(folder), known_by)))
    groups = trade_cases.true_groups(calls)
    days, best = max((trade_cases.true_days_saved(port, name), name) for name in groups)
    nearest = max(found, key=lambda berths: len(berths & groups[best]))
    return set(found) == set(map(frozenset, groups.values())), found[nearest] / days - 1


def figures(ports=8):
    with ProcessPoolExecutor(2) as pool:
        for kind, known_by in product(KINDS, trade_cases.KNOWN_BY):
            right, errors = np.array(list(pool.map(trial, [known_by] * ports, [kind] * ports, range(ports)))).T
            yield Figure(
                f"{ports} simulated six-year ports with {kind}, known by {known_by}",
                f"true groups in {right.sum():.0f}; saving within 25% in {np.sum(abs(errors) <= 0.25)}",
                f"errors from {errors.min():+.0%} to {errors.max():+.0%}",
            )
    yield from real_ports()


def real_ports():
    for name, file, code in (
        ("Paranaguá, 2024", "2024Atracacao", "BRPNG"),
        ("Santos, 2024", "2024Atracacao", "BRSSZ"),
        ("Praia Mole's coal pier, six years", "antaq-eight-terminals-2019-2024", "BRES003"),
        ("Ponta da Madeira, six years", "antaq-eight-terminals-2019-2024", "BRMA002"),
    ):
        with tempfile.TemporaryDirectory() as folder:
            where = ["--where", f"CDTUP={code}", "--out", Path(folder, "port.toml"), "--json"]
            cost = portcall("calibrate", data(f"calls/{file}.zip"), *where)
            study = portcall("run", Path(folder, "port.toml"), "--out", Path(folder, "study"))
        groups = json.loads(cost.out)["groups"]
        close = [
            group for group in groups if abs(group["simulated_mean_wait_h"] / group["observed_mean_wait_h"] - 1) <= 0.15
        ]
        yield Figure(
            f"Calibration of {name}",
            f"{cost.seconds:.1f} s; {len(groups)} groups; mean wait within 15% for "
            f"{sum(group['calls'] for group in close) / sum(group['calls'] for group in groups):.0%} of the calls",
            f"its study takes {study.seconds:.0f} s",
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ports", type=int, default=8)
    show(figures(parser.parse_args().ports))
