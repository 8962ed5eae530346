"""The column headers that are recognised. Where several match, the earlier name wins."""

import re

from ...tables.formats.text import folded
from ...tables.headers import Headers
from ...tables.values.units import unit_named


def _names(text: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in text.split(";"))


def _times(text: str) -> tuple[str, ...]:
    """The usual titles for each word. A column of dates comes first, as the time may stand beside it."""
    actual = ("actual {} date", "actual {} date time", "actual {}", "actual {} time", "{} actual", "actual time of {}")
    dated = ("{} date", "{} date time", "date of {}", "data {}", "data de {}", "data da {}", "fecha {}", "fecha de {}")
    timed = (
        "{}",
        "{} at",
        "{} time",
        "time of {}",
        "data hora {}",
        "fecha hora {}",
        "hora {}",
        "hora de {}",
    )
    return tuple(form.format(word) for form in (*actual, *dated, *timed) for word in _names(text))


SHIP = _names(
    "ship; ship name; vessel; vessel name; navio; nome do navio; embarcacao; buque; nave; barco; vaixell; name; "
    "vsl; imo; ship imo; imo number; no do imo; mmsi"
)
ARRIVAL = (
    *_times("arrived; arrival; ata; chegada; llegada; arribo; arribada; anchored; fondeo; fundeio"),
    "ata port",
    "ata anchorage",
    *_times("arrived at anchorage; arrival at anchorage; anchor dropped; eosp"),
)
CARGO = _names("cargo t; tonnes; tons; cargo tonnes; cargo tons; toneladas; tn; peso t; carga t; qty mt; cargo mt")
LENGTH = _names("length m; length; loa; loa m; vessel length; comprimento; eslora")

ESTIMATED = re.compile(
    r"\b(et[abcds]|[pr]t[abd]|est|estim\w*|expect\w*|plan\w*|geplant\w*|sched\w*|sta|std|previs\w*|prevu\w*|program\w*|"
    r"request\w*|forecast\w*|voraus\w*|proforma|due)\b|"
    + "|".join(map(folded, ("예정", "予定", "预计", "計畫", "预定")))
)
"""Words in the title of a time that has not happened."""
REMARKS = ("status", "remarks")
"""Where a log may say that a call was cancelled."""
LOG = Headers(
    {
        "ship": SHIP,
        "registry": _names("no da capitania"),
        "call": _names(
            "call; call id; call no; visit id; visit no; call number; port call; port call id; local portcall id; "
            "escala; atracacao id"
        ),
        "arrived": ARRIVAL,
        "berthed": ("ata berth", *_times("berthed; berthing; atb; atracacao; all fast; atracada; atraque")),
        "departed": (
            "atd berth",
            *_times(
                "departed; departure; atd; unberthed; unberthing; desatracacao; desatraque; saida; partida; salida"
            ),
            *_times("zarpe; sortida; sailed; sailing; last line; cast off; end; fim; fin"),
            "to",
        ),
        "entered": _times("entrada; entered"),
        "started": (*_times("start; inicio"), "from"),
        "berth": _names(
            "berth; berth name; berco; idberco; quay; berthing quay; pier; cais; muelle; moll; sitio; puesto; atraque; "
            "berth no; berth number; jetty; wharf; location; place; local"
        ),
        "class": _names(
            "class; ship class; ship type; vessel type; ship category; classe; clase; tipo de navio; tipo de buque; "
            "natureza; tipo de navegacao da atracacao; type"
        ),
        "terminal": _names("cdtup; terminal; port; porto; puerto"),
        "port name": _names("porto atracacao; port name; nome do porto; nombre del puerto"),
        "facility": _names("terminal; facility; terminal name; operator"),
        "cargo": (*CARGO, "cargo", "carga"),
        "commodity": _names("commodity; cargo type; type of cargo; trade; product; mercadoria; mercaderia; mercancia"),
        "event": (),
        "event time": (),
        "status": _names("status; call status; estado; situacao"),
        "remarks": _names("remarks; remark; notes; comments"),
        "work began": _names("work began; work start; data inicio operacao"),
        "work ended": _names("work ended; work end; data termino operacao"),
    },
    ("arrived", "berthed", "departed", "entered", "started", "event time"),
    REMARKS,
    complete=("arrived", "berthed", "departed"),
    misleading=ESTIMATED,
)

