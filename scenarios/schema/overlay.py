"""Laying changes over a scenario's raw keys."""

from collections.abc import Iterator, Mapping
from typing import Any

from ...policies.errors import refusal
from ...policies.limits import MAX_KEY_PARTS
from ...policies.notices import Place

_ALTERNATIVES = (
    {"sd": {"cv"}, "cv": {"sd"}}
    | {"phase_deg": {"greenwich_phase_deg"}, "greenwich_phase_deg": {"phase_deg"}}
    | {"handling_h": {"rate_t_per_h", "moves_per_h"}}
    | {"rate_t_per_h": {"handling_h", "moves_per_h"}, "moves_per_h": {"handling_h", "rate_t_per_h"}}
    | {"moves": {"cargo_t"}, "cargo_t": {"moves"}}
    | {"interarrival_h": {"timetable", "table", "lateness_h"}}
    | {"timetable": {"interarrival_h", "monthly_profile", "table"}}
    | {"table": {"interarrival_h", "monthly_profile", "timetable"}}
    | {"vessel": {"bays", "stacks", "tiers", "balance"}}
)
"""For a key, the others that say the same thing in another way, and give way to it."""
_TRAFFIC_AHEAD = {"growth": "traffic_by_year", "traffic_by_year": "growth"}


def check_depth(keys: Mapping[str, Any]) -> None:
    """Refuse a key of too many parts, whether they are dotted or nested, before anything recurses into it."""
    waiting: list[tuple[Any, str, int]] = [(keys, "", 0)]
    while waiting:
        value, name, depth = waiting.pop()
        if depth > MAX_KEY_PARTS:
            raise refusal("key-too-deep", Place(key=f"{name[1:41]}..."), most=MAX_KEY_PARTS)
        if isinstance(value, Mapping):
            waiting += [(inner, f"{name}.{key}", depth + 1 + str(key).count(".")) for key, inner in value.items()]
        elif isinstance(value, list | tuple):
            waiting += [(inner, name, depth + 1) for inner in value if isinstance(inner, dict | list | tuple)]


def nested(dotted: Mapping[str, Any]) -> dict[str, Any]:
    """`{"a.b": 1}` as `{"a": {"b": 1}}`."""
    check_depth(dotted)
    tree: dict[str, Any] = {}
    for key, value in dotted.items():
        for part in reversed(key.split(".")):
            value = {part.strip(): value}
        tree = overlaid(tree, value)
    return tree


def flattened(tree: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """The dotted keys of `tree` with their values."""
    for key, value in tree.items():
        if isinstance(value, Mapping):
            yield from flattened(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def overlaid(base: Mapping[str, Any], changes: Mapping[str, Any], path: tuple[str, ...] = ()) -> dict[str, Any]:
    """`changes` laid over `base`, key by key. Another kind of distribution, or a ship table, goes in whole.

    A value of None removes its key.
    """
    depth = len(path)
    in_class = depth >= 2  # Higher up, keys are the user's own names.
    replaced = {other for key in changes for other in _ALTERNATIVES.get(key, ())} if in_class else set()
    replaced -= {"lateness_h"} if "interarrival_h" in base else set()  # Another gap leaves the straying as it is.
    replaced |= {_TRAFFIC_AHEAD[key] for key in changes if key in _TRAFFIC_AHEAD} if "first_year" in base else set()
    merged = {key: value for key, value in base.items() if key not in replaced}
    for key, new in changes.items():
        old = merged.get(key)
        for name in base if depth == 1 and key not in base and isinstance(new, Mapping) else ():
            if _is_slip(str(key), name):
                raise refusal("name-nearly-the-same", Place(key=f"{path[0]}.{key}"), new=key, old=name)
        if isinstance(old, Mapping) and isinstance(new, Mapping):
            whole = (depth == 1 and key == "gauge") or (
                in_class and (key == "table" or new.get("dist", old.get("dist")) != old.get("dist"))
            )
            whole = whole or (in_class and key == "vessel" and "file" in new)
            new = new if whole else overlaid(old, new, (*path, key))
        merged[key] = new
        if new is None and old is not None:
            del merged[key]
    return merged


def _is_slip(new: str, old: str) -> bool:
    """Whether a name is another with letters swapped, or one lost or added. A new number or last letter is meant."""
    short, long = sorted((new.lower(), old.lower()), key=len)
    if len(long) < 4 or any(char.isdigit() for char in new + old):
        return False
    return sorted(short) == sorted(long) or any(long[:at] + long[at + 1 :] == short for at in range(len(long) - 1))
