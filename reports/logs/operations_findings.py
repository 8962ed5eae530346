"""What a port's operations came to, in whole sentences and as a report's first screen."""

import pandas as pd

from ...policies.errors import counted
from ...scenarios.schema.calibration import title_from
from ...sim.operations import Operations, subject_of
from ...sim.studies.titles import Titles, policy_title
from ..wording.doubts import Doubts, sorted_out
from ..wording.numbers import LOG_PLACES, number
from .sources import source_in_words

_FEW_CALLS = 30
_MATERIAL = 0.1
"""Two readings of a log that differ by this share are a doubt, and not a routine note."""


def operations_findings(operations: Operations) -> list[str]:
    return [answer(operations), *more_findings(operations), *_on_order(operations), *_on_plain_reading(operations)]


def answer(operations: Operations) -> str:
    found = operations.overall
    ships, stay = counted(found["calls"], "ship"), number(found["mean_at_berth_h"], "h")
    if pd.isna(found["mean_wait_h"]):
        calls = f"{ships} called, and on average spent {stay} at berth."
    else:
        calls = f"{ships} called, and on average waited {number(found['mean_wait_h'], 'h')} and spent {stay} at berth."
    berths = counted(operations.summary()["berths"], "berth")
    return f"{calls} Occupancy was {number(found['berth_occupancy'], '%')} of {berths}."


def more_findings(operations: Operations) -> list[str]:
    return [*_on_change(operations), *_on_groups(operations), *_on_free_berths(operations)]


def names_in(operations: Operations, by: str) -> list[str]:
    """What people call each row of one of the tables."""
    names, terminals = operations.tables[by].index, subject_of(operations).terminal_names
    if by == "group":
        titles = {group["name"]: group["title"] for group in operations.summary()["groups"]}
        return [titles[name] for name in names]
    if by == "terminal":
        return [terminals.get(name, name) for name in names]
    if by == "ship_class" and subject_of(operations).scenario:
        return [title_from(name) for name in names]
    return [berth_in_words(operations, name) if by == "berth" else name for name in names]


def berth_in_words(operations: Operations, name: str) -> str:
    terminal, dot, berth = name.partition(" · ")
    return f"{subject_of(operations).terminal_names.get(terminal, terminal)}{dot}{berth}" if dot else name


def description(operations: Operations) -> str:
    subject = subject_of(operations)
    if subject.scenario is None:
        return f"Operations report for {operations.period}, from {source_in_words(operations.source)}."
    title, policy = Titles.of(subject.scenario).case(subject.run["case"]), policy_title(subject.run["policy"])
    return f"Operations report for {operations.period} of a simulated run. Case: {title}. Berth policy: {policy}."


def doubts_on(operations: Operations) -> Doubts:
    subject, found, plain = subject_of(operations), operations.overall, operations.summary()["observed"]
    doubts, readings = list(subject.doubts), _on_plain_reading(operations)
    if subject.scenario:
        doubts.append(
            "These are the simulated calls of one run, and another run would differ. To judge a change, use the "
            "study's own report, which covers all its runs."
        )
    if any(abs((plain[key] or 0) - found[key]) > _MATERIAL * found[key] for key in ("calls", "mean_wait_h")):
        doubts += readings
    if found["calls"] < _FEW_CALLS:
        doubts.append(f"The figures rest on only {counted(found['calls'], 'call')}, so one ship can move them a lot.")
    return sorted_out(doubts, [*readings, *operations.warnings])


def _on_change(operations: Operations) -> list[str]:
    change = operations.change
    if change is None or change.index[-1] != operations.period or "mean_wait_h" not in change:
        return []
    before = change.iloc[0]
    if pd.isna(before["mean_wait_h"]):
        return []
    return [
        f"In the period before ({before.name}), {counted(before['calls'], 'ship')} waited "
        f"{number(before['mean_wait_h'], 'h')} on average."
    ]


def _on_groups(operations: Operations) -> list[str]:
    if (table := operations.tables.get("group")) is None:
        return []
    sentence = f"The berths fall into {len(operations.summary()['groups'])} groups, each with its own queue."
    waited_h = table["calls"] * table.get("mean_wait_h", 0)
    if not waited_h.sum():
        return [sentence]
    at = int(waited_h.fillna(0).argmax())
    return [
        f"{sentence} Added up, ships lose the most time at {names_in(operations, 'group')[at]}, where "
        f"{counted(table['calls'].iloc[at], 'ship')} waited {number(table['mean_wait_h'].iloc[at], 'h')} on average."
    ]


def _on_free_berths(operations: Operations) -> list[str]:
    if pd.isna(free := operations.overall["wait_while_free"]):
        return []
    share = number(free, "%")
    if "group" in operations.tables:
        return [
            f"{share} of the waiting happened while a berth of the ship's own group stood free, though that berth may "
            "not have suited it."
        ]
    return [
        f"{share} of the waiting happened while a berth stood free, though that berth may not have suited the ship."
    ]


def _on_order(operations: Operations) -> list[str]:
    if pd.isna(operations.overall["wait_while_free"]):
        return []
    return [f"{number(operations.overall['overtaken'], '%')} of ships were overtaken by one that arrived later."]


def _on_plain_reading(operations: Operations) -> list[str]:
    found, read = operations.overall, pd.Series(operations.summary()["observed"], dtype=float)
    calls, is_same = counted(read["calls"], "call"), read["calls"] == found["calls"]
    if pd.isna(read["mean_wait_h"]) or pd.isna(found["mean_wait_h"]):
        return [] if is_same else [f"Read plainly, with its doubtful rows, the log has {calls}."]
    if is_same and abs(read["mean_wait_h"] - found["mean_wait_h"]) <= 1e-6:
        return []
    return [
        f"Read plainly, the log has {calls} and a mean wait of {number(read['mean_wait_h'], 'h', LOG_PLACES)}. "
        "Without second waits for shifts of berth, and without doubtful dates, it is "
        f"{number(found['mean_wait_h'], 'h', LOG_PLACES)}, which this report uses."
    ]
