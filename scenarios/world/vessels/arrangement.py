"""A typical general arrangement for a hull: its bays, holds, hatch covers, deck stacks and reefer plugs."""

from collections import Counter
from itertools import cycle

import numpy as np

from ....policies.errors import refusal
from ....policies.notices import Place
from ...schema.vessels import BayKeys, StackKeys, VesselKeys
from .hull import DOUBLE_BOTTOM_M, Hull

ROW_PITCH_M, TIER_PITCH_M = 2.5, 2.61
_BAY_PITCH_M = 14.3
_COAMING_M = 1.9
_MOST_DECK_TIERS = 12


def bays_of(hull: Hull, keys: VesselKeys) -> list[BayKeys]:
    """The forecastle and the deckhouse take a bay each. Over the engine room there are deck stacks only."""
    count, rows = round(hull.length_m / _BAY_PITCH_M), int(hull.beam_m / ROW_PITCH_M)
    lcg_m = hull.length_m * (0.5 - (np.arange(count) + 0.5) / count)
    deckhouse = count - 1 - count // 7
    cargo = [bay for bay in range(1, count) if bay != deckhouse]
    tiers = int((hull.depth_m + _COAMING_M - DOUBLE_BOTTOM_M) / 2.72)
    floor_m = max(hull.depth_m + _COAMING_M, DOUBLE_BOTTOM_M + 2.75 * tiers) + 0.6
    covers = 1 if rows < 8 else 2 if rows < 10 else 3 if rows < 19 else 4
    hatch = [1 + int((row + 0.5) * covers / rows) for row in range(rows)]
    offsets = np.abs(np.arange(rows) - (rows - 1) / 2)

    holds: Counter[tuple[int, int]] = Counter()
    for tier in range(tiers):
        breadths = hull.fullness(lcg_m, 0.56 + 0.3 * (tier + 0.5) / tiers) * (rows - 2 + (tier > 0) * 0.8)
        holds.update(
            (bay, row)
            for bay in cargo
            for row in range(rows)
            if bay < deckhouse and offsets[row] < breadths[bay] / 2 - 0.1 and 0 < row < rows - 1
        )
    decks = {bay: range(bay == 1, rows - (bay == 1)) for bay in cargo}
    heights = _deck_tiers(decks, (keys.teu / 2 - holds.total()) if keys.teu else None, rows)
    teu = 2 * (holds.total() + sum(heights[bay] * len(decks[bay]) for bay in cargo))
    if keys.teu and abs(teu - keys.teu) > 0.1 * keys.teu:
        raise refusal("teu-does-not-suit-hull", Place(key="teu"), teu=teu)
    plugs = _plugs(decks, heights, teu // 6 if keys.reefer_plugs is None else keys.reefer_plugs)

    stacks: list[list[StackKeys]] = [[] for _ in lcg_m]
    for (bay, row), height in sorted(holds.items()):
        stacks[bay].append(
            StackKeys(
                rows=[row],
                hatch=hatch[row],
                tiers=height,
                first_tier=tiers - height,
                floor_m=DOUBLE_BOTTOM_M + TIER_PITCH_M * (tiers - height),
                max_height_m=TIER_PITCH_M * height + 0.3 * min(height, (tiers + 1) // 2),
            )
        )
    for bay, height in heights.items():
        stacks[bay] += [
            StackKeys(
                rows=[row],
                on_deck=True,
                hatch=hatch[row],
                tiers=height,
                first_tier=tiers + 1,
                floor_m=floor_m,
                plugs=plugs[bay, row],
                max_20_t=max(90, 15 * height),
                max_40_t=max(130, 21 * height),
                takes_45_from=min(2, height - 1) if bay % 2 == 0 else None,
            )
            for row in decks[bay]
        ]
    return [BayKeys(lcg_m=float(centre_m), stacks=in_bay) for centre_m, in_bay in zip(lcg_m, stacks, strict=True)]


def _deck_tiers(decks: dict[int, range], cells: float | None, rows: int) -> dict[int, int]:
    """By bay, to hold about so many cells. The forward bays are lower, for the view from the bridge."""
    lower = {bay: max(0, (len(decks) // 3 - at + 1) // 2) for at, bay in enumerate(decks)}
    if cells is None:
        return {bay: max(1, round(0.42 * rows + 0.8) - min(lower[bay], 3)) for bay in decks}
    heights, left = dict.fromkeys(decks, 1), cells - sum(map(len, decks.values()))
    while True:
        bay = min(reversed(decks), key=lambda at: heights[at] + min(lower[at], 3))
        if left < len(decks[bay]) / 2 or heights[bay] == _MOST_DECK_TIERS:
            return heights
        heights[bay], left = heights[bay] + 1, left - len(decks[bay])


def _plugs(decks: dict[int, range], heights: dict[int, int], count: int) -> dict[tuple[int, int], list[int]]:
    """One to a cell, in the lowest deck tiers, and from the stern."""
    plugs = {(bay, row): [0] * heights[bay] for bay in reversed(decks) for row in decks[bay]}
    cells = [(stack, tier) for tier in range(_MOST_DECK_TIERS) for stack in plugs.values() if tier < len(stack)]
    if count > 2 * len(cells):
        raise refusal("too-many-reefer-plugs", Place(key="reefer_plugs"), most=2 * len(cells))
    for _, (stack, tier) in zip(range(count), cycle(cells)):
        stack[tier] += 1
    return plugs
