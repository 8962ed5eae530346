"""Ships that stand for a scenario's traffic, without drawing any."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...schema.distributions import Floats
from ...schema.keys import ScenarioKeys
from ..layout import Site, speeds_by_size
from ..period import Period, mean_handling_h, mean_of
from ..traffic.arrivals import expected_calls
from ..traffic.rotations import rotations_of

_SIZE_STEPS = 50


class TypicalShips(NamedTuple):
    """Ships of one class that fit the same berths. Each stands for an equal share of `calls`."""

    ship_class: int
    calls: float
    """In the measured period."""
    fits: np.ndarray
    """By berth."""
    handling_h: Floats
    length_m: Floats
    draught_m: Floats
    cargo_t: Floats


def typical_ships(scenario: ScenarioKeys, sites: list[Site], period: Period) -> Iterator[TypicalShips]:
    for kind, (name, ships) in enumerate(scenario.ships.items()):
        calls, (length_m, draught_m) = expected_calls(scenario, name, period, 0, period.end_h), _sizes(scenario, name)
        speeds, row = speeds_by_size(sites, name, ships.port, length_m, draught_m)
        handling_h = np.array(ships.listed("handling_h") or [])
        handling_h = handling_h if len(handling_h) == len(row) else np.full(len(row), mean_handling_h(scenario, name))
        cargo_t = np.full(len(row), mean_of(ships, "cargo_t") if ships.gives("cargo_t") else 0.0)
        for index, speed in enumerate(speeds):
            mine = row == index
            columns = (column[mine] for column in (handling_h, length_m, draught_m, cargo_t))
            yield TypicalShips(kind, calls * mine.mean(), speed > 0, *columns)
    for kind, rotation in enumerate(rotations_of(scenario), start=len(scenario.ships)):
        service = rotation.service
        size = np.array([service.length_m]), np.array([service.draught_m])
        for port, stay_h in zip(service.rotation, rotation.stay_h, strict=True):
            fits = speeds_by_size(sites, rotation.name, port, *size)[0][0] > 0
            yield TypicalShips(kind, period.end_h / service.every_h, fits, np.array([stay_h]), *size, np.zeros(1))


def _sizes(scenario: ScenarioKeys, name: str) -> list[Floats]:
    """Lengths and draughts that stand for the class in equal shares."""
    ships = scenario.ships[name]
    steps = (np.arange(_SIZE_STEPS) + 0.5) / _SIZE_STEPS
    lengths, draughts = ships.listed("length_m"), ships.listed("draught_m")
    length_m = np.array(lengths)[:, None] if lengths else ships.length_m.quantile(steps)[None, :]
    draught_m = np.array(draughts) if draughts else ships.draught_m.quantile(steps)
    draught_m = draught_m[None, :] if lengths and not draughts else draught_m[:, None]
    sizes = np.broadcast_arrays(length_m, draught_m)
    alike = ships.length_m.is_fixed and ships.draught_m.is_fixed
    return [size[:, 0] if alike else size.ravel() for size in sizes]
