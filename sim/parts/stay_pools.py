"""Pools that a ship holds for its whole stay, as it does shore power or a gangway."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf

import numpy as np

from ...scenarios.schema.keys import pools_held_for
from ..engine.audit import AuditError
from ..engine.case import Case
from ..engine.logbook import Spell
from ..engine.phases import Call
from ..measures.record import Record
from .built_in import BuiltInPart, RunContext

_CAUSE = "pools"


@dataclass
class _Loan:
    call: int
    pool: str
    units: int
    from_h: float
    to_h: float = inf


class StayPools(BuiltInPart):
    """A ship takes its units when it is given a berth. Until they are free, the berth goes to ships that need none."""

    @staticmethod
    def is_used_by(case: Case) -> bool:
        return bool(pools_held_for(case.scenario, "stay"))

    def __init__(self, run: RunContext) -> None:
        super().__init__(run)
        self._pools = pools_held_for(run.case.scenario, "stay")
        self._needs = {
            ships: {name: need for name, pool in self._pools.items() if (need := pool.need_of(ships))}
            for ships in run.case.scenario.classes
        }
        self._free = {name: pool.count for name, pool in self._pools.items()}
        self._loans: list[_Loan] = []
        self._open: dict[Call, list[_Loan]] = {}

    def wait_causes(self) -> list[str]:
        return [_CAUSE]

    def may_berth(self, call: Call) -> bool:
        return all(self._free[name] >= need for name, need in self._needs[call.ship.ship_class].items())

    def get_berth(self, call: Call) -> None:
        needs = self._needs[call.ship.ship_class].items()
        self._open[call] = [_Loan(call.number, name, need, self.run.env.now) for name, need in needs]
        self._loans += self._open[call]
        for name, need in needs:
            self._free[name] -= need

    def work(self, call: Call) -> None:
        if call not in self._open:  # It was alongside when the run began.
            self.get_berth(call)

    def release(self, call: Call) -> None:
        for loan in self._open.pop(call):
            was_used = call.number in self.run.calls.logbook.finished_h
            loan.to_h = self.run.env.now + (return_h := was_used * self._pools[loan.pool].return_h)
            if return_h:
                self.run.env.after(return_h, lambda loan=loan: self._take_back(loan))  # type: ignore[misc]
            else:
                self._take_back(loan)

    def _take_back(self, loan: _Loan) -> None:
        self._free[loan.pool] += loan.units
        self.run.port.changed()

    def utilisation(self) -> Mapping[str, float]:
        end_h, hours = self.run.case.period.end_h, dict.fromkeys(self._pools, 0.0)
        for loan in self._loans:
            hours[loan.pool] += loan.units * max(min(loan.to_h, end_h) - max(loan.from_h, 0), 0)
        return {f"pools.{name}": hours[name] / end_h / max(pool.count, 1) for name, pool in self._pools.items()}

    def audit(self, record: Record) -> None:
        """From the record alone. More may be in use at the start than there are, if that is how the port was found."""
        berthed = record.only(record["berth"] >= 0)
        for name, pool in self._pools.items():
            need = np.array([pool.need_of(ships) for ships in record.labels["ship_class"]])[berthed["ship_class"]]
            back_h = np.nan_to_num(berthed["departed_h"], nan=inf) + pool.return_h - 1e-6
            order = np.argsort(np.append(berthed["berthed_h"], back_h), kind="stable")
            is_new = ~np.isin(berthed["call"], list(present.alongside if (present := self.run.draw.present) else ()))
            is_taking = np.append(is_new & (need > 0), np.zeros(len(need), bool))[order]
            if (np.cumsum(np.append(need, -need)[order])[is_taking] > pool.count).any():
                raise AuditError(f"more {name} were held than there are")

    def holders(self, spell: Spell) -> list[int]:
        needs = self._needs[self.run.case.scenario.classes[self.run.traffic.ship_class[spell.call]]]
        loans = (loan for loan in self._loans if spell.cause == _CAUSE and loan.pool in needs)
        return [loan.call for loan in loans if loan.from_h < spell.to_h and spell.from_h < loan.to_h]
