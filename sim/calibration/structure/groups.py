"""The groups of berths that share a queue."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ....policies.errors import refusal, suggest
from ....policies.notices import Notice, note, setting, term
from ....scenarios.readers.logs.log import Log, corrected
from ....scenarios.schema.calibration import title_from
from ....scenarios.schema.distributions import Floats
from ....scenarios.tables.formats.text import folded
from ....scenarios.world.reporting_periods import LogClock
from ...measures.berth_use import berths_in_use
from .changes import BerthCountChange, capacity_of, last_change
from .names import in_natural_order, key_for, names_for
from .sharing import TRADE_COLUMNS, Queue, odds_of_sharing

MAIN = "main"
FEWEST_IN_GROUP = 10
_MOST_BERTHS, _MOST_TERMINALS = 120, 12
"""Past these, the least used berths join the largest group, and each terminal is taken as one group."""
_PLACE = ["terminal", "berth"]


@dataclass(frozen=True)
class NamedGroup:
    """A group as a result lists it."""

    name: str
    title: str
    berths: list[str]
    count: int


@dataclass(frozen=True, eq=False)
class Group:
    name: str
    stays: pd.DataFrame
    count: int
    """How many ships it takes at once, at the end of the log."""
    change: BerthCountChange | None = None
    """A group that is new had 0 berths before, and one that has closed has 0 after."""
    label: str = ""
    """The log's own words for it, if they are not its name."""

    @property
    def title(self) -> str:
        return title_from(self.name, self.label)

    @property
    def berths(self) -> list[str]:
        return in_natural_order(set(self.stays["berth"]))

    @property
    def most(self) -> int:
        """The most berths that it has had."""
        return max(self.count, self.change.before if self.change else 0)

    def count_at(self, hours: Floats) -> np.ndarray:
        at_h, before, _ = self.change or (-np.inf, 0, 0)
        return np.where(hours < at_h, before, self.count)

    def mean_count(self, from_h: float, to_h: float) -> float:
        return float(self.count_at(np.linspace(from_h, to_h, 1001)).mean())


def groups_of(log: Log, berths: int | None = None, stays: pd.DataFrame | None = None) -> list[Group]:
    """The busiest first. With `berths`, all are one group of that size. `stays` may be a part of the log's."""
    read = corrected(log)
    stays = read.stays if stays is None else stays
    if berths is not None:
        if read.groups or read.group_counts:
            raise refusal("berths-with-groups", remedy=setting("berths"), groups=setting("group"))
        return [Group(MAIN, stays, berths, label=str(term("all-berths")))]
    stated = {name: stays[rows] for name, rows in _stated(stays, read.groups, read.stays).items() if rows.any()}
    rest = stays.drop([row for rows in stated.values() for row in rows.index])
    terminals = [rows for _, rows in rest.groupby("terminal")]
    is_national = len(terminals) > _MOST_TERMINALS
    found = terminals if is_national else [group for terminal in terminals for group in _sharing(terminal)]
    if is_national:
        names = {terminal["terminal"].iloc[0]: terminal["terminal"].iloc[0] for terminal in found}
    else:
        names = {MAIN: str(term("all-berths"))} if len(found) == 1 and not stated else names_for(found, stated)
    parts = sorted((stated | dict(zip(names, found, strict=True))).items(), key=lambda item: -len(item[1]))
    groups = [
        Group(name, rows, berths_in_use(rows)) if is_national else _sized(name, rows, stays) for name, rows in parts
    ]
    labels = {key_for(name): name for name in read.groups if name != key_for(name)}
    labels |= {name: read.terminal_names.get(label, label) for name, label in names.items()}
    groups = [replace(group, label=labels.get(group.name, "")) for group in groups]
    counts = {key_for(name): count for name, count in read.group_counts.items()}
    for name in (name for name in counts if name not in dict(parts)):
        raise refusal("unknown-group", setting("group-count", name), suggestion=suggest(name, dict(parts)))
    return [
        replace(group, count=counts[group.name], change=None) if group.name in counts else group for group in groups
    ]


def group_names(groups: Sequence[Group], calls: pd.DataFrame) -> pd.Series:
    """Each call's group. One at a berth that the groups lack goes where its ship or trade is usually found."""
    known = pd.concat([group.stays.assign(group=group.name) for group in groups])
    names, is_by_class = pd.Series(None, calls.index, object), known.groupby(_PLACE)["group"].nunique().max() > 1
    for keys in (
        [*_PLACE, "ship_class"] if is_by_class else _PLACE,
        *([column] for column in ("ship", "facility", *TRADE_COLUMNS, "terminal")),
    ):
        if names.notna().all():
            break
        usual = known.groupby([*keys, "group"]).size().sort_values(kind="stable").reset_index()
        usual = usual[(usual[keys[-1]] != "")].drop_duplicates(keys, keep="last")
        names = names.where(names.notna(), calls[keys].merge(usual, how="left")["group"].to_numpy())
    return names.where(names.notna(), groups[0].name)


