"""A scenario as a Gymnasium environment."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ...policies.berth.model.view import BerthPolicy, PortView
from ...policies.errors import refusal
from ...policies.notices import Place
from ...scenarios.scenario import Scenario
from ...scenarios.schema.keys import BASE_CASE
from ..agents.finding import PolicyLike, StowageLike
from ..parts.user_part import PartLike
from ..simulation import Simulation, run_of, with_replication
from .actions import Actions, Slot
from .observations import LARGEST, Observer
from .trained_policy import Act, TrainedPolicy
from .waiting import WaitMeter

try:
    import gymnasium

    _HAS_GYMNASIUM = True
except ImportError:
    _HAS_GYMNASIUM = False

if TYPE_CHECKING:
    _Env = gymnasium.Env[np.ndarray, Any]
else:
    _Env = gymnasium.Env if _HAS_GYMNASIUM else object


class BerthEnv(_Env):
    """A Gymnasium environment in which an episode is one replication, and a step is one decision of the berth policy.

    Up to `slots` waiting ships that have a free berth are offered, by arrival, each with its free berths, fastest
    first. So the lowest legal action plays `fcfs`. The last action holds the berths. A masked action is played as
    the lowest legal one. An episode's rewards sum to minus the weighted hours that its measured calls waited, unless
    `reward(env, usual)` gives each step another. With just-in-time arrival, the policy `forecast` slows the ships.
    """

    def __init__(
        self,
        scenario: Scenario,
        *,
        case: str = BASE_CASE,
        parts: Sequence[PartLike] = (),
        stowage: StowageLike | None = None,
        reward: Callable[["BerthEnv", float], float] | None = None,
        slots: int = 10,
        forecast: PolicyLike = "fcfs",
    ) -> None:
        if not _HAS_GYMNASIUM:
            raise refusal("gymnasium-missing")
        if not isinstance(scenario, Scenario):
            raise TypeError("an environment needs a Scenario. Get one from load_scenario().")
        if isinstance(slots, bool) or not isinstance(slots, int | np.integer) or slots < 1:
            raise refusal("bad-slots", Place(key="slots"), given=repr(slots))
        self._simulation = Simulation(scenario, forecast, case=case, stowage=stowage, parts=parts)
        cases = scenario.cases()
        self._observer = Observer(cases[case], list(cases.values()), int(slots))
        self._actions = Actions(self._observer.slots, self._observer.berths)
        self._reward, self._replication, self._waited_h = reward, -1, 0.0
        self._meter: WaitMeter | None = None
        self._port: PortView | None = None
        self._offered: list[Slot] = []
        self._mask, self._has_ended = self._actions.mask(None, []), False
        self.action_space = gymnasium.spaces.Discrete(self._actions.hold + 1)
        self.observation_space = gymnasium.spaces.Box(-LARGEST, LARGEST, (len(self.observation_names),), np.float32)

    @property
    def observation_names(self) -> list[str]:
        """The name of each number of an observation, such as `ship.0.wait_h`."""
        return self._observer.names()

    @property
    def port(self) -> PortView | None:
        """The port as a policy sees it at the open decision, or None if none is open."""
        return self._port

    @property
    def calls(self) -> pd.DataFrame:
        """The measured calls of the episode that has just ended, as in `Study.calls`."""
        if self._meter is None or self._port is not None:
            raise refusal("episode-not-ended")
        return self._simulation.calls.assign(policy=TrainedPolicy.__name__)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[np.ndarray, dict[str, Any]]:
        """Play replication `seed` of the scenario, counted from 0, or else the next, up to its first decision."""
        self._simulation = with_replication(self._simulation, self._replication + 1 if seed is None else seed)
        self._replication = run_of(self._simulation).key["replication"]
        super().reset(seed=None if seed is None else self._replication)
        self._actions = Actions(self._observer.slots, self._observer.berths)
        observation = self._run_on()
        self._meter, self._waited_h, self._has_ended = WaitMeter(run_of(self._simulation)), 0.0, False
        return observation, self._info()

    def step(self, action: Any) -> tuple[np.ndarray, float, bool, bool, dict[str, Any]]:
        """Take the action, and run on to the next decision. A run that has no decision takes one step."""
        if self._meter is None or self._has_ended:
            raise refusal("no-episode")
        played = self._actions.legal(action, self._mask)
        if self._port is not None:
            self._simulation.apply(self._actions.take(played, self._port, self._offered))
        observation = self._run_on()
        before_h, self._waited_h, self._has_ended = self._waited_h, self._meter.total_h(), self._port is None
        usual = before_h - self._waited_h
        reward = float(self._reward(self, usual)) if self._reward else usual
        return observation, reward, self._has_ended, False, self._info() | {"played": played}

    def action_masks(self) -> np.ndarray:
        """For each action, whether it is legal now."""
        return self._mask.copy()

    def policy(self, act: Act) -> BerthPolicy:
        """A berth policy for `run_study`, which takes the action that `act(observation, mask)` gives."""
        return TrainedPolicy(act, self._observer)

    def _run_on(self) -> np.ndarray:
        self._port = port = self._simulation.next_decision()
        self._offered = [] if port is None else self._actions.offered(port)
        self._mask = self._actions.mask(port, self._offered)
        if port is None:
            return np.zeros(self.observation_space.shape or (), np.float32)
        return self._observer.observe(port, self._offered)

    def _info(self) -> dict[str, Any]:
        return {"replication": self._replication, "action_mask": self.action_masks()}
