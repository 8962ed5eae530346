"""How a part of the port plugs into a run."""

from collections.abc import Generator, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, Protocol

import numpy as np
import simpy

from ...policies.berth.model.view import PortView
from ..engine.phases import Call

if TYPE_CHECKING:
    from ...scenarios.scenario import Scenario

Steps = Generator[simpy.Event, Any, None] | None


class Host(Protocol):
    """What a run does for a part."""

    def random(self, call: int, stream: str) -> float: ...
    def record(self, call: int, kpi: str, value: float) -> None: ...
    def put_down_to(self, call: int, cause: str) -> None: ...
    def changed(self) -> None: ...


class Part:
    """Something in the port that acts on calls, such as customs or bunkering. Each run gets a fresh instance.

    Override the phases that it acts in. One that yields SimPy events runs as a SimPy process and holds the ship
    meanwhile, and that time is put down to the part's cause.
    """

    name: ClassVar[str] = ""
    """Its keys stand in the scenario's table `[parts.NAME]`. By default, the class's name in lower case."""
    Keys: ClassVar[type | None] = None
    """A class that lists its keys, each with a type and perhaps a default."""
    causes: ClassVar[Mapping[str, str]] = {}
    """Its causes of delay, each with a title. The first is the usual one. By default there is one, with its name."""
    kpis: ClassVar[Mapping[str, str]] = {}
    """Its KPIs, each with a title. A name that ends in `_h` is in hours, and one in `_share` is shown in per cent."""

    env: simpy.Environment
    """The run's clock, in hours. Hour 0 opens the measured period."""
    keys: Any
    """Its keys in this case, checked."""
    scenario: "Scenario"
    """The case that is run."""
    port: PortView
    """The port, as a policy sees it."""
    _host: Host

    def start(self) -> Steps:
        """The run begins. Make any resources and processes here."""

    def announce(self, call: Call) -> Steps:
        """The port first hears of the ship. This cannot hold it up."""

    def arrive(self, call: Call) -> Steps:
        """The ship anchors. This cannot hold it up."""

    def get_ready(self, call: Call) -> Steps:
        """Its own cargo and papers are ready. It joins the queue for a berth when this ends."""

    def may_berth(self, call: Call) -> bool:
        """Whether the policy may give it a berth now. It is asked at every decision, and the ship keeps its turn."""
        return True

    def get_berth(self, call: Call) -> Steps:
        """The policy has given it a berth, which is kept for it while it lies at anchor."""

    def come_in(self, call: Call) -> Steps:
        """It is about to sail in. Its passage through any fairway follows."""

    def start_work(self, call: Call) -> Steps:
        """It has berthed. The cargo work starts when this ends."""

    def work(self, call: Call) -> Steps:
        """This runs beside the cargo work, and the ship is finished when both are."""

    def leave(self, call: Call) -> Steps:
        """It is finished. It waits for the tide and casts off when this ends."""

    def release(self, call: Call) -> Steps:
        """It has given up its berth: it has sailed, or it was sent back after `get_berth` to wait for its tide."""

    def measure(self, calls: Mapping[str, np.ndarray]) -> Mapping[str, float]:
        """Its KPIs, from the columns of some measured calls. By default, each is the mean of what `record` wrote."""
        return {kpi: float(calls[kpi].mean()) for kpi in self.kpis}

    def utilisation(self) -> Mapping[str, float]:
        """At the end of the run, the share of the measured period for which each of its resources was in use."""
        return {}

    def random(self, call: Call, stream: str) -> float:
        """A number from 0 to 1 for this call and this name, which is the same under every policy and what-if."""
        return self._host.random(call.number, stream)

    def draw(self, call: Call, key: str) -> float:
        """This call's value of a key. One of the type `Amount` may be a distribution, and a number is itself."""
        amount = getattr(self.keys, key)
        if isinstance(amount, int | float):
            return float(amount)
        return max(float(amount.quantile(np.array([self.random(call, key)]))[0]), 0.0)

    def record(self, call: Call, kpi: str, value: float) -> None:
        """Write the call's value into the column of that name, which is one of `kpis`. It is 0 until then."""
        self._host.record(call.number, kpi, value)

    def put_down_to(self, call: Call, cause: str) -> None:
        """From now on, the time for which this phase holds the call goes to another of `causes`."""
        self._host.put_down_to(call.number, cause)

    def changed(self) -> None:
        """Have the port ask `may_berth` again, after a change that no arrival or departure brought."""
        self._host.changed()
