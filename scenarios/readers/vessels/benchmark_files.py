"""The vessel profiles and load lists of Larsen and Pacino's benchmark (2021)."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from ....policies.errors import InputError
from ....policies.stowage.vessel.problem import BENCHMARK_RULES, Container, LoadingProblem
from ....policies.stowage.vessel.profile import Bay, HydrostaticRow, Slot, Stack, Tank, Vessel


def read_profile(path: Path) -> Vessel:
    table, tanks, bays, stacks = [], list[Tank](), list[Bay](), list[Stack]()
    row, tcg_m, max_tcg_m = 0, 0.0, 0.1
    for _, heading, fields in _rows(path):
        numbers: list[Any] = [float(field) for field in fields]
        if heading == "Ship":
            max_tcg_m = numbers[3]
        elif heading == "HydroPoints":
            table.append(HydrostaticRow(*numbers))
        elif heading == "Tanks":
            tanks.append(Tank(*numbers[:5], bay_shares=()))  # type: ignore[misc]
        elif heading == "BayCoverage":
            tanks[-1] = replace(tanks[-1], bay_shares=(*tanks[-1].bay_shares, (int(numbers[0]), numbers[1])))
        elif heading == "Bay":
            _, lcg_m, min_shear_t, max_shear_t, max_bending_tm, weight_t, vcg_m = numbers
            bays.append(Bay(lcg_m, weight_t, vcg_m, (), min_shear_t, max_shear_t, max_bending_tm))
        elif heading == "BuoyancyPoints":
            bays[-1] = replace(bays[-1], buoyancy_t=(*bays[-1].buoyancy_t, numbers[0]))
        elif heading == "Stack":
            row, tcg_m = int(numbers[0]), numbers[1]
        elif heading in ("AboveDeck", "BelowDeck"):
            block, height_m, max_20_t, max_40_t, floor_m = numbers
            place = len(bays) - 1, row, heading == "AboveDeck", (int(block) + 1) // 2
            stacks.append(Stack(*place, tcg_m, floor_m, 0, (), height_m, max_20_t, max_40_t))
        elif heading == "Cell":
            cells = dict(zip(stacks[-1].tiers, stacks[-1].plugs, strict=True)) | {int(numbers[0]): int(numbers[1])}
            tiers = range(min(cells), max(cells) + 1)
            stacks[-1] = replace(stacks[-1], first_tier=tiers[0], plugs=tuple(cells.get(tier, 0) for tier in tiers))
    return Vessel(path.stem, tuple(bays), tuple(stacks), tuple(table), tuple(tanks), max_tcg_m)


def read_benchmark_load_list(path: Path, vessel: Vessel) -> LoadingProblem:
    """Boxes that start at the second port are loaded with the rest, as in the published runs."""
    kinds, boxes, ports = {}, [], 0
    for line, heading, fields in _rows(path):
        if heading == "Parameters":
            ports = int(fields[0])
        elif heading == "Transport type":
            kinds[fields[0]] = Container(
                int(fields[1]), float(fields[2]), 0, fields[3] in ("HC", "HR"), fields[3] in ("RC", "HR")
            )
        elif heading == "Container":
            if fields[2] not in kinds:
                raise InputError(f"{path}, line {line}: there is no transport type {fields[2]}.")
            slot = Slot(*map(int, fields[3:])) if fields[3:] else None
            boxes.append(kinds[fields[2]]._replace(discharge=int(fields[1]), slot=slot))
    return LoadingProblem(vessel, boxes, [str(port) for port in range(ports)], BENCHMARK_RULES)


def _rows(path: Path) -> Iterator[tuple[int, str, list[str]]]:
    """Each line of data with its number, and the heading above it."""
    heading = ""
    for number, line in enumerate(path.read_text("utf-8-sig").splitlines(), start=1):
        if line.startswith("#"):
            heading = line.strip("# ").partition(":")[0]
        elif line.strip():
            yield number, heading, line.split()
