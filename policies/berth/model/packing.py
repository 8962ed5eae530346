"""What share of a quay a ship uses up."""

import numpy as np

_MOST_ABREAST = 8


def quay_shares(width: np.ndarray, most_abreast: int = _MOST_ABREAST) -> np.ndarray:
    """Ways to count ships, one a row, such that those lying together never sum to more than 1.

    `width` is a share of the quay. The first row is that share. The others round it, as in Fekete and
    Schepers's dual feasible functions, and so see that only two ships of 0.4 fit.
    """
    abreast = np.arange(1, int(min(1 / width.min(initial=1) + 1e-6, most_abreast)) + 1)[:, None]
    return np.vstack([width, np.floor(np.maximum((abreast + 1) * width - 1e-6, 0)) / abreast])
