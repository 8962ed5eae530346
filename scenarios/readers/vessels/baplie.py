"""Reads a BAPLIE, the bay plan that ships and terminals exchange, in SMDG's versions 1.5 and 2.x."""

import re
from collections import Counter, defaultdict
from itertools import pairwise
from pathlib import Path

from ....policies.errors import InputError, counted
from ....policies.limits import MAX_BAPLIE_BYTES, MAX_BOXES, MAX_PORTS
from ...tables.formats.text import read_text
from .bay_plan import MAX_BOX_T, BayPlan, PlacedBox, Position, VoyageHeader, check_cells, into_odd_bays
from .edifact import Interchange, Segment, is_edifact, value
from .size_types import KNOWN_CODES, size_type

_KILOGRAMS = {"KGM": 1.0, "LBR": 0.45359237, "TNE": 1000.0}
_LOAD_PORTS, _DISCHARGE_PORTS = ("9", "6"), ("11", "12")
"""The qualifiers in 2.x, and in 1.5."""
_WEIGHT = re.compile(r"[0-9]+([.,][0-9]*)?")


def is_baplie(path: Path) -> bool:
    """By its name or its first characters. Whether it is a sound one shows on reading."""
    if not path.is_file():
        return False
    try:
        with path.open("rb") as file:
            head = file.read(400).replace(b"\0", b"").decode("ascii", errors="ignore")
    except OSError:
        return False
    return is_edifact(head) or path.suffix.lower() in (".edi", ".baplie", ".bpl")


def read_baplie(file: str | Path) -> BayPlan:
    """The boxes of a BAPLIE, with their positions, weights and ports."""
    text = read_text(Path(file), MAX_BAPLIE_BYTES)
    if not is_edifact(text):
        cause = "does not start with UNA, UNB or UNH, as a BAPLIE does" if text.strip() else "is empty"
        raise InputError(f"{file}, line 1: {cause}. Give the message as it was sent.")
    message, warnings = Interchange(str(file), text), list[str]()
    first, last, version = _envelope(message, warnings)
    segments = message.segments
    starts = [at for at in range(first, last) if segments[at][0][0] == "LOC" and value(segments[at], 1) == "147"]
    if len(starts) > MAX_BOXES:
        raise InputError(f"{file}: has {len(starts):,} boxes, over the limit of {MAX_BOXES:,}. Check the file.")
    for at in range(first, starts[0] if starts else last):
        if segments[at][0][0] == "EQD":
            raise InputError(f"{message.place(at)}: this box has no position. Put a LOC+147 segment before it.")
    doubts: dict[str, list[int]] = defaultdict(list)
    found = {start: box for start, end in pairwise([*starts, last]) if (box := _box(message, start, end, doubts))}
    boxes, places = into_odd_bays(list(found.values())), list(found)
    if len(ports := {box.discharge_port for box in boxes}) > MAX_PORTS:
        raise InputError(f"{file}: names {len(ports):,} ports of discharge, over the limit of {MAX_PORTS}.")
    numbers = Counter(box.number for box in boxes if re.fullmatch(r"[A-Z]{4}\d{7}", box.number))
    doubts["The same container number is on more than one box"] = [
        at for at, box in found.items() if numbers[box.number] > 1
    ]
    warnings += [
        f"{message.place(own[0])}: {doubt}{f' ({len(own):,} in all)' * (len(own) > 1)}."
        for doubt, own in doubts.items()
        if own
    ]
    verified = sum(box.is_verified for box in boxes)
    reading = [
        f"{Path(file).name} was read as BAPLIE {version}, with {counted(last - first + 1, 'segment')}. "
        f"{verified:,} of its {len(boxes):,} weights are verified (VGM). A box with a temperature counts as a reefer."
    ]
    voyage = _voyage(segments[first : starts[0] if starts else last])
    plan = BayPlan(str(file), voyage, boxes, lambda at: message.place(places[at]), warnings, reading)
    check_cells(plan)
    return plan


def _envelope(message: Interchange, warnings: list[str]) -> tuple[int, int, str]:
    """Where the message starts and ends, and its version."""
    segments = message.segments
    heads, ends = ([at for at, own in enumerate(segments) if own[0][0] == tag] for tag in ("UNH", "UNT"))
    if len(heads) > 1:
        raise InputError(f"{message.place(heads[1])}: a second message starts here. Give each a file of its own.")
    version = ""
    for at in heads:
        kind, directory, code = value(segments[at], 2), value(segments[at], 2, 2), value(segments[at], 2, 4)
        if kind != "BAPLIE":
            raise InputError(f"{message.place(at)}: the message is '{kind}', and not a BAPLIE. Give the bay plan.")
        named = re.match(r"SMDG(\d)(\d)", code)
        version = f"{named[1]}.{named[2]}" if named else {"911": "1.5", "95B": "2.x"}.get(directory, directory)
        if not version.startswith(("1.", "2.")):
            raise InputError(
                f"{message.place(at)}: this is BAPLIE {version or 'of no stated version'}, and only versions 1.5 and "
                "2.x are read. Ask the sender for version 2.2."
            )
    if not ends:
        where = message.place(len(segments) - 1) if segments else f"{message.source}, segment 1"
        raise InputError(
            f"{where}: the file ends here without the closing UNT segment, so it is cut off and boxes may be missing. "
            "Get the whole file."
        )
    if not heads or ends[0] < heads[0]:
        raise InputError(f"{message.place(ends[0])}: no UNH segment opens this message. Get the whole file.")
    first, last = heads[0], ends[0]
    for at in (at for at in range(last + 1, len(segments)) if segments[at][0][0] not in ("UNE", "UNZ")):
        raise InputError(f"{message.place(at)}: follows the end of the message. Give each a file of its own.")
    if (stated := value(segments[last], 1)).lstrip("0") != str(last - first + 1):
        warnings.append(
            f"{message.place(last)}: UNT counts {stated.lstrip('0') or 'no'} segments, and the message has "
            f"{last - first + 1}. Check that no boxes were lost or added."
        )
    if message.tail or (first and segments[-1][0][0] != "UNZ"):
        warnings.append(f"{message.source}: does not end with a whole UNZ segment. Its first message was read in full.")
    return first, last, version


