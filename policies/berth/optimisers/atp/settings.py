"""ATP's parameters, in the form that its loops take."""

from typing import NamedTuple


class Breeding(NamedTuple):
    population: int
    generations: int
    step: float
    base_share: float
    mutation: float
    neighbourhood: int
    d: float
    penalty: float
    as_printed: bool
