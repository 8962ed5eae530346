"""The classes of a port of several groups: whose ships are alike, and which groups each class may use."""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import pandas as pd

from ..fits import with_main_classes
from .groups import FEWEST_IN_GROUP, Group, group_names
from .names import key_for
from .sharing import TRADE_COLUMNS, Queue, difference_between, sharing_by_times

_DISTINCT = 0.2
"""A group's classes are kept apart if their stays or waits differ by this much, in their cumulative distributions."""
_KNOWN_BY = (("ship", "ship_class", "commodity"), ("ship_class", "commodity"), ("ship_class",), ())


class Trades(NamedTuple):
    calls: pd.DataFrame
    """With their `group`, and with the model's name for their class as `trade`."""
    groups: dict[str, list[str]]
    """For each class, the groups that take it. The first is its home, where most of its ships lay."""

    def accepted_by(self, group: str) -> list[str]:
        return [name for name, groups in self.groups.items() if group in groups]

    def at_home_in(self, group: str) -> list[str]:
        return [name for name, groups in self.groups.items() if group == groups[0]]

    def linked(self) -> list[list[str]]:
        """The groups, in sets that have no class in common."""
        sets: list[list[str]] = []
        for groups in self.groups.values():
            joined = [name for linked in sets if set(linked) & set(groups) for name in linked]
            sets = [linked for linked in sets if not set(linked) & set(groups)] + [list(dict.fromkeys(joined + groups))]
        return sets

    def of(self, groups: Sequence[Group], calls: pd.DataFrame) -> pd.DataFrame:
        """Other calls, each with the group and class of the known ones most like it."""
        calls = calls.assign(group=group_names(groups, calls), trade=None)
        for known_by in _KNOWN_BY:
            keys = ["group", *known_by]
            usual = self.calls.groupby([*keys, "trade"]).size().sort_values(kind="stable").reset_index()
            found = calls[keys].merge(usual.drop_duplicates(keys, keep="last"), how="left")["trade"].to_numpy()
            calls["trade"] = calls["trade"].where(calls["trade"].notna(), found)
        return calls


def trades_of(groups: Sequence[Group], calls: pd.DataFrame) -> Trades:
    """`calls` have their `group`. In a port of one group, the classes keep the log's names."""
    if len(groups) == 1:
        trade = with_main_classes(calls)["ship_class"]
        return Trades(calls.assign(trade=trade), {name: [groups[0].name] for name in trade.unique()})
    order = [group.name for group in groups]
    usable = pd.DataFrame({name: calls["group"] == name for name in order})
    for one, other, is_shared in _spills(groups, calls):
        usable.loc[is_shared, [one, other]] = True
    trade, found = pd.Series("", calls.index, object), dict[str, list[str]]()
    ways = usable.groupby(order, sort=False).ngroup()
    ways = ways.where(ways.groupby(ways).transform("size") >= FEWEST_IN_GROUP, -1 - calls["group"].map(order.index))
    ways = ways.where(usable.sum(axis=1) > 1, -1 - calls["group"].map(order.index))
    for _, alike in sorted(calls.groupby(ways), key=lambda item: (item[0] >= 0, -item[0])):
        kinds = _kinds(alike)
        for kind, rows in alike.groupby(kinds, sort=False):
            visited = alike["group"].value_counts().index.tolist()
            name = _name(visited[0], kind, rows, len(visited) > 1, kinds.nunique() > 1, found)
            trade[rows.index], found[name] = name, visited
    return Trades(calls.assign(trade=trade), found)


def _spills(groups: Sequence[Group], calls: pd.DataFrame) -> Iterator[tuple[str, str, pd.Series]]:
    """Calls of a trade or fleet that is seen in two groups, and that does not wait while either has room."""
    by_group = dict(list(calls.groupby("group")))
    for one, other in combinations([group for group in groups if group.name in by_group], 2):
        mine, theirs = by_group[one.name], by_group[other.name]
        if mine["terminal"].iloc[0] != theirs["terminal"].iloc[0] and set(mine["ship"]).isdisjoint(theirs["ship"]):
            continue
        for column, values in _in_common(mine, theirs):
            here, there = mine[mine[column].isin(values)], theirs[theirs[column].isin(values)]
            if min(len(here), len(there)) < max(FEWEST_IN_GROUP, 0.05 * (len(here) + len(there))):
                continue
            if difference_between(here["wait_h"].to_numpy(), there["wait_h"].to_numpy()) > 0.35:
                continue
            share, error = sharing_by_times([Queue(here, one.stays, one.most), Queue(there, other.stays, other.most)])
            if share[0, 1] - 2 * error[0, 1] > 0.55:
                yield one.name, other.name, calls.index.isin([*here.index, *there.index])
                if column == "ship":
                    break


def _in_common(mine: pd.DataFrame, theirs: pd.DataFrame) -> Iterator[tuple[str, list[str]]]:
    """Each label that both have, where labels tell their ships apart, or else all the ships that both have."""
    for column in TRADE_COLUMNS:
        if len(set(mine[column]) | set(theirs[column])) > 1:
            yield from ((column, [label]) for label in sorted(set(mine[column]) & set(theirs[column])))
            return
    yield "ship", sorted((set(mine["ship"]) & set(theirs["ship"])) - {""})


def _kinds(calls: pd.DataFrame) -> pd.Series:
    """The log's classes, where their ships stay or wait differently. Each class more slows every run."""
    kinds = with_main_classes(calls)["ship_class"]
    main = kinds.value_counts().index[0]
    for kind in set(kinds) - {main}:
        gaps = (
            difference_between(*(calls[key][kinds == name].to_numpy() for name in (main, kind)))
            for key in ("at_berth_h", "wait_h")
        )
        kinds = kinds if max(gaps) > _DISTINCT else kinds.replace(kind, main)
    return kinds


def _name(
    home: str, kind: str, calls: pd.DataFrame, spills: bool, is_one_of_several: bool, taken: Collection[str]
) -> str:
    if spills and (label := key_for(calls["ship_class"].mode()[0])) != "ship" and label not in taken:
        return label
    name = f"{home}-{key_for(kind)}" if is_one_of_several and key_for(kind) != home else home
    name += "-shared" * (name in taken)
    return name if name not in taken else f"{name}-{len(taken)}"
