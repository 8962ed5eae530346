"""Seeded transport matrices, of the kinds that the papers test on."""

import numpy as np

from ..errors import refusal, suggest

KINDS = ("mixed", "long", "short", "full")


def random_boxes(kind: str, ports: int, slots: int, *, circular: bool = False, seed: int = 1) -> np.ndarray:
    """Boxes by origin and destination that never need more than `slots`.

    `long` and `short` favour far and near ports, `mixed` neither, and with `full` the ship leaves every port full.
    On a circular route the last boxes go back to the first port.
    """
    if kind not in KINDS:
        raise refusal("no-such-kind-of-cargo", kind=kind, suggestion=suggest(kind, KINDS))
    if ports < 2 or slots < 1:
        raise refusal("too-little-for-cargo")
    rng, calls = np.random.default_rng(seed), ports + circular
    boxes = np.zeros((calls, calls), int)
    for origin in range(calls - 1):
        room = slots - boxes[:origin, origin + 1 :].sum()
        distance = np.arange(1.0, calls - origin - (circular and not origin))
        appeal = rng.exponential(size=len(distance)) * distance ** {"long": 2, "short": -2}.get(kind, 0)
        booked = room if kind == "full" else round(room * rng.uniform(0.5, 1))
        boxes[origin, origin + 1 : origin + 1 + len(distance)] = rng.multinomial(booked, appeal / appeal.sum())
    if circular:
        boxes[:, 0] = boxes[:, ports]
    return boxes[:ports, :ports]
