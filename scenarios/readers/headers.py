"""The column headers that are recognised. Where several match, the earlier name wins."""

from collections.abc import Mapping

Headers = Mapping[str, tuple[str, ...]]


def _names(text: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in text.split(","))


SHIP = _names("ship, ship name, vessel, vessel name, navio, buque, nave, name, imo, no do imo")
ARRIVAL = _names("arrived, arrival, arrived at, arrival time, ata, data chegada, chegada, llegada")
CARGO = _names("cargo t, tonnes, tons, cargo tonnes, toneladas")
LENGTH = _names("length m, length, loa, comprimento, eslora")

LOG: Headers = {
    "ship": SHIP,
    "berth": _names("berth, berth name, berco, idberco, muelle, atraque"),
    "arrived": ARRIVAL,
    "berthed": _names("berthed, berthing, berthed at, berthing time, atb, data atracacao, atracacao"),
    "departed": _names("departed, departure, departed at, departure time, atd, data desatracacao, desatracacao"),
    "class": _names("class, ship class, ship type, vessel type, tipo de navegacao da atracacao"),
    "terminal": _names("cdtup, terminal"),
    "cargo": CARGO,
}

SHIP_TABLE: Headers = {
    "ship": SHIP,
    "arrival": (*ARRIVAL, "eta"),
    "handling": _names("handling, handling time, service time, tempo de atendimento, tiempo de operacion"),
    "cargo": (*CARGO, "cargo"),
    "weight": _names("weight, priority weight"),
    "length": LENGTH,
    "draught": _names("draught m, draught, draft m, draft, calado"),
}

HOUR_UNITS = ("h", "hr", "hrs", "hours", "horas")
"""Words that may follow any header."""
