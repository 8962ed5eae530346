"""Writes a bay plan as a BAPLIE of SMDG's version 2.2."""

from datetime import UTC, datetime
from pathlib import Path

from ...scenarios.readers.vessels.bay_plan import BayPlan, PlacedBox
from ...scenarios.readers.vessels.edifact import Segment, as_edifact, segment_of
from ...sim.studies.storage.files import writing

_ORDER = ("GID", "GDS", "FTX", "MEA", "DIM", "TMP", "RNG", "LOC", "RFF", "EQD", "EQA", "NAD", "DGS")
"""Of the segments of a position. Each DGS may have an FTX of its own after it."""


def write_baplie(plan: BayPlan, path: Path) -> None:
    voyage, now = plan.voyage, datetime.now(UTC)
    carrier = (voyage.carrier, "172", "20") if voyage.carrier else ""
    ship = voyage.call_sign, "103", "ZZZ", voyage.vessel
    message = [
        segment_of("UNH", "1", ("BAPLIE", "D", "95B", "UN", "SMDG22")),
        segment_of("BGM", "", "1", "9"),
        segment_of("DTM", ("137", f"{now:%y%m%d%H%M}", "201")),
        segment_of("TDT", "20", voyage.number, "", "", carrier, "", "", ship),
        *(_port(qualifier, port) for qualifier, port in (("5", voyage.port), ("61", voyage.next_port)) if port),
        *(segment for box in plan.boxes for segment in _of_box(box)),
    ]
    body = as_edifact([*message, segment_of("UNT", str(len(message) + 1), "1"), segment_of("UNZ", "1", "1")])
    characters = ("UNOY", "3") if not body.isascii() else ("UNOA", "2") if body.isupper() else ("UNOC", "3")
    head = segment_of("UNB", characters, "PORTCALL", "UNKNOWN", (f"{now:%y%m%d}", f"{now:%H%M}"), "1")
    with writing(path) as partial:
        partial.write_bytes((as_edifact([head]) + body).encode(errors="replace"))


def _port(qualifier: str, port: str) -> Segment:
    return segment_of("LOC", qualifier, (port, "139", "6"))


def _of_box(box: PlacedBox) -> list[Segment]:
    tags = [remark[0][0] for remark in box.remarks]
    dangerous = tags.index("DGS") if "DGS" in tags else len(tags)
    segments = [_port("9", box.load_port)] * bool(box.load_port) + [_port("11", box.discharge_port)]
    segments.append(segment_of("EQD", "CN", box.number, box.size_type, "", "", "4" if box.is_empty else "5"))
    if box.gross_kg:
        segments.append(segment_of("MEA", "VGM" if box.is_verified else "WT", "", ("KGM", f"{box.gross_kg:.0f}")))
    if box.is_reefer and not {"TMP", "RNG"} & set(tags):
        segments.append(segment_of("TMP", "2"))  # It runs, at a temperature that we do not know.
    if "RFF" not in tags:
        segments.append(segment_of("RFF", ("BM", "1")))
    segments += box.remarks[:dangerous]
    segments.sort(key=lambda segment: _ORDER.index(segment[0][0]) if segment[0][0] in _ORDER else len(_ORDER))
    return [segment_of("LOC", "147", (str(box.position), "", "5")), *segments, *box.remarks[dangerous:]]
