"""Names for groups of berths and for classes: keys for a scenario, and titles for people."""

import re
from collections.abc import Collection, Sequence

import pandas as pd

from ....policies.notices import term
from ....scenarios.tables.formats.text import folded
from .sharing import TRADE_COLUMNS

_LONGEST, _LONGEST_TITLE = 32, 44


def key_for(text: str, taken: Collection[str] = ()) -> str:
    """A group's berths are called NAME-1 and so on, so no other name may look like one of those."""
    words = re.findall(r"\w+", folded(text) if folded(text).isascii() else text.lower()) or ["berths"]
    while len(words) > 1 and len("-".join(words)) > _LONGEST:
        words.pop()
    name = key = "-".join(words)
    for number in range(2, len(taken) + 3):
        if not any(
            re.fullmatch(rf"{re.escape(a)}(-\d+)?", b) for other in taken for a, b in ((key, other), (other, key))
        ):
            break
        key = f"{name}_{number}"
    return key


def in_natural_order(labels: Collection[str]) -> list[str]:
    return sorted(labels, key=lambda label: re.sub(r"\d+", lambda digits: digits[0].zfill(9), label))


def names_for(groups: Sequence[pd.DataFrame], taken: Collection[str]) -> dict[str, str]:
    """Each group's key and title: by the trade, facility or terminal that it has to itself, or else by its berths."""
    titles: dict[str, str] = {}
    stays = pd.concat(groups) if groups else pd.DataFrame()
    columns = [column for column in (*TRADE_COLUMNS, "terminal", "facility") if groups and _tells_apart(stays, column)]
    for group in groups:
        label = next((label for column in columns if (label := _label_to_itself(group[column], stays[column]))), None)
        key = key_for(label or _from_berths(group["berth"]), [*taken, *titles])
        title = label or _berths_title(group["berth"])
        titles[key] = f"{title} ({len(titles) + 1})" if title in titles.values() else title
    return titles


def _tells_apart(stays: pd.DataFrame, column: str) -> bool:
    """A column whose commonest value is usual at nearly every berth, such as foreign or coastal, names no trade."""
    is_commonest = stays[column] == stays[column].mode()[0]
    by_berth = is_commonest.groupby([stays["terminal"], stays["berth"]]).transform("mean")
    return stays[column].nunique() > 1 and (stays["berth"].nunique() == 1 or (by_berth > 0.05).mean() < 0.85)


def _label_to_itself(mine: pd.Series, every: pd.Series) -> str:
    label, calls = next(iter(mine.value_counts().items()))
    return label if calls >= 0.7 * len(mine) and calls > 0.6 * (every == label).sum() else ""


def _from_berths(berths: pd.Series) -> str:
    """Such as "berth 1 2 3", or the busiest "and others" where that would be too long."""
    stem, ends = _main_berths(berths)
    text = stem + " ".join(ends)
    busiest = berths.value_counts().index[0]
    return text if len(text) <= _LONGEST or len(ends) == 1 else f"{busiest[:20].rstrip()} and others"


def _berths_title(berths: pd.Series) -> str:
    """Such as "Berths 1, 2 and 3"."""
    stem, ends = _main_berths(berths)
    if stem.strip().lower() == "berth" or (not stem and all(re.fullmatch(r"\d+\w?|\w\d*", end) for end in ends)):
        title = term("berths-named", names=ends) if ends[1:] else term("berth-named", name=ends[0])
    else:
        title = term("names-together", names=[stem + ends[0], *ends[1:]])
    if len(ends) == 1 or len(str(title)) <= _LONGEST_TITLE:
        return str(title)
    return str(term("berth-and-others", name=berths.value_counts().index[0], count=berths.nunique() - 1))


def _main_berths(berths: pd.Series) -> tuple[str, list[str]]:
    """The words with which their labels all start, and the rest of each."""
    shares = berths.value_counts(normalize=True)
    labels = in_natural_order(shares.index[shares >= min(0.03, shares.max())])
    stem = re.sub(r"[^\W_]*$", "", labels[0])
    stem *= all(label.startswith(stem) for label in labels)
    return stem, [label.removeprefix(stem) for label in labels]