def describe_changes(groups: Sequence[Group], calendar: LogClock) -> Iterator[Notice]:
    for group in groups:
        if change := group.change:
            who = term("the-whole-port") if len(groups) == 1 else term("the-group-titled", title=group.title)
            if calendar.start:
                when = term("month-of-log", day=calendar.moment(change.at_h).date())
            else:
                when = term("hour-of-log", hour=change.at_h)
            if not change.after:
                yield note("group-closed", who=who, when=when)
            elif not change.before:
                yield note("group-opened", who=who, when=when)
            else:
                yield note("berth-count-changed", who=who, when=when, before=change.before, after=change.after)


def _stated(stays: pd.DataFrame, groups: Mapping[str, Sequence[str]], whole: pd.DataFrame) -> dict[str, pd.Series]:
    """A berth may go by its last word, as 212 does for Berth 212."""
    labels, owner, rows = in_natural_order(set(whole["berth"])), dict[str, str](), dict[str, pd.Series]()
    for name, wanted in groups.items():
        where = setting("group", name)
        for word in wanted:
            same = [label for label in labels if folded(label) == folded(word)]
            same = same or [label for label in labels if folded(label).endswith(f" {folded(word)}")]
            if not same:
                raise refusal("unknown-berth-in-group", where, berth=word, suggestion=suggest(word, labels))
            if len(same) > 1:
                raise refusal("ambiguous-berth-in-group", where, berth=word, labels=same)
            if owner.setdefault(same[0], name) != name:
                raise refusal("berth-in-two-groups", where, berth=same[0], group=owner[same[0]])
        rows[key_for(name, rows)] = stays["berth"].isin([label for label in owner if owner[label] == name])
    return rows


def _sharing(stays: pd.DataFrame) -> list[pd.DataFrame]:
    """One terminal's stays, by group."""
    by_berth = sorted((rows for _, rows in stays.groupby("berth")), key=len, reverse=True)
    if len(by_berth) == 1:
        return _by_class(stays)
    queues = [Queue(rows, rows, berths_in_use(rows)) for rows in by_berth[:_MOST_BERTHS]]
    clusters = _clusters(odds_of_sharing(queues), np.array([len(queue.stays) for queue in queues], float))
    clusters[0] += range(_MOST_BERTHS, len(by_berth))
    return [pd.concat([by_berth[at] for at in cluster]).sort_index() for cluster in clusters]


def _by_class(stays: pd.DataFrame) -> list[pd.DataFrame]:
    """Where berths have no names. Classes that shared berths would each fill them at times."""
    classes = [rows for _, rows in stays.groupby("ship_class")]
    are_apart = min(map(len, classes)) >= 30 and sum(map(berths_in_use, classes)) <= berths_in_use(stays)
    return classes if are_apart else [stays]


def _clusters(odds: Floats, stays: Floats) -> list[list[int]]:
    """Join the two likeliest, by their mean odds, for as long as those are even. Too small a group joins another."""
    clusters, weights, odds = [[at] for at in range(len(odds))], np.sqrt(stays), odds.copy()
    np.fill_diagonal(odds, -np.inf)
    for is_last_pass in (False, True):
        while sum(map(bool, clusters)) > 1:
            is_small = (stays > 0) & (stays < FEWEST_IN_GROUP)
            is_open = is_small[:, None] | is_small if is_last_pass else ~is_small[:, None] & ~is_small & (odds > 0)
            if not np.isfinite((choice := np.where(is_open, odds, -np.inf)).max()):
                break
            a, b = sorted(np.unravel_index(choice.argmax(), choice.shape))
            odds[a] = odds[:, a] = (weights[a] * odds[a] + weights[b] * odds[b]) / (weights[a] + weights[b])
            odds[b] = odds[:, b] = -np.inf
            clusters[a], clusters[b] = clusters[a] + clusters[b], []
            weights[a], stays[a], stays[b] = weights[a] + weights[b], stays[a] + stays[b], 0
    return [cluster for cluster in clusters if cluster]


def _sized(name: str, stays: pd.DataFrame, port: pd.DataFrame) -> Group:
    change, berthed_h = last_change(stays), np.sort(stays["berthed_h"])
    count, gaps_h = change.after if change else capacity_of(stays), np.diff(berthed_h)
    too_long_h = max(90 * 24, 2 * gaps_h.max(initial=0), 12 * np.ptp(berthed_h) / len(stays))
    if len(stays) >= FEWEST_IN_GROUP and port["berthed_h"].quantile(0.995) - berthed_h[-1] > too_long_h:
        return Group(name, stays, 0, BerthCountChange(stays["departed_h"].max(), count, 0))
    if not change and berthed_h[0] - port["berthed_h"].quantile(0.005) > too_long_h:
        change = BerthCountChange(stays["arrived_h"].where(stays["wait_h"].notna(), stays["berthed_h"]).min(), 0, count)
    return Group(name, stays, count, change)
