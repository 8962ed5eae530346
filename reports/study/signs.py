"""Which way an estimate points, where it may be missing."""

from ...sim.measures.intervals import Estimate
from ..wording.numbers import is_significant


def mean_of(found: Estimate | None) -> float:
    return (found["mean"] or 0.0) if found else 0.0


def clear_sign(found: Estimate | None) -> int:
    """1 or -1, or 0 where its interval holds zero."""
    return (1 if mean_of(found) > 0 else -1) if found and is_significant(found) else 0
