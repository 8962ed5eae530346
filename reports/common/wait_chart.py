"""The distribution of waits, simulated or observed."""

from typing import Any

import numpy as np
import pandas as pd

from ..wording.marks import N_
from ..wording.translation import _, translate
from .figures import INK, Figure, colour, figure, plain, rounded, titled

OBSERVED = N_("Observed")


def wait_chart(runs: dict[str, pd.DataFrame], across: str = "", up: str = "", height: int = 340) -> Figure:
    """The share of ships that wait longer than each number of hours."""
    waits = {name: np.sort(calls["wait_h"].to_numpy()) for name, calls in runs.items() if len(calls)}
    longest_h = max((np.quantile(wait_h, 0.995) for wait_h in waits.values()), default=0) or 1.0
    hours = longest_h * np.linspace(0, 1, 200) ** 2
    data = [
        named_line(name, at, rounded(hours), rounded(1 - np.searchsorted(wait_h, hours, "right") / len(wait_h), 4))
        for at, (name, wait_h) in enumerate(waits.items())
    ]
    y = titled(up or _("Ships that wait longer")) | {"tickformat": ".0%", "rangemode": "tozero"}
    return figure(data, height, titled(across or _("Wait, h")) | {"fixedrange": True}, y, showlegend=True)


def named_line(name: str, index: int, x: list[Any], y: list[Any], **line: Any) -> dict[str, Any]:
    label, ink = (translate(name), INK) if name == OBSERVED else (name, colour(index))
    return {"x": x, "y": y, "name": plain(label), "mode": "lines", "line": {"color": ink} | line}
