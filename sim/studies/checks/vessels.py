"""What the results of real vessels need said beside them."""

from collections.abc import Iterator

from ....policies.notices import Notice, doubt
from ..analysis.result_types import Result

_MANY_ROLLED = 0.25


def on_vessels(result: Result) -> Iterator[Notice]:
    outside = result.mean("sailed_outside_limits")
    rolled, loaded = result.mean("rolled_boxes") or 0, result.mean("loaded_boxes") or 0
    if outside:
        yield doubt("sailed-outside-limits", share=max(outside, 0.001))
    if outside is not None and rolled > _MANY_ROLLED * loaded:
        yield doubt("many-boxes-rolled", rolled=rolled, loaded=loaded)
