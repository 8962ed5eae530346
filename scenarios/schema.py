"""The scenario: a port, its traffic, and the what-ifs to try on it."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import datetime
from typing import Any, Self

import numpy as np
from pydantic import Field, ValidationError, model_validator

from ..policies.errors import InputError, suggest
from .fields import NonNegative, Section, Whole, explain
from .limits import MAX_BERTHS, MAX_CASES
from .overlay import nested, overlaid, with_tables_read
from .sections import EVERY_CLASS, BerthGroup, PlanningKeys, Quay, Run, ShipClass

FORMAT = 1
BASE_CASE = "base"


class Scenario(Section):
    """A validated scenario. Its keyword arguments are the keys of a scenario file.

    Raises `InputError`, with the dotted key and the cause, if it or one of its what-ifs is invalid.
    """

    format: Whole = FORMAT
    name: str = "Port"
    description: str = ""
    observed_mean_wait_h: NonNegative | None = None
    run: Run = Run()
    planning: PlanningKeys = PlanningKeys()
    berths: dict[str, BerthGroup] = Field(default_factory=dict)
    quays: dict[str, Quay] = Field(default_factory=dict)
    ships: dict[str, ShipClass]
    what_if: dict[str, dict[str, Any]] = Field(default_factory=dict)

    def __init__(self, /, **keys: Any) -> None:
        written_in = keys.get("format", FORMAT)
        if isinstance(written_in, int) and written_in != FORMAT:
            raise InputError(
                f"format: this portcall reads format {FORMAT}, not {written_in}. "
                f"Upgrade portcall, or write format = {FORMAT}."
            )
        try:
            super().__init__(**with_tables_read(keys))
        except ValidationError as error:
            raise InputError(explain(error)) from None
        self.cases()

    def to_dict(self) -> dict[str, Any]:
        """The keys that were given, as plain data. `Scenario(**keys)` makes the same scenario again."""
        return {"format": self.format, **self.model_dump(mode="json", exclude_unset=True, exclude_none=True)}

    def changed(self, changes: Mapping[str, Any]) -> Scenario:
        """A copy with `changes` laid over it, such as `{"berths.pier.count": 3}`."""
        return Scenario(**overlaid(self.to_dict(), nested(changes))) if changes else self

    def cases(self) -> dict[str, Scenario]:
        """The base case and each what-if, as scenarios without what-ifs."""
        if not self.what_if:
            return {BASE_CASE: self}
        base = self.to_dict()
        del base["what_if"]
        # Paired runs need the same period, even where a what-if brings another table.
        period = {"days": self.days} | ({"start": self.start} if self.start else {})
        base["run"] = base.get("run", {}) | period
        cases = {BASE_CASE: Scenario(**base)}
        for name, changes in self.what_if.items():
            try:
                cases[name] = Scenario(**overlaid(base, changes))
            except InputError as error:
                raise InputError(f"what_if.{name}: {error}") from None
        return cases

    @property
    def places(self) -> dict[str, BerthGroup]:
        """The berths and the quays."""
        return {**self.berths, **self.quays}

    @property
    def start(self) -> datetime | None:
        """The date of hour 0, if the scenario has one."""
        dates = [ships.table.start for ships in self.ships.values() if ships.table and ships.table.start]
        return self.run.start or min(dates, default=None)

    @property
    def days(self) -> float:
        """The measured period: as given, else up to the last listed ship if all are listed, else a year."""
        if self.run.days is not None:
            return self.run.days
        if not self.is_listed:
            return 365.0
        return max(max(self.listed_arrivals(name).max() for name in self.ships) // 24 + 1, 1.0)

    @property
    def is_listed(self) -> bool:
        """Whether every ship comes from a table, so that the traffic has an end."""
        return all(ships.table for ships in self.ships.values())

    def listed_arrivals(self, ship_class: str) -> Any:
        """The arrivals in a class's table, as hours on the scenario's clock."""
        table, start = self.ships[ship_class].table, self.start
        assert table is not None
        shift_h = (table.start - start).total_seconds() / 3600 if table.start and start else 0.0
        return np.array(table.arrival_h) + shift_h

    @model_validator(mode="after")
    def _what_ifs_keep_the_run(self) -> Self:
        if len(self.what_if) >= MAX_CASES:
            raise ValueError(f"what_if: there are {len(self.what_if)}; the limit is {MAX_CASES - 1}.")
        if BASE_CASE in self.what_if:
            raise ValueError(f"what_if.{BASE_CASE}: that name is taken by the case without changes. Rename it.")
        for name, changes in self.what_if.items():
            for key in {"run", "what_if", "format"} & set(changes):
                raise ValueError(f"what_if.{name}: cannot change '{key}', which all cases share. Remove it.")
        return self

    @model_validator(mode="after")
    def _berths_name_real_classes(self) -> Self:
        if not self.ships:
            raise ValueError("ships: there are none. Add a table such as [ships.panamax].")
        for name in self.berths.keys() & self.quays.keys():
            raise ValueError(f"quays.{name}: a group of berths has this name too. Rename one.")
        if not self.places:
            raise ValueError("berths: is missing. Add a table such as [berths.pier] or [quays.north].")
        count = sum(group.count for group in self.places.values())
        if not 1 <= count <= MAX_BERTHS:
            raise ValueError(f"berths: their count is {count}, and must be from 1 to {MAX_BERTHS}.")
        for name, group in self.places.items():
            place = f"{'quays' if name in self.quays else 'berths'}.{name}"
            for key, named in (("accepts", group.accepts or []), ("speed", set(group.speed) - {EVERY_CLASS})):
                for unknown in (word for word in named if word not in self.ships):
                    raise ValueError(f"{place}.{key}: no ship class '{unknown}'. {suggest(unknown, self.ships)}")
        return self

    @model_validator(mode="after")
    def _every_ship_fits(self) -> Self:
        for name, ships in self.ships.items():
            length_m, draught_m = np.broadcast_arrays(
                ships.listed("length_m") or [ships.length_m.extent[1]],
                ships.listed("draught_m") or [ships.draught_m.extent[1]],
            )
            fits = np.any([group.fits(name, length_m, draught_m) for group in self.places.values()], axis=0)
            shortest_m = min(ships.listed("length_m") or [ships.length_m.extent[0]])
            for quay in (quay for quay, group in self.quays.items() if shortest_m <= 0 and group.fits(name, 0, 0)):
                raise ValueError(f"ships.{name}.length_m: must be above 0 for every ship, to lie on the quay '{quay}'.")
            for at in np.flatnonzero(~fits):
                names = ships.listed("ship")
                ship = f"ship '{names[at]}'" if names and len(fits) > 1 else "a ship"
                reasons = "; ".join(
                    f"'{berth}' {_misfit(group, name, length_m[at], draught_m[at])}"
                    for berth, group in self.places.items()
                )
                raise ValueError(f"ships.{name}: {ship} of this class fits no berth: {reasons}. Change either.")
        return self


def _misfit(group: BerthGroup, ship_class: str, length_m: float, draught_m: float) -> str:
    if not group.count:
        return "has a count of 0"
    if not group.fits(ship_class, 0, 0):
        return "does not accept the class"
    if not group.fits(ship_class, length_m, 0):
        return f"has length_m {group.length_m:g} for a length of {length_m:g}"
    return f"has depth_m {group.depth_m:g} for a draught of {draught_m:g}"
