"""The one counter of rehandles. It sees only the holds, and shares nothing with any method."""

import numpy as np


def lifted_boxes(arriving: np.ndarray, holds: np.ndarray) -> np.ndarray:
    """For each call, stack and tier: whether the box there comes off and goes on to a later port.

    A box stays in place only if it, and every box below it, is in the same slot when the ship sails again.
    """
    before = np.concatenate([arriving[None], holds])
    after = np.concatenate([holds, np.zeros_like(arriving)[None]])
    sails_on = before > np.arange(1, len(before) + 1)[:, None, None]
    return sails_on & ~np.logical_and.accumulate(sails_on & (before == after), axis=2)
