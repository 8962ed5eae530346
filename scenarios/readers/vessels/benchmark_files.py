"""The vessel profiles and load lists of Larsen and Pacino's benchmark (2021)."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from ....policies.errors import refusal, suggest
from ....policies.limits import MAX_BOXES, MAX_PORTS, MAX_SCENARIO_BYTES, MAX_SLOTS, MAX_TIERS
from ....policies.notices import Place, Term, term
from ....policies.stowage.vessel.problem import BENCHMARK_RULES, Container, LoadingProblem
from ....policies.stowage.vessel.profile import Bay, HydrostaticRow, Slot, Stack, Tank, Vessel
from ...tables.formats.text import opened, read_text
from .bay_plan import MAX_BOX_T

_PROFILE = {
    "Ship": (4,), "HydroPoints": (4,), "Tanks": (5,), "BayCoverage": (2,), "Bay": (7,), "BuoyancyPoints": (1,),
    "Stack": (2,), "AboveDeck": (5,), "BelowDeck": (5,), "Cell": (2,),
}  # fmt: skip
_LOAD_LIST = {"Parameters": (2,), "Transport type": (4,), "Container": (3, 7)}
"""For each heading, how many values a line under it may have."""
_NUMBER = re.compile(r"[-+]?([0-9]{1,9}(\.[0-9]*)?|\.[0-9]+)")
_MOST_BAYS, _MOST_ROWS, _MOST_TABLE_ROWS = 100, 50, 200


class _Line(NamedTuple):
    place: Place
    heading: str
    fields: list[str]

    def number(self, at: int) -> float:
        if not _NUMBER.fullmatch(self.fields[at]):
            raise refusal("profile-not-a-number", self.place, given=self.fields[at][:30])
        return float(self.fields[at])

    def numbers(self) -> list[float]:
        return [self.number(at) for at in range(len(self.fields))]

    def whole(self, at: int, what: Term, least: int, most: int) -> int:
        if (number := self.number(at)) % 1 or not least <= number <= most:
            raise refusal("profile-not-in-range", self.place, what=what, given=number, least=least, most=most)
        return int(number)

    def require(self, is_sound: object, need: Term) -> None:
        if not is_sound:
            raise refusal("profile-malformed", self.place, need=need)


def read_profile(path: Path) -> Vessel:
    head, *lines = _lines(path, _PROFILE)
    count, rows = (
        head.whole(0, term("profile-bays"), 1, _MOST_BAYS),
        head.whole(1, term("instance-stacks"), 1, _MOST_ROWS),
    )
    head.whole(2, term("instance-tiers"), 1, MAX_TIERS)
    head.require(head.number(3) >= 0, term("profile-tolerance"))
    table, tanks, bays = list[tuple[_Line, HydrostaticRow]](), list[tuple[_Line, Tank]](), list[tuple[_Line, Bay]]()
    parts, row, tcg_m = dict[tuple[int, int, bool], tuple[_Line, Stack, dict[int, int]]](), None, 0.0
    plugs: dict[int, int] | None = None
    for line in lines:
        numbers = line.numbers()
        if line.heading == "HydroPoints":
            is_rising = numbers[0] > (table[-1][1].displacement_t if table else 0)
            line.require(is_rising and numbers[1] <= numbers[2], term("profile-displacements"))
            line.require(len(table) < _MOST_TABLE_ROWS, term("profile-table-size", most=_MOST_TABLE_ROWS))
            table.append((line, HydrostaticRow(*numbers)))
        elif line.heading == "Tanks":
            line.require(
                numbers[0] > 0 and len(tanks) < _MOST_TABLE_ROWS,
                term("profile-tanks", most=_MOST_TABLE_ROWS),
            )
            tanks.append((line, Tank(numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], ())))
        elif line.heading == "BayCoverage":
            line.require(tanks and numbers[1] >= 0, term("profile-share"))
            start, tank = tanks[-1]
            share = line.whole(0, term("profile-bay"), 0, count - 1), numbers[1]
            tanks[-1] = start, replace(tank, bay_shares=(*tank.bay_shares, share))
        elif line.heading == "Bay":
            index, lcg_m, min_shear_t, max_shear_t, max_bending_tm, weight_t, vcg_m = numbers
            line.require(index == len(bays) < count, term("profile-bay-numbers", last=count - 1))
            line.require(not bays or lcg_m < bays[-1][1].lcg_m, term("profile-bay-order"))
            line.require(
                min_shear_t < 0 < min(max_shear_t, max_bending_tm, weight_t),
                term("profile-bay-limits"),
            )
            bays.append((line, Bay(lcg_m, weight_t, vcg_m, (), min_shear_t, max_shear_t, max_bending_tm)))
            row, plugs = None, None
        elif line.heading == "BuoyancyPoints":
            line.require(bays and len(bays[-1][1].buoyancy_t) < len(table), term("profile-buoyancy-order"))
            start, bay = bays[-1]
            bays[-1] = start, replace(bay, buoyancy_t=(*bay.buoyancy_t, numbers[0]))
        elif line.heading == "Stack":
            line.require(bays, term("profile-stack-order"))
            row, tcg_m, plugs = line.whole(0, term("profile-stack"), 0, rows - 1), numbers[1], None
        elif line.heading == "Cell":
            tier = line.whole(0, term("profile-tier"), 0, MAX_TIERS)
            if plugs is None or tier in plugs:
                raise refusal("profile-malformed", line.place, need=term("profile-cell-order"))
            plugs[tier] = line.whole(1, term("profile-plugs"), 0, 2)
        else:
            if row is None or (place := (len(bays) - 1, row, line.heading == "AboveDeck")) in parts:
                raise refusal("profile-malformed", line.place, need=term("profile-part-order", heading=line.heading))
            _, height_m, max_20_t, max_40_t, floor_m = numbers
            line.require(min(height_m, max_20_t, max_40_t) >= 0, term("profile-stack-limits"))
            hatch, plugs = (line.whole(0, term("profile-identifier"), 0, 999) + 1) // 2, {}
            parts[place] = line, Stack(*place, hatch, tcg_m, floor_m, 0, (), height_m, max_20_t, max_40_t), plugs

    last = lines[-1] if lines else head
    if len(bays) < count or (row is not None and row < rows - 1):
        raise refusal("profile-cut-off", last.place, bays=count, stacks=rows)
    head.require(len(table) >= 2, term("profile-hydro-points"))
    for line, bay in bays:
        line.require(len(bay.buoyancy_t) == len(table), term("profile-buoyancy-points", count=len(table)))
    for at, (line, _) in enumerate(table):
        line.require(sum(bay.buoyancy_t[at] for _, bay in bays) > 0, term("profile-buoyancy"))
    for line, tank in tanks:
        line.require(sum(share for _, share in tank.bay_shares) > 0, term("profile-tank-bays"))
    vessel = Vessel(
        path.stem,
        tuple(bay for _, bay in bays),
        _stacks(parts),
        tuple(point for _, point in table),
        tuple(tank for _, tank in tanks),
        head.number(3),
    )
    head.require(0 < vessel.teu <= MAX_SLOTS, term("profile-cells", most=MAX_SLOTS))
    return vessel


def _stacks(parts: dict[tuple[int, int, bool], tuple[_Line, Stack, dict[int, int]]]) -> tuple[Stack, ...]:
    stacks = []
    for (bay, row, on_deck), (line, stack, plugs) in parts.items():
        tiers = sorted(plugs)
        line.require(tiers and all(high == low + 1 for low, high in pairwise(tiers)), term("profile-stack-cells"))
        if on_deck and (hold := parts.get((bay, row, False))):
            line.require(tiers[0] > max(hold[2], default=-1), term("profile-deck-cells"))
        stacks.append(replace(stack, first_tier=tiers[0], plugs=tuple(plugs[tier] for tier in tiers)))
    return tuple(stacks)


def is_benchmark_load_list(path: Path) -> bool:
    if not path.is_file():
        return False
    with opened(path, 2**62) as file:
        head = file.read(400).replace(b"\0", b"").decode("ascii", errors="ignore")
    return bool(re.match(r"\s*#+\s*Parameters", head))


def read_benchmark_load_list(path: Path, vessel: Vessel) -> LoadingProblem:
    """Boxes that start at the second port are loaded with the rest, as in the published runs."""
    head, *lines = _lines(path, _LOAD_LIST)
    ports, count = (
        head.whole(0, term("instance-ports"), 2, MAX_PORTS),
        head.whole(1, term("profile-boxes"), 0, MAX_BOXES),
    )
    kinds, boxes, taken = dict[str, Container](), list[Container](), dict[Slot, _Line]()
    for line in lines:
        if line.heading == "Transport type":
            name, length, _, kind = line.fields
            if length not in ("20", "40") or kind not in ("DC", "RC", "HC", "HR"):
                raise refusal("benchmark-size-code", line.place, given=f"{length} {kind}")
            line.require(name not in kinds, term("profile-type-once", name=name))
            line.require(0 < line.number(2) <= MAX_BOX_T, term("profile-weight", most=MAX_BOX_T))
            kinds[name] = Container(int(length), line.number(2), 0, kind in ("HC", "HR"), kind in ("RC", "HR"))
            continue
        line.require(len(boxes) < count, term("profile-box-count", count=count))
        line.whole(0, term("profile-start-port"), 0, ports - 1)
        if (port := line.whole(1, term("profile-end-port"), 1, MAX_PORTS)) >= ports:
            raise refusal("benchmark-port-off-route", line.place, port=port, last=ports - 1)
        if line.fields[2] not in kinds:
            raise refusal("unknown-transport-type", line.place, name=line.fields[2])
        box = kinds[line.fields[2]]._replace(discharge=port)
        boxes.append(box._replace(slot=_slot(line, box, vessel, taken)) if line.fields[3:] else box)
    if len(boxes) < count:
        raise refusal("load-list-cut-off", (lines[-1] if lines else head).place, found=len(boxes), count=count)
    return LoadingProblem(vessel, boxes, [str(port) for port in range(ports)], BENCHMARK_RULES)


def _slot(line: _Line, box: Container, vessel: Vessel, taken: dict[Slot, _Line]) -> Slot:
    parts = term("profile-bay"), term("profile-stack"), term("profile-tier")
    bay, row, tier = (line.whole(at, part, 0, 999) for at, part in enumerate(parts, 3))
    slot = Slot(
        bay, row, tier, line.whole(6, term("profile-slot", length_ft=box.length_ft), 1, 2 if box.length_ft == 20 else 1)
    )
    if slot[:3] not in vessel.stack_at:
        raise refusal("slot-outside-vessel", line.place, bay=bay, stack=row, tier=tier, vessel=vessel.name)
    for half in (slot.half,) if box.length_ft == 20 else (1, 2):
        if (other := taken.setdefault(slot._replace(half=half), line)) is not line:
            raise refusal("benchmark-cell-taken-twice", line.place, line=other.place.line)
    return slot


def _lines(path: Path, widths: Mapping[str, tuple[int, ...]]) -> list[_Line]:
    """The lines of data, of which the first and no other is under the first heading."""
    lines, first = list(_under_headings(path, widths)), next(iter(widths))
    if not lines:
        raise refusal("profile-empty", str(path))
    for at, line in enumerate(lines):
        line.require((line.heading == first) == (at == 0), term("profile-opening", heading=first))
    return lines


def _under_headings(path: Path, widths: Mapping[str, tuple[int, ...]]) -> Iterator[_Line]:
    heading = ""
    for number, text in enumerate(read_text(path, MAX_SCENARIO_BYTES).split("\n"), start=1):
        if text.lstrip().startswith("#"):
            heading = text.strip("# \t").partition(":")[0].strip()
        elif fields := text.split():
            line = _Line(Place(str(path), number), heading, fields)
            if heading not in widths:
                raise refusal(
                    "profile-heading-unknown", line.place, heading=heading[:40], hint=suggest(heading, widths)
                )
            if len(fields) not in widths[heading]:
                raise refusal(
                    "profile-line-width", line.place, count=len(fields), heading=heading, needed=widths[heading]
                )
            yield line
