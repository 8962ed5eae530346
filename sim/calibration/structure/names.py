"""Names for groups of berths and for classes, fit to be keys of a scenario."""

import re
from collections.abc import Collection, Sequence

import pandas as pd

from ....scenarios.tables.text import folded
from .sharing import TRADE_COLUMNS

_LONGEST = 32


def key_for(text: str, taken: Collection[str] = ()) -> str:
    """A group's berths are called NAME-1 and so on, so no other name may look like one of those."""
    words = re.findall(r"\w+", folded(text) if folded(text).isascii() else text.lower()) or ["berths"]
    while len(words) > 1 and len("-".join(words)) > _LONGEST:
        words.pop()
    name = key = "-".join(words)
    for number in range(2, len(taken) + 3):
        if not any(re.fullmatch(rf"{re.escape(a)}(-\d+)?", b) for own in taken for a, b in ((key, own), (own, key))):
            break
        key = f"{name}_{number}"
    return key


def in_natural_order(labels: Collection[str]) -> list[str]:
    return sorted(labels, key=lambda label: re.sub(r"\d+", lambda digits: digits[0].zfill(9), label))


def names_for(groups: Sequence[pd.DataFrame], taken: Collection[str]) -> list[str]:
    """By the trade, facility or terminal that a group has to itself, or else by its berths."""
    names: list[str] = []
    stays = pd.concat(groups) if groups else pd.DataFrame()
    columns = [column for column in (*TRADE_COLUMNS, "terminal", "facility") if groups and _tells_apart(stays, column)]
    for own in groups:
        labels = (label for column in columns if (label := _own_label(own[column], stays[column])))
        names.append(key_for(next(labels, None) or _from_berths(own["berth"]), [*taken, *names]))
    return names


def _tells_apart(stays: pd.DataFrame, column: str) -> bool:
    """A column whose commonest value is usual at nearly every berth, such as foreign or coastal, names no trade."""
    is_commonest = stays[column] == stays[column].mode()[0]
    by_berth = is_commonest.groupby([stays["terminal"], stays["berth"]]).transform("mean")
    return stays[column].nunique() > 1 and (stays["berth"].nunique() == 1 or (by_berth > 0.05).mean() < 0.85)


def _own_label(mine: pd.Series, every: pd.Series) -> str:
    label, calls = next(iter(mine.value_counts().items()))
    return label if calls >= 0.7 * len(mine) and calls > 0.6 * (every == label).sum() else ""


def _from_berths(berths: pd.Series) -> str:
    """Such as "berth 1 2 3", or the busiest "and others" where that would be too long."""
    shares = berths.value_counts(normalize=True)
    labels = in_natural_order(shares.index[shares >= min(0.03, shares.max())])
    stem = re.sub(r"[^\W_]*$", "", labels[0])
    stem *= all(label.startswith(stem) for label in labels)
    title = stem + " ".join(label.removeprefix(stem) for label in labels)
    return title if len(title) <= _LONGEST or len(labels) == 1 else f"{shares.index[0][:20].rstrip()} and others"
