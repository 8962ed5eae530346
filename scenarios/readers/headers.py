"""The column headers that are recognised. Where several match, the earlier name wins."""

import re
from collections.abc import Mapping

Headers = Mapping[str, tuple[str, ...]]


def _names(text: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in text.split(","))


SHIP = _names("ship, ship name, vessel, vessel name, navio, buque, nave, name, imo, no do imo")
ARRIVAL = _names("arrived, arrival, arrived at, arrival time, ata, data chegada, chegada, llegada")
CARGO = _names("cargo t, tonnes, tons, cargo tonnes, toneladas")
LENGTH = _names("length m, length, loa, loa m, comprimento, eslora")

LOG: Headers = {
    "ship": SHIP,
    "berth": _names("berth, berth name, berco, idberco, muelle, atraque"),
    "arrived": ARRIVAL,
    "berthed": _names("berthed, berthing, berthed at, berthing time, atb, data atracacao, atracacao"),
    "departed": _names("departed, departure, departed at, departure time, atd, data desatracacao, desatracacao"),
    "class": _names("class, ship class, ship type, vessel type, tipo de navegacao da atracacao"),
    "terminal": _names("cdtup, terminal"),
    "cargo": (*CARGO, "cargo"),
}

SHIP_TABLE: Headers = {
    "ship": SHIP,
    "arrival": (*ARRIVAL, "eta"),
    "handling": _names(
        "handling, handling time, handling hours, duration, service time, tempo de atendimento, tiempo de operacion"
    ),
    "cargo": (*CARGO, "cargo"),
    "weight": _names("weight, priority weight, priority"),
    "length": LENGTH,
    "draught": _names("draught m, draught, draft m, draft, max draught, max draft, calado"),
}

LINEUP: Headers = {
    **{column: names for column, names in SHIP_TABLE.items() if column != "cargo"},
    "deadline": _names("deadline, latest departure, leave by, prazo, fecha limite"),
    "class": LOG["class"],
}

_DESTINATION = _names("destination, to, pod, discharge port, port of discharge, destino, porto de destino")
CARGO_LIST: Headers = {
    "origin": _names("origin, from, pol, load port, port of loading, origem, origen, porto de origem"),
    "destination": _DESTINATION,
    "boxes": _names(
        "boxes, containers, count, quantity, qty, teu, teus, conteineres, contenedores, quantidade, cantidad"
    ),
}

ABOARD: Headers = {
    "bay": _names("bay, baia, bahia"),
    "stack": _names("stack, row, pilha, pila"),
    "tier": _names("tier, camada, nivel"),
    "destination": _DESTINATION,
}

HOUR_UNITS = ("h", "hr", "hrs", "hours", "horas")
"""Words that may follow any header."""

PER_BERTH = "handling at "
_PER_BERTH = re.compile(
    r"(?:handling(?:[\W_]+(?:time|hours|h))?(?:[\W_]+(?:at|on))?[\W_]*(?P<after>.+?)|(?P<before>.+?)[\W_]+handling)"
    r"(?:[\W_]+(?:time|hours|hrs|h))*[\W_]*",
    re.IGNORECASE,
)
_NO_BERTH = re.compile(
    r"\b(d|days?|min|mins|minutes|rate|costs?|type|agent|est|estimated|total|start|end)\b", re.IGNORECASE
)


def berth_in_header(title: str) -> str | None:
    """The column that a title such as `handling_B1` or `North handling (h)` stands for."""
    found = _PER_BERTH.fullmatch(title)
    name = found and (found["after"] or found["before"]).replace("_", " ")
    return PER_BERTH + name if name and not _NO_BERTH.search(name) else None