ESTIMATES = Headers(
    {
        "arrival": _times(
            "eta; estimated arrival; expected arrival; scheduled arrival; planned arrival; "
            "chegada prevista; llegada prevista"
        ),
        "berthing": _times(
            "etb; estimated berthing; expected berthing; planned berthing; atracacao prevista; atraque previsto"
        ),
        "departure": _times(
            "etd; ets; estimated departure; expected departure; scheduled departure; planned departure; "
            "saida prevista; salida prevista"
        ),
    }
)
SHIP_TABLE = Headers(
    {
        "ship": SHIP,
        "arrival": (*ARRIVAL, *ESTIMATES.titles["arrival"], *_times("ankunft; arrivee; aankomst")),
        "berthing": (*_times("atb; berthed; berthing; atracacao"), *ESTIMATES.titles["berthing"]),
        "departure": (
            *_times("atd; departed; departure; sailed; sailing; desatracacao; saida; salida; zarpe"),
            *ESTIMATES.titles["departure"],
            *_times("abfahrt; depart; vertrek"),
        ),
        "handling": _names(
            "handling; handling time; handling hours; duration; duracao; duracion; service time; tempo de atendimento; "
            "tiempo de operacion"
        ),
        "cargo": (*CARGO, "cargo"),
        "moves": _names("moves; container moves; total moves; move count; lifts"),
        "weight": _names("weight; priority weight"),
        "length": LENGTH,
        "draught": _names("draught m; draught; draft m; draft; max draught; max draft; calado"),
    },
    ("arrival", "berthing", "departure"),
    takes_units_row=True,
)

LINEUP = Headers(
    {
        **{column: names for column, names in SHIP_TABLE.titles.items() if column != "moves"},
        "ready": _names("ready; ready at; ready time; ready to berth"),
        "deadline": _names("deadline; latest departure; leave by; prazo; fecha limite"),
        "class": LOG.titles["class"],
        "due": _names("due; due time; due date; due at"),
        "early_cost": _names("early cost; earliness cost"),
        "late_cost": _names("late cost; tardiness cost; lateness cost"),
        "status": (*LOG.titles["status"], *_names("ship status; vessel status; state; situacion")),
        "pinned_berth": _names("pinned berth; pin berth; fixed berth; berth pin; pinned to"),
        "pinned_time": _names(
            "pinned time; pin time; pinned start; pinned at; fixed start; fixed time; fixed berthing"
        ),
        "berth": tuple(name for name in LOG.titles["berth"] if name not in ("location", "place", "local")),
        "position": _names("position m; position; quay position; from m; bow position; metre mark; meter mark"),
        "demurrage": tuple(
            f"{word}{kind}{money}{per}"
            for word in _names("demurrage; sobrestadia; sobreestadia; demora")
            for kind in ("", " rate")
            for money in ("", " usd", " eur", " us", " brl", " gbp")
            for per in ("", " per day", " day", " d", " pd", " pdpr", " per hour", " hour", " dia")
        ),
        "laytime": _names("laytime; laytime allowed; allowed laytime; time allowed; allowed"),
    },
    (*SHIP_TABLE.times, "deadline", "due", "pinned_time", "ready"),
    repeatable=("status", "berth", "position", "demurrage", "laytime", "cargo", "ready"),
    takes_units_row=True,
)

_DESTINATION = _names("destination; to; pod; discharge port; port of discharge; destino; porto de destino")
CARGO_LIST = Headers(
    {
        "origin": _names("origin; from; pol; load port; port of loading; origem; origen; porto de origem"),
        "destination": _DESTINATION,
        "boxes": _names(
            "boxes; containers; count; quantity; qty; teu; teus; conteineres; contenedores; quantidade; cantidad"
        ),
    }
)

ABOARD = Headers(
    {
        "bay": _names("bay; baia; bahia"),
        "stack": _names("stack; row; pilha; pila"),
        "tier": _names("tier; camada; nivel"),
        "destination": _DESTINATION,
    }
)

DATE_PARTS = ("year", "month", "day", "hour", "minute")
GAUGE = Headers(
    {
        "time": _names("date time; timestamp; date; time; data final; data hora; data; fecha; t"),
        "level": _names(
            "level m; level; height m; height; water level; tide; altura; nivel; mare; marea; sea level; tide height; "
            "tide level; verified; observed; prediction; predicted; v"
        ),
        "station": _names("station; station name; station id; site; site name; location; estacao; estacion"),
        "year": _names("year; yyyy; yy; yr; ano; annee; jahr"),
        "month": _names("month; mo; mon; mes; mois; monat"),
        "day": _names("day; dd; dy; dia; jour; tag"),
        "hour": _names("hour; hh; hr; hora; heure; stunde"),
        "minute": _names("minute; min; mn; mi; minuto"),
    },
    ("time",),
    ("level",),
    complete=("time", "level", *DATE_PARTS),
    takes_units_row=True,
)
SPELLS = Headers(
    {"start": LOG.titles["started"], "end": (*_times("end; fim; fin"), "to", "until")},
    ("start", "end"),
    takes_units_row=True,
)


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
    bracketed = re.fullmatch(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]", title)
    found = _PER_BERTH.fullmatch(bracketed[1] if bracketed and unit_named(bracketed[2], "duration") else title)
    name = found and (found["after"] or found["before"]).replace("_", " ")
    return PER_BERTH + name if name and not _NO_BERTH.search(name) else None
