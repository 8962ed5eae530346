"""Numba, as the search loops use it, and their random numbers."""

from collections.abc import Callable
from contextlib import suppress
from time import perf_counter
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.core.caching import FunctionCache

from .budget import clock

_Function = TypeVar("_Function", bound=Callable[..., Any])


class _Cache(FunctionCache):  # type: ignore[misc]
    """Numba reads an index before it checks its age, and fails if that names a class which is gone."""

    def load_overload(self, *signature_and_context: Any) -> Any:
        try:
            return super().load_overload(*signature_and_context)
        except (AttributeError, ImportError):
            self.flush()
            return None


def kernel(function: _Function) -> _Function:
    """Compile a function on first use, and keep the result on disk where there is a place to write."""
    compiled = numba.njit(error_model="numpy")(function)
    with suppress(RuntimeError):
        compiled._cache = _Cache(function)  # noqa: SLF001 - As `cache=True` does.
    return cast(_Function, compiled)


def step(function: _Function) -> _Function:
    """A part of a kernel that makes no array. It counts no references, which would double a loop's time."""
    return cast(
        _Function, numba.njit(error_model="numpy", forceinline=True, _nrt=False, no_cpython_wrapper=True)(function)
    )


def dice_from(seed: int) -> np.ndarray:
    """The state that `below` and `chance` draw from."""
    return np.array([(seed * 0x9E3779B97F4A7C15 + 0x2545F4914F6CDD1D) % 2**64 | 1], dtype=np.uint64)


@step
def _bits(dice: np.ndarray) -> int:
    """32 bits from Vigna's xorshift64*."""
    state = dice[0]
    state ^= state >> np.uint64(12)
    state ^= state << np.uint64(25)
    state ^= state >> np.uint64(27)
    dice[0] = state
    return np.int64((state * np.uint64(0x2545F4914F6CDD1D)) >> np.uint64(32))  # type: ignore[return-value]


@step
def below(dice: np.ndarray, count: int) -> int:
    return (_bits(dice) * count) >> 32


@step
def chance(dice: np.ndarray) -> float:
    return (_bits(dice) + 0.5) / 4294967296.0


@step
def accepts(dice: np.ndarray, rise: float, temperature: float) -> bool:
    """Metropolis's rule."""
    return rise <= 0 or (rise < 16 * temperature and chance(dice) < np.exp(-rise / temperature))


class _Stopwatch(event.Listener):  # type: ignore[misc]
    """Numba holds its lock while it compiles or loads from the cache."""

    depth, since = 0, 0.0

    def on_start(self, _: object) -> None:
        self.since = self.since if self.depth else perf_counter()
        self.depth += 1

    def on_end(self, _: object) -> None:
        self.depth -= 1
        clock.compiling_s += 0 if self.depth else perf_counter() - self.since


class _Herald(event.Listener):  # type: ignore[misc]
    def on_start(self, _: object) -> None:
        tell, clock.on_compile = clock.on_compile, None
        if tell:
            tell()

    def on_end(self, _: object) -> None:
        pass


event.register("numba:compiler_lock", _Stopwatch())
event.register("numba:compile", _Herald())


@kernel
def _nothing(values: np.ndarray) -> int:
    return len(values)


def warm_up() -> None:
    """Numba sets itself up on its first call, which no time limit should pay for."""
    _nothing(np.zeros(1, [("field", float)]))
