"""A function from observations to actions, as a berth policy. It runs without Gymnasium."""

from collections.abc import Callable
from hashlib import sha256
from typing import Any
from uuid import uuid4

import cloudpickle
import numpy as np

from ...policies.berth.model.view import Choice, PortView
from .actions import Actions
from .observations import Observer

Act = Callable[[np.ndarray, np.ndarray], Any]


class TrainedPolicy:
    """It is shown what an episode would show, and its actions mean the same."""

    def __init__(self, act: Act, observer: Observer) -> None:
        self._function, self._observer = _Function(act), observer
        self._actions = Actions(observer.slots, observer.berths)

    def choose(self, port: PortView) -> Choice | None:
        actions = self._actions
        if not (offered := actions.offered(port)):
            return None
        mask = actions.mask(port, offered)
        action = self._function.act(self._observer.observe(port, offered), mask.copy())
        return actions.take(actions.legal(action, mask), port, offered)


class _Function:
    """A study knows a policy by its attributes' text. This one's changes with the weights that the function holds."""

    def __init__(self, act: Act) -> None:
        self.act = act

    def __repr__(self) -> str:
        try:
            return sha256(cloudpickle.dumps(self.act)).hexdigest()
        except Exception:  # Nothing shows that it is the same function, so no study resumes with it.
            return uuid4().hex
