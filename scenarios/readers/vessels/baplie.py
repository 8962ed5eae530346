"""Reads a BAPLIE, the bay plan that ships and terminals exchange, in SMDG's versions 1.5 and 2.x."""

import re
from collections import Counter, defaultdict
from itertools import pairwise
from pathlib import Path

from ....policies.errors import refusal
from ....policies.limits import MAX_BAPLIE_BYTES, MAX_BOXES, MAX_PORTS
from ....policies.notices import Notice, Place, doubt, note
from ...tables.formats.text import read_text
from .bay_plan import MAX_BOX_T, BayPlan, PlacedBox, Position, VoyageHeader, check_cells, into_odd_bays
from .edifact import Interchange, Segment, is_edifact, value
from .size_types import size_type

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
        raise refusal("not-edifact" if text.strip() else "baplie-empty", Place(str(file), 1))
    message, notices = Interchange(str(file), text), list[Notice]()
    first, last, version = _envelope(message, notices)
    segments = message.segments
    starts = [at for at in range(first, last) if segments[at][0][0] == "LOC" and value(segments[at], 1) == "147"]
    if len(starts) > MAX_BOXES:
        raise refusal("too-many-boxes", str(file), count=len(starts), limit=MAX_BOXES)
    for at in range(first, starts[0] if starts else last):
        if segments[at][0][0] == "EQD":
            raise refusal("baplie-position-missing", message.place(at))
    doubts: dict[str, list[int]] = defaultdict(list)
    found = {start: box for start, end in pairwise([*starts, last]) if (box := _box(message, start, end, doubts))}
    boxes, places = into_odd_bays(list(found.values())), list(found)
    if len(ports := {box.discharge_port for box in boxes}) > MAX_PORTS:
        raise refusal("too-many-discharge-ports", str(file), count=len(ports), limit=MAX_PORTS)
    numbers = Counter(box.number for box in boxes if re.fullmatch(r"[A-Z]{4}\d{7}", box.number))
    doubts["container-number-repeated"] = [at for at, box in found.items() if numbers[box.number] > 1]
    notices += [doubt(code, message.place(cases[0]), count=len(cases)) for code, cases in doubts.items() if cases]
    verified = sum(box.is_verified for box in boxes)
    reading = note(
        "read-as-baplie",
        file=Path(file).name,
        version=version,
        segments=last - first + 1,
        verified=verified,
        boxes=len(boxes),
    )
    voyage = _voyage(segments[first : starts[0] if starts else last])
    plan = BayPlan(str(file), voyage, boxes, lambda at: message.place(places[at]), notices, [reading.text])
    check_cells(plan)
    return plan


def _envelope(message: Interchange, notices: list[Notice]) -> tuple[int, int, str]:
    """Where the message starts and ends, and its version."""
    segments = message.segments
    heads, ends = ([at for at, segment in enumerate(segments) if segment[0][0] == tag] for tag in ("UNH", "UNT"))
    if len(heads) > 1:
        raise refusal("baplie-second-message", message.place(heads[1]))
    version = ""
    for at in heads:
        kind, directory, code = value(segments[at], 2), value(segments[at], 2, 2), value(segments[at], 2, 4)
        if kind != "BAPLIE":
            raise refusal("not-a-baplie", message.place(at), kind=kind)
        named = re.match(r"SMDG(\d)(\d)", code)
        version = f"{named[1]}.{named[2]}" if named else {"911": "1.5", "95B": "2.x"}.get(directory, directory)
        if not version.startswith(("1.", "2.")):
            raise refusal(
                "baplie-version" if version else "baplie-version-unstated", message.place(at), version=version
            )
    if not ends:
        raise refusal("baplie-cut-off", message.place(max(len(segments) - 1, 0)))
    if not heads or ends[0] < heads[0]:
        raise refusal("baplie-not-opened", message.place(ends[0]))
    first, last = heads[0], ends[0]
    for at in (at for at in range(last + 1, len(segments)) if segments[at][0][0] not in ("UNE", "UNZ")):
        raise refusal("baplie-goes-on", message.place(at))
    if (stated := value(segments[last], 1).lstrip("0")) != str(last - first + 1):
        notices.append(doubt("baplie-segment-count", message.place(last), stated=stated or "0", count=last - first + 1))
    if message.tail or (first and segments[-1][0][0] != "UNZ"):
        notices.append(doubt("baplie-end-missing", message.source))
    return first, last, version


def _voyage(header: list[Segment]) -> VoyageHeader:
    ports = {value(segment, 1): value(segment, 2).upper() for segment in header if segment[0][0] == "LOC"}
    transport = next((segment for segment in header if segment[0][0] == "TDT"), ())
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
        segment = segments[at]
        tag, qualifier = segment[0][0], value(segment, 1)
        if tag == "LOC" and qualifier in _LOAD_PORTS + _DISCHARGE_PORTS:
            ports[qualifier] = value(segment, 2).upper().replace(" ", "")
        elif tag == "MEA":
            if kilograms := _kilograms(message, at):
                weights[value(segment, 2) if qualifier == "AAE" else qualifier] = kilograms
        elif tag != "EQD":
            remarks.append(segment)
        elif equipment is None:
            equipment = at
        else:
            raise refusal("baplie-position-shared", message.place(at))
    if equipment is None or value(segments[equipment], 1) == "BB":
        doubts["breakbulk-left-out"].append(start)
        return None
    if not (position := Position.parse(value(segments[start], 2))):
        raise refusal("not-a-stowage-position", message.place(start), given=value(segments[start], 2))
    code, is_empty = value(segments[equipment], 3).upper(), value(segments[equipment], 6) == "4"
    if not (size := size_type(code)):
        raise refusal("unknown-size-code", message.place(equipment), given=code)
    load_port, port = (ports.get(new) or ports.get(old, "") for new, old in (_LOAD_PORTS, _DISCHARGE_PORTS))
    if not port:
        raise refusal("baplie-port-missing", message.place(start))
    gross_kg = weights.get("VGM") or weights.get("WT") or weights.get("G") or weights.get("AET")
    is_reefer = any(segment[0][0] in ("TMP", "RNG") for segment in remarks)
    if gross_kg is None:
        doubts["baplie-weight-missing"].append(start)
    if size.length_ft == 20 and position.bay % 2 == 0:
        doubts["short-box-in-even-bay"].append(start)
    if size.length_ft > 20 and position.bay % 2:
        doubts["long-box-counted-in-odd-bay"].append(start)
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
        raise refusal("baplie-not-a-weight", message.place(at), given=f"{unit}:{amount}")
    kilograms = float(amount.replace(",", ".")) * _KILOGRAMS[unit]
    if kilograms > 1000 * MAX_BOX_T and not _is_breakbulk(message, at):
        raise refusal("baplie-box-too-heavy", message.place(at), weight_kg=kilograms)
    return round(kilograms)


def _is_breakbulk(message: Interchange, at: int) -> bool:
    return next((value(segment, 1) for segment in message.segments[at : at + 50] if segment[0][0] == "EQD"), "") == "BB"
