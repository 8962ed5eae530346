"""A grid of values over some keys, crossed with the what-ifs."""

from collections.abc import Iterator, Mapping
from itertools import product
from math import prod
from typing import Any

from ...policies.errors import refusal, suggest
from ...policies.limits import MAX_CASES
from ...policies.notices import Place, note
from .overlay import flattened

SHARED_KEYS = ("run", "what_if", "vary", "format", "calibration", "investment")
"""What all cases have in common."""
Grid = Mapping[str, list[Any]]


def check_grid(grid: Grid, what_ifs: Mapping[str, Mapping[str, Any]], names: Mapping[str, Mapping[str, Any]]) -> None:
    """`names` has the sections whose keys are the user's own names, such as the berths."""
    for key, values in grid.items():
        section, *inner = key.split(".")
        if section in SHARED_KEYS:
            raise refusal("key-shared-by-all-cases", Place(key=f"vary.{key}"), key=key)
        if inner[1:] and section in names and inner[0] not in names[section]:
            hint = suggest(inner[0], names[section]) if names[section] else note("add-to-scenario-first")
            raise refusal("not-in-section", Place(key=f"vary.{key}"), name=inner[0], section=section, hint=hint)
        if len({shown(value) for value in values}) < len(values):
            raise refusal("grid-value-twice", Place(key=f"vary.{key}"))
        for other in (other for other in grid if other.startswith(f"{key}.")):
            raise refusal("grid-key-inside-another", Place(key=f"vary.{other}"), key=key)
    count = sum(prod(map(len, _open_keys(grid, changes).values())) for changes in [{}, *what_ifs.values()])
    if count > MAX_CASES:
        raise refusal("too-many-scenario-cases", Place(key="vary" if grid else "what_if"), count=count, most=MAX_CASES)


def points_of(grid: Grid, changes: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """Each combination of values to lay over a what-if. A key that the what-if sets itself is not varied."""
    if keys := _open_keys(grid, changes):
        yield from (dict(zip(keys, values, strict=True)) for values in product(*keys.values()))


def name_of(point: Mapping[str, Any]) -> str:
    return ", ".join(f"{key}={shown(value)}" for key, value in point.items())


def shown(value: Any) -> str:
    if isinstance(value, Mapping):
        return value.get("file") or "{" + ", ".join(f"{key}={shown(inner)}" for key, inner in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(shown, value))}]"
    return (
        str(value).lower() if isinstance(value, bool) else f"{value:.12g}" if isinstance(value, float) else str(value)
    )


def _open_keys(grid: Grid, changes: Mapping[str, Any]) -> Grid:
    taken = [f"{key}." for key, _ in flattened(changes)]
    return {
        key: values
        for key, values in grid.items()
        if not any(other.startswith(f"{key}.") or f"{key}.".startswith(other) for other in taken)
    }
