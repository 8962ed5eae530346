"""The vessel profiles and load lists of Larsen and Pacino's benchmark (2021)."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from ....policies.errors import InputError, suggest
from ....policies.limits import MAX_BOXES, MAX_PORTS, MAX_SCENARIO_BYTES, MAX_SLOTS, MAX_TIERS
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
    place: str
    heading: str
    fields: list[str]

    def fault(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}")

    def number(self, at: int) -> float:
        if not _NUMBER.fullmatch(self.fields[at]):
            raise self.fault(f"'{self.fields[at][:30]}' is not a number. Write it as in 12.5.")
        return float(self.fields[at])

    def numbers(self) -> list[float]:
        return [self.number(at) for at in range(len(self.fields))]

    def whole(self, at: int, what: str, least: int, most: int) -> int:
        if (number := self.number(at)) % 1 or not least <= number <= most:
            raise self.fault(f"{what} is {number:,g}, and must be a whole number from {least} to {most:,}. Correct it.")
        return int(number)

    def require(self, is_sound: object, need: str) -> None:
        if not is_sound:
            raise self.fault(f"{need}. Correct the file.")


def read_profile(path: Path) -> Vessel:
    head, *lines = _lines(path, _PROFILE)
    count, rows, _ = (
        head.whole(at, f"the number of {what}", 1, most)
        for at, (what, most) in enumerate({"bays": _MOST_BAYS, "stacks": _MOST_ROWS, "tiers": MAX_TIERS}.items())
    )
    head.require(head.number(3) >= 0, "the transverse tolerance must be 0 or more")
    table, tanks, bays = list[tuple[_Line, HydrostaticRow]](), list[tuple[_Line, Tank]](), list[tuple[_Line, Bay]]()
    parts, row, tcg_m = dict[tuple[int, int, bool], tuple[_Line, Stack, dict[int, int]]](), None, 0.0
    plugs: dict[int, int] | None = None
    for line in lines:
        numbers = line.numbers()
        if line.heading == "HydroPoints":
            is_rising = numbers[0] > (table[-1][1].displacement_t if table else 0)
            line.require(is_rising and numbers[1] <= numbers[2], "displacements must rise, with minLcg up to maxLcg")
            line.require(len(table) < _MOST_TABLE_ROWS, f"the table may have up to {_MOST_TABLE_ROWS} rows")
            table.append((line, HydrostaticRow(*numbers)))
        elif line.heading == "Tanks":
            line.require(
                numbers[0] > 0 and len(tanks) < _MOST_TABLE_ROWS,
                f"up to {_MOST_TABLE_ROWS} tanks may be given, each with a capacity above 0",
            )
            tanks.append((line, Tank(numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], ())))
        elif line.heading == "BayCoverage":
            line.require(tanks and numbers[1] >= 0, "a share must follow its tank, and be 0 or more")
            start, tank = tanks[-1]
            share = line.whole(0, "the bay", 0, count - 1), numbers[1]
            tanks[-1] = start, replace(tank, bay_shares=(*tank.bay_shares, share))
        elif line.heading == "Bay":
            index, lcg_m, min_shear_t, max_shear_t, max_bending_tm, weight_t, vcg_m = numbers
            line.require(index == len(bays) < count, f"the bays must count up from 0 to {count - 1}")
            line.require(not bays or lcg_m < bays[-1][1].lcg_m, "each bay must lie aft of the one before")
            line.require(
                min_shear_t < 0 < min(max_shear_t, max_bending_tm, weight_t),
                "minShear must be below 0, and maxShear, maxBending and the weight above 0",
            )
            bays.append((line, Bay(lcg_m, weight_t, vcg_m, (), min_shear_t, max_shear_t, max_bending_tm)))
            row, plugs = None, None
        elif line.heading == "BuoyancyPoints":
            line.require(
                bays and len(bays[-1][1].buoyancy_t) < len(table), "a buoyancy needs its bay and its row of HydroPoints"
            )
            start, bay = bays[-1]
            bays[-1] = start, replace(bay, buoyancy_t=(*bay.buoyancy_t, numbers[0]))
        elif line.heading == "Stack":
            line.require(bays, "a stack must follow its bay")
            row, tcg_m, plugs = line.whole(0, "the stack", 0, rows - 1), numbers[1], None
        elif line.heading == "Cell":
            tier = line.whole(0, "the tier", 0, MAX_TIERS)
            if plugs is None or tier in plugs:
                raise line.fault("a cell must follow AboveDeck or BelowDeck, and come once. Correct the file.")
            plugs[tier] = line.whole(1, "the number of plugs", 0, 2)
        else:
            if row is None or (place := (len(bays) - 1, row, line.heading == "AboveDeck")) in parts:
                raise line.fault(f"{line.heading} must follow its stack, and come once. Correct the file.")
            _, height_m, max_20_t, max_40_t, floor_m = numbers
            line.require(min(height_m, max_20_t, max_40_t) >= 0, "a stack's limits must be 0 or more")
            hatch, plugs = (line.whole(0, "the identifier", 0, 999) + 1) // 2, {}
            parts[place] = line, Stack(*place, hatch, tcg_m, floor_m, 0, (), height_m, max_20_t, max_40_t), plugs

    last = lines[-1] if lines else head
    if len(bays) < count or (row is not None and row < rows - 1):
        raise last.fault(f"the file ends before its {count} bays of {rows} stacks do, so it is cut off. Get it whole.")
    head.require(len(table) >= 2, "the ship needs two or more rows of HydroPoints")
    for line, bay in bays:
        line.require(len(bay.buoyancy_t) == len(table), f"the bay needs {len(table)} buoyancy points")
    for at, (line, _) in enumerate(table):
        line.require(sum(bay.buoyancy_t[at] for _, bay in bays) > 0, "no bay has buoyancy at this displacement")
    for line, tank in tanks:
        line.require(sum(share for _, share in tank.bay_shares) > 0, "the tank needs the bays that bear it")
    vessel = Vessel(
        path.stem,
        tuple(bay for _, bay in bays),
        _stacks(parts),
        tuple(own for _, own in table),
        tuple(tank for _, tank in tanks),
        head.number(3),
    )
    head.require(0 < vessel.teu <= MAX_SLOTS, f"the ship must have cells, for up to {MAX_SLOTS:,} TEU")
    return vessel


def _stacks(parts: dict[tuple[int, int, bool], tuple[_Line, Stack, dict[int, int]]]) -> tuple[Stack, ...]:
    stacks = []
    for (bay, row, on_deck), (line, stack, plugs) in parts.items():
        tiers = sorted(plugs)
        line.require(tiers and all(high == low + 1 for low, high in pairwise(tiers)), "it needs cells, without a gap")
        if on_deck and (hold := parts.get((bay, row, False))):
            line.require(tiers[0] > max(hold[2], default=-1), "its cells must be above those of the hold")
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
        head.whole(0, "the number of ports", 2, MAX_PORTS),
        head.whole(1, "the number of boxes", 0, MAX_BOXES),
    )
    kinds, boxes, taken = dict[str, Container](), list[Container](), dict[Slot, _Line]()
    for line in lines:
        if line.heading == "Transport type":
            name, length, _, kind = line.fields
            if length not in ("20", "40") or kind not in ("DC", "RC", "HC", "HR"):
                raise line.fault(f"the size code '{length} {kind}' is not known. Use 20 or 40, and DC, RC, HC or HR.")
            line.require(name not in kinds, f"there is a transport type {name} already")
            line.require(0 < line.number(2) <= MAX_BOX_T, f"the weight must be in tonnes, up to {MAX_BOX_T}")
            kinds[name] = Container(int(length), line.number(2), 0, kind in ("HC", "HR"), kind in ("RC", "HR"))
            continue
        line.require(len(boxes) < count, f"this box is one more than the {count:,} that the file's head states")
        line.whole(0, "the start port", 0, ports - 1)
        if (port := line.whole(1, "the end port", 1, MAX_PORTS)) >= ports:
            raise line.fault(f"the port {port} is not on the route, which has the ports 0 to {ports - 1}. Correct it.")
        if line.fields[2] not in kinds:
            raise line.fault(f"there is no transport type {line.fields[2]}. Add it, or correct the line.")
        box = kinds[line.fields[2]]._replace(discharge=port)
        boxes.append(box._replace(slot=_slot(line, box, vessel, taken)) if line.fields[3:] else box)
    if len(boxes) < count:
        raise (lines[-1] if lines else head).fault(
            f"the file ends after {len(boxes):,} of its {count:,} boxes, so it is cut off. Get it whole."
        )
    return LoadingProblem(vessel, boxes, [str(port) for port in range(ports)], BENCHMARK_RULES)


def _slot(line: _Line, box: Container, vessel: Vessel, taken: dict[Slot, _Line]) -> Slot:
    bay, row, tier = (line.whole(at, f"the {what}", 0, 999) for at, what in enumerate(("bay", "stack", "tier"), 3))
    slot = Slot(
        bay, row, tier, line.whole(6, f"the slot of a {box.length_ft} ft box", 1, 2 if box.length_ft == 20 else 1)
    )
    if slot[:3] not in vessel.stack_at:
        raise line.fault(
            f"bay {bay}, stack {row}, tier {tier} is outside {vessel.name}. Correct it, or give the right vessel."
        )
    for half in (slot.half,) if box.length_ft == 20 else (1, 2):
        if (other := taken.setdefault(slot._replace(half=half), line)) is not line:
            raise line.fault(
                f"two boxes are in one cell, this one and that of {other.place.rpartition(', ')[2]}. Correct one."
            )
    return slot


def _lines(path: Path, widths: Mapping[str, tuple[int, ...]]) -> list[_Line]:
    """The lines of data, of which the first and no other is under the first heading."""
    lines, first = list(_under_headings(path, widths)), next(iter(widths))
    if not lines:
        raise InputError(f"{path}: has no lines of data. Get the whole file.")
    for at, line in enumerate(lines):
        line.require((line.heading == first) == (at == 0), f"the file must open with one line under '# {first}'")
    return lines


def _under_headings(path: Path, widths: Mapping[str, tuple[int, ...]]) -> Iterator[_Line]:
    heading = ""
    for number, text in enumerate(read_text(path, MAX_SCENARIO_BYTES).split("\n"), start=1):
        if text.lstrip().startswith("#"):
            heading = text.strip("# \t").partition(":")[0].strip()
        elif fields := text.split():
            line = _Line(f"{path}, line {number}", heading, fields)
            if heading not in widths:
                raise line.fault(
                    f"is under the heading '{heading[:40]}', which is not known. {suggest(heading, widths)}"
                )
            if len(fields) not in widths[heading]:
                needed = " or ".join(map(str, widths[heading]))
                raise line.fault(f"has {len(fields)} values, and a line under {heading} needs {needed}. Correct it.")
            yield line