def _voyage(header: list[Segment]) -> VoyageHeader:
    ports = {value(own, 1): value(own, 2).upper() for own in header if own[0][0] == "LOC"}
    transport = next((own for own in header if own[0][0] == "TDT"), ())
    ship, carrier = (4, 6) if value(transport, 4) and not value(transport, 8) else (8, 5)  # As in 1.5, or in 2.x.
    name, call_sign = value(transport, ship, 3), value(transport, ship)
    return VoyageHeader(
        name, call_sign, value(transport, 2), value(transport, carrier), ports.get("5", ""), ports.get("61", "")
    )


def _box(message: Interchange, start: int, end: int, doubts: dict[str, list[int]]) -> PlacedBox | None:
    """From the segments of one position."""
    segments, equipment = message.segments, None
    ports, weights, remarks = dict[str, str](), dict[str, float](), list[Segment]()
    for at in range(start + 1, end):
        own = segments[at]
        tag, qualifier = own[0][0], value(own, 1)
        if tag == "LOC" and qualifier in _LOAD_PORTS + _DISCHARGE_PORTS:
            ports[qualifier] = value(own, 2).upper().replace(" ", "")
        elif tag == "MEA":
            if kilograms := _kilograms(message, at):
                weights[value(own, 2) if qualifier == "AAE" else qualifier] = kilograms
        elif tag != "EQD":
            remarks.append(own)
        elif equipment is None:
            equipment = at
        else:
            raise InputError(
                f"{message.place(at)}: two boxes are in one cell, since no LOC+147 segment gives this one a position "
                "of its own. Add one."
            )
    if equipment is None or value(segments[equipment], 1) == "BB":
        doubts["A position with breakbulk or no container is left out, with its weight"].append(start)
        return None
    if not (position := Position.parse(value(segments[start], 2))):
        raise InputError(
            f"{message.place(start)}: '{value(segments[start], 2)}' is no position. "
            "Write the bay, row and tier as BBBRRTT, as in 0020182."
        )
    code, is_empty = value(segments[equipment], 3).upper(), value(segments[equipment], 6) == "4"
    if not (size := size_type(code)):
        raise InputError(f"{message.place(equipment)}: the size code '{code}' is not known. {KNOWN_CODES}.")
    load_port, port = (ports.get(new) or ports.get(old, "") for new, old in (_LOAD_PORTS, _DISCHARGE_PORTS))
    if not port:
        raise InputError(f"{message.place(start)}: this box has no port of discharge. Add a LOC+11 segment.")
    gross_kg = weights.get("VGM") or weights.get("WT") or weights.get("G") or weights.get("AET")
    is_reefer = any(own[0][0] in ("TMP", "RNG") for own in remarks)
    if gross_kg is None:
        doubts["A box has no weight, and adds nothing to the totals"].append(start)
    if size.length_ft == 20 and position.bay % 2 == 0:
        doubts["A 20 ft box has an even bay, and is taken to stand in a free half of it"].append(start)
    if size.length_ft > 20 and position.bay % 2:
        doubts["A 40 or 45 ft box has an odd bay, and is counted in that bay alone"].append(start)
    number = value(segments[equipment], 2).replace(" ", "")
    return PlacedBox(
        position,
        port,
        code,
        size.length_ft,
        size.is_high_cube,
        gross_kg,
        is_reefer,
        is_empty,
        number,
        load_port,
        "VGM" in weights,
        tuple(remarks),
    )


def _kilograms(message: Interchange, at: int) -> float | None:
    """None for an empty weight, which senders put beside a valid one."""
    unit, amount = value(message.segments[at], 3).upper(), value(message.segments[at], 3, 1)
    if not amount or value(message.segments[at], 1) not in ("VGM", "WT", "AAE"):
        return None
    if unit not in _KILOGRAMS or not _WEIGHT.fullmatch(amount):
        raise InputError(f"{message.place(at)}: '{unit}:{amount}' is no weight. Write it as KGM:21500 or LBR:47400.")
    kilograms = float(amount.replace(",", ".")) * _KILOGRAMS[unit]
    if kilograms > 1000 * MAX_BOX_T and not _is_breakbulk(message, at):
        raise InputError(f"{message.place(at)}: {kilograms:,.0f} kg is more than a container can weigh. Correct it.")
    return round(kilograms)


def _is_breakbulk(message: Interchange, at: int) -> bool:
    return next((value(own, 1) for own in message.segments[at : at + 50] if own[0][0] == "EQD"), "") == "BB"
