"""What a port's operations came to, in whole sentences and as a report's first screen."""

from collections.abc import Iterator

import pandas as pd

from ...policies.notices import Notice, Severity, doubt, note, term, texts
from ...scenarios.schema.calibration import title_from
from ...sim.operations import Operations, subject_of
from ..wording.doubts import Doubts, sorted_out
from ..wording.numbers import number
from ..wording.title_words import policy_title
from ..wording.titles import Titles
from ..wording.translation import _
from .sources import source_in_words

_FEW_CALLS = 30
_MATERIAL = 0.1
"""Two readings of a log that differ by this share are a doubt, and not a routine note."""


def operations_findings(operations: Operations) -> list[str]:
    return [
        answer(operations),
        *more_findings(operations),
        *_on_order(operations),
        *texts(_on_plain_reading(operations)),
    ]


def answer(operations: Operations) -> str:
    found = operations.overall
    ships, wait, stay = found["calls"], number(found["mean_wait_h"], "h"), number(found["mean_at_berth_h"], "h")
    if pd.isna(found["mean_wait_h"]):
        calls = _("{ships:#ship} called, and on average spent {stay} at berth.", ships=ships, stay=stay)
    else:
        calls = _(
            "{ships:#ship} called, and on average waited {wait} and spent {stay} at berth.",
            ships=ships,
            wait=wait,
            stay=stay,
        )
    share, berths = number(found["berth_occupancy"], "%"), subject_of(operations).berths
    return " ".join([calls, _("Occupancy was {share} of {berths:#berth}.", share=share, berths=berths)])


def more_findings(operations: Operations) -> list[str]:
    return [*_on_change(operations), *_on_groups(operations), *_on_free_berths(operations)]


def names_in(operations: Operations, by: str) -> list[str]:
    """What people call each row of one of the tables."""
    names, terminals = operations.tables[by].index, subject_of(operations).terminal_names
    if by == "group":
        titles = {group.name: group.title for group in subject_of(operations).groups}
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
        return _(
            "Operations report for {period}, from {source}.",
            period=operations.period,
            source=source_in_words(operations.source),
        )
    title, policy = Titles.of(subject.scenario).case(subject.run["case"]), policy_title(subject.run["policy"])
    return _(
        "Operations report for {period} of a simulated run. Case: {case}. Berth policy: {policy}.",
        period=operations.period,
        case=title,
        policy=policy,
    )


def doubts_on(operations: Operations) -> Doubts:
    ours = list(on_the_figures(operations))
    return sorted_out([*(notice for notice in ours if notice.severity == Severity.NOTE), *operations.notices, *ours])


def on_the_figures(operations: Operations) -> Iterator[Notice]:
    """What the operations' own notices do not hold."""
    if subject_of(operations).scenario:
        yield doubt("calls-of-one-run")
    yield from _on_plain_reading(operations)
    if (calls := operations.overall["calls"]) < _FEW_CALLS:
        yield doubt("few-calls-reported", calls=int(calls))


def _on_change(operations: Operations) -> list[str]:
    change = operations.change
    if change is None or change.index[-1] != operations.period or "mean_wait_h" not in change:
        return []
    before = change.iloc[0]
    if pd.isna(before["mean_wait_h"]):
        return []
    ships, wait = before["calls"], number(before["mean_wait_h"], "h")
    return [
        _(
            "In the period before ({period}), {ships:#ship} waited {wait} on average.",
            period=before.name,
            ships=ships,
            wait=wait,
        )
    ]


def _on_groups(operations: Operations) -> list[str]:
    if (table := operations.tables.get("group")) is None:
        return []
    groups = _(
        "The berths fall into {count} groups, each with its own queue.", count=len(subject_of(operations).groups)
    )
    waited_h = table["calls"] * table.get("mean_wait_h", 0)
    if not waited_h.sum():
        return [groups]
    at = int(waited_h.fillna(0).argmax())
    worst = _(
        "Added up, ships lose the most time in the group “{title}”, where {ships:#ship} waited {wait} on average.",
        title=names_in(operations, "group")[at],
        ships=table["calls"].iloc[at],
        wait=number(table["mean_wait_h"].iloc[at], "h"),
    )
    return [f"{groups} {worst}"]


def _on_free_berths(operations: Operations) -> list[str]:
    if pd.isna(free := operations.overall["wait_while_free"]):
        return []
    share = number(free, "%")
    return [
        _(
            "{share} of the waiting happened while a berth of the ship's own group stood free, though that berth may "
            "not have suited it.",
            share=share,
        )
        if "group" in operations.tables
        else _(
            "{share} of the waiting happened while a berth stood free, though that berth may not have suited the ship.",
            share=share,
        )
    ]


def _on_order(operations: Operations) -> list[str]:
    if pd.isna(operations.overall["wait_while_free"]):
        return []
    share = number(operations.overall["overtaken"], "%")
    return [_("{share} of ships were overtaken by one that arrived later.", share=share)]


def _on_plain_reading(operations: Operations) -> Iterator[Notice]:
    found, plain = operations.overall, subject_of(operations).plain
    calls, wait_h = found["calls"], found["mean_wait_h"]
    is_material = abs(plain.calls - calls) > _MATERIAL * calls or abs(plain.mean_wait_h - wait_h) > _MATERIAL * wait_h
    notice = doubt if is_material else note
    if pd.isna(plain.mean_wait_h) or pd.isna(wait_h):
        if plain.calls != calls:
            yield notice("plain-count-differs", calls=plain.calls)
    elif plain.calls != calls or abs(plain.mean_wait_h - wait_h) > 1e-6:
        as_read, corrected = (term("exact-hours", hours=hours) for hours in (plain.mean_wait_h, wait_h))
        yield notice("plain-wait-differs", calls=plain.calls, plain=as_read, corrected=corrected)
