"""Where along a quay there is room for a ship.

`encodings/rectangles.py` has the same sweep inside a compiled loop over time, and a test holds the two together.
"""

from collections.abc import Iterable, Sequence

from .closures import StretchClosure

SLACK_M = 3e-7
"""By which rounding may make a gap too short."""
Gap = tuple[float, float]
"""The lowest and the highest position that a ship could take in one gap."""


def quay_gaps(
    taken: Iterable[tuple[float, float]],
    length_m: float,
    quay_m: float,
    clearance_m: float = 0.0,
    shut: Sequence[StretchClosure] = (),
    slack_m: float = SLACK_M,
) -> list[Gap]:
    """Each gap that a ship fits. It keeps its clearance from what is `taken`, and may lie right up to what is `shut`.

    `taken` has metres from and to, in order along the quay. They may overlap.
    """
    gaps, edge_m = [], 0.0
    for from_m, to_m in taken:
        gaps.append((edge_m, from_m - clearance_m - length_m))
        if to_m + clearance_m > edge_m:
            edge_m = to_m + clearance_m
    gaps.append((edge_m, quay_m - length_m))
    return clear_of(gaps, shut, length_m, slack_m)


def clear_of(gaps: list[Gap], shut: Sequence[StretchClosure], length_m: float, slack_m: float = SLACK_M) -> list[Gap]:
    """What is left of these gaps for a ship that must keep off some stretches."""
    for from_m, to_m, _ in shut:
        gaps = [
            side
            for low_m, high_m in gaps
            for side in ((low_m, min(high_m, from_m - length_m)), (max(low_m, to_m), high_m))
        ]
    return [(low_m, max(low_m, high_m)) for low_m, high_m in gaps if low_m <= high_m + slack_m]
