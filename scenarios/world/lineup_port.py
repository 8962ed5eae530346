"""The port that a line-up's ships come to, and what it needs to know of each of them."""

from dataclasses import dataclass, replace

import numpy as np

from ..schema.distributions import Floats
from ..schema.keys import ScenarioKeys
from .berth_calendar import has_calendar
from .period import Period


@dataclass(frozen=True, eq=False)
class LineupPort:
    """The arrays are by ship, and the times in them are on the line-up's clock."""

    scenario: ScenarioKeys
    """With only what bears on these ships. It has one class if the line-up came without a scenario."""
    shift_h: float
    """Hour 0 of the line-up, on the scenario's clock."""
    period: Period
    ship_class: np.ndarray
    draught_m: Floats
    cargo_t: Floats
    stated_ready_h: Floats
    """NaN where the line-up does not say."""
    work_h: Floats
    """By berth too. For a ship alongside, it is the work that is left."""
    share_left: Floats
    """Of its cargo."""


def with_work_left(port: LineupPort, work_h: Floats, left_h: Floats) -> LineupPort:
    """`left_h` is NaN for a ship that is not alongside."""
    whole_h = np.where(np.isfinite(work_h), work_h, np.nan)
    is_alongside = ~np.isnan(left_h)
    share_left = np.where(is_alongside, np.minimum(left_h / np.maximum(np.fmin.reduce(whole_h, axis=1), 1e-9), 1), 1)
    return replace(port, work_h=np.where(is_alongside[:, None], left_h[:, None], work_h), share_left=share_left)


def ships_share_parts(scenario: ScenarioKeys) -> bool:
    """Whether one ship can hold up another, other than by having its berth."""
    meet = any(part.one_way or part.spacing_h for part in scenario.fairway.values())
    return bool(scenario.cranes or scenario.pools or scenario.yards or meet)


def needs_simulating(scenario: ScenarioKeys) -> bool:
    """Whether a plan's times depend on more than the berths and the ships' own hours."""
    return has_calendar(scenario) or ships_share_parts(scenario) or scenario.planning.max_passed_over_h is not None
