"""Simulated ports of several trades, whose true structure is known, and their logs."""

import numpy as np
import pandas as pd

from portcall.scenarios import Scenario, read_log
from portcall.sim import run_study

TRADES = ("grain", "boxes", "tankers", "ore", "cars")
KNOWN_BY = {"class": ["ship", "class"], "ships": ["ship"], "times": []}


def port_of_trades(seed, trades, *, shared=False, unready=False):
    """With `shared`, the first trade may use the last one's berths too."""
    luck, berths, ships = np.random.default_rng(seed), {}, {}
    for at, name in enumerate(TRADES[:trades]):
        count, stay_h = int(luck.integers(1, 4)), luck.uniform(15, 80)
        load = luck.uniform(0.55, 0.82)
        if shared and at in (0, trades - 1):
            load = 0.35 if at else 0.9
        berths[name] = {"count": count, "accepts": [name], "changeover_h": round(0.04 * stay_h) * unready}
        ships[name] = {
            "interarrival_h": {"dist": "exponential", "mean": stay_h / load / count},
            "handling_h": {"dist": "erlang", "k": 4, "mean": stay_h},
        } | ({"readiness_h": {"dist": "exponential", "mean": 0.4 * stay_h}} if unready else {})
    berths[name]["accepts"] += [TRADES[0]] * shared
    return Scenario(run={"days": 6 * 365, "replications": 1, "seed": seed}, berths=berths, ships=ships)


def calls_of(port):
    """As a log has them. Berths get numbers that say nothing, and each trade has its own fleet."""
    calls, luck = run_study(port, jobs=1).calls, np.random.default_rng(0)
    numbers = dict(zip(sorted(set(calls.berth)), luck.permutation(calls.berth.nunique()) + 1, strict=True))
    times = {
        key: pd.Timestamp("2019-01-01") + pd.to_timedelta(calls[f"{key}_h"], "h").dt.round("min")
        for key in ("arrived", "berthed", "departed")
    }
    kinds = calls.ship_class.astype(str)
    ships = [f"{TRADES.index(kind)}-{luck.integers(80)} Star" for kind in kinds]
    groups = calls.berth.astype(str).str.split("-").str[0]
    labels = [f"B{numbers[berth]}" for berth in calls.berth]
    return pd.DataFrame({"ship": ships, "class": kinds, "berth": labels, **times, "group": groups}).dropna()


def log_of(calls, folder, known_by="class", **options):
    calls[[*KNOWN_BY[known_by], "berth", "arrived", "berthed", "departed"]].to_csv(folder / "log.csv", index=False)
    return read_log(folder / "log.csv", **options)


def true_groups(calls):
    return {name: set(own) for name, own in calls.groupby("group")["berth"]}


def true_days_saved(port, group):
    """By one more berth, for the very ships of the log."""
    study = run_study(port.changed({f"what_if.more.berths.{group}.count": port.berths[group].count + 1}), jobs=1)
    return study.summary()["results"][1]["savings"]["ship_days_a_year"]["mean"]


def days_saved(calibration):
    """By the berths of each group that was found."""
    results = {own["case"]: own for own in run_study(calibration.scenario, jobs=1).summary()["results"]}
    return {
        frozenset(group["berths"]): results[group["what_if"]]["savings"]["ship_days_a_year"]["mean"]
        for group in calibration.summary()["groups"]
    }
