"""Which of a log's places are anchorages."""

import re
from collections.abc import Sequence

import pandas as pd

from ...tables.formats.text import folded

_WORDS = re.compile(
    r"\b(anchor\w*|fondeig|fondeo|fondeadero|fundeio|fundeadouro|ancoradouro|rada|roads|\w*reede|mouillage|ankerpla\w+)\b"
    + "|"
    + "|".join(map(folded, ("묘박", "정박지", "錨地", "锚地")))
)


def is_anchorage(label: str, names: Sequence[str]) -> bool:
    """By its name, or because the user says so."""
    return bool(_WORDS.search(folded(label))) or folded(label) in map(folded, names)


def likely_anchorages(stays: pd.DataFrame) -> list[str]:
    """Places from which nearly every ship goes straight on to another, and to which few come from one."""
    in_turn = stays[stays["ship"] != ""].sort_values(["ship", "berthed_h"])
    after = in_turn.shift(-1)
    moves_on = (
        (after["ship"] == in_turn["ship"])
        & (after["berth"] != in_turn["berth"])
        & (after["berthed_h"] - in_turn["departed_h"]).between(-1, 4)
    )
    places = pd.DataFrame({"on": moves_on, "from": moves_on.shift(fill_value=False)}).groupby(in_turn["berth"])
    shares = places.mean()[places.size() >= 3]
    return shares.index[(shares["on"] >= 0.7) & (shares["from"] <= 0.3)].tolist()
