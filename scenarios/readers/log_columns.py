"""Which columns of a log hold its times, its ships and its berths, where their titles do not settle it."""

import re
from collections.abc import Sequence
from itertools import pairwise, permutations
from typing import Any

import numpy as np
import pandas as pd

from ...policies.errors import InputError, listed
from ..schema.distributions import Floats
from ..tables.cells import is_blank
from ..tables.column_kinds import date_text
from ..tables.dates import Day, as_moment
from ..tables.headers import words_of
from ..tables.sheets import as_text
from ..tables.table import Table
from .anchorages import is_anchorage
from .headers import ESTIMATED

ROLES = ("arrived", "berthed", "departed")
_STEMS = {
    "departed": r"\b(depart\w*|atd|sail\w*|un(berth|moor|dock)\w*|desatra\w*|sa[il]+da|exit|"
    r"leav\w*|left|out|end|stop)\b",
    "berthed": r"\b(berth\w*|atb|moor\w*|dock\w*|alongside|fast|atra[cq]\w*|start|begin)\b",
    "arrived": r"\b(arriv\w*|ata|anchor\w*|llegad\w*|chegad\w*|entr\w*|enter\w*|in)\b",
}
_CLERICAL = re.compile(
    r"\b(creat\w*|updat\w*|modif\w*|report\w*|receiv\w*|regist\w*|scrap\w*|fetch\w*|load(ed)? at|export\w*|"
    r"invoice\w*|built|issued?|notif\w*|\w+ timestamp)\b"
)
_IN_ORDER = 0.9
"""The share of rows in which one time must come before another."""


def time_columns(table: Table, has_anchorage: bool) -> dict[str, str]:
    """The column that holds each time. In a log of stays, the only time before departure is the stay's start."""
    filled = [name for name in (*ROLES, "entered", "started") if not all(map(is_blank, table.cells.get(name, [])))]
    berthed = next(
        (name for name in ("berthed", "started", "entered", *["arrived"] * has_anchorage) if name in filled), None
    )
    arrived = next((name for name in ("arrived", "entered") if name in filled and name != berthed), None)
    found = {"arrived": arrived, "berthed": berthed, "departed": "departed" if "departed" in filled else None}
    named = {role: column for role, column in found.items() if column}
    if not {"berthed", "departed"} <= named.keys():
        named = _by_order(table, named)
    if "berthed" not in named:
        named["berthed"] = named.pop("arrived")
        table.notes.append(
            f"The log has no time of berthing, so '{table.headers[named['berthed']]}' is taken as the berthing, and "
            "waits are unknown. If ships arrive at an anchorage, the time at berth has their wait in it."
        )
    return {role: named[role] for role in ROLES if role in named}


def spare_times(table: Table) -> list[str]:
    """The titles of unused columns of times that really happened."""
    titles = [title for title in table.others if table.kinds[title] == "time"]
    return [
        title for title in titles if not any(own.search(" ".join(words_of(title))) for own in (ESTIMATED, _CLERICAL))
    ]


def _by_order(table: Table, named: dict[str, str]) -> dict[str, str]:
    """The times within a row show which is which. It is taken only if no other reading fits as well."""
    spare, missing = spare_times(table), [role for role in ROLES if role not in named]
    are_estimates = len(spare) + len(named) < 2
    if are_estimates:
        spare = [title for title in table.others if table.kinds[title] == "time"]
    if len(spare) + len(named) < 2:
        role = "departed" if "departed" in missing else "berthed"
        raise InputError(
            f"{table.source}: no filled column '{role}' among the headers {listed(table.kinds, most=30)}. "
            f"Rename the right one, or give {table.options.hint_columns({role: 'HEADER'})}"
        )
    titles = {role: table.headers[column] for role, column in named.items()}
    is_before = _precedence(table, named, spare[:12]) if spare else {}
    fitting = {}
    for choice in set(permutations([*spare[:12], *[""] * len(missing)], len(missing))):
        reading = titles | {role: title for role, title in zip(missing, choice, strict=True) if title}
        in_turn = [reading[role] for role in ROLES if role in reading]
        is_whole = "departed" in reading and ("berthed" in reading or "arrived" in titles)
        if is_whole and all(is_before.get(pair, not any(choice)) for pair in pairwise(in_turn)):
            fitting[choice] = sum(_merit(title, role) for role, title in zip(missing, choice, strict=True) if title)
    best = sorted(choice for choice, merit in fitting.items() if merit == max(fitting.values()))
    if len(best) != 1:
        raise InputError(_undecided(table, missing, spare, best, is_before))
    taken = {role: title for role, title in zip(missing, best[0], strict=True) if title}
    for role, title in taken.items():
        if role in table.cells:
            table.release(role)
        table.take(role, title)
    if taken:
        how = " and ".join(f"'{title}' as {role}" for role, title in taken.items())
        doubt = " They may be estimates, and not what really happened." * are_estimates
        table.notes.append(
            f"The titles do not settle the times, so their order within rows does: {how}.{doubt} If that is wrong, "
            f"change these options: {table.options.hint_columns(taken)}"
        )
    return named | {role: role for role in taken}


