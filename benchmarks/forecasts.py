"""Forecasts against what really happened at 22 Brazilian terminals, and at four real expansions."""

import argparse
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from measure import Figure, data, show
from portcall.scenarios import read_log
from portcall.sim import calibrate, run_study

EXPANSIONS = [  # The terminal, the first of the two years before and after, and the berths that were added.
    ("BRMA002", 2011, 2014, 1, "Pier 4 south"),
    ("BRMA002", 2014, 2017, 1, "Pier 4 north"),
    ("BRSP001", 2015, 2018, 3, "Three berths beside one"),
    ("BRIQI", 2020, 2022, 1, "Berth 99"),
]


@cache
def history():
    rows = pd.read_csv(data("history/antaq-terminals-2010-2024.zip"), sep=";", dtype=str)
    return rows, pd.to_datetime(rows["Data Chegada"], format="%d/%m/%Y %H:%M:%S").dt.year


def two_years(terminal, first):
    """The log of the ships that arrived in them."""
    rows, year = history()
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "log.csv")
        rows[(rows["CDTUP"] == terminal) & year.between(first, first + 1)].to_csv(file, sep=";", index=False)
        return read_log(file)


def foretold(calibration, changes):
    """The forecast's mean, low and high, and the simulated wait, each as a ratio to the wait before."""
    keys = calibration.scenario.to_dict() | {"what_if": {"later": changes}}
    base, later = run_study(type(calibration.scenario)(**keys), ["fcfs"], jobs=1).summary()["results"]
    ends = np.array([*later["forecast"]["mean_wait_h"].values()]) / calibration.scenario.observed_mean_wait_h
    return [*ends, later["kpis"]["mean_wait_h"]["mean"] / base["kpis"]["mean_wait_h"]["mean"]]


def of_pair(pair):
    changes = {key: pair[key] for key in ("traffic_scale", "handling_scale")}
    return foretold(calibrate(two_years(pair["terminal"], pair["split"] - 2)), changes)


def pairs():
    table = pd.read_csv(data("history/pairs.csv"))
    with ProcessPoolExecutor(2) as pool:
        table[["mean", "low", "high", "model"]] = np.log(list(pool.map(of_pair, table.to_dict("records"))))
    return table.assign(real=np.log(table["wait_after_h"] / table["wait_before_h"]))


def figures():
    found = pairs()
    real = found["real"]

    def score(key):
        error = (real - found[key]).abs().mean() / real.abs().mean()
        return f'{error:.2f} of the error of "no change", slope {np.polyfit(found[key], real, 1)[0]:.2f}'

    held, factor = real.between(found["low"], found["high"]).mean(), np.exp((found["high"] - found["low"]).median() / 2)
    yield Figure(
        f"Forecast of the mean wait, on {len(found)} real pairs",
        f"{score('mean')}; the 90% range holds {held:.0%}, at a median factor of {factor:.2f}",
        f"the simulated change alone: {score('model')}",
    )


def expansions():
    """Each is told the later traffic and stays. The new berths join the group where a berth saves most."""
    print(
        "| Terminal | Change | Berths found before | Real wait | Forecast (90% range) | Simulated |\n"
        + "|---" * 6
        + "|"
    )
    for terminal, first, later, added, change in EXPANSIONS:
        before, after = (two_years(terminal, year) for year in (first, later))
        was_h, is_h = ((log.calls["berthed_h"] - log.calls["arrived_h"]).mean() for log in (before, after))
        stays_h = [(log.calls["departed_h"] - log.calls["berthed_h"]).mean() for log in (before, after)]
        fit = calibrate(before)
        best = next(group for group in fit.summary()["groups"] if group["what_if"] == "one-more-berth")
        changes = {"traffic_scale": len(after.calls) / len(before.calls), "handling_scale": stays_h[1] / stays_h[0]}
        changes["berths"] = {best["name"]: {"count": best["count"] + added}}
        mean, low, high, model = was_h * np.array(foretold(fit, changes))
        print(
            f"| `{terminal}`, {first} to {later + 1} | {change} | {fit.summary()['berths']} "
            f"| {was_h:.0f} to {is_h:.0f} "
            f"| {mean:.0f} ({low:.0f} to {high:.0f}){'' if low <= is_h <= high else ', a miss'} | {model:.0f} |"
        )


if __name__ == "__main__":
    argparse.ArgumentParser(description=__doc__).parse_args()
    show(list(figures()))
    expansions()
