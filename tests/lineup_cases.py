"""Random line-ups with a present, and a week that is played by hand."""

from math import inf

import numpy as np
import pandas as pd

from portcall.scenarios import Scenario

NOW = 10.0


def random_lineup(seed, waiting, quay=False, pins=False):
    """Two berths, or a quay of 8 m. Up to two ships are alongside, and none is past its end."""
    luck, rows = np.random.default_rng(seed), []
    for at in range(luck.integers(0, 3)):
        berthed = luck.integers(4, 11)
        place = {"position": 4 * at + luck.integers(2)} if quay else {"berth": at + 1}
        rows.append({"arrival": berthed - luck.integers(4), "handling": NOW - berthed + luck.uniform(0.5, 9)} | place)
        rows[-1] |= {"berthed": berthed, "length": luck.integers(2, 4)}
    for at in range(waiting):
        rows.append({"arrival": luck.uniform(0, 22), "handling": luck.uniform(1, 10), "length": luck.integers(2, 6)})
        if pins and at == 0:
            rows[-1]["pinned time"] = luck.integers(22, 27)
        if pins and at == 1:
            rows[-1] |= {"position": luck.integers(3)} if quay else {"berth": luck.integers(1, 3)}
    table = pd.DataFrame(rows).reindex(
        columns=["arrival", "handling", "length", "berthed", "berth", "position", "pinned time"]
    )
    table = table.astype({"berth": "Int64"}).round(2)
    return table.assign(weight=luck.choice([1, 1, 2, 5], len(table)), ship=[f"S{at}" for at in range(len(table))])


def port_of(quay=False, closed=None, **keys):
    """`closed` is a pair of hours. It shuts the quay, or the first berth."""
    closures = [{"start_day": closed[0] / 24, "days": (closed[1] - closed[0]) / 24}] if closed else []
    places = {"berths": {"1": {"closures": closures}, "2": {}}}
    places = {"quays": {"quay": {"length_m": 8, "closures": closures}}} if quay else places
    return Scenario(**places, ships={"ship": {"interarrival_h": 50, "handling_h": 5, "length_m": 2}}).changed(keys)


def best_value(table, quay, objective, closed=None):
    """Every order, berth and whole position, with each ship as early as the earlier ones allow."""
    ships = table.to_dict("records")

    def timed(ship, berth, from_h):
        to_h = from_h + ship["handling"]
        if not closed or berth or to_h <= closed[0] or from_h >= closed[1]:
            return from_h, to_h
        return (
            (closed[1], closed[1] + ship["handling"]) if from_h >= closed[0] else (from_h, to_h + closed[1] - closed[0])
        )

    def places(ship):
        if not quay:
            return [(at, 0, 1) for at in range(2) if pd.isna(ship["berth"]) or ship["berth"] == at + 1]
        every = range(9 - int(ship["length"]))
        return [(0, m, m + ship["length"]) for m in every if pd.isna(ship["position"]) or ship["position"] == m]

    def search(laid, left):
        if not left:
            return {
                "time-in-port": sum(ship["weight"] * (end - ship["arrival"]) for ship, _, _, end in laid),
                "max-wait": max(start - ship["arrival"] for ship, _, start, _ in laid),
                "makespan": max(end for *_, end in laid),
            }[objective]
        best = inf
        for ship in left:
            for berth, low, high in places(ship):
                ends = [end for _, (at, near, far), _, end in laid if at == berth and near < high and low < far]
                start, end = timed(ship, berth, max(NOW, ship["arrival"], *ends, np.nan_to_num(ship["pinned time"])))
                if not start > ship["pinned time"]:
                    rest = [other for other in left if other is not ship]
                    best = min(best, search([*laid, (ship, (berth, low, high), start, end)], rest))
        return best

    here = [(ship, places(ship)[0]) for ship in ships if not pd.isna(ship["berthed"])]
    laid = [(ship, place, *timed(ship, place[0], ship["berthed"])) for ship, place in here]
    return search(laid, [ship for ship in ships if pd.isna(ship["berthed"])])


def true_berthings(table, ships, luck, eta_sd, handling_cv):
    """One real week on separate berths with the plan's order kept, or None if it contradicts the present."""
    free_h, starts_h = {}, np.zeros(len(ships))
    for at in np.argsort([ship["start"] for ship in ships], kind="stable"):
        row, sigma = table.iloc[at], np.sqrt(np.log1p(handling_cv**2))
        arrival_h = row.arrival if row.arrival <= NOW else row.arrival + luck.normal(0, eta_sd)
        starts_h[at] = max(NOW, arrival_h, free_h.get(ships[at]["berth"], NOW)) if pd.isna(row.berthed) else row.berthed
        done_h = max(NOW - starts_h[at], 0)  # The work that is done has no error.
        left_h = (row.handling - done_h) * luck.lognormal(-(sigma**2) / 2, sigma)
        free_h[ships[at]["berth"]] = starts_h[at] + done_h + left_h
        if arrival_h < NOW < row.arrival:
            return None
    return starts_h


def share_in_range(table, ships, seed, weeks, eta_sd, handling_cv):
    """Of the berthings whose range is more than a moment."""
    luck, inside = np.random.default_rng(seed), []
    low, high = (np.array([ship[key] for ship in ships]) for key in ("start_low", "start_high"))
    while len(inside) < weeks:
        if (starts_h := true_berthings(table, ships, luck, eta_sd, handling_cv)) is not None:
            inside.append(((low <= starts_h) & (starts_h <= high))[high > low])
    return np.mean(inside)