def _merit(title: str, role: str) -> int:
    """A reading is better for each column that it uses, and for each title whose words agree with it."""
    said = next((own for own, stems in _STEMS.items() if re.search(stems, " ".join(words_of(title)))), None)
    return 2 if said is None else 3 if said == role else 1 if (said, role) == ("arrived", "berthed") else -3


def _precedence(table: Table, named: dict[str, str], spare: list[str]) -> dict[tuple[str, str], bool]:
    cells = {table.headers[column]: table.cells[column] for column in named.values()}
    cells |= {title: table.others[title] for title in spare}
    hours = {}
    for dates in [table.options.dates] if table.options.dates else ["day-first", "month-first"]:
        side, days = dates == "month-first", dict[str, Day | None]()
        for title, own in cells.items():
            moments = (as_moment(date_text(cell), days) for cell in own[:: 1 + len(own) // 2000])
            hours[dates, title] = np.array(
                [24 * m.day[side] + m.hour if m and m.day[side] else np.nan for m in moments]
            )
    found: dict[tuple[str, str], bool] = {}
    for (dates, first), (other_dates, second) in permutations(hours, 2):
        gaps_h = hours[dates, second] - hours[dates, first]
        if dates == other_dates and len(gaps_h := gaps_h[~np.isnan(gaps_h)]) >= 0.3 * len(hours[dates, first]):
            holds = np.mean(gaps_h >= 0) >= _IN_ORDER and np.mean(gaps_h > 0) > 0.2 and np.median(gaps_h) < 24 * 60
            found[first, second] = found.get((first, second), False) or bool(holds)
    return found


def _undecided(
    table: Table,
    missing: list[str],
    spare: list[str],
    best: list[tuple[str, ...]],
    is_before: dict[tuple[str, str], bool],
) -> str:
    in_turn = sorted(spare, key=lambda title: sum(is_before.get((other, title), False) for other in spare))
    readings = sorted(
        best, key=lambda choice: [-in_turn.index(t) if at else in_turn.index(t) for at, t in enumerate(choice) if t]
    )
    if not readings:
        roles = [role for role in missing if role != "arrived"]
        readings = [tuple(dict(zip(roles[::-1], in_turn[::-1], strict=False)).get(role, "") for role in missing)]
    options = [
        table.options.hint_columns({role: title for role, title in zip(missing, choice, strict=True) if title})
        for choice in readings[:4]
    ]
    names = listed((f"'{title}'" for title in in_turn), most=12)
    cause = "more than one reading fits" if best else "they come in no steady order"
    return (
        f"{table.source}: the titles do not say which time is which, and {cause}. The times are in "
        f"{names}. Add the right options, such as:\n  " + "\n  ".join(options)
    )


def find_ships(table: Table) -> None:
    """The column of text with the most names in it."""
    counts = {title: len(set(cells)) for title, cells in table.others.items() if table.kinds[title] == "text"}
    wordy = [title for title in counts if not re.search(r"\d{3}", as_text(table.others[title][0]))]
    if (
        "ship" not in table.cells
        and wordy
        and counts[title := max(wordy, key=counts.__getitem__)] > min(len(table) / 4, 30)
    ):
        table.take("ship", title)


def find_anchorage_column(table: Table, names: Sequence[str]) -> None:
    """A column that names an anchorage in some rows holds the berths."""
    for title in [title for title in table.others if "berth" not in table.cells and table.kinds[title] != "time"]:
        labels = {as_text(cell) for cell in set(table.others[title])}
        if (
            "berth" not in table.cells
            and len(labels) < max(len(table) / 3, 4)
            and 0 < sum(is_anchorage(own, names) for own in labels) < len(labels)
        ):
            table.take("berth", title)


def find_berths(table: Table, berthed_h: Floats, departed_h: Floats) -> None:
    """The one column of labels under which stays hardly ever overlap, although they often do in the port."""

    def overlaps(labels: Any) -> float:
        stays = pd.DataFrame({"label": labels, "from": berthed_h, "to": departed_h}).dropna().sort_values("from")
        return float((stays["from"] < stays.groupby("label")["to"].shift()).mean())

    if "berth" in table.cells or len(table) < 20 or overlaps(0) < 0.15:
        return
    labels = {
        title: list(map(str, cells))
        for title, cells in table.others.items()
        if table.kinds[title] in ("text", "number")
    }
    luck = np.random.default_rng(0)
    fitting = [
        title
        for title, own in labels.items()
        if len(set(own)) <= len(table) / 4 and overlaps(own) < 0.25 * overlaps(luck.permutation(own)) - 0.01
    ]
    if len(fitting) == 1:
        table.take("berth", fitting[0])
