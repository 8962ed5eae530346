"""What the results of real vessels need said beside them."""

from collections.abc import Iterator, Mapping
from typing import Any

_MANY_ROLLED = 0.25


def on_vessels(kpis: Mapping[str, Any], who: str) -> Iterator[str]:
    outside, rolled, loaded = (
        kpis.get(kpi, {}).get("mean") for kpi in ("sailed_outside_limits", "rolled_boxes", "loaded_boxes")
    )
    if outside:
        yield (
            f"{who}, {max(outside, 0.001):.1%} of vessels' departures break a limit of stability or strength, which "
            "neither ballast nor leaving top boxes ashore could mend. A real ship would have to shift cargo, and "
            "that time is not counted."
        )
    if outside is not None and rolled > _MANY_ROLLED * loaded:
        yield (
            f"{who}, boxes are rolled {rolled:,.0f} times for {loaded:,.0f} loaded: the ships are full by space, "
            "weight or stability. Policies then carry different cargo, so compare the boxes loaded as well as the "
            "rehandles."
        )
