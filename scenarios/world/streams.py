"""Named random streams. What one stream draws never depends on which others exist."""

from dataclasses import dataclass
from hashlib import blake2b

import numpy as np

from ..schema.distributions import Distribution, Floats


@dataclass(frozen=True)
class Streams:
    """The luck of one replication."""

    seed: int
    replication: int

    def sequence(self, *names: str) -> np.random.SeedSequence:
        key = int.from_bytes(blake2b("\0".join(names).encode(), digest_size=16).digest())
        return np.random.SeedSequence(self.seed, spawn_key=(self.replication, key))

    def generator(self, *names: str) -> np.random.Generator:
        return np.random.default_rng(self.sequence(*names))

    def draw(self, distribution: Distribution, count: int, *names: str) -> Floats:
        """The first `count` values of a stream. Asking for more leaves the earlier ones as they were."""
        if distribution.is_fixed:
            return np.full(count, distribution.average)
        return distribution.quantile(self.generator(*names).random(count))
